#include "write/print.h"

#include <math.h>
#include <string.h>

#include "ir/structure.h"
#include "write/printer.h"

static bool is_rounded(const Printer *printer, NodeId id) {
  return printer->is_rounded && printer->is_rounded[id];
}

bool is_open_arithmetic(const Printer *printer, NodeId id) {
  if (printer->names[id] || is_signed(printer, id) || is_rounded(printer, id)) return false;
  return spelling_for(printer->language, node_at(printer->graph, id)).form == FORM_ARITHMETIC;
}

static bool is_folded_difference(const Printer *printer, NodeId id) {
  return is_open_arithmetic(printer, id) && node_at(printer->graph, id)->op == OP_SUBTRACT;
}

static const char *operator_of(const Printer *printer, const Node *node) {
  return spelling_of(printer->language, node->op).text;
}

static Precedence precedence_of(const Printer *printer, NodeId id) {
  const Node *node = node_at(printer->graph, id);
  if (printer->names[id] || is_rounded(printer, id)) return PRECEDENCE_PRIMARY;
  Spelling spelling = spelling_for(printer->language, node);
  if (spelling.form == FORM_NEGATION) { // see print_negation
    if (is_folded_difference(printer, node->operands[0])) return PRECEDENCE_SUM;
    bool is_product = precedence_of(printer, node->operands[0]) == PRECEDENCE_PRODUCT;
    if (is_product && node->scalar == SCALAR_FLOAT) return PRECEDENCE_PRODUCT;
  }
  return spelling.precedence;
}

void print_operand(Printer *printer, NodeId id, Precedence lowest) {
  bool is_enclosed = precedence_of(printer, id) < lowest;
  if (is_enclosed) put(printer, "(");
  print_expression(printer, id);
  if (is_enclosed) put(printer, ")");
}

// A language with none can still shift by a constant.
static bool has_uint(const Language *language) {
  return !language->lacks_type || !language->lacks_type(type_scalar(TYPE_UINT));
}

static bool stays_plain(const Language *language, float value) {
  for (int i = 0; i < language->plain_floats.count; i++)
    if (language->plain_floats.items[i] == fabsf(value)) return true;
  return false;
}

static void print_float(Printer *printer, float value) {
  const Language *language = printer->language;
  if (language->syntax->add_float && !stays_plain(language, value))
    language->syntax->add_float(printer->text, value);
  else
    text_add_float(printer->text, value);
}

void print_constant(Printer *printer, Scalar scalar, double value) {
  const Syntax *syntax = printer->language->syntax;
  const char *suffix = scalar == SCALAR_FLOAT ? syntax->float_suffix : NULL;
  if (scalar == SCALAR_UINT && has_uint(printer->language)) suffix = syntax->uint_suffix;
  if (scalar == SCALAR_FLOAT)
    print_float(printer, (float)value);
  else if (scalar == SCALAR_BOOL)
    put(printer, value == 0 ? "false" : "true");
  else if (value == INT32_MIN)
    put(printer, "(-2147483647 - 1)"); // its size alone is no int
  else
    text_printf(printer->text, "%.0f", value);
  if (suffix) put(printer, suffix);
}

static void print_call(Printer *printer, const char *name, const NodeId *arguments, int count) {
  put(printer, name);
  for (int i = 0; i < count; i++) {
    put(printer, i ? ", " : "(");
    print_expression(printer, arguments[i]);
  }
  put(printer, ")");
}

static void print_list(Printer *printer, const NodeId *parts, int count) {
  for (int i = 0; i < count; i++) {
    put(printer, i ? ", " : "[");
    print_expression(printer, parts[i]);
  }
  put(printer, "]");
}

static void print_matrix(Printer *printer, const Type *type, const NodeId *parts) {
  const Syntax *syntax = printer->language->syntax;
  const char *name = spell_type(printer->text->arena, printer->language, type);
  NodeId by_rows[16];
  for (int i = 0; i < type->size; i++)
    by_rows[i] = parts[i % type->columns * type->rows + i / type->columns];
  if (!syntax->builds_by_columns) {
    print_call(printer, name, syntax->indexes_rows ? by_rows : parts, type->size);
    return;
  }
  put(printer, name);
  for (int i = 0; i < type->columns; i++) {
    put(printer, i ? ", " : "(");
    print_value(printer, type_indexed(type), parts + i * type->rows);
  }
  put(printer, ")");
}

