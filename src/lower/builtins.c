// What the built-in functions compute, as scalar operations.
#include "check/builtins.h"

#include "lower/lowerer.h"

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

// Gives 0 for a function that needs its arguments whole.
static NodeId on_component(Graph *graph, BuiltinId id, NodeId a, NodeId b, NodeId c) {
  if (id == BUILTIN_ATAN && b) return apply2(graph, OP_ATAN2, a, b);
  if (id == BUILTIN_MIX && node_at(graph, c)->scalar == SCALAR_BOOL) return choose(graph, c, b, a);
  switch (id) {
  case BUILTIN_RADIANS: return scale(graph, (float)(PI / 180), a);
  case BUILTIN_DEGREES: return scale(graph, (float)(180 / PI), a);
  case BUILTIN_SMOOTHSTEP: return smooth_step(graph, a, b, c);
  case BUILTIN_GREATER_THAN: return apply2(graph, OP_LESS, b, a);
  case BUILTIN_GREATER_THAN_EQUAL: return apply2(graph, OP_LESS_EQUAL, b, a);
  default: return plain[id] ? apply3(graph, plain[id], a, b, c) : 0;
  }
}

static NodeId dot(Lowerer *lowerer, Value a, Value b) {
  return dot_product(lowerer, a.parts, b.parts, a.type->size);
}

static NodeId length(Lowerer *lowerer, Value a) {
  return a.type->size == 1 ? apply1(lowerer->graph, OP_ABS, a.parts[0])
                           : apply1(lowerer->graph, OP_SQRT, dot(lowerer, a, a));
}

static void normalize(Lowerer *lowerer, Value a, Value result) {
  Graph *graph = lowerer->graph;
  NodeId reciprocal = apply1(graph, OP_SAFE_RSQRT, dot(lowerer, a, a));
  for (int i = 0; i < a.type->size; i++)
    result.parts[i] = a.type->size == 1 ? apply1(graph, OP_SIGN, a.parts[0])
                                        : multiply(graph, a.parts[i], reciprocal);
}

static void face_forward(Lowerer *lowerer, const Value *arguments, Value result) {
  Graph *graph = lowerer->graph;
  NodeId faces = apply2(graph, OP_LESS, dot(lowerer, arguments[2], arguments[1]), number(graph, 0));
  for (int i = 0; i < result.type->size; i++)
    result.parts[i] =
        choose(graph, faces, arguments[0].parts[i], negate(graph, arguments[0].parts[i]));
}

static void reflect(Lowerer *lowerer, Value incoming, Value normal, Value result) {
  Graph *graph = lowerer->graph;
  NodeId twice = scale(graph, 2, dot(lowerer, normal, incoming));
  for (int i = 0; i < result.type->size; i++)
    result.parts[i] = subtract(graph, incoming.parts[i], multiply(graph, twice, normal.parts[i]));
}

