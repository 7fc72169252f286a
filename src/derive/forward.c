#include "derive/forward.h"

#include "derive/footprint.h"
#include "derive/surface.h"
#include "derive/texture.h"
#include "ir/structure.h"

static Deriver *create(Graph *graph, Arena *arena, Anchoring anchoring, int by, int directions) {
  Deriver *deriver = NEW(arena, Deriver);
  *deriver = (Deriver){.space = {.graph = graph, .arena = arena, .directions = directions},
                       .anchoring = anchoring,
                       .by = by};
  PUSH(arena, deriver->slopes, (Slope){0});
  return deriver;
}

Deriver *derive_along(Graph *graph, Arena *arena, Anchoring anchoring, NodeId (*directions)[3],
                      int count) {
  Deriver *deriver = create(graph, arena, anchoring, INPUT_POSITION, count);
  for (int axis = 0; axis < 3; axis++) {
    Anchor anchor = {0};
    for (int i = 0; i < count; i++) anchor.along[i] = directions[i][axis];
    deriver->seeds[axis] = slope_from(&deriver->space, anchor);
  }
  return deriver;
}

Deriver *derive_by_axes(Graph *graph, Arena *arena, Anchoring anchoring) {
  NodeId zero = number(graph, 0), one = number(graph, 1);
  NodeId axes[3][3] = {{one, zero, zero}, {zero, one, zero}, {zero, zero, one}};
  Deriver *deriver = derive_along(graph, arena, anchoring, axes, 3);
  deriver->labels_slopes = true;
  return deriver;
}

Deriver *derive_by_uniform(Graph *graph, Arena *arena, int input) {
  Deriver *deriver = create(graph, arena, (Anchoring){.most_scaled_terms = 1}, input, 1);
  deriver->seeds[0] = slope_from(&deriver->space, (Anchor){{number(graph, 1)}});
  return deriver;
}

Deriver *derive_lost_variance(const Deriver *filtering) {
  const SlopeSpace *space = &filtering->space;
  Deriver *deriver =
      create(space->graph, space->arena, (Anchoring){1, MOST_TERMS}, filtering->by, 1);
  deriver->space.holds_variances = true;
  deriver->footprint = filtering->footprint;
  return deriver;
}

static int *place_of(Deriver *deriver, NodeId id) {
  while (deriver->places.count <= id) PUSH(deriver->space.arena, deriver->places, 0);
  return &deriver->places.items[id];
}

static Slope *known_slope(Deriver *deriver, NodeId id) {
  int index = *place_of(deriver, id) - 1;
  if (index > 0 && index < deriver->first_current) {
    deriver->has_crossed_stages = true;
    index = 0;
  }
  return &deriver->slopes.items[index];
}

void label_derivative(Graph *graph, NodeId of, NodeId derivative, char direction) {
  Arena *lasting = graph->context->arena;
  const Node *node = node_at(graph, derivative);
  if (node->label || !node->arity || derivative < of) return;
  if (!node_at(graph, of)->label) graph_label(graph, of, NEW(lasting, Label));
  Label label = {.derivative_of = node_at(graph, of)->label, .suffix = direction};
  graph_label(graph, derivative, arena_copy(lasting, &label, sizeof label));
}

// While a slope rests on the axes alone, its coefficients are the partial derivatives.
static void label_partials(Graph *graph, NodeId id, Slope slope) {
  for (int i = 0; i < slope.count; i++)
    if (slope.terms[i].anchor >= 3) return;
  for (int i = 0; i < slope.count; i++)
    label_derivative(graph, id, slope.terms[i].coefficient, "xyz"[slope.terms[i].anchor]);
}

static void remember(Deriver *deriver, NodeId id, Slope slope) {
  if (deriver->labels_slopes) label_partials(deriver->space.graph, id, slope);
  if (slope.count) PUSH(deriver->space.arena, deriver->slopes, slope);
  *place_of(deriver, id) = slope.count ? deriver->slopes.count : 1;
}

Anchor derivatives_of(Deriver *deriver, NodeId id) {
  Anchor anchor = slope_expand(&deriver->space, slope_of(deriver, id));
  for (int axis = 0; deriver->labels_slopes && axis < 3; axis++)
    label_derivative(deriver->space.graph, id, anchor.along[axis], "xyz"[axis]);
  return anchor;
}

static void anchor_node(Deriver *deriver, NodeId id) {
  if (deriver->labels_slopes) derivatives_of(deriver, id);
  Slope anchored = slope_anchored(&deriver->space, *known_slope(deriver, id));
  *known_slope(deriver, id) = anchored;
}

