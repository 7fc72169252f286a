#include "cli/options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/bounds.h"
#include "support/suggest.h"

// Gives the value's place in `choices`, which commas part, or -1 after an error.
static int choice(const Command *command, const char *option, const char *value,
                  const char *choices) {
  Suggestion suggestion = suggestion_for(value);
  int index = 0;
  for (const char *at = choices; *at; at += strspn(at, ", "), index++) {
    const char *word = arena_string(command->arena, at, strcspn(at, ","));
    if (equal(word, value)) return index;
    suggestion_offer(&suggestion, word);
    at += strlen(word);
  }
  const char *advice =
      suggestion.best ? format(command->arena, "did you mean '%s'? ", suggestion.best) : "";
  fail(command, "%s cannot be '%s'; %sIt is one of: %s", option, value, advice, choices);
  return -1;
}

static bool set_once(const Command *command, const char *option, const char **field,
                     const char *value) {
  if (*field) return fail(command, "%s is given twice", option);
  *field = value;
  return *value || equal(option, "-e") ||
         fail(command, "%s needs a value that is not empty", option);
}

static bool expression(Command *command, const char *value) {
  return set_once(command, "-e", &command->expression, value);
}
static bool output(Command *command, const char *value) {
  return set_once(command, "-o", &command->output, value);
}
static bool template(Command *command, const char *value) {
  return set_once(command, "--template", &command->template, value);
}
static bool fragment(Command *command, const char *value) {
  return set_once(command, "--fragment", &command->fragment, value);
}
static bool precompute(Command *command, const char *value) {
  return set_once(command, "--precompute", &command->precompute, value);
}
static bool reflection(Command *command, const char *value) {
  return set_once(command, "--reflect", &command->reflection, value);
}
static bool dependency_file(Command *command, const char *value) {
  return set_once(command, "-MF", &command->dependency_file, value);
}

// The same for one of the library's lists. Gives the name, or null.
static const char *listed_choice(const Command *command, const char *option, const char *value,
                                 const char *(*name_at)(int)) {
  Text names = text_in(command->arena);
  for (int i = 0; name_at(i); i++) {
    text_separate(&names, ", ");
    text_add(&names, name_at(i));
  }
  int index = choice(command, option, value, text_string(&names));
  return index < 0 ? NULL : name_at(index);
}

static bool target(Command *command, const char *value) {
  command->options.target = listed_choice(command, "--target", value, warpc_target_name);
  command->has_target = true;
  return command->options.target != NULL;
}

static bool standard(Command *command, const char *value) {
  command->options.language = listed_choice(command, "--std", value, warpc_language_name);
  return command->options.language != NULL;
}

static const char *dump_choice(int index) { return index ? warpc_stage_name(index - 1) : "all"; }

static bool dump(Command *command, const char *value) {
  PUSH(command->arena, command->dumps, value);
  return listed_choice(command, "--dump", value, dump_choice) != NULL;
}

static bool space(Command *command, const char *value) {
  int index = choice(command, "--space", value, "model, world");
  command->options.space = index ? WARPC_SPACE_WORLD : WARPC_SPACE_MODEL;
  return index >= 0;
}

static bool shading(Command *command, const char *value) {
  int index = choice(command, "--shading", value, "normal, lit");
  command->is_lit = index == 1;
  return command->has_shading = index >= 0;
}

static bool color(Command *command, const char *value) {
  int index = choice(command, "--color", value, "auto, always, never");
  command->color = index;
  return index >= 0;
}

static bool depth(Command *command, const char *value) {
  if (!*value || value[strspn(value, "0123456789")])
    return fail(command, "--depth takes a whole number from 0, not '%s'", value);
  long number = strtol(value, NULL, 10);
  command->options.depth = number < LIMIT_DEPTH ? (int)number : LIMIT_DEPTH;
  return true;
}

static bool normals(Command *command, const char *value) {
  const char *step = starts_with(value, "differences:") ? strchr(value, ':') + 1 : NULL;
  static const WarpcNormals kinds[] = {WARPC_NORMALS_EXACT, WARPC_NORMALS_PIXEL, WARPC_NORMALS_NONE,
                                       WARPC_NORMALS_DIFFERENCES};
  int index =
      choice(command, "--normals", step ? "differences" : value, "exact, pixel, none, differences");
  if (index < 0) return false;
  command->options.normals = kinds[index];
  if (!step) return true;
  char *end;
  command->options.step = strtod(step, &end);
  bool is_sound = !*end && command->options.step >= 1e-9 && command->options.step <= 1e9;
  return is_sound ||
         fail(command, "the step of --normals differences is a number from 1e-9 to 1e9, not '%s'",
              step);
}

