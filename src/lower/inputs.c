// The value that a variable has before any statement gives it one.
#include "lower/lowerer.h"

// --set comes after `gradient` and `derivative`, so for those the value keeps a pin to the uniform.
static Value set_value(Lowerer *lowerer, const Variable *uniform) {
  Value value = call_function(lowerer, uniform->setting, NULL);
  Variable *const *inputs = lowerer->checked->inputs.items;
  bool is_derived_by = is_clock(uniform->input) ? inputs[INPUT_TIME]->is_derived_by ||
                                                      inputs[INPUT_MILLIS]->is_derived_by
                                                : uniform->is_derived_by;
  for (int i = 0; i < value.type->size && element_or_self(value.type)->kind == TYPE_FLOAT; i++)
    if (is_derived_by || !is_constant(lowerer->graph, value.parts[i]))
      value.parts[i] = apply2(lowerer->graph, OP_PINNED, value.parts[i],
                              input(lowerer->graph, uniform->input, i, SCALAR_FLOAT));
  return value;
}

// What is missing comes from the identity matrix, or from (0, 0, 0, 1).
static Value bound_value(Lowerer *lowerer, const Variable *variable) {
  Value given = call_function(lowerer, variable->binding, NULL);
  const Type *type = variable->type;
  if (same_type(given.type, type)) return given;
  Value value = new_value(lowerer, type);
  for (int i = 0; i < type->size; i++) {
    int row = i % type->rows, column = i / type->rows;
    bool is_given = row < given.type->rows && column < given.type->columns;
    value.parts[i] = is_given ? given.parts[column * given.type->rows + row]
                              : number(lowerer->graph, row == (is_matrix(type) ? column : 3));
  }
  return value;
}

static int aliased_input(const Checked *checked, const Variable *variable) {
  for (int i = 0; i < INPUT_FIRST_DECLARED; i++)
    if (checked->aliases[i] == variable) return i;
  return -1;
}

static NodeId input_part(Lowerer *lowerer, const Variable *variable, int part) {
  Graph *graph = lowerer->graph;
  int index = variable->input;
  if (variable->is_affine && part % 4 == 3) return number(graph, part == 15);
  Scalar scalar = scalar_of(element_or_self(variable->type)->kind);
  int alias = aliased_input(lowerer->checked, variable);
  if (alias < 0) return input(graph, index, part, scalar);
  if (part < lowerer->checked->inputs.items[alias]->type->size)
    return input(graph, alias, part, scalar);
  return apply1(graph, OP_DETACH, input(graph, index, part, scalar));
}

Value first_value(Lowerer *lowerer, const Variable *variable) {
  if (variable->setting) return set_value(lowerer, variable);
  if (variable->binding) return bound_value(lowerer, variable);
  if (variable->is_constant) return evaluate(lowerer, variable->value);
  if (variable->leaves.count) return gather_leaves(lowerer, variable);
  if (variable->type->kind == TYPE_SAMPLER)
    return value_of_node(
        lowerer, variable->type,
        sampler_input(lowerer->graph, variable->input, variable->type, variable->step));
  if (variable->input < 0) return zero_value(lowerer, variable->type);
  Value value = new_value(lowerer, variable->type);
  for (int i = 0; i < value.type->size; i++) value.parts[i] = input_part(lowerer, variable, i);
  return value;
}
