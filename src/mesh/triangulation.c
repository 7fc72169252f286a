#include "mesh/triangulation.h"

#include <string.h>

static Triple unordered(int a, int b) { return a < b ? (Triple){a, b} : (Triple){b, a}; }

static Triangle *owner(const Triangulation *mesh, int side) {
  return &mesh->triangles.items[side / 3];
}

static int point_number(const Triangulation *mesh, int side) {
  return owner(mesh, side)->points[side % 3];
}

// Rings

static void link_sides(Triangulation *mesh, int first, int second) {
  owner(mesh, first)->next[first % 3] = second;
  owner(mesh, second)->previous[second % 3] = first;
}

// `ring` is one of its sides, or -1 while it has none.
static void join_ring(Triangulation *mesh, int *ring, int side) {
  if (*ring >= 0) link_sides(mesh, side, side_across(mesh, *ring));
  if (*ring < 0) *ring = side;
  link_sides(mesh, *ring, side);
}

static void leave_ring(Triangulation *mesh, int side) {
  link_sides(mesh, owner(mesh, side)->previous[side % 3], side_across(mesh, side));
}

// `to` takes the place of `from` on its edge.
static void move_side(Triangulation *mesh, int from, int to) {
  owner(mesh, to)->is_free[to % 3] = owner(mesh, from)->is_free[from % 3];
  join_ring(mesh, &from, to);
  leave_ring(mesh, from);
}

static void make_inner_edge(Triangulation *mesh, int first, int second) {
  link_sides(mesh, first, second);
  link_sides(mesh, second, first);
  owner(mesh, first)->is_free[first % 3] = owner(mesh, second)->is_free[second % 3] = true;
}

Triangulation triangulation_of(const Surface *surface) {
  Arena *arena = surface->arena;
  Triangulation mesh = {arena, surface, .middles = numbering_in(arena, 0)};
  RESERVE(arena, mesh.points, surface->vertex_count);
  RESERVE(arena, mesh.triangles, surface->triangle_count);
  for (int p = 0; p < surface->mesh->primitives.count; p++)
    for (int v = 0; v < surface->mesh->primitives.items[p].vertex_count; v++) {
      int vertex = surface->first_vertex[p] + v;
      Vec3 position = vec_at(surface->positions, 3, vertex);
      PUSH(arena, mesh.points, (Point){blend_of(v), position, surface->place[vertex], p});
    }
  Arena *scratch = arena_create_child(arena);
  Numbering edges = numbering_in(scratch, 2 * surface->triangle_count);
  int *rings = NEW_ARRAY(scratch, int, 3 * surface->triangle_count);
  for (int t = 0; t < surface->triangle_count; t++) {
    const int *corners = surface->corners + 3 * t;
    PUSH(arena, mesh.triangles, (Triangle){{corners[0], corners[1], corners[2]}, .patch = t});
    for (int i = 0; i < 3; i++) {
      Triple ends = unordered(surface->place[corners[i]], surface->place[corners[(i + 1) % 3]]);
      int known = edges.keys.count, edge = number_of(&edges, ends);
      if (edge == known) rings[edge] = -1;
      join_ring(&mesh, &rings[edge], 3 * t + i);
    }
  }
  arena_destroy(scratch);
  return mesh;
}

// Shapes

static Vec3 position_at(const Triangulation *mesh, int side) {
  return point_at(mesh, side)->position;
}

double side_length(const Triangulation *mesh, int side) {
  return vec_length(vec_sub(position_at(mesh, next_corner(side)), position_at(mesh, side)));
}

double triangle_area(const Triangulation *mesh, int triangle) {
  Vec3 a = position_at(mesh, 3 * triangle);
  Vec3 across = vec_cross(vec_sub(position_at(mesh, 3 * triangle + 1), a),
                          vec_sub(position_at(mesh, 3 * triangle + 2), a));
  return vec_is_finite(across) ? vec_length(across) / 2 : 0;
}

int longest_side(const Triangulation *mesh, int triangle) {
  int longest = 3 * triangle;
  for (int side = longest + 1; side < 3 * triangle + 3; side++)
    if (side_length(mesh, side) > side_length(mesh, longest)) longest = side;
  return longest;
}

Vec3 shares_of(const Triangulation *mesh, int triangle, Vec3 position) {
  Vec3 a = vec_sub(position_at(mesh, 3 * triangle), position);
  Vec3 b = vec_sub(position_at(mesh, 3 * triangle + 1), position);
  Vec3 c = vec_sub(position_at(mesh, 3 * triangle + 2), position);
  Vec3 up = vec_cross(vec_sub(b, a), vec_sub(c, a));
  Vec3 areas = {vec_dot(vec_cross(b, c), up), vec_dot(vec_cross(c, a), up),
                vec_dot(vec_cross(a, b), up)};
  return vec_scale(areas, 1 / vec_dot(up, up));
}