static void refract(Lowerer *lowerer, Value incoming, Value normal, NodeId ratio, Value result) {
  Graph *graph = lowerer->graph;
  NodeId zero = number(graph, 0), one = number(graph, 1), cosine = dot(lowerer, normal, incoming);
  NodeId sine_squared = subtract(graph, one, multiply(graph, cosine, cosine));
  NodeId k = subtract(graph, one, multiply(graph, multiply(graph, ratio, ratio), sine_squared));
  NodeId is_reflected = apply2(graph, OP_LESS, k, zero),
         root = apply1(graph, OP_SQRT, at_least(graph, k, 0));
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

static void read_texture(Graph *graph, const Value *arguments, Value result) {
  NodeId level = arguments[2].type->size ? arguments[2].parts[0] : number(graph, 0);
  NodeId read =
      apply3(graph, OP_TEXTURE, arguments[0].parts[0], vector(graph, arguments[1].parts, 2), level);
  for (int i = 0; i < 4; i++) result.parts[i] = component(graph, read, i);
}

static void measure_texture(Graph *graph, NodeId sampler, NodeId level, Value result) {
  NodeId shrinking = apply1(graph, OP_EXP2, apply1(graph, OP_TO_FLOAT, level));
  for (int i = 0; i < 2; i++) {
    NodeId texels =
        divide(graph, component(graph, apply1(graph, OP_TEXTURE_SIZE, sampler), i), shrinking);
    result.parts[i] = apply1(graph, OP_TO_INT, at_least(graph, texels, 1));
  }
}

static NodeId reduce(Graph *graph, Op op, Value value) {
  NodeId all = value.parts[0];
  for (int i = 1; i < value.type->size; i++) all = apply2(graph, op, all, value.parts[i]);
  return all;
}

static NodeId distance(Lowerer *lowerer, Value a, Value b) {
  for (int i = 0; i < a.type->size; i++)
    a.parts[i] = subtract(lowerer->graph, a.parts[i], b.parts[i]);
  return length(lowerer, a);
}

static void on_wholes(Lowerer *lowerer, const Expression *call, const Value *arguments,
                      Value result) {
  Graph *graph = lowerer->graph;
  Value a = arguments[0], b = arguments[1];
  NodeId *parts = result.parts;
  int rows = result.type->rows;
  switch (call->builtin->id) {
  case BUILTIN_LENGTH: parts[0] = length(lowerer, a); break;
  case BUILTIN_DISTANCE: parts[0] = distance(lowerer, a, b); break;
  case BUILTIN_DOT: parts[0] = dot(lowerer, a, b); break;
  case BUILTIN_CROSS: cross_product(graph, a.parts, b.parts, parts); break;
  case BUILTIN_NORMALIZE: normalize(lowerer, a, result); break;
  case BUILTIN_FACEFORWARD: face_forward(lowerer, arguments, result); break;
  case BUILTIN_REFLECT: reflect(lowerer, a, b, result); break;
  case BUILTIN_REFRACT: refract(lowerer, a, b, arguments[2].parts[0], result); break;
  case BUILTIN_DETERMINANT: parts[0] = determinant(graph, a); break;
  case BUILTIN_INVERSE: invert(graph, a, result); break;
  case BUILTIN_ANY: parts[0] = reduce(graph, OP_OR, a); break;
  case BUILTIN_ALL: parts[0] = reduce(graph, OP_AND, a); break;
  case BUILTIN_TEXTURE: read_texture(graph, arguments, result); break;
  case BUILTIN_TEXTURE_SIZE: measure_texture(graph, a.parts[0], b.parts[0], result); break;
  case BUILTIN_KNOWN: parts[0] = boolean(graph, is_constant(graph, a.parts[0])); break;
  case BUILTIN_OUTER_PRODUCT:
    for (int i = 0; i < result.type->size; i++)
      parts[i] = multiply(graph, a.parts[i % rows], b.parts[i / rows]);
    break;
  case BUILTIN_TRANSPOSE:
    for (int i = 0; i < result.type->size; i++)
      parts[i] = a.parts[i % rows * a.type->rows + i / rows];
    break;
  default: take_derivative(lowerer, call, a, result);
  }
}

static Value split_fraction(Lowerer *lowerer, const Expression *call) {
  Value value = evaluate(lowerer, call->items.items[0]), whole = new_value(lowerer, value.type);
  for (int i = 0; i < value.type->size; i++) {
    whole.parts[i] = apply1(lowerer->graph, OP_TRUNC, value.parts[i]);
    value.parts[i] = subtract(lowerer->graph, value.parts[i], whole.parts[i]);
  }
  store(lowerer, locate(lowerer, call->items.items[1], true), whole);
  return value;
}

static NodeId part_or_none(Value value, int index) {
  return value.type->size == 1 || index < value.type->size ? part_of(value, index) : 0;
}

Value call_builtin(Lowerer *lowerer, const Expression *call) {
  BuiltinId id = call->builtin->id;
  if (id == BUILTIN_MODF) return split_fraction(lowerer, call);
  // An argument that is not given has no size, and its parts are no node.
  NodeId nothing[MOST_OPERANDS] = {0};
  Value arguments[MOST_BUILTIN_PARAMETERS];
  for (int i = 0; i < MOST_BUILTIN_PARAMETERS; i++)
    arguments[i] = i < call->items.count ? evaluate(lowerer, call->items.items[i])
                                         : (Value){&type_void, nothing};
  Value result = new_value(lowerer, call->type);
  for (int i = 0; i < result.type->size && (!i || result.parts[0]); i++)
    result.parts[i] = on_component(lowerer->graph, id, part_or_none(arguments[0], i),
                                   part_or_none(arguments[1], i), part_or_none(arguments[2], i));
  if (!result.parts[0]) on_wholes(lowerer, call, arguments, result);
  for (int i = 0; i < call->items.count && result.type->kind == TYPE_INT; i++)
    if (arguments[i].lossy_division) result.lossy_division = arguments[i].lossy_division;
  check_folding(lowerer, call, id == BUILTIN_MOD ? call->items.items[1] : NULL);
  return result;
}
