// Expressions and calls.
#include <string.h>

#include "lower/lowerer.h"

static Value literal(Lowerer *lowerer, const Expression *expression) {
  Scalar scalar = scalar_of(expression->type->kind);
  return value_of_node(lowerer, expression->type,
                       constant(lowerer->graph, scalar, expression->value));
}

// ++ and --, which give the old value if they come after.
static Value count(Lowerer *lowerer, const Expression *expression) {
  Graph *graph = lowerer->graph;
  Place place = locate(lowerer, expression->left, true);
  Value before = load(lowerer, place), after = new_value(lowerer, place.type);
  NodeId one = constant(graph, node_at(graph, before.parts[0])->scalar, 1);
  for (int i = 0; i < place.type->size; i++)
    after.parts[i] = apply2(graph, expression->op == TOKEN_INCREMENT ? OP_ADD : OP_SUBTRACT,
                            before.parts[i], one);
  store(lowerer, place, after);
  return expression->kind == EXPRESSION_POSTFIX ? before : after;
}

static Value unary(Lowerer *lowerer, const Expression *expression) {
  if (expression->op == TOKEN_INCREMENT || expression->op == TOKEN_DECREMENT)
    return count(lowerer, expression);
  Value value = evaluate(lowerer, expression->left);
  scalarise_unary(lowerer->graph, expression, value, value);
  return value;
}

// The right side runs, with its side effects, only where the left leaves the result open.
static Value short_circuit(Lowerer *lowerer, const Expression *link, Value left) {
  Graph *graph = lowerer->graph;
  NodeId is_open = link->op == TOKEN_AND ? left.parts[0] : apply1(graph, OP_NOT, left.parts[0]);
  if (is_constant(graph, is_open))
    return has_value(graph, is_open, 0) ? left : evaluate(lowerer, link->right);
  open_branch(lowerer, is_open);
  NodeId right = evaluate(lowerer, link->right).parts[0];
  switch_arms(lowerer);
  close_branch(lowerer);
  return value_of_node(lowerer, link->type,
                       apply2(graph, link->op == TOKEN_AND ? OP_AND : OP_OR, left.parts[0], right));
}

// Frees the temporaries above `mark` but for this one, so that a long sum needs no more room.
static Value keep_only(Lowerer *lowerer, Value value, int mark) {
  value.parts = memmove(lowerer->scratch + mark, value.parts, sizeof(NodeId) * value.type->size);
  lowerer->scratch_used = mark + value.type->size;
  return value;
}

static Value chain(Lowerer *lowerer, const Expression *expression) {
  int mark = lowerer->scratch_used;
  Value value = evaluate(lowerer, expression->left);
  for (int i = 0; i < expression->items.count; i++) {
    const Expression *link = expression->items.items[i];
    if (link->op == TOKEN_AND || link->op == TOKEN_OR)
      value = short_circuit(lowerer, link, value);
    else if (link->op == TOKEN_COMMA)
      value = evaluate(lowerer, link->right);
    else
      value = operate(lowerer, link, value, evaluate(lowerer, link->right));
    value = keep_only(lowerer, value, mark);
  }
  return value;
}

static Value assign(Lowerer *lowerer, const Expression *assignment) {
  Place place = locate(lowerer, assignment->left, true);
  Value value = evaluate(lowerer, assignment->right);
  if (assignment->op != TOKEN_ASSIGN)
    value = operate(lowerer, assignment, load(lowerer, place), value);
  store(lowerer, place, value);
  note_assignment(lowerer, expression_start(assignment), place.variable, value);
  return value;
}

static Value conditional(Lowerer *lowerer, const Expression *expression) {
  Graph *graph = lowerer->graph;
  NodeId condition = evaluate(lowerer, expression->left).parts[0];
  if (is_constant(graph, condition))
    return evaluate(lowerer, expression->items.items[has_value(graph, condition, 0)]);
  open_branch(lowerer, condition);
  Value then = evaluate(lowerer, expression->items.items[0]);
  switch_arms(lowerer);
  Value otherwise = evaluate(lowerer, expression->items.items[1]);
  close_branch(lowerer);
  for (int i = 0; i < then.type->size; i++)
    then.parts[i] = choose(graph, condition, then.parts[i], otherwise.parts[i]);
  if (!then.lossy_division) then.lossy_division = otherwise.lossy_division;
  return then;
}

