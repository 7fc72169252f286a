// The exact normal comes out of the first stage, so what reads it is a second one: a graph of its
// own, to which the first stage's values are inputs.
#include "ir/rebuild.h"
#include "shader/mend/values.h"

// The exact normal, tangent and bitangent, in the model's space.
typedef struct {
  NodeId normal[3], tangent[3], bitangent[3];
} ExactFrame;

static void read_vector(Graph *graph, int index, NodeId parts[3]) {
  for (int i = 0; i < 3; i++) parts[i] = input(graph, index, i, SCALAR_FLOAT);
}

// It stays on the side that it was on.
static void turn_bitangent(Graph *graph, const Carrying *carrying, ExactFrame *frame) {
  NodeId normal[3], tangent[3], bitangent[3], across[3];
  read_vector(graph, INPUT_NORMAL, normal);
  read_vector(graph, carrying->tangent->input, tangent);
  read_vector(graph, carrying->bitangent->input, bitangent);
  cross_product(graph, normal, tangent, across);
  NodeId is_left =
      apply2(graph, OP_LESS, dot_product(graph, across, bitangent, 3), number(graph, 0));
  NodeId hand = choose(graph, is_left, number(graph, -1), number(graph, 1));
  cross_product(graph, frame->normal, frame->tangent, across);
  for (int i = 0; i < 3; i++) frame->bitangent[i] = multiply(graph, hand, across[i]);
}

static ExactFrame make_frame(Graph *graph, const Shader *shader, const MendedSurface *surface,
                             const Carrying *carrying) {
  ExactFrame frame;
  read_vector(graph, shader->surface_normal->input, frame.normal);
  unplace_normal(graph, surface->placement, frame.normal);
  read_vector(graph, shader->surface_tangent->input, frame.tangent);
  unplace_tangent(graph, surface->placement, frame.tangent);
  for (int i = 0; i < 3; i++) frame.bitangent[i] = frame.tangent[i];
  if (carrying->tangent && carrying->bitangent) turn_bitangent(graph, carrying, &frame);
  return frame;
}

// 0 if it stays as it is.
static NodeId exact_input(const Shader *shader, const Carrying *carrying, const ExactFrame *frame,
                          const Node *node) {
  int index = node->input.index, axis = node->input.offset;
  if (axis >= 3) return 0;
  if (index == shader->drawn_normal->input || (index == INPUT_NORMAL && shader->mends_normal))
    return frame->normal[axis];
  if (carrying->tangent && index == carrying->tangent->input) return frame->tangent[axis];
  return carrying->bitangent && index == carrying->bitangent->input ? frame->bitangent[axis] : 0;
}

// What is inside a kept loop or function has no one value, and is worked out again.
static bool can_pass_on(const Node *node, int scope) {
  if (!node->arity || scope || node->width > 1 || node->scalar == SCALAR_SAMPLER) return false;
  return node->op != OP_LOOP && node->op != OP_CALL && node->op != OP_ARGUMENT;
}

// A value of the first stage becomes an input, with a number past all others and its node for an
// offset.
static Graph *cut(Lowerer *lowerer, const Graph *whole, const MendedSurface *surface,
                  const Carrying *carrying) {
  const Shader *shader = lowered_shader(lowerer);
  const int *scopes = find_scopes(lowerer->graph, lowerer->arena);
  Rebuild rebuild = rebuild_begin(whole, 1);
  ExactFrame frame = make_frame(rebuild.to, shader, surface, carrying);
  for (const Node *node; (node = rebuild_next(&rebuild));) {
    NodeId stand_in = carrying->stand_ins[rebuild.at];
    if (stand_in) node = node_at(lowerer->graph, stand_in);
    NodeId copy = node->op == OP_INPUT ? exact_input(shader, carrying, &frame, node) : 0;
    if (!copy && stand_in) copy = graph_intern_copy(rebuild.to, node);
    bool is_late = carrying->marks[rebuild.at] & (CARRIES | IS_EXACT);
    if (!copy && !is_late && can_pass_on(node, scopes[rebuild.at]))
      copy = input(rebuild.to, lowerer->checked->inputs.count, rebuild.at, node->scalar);
    rebuild_set(&rebuild, copy ? copy : rebuild_copy(&rebuild, rebuild.map));
  }
  return rebuild_finish(&rebuild);
}

