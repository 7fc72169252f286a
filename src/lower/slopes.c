// gradient, jacobian, curl and derivative. Their results are ordinary nodes, so they nest.
#include "check/builtins.h"
#include "lower/lowerer.h"

static Anchor by_position(Lowerer *lowerer, NodeId value) {
  if (!lowerer->by_position)
    lowerer->by_position =
        derive_by_axes(lowerer->graph, lowerer->arena, (Style){.most_scaled_terms = 1});
  if (!is_constant(lowerer->graph, value) && lowerer->differentiated.count < LIMIT_VALUES)
    PUSH(lowerer->arena, lowerer->differentiated, value);
  return derivatives_of(lowerer->by_position, value);
}

// Each deriver has a place for every node, which counts as work.
static NodeId by_uniform(Lowerer *lowerer, NodeId value, int uniform) {
  if (!lowerer->by_uniform)
    lowerer->by_uniform = NEW_ARRAY(lowerer->arena, Deriver *, lowerer->checked->inputs.count);
  if (!lowerer->by_uniform[uniform])
    lowerer->by_uniform[uniform] = derive_by_uniform(lowerer->graph, lowerer->arena, uniform);
  Deriver *deriver = lowerer->by_uniform[uniform];
  int places = deriver->places.count, slopes = deriver->slopes.count;
  NodeId derivative = derivatives_of(deriver, value).along[0];
  spend(lowerer, deriver->places.count - places + 8 * (deriver->slopes.count - slopes));
  return derivative;
}

void take_derivative(Lowerer *lowerer, const Expression *call, Value of, Value result) {
  BuiltinId id = call->builtin->id;
  Anchor rows[3] = {0};
  for (int i = 0; i < of.type->size && id != BUILTIN_DERIVATIVE; i++)
    rows[i] = by_position(lowerer, of.parts[i]);
  for (int i = 0; i < result.type->size; i++) {
    int next = (i + 1) % 3, last = (i + 2) % 3;
    if (id == BUILTIN_GRADIENT)
      result.parts[i] = rows[0].along[i];
    else if (id == BUILTIN_JACOBIAN)
      result.parts[i] = rows[i % 3].along[i / 3];
    else if (id == BUILTIN_CURL)
      result.parts[i] = subtract(lowerer->graph, rows[last].along[next], rows[next].along[last]);
    else
      result.parts[i] = by_uniform(lowerer, of.parts[i], call->items.items[1]->variable->input);
  }
}
