#include "mesh/bisect.h"

static Triple unordered(int a, int b) { return a < b ? (Triple){a, b} : (Triple){b, a}; }

static void add_triangle(Bisection *bisection, int a, int b, int c) {
  Triangle triangle = {{a, b, c}};
  int number = bisection->triangles.count;
  bool has_split_edge = false;
  for (int i = 0; i < 3; i++) {
    int from = bisection->points.items[triangle.points[i]].place;
    int to = bisection->points.items[triangle.points[(i + 1) % 3]].place;
    triangle.edges[i] = number_of(&bisection->edge_numbers, unordered(from, to));
    if (triangle.edges[i] == bisection->edges.count)
      PUSH(bisection->arena, bisection->edges, (Edge){-1, -1});
    Edge *edge = &bisection->edges.items[triangle.edges[i]];
    triangle.next_sides[i] = edge->first_side;
    edge->first_side = 3 * number + i;
    has_split_edge |= edge->middle >= 0;
  }
  PUSH(bisection->arena, bisection->triangles, triangle);
  if (has_split_edge) PUSH(bisection->arena, bisection->waiting, number);
}

Bisection bisection_of(const Surface *surface) {
  Arena *arena = surface->arena;
  Bisection bisection = {arena, .whole_count = surface->triangle_count,
                         .first_points = surface->vertex_count,
                         .first_triangles = surface->triangle_count};
  bisection.edge_numbers = numbering_in(arena, 2 * surface->triangle_count);
  bisection.middle_numbers = numbering_in(arena, 0);
  RESERVE(arena, bisection.points, surface->vertex_count);
  RESERVE(arena, bisection.triangles, surface->triangle_count);
  for (int p = 0; p < surface->mesh->primitives.count; p++)
    for (int v = 0; v < surface->mesh->primitives.items[p].vertex_count; v++) {
      int vertex = surface->first_vertex[p] + v;
      Vec3 position = vec_at(surface->positions, 3, vertex);
      PUSH(arena, bisection.points, (Point){blend_of(v), position, surface->place[vertex], p});
    }
  for (int c = 0; c < 3 * surface->triangle_count; c += 3)
    add_triangle(&bisection, surface->corners[c], surface->corners[c + 1], surface->corners[c + 2]);
  return bisection;
}

double side_length(const Bisection *bisection, int triangle, int side) {
  const int *points = bisection->triangles.items[triangle].points;
  return vec_length(vec_sub(bisection->points.items[points[side]].position,
                            bisection->points.items[points[(side + 1) % 3]].position));
}

// Of sides that are equal but for rounding, one that is split already costs nothing.
int longest_side(const Bisection *bisection, int triangle) {
  int longest = 0;
  double most = 0;
  for (int side = 0; side < 3; side++) {
    double length = side_length(bisection, triangle, side);
    int edge = bisection->triangles.items[triangle].edges[side];
    if (bisection->edges.items[edge].middle >= 0) length = 1.001 * length + 1e-60;
    if (length <= most) continue;
    longest = side;
    most = length;
  }
  return longest;
}

// The new place has the number of the point that is about to be made there.
static void split_edge(Bisection *bisection, Edge *edge) {
  edge->middle = bisection->points.count;
  for (int side = edge->first_side; side >= 0;) {
    PUSH(bisection->arena, bisection->waiting, side / 3);
    side = bisection->triangles.items[side / 3].next_sides[side % 3];
  }
}

static int middle_point(Bisection *bisection, int a, int b, int place) {
  int number = bisection->first_points + number_of(&bisection->middle_numbers, unordered(a, b));
  if (number < bisection->points.count) return number;
  Point from = bisection->points.items[a], to = bisection->points.items[b];
  Blend blend = mix_blends((Blend[]){from.blend, to.blend}, (double[]){0.5, 0.5}, 2);
  Vec3 position = vec_scale(vec_add(from.position, to.position), 0.5);
  PUSH(bisection->arena, bisection->points, (Point){blend, position, place, from.primitive});
  return number;
}

static void halve(Bisection *bisection, int number) {
  Triangle triangle = bisection->triangles.items[number];
  int side = longest_side(bisection, number);
  Edge *edge = &bisection->edges.items[triangle.edges[side]];
  if (edge->middle < 0) split_edge(bisection, edge);
  int a = triangle.points[side];
  int b = triangle.points[(side + 1) % 3];
  int apex = triangle.points[(side + 2) % 3];
  int middle = middle_point(bisection, a, b, edge->middle);
  bisection->triangles.items[number].first_half = bisection->triangles.count;
  add_triangle(bisection, a, middle, apex);
  add_triangle(bisection, middle, b, apex);
  bisection->whole_count++;
}

bool bisect(Bisection *bisection, int triangle, int most) {
  PUSH(bisection->arena, bisection->waiting, triangle);
  while (bisection->waiting.count) {
    int next = bisection->waiting.items[--bisection->waiting.count];
    if (bisection->triangles.items[next].first_half) continue;
    if (bisection->whole_count >= most) return false;
    halve(bisection, next);
  }
  return true;
}

typedef struct {
  LIST(Blend) blends;
  LIST(int) indices;
} Refined;

// Depth first, so that the pieces of a triangle stay together and the mesh keeps its order.
static void list_pieces(const Bisection *bisection, const int *vertex_of, Refined *refined) {
  LIST(int) stack = {0};
  for (int t = 0; t < bisection->first_triangles; t++) {
    PUSH(bisection->arena, stack, t);
    while (stack.count) {
      const Triangle *triangle = &bisection->triangles.items[stack.items[--stack.count]];
      if (triangle->first_half) {
        PUSH(bisection->arena, stack, triangle->first_half + 1);
        PUSH(bisection->arena, stack, triangle->first_half);
        continue;
      }
      Refined *own = &refined[bisection->points.items[triangle->points[0]].primitive];
      for (int i = 0; i < 3; i++)
        PUSH(bisection->arena, own->indices, vertex_of[triangle->points[i]]);
    }
  }
}

void apply_bisection(Model *model, Mesh *mesh, const Bisection *bisection) {
  Refined *refined = NEW_ARRAY(bisection->arena, Refined, mesh->primitives.count);
  int *vertex_of = NEW_ARRAY(bisection->arena, int, bisection->points.count);
  for (int i = 0; i < bisection->points.count; i++) {
    const Point *point = &bisection->points.items[i];
    vertex_of[i] = refined[point->primitive].blends.count;
    PUSH(bisection->arena, refined[point->primitive].blends, point->blend);
  }
  list_pieces(bisection, vertex_of, refined);
  for (int p = 0; p < mesh->primitives.count; p++) {
    Primitive *primitive = &mesh->primitives.items[p];
    const Refined *own = &refined[p];
    int more = own->blends.count - primitive->vertex_count;
    if (!more) continue;
    model_grow(model, (Size){0, own->indices.count / 3 - primitive->face_count, more,
                             more * numbers_per_vertex(primitive)});
    blend_vertices(model->arena, primitive, own->blends.items, own->blends.count);
    primitive->indices =
        arena_copy(model->arena, own->indices.items, sizeof(int) * own->indices.count);
    primitive->face_count = own->indices.count / 3;
    primitive->has_new_indices = true;
  }
}
