// A document's diagnostics.
#include <string.h>

#include "editor/requests.h"

// What is wrong in an included file shows at the #include, which one of the notes names.
static const WarpcDiagnostic *place_in(const Document *document, const WarpcDiagnostic *first,
                                       int count) {
  for (int i = 0; i < count; i++)
    if (first[i].file && equal(first[i].file, document->path)) return &first[i];
  return NULL;
}

static cJSON *json_related(const Workspace *workspace, Arena *arena, const WarpcDiagnostic *note) {
  cJSON *related = cJSON_CreateObject(), *location = cJSON_AddObjectToObject(related, "location");
  cJSON_AddStringToObject(location, "uri", uri_for_editor(workspace, arena, note->file));
  json_set(location, "range", json_range_of(note));
  cJSON_AddStringToObject(related, "message", note->message);
  return related;
}

// The library and the templates have names, but no files that an editor could open.
static bool can_be_opened(Files *files, const char *path) {
  return path && read_workspace_file(files, path, 0).bytes;
}

static cJSON *json_diagnostic(Files *files, const Document *document, const WarpcDiagnostic *first,
                              int count) {
  Arena *arena = files->arena;
  const WarpcDiagnostic *place = place_in(document, first, count);
  cJSON *json = cJSON_CreateObject(), *related = cJSON_AddArrayToObject(json, "relatedInformation");
  Text message = text_in(arena);
  if (first->file && first != place) text_printf(&message, "%s:%d: ", first->file, first->line);
  text_add(&message, first->message);
  for (const WarpcDiagnostic *note = first; note < first + count; note++) {
    if (note != place && can_be_opened(files, note->file))
      cJSON_AddItemToArray(related, json_related(files->workspace, arena, note));
    else if (note != first && note != place)
      text_printf(&message, "\n%s%s", note->severity == WARPC_CODE ? "  " : "", note->message);
  }
  json_set(json, "range", json_range_of(place));
  json_set(json, "severity", json_integer(first->severity == WARPC_ERROR ? 1 : 2));
  cJSON_AddStringToObject(json, "source", "warpc");
  cJSON_AddStringToObject(json, "message", text_string(&message));
  cJSON *fixes = first == place || !first->file ? json_fixes(arena, first, count) : NULL;
  if (fixes) json_set(cJSON_AddObjectToObject(json, "data"), "fixes", fixes);
  return json;
}

static void remember_included(Document *document, Strings asked) {
  Table known = table_in(arena_create_child(document->arena));
  for (int i = 0; i < document->included.count; i++)
    table_set(&known, document->included.items[i], &known);
  for (int i = 0; i < asked.count; i++) {
    if (table_get(&known, asked.items[i])) continue;
    table_set(&known, asked.items[i], &known);
    PUSH(document->arena, document->included, format(document->arena, "%s", asked.items[i]));
  }
  arena_destroy(known.arena);
}

static bool is_note(const WarpcDiagnostic *diagnostic) {
  return diagnostic->severity == WARPC_NOTE || diagnostic->severity == WARPC_CODE;
}

static void free_result(void *result) { warpc_free(result); }

cJSON *check_document(const Workspace *workspace, Arena *arena, Document *document) {
  Files files = {workspace, arena};
  WarpcOptions options = *workspace->options;
  options.read_file = read_workspace_file;
  options.user = &files;
  options.is_for_editor = true;
  WarpcResult *result = NEW(arena, WarpcResult);
  arena_add_cleanup(arena, free_result)->data = result;
  *result =
      warpc_compile(&options, (WarpcText){document->path, document->text, strlen(document->text)});
  remember_included(document, files.asked);

  cJSON *params = cJSON_CreateObject(), *list = cJSON_AddArrayToObject(params, "diagnostics");
  cJSON_AddStringToObject(params, "uri", document->uri);
  cJSON_AddNumberToObject(params, "version", document->version);
  for (int first = 0, end; first < result->diagnostic_count; first = end) {
    for (end = first + 1; end < result->diagnostic_count && is_note(&result->diagnostics[end]);)
      end++;
    cJSON_AddItemToArray(
        list, json_diagnostic(&files, document, &result->diagnostics[first], end - first));
  }
  return params;
}
