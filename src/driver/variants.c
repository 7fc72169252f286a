// An engine compiles a whole shader with macros of its own. The author's text follows them, and
// what warpc has worked out from it must not fall behind unnoticed. So the shader is compiled again
// under each that its conditions ask about.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "driver/compile.h"
#include "ir/dump.h"

enum { MOST_VARIANTS = 48 };

typedef struct {
  Compilation *compilation;
  const Source *source;
  bool mends;
  Mending mending;
  const char *code; // what tells one variant from another; null if it does not compile
} Variant;

static void compile_variant(void *data) {
  Variant *variant = data;
  Program *program = parse_program(variant->compilation, variant->source);
  if (variant->mends) {
    variant->mending = mend(variant->compilation, program);
    variant->code = variant->mending.slope_functions;
    return;
  }
  Text text = text_in(variant->compilation->context.arena);
  Module *module = lower_program(variant->compilation, program);
  dump_graph(&text, module->graph);
  graph_destroy(module->graph);
  variant->code = text_string(&text);
}

// It says nothing, and leaves the result as it was.
static Variant try_variant(Compilation *compilation, const Program *program, Strings more,
                           bool mends) {
  Context *context = &compilation->context;
  const WarpcOptions *own = compilation->options;
  WarpcOptions options = *own;
  Strings definitions = {0};
  for (int i = 0; i < own->definitions.count; i++)
    PUSH(context->arena, definitions, own->definitions.items[i]);
  for (int i = 0; i < more.count; i++) PUSH(context->arena, definitions, more.items[i]);
  options.definitions = (WarpcStrings){definitions.items, definitions.count};
  WarpcResult result = compilation->result;
  DiagnosticMark diagnostics_before = mark_diagnostics(context);
  int dumped = context->dump.count;
  bool is_strict = context->warnings_are_errors;
  Variant variant = {compilation, program->source, mends};
  compilation->options = &options;
  context->warnings_are_errors = false;
  run_until_stopped(context, compile_variant, &variant);
  context->warnings_are_errors = is_strict;
  compilation->options = own;
  compilation->result = result;
  context->dump.count = dumped;
  drop_diagnostics_since(context, diagnostics_before);
  return variant;
}

typedef LIST(Question) Questions;
typedef LIST(Questions) Queue;

typedef struct {
  Compilation *compilation;
  Mending *mending;
  Arena *arena;
  Queue needed, spare; // sets of macros; the spare ones meet in no condition
  Table queued, guarded;
  const char *other_test, *other_code; // the one macro for which the output has a second version
} Search;

static Strings list_of(Arena *arena, const char *definition) {
  Strings list = {0};
  PUSH(arena, list, definition);
  return list;
}

static Variant try_one(const Search *search, const char *definition) {
  return try_variant(search->compilation, search->mending->program,
                     list_of(search->arena, definition), true);
}

static bool has_test(Questions set, const char *test) {
  for (int i = 0; i < set.count; i++)
    if (equal(set.items[i].test, test)) return true;
  return false;
}

static bool asks_at(const Shader *shader, uint32_t line) {
  for (int i = 0; i < shader->questions.count; i++)
    if (shader->questions.items[i].line == line) return true;
  return false;
}

static int compare_questions(const void *a, const void *b) {
  return strcmp(((const Question *)a)->definition, ((const Question *)b)->definition);
}

static void enqueue(Search *search, Questions before, Question next, bool is_needed) {
  Questions set = {0};
  for (int i = 0; i < before.count; i++) PUSH(search->arena, set, before.items[i]);
  PUSH(search->arena, set, next);
  qsort(set.items, set.count, sizeof next, compare_questions);
  Text key = text_in(search->arena);
  for (int i = 0; i < set.count; i++) text_printf(&key, "%s ", set.items[i].definition);
  if (table_get(&search->queued, text_string(&key))) return;
  if (is_needed) table_set(&search->queued, text_string(&key), search);
  Queue *queue = is_needed ? &search->needed : &search->spare;
  PUSH(search->arena, *queue, set);
}

// `shader` is as it is with the macros of `before`.
static void enqueue_next(Search *search, Questions before, const Shader *shader) {
  for (int i = 0; i < shader->questions.count; i++) {
    Question next = shader->questions.items[i];
    bool is_needed = !before.count || !asks_at(search->mending->shader, next.line);
    for (int j = 0; j < before.count; j++) is_needed |= before.items[j].line == next.line;
    bool is_first_order = before.count == 1 && compare_questions(before.items, &next) < 0;
    if (!has_test(before, next.test) && (is_needed || is_first_order))
      enqueue(search, before, next, is_needed);
  }
}

static void add_guard(Search *search, Questions set) {
  Text test = text_in(search->arena), flags = text_in(search->arena);
  for (int i = 0; i < set.count; i++) {
    const char *definition = set.items[i].definition;
    text_separate(&test, " && ");
    text_add(&test, set.items[i].test);
    if (set.items[i].is_by_value)
      definition = format(search->arena, "%.*s=VALUE", (int)strcspn(definition, "="), definition);
    text_printf(&flags, " -D %s", definition);
  }
  table_set(&search->guarded, text_string(&test), search);
  text_printf(&search->mending->guards,
              "#if %s\n#error this changes the surface: run warpc with%s\n#endif\n",
              text_string(&test), text_string(&flags));
}

