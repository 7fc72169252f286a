// Operators, constructors and built-ins, with what is said of the constants in them.
#include "lower/lowerer.h"

void check_folding(Lowerer *lowerer, const Expression *expression, const Expression *divisor) {
  bool divides = lowerer->graph->folding == FOLDED_DIVISION_BY_ZERO;
  bool blames_divisor = divisor && lowerer->graph->folding != FOLDED_NOT_FINITE;
  const char *fault = take_folding_fault(lowerer->graph);
  if (!fault) return;
  Frames frames = lowerer->frames;
  if (frames.is_in_library) {
    if (!is_conditional(lowerer, frames.library_journals))
      warning(lowerer->context, frames.call->location, "with these arguments, '%s' %s",
              frames.call->text, divides ? "divides by zero" : "is not finite");
  } else if ((blames_divisor ? divisor : expression)->is_constant) {
    error(lowerer->context, expression->location, "%s", fault);
  } else {
    warning(lowerer->context, expression->location, "%s, with the values that reach here", fault);
    note_call(lowerer);
  }
}

static void report_lossy_division(Lowerer *lowerer, const Expression *division) {
  // In a whole shader it is sound GLSL, which may have been drawn that way for years.
  bool is_mistake = division->is_constant && !lowerer->checked->program->shader;
  (is_mistake ? error : warning)(
      lowerer->context, division->location,
      "this integer division drops its remainder before the result becomes a float");
  note(lowerer->context, NOWHERE,
       "make one side a float, as in '1.0 / 2'; or, to keep the whole part only, write float(...) "
       "around it");
  if (!division->is_constant) note_call(lowerer);
}

Value to_float(Lowerer *lowerer, Value value) {
  if (!is_integer(value.type)) return value;
  if (value.lossy_division) report_lossy_division(lowerer, value.lossy_division);
  Value converted = {type_vector(TYPE_FLOAT, value.type->rows), value.parts};
  scalarise_conversion(lowerer->graph, value, converted);
  return converted;
}

Value convert_implicitly(Lowerer *lowerer, const Expression *expression, Value value) {
  if (expression->becomes_float) return to_float(lowerer, value);
  if (!expression->becomes_uint) return value;
  value.type = type_vector(TYPE_UINT, value.type->rows);
  scalarise_conversion(lowerer->graph, value, value);
  return value;
}

Value operate(Lowerer *lowerer, const Expression *op, Value left, Value right) {
  if (left.type->kind == TYPE_FLOAT) right = to_float(lowerer, right);
  if (right.type->kind == TYPE_FLOAT) left = to_float(lowerer, left);
  Value result = new_value(lowerer, op->type);
  scalarise_binary(lowerer->graph, op, left, right, &result);
  check_folding(lowerer, op, op->right);
  return result;
}

Value construct(Lowerer *lowerer, const Expression *call) {
  Value result = new_value(lowerer, call->type);
  int mark = lowerer->scratch_used;
  for (int i = 0, filled = 0; i < call->items.count; i++) {
    Value argument = evaluate(lowerer, call->items.items[i]);
    scalarise_argument(lowerer->graph, call, argument, result, &filled);
    lowerer->scratch_used = mark;
  }
  return result;
}

// modf
static Value split_fraction(Lowerer *lowerer, const Expression *call) {
  Value value = evaluate(lowerer, call->items.items[0]);
  Value whole = new_value(lowerer, value.type);
  for (int i = 0; i < value.type->size; i++) {
    whole.parts[i] = apply1(lowerer->graph, OP_TRUNC, value.parts[i]);
    value.parts[i] = subtract(lowerer->graph, value.parts[i], whole.parts[i]);
  }
  store(lowerer, locate(lowerer, call->items.items[1], true), whole);
  return value;
}

// A power of a negative number is right only where its exponent is a constant.
static void note_wanted_constants(Lowerer *lowerer, BuiltinId id, const Value *arguments) {
  if (id != BUILTIN_POW) return;
  assert(arguments[0].type && arguments[0].parts);
  for (int i = 0; i < arguments[0].type->size; i++)
    if (node_at(lowerer->graph, arguments[0].parts[i])->interval.low < 0)
      want_constant(lowerer, arguments[1].parts[arguments[1].type->size > 1 ? i : 0]);
}

Value call_builtin(Lowerer *lowerer, const Expression *call) {
  BuiltinId id = call->builtin->id;
  if (id == BUILTIN_MODF) return split_fraction(lowerer, call);
  Value arguments[MOST_BUILTIN_PARAMETERS] = {0};
  for (int i = 0; i < call->items.count; i++)
    arguments[i] = evaluate(lowerer, call->items.items[i]);
  Value result = new_value(lowerer, call->type);
  note_wanted_constants(lowerer, id, arguments);
  if (lowerer->options.hooks && takes_slopes(id))
    lowerer->options.hooks->take_slopes(lowerer, call, arguments, &result);
  else
    scalarise_builtin(lowerer->graph, call, arguments, &result);
  check_folding(lowerer, call, id == BUILTIN_MOD ? call->items.items[1] : NULL);
  return result;
}
