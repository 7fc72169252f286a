// Warnings that only the finished graph can give.
#include "graph/normal.h"
#include "lower/lowerer.h"

void note_call(Lowerer *lowerer) {
  const Expression *call = lowerer->frames.call;
  if (call) note(lowerer->context, call->location, "in this call of '%s'", call->text);
}

// Only the warp's own top level is judged: a pasted function may well compute more than is needed.
void note_assignment(Lowerer *lowerer, Location location, const Variable *variable, Value value) {
  bool is_judged =
      variable->role == ROLE_RESULT || (variable->role <= ROLE_CONST && !variable->is_read);
  if (!is_judged || lowerer->call_depth || !is_basic(value.type)) return;
  for (int i = 0; i < value.type->size && lowerer->assignments.count < LIMIT_VALUES; i++) {
    NodeId part = value.parts[i];
    const Node *node = node_at(lowerer->graph, part);
    if (node->op == OP_NEGATE || node->op == OP_NOT)
      part = node->operands[0]; // its users absorb it
    if (node->op != OP_CONSTANT)
      PUSH(lowerer->arena, lowerer->assignments, (Assignment){location, variable, part});
  }
}

static bool has_settings(const Checked *checked) {
  for (int i = 0; i < checked->inputs.count; i++)
    if (checked->inputs.items[i] && checked->inputs.items[i]->setting) return true;
  return false;
}

void warn_of_lost_assignments(Lowerer *lowerer) {
  const Sources *sources = &lowerer->context->sources;
  if (has_settings(lowerer->checked) || lowerer->assignments.count == LIMIT_VALUES) return;
  const int *uses = count_uses(lowerer->graph, lowerer->arena);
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

static void warn_of_input(Context *context, const Variable *input) {
  const char *name = input->name;
  warning(context, input->first_use,
          "the result depends on '%s', which counts as constant near a vertex, so the normal is "
          "exact only where it is",
          name);
  note(context, NOWHERE,
       "put %s %s:", input->input <= INPUT_UV ? "one of these lines" : "this line",
       input->input < INPUT_FIRST_DECLARED ? "at the top of the warp" : "after its declaration");
  if (input->input == INPUT_UV) {
    note_code(context, "vec2 uv = withSlope(uv, position.xy / 2);  // a plane 2 wide and 2 high");
  } else if (input->input == INPUT_NORMAL) {
    note_code(
        context,
        "vec3 normal = withSlope(normal, normalize(position));  // a sphere about the origin");
    note_code(context, "vec3 normal = withSlope(normal, normalize(position * vec3(1, 0, 1)));  // "
                       "a cylinder about the y axis");
  }
  note_code(context, format(context->arena, "%s %s = detach(%s);  // accept it", input->type->name,
                            name, name));
  if (input->input > INPUT_UV)
    note(context, NOWHERE,
         "if it follows a formula of 'position', write withSlope(%s, that formula) in place of "
         "detach",
         name);
}

void warn_of_missing_slopes(Lowerer *lowerer) {
  const Graph *graph = lowerer->graph;
  const bool *is_on_path = mark_slope_paths(graph, lowerer->differentiated.items,
                                            lowerer->differentiated.count, lowerer->arena);
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (!is_on_path[id] || node->op != OP_INPUT) continue;
    const Variable *input = lowerer->checked->inputs.items[node->input.index];
    if (input->role == ROLE_ATTRIBUTE) warn_of_input(lowerer->context, input);
  }
}
