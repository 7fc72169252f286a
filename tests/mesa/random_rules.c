// What random expressions are made of: GLSL text, each piece beside its meaning in C.
// The text keeps arguments inside the domain of each built-in. A meaning is NaN where more than one
// answer is right, as for the slope of min(fract(x), 0) at a whole x.
#include "random_unsigned_rules.h"
#include "random_warp.h"

#define APPROXIMATE 1e-6
#define ARC_TANGENT 1e-5 // Mesa's polynomials for the inverse functions are this coarse
#define ARC_SINE 4e-4

static double sign_of(double a) { return isnan(a) ? a : (a > 0) - (a < 0); }
static double fraction(double a) { return a - floor(a); }
static double eased(double t) { return t * t * (3 - 2 * t); }
static double defined_if(bool condition, double a) { return condition ? a : NAN; }
// What is left of a cancellation may be exactly zero in floats.
static double unless_tiny(double a) { return defined_if(a == 0 || fabs(a) > 1e-9, a); }

// clang-format off
#define COMPONENTWISE(X) \
  X(add, "G=GG", "($0 + $1)", ROUNDED, a + b) \
  X(add_scalar, "G=Gf", "($0 + $1)", ROUNDED, a + b) \
  X(subtract, "G=GG", "($0 - $1)", ROUNDED, a - b) \
  X(subtract_from, "G=fG", "($0 - $1)", ROUNDED, a - b) \
  X(multiply, "G=GG", "($0 * $1)", ROUNDED, a * b) \
  X(scale, "G=fG", "($0 * $1)", ROUNDED, a * b) \
  X(multiply_add, "G=GfG", "($0 * $1 + $2)", ROUNDED, a * b + c) \
  X(three_factors, "G=GGf", "($0 * $1 * $2)", ROUNDED, a * b * c) \
  X(three_terms, "G=GGG", "($0 - ($1 - $2))", ROUNDED, a - (b - c)) \
  X(divide, "G=GG", "($0 / (abs($1) + 0.5))", ROUNDED, a / (fabs(b) + 0.5)) \
  X(divide_below, "G=Gf", "($0 / (cos($1) - 2))", APPROXIMATE, a / (cos(b) - 2)) \
  X(third, "G=G", "($0 / 3)", ROUNDED, a / 3) \
  X(negate, "G=G", "(-$0)", EXACTLY, -a) \
  X(radians, "G=G", "radians(30 * $0)", ROUNDED, a * M_PI / 6) \
  X(degrees, "G=G", "(degrees($0) / 64)", ROUNDED, a * 180 / M_PI / 64) \
  X(sine, "G=G", "sin($0)", APPROXIMATE, sin(a)) \
  X(wave, "G=Gff", "sin($0 * $1 + $2)", APPROXIMATE, sin(a * b + c)) \
  X(cosine, "G=G", "cos($0)", APPROXIMATE, cos(a)) \
  X(tangent, "G=G", "tan(sin($0))", APPROXIMATE, tan(sin(a))) \
  X(arc_sine, "G=G", "(asin(clamp($0, -1, 1)) / 4)", ARC_SINE / 4, asin(clamped(a, -1, 1)) / 4) \
  X(arc_cosine, "G=G", "(acos(0.75 * sin($0)) / 4)", ARC_SINE / 4, acos(0.75 * sin(a)) / 4) \
  X(arc_tangent, "G=G", "atan($0)", ARC_TANGENT, atan(a)) \
  X(angle, "G=GG", "atan($0, $1)", ARC_TANGENT, defined_if(a != 0 || b > 0, atan2(a, b))) \
  X(hyperbolic_sine, "G=G", "sinh(clamp($0, -2, 2))", APPROXIMATE, sinh(clamped(a, -2, 2))) \
  X(hyperbolic_cosine, "G=G", "cosh(2 * sin($0))", APPROXIMATE, cosh(2 * sin(a))) \
  X(hyperbolic_tangent, "G=G", "tanh($0)", APPROXIMATE, tanh(a)) \
  X(area_sine, "G=G", "asinh($0)", APPROXIMATE, asinh(a)) \
  X(area_cosine, "G=G", "acosh(abs($0) + 1.25)", APPROXIMATE, acosh(fabs(a) + 1.25)) \
  X(area_tangent, "G=G", "atanh(0.75 * cos($0))", APPROXIMATE, atanh(0.75 * cos(a))) \
  X(power, "G=GG", "pow(abs($0) + 0.25, sin($1))", APPROXIMATE, pow(fabs(a) + 0.25, sin(b))) \
  X(square, "f=f", "pow($0, 2)", ROUNDED, a * a) \
  X(cube, "f=f", "pow(sin($0), 3.0)", APPROXIMATE, pow(sin(a), 3)) \
  X(inverse_square, "f=f", "pow(-1 - abs($0), -2)", ROUNDED, pow(1 + fabs(a), -2)) \
  X(ramp, "f=f", "pow(clamp($0, 0, 2), 1.5)", APPROXIMATE, pow(clamped(a, 0, 2), 1.5)) \
  X(exponential, "G=G", "exp(min($0, 1.5))", APPROXIMATE, exp(fmin(a, 1.5))) \
  X(power_of_two, "G=G", "exp2(-abs($0))", APPROXIMATE, exp2(-fabs(a))) \
  X(logarithm, "G=G", "log(abs($0) + 0.5)", APPROXIMATE, log(fabs(a) + 0.5)) \
  X(binary_logarithm, "G=G", "log2(max($0, 0.25))", APPROXIMATE, log2(fmax(a, 0.25))) \
  X(root, "G=G", "sqrt(abs($0) + 0.125)", ROUNDED, sqrt(fabs(a) + 0.125)) \
  X(dome, "G=G", "sqrt(max($0, 0))", ROUNDED, sqrt(fmax(a, 0))) \
  X(inverse_root, "G=G", "inversesqrt(abs($0) + 0.5)", ROUNDED, 1 / sqrt(fabs(a) + 0.5)) \
  X(absolute, "G=G", "abs($0)", EXACTLY, fabs(a)) \
  X(sign, "G=G", "sign($0)", EXACTLY, sign_of(unless_tiny(a))) \
  X(floor, "G=G", "floor($0)", EXACTLY, floor(a)) \
  X(ceiling, "G=G", "ceil($0)", EXACTLY, ceil(unless_tiny(a))) \
  X(truncate, "G=G", "trunc(2 * $0)", EXACTLY, trunc(2 * a)) \
  X(round, "G=G", "round($0)", EXACTLY, defined_if(fraction(a) != 0.5, round(a))) \
  X(round_even, "G=G", "roundEven($0)", EXACTLY, nearbyint(a)) \
  X(fraction, "G=G", "fract($0)", ROUNDED, fraction(a)) \
  X(modulo, "G=GG", "mod($0, abs($1) + 0.5)", ROUNDED, (fabs(b) + 0.5) * fraction(a / (fabs(b) + 0.5))) \
  X(modulo_below, "G=G", "mod($0, -0.75)", ROUNDED, -0.75 * fraction(a / -0.75)) \
  X(least, "G=GG", "min($0, $1)", EXACTLY, defined_if(a != b, fmin(a, b))) \
  X(greatest, "G=Gf", "max($0, $1)", EXACTLY, defined_if(a != b, fmax(a, b))) \
  X(clamp, "G=GGG", "clamp($0, -abs($1), abs($2))", EXACTLY, clamped(a, -fabs(b), fabs(c))) \
  X(mix, "G=GGG", "mix($0, $1, $2)", ROUNDED, a * (1 - c) + b * c) \
  X(mix_scalar, "G=GGf", "mix($0, $1, $2)", ROUNDED, a * (1 - c) + b * c) \
  X(mix_choice, "V=VVV", "mix($0, $1, lessThan($2, $1))", EXACTLY, c < b ? b : a) \
  X(mix_not, "V=VVV", "mix($0, $1, not(greaterThanEqual($0, $2)))", EXACTLY, a >= c ? a : b) \
  X(step, "G=fG", "step($0, $1)", EXACTLY, b >= a) \
  X(smoothstep, "G=ffG", "smoothstep(-abs($0) - 0.5, abs($1), $2)", APPROXIMATE, \
    eased(clamped((c + fabs(a) + 0.5) / (fabs(b) + fabs(a) + 0.5), 0, 1))) \
  X(smoothstep_reversed, "G=G", "smoothstep(1, -1, $0)", APPROXIMATE, eased(clamped((1 - a) / 2, 0, 1))) \
  X(choose, "G=bGG", "($0 ? $1 : $2)", EXACTLY, a != 0 ? b : c) \
  X(guarded_log, "f=ff", "($0 > 0.25 ? log($0) : $1)", APPROXIMATE, a > 0.25 ? log(a) : b) \
  X(guarded_quotient, "f=ff", "(abs($0) < 0.5 ? $1 : $1 / $0)", ROUNDED, fabs(a) < 0.5 ? b : b / a) \
  X(scale_by_int, "G=Gi", "($0 * $1 / 4)", ROUNDED, a * b / 4) \
  X(from_bool, "f=b", "float($0)", EXACTLY, a) \
  X(add_matrices, "M=MM", "($0 + $1)", ROUNDED, a + b) \
  X(scale_matrix, "M=Mf", "($0 * $1)", ROUNDED, a * b) \
  X(multiply_parts, "M=MM", "matrixCompMult($0, $1)", ROUNDED, a * b) \
  X(choose_matrix, "M=bMM", "($0 ? $1 : $2)", EXACTLY, a != 0 ? b : c) \
  X(to_int, "i=f", "int(4 * clamp($0, -2, 2))", EXACTLY, trunc(4 * clamped(a, -2, 2))) \
  X(subtract_ints, "i=ii", "($0 - $1)", EXACTLY, a - b) \
  X(multiply_ints, "i=ii", "clamp($0 * $1, -9, 9)", EXACTLY, clamped(a * b, -9, 9)) \
  X(divide_ints, "i=ii", "int($0 / (abs($1) + 1))", EXACTLY, trunc(a / (fabs(b) + 1))) \
  X(remainder, "i=ii", "(abs($0) % (abs($1) + 2))", EXACTLY, fmod(fabs(a), fabs(b) + 2)) \
  X(least_int, "i=ii", "min(sign($0), $1)", EXACTLY, fmin(sign_of(a), b)) \
  X(less, "b=ff", "($0 < $1)", EXACTLY, a < b) \
  X(at_least, "b=ff", "($0 >= $1)", EXACTLY, a >= b) \
  X(above, "b=f", "($0 > 0.125)", EXACTLY, a > 0.125) \
  X(at_most, "b=ii", "($0 <= $1)", EXACTLY, a <= b) \
  X(same, "b=ii", "($0 == $1)", EXACTLY, a == b) \
  X(both, "b=bb", "($0 && !$1)", EXACTLY, a != 0 && b == 0) \
  X(either, "b=bb", "($0 || $1)", EXACTLY, a != 0 || b != 0) \
  X(one_of, "b=bb", "($0 ^^ $1)", EXACTLY, a != b)

