// Three passes:
//
// 1. Vertices with one position and one normal are one *site*, which gets a tangent and a spacing.
// 2. Each triangle adds its edges to the least-squares sums of its three vertices.
// 3. At each site, the vertices that agree in an attribute pool their sums and are solved together.
//    Where all such groups find much the same slope, as on the two sides of a seam at which uv
//    only wraps round, they pool too, and the seam cannot show.
#include "mesh/slopes.h"

#include <float.h>
#include <string.h>

#include "mesh/surface.h"

enum { MOST_COMPARED = 24 }; // of the vertices at one place, which keeps a pole linear
static const double SAME_NORMAL = 0.99985; // the cosine of one degree
static const double SAME_SLOPE = 0.25;     // how far from the pooled slope, as a part of it
// The edge opposite a vertex counts a little, for the tip of a needle, which has no other width.
static const double OPPOSITE_WEIGHT = 0.01;
// An edge much shorter than this part of its triangle is mostly rounding, and counts for less.
static const double SHORT_EDGE = 0.01;
// A direction that has less than this part of the edges' weight gets no slope.
static const double LEAST_SPREAD = 1e-4;

typedef struct {
  float normal[3], tangent[3]; // unit
  double area, spacing;        // the spacing is a sum, weighted by area, until the end of pass 1
  double largest;              // triangle so far
} Frame;

// One scalar to fit. Its attribute's first `compared` components say which vertices agree.
typedef struct {
  const float *values;
  int width, component, compared;
} Column;

// A vertex's sums: these, and then two for each column. x and y count steps of T and B.
enum { SUM_WEIGHT, SUM_XX, SUM_XY, SUM_YY, SUM_COLUMNS };

typedef struct {
  Surface surface;
  LIST(Column) columns;
  int *site;        // of each vertex
  int *next_member; // the next vertex of the site, or 0
  LIST(int) first_members;
  Frame *frames; // by site
  int stride;
  float *sums; // solving puts each column's slopes where its sums were
} Fit;

// Sites

static void find_sites(Fit *fit, const float *normals) {
  const Surface *surface = &fit->surface;
  Arena *arena = surface->arena;
  // For each place, a chain of the first vertices of its sites.
  int *next_rival = NEW_ARRAY(arena, int, surface->vertex_count);
  fit->site = NEW_ARRAY(arena, int, surface->vertex_count);
  fit->next_member = NEW_ARRAY(arena, int, surface->vertex_count);
  for (int v = 0; v < surface->vertex_count; v++) {
    Vec3 normal = vec_at(normals, 3, v);
    int place = surface->place[v], first = v, rival = place;
    for (int i = 0; place != v && i < MOST_COMPARED && (rival || !i); i++) {
      Vec3 other = vec_at(normals, 3, rival);
      if (vec_dot(normal, other) > SAME_NORMAL * vec_length(normal) * vec_length(other)) {
        first = rival;
        break;
      }
      rival = next_rival[rival];
    }
    int *chain = first == v ? next_rival : fit->next_member;
    int head = first == v ? place : first;
    if (head != v) {
      chain[v] = chain[head];
      chain[head] = v;
    }
    if (first == v) PUSH(arena, fit->first_members, v);
    fit->site[v] = first == v ? fit->first_members.count - 1 : fit->site[first];
  }
}

// Edge i leaves corner i. Gives the square of the longest.
static double find_edges(const Surface *surface, int triangle, Vec3 edges[3], double squares[3]) {
  double longest = 0;
  for (int i = 0; i < 3; i++) {
    int corner = 3 * triangle + i;
    edges[i] =
        vec_sub(corner_position(surface, next_corner(corner)), corner_position(surface, corner));
    squares[i] = vec_dot(edges[i], edges[i]);
    if (squares[i] > longest) longest = squares[i];
  }
  return longest;
}

// On a grid the spacing is the geometric mean of the two sides, but at most twice the shorter, so
// that a step never blurs what the mesh can show. T follows a side, so that at the border of a
// height map only one of the steps leaves it.
static void measure_triangle(Fit *fit, int triangle, Frame *whole) {
  Vec3 edges[3];
  double squares[3];
  double longest = sqrt(find_edges(&fit->surface, triangle, edges, squares));
  double area = vec_length(vec_cross(edges[0], edges[1]));
  if (!(area > 0 && isfinite(area))) return;
  double spacing = fmin(sqrt(area), 2 * area / longest);
  int shortest = squares[1] < squares[0];
  if (squares[2] < squares[shortest]) shortest = 2;
  whole->area += area;
  whole->spacing += area * spacing;
  for (int i = 0; i < 3; i++) {
    Frame *frame = &fit->frames[fit->site[fit->surface.corners[3 * triangle + i]]];
    frame->area += area;
    frame->spacing += area * spacing;
    if (area <= 1.01 * frame->largest) continue;
    frame->largest = area;
    vec_store(frame->tangent, 3, 0, edges[shortest]);
  }
}

