// From a graph to statements: a variable for each value that needs one, and then the outputs.
#include "write/body.h"

#include <string.h>

#include "write/cite.h"
#include "write/condense.h"
#include "write/rounded.h"

static void indent(Writer *writer) {
  for (int i = 0; i < writer->nesting; i++) text_add(writer->printer.text, "  ");
}

void begin_statement(Writer *writer, uint32_t source) {
  Text *text = writer->printer.text;
  indent(writer);
  if (!writer->body->cites_source) return;
  int before = text->count;
  cite_line(text, &writer->body->graph->context->sources, source, &writer->cited);
  if (text->count > before) indent(writer);
}

const char *name_node(Writer *writer, NodeId id) {
  const Node *node = node_at(writer->body->graph, id);
  bool is_wave = node->op == OP_SIN || node->op == OP_COS;
  const char *angle = is_wave ? writer->printer.names[node->operands[0]] : NULL;
  return name_for_value(writer->body->namer, node->label, operations[node->op].name, angle);
}

void add_declaration(Writer *writer, const char *pattern, const Type *type, const char *name) {
  Text *text = writer->printer.text;
  add_spelled(text, pattern, name, spell_declared_type(text->arena, writer->body->language, type),
              "");
}

static void start_local(Writer *writer, const Type *type, const char *name) {
  add_declaration(writer, writer->body->language->syntax->local, type, name);
  text_add(writer->printer.text, " = ");
}

static void write_variable(Writer *writer, NodeId id) {
  const Node *node = node_at(writer->body->graph, id);
  const char *name = name_node(writer, id);
  begin_statement(writer, node->source);
  start_local(writer, type_of_node(node), name);
  print_expression(&writer->printer, id);
  text_add(writer->printer.text, ";\n");
  writer->printer.names[id] = name;
}

void add_assignment(Writer *writer, const char *name, NodeId old, NodeId value) {
  Printer *printer = &writer->printer;
  const Node *sum = node_at(printer->graph, value);
  bool is_open = is_open_arithmetic(printer, value);
  const char *sign = "";
  if (is_open && sum->op == OP_ADD && (sum->operands[0] == old || sum->operands[1] == old))
    sign = "+";
  if (is_open && sum->op == OP_SUBTRACT && sum->operands[0] == old) sign = "-";
  text_printf(printer->text, "%s %s= ", name, sign);
  print_expression(printer, *sign ? sum->operands[sum->operands[0] == old] : value);
}

void end_braces(Writer *writer, const char *end) {
  writer->nesting--;
  indent(writer);
  text_add(writer->printer.text, end);
}

bool has_statements(const Writer *writer, const Block *block) {
  for (int i = 0; i < block->nodes.count; i++) {
    NodeId id = block->nodes.items[i];
    bool is_call = node_at(writer->body->graph, id)->op == OP_CALL;
    if (is_call || writer->schedule.constructs[id] || writer->has_variable[id]) return true;
  }
  return false;
}

void write_block(Writer *writer, const Block *block) {
  for (int i = 0; i < block->nodes.count; i++) {
    NodeId id = block->nodes.items[i];
    const Node *node = node_at(writer->body->graph, id);
    const Construct *construct = writer->schedule.constructs[id];
    if (node->op == OP_LOOP)
      write_loop(writer, construct);
    else if (construct)
      write_branch(writer, construct);
    else if (node->op == OP_CALL)
      write_call(writer, id);
    else if (writer->has_variable[id])
      write_variable(writer, id);
  }
}

static bool is_input(const Graph *graph, NodeId id, int index, int offset) {
  const Node *node = node_at(graph, id);
  return node->op == OP_INPUT && node->input.index == index && node->input.offset == offset;
}

bool is_unchanged(const Graph *graph, Output output, int part) {
  return is_input(graph, output.parts[part], output.input, part);
}

// An input that is written back needs only the components that have changed.
static Output changed_part(Writer *writer, Output output, NodeId parts[4]) {
  char letters[5] = "";
  int count = 0;
  for (int i = 0; i < output.type->size; i++) {
    if (is_unchanged(writer->body->graph, output, i)) continue;
    letters[count] = "xyzw"[i];
    parts[count++] = output.parts[i];
  }
  if (count == output.type->size ||
      (count > 1 && !writer->body->language->syntax->assigns_swizzles))
    return output;
  const char *name = format(writer->printer.text->arena, "%s.%s", output.name, letters);
  return (Output){ASSIGNED, name, count ? type_vector(TYPE_FLOAT, count) : NULL, parts,
                  output.input};
}

// For `position.x += ...`: the operand of the new value that is the old one, or 0.
static NodeId old_component(const Graph *graph, Output output) {
  const Node *node = node_at(graph, output.parts[0]);
  int offset = strchr(output.name, '.')[1] - 'x';
  for (int i = 0; i < node->arity; i++)
    if (is_input(graph, node->operands[i], output.input, offset)) return node->operands[i];
  return 0;
}

static void add_output(Writer *writer, Output output) {
  Text *text = writer->printer.text;
  if (output.input >= 0 && output.type->size == 1) {
    add_assignment(writer, output.name, old_component(writer->body->graph, output),
                   output.parts[0]);
    return;
  }
  if (output.how == DECLARED)
    start_local(writer, output.type, output.name);
  else if (output.how == RETURNED)
    text_add(text, "return ");
  else
    text_printf(text, "%s = ", output.name);
  print_value(&writer->printer, output.type, output.parts);
}

static void write_flat_output(Writer *writer, Output output) {
  const Graph *graph = writer->body->graph;
  for (int i = 0; i < output.type->size; i++) {
    const Node *node = node_at(graph, output.parts[i]);
    if (is_unchanged(graph, output, i)) continue;
    begin_statement(writer, node->arity ? node->source : 0);
    add_assignment(writer, format(writer->arena, "%s[%d]", output.name, i), 0, output.parts[i]);
    text_add(writer->printer.text, ";\n");
  }
}

static void write_output(Writer *writer, Output output) {
  if (writer->body->language->syntax->is_flat && output.how == ASSIGNED) {
    write_flat_output(writer, output);
    return;
  }
  NodeId changed[4];
  if (output.input >= 0) output = changed_part(writer, output, changed);
  if (!output.type) return;
  NodeId last = 0;
  for (int i = 0; i < output.type->size; i++)
    if (output.parts[i] > last && node_at(writer->body->graph, output.parts[i])->arity)
      last = output.parts[i];
  begin_statement(writer, node_at(writer->body->graph, last)->source);
  add_output(writer, output);
  text_add(writer->printer.text, ";\n");
}

void write_body(Text *text, const Body *body) {
  const Graph *graph = body->graph;
  Arena *arena = arena_create_child(graph->context->arena);
  Writer writer = {
      body, arena, {text, graph, body->language, body->inputs, body->tables, body->names}};
  writer.schedule = schedule_graph(graph, OP_BRANCH, arena);
  writer.printer.is_signed = break_chains(graph, body->chains, writer.schedule.uses, arena);
  writer.printer.prefix = body->prefix;
  if (body->language->syntax->rounding)
    writer.printer.is_rounded = mark_rounded(graph, writer.schedule.uses, arena);
  writer.has_variable = condense(&writer);
  if (graph->holds[OP_LOOP]) writer.readers = NEW_ARRAY(arena, int, graph->nodes.count);
  write_block(&writer, writer.schedule.top);
  for (int i = 0; i < body->outputs.count; i++) write_output(&writer, body->outputs.items[i]);
  arena_destroy(arena);
}
