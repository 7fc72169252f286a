// Where a warp is smooth, its bounds over each quarter of a cell are about half as wide as over the
// cell. A feature adds its height to them, however small the cell that holds it. So what a quarter
// departs from that rule is an estimate of what hides in it. The search goes down where that is
// large, and a sample there shows whether the feature is real.
#include "mesh/search.h"

#include <stdlib.h>

enum {
  MOST_MOMENTS = 12, // the rest find a feature as they follow it from these
  TRIANGLES_AT_ONCE = 2048,
  // The estimate of a smooth warp falls to a quarter at each level, and after these it has shown
  // so.
  WIDE_LEVELS = 2,
  MOST_NARROW_LEADS = 1024,
  MOST_LEVELS = 24,
  SAMPLES_A_PROBE = 16384,
};

typedef struct {
  Cell cell;
  Vec3 spread;
  double hidden;   // the estimate
  int order;       // which settles a tie alike in every C library
  bool is_lasting; // the estimate did not fall, as that of a smooth warp does
} Lead;

typedef LIST(Lead) Leads;

// Of some triangles of one primitive, at one moment, for one node.
typedef struct {
  Gauge gauge;
  Arena *arena;
  const int *triangles;
  bool *is_found, *is_unfinished; // for each of those
  Batch batch;
  double least_side;
  Arena *finds_arena;
  Finds *finds;
  Numbers *unfinished;
} Search;

static Cell quarter_of(const Cell *cell, int which) {
  Cell quarter = *cell;
  for (int i = 0; i < 3; i++) {
    Vec3 other = cell->corners[which < 3 ? which : (i + 1) % 3];
    quarter.corners[i] = vec_scale(vec_add(cell->corners[i], other), 0.5);
  }
  return quarter;
}

static bool is_open(const Search *search, const Lead *lead, int level) {
  const Triangulation *mesh = search->gauge.mesh;
  int which = lead->cell.first_vertex / 3;
  if (search->is_found[which]) return false;
  return !level || ldexp(side_length(mesh, longest_side(mesh, search->triangles[which])), -level) >
                       search->least_side;
}

// A cell with no bounds has no estimate, and is left to the samples.
static double hidden_in(const Vec3 quarters[4], int which, Vec3 whole) {
  Vec3 own = quarters[which];
  Vec3 least = vec_least(vec_least(quarters[0], quarters[1]), vec_least(quarters[2], quarters[3]));
  double from_half = vec_length(vec_sub(vec_scale(own, 2), whole));
  double hidden = fmin(fmax(from_half, vec_length(vec_sub(own, least))), vec_length(own));
  return vec_length(whole) < 1e30 ? hidden : 0;
}

static int most_hidden_first(const void *a, const void *b) {
  const Lead *first = a, *second = b;
  if (first->hidden != second->hidden) return first->hidden < second->hidden ? 1 : -1;
  return first->order - second->order;
}

static Leads descend(const Search *search, Leads leads, int level) {
  const MeshWarp *warp = search->gauge.warp;
  Cell *cells = NEW_ARRAY(search->arena, Cell, 4 * leads.count);
  Vec3 *spreads = NEW_ARRAY(search->arena, Vec3, 4 * leads.count);
  for (int i = 0; i < 4 * leads.count; i++) cells[i] = quarter_of(&leads.items[i / 4].cell, i % 4);
  warp->spread(warp->user, &search->batch, cells, 4 * leads.count, spreads);
  Leads next = {0};
  for (int i = 0; i < 4 * leads.count; i++) {
    const Lead *parent = &leads.items[i / 4];
    Lead lead = {cells[i], spreads[i], hidden_in(spreads + i / 4 * 4, i % 4, parent->spread), i};
    lead.is_lasting = lead.hidden > 0.6 * parent->hidden;
    if (lead.hidden > search->gauge.tolerance && is_open(search, &lead, level))
      PUSH(search->arena, next, lead);
  }
  if (level + 1 < WIDE_LEVELS || next.count <= MOST_NARROW_LEADS) return next;
  qsort(next.items, next.count, sizeof *next.items, most_hidden_first);
  for (int i = MOST_NARROW_LEADS; i < next.count; i++)
    search->is_unfinished[next.items[i].cell.first_vertex / 3] = true;
  next.count = MOST_NARROW_LEADS;
  return next;
}

static void try_middles(const Search *search, Leads leads) {
  Probes probes = {0};
  int *owners = NEW_ARRAY(search->arena, int, leads.count);
  for (const Lead *lead = leads.items; lead < leads.items + leads.count; lead++) {
    if (!lead->is_lasting) continue;
    int owner = owners[probes.count] = lead->cell.first_vertex / 3;
    Probe probe = {search->triangles[owner], SAMPLES_OF_TRIANGLE + 1, .has_suspect = true,
                   middle_of(&lead->cell)};
    PUSH(search->arena, probes, probe);
  }
  measure_gaps(&search->gauge, probes);
  for (int i = 0; i < probes.count; i++) {
    const Probe *probe = &probes.items[i];
    if (search->is_found[owners[i]] || widest_gap(probe) <= search->gauge.tolerance) continue;
    search->is_found[owners[i]] = true;
    PUSH(search->finds_arena, *search->finds, (Find){probe->triangle, probe->suspect});
  }
}

