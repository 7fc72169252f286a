#include "emit/dialect.h"

#include <float.h>

#include "graph/rebuild.h"

const char *dialect_preamble(Dialect dialect) {
  static const char *const preambles[] = {
      [DIALECT_300ES] = "#version 300 es\nprecision highp float;",
      [DIALECT_100] = "#version 100\nprecision highp float;",
      [DIALECT_310ES] = "#version 310 es\nprecision highp float;",
      [DIALECT_330] = "#version 330 core",
      [DIALECT_450] = "#version 450",
      [DIALECT_WGSL] = ""};
  return preambles[dialect];
}

static const char *wgsl_type(Arena *arena, const Type *type) {
  static const char *const scalars[] = {
      [TYPE_FLOAT] = "f32", [TYPE_INT] = "i32", [TYPE_BOOL] = "bool"};
  static const char *const suffixes[] = {
      [TYPE_FLOAT] = "f", [TYPE_INT] = "i", [TYPE_BOOL] = "<bool>"};
  if (type->element)
    return format(arena, "array<%s, %d>", wgsl_type(arena, type->element), type->length);
  if (type->kind == TYPE_SAMPLER) return "texture_2d<f32>";
  if (is_matrix(type)) return format(arena, "mat%dx%df", type->columns, type->rows);
  return is_vector(type) ? format(arena, "vec%d%s", type->rows, suffixes[type->kind])
                         : scalars[type->kind];
}

// A sampler's precision is lowp unless stated, which would turn a height map into steps.
const char *spell_type(Arena *arena, Dialect dialect, const Type *type) {
  if (dialect == DIALECT_WGSL) return wgsl_type(arena, type);
  bool has_precision = dialect != DIALECT_330 && dialect != DIALECT_450;
  return type->kind == TYPE_SAMPLER && has_precision ? "highp sampler2D"
                                                     : element_or_self(type)->name;
}

const char *spell_declaration(Arena *arena, Dialect dialect, const Type *type, const char *name) {
  const char *spelled = spell_type(arena, dialect, type);
  if (dialect == DIALECT_WGSL) return format(arena, "%s: %s", name, spelled);
  return type->element ? format(arena, "%s %s[%d]", spelled, name, type->length)
                       : format(arena, "%s %s", spelled, name);
}

static NodeId less(Graph *graph, NodeId a, NodeId b) { return apply2(graph, OP_LESS, a, b); }
static NodeId plus(Graph *graph, NodeId a, double b) { return add(graph, a, number(graph, b)); }
static NodeId size_of(Graph *graph, NodeId a) { return apply1(graph, OP_ABS, a); }

static NodeId with_sign_of(Graph *graph, NodeId size, NodeId a) {
  return multiply(graph, size, apply1(graph, OP_SIGN, a));
}

// Adding a half before taking the floor would round twice.
static NodeId round_to_even(Graph *graph, NodeId a) {
  NodeId below = apply1(graph, OP_FLOOR, a), rest = subtract(graph, a, below),
         half = number(graph, 0.5);
  NodeId at_tie = apply2(graph, OP_MOD, below, number(graph, 2)),
         is_tie = apply2(graph, OP_EQUAL, rest, half);
  return add(graph, below, choose(graph, is_tie, at_tie, apply2(graph, OP_STEP, half, rest)));
}

// Near zero the exponentials cancel, so the series takes over: a + cubic * a^3.
static NodeId odd_near_zero(Graph *graph, NodeId a, double cubic, NodeId elsewhere) {
  NodeId is_near = less(graph, size_of(graph, a), number(graph, (float)0.03));
  NodeId series =
      multiply(graph, a, plus(graph, scale(graph, (float)cubic, multiply(graph, a, a)), 1));
  return choose(graph, is_near, series, elsewhere);
}

static NodeId exponentials(Graph *graph, Op op, NodeId a) {
  NodeId rising = apply1(graph, OP_EXP, a);
  return scale(graph, 0.5, apply2(graph, op, rising, apply1(graph, OP_EXP, negate(graph, a))));
}

static NodeId area(Graph *graph, NodeId a, double shift) {
  return apply1(graph, OP_LOG,
                add(graph, a, apply1(graph, OP_SQRT, plus(graph, multiply(graph, a, a), shift))));
}