// These have no such guard: on the grid, a value or a slope is infinite or NaN.
#define RISKY(X) \
  X(bare_quotient, "G=Gp", "($0 / (8 * $1))", ROUNDED, a / (8 * b)) \
  X(bare_root, "f=pf", "sqrt(abs($0 * $1))", ROUNDED, sqrt(fabs(a * b))) \
  X(bare_inverse_root, "f=p", "inversesqrt(abs($0))", ROUNDED, 1 / sqrt(fabs(a))) \
  X(bare_logarithm, "f=p", "log(abs($0))", APPROXIMATE, log(fabs(a))) \
  X(bare_power, "f=pf", "pow(abs($0), abs($1))", APPROXIMATE, defined_if(a != 0 || b != 0, pow(fabs(a), fabs(b)))) \
  X(bare_angle, "f=pp", "atan($0, $1)", ARC_TANGENT, defined_if(a != 0 || b > 0, atan2(a, b))) \
  X(bare_area_tangent, "f=p", "atanh(clamp($0, -1, 1))", APPROXIMATE, atanh(clamped(a, -1, 1))) \
  X(bare_area_cosine, "f=pf", "acosh(1 + abs($0 * $1))", APPROXIMATE, acosh(1 + fabs(a * b))) \
  X(logistic, "f=pf", "(1 / (1 + exp(100 * $0 * $1)))", APPROXIMATE, 1 / (1 + exp(100 * a * b))) \
  X(cliff, "f=pf", "tanh(100 * $0 * $1)", APPROXIMATE, tanh(100 * a * b))

