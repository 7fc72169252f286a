#include "ir/dump.h"

#include "ir/verify.h"

static void dump_label(Text *text, const Label *label) {
  if (label->derivative_of) {
    text_add(text, "d(");
    dump_label(text, label->derivative_of);
    text_printf(text, ")/d%c", label->suffix);
  } else if (label->name && label->suffix) {
    text_printf(text, "%s.%c", label->name, label->suffix);
  } else {
    text_add(text, label->name ? label->name : "_");
  }
}

static void dump_input(Text *text, const Node *node) {
  int index = node->input.index;
  if (is_builtin_input(index))
    text_printf(text, " %s", builtin_inputs[index].name);
  else
    text_printf(text, " #%d", index);
  text_printf(text, "[%d]", node->input.offset);
}

static void dump_interval(Text *text, Interval interval) {
  text_printf(text, "  [%g, %g]", (double)interval.low, (double)interval.high);
  if (interval.hazards & MAY_BE_INFINITE) text_add(text, " inf?");
  if (interval.hazards & MAY_BE_NAN) text_add(text, " nan?");
}

static void dump_node(Text *text, const Node *node, NodeId id) {
  text_printf(text, "%%%d = %s %s", id, type_of_node(node)->name, operations[node->op].name);
  if (node->op == OP_CONSTANT) text_printf(text, " %.10g", node->value);
  if (node->op == OP_INPUT) dump_input(text, node);
  for (int i = 0; i < node->arity; i++) text_printf(text, " %%%d", node->operands[i]);
  if (node->link) text_printf(text, " -> %%%d", node->link);
  if (node->arity && node->scalar != SCALAR_BOOL) dump_interval(text, node->interval);
  if (node->label) {
    text_add(text, "  ");
    dump_label(text, node->label);
  }
  text_add_char(text, '\n');
}

static void dump_results(Text *text, const Graph *graph, const char *name, int first, int count) {
  if (!count || !graph->results.items[first]) return;
  text_printf(text, "%s:", name);
  for (int i = first; i < first + count; i++) text_printf(text, " %%%d", graph->results.items[i]);
  text_add_char(text, '\n');
}

void dump_graph(Text *text, const Graph *graph) {
  Arena *scratch = arena_create_child(graph->arena);
  const int *uses = count_uses(graph, scratch);
  for (NodeId id = 1; id < graph->nodes.count; id++)
    if (uses[id]) dump_node(text, node_at(graph, id), id);
  arena_destroy(scratch);
  dump_results(text, graph, "position", RESULT_POSITION, 3);
  dump_results(text, graph, "normal", RESULT_NORMAL, 3);
  dump_results(text, graph, "tangent", RESULT_TANGENT, 3);
  dump_results(text, graph, "offset", RESULT_OFFSET, 3);
  dump_results(text, graph, "jacobian", RESULT_JACOBIAN, 9);
  dump_results(text, graph, "varyings", RESULT_VARYINGS, graph->results.count - RESULT_VARYINGS);
}

void trace_graph(const Graph *graph, const char *stage) {
  Context *context = graph->context;
  const char *fault = context->verifies ? verify_graph(graph, context->arena) : NULL;
  if (fault) fatal(context, NOWHERE, "a bug in warpc: after '%s', %s", stage, fault);
  Text *dump = begin_dump(context, stage);
  if (dump) dump_graph(dump, graph);
}
