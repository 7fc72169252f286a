#include "cli/command.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "cli/options.h"
#include "cli/output.h"
#include "support/report.h"
#include "support/suggest.h"

static bool wants_color(const Command *command) {
  if (command->color != COLOR_AUTO) return command->color == COLOR_ALWAYS;
  const char *refusal = getenv("NO_COLOR"), *terminal = getenv("TERM");
  return isatty(STDERR_FILENO) && !(refusal && *refusal) && !(terminal && equal(terminal, "dumb"));
}

bool fail(const Command *command, const char *format, ...) {
  Text message = text_in(command->arena), printable = text_in(command->arena);
  va_list arguments;
  va_start(arguments, format);
  text_vprintf(&message, format, arguments);
  va_end(arguments);
  add_printable(&printable, text_string(&message));
  const char *said = text_string(&printable), *label = "warpc: error: ";
  if (command->record) {
    PUSH(command->record->arena, command->record->failures, said);
    text_printf(&command->record->report, "%s%s\n", label, said);
  }
  if (wants_color(command)) label = "\x1b[1mwarpc: \x1b[1;31merror: \x1b[0m";
  Text line = text_in(command->arena);
  text_printf(&line, "%s%s\n", label, said);
  print_message(text_string(&line));
  return false;
}

// Not `exit`, whose destructors would run under a thread that is still inside glslang.
void exit_out_of_memory(void) {
  print_message("warpc: error: out of memory\n");
  _exit(WARPC_TROUBLE);
}

// Gives whether the argument names the option, and any value that is joined to it.
static bool matches(const Option *option, const char *argument, const char **joined) {
  const char *spelling = starts_with(argument, "--") ? option->name : option->brief;
  if (!spelling || !starts_with(argument, spelling)) return false;
  const char *rest = argument + strlen(spelling);
  *joined = *rest ? rest + (*rest == '=') : NULL;
  return !*rest || *rest == '=' || (spelling == option->brief && option->value);
}

static bool report_unknown(const Command *command, const char *argument) {
  const char *typed = arena_string(command->arena, argument, strcspn(argument, "="));
  Suggestion suggestion = suggestion_for(typed);
  for (const Option *option = command_options; option->apply && strlen(typed) > 2; option++)
    suggestion_offer(&suggestion, option->name ? option->name : option->brief);
  if (suggestion.best)
    return fail(command, "unknown option '%s'; did you mean '%s'?", typed, suggestion.best);
  return fail(command, "unknown option '%s'; 'warpc --help' lists them", typed);
}

// Windows takes either separator, and the compiler can rely only on '/'.
static const char *with_slashes(const Command *command, const char *path) {
  if (!command->is_on_windows) return path;
  char *copy = arena_string(command->arena, path, strlen(path));
  for (char *at = copy; (at = strchr(at, '\\'));) *at = '/';
  return copy;
}

static bool takes_path(const Option *option) {
  return option->value && is_listed("FILE DIR NAME=FILE TARGET", option->value);
}

// Moves `*at` past a value that stands apart.
static bool read_option(Command *command, char ***at) {
  const char *argument = **at, *value;
  for (const Option *option = command_options; option->apply; option++) {
    if (!matches(option, argument, &value)) continue;
    if (value && !option->value)
      return fail(command, "%.*s takes no value", (int)strcspn(argument, "="), argument);
    if (command->is_call && option->use == USE_COMMAND_ONLY)
      return fail(command, "%s is only for the command line", argument);
    if (command->is_call && option->use == USE_OUTPUT) value = option->name + strlen("--");
    if (option->value && !value && (command->is_call || !(value = *++*at)))
      return fail(command, "%s needs a value: %s", argument, option->value);
    return option->apply(command, takes_path(option) ? with_slashes(command, value) : value);
  }
  return report_unknown(command, argument);
}

static bool names_file(const char *path) { return path && !equal(path, "-"); }

static bool check_inputs(const Command *command) {
  int count = command->inputs.count + (command->expression != NULL);
  if (!count)
    return fail(
        command,
        "no input; give a file, '-' for standard input, or -e SOURCE ('warpc --help' says more)");
  if (count == 1) return true;
  if (!command->only_checks || command->output || command->expression || command->fragment ||
      command->reflection || command->precompute)
    return fail(command,
                "there are %d inputs, but only --check with no output files takes more than one",
                count);
  return true;
}

static bool report_language(const Command *command) {
  const WarpcOptions *options = &command->options;
  Text targets = text_in(command->arena);
  for (int i = 0; warpc_target_name(i); i++) {
    if (!warpc_target_has_language(warpc_target_name(i), options->language)) continue;
    text_separate(&targets, " or ");
    text_add(&targets, warpc_target_name(i));
  }
  return fail(command, "--std %s needs -t %s, not %s", options->language, text_string(&targets),
              options->target);
}

static WarpcStrings lent(Strings strings) { return (WarpcStrings){strings.items, strings.count}; }

