#include "compile.h"

#include <stdlib.h>

#include "emit/template.h"
#include "lower/lower.h"
#include "support/clock.h"
#include "support/embedded.h"
#include "support/report.h"
#include "syntax/parse.h"
#include "validate/validate.h"

static const struct {
  const char *name, *template;
} targets[TARGET_COUNT] = {[TARGET_VERTEX] = {"vertex", "vertex.vert"},
                           [TARGET_FUNCTION] = {"function", "function.glsl"},
                           [TARGET_SPLICE] = {"splice", "splice.glsl"},
                           [TARGET_THREE] = {"three", "engines/three.js"},
                           [TARGET_P5] = {"p5", "engines/p5.js"},
                           [TARGET_BABYLON] = {"babylon", "engines/babylon.js"},
                           [TARGET_PREVIEW] = {"preview", "preview/page.html"}};

const char *target_name(Target target) { return targets[target].name; }

bool target_has_dialect(Target target, Dialect dialect) {
  return dialect == DIALECT_WGSL ? target == TARGET_FUNCTION
                                 : dialect == DIALECT_300ES || target <= TARGET_SPLICE;
}

const char *target_template(Arena *arena, Target target) {
  return expand_includes(arena,
                         embedded_text(format(arena, "templates/%s", targets[target].template)));
}

Options default_options(void) { return (Options){.depth = 8, .step = 0.001, .name = "warp"}; }

static void lap(Result *result, Phase phase, double *start) {
  double now = clock_seconds();
  result->seconds[phase] += now - *start;
  *start = now;
}

static void stop_if_wrong(Context *context) {
  if (context->error_count || (context->warnings_are_errors && context->warning_count))
    stop(context);
}

static const Source *add_source(Context *context, InputText input) {
  return sources_add(&context->sources, input.name, input.bytes, input.length);
}

static Emitter analyse(Context *context, const Options *options, InputText input, Result *result) {
  double start = clock_seconds();
  Program *program = parse(context, add_source(context, input), &options->includes);
  result->included = program->included;
  lap(result, PHASE_PARSE, &start);

  Lowerer *lowerer = lowerer_create(context);
  Checked *checked =
      check(context, program, &options->includes, options->settings, lowerer_folder(lowerer));
  if (options->space != SPACE_AS_WRITTEN) checked->is_in_world = options->space == SPACE_WORLD;
  if (context->error_count) stop(context);
  lap(result, PHASE_CHECK, &start);

  Graph *warp = lower(lowerer, checked, options->normals != NORMALS_NONE);
  stop_if_wrong(context);
  result->source_operations = count_operations(warp);
  lap(result, PHASE_LOWER, &start);

  int depth = options->depth && options->depth < LIMIT_DEPTH ? options->depth : LIMIT_DEPTH;
  Manner manner = {options->dialect,      depth,        options->normals, options->step,
                   options->cites_source, options->name};
  return (Emitter){.context = context,
                   .checked = checked,
                   .warp = warp,
                   .is_used = find_used_inputs(warp, checked),
                   .manner = manner};
}

static Status generate(Emitter *emitter, const Options *options, Result *result) {
  Context *context = emitter->context;
  double start = clock_seconds();
  bool is_own = options->template.bytes != NULL;
  if (options->target >= TARGET_THREE) check_vertex_data_names(emitter);
  Filled output =
      fill_template(emitter,
                    is_own ? add_source(context, options->template)
                           : builtin_template(context, targets[options->target].template),
                    true);
  Filled fragment = {0};
  if (options->fragment)
    fragment = fill_template(
        emitter,
        builtin_template(context, options->fragment == FRAGMENT_LIT ? "lit.frag" : "normal.frag"),
        false);
  result->operations = emitter->operations;
  lap(result, PHASE_EMIT, &start);
  result->seconds[PHASE_EMIT] -= result->seconds[PHASE_DERIVE] = emitter->seconds_deriving;

  if (!options->skips_validation) {
    if (!validate(emitter, output, true, is_own ? options->template.name : NULL))
      return STATUS_REJECTED;
    if (fragment.text && !validate(emitter, fragment, false, NULL)) return STATUS_REJECTED;
  }
  lap(result, PHASE_VALIDATE, &start);
  result->output = output.text;
  result->fragment = fragment.text;
  result->reflection = output.reflection;
  return STATUS_DONE;
}

// A stage that cannot go on jumps back to here.
static Status run(Context *context, const Options *options, InputText warp, Result *result) {
  switch (setjmp(context->stop)) {
  case 0: break;
  case CONTEXT_STOPPED: return STATUS_ERRORS;
  default: return STATUS_TROUBLE;
  }
  Emitter emitter = analyse(context, options, warp, result);
  return generate(&emitter, options, result);
}

static const char *diagnostics_of(Context *context, bool in_color) {
  if (setjmp(context->stop)) return NULL;
  return report_diagnostics(context, in_color);
}

Result compile(const Options *options, InputText warp) {
  Result result = {.status = STATUS_TROUBLE, .context = malloc(sizeof(Context))};
  if (result.context) {
    context_init(result.context);
    result.context->hides_warnings = options->hides_warnings;
    result.context->warnings_are_errors = options->warnings_are_errors;
    result.status = run(result.context, options, warp, &result);
  }
  if (result.status != STATUS_TROUBLE)
    result.diagnostics = diagnostics_of(result.context, options->in_color);
  if (!result.diagnostics)
    result = (Result){STATUS_TROUBLE, "warpc: error: out of memory\n", .context = result.context};
  return result;
}

void result_free(Result *result) {
  if (result->context) arena_destroy(result->context->arena);
  free(result->context);
  *result = (Result){0};
}
