#include "ir/graph.h"

#include <string.h>

#include "ir/interval.h"

static uint32_t hash_node(const Node *node) {
  uint64_t a = (uint32_t)node->operands[0], b = (uint32_t)node->operands[1];
  bool swaps = has_trait(node->op, COMMUTES) && a > b;
  uint64_t hash = (swaps ? b << 32 | a : a << 32 | b) * 0x9E3779B97F4A7C15U;
  hash ^= hash >> 29;
  hash += (uint64_t)node->operands[2] << 32 | (uint32_t)node->operands[3] << 10;
  hash += (uint64_t)node->op << 2 | node->scalar;
  return (uint32_t)(hash * 0xBF58476D1CE4E5B9U >> 32);
}

static bool is_same(const Node *a, const Node *b) {
  if (a->op != b->op || a->scalar != b->scalar) return false;
  if (memcmp(a->operands, b->operands, sizeof a->operands) == 0) return true;
  return has_trait(a->op, COMMUTES) && a->operands[0] == b->operands[1] &&
         a->operands[1] == b->operands[0];
}

static bool is_place_for(const Graph *graph, const NodeId *bucket, const Node *node) {
  return !*bucket || is_same(node_at(graph, *bucket), node);
}

// An operation first tries two buckets that go with its newest operand. That is nearly always a
// recent node, so they are in the cache, where a bucket picked by the hash is not.
static NodeId *find_bucket(const Graph *graph, const Node *node) {
  uint32_t mask = graph->bucket_count - 1;
  if (node->arity) {
    NodeId newest = node->operands[node->operands[1] > node->operands[0]];
    for (uint32_t i = 0; i < 2; i++) {
      NodeId *bucket = &graph->buckets[(2 * (uint32_t)newest + i) & mask];
      if (is_place_for(graph, bucket, node)) return bucket;
    }
  }
  for (uint32_t hash = hash_node(node), stride = hash >> 12 | 1;; hash += stride)
    if (is_place_for(graph, &graph->buckets[hash & mask], node))
      return &graph->buckets[hash & mask];
}

static void make_buckets(Graph *graph, int nodes) {
  for (graph->bucket_count = 64; graph->bucket_count < 2 * (uint32_t)nodes;)
    graph->bucket_count *= 2;
  graph->buckets = NEW_ARRAY(graph->arena, NodeId, graph->bucket_count);
  for (NodeId id = 1; id < graph->nodes.count; id++) *find_bucket(graph, node_at(graph, id)) = id;
}

Graph *graph_create(Context *context, int expected_nodes) {
  return graph_create_in(context->arena, context, expected_nodes);
}

Graph *graph_create_in(Arena *parent, Context *context, int expected_nodes) {
  Arena *arena = arena_create_child(parent);
  Graph *graph = NEW(arena, Graph);
  *graph = (Graph){.context = context, .arena = arena};
  RESERVE(arena, graph->nodes, expected_nodes);
  PUSH(arena, graph->nodes, (Node){.op = OP_INPUT});
  make_buckets(graph, expected_nodes / 2);
  while (graph->results.count < RESULT_VARYINGS) PUSH(arena, graph->results, 0);
  return graph;
}

void graph_destroy(Graph *graph) { arena_destroy(graph->arena); }

static NodeId intern(Graph *graph, const Node *node, bool has_interval) {
  NodeId *bucket = find_bucket(graph, node);
  if (*bucket) return *bucket;
  NodeId id = graph->nodes.count;
  if (id == LIMIT_GRAPH_NODES)
    fatal(graph->context, (Location){.offset = graph->source},
          "the warp is too large: it passes the limit of %d intermediate values",
          LIMIT_GRAPH_NODES);
  for (int i = 0; i < node->arity; i++) assert(node->operands[i] > 0 && node->operands[i] < id);
  Node added = *node;
  added.source = graph->source;
  if (!has_interval) added.interval = interval_of(graph, node);
  PUSH(graph->arena, graph->nodes, added);
  *bucket = id;
  graph->holds[node->op] = true;
  if (2 * (uint32_t)id >= graph->bucket_count) make_buckets(graph, 2 * id);
  return id;
}

