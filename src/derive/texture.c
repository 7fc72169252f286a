#include "derive/texture.h"

int texture_arguments(const Graph *graph, const Node *read, NodeId arguments[4]) {
  const Node *place = node_at(graph, read->operands[1]);
  for (int i = 0; i < place->arity; i++) arguments[i] = place->operands[i];
  arguments[place->arity] = read->operands[2];
  return place->arity + 1;
}

// Where a read is made again, to both sides.
typedef struct {
  Graph *graph;
  const Node *read;
  int channel;
  NodeId at[4];
  int level; // its place among those
} Stencil;

static NodeId read_with(const Stencil *stencil, int argument, NodeId value) {
  Graph *graph = stencil->graph;
  Stencil moved = *stencil;
  moved.at[argument] = value;
  NodeId place = vector(graph, moved.at, moved.level);
  NodeId texel =
      apply3(graph, OP_TEXTURE, stencil->read->operands[0], place, moved.at[moved.level]);
  return component(graph, texel, stencil->channel);
}

static Shape shape_of(const Graph *graph, const Node *read) {
  return type_of_node(node_at(graph, read->operands[0]))->shape;
}

// A face reaches from -m to m, where m is the direction's largest component.
static NodeId width_of_face(Graph *graph, const NodeId *direction) {
  NodeId largest = number(graph, (float)1e-12);
  for (int i = 0; i < 3; i++)
    largest = apply2(graph, OP_MAX, apply1(graph, OP_ABS, direction[i]), largest);
  return scale(graph, 2, largest);
}

// A size that was never set is zero.
static NodeId texel_size(Graph *graph, const Node *read, int axis) {
  bool is_cube = shape_of(graph, read) == SHAPE_CUBE;
  NodeId texels =
      component(graph, apply1(graph, OP_TEXTURE_SIZE, read->operands[0]), is_cube ? 0 : axis);
  texels = at_least(graph, texels, 1);
  NodeId size =
      divide(graph, apply1(graph, OP_EXP2, at_least(graph, read->operands[2], 0)), texels);
  if (!is_cube) return size;
  return multiply(graph, size, width_of_face(graph, node_at(graph, read->operands[1])->operands));
}

// The centres of the first and last texels of one tile. Beyond them the wrapping mode, which a
// shader cannot ask for, would flatten the slope or mix in the far side.
typedef struct {
  NodeId low, high;
} Extent;

// A coordinate on the border, or a rounding error beyond it, belongs to the tile nearer to the
// first.
static Extent extent_around(Graph *graph, NodeId coordinate, NodeId texel) {
  NodeId margin = apply2(graph, OP_MIN, scale(graph, 0.5, texel), number(graph, 0.5));
  NodeId outward = subtract(graph, coordinate, number(graph, 0.5));
  NodeId excess = apply3(graph, OP_CLAMP, outward, negate(graph, margin), margin);
  NodeId tile = apply1(graph, OP_FLOOR, subtract(graph, coordinate, excess));
  NodeId low = add(graph, tile, margin);
  return (Extent){low, add(graph, tile, subtract(graph, number(graph, 1), margin))};
}

static void apply_offset(Stencil *stencil) {
  Graph *graph = stencil->graph;
  const Node *offset = node_at(graph, stencil->read->operands[3]);
  for (int i = 0; i < offset->arity; i++) {
    NodeId texels = apply1(graph, OP_TO_FLOAT, offset->operands[i]);
    stencil->at[i] =
        add(graph, stencil->at[i], multiply(graph, texels, texel_size(graph, stencil->read, i)));
  }
}

// Gives the extent along `argument`.
static Extent move_inside(Stencil *stencil, int argument) {
  Graph *graph = stencil->graph;
  Extent wanted = {0};
  for (int i = 0; i < axis_count(shape_of(graph, stencil->read)); i++) {
    Extent extent = extent_around(graph, stencil->at[i], texel_size(graph, stencil->read, i));
    stencil->at[i] = apply3(graph, OP_CLAMP, stencil->at[i], extent.low, extent.high);
    if (i == argument) wanted = extent;
  }
  return wanted;
}

// An 8-bit map is a staircase at the scale of its texels, and the mesh shows nothing finer than its
// vertices.
static NodeId step_along(Graph *graph, const Node *read, int axis, NodeId spacing) {
  float stated = node_at(graph, read->operands[0])->input.step;
  NodeId texel = texel_size(graph, read, axis);
  if (stated > 0) return at_least(graph, texel, stated);
  return spacing ? apply2(graph, OP_MAX, texel, apply1(graph, OP_DETACH, spacing)) : texel;
}

typedef struct {
  NodeId slope;
  NodeId run; // between the two reads
} Difference;

