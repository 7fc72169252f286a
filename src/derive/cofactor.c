#include "derive/cofactor.h"

#include "derive/multiples.h"

typedef struct {
  NodeId rows[3][3], columns[3][3];
} Matrix;

// u drops the smaller of x and z from the normal, so it is never short.
void pick_tangents(Graph *graph, const NodeId normal[3], NodeId tangents[2][3]) {
  NodeId x = normal[0], y = normal[1], z = normal[2], zero = number(graph, 0);
  NodeId size_of_z = apply1(graph, OP_ABS, z);
  NodeId keeps_x = apply2(graph, OP_LESS, size_of_z, apply1(graph, OP_ABS, x));
  tangents[0][0] = negate(graph, choose(graph, keeps_x, y, zero));
  tangents[0][1] = choose(graph, keeps_x, x, negate(graph, z));
  tangents[0][2] = choose(graph, keeps_x, zero, y);
  cross_product(graph, normal, tangents[0], tangents[1]);
}

static Matrix jacobian(SlopeSpace *space, const Slope rows[3]) {
  Matrix matrix = {0};
  for (int row = 0; row < 3; row++) {
    Anchor anchor = slope_expand(space, rows[row]);
    for (int column = 0; column < 3; column++)
      matrix.rows[row][column] = matrix.columns[column][row] = anchor.along[column];
  }
  return matrix;
}

static void by_cofactors(Graph *graph, const Matrix *f, const NodeId normal[3], NodeId result[3]) {
  for (int i = 0; i < 3; i++) {
    NodeId cofactors[3];
    cross_product(graph, f->rows[(i + 1) % 3], f->rows[(i + 2) % 3], cofactors);
    result[i] = sum_of_products(graph, cofactors, normal, 3);
  }
}

// With columns a, b and c: c × (n.b a − n.a b) + n.c (a × b).
static void by_columns(Graph *graph, const Matrix *f, int c, const NodeId normal[3],
                       NodeId result[3]) {
  int a = (c + 1) % 3, b = (c + 2) % 3;
  NodeId blend[3], across[3];
  for (int i = 0; i < 3; i++) {
    NodeId forward = multiply(graph, normal[b], f->columns[a][i]);
    blend[i] = subtract(graph, forward, multiply(graph, normal[a], f->columns[b][i]));
  }
  cross_product(graph, f->columns[c], blend, result);
  cross_product(graph, f->columns[a], f->columns[b], across);
  for (int i = 0; i < 3; i++)
    result[i] = add(graph, result[i], multiply(graph, normal[c], across[i]));
}

// Component a is n · (row b × row c), and so on round.
static void by_rows(Graph *graph, const Matrix *f, int c, const NodeId normal[3],
                    NodeId result[3]) {
  int a = (c + 1) % 3, b = (c + 2) % 3;
  NodeId with_c[3], with_a[3];
  cross_product(graph, normal, f->rows[c], with_c);
  cross_product(graph, normal, f->rows[a], with_a);
  result[a] = negate(graph, sum_of_products(graph, f->rows[b], with_c, 3));
  result[b] = sum_of_products(graph, f->rows[a], with_c, 3);
  result[c] = sum_of_products(graph, f->rows[b], with_a, 3);
}

// The anchor made last is the one nearest to the result.
static int last_anchor(const Slope rows[3]) {
  int last = 0;
  for (int row = 0; row < 3; row++)
    for (int i = 0; i < rows[row].count; i++)
      if (rows[row].terms[i].anchor > last) last = rows[row].terms[i].anchor;
  return last;
}

static Slope without_anchor(Slope slope, int anchor) {
  Slope rest = {0};
  for (int i = 0; i < slope.count; i++)
    if (slope.terms[i].anchor != anchor) rest.terms[rest.count++] = slope.terms[i];
  return rest;
}

// Gives t if the matrix takes v to s v + t g × v, where s is its diagonal; otherwise 0.
static NodeId turn_about(Graph *graph, const Matrix *matrix, const NodeId g[3]) {
  NodeId axis[3];
  for (int i = 0; i < 3; i++) {
    int j = (i + 1) % 3, k = (i + 2) % 3;
    axis[i] = matrix->rows[k][j];
    bool is_skew = matrix->rows[j][k] == negate(graph, axis[i]);
    if (!is_skew || matrix->rows[i][i] != matrix->rows[0][0]) return 0;
  }
  return multiple_of(graph, axis, g);
}

// start + k a · b
static NodeId plus_dot(Graph *graph, NodeId start, NodeId k, const NodeId a[3], const NodeId b[3]) {
  if (!has_value(graph, k, 1))
    return add(graph, start, multiply(graph, k, sum_of_products(graph, a, b, 3)));
  for (int i = 0; i < 3; i++) start = add(graph, start, multiply(graph, a[i], b[i]));
  return start;
}

