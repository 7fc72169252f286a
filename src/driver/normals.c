// Where the normal is worked out. --normals outranks the warp's pragma, and that outranks the
// default: at each vertex, unless warpc writes both stages and only the screen has the slopes.
#include "derive/missing_slopes.h"
#include "derive/pixel.h"
#include "driver/compile.h"

Stages stages_of(const WarpcOptions *options, const Target *target, Pieces template) {
  if (writes_mesh(target) || language_for_target(target, options->language)->syntax->is_flat)
    return NO_STAGES;
  if (find_piece(template, PLACEHOLDER_PIXEL)) return FRAGMENT_STAGE;
  if (find_piece(template, PLACEHOLDER_GODOT_FRAGMENT)) return BOTH_STAGES;
  if (find_piece(template, PLACEHOLDER_GODOT_VERTEX)) return VERTEX_STAGE;
  if (find_piece(template, PLACEHOLDER_FRAGMENT_SHADER)) return BOTH_STAGES;
  if (find_piece(template, PLACEHOLDER_WARP) && has_condition(template, "pixel"))
    return options->fragment ? BOTH_STAGES : OPEN_VERTEX_STAGE;
  if (find_piece(template, PLACEHOLDER_DEFINITION)) return ANY_STAGE;
  return find_piece(template, PLACEHOLDER_FUNCTIONS) ? ANY_STAGE : VERTEX_STAGE;
}

static void refuse_pixels(Compilation *compilation) {
  Context *context = &compilation->context;
  const WarpcOptions *options = compilation->options;
  if (compilation->stages == NO_STAGES)
    fatal(context, NOWHERE,
          "--normals pixel needs a fragment shader, and this output is for the CPU");
  if (!options->template_text.bytes)
    fatal(
        context, NOWHERE,
        "the %s target has no fragment shader for --normals pixel; use -t vertex with --fragment, "
        "or -t function",
        options->target);
  fatal(
      context, NOWHERE,
      "the template '%s' has no part for --normals pixel; take the parts under {{#if pixel}} from "
      "--print-template",
      options->template_text.name);
}

static bool follows_pragma(Compilation *compilation, const Program *program) {
  Context *context = &compilation->context;
  Stages stages = compilation->stages;
  if (!program->has_pixel_normals || stages == NO_STAGES) return false;
  if (stages != VERTEX_STAGE && stages != OPEN_VERTEX_STAGE) return true;
  if (compilation->options->is_for_editor) return false;
  warning(context, program->normals,
          "this output has no fragment shader, so it has an exact normal only at each vertex");
  note(context, NOWHERE, "add %s--normals exact to say that this is meant",
       stages == OPEN_VERTEX_STAGE ? "--fragment FILE to write one, or " : "");
  return false;
}

void plan_normals(Compilation *compilation, const Program *program, Module *module) {
  WarpcNormals asked = compilation->options->normals;
  Stages stages = compilation->stages;
  bool has_screen = stages != NO_STAGES && stages != VERTEX_STAGE;
  if (asked == WARPC_NORMALS_PIXEL && !has_screen) refuse_pixels(compilation);
  if (stages == FRAGMENT_STAGE && asked != WARPC_NORMALS_PIXEL && asked != WARPC_NORMALS_AS_WRITTEN)
    fatal(&compilation->context, NOWHERE, "a template with {{pixel}} takes only --normals pixel");
  module->has_pixel_normals = asked == WARPC_NORMALS_PIXEL || stages == FRAGMENT_STAGE;
  if (asked == WARPC_NORMALS_AS_WRITTEN)
    module->has_pixel_normals |= follows_pragma(compilation, program);
  compilation->may_choose_pixels =
      asked == WARPC_NORMALS_AS_WRITTEN && !program->normals.offset && stages == BOTH_STAGES;
  if (module->has_pixel_normals || stages == BOTH_STAGES) add_screen_slopes(module);
}

void check_slopes(const Compilation *compilation, Module *module) {
  if (compilation->options->normals == WARPC_NORMALS_NONE) return;
  if (module->has_pixel_normals || compilation->may_choose_pixels) {
    module->lacks_vertex_normals = needs_screen_slopes(module);
    module->has_pixel_normals |= module->lacks_vertex_normals;
  }
  refuse_missing_slopes(module);
}

bool prepare_pixels(Compilation *compilation, Module *module) {
  if (!module->inputs.items[INPUT_POSITION].screen_slopes) return false;
  if (survey_for_pixels(module)) return true;
  if (!module->has_pixel_normals) return false;
  error(&compilation->context, NOWHERE,
        "'gradient' takes the slope of an attribute from the mesh, which pixel normals cannot do");
  note(&compilation->context, NOWHERE,
       "give that attribute a slope with withSlope, or use --normals exact");
  stop(&compilation->context);
}

WarpcNormals normals_of(const Compilation *compilation, const Module *module) {
  if (module->has_pixel_normals) return WARPC_NORMALS_PIXEL;
  WarpcNormals asked = compilation->options->normals;
  return asked == WARPC_NORMALS_AS_WRITTEN ? WARPC_NORMALS_EXACT : asked;
}