static void run_search(const Search *search, int count) {
  const MeshWarp *warp = search->gauge.warp;
  Cell *cells = NEW_ARRAY(search->arena, Cell, count);
  Vec3 *spreads = NEW_ARRAY(search->arena, Vec3, count);
  for (int t = 0; t < count; t++) cells[t] = (Cell){3 * t, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  warp->spread(warp->user, &search->batch, cells, count, spreads);
  Leads leads = {0};
  for (int t = 0; t < count; t++)
    if (!search->is_found[t] && vec_length(spreads[t]) > search->gauge.tolerance)
      PUSH(search->arena, leads, (Lead){cells[t], spreads[t]});
  for (int level = 0; level < MOST_LEVELS && leads.count; level++) {
    leads = descend(search, leads, level);
    if (level + 1 >= WIDE_LEVELS && leads.count) try_middles(search, leads);
  }
}

static void search_primitive(Search search, int count) {
  const Gauge whole = search.gauge;
  Arena *scratch = arena_create_child(whole.mesh->arena);
  search.is_found = NEW_ARRAY(scratch, bool, count);
  search.is_unfinished = NEW_ARRAY(scratch, bool, count);
  for (int i = 0; i < placement_count(&whole); i++) {
    const Placement *placement = &whole.shape->placements.items[i];
    Primitive corners = corner_vertices(&whole, scratch, search.triangles, count, placement);
    Mesh placed = *whole.shape;
    placed.placements.items += i;
    placed.placements.count = 1;
    search.gauge.shape = &placed;
    for (int moment = 0; moment < whole.moments.count && moment < MOST_MOMENTS; moment++) {
      search.arena = arena_create_child(scratch);
      search.gauge.moments = (Moments){whole.moments.items + moment, 1};
      search.batch = (Batch){&corners, placement->to_world, whole.moments.items[moment]};
      run_search(&search, count);
      arena_destroy(search.arena);
    }
  }
  for (int t = 0; t < count; t++)
    if (search.is_unfinished[t]) PUSH(search.finds_arena, *search.unfinished, search.triangles[t]);
  arena_destroy(scratch);
}

Finds search_by_bounds(const Gauge *gauge, Arena *arena, Numbers triangles, double least_side,
                       Numbers *unfinished) {
  Finds finds = {0};
  if (!gauge->warp->spread) return finds;
  int primitive_count = gauge->shape->primitives.count;
  Numbers *lists = NEW_ARRAY(arena, Numbers, primitive_count);
  for (int i = 0; i < triangles.count; i++) {
    Numbers *list = &lists[point_at(gauge->mesh, 3 * triangles.items[i])->primitive];
    PUSH(arena, *list, triangles.items[i]);
  }
  Search search = {*gauge, .least_side = least_side, .finds_arena = arena, .finds = &finds,
                   unfinished};
  for (int p = 0; p < primitive_count; p++)
    for (int first = 0; first < lists[p].count; first += TRIANGLES_AT_ONCE) {
      int rest = lists[p].count - first;
      search.triangles = lists[p].items + first;
      search_primitive(search, rest < TRIANGLES_AT_ONCE ? rest : TRIANGLES_AT_ONCE);
    }
  return finds;
}

// A gap that is only a little too wide is no feature, but a peak that the usual samples just
// missed.
Finds search_by_samples(const Gauge *gauge, Arena *arena, Numbers triangles,
                        double samples_per_area) {
  Gauge wider = *gauge;
  wider.tolerance *= 1.5;
  if (wider.moments.count > MOST_MOMENTS) wider.moments.count = MOST_MOMENTS;
  Probes probes = {0};
  for (int i = 0; i < triangles.count; i++) {
    int count = (int)(triangle_area(gauge->mesh, triangles.items[i]) * samples_per_area);
    for (int first = 0; count > SAMPLES_OF_TRIANGLE && first < count; first += SAMPLES_A_PROBE) {
      int own = count - first < SAMPLES_A_PROBE ? count - first : SAMPLES_A_PROBE;
      PUSH(arena, probes, (Probe){triangles.items[i], SAMPLES_OF_TRIANGLE + own, first});
    }
  }
  measure_gaps(&wider, probes);
  Finds finds = {0};
  for (int i = 0; i < probes.count; i++) {
    const Probe *probe = &probes.items[i];
    if (widest_gap(probe) > wider.tolerance)
      PUSH(arena, finds, (Find){probe->triangle, sample_shares(probe, probe->worst_inner)});
  }
  return finds;
}
