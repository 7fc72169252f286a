// A call of a helper as a statement, which gives names to its results.
#include "write/body.h"

static const Helper *helper_of(const Writer *writer, const Node *call) {
  return writer->body->helpers[region_of(writer->body->graph, call)];
}

// The node that stands for one result of the call, or 0 if nothing needs that.
static NodeId find_result(const Writer *writer, NodeId call, int index) {
  const Graph *graph = writer->body->graph;
  const Callee *callee = helper_of(writer, node_at(graph, call))->callee;
  Node number = {.op = OP_CONSTANT, .scalar = SCALAR_INT, .operands = {0}};
  number.value = index;
  Node result = {.op = OP_RETURNED,
                 .scalar = callee_result(callee, index)->scalar,
                 .arity = 2,
                 .operands = {call, graph_find_node(graph, &number)}};
  return graph_find_node(graph, &result);
}

static void add_arguments(Writer *writer, const Node *call, Text *results) {
  Printer *printer = &writer->printer;
  const Helper *helper = helper_of(writer, call);
  const Callee *callee = helper->callee;
  const char *separator = "";
  for (int i = 0; i < callee->parameters.count; i++, separator = ", ") {
    NodeId value = argument_for(printer->graph, call, callee, i);
    text_add(printer->text, separator);
    if (value)
      print_expression(printer, value);
    else
      print_constant(printer, node_at(callee->graph, callee->parameters.items[i])->scalar, 0);
  }
  for (int i = 0; i < helper->inputs.count; i++, separator = ", ") {
    const Binding *input = &printer->inputs[helper->inputs.items[i]];
    text_printf(printer->text, "%s%s", separator, input->name);
    if (has_companion(printer->language, input->type))
      text_printf(printer->text, ", %s", input->companion);
  }
  if (results->count) text_printf(printer->text, "%s%s", separator, text_string(results));
}

static void declare_results(Writer *writer, NodeId call, Text *list) {
  const Node *node = node_at(writer->body->graph, call);
  const Callee *callee = helper_of(writer, node)->callee;
  const Syntax *syntax = writer->body->language->syntax;
  for (int i = 0; i < callee->results.count; i++) {
    NodeId result = find_result(writer, call, i);
    const char *name =
        result ? name_node(writer, result) : namer_claim(writer->body->namer, "unused");
    begin_statement(writer, node->source);
    add_declaration(writer, syntax->variable, type_of_node(callee_result(callee, i)), name);
    text_add(writer->printer.text, ";\n");
    if (result) writer->printer.names[result] = name;
    text_separate(list, ", ");
    add_spelled(list, syntax->out_argument, name, "", "");
  }
}

// A vector of results is named after the first of them, or else after the function.
static const char *name_call(Writer *writer, NodeId call) {
  const Graph *graph = writer->body->graph;
  const Helper *helper = helper_of(writer, node_at(graph, call));
  NodeId first = find_result(writer, call, 0);
  if (node_at(graph, first)->label && node_at(graph, first)->label->name)
    return name_node(writer, first);
  return namer_claim(writer->body->namer, region_at(graph, helper->callee->region)->function);
}

static void name_components(Writer *writer, NodeId call, const Type *type, const char *name) {
  for (int i = 0; i < type->size; i++) {
    NodeId result = find_result(writer, call, i);
    const char *part = name;
    if (type->element) part = format(writer->arena, "%s[%d]", name, i);
    if (is_vector(type)) part = format(writer->arena, "%s.%c", name, "xyzw"[i]);
    if (result) writer->printer.names[result] = part;
  }
}

void write_call(Writer *writer, NodeId call) {
  Text *text = writer->printer.text;
  const Node *node = node_at(writer->body->graph, call);
  const Helper *helper = helper_of(writer, node);
  Text results = text_in(writer->arena);
  if (!helper->result) declare_results(writer, call, &results);
  begin_statement(writer, node->source);
  if (helper->result) {
    const char *name = name_call(writer, call);
    add_declaration(writer, writer->body->language->syntax->local, helper->result, name);
    text_add(text, " = ");
    name_components(writer, call, helper->result, name);
  }
  text_printf(text, "%s(", helper->name);
  add_arguments(writer, node, &results);
  text_add(text, ");\n");
}
