#include "check/checker.h"

static bool check_scoped(Checker *checker, Statement *statement) {
  open_scope(checker);
  bool can_end = check_statement(checker, statement);
  close_scope(checker);
  return can_end;
}

static bool check_block(Checker *checker, Statement *block) {
  bool can_end = true;
  open_scope(checker);
  for (int i = 0; i < block->items.count; i++)
    can_end &= check_statement(checker, block->items.items[i]);
  close_scope(checker);
  return can_end;
}

bool may_have_effect(const Expression *expression) {
  switch (expression->kind) {
  case EXPRESSION_PREFIX:
    return expression->op == TOKEN_INCREMENT || expression->op == TOKEN_DECREMENT;
  case EXPRESSION_CHAIN: return is_listed(", && ||", LAST(expression->items)->text);
  case EXPRESSION_CALL: return !expression->function->is_library;
  case EXPRESSION_BUILTIN: return expression->builtin->id == BUILTIN_MODF;
  case EXPRESSION_ASSIGN:
  case EXPRESSION_POSTFIX:
  case EXPRESSION_CONDITIONAL: return true;
  default: return false;
  }
}

static void check_effect(Checker *checker, Statement *statement) {
  const Type *type = check_expression(checker, statement->expression);
  warn_of_dropped_end(checker, statement->expression);
  if (type->kind == TYPE_ERROR || is_muted(checker) || may_have_effect(statement->expression))
    return;
  PUSH(checker->arena, checker->idle, statement);
}

static bool check_if(Checker *checker, Statement *statement) {
  check_condition(checker, statement->expression);
  bool can_end = check_scoped(checker, statement->body);
  return check_scoped(checker, statement->otherwise) || can_end;
}

// Gives whether the loop or switch has a `break`.
static bool leave_breakable(Checker *checker, Jumps outer) {
  bool has_break = checker->jumps.has_break;
  checker->jumps = outer;
  close_scope(checker);
  return has_break;
}

static bool check_loop(Checker *checker, Statement *loop) {
  Jumps outer = checker->jumps;
  Expression *condition = loop->expression;
  open_scope(checker);
  check_statement(checker, loop->start);
  check_statement(checker, loop->otherwise);
  if (condition) check_condition(checker, condition);
  if (loop->step) {
    check_expression(checker, loop->step);
    warn_of_dropped_end(checker, loop->step);
  }
  checker->jumps = (Jumps){.can_continue = true, .can_break = true};
  int continues = checker->continues;
  bool reaches_test =
      check_scoped(checker, loop->body) || !loop->tests_last || checker->continues > continues;
  bool is_endless = !condition || (condition->kind == EXPRESSION_LITERAL && condition->value != 0);
  return leave_breakable(checker, outer) || (reaches_test && !is_endless);
}

// Gives the label as text, or null after an error.
static const char *check_label(Checker *checker, Expression *label, const Type *selector) {
  int64_t value = 0;
  if (!label) return "default";
  if (!check_constant_int(checker, label, "a case", &value)) return NULL;
  if (!coerce(label, selector)) {
    complain(checker, expression_start(label), "this switch takes an int, but this case is a uint");
    return NULL;
  }
  if (label->becomes_uint) value = (uint32_t)value;
  return format(checker->arena, "case %lld", (long long)value);
}

static void check_case(Checker *checker, Statement *label, const Type *selector, Table *seen) {
  const char *key = check_label(checker, label->expression, selector);
  if (!key) return;
  const Statement *earlier = table_get(seen, key);
  table_set(seen, key, label);
  if (!earlier) return;
  complain(checker, label->location, "this switch already has '%s'", key);
  note(checker->context, earlier->location, "it is here");
}

static bool check_switch(Checker *checker, Statement *statement) {
  Jumps outer = checker->jumps;
  const Type *type = check_expression(checker, statement->expression);
  if (type->kind != TYPE_ERROR && !(is_integer(type) && is_scalar(type)))
    type = complain(checker, expression_start(statement->expression),
                    "a switch takes an int, but this is %s", a_type(checker, type));
  open_scope(checker);
  checker->jumps = (Jumps){.can_continue = outer.can_continue, .can_break = true};
  Table seen = table_in(checker->arena);
  bool can_end = true;
  for (int i = 0; i < statement->body->items.count && !is_muted(checker); i++) {
    Statement *item = statement->body->items.items[i];
    if (item->kind == STATEMENT_CASE)
      check_case(checker, item, type, &seen);
    else if (i == 0 && item->kind != STATEMENT_BROKEN)
      complain(checker, item->location, "a switch must start with 'case' or 'default'");
    can_end = item->kind == STATEMENT_CASE || (check_statement(checker, item) && can_end);
  }
  return leave_breakable(checker, outer) || can_end || !table_get(&seen, "default");
}

static void check_return(Checker *checker, Statement *statement) {
  const Function *function = checker->function;
  Expression *value = statement->expression;
  checker->has_return = true;
  const Type *type = value ? check_expression(checker, value) : &type_void;
  if (value ? coerce(value, function->result) : !has_values(function->result)) return;
  if (function == checker->checked->main) {
    complain(checker, statement->location,
             "a warp returns nothing; write 'offset = ...' or 'position = ...'");
    return;
  }
  complain(checker, value ? expression_start(value) : statement->location,
           "'%s' must return %s, but this returns %s", function->name,
           a_type(checker, function->result), a_type(checker, type));
  hint_conversion(checker, type, function->result);
}

static void check_jump(Checker *checker, const Statement *jump) {
  if (jump->kind == STATEMENT_DISCARD)
    refuse(checker, jump->location, "'discard' belongs to fragment shaders");
  else if (jump->kind == STATEMENT_CONTINUE && !checker->jumps.can_continue)
    complain(checker, jump->location, "'continue' is not inside a loop");
  else if (!checker->jumps.can_break)
    complain(checker, jump->location, "'break' is not inside a loop or a switch");
  checker->continues += jump->kind == STATEMENT_CONTINUE;
  checker->jumps.has_break |= jump->kind == STATEMENT_BREAK;
}

bool check_statement(Checker *checker, Statement *statement) {
  if (!statement || is_muted(checker)) return true;
  switch (statement->kind) {
  case STATEMENT_BLOCK: return check_block(checker, statement);
  case STATEMENT_EXPRESSION: check_effect(checker, statement); return true;
  case STATEMENT_DECLARATION: check_declaration(checker, statement); return true;
  case STATEMENT_FUNCTION: check_function(checker, statement); return true;
  case STATEMENT_IF: return check_if(checker, statement);
  case STATEMENT_LOOP: return check_loop(checker, statement);
  case STATEMENT_SWITCH: return check_switch(checker, statement);
  case STATEMENT_CASE:
    complain(checker, statement->location, "this label is not directly inside a switch");
    return true;
  case STATEMENT_RETURN: check_return(checker, statement); return false;
  case STATEMENT_BROKEN: return true;
  default: check_jump(checker, statement); return false;
  }
}
