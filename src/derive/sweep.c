#include "derive/sweep.h"

#include "derive/kinks.h"

struct Sweep {
  Rebuild *rebuild;
  Deriver *deriver;
  const bool *is_on_path;
  Kinks *kinks;
};

Sweep *sweep_begin(Rebuild *rebuild, Deriver *deriver, const NodeId *roots, int count) {
  Sweep *sweep = NEW(rebuild->scratch, Sweep);
  *sweep = (Sweep){rebuild, deriver};
  sweep->is_on_path = mark_slope_paths(rebuild->from, roots, count, rebuild->scratch);
  sweep->kinks = find_kinks(rebuild, deriver, sweep->is_on_path);
  return sweep;
}

void sweep_node(Sweep *sweep) {
  const Rebuild *rebuild = sweep->rebuild;
  Deriver *deriver = sweep->deriver;
  NodeId copy = rebuild->map[rebuild->at];
  NodeId piece = sweep->kinks ? choose_piece(sweep->kinks) : 0;
  if (!sweep->is_on_path[rebuild->at]) return;
  if (piece) set_slope(deriver, copy, slope_of(deriver, piece));
  if (rebuild->uses[rebuild->at] > 1)
    derive_shared(deriver, copy);
  else
    slope_of(deriver, copy);
}
