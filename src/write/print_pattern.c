// Operations that a language spells with a pattern, such as `textureLod($0, $1, $2)`.
#include <string.h>

#include "write/printer.h"

// Of a vector that may have a variable.
static void print_part(Printer *printer, NodeId vector, int index) {
  if (printer->names[vector])
    text_printf(printer->text, "%s.%c", printer->names[vector], "xyzw"[index]);
  else
    print_expression(printer, node_at(printer->graph, vector)->operands[index]);
}

// $a and $b are $0 and $1 in parentheses, if they need any, and $p is the prefix.
// A read of a texture also has $k for the channel, in a flat language; $c for the sampler's
// companion, and $x, $y and $z for the coordinates. If it has an offset, $o is a comma and that,
// and $O is "Offset".
static void print_placeholder(Printer *printer, char letter, const Node *node) {
  const NodeId *operands = node->operands;
  if (letter == 'a' || letter == 'b') {
    print_operand(printer, operands[letter - 'a'], PRECEDENCE_PRIMARY);
  } else if (letter == 'p') {
    put(printer, printer->prefix);
  } else if (letter == 'k') {
    text_printf(printer->text, "%d", printer->channel);
  } else if (letter == 'c') {
    put(printer, printer->inputs[node_at(printer->graph, operands[0])->input.index].companion);
  } else if (strchr("xyz", letter)) {
    print_part(printer, operands[1], letter - 'x');
  } else if (letter == 'O') {
    put(printer, node->arity == 4 ? "Offset" : "");
  } else if (letter != 'o') {
    print_expression(printer, operands[letter - '0']);
  } else if (node->arity == 4) {
    put(printer, ", ");
    print_expression(printer, operands[3]);
  }
}

void print_pattern(Printer *printer, const char *pattern, const Node *node) {
  for (const char *at = pattern; *at; at++) {
    if (*at == '$')
      print_placeholder(printer, *++at, node);
    else
      text_add_char(printer->text, *at);
  }
}

void print_texture(Printer *printer, const Spelling *spelling, const Node *node) {
  Shape shape = type_of_node(node_at(printer->graph, node->operands[0]))->shape;
  print_pattern(printer, spelling->by_shape[shape], node);
}
