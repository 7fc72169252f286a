#include "derive/mesh_slopes.h"

#include "derive/forward.h"
#include "derive/surface.h"
#include "ir/dependence.h"
#include "ir/rebuild.h"
#include "ir/schedule.h"

static uint8_t *mark_needed_slopes(const Graph *graph, Arena *arena) {
  NodeList roots = {0};
  for (int i = 0; i < 3; i++) PUSH(arena, roots, graph->results.items[RESULT_POSITION + i]);
  const int *uses = count_uses(graph, arena);
  for (NodeId id = 1; id < graph->nodes.count; id++)
    if (uses[id] && node_at(graph, id)->op == OP_PARTIAL)
      PUSH(arena, roots, node_at(graph, id)->operands[0]);
  return mark_slope_paths(graph, roots.items, roots.count, arena);
}

// A bit for each component of each input. A matrix belongs to an instance, and so is constant.
static uint8_t *find_needed_components(const Module *module, const uint8_t *is_on_path,
                                       Arena *arena) {
  uint8_t *components = NEW_ARRAY(arena, uint8_t, module->inputs.count);
  for (NodeId id = 1; id < module->graph->nodes.count; id++) {
    const Node *node = node_at(module->graph, id);
    if (!is_on_path[id] || node->op != OP_INPUT || node->scalar != SCALAR_FLOAT) continue;
    if (can_have_mesh_slope(&module->inputs.items[node->input.index]))
      components[node->input.index] |= 1 << node->input.offset;
  }
  return components;
}

// Such a read takes its step from the spacing of the vertices.
static bool reads_texture_across_mesh(const Graph *graph, const uint8_t *is_on_path, Arena *arena) {
  const uint8_t *sources = mark_dependence(graph, arena);
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (!is_on_path[id] || node->op != OP_TEXTURE || node->scalar != SCALAR_FLOAT) continue;
    bool has_step = node_at(graph, node->operands[0])->input.step > 0;
    if (!has_step && (sources[node->operands[1]] & DEPENDS_ON_POSITION)) return true;
  }
  return false;
}

static void add_entry(Arena *arena, SlopeLayout *layout, int input, int component, int size) {
  PUSH(arena, layout->entries, (SlopeEntry){input, component, layout->number_count});
  layout->number_count += size;
}

static void lay_out_slopes(Arena *arena, SlopeLayout *layout, const uint8_t *components) {
  layout->number_count = TANGENT_SLOPES;
  if (components[INPUT_NORMAL]) add_entry(arena, layout, INPUT_NORMAL, 0, NORMAL_SLOPES);
  for (int input = 0; input < layout->first_input; input++)
    for (int i = 0; input != INPUT_NORMAL && i < 4; i++)
      if (components[input] >> i & 1) add_entry(arena, layout, input, i, SCALAR_SLOPES);
  layout->attribute_count = (layout->number_count + 3) / 4;
}

static void refuse_namesake(const Global *globals, int count, const char *name, Context *context) {
  for (int i = 0; i < count; i++)
    if (equal(globals[i].name, name))
      fatal(context, globals[i].location,
            "--slopes mesh needs the name '%s' for itself; rename this", name);
}

static void add_attributes(Module *module, const SlopeLayout *layout) {
  Context *context = module->graph->context;
  if (layout->attribute_count > LIMIT_SLOPE_ATTRIBUTES)
    fatal(context, module->inputs.items[LAST(layout->entries).input].location,
          "the slopes of the warp's attributes take %d more, which passes the limit of %d; put "
          "detach(...) around those that need none",
          layout->attribute_count, LIMIT_SLOPE_ATTRIBUTES);
  for (int i = 0; i < layout->attribute_count; i++) {
    const char *name = format(context->arena, "aSlopes%d", i);
    refuse_namesake(module->inputs.items, layout->first_input, name, context);
    refuse_namesake(module->varyings.items, module->varyings.count, name, context);
    Global attribute = {name, type_vector(TYPE_FLOAT, 4), QUALIFIER_ATTRIBUTE,
                        layout->first_input + i};
    attribute.is_parameter = attribute.is_used = true;
    PUSH(context->arena, module->inputs, attribute);
  }
}

// The tangents rest on the normal. The position alone needs them only for a `gradient`.
static void require_frame(Module *module) {
  Global *inputs = module->inputs.items;
  inputs[INPUT_NORMAL].is_used = true;
  inputs[INPUT_NORMAL].is_parameter |= module->graph->holds[OP_PARTIAL];
  if (module->is_in_world)
    inputs[INPUT_MODEL_MATRIX].is_used = inputs[INPUT_MODEL_MATRIX].is_parameter = true;
}

