#include "derive/sweep.h"

#include "derive/kinks.h"
#include "derive/links.h"
#include "ir/structure.h"

struct Sweep {
  Rebuild *rebuild;
  Deriver *deriver;
  const uint8_t *is_on_path;
  Kinks *kinks; // these two are null if the graph has none
  Links *links;
};

Sweep *sweep_begin(Rebuild *rebuild, Deriver *deriver, const NodeId *roots, int count) {
  const Graph *graph = rebuild->from;
  Sweep *sweep = NEW(rebuild->scratch, Sweep);
  *sweep = (Sweep){rebuild, deriver, mark_slope_paths(graph, roots, count, rebuild->scratch)};
  const uint8_t *directions = NULL;
  if (has_links(graph) || graph->holds[OP_CALL]) {
    directions = mark_directions(graph, deriver, rebuild->scratch);
    sweep->links = links_create(rebuild, deriver, directions);
  }
  sweep->kinks = find_kinks(rebuild, deriver, sweep->is_on_path, directions);
  return sweep;
}

void sweep_before(Sweep *sweep) {
  const Graph *graph = sweep->rebuild->from;
  const Node *node = node_at(graph, sweep->rebuild->at);
  if (node->op == OP_LOOP && sweep->links) close_loop(sweep->links, region_of(graph, node));
}

void sweep_after(Sweep *sweep) {
  const Rebuild *rebuild = sweep->rebuild;
  Deriver *deriver = sweep->deriver;
  NodeId copy = rebuild->map[rebuild->at];
  NodeId piece = sweep->kinks ? choose_piece(sweep->kinks) : 0;
  if (!sweep->is_on_path[rebuild->at]) return;
  if (has_trait(node_at(rebuild->from, rebuild->at)->op, STRUCTURE)) {
    derive_link(sweep->links);
    return;
  }
  if (piece) set_slope(deriver, copy, slope_of(deriver, piece));
  if (rebuild->uses[rebuild->at] > 1)
    derive_shared(deriver, copy);
  else
    slope_of(deriver, copy);
}