// As they are written, these are as precise as any other rule: the large numbers cancel exactly
// before anything small meets them. The last few add an epsilon to what is left.
#define CANCELLING(X) \
  X(relative, "3=3D", "($0 + $1)", ROUNDED, a + b) \
  X(relative_scaled, "3=3Df", "(0.3 * ($0 - $1) * $2)", ROUNDED, 0.3 * (a - b) * c) \
  X(front, "G=Gd", "($0 - $1)", ROUNDED, a - b) \
  X(growth, "G=Gd", "($0 * (1 + $1))", ROUNDED, a * (1 + b)) \
  X(drift, "G=Gd", "($0 + 0.3 * $1)", ROUNDED, a + 0.3 * b) \
  X(slow_drift, "G=dGG", "($0 / 3 - $1 + $2)", ROUNDED, a / 3 - b + c) \
  X(two_ages, "G=dGd", "($0 + $1 - $2)", ROUNDED, a + b - c) \
  X(weighted_ages, "G=Gdd", "(0.7 * $1 - ($0 - 1.1 * $2))", ROUNDED, 0.7 * b - (a - 1.1 * c)) \
  X(common_age, "G=GGd", "($0 * $2 + $2 * $1)", ROUNDED, a * c + c * b) \
  X(common_factor, "G=Gdf", "($0 * $1 - $0 * $2)", ROUNDED, a * b - a * c) \
  X(there_and_back, "G=GGd", "(($0 + $2) - ($1 - $2))", ROUNDED, (a + c) - (b - c)) \
  X(travelling_wave, "G=Gd", "sin(3 * ($0 - $1))", APPROXIMATE, sin(3 * (a - b))) \
  X(phase, "G=Gd", "cos(1.5 * $0 + 0.7 * $1 + 0.2)", APPROXIMATE, cos(1.5 * a + 0.7 * b + 0.2)) \
  X(fade, "G=GGd", "mix($0, $1, $2)", ROUNDED, a * (1 - c) + b * c) \
  X(magnified_epsilon, "G=Gz", "($0 * (1e6 * ($1 + 1e-6)))", ROUNDED, a * 1e6 * (b + 1e-6)) \
  X(guarded_divisor, "G=Gz", "(1e-5 * $0 / ($1 + 1e-5))", ROUNDED, 1e-5 * a / (b + 1e-5)) \
  X(guarded_logarithm, "G=Gz", "($0 * log(1e-8 + $1) / 16)", APPROXIMATE, a * log(1e-8 + b) / 16) \
  X(guarded_root, "G=Gz", "($0 * 1e-4 * inversesqrt(1e-8 - $1))", ROUNDED, a * 1e-4 / sqrt(1e-8 - b))

