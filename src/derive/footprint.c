#include "derive/footprint.h"

// The share that is kept is (1 - d² / cutoff)², where d is the change across the pixel. For a wave,
// that is close to the mean under a Gaussian of half a pixel, exp(-d² / 8), and much cheaper.
#define WAVE_CUTOFF 20.0 // radians, squared
// This comes nearest to the same mean for value, gradient and simplex noise.
#define CELL_CUTOFF 2.0 // cells, squared and summed over the lattice's axes

enum { DEEPEST_PRODUCT = 4, DEEPEST_SUM = 3 };

// A quadratic form in the deriver's directions. Only its upper triangle is filled in.
typedef struct {
  NodeId at[3][3];
} Form;

struct Footprint {
  const Module *module;
  Deriver *deriver;
  Graph *graph;
  bool goes_by_tangents;
  NodeId normal[3], tangents[2][3];
  Anchor sides[2];  // in the deriver's directions
  Slope screen[2];  // the slopes of the screen's x and y, in pixels
  Form pixel;       // gives a slope's change across the pixel, squared
  Form surface;     // gives its steepness along the surface, squared
  LIST(Fade) fades; // by the node of a phase
};

static int directions_of(const Footprint *footprint) { return footprint->goes_by_tangents ? 2 : 3; }

static NodeId screen_slope(const Footprint *footprint, int of, int component, int axis) {
  int index = footprint->module->inputs.items[of].screen_slopes + axis;
  return bounded_input(footprint->graph, index, component, 1e6F);
}

static void make_unit(Graph *graph, NodeId vector[3]) {
  NodeId squared = at_least(graph, sum_of_products(graph, vector, vector, 3), 0x1p-40);
  NodeId per_length = apply1(graph, OP_INVERSE_SQRT, squared);
  for (int i = 0; i < 3; i++) vector[i] = multiply(graph, vector[i], per_length);
}

static void pick_unit_tangents(Footprint *footprint, bool has_unit_normal) {
  Graph *graph = footprint->graph;
  pick_tangents(graph, footprint->normal, footprint->tangents);
  make_unit(graph, footprint->tangents[0]);
  cross_product(graph, footprint->normal, footprint->tangents[0], footprint->tangents[1]);
  if (!has_unit_normal) make_unit(graph, footprint->tangents[1]);
}

static Anchor in_directions(const Footprint *footprint, const NodeId vector[3]) {
  Anchor parts = {{vector[0], vector[1], vector[2]}};
  for (int i = 0; footprint->goes_by_tangents && i < 2; i++)
    parts.along[i] = sum_of_products(footprint->graph, vector, footprint->tangents[i], 3);
  return parts;
}

static void measure_sides(Footprint *footprint) {
  for (int axis = 0; axis < 2; axis++) {
    NodeId step[3];
    for (int i = 0; i < 3; i++) step[i] = screen_slope(footprint, INPUT_POSITION, i, axis);
    footprint->sides[axis] = in_directions(footprint, step);
  }
}

static void measure_forms(Footprint *footprint) {
  Graph *graph = footprint->graph;
  const NodeId *x = footprint->sides[0].along;
  const NodeId *y = footprint->sides[1].along;
  for (int i = 0; i < directions_of(footprint); i++) {
    for (int j = i; j < directions_of(footprint); j++) {
      NodeId firsts[2] = {x[i], y[i]};
      NodeId seconds[2] = {x[j], y[j]};
      footprint->pixel.at[i][j] = sum_of_products(graph, firsts, seconds, 2);
      NodeId upward = multiply(graph, footprint->normal[i], footprint->normal[j]);
      NodeId whole = number(graph, i == j);
      footprint->surface.at[i][j] =
          footprint->goes_by_tangents ? whole : subtract(graph, whole, upward);
    }
  }
}

// The side, turned by a right angle about the normal, clockwise.
static Anchor turned(const Footprint *footprint, Anchor side) {
  Anchor result = {{side.along[1], negate(footprint->graph, side.along[0])}};
  if (!footprint->goes_by_tangents)
    cross_product(footprint->graph, side.along, footprint->normal, result.along);
  return result;
}

// These are the duals of the sides in the plane of the interpolated normal, and not in the
// triangle's, so the picture shows no facets. The area has a sign, so back faces and mirrored
// models need no care. A triangle with no area gives no slopes.
static void measure_screen(Footprint *footprint) {
  Graph *graph = footprint->graph;
  Anchor duals[2] = {turned(footprint, footprint->sides[1])};
  duals[1] = turned(footprint, footprint->sides[0]);
  NodeId area =
      sum_of_products(graph, footprint->sides[0].along, duals[0].along, directions_of(footprint));
  NodeId squared = at_least(graph, multiply(graph, area, area), 0x1p-120);
  NodeId per_area[2] = {divide(graph, area, squared)};
  per_area[1] = negate(graph, per_area[0]);
  for (int axis = 0; axis < 2; axis++) {
    for (int i = 0; i < directions_of(footprint); i++)
      duals[axis].along[i] = multiply(graph, duals[axis].along[i], per_area[axis]);
    footprint->screen[axis] = slope_from(&footprint->deriver->space, duals[axis]);
  }
}

