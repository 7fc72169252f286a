// Where uniform work moves to the CPU, the uniform factors of a product should meet first:
// (a * x) * b becomes (a * b) * x, and x / a becomes (1 / a) * x.
#include "ir/precomputed.h"
#include "ir/rebuild.h"
#include "optimise/passes.h"
#include "optimise/product.h"
#include "optimise/rounding.h"

// A product as uniform * rest, in new nodes. With no uniform factor, both are 0.
typedef struct {
  NodeId uniform, rest;
} Parts;

typedef struct {
  Rebuild rebuild;
  const bool *is_uniform, *is_steep;
  Parts *parts; // of each old node
} Grouper;

static bool has_uniform_operand(const Grouper *pass, NodeId old) {
  const Node *node = node_at(pass->rebuild.from, old);
  return node->arity == 2 &&
         (pass->is_uniform[node->operands[0]] || pass->is_uniform[node->operands[1]]);
}

// Taking apart a product that others need repeats its work, unless a uniform takes its place and
// the rest is there already.
static Parts parts_of(const Grouper *pass, NodeId old, bool takes_shared) {
  const Rebuild *rebuild = &pass->rebuild;
  if (pass->is_uniform[old]) return (Parts){rebuild->map[old], number(rebuild->to, 1)};
  if (pass->parts[old].uniform &&
      (rebuild->uses[old] == 1 || (takes_shared && has_uniform_operand(pass, old))))
    return pass->parts[old];
  return (Parts){0, rebuild->map[old]};
}

// Gives 0 where there is nothing to join.
static NodeId grouped(Grouper *pass, const Node *node) {
  Graph *graph = pass->rebuild.to;
  NodeId a = node->operands[0];
  NodeId b = node->operands[1];
  Parts *whole = &pass->parts[pass->rebuild.at];
  if (node->op == OP_NEGATE && pass->parts[a].uniform && pass->rebuild.uses[a] == 1)
    *whole = (Parts){pass->parts[a].uniform, negate(graph, pass->parts[a].rest)};
  bool divides = node->op == OP_DIVIDE && pass->is_uniform[b];
  if (node->op != OP_MULTIPLY && !divides) return 0;
  if (is_constant(pass->rebuild.from, a) && !is_mergeable(node_at(pass->rebuild.from, a)->value))
    return 0;
  bool has_uniform = pass->is_uniform[a] || pass->is_uniform[b];
  if (!has_uniform && pass->is_steep[a] && pass->is_steep[b]) return 0;
  Parts left = parts_of(pass, a, has_uniform);
  Parts right = parts_of(pass, b, has_uniform);
  if (!left.uniform && !right.uniform) return 0;
  NodeId one = number(graph, 1);
  whole->uniform = apply2(graph, node->op, left.uniform ? left.uniform : one,
                          right.uniform ? right.uniform : one);
  whole->rest = multiply(graph, left.rest, right.rest);
  return divides || (left.uniform && right.uniform) ? multiply(graph, whole->uniform, whole->rest)
                                                    : 0;
}

Graph *group_uniforms(const Graph *graph) {
  if (!graph->precomputed) return NULL;
  Grouper pass = {.rebuild = rebuild_begin(graph, 2)};
  Rebuild *rebuild = &pass.rebuild;
  const uint8_t *marks = mark_rounding(graph, rebuild->uses, rebuild->scratch);
  pass.is_uniform = mark_uniform_work(graph, rebuild->scratch);
  pass.is_steep = mark_steep(graph, rebuild->scratch);
  pass.parts = NEW_ARRAY(rebuild->scratch, Parts, graph->nodes.count);
  for (const Node *node; (node = rebuild_next(rebuild));) {
    NodeId id = rebuild->at;
    bool is_smooth =
        node->scalar == SCALAR_FLOAT && node->arity && !marks[id] && !pass.is_uniform[id];
    NodeId replacement = is_smooth ? grouped(&pass, node) : 0;
    rebuild_set(rebuild, replacement ? replacement : rebuild_copy(rebuild, rebuild->map));
  }
  return rebuild_finish(rebuild);
}
