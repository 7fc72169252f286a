// Reads the inputs, calls the compiler, and writes or checks the outputs.
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "cli/dependencies.h"
#include "cli/input.h"
#include "cli/output.h"
#include "emit/namer.h"
#include "validate/glslang.h"

enum { MOST_OUTPUTS = 4 };

static bool read_input(const Command *command, const char *path, InputText *input) {
  bool is_piped = equal(path, "-");
  FileContents file = is_piped ? read_standard_input(command->arena, MOST_SOURCE_READ)
                               : read_file(command->arena, path, MOST_SOURCE_READ);
  *input = (InputText){is_piped ? "<stdin>" : path, file.bytes, file.length};
  return file.bytes || fail(command, "cannot read '%s': %s", input->name,
                            file.failure ? file.failure : strerror(ENOENT));
}

static const char *prefix_for(const Command *command, const char *path) {
  if (command->name) return command->name;
  if (!path) return default_options().name;
  const char *slash = strrchr(path, '/'), *stem = slash ? slash + 1 : path,
             *dot = strrchr(stem, '.');
  return legal_prefix(command->arena, dot ? arena_string(command->arena, stem, dot - stem) : stem);
}

static void print_statistics(const Result *result) {
  static const char *const phases[PHASE_COUNT] = {"parse",  "check", "lower",
                                                  "derive", "emit",  "validate"};
  fprintf(stderr, "in the warp: %d\noperations: %d\n", result->source_operations,
          result->operations);
  for (Phase phase = 0; phase < PHASE_COUNT; phase++)
    fprintf(stderr, "%s: %.2f ms\n", phases[phase], 1000 * result->seconds[phase]);
}

static Status check_freshness(const Command *command, const OutputFile *files, int count) {
  Status status = STATUS_DONE;
  for (int i = 0; i < count; i++) {
    if (equal(files[i].path, "-")) continue;
    size_t length = strlen(files[i].text);
    FileContents file = read_file(command->arena, files[i].path, length + 1);
    if (file.failure) {
      fail(command, "cannot read '%s': %s", files[i].path, file.failure);
      return STATUS_TROUBLE;
    }
    if (file.bytes && file.length == length && memcmp(file.bytes, files[i].text, length) == 0)
      continue;
    fail(command, "'%s' is %s; run the same command without --check", files[i].path,
         file.bytes ? "stale" : "missing");
    status = STATUS_ERRORS;
  }
  return status;
}

static Status deliver(const Command *command, const char *path, const Result *result) {
  OutputFile files[MOST_OUTPUTS] = {{command->output ? command->output : "-", result->output}};
  int count = 1;
  if (command->fragment) files[count++] = (OutputFile){command->fragment, result->fragment};
  if (command->reflection) files[count++] = (OutputFile){command->reflection, result->reflection};
  if (command->only_checks)
    return command->output ? check_freshness(command, files, count) : STATUS_DONE;

  Strings inputs = {0};
  if (path && !equal(path, "-")) PUSH(command->arena, inputs, path);
  if (command->template && !equal(command->template, "-"))
    PUSH(command->arena, inputs, command->template);
  int named = inputs.count;
  for (int i = 0; i < result->included.count; i++)
    PUSH(command->arena, inputs, result->included.items[i]);
  if (command->writes_dependencies) {
    const char *name = command->dependency_file ? command->dependency_file
                                                : format(command->arena, "%s.d", command->output);
    files[count] = (OutputFile){name, dependency_rules(command, inputs, named)};
    if (!files[count++].text) return STATUS_TROUBLE;
  }
  if (path && equal(path, "-")) PUSH(command->arena, inputs, "/dev/stdin");
  return check_destinations(command, files, count, inputs) && write_outputs(command, files, count)
             ? STATUS_DONE
             : STATUS_TROUBLE;
}

// With no path, the warp is the text of -e.
static Status process(Command *command, const char *path, InputText warp, GlslangStart *start) {
  command->options.name = prefix_for(command, path);
  Result result = compile(&command->options, warp);
  glslang_await(start); // so that no other thread can take a signal in mid-write
  fputs(result.diagnostics, stderr);
  if (result.status == STATUS_DONE && command->shows_statistics) print_statistics(&result);
  Status status = result.status == STATUS_DONE ? deliver(command, path, &result) : result.status;
  result_free(&result);
  return status;
}

static Status process_all(Command *command) {
  const char *text = command->expression;
  Dialect dialect =
      command->options.dialect == DIALECT_WGSL ? DIALECT_300ES : command->options.dialect;
  GlslangStart start = {0};
  if (!command->options.skips_validation)
    glslang_start_early(&start, dialect_preamble(dialect), dialect == DIALECT_450);
  Status worst =
      text ? process(command, NULL, (InputText){"<-e>", text, strlen(text)}, &start) : STATUS_DONE;
  for (int i = 0; i < command->inputs.count; i++) {
    const char *path = command->inputs.items[i];
    InputText warp;
    Status status =
        read_input(command, path, &warp) ? process(command, path, warp, &start) : STATUS_TROUBLE;
    if (status > worst) worst = status;
  }
  glslang_await(&start);
  return worst;
}

static Status print(const Command *command, const char *path, const char *text) {
  return write_outputs(command, &(OutputFile){path ? path : "-", text}, 1) ? STATUS_DONE
                                                                           : STATUS_TROUBLE;
}

static Status run(Command *command) {
  if (command->shows_help) return print(command, NULL, help_text(command->arena));
  if (command->shows_version) return print(command, NULL, "warpc " WARPC_VERSION "\n");
  if (command->prints_template) {
    OutputFile file = {command->output ? command->output : "-",
                       target_template(command->arena, command->options.target)};
    return check_destinations(command, &file, 1, command->inputs)
               ? print(command, file.path, file.text)
               : STATUS_TROUBLE;
  }
  command->options.includes.read_file = read_file;
  if (command->template && !read_input(command, command->template, &command->options.template))
    return STATUS_TROUBLE;
  return process_all(command);
}

int main(int argc, char **argv) {
  // A write that fails then gives an error to report, in place of ending the process.
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  Command command = {.arena = arena_create(NULL)};
  Status status = parse_command(&command, argc, argv) ? run(&command) : STATUS_TROUBLE;
  arena_destroy(command.arena);
  return (int)status;
}