static void find_frames(Fit *fit, const float *normals) {
  fit->frames = NEW_ARRAY(fit->surface.arena, Frame, fit->first_members.count);
  Frame whole = {0};
  for (int t = 0; t < fit->surface.triangle_count; t++)
    if (!is_collapsed(&fit->surface, t)) measure_triangle(fit, t, &whole);
  double usual = whole.area > 0 ? whole.spacing / whole.area : 1;
  for (int s = 0; s < fit->first_members.count; s++) {
    Frame *frame = &fit->frames[s];
    double spacing = frame->area > 0 ? frame->spacing / frame->area : usual;
    // A shader must be able to square it.
    frame->spacing = fmin(fmax(spacing, fmax(1e-4 * usual, 1e-18)), 1e18);
    Vec3 normal = vec_unit(vec_at(normals, 3, fit->first_members.items[s]), (Vec3){0, 0, 1});
    vec_store(frame->normal, 3, 0, normal);
    vec_store(frame->tangent, 3, 0, vec_tangent(vec_at(frame->tangent, 3, 0), normal));
  }
}

// Sums

static float column_value(const Column *column, int vertex) {
  return column->values[(size_t)vertex * column->width + column->component];
}

static float *sums_of(const Fit *fit, int vertex) {
  return fit->sums + (size_t)vertex * fit->stride;
}