// An array's layer is never asked for: it has been rounded, and so does not vary.
static Difference difference(Graph *graph, const Node *read, int channel, int argument,
                             NodeId step) {
  Stencil stencil = {graph, read, channel};
  stencil.level = texture_arguments(graph, read, stencil.at) - 1;
  if (read->arity == 4) apply_offset(&stencil);
  bool is_level = argument == stencil.level;
  Extent extent = {0};
  if (!is_level && shape_of(graph, read) != SHAPE_CUBE) extent = move_inside(&stencil, argument);

  NodeId after = add(graph, stencil.at[argument], step);
  NodeId before = subtract(graph, stencil.at[argument], step);
  NodeId run = scale(graph, 2, step);
  if (extent.low) {
    after = apply2(graph, OP_MIN, after, extent.high);
    before = apply2(graph, OP_MAX, before, extent.low);
    run = at_least(graph, subtract(graph, after, before), 0x1p-20);
  }
  NodeId above = read_with(&stencil, argument, after);
  NodeId rise = subtract(graph, above, read_with(&stencil, argument, before));
  return (Difference){divide(graph, rise, run), run};
}

static bool is_level_of(const Graph *graph, const Node *read, int argument) {
  return argument == node_at(graph, read->operands[1])->arity;
}

NodeId texture_partial(Graph *graph, const Node *read, int channel, int argument, NodeId spacing) {
  NodeId step = number(graph, 0.01);
  if (!is_level_of(graph, read, argument)) step = step_along(graph, read, argument, spacing);
  return difference(graph, read, channel, argument, step).slope;
}

static const Node *read_at_level(Graph *graph, const Node *read, NodeId level) {
  NodeId operands[MOST_OPERANDS] = {read->operands[0], read->operands[1], level, read->operands[3]};
  return node_at(graph, apply(graph, OP_TEXTURE, operands));
}

// The level at which a texel is as wide as the pixel.
static NodeId level_for_pixel(Graph *graph, const Node *read, const NodeId *widths) {
  const Node *finest = read_at_level(graph, read, number(graph, 0));
  NodeId texels = number(graph, 1);
  Shape shape = shape_of(graph, read);
  for (int i = 0; i < (shape == SHAPE_CUBE ? 3 : axis_count(shape)); i++)
    texels = apply2(graph, OP_MAX, texels, divide(graph, widths[i], texel_size(graph, finest, i)));
  return apply2(graph, OP_MAX, apply1(graph, OP_LOG2, texels), read->operands[2]);
}

// A shader cannot ask how many bits a texture has. This gives 1 / 255 if three texels hold whole
// numbers of that, and otherwise 0: the one under the read, and two that are the same for all
// reads.
static NodeId quantum_of(Graph *graph, const Node *read, int channel) {
  static const double probes[][2] = {{0.37, 0.55}, {0.61, 0.42}};
  const Node *finest = read_at_level(graph, read, number(graph, 0));
  NodeId worst = number(graph, 0);
  for (int k = 0; k <= COUNT_OF(probes); k++) {
    Stencil stencil = {graph, finest, channel};
    stencil.level = texture_arguments(graph, finest, stencil.at) - 1;
    for (int i = 0; i < 2; i++) {
      NodeId texel = texel_size(graph, finest, i);
      NodeId at = k < COUNT_OF(probes) ? number(graph, (float)probes[k][i]) : stencil.at[i];
      NodeId corner = apply1(graph, OP_FLOOR, divide(graph, at, texel));
      stencil.at[i] = multiply(graph, add(graph, corner, number(graph, 0.5)), texel);
    }
    NodeId levels = scale(graph, 255, read_with(&stencil, 0, stencil.at[0]));
    NodeId nearest = apply1(graph, OP_FLOOR, add(graph, levels, number(graph, 0.5)));
    worst = apply2(graph, OP_MAX, worst, apply1(graph, OP_ABS, subtract(graph, levels, nearest)));
  }
  NodeId is_whole = apply2(graph, OP_LESS, worst, number(graph, 0x1p-7));
  return choose(graph, is_whole, number(graph, 1.0F / 255), number(graph, 0));
}

// Close by, the rounding of an 8-bit map is most of a difference over one texel. A wider difference
// is smooth, and misses detail. So each wider one is taken as far as rounding can explain it.
NodeId texture_partial_for_pixel(Graph *graph, const Node *read, int channel, int argument,
                                 const NodeId *widths) {
  enum { WIDENINGS = 2, WIDENING = 3 };
  if (is_level_of(graph, read, argument)) return texture_partial(graph, read, channel, argument, 0);
  const Node *filtered = read_at_level(graph, read, level_for_pixel(graph, read, widths));
  NodeId step = step_along(graph, filtered, argument, 0);
  Difference narrow = difference(graph, filtered, channel, argument, step);
  if (shape_of(graph, read) == SHAPE_CUBE || shape_of(graph, read) == SHAPE_3D) return narrow.slope;

  NodeId quantum = quantum_of(graph, read, channel);
  NodeId doubt = divide(graph, quantum, narrow.run);
  NodeId low = subtract(graph, narrow.slope, doubt);
  NodeId high = add(graph, narrow.slope, doubt);
  for (int i = 1;; i++) {
    step = scale(graph, WIDENING, step);
    Difference wide = difference(graph, filtered, channel, argument, step);
    if (i == WIDENINGS) return apply3(graph, OP_CLAMP, wide.slope, low, high);
    doubt = divide(graph, quantum, wide.run);
    NodeId least = apply3(graph, OP_CLAMP, subtract(graph, wide.slope, doubt), low, high);
    high = apply3(graph, OP_CLAMP, add(graph, wide.slope, doubt), low, high);
    low = least;
  }
}
