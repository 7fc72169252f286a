#include "ir/verify.h"

#include <float.h>
#include <math.h>

#include "ir/interval.h"
#include "ir/structure.h"

// `generic` is the type that I, N or A has stood for so far in this signature, or -1.
static bool fits_letter(const Node *node, char letter, int *generic) {
  bool is_float = node->scalar == SCALAR_FLOAT;
  if (letter == 'v') return node->width >= 2 && node->width <= 4;
  if (letter == 't') return node->width == 4;
  if (letter == 'e') return is_float && (node->width == 2 || node->width == 3);
  if (node->width != 1) return false;
  if (letter == 'c') return true;
  if (letter == 'f') return is_float;
  if (letter == 'i') return node->scalar == SCALAR_INT;
  if (letter == 'u') return node->scalar == SCALAR_UINT;
  if (letter == 'b') return node->scalar == SCALAR_BOOL;
  if (letter == 's') return node->scalar == SCALAR_SAMPLER;
  if (letter == 'I' && !is_integer_scalar(node->scalar)) return false;
  if (letter == 'N' && !is_numeric(type_of_node(node))) return false;
  if (*generic < 0) *generic = node->scalar;
  return node->scalar == *generic;
}

static const char *verify_signature(const Graph *graph, const Node *node) {
  int generic = -1;
  if (!fits_letter(node, operations[node->op].signature[0], &generic))
    return "its result has the wrong type";
  const char *letter = operand_types(node->op);
  bool is_optional = false;
  for (int i = 0; i < node->arity; i++, letter++) {
    if (*letter == '?') {
      is_optional = true;
      letter++;
    }
    if (!*letter) return "it has too many operands";
    if (!fits_letter(node_at(graph, node->operands[i]), *letter, &generic))
      return "an operand has the wrong type";
  }
  if (*letter && *letter != '?' && !is_optional) return "it has too few operands";
  return NULL;
}

static const char *verify_constant(const Graph *graph, const Node *node) {
  double value = node->value;
  if (!(fabs(value) <= FLT_MAX)) return "it is not finite";
  if (node->scalar == SCALAR_UINT && (value < 0 || value > UINT32_MAX)) return "it is no uint";
  if (node->scalar == SCALAR_INT && (value < INT32_MIN || value > INT32_MAX)) return "it is no int";
  if (node->scalar != SCALAR_FLOAT) return value == floor(value) ? NULL : "it is not whole";
  if (graph->rounds_constants && value != (float)value) return "it has more than 32 bits";
  return NULL;
}

static const char *verify_read(const Graph *graph, const Node *node) {
  const Node *sampler = node_at(graph, node->operands[0]);
  const Node *place = node_at(graph, node->operands[1]);
  if (sampler->op != OP_INPUT) return "its sampler is no input";
  const Type *type = type_of_node(sampler);
  if (node->scalar != scalar_of(type->texel)) return "its result is not the sampler's texel";
  Scalar wanted = node->op == OP_TEXTURE ? SCALAR_FLOAT : SCALAR_INT;
  if (place->op != OP_VECTOR || place->scalar != wanted ||
      place->width != coordinate_count(type->shape))
    return "its coordinates do not fit the sampler";
  if (node->arity < 4) return NULL;
  const Node *offset = node_at(graph, node->operands[3]);
  bool fits = offset->op == OP_VECTOR && offset->scalar == SCALAR_INT &&
              offset->width == axis_count(type->shape);
  for (int i = 0; fits && i < offset->arity; i++) fits = is_constant(graph, offset->operands[i]);
  return fits ? NULL : "its offset is not a constant that fits the sampler";
}

// What the signatures cannot say.
static const char *verify_shape(const Graph *graph, const Node *node) {
  if (node->op == OP_CONSTANT) return verify_constant(graph, node);
  if (!node->arity) return NULL;
  const Node *a = node_at(graph, node->operands[0]);
  const Node *b = node_at(graph, node->operands[1]);
  if (node->op == OP_DOT && (a->op != OP_VECTOR || b->op != OP_VECTOR || a->width != b->width))
    return "its operands are not two vectors of one size";
  if (node->op == OP_COMPONENT && (b->op != OP_CONSTANT || b->value < 0 || b->value >= a->width))
    return "its vector has no such component";
  if ((node->op == OP_COMPONENT || node->op == OP_VECTOR || node->op == OP_DOT) &&
      node->scalar != a->scalar)
    return "its result has the wrong type";
  if (node->op == OP_TEXTURE || node->op == OP_TEXEL_FETCH) return verify_read(graph, node);
  if (node->op == OP_LOOKUP && a->op != OP_INPUT) return "it does not read an input";
  return NULL;
}

