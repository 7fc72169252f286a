#include "emit/interface.h"

// Whether the caller provides it: a built-in that the warp names, or its own that is not --set.
static bool is_provided(const Checked *checked, int index) {
  return index < INPUT_FIRST_DECLARED ? checked->is_named[index]
                                      : !checked->inputs.items[index]->setting;
}

bool *find_used_inputs(const Graph *warp, const Checked *checked) {
  Arena *scratch = arena_create_child(warp->context->arena);
  const int *uses = count_uses(warp, scratch);
  bool *is_used = NEW_ARRAY(warp->context->arena, bool, checked->inputs.count);
  for (NodeId id = 1; id < warp->nodes.count; id++) {
    const Node *node = node_at(warp, id);
    if (!uses[id] || node->op != OP_INPUT) continue;
    // A uniform that --set replaced is still there as a pin.
    is_used[node->input.index] = is_provided(checked, node->input.index);
  }
  arena_destroy(scratch);
  return is_used;
}

static void add_port(Arena *arena, Ports *ports, const Variable *variable, Dialect dialect) {
  PUSH(arena, *ports,
       (Port){variable->name, variable->type, variable->role, variable, NULL, -1, -1, -1});
  if (variable->type->kind != TYPE_SAMPLER || dialect != DIALECT_100) return;
  const char *size = format(arena, "%sSize", variable->name);
  PUSH(arena, *ports,
       (Port){size, type_vector(TYPE_FLOAT, 2), ROLE_UNIFORM, NULL, variable->name, -1, -1, -1});
}

// With no `is_used`, takes every input that the warp names or declares.
static Ports list_ports(Arena *arena, const Checked *checked, const bool *is_used,
                        Dialect dialect) {
  Ports ports = {0};
  for (int i = INPUT_UV; i < checked->inputs.count; i++) {
    const Variable *input = checked->inputs.items[i];
    if (input && (is_used ? is_used[i] : is_provided(checked, i)))
      add_port(arena, &ports, input, dialect);
  }
  for (int i = 0; i < checked->interface.count; i++)
    if (checked->interface.items[i]->role == ROLE_VARYING)
      add_port(arena, &ports, checked->interface.items[i], dialect);
  return ports;
}

Ports needed_ports(Arena *arena, const Checked *checked, const bool *is_used, Dialect dialect) {
  return list_ports(arena, checked, is_used, dialect);
}

Ports parameter_ports(Arena *arena, const Checked *checked, Dialect dialect) {
  return list_ports(arena, checked, NULL, dialect);
}
