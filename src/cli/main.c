// Reads the inputs, calls the compiler, and writes or checks the outputs.
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/dependencies.h"
#include "cli/input.h"
#include "cli/model_files.h"
#include "cli/output.h"
#include "cli/thread.h"
#include "cli/warm_up.h"
#include "support/bounds.h"
#include "support/table.h"

enum { MOST_OUTPUTS = 4 };

static bool read_input(const Command *command, const char *path, WarpcText *input) {
  bool is_piped = equal(path, "-");
  WarpcFile file = is_piped ? read_standard_input(command->arena, MOST_SOURCE_READ)
                            : read_file(command->arena, path, MOST_SOURCE_READ);
  *input = (WarpcText){is_piped ? "<stdin>" : path, file.bytes, file.length};
  return file.bytes || fail(command, "cannot read '%s': %s", input->name,
                            file.failure ? file.failure : strerror(ENOENT));
}

static const char *prefix_for(const Command *command, const char *path) {
  if (command->name) return command->name;
  if (!path) return warpc_default_options().name;
  const char *slash = strrchr(path, '/');
  const char *stem = slash ? slash + 1 : path;
  const char *dot = strrchr(stem, '.');
  if (dot) stem = arena_string(command->arena, stem, dot - stem);
  char *name = NEW_ARRAY(command->arena, char, WARPC_NAME_SIZE);
  if (!warpc_legal_name(stem, name)) exit_out_of_memory();
  return name;
}

static void print_statistics(const WarpcResult *result) {
  fprintf(stderr, "in the warp: %d\n", result->source_operations);
  fprintf(stderr, "operations: %d\n", result->operations);
  for (int i = 0; i < result->timing_count; i++)
    fprintf(stderr, "%s: %.2f ms\n", result->timings[i].stage, 1000 * result->timings[i].seconds);
}

static WarpcStatus check_freshness(const Command *command, const OutputFile *files, int count) {
  WarpcStatus status = WARPC_DONE;
  for (int i = 0; i < count; i++) {
    if (equal(files[i].path, "-")) continue;
    size_t length = files[i].length;
    WarpcFile file = read_file(command->arena, files[i].path, length + 1);
    if (file.failure) {
      fail(command, "cannot read '%s': %s", files[i].path, file.failure);
      return WARPC_TROUBLE;
    }
    if (file.bytes && file.length == length && memcmp(file.bytes, files[i].bytes, length) == 0)
      continue;
    fail(command, "'%s' is %s; run the same command without --check", files[i].path,
         file.bytes ? "stale" : "missing");
    status = WARPC_ERRORS;
  }
  return status;
}

// The model and the images that the command line names.
static Strings mesh_inputs(const Command *command) {
  Strings paths = {0};
  if (command->options.mesh) PUSH(command->arena, paths, command->options.mesh);
  for (int i = 0; i < command->textures.count; i++)
    PUSH(command->arena, paths, strchr(command->textures.items[i], '=') + 1);
  return paths;
}

static void add_new_paths(Arena *arena, Strings *paths, const char *const *more, int count) {
  Table seen = table_in(arena);
  for (int i = 0; i < paths->count; i++) table_set(&seen, paths->items[i], paths);
  for (int i = 0; i < count; i++) {
    if (!table_get(&seen, more[i])) PUSH(arena, *paths, more[i]);
    table_set(&seen, more[i], paths);
  }
}

static WarpcStatus deliver(const Command *command, const char *path, const WarpcResult *result) {
  OutputFile files[MOST_OUTPUTS] = {
      {command->output ? command->output : "-", result->output, result->output_length}};
  int count = 1;
  if (command->fragment) files[count++] = text_file(command->fragment, result->fragment);
  if (command->reflection) files[count++] = text_file(command->reflection, result->reflection);
  if (command->only_checks)
    return command->output ? check_freshness(command, files, count) : WARPC_DONE;

  Strings inputs = {0};
  if (path && !equal(path, "-")) PUSH(command->arena, inputs, path);
  if (command->template && !equal(command->template, "-"))
    PUSH(command->arena, inputs, command->template);
  Strings given = mesh_inputs(command);
  add_new_paths(command->arena, &inputs, given.items, given.count);
  int named = inputs.count;
  add_new_paths(command->arena, &inputs, result->included.items, result->included.count);
  if (command->writes_dependencies) {
    const char *name = command->dependency_file ? command->dependency_file
                                                : format(command->arena, "%s.d", command->output);
    files[count] = text_file(name, dependency_rules(command, inputs, named));
    if (!files[count++].bytes) return WARPC_TROUBLE;
  }
  if (path && equal(path, "-")) PUSH(command->arena, inputs, "/dev/stdin");
  return check_destinations(command, files, count, inputs) && write_outputs(command, files, count)
             ? WARPC_DONE
             : WARPC_TROUBLE;
}

