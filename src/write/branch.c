// Branches on one condition as an `if`, whose arms assign to a variable for each.
#include "write/body.h"

enum { THEN, OTHERWISE, NEITHER };

static NodeId value_in_arm(const Writer *writer, NodeId branch, int arm) {
  return node_at(writer->body->graph, branch)->operands[1 + arm];
}

// Whether the arm only passes on values that are there already.
static bool is_idle(const Writer *writer, const Construct *choice, int arm) {
  for (int i = 0; i < choice->members.count; i++) {
    NodeId value = value_in_arm(writer, choice->members.items[i], arm);
    if (node_at(writer->body->graph, value)->arity && !writer->printer.names[value]) return false;
  }
  return !has_statements(writer, choice->blocks[arm]);
}

// The variables start with the values of the idle arm, which then need not be written.
static void declare_members(Writer *writer, const Construct *choice, int idle_arm) {
  for (int i = 0; i < choice->members.count; i++) {
    NodeId id = choice->members.items[i];
    const Node *node = node_at(writer->body->graph, id);
    const char *name = name_node(writer, id);
    begin_statement(writer, node->source);
    add_declaration(writer, writer->body->language->syntax->variable, type_of_node(node), name);
    if (idle_arm != NEITHER) {
      text_add(writer->printer.text, " = ");
      print_expression(&writer->printer, value_in_arm(writer, id, idle_arm));
    }
    text_add(writer->printer.text, ";\n");
    writer->printer.names[id] = name;
  }
}

static void write_arm(Writer *writer, const Construct *choice, int arm, const char *end) {
  writer->nesting++;
  write_block(writer, choice->blocks[arm]);
  for (int i = 0; i < choice->members.count; i++) {
    NodeId id = choice->members.items[i];
    begin_statement(writer, 0);
    add_assignment(writer, writer->printer.names[id], 0, value_in_arm(writer, id, arm));
    text_add(writer->printer.text, ";\n");
  }
  end_braces(writer, end);
}

void write_branch(Writer *writer, const Construct *choice) {
  const Node *last = node_at(writer->body->graph, choice->at);
  int idle_arm = NEITHER;
  if (is_idle(writer, choice, THEN)) idle_arm = THEN;
  if (is_idle(writer, choice, OTHERWISE)) idle_arm = OTHERWISE;
  declare_members(writer, choice, idle_arm);

  begin_statement(writer, last->source);
  text_add(writer->printer.text, "if (");
  if (idle_arm == THEN)
    print_opposite(&writer->printer, last->operands[0]);
  else
    print_expression(&writer->printer, last->operands[0]);
  text_add(writer->printer.text, ") {\n");
  if (idle_arm == NEITHER) write_arm(writer, choice, THEN, "} else {\n");
  write_arm(writer, choice, idle_arm == OTHERWISE ? THEN : OTHERWISE, "}\n");
}
