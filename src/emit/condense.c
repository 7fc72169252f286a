#include "emit/condense.h"

#include <string.h>

// Folding an expression into a later statement keeps alive every variable that it reads. Past
// this many other variables it is not worth it: the GPU would run out of registers.
enum { LONGEST_WAIT = 64 };

typedef struct {
  int begun;     // how many shared values there were at its first operation
  uint8_t depth; // of nested operations, if it is folded into its user
  bool has_variable;
  uint16_t inputs_read; // a bit for each built-in input that it would read there
} Plan;

typedef struct {
  const Body *body;
  Printer printer;
  Plan *plans;
  int shared_values;
  const char *cited; // the line that the last comment showed
} Writer;

static void give_variable(Plan *plan) { *plan = (Plan){.has_variable = true}; }

static void plan_node(Writer *writer, NodeId id, int uses) {
  const Node *node = node_at(writer->body->graph, id);
  Plan *plan = &writer->plans[id];
  plan->begun = writer->shared_values;
  if (node->op == OP_INPUT && node->input.index < INPUT_FIRST_DECLARED)
    plan->inputs_read = 1U << node->input.index;
  bool is_plain =
      node->op == OP_VECTOR && is_plain_vector(&writer->printer, node->operands, node->arity);
  for (int i = 0; i < node->arity; i++) {
    Plan *operand = &writer->plans[node->operands[i]];
    bool waits_long = operand->depth > 1 && writer->shared_values - operand->begun > LONGEST_WAIT;
    if (operand->depth >= writer->body->depth || waits_long) give_variable(operand);
    if (operand->depth && operand->begun < plan->begun) plan->begun = operand->begun;
    if (operand->depth >= plan->depth && !is_plain) plan->depth = operand->depth + 1;
    plan->inputs_read |= operand->inputs_read;
  }
  if (uses > 1 && plan->depth) {
    give_variable(plan);
    writer->shared_values++;
  }
}

// An output must not read an input that an earlier one has overwritten.
static void plan_outputs(Writer *writer) {
  unsigned overwritten = 0;
  for (int i = 0; i < writer->body->outputs.count; i++) {
    const Output *output = &writer->body->outputs.items[i];
    for (int j = 0; j < output->type->size; j++) {
      Plan *part = &writer->plans[output->parts[j]];
      if ((part->inputs_read & overwritten) ||
          part->depth + (output->type->size > 1) > writer->body->depth)
        give_variable(part);
    }
    if (output->input >= 0) overwritten |= 1U << output->input;
  }
}

// Only characters that no preprocessor, engine or browser reads anything into. p5 looks for
// "void main" even in comments, and a last backslash would swallow the next line.
static void add_comment_text(Text *text, const char *start, const char *end) {
  enum { LONGEST = 160 };
  while (start < end && (*start == ' ' || *start == '\t')) start++;
  for (const char *at = start; at < end && at - start < LONGEST; at++) {
    bool joins_main = at - start >= 4 && starts_with(at - 4, "void") && (*at == ' ' || *at == '\t');
    bool ends_comment =
        at > start && ((*at == '/' && at[-1] == '*') || (*at == '*' && at[-1] == '/'));
    bool is_plain = *at >= ' ' && *at < 0x7F && !strchr("\\\"'`$@#", *at) && !ends_comment;
    if ((*at & 0xC0) != 0x80) text_add_char(text, joins_main ? '_' : is_plain ? *at : ' ');
  }
  while (LAST(*text) == ' ') text->count--;
}

static void cite(Writer *writer, uint32_t source) {
  if (!writer->body->cites_source || !source) return;
  Text *text = writer->printer.text;
  Line line = line_at(&writer->body->graph->context->sources, (Location){.offset = source});
  if (line.start == writer->cited) return;
  writer->cited = line.start;
  text_add(text, "// ");
  if (line.source->included_at.offset) {
    const char *slash = strrchr(line.source->name, '/'),
               *name = slash ? slash + 1 : line.source->name;
    add_comment_text(text, name, name + strlen(name));
    text_add(text, ", ");
  }
  text_printf(text, "line %d: ", line.number);
  add_comment_text(text, line.start, line.end);
  text_add_char(text, '\n');
}

static void start_declaration(Writer *writer, const Type *type, const char *name) {
  Text *text = writer->printer.text;
  text_add(text, writer->body->dialect == DIALECT_WGSL ? "let" : type->name);
  text_add_char(text, ' ');
  text_add(text, name);
  text_add(text, " = ");
}

static void write_variable(Writer *writer, NodeId id) {
  static const TypeKind kinds[] = {
      [SCALAR_FLOAT] = TYPE_FLOAT, [SCALAR_INT] = TYPE_INT, [SCALAR_BOOL] = TYPE_BOOL};
  const Node *node = node_at(writer->body->graph, id);
  const char *angle =
      node->op == OP_SIN || node->op == OP_COS ? writer->printer.names[node->operands[0]] : NULL;
  const char *name =
      name_for_value(writer->body->namer, node->label, operations[node->op].spelling, angle);
  cite(writer, node->source);
  start_declaration(writer, type_vector(kinds[node->scalar], node->width), name);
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
  if (count == output.type->size || (count > 1 && writer->body->dialect == DIALECT_WGSL))
    return output;
  const char *name = format(writer->printer.text->arena, "%s.%s", output.name, letters);
  return (Output){ASSIGNED, name, count ? type_vector(TYPE_FLOAT, count) : NULL, parts,
                  output.input};
}

// Gives whether it could write `position.x += ...`.
static bool write_update(Writer *writer, Output output, int offset) {
  const Graph *graph = writer->body->graph;
  const Node *sum = node_at(graph, output.parts[0]);
  if (writer->printer.names[output.parts[0]] || (sum->op != OP_ADD && sum->op != OP_SUBTRACT))
    return false;
  for (int i = 0; i < (sum->op == OP_ADD ? 2 : 1); i++) {
    if (!is_input(graph, sum->operands[i], output.input, offset)) continue;
    text_printf(writer->printer.text, "%s %s= ", output.name, operations[sum->op].spelling);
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
  Printer printer = {text, graph, body->dialect, body->inputs,
                     NEW_ARRAY(scratch, const char *, graph->nodes.count)};
  Writer writer = {body, printer, NEW_ARRAY(scratch, Plan, graph->nodes.count)};
  for (NodeId id = 1; id < graph->nodes.count; id++)
    if (uses[id]) plan_node(&writer, id, uses[id]);
  plan_outputs(&writer);
  for (NodeId id = 1; id < graph->nodes.count; id++)
    if (writer.plans[id].has_variable) write_variable(&writer, id);
  for (int i = 0; i < body->outputs.count; i++) write_output(&writer, body->outputs.items[i]);
  arena_destroy(scratch);
}