// Loops and indexes ask for these by their spelling. The dice never pick them.
#define CONTROL(X) \
  X(add_ints, "i=ii", "($0 + $1)", EXACTLY, a + b) \
  X(less_ints, "b=ii", "($0 < $1)", EXACTLY, a < b) \
  X(position_bound, "i=f", "min(count + 2, int(4 * abs($0)))", EXACTLY, fmin(COUNT + 2, trunc(4 * fabs(a)))) \
  X(constant_bound, "i=i", "min($0, 3)", EXACTLY, fmin(a, 3)) \
  X(stride, "f=f", "(0.3 + 0.1 * sin($0))", APPROXIMATE, 0.3 + 0.1 * sin(a)) \
  X(spread_index, "i=ii", "($0 * $1 + count - 1)", EXACTLY, a * b + COUNT - 1) \
  X(wrapped_index, "i=ii", "(abs($0) % $1)", EXACTLY, fmod(fabs(a), b))
// clang-format on

#define DEFINE(name, signature, spelling, error, meaning) \
  static double each_##name(double a, double b, double c) { return (void)b, (void)c, (meaning); }
COMPONENTWISE(DEFINE)
RISKY(DEFINE)
CANCELLING(DEFINE)
UNSIGNED(DEFINE)
CONTROL(DEFINE)

static Numbers scalar(double a) { return (Numbers){1, {a}}; }

static double inner(const Numbers *a, const Numbers *b) {
  double sum = 0;
  for (int i = 0; i < a->count; i++) sum += a->parts[i] * b->parts[i];
  return sum;
}

static Numbers blend(double j, const Numbers *a, double k, const Numbers *b) {
  Numbers result = {.count = a->count};
  for (int i = 0; i < a->count; i++) result.parts[i] = j * a->parts[i] + k * b->parts[i];
  return result;
}

static Numbers normalised(const Numbers *a) {
  double length = sqrt(inner(a, a));
  if (length == 0) return *a;
  // A far shorter vector may have underflowed to zero in floats.
  return blend(defined_if(length > 1e-15, 1 / length), a, 0, a);
}

