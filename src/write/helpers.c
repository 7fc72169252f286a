#include "write/helpers.h"

#include <string.h>

#include "write/parameters.h"

typedef struct {
  Text *text;
  const Body *routine;
  HelperOptions options;
  Arena *arena;
  Helper **helpers;    // by region
  const char **tables; // by number
} Library;

static const char *global_name(const Library *library, const char *name) {
  Namer *namer = library->routine->namer;
  const char *prefix = library->options.prefix;
  name = namer_claim(namer, format(library->arena, "%s_%s", library->options.stem, name));
  return prefix ? format(library->arena, "%s_%s", prefix, name + strlen(namer->prefix)) : name;
}

static void write_table(Library *library, int number) {
  enum { ROW = 16 };
  const Language *language = library->routine->language;
  const ConstantTable *table = &library->routine->graph->structure->tables.items[number];
  library->tables[number] = global_name(library, table->name);
  const Type *element = type_of_node(&(Node){.scalar = table->scalar, .width = 1});
  const char *length = format(library->arena, "%d", table->length);
  add_spelled(library->text, language->syntax->table, library->tables[number],
              spell_declared_type(library->arena, language, element), length);
  if (language->syntax->table_constructor)
    add_spelled(library->text, language->syntax->table_constructor, "", element->name, length);
  Printer printer = {library->text, .language = language};
  for (int i = 0; i < table->length; i++) {
    text_add(library->text, i ? "," : "");
    text_add(library->text, i % ROW ? " " : "\n    ");
    print_constant(&printer, table->scalar, table->values[i]);
  }
  text_printf(library->text, "%s;\n", language->syntax->table_end);
}

static void write_tables_of(Library *library, const Graph *graph) {
  if (!graph->holds[OP_TABLE]) return;
  const int *uses = count_uses(graph, library->arena);
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (!uses[id] || node->op != OP_TABLE) continue;
    int number = constant_operand(graph, node, 0);
    if (!library->tables[number]) write_table(library, number);
  }
}

// Null unless the results make one value.
static const Type *result_type(const Library *library, const Callee *callee) {
  const Syntax *syntax = library->routine->language->syntax;
  const Node *first = callee_result(callee, 0);
  int count = callee->results.count;
  if (syntax->is_flat && count > 1)
    return syntax->returns_lists ? type_array(library->arena, type_of_node(first), count) : NULL;
  for (int i = 1; i < callee->results.count; i++)
    if (i == 4 || callee_result(callee, i)->scalar != first->scalar) return NULL;
  return type_vector(type_of_node(first)->kind, callee->results.count);
}

static void add_input(Library *library, Helper *helper, int input) {
  const HelperOptions *options = &library->options;
  const Global *global = &options->module->inputs.items[input];
  bool is_attribute = global->qualifier == QUALIFIER_ATTRIBUTE;
  bool is_local = is_builtin_input(input) || global->is_argument ||
                  (is_attribute && options->has_local_attributes);
  if (options->sees_declarations && !is_local) return;
  for (int i = 0; i < helper->inputs.count; i++)
    if (helper->inputs.items[i] == input) return;
  PUSH(library->arena, helper->inputs, input);
}

// Also keeps the helper's locals from hiding what it calls and reads.
static void find_inputs(Library *library, Helper *helper, Namer *namer) {
  const Graph *graph = helper->callee->graph;
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (node->op == OP_INPUT) add_input(library, helper, node->input.index);
    if (node->op == OP_TABLE) namer_avoid(namer, library->tables[constant_operand(graph, node, 0)]);
    if (node->op != OP_CALL) continue;
    const Helper *inner = library->helpers[region_of(graph, node)];
    namer_avoid(namer, inner->name);
    for (int i = 0; i < inner->inputs.count; i++)
      add_input(library, helper, inner->inputs.items[i]);
  }
}

static void add_parameters(const Helper *helper, Body *body, Parameters *parameters) {
  const Callee *callee = helper->callee;
  for (int i = 0; i < callee->parameters.count; i++) {
    NodeId id = callee->parameters.items[i];
    const Node *node = node_at(callee->graph, id);
    body->names[id] = name_for_value(body->namer, node->label, "", NULL);
    add_named_parameter(parameters, NULL, type_of_node(node), body->names[id]);
  }
}

static void add_results(Library *library, const Helper *helper, Body *body,
                        Parameters *parameters) {
  const NodeId *results = &body->graph->results.items[RESULT_VARYINGS];
  if (helper->result)
    PUSH(library->arena, body->outputs, (Output){RETURNED, NULL, helper->result, results, -1});
  for (int i = 0; !helper->result && i < helper->callee->results.count; i++) {
    const Type *type = type_of_node(callee_result(helper->callee, i));
    const char *name =
        add_parameter(parameters, body->language->syntax->out_parameter, type, "result");
    PUSH(library->arena, body->outputs, (Output){ASSIGNED, name, type, &results[i], -1});
  }
}

static void write_helper(Library *library, const Callee *callee) {
  Arena *arena = library->arena;
  const Body *routine = library->routine;
  Helper *helper = library->helpers[callee->region] = NEW(arena, Helper);
  const char *name = global_name(library, region_at(callee->graph, callee->region)->function);
  *helper = (Helper){callee, name, result_type(library, callee)};
  Namer namer = namer_beside(routine->namer);
  find_inputs(library, helper, &namer);

  Body body = *routine;
  Binding *inputs =
      arena_copy(arena, routine->inputs, library->options.module->inputs.count * sizeof *inputs);
  body.graph = callee->graph;
  body.inputs = inputs;
  body.namer = &namer;
  body.names = NEW_ARRAY(arena, const char *, callee->graph->nodes.count);
  if (body.chains == CHAINS_OF_POSITION) body.chains = CHAINS_ALL;
  Parameters parameters = {text_in(arena), routine->language, &namer};
  add_parameters(helper, &body, &parameters);
  for (int i = 0; i < helper->inputs.count; i++)
    add_passed_input(&parameters, &inputs[helper->inputs.items[i]]);
  add_results(library, helper, &body, &parameters);

  Text statements = text_in(arena);
  write_body(&statements, &body);
  text_separate(library->text, "\n");
  add_function(library->text, &parameters, name, helper->result, text_string(&statements));
}

void write_helpers(Text *text, Body *body, HelperOptions options) {
  const Structure *structure = body->graph->structure;
  if (!structure) return;
  Arena *arena = body->namer->arena;
  Library library = {text,
                     body,
                     options,
                     arena,
                     NEW_ARRAY(arena, Helper *, structure->regions.count),
                     NEW_ARRAY(arena, const char *, structure->tables.count)};
  body->helpers = library.helpers;
  body->tables = library.tables;
  write_tables_of(&library, body->graph);
  for (int i = 0; i < options.split.callees.count; i++)
    write_tables_of(&library, options.split.callees.items[i]->graph);
  for (int i = 0; i < options.split.callees.count; i++)
    write_helper(&library, options.split.callees.items[i]);
}