static NodeId hyperbolic_tangent(Graph *graph, NodeId a) {
  NodeId falling = apply1(graph, OP_EXP, scale(graph, -2, size_of(graph, a))),
         rise = subtract(graph, number(graph, 1), falling);
  return with_sign_of(graph, divide(graph, rise, plus(graph, falling, 1)), a);
}

static NodeId area_tangent(Graph *graph, NodeId a) {
  NodeId above = plus(graph, a, 1);
  return scale(graph, 0.5,
               apply1(graph, OP_LOG, divide(graph, above, subtract(graph, number(graph, 1), a))));
}

static NodeId without_classification(Graph *graph, Op op, NodeId a) {
  NodeId largest = number(graph, FLT_MAX);
  return op == OP_IS_NAN ? apply2(graph, OP_NOT_EQUAL, a, a)
                         : less(graph, largest, size_of(graph, a));
}

static NodeId float_in_100(Graph *graph, Op op, NodeId a) {
  switch (op) {
  case OP_TRUNC: return with_sign_of(graph, apply1(graph, OP_FLOOR, size_of(graph, a)), a);
  case OP_ROUND: return round_to_even(graph, a);
  case OP_SINH: return odd_near_zero(graph, a, 1.0 / 6, exponentials(graph, OP_SUBTRACT, a));
  case OP_COSH: return exponentials(graph, OP_ADD, a);
  case OP_TANH: return odd_near_zero(graph, a, -1.0 / 3, hyperbolic_tangent(graph, a));
  case OP_ASINH:
    return odd_near_zero(graph, a, -1.0 / 6,
                         with_sign_of(graph, area(graph, size_of(graph, a), 1), a));
  case OP_ACOSH: return area(graph, a, -1);
  case OP_ATANH: return odd_near_zero(graph, a, 1.0 / 3, area_tangent(graph, a));
  default: return 0;
  }
}

static NodeId integer_in_100(Graph *graph, Op op, NodeId a, NodeId b, NodeId c) {
  switch (op) {
  case OP_MIN: return choose(graph, less(graph, b, a), b, a);
  case OP_MAX: return choose(graph, less(graph, a, b), b, a);
  case OP_CLAMP: return integer_in_100(graph, OP_MIN, integer_in_100(graph, OP_MAX, a, b, 0), c, 0);
  case OP_ABS: return integer_in_100(graph, OP_MAX, a, negate(graph, a), 0);
  case OP_SIGN: return integer_in_100(graph, OP_CLAMP, a, integer(graph, -1), integer(graph, 1));
  default: return 0;
  }
}

// Some drivers divide two exponentials, which gives NaN once they overflow. From 20 on it is 1.
static NodeId bounded_tanh(Graph *graph, NodeId a) {
  Range range = node_at(graph, a)->range;
  return apply1(graph, OP_TANH,
                range.low > -40 && range.high < 40 ? a : clamp_between(graph, a, -20, 20));
}

static NodeId written_out(Graph *graph, Dialect dialect, const Node *node, const NodeId *operands) {
  Op op = node->op;
  if (op == OP_SAFE_RSQRT || op == OP_IS_NONZERO || (op == OP_MOD && dialect == DIALECT_WGSL))
    return write_out(graph, op, operands);
  if ((op == OP_IS_NAN || op == OP_IS_INFINITE) &&
      (dialect == DIALECT_100 || dialect == DIALECT_WGSL))
    return without_classification(graph, op, operands[0]);
  if (dialect != DIALECT_100) return op == OP_TANH ? bounded_tanh(graph, operands[0]) : 0;
  return node->scalar == SCALAR_INT
             ? integer_in_100(graph, op, operands[0], operands[1], operands[2])
             : float_in_100(graph, op, operands[0]);
}

Graph *legalise(const Graph *graph, Dialect dialect) {
  bool is_complete = dialect != DIALECT_100 && dialect != DIALECT_WGSL;
  if (is_complete && !graph->holds[OP_SAFE_RSQRT] && !graph->holds[OP_IS_NONZERO] &&
      !graph->holds[OP_TANH])
    return NULL;
  Rebuild rebuild = rebuild_begin(graph, 1);
  for (const Node *node; (node = rebuild_next(&rebuild));) {
    NodeId operands[MOST_OPERANDS];
    rebuild_operands(&rebuild, operands);
    NodeId replacement = written_out(rebuild.to, dialect, node, operands);
    rebuild_set(&rebuild, replacement ? replacement : rebuild_copy(&rebuild, rebuild.map));
  }
  return rebuild_finish(&rebuild);
}
