// With `#pragma glslify: noise = require(./simplex)`, where that file exports `snoise`, both the
// warp's `noise` and the module's `snoise` get the key "_1:snoise". Only a local name can hide such
// a binding, so this walk follows scopes, and leaves every other question to the checker.
#include "syntax/link.h"

#include "syntax/key.h"

typedef struct Local {
  const char *name, *key;
  bool is_type;
  struct Local *hidden;
} Local;

typedef struct {
  Preprocessor *preprocessor;
  Context *context;
  Modules *modules;
  Table locals;
  LIST(Local *) declared;
  const GlslifyModule *owner; // of the top-level statement in hand
  int scope_depth, expression_depth;
  int substitutions; // that are open; a mapped value does not see the module's locals
} Linker;

// A macro's text counts as standing where the macro is called.
static GlslifyModule *module_around(Linker *linker, Location location) {
  return module_at(linker->modules, outside_macros(&linker->context->sources, location));
}

static bool knows(const GlslifyModule *module, const char *name) {
  return table_get(&module->globals, name) || table_get(&module->bindings, name);
}

// A name in a macro's body is first that of the macro's module, then the caller's, then the warp's.
static const GlslifyModule *home_of(Linker *linker, const char *name, Location location) {
  const GlslifyModule *definer = module_at(linker->modules, location);
  if (!location.expansion || knows(definer, name)) return definer;
  const GlslifyModule *caller = module_around(linker, location),
                      *warp = linker->modules->all.items[0];
  if (knows(caller, name)) return caller;
  return knows(warp, name) ? warp : definer;
}

static const Local *find_local(const Linker *linker, const char *name, bool is_called) {
  if (linker->substitutions) return NULL;
  const Local *local = table_get(&linker->locals, name);
  // To the checker, a variable hides no function.
  return local && (local->is_type || !is_called) ? local : NULL;
}

static Expression *copy_expression(Linker *linker, const Expression *original, Location use) {
  if (!original) return NULL;
  Arena *arena = linker->context->arena;
  count_token(linker->preprocessor, use);
  Expression *copy = arena_copy(arena, original, sizeof *original);
  copy->left = copy_expression(linker, original->left, use);
  copy->right = copy_expression(linker, original->right, use);
  copy->items.items = NEW_ARRAY(arena, Expression *, original->items.count);
  copy->items.capacity = original->items.count;
  for (int i = 0; i < original->items.count; i++)
    copy->items.items[i] = copy_expression(linker, original->items.items[i], use);
  return copy;
}

static void link_expression(Linker *linker, Expression *expression, bool is_called);

static void link_name(Linker *linker, Expression *name, bool is_called) {
  const Local *local = find_local(linker, name->text, is_called);
  if (local) {
    name->key = local->key;
    return;
  }
  const GlslifyModule *module = home_of(linker, name->text, name->location);
  const Binding *binding = table_get(&module->bindings, name->text);
  if (!binding) {
    name->key = own_key(linker->modules, module, name->text);
  } else if (binding->key) {
    name->key = binding->key;
  } else {
    *name = *copy_expression(linker, binding->value, name->location);
    linker->substitutions++;
    link_expression(linker, name, is_called);
    linker->substitutions--;
  }
}

static void link_expression(Linker *linker, Expression *expression, bool is_called) {
  if (!expression) return;
  if (expression->kind == EXPRESSION_LINK) {
    link_expression(linker, expression->right, false);
    return;
  }
  // Mapped values add to the height that the parser allowed.
  if (linker->expression_depth++ > LIMIT_NESTING)
    ast_too_deep(&(Builder){linker->context}, expression->location);
  if (expression->kind == EXPRESSION_NAME) {
    link_name(linker, expression, is_called);
  } else {
    link_expression(linker, expression->left, expression->kind == EXPRESSION_CALL);
    link_expression(linker, expression->right, false);
    for (int i = 0; i < expression->items.count; i++)
      link_expression(linker, expression->items.items[i], false);
  }
  linker->expression_depth--;
}

static const char *declare_local(Linker *linker, const char *name, bool is_type) {
  Local *local = NEW(linker->context->arena, Local);
  *local = (Local){name, own_key(linker->modules, linker->owner, name), is_type,
                   table_get(&linker->locals, name)};
  table_set(&linker->locals, name, local);
  PUSH(linker->context->arena, linker->declared, local);
  return local->key;
}

// Gives the name's key.
static const char *declare(Linker *linker, const char *name, Location location, bool is_type) {
  if (linker->scope_depth) return declare_local(linker, name, is_type);
  GlslifyModule *module = module_around(linker, location);
  table_set(&module->globals, name, module);
  const Binding *binding = table_get(&module->bindings, name);
  if (!binding) return own_key(linker->modules, module, name);
  if (binding->key) return binding->key;
  error(linker->context, location, "'%s' stands for a value, so it cannot also be declared", name);
  note(linker->context, binding->location, "it gets that value here");
  stop(linker->context);
}