static Numbers distance_between(const Numbers *a, const Numbers *b) {
  Numbers apart = blend(1, a, -1, b);
  return scalar(sqrt(inner(&apart, &apart)));
}

static Numbers crossed(const double *a, const double *b) {
  Vec3 c = cross(vec3(a[0], a[1], a[2]), vec3(b[0], b[1], b[2]));
  return (Numbers){3, {c.x, c.y, c.z}};
}

// For faceforward. Its slope at a tie may be that of neither side.
static double side_of(double facing) { return defined_if(facing != 0, -sign_of(facing)); }

static Numbers refracted(const Numbers *ray, const Numbers *normal, double ratio) {
  double along = inner(ray, normal), k = 1 - ratio * ratio * (1 - along * along);
  return k < 0 ? blend(0, ray, 0, ray) : blend(ratio, ray, -ratio * along - sqrt(k), normal);
}

// Reads `a` as a matrix of `rows` by `inside`, and `b` as one of `inside` by the rest.
static Numbers product(const Numbers *a, const Numbers *b, int rows, int inside) {
  Numbers result = {.count = rows * b->count / inside};
  for (int i = 0; i < result.count; i++)
    for (int k = 0; k < inside; k++)
      result.parts[i] += a->parts[k * rows + i % rows] * b->parts[i / rows * inside + k];
  return result;
}

static Numbers transposed(const Numbers *m, int size) {
  Numbers result = *m;
  for (int i = 0; i < m->count; i++) result.parts[i] = m->parts[i % size * size + i / size];
  return result;
}

static double determinant(const Numbers *m, int size);

static double cofactor(const Numbers *m, int size, int column, int row) {
  Numbers rest = {0};
  for (int i = 0; i < m->count; i++)
    if (i / size != column && i % size != row) rest.parts[rest.count++] = m->parts[i];
  return ((column + row) % 2 ? -1 : 1) * determinant(&rest, size - 1);
}

static double determinant(const Numbers *m, int size) {
  if (size == 1) return m->parts[0];
  double sum = 0;
  for (int row = 0; row < size; row++) sum += m->parts[row] * cofactor(m, size, 0, row);
  return sum;
}

static Numbers diagonal(double a, int size) {
  Numbers result = {.count = size * size};
  for (int i = 0; i < size; i++) result.parts[i * size + i] = a;
  return result;
}

static Numbers shifted_inverse(const Numbers *m, int size) {
  Numbers result = diagonal(M_PI, size), shifted = blend(1, m, 1, &result);
  double whole = determinant(&shifted, size);
  for (int i = 0; i < m->count; i++)
    result.parts[i] = cofactor(&shifted, size, i % size, i / size) / whole;
  return result;
}

static Numbers joined(const Numbers *arguments, int count) {
  Numbers result = {0};
  for (const Numbers *next = arguments; result.count < count; next++)
    for (int i = 0; i < next->count; i++) result.parts[result.count++] = next->parts[i];
  return result;
}

// Adding the uniform makes the index one that is known only at run time, and so is clamped.
static Numbers element(const Numbers *all, int length, const Numbers *index) {
  Numbers result = {.count = all->count / length};
  int chosen = (int)clamped(index->parts[0] + COUNT - 1, 0, length - 1);
  for (int i = 0; i < result.count; i++) result.parts[i] = all->parts[chosen * result.count + i];
  return result;
}

static int count_above(const Numbers *a, const Numbers *b) {
  int count = 0;
  for (int i = 0; i < a->count; i++) count += a->parts[i] > b->parts[i];
  return count;
}

