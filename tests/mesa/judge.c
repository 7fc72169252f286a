#include "judge.h"

#define POSITION_TOLERANCE 2e-4
#define EXACT_DEGREES 0.1
#define DIFFERENCES_DEGREES 2.0
#define STEADY_SHARE 0.25  // of a tolerance: what a nudge may change
#define SMALLEST_AREA 1e-3 // of what the Jacobian could give: below it the cross product cancels
#define CENTRAL_STEP 1e-6  // these two are shares of the mesh's size
#define NUDGE 4e-6

typedef struct {
  Reference reference;
  double step, reach, degrees;
  double largest_jump; // that finite differences could straddle and still pass
} Standard;

typedef struct {
  Vec3 position, area, tangent;
  Mat3 jacobian;
} Expected;

static Vec3 slope_along(Formula *formula, Sample sample, Vec3 axis, double step) {
  Sample ahead = sample, behind = sample;
  ahead.position = plus(sample.position, times(step, axis));
  behind.position = minus(sample.position, times(step, axis));
  return times(0.5 / step, minus(formula(ahead), formula(behind)));
}

Mat3 jacobian_of(Formula *formula, Sample sample, double step) {
  return (Mat3){slope_along(formula, sample, vec3(1, 0, 0), step),
                slope_along(formula, sample, vec3(0, 1, 0), step),
                slope_along(formula, sample, vec3(0, 0, 1), step)};
}

static Expected expected_at(const Standard *standard, const Vertex *vertex, Vec3 nudge,
                            int rounding) {
  Reference reference = standard->reference;
  Sample sample = {plus(vertex->position, nudge), vertex, reference.context, rounding};
  Mat3 jacobian = jacobian_of(reference.formula, sample, standard->step);
  return (Expected){reference.formula(sample), carried_area(jacobian, vertex->normal),
                    applied(jacobian, vertex->tangent), jacobian};
}

static double position_slack(const Standard *standard, const Expected *expected) {
  return POSITION_TOLERANCE * (standard->reference.size + norm(expected->position));
}

static bool has_clear_area(const Expected *expected) {
  Mat3 m = expected->jacobian;
  double largest = fmax(norm(m.x), fmax(norm(m.y), norm(m.z)));
  return norm(expected->area) > SMALLEST_AREA * largest * largest;
}

typedef struct {
  bool position, directions;
} Steady;

static Steady steadiness(const Standard *standard, const Vertex *vertex, const Expected *at) {
  // At right angles, and off the axes, along which kinks tend to lie.
  static const Vec3 ways[] = {
      {2 / 7., 3 / 7., 6 / 7.}, {3 / 7., -6 / 7., 2 / 7.}, {6 / 7., 2 / 7., -3 / 7.}};
  Steady steady = {true, has_clear_area(at)};
  for (int i = 0; i < 6 && steady.position; i++) {
    int sign = i % 2 ? -1 : 1;
    Vec3 nudge = times(sign * standard->reach, ways[i / 2]);
    Expected near = expected_at(standard, vertex, nudge, sign * (i / 2 + 1));
    Vec3 moved = minus(near.position, at->position);
    double shift = norm(moved) * NUDGE / CENTRAL_STEP * standard->step / standard->reach;
    double jump = norm(minus(moved, applied(at->jacobian, nudge)));
    double slack = STEADY_SHARE * position_slack(standard, at);
    double turn = STEADY_SHARE * standard->degrees;
    steady.position = shift < slack && !(jump >= slack);
    steady.directions &= steady.position && jump < standard->largest_jump &&
                         degrees_between(near.area, at->area) < turn &&
                         degrees_between(near.tangent, at->tangent) < turn;
  }
  return steady;
}

void fail_at_vertex(const Warped *warped, int index, const char *what, Vec3 got, Vec3 expected) {
  const Vertex *vertex = &warped->before.vertices[index];
  fail_test("%s\n%s\nwarpc %s\nthe %s is %s, expected %s\nat position %s with normal %s",
            warped->shader, warped->source, warped->flags, what, vector_text(got),
            vector_text(expected), vector_text(vertex->position), vector_text(vertex->normal));
}

static void require_unit_or_zero(const Warped *warped, int i) {
  Vertex got = warped->after[i];
  double length = norm(got.normal);
  if (is_finite(got.position) && length != 0 && !(fabs(length - 1) < 1e-3))
    fail_at_vertex(warped, i, "normal", got.normal, vec3(0, 0, 0));
  if (is_finite(got.position) && !is_finite(got.tangent))
    fail_at_vertex(warped, i, "tangent", got.tangent, vec3(0, 0, 0));
}

static double require_direction(const Warped *warped, int i, const char *what, Vec3 got,
                                Vec3 expected, double tolerance) {
  double degrees = degrees_between(got, expected);
  if (!(degrees < tolerance)) fail_at_vertex(warped, i, what, got, unit(expected));
  return degrees;
}

static void judge_vertex(const Standard *standard, const Build *build, const Warped *warped, int i,
                         Judged *judged) {
  const Vertex *vertex = &warped->before.vertices[i], *got = &warped->after[i];
  Expected expected = expected_at(standard, vertex, vec3(0, 0, 0), 0);
  Steady steady = steadiness(standard, vertex, &expected);
  require_unit_or_zero(warped, i);
  if (!steady.position) return;
  judged->positions++;
  if (!(norm(minus(got->position, expected.position)) < position_slack(standard, &expected)))
    fail_at_vertex(warped, i, "position", got->position, expected.position);
  if (build->normals == UNCHANGED || build->target == POSITION_FUNCTION)
    expected.area = vertex->normal, expected.tangent = vertex->tangent;
  else if (!steady.directions)
    return;
  judged->normals++;
  double off =
      require_direction(warped, i, "normal", got->normal, expected.area, standard->degrees);
  if (build->normals == EXACT) judged->worst_degrees = fmax(judged->worst_degrees, off);
  if (build->target == TANGENT_FUNCTION)
    require_direction(warped, i, "tangent", got->tangent, expected.tangent, standard->degrees);
}

static Standard standard_for(const Build *build, Mesh mesh, Reference reference) {
  if (reference.size == 0) reference.size = mesh.size;
  Standard standard = {reference, CENTRAL_STEP * mesh.size,
                       fmax(NUDGE * mesh.size, reference.reach), EXACT_DEGREES, INFINITY};
  if (build->normals != DIFFERENCES) return standard;
  standard.reach = 2 * DIFFERENCE_STEP;
  standard.degrees = DIFFERENCES_DEGREES;
  standard.largest_jump = STEADY_SHARE * DIFFERENCE_STEP * DIFFERENCES_DEGREES * M_PI / 180;
  return standard;
}

Judged judge(const char *source, const Build *build, Mesh mesh, Reference reference) {
  Warped warped = run_warp(source, build, mesh);
  Standard standard = standard_for(build, mesh, reference);
  Judged judged = {.vertices = mesh.count};
  for (int i = 0; i < mesh.count; i++) judge_vertex(&standard, build, &warped, i, &judged);
  return judged;
}

void assert_warp(const char *source, const Build *build, Mesh mesh, Reference reference,
                 double share) {
  Judged judged = judge(source, build, mesh, reference);
  if (judged.normals < share * judged.vertices)
    fail_test("%s\nis steady at only %d of %d vertices", source, judged.normals, judged.vertices);
}