typedef struct {
  WarpcOptions options;
  WarpcText warp;
  WarpcResult result;
  Arena *files;
} Compile;

static WarpcFile read_included(void *data, const char *path, size_t most) {
  const Compile *compile = data;
  return read_file(compile->files, path, most);
}

static WarpcFile read_for_model(void *data, const char *path, size_t most) {
  const Compile *compile = data;
  return read_model_file(compile->files, compile->options.mesh, path, most);
}

// The included files have an arena of their own, since a jump cannot leave its thread.
static void *run_compile(void *data) {
  Compile *compile = data;
  jmp_buf out_of_memory;
  if (setjmp(out_of_memory)) exit_out_of_memory();
  compile->files = arena_create(&out_of_memory);
  if (!compile->files) exit_out_of_memory();
  compile->options.read_file = read_included;
  compile->options.read_mesh_file = read_for_model;
  compile->options.user = compile;
  compile->result = warpc_compile(&compile->options, compile->warp);
  arena_destroy(compile->files);
  return NULL;
}

// With no path, the warp is the text of -e.
static WarpcStatus process(Command *command, const char *path, WarpcText warp, WarmUp *warm_up) {
  command->options.name = prefix_for(command, path);
  Compile compile = {command->options, warp};
  if (!run_on_large_stack(run_compile, &compile)) exit_out_of_memory();
  WarpcResult result = compile.result;
  finish_warm_up(warm_up); // so that no other thread can take a signal in mid-write
  fputs(result.dump, stderr);
  fputs(result.report, stderr);
  WarpcStatus status = result.status;
  if (status == WARPC_DONE && command->shows_statistics) print_statistics(&result);
  if (status == WARPC_DONE) status = deliver(command, path, &result);
  warpc_free(&result);
  return status;
}

static WarpcStatus process_all(Command *command) {
  const char *text = command->expression;
  WarmUp warm_up = {0};
  start_warm_up(&warm_up, &command->options);
  WarpcStatus worst = WARPC_DONE;
  if (text) worst = process(command, NULL, (WarpcText){"<-e>", text, strlen(text)}, &warm_up);
  for (int i = 0; i < command->inputs.count; i++) {
    const char *path = command->inputs.items[i];
    WarpcText warp;
    WarpcStatus status = WARPC_TROUBLE;
    if (read_input(command, path, &warp)) status = process(command, path, warp, &warm_up);
    if (status > worst) worst = status;
  }
  finish_warm_up(&warm_up);
  return worst;
}

static WarpcStatus print(const Command *command, const char *path, const char *text) {
  OutputFile file = text_file(path ? path : "-", text);
  return write_outputs(command, &file, 1) ? WARPC_DONE : WARPC_TROUBLE;
}

static WarpcStatus print_template(const Command *command) {
  WarpcResult result = warpc_target_template(command->options.target);
  fputs(result.report, stderr);
  OutputFile file = text_file(command->output ? command->output : "-", result.output);
  WarpcStatus status = WARPC_TROUBLE;
  if (result.output && check_destinations(command, &file, 1, command->inputs))
    status = print(command, file.path, file.bytes);
  warpc_free(&result);
  return status;
}

static bool can_read_all(const Command *command, Strings paths) {
  for (int i = 0; i < paths.count; i++)
    if (access(paths.items[i], R_OK) != 0)
      return fail(command, "cannot read '%s': %s", paths.items[i], strerror(errno));
  return true;
}

static WarpcStatus run(Command *command) {
  if (command->shows_help) return print(command, NULL, help_text(command->arena));
  if (command->shows_version) return print(command, NULL, "warpc " WARPC_VERSION "\n");
  if (command->prints_template) return print_template(command);
  if (command->template && !read_input(command, command->template, &command->options.template_text))
    return WARPC_TROUBLE;
  return can_read_all(command, mesh_inputs(command)) ? process_all(command) : WARPC_TROUBLE;
}

int main(int argc, char **argv) {
  // A write that fails then gives an error to report, in place of ending the process.
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  jmp_buf out_of_memory;
  if (setjmp(out_of_memory)) exit_out_of_memory();
  Command command = {.arena = arena_create(&out_of_memory)};
  if (!command.arena) exit_out_of_memory();
  WarpcStatus status = parse_command(&command, argc, argv) ? run(&command) : WARPC_TROUBLE;
  arena_destroy(command.arena);
  return (int)status;
}
