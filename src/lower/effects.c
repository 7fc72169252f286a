// What a loop or a function does beyond itself, as far as its text tells.
#include "lower/keep.h"

typedef struct {
  Lowerer *lowerer;
  Effects *effects;
  Table seen; // from each variable to how it is used
  bool counts_calls;
} Walk;

enum { IS_OWN = 1, IS_READ = 2, IS_WRITTEN = 4 };

static int *use_of(Walk *walk, const Variable *variable) {
  Entry *entry = table_entry(&walk->seen, (const char *)&variable->id, sizeof variable->id);
  if (!entry->value) entry->value = NEW(walk->seen.arena, int);
  return entry->value;
}

static void note_use(Walk *walk, const Variable *variable, bool writes) {
  bool can_change = !variable->is_constant && variable->role != ROLE_UNIFORM;
  can_change |= variable->is_assignable;
  // The move is found by looking at what the camera's matrices are multiplied with.
  if ((variable->meaning || variable->binding) && is_matrix(variable->type))
    walk->effects->traits |= HAS_CAMERA;
  if (!writes && (!can_change || (variable->role == ROLE_ATTRIBUTE && !variable->is_written)))
    return;
  int *use = use_of(walk, variable);
  Arena *arena = walk->lowerer->arena;
  spend(walk->lowerer, 1);
  if (*use & IS_OWN) return;
  if (!*use) PUSH(arena, walk->effects->used, variable);
  if (writes && !(*use & IS_WRITTEN)) PUSH(arena, walk->effects->written, variable);
  *use |= writes ? IS_WRITTEN : IS_READ;
}

static void note_write(Walk *walk, const Expression *target) {
  while (target->kind != EXPRESSION_NAME) target = target->left;
  note_use(walk, target->variable, true);
}

static int traits_of_builtin(BuiltinId id) {
  switch (id) {
  case BUILTIN_POW: return HAS_POWER;
  case BUILTIN_SIN:
  case BUILTIN_COS:
  case BUILTIN_TAN: return HAS_WAVE;
  case BUILTIN_FRACT:
  case BUILTIN_MOD:
  case BUILTIN_MODF: return HAS_WRAP;
  default: return takes_slopes(id) ? HAS_PARTIAL : 0;
  }
}

static void note_call_of(Walk *walk, const Expression *call) {
  const Function *function = call->function;
  const Effects *effects = effects_of_function(walk->lowerer, function);
  walk->lowerer->call_counts[function->id] += walk->counts_calls;
  walk->effects->traits |= effects->traits & ~RETURNS;
  for (int i = 0; i < effects->used.count; i++) note_use(walk, effects->used.items[i], false);
  for (int i = 0; i < effects->written.count; i++) note_use(walk, effects->written.items[i], true);
  for (int i = 0; i < call->items.count; i++)
    if (function->parameters.items[i].is_out) note_write(walk, call->items.items[i]);
}

static void note_expression(Walk *walk, const Expression *expression) {
  int kind = expression->kind;
  bool counts = expression->op == TOKEN_INCREMENT || expression->op == TOKEN_DECREMENT;
  if (kind == EXPRESSION_NAME) note_use(walk, expression->variable, false);
  if (kind == EXPRESSION_ASSIGN ||
      (counts && (kind == EXPRESSION_PREFIX || kind == EXPRESSION_POSTFIX)))
    note_write(walk, expression->left);
  if (kind == EXPRESSION_CALL) note_call_of(walk, expression);
  if (kind == EXPRESSION_INDEX && expression->type->has_sampler && !expression->right->is_constant)
    walk->effects->traits |= PICKS_SAMPLER;
  if (kind != EXPRESSION_BUILTIN) return;
  walk->effects->traits |= traits_of_builtin(expression->builtin->id);
  if (expression->builtin->id == BUILTIN_MODF) note_write(walk, expression->items.items[1]);
}

static void walk_expression(Walk *walk, const Expression *expression) {
  if (!expression || expression->is_constant || expression->kind == EXPRESSION_LITERAL) return;
  enter_nested(walk->lowerer);
  int kind = expression->kind;
  note_expression(walk, expression);
  if (kind != EXPRESSION_CALL && kind != EXPRESSION_CONSTRUCT && kind != EXPRESSION_BUILTIN)
    walk_expression(walk, expression->left);
  walk_expression(walk, expression->right);
  for (int i = 0; i < expression->items.count; i++)
    walk_expression(walk, expression->items.items[i]);
  leave_nested(walk->lowerer);
}

static void walk_statement(Walk *walk, const Statement *statement) {
  if (!statement || statement->kind == STATEMENT_FUNCTION) return;
  enter_nested(walk->lowerer);
  if (statement->kind == STATEMENT_RETURN) walk->effects->traits |= RETURNS;
  if (statement->kind == STATEMENT_LOOP) walk->effects->traits |= HAS_LOOP;
  if (statement->kind == STATEMENT_DECLARATION) {
    for (int i = 0; i < statement->declarators.count; i++) {
      const Declarator *declarator = statement->declarators.items[i];
      if (!declarator->variable) continue;
      *use_of(walk, declarator->variable) |= IS_OWN;
      walk_expression(walk, declarator->value);
    }
  } else {
    walk_statement(walk, statement->start);
    if (statement->kind == STATEMENT_LOOP) walk_statement(walk, statement->otherwise);
    walk_expression(walk, statement->expression);
    walk_expression(walk, statement->step);
    walk_statement(walk, statement->body);
    if (statement->kind != STATEMENT_LOOP) walk_statement(walk, statement->otherwise);
    for (int i = 0; i < statement->items.count; i++)
      walk_statement(walk, statement->items.items[i]);
  }
  leave_nested(walk->lowerer);
}

// Gives false if the effects are known already.
static bool begin_walk(Walk *walk, Lowerer *lowerer, const void *subject) {
  Entry *entry = table_entry(&lowerer->effects, (const char *)&subject, sizeof subject);
  *walk = (Walk){lowerer, entry->value};
  if (entry->value) return false;
  entry->value = walk->effects = NEW(lowerer->arena, Effects);
  walk->seen = table_in(arena_create_child(lowerer->arena));
  return true;
}

const Effects *effects_of_function(Lowerer *lowerer, const Function *function) {
  Walk walk;
  if (!begin_walk(&walk, lowerer, function)) return walk.effects;
  walk.counts_calls = true;
  for (int i = 0; i < function->parameters.count; i++)
    *use_of(&walk, function->parameters.items[i].variable) = IS_OWN;
  walk_statement(&walk, function->body);
  arena_destroy(walk.seen.arena);
  return walk.effects;
}

const Effects *effects_of_loop(Lowerer *lowerer, const Statement *loop) {
  Walk walk;
  if (!begin_walk(&walk, lowerer, loop)) return walk.effects;
  walk_expression(&walk, loop->expression);
  walk_statement(&walk, loop->body);
  walk_expression(&walk, loop->step);
  arena_destroy(walk.seen.arena);
  return walk.effects;
}