// result = x u − y g
static void combine(Graph *graph, NodeId x, const NodeId u[3], NodeId y, const NodeId g[3],
                    NodeId result[3]) {
  for (int i = 0; i < 3; i++) {
    NodeId kept = multiply(graph, x, u[i]);
    result[i] = subtract(graph, kept, multiply(graph, y, g[i]));
  }
}

// cof(s I + a gᵀ) n = s ((s + g · a) n − (a · n) g). Only the sign of the first s matters.
static void by_scaling_and_rank_one(Graph *graph, NodeId s, NodeId a[3], const NodeId g[3],
                                    const NodeId normal[3], NodeId result[3]) {
  NodeId k = take_out_factor(graph, a, g);
  NodeId outer = node_at(graph, s)->interval.low > 0 ? number(graph, 1) : s;
  NodeId along_normal = multiply(graph, outer, plus_dot(graph, s, k, g, a));
  NodeId along_slope = multiply(graph, outer, plus_dot(graph, number(graph, 0), k, a, normal));
  combine(graph, along_normal, normal, along_slope, g, result);
}

// A twist about g. With A v = s v + t g × v and u = A n,
// cof(A + a gᵀ) n = (s + g · a) u − (a · u − t² g · n) g.
static void by_turn_and_rank_one(Graph *graph, NodeId s, NodeId t, NodeId a[3], const NodeId g[3],
                                 const NodeId normal[3], NodeId result[3]) {
  NodeId k = take_out_factor(graph, a, g);
  NodeId across[3], turned[3];
  cross_product(graph, g, normal, across);
  combine(graph, s, normal, negate(graph, t), across, turned);
  NodeId along_turned = plus_dot(graph, s, k, g, a);
  NodeId height = sum_of_products(graph, g, normal, 3);
  NodeId lost = multiply(graph, multiply(graph, t, t), height);
  NodeId along_axis = plus_dot(graph, negate(graph, lost), k, a, turned);
  combine(graph, along_turned, turned, along_axis, g, result);
}

// cof(A + a gᵀ) n = cof(A) n + (A (g × n)) × a.
static void by_rank_one(SlopeSpace *space, const Slope rows[3], const NodeId normal[3],
                        NodeId result[3]) {
  Graph *graph = space->graph;
  int anchor = last_anchor(rows);
  Slope rest[3];
  NodeId a[3], contour[3], moved[3], turn[3];
  for (int i = 0; i < 3; i++) {
    a[i] = slope_coefficient(space, rows[i], anchor);
    rest[i] = without_anchor(rows[i], anchor);
  }
  Matrix simple = jacobian(space, rest);
  NodeId scaling = simple.rows[0][0];
  const NodeId *g = space->anchors.items[anchor].along;
  bool is_trivial = has_value(graph, scaling, 0) || has_value(graph, scaling, 1);
  NodeId t = turn_about(graph, &simple, g);
  if (t && !has_value(graph, t, 0)) {
    by_turn_and_rank_one(graph, scaling, t, a, g, normal, result);
    return;
  }
  if (t && !is_trivial) {
    by_scaling_and_rank_one(graph, scaling, a, g, normal, result);
    return;
  }
  by_cofactors(graph, &simple, normal, result);
  cross_product(graph, g, normal, contour);
  for (int i = 0; i < 3; i++) moved[i] = sum_of_products(graph, simple.rows[i], contour, 3);
  cross_product(graph, moved, a, turn);
  for (int i = 0; i < 3; i++) result[i] = add(graph, result[i], turn[i]);
}

void warp_normal(SlopeSpace *space, Formula formula, const Slope rows[3], const NodeId normal[3],
                 NodeId result[3]) {
  Graph *graph = space->graph;
  Matrix f = jacobian(space, rows);
  switch (formula) {
  case BY_COFACTORS: by_cofactors(graph, &f, normal, result); break;
  case BY_COLUMNS_X: by_columns(graph, &f, 0, normal, result); break;
  case BY_COLUMNS_Y: by_columns(graph, &f, 1, normal, result); break;
  case BY_COLUMNS_Z: by_columns(graph, &f, 2, normal, result); break;
  case BY_ROWS_X: by_rows(graph, &f, 0, normal, result); break;
  case BY_ROWS_Y: by_rows(graph, &f, 1, normal, result); break;
  case BY_ROWS_Z: by_rows(graph, &f, 2, normal, result); break;
  case BY_RANK_ONE: by_rank_one(space, rows, normal, result); break;
  case BY_TANGENTS: cross_product(graph, f.columns[0], f.columns[1], result); break;
  case FORMULA_COUNT: assert(!"no formula");
  }
}
