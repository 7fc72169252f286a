#include "mesh/fit.h"

static const double SAME_SLOPE = 0.25; // how far from the pooled slope, as a part of it
// The edge opposite a vertex counts a little, for the tip of a needle, which has no other width.
static const double EDGE_SHARES[3][3] = {{1, 0.01, 1}, {1, 1, 0.01}, {0.01, 1, 1}};
// An edge much shorter than this part of its triangle is mostly rounding, and counts for less.
static const double SHORT_EDGE = 0.01;
// A direction that has less than this part of the edges' weight gets no slope.
static const double LEAST_SPREAD = 1e-4;

// Sums

static float column_value(const Column *column, int vertex) {
  return column->values[(size_t)vertex * column->width + column->component];
}

// What a triangle's three vertices share. Edge i leaves corner i.
typedef struct {
  Vec3 edges[3];
  double squares[3], weights[3];
  float (*changes)[2]; // of each column, along the first two edges; the third undoes both
} Sides;

static void add_corner(const Fit *fit, const Sides *sides, int corner, int vertex) {
  const Frame *frame = &fit->frames[fit->site[vertex]];
  Vec3 tangent = vec_at(frame->tangent, 3, 0);
  Vec3 bitangent = vec_cross(vec_at(frame->normal, 3, 0), tangent);
  double x[3] = {vec_dot(sides->edges[0], tangent), vec_dot(sides->edges[1], tangent)};
  double y[3] = {vec_dot(sides->edges[0], bitangent), vec_dot(sides->edges[1], bitangent)};
  x[2] = -x[0] - x[1];
  y[2] = -y[0] - y[1];
  double wx[3], wy[3], total = 0;
  for (int e = 0; e < 3; e++) {
    double weight = sides->weights[e] * EDGE_SHARES[corner][e];
    total += weight * sides->squares[e];
    wx[e] = weight * x[e];
    wy[e] = weight * y[e];
  }
  float *sums = sums_of(fit, vertex);
  sums[SUM_WEIGHT] += (float)total;
  sums[SUM_XX] += (float)(wx[0] * x[0] + wx[1] * x[1] + wx[2] * x[2]);
  sums[SUM_XY] += (float)(wx[0] * y[0] + wx[1] * y[1] + wx[2] * y[2]);
  sums[SUM_YY] += (float)(wy[0] * y[0] + wy[1] * y[1] + wy[2] * y[2]);
  double step = frame->spacing;
  float along_t[] = {(float)(step * (wx[0] - wx[2])), (float)(step * (wx[1] - wx[2]))};
  float along_b[] = {(float)(step * (wy[0] - wy[2])), (float)(step * (wy[1] - wy[2]))};
  for (int k = 0; k < fit->columns.count; k++) {
    float first = sides->changes[k][0], second = sides->changes[k][1];
    sums[SUM_COLUMNS + 2 * k] += along_t[0] * first + along_t[1] * second;
    sums[SUM_COLUMNS + 2 * k + 1] += along_b[0] * first + along_b[1] * second;
  }
}

static void add_triangle(const Fit *fit, int triangle, Sides *sides) {
  const int *corners = fit->surface.corners + 3 * triangle;
  double longest = find_edges(&fit->surface, triangle, sides->edges, sides->squares);
  for (int e = 0; e < 3; e++)
    sides->weights[e] = 1 / (sides->squares[e] + SHORT_EDGE * SHORT_EDGE * longest);
  for (int k = 0; k < fit->columns.count; k++) {
    const Column *column = &fit->columns.items[k];
    float middle = column_value(column, corners[1]);
    sides->changes[k][0] = middle - column_value(column, corners[0]);
    sides->changes[k][1] = column_value(column, corners[2]) - middle;
  }
  for (int i = 0; i < 3; i++) add_corner(fit, sides, i, corners[i]);
}

// Solving

typedef struct {
  double weight, xx, xy, yy, x, y;
} System;

typedef struct {
  double t, b;
} Slope;

static void add_sums(System *system, const float *sums, int column) {
  system->weight += sums[SUM_WEIGHT];
  system->xx += sums[SUM_XX];
  system->xy += sums[SUM_XY];
  system->yy += sums[SUM_YY];
  system->x += sums[SUM_COLUMNS + 2 * column];
  system->y += sums[SUM_COLUMNS + 2 * column + 1];
}

