#include "mesh/fit.h"

static const double SAME_NORMAL = 0.99985; // the cosine of one degree

void find_sites(Fit *fit, const float *normals) {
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

void find_frames(Fit *fit, const float *normals) {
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
