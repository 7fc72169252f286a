#include "write/packing.h"

// A half has 13 fewer bits of fraction than a float, and its exponent is less by 112.
enum { DROPPED = 13, REBIAS = 112 << 23, SMALLEST_NORMAL = 0x400, HALF_INFINITY = 0x7C00 };
enum { HALF_NAN = 0x7E00, HALF_SIGN = 0x8000, FLOAT_INFINITY = 0x7F800000 };

static NodeId with(Graph *graph, NodeId a, Op op, uint32_t b) {
  return apply2(graph, op, a, unsigned_integer(graph, b));
}

static NodeId quantised(Graph *graph, NodeId a, double low, double steps) {
  NodeId whole = apply1(graph, OP_ROUND, scale(graph, steps, clamp_between(graph, a, low, 1)));
  return with(graph, apply1(graph, OP_AS_UINT, apply1(graph, OP_TO_INT, whole)), OP_BIT_AND,
              0xFFFF);
}

// Adding just under half a step, and the last bit that stays, takes a tie to the even side.
static NodeId normal_half(Graph *graph, NodeId size) {
  NodeId last_bit = with(graph, with(graph, size, OP_SHIFT_RIGHT, DROPPED), OP_BIT_AND, 1);
  NodeId rebiased = with(graph, size, OP_SUBTRACT, REBIAS - 0xFFF);
  NodeId rounded = with(graph, add(graph, rebiased, last_bit), OP_SHIFT_RIGHT, DROPPED);
  return with(graph, rounded, OP_MIN, HALF_INFINITY);
}

static NodeId to_half(Graph *graph, NodeId a) {
  NodeId bits = apply1(graph, OP_FLOAT_TO_BITS, a);
  NodeId size = with(graph, bits, OP_BIT_AND, INT32_MAX);
  NodeId normal = normal_half(graph, size);
  NodeId steps = apply1(graph, OP_ROUND, scale(graph, 0x1p24, apply1(graph, OP_ABS, a)));
  NodeId is_tiny = with(graph, size, OP_LESS, REBIAS + (SMALLEST_NORMAL << DROPPED));
  NodeId half = choose(graph, is_tiny, apply1(graph, OP_TO_UINT, steps), normal);
  NodeId is_number = with(graph, size, OP_LESS_EQUAL, FLOAT_INFINITY);
  half = choose(graph, is_number, half, unsigned_integer(graph, HALF_NAN));
  NodeId sign = with(graph, with(graph, bits, OP_SHIFT_RIGHT, 16), OP_BIT_AND, HALF_SIGN);
  return apply2(graph, OP_BIT_OR, half, sign);
}

static NodeId to_16_bits(Graph *graph, Op op, NodeId a) {
  if (op == OP_PACK_SNORM) return quantised(graph, a, -1, 32767);
  if (op == OP_PACK_UNORM) return quantised(graph, a, 0, 65535);
  return to_half(graph, a);
}

static NodeId packed(Graph *graph, Op op, const NodeId *operands) {
  NodeId low = to_16_bits(graph, op, operands[0]);
  NodeId high = to_16_bits(graph, op, operands[1]);
  return apply2(graph, OP_BIT_OR, low, with(graph, high, OP_SHIFT_LEFT, 16));
}

static NodeId from_snorm(Graph *graph, NodeId bits) {
  NodeId raised = apply1(graph, OP_AS_INT, with(graph, bits, OP_SHIFT_LEFT, 16));
  NodeId steps = apply1(graph, OP_TO_FLOAT, with(graph, raised, OP_SHIFT_RIGHT, 16));
  return at_least(graph, divide(graph, steps, number(graph, 32767)), -1);
}

static NodeId from_unorm(Graph *graph, NodeId bits) {
  NodeId steps = apply1(graph, OP_TO_FLOAT, with(graph, bits, OP_BIT_AND, 0xFFFF));
  return divide(graph, steps, number(graph, 65535));
}

static NodeId from_half(Graph *graph, NodeId bits) {
  NodeId size = with(graph, bits, OP_BIT_AND, HALF_SIGN - 1);
  NodeId is_finite = with(graph, size, OP_LESS, HALF_INFINITY);
  NodeId rebias = choose(graph, is_finite, unsigned_integer(graph, REBIAS),
                         unsigned_integer(graph, 2 * REBIAS));
  NodeId widened = add(graph, with(graph, size, OP_SHIFT_LEFT, DROPPED), rebias);
  NodeId normal = apply1(graph, OP_BITS_TO_FLOAT, widened);
  NodeId tiny = scale(graph, 0x1p-24, apply1(graph, OP_TO_FLOAT, size));
  NodeId value = choose(graph, with(graph, size, OP_LESS, SMALLEST_NORMAL), tiny, normal);
  NodeId is_positive = with(graph, with(graph, bits, OP_BIT_AND, HALF_SIGN), OP_EQUAL, 0);
  return choose(graph, is_positive, value, negate(graph, value));
}

NodeId write_out_packing(Graph *graph, Op op, const NodeId *operands) {
  switch (op) {
  case OP_PACK_SNORM:
  case OP_PACK_UNORM:
  case OP_PACK_HALF: return packed(graph, op, operands);
  case OP_UNPACK_SNORM: return from_snorm(graph, operands[0]);
  case OP_UNPACK_UNORM: return from_unorm(graph, operands[0]);
  case OP_UNPACK_HALF: return from_half(graph, operands[0]);
  default: return 0;
  }
}