static bool has_name_and_value(const char *text) {
  const char *sign = strchr(text, '=');
  return sign && sign != text && sign[1];
}

static bool binding(Command *command, const char *value) {
  if (!has_name_and_value(value))
    return fail(command, "--bind takes NAME=EXPRESSION, not '%s'", value);
  PUSH(command->arena, command->bindings, value);
  return true;
}

static bool slopes(Command *command, const char *value) {
  int index = choice(command, "--slopes", value, "mesh, none");
  command->options.slopes = index ? WARPC_SLOPES_NONE : WARPC_SLOPES_MESH;
  return index >= 0;
}

static size_t name_length(const char *text) {
  size_t length = 0;
  while (length ? is_name_part(text[length]) : is_name_start(*text)) length++;
  return length;
}

static bool definition(Command *command, const char *value) {
  size_t length = name_length(value);
  if (!length || (value[length] && !strchr("=(", value[length])))
    return fail(command, "-D takes NAME or NAME=VALUE, not '%s'", value);
  PUSH(command->arena, command->definitions, value);
  return true;
}

static bool setting(Command *command, const char *value) {
  size_t length = name_length(value);
  while (length && value[length] == '.' && name_length(value + length + 1)) // a member
    length += 1 + name_length(value + length + 1);
  if (!length || value[length] != '=' || !value[length + 1])
    return fail(command, "--set takes NAME=VALUE, not '%s'", value);
  PUSH(command->arena, command->settings, value);
  return true;
}

static bool mesh(Command *command, const char *value) {
  return set_once(command, "--mesh", &command->options.mesh, value);
}

static bool texture(Command *command, const char *value) {
  if (!has_name_and_value(value))
    return fail(command, "--texture takes NAME=FILE, not '%s'", value);
  PUSH(command->arena, command->textures, value);
  return true;
}

static bool set_positive(const Command *command, const char *option, double *field,
                         const char *value) {
  char *end;
  *field = strtod(value, &end);
  return (!*end && *field > 0 && isfinite(*field)) ||
         fail(command, "%s takes a number above 0, not '%s'", option, value);
}

static bool tolerance(Command *command, const char *value) {
  return set_positive(command, "--tolerance", &command->options.tolerance, value);
}
static bool duration(Command *command, const char *value) {
  return set_positive(command, "--during", &command->options.duration, value);
}

static bool frames(Command *command, const char *value) {
  long number = value[strspn(value, "0123456789")] ? 0 : strtol(value, NULL, 10);
  if (number < 1 || number > LIMIT_FRAMES)
    return fail(command, "--frames takes a whole number from 1 to %d, not '%s'", LIMIT_FRAMES,
                value);
  command->options.frames = (int)number;
  return true;
}

static bool name(Command *command, const char *value) {
  char legal[WARPC_NAME_SIZE];
  if (!warpc_legal_name(value, legal)) exit_out_of_memory();
  command->name = value;
  return equal(legal, value) ||
         fail(command,
              "--name cannot be '%s', which would make names that GLSL or WebGL refuses; try '%s'",
              value, legal);
}

static bool folder(Command *command, const char *value) {
  PUSH(command->arena, command->folders, *value ? value : ".");
  return true;
}
static bool dependency_target(Command *command, const char *value) {
  PUSH(command->arena, command->dependency_targets, value);
  return true;
}

#define SWITCH(function, field) \
  static bool function(Command *command, const char *value) { return command->field = !value; }
// clang-format off
SWITCH(print_template, prints_template)
SWITCH(dependencies, writes_dependencies)
SWITCH(only_check, only_checks)
SWITCH(no_validation, skips_validation)
SWITCH(flatten, options.flattens)
SWITCH(import_runtime, options.imports_runtime)
SWITCH(draw_only, options.only_draws)
SWITCH(weld, options.welds)
SWITCH(node_space, options.has_node_space)
SWITCH(cite_source, options.cites_source)
SWITCH(statistics, shows_statistics)
SWITCH(no_warnings, options.hides_warnings)
SWITCH(strict_warnings, options.warnings_are_errors)
SWITCH(watching, watches)
SWITCH(editor, serves_editor)
SWITCH(help, shows_help)
SWITCH(version, shows_version)

