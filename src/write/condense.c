#include "write/condense.h"

#include <string.h>

#include "write/chains.h"
#include "write/cite.h"

// Folding an expression into a later statement keeps alive every variable that it reads. Past
// this many other variables it is not worth it: the GPU would run out of registers.
enum { LONGEST_WAIT = 64 };

typedef struct {
  int begun;     // how many shared values there were at its first operation
  uint8_t depth; // of nested operations, if it is folded into its user
  bool has_variable;
  uint16_t inputs_read; // a bit for each built-in input that it would read there
} Placement;

typedef struct {
  const Body *body;
  Printer printer;
  Placement *placements;
  int shared_values;
  const char *cited; // the line that the last comment showed
} Writer;

static void give_variable(Placement *placement) { *placement = (Placement){.has_variable = true}; }

static void place_node(Writer *writer, NodeId id, int uses) {
  const Node *node = node_at(writer->body->graph, id);
  Placement *placement = &writer->placements[id];
  placement->begun = writer->shared_values;
  if (node->op == OP_INPUT && is_builtin_input(node->input.index))
    placement->inputs_read = 1U << node->input.index;
  bool is_plain =
      node->op == OP_VECTOR && is_plain_vector(&writer->printer, node->operands, node->arity);
  for (int i = 0; i < node->arity; i++) {
    Placement *operand = &writer->placements[node->operands[i]];
    bool waits_long = operand->depth > 1 && writer->shared_values - operand->begun > LONGEST_WAIT;
    if (operand->depth >= writer->body->depth || waits_long) give_variable(operand);
    if (operand->depth && repeats_index(&writer->printer, node)) give_variable(operand);
    if (operand->depth && operand->begun < placement->begun) placement->begun = operand->begun;
    if (operand->depth >= placement->depth && !is_plain) placement->depth = operand->depth + 1;
    placement->inputs_read |= operand->inputs_read;
  }
  if (uses > 1 && placement->depth) {
    give_variable(placement);
    writer->shared_values++;
  }
}

// An output must not read an input that an earlier one has overwritten.
static void place_outputs(Writer *writer) {
  unsigned overwritten = 0;
  for (int i = 0; i < writer->body->outputs.count; i++) {
    const Output *output = &writer->body->outputs.items[i];
    for (int j = 0; j < output->type->size; j++) {
      Placement *part = &writer->placements[output->parts[j]];
      if ((part->inputs_read & overwritten) ||
          part->depth + (output->type->size > 1) > writer->body->depth)
        give_variable(part);
    }
    if (output->input >= 0) overwritten |= 1U << output->input;
  }
}

static void cite(Writer *writer, uint32_t source) {
  if (writer->body->cites_source)
    cite_line(writer->printer.text, &writer->body->graph->context->sources, source, &writer->cited);
}

static void start_declaration(Writer *writer, const Type *type, const char *name) {
  Text *text = writer->printer.text;
  const Language *language = writer->body->language;
  add_spelled(text, language->syntax->local, name, spell_type(text->arena, language, type), "");
  text_add(text, " = ");
}

static void write_variable(Writer *writer, NodeId id) {
  const Node *node = node_at(writer->body->graph, id);
  const char *angle =
      node->op == OP_SIN || node->op == OP_COS ? writer->printer.names[node->operands[0]] : NULL;
  const char *name =
      name_for_value(writer->body->namer, node->label, operations[node->op].name, angle);
  cite(writer, node->source);
  start_declaration(writer, type_of_node(node), name);
  print_expression(&writer->printer, id);
  text_add(writer->printer.text, ";\n");
  writer->printer.names[id] = name;
}

static bool is_input(const Graph *graph, NodeId id, int index, int offset) {
  const Node *node = node_at(graph, id);
  return node->op == OP_INPUT && node->input.index == index && node->input.offset == offset;
}

// An input that is written back needs only the components that have changed.
static Output changed_part(Writer *writer, Output output, NodeId parts[4]) {
  char letters[5] = "";
  int count = 0;
  for (int i = 0; i < output.type->size; i++) {
    if (is_input(writer->body->graph, output.parts[i], output.input, i)) continue;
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

// Gives whether it could write `position.x += ...`.
static bool write_update(Writer *writer, Output output, int offset) {
  const Graph *graph = writer->body->graph;
  const Node *sum = node_at(graph, output.parts[0]);
  if (is_signed(&writer->printer, output.parts[0])) return false;
  if (writer->printer.names[output.parts[0]] || (sum->op != OP_ADD && sum->op != OP_SUBTRACT))
    return false;
  for (int i = 0; i < (sum->op == OP_ADD ? 2 : 1); i++) {
    if (!is_input(graph, sum->operands[i], output.input, offset)) continue;
    text_printf(writer->printer.text, "%s %s= ", output.name, sum->op == OP_ADD ? "+" : "-");
    print_expression(&writer->printer, sum->operands[!i]);
    text_add(writer->printer.text, ";\n");
    return true;
  }
  return false;
}

static void write_output(Writer *writer, Output output) {
  Text *text = writer->printer.text;
  NodeId changed[4];
  if (output.input >= 0) output = changed_part(writer, output, changed);
  if (!output.type) return;
  NodeId last = 0;
  for (int i = 0; i < output.type->size; i++)
    if (output.parts[i] > last && node_at(writer->body->graph, output.parts[i])->arity)
      last = output.parts[i];
  cite(writer, node_at(writer->body->graph, last)->source);
  bool is_component = output.input >= 0 && output.type->size == 1;
  if (is_component && write_update(writer, output, strchr(output.name, '.')[1] - 'x')) return;
  if (output.how == DECLARED)
    start_declaration(writer, output.type, output.name);
  else if (output.how == RETURNED)
    text_add(text, "return ");
  else
    text_printf(text, "%s = ", output.name);
  print_value(&writer->printer, output.type, output.parts);
  text_add(text, ";\n");
}

void write_body(Text *text, const Body *body) {
  const Graph *graph = body->graph;
  Arena *scratch = arena_create_child(graph->context->arena);
  const int *uses = count_uses(graph, scratch);
  Printer printer = {text, graph, body->language, body->inputs,
                     NEW_ARRAY(scratch, const char *, graph->nodes.count)};
  if (body->breaks_chains) printer.is_signed = break_chains(graph, uses, scratch);
  Writer writer = {body, printer, NEW_ARRAY(scratch, Placement, graph->nodes.count)};
  for (NodeId id = 1; id < graph->nodes.count; id++)
    if (uses[id]) place_node(&writer, id, uses[id]);
  place_outputs(&writer);
  for (NodeId id = 1; id < graph->nodes.count; id++)
    if (writer.placements[id].has_variable) write_variable(&writer, id);
  for (int i = 0; i < body->outputs.count; i++) write_output(&writer, body->outputs.items[i]);
  arena_destroy(scratch);
}