// The corner across the side, by the shares of the side's own triangle.
static Vec3 shares_of_far_corner(const Triangulation *mesh, int side) {
  return shares_of(mesh, side / 3, position_at(mesh, previous_corner(side_across(mesh, side))));
}

// Pairs

static bool is_linear(const Attribute *attribute, const int vertices[4], Vec3 shares) {
  const float *at[4];
  for (int i = 0; i < 4; i++) at[i] = attribute->values + (size_t)vertices[i] * attribute->width;
  double size = 0, error = 0;
  for (int i = 0; i < attribute->width; i++) {
    if (attribute->integer_type && (at[0][i] != at[1][i] || at[0][i] != at[2][i])) return false;
    Vec3 corners = {at[0][i], at[1][i], at[2][i]};
    size = fmax(size, vec_length(corners));
    error = fmax(error, fabs(vec_dot(corners, shares) - at[3][i]));
  }
  return error <= 1e-6 * size;
}

// Every split and flip leaves a free side.
static bool is_whole_patch(const Triangulation *mesh, int triangle) {
  const bool *is_free = mesh->triangles.items[triangle].is_free;
  return !is_free[0] && !is_free[1] && !is_free[2];
}

void pair_up(Triangulation *mesh, int triangle) {
  if (!is_whole_patch(mesh, triangle)) return;
  int side = longest_side(mesh, triangle), other = side_across(mesh, side);
  bool is_plain_edge = other / 3 != triangle && side_across(mesh, other) == side &&
                       point_number(mesh, side) == point_number(mesh, next_corner(other)) &&
                       point_number(mesh, other) == point_number(mesh, next_corner(side));
  if (!is_plain_edge || !is_whole_patch(mesh, other / 3) || longest_side(mesh, other / 3) != other)
    return;
  int vertices[4];
  for (int i = 0; i < 3; i++) vertices[i] = point_at(mesh, 3 * triangle + i)->blend.vertices[0];
  vertices[3] = point_at(mesh, previous_corner(other))->blend.vertices[0];
  Vec3 shares = shares_of_far_corner(mesh, side);
  const Primitive *primitive =
      &mesh->surface->mesh->primitives.items[point_at(mesh, side)->primitive];
  if (!vec_is_finite(shares)) return;
  for (int i = 0; i < primitive->attributes.count; i++)
    if (!is_linear(&primitive->attributes.items[i], vertices, shares)) return;
  owner(mesh, other)->patch = owner(mesh, side)->patch;
  make_inner_edge(mesh, side, other);
}

// Splits

static int middle_point(Triangulation *mesh, int side, int place) {
  int a = point_number(mesh, side), b = point_number(mesh, next_corner(side));
  int number = mesh->surface->vertex_count + number_of(&mesh->middles, unordered(a, b));
  if (number < mesh->points.count) return number;
  Point from = mesh->points.items[a], to = mesh->points.items[b];
  Blend blend = mix_blends((Blend[]){from.blend, to.blend}, (double[]){0.5, 0.5}, 2);
  Vec3 position = vec_scale(vec_add(from.position, to.position), 0.5);
  PUSH(mesh->arena, mesh->points, (Point){blend, position, place, from.primitive});
  return number;
}

// The triangle keeps the half at the side's start. Gives the other half's part of the side, which
// like the side itself is left in no ring.
static int halve(Triangulation *mesh, int side, int middle) {
  int triangle = side / 3, added = mesh->triangles.count, offset = 3 * (added - triangle);
  Triangle copy = *owner(mesh, side);
  PUSH(mesh->arena, mesh->triangles, copy);
  int after = next_corner(side);
  move_side(mesh, after, after + offset);
  owner(mesh, side)->points[after % 3] = middle;
  LAST(mesh->triangles).points[side % 3] = middle;
  make_inner_edge(mesh, after, previous_corner(side) + offset);
  PUSH(mesh->arena, mesh->changes, (Change){{triangle, triangle}, {triangle, added}});
  return side + offset;
}