static bool varies(Deriver *deriver, NodeId id) { return known_slope(deriver, id)->count > 0; }

// One link of the chain rule: the operand's slope times the partial derivative by it.
static Slope chain(Deriver *deriver, NodeId operand, NodeId partial, int traits) {
  SlopeSpace *space = &deriver->space;
  Graph *graph = space->graph;
  const Slope *known = known_slope(deriver, operand);
  bool is_long =
      known->count > deriver->anchoring.most_scaled_terms && !is_constant(graph, partial);
  if (is_long || (known->is_steep && (traits & STEEP))) anchor_node(deriver, operand);
  Slope slope = slope_scale(space, *known_slope(deriver, operand), partial);
  slope.is_steep |= (traits & STEEP) != 0;
  if (!(traits & ABSORBS) || !(node_at(graph, operand)->interval.hazards & MAY_BE_INFINITE))
    return slope;
  // As in 1 / (1 + exp(x)): where the operand is infinite so is its slope, and the result is flat.
  return slope_choose(space, apply1(graph, OP_IS_NONZERO, partial), slope, (Slope){0});
}

// The slope of 1 / s is -(1 / s) * (ds / s). Where s is a high power, 1 / s² alone overflows on an
// ordinary mesh, so the bracket is worked out first. The same goes for an inverse root.
static bool needs_relative_slope(const Graph *graph, Op op, int index, NodeId operand) {
  Interval interval = node_at(graph, operand)->interval;
  bool inverts = (op == OP_DIVIDE && index == 1) || op == OP_INVERSE_SQRT;
  return inverts && (interval.hazards & MAY_BE_INFINITE) && interval.low < 1e-12;
}

static Slope by_relative_slope(Deriver *deriver, Op op, NodeId result, NodeId operand) {
  SlopeSpace *space = &deriver->space;
  Graph *graph = space->graph;
  NodeId reciprocal = divide(graph, number(graph, 1), operand);
  Slope relative = chain(deriver, operand, reciprocal, ABSORBS);
  relative.is_steep = true;
  relative = slope_anchored(space, relative);
  return slope_scale(space, relative, scale(graph, op == OP_DIVIDE ? -1 : -0.5, result));
}

// In the slope of `sin(a) * sin(b)`, each sine's value would sparkle as much as its slope.
static NodeId partial_for(Deriver *deriver, Op op, NodeId partial) {
  if (!deriver->footprint || op != OP_MULTIPLY) return partial;
  return mean_over_pixel(deriver->footprint, partial);
}

static Slope by_rules(Deriver *deriver, Op op, NodeId result, const NodeId *operands) {
  Operands at = {deriver->space.graph, result, operands[0], operands[1], operands[2]};
  if (op == OP_MULTIPLY && at.a == at.b && varies(deriver, at.a))
    return chain(deriver, at.a, scale(at.graph, 2, partial_for(deriver, op, at.a)), 0);
  Slope sum = {0};
  for (int i = 0; i < 3; i++) {
    PartialRule *rule = slope_rules[op].partials[i];
    if (!rule || !varies(deriver, operands[i])) continue;
    int traits = op == OP_DIVIDE && i == 0 ? 0 : operations[op].traits;
    Slope term = needs_relative_slope(at.graph, op, i, operands[i])
                     ? by_relative_slope(deriver, op, result, operands[i])
                     : chain(deriver, operands[i], partial_for(deriver, op, rule(at)), traits);
    sum = slope_add(&deriver->space, sum, term);
  }
  return sum;
}

static Slope with_loss(Deriver *deriver, Slope kept, Fade fade) {
  if (!deriver->space.holds_variances) return kept;
  return slope_add(&deriver->space, kept, slope_from(&deriver->space, (Anchor){{fade.lost}}));
}

static Slope of_wave(Deriver *deriver, NodeId id, const Node *wave) {
  if (!deriver->footprint) return by_rules(deriver, wave->op, id, wave->operands);
  Operands at = {deriver->space.graph, id, wave->operands[0]};
  Fade fade = fade_of_wave(deriver->footprint, at.a);
  if (!varies(deriver, at.a)) return with_loss(deriver, (Slope){0}, fade);
  NodeId partial = multiply(at.graph, slope_rules[wave->op].partials[0](at), fade.kept);
  return with_loss(deriver, chain(deriver, at.a, partial, 0), fade);
}

static Slope of_place_in_cell(Deriver *deriver, NodeId place, NodeId coordinates) {
  Fade fade = fade_in_cell(deriver->footprint, place, coordinates);
  Slope kept = slope_scale_anchors(&deriver->space, *known_slope(deriver, place), fade.kept);
  return with_loss(deriver, kept, fade);
}

