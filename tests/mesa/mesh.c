#include "mesh.h"

#include "../support/testing.h"
#include "dice.h"

static Vec3 random_point(Dice *dice) {
  Vec3 point;
  point.x = roll_signed(dice);
  point.y = roll_signed(dice);
  point.z = roll_signed(dice);
  return point;
}

// A tangent that is chosen by crossing with one axis fails at, or very near, one of these.
static const Vec3 awkward_normals[] = {
    {1, 0, 0},  {0, 1, 0},     {0, 0, 1},     {-1, 0, 0},    {0, -1, 0},
    {0, 0, -1}, {1, 1e-25, 0}, {-1, 0, 1e-7}, {1e-4, 0, -1}, {0, -1, 1e-20},
};

static Vertex random_vertex(Dice *dice) {
  Vertex vertex = {.position = random_point(dice)};
  bool is_awkward = roll(dice, 8) == 0;
  vertex.normal = is_awkward ? awkward_normals[roll(dice, LENGTH_OF(awkward_normals))]
                             : in_floats(unit(random_point(dice)));
  vertex.tangent = in_floats(unit(random_point(dice)));
  vertex.uv = times(0.5, plus(random_point(dice), vec3(1, 1, 1)));
  vertex.color = times(0.5, plus(random_point(dice), vec3(1, 1, 1)));
  vertex.stiffness = fabs(roll_signed(dice));
  return vertex;
}

static double grid_line(int index, int side) { return index % side * 2.0 / (side - 1) - 1; }

Mesh box_mesh(int side, int scattered, double size) {
  int grid = side * side * side;
  Mesh mesh = {pool_allocate((grid + scattered) * sizeof(Vertex)), grid + scattered, size};
  Dice dice = {1};
  for (int i = 0; i < mesh.count; i++) {
    Vertex vertex = random_vertex(&dice);
    if (i < grid)
      vertex.position =
          vec3(grid_line(i, side), grid_line(i / side, side), grid_line(i / side / side, side));
    vertex.position = in_floats(times(size, vertex.position));
    mesh.vertices[i] = vertex;
  }
  return mesh;
}

Mesh usual_mesh(void) { return box_mesh(5, 175, 1); }
