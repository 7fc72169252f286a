#include "emit/print.h"

#include <string.h>

typedef enum { CHOICE, EITHER, BOTH, COMPARISON, SUM, PRODUCT, PREFIX, PRIMARY } Precedence;

static bool is_wgsl(const Printer *printer) { return printer->dialect == DIALECT_WGSL; }
static void put(Printer *printer, const char *text) { text_add(printer->text, text); }

static bool is_folded_difference(const Printer *printer, NodeId id) {
  return !printer->names[id] && node_at(printer->graph, id)->op == OP_SUBTRACT;
}

static Precedence precedence_of(const Printer *printer, NodeId id) {
  const Node *node = node_at(printer->graph, id);
  if (printer->names[id]) return PRIMARY;
  switch (node->op) {
  case OP_SELECT: return is_wgsl(printer) ? PRIMARY : CHOICE;
  case OP_OR: return EITHER;
  case OP_AND: return BOTH;
  case OP_LESS:
  case OP_LESS_EQUAL:
  case OP_EQUAL:
  case OP_NOT_EQUAL: return COMPARISON;
  case OP_ADD:
  case OP_SUBTRACT: return SUM;
  case OP_MULTIPLY:
  case OP_DIVIDE: return PRODUCT;
  case OP_NEGATE:
    if (is_folded_difference(printer, node->operands[0])) return SUM;
    return precedence_of(printer, node->operands[0]) == PRODUCT ? PRODUCT : PREFIX;
  case OP_NOT: return PREFIX;
  default: return PRIMARY;
  }
}

static void print_operand(Printer *printer, NodeId id, Precedence lowest) {
  bool is_enclosed = precedence_of(printer, id) < lowest;
  if (is_enclosed) put(printer, "(");
  print_expression(printer, id);
  if (is_enclosed) put(printer, ")");
}

static void print_constant(Printer *printer, Scalar scalar, double value) {
  if (scalar == SCALAR_FLOAT)
    text_add_float(printer->text, (float)value);
  else if (scalar == SCALAR_BOOL)
    put(printer, value == 0 ? "false" : "true");
  else if (value == INT32_MIN)
    put(printer, "(-2147483647 - 1)"); // its size alone is no int
  else
    text_printf(printer->text, "%.0f", value);
}

// Prints down to the vector that holds the scalar, and gives that vector's type.
static const Type *print_input_vector(Printer *printer, const Node *node, NodeId element) {
  const Binding *binding = &printer->inputs[node->input.index];
  const Type *type = element_or_self(binding->type);
  put(printer, binding->name);
  if (element) {
    put(printer, "[");
    print_expression(printer, element);
    put(printer, "]");
  } else if (binding->type->element)
    text_printf(printer->text, "[%d]", node->input.offset / type->size);
  if (!is_matrix(type)) return type;
  text_printf(printer->text, "[%d]", node->input.offset % type->size / type->rows);
  return type_indexed(type);
}

static void print_input(Printer *printer, const Node *node, NodeId element) {
  const Type *type = print_input_vector(printer, node, element);
  if (type->size == 1) return;
  text_add_char(printer->text, '.');
  text_add_char(printer->text, "xyzw"[node->input.offset % type->size]);
}

static bool is_swizzle(const Printer *printer, const NodeId *parts, int count) {
  const Node *first = node_at(printer->graph, parts[0]);
  int rows =
      first->op == OP_INPUT ? element_or_self(printer->inputs[first->input.index].type)->rows : 0;
  for (int i = 0; i < count && rows > 1; i++) {
    const Node *part = node_at(printer->graph, parts[i]);
    if (part->op != OP_INPUT || printer->names[parts[i]] ||
        part->input.index != first->input.index ||
        part->input.offset / rows != first->input.offset / rows)
      return false;
  }
  return rows > 1 && count <= 4;
}

