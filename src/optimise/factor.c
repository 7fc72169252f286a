// Takes common factors out of sums: a * x + a * y becomes a * (x + y). The terms keep their order,
// and the sum rounds no worse.
#include "ir/rebuild.h"
#include "optimise/passes.h"
#include "optimise/product.h"
#include "optimise/rounding.h"

typedef struct {
  Rebuild rebuild;
  const uint8_t *marks;
  int *places;            // for each old sum, 0 or 1 + an index into `factored`
  LIST(Product) factored; // in new nodes
} Factoriser;

// In new nodes.
static Product term_of(const Factoriser *pass, NodeId old) {
  const Rebuild *rebuild = &pass->rebuild;
  if (pass->places[old] && rebuild->uses[old] == 1)
    return pass->factored.items[pass->places[old] - 1];
  Product product = read_product(rebuild->from, old, rebuild->uses, pass->marks);
  for (int i = 0; i < product.count; i++) product.factors[i] = rebuild->map[product.factors[i]];
  return product;
}

static Product take_common_factors(Product *left, Product *right) {
  Product common = {1};
  for (int i = left->count - 1; i >= 0 && common.count < MOST_FACTORS - 1; i--) {
    NodeId factor = left->factors[i];
    if (!remove_factor(right, factor)) continue;
    remove_factor(left, factor);
    common.factors[common.count++] = factor;
  }
  return common;
}

// Gives 0 if the terms have no factor in common. `x + a * x` stays, since 1 + a may lose a.
static NodeId factored(Factoriser *pass, const Node *sum) {
  Graph *graph = pass->rebuild.to;
  Product left = term_of(pass, sum->operands[0]);
  Product right = term_of(pass, sum->operands[1]);
  if (left.count < 2 || right.count < 2) return 0;
  if (needs_its_order(graph, &left) || needs_its_order(graph, &right)) return 0;
  Product whole = take_common_factors(&left, &right);
  if (!whole.count) return 0;
  NodeId first = build_product(graph, &left);
  NodeId bracket = apply2(graph, sum->op, first, build_product(graph, &right));
  if (is_constant(graph, bracket))
    whole.constant = node_at(graph, bracket)->value;
  else
    whole.factors[whole.count++] = bracket;
  PUSH(pass->rebuild.scratch, pass->factored, whole);
  pass->places[pass->rebuild.at] = pass->factored.count;
  return build_product(graph, &whole);
}

Graph *factor_sums(const Graph *graph) {
  Factoriser pass = {.rebuild = rebuild_begin(graph, 1)};
  Rebuild *rebuild = &pass.rebuild;
  pass.marks = mark_rounding(graph, rebuild->uses, rebuild->scratch);
  pass.places = NEW_ARRAY(rebuild->scratch, int, graph->nodes.count);
  for (const Node *node; (node = rebuild_next(rebuild));) {
    NodeId replacement = is_smooth_sum(node, pass.marks[rebuild->at]) ? factored(&pass, node) : 0;
    rebuild_set(rebuild, replacement ? replacement : rebuild_copy(rebuild, rebuild->map));
  }
  return rebuild_finish(rebuild);
}
