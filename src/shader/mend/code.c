// The code that warpc adds, from its finished graphs.
#include "ir/structure.h"
#include "shader/chunks.h"
#include "shader/mend/mend.h"
#include "write/helpers.h"
#include "write/legalise.h"
#include "write/parameters.h"
#include "write/routine.h"

// One graph, on its way to text.
typedef struct {
  Language language;
  Graph *rewritten;
  Body body;
} Piece;

static Binding *bind_inputs(Arena *arena, const Module *module) {
  Binding *inputs = NEW_ARRAY(arena, Binding, module->inputs.count);
  for (int i = 0; i < module->inputs.count; i++) {
    const Global *input = &module->inputs.items[i];
    inputs[i] = (Binding){input->type, input->name, NULL, input->leaf};
  }
  return inputs;
}

// Writes its helpers, whose names have the stem.
static void begin_piece(Mending *mending, Piece *piece, const Graph *graph, Binding *inputs,
                        Namer *namer, Text *helpers, HelperOptions options) {
  Arena *arena = namer->arena;
  piece->language = language_for_graph(mending, graph);
  piece->rewritten = legalise(graph, &piece->language);
  if (piece->rewritten) graph = piece->rewritten;
  mending->code.operations += check_operation_count(graph);
  const char **sizes = list_sizes(mending, graph, &piece->language);
  for (int i = 0; i < mending->module->inputs.count; i++) inputs[i].companion = sizes[i];

  options.module = mending->module;
  Split split = split_functions(graph, arena);
  options.split = split;
  piece->body =
      (Body){split.main, &piece->language, mending->depth, mending->cites_source, inputs, namer};
  piece->body.names = NEW_ARRAY(arena, const char *, split.main->nodes.count);
  piece->body.copies_inputs = piece->language.states_precision && options.sees_declarations;
  write_helpers(helpers, &piece->body, options);
}

static void end_piece(Piece *piece) {
  if (piece->rewritten) graph_destroy(piece->rewritten);
}

static Namer namer_for(const Mending *mending, Arena *arena, const Graph *graph,
                       const char *prefix) {
  const Syntax *syntax = language_for_graph(mending, graph).syntax;
  return namer_create(arena, syntax, prefix, &mending->taken);
}

void write_library_function(Mending *mending, int index, const Graph *graph) {
  Arena *arena = arena_create_child(mending->context->arena);
  const Site *site = mending->shader->sites.items[index];
  if (mending->shader->version == 100 && count_open_loops(graph))
    fatal(mending->context, site->location,
          "WebGL 1 refuses a loop with no constant bound, as this has; give it a number for its "
          "count");
  Namer namer = namer_for(mending, arena, graph, mending->name);
  Binding *inputs = bind_inputs(arena, mending->module);
  Piece piece;
  HelperOptions options = {.stem = format(arena, "site%d", index + 1)};
  begin_piece(mending, &piece, graph, inputs, &namer, &mending->library, options);

  Parameters parameters = {text_in(arena), &piece.language, &namer};
  for (int i = 0; i < site->parameters.count; i++)
    add_input_parameter(&parameters, NULL, &inputs[site->first_input + i]);
  const NodeId *results = &piece.body.graph->results.items[RESULT_VARYINGS];
  PUSH(arena, piece.body.outputs, (Output){RETURNED, NULL, site->result, results, -1});
  Text statements = text_in(arena);
  write_body(&statements, &piece.body);
  text_separate(&mending->library, "\n");
  add_function(&mending->library, &parameters, mending->functions[index], site->result,
               text_string(&statements));
  if (mending->entry)
    text_printf(&mending->declarations, "%s %s(%s);\n",
                spell_declared_type(arena, &piece.language, site->result),
                mending->functions[index], text_string(&parameters.list));
  end_piece(&piece);
  arena_destroy(arena);
}

typedef struct {
  Mending *mending;
  Arena *arena;
  Namer namer;
  Binding *outside, *inputs; // as the helpers know them, and as the entry does
  Text helpers, before, handed_over, after;
  bool is_unbounded; // the first stage's normal
} Stages;

static const char *stem_for(Arena *arena, Result result) {
  if (result.use == FOR_SECOND_STAGE) return result.name;
  return equal(result.name, "gl_Position") ? "drawn" : format(arena, "new_%s", result.name);
}

// An operation has the precision of its operands, and the author's inputs may have 16 bits. Whole
// copies are easier to read than the copies of each number that the writer would make.
static void copy_inputs(Stages *stages, Body *body) {
  const Module *module = stages->mending->module;
  if (!body->copies_inputs) return;
  body->copies_inputs = false;
  for (NodeId id = 1; id < body->graph->nodes.count; id++) {
    const Node *node = node_at(body->graph, id);
    if (node->op != OP_INPUT || !is_numeric(type_of_node(node))) continue;
    const Global *input = &module->inputs.items[node->input.index];
    Binding *binding = &stages->inputs[node->input.index];
    if (input->is_argument || binding->name != input->name) continue;
    body->copies_inputs |= input->type->element != NULL;
    if (input->type->element) continue;
    const char *name = namer_claim(&stages->namer, format(stages->arena, "high_%s", input->name));
    text_printf(&stages->before, "highp %s %s = %s;\n", input->type->name, name,
                input->leaf ? input->leaf->path : input->name);
    *binding = (Binding){input->type, name};
  }
}

