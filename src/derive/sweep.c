#include "derive/sweep.h"

#include "derive/easing.h"
#include "derive/kinks.h"
#include "derive/links.h"
#include "derive/ramps.h"
#include "ir/structure.h"

struct Sweep {
  Rebuild *rebuild;
  Deriver *deriver;
  const uint8_t *is_on_path;
  const int *uses; // on the way to the roots: a varying takes no slope
  bool *ends_stage;
  const Easing *easings;
  const NodeId *smooth_ramps; // these three are null if the graph has none
  Kinks *kinks;
  Links *links;
};

Sweep *sweep_begin(Rebuild *rebuild, Deriver *deriver, const NodeId *roots, int count) {
  const Graph *graph = rebuild->from;
  Sweep *sweep = NEW(rebuild->scratch, Sweep);
  *sweep = (Sweep){rebuild, deriver, mark_slope_paths(graph, roots, count, rebuild->scratch)};
  Graph of_roots = *graph;
  of_roots.results.items = (NodeId *)roots;
  of_roots.results.count = count;
  sweep->uses = count_uses(&of_roots, rebuild->scratch);
  sweep->ends_stage = NEW_ARRAY(rebuild->scratch, bool, graph->nodes.count);
  sweep->easings = find_easings(graph, rebuild->uses, rebuild->scratch);
  const uint8_t *directions = NULL;
  if (has_links(graph) || graph->holds[OP_CALL]) {
    directions = mark_directions(graph, deriver, rebuild->scratch);
    sweep->links = links_create(rebuild, deriver, directions);
  }
  if (deriver->space.holds_variances) return sweep; // which either side of a kink will do for
  sweep->smooth_ramps = find_smooth_ramps(graph, rebuild->uses, rebuild->scratch);
  sweep->kinks = find_kinks(rebuild, deriver, sweep->is_on_path, directions);
  return sweep;
}

void sweep_end_stage_at(Sweep *sweep, NodeId old) { sweep->ends_stage[old] = true; }

void sweep_before(Sweep *sweep) {
  const Graph *graph = sweep->rebuild->from;
  const Node *node = node_at(graph, sweep->rebuild->at);
  if (node->op == OP_LOOP && sweep->links) close_loop(sweep->links, region_of(graph, node));
}

// The power's zero would not cancel a slope that is infinite.
static NodeId piece_of_ramp(const Sweep *sweep) {
  const Rebuild *rebuild = sweep->rebuild;
  if (!sweep->smooth_ramps || !sweep->smooth_ramps[rebuild->at]) return 0;
  NodeId piece = rebuild->map[sweep->smooth_ramps[rebuild->at]];
  return slope_is_regular(&sweep->deriver->space, slope_of(sweep->deriver, piece)) ? piece : 0;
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
  if (piece_of_ramp(sweep)) piece = piece_of_ramp(sweep);
  if (piece) set_slope(deriver, copy, slope_of(deriver, piece));
  Easing easing = sweep->easings[rebuild->at];
  if (easing.base) {
    NodeId base = rebuild->map[easing.base];
    set_slope(deriver, copy,
              slope_through(deriver, base, easing_derivative(rebuild->to, easing, base)));
  }
  if (sweep->uses[rebuild->at] > 1 && !sweep->ends_stage[rebuild->at])
    derive_shared(deriver, copy);
  else
    slope_of(deriver, copy);
}