Deriver *derive_over_pixel(const Module *module, Graph *graph, Arena *arena, Plan plan,
                           RoutineKind kind) {
  bool goes_by_tangents = plan.formula == BY_TANGENTS;
  Footprint *footprint = NEW(arena, Footprint);
  *footprint = (Footprint){module, .graph = graph, .goes_by_tangents = goes_by_tangents};
  for (int i = 0; i < 3; i++) footprint->normal[i] = input(graph, INPUT_NORMAL, i, SCALAR_FLOAT);
  if (goes_by_tangents) {
    pick_unit_tangents(footprint, needs_unit_normal(module, kind));
    footprint->deriver = derive_along(graph, arena, plan.anchoring, footprint->tangents, 2);
  } else {
    footprint->deriver = derive_by_axes(graph, arena, plan.anchoring);
  }
  measure_sides(footprint);
  measure_forms(footprint);
  measure_screen(footprint);
  footprint->deriver->footprint = footprint;
  return footprint->deriver;
}

bool varies_on_screen(const Footprint *footprint, int input) {
  return footprint->module->inputs.items[input].screen_slopes != 0;
}

Slope slope_from_screen(Footprint *footprint, const Node *input) {
  if (!varies_on_screen(footprint, input->input.index)) return (Slope){0};
  SlopeSpace *space = &footprint->deriver->space;
  Slope sum = {0};
  for (int axis = 0; axis < 2; axis++) {
    NodeId change = screen_slope(footprint, input->input.index, input->input.offset, axis);
    sum = slope_add(space, sum, slope_scale(space, footprint->screen[axis], change));
  }
  return sum;
}

Anchor along_surface(Footprint *footprint, const NodeId vector[3]) {
  Graph *graph = footprint->graph;
  Anchor parts = in_directions(footprint, vector);
  if (footprint->goes_by_tangents) return parts;
  NodeId height = sum_of_products(graph, vector, footprint->normal, 3);
  for (int i = 0; i < 3; i++)
    parts.along[i] = subtract(graph, vector[i], multiply(graph, height, footprint->normal[i]));
  return parts;
}

Anchor side_of(Footprint *footprint, int axis) {
  Anchor side = footprint->sides[axis];
  return footprint->goes_by_tangents ? side : along_surface(footprint, side.along);
}

// The sum of g gᵀ over the slopes g of these values. For a plane wave or a plain lattice it is
// constant, and a form then costs one step for each entry that is not zero.
static Form spread_of(Footprint *footprint, const NodeId *values, int count) {
  Graph *graph = footprint->graph;
  Form spread = {0};
  for (int k = 0; k < count; k++) {
    Slope slope = slope_of(footprint->deriver, values[k]);
    Anchor g = slope_expand(&footprint->deriver->space, slope);
    for (int i = 0; i < directions_of(footprint); i++) {
      for (int j = i; j < directions_of(footprint); j++) {
        NodeId product = multiply(graph, g.along[i], g.along[j]);
        spread.at[i][j] = k ? add(graph, spread.at[i][j], product) : product;
      }
    }
  }
  return spread;
}

// start + factor × the form of the spread
static NodeId add_form(const Footprint *footprint, double start, double factor, const Form *form,
                       const Form *spread) {
  Graph *graph = footprint->graph;
  NodeId sum = number(graph, start);
  for (int i = 0; i < directions_of(footprint); i++) {
    for (int j = i; j < directions_of(footprint); j++) {
      double weight = i == j ? factor : 2 * factor;
      // The weight goes where it is free, or else where every wave shares it.
      bool is_free = is_constant(graph, spread->at[i][j]);
      NodeId weighted = scale(graph, weight, is_free ? spread->at[i][j] : form->at[i][j]);
      NodeId other = is_free ? form->at[i][j] : spread->at[i][j];
      sum = add(graph, sum, multiply(graph, weighted, other));
    }
  }
  return sum;
}

static bool is_along_screen(const Footprint *footprint, Slope slope) {
  for (int i = 0; i < slope.count; i++)
    if (slope.terms[i].anchor != footprint->screen[0].terms[0].anchor &&
        slope.terms[i].anchor != footprint->screen[1].terms[0].anchor)
      return false;
  return true;
}

static bool is_constant_form(const Footprint *footprint, const Form *form) {
  for (int i = 0; i < directions_of(footprint); i++)
    for (int j = i; j < directions_of(footprint); j++)
      if (!is_constant(footprint->graph, form->at[i][j])) return false;
  return true;
}

static bool is_plain_sum(const Graph *graph, Slope slope) {
  for (int i = 0; i < slope.count; i++)
    if (!is_constant(graph, slope.terms[i].coefficient)) return false;
  return slope.count > 0;
}