static void print_swizzle(Printer *printer, const NodeId *parts, int count) {
  int rows = print_input_vector(printer, node_at(printer->graph, parts[0]), 0)->rows;
  char letters[6] = ".";
  for (int i = 0; i < count; i++)
    letters[i + 1] = "xyzw"[node_at(printer->graph, parts[i])->input.offset % rows];
  if (count != rows || !starts_with(".xyzw", letters)) put(printer, letters);
}

bool is_plain_vector(const Printer *printer, const NodeId *parts, int count) {
  int constants = 0;
  for (int i = 0; i < count; i++) constants += is_constant(printer->graph, parts[i]);
  return constants == count || is_swizzle(printer, parts, count);
}

static void print_call(Printer *printer, const char *name, const NodeId *arguments, int count) {
  put(printer, name);
  for (int i = 0; i < count; i++) {
    put(printer, i ? ", " : "(");
    print_expression(printer, arguments[i]);
  }
  put(printer, ")");
}

void print_value(Printer *printer, const Type *type, const NodeId *parts) {
  int same = 1;
  while (same < type->size && parts[same] == parts[0]) same++;
  if (type->size == 1)
    print_expression(printer, parts[0]);
  else if (is_vector(type) && is_swizzle(printer, parts, type->size))
    print_swizzle(printer, parts, type->size);
  else
    print_call(printer, spell_type(printer->text->arena, printer->dialect, type), parts,
               is_vector(type) && same == type->size ? 1 : type->size);
}

static void print_comparison(Printer *printer, const Node *node) {
  // People put the constant last. WGSL could read a '>' as the end of a template list.
  bool is_turned = is_constant(printer->graph, node->operands[0]) && !is_wgsl(printer);
  const char *spelling = !is_turned || (operations[node->op].traits & COMMUTES)
                             ? operations[node->op].spelling
                         : node->op == OP_LESS ? ">"
                                               : ">=";
  print_operand(printer, node->operands[is_turned], SUM);
  text_printf(printer->text, " %s ", spelling);
  print_operand(printer, node->operands[!is_turned], SUM);
}

// WGSL does not let && and || meet without parentheses.
static void print_logic(Printer *printer, const Node *node, Precedence own) {
  for (int i = 0; i < 2; i++) {
    if (i) text_printf(printer->text, " %s ", operations[node->op].spelling);
    bool is_alike = precedence_of(printer, node->operands[i]) == own;
    print_operand(printer, node->operands[i], is_wgsl(printer) && !is_alike ? COMPARISON : own);
  }
}

// Grouping is kept, since it decides the rounding; but a + (b + c) is b + c + a exactly.
static void print_arithmetic(Printer *printer, const Node *node, Precedence own) {
  NodeId left = node->operands[0], right = node->operands[1];
  if ((operations[node->op].traits & COMMUTES) && precedence_of(printer, right) == own &&
      precedence_of(printer, left) != own) {
    left = right;
    right = node->operands[0];
  }
  print_operand(printer, left, own);
  const Node *last = node_at(printer->graph, right);
  if (own == SUM && last->op == OP_CONSTANT && last->value < 0 && last->value != INT32_MIN) {
    put(printer, node->op == OP_ADD ? " - " : " + ");
    print_constant(printer, last->scalar, -last->value);
    return;
  }
  put(printer, " ");
  put(printer, operations[node->op].spelling);
  put(printer, " ");
  print_operand(printer, right, own + 1);
}

// -(a * b) is -a * b and -(a - b) is b - a to the last bit, and two signs in a row cancel.
static void print_negation(Printer *printer, NodeId operand) {
  if (is_folded_difference(printer, operand)) {
    const NodeId *sides = node_at(printer->graph, operand)->operands;
    print_arithmetic(printer, &(Node){.op = OP_SUBTRACT, .operands = {sides[1], sides[0]}}, SUM);
    return;
  }
  Text *text = printer->text;
  int sign = text->count;
  put(printer, "-");
  print_operand(printer, operand, PRODUCT);
  if (text->items[sign + 1] != '-') return;
  text->count -= 2;
  memmove(text->items + sign, text->items + sign + 2, text->count - sign);
}

