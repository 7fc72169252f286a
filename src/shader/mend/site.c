#include "shader/mend/site.h"

#include "write/helpers.h"
#include "write/parameters.h"
#include "write/routine.h"

static Binding *bind_inputs(Arena *arena, const Module *module, const char *const *sizes,
                            Table *names) {
  Binding *inputs = NEW_ARRAY(arena, Binding, module->inputs.count);
  for (int i = 0; i < module->inputs.count; i++) {
    const Global *input = &module->inputs.items[i];
    inputs[i] = (Binding){input->type, input->name, sizes[i], input->leaf};
    table_set(names, input->name, arena);
  }
  return inputs;
}

static void add_own_parameters(const Site *site, Parameters *parameters, Binding *inputs) {
  for (int i = 0; i < site->parameters.count; i++) {
    if (site->kind == SITE_FUNCTION)
      add_input_parameter(parameters, NULL, &inputs[site->first_input + i]);
    else
      add_parameter(parameters, NULL, site->parameters.items[i], "unused");
  }
}

// Gives the arguments for them.
static const char *add_engine_inputs(const Module *module, const Graph *graph,
                                     Parameters *parameters, Binding *inputs) {
  Arena *arena = parameters->list.arena;
  const int *uses = count_uses(graph, arena);
  bool *is_read = NEW_ARRAY(arena, bool, module->inputs.count);
  for (NodeId id = 1; id < graph->nodes.count; id++)
    if (uses[id] && node_at(graph, id)->op == OP_INPUT)
      is_read[node_at(graph, id)->input.index] = true;
  Text arguments = text_in(graph->context->arena);
  for (int i = 0; i < module->inputs.count; i++) {
    if (!is_read[i] || !module->inputs.items[i].engine) continue;
    text_separate(&arguments, ", ");
    text_add(&arguments, inputs[i].name);
    add_input_parameter(parameters, NULL, &inputs[i]);
  }
  return text_string(&arguments);
}

static void write_statements(Text *text, Body *body, const Site *site) {
  Arena *arena = body->namer->arena;
  const NodeId *results = body->graph->results.items;
  if (site->kind != SITE_NORMAL) {
    PUSH(arena, body->outputs,
         (Output){RETURNED, NULL, site->result, &results[RESULT_VARYINGS], -1});
    write_body(text, body);
    return;
  }
  const char *normal = namer_claim(body->namer, "normal");
  PUSH(arena, body->outputs, (Output){DECLARED, normal, site->result, &results[RESULT_NORMAL], -1});
  write_body(text, body);
  text_add(text, write_normalize(arena, body->language, normal,
                                 may_be_unbounded(body->graph, RESULT_NORMAL)));
  text_printf(text, "return %s;\n", normal);
}

SiteCode write_site(const Module *module, const Graph *graph, const Site *site,
                    SiteOptions options) {
  Arena *lasting = graph->context->arena;
  Arena *arena = arena_create_child(lasting);
  Split split = split_functions(graph, arena);
  Table globals = table_in(arena);
  Binding *inputs = bind_inputs(arena, module, options.sizes, &globals);
  const Table *outer = options.outer ? options.outer : &globals;
  Namer namer = namer_create(arena, options.language->syntax, options.prefix, outer);
  namer_avoid(&namer, options.name);
  Body body = {split.main, options.language, options.depth, options.cites_source, inputs, &namer};
  body.names = NEW_ARRAY(arena, const char *, split.main->nodes.count);
  body.copies_inputs = options.language->states_precision && site->kind != SITE_FUNCTION;

  Text helpers = text_in(lasting);
  bool sees_declarations = site->kind != SITE_FUNCTION && !options.takes_engine_inputs;
  write_helpers(&helpers, &body, (HelperOptions){module, split, options.stem, sees_declarations});
  SiteCode code = {text_string(&helpers), .arguments = ""};

  Parameters parameters = {text_in(arena), options.language, &namer};
  add_own_parameters(site, &parameters, inputs);
  if (options.takes_engine_inputs)
    code.arguments = add_engine_inputs(module, graph, &parameters, inputs);
  Text statements = text_in(arena);
  write_statements(&statements, &body, site);
  Text definition = text_in(lasting);
  add_function(&definition, &parameters, options.name, site->result, text_string(&statements));
  code.definition = text_string(&definition);
  code.signature =
      format(lasting, "%s %s(%s)", spell_declared_type(arena, options.language, site->result),
             options.name, text_string(&parameters.list));
  arena_destroy(arena);
  return code;
}
