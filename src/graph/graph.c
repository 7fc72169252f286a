#include "graph/graph.h"

#include <string.h>

#include "graph/range.h"

static uint32_t hash_node(const Node *node) {
  uint64_t a = (uint32_t)node->operands[0], b = (uint32_t)node->operands[1];
  bool swaps = (operations[node->op].traits & COMMUTES) && a > b;
  uint64_t hash = (swaps ? b << 32 | a : a << 32 | b) * 0x9E3779B97F4A7C15U;
  hash ^= hash >> 29;
  hash += (uint64_t)node->operands[2] << 32 | (uint32_t)node->operands[3] << 10;
  hash += (uint64_t)node->op << 2 | node->scalar;
  return (uint32_t)(hash * 0xBF58476D1CE4E5B9U >> 32);
}

static bool is_same(const Node *a, const Node *b) {
  if (a->op != b->op || a->scalar != b->scalar) return false;
  if (memcmp(a->operands, b->operands, sizeof a->operands) == 0) return true;
  return (operations[a->op].traits & COMMUTES) && a->operands[0] == b->operands[1] &&
         a->operands[1] == b->operands[0];
}

static bool is_place_for(const Graph *graph, const NodeId *bucket, const Node *node) {
  return !*bucket || is_same(node_at(graph, *bucket), node);
}

// An operation first tries two buckets that go with its newest operand. That is nearly always a
// recent node, so they are in the cache, where a bucket picked by the hash is not.
static NodeId *find_bucket(const Graph *graph, const Node *node) {
  uint32_t mask = graph->bucket_count - 1;
  if (node->op > OP_INPUT) {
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
  Arena *arena = arena_create_child(context->arena);
  Graph *graph = NEW(arena, Graph);
  *graph = (Graph){.context = context, .arena = arena};
  RESERVE(arena, graph->nodes, expected_nodes);
  PUSH(arena, graph->nodes, (Node){.op = OP_INPUT});
  make_buckets(graph, expected_nodes / 2);
  while (graph->results.count < RESULT_VARYINGS) PUSH(arena, graph->results, 0);
  return graph;
}

void graph_destroy(Graph *graph) { arena_destroy(graph->arena); }

static NodeId intern(Graph *graph, const Node *node, bool has_range) {
  NodeId *bucket = find_bucket(graph, node);
  if (*bucket) return *bucket;
  NodeId id = graph->nodes.count;
  if (id == LIMIT_GRAPH_NODES)
    fatal(graph->context, (Location){.offset = graph->source},
          "the warp is too large: it passes the limit of %d intermediate values",
          LIMIT_GRAPH_NODES);
  Node added = *node;
  added.source = graph->source;
  if (!has_range) added.range = range_of(graph, node);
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

NodeId graph_find(const Graph *graph, Op op, NodeId a, NodeId b) {
  return *find_bucket(graph,
                      &(Node){.op = op, .scalar = node_at(graph, a)->scalar, .operands = {a, b}});
}

void graph_label(Graph *graph, NodeId id, Label *label) {
  Node *node = &graph->nodes.items[id];
  if (!node->label && node->arity) node->label = label;
}

int *count_uses(const Graph *graph, Arena *arena) {
  int *uses = NEW_ARRAY(arena, int, graph->nodes.count);
  for (int i = 0; i < graph->results.count; i++) uses[graph->results.items[i]]++;
  for (NodeId id = graph->nodes.count - 1; id > 0; id--) {
    const Node *node = node_at(graph, id);
    for (int i = 0; uses[id] && i < node->arity; i++) uses[node->operands[i]]++;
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
    count += uses[id] && node->arity && node->op != OP_VECTOR && node->op != OP_COMPONENT;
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

// A GPU multiplies and adds in one step, so a product that only sums use is free.
static bool fuses(const Graph *graph, const Node *sum, int *unfused_uses) {
  for (int i = 0; i < 2; i++) {
    NodeId term = sum->operands[i];
    if (node_at(graph, term)->op == OP_MULTIPLY) return --unfused_uses[term] == 0;
  }
  return false;
}

int count_cycles(const Graph *graph) {
  Arena *scratch = arena_create_child(graph->arena);
  int *uses = count_uses(graph, scratch);
  bool *is_inverted = NEW_ARRAY(scratch, bool, graph->nodes.count);
  int cycles = 0;
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (!uses[id]) continue;
    cycles += operations[node->op].cycles;
    if (node->op == OP_ADD || node->op == OP_SUBTRACT) cycles -= fuses(graph, node, uses);
    if (node->op != OP_DIVIDE) continue;
    cycles -= has_value(graph, node->operands[0], 1);
    if (is_inverted[node->operands[1]]) cycles -= operations[OP_DIVIDE].cycles - 1;
    is_inverted[node->operands[1]] = true;
  }
  arena_destroy(scratch);
  return cycles;
}
