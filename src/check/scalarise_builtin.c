// The built-in functions.
#include "check/check.h"
#include "check/scalarise.h"

#define PI 3.14159265358979323846

// Those that are one operation on each component.
// clang-format off
static const Op plain[BUILTIN_COUNT] = {
  [BUILTIN_SIN] = OP_SIN,     [BUILTIN_COS] = OP_COS,       [BUILTIN_TAN] = OP_TAN,
  [BUILTIN_ASIN] = OP_ASIN,   [BUILTIN_ACOS] = OP_ACOS,     [BUILTIN_ATAN] = OP_ATAN,
  [BUILTIN_SINH] = OP_SINH,   [BUILTIN_COSH] = OP_COSH,     [BUILTIN_TANH] = OP_TANH,
  [BUILTIN_ASINH] = OP_ASINH, [BUILTIN_ACOSH] = OP_ACOSH,   [BUILTIN_ATANH] = OP_ATANH,
  [BUILTIN_POW] = OP_POW,     [BUILTIN_EXP] = OP_EXP,       [BUILTIN_EXP2] = OP_EXP2,
  [BUILTIN_LOG] = OP_LOG,     [BUILTIN_LOG2] = OP_LOG2,     [BUILTIN_SQRT] = OP_SQRT,
  [BUILTIN_ABS] = OP_ABS,     [BUILTIN_SIGN] = OP_SIGN,     [BUILTIN_INVERSESQRT] = OP_INVERSE_SQRT,
  [BUILTIN_FLOOR] = OP_FLOOR, [BUILTIN_CEIL] = OP_CEIL,     [BUILTIN_TRUNC] = OP_TRUNC,
  [BUILTIN_ROUND] = OP_ROUND, [BUILTIN_FRACT] = OP_FRACT,   [BUILTIN_MOD] = OP_MOD,
  [BUILTIN_MIN] = OP_MIN,     [BUILTIN_MAX] = OP_MAX,       [BUILTIN_CLAMP] = OP_CLAMP,
  [BUILTIN_MIX] = OP_MIX,     [BUILTIN_STEP] = OP_STEP,     [BUILTIN_NOT] = OP_NOT,
  [BUILTIN_ISNAN] = OP_IS_NAN,                              [BUILTIN_ISINF] = OP_IS_INFINITE,
  [BUILTIN_LESS_THAN] = OP_LESS,                            [BUILTIN_LESS_THAN_EQUAL] = OP_LESS_EQUAL,
  [BUILTIN_EQUAL] = OP_EQUAL,                               [BUILTIN_NOT_EQUAL] = OP_NOT_EQUAL,
  [BUILTIN_DETACH] = OP_DETACH,                             [BUILTIN_WITH_SLOPE] = OP_WITH_SLOPE,
  [BUILTIN_MATRIX_COMP_MULT] = OP_MULTIPLY};
// clang-format on

// By its formula, so that the edges may be reversed.
static NodeId smooth_step(Graph *graph, NodeId from, NodeId to, NodeId x) {
  NodeId along = subtract(graph, x, from);
  return apply1(graph, OP_EASE, divide(graph, along, subtract(graph, to, from)));
}

static NodeId on_component(Graph *graph, BuiltinId id, NodeId a, NodeId b, NodeId c) {
  if (id == BUILTIN_ATAN && b) return apply2(graph, OP_ATAN2, a, b);
  if (id == BUILTIN_MIX && node_at(graph, c)->scalar == SCALAR_BOOL) return choose(graph, c, b, a);
  switch (id) {
  case BUILTIN_RADIANS: return scale(graph, (float)(PI / 180), a);
  case BUILTIN_DEGREES: return scale(graph, (float)(180 / PI), a);
  case BUILTIN_SMOOTHSTEP: return smooth_step(graph, a, b, c);
  case BUILTIN_GREATER_THAN: return apply2(graph, OP_LESS, b, a);
  case BUILTIN_GREATER_THAN_EQUAL: return apply2(graph, OP_LESS_EQUAL, b, a);
  default: return apply3(graph, plain[id], a, b, c);
  }
}

static NodeId dot(Graph *graph, Value a, Value b) {
  return dot_product(graph, a.parts, b.parts, a.type->size);
}

static NodeId length(Graph *graph, Value a) {
  return a.type->size == 1 ? apply1(graph, OP_ABS, a.parts[0])
                           : apply1(graph, OP_SQRT, dot(graph, a, a));
}

static void normalize(Graph *graph, Value a, Value result) {
  NodeId reciprocal = apply1(graph, OP_SAFE_RSQRT, dot(graph, a, a));
  for (int i = 0; i < a.type->size; i++)
    result.parts[i] = a.type->size == 1 ? apply1(graph, OP_SIGN, a.parts[0])
                                        : multiply(graph, a.parts[i], reciprocal);
}