static void print_choice(Printer *printer, const NodeId *operands) {
  if (is_wgsl(printer)) {
    print_call(printer, "select", (NodeId[]){operands[2], operands[1], operands[0]}, 3);
    return;
  }
  print_operand(printer, operands[0], EITHER);
  put(printer, " ? ");
  print_operand(printer, operands[1], EITHER);
  put(printer, " : ");
  print_expression(printer, operands[2]);
}

static void print_texture(Printer *printer, const Node *node) {
  const Binding *texture =
      &printer->inputs[node_at(printer->graph, node->operands[0])->input.index];
  if (node->op == OP_TEXTURE_SIZE) {
    if (printer->dialect == DIALECT_100)
      put(printer, texture->companion);
    else
      text_printf(printer->text,
                  is_wgsl(printer) ? "vec2f(textureDimensions(%s))" : "vec2(textureSize(%s, 0))",
                  texture->name);
    return;
  }
  if (is_wgsl(printer))
    text_printf(printer->text, "textureSampleLevel(%s, %s, ", texture->name, texture->companion);
  else
    text_printf(printer->text, "%s(%s, ",
                printer->dialect == DIALECT_100 ? "texture2DLod" : "textureLod", texture->name);
  print_expression(printer, node->operands[1]);
  put(printer, ", ");
  print_expression(printer, node->operands[2]);
  put(printer, ")");
}

static const char *function_name(const Printer *printer, Op op) {
  static const char *const in_wgsl[OP_COUNT] = {[OP_ATAN2] = "atan2",
                                                [OP_INVERSE_SQRT] = "inverseSqrt",
                                                [OP_ROUND] = "round",
                                                [OP_TO_FLOAT] = "f32",
                                                [OP_TO_INT] = "i32"};
  return is_wgsl(printer) && in_wgsl[op] ? in_wgsl[op] : operations[op].spelling;
}

static void print_operation(Printer *printer, const Node *node, Precedence own) {
  const NodeId *operands = node->operands;
  switch (node->op) {
  case OP_CONSTANT: print_constant(printer, node->scalar, node->value); break;
  case OP_INPUT: print_input(printer, node, 0); break;
  case OP_LOOKUP: print_input(printer, node_at(printer->graph, operands[0]), operands[1]); break;
  case OP_NEGATE: print_negation(printer, operands[0]); break;
  case OP_NOT:
    put(printer, "!");
    print_operand(printer, operands[0], PRIMARY);
    break;
  case OP_ADD:
  case OP_SUBTRACT:
  case OP_MULTIPLY:
  case OP_DIVIDE: print_arithmetic(printer, node, own); break;
  case OP_LESS:
  case OP_LESS_EQUAL:
  case OP_EQUAL:
  case OP_NOT_EQUAL: print_comparison(printer, node); break;
  case OP_AND:
  case OP_OR: print_logic(printer, node, own); break;
  case OP_SELECT: print_choice(printer, operands); break;
  case OP_VECTOR: print_value(printer, type_vector(TYPE_FLOAT, node->arity), operands); break;
  case OP_TEXTURE:
  case OP_TEXTURE_SIZE: print_texture(printer, node); break;
  case OP_EASE:
    put(printer, "smoothstep(0.0, 1.0, ");
    print_expression(printer, operands[0]);
    put(printer, ")");
    break;
  case OP_COMPONENT:
    print_expression(printer, operands[0]);
    text_printf(printer->text, ".%c", "xyzw"[(int)node_at(printer->graph, operands[1])->value]);
    break;
  default: print_call(printer, function_name(printer, node->op), operands, node->arity);
  }
}

// The recursion is no deeper than --depth.
void print_expression(Printer *printer, NodeId id) {
  if (printer->names[id])
    put(printer, printer->names[id]);
  else
    print_operation(printer, node_at(printer->graph, id), precedence_of(printer, id));
}
