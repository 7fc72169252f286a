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

static void give_json(const char *name, const cJSON *json) {
  const char *text = cJSON_PrintUnformatted(json);
  give(name, text, strlen(text));
}

static cJSON *json_of_diagnostic(Arena *arena, const WarpcDiagnostic *diagnostic) {
  static const char *const severities[] = {[WARPC_NOTE] = "note",
                                           [WARPC_WARNING] = "warning",
                                           [WARPC_ERROR] = "error",
                                           [WARPC_CODE] = "code"};
  cJSON *json = cJSON_CreateObject();
  cJSON_AddStringToObject(json, "severity", severities[diagnostic->severity]);
  cJSON_AddStringToObject(json, "message", diagnostic->message);
  if (!diagnostic->file) return json;
  cJSON_AddStringToObject(json, "file", diagnostic->file);
  cJSON_AddNumberToObject(json, "line", diagnostic->line);
  cJSON_AddNumberToObject(json, "column", diagnostic->column);
  // The line before the mark, in it and after it, since JavaScript does not count in bytes.
  const int length = diagnostic->source_length, start = diagnostic->mark_start;
  const int ends[] = {start, start + diagnostic->mark_length, length};
  cJSON *parts = cJSON_AddArrayToObject(json, "parts");
  for (int i = 0, from = 0; i < COUNT_OF(ends); i++) {
    int to = ends[i] < length ? ends[i] : length;
    const char *part = arena_string(arena, diagnostic->source_line + from, to - from);
    cJSON_AddItemToArray(parts, cJSON_CreateString(part));
    from = to;
  }
  return json;
}

static WarpcStatus give_result(const Command *command, const char *path,
                               const WarpcResult *result) {
  Arena *arena = command->arena;
  cJSON *json = cJSON_CreateObject();
  cJSON *diagnostics = cJSON_AddArrayToObject(json, "diagnostics");
  for (int i = 0; i < result->diagnostic_count; i++)
    cJSON_AddItemToArray(diagnostics, json_of_diagnostic(arena, &result->diagnostics[i]));
  cJSON_AddStringToObject(json, "dump", result->dump);
  if (result->status == WARPC_DONE) {
    cJSON_AddNumberToObject(json, "operations", result->operations);
    if (result->reflection) give("reflection", result->reflection, strlen(result->reflection));
    OutputFile files[MOST_OUTPUTS];
    int count = list_outputs(command, result, files);
    give("output", files[0].bytes, files[0].length);
    for (int i = 1; i < count; i++) cJSON_AddStringToObject(json, files[i].path, files[i].bytes);
  }
  give_json("result", json);
  return result->status;
}

static void give_record(Record *record) {
  cJSON *json = cJSON_CreateObject();
  cJSON_AddStringToObject(json, "report", text_string(&record->report));
  cJSON *failures = cJSON_AddArrayToObject(json, "failures");
  for (int i = 0; i < record->failures.count; i++)
    cJSON_AddItemToArray(failures, cJSON_CreateString(record->failures.items[i]));
  cJSON *inputs = cJSON_AddArrayToObject(json, "inputs");
  cJSON *missing = cJSON_AddArrayToObject(json, "missing");
  for (int i = 0; i < record->states.count; i++) {
    FileState state = record->states.items[i];
    if (state.is_folder) continue;
    cJSON_AddItemToArray(*state.stamp ? inputs : missing, cJSON_CreateString(state.path));
  }
  give_json("record", json);
}

static WarpcStatus answer_call(Command *command, bool is_parsed) {
  json_use_arena(command->arena);
  WarpcStatus status = is_parsed ? build(command, give_result) : WARPC_TROUBLE;
  give_record(command->record);
  json_use_arena(NULL);
  return status;
}

EMSCRIPTEN_KEEPALIVE int run_call(int argc, char **argv, bool is_on_windows) {
  return run_command((Command){is_on_windows, .is_call = true}, argc, argv, answer_call);
}

EMSCRIPTEN_KEEPALIVE int run_main(int argc, char **argv, bool is_on_windows) {
  return run_command((Command){is_on_windows}, argc, argv, run_command_line);
}
