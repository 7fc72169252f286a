#include "check/constant.h"

#include "check/check.h"
#include "check/scalarise.h"

struct Constants {
  Context *context;
  Graph *graph;
  LIST(NodeId *) variables; // the parts of each, by id, once they are known
  int nesting;
  int64_t work;
  Fault fault;
};

Constants *constants_create(Context *context) {
  Graph *graph = graph_create(context, 64);
  Constants *constants = NEW(graph->arena, Constants);
  *constants = (Constants){context, graph};
  return constants;
}

void constants_destroy(Constants *constants) { graph_destroy(constants->graph); }

static Value evaluate(Constants *constants, const Expression *expression);

static void spend(Constants *constants, const Expression *expression, int steps) {
  constants->work += steps;
  if (constants->work > LIMIT_WORK)
    fatal(constants->context, expression->location,
          "working out the constants passes the limit of %d steps", LIMIT_WORK);
}

static Value new_value(Constants *constants, const Expression *expression, const Type *type) {
  spend(constants, expression, type->size);
  return (Value){type, NEW_ARRAY(constants->graph->arena, NodeId, type->size)};
}

static double number_in(const Constants *constants, Value value) {
  assert(is_constant(constants->graph, value.parts[0]));
  return node_at(constants->graph, value.parts[0])->value;
}

static void report_fault(Constants *constants, const Expression *expression) {
  const char *fault = take_folding_fault(constants->graph);
  if (fault && !constants->fault.message) constants->fault = (Fault){expression->location, fault};
}

static Value variable_value(Constants *constants, const Variable *variable) {
  while (constants->variables.count <= variable->id)
    PUSH(constants->graph->arena, constants->variables, NULL);
  if (!constants->variables.items[variable->id]) {
    NodeId *parts = evaluate(constants, variable->value).parts;
    constants->variables.items[variable->id] = parts;
  }
  return (Value){variable->type, constants->variables.items[variable->id]};
}

static bool decides(const Constants *constants, const Expression *link, Value left) {
  if (link->op == TOKEN_AND) return number_in(constants, left) == 0;
  return link->op == TOKEN_OR && number_in(constants, left) != 0;
}

static Value chain(Constants *constants, const Expression *expression) {
  Value left = evaluate(constants, expression->left);
  for (int i = 0; i < expression->items.count; i++) {
    const Expression *link = expression->items.items[i];
    if (decides(constants, link, left)) continue;
    Value right = evaluate(constants, link->right);
    Value result = right;
    if (link->op != TOKEN_COMMA) {
      spend(constants, link, right.type->size);
      result = new_value(constants, link, link->type);
      scalarise_binary(constants->graph, link, left, right, &result);
      report_fault(constants, link);
    }
    left = result;
  }
  return left;
}

// A part of a larger value, which it shares.
static Value part(Constants *constants, const Expression *expression) {
  Value whole = evaluate(constants, expression->left);
  const Type *type = expression->type;
  if (expression->kind == EXPRESSION_FIELD) return (Value){type, whole.parts + expression->offset};
  int index = (int)constant_part(constants, expression->right, 0);
  assert(index >= 0 && (index + 1) * type->size <= whole.type->size);
  return (Value){type, whole.parts + index * type->size};
}

static void fill_in(Constants *constants, const Expression *expression, Value *result) {
  Graph *graph = constants->graph;
  Expression *const *items = expression->items.items;
  if (expression->kind == EXPRESSION_LITERAL) {
    result->parts[0] = constant(graph, scalar_of(result->type->kind), expression->value);
  } else if (expression->kind == EXPRESSION_PREFIX) {
    scalarise_unary(graph, expression, evaluate(constants, expression->left), *result);
  } else if (expression->kind == EXPRESSION_SWIZZLE) {
    Value whole = evaluate(constants, expression->left);
    for (int i = 0; i < result->type->size; i++)
      result->parts[i] = whole.parts[expression->swizzle[i]];
  } else if (expression->kind == EXPRESSION_CONSTRUCT) {
    for (int i = 0, filled = 0; i < expression->items.count; i++)
      scalarise_argument(graph, expression, evaluate(constants, items[i]), *result, &filled);
  } else {
    assert(expression->kind == EXPRESSION_BUILTIN);
    Value arguments[MOST_BUILTIN_PARAMETERS] = {0};
    for (int i = 0; i < expression->items.count; i++) arguments[i] = evaluate(constants, items[i]);
    scalarise_builtin(graph, expression, arguments, result);
  }
  report_fault(constants, expression);
}

static Value value_of(Constants *constants, const Expression *expression) {
  int kind = expression->kind;
  if (kind == EXPRESSION_NAME) return variable_value(constants, expression->variable);
  if (kind == EXPRESSION_CHAIN) return chain(constants, expression);
  if (kind == EXPRESSION_FIELD || kind == EXPRESSION_INDEX) return part(constants, expression);
  if (kind == EXPRESSION_CONDITIONAL) {
    bool holds = number_in(constants, evaluate(constants, expression->left)) != 0;
    return evaluate(constants, expression->items.items[holds ? 0 : 1]);
  }
  Value result = new_value(constants, expression, expression->type);
  fill_in(constants, expression, &result);
  return result;
}

static Value evaluate(Constants *constants, const Expression *expression) {
  spend(constants, expression, 1);
  if (++constants->nesting > LIMIT_CALL_NESTING)
    fatal(constants->context, expression->location,
          "with the constants that it names, this is nested more than %d deep, which is the limit",
          LIMIT_CALL_NESTING);
  Value value = value_of(constants, expression);
  constants->nesting--;
  if (!expression->becomes_float && !expression->becomes_uint) return value;
  TypeKind kind = expression->becomes_float ? TYPE_FLOAT : TYPE_UINT;
  Value converted = new_value(constants, expression, type_vector(kind, value.type->rows));
  scalarise_conversion(constants->graph, value, converted);
  return converted;
}

double constant_part(Constants *constants, const Expression *expression, int index) {
  Value value = evaluate(constants, expression);
  value.parts += index;
  return number_in(constants, value);
}

Fault take_constant_fault(Constants *constants) {
  Fault fault = constants->fault;
  constants->fault = (Fault){0};
  return fault;
}