static void add_results(Stages *stages, Body *body, int stage) {
  const Shader *shader = stages->mending->shader;
  for (int i = 0; i < shader->results.count; i++) {
    Result result = shader->results.items[i];
    if (result.stage != stage) continue;
    const char *name = namer_claim(&stages->namer, stem_for(stages->arena, result));
    const NodeId *parts = &body->graph->results.items[result.first];
    PUSH(stages->arena, body->outputs, (Output){DECLARED, name, result.type, parts, -1});
    if (result.use == FOR_OUTPUT)
      text_printf(&stages->after, "%s = %s;\n", result.name,
                  spell(stages->arena, result.pattern, name, "", ""));
    if (result.use == FOR_SECOND_STAGE) stages->inputs[result.index].name = name;
    if (result.use == FOR_SITE)
      text_printf(&stages->handed_over, "%s = %s;\n", stages->mending->values[result.index], name);
  }
}

// Gives the statement that makes it a unit vector.
static const char *add_direction(Stages *stages, Body *body, int result, const Variable *input) {
  const NodeId *parts = &body->graph->results.items[result];
  if (!parts[0]) return "";
  const char *name = stages->inputs[input->input].name = namer_claim(&stages->namer, input->name);
  PUSH(stages->arena, body->outputs, (Output){DECLARED, name, input->type, parts, -1});
  stages->is_unbounded = may_be_unbounded(body->graph, result);
  if (stages->mending->shader->normalises_late) return "";
  return write_normalize(stages->arena, body->language, name, stages->is_unbounded);
}

static void count_costs(MendedCode *code, const Graph *graph) {
  code->open_loops += count_open_loops(graph);
  for (NodeId id = 1; id < graph->nodes.count; id++)
    code->powers += node_at(graph, id)->op == OP_POW;
}

static void write_stage(Stages *stages, const Graph *graph, int stage) {
  Mending *mending = stages->mending;
  const Shader *shader = mending->shader;
  count_costs(&mending->code, graph);
  Piece piece;
  HelperOptions options = {.stem = stage ? "late" : "move",
                           .sees_declarations = !shader->engine->has_local_inputs};
  if (mending->entry) options.prefix = mending->name;
  Binding *outside = stages->outside;
  begin_piece(mending, &piece, graph, outside, &stages->namer, &stages->helpers, options);
  for (int i = 0; i < mending->module->inputs.count; i++)
    stages->inputs[i].companion = outside[i].companion;
  piece.body.inputs = stages->inputs;
  copy_inputs(stages, &piece.body);
  add_results(stages, &piece.body, stage);
  const char *normal = add_direction(stages, &piece.body, RESULT_NORMAL, shader->surface_normal);
  const char *tangent = add_direction(stages, &piece.body, RESULT_TANGENT, shader->surface_tangent);
  write_body(&stages->before, &piece.body);
  text_printf(&stages->before, "%s%s", normal, tangent);
  for (int i = 0; stage && shader->normalises_late && i < piece.body.outputs.count; i++)
    text_add(&stages->before,
             write_normalize(stages->arena, &piece.language, piece.body.outputs.items[i].name,
                             stages->is_unbounded));
  end_piece(&piece);
}

static const char *spell_supplies(const Mending *mending, bool are_from_chunks) {
  const Shader *shader = mending->shader;
  Text text = text_in(mending->context->arena);
  if (are_from_chunks) pin_chunks(&text, shader);
  for (int i = 0; i < shader->supplies.count; i++)
    if (shader->supplies.items[i].is_from_chunk == are_from_chunks)
      text_add(&text, shader->supplies.items[i].statements);
  return text_string(&text);
}

void write_stages(Mending *mending, const Graph *first, const Graph *second) {
  Arena *lasting = mending->context->arena;
  Arena *arena = arena_create_child(lasting);
  // An entry that is warpc's own has none of the author's or the engine's locals in it.
  Namer namer = namer_for(mending, arena, first, mending->entry ? "" : mending->name);
  Stages stages = {mending, arena, namer, bind_inputs(arena, mending->module),
                   bind_inputs(arena, mending->module)};
  stages.helpers = stages.before = stages.handed_over = stages.after = text_in(lasting);
  write_stage(&stages, first, 0);
  write_stage(&stages, second, 1);
  text_separate(&stages.helpers, "\n");
  const char *helpers = text_string(&stages.helpers);
  mending->code.before = text_string(&stages.before);
  const char *all =
      format(arena, "%s%s%s", text_string(&mending->library), helpers, mending->code.before);
  mending->code.helpers = format(lasting, "%s%s%s", settle_clashes(mending, all),
                                 text_string(&mending->preamble), helpers);
  mending->code.from_chunks = spell_supplies(mending, true);
  mending->code.supplies = spell_supplies(mending, false);
  mending->code.handed_over = text_string(&stages.handed_over);
  mending->code.after = text_string(&stages.after);
  arena_destroy(arena);
}