// `changes` has room for three numbers a column.
static void add_triangle(const Fit *fit, int triangle, double *changes) {
  const int *corners = fit->surface.corners + 3 * triangle;
  Vec3 edges[3];
  double squares[3], weights[3];
  double longest = find_edges(&fit->surface, triangle, edges, squares);
  for (int e = 0; e < 3; e++) {
    weights[e] = 1 / (squares[e] + SHORT_EDGE * SHORT_EDGE * longest);
    for (int k = 0; k < fit->columns.count; k++)
      changes[3 * k + e] = (double)column_value(&fit->columns.items[k], corners[(e + 1) % 3]) -
                           column_value(&fit->columns.items[k], corners[e]);
  }
  for (int i = 0; i < 3; i++) {
    const Frame *frame = &fit->frames[fit->site[corners[i]]];
    Vec3 tangent = vec_at(frame->tangent, 3, 0);
    Vec3 bitangent = vec_cross(vec_at(frame->normal, 3, 0), tangent);
    float *sums = sums_of(fit, corners[i]);
    double wx[3], wy[3];
    for (int e = 0; e < 3; e++) {
      double weight = e == (i + 1) % 3 ? OPPOSITE_WEIGHT * weights[e] : weights[e];
      double x = vec_dot(edges[e], tangent), y = vec_dot(edges[e], bitangent);
      sums[SUM_WEIGHT] += (float)(weight * squares[e]);
      sums[SUM_XX] += (float)(weight * x * x);
      sums[SUM_XY] += (float)(weight * x * y);
      sums[SUM_YY] += (float)(weight * y * y);
      wx[e] = weight * x * frame->spacing;
      wy[e] = weight * y * frame->spacing;
    }
    for (int k = 0; k < fit->columns.count; k++) {
      const double *change = changes + 3 * k;
      float *own = sums + SUM_COLUMNS + 2 * k;
      own[0] += (float)(wx[0] * change[0] + wx[1] * change[1] + wx[2] * change[2]);
      own[1] += (float)(wy[0] * change[0] + wy[1] * change[1] + wy[2] * change[2]);
    }
  }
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
static Slope solve(const System *s) {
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

// The whole fit

static bool is_normal(Sloped sloped) { return equal(sloped.attribute, "NORMAL"); }

int slope_attribute_count(SlopedList list) {
  int floats = 3;
  for (int i = 0; i < list.count; i++) floats += is_normal(list.items[i]) ? 4 : 2;
  return list.count ? (floats + 3) / 4 : 0;
}

static const float *unit_normals(const Surface *surface) {
  const float *given = surface_values(surface, "NORMAL", 3);
  float *normals = NEW_ARRAY(surface->arena, float, 3 * surface->vertex_count);
  for (int v = 0; v < surface->vertex_count; v++)
    vec_store(normals, 3, v, vec_unit(vec_at(given, 3, v), (Vec3){0, 0, 1}));
  return normals;
}

static int widest(const Mesh *mesh, Sloped sloped) {
  int width = sloped.component + 1;
  for (int p = 0; p < mesh->primitives.count; p++) {
    const Attribute *attribute = find_attribute(&mesh->primitives.items[p], sloped.attribute);
    if (attribute && attribute->width > width) width = attribute->width;
  }
  return width;
}

// The normal is fitted as three scalars.
static void list_columns(Fit *fit, SlopedList list, const float *normals) {
  Arena *arena = fit->surface.arena;
  for (int i = 0; i < list.count; i++) {
    Sloped sloped = list.items[i];
    if (is_normal(sloped)) {
      for (int axis = 0; axis < 3; axis++) PUSH(arena, fit->columns, (Column){normals, 3, axis, 0});
      continue;
    }
    int width = widest(fit->surface.mesh, sloped);
    const float *values = surface_values(&fit->surface, sloped.attribute, width);
    PUSH(arena, fit->columns, (Column){values, width, sloped.component, width});
  }
}

// A site's normals may differ a little, and T must be perpendicular to the vertex's own.
static void pack_vertex(const Fit *fit, const bool *are_normals, int count, Vec3 normal, int vertex,
                        float *packed) {
  const Frame *frame = &fit->frames[fit->site[vertex]];
  Vec3 tangent = vec_tangent(vec_at(frame->tangent, 3, 0), normal);
  Vec3 bitangent = vec_cross(normal, tangent);
  vec_store(packed, 3, 0, vec_scale(tangent, frame->spacing));
  packed += 3;
  const float *slopes = sums_of(fit, vertex) + SUM_COLUMNS;
  for (int i = 0; i < count; i++) {
    for (int step = 0; step < 2; step++) {
      if (!are_normals[i]) {
        *packed++ = slopes[step];
        continue;
      }
      Vec3 change = {slopes[step], slopes[2 + step], slopes[4 + step]};
      *packed++ = (float)vec_dot(change, tangent);
      *packed++ = (float)vec_dot(change, bitangent);
    }
    slopes += are_normals[i] ? 6 : 2;
  }
}

static void pack_primitive(Arena *arena, const Fit *fit, SlopedList list, const float *normals,
                           Primitive *primitive, int first) {
  Arena *scratch = fit->surface.arena;
  int count = slope_attribute_count(list);
  float **attributes = NEW_ARRAY(scratch, float *, count);
  for (int i = 0; i < count; i++)
    attributes[i] = new_attribute(arena, primitive, format(arena, "_SLOPES%d", i), 4);
  bool *are_normals = NEW_ARRAY(scratch, bool, list.count);
  for (int i = 0; i < list.count; i++) are_normals[i] = is_normal(list.items[i]);
  float *packed = NEW_ARRAY(scratch, float, 4 * count);
  for (int v = 0; v < primitive->vertex_count; v++) {
    pack_vertex(fit, are_normals, list.count, vec_at(normals, 3, first + v), first + v, packed);
    for (int i = 0; i < count; i++) memcpy(attributes[i] + 4 * v, packed + 4 * i, sizeof(float[4]));
  }
}

void remove_slopes(Mesh *mesh) {
  for (int p = 0; p < mesh->primitives.count; p++) {
    Primitive *primitive = &mesh->primitives.items[p];
    int kept = 0;
    for (int i = 0; i < primitive->attributes.count; i++) {
      Attribute attribute = primitive->attributes.items[i];
      if (!starts_with(attribute.name, "_SLOPES")) primitive->attributes.items[kept++] = attribute;
    }
    primitive->attributes.count = kept;
  }
}

void fit_mesh_slopes(Arena *arena, Mesh *mesh, SlopedList list) {
  remove_slopes(mesh);
  if (!list.count) return;
  Arena *scratch = arena_create_child(arena);
  Fit fit = {surface_of(scratch, mesh)};
  const Surface *surface = &fit.surface;
  const float *normals = unit_normals(surface);
  list_columns(&fit, list, normals);
  find_sites(&fit, normals);
  find_frames(&fit, normals);

  fit.stride = SUM_COLUMNS + 2 * fit.columns.count;
  fit.sums = NEW_ARRAY(scratch, float, (size_t)surface->vertex_count *fit.stride);
  double *changes = NEW_ARRAY(scratch, double, 3 * fit.columns.count);
  for (int t = 0; t < surface->triangle_count; t++)
    if (!is_collapsed(surface, t)) add_triangle(&fit, t, changes);

  Charts charts = {.chart_of = NEW_ARRAY(scratch, int, surface->vertex_count)};
  for (int s = 0; s < fit.first_members.count; s++)
    for (int k = 0; k < fit.columns.count; k++)
      solve_site(&fit, &charts, fit.first_members.items[s], k);

  for (int p = 0; p < mesh->primitives.count; p++) {
    Primitive *primitive = &mesh->primitives.items[p];
    if (primitive->vertex_count)
      pack_primitive(arena, &fit, list, normals, primitive, surface->first_vertex[p]);
  }
  arena_destroy(scratch);
}

void fit_slopes(Model *model, SlopedList list) {
  model_grow(model, (Size){.numbers = model->size.vertices * 4 * slope_attribute_count(list)});
  for (int m = 0; m < model->meshes.count; m++)
    fit_mesh_slopes(model->arena, &model->meshes.items[m], list);
}