static bool has_same_frame(const Mending *a, const Mending *b) {
  Text first = a->preamble, second = b->preamble;
  if (a->codes.count != b->codes.count || !equal(text_string(&first), text_string(&second)))
    return false;
  if (a->program->shader->entry->location.offset != b->program->shader->entry->location.offset)
    return false;
  for (int i = 0; i < a->codes.count; i++)
    if (a->shader->sites.items[i]->location.offset != b->shader->sites.items[i]->location.offset)
      return false;
  return true;
}

// Only a switch can have a version of its own: a macro whose value is read has too many.
static bool take_as_other_version(Search *search, Question question, const Variant *variant) {
  if (search->other_test || question.is_by_value ||
      !has_same_frame(search->mending, &variant->mending))
    return false;
  if (!strchr(question.definition, '=')) {
    const char *code = try_one(search, format(search->arena, "%s=2", question.definition)).code;
    if (!code || !equal(code, variant->code)) return false;
  }
  search->other_test = question.test;
  search->other_code = variant->code;
  return true;
}

static void report_unfollowed(const Search *search, const char *definition) {
  warning(
      &search->compilation->context, NOWHERE,
      "warpc cannot follow this shader where '%.*s' is defined, so the normal may be wrong there",
      (int)strcspn(definition, "="), definition);
}

static void try_set(Search *search, Questions set) {
  Strings definitions = {0};
  for (int i = 0; i < set.count; i++) {
    if (table_get(&search->guarded, set.items[i].test)) return;
    PUSH(search->arena, definitions, set.items[i].definition);
  }
  Variant variant = try_variant(search->compilation, search->mending->program, definitions, true);
  if (!variant.code) {
    if (set.count == 1 && !strchr(set.items[0].definition, '='))
      report_unfollowed(search, set.items[0].definition);
    return;
  }
  bool is_other = search->other_test && has_test(set, search->other_test);
  bool is_followed =
      equal(variant.code, is_other ? search->other_code : search->mending->slope_functions) &&
      has_same_frame(search->mending, &variant.mending);
  if (is_followed || (set.count == 1 && take_as_other_version(search, set.items[0], &variant)))
    enqueue_next(search, set, variant.mending.shader);
  else
    add_guard(search, set);
}

static bool changes_surface(const Search *search, const Default *given) {
  for (int i = 0; i < given->others.count; i++) {
    const char *code = try_one(search, given->others.items[i]).code;
    if (!code || !equal(code, search->mending->slope_functions)) return true;
  }
  return false;
}

// An #if cannot compare floats, but the length of an array can.
static void guard_number(Text *text, const Default *given) {
  double slack = 1e-5 * fabs(given->value); // for another spelling of pi
  text_printf(text,
              "#ifdef %s\nfloat %s_has_changed_so_run_warpc_with_D[float(%s) >= ", given->name,
              given->name, given->name);
  text_add_float(text, given->value - slack);
  text_printf(text, " && float(%s) <= ", given->name);
  text_add_float(text, given->value + slack);
  text_add(text, " ? 1 : -1];\n#endif\n");
}

static void guard_defaults(Search *search) {
  const Shader *shader = search->mending->shader;
  for (int i = 0; i < shader->defaults.count; i++) {
    const Default *given = shader->defaults.items[i];
    if (!given->is_number && given->is_from_command) continue;
    if (i < MOST_VARIANTS && !changes_surface(search, given)) continue;
    Question question = {given->name, format(search->arena, "defined(%s)", given->name),
                         .is_by_value = true};
    if (given->is_number && isfinite(2 * (float)given->value))
      guard_number(&search->mending->preamble, given);
    else if (!given->is_from_command)
      add_guard(search, (Questions){&question, 1});
  }
}

// One switch gets a second version of the functions. With any other, the shader refuses to compile.
void follow_engine_macros(Compilation *compilation, Mending *mending) {
  Arena *arena = compilation->context.arena;
  if (mending->shader->engine->has_own_language) return;
  Search search = {compilation, mending, arena, .queued = table_in(arena),
                   .guarded = table_in(arena)};
  enqueue_next(&search, (Questions){0}, mending->shader);
  int tried = 0;
  for (; tried < search.needed.count && tried < MOST_VARIANTS; tried++)
    try_set(&search, search.needed.items[tried]);
  if (tried < search.needed.count)
    report_unfollowed(&search, search.needed.items[tried].items[0].definition);
  for (int i = 0; i < search.spare.count && tried + i < MOST_VARIANTS; i++)
    try_set(&search, search.spare.items[i]);
  guard_defaults(&search);
  if (search.other_test)
    mending->slope_functions = format(arena, "#if %s\n%s#else\n%s#endif\n\n", search.other_test,
                                      search.other_code, mending->slope_functions);
}

void warn_of_engine_macros(Compilation *compilation, const Program *program) {
  Context *context = &compilation->context;
  const Shader *shader = program->shader;
  const char *plain = NULL;
  Table settled = table_in(context->arena);
  for (int i = 0, tried = 0;
       i < shader->questions.count && !shader->engine->has_own_language && tried < MOST_VARIANTS;
       i++) {
    Question question = shader->questions.items[i];
    if (question.is_in_chunk || table_get(&settled, question.test) ||
        table_get(&settled, question.definition))
      continue;
    table_set(&settled, question.definition, context);
    if (!tried++) plain = try_variant(compilation, program, (Strings){0}, false).code;
    const char *code =
        try_variant(compilation, program, list_of(context->arena, question.definition), false).code;
    if (!plain || !code || equal(code, plain)) continue;
    table_set(&settled, question.test, context);
    warning(context, (Location){.offset = question.line, .length = 1},
            "this condition changes the warp; if your program defines the macro, add -D %s",
            question.definition);
  }
}
