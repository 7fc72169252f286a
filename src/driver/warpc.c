// The functions of warpc.h: they check the options, run the driver and hand over its results.
#include "warpc.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "driver/compile.h"
#include "mesh/formats/formats.h"
#include "support/json.h"
#include "support/report.h"
#include "target/targets.h"
#include "target/template.h"
#include "write/namer.h"

WarpcOptions warpc_default_options(void) {
  return (WarpcOptions){.target = target_at(0)->name,
                        .language = language_at(0)->name,
                        .name = "warp",
                        .depth = 8,
                        .normals = WARPC_NORMALS_AS_WRITTEN,
                        .step = 0.001};
}

static bool is_stage(const char *name) {
  for (int i = 0; stage_names[i]; i++)
    if (equal(name, stage_names[i])) return true;
  return equal(name, "all");
}

static void check_mesh_options(Context *context, const WarpcOptions *options) {
  const char *target = options->target;
  if ((options->mesh || options->textures.count) && !warpc_target_takes_mesh(target))
    error(context, NOWHERE, "the %s target takes no mesh and no textures", target);
  if (!options->mesh && warpc_target_writes_mesh(target))
    error(context, NOWHERE, "the %s target needs a mesh", target);
  if (options->output_name && options->mesh && warpc_is_foreign_model(options->output_name))
    error(context, NOWHERE, "'%s' is not a name for OBJ, glTF or GLB", options->output_name);
  if (options->frames < 0 || options->frames > LIMIT_FRAMES ||
      (options->frames && (!equal(target, "bake") || !(options->duration > 0))))
    error(context, NOWHERE, "frames, up to %d, need the bake target and a duration", LIMIT_FRAMES);
  if (options->template_text.bytes && warpc_target_writes_mesh(target))
    error(context, NOWHERE, "the %s target has no template", target);
  if (!(options->tolerance >= 0 && options->duration >= 0) ||
      !isfinite(options->tolerance + options->duration))
    error(context, NOWHERE, "the tolerance and the duration are finite numbers from 0");
  for (int i = 0; i < options->textures.count; i++)
    if (!strchr(options->textures.items[i], '='))
      error(context, NOWHERE, "the texture '%s' is not NAME=FILE", options->textures.items[i]);
}

static void check_options(Context *context, const WarpcOptions *options) {
  if (!target_named(options->target))
    error(context, NOWHERE, "there is no target '%s'", options->target);
  else if (!language_named(options->language))
    error(context, NOWHERE, "there is no language '%s'", options->language);
  else if (!warpc_target_has_language(options->target, options->language))
    error(context, NOWHERE, "the %s target cannot be written in %s", options->target,
          options->language);
  else if (options->fragment && !warpc_target_has_fragment(options->target))
    error(context, NOWHERE, "the %s target has no fragment shader", options->target);
  else if (options->precompute && !warpc_target_can_precompute(options->target))
    error(context, NOWHERE, "the %s target cannot precompute", options->target);
  if (!equal(options->name, legal_prefix(context->arena, options->name)))
    error(context, NOWHERE, "the name '%s' is not legal in a shader", options->name);
  if (!(options->step >= 1e-9 && options->step <= 1e9))
    error(context, NOWHERE, "the step of finite differences is a number from 1e-9 to 1e9");
  for (int i = 0; i < options->settings.count; i++)
    if (!strchr(options->settings.items[i], '='))
      error(context, NOWHERE, "the setting '%s' is not NAME=VALUE", options->settings.items[i]);
  for (int i = 0; i < options->bindings.count; i++)
    if (!strchr(options->bindings.items[i], '='))
      error(context, NOWHERE, "the binding '%s' is not NAME=EXPRESSION",
            options->bindings.items[i]);
  for (int i = 0; i < options->dumps.count; i++)
    if (!is_stage(options->dumps.items[i]))
      error(context, NOWHERE, "there is no stage '%s'", options->dumps.items[i]);
}

static void print_template(Compilation *compilation, WarpcText unused) {
  (void)unused;
  const Target *target = target_named(compilation->options->target);
  if (!target->template)
    fatal(&compilation->context, NOWHERE, "the %s target has no template", target->name);
  compilation->result.output = builtin_template_text(compilation->context.arena, target->template);
}

typedef void Task(Compilation *compilation, WarpcText warp);