void print_value(Printer *printer, const Type *type, const NodeId *parts) {
  const Syntax *syntax = printer->language->syntax;
  int same = 1;
  while (same < type->size && parts[same] == parts[0]) same++;
  if (type->size == 1)
    print_expression(printer, parts[0]);
  else if (syntax->is_flat)
    print_list(printer, parts, type->size);
  else if (is_matrix(type))
    print_matrix(printer, type, parts);
  else if (is_swizzle(printer, parts, type->size))
    print_swizzle(printer, parts, type->size);
  else
    print_call(printer, spell_type(printer->text->arena, printer->language, type), parts,
               same == type->size && syntax->widens_scalars ? 1 : type->size);
}

// People put the constant last.
static void print_comparison(Printer *printer, const Node *node) {
  bool is_turned = printer->language->syntax->turns_comparisons &&
                   is_constant(printer->graph, node->operands[0]);
  const char *spelling = operator_of(printer, node);
  if (is_turned && node->op == OP_LESS) spelling = ">";
  if (is_turned && node->op == OP_LESS_EQUAL) spelling = ">=";
  print_operand(printer, node->operands[is_turned], PRECEDENCE_SUM);
  text_printf(printer->text, " %s ", spelling);
  print_operand(printer, node->operands[!is_turned], PRECEDENCE_SUM);
}

static void print_logic(Printer *printer, const Node *node, Precedence own) {
  for (int i = 0; i < 2; i++) {
    if (i) text_printf(printer->text, " %s ", operator_of(printer, node));
    bool is_alike = precedence_of(printer, node->operands[i]) == own;
    bool may_meet = is_alike || printer->language->syntax->mixes_logic;
    print_operand(printer, node->operands[i], may_meet ? own : PRECEDENCE_COMPARISON);
  }
}

// Grouping is kept, since it decides the rounding; but a + (b + c) is b + c + a exactly.
static void print_arithmetic(Printer *printer, const Node *node, Precedence own) {
  NodeId left = node->operands[0], right = node->operands[1];
  if (has_trait(node->op, COMMUTES) && precedence_of(printer, right) == own &&
      precedence_of(printer, left) != own) {
    left = right;
    right = node->operands[0];
  }
  print_operand(printer, left, own);
  const Node *last = node_at(printer->graph, right);
  if (own == PRECEDENCE_SUM && last->op == OP_CONSTANT && last->value < 0 &&
      last->value != INT32_MIN && !is_rounded(printer, right)) {
    put(printer, node->op == OP_ADD ? " - " : " + ");
    print_constant(printer, last->scalar, -last->value);
    return;
  }
  put(printer, " ");
  put(printer, operator_of(printer, node));
  put(printer, " ");
  print_operand(printer, right, own + 1);
}

// WGSL lets only a chain of one of &, | and ^ go without parentheses.
static void print_bitwise(Printer *printer, const Node *node) {
  NodeId left = node->operands[0];
  bool is_chain = has_trait(node->op, COMMUTES) && node_at(printer->graph, left)->op == node->op;
  print_operand(printer, left, is_chain ? PRECEDENCE_BITWISE : PRECEDENCE_PREFIX);
  text_printf(printer->text, " %s ", operator_of(printer, node));
  print_operand(printer, node->operands[1], PRECEDENCE_PREFIX);
}

// -(a * b) is -a * b and -(a - b) is b - a to the last bit, and two signs in a row cancel. But for
// the least int, -(a / b) is not -a / b.
static void print_negation(Printer *printer, NodeId operand) {
  if (is_folded_difference(printer, operand)) {
    const NodeId *sides = node_at(printer->graph, operand)->operands;
    print_arithmetic(printer, &(Node){.op = OP_SUBTRACT, .operands = {sides[1], sides[0]}},
                     PRECEDENCE_SUM);
    return;
  }
  Text *text = printer->text;
  int sign = text->count;
  put(printer, "-");
  bool is_float = node_at(printer->graph, operand)->scalar == SCALAR_FLOAT;
  print_operand(printer, operand, is_float ? PRECEDENCE_PRODUCT : PRECEDENCE_PREFIX);
  if (text->items[sign + 1] != '-') return;
  text->count -= 2;
  memmove(text->items + sign, text->items + sign + 2, text->count - sign);
}

