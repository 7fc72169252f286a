// Reads of inputs: by name, element, field and swizzle.
#include <string.h>

#include "write/printer.h"

// A leaf's elements are numbered through all the arrays around it, so with two of them this takes
// the number apart again. `inner` is how many elements lie inside one of this array's.
static void print_subscript(Printer *printer, NodeId element, int inner, int length,
                            bool is_outermost) {
  print_operand(printer, element, inner > 1 ? PRECEDENCE_PRODUCT : PRECEDENCE_CHOICE);
  if (inner > 1) text_printf(printer->text, " / %d", inner);
  if (is_outermost) return;
  put(printer, " - ");
  print_operand(printer, element, PRECEDENCE_PRODUCT);
  text_printf(printer->text, " / %d * %d", inner * length, length);
}

// As in `waves[2].direction`. The element is `known` unless there is a node for it.
static void print_leaf(Printer *printer, const Leaf *leaf, NodeId element, int known) {
  const char *at = leaf->path;
  int inner = leaf->type->length;
  for (int i = 0; i < leaf->arrays.count; i++) {
    const char *close = strstr(at, "[]") + 1;
    text_add_bytes(printer->text, at, close - at);
    at = close;
    int length = leaf->arrays.items[i].length;
    inner /= length;
    if (element)
      print_subscript(printer, element, inner, length, i == 0);
    else
      text_printf(printer->text, "%d", known / inner % length);
  }
  put(printer, at);
}

bool repeats_index(const Printer *printer, const Node *node) {
  if (node->op != OP_LOOKUP) return false;
  const Leaf *leaf = printer->inputs[node_at(printer->graph, node->operands[0])->input.index].leaf;
  return leaf && leaf->arrays.count > 1;
}

// Prints down to the vector that holds the scalar, and gives that vector's type.
static const Type *print_input_vector(Printer *printer, const Node *node, NodeId element) {
  const Binding *binding = &printer->inputs[node->input.index];
  const Type *type = element_or_self(binding->type);
  if (!binding->leaf) put(printer, binding->name);
  if (binding->leaf) {
    print_leaf(printer, binding->leaf, element, node->input.offset / type->size);
  } else if (element) {
    put(printer, "[");
    print_expression(printer, element);
    put(printer, "]");
  } else if (binding->type->element)
    text_printf(printer->text, "[%d]", node->input.offset / type->size);
  if (!is_matrix(type) || printer->language->syntax->indexes_rows) return type;
  text_printf(printer->text, "[%d]", node->input.offset % type->size / type->rows);
  return type_indexed(type);
}

static void print_flat_input(Printer *printer, const Node *node, NodeId element) {
  const Binding *binding = &printer->inputs[node->input.index];
  int stride = element_or_self(binding->type)->size;
  put(printer, binding->name);
  if (binding->type->size == 1 && !binding->type->element) return;
  put(printer, "[");
  if (element) print_operand(printer, element, stride > 1 ? PRECEDENCE_PRODUCT : PRECEDENCE_CHOICE);
  if (element && stride > 1) text_printf(printer->text, " * %d + ", stride);
  if (!element || stride > 1) text_printf(printer->text, "%d", node->input.offset);
  put(printer, "]");
}

void print_input(Printer *printer, const Node *node, NodeId element) {
  if (printer->language->syntax->is_flat) {
    print_flat_input(printer, node, element);
    return;
  }
  const Type *type = print_input_vector(printer, node, element);
  int part = node->input.offset % type->size;
  if (is_matrix(type))
    text_printf(printer->text, "[%d][%d]", part % type->rows, part / type->rows);
  else if (type->size > 1)
    text_printf(printer->text, ".%c", "xyzw"[part]);
}

bool is_swizzle(const Printer *printer, const NodeId *parts, int count) {
  const Node *first = node_at(printer->graph, parts[0]);
  if (first->op != OP_INPUT || count > 4) return false;
  const Type *type = element_or_self(printer->inputs[first->input.index].type);
  int rows = type->rows;
  if (rows < 2 || (is_matrix(type) && printer->language->syntax->indexes_rows)) return false;
  for (int i = 0; i < count; i++) {
    const Node *part = node_at(printer->graph, parts[i]);
    if (part->op != OP_INPUT || printer->names[parts[i]]) return false;
    if (part->input.index != first->input.index) return false;
    if (part->input.offset / rows != first->input.offset / rows) return false;
  }
  return true;
}

void print_swizzle(Printer *printer, const NodeId *parts, int count) {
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