void split_side(Triangulation *mesh, int side) {
  mesh->changes.count = 0;
  // The new place has the number of the point that is about to be made there.
  int start = point_at(mesh, side)->place, place = mesh->points.count;
  int rings[2] = {-1, -1}; // from the start to the middle, and from there to the end
  while (side >= 0) {
    int next = side_across(mesh, side);
    bool is_backward = point_at(mesh, side)->place != start;
    leave_ring(mesh, side);
    int rest = halve(mesh, side, middle_point(mesh, side, place));
    // A triangle with no area has two sides on the edge, and one may just have moved.
    int *held[] = {&next, &rings[0], &rings[1]};
    for (int i = 0; i < COUNT_OF(held); i++)
      if (*held[i] == next_corner(side)) *held[i] = next_corner(rest);
    join_ring(mesh, &rings[is_backward], side);
    join_ring(mesh, &rings[!is_backward], rest);
    side = next == side ? -1 : next;
  }
}

// Flips

bool can_flip(const Triangulation *mesh, int side) {
  const double least_share = 0.001; // of the pair's area
  if (!owner(mesh, side)->is_free[side % 3]) return false;
  Vec3 far = shares_of_far_corner(mesh, side);
  const double shares[] = {far.x, far.y, far.z};
  double first = shares[side % 3], second = shares[(side + 1) % 3];
  return fmin(first, second) > least_share * (first + second) && shares[(side + 2) % 3] < 0 &&
         first > 0 && second > 0;
}

void flip_side(Triangulation *mesh, int side) {
  const int sides[] = {side, side_across(mesh, side)};
  int far[2];
  for (int i = 0; i < 2; i++) far[i] = point_number(mesh, previous_corner(sides[1 - i]));
  for (int i = 0; i < 2; i++) move_side(mesh, next_corner(sides[1 - i]), sides[i]);
  for (int i = 0; i < 2; i++) owner(mesh, sides[i])->points[next_corner(sides[i]) % 3] = far[i];
  make_inner_edge(mesh, next_corner(sides[0]), next_corner(sides[1]));
  mesh->changes.count = 0;
  int first = sides[0] / 3, second = sides[1] / 3;
  PUSH(mesh->arena, mesh->changes, (Change){{first, second}, {first, second}});
}

// The result

typedef struct {
  LIST(Blend) blends;
  LIST(int) indices;
} Refined;

// Patch by patch, so that the mesh keeps its order.
static int *order_by_patch(const Triangulation *mesh) {
  int *ends = NEW_ARRAY(mesh->arena, int, mesh->surface->triangle_count + 1);
  for (int t = 0; t < mesh->triangles.count; t++) ends[mesh->triangles.items[t].patch + 1]++;
  for (int patch = 0; patch < mesh->surface->triangle_count; patch++)
    ends[patch + 1] += ends[patch];
  int *order = NEW_ARRAY(mesh->arena, int, mesh->triangles.count);
  for (int t = 0; t < mesh->triangles.count; t++) order[ends[mesh->triangles.items[t].patch]++] = t;
  return order;
}

static void apply_to_primitive(Model *model, Primitive *primitive, const Refined *refined) {
  int more = refined->blends.count - primitive->vertex_count;
  size_t size = sizeof(int) * refined->indices.count;
  if (!size || (!more && memcmp(primitive->indices, refined->indices.items, size) == 0)) return;
  model_grow(model, (Size){0, refined->indices.count / 3 - primitive->face_count, more,
                           more * numbers_per_vertex(primitive)});
  if (more) blend_vertices(model->arena, primitive, refined->blends.items, refined->blends.count);
  primitive->indices = arena_copy(model->arena, refined->indices.items, size);
  primitive->face_count = refined->indices.count / 3;
  primitive->has_new_indices = true;
}

void apply_triangulation(Model *model, Mesh *mesh, const Triangulation *triangulation) {
  Arena *arena = triangulation->arena;
  Refined *refined = NEW_ARRAY(arena, Refined, mesh->primitives.count);
  int *vertex_of = NEW_ARRAY(arena, int, triangulation->points.count);
  for (int i = 0; i < triangulation->points.count; i++) {
    const Point *point = &triangulation->points.items[i];
    vertex_of[i] = refined[point->primitive].blends.count;
    PUSH(arena, refined[point->primitive].blends, point->blend);
  }
  const int *order = order_by_patch(triangulation);
  for (int t = 0; t < triangulation->triangles.count; t++) {
    Refined *own = &refined[point_at(triangulation, 3 * order[t])->primitive];
    for (int i = 0; i < 3; i++)
      PUSH(arena, own->indices, vertex_of[point_number(triangulation, 3 * order[t] + i)]);
  }
  for (int p = 0; p < mesh->primitives.count; p++)
    apply_to_primitive(model, &mesh->primitives.items[p], &refined[p]);
}