static NodeId pass_on(Lowerer *lowerer, Module *module, Graph *to, NodeId value) {
  Arena *lasting = lowerer->context->arena;
  Graph *first = lowerer->graph;
  const Node *node = node_at(first, value);
  const char *name = node->label && node->label->name ? node->label->name : "value";
  int index = module->inputs.count;
  Global global = {name, type_of_node(node), QUALIFIER_UNIFORM, index, .is_argument = true};
  PUSH(lasting, module->inputs, global);
  Result result = {name, global.type, FOR_SECOND_STAGE, index, 0, first->results.count};
  PUSH(lasting, lowered_shader(lowerer)->results, result);
  PUSH(first->arena, first->results, value);
  return input(to, index, 0, node->scalar);
}

Graph *split_off_second_stage(Lowerer *lowerer, Module *module, const MendedSurface *surface,
                              const Carrying *carrying, NodeList late) {
  Shader *shader = lowered_shader(lowerer);
  Graph whole = *lowerer->graph;
  whole.results.items = late.items;
  whole.results.count = late.count;
  Graph *second = cut(lowerer, &whole, surface, carrying);

  Rebuild rebuild = rebuild_begin(second, 1);
  for (const Node *node; (node = rebuild_next(&rebuild));) {
    int index = node->op == OP_INPUT ? node->input.index : -1;
    shader->needs_normal |= index == shader->surface_normal->input;
    shader->needs_tangent |= index == shader->surface_tangent->input;
    if (index == lowerer->checked->inputs.count)
      rebuild_set(&rebuild, pass_on(lowerer, module, rebuild.to, node->input.offset));
    else
      rebuild_set(&rebuild, rebuild_copy(&rebuild, rebuild.map));
  }
  advance(&second, rebuild_finish(&rebuild));
  return second;
}

static const Variable *supplied(const Shader *shader, const char *name) {
  return table_get(&shader->engine_variables, name);
}

// The inverse transpose of the model's matrix has made it as much longer as the transpose makes the
// unit normal shorter.
Graph *with_scaled_normal(Lowerer *lowerer, Module *module) {
  const Shader *shader = lowered_shader(lowerer);
  if (!supplied(shader, "warpc_unit")) return NULL;
  module->is_in_world = true;
  module->inputs.items[INPUT_NORMAL].name = "warpc_unit";
  Rebuild rebuild = rebuild_begin(lowerer->graph, 1);
  Graph *to = rebuild.to;
  NodeId unit[3], back[3];
  read_vector(to, INPUT_NORMAL, unit);
  for (int i = 0; i < 3; i++) {
    NodeId axis[3];
    for (int j = 0; j < 3; j++) axis[j] = input(to, INPUT_MODEL_MATRIX, 4 * i + j, SCALAR_FLOAT);
    back[i] = dot_product(to, axis, unit, 3);
  }
  NodeId per_length = apply1(to, OP_SAFE_RSQRT, dot_product(to, back, back, 3));
  NodeId by = input(to, supplied(shader, "warpc_scale")->input, 0, SCALAR_FLOAT);
  NodeId length = multiply(to, by, per_length);
  for (const Node *node; (node = rebuild_next(&rebuild));) {
    bool is_normal = node->op == OP_INPUT && node->input.index == INPUT_NORMAL;
    rebuild_set(&rebuild, is_normal ? multiply(to, unit[node->input.offset], length)
                                    : rebuild_copy(&rebuild, rebuild.map));
  }
  return rebuild_finish(&rebuild);
}