// Along one side of the pixel. A lattice's axes are sums of much the same anchors, so it goes back
// to those, and adds the later ones first.
static NodeId change_along(const Footprint *footprint, Slope slope, int axis, int depth) {
  Graph *graph = footprint->graph;
  const SlopeSpace *space = &footprint->deriver->space;
  const NodeId *side = footprint->sides[axis].along;
  NodeId change = number(graph, 0);
  for (int i = slope.count - 1; i >= 0; i--) {
    int anchor = slope.terms[i].anchor;
    Slope origin = space->origins.items[anchor].slope;
    NodeId step = depth && is_plain_sum(graph, origin)
                      ? change_along(footprint, origin, axis, depth - 1)
                      : sum_of_products(graph, space->anchors.items[anchor].along, side,
                                        directions_of(footprint));
    change = add(graph, change, multiply(graph, slope.terms[i].coefficient, step));
  }
  return change;
}

// The same as add_changes, for slopes off the screen's axes. A spread that varies costs more than
// the changes of its values do.
static NodeId add_changes_in_space(Footprint *footprint, double start, double factor,
                                   const NodeId *values, int count) {
  Graph *graph = footprint->graph;
  Form spread = spread_of(footprint, values, count);
  if (count == 1 || is_constant_form(footprint, &spread))
    return add_form(footprint, start, factor, &footprint->pixel, &spread);
  NodeId squares = number(graph, 0);
  for (int k = 0; k < count; k++) {
    for (int axis = 0; axis < 2; axis++) {
      NodeId change =
          change_along(footprint, slope_of(footprint->deriver, values[k]), axis, DEEPEST_SUM);
      squares = add(graph, squares, multiply(graph, change, change));
    }
  }
  return add(graph, number(graph, start), scale(graph, factor, squares));
}

// start + factor × the squares of the values' changes across the pixel. What rests on attributes
// alone has those changes as its coefficients.
static NodeId add_changes(Footprint *footprint, double start, double factor, const NodeId *values,
                          int count) {
  Graph *graph = footprint->graph;
  NodeId squares = number(graph, 0);
  for (int k = 0; k < count; k++) {
    Slope slope = slope_of(footprint->deriver, values[k]);
    if (!is_along_screen(footprint, slope))
      return add_changes_in_space(footprint, start, factor, values, count);
    for (int i = 0; i < slope.count; i++) {
      NodeId change = slope.terms[i].coefficient;
      squares = add(graph, squares, multiply(graph, change, change));
    }
  }
  return add(graph, number(graph, start), scale(graph, factor, squares));
}

NodeId change_over_pixel(Footprint *footprint, NodeId value) {
  NodeId squared = add_changes(footprint, 0, 1, &value, 1);
  return apply1(footprint->graph, OP_SQRT, at_least(footprint->graph, squared, 0));
}

static NodeId share_kept(Footprint *footprint, const NodeId *values, int count, double cutoff) {
  Graph *graph = footprint->graph;
  NodeId root = clamp_between(graph, add_changes(footprint, 1, -1 / cutoff, values, count), 0, 1);
  return multiply(graph, root, root);
}

// `power` is the mean square of the derivative that multiplies the value's slope.
static Fade fade_to(Footprint *footprint, NodeId kept, NodeId value, double power) {
  Graph *graph = footprint->graph;
  Form spread = spread_of(footprint, &value, 1);
  NodeId whole = add_form(footprint, 0, power, &footprint->surface, &spread);
  NodeId share = subtract(graph, number(graph, 1), multiply(graph, kept, kept));
  return (Fade){kept, multiply(graph, whole, share)};
}

Fade fade_of_wave(Footprint *footprint, NodeId phase) {
  Arena *arena = footprint->deriver->space.arena;
  while (footprint->fades.count <= phase) PUSH(arena, footprint->fades, (Fade){0});
  if (footprint->fades.items[phase].kept) return footprint->fades.items[phase];
  Fade fade = fade_to(footprint, share_kept(footprint, &phase, 1, WAVE_CUTOFF), phase, 0.5);
  footprint->fades.items[phase] = fade;
  return fade;
}

// All axes of a lattice fade together: where a pixel is long in one, the slope along another
// changes as fast.
Fade fade_in_cell(Footprint *footprint, NodeId place, NodeId coordinates) {
  const Node *axes = node_at(footprint->graph, coordinates);
  NodeId kept = share_kept(footprint, axes->operands, axes->arity, CELL_CUTOFF);
  return fade_to(footprint, kept, place, 1);
}

static NodeId mean_of_product(Footprint *footprint, NodeId value, int depth) {
  Graph *graph = footprint->graph;
  const Node *node = node_at(graph, value);
  if (node->op == OP_SIN || node->op == OP_COS)
    return multiply(graph, value, fade_of_wave(footprint, node->operands[0]).kept);
  if (!depth || (node->op != OP_MULTIPLY && node->op != OP_NEGATE)) return value;
  NodeId factors[MOST_OPERANDS] = {0};
  for (int i = 0; i < node->arity; i++)
    factors[i] = mean_of_product(footprint, node->operands[i], depth - 1);
  return apply(graph, node->op, factors);
}

NodeId mean_over_pixel(Footprint *footprint, NodeId value) {
  return mean_of_product(footprint, value, DEEPEST_PRODUCT);
}
