// Warnings that only the finished graph can give.
#include "lower/lowerer.h"

void note_call(Lowerer *lowerer) {
  const Expression *call = lowerer->frames.call;
  if (call) note(lowerer->context, call->location, "in this call of '%s'", call->text);
}

// Its users absorb the sign.
static NodeId without_sign(const Lowerer *lowerer, NodeId id) {
  const Node *node = node_at(lowerer->graph, id);
  return node->op == OP_NEGATE || node->op == OP_NOT ? node->operands[0] : id;
}

// Only the warp's own top level is judged: a pasted function may well compute more than is needed.
void note_assignment(Lowerer *lowerer, Location location, const Variable *variable, Value value) {
  bool is_result = variable->role == ROLE_RESULT;
  if (variable == lowerer->checked->offset) is_result = !lowerer->offset_use->is_variable;
  bool is_judged = is_result || (is_local_role(variable->role) && !variable->is_read);
  if (!is_judged || lowerer->call_depth || !is_basic(value.type)) return;
  for (int i = 0; i < value.type->size && lowerer->assignments.count < LIMIT_VALUES; i++) {
    NodeId part = value.parts[i];
    const Node *node = node_at(lowerer->graph, part);
    if (node->op != OP_CONSTANT)
      PUSH(lowerer->arena, lowerer->assignments,
           (Assignment){location, variable, without_sign(lowerer, part)});
  }
}

static bool has_settings(const Checked *checked) {
  for (int i = 0; i < checked->inputs.count; i++)
    if (checked->inputs.items[i] && checked->inputs.items[i]->setting) return true;
  return false;
}

// The last offset counts even where it cancels the position.
static const int *count_final_uses(Lowerer *lowerer) {
  int *uses = count_uses(lowerer->graph, lowerer->arena);
  const NodeId *offset = place_of_variable(lowerer, lowerer->checked->offset).values;
  for (int i = 0; i < 3; i++) uses[without_sign(lowerer, offset[i])]++;
  return uses;
}

void warn_of_lost_assignments(Lowerer *lowerer) {
  const Sources *sources = &lowerer->context->sources;
  if (has_settings(lowerer->checked) || lowerer->assignments.count == LIMIT_VALUES) return;
  const int *uses = count_final_uses(lowerer);
  bool *is_settled = NEW_ARRAY(
      lowerer->arena, bool, LAST(sources->files)->first_offset + LAST(sources->files)->length + 1);
  for (int i = 0; i < lowerer->assignments.count; i++) {
    Assignment assignment = lowerer->assignments.items[i];
    is_settled[assignment.location.offset] |=
        uses[assignment.value] && assignment.variable->role == ROLE_RESULT;
  }
  for (int i = 0; i < lowerer->assignments.count; i++) {
    Assignment assignment = lowerer->assignments.items[i];
    if (is_settled[assignment.location.offset] ||
        source_at(sources, assignment.location)->included_at.offset)
      continue;
    is_settled[assignment.location.offset] = true;
    const Variable *variable = assignment.variable;
    warning(lowerer->context, assignment.location,
            "the result does not depend on this value of '%s'%s", variable->name,
            variable->role == ROLE_RESULT
                ? ", which a later statement replaces; to add to it, use '+='"
                : ", which is never used");
    if (variable->role != ROLE_RESULT && is_listed("offset position normal", variable->name))
      note(lowerer->context, variable->location,
           "this declares a new variable, which hides the built-in one");
  }
}
