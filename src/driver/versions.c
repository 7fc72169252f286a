// A mended shader is compiled once more for each setting of the switches that it follows: see
// shader/macros/plan.h. Each reading has memory of its own, and leaves only its code behind.
#include <string.h>

#include "driver/compile.h"

typedef struct {
  Compilation compilation;
  const Mending *first;
  Variation variation;
  Arena *lasting;
  const char *frame; // of the first reading
  MendedCode code;   // with nothing before the entry if this reading is not to be had
} Reading;

// The slopes are laid out once, for the mesh.
static const char *frame_of(const Mending *mending) {
  Text text = text_in(mending->context->arena);
  text_add(&text, mended_text(mending, TEXT_FRAME, ""));
  const SlopeLayout *slopes = mending->module->graph->slopes;
  for (int i = 0; slopes && i < slopes->entries.count; i++) {
    SlopeEntry entry = slopes->entries.items[i];
    text_printf(&text, "%s %d\n", mending->module->inputs.items[entry.input].name, entry.component);
  }
  text_add(&text, slopes ? "slopes" : "");
  return text_string(&text);
}

static const char *kept(const Reading *reading, const char *text) {
  return arena_string(reading->lasting, text, strlen(text));
}

static void read_again(void *data) {
  Reading *reading = data;
  Context *context = &reading->compilation.context;
  const Source *own = reading->first->program->source;
  const Source *source = sources_add(&context->sources, own->name, own->text, own->length);
  Includes includes = includes_for(reading->compilation.options);
  Program *program = parse_variation(context, source, &includes, reading->variation);
  if (context->error_count || !program->shader->entry) return;
  Mending mending = mend(&reading->compilation, program);
  mending.definitions = reading->first->definitions;
  if (context->error_count || !equal(frame_of(&mending), reading->frame)) return;
  MendedCode *code = &reading->code;
  *code = mending.code;
  const char **parts[] = {&code->helpers, &code->from_chunks, &code->supplies,
                          &code->before,  &code->handed_over, &code->after};
  for (int i = 0; i < COUNT_OF(parts); i++) *parts[i] = kept(reading, *parts[i]);
}

typedef struct {
  Compilation *compilation;
  Mending *mending;
  const MacroPlan *plan;
  const char *frame;
  MacroNumbers inputs;
} Follower;

// `setting` has a bit for each switch.
static MendedCode code_for(const Follower *follower, int setting) {
  Arena *lasting = follower->compilation->context.arena;
  Arena *arena = arena_create_child(lasting);
  WarpcOptions options = *follower->compilation->options;
  Reading reading = {{.options = &options},
                     follower->mending,
                     {follower->plan, follower->inputs},
                     lasting,
                     follower->frame};
  reading.compilation.context = (Context){arena, {arena}, .verifies = options.verifies};
  Strings definitions = {0};
  for (int i = 0; i < options.definitions.count; i++)
    PUSH(arena, definitions, options.definitions.items[i]);
  for (int i = 0; i < follower->plan->switches.count; i++) {
    const char *definition = follower->plan->switches.items[i].definition;
    if (!(setting >> i & 1)) continue;
    if (definition) PUSH(arena, definitions, definition);
    reading.variation.is_for_desktop |= !definition;
  }
  options.definitions = (WarpcStrings){definitions.items, definitions.count};
  run_until_stopped(&reading.compilation.context, read_again, &reading);
  arena_destroy(arena);
  return reading.code;
}

// A number stays a constant where the code needs that: as the length of an array, the bound of a
// loop, or an exponent, which only as a constant is right for a negative base.
static bool try_as_inputs(Follower *follower, bool takes_integers) {
  Arena *arena = follower->compilation->context.arena;
  MacroNumbers numbers = follower->plan->numbers, pinned = {0};
  follower->inputs = (MacroNumbers){0};
  for (int i = 0; i < numbers.count; i++) {
    MacroNumber number = numbers.items[i];
    bool is_input = !number.is_compared && (takes_integers || !number.is_integer);
    if (is_input)
      PUSH(arena, follower->inputs, number);
    else
      PUSH(arena, pinned, number);
  }
  if (!follower->inputs.count) return false;
  MendedCode *plain = &follower->mending->code;
  MendedCode code = code_for(follower, 0);
  if (!code.before || code.open_loops > plain->open_loops || code.powers > plain->powers) {
    follower->inputs.count = 0;
    return false;
  }
  *plain = code;
  follower->mending->pinned = pinned;
  return true;
}

static const char *test_for(const Follower *follower, int setting) {
  Text test = text_in(follower->compilation->context.arena);
  for (int i = 0; i < follower->plan->switches.count; i++) {
    text_separate(&test, " && ");
    Switch way = follower->plan->switches.items[i];
    text_add(&test, setting >> i & 1 ? way.test : way.opposite);
  }
  return text_string(&test);
}

static MendedCode refusal_for(const Follower *follower, int setting) {
  Text text = text_in(follower->compilation->context.arena);
  text_add(&text, "#error this changes more than warpc can follow: run it with");
  for (int i = 0; i < follower->plan->switches.count; i++) {
    const char *definition = follower->plan->switches.items[i].definition;
    if (setting >> i & 1)
      text_printf(&text, definition ? " -D %s" : " a #version line", definition);
  }
  text_add(&text, "\n");
  return (MendedCode){text_string(&text), "", "", "", "", ""};
}

static bool is_same_code(MendedCode a, MendedCode b) {
  return equal(a.helpers, b.helpers) && equal(a.from_chunks, b.from_chunks) &&
         equal(a.supplies, b.supplies) && equal(a.before, b.before) &&
         equal(a.handed_over, b.handed_over) && equal(a.after, b.after);
}

static void add_version(Follower *follower, int setting) {
  Arena *arena = follower->compilation->context.arena;
  Mending *mending = follower->mending;
  MendedCode code = code_for(follower, setting);
  if (!code.before) code = refusal_for(follower, setting);
  if (is_same_code(code, mending->code)) return;
  const char *test = test_for(follower, setting);
  for (int i = 0; i < mending->versions.count; i++) {
    Version *version = &mending->versions.items[i];
    if (!is_same_code(code, version->code)) continue;
    version->test = format(arena, "%s || %s", version->test, test);
    return;
  }
  PUSH(arena, mending->versions, (Version){test, code});
}

void follow_engine_macros(Compilation *compilation, Mending *mending) {
  const MacroPlan *plan = mending->shader->macro_plan;
  if (!plan || (!plan->numbers.count && !plan->switches.count)) return;
  Follower follower = {compilation, mending, plan, frame_of(mending)};
  mending->pinned = plan->numbers;
  if (!try_as_inputs(&follower, true)) try_as_inputs(&follower, false);
  for (int setting = 1; setting < 1 << plan->switches.count; setting++)
    add_version(&follower, setting);
  if (mending->versions.count)
    PUSH(compilation->context.arena, mending->versions, (Version){NULL, mending->code});
}
