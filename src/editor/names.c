// Completions, hovers, definitions and signatures.
#include <string.h>

#include "editor/requests.h"

static cJSON *json_markdown(const char *value) {
  cJSON *markup = cJSON_CreateObject();
  cJSON_AddStringToObject(markup, "kind", "markdown");
  cJSON_AddStringToObject(markup, "value", value);
  return markup;
}

// Overloads share the first one's documentation.
static const char *about_of(Glossary words, int index) {
  while (index > 0 && !words.items[index].about) index--;
  return words.items[index].about;
}

cJSON *answer_completion(const Request *request) {
  static const int item_kinds[] = {
      [WORD_VARIABLE] = 6, [WORD_FUNCTION] = 3, [WORD_TYPE] = 22,   [WORD_MEMBER] = 5,
      [WORD_MACRO] = 21,   [WORD_PRAGMA] = 14,  [WORD_KEYWORD] = 14};
  Glossary words = candidates_at(&request->cursor);
  cJSON *items = cJSON_CreateArray();
  for (int i = 0; i < words.count; i++) {
    const Word *word = &words.items[i];
    cJSON *item = cJSON_CreateObject();
    cJSON_AddStringToObject(item, "label", word->name);
    json_set(item, "kind", json_integer(item_kinds[word->kind]));
    if (word->form) cJSON_AddStringToObject(item, "detail", word->form);
    if (word->about) json_set(item, "documentation", json_markdown(word->about));
    // The user's names, then the inputs and the library, then GLSL's long tail.
    int rank = word->location.offset ? 0 : word->about ? 1 : 2;
    cJSON_AddStringToObject(item, "sortText",
                            format(request->cursor.context->arena, "%d%s", rank, word->name));
    cJSON_AddItemToArray(items, item);
  }
  return items;
}

cJSON *answer_hover(const Request *request) {
  const Context *context = request->cursor.context;
  Location name;
  Glossary words = meanings_at(&request->cursor, &name);
  if (!words.count || !words.items->form) return cJSON_CreateNull();
  Text text = text_in(context->arena);
  text_add(&text, "```warp\n");
  for (int i = 0; i < words.count; i++) text_printf(&text, "%s\n", words.items[i].form);
  text_add(&text, "```");
  for (int i = 0; i < words.count; i++) {
    const char *about = words.items[i].about;
    if (about && (!i || about != words.items[i - 1].about)) text_printf(&text, "\n\n%s", about);
  }
  cJSON *hover = cJSON_CreateObject();
  json_set(hover, "contents", json_markdown(text_string(&text)));
  json_set(hover, "range", json_range_at(&context->sources, name));
  return hover;
}

static void add_place(const Request *request, cJSON *places, Location location) {
  const Context *context = request->cursor.context;
  const char *path = source_at(&context->sources, location)->name;
  cJSON *place = cJSON_CreateObject();
  cJSON_AddStringToObject(place, "uri", uri_for_editor(request->workspace, context->arena, path));
  json_set(place, "range", json_range_at(&context->sources, location));
  cJSON_AddItemToArray(places, place);
}

// The file that the cursor's line includes, or null.
static const Source *included_at(const Cursor *cursor) {
  const Sources *sources = &cursor->context->sources;
  const char *line = line_at(sources, (Location){cursor->offset}).start;
  for (int i = 0; i < sources->files.count; i++) {
    const Source *file = sources->files.items[i];
    if (!file->is_library && file->included_at.offset &&
        line_at(sources, file->included_at).start == line)
      return file;
  }
  return NULL;
}

cJSON *answer_definition(const Request *request) {
  cJSON *places = cJSON_CreateArray();
  const Source *file = included_at(&request->cursor);
  if (file) {
    add_place(request, places, (Location){file->first_offset});
    return places;
  }
  Glossary words = meanings_at(&request->cursor, &(Location){0});
  for (int i = 0; i < words.count; i++)
    if (words.items[i].location.offset) add_place(request, places, words.items[i].location);
  return places;
}

// Each as a span of the form, since two may be spelt alike.
static cJSON *json_parameters(const char *form) {
  cJSON *parameters = cJSON_CreateArray();
  for (const char *at = strchr(form, '('); at && *at && *at != ')';) {
    at += 1 + strspn(at + 1, " ");
    int start = (int)(at - form), length = (int)strcspn(at, ",)");
    at += length;
    if (!length) continue;
    cJSON *parameter = cJSON_CreateObject();
    json_set(parameter, "label", cJSON_CreateIntArray((int[]){start, start + length}, 2));
    cJSON_AddItemToArray(parameters, parameter);
  }
  return parameters;
}

cJSON *answer_signature_help(const Request *request) {
  int argument = 0, active = -1;
  Glossary words = callees_at(&request->cursor, &argument);
  if (!words.count) return cJSON_CreateNull();
  cJSON *help = cJSON_CreateObject(), *signatures = cJSON_AddArrayToObject(help, "signatures");
  for (int i = 0; i < words.count; i++) {
    cJSON *signature = cJSON_CreateObject();
    cJSON_AddStringToObject(signature, "label", words.items[i].form);
    if (about_of(words, i)) json_set(signature, "documentation", json_markdown(about_of(words, i)));
    const cJSON *parameters =
        json_set(signature, "parameters", json_parameters(words.items[i].form));
    if (active < 0 && cJSON_GetArraySize(parameters) > argument) active = i;
    cJSON_AddItemToArray(signatures, signature);
  }
  json_set(help, "activeSignature", json_integer(active < 0 ? 0 : active));
  json_set(help, "activeParameter", json_integer(argument));
  return help;
}
