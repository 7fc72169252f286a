#include "derive/sides.h"

#include <math.h>

#include "ir/structure.h"

// A few ulps: how far apart rounding can put two thresholds that are meant to be one.
#define NEARLY 4e-7

// A threshold at a known place along its family's line.
typedef struct Place {
  double at;
  int kink_count;
  NodeId is_past; // whether the vertex counts as past it along the line, once that is chosen
  struct Place *next;
} Place;

typedef struct {
  bool has_line;
  LinearForm line; // of the first threshold with a known place
  int kink_count, unplaced_count;
  // The direction from which the vertex is approached, as a multiple of the family's root; zero if
  // the vertex is on no threshold yet. The second leaves out the thresholds that have places.
  NodeId approach, unplaced_approach;
  // In a loop that its root stays the same in, a kink meets those of the turns before.
  int loop;
  NodeId carried_approach;
} Family;

struct Sides {
  Rebuild *rebuild;
  Families *families;
  Table by_number; // and by region, since no node may leave its own
  Table places;
  Deriver *rates; // slopes by the root of each value's family
};

Sides *sides_create(Rebuild *rebuild, Families *families) {
  Sides *sides = NEW(rebuild->scratch, Sides);
  *sides =
      (Sides){rebuild, families, table_in(rebuild->scratch), .places = table_in(rebuild->scratch)};
  sides->rates = derive_by_uniform(rebuild->to, rebuild->scratch, -1);
  return sides;
}

static Family *family_of(Sides *sides, const LinearForm *form) {
  const Families *families = sides->families;
  int key[] = {form->family, families->scope};
  Entry *entry = table_entry(&sides->by_number, (const char *)key, sizeof key);
  if (entry->value) return entry->value;
  Family *family = entry->value = NEW(sides->rebuild->scratch, Family);
  bool is_loop = families->scope && !region_at(sides->rebuild->from, families->scope)->function;
  if (is_loop && families->root_scopes.items[form->family] != families->scope) {
    family->loop = families->scope;
    family->kink_count = 1;
  }
  return family;
}

// Also notes the region in which the threshold lies.
static LinearForm form_of(Sides *sides, Threshold threshold) {
  Families *families = sides->families;
  const Graph *graph = sides->rebuild->from;
  const NodeId parts[] = {threshold.a, threshold.b, threshold.other_bound};
  families->scope = 0;
  for (int i = 0; has_links(graph) && i < COUNT_OF(parts); i++) {
    int scope = families->scopes[parts[i]];
    if (region_at(graph, scope)->depth > region_at(graph, families->scope)->depth)
      families->scope = scope;
  }
  return form_of_difference(families, threshold.a, threshold.b);
}

static double scale_on_line(const Family *family, const LinearForm *form) {
  return form->fingerprint[0] / family->line.fingerprint[0];
}

// Null if the threshold's place is not known, or is not on the family's line.
static Place *place_of(Sides *sides, const LinearForm *form) {
  Arena *arena = sides->rebuild->scratch;
  Family *family = family_of(sides, form);
  if (!isfinite(form->offset) || family->loop) return NULL;
  if (!family->has_line) family->line = *form;
  family->has_line = true;
  if (!are_parallel(&family->line, form)) return NULL;
  double scale = scale_on_line(family, form);
  double slack = NEARLY * form->offset_size / fabs(scale);
  double at = -form->offset / scale;
  if (fabs(at) <= slack) at = 0;
  // Decimal digits, so that round numbers lie in the middle of their buckets.
  const char *bucket = format(arena, "%d %d %.4e", form->family, sides->families->scope, at);
  Place *first = table_get(&sides->places, bucket);
  for (Place *place = first; place; place = place->next)
    if (fabs(place->at - at) <= slack) return place;
  Place *place = arena_copy(arena, &(Place){at, .next = first}, sizeof(Place));
  table_set(&sides->places, bucket, place);
  return place;
}

void announce_kink(Sides *sides, const Threshold *thresholds, int count) {
  for (int i = 0; i < count; i++) {
    LinearForm form = form_of(sides, thresholds[i]);
    Place *place = place_of(sides, &form);
    Family *family = family_of(sides, &form);
    family->kink_count += i == 0;
    if (place)
      place->kink_count++;
    else
      family->unplaced_count++;
  }
}

bool has_partner(Sides *sides, const Threshold *thresholds, int count) {
  for (int i = 0; i < count; i++) {
    LinearForm form = form_of(sides, thresholds[i]);
    const Place *place = place_of(sides, &form);
    const Family *family = family_of(sides, &form);
    if (family->kink_count > 1 && family->unplaced_count) return true;
    if (place && place->kink_count > 1) return true;
  }
  return false;
}

static bool needs_rates(const Family *family) {
  return family->kink_count > 1 && family->unplaced_count;
}