// clang-format off
#define WHOLE(X) \
  X(length, "f=G", "length($0)", ROUNDED, scalar(sqrt(inner(a, a)))) \
  X(distance, "f=GG", "distance($0, $1)", ROUNDED, distance_between(a, b)) \
  X(dot, "f=GG", "dot($0, $1)", ROUNDED, scalar(inner(a, b))) \
  X(cross, "3=33", "cross($0, $1)", ROUNDED, crossed(a->parts, b->parts)) \
  X(normalize, "V=V", "normalize($0)", ROUNDED, normalised(a)) \
  X(faceforward, "G=GGG", "faceforward($0, $1, $2)", ROUNDED, blend(side_of(inner(b, c)), a, 0, a)) \
  X(reflect, "G=GG", "reflect($0, $1)", ROUNDED, blend(1, a, -2 * inner(a, b), b)) \
  X(refract, "G=GGf", "refract($0, $1, $2)", ROUNDED, refracted(a, b, c->parts[0])) \
  X(transform, "V=MV", "($0 * $1)", ROUNDED, product(a, b, size, size)) \
  X(transform_row, "V=VM", "($0 * $1)", ROUNDED, product(a, b, 1, size)) \
  X(compose, "M=MM", "($0 * $1)", ROUNDED, product(a, b, size, size)) \
  X(outer, "M=VV", "outerProduct($0, $1)", ROUNDED, product(a, b, size, 1)) \
  X(transpose, "M=M", "transpose($0)", EXACTLY, transposed(a, size)) \
  X(determinant, "f=M", "determinant($0)", APPROXIMATE, scalar(determinant(a, size))) \
  X(inverse, "M=M", "inverse($0 + mat$n(PI))", APPROXIMATE, shifted_inverse(a, size)) \
  X(diagonal, "M=f", "mat$n($0)", EXACTLY, diagonal(a->parts[0], size)) \
  X(pair, "2=ff", "vec2($0, $1)", EXACTLY, joined(a, 2)) \
  X(triple, "3=fff", "vec3($0, $1, $2)", EXACTLY, joined(a, 3)) \
  X(extend, "3=f2", "vec3($0, $1)", EXACTLY, joined(a, 3)) \
  X(quadruple, "4=3f", "vec4($0, $1)", EXACTLY, joined(a, 4)) \
  X(swizzle, "3=4", "$0.wxz", EXACTLY, ((Numbers){3, {a->parts[3], a->parts[0], a->parts[2]}})) \
  X(component, "f=Vi", "$0[CLAMPED($1 + count - 1, $n)]", EXACTLY, element(a, size, b)) \
  X(column, "V=Mi", "$0[CLAMPED($1 + count - 1, $n)]", EXACTLY, element(a, size, b)) \
  X(array, "f=fffi", "float[]($0, $1, $2)[CLAMPED($3 + count - 1, 3)]", EXACTLY, element((Numbers[]){joined(a, 3)}, 3, a + 3)) \
  X(any, "b=VV", "any(greaterThan($0, $1))", EXACTLY, scalar(count_above(a, b) > 0)) \
  X(all, "b=VV", "all(lessThanEqual($0, $1))", EXACTLY, scalar(count_above(a, b) == 0))
// clang-format on

#define DEFINE_WHOLE(name, signature, spelling, error, meaning) \
  static Numbers whole_##name(const Numbers *a, int size) {     \
    const Numbers *b = a + 1, *c = a + 2;                       \
    return (void)b, (void)c, (void)size, (meaning);             \
  }
WHOLE(DEFINE_WHOLE)

#define LIST_EACH(name, signature, spelling, error, meaning) \
  {signature, spelling, error, .each = each_##name},
#define LIST_WHOLE(name, signature, spelling, error, meaning) \
  {signature, spelling, error, .whole = whole_##name},

#define COUNT_OF(...) LENGTH_OF(((Rule[]){__VA_ARGS__}))

enum {
  ARITHMETIC_COUNT = 13,
  SAFE_COUNT = COUNT_OF(COMPONENTWISE(LIST_EACH) WHOLE(LIST_WHOLE)),
  RISKY_COUNT = COUNT_OF(RISKY(LIST_EACH)),
  CANCELLING_COUNT = COUNT_OF(CANCELLING(LIST_EACH)),
  UNSIGNED_COUNT = COUNT_OF(UNSIGNED(LIST_EACH)),
};

// clang-format off
const Rule rules[] = {
  COMPONENTWISE(LIST_EACH) WHOLE(LIST_WHOLE)
  RISKY(LIST_EACH) CANCELLING(LIST_EACH) UNSIGNED(LIST_EACH) CONTROL(LIST_EACH)
};
// clang-format on
const int rule_count = LENGTH_OF(rules);
const RuleGroup arithmetic_rules = {rules, ARITHMETIC_COUNT};
const RuleGroup safe_rules = {rules, SAFE_COUNT};
const RuleGroup risky_rules = {rules + SAFE_COUNT, RISKY_COUNT};
const RuleGroup cancelling_rules = {rules + SAFE_COUNT + RISKY_COUNT, CANCELLING_COUNT};
const RuleGroup unsigned_rules = {rules + SAFE_COUNT + RISKY_COUNT + CANCELLING_COUNT,
                                  UNSIGNED_COUNT};