// A stage that cannot go on jumps back to here. Gives false if memory ran out.
static bool attempt(Compilation *compilation, Task *task, WarpcText warp) {
  Context *context = &compilation->context;
  switch (setjmp(context->stop)) {
  case 0: break;
  case CONTEXT_STOPPED: compilation->result.status = WARPC_ERRORS; return true;
  default: return false;
  }
  check_options(context, compilation->options);
  if (task == compile) check_mesh_options(context, compilation->options);
  if (context->error_count)
    compilation->result.status = WARPC_TROUBLE;
  else
    task(compilation, warp);
  return true;
}

static bool add_diagnostics(Compilation *compilation) {
  Context *context = &compilation->context;
  WarpcResult *result = &compilation->result;
  if (setjmp(context->stop)) return false;
  Diagnostics diagnostics = list_diagnostics(context);
  result->diagnostics = diagnostics.items;
  result->diagnostic_count = diagnostics.count;
  result->report = report_diagnostics(context->arena, diagnostics, compilation->options->in_color);
  result->dump = text_string(&context->dump);
  result->timings = compilation->timings;
  result->timing_count = PHASE_COUNT;
  return true;
}

static WarpcResult run(Task *task, const WarpcOptions *options, WarpcText warp) {
  static const WarpcDiagnostic exhausted = {WARPC_ERROR, "out of memory"};
  WarpcResult result = {WARPC_TROUBLE, .diagnostics = &exhausted, .diagnostic_count = 1,
                        .report = "warpc: error: out of memory\n", .dump = ""};
  Compilation *compilation = malloc(sizeof *compilation);
  if (!compilation) return result;
  compilation_init(compilation, options);
  if (!compilation->context.arena) {
    free(compilation);
    return result;
  }
  Arena *outer = json_use_arena(compilation->context.arena);
  if (attempt(compilation, task, warp) && add_diagnostics(compilation))
    result = compilation->result;
  json_use_arena(outer);
  if (result.output && !result.output_length) result.output_length = strlen(result.output);
  result.memory = compilation;
  return result;
}

WarpcResult warpc_compile(const WarpcOptions *options, WarpcText warp) {
  return run(compile, options, warp);
}

WarpcResult warpc_target_template(const char *target) {
  WarpcOptions options = warpc_default_options();
  options.target = target;
  return run(print_template, &options, (WarpcText){0});
}

void warpc_free(WarpcResult *result) {
  Compilation *compilation = result->memory;
  if (compilation) arena_destroy(compilation->context.arena);
  free(compilation);
  *result = (WarpcResult){0};
}

const char *warpc_target_name(int index) {
  return target_at(index) ? target_at(index)->name : NULL;
}

const char *warpc_language_name(int index) {
  return language_at(index) ? language_at(index)->name : NULL;
}

const char *warpc_stage_name(int index) {
  for (int i = 0; i < index; i++)
    if (!stage_names[i]) return NULL;
  return stage_names[index];
}

bool warpc_target_has_language(const char *target, const char *language) {
  if (!target_named(target) || !language_named(language)) return false;
  return target_has_language(target_named(target), language_named(language));
}

bool warpc_target_has_fragment(const char *target) {
  return target_named(target) && target_named(target)->has_fragment;
}

bool warpc_target_can_precompute(const char *name) {
  const Target *target = target_named(name);
  return target && target->template && target->mesh_use == MESH_REFUSED;
}

bool warpc_target_takes_mesh(const char *target) {
  return target_named(target) && target_named(target)->mesh_use != MESH_REFUSED;
}

bool warpc_is_foreign_model(const char *path) { return is_foreign_format(path); }

bool warpc_target_writes_mesh(const char *target) {
  return target_named(target) && writes_mesh(target_named(target));
}

const char *warpc_target_for_path(const char *path) { return target_for_path(path)->name; }

bool warpc_legal_name(const char *text, char name[WARPC_NAME_SIZE]) {
  jmp_buf out_of_memory;
  Arena *arena = arena_create(&out_of_memory);
  if (!arena) return false;
  if (setjmp(out_of_memory)) {
    arena_destroy(arena);
    return false;
  }
  snprintf(name, WARPC_NAME_SIZE, "%s", legal_prefix(arena, text));
  arena_destroy(arena);
  return true;
}

WarpcShader warpc_empty_shader(const char *language) {
  const Language *row = language_named(language);
  if (!row) row = language_at(0);
  if (row->stand_in) row = row->stand_in;
  return (WarpcShader){row->empty_shader, .is_for_vulkan = row->layout == LAYOUT_VULKAN};
}
