#include "mesh/surface.h"

#include <string.h>

#include "mesh/numbering.h"

enum { LOOK_AHEAD = 16, VERTEX_BITS = (1 << 24) - 1 };
_Static_assert((int)LIMIT_VERTICES < VERTEX_BITS, "a slot must hold any vertex");

const float *surface_values(const Surface *surface, const char *name, int width) {
  const Mesh *mesh = surface->mesh;
  if (mesh->primitives.count == 1) {
    const Attribute *only = find_attribute(&mesh->primitives.items[0], name);
    if (only && only->width == width) return only->values;
  }
  float *values = NEW_ARRAY(surface->arena, float, (size_t)surface->vertex_count *width);
  for (int p = 0; p < mesh->primitives.count; p++) {
    const Primitive *primitive = &mesh->primitives.items[p];
    const Attribute *attribute = find_attribute(primitive, name);
    if (!attribute) continue;
    int shared = attribute->width < width ? attribute->width : width;
    for (size_t v = 0; v < (size_t)primitive->vertex_count; v++)
      memcpy(values + (surface->first_vertex[p] + v) * width,
             attribute->values + v * attribute->width, sizeof(float) * shared);
  }
  return values;
}

Vec3 triangle_cross(const Surface *surface, int triangle) {
  Vec3 a = corner_position(surface, 3 * triangle);
  return vec_cross(vec_sub(corner_position(surface, 3 * triangle + 1), a),
                   vec_sub(corner_position(surface, 3 * triangle + 2), a));
}

bool is_collapsed(const Surface *surface, int triangle) {
  const int *corners = surface->corners + 3 * triangle, *place = surface->place;
  int a = place[corners[0]], b = place[corners[1]], c = place[corners[2]];
  return a == b || b == c || c == a;
}

static const int *all_corners(const Surface *surface) {
  const Mesh *mesh = surface->mesh;
  if (mesh->primitives.count == 1) return mesh->primitives.items[0].indices;
  int *corners = NEW_ARRAY(surface->arena, int, 3 * surface->triangle_count);
  int count = 0;
  for (int p = 0; p < mesh->primitives.count; p++) {
    const Primitive *primitive = &mesh->primitives.items[p];
    for (int i = 0; i < 3 * triangle_count(primitive); i++)
      corners[count++] = surface->first_vertex[p] + primitive->indices[i];
  }
  return corners;
}

// The geometric mean of some edges, which a stray vertex far away hardly changes.
static double typical_edge(const Surface *surface) {
  double sum = 0;
  int count = 0, corner_count = 3 * surface->triangle_count;
  for (int c = 0; c < corner_count; c += corner_count / 1000 + 1) {
    Vec3 edge = vec_sub(corner_position(surface, next_corner(c)), corner_position(surface, c));
    if (!vec_has_direction(edge)) continue;
    sum += log(vec_length(edge));
    count++;
  }
  return count ? exp(sum / count) : surface->reach;
}

// The two sides of a seam often differ by rounding, as sin(0) and sin(2π) do. Vertices are kept
// in a hash table by their cell of a grid, and one near a wall looks in the next cell too.
typedef struct {
  const float *positions;
  double slack, cells_per_unit;
  uint32_t *slots; // 1 + a vertex, under the top bits of its hash; or 0
  uint32_t mask;
} Grid;

// The walls keep clear of round numbers, at which many vertices lie.
static int64_t cell_of(const Grid *grid, double coordinate) {
  return (int64_t)floor(coordinate * grid->cells_per_unit + 0.382);
}

// Further out, a cell's number would not fit. Nor would that of a NaN.
static bool is_on_grid(const Grid *grid, Vec3 p) {
  return fabs(p.x) + fabs(p.y) + fabs(p.z) < 1e16 * grid->slack;
}

static int vertex_in(uint32_t slot) { return (int)(slot & VERTEX_BITS) - 1; }