static void face_forward(Graph *graph, const Value *arguments, Value result) {
  NodeId faces = apply2(graph, OP_LESS, dot(graph, arguments[2], arguments[1]), number(graph, 0));
  for (int i = 0; i < result.type->size; i++)
    result.parts[i] =
        choose(graph, faces, arguments[0].parts[i], negate(graph, arguments[0].parts[i]));
}

static void reflect(Graph *graph, Value incoming, Value normal, Value result) {
  NodeId twice = scale(graph, 2, dot(graph, normal, incoming));
  for (int i = 0; i < result.type->size; i++)
    result.parts[i] = subtract(graph, incoming.parts[i], multiply(graph, twice, normal.parts[i]));
}

static void refract(Graph *graph, Value incoming, Value normal, NodeId ratio, Value result) {
  NodeId zero = number(graph, 0);
  NodeId one = number(graph, 1);
  NodeId cosine = dot(graph, normal, incoming);
  NodeId sine_squared = subtract(graph, one, multiply(graph, cosine, cosine));
  NodeId k = subtract(graph, one, multiply(graph, multiply(graph, ratio, ratio), sine_squared));
  NodeId is_reflected = apply2(graph, OP_LESS, k, zero);
  NodeId root = apply1(graph, OP_SQRT, at_least(graph, k, 0));
  NodeId along_normal = add(graph, multiply(graph, ratio, cosine), root);
  for (int i = 0; i < result.type->size; i++) {
    NodeId onward = multiply(graph, ratio, incoming.parts[i]);
    result.parts[i] =
        choose(graph, is_reflected, zero,
               subtract(graph, onward, multiply(graph, along_normal, normal.parts[i])));
  }
}

// Of the rows and columns whose bits are set, by Laplace's expansion.
static NodeId minor(Graph *graph, Value matrix, unsigned rows, unsigned columns) {
  if (!columns) return number(graph, 1);
  int size = matrix.type->rows, column = 0;
  while (!(columns >> column & 1)) column++;
  NodeId sum = number(graph, 0);
  for (int row = 0, taken = 0; row < size; row++) {
    if (!(rows >> row & 1)) continue;
    NodeId rest = minor(graph, matrix, rows & ~(1U << row), columns & ~(1U << column));
    sum = apply2(graph, taken++ % 2 ? OP_SUBTRACT : OP_ADD, sum,
                 multiply(graph, matrix.parts[column * size + row], rest));
  }
  return sum;
}

static NodeId determinant(Graph *graph, Value matrix) {
  unsigned all = (1U << matrix.type->rows) - 1;
  return minor(graph, matrix, all, all);
}

static void invert(Graph *graph, Value matrix, Value result) {
  int size = matrix.type->rows;
  unsigned all = (1U << size) - 1;
  NodeId whole = determinant(graph, matrix);
  for (int row = 0; row < size; row++)
    for (int column = 0; column < size; column++) {
      NodeId entry =
          divide(graph, minor(graph, matrix, all & ~(1U << row), all & ~(1U << column)), whole);
      result.parts[row * size + column] = (row + column) % 2 ? negate(graph, entry) : entry;
    }
}

static NodeId reduce(Graph *graph, Op op, Value value) {
  NodeId all = value.parts[0];
  for (int i = 1; i < value.type->size; i++) all = apply2(graph, op, all, value.parts[i]);
  return all;
}

static NodeId distance(Graph *graph, Value a, Value b) {
  NodeId away[4] = {0};
  for (int i = 0; i < a.type->size; i++) away[i] = subtract(graph, a.parts[i], b.parts[i]);
  return length(graph, (Value){a.type, away});
}

static NodeId partial(Graph *graph, NodeId value, int input, int component) {
  return apply3(graph, OP_PARTIAL, value, integer(graph, input), integer(graph, component));
}

// Column by column. Of a float, this is the gradient.
static void jacobian(Graph *graph, Value of, NodeId *parts) {
  int rows = of.type->size;
  for (int row = 0; row < rows; row++)
    for (int axis = 0; axis < 3; axis++)
      parts[axis * rows + row] = partial(graph, of.parts[row], INPUT_POSITION, axis);
}

static void curl(Graph *graph, Value of, NodeId *parts) {
  NodeId columns[9] = {0};
  jacobian(graph, of, columns);
  for (int i = 0; i < 3; i++) {
    int next = (i + 1) % 3;
    int last = (i + 2) % 3;
    parts[i] = subtract(graph, columns[3 * next + last], columns[3 * last + next]);
  }
}

