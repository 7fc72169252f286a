// The bit casts and the packing functions.
#include "check/scalarise.h"

static void float_to_bits(Graph *graph, Value value, Value result) {
  for (int i = 0; i < result.type->size; i++)
    result.parts[i] = apply1(graph, OP_FLOAT_TO_BITS, value.parts[i]);
  scalarise_conversion(graph, result, result);
}

static void bits_to_float(Graph *graph, Value bits, Value result) {
  scalarise_conversion(graph, bits, (Value){type_vector(TYPE_UINT, bits.type->rows), result.parts});
  for (int i = 0; i < result.type->size; i++)
    result.parts[i] = apply1(graph, OP_BITS_TO_FLOAT, result.parts[i]);
}

static void pack(Graph *graph, Op op, Value pair, Value result) {
  result.parts[0] = apply2(graph, op, pair.parts[0], pair.parts[1]);
}

static void unpack(Graph *graph, Op op, Value bits, Value result) {
  result.parts[0] = apply1(graph, op, bits.parts[0]);
  NodeId high = apply2(graph, OP_SHIFT_RIGHT, bits.parts[0], unsigned_integer(graph, 16));
  result.parts[1] = apply1(graph, op, high);
}

bool scalarise_bits(Graph *graph, BuiltinId id, Value argument, Value result) {
  switch (id) {
  case BUILTIN_FLOAT_TO_BITS: float_to_bits(graph, argument, result); break;
  case BUILTIN_BITS_TO_FLOAT: bits_to_float(graph, argument, result); break;
  case BUILTIN_PACK_SNORM: pack(graph, OP_PACK_SNORM, argument, result); break;
  case BUILTIN_PACK_UNORM: pack(graph, OP_PACK_UNORM, argument, result); break;
  case BUILTIN_PACK_HALF: pack(graph, OP_PACK_HALF, argument, result); break;
  case BUILTIN_UNPACK_SNORM: unpack(graph, OP_UNPACK_SNORM, argument, result); break;
  case BUILTIN_UNPACK_UNORM: unpack(graph, OP_UNPACK_UNORM, argument, result); break;
  case BUILTIN_UNPACK_HALF: unpack(graph, OP_UNPACK_HALF, argument, result); break;
  default: return false;
  }
  return true;
}