// A tie goes the same way in min and max, as if a varying operand were a little larger than a
// constant one, so that `min(a, b) + max(a, b)` has the slope of `a + b`.
static Slope of_extreme(Deriver *deriver, Op op, NodeId a, NodeId b) {
  if (!varies(deriver, a) && !varies(deriver, b)) return (Slope){0};
  bool keeps_order = varies(deriver, a) == varies(deriver, b) ? a > b : varies(deriver, a);
  NodeId winner = keeps_order ? a : b;
  NodeId loser = keeps_order ? b : a;
  NodeId is_under = apply2(deriver->space.graph, OP_LESS, winner, loser);
  Slope of_winner = *known_slope(deriver, winner);
  Slope of_loser = *known_slope(deriver, loser);
  if (op == OP_MIN) return slope_choose(&deriver->space, is_under, of_winner, of_loser);
  return slope_choose(&deriver->space, is_under, of_loser, of_winner);
}

// The bounds themselves count as inside, since meshes often end exactly there.
static Slope of_clamp(Deriver *deriver, NodeId id, const NodeId *operands) {
  SlopeSpace *space = &deriver->space;
  Graph *graph = space->graph;
  NodeId value = operands[0], low = operands[1], high = operands[2];
  Slope inner = *known_slope(deriver, value);
  if (!varies(deriver, low) && !varies(deriver, high)) {
    if (!inner.count) return inner;
    return slope_choose(space, apply2(graph, OP_EQUAL, value, id), inner, (Slope){0});
  }
  NodeId is_under = apply2(graph, OP_LESS, value, low);
  inner = slope_choose(space, is_under, *known_slope(deriver, low), inner);
  NodeId raised = varies(deriver, low) ? apply2(graph, OP_MAX, value, low) : value;
  NodeId is_over = apply2(graph, OP_LESS, high, raised);
  return slope_choose(space, is_over, *known_slope(deriver, high), inner);
}

static Slope of_lift(Deriver *deriver, NodeId value) {
  if (!varies(deriver, value)) return (Slope){0};
  NodeId is_kept = is_positive(deriver->space.graph, value);
  return slope_choose(&deriver->space, is_kept, *known_slope(deriver, value), (Slope){0});
}

// As in normalize: from the product itself, which needs only the square of the root. Its cube
// would leave the range of a float for vectors that are quite ordinary.
static Slope of_product(Deriver *deriver, NodeId id, const NodeId *operands) {
  Graph *graph = deriver->space.graph;
  for (int i = 0; i < 2 && operands[0] != operands[1]; i++) {
    NodeId root = operands[i], other = operands[!i];
    const Node *node = node_at(graph, root);
    if ((node->op != OP_SAFE_RSQRT && node->op != OP_INVERSE_SQRT) || !varies(deriver, root))
      continue;
    NodeId partial = multiply(graph, id, relative_slope_of_rsqrt(graph, root));
    Slope by_other = varies(deriver, other) ? chain(deriver, other, root, 0) : (Slope){0};
    return slope_add(&deriver->space, by_other,
                     chain(deriver, node->operands[0], partial, operations[node->op].traits));
  }
  return by_rules(deriver, OP_MULTIPLY, id, operands);
}

static Slope of_dot(Deriver *deriver, const Node *a, const Node *b) {
  Slope sum = {0};
  for (int i = 0; i < a->arity; i++) {
    NodeId factors[3] = {a->operands[i], b->operands[i]};
    sum = slope_add(&deriver->space, sum, by_rules(deriver, OP_MULTIPLY, 0, factors));
  }
  return sum;
}

// How much the value changes from one vertex to the next, or 0 if that is not known.
static NodeId spacing_of(Deriver *deriver, NodeId id) {
  Graph *graph = deriver->space.graph;
  if (!graph->slopes || deriver->by != INPUT_POSITION) return 0;
  Surface surface = read_surface(graph, deriver->space.arena);
  Anchor slopes = slope_expand(&deriver->space, *known_slope(deriver, id));
  NodeId along[2] = {slopes.along[0], slopes.along[1]};
  for (int i = 0; !deriver->goes_along_mesh && i < 2; i++)
    along[i] = sum_of_products(graph, slopes.along, surface.tangents[i], 3);
  return apply1(graph, OP_SQRT, sum_of_products(graph, along, along, 2));
}