const Option command_options[] = {
  {"-o", NULL, "FILE", output, "write here; standard output if absent or -", .heading = "Common options"},
  {"-t", "--target", "NAME", target, "vertex (default), function, splice, three, tsl,\np5, babylon, preview (default for -o NAME.html),\ngodot (default for -o NAME.gdshader),\nshader (default for a whole shader), prepare,\nor bake (default for -o NAME.glb, .gltf or .obj)"},
  {NULL, "--watch", NULL, watching, "compile again whenever an input changes; an open\npreview follows", USE_COMMAND_ONLY},
  {"-e", NULL, "SOURCE", expression, "take the warp from this text, not from a file", USE_COMMAND_ONLY},
  {NULL, "--set", "NAME=VALUE", setting, "replace a uniform by an expression"},
  {"-D", NULL, "NAME[=VALUE]", definition, "define a macro"},
  {"-I", NULL, "DIR", folder, "look here too for included files"},
  {NULL, "--std", "NAME", standard, "300es (default), 100, 310es, 330, 450; for the\nfunction target also wgsl, hlsl, c, js, godot\nand godot3"},
  {"-h", "--help", NULL, help, "print this", USE_COMMAND_ONLY},
  {NULL, "--version", NULL, version, "print the version", USE_COMMAND_ONLY},

  {NULL, "--name", "NAME", name, "the prefix of generated functions", .heading = "The generated code"},
  {NULL, "--space", "model|world", space, "override #pragma space"},
  {NULL, "--normals", "KIND", normals, "exact (at each vertex), pixel, none, or differences[:STEP]"},
  {NULL, "--slopes", "mesh|none", slopes, "where uv, normal and other attributes get slopes;\nmesh is the default for engines, meshes and the preview"},
  {NULL, "--bind", "NAME=VALUE", binding, "say what a name in a whole shader is, as in\ncorner=position or toWorld=modelMatrix"},
  {NULL, "--depth", "N", depth, "nest at most N operations in a statement; default 8;\n0 is as deep as every browser accepts"},
  {NULL, "--flatten", NULL, flatten, "write straight-line code: no loop, if, call or table"},
  {"-g", NULL, NULL, cite_source, "comment the statements with their source lines"},
  {NULL, "--template", "FILE", template, "fill this template in place of the target's"},
  {NULL, "--print-template", NULL, print_template, "print the target's template, to start from", USE_COMMAND_ONLY},

  {NULL, "--import-runtime", NULL, import_runtime, "import the engine's code from the npm package, which\nall warps then share", .heading = "Engine modules"},
  {NULL, "--draw-only", NULL, draw_only, "leave out point, bake and rays"},

  {NULL, "--fragment", "FILE", fragment, "also write a matching fragment shader", USE_OUTPUT, .heading = "More outputs"},
  {NULL, "--shading", "normal|lit", shading, "what that shader shows; default normal"},
  {NULL, "--reflect", "FILE", reflection, "also write the interface as JSON", USE_OUTPUT},
  {NULL, "--precompute", "FILE", precompute, "move work on uniforms to a function, in JavaScript or C", USE_OUTPUT},

  {NULL, "--mesh", "FILE", mesh, "the OBJ, glTF or GLB model to bake, prepare or preview", .heading = "Meshes"},
  {NULL, "--texture", "NAME=FILE", texture, "give a sampler this PNG or JPEG image"},
  {NULL, "--tolerance", "D", tolerance, "add triangles until they are within D of the warp"},
  {NULL, "--during", "SECONDS", duration, "keep that tolerance from time 0 until this"},
  {NULL, "--frames", "N", frames, "bake that time into an animation of N morph targets"},
  {NULL, "--node-space", NULL, node_space, "give each node its own model space, not the scene's"},
  {NULL, "--weld", NULL, weld, "share normals across hard edges, so that none tears"},

  {NULL, "--check", NULL, only_check, "write nothing; with -o, fail if that file is stale;\nwithout -o, take many inputs", USE_COMMAND_ONLY, .heading = "Builds"},
  {"-MD", NULL, NULL, dependencies, "also write a dependency file for Make or Ninja", USE_COMMAND_ONLY},
  {"-MF", NULL, "FILE", dependency_file, "name that file; default is the output's name + .d", USE_COMMAND_ONLY},
  {"-MT", NULL, "TARGET", dependency_target, "name its target; default is the output", USE_COMMAND_ONLY},
  {NULL, "--no-validate", NULL, no_validation, "skip glslang"},

  {"-w", NULL, NULL, no_warnings, "hide warnings", .heading = "Messages"},
  {"-Werror", NULL, NULL, strict_warnings, "treat warnings as errors"},
  {NULL, "--lsp", NULL, editor, "be an editor's language server, with the other options", USE_COMMAND_ONLY},
  {NULL, "--color", "WHEN", color, "colour diagnostics: auto (default), always or never", USE_COMMAND_ONLY},
  {NULL, "--stats", NULL, statistics, "print operation counts and the time of each phase", USE_COMMAND_ONLY},
  {NULL, "--dump", "STAGE", dump, "print what a stage of the compiler gives, or all"},
  {NULL}};
// clang-format on
