#include "cli/deliver.h"

#include <string.h>

#include "cli/dependencies.h"
#include "cli/input.h"
#include "cli/live_page.h"

static void print_statistics(Arena *arena, const WarpcResult *result) {
  Text text = text_in(arena);
  text_printf(&text, "in the warp: %d\n", result->source_operations);
  text_printf(&text, "operations: %d\n", result->operations);
  for (int i = 0; i < result->timing_count; i++)
    text_printf(&text, "%s: %.2f ms\n", result->timings[i].stage,
                1000 * result->timings[i].seconds);
  print_message(text_string(&text));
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

static void add_new_paths(Arena *arena, Strings *paths, const char *const *more, int count) {
  Table seen = table_in(arena);
  for (int i = 0; i < paths->count; i++) table_set(&seen, paths->items[i], paths);
  for (int i = 0; i < count; i++) {
    if (!table_get(&seen, more[i])) PUSH(arena, *paths, more[i]);
    table_set(&seen, more[i], paths);
  }
}

int list_outputs(const Command *command, const WarpcResult *result, OutputFile *files) {
  const char *path = command->output ? command->output : "-";
  int count = 0;
  files[count++] = (OutputFile){path, result->output, result->output_length};
  if (command->fragment) files[count++] = text_file(command->fragment, result->fragment);
  if (command->precompute) files[count++] = text_file(command->precompute, result->precompute);
  if (command->reflection) files[count++] = text_file(command->reflection, result->reflection);
  return count;
}

WarpcStatus deliver(const Command *command, const char *path, const WarpcResult *result) {
  print_message(result->dump);
  print_message(result->report);
  if (result->status != WARPC_DONE) return result->status;
  if (command->shows_statistics) print_statistics(command->arena, result);
  OutputFile files[MOST_OUTPUTS];
  int count = list_outputs(command, result, files);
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
  if (has_live_page(command)) files[count++] = make_page_live(command, &files[0]);
  return check_destinations(command, files, count, inputs) && write_outputs(command, files, count)
             ? WARPC_DONE
             : WARPC_TROUBLE;
}
