// Prints the compiler's built-in functions, types and targets as JSON, for the playground.
#include <stdio.h>

#include "check/builtins.h"
#include "support/json.h"
#include "target/targets.h"
#include "warpc.h"

static void add_functions(Arena *arena, Json *functions) {
  for (const Builtin *builtin = builtins; builtin->name; builtin++) {
    if (builtin->id == BUILTIN_KNOWN) continue;
    Json *forms = json_ensure(arena, functions, builtin->name, JSON_ARRAY);
    const char *form;
    for (int i = 0; (form = builtin_synopsis(arena, builtin, i)); i++)
      json_push(arena, forms, json_new_string(arena, form));
  }
}

static Json *json_of_target(Arena *arena, const Target *target) {
  Json *json = json_new(arena, JSON_OBJECT);
  json_set_string(arena, json, "name", target->name);
  json_set_string(arena, json, "template", target->template ? target->template : "");
  const char *use = target->mesh_use == MESH_SHOWN ? "shown" : "refused";
  json_set_string(arena, json, "model", writes_mesh(target) ? "written" : use);
  Json *languages = json_ensure(arena, json, "languages", JSON_ARRAY);
  for (int i = 0; language_at(i); i++) {
    const char *name = warpc_language_name(i);
    bool is_itself = language_for_target(target, name) == language_at(i);
    if (is_itself && target_has_language(target, language_at(i)))
      json_push(arena, languages, json_new_string(arena, name));
  }
  return json;
}

static void print_tables(Arena *arena) {
  Json *tables = json_new(arena, JSON_OBJECT);
  add_functions(arena, json_ensure(arena, tables, "functions", JSON_OBJECT));
  Json *types = json_ensure(arena, tables, "types", JSON_ARRAY);
  for (int i = 0; type_name_at(i); i++)
    json_push(arena, types, json_new_string(arena, type_name_at(i)));
  Json *targets = json_ensure(arena, tables, "targets", JSON_ARRAY);
  for (int i = 0; target_at(i); i++) json_push(arena, targets, json_of_target(arena, target_at(i)));
  Text text = text_in(arena);
  json_write(&text, tables);
  puts(text_string(&text));
}

int main(void) {
  jmp_buf out_of_memory;
  Arena *arena = arena_create(&out_of_memory);
  if (!arena) return 1;
  if (setjmp(out_of_memory)) return 1;
  print_tables(arena);
  arena_destroy(arena);
  return fflush(stdout) != 0;
}