// The slot of a vertex near the point, or else the free one for the cell with that hash.
static uint32_t *probe(const Grid *grid, Vec3 point, uint32_t hash) {
  for (uint32_t at = hash;; at++) {
    uint32_t *slot = &grid->slots[at & grid->mask];
    if (!*slot) return slot;
    if ((*slot ^ hash) > VERTEX_BITS) continue;
    Vec3 apart = vec_sub(vec_at(grid->positions, 3, vertex_in(*slot)), point);
    if (vec_dot(apart, apart) <= grid->slack * grid->slack) return slot;
  }
}

static int find_place(const Grid *grid, int vertex) {
  Vec3 p = vec_at(grid->positions, 3, vertex);
  if (!is_on_grid(grid, p)) return vertex;
  int64_t home[3] = {cell_of(grid, p.x), cell_of(grid, p.y), cell_of(grid, p.z)};
  uint32_t hash = hash_three(home[0], home[1], home[2]);
  uint32_t *own = probe(grid, p, hash);
  if (*own) return vertex_in(*own);
  double slack = grid->slack;
  for (int64_t x = cell_of(grid, p.x - slack); x <= cell_of(grid, p.x + slack); x++)
    for (int64_t y = cell_of(grid, p.y - slack); y <= cell_of(grid, p.y + slack); y++)
      for (int64_t z = cell_of(grid, p.z - slack); z <= cell_of(grid, p.z + slack); z++) {
        if (x == home[0] && y == home[1] && z == home[2]) continue;
        const uint32_t *slot = probe(grid, p, hash_three(x, y, z));
        if (*slot) return vertex_in(*slot);
      }
  *own = (hash & ~(uint32_t)VERTEX_BITS) | (uint32_t)(vertex + 1);
  return vertex;
}

// The table of a large mesh fits no cache, and waiting for it would be most of the work.
static void prefetch_slot(const Grid *grid, int vertex) {
  Vec3 p = vec_at(grid->positions, 3, vertex);
  if (!is_on_grid(grid, p)) return;
  uint32_t at = hash_three(cell_of(grid, p.x), cell_of(grid, p.y), cell_of(grid, p.z));
  __builtin_prefetch(&grid->slots[at & grid->mask]);
}

static const int *find_places(const Surface *surface) {
  double slack = fmin(1e-6 * surface->reach, 1e-3 * typical_edge(surface));
  slack = fmax(slack, 1e-60);
  Arena *scratch = arena_create_child(surface->arena);
  Grid grid = {surface->positions, slack, 1 / (32 * slack), NULL, mask_for(surface->vertex_count)};
  grid.slots = NEW_ARRAY(scratch, uint32_t, grid.mask + 1);
  int *place = NEW_ARRAY(surface->arena, int, surface->vertex_count);
  for (int v = 0; v < surface->vertex_count; v++) {
    if (v + LOOK_AHEAD < surface->vertex_count) prefetch_slot(&grid, v + LOOK_AHEAD);
    place[v] = find_place(&grid, v);
  }
  arena_destroy(scratch);
  return place;
}

Surface surface_of(Arena *arena, const Mesh *mesh) {
  Surface surface = {arena, mesh};
  int *first_vertex = NEW_ARRAY(arena, int, mesh->primitives.count);
  for (int p = 0; p < mesh->primitives.count; p++) {
    first_vertex[p] = surface.vertex_count;
    surface.vertex_count += mesh->primitives.items[p].vertex_count;
    surface.triangle_count += triangle_count(&mesh->primitives.items[p]);
  }
  surface.first_vertex = first_vertex;
  surface.corners = all_corners(&surface);
  surface.positions = surface_values(&surface, "POSITION", 3);
  for (int i = 0; i < 3 * surface.vertex_count; i++) {
    double size = fabsf(surface.positions[i]);
    if (size > surface.reach && isfinite(size)) surface.reach = size;
  }
  surface.place = find_places(&surface);
  return surface;
}
