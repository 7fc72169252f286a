// Prints the compiler's built-in functions, types and targets as JSON, for the playground.
#include <stdio.h>

#include "check/builtins.h"
#include "support/json.h"
#include "target/targets.h"
#include "warpc.h"

static void add_functions(Arena *arena, cJSON *functions) {
  for (const Builtin *builtin = builtins; builtin->name; builtin++) {
    cJSON *forms = json_ensure_array(functions, builtin->name);
    const char *form;
    for (int i = 0; (form = builtin_synopsis(arena, builtin, i)); i++)
      cJSON_AddItemToArray(forms, cJSON_CreateString(form));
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

static void print_tables(Arena *arena) {
  cJSON *tables = cJSON_CreateObject();
  add_functions(arena, cJSON_AddObjectToObject(tables, "functions"));
  cJSON *types = cJSON_AddArrayToObject(tables, "types");
  for (int i = 0; type_name_at(i); i++)
    cJSON_AddItemToArray(types, cJSON_CreateString(type_name_at(i)));
  cJSON *targets = cJSON_AddArrayToObject(tables, "targets");
  for (int i = 0; target_at(i); i++) cJSON_AddItemToArray(targets, json_of_target(target_at(i)));
  puts(cJSON_PrintUnformatted(tables));
}

int main(void) {
  jmp_buf out_of_memory;
  Arena *arena = arena_create(&out_of_memory);
  if (!arena) return 1;
  if (setjmp(out_of_memory)) return 1;
  json_use_arena(arena);
  print_tables(arena);
  arena_destroy(arena);
  return fflush(stdout) != 0;
}
