// Tells a whole shader from a warp, and parses either.
#include "shader/reading.h"
#include "syntax/parse.h"

typedef struct {
  Context *context;
  const Source *source;
  const Includes *includes;
  Program *program;
} Attempt;

// The engine whose shader the text looks like, without its includes and macros; or null.
static const Engine *engine_at_a_glance(Context *context, const Source *source) {
  Table spellings = table_in(context->arena);
  Lexer lexer = lexer_for(context, source, &spellings);
  const Engine *engine = NULL;
  const char *before = "";
  for (Token token = lex(&lexer); token.kind != TOKEN_END; token = lex(&lexer)) {
    if (token.kind == TOKEN_NEWLINE) continue;
    if (token.kind == TOKEN_NAME && engine_announced_by(before)) return engine_announced_by(before);
    if (equal(before, "void") && equal(token.text, plain_glsl->entry)) engine = plain_glsl;
    before = token.text;
  }
  return engine;
}

static const Statement *find_function(const Program *program, const char *name) {
  for (int i = 0; i < program->body->items.count; i++) {
    const Statement *item = program->body->items.items[i];
    if (item->kind == STATEMENT_FUNCTION && item->body && equal(item->key, name)) return item;
  }
  return NULL;
}

static bool declares_result(const Statement *item) {
  if ((item->qualifiers & ~IS_CONST) || !item->expression) return false;
  for (int i = 0; i < item->declarators.count; i++) {
    const Declarator *declarator = item->declarators.items[i];
    if (is_listed("offset position", declarator->key) && declarator->value)
      return equal(item->expression->text, "vec3");
  }
  return false;
}

static bool is_definition(const Statement *item) {
  return item->kind == STATEMENT_FUNCTION || item->kind == STATEMENT_DECLARATION ||
         item->kind == STATEMENT_BROKEN;
}

// A warp may paste a file that has a `main`, and then has statements of its own. A declaration is
// enough for that only beside the `main` of another stage.
static bool is_whole_shader(const Program *program) {
  for (int i = 0; i < program->body->items.count; i++) {
    const Statement *item = program->body->items.items[i];
    if (!is_definition(item)) return false;
    if (declares_result(item) && !program->names_clip_position) return false;
  }
  return find_function(program, plain_glsl->entry) != NULL;
}

// `shader_type spatial;` has the form of a declaration.
static bool is_sound_warp(const Program *program) {
  const Statement *first = program->body->items.count ? program->body->items.items[0] : NULL;
  if (program->is_broken) return false;
  if (!first || first->kind != STATEMENT_DECLARATION || !first->expression) return true;
  return !engine_announced_by(first->expression->text);
}

static Parsing parsing_of(const Program *program) {
  int entries = 0;
  bool has_statements = false;
  for (int i = 0; i < program->body->items.count; i++) {
    const Statement *item = program->body->items.items[i];
    has_statements |= !is_definition(item) || declares_result(item);
    entries +=
        item->kind == STATEMENT_FUNCTION && item->body && equal(item->key, plain_glsl->entry);
  }
  if (entries > 1) return PARSED_WITH_ERRORS;
  return entries || has_statements || program->shader ? PARSED : PARSED_TO_NOTHING;
}

static void parse_as_warp(void *data) {
  Attempt *attempt = data;
  attempt->program = parse(attempt->context, attempt->source, attempt->includes);
}

static bool has_in_and_out(const Sources *sources, const Program *program) {
  for (int i = 0; i < program->body->items.count; i++) {
    const Statement *item = program->body->items.items[i];
    if (item->kind != STATEMENT_DECLARATION || !(item->qualifiers & (IS_IN | IS_OUT))) continue;
    const char *word = text_at(sources, item->location);
    if (starts_with(word, "in") || starts_with(word, "out")) return true;
  }
  return program->shader->version >= 130;
}

static Program *parse_whole(Context *context, const Source *source, const Includes *includes,
                            const Engine *engine, Variation variation) {
  Shader *shader = NEW(context->arena, Shader);
  *shader = (Shader){engine, variation, .words = table_in(context->arena)};
  Program *program = parse_as_shader(context, source, includes, shader, &reading_hooks);
  shader->entry = engine->entry ? find_function(program, engine->entry) : NULL;
  shader->location =
      shader->entry ? shader->entry->location : (Location){.offset = source->first_offset};
  shader->has_in_and_out = has_in_and_out(&context->sources, program);
  find_renamings(context->arena, program);
  return program;
}

Program *parse_variation(Context *context, const Source *source, const Includes *includes,
                         Variation variation) {
  return parse_whole(context, source, includes, plain_glsl, variation);
}

// A shader is read with other macros, qualifiers and includes than a warp, so it is read twice.
static Program *parse_warp_or_shader(Context *context, const Source *source,
                                     const Includes *includes) {
  if (is_patch(context, source))
    return parse_whole(context, source, includes, three_js_patch, (Variation){0});
  DiagnosticMark diagnostics_before = mark_diagnostics(context);
  Attempt attempt = {context, source, includes};
  bool is_sound =
      run_until_stopped(context, parse_as_warp, &attempt) && is_sound_warp(attempt.program);
  const Engine *engine = NULL;
  if (!is_sound)
    engine = engine_at_a_glance(context, source);
  else if (is_whole_shader(attempt.program))
    engine = plain_glsl;
  if (!engine && !attempt.program) stop(context);
  if (!engine) return attempt.program;

  drop_diagnostics_since(context, diagnostics_before);
  Program *program = parse_whole(context, source, includes, engine, (Variation){0});
  if (engine->first_word || is_whole_shader(program)) return program;
  drop_diagnostics_since(context, diagnostics_before);
  return parse(context, source, includes);
}

static void parse_as_either(void *data) {
  Attempt *attempt = data;
  attempt->program = parse_warp_or_shader(attempt->context, attempt->source, attempt->includes);
}

Program *parse_input(Context *context, const Source *source, const Includes *includes) {
  DiagnosticMark diagnostics_before = mark_diagnostics(context);
  Attempt attempt = {context, source, includes};
  run_until_stopped(context, parse_as_either, &attempt);
  bool has_errors = !attempt.program || context->error_count > diagnostics_before.errors;
  Parsing parsing = has_errors ? PARSED_WITH_ERRORS : parsing_of(attempt.program);
  if (parsing != PARSED) refuse_foreign_text(context, source, diagnostics_before, parsing);
  if (!attempt.program) stop(context);
  return attempt.program;
}
