// Prints the compiler's built-in names and targets as JSON, for the playground and the grammar.
#include <stdio.h>

#include "editor/vocabulary.h"
#include "support/json.h"
#include "target/targets.h"
#include "warpc.h"

static void add_words(Context *context, cJSON *words) {
  static const char *const kinds[] = {[WORD_VARIABLE] = "variable",
                                      [WORD_FUNCTION] = "function",
                                      [WORD_TYPE] = "type",
                                      [WORD_PRAGMA] = "pragma",
                                      [WORD_KEYWORD] = "keyword"};
  Glossary glossary = {0};
  add_builtin_words(context, &glossary);
  Table by_name = table_in(context->arena);
  for (const Word *word = glossary.items; word < glossary.items + glossary.count; word++) {
    cJSON *json = table_get(&by_name, word->name);
    if (!json) {
      json = cJSON_CreateObject();
      cJSON_AddStringToObject(json, "name", word->name);
      cJSON_AddStringToObject(json, "kind", kinds[word->kind]);
      cJSON_AddStringToObject(json, "about", word->about ? word->about : "");
      cJSON_AddItemToArray(words, json);
      table_set(&by_name, word->name, json);
    }
    cJSON *forms = json_ensure_array(json, "forms");
    if (word->form) cJSON_AddItemToArray(forms, cJSON_CreateString(word->form));
  }
}

static cJSON *json_of_target(const Target *target) {
  cJSON *json = cJSON_CreateObject();
  cJSON_AddStringToObject(json, "name", target->name);
  cJSON_AddStringToObject(json, "template", target->template ? target->template : "");
  const char *use = target->mesh_use == MESH_SHOWN ? "shown" : "refused";
  cJSON_AddStringToObject(json, "model", writes_mesh(target) ? "written" : use);
  cJSON *languages = cJSON_AddArrayToObject(json, "languages");
  for (int i = 0; language_at(i); i++) {
    const char *name = warpc_language_name(i);
    bool is_itself = language_for_target(target, name) == language_at(i);
    if (is_itself && target_has_language(target, language_at(i)))
      cJSON_AddItemToArray(languages, cJSON_CreateString(name));
  }
  return json;
}

static void print_tables(Context *context) {
  cJSON *tables = cJSON_CreateObject();
  add_words(context, cJSON_AddArrayToObject(tables, "words"));
  cJSON *targets = cJSON_AddArrayToObject(tables, "targets");
  for (int i = 0; target_at(i); i++) cJSON_AddItemToArray(targets, json_of_target(target_at(i)));
  puts(cJSON_PrintUnformatted(tables));
}

int main(void) {
  static Context context;
  context_init(&context);
  if (!context.arena) return 1;
  if (setjmp(context.stop)) return 1;
  json_use_arena(context.arena);
  print_tables(&context);
  arena_destroy(context.arena);
  return fflush(stdout) != 0;
}
