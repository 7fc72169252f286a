#include "derive/warnings.h"

#include "derive/forward.h"

static void warn_of_input(Context *context, const Global *input) {
  const char *name = input->name;
  warning(context, input->first_use,
          "the result depends on '%s', which counts as constant near a vertex, so the normal is "
          "exact only where it is",
          name);
  bool has_examples = input->input == INPUT_UV || input->input == INPUT_NORMAL;
  note(context, NOWHERE, "put %s %s:", has_examples ? "one of these lines" : "this line",
       is_builtin_input(input->input) ? "at the top of the warp" : "after its declaration");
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
  if (!has_examples)
    note(context, NOWHERE,
         "if it follows a formula of 'position', write withSlope(%s, that formula) in place of "
         "detach",
         name);
}

void warn_of_missing_slopes(const Module *module, const NodeId *roots, int count) {
  const Graph *graph = module->graph;
  Arena *scratch = arena_create_child(graph->arena);
  const uint8_t *is_on_path = mark_slope_paths(graph, roots, count, scratch);
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (!is_on_path[id] || node->op != OP_INPUT || node->input.index == INPUT_POSITION) continue;
    const Global *input = &module->inputs.items[node->input.index];
    if (input->qualifier == QUALIFIER_ATTRIBUTE) warn_of_input(graph->context, input);
  }
  arena_destroy(scratch);
}
