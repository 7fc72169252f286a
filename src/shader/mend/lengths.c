// Most shaders normalise the normal that they pass on. If all that the second stage gives is such a
// direction, the first stage need not normalise too, and the shader costs what a warp does.
#include "shader/mend/values.h"

enum { NO_DEGREE = -100 };

// Gives false unless the parts are `normalize(direction)`.
static bool find_direction(const Graph *graph, const NodeId parts[3], NodeId direction[3]) {
  const Node *first = node_at(graph, parts[0]);
  if (first->op != OP_MULTIPLY) return false;
  NodeId factor = first->operands[node_at(graph, first->operands[1])->op == OP_SAFE_RSQRT];
  if (node_at(graph, factor)->op != OP_SAFE_RSQRT) return false;
  const Node *square = node_at(graph, node_at(graph, factor)->operands[0]);
  if (square->op != OP_DOT || square->operands[0] != square->operands[1]) return false;
  const Node *vector = node_at(graph, square->operands[0]);
  for (int i = 0; i < 3; i++) {
    direction[i] = vector->operands[i];
    if (vector->arity != 3 || parts[i] != graph_find(graph, OP_MULTIPLY, direction[i], factor))
      return false;
  }
  return true;
}

bool is_normalised(const Graph *graph, const NodeId *parts, int count) {
  NodeId direction[3];
  return count == 3 && find_direction(graph, parts, direction);
}

// The power of the normal's length by which the node grows.
static int degree_of(const Node *node, const int *degrees) {
  int first = node->arity ? degrees[node->operands[0]] : 0;
  bool are_alike = true;
  for (int i = 0; i < node->arity; i++) {
    if (degrees[node->operands[i]] == NO_DEGREE) return NO_DEGREE;
    are_alike &= degrees[node->operands[i]] == first;
  }
  switch (node->op) {
  case OP_MULTIPLY:
  case OP_DOT: {
    int sum = first + degrees[node->operands[1]];
    return sum >= -2 && sum <= 2 ? sum : NO_DEGREE;
  }
  case OP_SAFE_RSQRT: return first % 2 ? NO_DEGREE : -first / 2;
  case OP_NEGATE:
  case OP_ADD:
  case OP_SUBTRACT:
  case OP_VECTOR: return are_alike ? first : NO_DEGREE;
  default: return are_alike && !first ? 0 : NO_DEGREE;
  }
}

static const int *find_degrees(const Graph *graph, int normal) {
  int *degrees = NEW_ARRAY(graph->arena, int, graph->nodes.count);
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    degrees[id] = node->op == OP_INPUT ? node->input.index == normal : degree_of(node, degrees);
  }
  return degrees;
}

// A call's value is a unit vector already.
static bool find_unit(const Shader *shader, Result result, const int *degrees,
                      NodeId direction[3]) {
  const NodeId *parts = &shader->second_stage->results.items[result.first];
  if (result.type->size != 3) return false;
  bool is_call = result.use == FOR_SITE && shader->sites.items[result.index]->kind != SITE_SLOPE;
  for (int i = 0; is_call && i < 3; i++) direction[i] = parts[i];
  if (!is_call && !find_direction(shader->second_stage, parts, direction)) return false;
  int degree = degrees[direction[0]];
  return degree >= 0 && degrees[direction[1]] == degree && degrees[direction[2]] == degree;
}

void normalise_once(Shader *shader) {
  Graph *graph = shader->second_stage;
  if (shader->needs_tangent || has_links(graph)) return;
  const int *degrees = find_degrees(graph, shader->surface_normal->input);
  NodeId direction[3];
  bool has_output = false;
  for (int i = 0; i < shader->results.count; i++) {
    Result result = shader->results.items[i];
    if (result.stage && !find_unit(shader, result, degrees, direction)) return;
    has_output |= result.stage && result.use == FOR_OUTPUT;
  }
  for (int i = 0; has_output && i < shader->results.count; i++) {
    Result result = shader->results.items[i];
    if (!result.stage || !find_unit(shader, result, degrees, direction)) continue;
    for (int j = 0; j < 3; j++) graph->results.items[result.first + j] = direction[j];
  }
  shader->normalises_late = has_output;
}