static bool check_mesh(const Command *command) {
  const WarpcOptions *options = &command->options;
  if (options->mesh && command->output && warpc_is_foreign_model(command->output))
    return fail(command, "cannot write '%s': a model is written as .glb, .gltf or .obj",
                command->output);
  if ((options->mesh || options->textures.count) && !warpc_target_takes_mesh(options->target))
    return fail(command,
                "%s is for the targets bake, prepare and preview, not %s; give -t, or an output "
                "that ends in .glb, .gltf, .obj or .html",
                options->mesh ? "--mesh" : "--texture", options->target);
  if (warpc_target_writes_mesh(options->target) && !options->mesh)
    return fail(command, "the %s target needs --mesh FILE", options->target);
  if (!options->mesh && (options->tolerance > 0 || options->welds))
    return fail(command, "%s needs --mesh FILE", options->welds ? "--weld" : "--tolerance");
  if (!options->mesh && options->has_node_space)
    return fail(command, "--node-space needs --mesh FILE");
  if (options->frames && !equal(options->target, "bake"))
    return fail(command, "--frames needs --mesh FILE and the bake target, not %s", options->target);
  if (options->frames && options->duration == 0)
    return fail(command, "--frames needs --during SECONDS");
  if (options->duration > 0 && options->tolerance == 0 && !options->frames)
    return fail(command, "--during needs --tolerance D or --frames N");
  return true;
}

static bool check_watching(const Command *command) {
  if (!command->watches) return true;
  bool is_piped = command->template && equal(command->template, "-");
  for (int i = 0; i < command->inputs.count; i++) is_piped |= equal(command->inputs.items[i], "-");
  if (is_piped) return fail(command, "--watch cannot read standard input again; give a file");
  return command->only_checks || names_file(command->output) ||
         fail(command, "--watch needs -o FILE, or --check");
}

static bool check_serving(Command *command) {
  WarpcOptions *options = &command->options;
  if (command->inputs.count || command->expression || command->output || command->template ||
      options->mesh)
    return fail(command, "--lsp gets its files from the editor, and writes none");
  // With no target, only what every target would refuse is an error.
  if (!command->has_target && options->slopes == WARPC_SLOPES_AS_TARGET)
    options->slopes = WARPC_SLOPES_MESH;
  return true;
}

static bool check_combination(Command *command) {
  const WarpcOptions *options = &command->options;
  if (!warpc_target_has_language(options->target, options->language))
    return report_language(command);
  if (command->fragment && !warpc_target_has_fragment(options->target))
    return fail(command, "--fragment needs the vertex target, not %s", options->target);
  if (command->precompute && !warpc_target_can_precompute(options->target))
    return fail(command,
                "--precompute is for a target whose uniforms you set, such as vertex, not %s",
                options->target);
  if (command->has_shading && !command->fragment)
    return fail(command, "--shading needs --fragment FILE");
  if (command->dependency_targets.count && !command->writes_dependencies)
    return fail(command, "-MT needs -MD or -MF");
  if (command->writes_dependencies && !command->only_checks && !names_file(command->output) &&
      !(command->dependency_file && command->dependency_targets.count))
    return fail(command, "a dependency file needs -o FILE, or both -MF and -MT");
  if (command->prints_template) return true;
  if (command->serves_editor) return check_serving(command);
  return check_mesh(command) && check_inputs(command) && check_watching(command);
}

static WarpcPrecompute precompute_language(const Command *command) {
  if (command->is_call) return WARPC_PRECOMPUTE_JS;
  const char *dot = strrchr(command->precompute, '.');
  bool is_javascript = dot && (strcasecmp(dot, ".js") == 0 || strcasecmp(dot, ".mjs") == 0);
  return is_javascript ? WARPC_PRECOMPUTE_JS : WARPC_PRECOMPUTE_C;
}

bool parse_command(Command *command, int argc, char **argv) {
  WarpcOptions *options = &command->options;
  *options = warpc_default_options();
  bool takes_options = true;
  for (char **at = argv + 1; at < argv + argc; at++) {
    if (!takes_options || (*at)[0] != '-' || !(*at)[1])
      PUSH(command->arena, command->inputs, with_slashes(command, *at));
    else if (equal(*at, "--"))
      takes_options = false;
    else if (!read_option(command, &at))
      return false;
  }
  if (!command->has_target && names_file(command->output))
    options->target = warpc_target_for_path(command->output);
  else if (!command->has_target && options->mesh)
    options->target = "bake";
  options->output_name = command->output;
  options->textures = lent(command->textures);
  options->definitions = lent(command->definitions);
  options->folders = lent(command->folders);
  options->settings = lent(command->settings);
  options->bindings = lent(command->bindings);
  bool asks_for_new_shader = command->template || command->fragment;
  options->has_open_target = !command->has_target && !asks_for_new_shader;
  options->dumps = lent(command->dumps);
  bool has_shader = !warpc_target_writes_mesh(options->target);
  options->validate = has_shader && !command->skips_validation ? warpc_glslang : NULL;
  const char *threads = getenv("WARPC_THREADS");
  options->threads = threads ? (int)fmin(fmax(strtod(threads, NULL), 0), INT_MAX) : 0;
  options->verifies = getenv("WARPC_VERIFY") != NULL;
  options->keeps_everything = getenv("WARPC_KEEP") != NULL;
  if (command->fragment)
    options->fragment = command->is_lit ? WARPC_FRAGMENT_LIT : WARPC_FRAGMENT_NORMAL;
  if (command->precompute) options->precompute = precompute_language(command);
  options->in_color = wants_color(command);
  command->writes_dependencies |= command->dependency_file != NULL;
  return command->shows_help || command->shows_version || check_combination(command);
}

Strings mesh_inputs(const Command *command) {
  Strings paths = {0};
  if (command->options.mesh) PUSH(command->arena, paths, command->options.mesh);
  for (int i = 0; i < command->textures.count; i++)
    PUSH(command->arena, paths, strchr(command->textures.items[i], '=') + 1);
  return paths;
}