void follow_node(Sides *sides, NodeId piece) {
  const Rebuild *rebuild = sides->rebuild;
  const LinearForm *form = &sides->families->forms[rebuild->at];
  NodeId copy = rebuild->map[rebuild->at];
  Deriver *rates = sides->rates;
  if (!form->family) {
    set_slope(rates, copy, (Slope){0});
  } else if (form->rate != 0) {
    NodeId rate = number(rebuild->to, (float)form->rate);
    set_slope(rates, copy, slope_scale(&rates->space, rates->seeds[0], rate));
  } else if (piece) {
    set_slope(rates, copy, slope_of(rates, piece));
  }
}

static NodeId copy_or_zero(const Rebuild *rebuild, NodeId old) {
  return old ? rebuild->map[old] : number(rebuild->to, 0);
}

NodeId own_side(const Rebuild *rebuild, Threshold threshold) {
  Graph *graph = rebuild->to;
  NodeId a = rebuild->map[threshold.a];
  NodeId b = copy_or_zero(rebuild, threshold.b);
  if (threshold.tie_is_above) return apply1(graph, OP_NOT, apply2(graph, OP_LESS, a, b));
  return apply2(graph, OP_LESS, b, a);
}

// How a - b changes as the family's root grows.
static NodeId rate_of(Sides *sides, Threshold threshold, const LinearForm *form) {
  const Rebuild *rebuild = sides->rebuild;
  if (form->rate != 0) return number(rebuild->to, form->rate < 0 ? -1 : 1);
  NodeId of_a = derivatives_of(sides->rates, rebuild->map[threshold.a]).along[0];
  NodeId of_b = derivatives_of(sides->rates, copy_or_zero(rebuild, threshold.b)).along[0];
  return subtract(rebuild->to, of_a, of_b);
}

static NodeId is_on(const Rebuild *rebuild, Threshold threshold) {
  Graph *graph = rebuild->to;
  NodeId a = rebuild->map[threshold.a];
  NodeId b = copy_or_zero(rebuild, threshold.b);
  NodeId size = apply1(graph, OP_ABS, b);
  if (has_value(graph, b, 0) && threshold.other_bound) {
    size = apply1(graph, OP_ABS, rebuild->map[threshold.other_bound]);
    size = apply2(graph, OP_MIN, size, number(graph, 1));
  }
  NodeId distance = apply1(graph, OP_ABS, subtract(graph, a, b));
  NodeId slack = scale(graph, (float)NEARLY, size);
  return apply2(graph, OP_LESS_EQUAL, distance, slack);
}

// Whether the vertex counts as above the threshold. `earlier` is the family before this kink.
static NodeId side_by_approach(Sides *sides, Threshold threshold, const LinearForm *form,
                               const Family *earlier, bool has_place) {
  Graph *graph = sides->rebuild->to;
  NodeId zero = number(graph, 0);
  NodeId is_above = own_side(sides->rebuild, threshold);
  NodeId rate = rate_of(sides, threshold, form);
  NodeId is_tied = is_on(sides->rebuild, threshold);

  // An earlier kink may have fixed the direction. Then a tie goes the way that a - b moves along
  // it.
  NodeId approach = has_place ? earlier->unplaced_approach : earlier->approach;
  if (approach) {
    NodeId rise = multiply(graph, approach, rate);
    NodeId follows = apply2(graph, OP_AND, is_tied, apply1(graph, OP_IS_NONZERO, rise));
    is_above = choose(graph, follows, apply2(graph, OP_LESS, zero, rise), is_above);
  }

  // If the vertex is on this threshold, the side just chosen fixes the direction for later kinks.
  NodeId own_approach = choose(graph, is_above, rate, negate(graph, rate));
  Family *family = family_of(sides, form);
  family->approach =
      choose(graph, is_tied, own_approach, family->approach ? family->approach : zero);
  NodeId *unplaced = &family->unplaced_approach;
  if (!has_place) *unplaced = choose(graph, is_tied, own_approach, *unplaced ? *unplaced : zero);
  return is_above;
}

static NodeId choose_side(Sides *sides, Threshold threshold, const Family *earlier) {
  Graph *graph = sides->rebuild->to;
  LinearForm form = form_of(sides, threshold);
  Place *place = place_of(sides, &form);
  bool is_reversed = place && scale_on_line(earlier, &form) < 0;
  if (place && place->is_past)
    return is_reversed ? apply1(graph, OP_NOT, place->is_past) : place->is_past;
  NodeId is_above = needs_rates(earlier) ? side_by_approach(sides, threshold, &form, earlier, place)
                                         : own_side(sides->rebuild, threshold);
  if (place) place->is_past = is_reversed ? apply1(graph, OP_NOT, is_above) : is_above;
  return is_above;
}

void choose_sides(Sides *sides, const Threshold *thresholds, int count, NodeId *is_above) {
  LinearForm form = form_of(sides, thresholds[0]);
  Family *family = family_of(sides, &form);
  Graph *graph = sides->rebuild->to;
  if (family->loop && !family->approach)
    family->approach = family->carried_approach =
        new_carried(graph, family->loop, number(graph, 0));
  Family earlier = *family;
  for (int i = 0; i < count; i++) is_above[i] = choose_side(sides, thresholds[i], &earlier);
  if (family->loop) set_next(graph, family->carried_approach, family->approach);
}
