#include "derive/warnings.h"

#include "derive/forward.h"

static void warn_of_input(Context *context, const Global *input, bool is_in_shader) {
  const char *name = input->name;
  warning(context, input->first_use,
          "the result depends on '%s', which counts as constant near a vertex, so the normal is "
          "exact only where it is",
          name);
  if (can_have_mesh_slope(input))
    note(context, NOWHERE,
         "add --slopes mesh to take its slope from the mesh, which '-t prepare' makes ready");
  if (is_in_shader) {
    note(context, NOWHERE,
         "or, where it moves the vertex, write withSlope(%s, a formula of the position that "
         "changes as it does); detach(%s) accepts it",
         name, name);
    return;
  }
  bool is_normal = input->input == INPUT_NORMAL;
  note(context, NOWHERE, "%sput %s %s:", can_have_mesh_slope(input) ? "or " : "",
       is_normal ? "one of these lines" : "this line",
       is_builtin_input(input->input) ? "at the top of the warp" : "after its declaration");
  if (is_normal) {
    note_code(
        context,
        "vec3 normal = withSlope(normal, normalize(position));  // a sphere about the origin");
    note_code(context, "vec3 normal = withSlope(normal, normalize(position * vec3(1, 0, 1)));  // "
                       "a cylinder about the y axis");
  }
  note_code(context, format(context->arena, "%s %s = detach(%s);  // accept it", input->type->name,
                            name, name));
  if (!is_normal)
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
    if (input->is_of_instance) continue;
    if (graph->slopes && can_have_mesh_slope(input)) continue;
    if (input->qualifier == QUALIFIER_ATTRIBUTE)
      warn_of_input(graph->context, input, module->is_from_shader);
  }
  arena_destroy(scratch);
}
