// The names that must be spelled otherwise once a shader's glslify modules are one text.
#include <stdlib.h>

#include "shader/reading.h"

typedef struct {
  Arena *arena;
  Shader *shader;
  Table spellings; // of the keys that modules declare at their top level
} Renamer;

static void rename_key(Renamer *renamer, const char *key, const char *text, Location location) {
  if (!key || equal(key, text)) return;
  const char *name = table_get(&renamer->spellings, key);
  if (!name) name = name_in_key(key);
  if (!equal(name, text))
    PUSH(renamer->arena, renamer->shader->renamings, (Renaming){location, name});
}

static void rename_in_expression(Renamer *renamer, const Expression *expression) {
  if (!expression) return;
  if (expression->kind == EXPRESSION_NAME)
    rename_key(renamer, expression->key, expression->text, expression->location);
  rename_in_expression(renamer, expression->left);
  rename_in_expression(renamer, expression->right);
  for (int i = 0; i < expression->items.count; i++)
    rename_in_expression(renamer, expression->items.items[i]);
}

static void rename_in_statement(Renamer *renamer, const Statement *statement) {
  if (!statement) return;
  rename_key(renamer, statement->key, statement->name, statement->location);
  for (int i = 0; i < statement->declarators.count; i++) {
    const Declarator *declarator = statement->declarators.items[i];
    rename_key(renamer, declarator->key, declarator->name, declarator->location);
    rename_in_expression(renamer, declarator->length);
    rename_in_expression(renamer, declarator->value);
  }
  rename_in_expression(renamer, statement->expression);
  rename_in_expression(renamer, statement->step);
  rename_in_statement(renamer, statement->start);
  rename_in_statement(renamer, statement->body);
  rename_in_statement(renamer, statement->otherwise);
  for (int i = 0; i < statement->items.count; i++)
    rename_in_statement(renamer, statement->items.items[i]);
}

// "_2:permute" becomes `permute_m2`.
static void spell_key(Renamer *renamer, const char *key) {
  if (!key || !is_private_key(key)) return;
  const char *name = name_in_key(key);
  long module = strtol(key + 1, NULL, 10);
  table_set(
      &renamer->spellings, key,
      (void *)format(renamer->arena, "%s%sm%ld", name, ends_with(name, "_") ? "" : "_", module));
}

void find_renamings(Arena *arena, const Program *program) {
  Renamer renamer = {arena, program->shader, table_in(arena)};
  for (int i = 0; i < program->body->items.count; i++) {
    const Statement *item = program->body->items.items[i];
    spell_key(&renamer, item->key);
    for (int j = 0; !(item->qualifiers & ~IS_CONST) && j < item->declarators.count; j++)
      spell_key(&renamer, item->declarators.items[j]->key);
  }
  rename_in_statement(&renamer, program->body);
}