NodeId graph_intern(Graph *graph, const Node *node) {
  return intern(graph, node, node->op == OP_INPUT);
}
NodeId graph_intern_copy(Graph *graph, const Node *node) { return intern(graph, node, true); }

NodeId graph_find_node(const Graph *graph, const Node *node) { return *find_bucket(graph, node); }

NodeId graph_find(const Graph *graph, Op op, NodeId a, NodeId b) {
  Scalar scalar = node_at(graph, a)->scalar;
  Node node = {.op = op, .scalar = scalar, .arity = b ? 2 : 1, .operands = {a, b}};
  return graph_find_node(graph, &node);
}

void graph_label(Graph *graph, NodeId id, Label *label) {
  Node *node = &graph->nodes.items[id];
  if (!node->label && node->arity) node->label = label;
}

// The next value of a carried one lies further on, where the walk from the end has already been.
static void use_next_value(const Graph *graph, NodeId carried, int *uses, Arena *arena) {
  LIST(NodeId) stack = {0};
  PUSH(arena, stack, node_at(graph, carried)->link);
  while (stack.count) {
    NodeId id = stack.items[--stack.count];
    if (uses[id]++ || id <= carried) continue;
    const Node *node = node_at(graph, id);
    for (int i = 0; i < node->arity; i++) PUSH(arena, stack, node->operands[i]);
    if (node->op == OP_CARRIED) PUSH(arena, stack, node->link);
  }
}

int *count_uses(const Graph *graph, Arena *arena) {
  int *uses = NEW_ARRAY(arena, int, graph->nodes.count);
  for (int i = 0; i < graph->results.count; i++) uses[graph->results.items[i]]++;
  for (NodeId id = graph->nodes.count - 1; id > 0; id--) {
    const Node *node = node_at(graph, id);
    if (!uses[id]) continue;
    for (int i = 0; i < node->arity; i++) uses[node->operands[i]]++;
    if (node->op == OP_CARRIED) use_next_value(graph, id, uses, arena);
  }
  uses[0] = 0;
  return uses;
}

int count_operations(const Graph *graph) {
  Arena *scratch = arena_create_child(graph->arena);
  const int *uses = count_uses(graph, scratch);
  int count = 0;
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    count += uses[id] && node->arity && !has_trait(node->op, GATHERS);
  }
  arena_destroy(scratch);
  return count;
}

int check_operation_count(const Graph *graph) {
  int count = count_operations(graph);
  if (count <= LIMIT_OPERATIONS) return count;
  NodeId middle = graph->nodes.count / 2;
  Location location = {.offset = node_at(graph, middle)->source};
  fatal(graph->context, location,
        "the warp takes at least %d operations, which passes the limit of %d", count,
        LIMIT_OPERATIONS);
}

Scalar scalar_of(TypeKind kind) {
  if (kind == TYPE_INT) return SCALAR_INT;
  if (kind == TYPE_UINT) return SCALAR_UINT;
  if (kind == TYPE_BOOL) return SCALAR_BOOL;
  if (kind == TYPE_SAMPLER) return SCALAR_SAMPLER;
  assert(kind == TYPE_FLOAT);
  return SCALAR_FLOAT;
}

const Type *type_of_node(const Node *node) {
  static const TypeKind kinds[] = {[SCALAR_FLOAT] = TYPE_FLOAT,
                                   [SCALAR_INT] = TYPE_INT,
                                   [SCALAR_UINT] = TYPE_UINT,
                                   [SCALAR_BOOL] = TYPE_BOOL};
  if (node->scalar == SCALAR_SAMPLER) return &sampler_types[node->input.sampler];
  return type_vector(kinds[node->scalar], node->width);
}
