#include "syntax/shader.h"

#include <stdlib.h>

#include "syntax/parse.h"

typedef struct {
  Context *context;
  const Source *source;
  const Includes *includes;
  Program *program;
} Attempt;

// Tells what the text looks like, without its includes and macros.
typedef struct {
  bool is_godot, has_main;
} Look;

static Look look_at(Context *context, const Source *source) {
  Table spellings = table_in(context->arena);
  Lexer lexer = lexer_for(context, source, &spellings);
  Look look = {0};
  const char *before = "";
  for (Token token = lex(&lexer); token.kind != TOKEN_END; token = lex(&lexer)) {
    if (token.kind == TOKEN_NEWLINE) continue;
    look.is_godot |= equal(before, "shader_type") && token.kind == TOKEN_NAME;
    look.has_main |= equal(before, "void") && equal(token.text, "main");
    before = token.text;
  }
  return look;
}

static const Statement *find_function(const Program *program, const char *name) {
  for (int i = 0; i < program->body->items.count; i++) {
    const Statement *item = program->body->items.items[i];
    if (item->kind == STATEMENT_FUNCTION && item->body && equal(item->key, name)) return item;
  }
  return NULL;
}

static bool moves_vertex(const Statement *item) {
  for (int i = 0; i < item->declarators.count; i++) {
    const Declarator *declarator = item->declarators.items[i];
    const Expression *type = item->expression;
    bool is_result =
        is_listed("offset position", declarator->key) && !(item->qualifiers & ~IS_CONST);
    if (is_result && declarator->value && type && equal(type->text, "vec3")) return true;
  }
  return item->kind != STATEMENT_FUNCTION && item->kind != STATEMENT_DECLARATION &&
         item->kind != STATEMENT_BROKEN;
}

// A warp may paste a file that has a `main`, and then has statements of its own.
static bool is_whole_shader(const Program *program) {
  for (int i = 0; i < program->body->items.count; i++)
    if (moves_vertex(program->body->items.items[i])) return false;
  return find_function(program, "main") != NULL;
}

// `shader_type spatial;` has the form of a declaration.
static bool is_sound_warp(const Program *program) {
  const Statement *first = program->body->items.count ? program->body->items.items[0] : NULL;
  bool is_godot = first && first->kind == STATEMENT_DECLARATION && first->expression &&
                  equal(first->expression->text, "shader_type");
  return !program->is_broken && !is_godot;
}

static void parse_as_warp(void *data) {
  Attempt *attempt = data;
  attempt->program = parse(attempt->context, attempt->source, attempt->includes);
}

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

static void find_renamings(Arena *arena, const Program *program) {
  Renamer renamer = {arena, program->shader, table_in(arena)};
  for (int i = 0; i < program->body->items.count; i++) {
    const Statement *item = program->body->items.items[i];
    spell_key(&renamer, item->key);
    for (int j = 0; !(item->qualifiers & ~IS_CONST) && j < item->declarators.count; j++)
      spell_key(&renamer, item->declarators.items[j]->key);
  }
  rename_in_statement(&renamer, program->body);
}

static bool has_in_and_out(const Sources *sources, const Program *program) {
  for (int i = 0; i < program->body->items.count; i++) {
    const Statement *item = program->body->items.items[i];
    if (item->kind != STATEMENT_DECLARATION || !(item->qualifiers & (IS_IN | IS_OUT))) continue;
    const char *word = text_at(sources, item->location);
    if (starts_with(word, "in") || starts_with(word, "out")) return true;
  }
  return program->shader->version >= 130;
}

static Program *parse_whole(Context *context, const Source *source, const Includes *includes,
                            bool is_godot) {
  Shader *shader = NEW(context->arena, Shader);
  shader->is_godot = is_godot;
  Program *program = parse_as_shader(context, source, includes, shader);
  shader->entry = find_function(program, is_godot ? "vertex" : "main");
  shader->has_in_and_out = has_in_and_out(&context->sources, program);
  find_renamings(context->arena, program);
  return program;
}

// A shader is read with other macros, qualifiers and includes than a warp, so it is read twice.
Program *parse_input(Context *context, const Source *source, const Includes *includes) {
  Said said = said_so_far(context);
  Attempt attempt = {context, source, includes};
  bool is_sound =
      run_until_stopped(context, parse_as_warp, &attempt) && is_sound_warp(attempt.program);
  Look look = is_sound ? (Look){0} : look_at(context, source);
  bool is_shader = is_sound ? is_whole_shader(attempt.program) : look.is_godot || look.has_main;
  if (!is_shader && !attempt.program) stop(context);
  if (!is_shader) return attempt.program;
  unsay_since(context, said);
  Program *program = parse_whole(context, source, includes, look.is_godot);
  if (look.is_godot || is_whole_shader(program)) return program;
  unsay_since(context, said);
  return parse(context, source, includes);
}