static NodeId partial_of_read(Deriver *deriver, const Node *read, int channel, int argument) {
  Graph *graph = deriver->space.graph;
  NodeId at[4];
  NodeId widths[4];
  int count = texture_arguments(graph, read, at);
  if (!deriver->footprint)
    return texture_partial(graph, read, channel, argument, spacing_of(deriver, at[argument]));
  for (int i = 0; i < count; i++) widths[i] = change_over_pixel(deriver->footprint, at[i]);
  return texture_partial_for_pixel(graph, read, channel, argument, widths);
}

static Slope of_texture(Deriver *deriver, const Node *read, int channel) {
  Graph *graph = deriver->space.graph;
  NodeId at[4];
  int count = texture_arguments(graph, read, at);
  Slope sum = {0};
  for (int i = 0; i < count; i++) {
    if (!varies(deriver, at[i])) continue;
    NodeId partial = partial_of_read(deriver, read, channel, i);
    sum = slope_add(&deriver->space, sum, chain(deriver, at[i], partial, 0));
  }
  return sum;
}

// `time` and `millis` are one clock.
Slope slope_of_input(Deriver *deriver, const Node *node) {
  int index = node->input.index, by = deriver->by;
  if (index == by) return deriver->seeds[node->input.offset];
  if (deriver->space.holds_variances) return (Slope){0};
  if (deriver->footprint) return slope_from_screen(deriver->footprint, node);
  if (!is_clock(index) || !is_clock(by)) return (Slope){0};
  double rate = index == INPUT_MILLIS ? 1000 : 0.001;
  return slope_scale(&deriver->space, deriver->seeds[0], number(deriver->space.graph, rate));
}

// atan(y / x) has a slope where x is zero, though the quotient has none.
static Slope of_atan(Deriver *deriver, NodeId id, const NodeId *operands) {
  const Node *ratio = node_at(deriver->space.graph, operands[0]);
  if (ratio->op == OP_DIVIDE && ratio->interval.hazards)
    return by_rules(deriver, OP_ATAN2, id, ratio->operands);
  return by_rules(deriver, OP_ATAN, id, operands);
}

static Slope of_choice(Deriver *deriver, const NodeId *operands) {
  Slope then = *known_slope(deriver, operands[1]);
  Slope otherwise = *known_slope(deriver, operands[2]);
  return slope_choose(&deriver->space, operands[0], then, otherwise);
}

// Each arm works its slope out for every direction, so that nothing of it is needed outside.
static Slope of_branch(Deriver *deriver, const NodeId *operands) {
  SlopeSpace *space = &deriver->space;
  Anchor chosen = slope_expand(space, *known_slope(deriver, operands[1]));
  Anchor other = slope_expand(space, *known_slope(deriver, operands[2]));
  for (int i = 0; i < space->directions; i++)
    chosen.along[i] = apply3(space->graph, OP_BRANCH, operands[0], chosen.along[i], other.along[i]);
  return slope_from(space, chosen);
}

// Along the tangents themselves this is known, and costs nothing.
static Slope of_distance_along_mesh(Deriver *deriver, const NodeId *operands) {
  SlopeSpace *space = &deriver->space;
  Slope slope = *known_slope(deriver, operands[0]);
  if (!deriver->goes_along_mesh) return slope_anchored(space, slope);
  Anchor anchor = slope_expand(space, slope);
  for (int i = 0; i < 2; i++)
    anchor.along[i] = number(space->graph, has_value(space->graph, operands[1], i));
  return slope_from(space, anchor);
}

static Slope of_component(Deriver *deriver, const Node *vector, const Node *index) {
  if (vector->op != OP_TEXTURE) return (Slope){0};
  return of_texture(deriver, vector, (int)index->value);
}

static Slope differentiate(Deriver *deriver, NodeId id) {
  Graph *graph = deriver->space.graph;
  const Node *node = node_at(graph, id);
  SlopeKind kind = node->scalar == SCALAR_FLOAT ? slope_rules[node->op].kind : SLOPE_ZERO;
  const NodeId *operands = node->operands;
  switch (kind) {
  case SLOPE_CHAINED: return by_rules(deriver, node->op, id, operands);
  case SLOPE_OF_INPUT: return slope_of_input(deriver, node);
  case SLOPE_OF_PRODUCT: return of_product(deriver, id, operands);
  case SLOPE_OF_WAVE: return of_wave(deriver, id, node);
  case SLOPE_IN_CELL: return of_place_in_cell(deriver, operands[0], operands[1]);
  case SLOPE_OF_ATAN: return of_atan(deriver, id, operands);
  case SLOPE_OF_EXTREME: return of_extreme(deriver, node->op, operands[0], operands[1]);
  case SLOPE_OF_CLAMP: return of_clamp(deriver, id, operands);
  case SLOPE_OF_LIFT: return of_lift(deriver, operands[0]);
  case SLOPE_OF_CHOICE: return of_choice(deriver, operands);
  case SLOPE_OF_DOT:
    return of_dot(deriver, node_at(graph, operands[0]), node_at(graph, operands[1]));
  case SLOPE_OF_COMPONENT:
    return of_component(deriver, node_at(graph, operands[0]), node_at(graph, operands[1]));
  case SLOPE_OF_PIN: return *known_slope(deriver, operands[1]);
  case SLOPE_OF_BRANCH: return of_branch(deriver, operands);
  case SLOPE_ALONG_MESH: return of_distance_along_mesh(deriver, operands);
  case SLOPE_OF_LINK: return (Slope){0};
  case SLOPE_UNSTATED:
  case SLOPE_ZERO: break;
  }
  assert(kind == SLOPE_ZERO && node->op != OP_PARTIAL);
  return (Slope){0};
}