static const char *verify_interval(const Graph *graph, const Node *node) {
  Interval stored = node->interval;
  if (!(stored.low <= stored.high)) return "its interval is empty";
  Interval fresh = interval_of(graph, node);
  if (fresh.low != stored.low || fresh.high != stored.high || fresh.hazards != stored.hazards)
    return "its interval does not follow from those of its operands";
  return NULL;
}

static const char *verify_node(const Graph *graph, NodeId id) {
  const Node *node = node_at(graph, id);
  if (node->op >= OP_COUNT) return "it is no operation";
  for (int i = 0; i < node->arity; i++)
    if (node->operands[i] <= 0 || node->operands[i] >= id) return "an operand does not precede it";
  if (!graph->holds[node->op]) return "the graph does not know that it holds this operation";
  if (graph_find_node(graph, node) != id) return "an equal node precedes it";
  const char *fault = verify_signature(graph, node);
  if (!fault) fault = verify_shape(graph, node);
  if (!fault) fault = verify_interval(graph, node);
  return fault;
}

static bool encloses(const Graph *graph, int outer, int inner) {
  while (inner && inner != outer) inner = region_at(graph, inner)->parent;
  return inner == outer;
}

// `loops` gives the loop of each region.
static const char *verify_scope(const Graph *graph, NodeId id, const int *scopes,
                                const NodeId *loops) {
  const Node *node = node_at(graph, id);
  int scope = node->op == OP_LOOP ? region_of(graph, node) : scopes[id];
  int count = node->op == OP_EXIT || node->op == OP_RESULT ? 1 : node->arity;
  for (int i = 0; i < count; i++)
    if (!encloses(graph, scopes[node->operands[i]], scope)) return "an operand has left its region";
  if (node->op != OP_CARRIED) return NULL;
  if (scopes[node->operands[0]] == scope) return "its first value is inside its loop";
  if (!node->link || node_at(graph, node->link)->scalar != node->scalar)
    return "it has no next value";
  if (!encloses(graph, scopes[node->link], scope)) return "its next value has left its region";
  return node->link < loops[scope] && id < loops[scope] ? NULL : "its loop does not follow it";
}

static const char *verify_regions(const Graph *graph, Arena *arena) {
  const int *uses = count_uses(graph, arena);
  const int *scopes = find_scopes(graph, arena);
  NodeId *loops = NEW_ARRAY(arena, NodeId, graph->structure->regions.count);
  for (NodeId id = 1; id < graph->nodes.count; id++)
    if (uses[id] && node_at(graph, id)->op == OP_LOOP)
      loops[region_of(graph, node_at(graph, id))] = id;
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const char *fault = uses[id] ? verify_scope(graph, id, scopes, loops) : NULL;
    if (fault) return format(graph->context->arena, "node %d: %s", id, fault);
  }
  for (int i = 0; i < graph->results.count; i++)
    if (scopes[graph->results.items[i]]) return "a result is inside a loop or a function";
  return NULL;
}

const char *verify_graph(const Graph *graph, Arena *arena) {
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const char *fault = verify_node(graph, id);
    if (fault) return format(arena, "node %d: %s", id, fault);
  }
  for (int i = 0; i < graph->results.count; i++) {
    NodeId id = graph->results.items[i];
    if (id < 0 || id >= graph->nodes.count) return format(arena, "result %d is no node", i);
    if (id && node_at(graph, id)->width != 1) return format(arena, "result %d is no scalar", i);
  }
  if (!has_links(graph)) return NULL;
  Arena *scratch = arena_create_child(arena);
  const char *fault = verify_regions(graph, scratch);
  arena_destroy(scratch);
  return fault;
}
