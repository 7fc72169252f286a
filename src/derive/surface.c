#include "derive/surface.h"

static NodeId dot(Graph *graph, const NodeId a[3], const NodeId b[3]) {
  return sum_of_products(graph, a, b, 3);
}

static NodeId per_length(Graph *graph, const NodeId vector[3]) {
  return apply1(graph, OP_SAFE_RSQRT, dot(graph, vector, vector));
}

static void scale_vector(Graph *graph, NodeId by, NodeId vector[3]) {
  for (int i = 0; i < 3; i++) vector[i] = multiply(graph, vector[i], by);
}

static void read_normal(Graph *graph, NodeId normal[3]) {
  for (int i = 0; i < 3; i++) normal[i] = input(graph, INPUT_NORMAL, i, SCALAR_FLOAT);
}

static void transform(Graph *graph, bool is_transposed, const NodeId vector[3], NodeId result[3]) {
  for (int i = 0; i < 3; i++) {
    NodeId row[3];
    for (int j = 0; j < 3; j++)
      row[j] =
          input(graph, INPUT_MODEL_MATRIX, is_transposed ? 4 * i + j : 4 * j + i, SCALAR_FLOAT);
    result[i] = dot(graph, row, vector);
  }
}

static NodeId *read_numbers(Graph *graph, Arena *arena) {
  int count = 4 * graph->slopes->attribute_count;
  NodeId *numbers = NEW_ARRAY(arena, NodeId, count);
  for (int i = 0; i < count; i++)
    numbers[i] = bounded_input(graph, graph->slopes->first_input + i / 4, i % 4, 1e9F);
  return numbers;
}

// A matrix takes T to T', and B to `shear` T' + `stretch` B', where B' is square to T' again.
typedef struct {
  NodeId shear, per_stretch;
  NodeId flattening; // the factor on the normal's changes
} Distortion;

// From the changes over T' and over the moved B, to those over T' and B'.
static void square_up(Graph *graph, Distortion distortion, NodeId over_t, NodeId *over_b) {
  NodeId unsheared = subtract(graph, *over_b, multiply(graph, distortion.shear, over_t));
  *over_b = multiply(graph, unsheared, distortion.per_stretch);
}

// Moves the tangent too. The transpose takes the new normal back to the old one, whose length then
// tells how much thicker the matrix has made the surface.
static Distortion move_tangent(Graph *graph, NodeId tangent[3]) {
  NodeId normal[3], old_normal[3], bitangent[3], moved[2][3], square[3];
  read_normal(graph, normal);
  transform(graph, true, normal, old_normal);
  NodeId thickness = apply1(graph, OP_SQRT, dot(graph, old_normal, old_normal));
  scale_vector(graph, per_length(graph, old_normal), old_normal);
  cross_product(graph, old_normal, tangent, bitangent);
  transform(graph, false, tangent, moved[0]);
  transform(graph, false, bitangent, moved[1]);
  cross_product(graph, normal, moved[0], square);

  NodeId per_step = per_length(graph, moved[0]);
  NodeId per_area = multiply(graph, per_step, per_step);
  NodeId stretch = multiply(graph, dot(graph, moved[1], square), per_area);
  Distortion distortion = {multiply(graph, dot(graph, moved[1], moved[0]), per_area)};
  distortion.per_stretch =
      divide(graph, stretch, at_least(graph, multiply(graph, stretch, stretch), 0x1p-40));
  NodeId old_step = apply1(graph, OP_SQRT, dot(graph, tangent, tangent));
  distortion.flattening = multiply(graph, multiply(graph, old_step, per_step), thickness);
  for (int i = 0; i < 3; i++) tangent[i] = moved[0][i];
  return distortion;
}

// The normal's four numbers are a bilinear form on the tangents, so both of its sides change.
static void move_curvature(Graph *graph, Distortion distortion, NodeId form[4]) {
  for (int i = 0; i < 4; i++) form[i] = multiply(graph, form[i], distortion.flattening);
  square_up(graph, distortion, form[0], &form[1]);
  square_up(graph, distortion, form[2], &form[3]);
  square_up(graph, distortion, form[0], &form[2]);
  square_up(graph, distortion, form[1], &form[3]);
}

static void move_numbers(Graph *graph, NodeId *numbers) {
  Distortion distortion = move_tangent(graph, numbers);
  for (int i = 0; i < graph->slopes->entries.count; i++) {
    SlopeEntry entry = graph->slopes->entries.items[i];
    if (entry.input == INPUT_NORMAL)
      move_curvature(graph, distortion, &numbers[entry.at]);
    else
      square_up(graph, distortion, numbers[entry.at], &numbers[entry.at + 1]);
  }
}

static void label_tangents(Graph *graph, const Surface *surface) {
  static Label labels[2][3] = {{{"u", NULL, 'x'}, {"u", NULL, 'y'}, {"u", NULL, 'z'}},
                               {{"v", NULL, 'x'}, {"v", NULL, 'y'}, {"v", NULL, 'z'}}};
  static Label per_spacing = {"perSpacing"};
  for (int i = 0; i < 6; i++)
    graph_label(graph, surface->tangents[i / 3][i % 3], &labels[i / 3][i % 3]);
  graph_label(graph, surface->per_spacing, &per_spacing);
}

// The first tangent is made again from the second, since a morph or rounding can tilt the normal.
Surface read_surface(Graph *graph, Arena *arena) {
  Surface surface = {.numbers = read_numbers(graph, arena)};
  if (graph->slopes->is_in_world) move_numbers(graph, surface.numbers);
  NodeId normal[3];
  NodeId *across = surface.tangents[1];
  read_normal(graph, normal);
  cross_product(graph, normal, surface.numbers, across);
  surface.per_spacing = per_length(graph, across);
  cross_product(graph, across, normal, surface.tangents[0]);
  label_tangents(graph, &surface);
  return surface;
}

Graph *carry_slopes(const Graph *values) {
  Graph *graph = graph_create(values->context, 256);
  graph->slopes = values->slopes;
  NodeId *numbers = read_numbers(graph, graph->arena);
  move_numbers(graph, numbers);
  for (int i = 0; i < 4 * graph->slopes->attribute_count; i++)
    PUSH(graph->arena, graph->results, numbers[i]);
  return graph;
}
