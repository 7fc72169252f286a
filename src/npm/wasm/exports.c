// What JavaScript calls: the command line, and compile(), whose options are arguments too.
#include <emscripten.h>
#include <string.h>

#include "cli/build.h"
#include "cli/run.h"
#include "npm/wasm/host.h"
#include "support/json.h"

static void give(const char *name, const char *bytes, size_t length) {
  if (bytes) HOST("give", name, bytes, length);
}

static void give_json(Arena *arena, const char *name, const Json *json) {
  Text text = text_in(arena);
  json_write(&text, json);
  give(name, text.items, text.count);
}

static Json *json_of_strings(Arena *arena, const char *const *strings, int count) {
  Json *array = json_new(arena, JSON_ARRAY);
  for (int i = 0; i < count; i++) json_push(arena, array, json_new_string(arena, strings[i]));
  return array;
}

static Json *json_of_diagnostic(Arena *arena, const WarpcDiagnostic *diagnostic) {
  static const char *const severities[] = {[WARPC_NOTE] = "note",
                                           [WARPC_WARNING] = "warning",
                                           [WARPC_ERROR] = "error",
                                           [WARPC_CODE] = "code"};
  Json *json = json_new(arena, JSON_OBJECT);
  json_set_string(arena, json, "severity", severities[diagnostic->severity]);
  json_set_string(arena, json, "message", diagnostic->message);
  if (!diagnostic->file) return json;
  json_set_string(arena, json, "file", diagnostic->file);
  json_set_integer(arena, json, "line", diagnostic->line);
  json_set_integer(arena, json, "column", diagnostic->column);
  // The line before the mark, in it and after it, since JavaScript does not count in bytes.
  const int length = diagnostic->source_length, start = diagnostic->mark_start;
  const int ends[] = {start, start + diagnostic->mark_length, length};
  Json *parts = json_ensure(arena, json, "parts", JSON_ARRAY);
  for (int i = 0, from = 0; i < COUNT_OF(ends); i++) {
    int to = ends[i] < length ? ends[i] : length;
    const char *part = arena_string(arena, diagnostic->source_line + from, to - from);
    json_push(arena, parts, json_new_string(arena, part));
    from = to;
  }
  return json;
}

static WarpcStatus give_result(const Command *command, const char *path,
                               const WarpcResult *result) {
  Arena *arena = command->arena;
  Json *json = json_new(arena, JSON_OBJECT);
  Json *diagnostics = json_ensure(arena, json, "diagnostics", JSON_ARRAY);
  for (int i = 0; i < result->diagnostic_count; i++)
    json_push(arena, diagnostics, json_of_diagnostic(arena, &result->diagnostics[i]));
  json_set_string(arena, json, "dump", result->dump);
  if (result->status == WARPC_DONE) {
    json_set_integer(arena, json, "operations", result->operations);
    if (result->reflection) give("reflection", result->reflection, strlen(result->reflection));
    OutputFile files[MOST_OUTPUTS];
    int count = list_outputs(command, result, files);
    give("output", files[0].bytes, files[0].length);
    for (int i = 1; i < count; i++) json_set_string(arena, json, files[i].path, files[i].bytes);
  }
  give_json(arena, "result", json);
  return result->status;
}

static void give_record(Record *record) {
  Arena *arena = record->arena;
  Json *json = json_new(arena, JSON_OBJECT);
  json_set_string(arena, json, "report", text_string(&record->report));
  json_set(arena, json, "failures",
           json_of_strings(arena, record->failures.items, record->failures.count));
  Json *inputs = json_ensure(arena, json, "inputs", JSON_ARRAY);
  Json *missing = json_ensure(arena, json, "missing", JSON_ARRAY);
  for (int i = 0; i < record->states.count; i++) {
    FileState state = record->states.items[i];
    if (state.is_folder) continue;
    json_push(arena, *state.stamp ? inputs : missing, json_new_string(arena, state.path));
  }
  give_json(arena, "record", json);
}

static WarpcStatus answer_call(Command *command, bool is_parsed) {
  WarpcStatus status = is_parsed ? build(command, give_result) : WARPC_TROUBLE;
  give_record(command->record);
  return status;
}

EMSCRIPTEN_KEEPALIVE int run_call(int argc, char **argv, bool is_on_windows) {
  return run_command((Command){is_on_windows, .is_call = true}, argc, argv, answer_call);
}

EMSCRIPTEN_KEEPALIVE int run_main(int argc, char **argv, bool is_on_windows) {
  return run_command((Command){is_on_windows}, argc, argv, run_command_line);
}