void plan_mesh_slopes(Module *module) {
  Graph *graph = module->graph;
  Arena *lasting = graph->context->arena;
  Arena *scratch = arena_create_child(lasting);
  const uint8_t *is_on_path = mark_needed_slopes(graph, scratch);
  SlopeLayout layout = {.first_input = module->inputs.count, .is_in_world = module->is_in_world};
  lay_out_slopes(lasting, &layout, find_needed_components(module, is_on_path, scratch));
  if (layout.entries.count || reads_texture_across_mesh(graph, is_on_path, scratch)) {
    graph->slopes = arena_copy(lasting, &layout, sizeof layout);
    add_attributes(module, &layout);
    require_frame(module);
  }
  arena_destroy(scratch);
}

// How many steps along each tangent the position is.
static void measure_position(Graph *graph, const Surface *surface, NodeId steps[2]) {
  NodeId position[3];
  for (int i = 0; i < 3; i++) position[i] = input(graph, INPUT_POSITION, i, SCALAR_FLOAT);
  for (int i = 0; i < 2; i++) {
    NodeId distance = sum_of_products(graph, surface->tangents[i], position, 3);
    NodeId count =
        multiply(graph, multiply(graph, distance, surface->per_spacing), surface->per_spacing);
    steps[i] = apply2(graph, OP_ALONG_MESH, count, integer(graph, i));
  }
}

// How much the input changes over one of the two steps; for the normal, times their length.
static NodeId change_of(Graph *graph, const Surface *surface, SlopeEntry entry, int component,
                        int step) {
  const NodeId *numbers = &surface->numbers[entry.at];
  if (entry.input != INPUT_NORMAL) return numbers[step];
  NodeId tangents[2] = {surface->tangents[0][component], surface->tangents[1][component]};
  return sum_of_products(graph, &numbers[2 * step], tangents, 2);
}

// Null unless the node reads an attribute that the layout has slopes for.
static const SlopeEntry *entry_for(const SlopeLayout *layout, const Node *node) {
  for (int i = 0; layout && node->op == OP_INPUT && i < layout->entries.count; i++) {
    const SlopeEntry *entry = &layout->entries.items[i];
    if (entry->input != node->input.index) continue;
    if (entry->input == INPUT_NORMAL || entry->component == node->input.offset) return entry;
  }
  return NULL;
}

static NodeId with_mesh_slope(Graph *graph, const Surface *surface, const NodeId steps[2],
                              NodeId id) {
  const Node *node = node_at(graph, id);
  const SlopeEntry *entry = entry_for(graph->slopes, node);
  if (!entry) return id;
  NodeId changes[2];
  for (int step = 0; step < 2; step++)
    changes[step] = change_of(graph, surface, *entry, node->input.offset, step);
  NodeId change = sum_of_products(graph, changes, steps, 2);
  if (entry->input == INPUT_NORMAL) change = multiply(graph, change, surface->per_spacing);
  return apply2(graph, OP_WITH_SLOPE, id, change);
}

Graph *give_mesh_slopes(const Graph *graph) {
  if (!graph->slopes || !graph->slopes->entries.count) return NULL;
  Rebuild rebuild = rebuild_begin(graph, 1);
  Surface surface = read_surface(rebuild.to, rebuild.scratch);
  NodeId steps[2];
  measure_position(rebuild.to, &surface, steps);
  for (const Node *node; (node = rebuild_next(&rebuild));) {
    NodeId copy = rebuild_copy(&rebuild, rebuild.map);
    if (node->op == OP_INPUT) copy = with_mesh_slope(rebuild.to, &surface, steps, copy);
    rebuild_set(&rebuild, copy);
  }
  return rebuild_finish(&rebuild);
}

Graph *without_mesh_slopes(const Graph *graph) {
  Rebuild rebuild = rebuild_begin(graph, 1);
  rebuild.to->slopes = NULL;
  for (const Node *node; (node = rebuild_next(&rebuild));) {
    if (node->op == OP_WITH_SLOPE && entry_for(graph->slopes, node_at(graph, node->operands[0])))
      rebuild_set(&rebuild, rebuild.map[node->operands[0]]);
    else
      rebuild_set(&rebuild, rebuild_copy(&rebuild, rebuild.map));
  }
  return rebuild_finish(&rebuild);
}