// Gives what close_scope needs.
static int open_scope(Linker *linker) {
  linker->scope_depth++;
  return linker->declared.count;
}

static void close_scope(Linker *linker, int outer_count) {
  for (; linker->declared.count > outer_count; linker->declared.count--)
    table_set(&linker->locals, LAST(linker->declared)->name, LAST(linker->declared)->hidden);
  linker->scope_depth--;
}

// A uniform, attribute or varying goes by the name that it is mapped to, as in glslify.
static const char *interface_name(Linker *linker, const char *name, Location location) {
  const Binding *binding = table_get(&module_around(linker, location)->bindings, name);
  if (!binding || !binding->is_mapping || !binding->key) return name;
  return name_in_key(binding->key);
}

static void link_declaration(Linker *linker, Statement *declaration, bool declares_fields) {
  link_expression(linker, declaration->expression, false);
  const Statement *fields = declaration->body;
  if (fields) {
    for (int i = 0; i < fields->items.count; i++)
      if (fields->items.items[i]->kind == STATEMENT_DECLARATION)
        link_declaration(linker, fields->items.items[i],
                         !declaration->is_block || declaration->declarators.count);
    if (!declaration->is_block)
      declaration->key = declare(linker, declaration->name, declaration->location, true);
  }
  bool is_interface = !linker->scope_depth && (declaration->qualifiers & ~IS_CONST);
  for (int i = 0; i < declaration->declarators.count; i++) {
    Declarator *declarator = declaration->declarators.items[i];
    link_expression(linker, declarator->length, false);
    link_expression(linker, declarator->value, false);
    if (declares_fields) continue;
    declarator->key = declare(linker, declarator->name, declarator->location, false);
    if (is_interface)
      declarator->name = interface_name(linker, declarator->name, declarator->location);
  }
}

static void link_statement(Linker *linker, Statement *statement);

static void link_in_scope(Linker *linker, Statement *statement) {
  int outer_count = open_scope(linker);
  link_statement(linker, statement);
  close_scope(linker, outer_count);
}

// Any statement but a declaration: the parts that it has come in this order.
static void link_parts(Linker *linker, Statement *statement) {
  int outer_count = open_scope(linker);
  if (statement->kind == STATEMENT_LOOP) {
    link_statement(linker, statement->start);
    link_statement(linker, statement->otherwise);
  } else {
    link_in_scope(linker, statement->otherwise);
  }
  link_expression(linker, statement->expression, false);
  link_expression(linker, statement->step, false);
  for (int i = 0; i < statement->items.count; i++)
    link_statement(linker, statement->items.items[i]);
  link_in_scope(linker, statement->body);
  close_scope(linker, outer_count);
}

static void check_owner(Linker *linker, const Statement *statement) {
  const GlslifyModule *module = module_around(linker, statement->location);
  if (module == linker->owner) return;
  if (module->number < linker->owner->number)
    fatal(linker->context, linker->owner->required_at,
          "'%s' ends inside a block; is a '}' missing there?", linker->owner->path);
  fatal(linker->context, module->required_at,
        "a module is required at the top level; move this line out of the block");
}

static void link_statement(Linker *linker, Statement *statement) {
  if (!statement) return;
  bool is_function = statement->kind == STATEMENT_FUNCTION;
  if (is_function || statement->kind == STATEMENT_DECLARATION) check_owner(linker, statement);
  if (statement->kind == STATEMENT_DECLARATION) {
    link_declaration(linker, statement, false);
    return;
  }
  if (is_function) {
    link_declaration(linker, statement->start, false);
    statement->key = declare(linker, statement->name, statement->location, false);
  }
  link_parts(linker, statement);
}

static void check_export(Linker *linker, const GlslifyModule *module) {
  Token name = module->exported;
  const char *key = module->export->key;
  bool is_own = key && equal(key, own_key(linker->modules, module, name.text));
  if (is_own && !knows(module, name.text))
    fatal(linker->context, name.location, "'%s' is exported, but this module does not declare it",
          name.text);
}

void link_modules(Preprocessor *preprocessor) {
  Modules *modules = preprocessor->modules;
  if (modules->all.count == 1) return;
  Context *context = preprocessor->context;
  Linker linker = {preprocessor, context, modules, table_in(context->arena)};
  const Program *program = preprocessor->program;
  for (int i = 0; i < program->body->items.count; i++) {
    Statement *statement = program->body->items.items[i];
    linker.owner = module_around(&linker, statement->location);
    link_statement(&linker, statement);
  }
  for (int i = 0; i < program->ranges.count; i++) {
    Token *name = &program->ranges.items[i].name;
    name->text = interface_name(&linker, name->text, name->location);
  }
  for (int i = 1; i < modules->all.count && !program->is_broken; i++)
    check_export(&linker, modules->all.items[i]);
}