uint8_t *mark_slope_paths(const Graph *graph, const NodeId *roots, int count, Arena *arena) {
  uint8_t *is_on_path = NEW_ARRAY(arena, uint8_t, graph->nodes.count);
  for (int i = 0; i < count; i++) is_on_path[roots[i]] = true;
  int round = 0;
  do {
    for (NodeId id = graph->nodes.count - 1; id > 0; id--) {
      const Node *node = node_at(graph, id);
      for (int i = 0; is_on_path[id] && i < node->arity; i++)
        is_on_path[node->operands[i]] |= passes_slope(node, i);
    }
  } while (spread_backward(graph, is_on_path, true, round++));
  return is_on_path;
}

// Gives whether the operands' slopes are all there, and queues those that are not.
static bool queue_operands(Deriver *deriver, NodeId id) {
  const Node *node = node_at(deriver->space.graph, id);
  if (has_trait(node->op, STRUCTURE)) return true;
  int before = deriver->pending.count;
  for (int i = node->arity - 1; i >= 0; i--)
    if (passes_slope(node, i) && !*place_of(deriver, node->operands[i]))
      PUSH(deriver->space.arena, deriver->pending, node->operands[i]);
  return deriver->pending.count == before;
}

static void work_off_queue(Deriver *deriver) {
  while (deriver->pending.count) {
    NodeId id = LAST(deriver->pending);
    if (!*place_of(deriver, id)) {
      if (!queue_operands(deriver, id)) continue;
      remember(deriver, id, differentiate(deriver, id));
    }
    deriver->pending.count--;
  }
}

Slope slope_of(Deriver *deriver, NodeId id) {
  if (!*place_of(deriver, id)) {
    PUSH(deriver->space.arena, deriver->pending, id);
    work_off_queue(deriver);
  }
  return *known_slope(deriver, id);
}

Slope slope_through(Deriver *deriver, NodeId id, NodeId partial) {
  return slope_of(deriver, id).count ? chain(deriver, id, partial, 0) : (Slope){0};
}

static bool is_trivial(Deriver *deriver, Slope slope) {
  return slope.count == 1 && is_constant(deriver->space.graph, slope.terms[0].coefficient);
}

// A sine and a cosine stay on the anchor of their angle, so that their terms merge where they meet.
void derive_shared(Deriver *deriver, NodeId id) {
  Slope slope = slope_of(deriver, id);
  const Node *node = node_at(deriver->space.graph, id);
  bool is_wave = (node->op == OP_SIN || node->op == OP_COS) && slope.count == 1;
  if (slope.count > deriver->anchoring.most_shared_terms && !is_trivial(deriver, slope) && !is_wave)
    anchor_node(deriver, id);
}

void set_slope(Deriver *deriver, NodeId id, Slope slope) { remember(deriver, id, slope); }

void begin_stage(Deriver *deriver, const NodeId variables[3]) {
  assert(deriver->space.directions == 3 && deriver->by == INPUT_POSITION);
  deriver->labels_slopes = false;
  for (int i = 0; i < 3; i++) {
    NodeId coordinate = input(deriver->space.graph, deriver->by, i, SCALAR_FLOAT);
    if (!*place_of(deriver, coordinate)) slope_of(deriver, coordinate);
  }
  deriver->first_current = deriver->slopes.count;
  deriver->space.anchors.count = deriver->space.origins.count = 3;
  for (int i = 0; i < 3; i++) remember(deriver, variables[i], deriver->seeds[i]);
}

bool is_variable_of(const Deriver *deriver, int input) {
  if (deriver->footprint) return varies_on_screen(deriver->footprint, input);
  return input == deriver->by || (is_clock(input) && is_clock(deriver->by));
}