// A constant or another sign may swallow the first sign of a product, so the second goes on what
// is not constant.
static void print_signed_link(Printer *printer, const Node *node, Precedence own) {
  bool is_scaled = node->op == OP_MULTIPLY && is_constant(printer->graph, node->operands[0]);
  bool is_turned = !is_scaled && precedence_of(printer, node->operands[1]) == own;
  NodeId left = node->operands[is_turned];
  NodeId right = node->operands[!is_turned];
  if (node->op == OP_ADD) {
    print_operand(printer, left, own);
    put(printer, " - ");
  } else {
    print_negation(printer, left);
    put(printer, " * ");
  }
  const Node *last = node_at(printer->graph, right);
  if (last->op == OP_CONSTANT) {
    print_constant(printer, last->scalar, -last->value);
    return;
  }
  put(printer, "-");
  print_operand(printer, right, PRECEDENCE_PRIMARY);
}

static void print_choice(Printer *printer, const NodeId *operands) {
  print_operand(printer, operands[0], PRECEDENCE_OR);
  put(printer, " ? ");
  print_operand(printer, operands[1], PRECEDENCE_OR);
  put(printer, " : ");
  bool is_enclosed = printer->language->syntax->groups_choices_left;
  print_operand(printer, operands[2], is_enclosed ? PRECEDENCE_OR : PRECEDENCE_CHOICE);
}

static void print_component(Printer *printer, const Node *node) {
  int index = (int)node_at(printer->graph, node->operands[1])->value;
  printer->channel = index;
  print_expression(printer, node->operands[0]);
  if (!printer->language->syntax->is_flat) text_printf(printer->text, ".%c", "xyzw"[index]);
}

static void print_table(Printer *printer, const Node *node) {
  text_printf(printer->text, "%s[", printer->tables[constant_operand(printer->graph, node, 0)]);
  print_expression(printer, node->operands[1]);
  put(printer, "]");
}

static void print_operation(Printer *printer, const Node *node) {
  const NodeId *operands = node->operands;
  Spelling spelling = spelling_for(printer->language, node);
  switch (spelling.form) {
  case FORM_CONSTANT: print_constant(printer, node->scalar, node->value); break;
  case FORM_INPUT: print_input(printer, node, 0); break;
  case FORM_LOOKUP: print_input(printer, node_at(printer->graph, operands[0]), operands[1]); break;
  case FORM_NEGATION: print_negation(printer, operands[0]); break;
  case FORM_PREFIX:
    put(printer, spelling.text);
    print_operand(printer, operands[0], PRECEDENCE_PRIMARY);
    break;
  case FORM_ARITHMETIC: print_arithmetic(printer, node, spelling.precedence); break;
  case FORM_BITWISE: print_bitwise(printer, node); break;
  case FORM_COMPARISON: print_comparison(printer, node); break;
  case FORM_LOGIC: print_logic(printer, node, spelling.precedence); break;
  case FORM_CONDITIONAL: print_choice(printer, operands); break;
  case FORM_VECTOR: print_value(printer, type_of_node(node), operands); break;
  case FORM_COMPONENT: print_component(printer, node); break;
  case FORM_CALL: print_call(printer, spelling.text, operands, node->arity); break;
  case FORM_PATTERN: print_pattern(printer, spelling.text, node); break;
  case FORM_TEXTURE: print_texture(printer, &spelling, node); break;
  case FORM_TABLE: print_table(printer, node); break;
  case FORM_STATEMENT:
  case FORM_UNSTATED:
  case FORM_ABSENT:
  case FORM_LACKING: assert(!"the graph is not legal");
  }
}

static void print_rounded(Printer *printer, const Node *node) {
  text_printf(printer->text, "%s(", printer->language->syntax->rounding);
  print_operation(printer, node);
  put(printer, ")");
}

// The recursion is no deeper than --depth.
void print_expression(Printer *printer, NodeId id) {
  if (printer->names[id])
    put(printer, printer->names[id]);
  else if (is_rounded(printer, id))
    print_rounded(printer, node_at(printer->graph, id));
  else if (is_signed(printer, id))
    print_signed_link(printer, node_at(printer->graph, id), precedence_of(printer, id));
  else
    print_operation(printer, node_at(printer->graph, id));
}

void print_opposite(Printer *printer, NodeId id) {
  const Node *node = node_at(printer->graph, id);
  if (node->op == OP_NOT && !printer->names[id]) {
    print_expression(printer, node->operands[0]);
    return;
  }
  put(printer, "!");
  print_operand(printer, id, PRECEDENCE_PRIMARY);
}
