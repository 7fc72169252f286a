// A kept loop as a statement:
//
//     float h = 0.0;
//     for (int i = 0; i < n; i += 1) {
//       h += sin(x * float(i));
//     }
//
// With no counter it is a `while`. A condition that needs statements is tested after them, with a
// `break`; so is every condition in a language that wants a constant bound.
#include "write/body.h"

static const Node *node_of(const Writer *writer, NodeId id) {
  return node_at(writer->body->graph, id);
}

// Counts, for each carried value, the folded expressions that read it.
static void count_reads(Writer *writer, NodeId id, int change) {
  const Node *node = node_of(writer, id);
  if (node->op == OP_CARRIED) writer->readers[id] += change;
  for (int i = 0; !writer->printer.names[id] && i < node->arity; i++)
    count_reads(writer, node->operands[i], change);
}

// An update may read its own variable.
static void count_update(Writer *writer, NodeId carried, int change) {
  int own = writer->readers[carried];
  count_reads(writer, node_of(writer, carried)->link, change);
  writer->readers[carried] = own;
}

// Writes the update, and strikes it from the list, unless another still needs the old value.
static void try_update(Writer *writer, NodeId *carried) {
  if (!*carried || writer->readers[*carried]) return;
  NodeId next = node_of(writer, *carried)->link;
  count_update(writer, *carried, -1);
  begin_statement(writer, node_of(writer, next)->arity ? node_of(writer, next)->source : 0);
  add_assignment(writer, writer->printer.names[*carried], *carried, next);
  text_add(writer->printer.text, ";\n");
  *carried = 0;
}

static const char *put_aside(Writer *writer, NodeId carried) {
  const Node *node = node_of(writer, carried);
  const char *name = name_node(writer, carried);
  count_update(writer, carried, -1);
  begin_statement(writer, 0);
  add_declaration(writer, writer->body->language->syntax->local, type_of_node(node), name);
  text_add(writer->printer.text, " = ");
  print_expression(&writer->printer, node->link);
  text_add(writer->printer.text, ";\n");
  return name;
}

// All the values change at once, so each is assigned only after the others have read it. Those that
// read each other in a ring go by way of new variables.
static void write_updates(Writer *writer, const Construct *loop, NodeId counter) {
  int count = loop->members.count;
  NodeId *pending = NEW_ARRAY(writer->arena, NodeId, count);
  for (int i = 0; i < count; i++) {
    NodeId carried = loop->members.items[i];
    if (carried == counter || node_of(writer, carried)->link == carried) continue;
    pending[i] = carried;
    count_update(writer, carried, 1);
  }
  for (int i = 0; i < count; i++) try_update(writer, &pending[i]);
  for (int i = count - 1; i >= 0; i--) try_update(writer, &pending[i]);
  const char **aside = NEW_ARRAY(writer->arena, const char *, count);
  for (int i = 0; i < count; i++)
    if (pending[i]) aside[i] = put_aside(writer, pending[i]);
  for (int i = 0; i < count; i++) {
    if (!pending[i]) continue;
    begin_statement(writer, 0);
    text_printf(writer->printer.text, "%s = %s;\n", writer->printer.names[pending[i]], aside[i]);
  }
}

static bool counts(const Writer *writer, NodeId carried) {
  NodeId next = node_of(writer, carried)->link;
  const Node *sum = node_of(writer, next);
  if (writer->has_variable[next] || (sum->op != OP_ADD && sum->op != OP_SUBTRACT)) return false;
  bool is_first = sum->operands[0] == carried;
  if (!is_first && (sum->op != OP_ADD || sum->operands[1] != carried)) return false;
  NodeId step = sum->operands[is_first];
  return is_constant(writer->body->graph, step);
}

// The node for the value after the loop, or 0 if nothing needs that.
static NodeId find_exit(const Writer *writer, const Construct *loop, NodeId carried) {
  Node exit = {.op = OP_EXIT,
               .scalar = node_of(writer, carried)->scalar,
               .arity = 2,
               .operands = {loop->at, carried}};
  NodeId id = graph_find_node(writer->body->graph, &exit);
  return writer->schedule.uses[id] ? id : 0;
}

static void name_exits(Writer *writer, const Construct *loop) {
  for (int i = 0; i < loop->members.count; i++) {
    NodeId exit = find_exit(writer, loop, loop->members.items[i]);
    if (exit) writer->printer.names[exit] = writer->printer.names[loop->members.items[i]];
  }
}

// A value that steps by a constant, and that only the loop needs; or 0.
static NodeId find_counter(const Writer *writer, const Construct *loop) {
  for (int i = 0; i < loop->members.count; i++) {
    NodeId carried = loop->members.items[i];
    if (counts(writer, carried) && !find_exit(writer, loop, carried)) return carried;
  }
  return 0;
}

static void declare_carried(Writer *writer, NodeId carried) {
  const Node *node = node_of(writer, carried);
  const char *name = name_node(writer, carried);
  add_declaration(writer, writer->body->language->syntax->variable, type_of_node(node), name);
  text_add(writer->printer.text, " = ");
  print_expression(&writer->printer, node->operands[0]);
  writer->printer.names[carried] = name;
}

static void add_bounded_header(Writer *writer, const Construct *loop) {
  int bound = region_at(writer->body->graph, loop->blocks[0]->region)->bound;
  const char *turn = namer_claim(writer->body->namer, "turn");
  assert(bound);
  text_add(writer->printer.text, "for (");
  add_declaration(writer, writer->body->language->syntax->variable, type_scalar(TYPE_INT), turn);
  text_printf(writer->printer.text, " = 0; %s < %d; %s++", turn, bound, turn);
}

// `condition` is 0 if the body tests it.
static void add_header(Writer *writer, NodeId counter, NodeId condition) {
  Text *text = writer->printer.text;
  text_add(text, counter ? "for (" : "while (");
  if (counter) declare_carried(writer, counter);
  if (counter) text_add(text, condition ? "; " : ";");
  if (condition) print_expression(&writer->printer, condition);
  if (!condition && !counter) text_add(text, "true");
  if (!counter) return;
  text_add(text, "; ");
  add_assignment(writer, writer->printer.names[counter], counter, node_of(writer, counter)->link);
}

static void write_test(Writer *writer, NodeId condition) {
  if (has_value(writer->body->graph, condition, 1)) return;
  begin_statement(writer, 0);
  text_add(writer->printer.text, "if (");
  print_opposite(&writer->printer, condition);
  text_add(writer->printer.text, ") { break; }\n");
}

void write_loop(Writer *writer, const Construct *loop) {
  Text *text = writer->printer.text;
  const Node *node = node_of(writer, loop->at);
  bool is_bounded = writer->body->language->needs_loop_bounds;
  bool tests_inside = is_bounded || has_statements(writer, loop->blocks[0]);
  NodeId counter = is_bounded ? 0 : find_counter(writer, loop);
  for (int i = 0; i < loop->members.count; i++) {
    if (loop->members.items[i] == counter) continue;
    begin_statement(writer, node->source);
    declare_carried(writer, loop->members.items[i]);
    text_add(text, ";\n");
  }

  begin_statement(writer, node->source);
  if (is_bounded)
    add_bounded_header(writer, loop);
  else
    add_header(writer, counter, tests_inside ? 0 : node->operands[0]);
  text_add(text, ") {\n");
  writer->nesting++;
  write_block(writer, loop->blocks[0]);
  if (tests_inside) write_test(writer, node->operands[0]);
  write_block(writer, loop->blocks[1]);
  write_updates(writer, loop, counter);
  end_braces(writer, "}\n");
  name_exits(writer, loop);
}