Value run_body(Lowerer *lowerer, const Function *function, const Expression *call) {
  Frames outer = lowerer->frames;
  Location at = lowerer->at;
  Storage **storage = &lowerer->storages[function->id];
  if (!*storage) *storage = new_storage(lowerer, NULL, function->result);
  Value result = zero_value(lowerer, function->result);
  begin_storage(lowerer, *storage, result);
  lowerer->frames.result = *storage;
  lowerer->frames.result_size = result.type->size;
  lowerer->frames.kept_loop = 0;
  lowerer->frames.on_return = open_frame(lowerer);
  if (!outer.is_in_library) {
    lowerer->frames.library_journals = lowerer->journals.count - 1;
    lowerer->frames.call = call;
  }
  lowerer->frames.is_in_library = function->is_library;
  lowerer->call_depth++;
  execute(lowerer, function->body);
  lowerer->call_depth--;
  close_frame(lowerer);
  lowerer->frames = outer;
  move_to(lowerer, at);
  for (int i = 0; i < result.type->size; i++) result.parts[i] = (*storage)->values[i];
  return result;
}

static Value inline_call(Lowerer *lowerer, const Function *function, const Expression *call,
                         int first_argument) {
  for (int i = 0; i < function->parameters.count; i++)
    declare(lowerer, function->parameters.items[i].variable,
            lowerer->arguments.items[first_argument + i].value);
  bool was_repeated = lowerer->frames.is_repeated;
  lowerer->frames.is_repeated = is_repeated_call(lowerer, function);
  Value result = run_body(lowerer, function, call);
  lowerer->frames.is_repeated = was_repeated;
  return result;
}

// Every argument is worked out before any is bound, since one may call the same function.
Value call_function(Lowerer *lowerer, const Function *function, const Expression *call) {
  int first = lowerer->arguments.count, count = call ? call->items.count : 0;
  for (int i = 0; i < count; i++) {
    Parameter parameter = function->parameters.items[i];
    Argument argument = {0};
    if (parameter.is_out) argument.place = locate(lowerer, call->items.items[i], true);
    if (!parameter.is_out)
      argument.value = evaluate(lowerer, call->items.items[i]);
    else if (parameter.is_in)
      argument.value = load(lowerer, argument.place);
    else
      argument.value = zero_value(lowerer, argument.place.type);
    PUSH(lowerer->arena, lowerer->arguments, argument);
  }
  Value result;
  if (!call || !keep_call(lowerer, call, first, &result))
    result = inline_call(lowerer, function, call, first);
  for (int i = 0; i < count; i++) {
    Parameter parameter = function->parameters.items[i];
    if (parameter.is_out)
      store(lowerer, lowerer->arguments.items[first + i].place,
            load(lowerer, place_of_variable(lowerer, parameter.variable)));
  }
  lowerer->arguments.count = first;
  return result;
}

static Value value_of(Lowerer *lowerer, const Expression *expression) {
  switch (expression->kind) {
  case EXPRESSION_LITERAL: return literal(lowerer, expression);
  case EXPRESSION_PREFIX:
  case EXPRESSION_POSTFIX: return unary(lowerer, expression);
  case EXPRESSION_CHAIN: return chain(lowerer, expression);
  case EXPRESSION_ASSIGN: return assign(lowerer, expression);
  case EXPRESSION_CONDITIONAL: return conditional(lowerer, expression);
  case EXPRESSION_CALL: return call_function(lowerer, expression->function, expression);
  case EXPRESSION_CONSTRUCT: return construct(lowerer, expression);
  case EXPRESSION_BUILTIN: return call_builtin(lowerer, expression);
  default: return load(lowerer, locate(lowerer, expression, false));
  }
}

Value evaluate(Lowerer *lowerer, const Expression *expression) {
  enter_nested(lowerer);
  Value value = value_of(lowerer, expression);
  leave_nested(lowerer);
  return convert_implicitly(lowerer, expression, value);
}