// (M² + ε²)⁻¹ M r, which is M⁻¹ r but fades to zero in a direction that the edges do not span.
static inline Slope solve(const System *s) {
  double least = LEAST_SPREAD * s->weight;
  double xx = s->xx * s->xx + s->xy * s->xy + least * least;
  double yy = s->yy * s->yy + s->xy * s->xy + least * least;
  double xy = s->xy * (s->xx + s->yy);
  double x = s->xx * s->x + s->xy * s->y, y = s->xy * s->x + s->yy * s->y;
  double scale = 1 / (xx * yy - xy * xy);
  Slope slope = {(yy * x - xy * y) * scale, (xx * y - xy * x) * scale};
  return fabs(slope.t) + fabs(slope.b) < 1e30 ? slope : (Slope){0, 0};
}

static bool agree(const Column *column, int a, int b) {
  for (int i = 0; i < column->compared; i++) {
    float first = column->values[(size_t)a * column->width + i];
    float second = column->values[(size_t)b * column->width + i];
    if (fabsf(first - second) > 1e-6F * (1 + fabsf(first))) return false;
  }
  return true;
}

// The vertices of a site that agree in an attribute.
typedef struct {
  int vertex;
  System system;
  Slope slope;
} Chart;

typedef struct {
  LIST(Chart) list;
  int *chart_of; // by vertex
} Charts;

static void join_chart(const Fit *fit, Charts *charts, int vertex, int column) {
  int found = charts->list.count;
  for (int i = found - 1; i >= 0 && i >= charts->list.count - MOST_COMPARED; i--)
    if (agree(&fit->columns.items[column], vertex, charts->list.items[i].vertex)) found = i;
  if (found == charts->list.count) PUSH(fit->surface.arena, charts->list, (Chart){vertex});
  add_sums(&charts->list.items[found].system, sums_of(fit, vertex), column);
  charts->chart_of[vertex] = found;
}

static bool solve_charts_alike(Charts *charts, Slope pooled) {
  bool are_alike = true;
  for (int i = 0; i < charts->list.count; i++) {
    Chart *chart = &charts->list.items[i];
    chart->slope = chart->system.weight > 0 ? solve(&chart->system) : pooled;
    double t = chart->slope.t - pooled.t, b = chart->slope.b - pooled.b;
    double size = pooled.t * pooled.t + pooled.b * pooled.b;
    if (t * t + b * b > SAME_SLOPE * SAME_SLOPE * size) are_alike = false;
  }
  return are_alike;
}

static int next_member(const Fit *fit, int vertex) {
  return fit->next_member[vertex] ? fit->next_member[vertex] : -1;
}

static void solve_site(const Fit *fit, Charts *charts, int first, int column) {
  System all = {0};
  charts->list.count = 0;
  for (int v = first; v >= 0; v = next_member(fit, v)) {
    add_sums(&all, sums_of(fit, v), column);
    if (fit->next_member[first]) join_chart(fit, charts, v, column);
  }
  Slope pooled = solve(&all);
  bool pools = charts->list.count < 2 || solve_charts_alike(charts, pooled);
  for (int v = first; v >= 0; v = next_member(fit, v)) {
    Slope slope = pools ? pooled : charts->list.items[charts->chart_of[v]].slope;
    sums_of(fit, v)[SUM_COLUMNS + 2 * column] = (float)slope.t;
    sums_of(fit, v)[SUM_COLUMNS + 2 * column + 1] = (float)slope.b;
  }
}

void solve_slopes(Fit *fit) {
  const Surface *surface = &fit->surface;
  fit->stride = SUM_COLUMNS + 2 * fit->columns.count;
  fit->sums = NEW_ARRAY(surface->arena, float, (size_t)surface->vertex_count * fit->stride);
  Sides sides = {.changes = arena_allocate(surface->arena, sizeof(float[2]) * fit->columns.count)};
  for (int t = 0; t < surface->triangle_count; t++)
    if (!is_collapsed(surface, t)) add_triangle(fit, t, &sides);

  Charts charts = {.chart_of = NEW_ARRAY(surface->arena, int, surface->vertex_count)};
  for (int s = 0; s < fit->first_members.count; s++)
    for (int k = 0; k < fit->columns.count; k++)
      solve_site(fit, &charts, fit->first_members.items[s], k);
}