// cof(J) n, as in derive/cofactor.c. One that has overflowed is zero.
void scalarise_surface_normal(Graph *graph, Value of, NodeId *parts) {
  NodeId columns[9] = {0}, normal[3], blend[3], across[3], area[3];
  jacobian(graph, of, columns);
  for (int i = 0; i < 3; i++) normal[i] = input(graph, INPUT_NORMAL, i, SCALAR_FLOAT);
  for (int i = 0; i < 3; i++) {
    NodeId forward = multiply(graph, normal[1], columns[i]);
    blend[i] = subtract(graph, forward, multiply(graph, normal[0], columns[3 + i]));
  }
  cross_product(graph, &columns[6], blend, area);
  cross_product(graph, &columns[0], &columns[3], across);
  for (int i = 0; i < 3; i++) area[i] = add(graph, area[i], multiply(graph, normal[2], across[i]));
  Value direction = {of.type, area};
  NodeId is_finite = apply1(graph, OP_IS_FINITE, dot(graph, direction, direction));
  normalize(graph, direction, (Value){of.type, parts});
  for (int i = 0; i < 3; i++) parts[i] = choose(graph, is_finite, parts[i], number(graph, 0));
}

static void on_wholes(Graph *graph, const Expression *call, const Value *arguments, Value result) {
  Value a = arguments[0], b = arguments[1];
  NodeId *parts = result.parts;
  int rows = result.type->rows;
  switch (call->builtin->id) {
  case BUILTIN_LENGTH: parts[0] = length(graph, a); break;
  case BUILTIN_DISTANCE: parts[0] = distance(graph, a, b); break;
  case BUILTIN_DOT: parts[0] = dot(graph, a, b); break;
  case BUILTIN_CROSS: cross_product(graph, a.parts, b.parts, parts); break;
  case BUILTIN_NORMALIZE: normalize(graph, a, result); break;
  case BUILTIN_FACEFORWARD: face_forward(graph, arguments, result); break;
  case BUILTIN_REFLECT: reflect(graph, a, b, result); break;
  case BUILTIN_REFRACT: refract(graph, a, b, arguments[2].parts[0], result); break;
  case BUILTIN_DETERMINANT: parts[0] = determinant(graph, a); break;
  case BUILTIN_INVERSE: invert(graph, a, result); break;
  case BUILTIN_ANY: parts[0] = reduce(graph, OP_OR, a); break;
  case BUILTIN_ALL: parts[0] = reduce(graph, OP_AND, a); break;
  case BUILTIN_OUTER_PRODUCT:
    for (int i = 0; i < result.type->size; i++)
      parts[i] = multiply(graph, a.parts[i % rows], b.parts[i / rows]);
    break;
  case BUILTIN_TRANSPOSE:
    for (int i = 0; i < result.type->size; i++)
      parts[i] = a.parts[i % rows * a.type->rows + i / rows];
    break;
  case BUILTIN_GRADIENT:
  case BUILTIN_JACOBIAN: jacobian(graph, a, parts); break;
  case BUILTIN_SURFACE_NORMAL: scalarise_surface_normal(graph, a, parts); break;
  case BUILTIN_CURL: curl(graph, a, parts); break;
  case BUILTIN_DERIVATIVE:
    for (int i = 0; i < result.type->size; i++)
      parts[i] = partial(graph, a.parts[i], call->items.items[1]->variable->input, 0);
    break;
  default: assert(!"a built-in has no meaning");
  }
}

static NodeId part_or_none(const Expression *call, const Value *arguments, int which, int index) {
  return which < call->items.count ? part_of(arguments[which], index) : 0;
}

static bool works_by_component(BuiltinId id) {
  return plain[id] || id == BUILTIN_RADIANS || id == BUILTIN_DEGREES || id == BUILTIN_SMOOTHSTEP ||
         id == BUILTIN_GREATER_THAN || id == BUILTIN_GREATER_THAN_EQUAL;
}

void scalarise_builtin(Graph *graph, const Expression *call, const Value *arguments,
                       Value *result) {
  BuiltinId id = call->builtin->id;
  for (int i = 0;
       i < call->items.count && is_integer(result->type) && !reads_texture(call->builtin); i++)
    if (arguments[i].lossy_division) result->lossy_division = arguments[i].lossy_division;
  if (scalarise_bits(graph, id, arguments[0], *result)) return;
  if (reads_texture(call->builtin)) {
    scalarise_texture(graph, call->builtin, arguments, *result);
    return;
  }
  if (!works_by_component(id)) {
    on_wholes(graph, call, arguments, *result);
    return;
  }
  for (int i = 0; i < result->type->size; i++) {
    NodeId a = part_or_none(call, arguments, 0, i);
    NodeId b = part_or_none(call, arguments, 1, i);
    NodeId c = part_or_none(call, arguments, 2, i);
    result->parts[i] = on_component(graph, id, a, b, c);
  }
}
