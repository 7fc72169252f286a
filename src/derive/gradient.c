#include "derive/gradient.h"

#include "derive/missing_slopes.h"
#include "derive/sweep.h"
#include "ir/dependence.h"
#include "optimise/passes.h"

// The derivatives by one input that a round takes.
typedef struct {
  LIST(NodeId) roots; // in the old graph
  Deriver *deriver;
  Sweep *sweep;
} Variable;

// A derivative of a derivative has to wait for the inner one, so they are taken in rounds.
typedef struct {
  Rebuild rebuild;
  const uint8_t *sources;
  Variable *by_input;
  LIST(Variable *) in_use;
} Round;

static int input_of(const Graph *graph, const Node *partial) {
  return (int)node_at(graph, partial->operands[1])->value;
}

static bool is_ready(const Round *round, const Node *node) {
  return node->op == OP_PARTIAL && !(round->sources[node->operands[0]] & DEPENDS_ON_PARTIAL);
}

static void find_roots(Round *round) {
  const Rebuild *rebuild = &round->rebuild;
  for (NodeId id = 1; id < rebuild->from->nodes.count; id++) {
    const Node *node = node_at(rebuild->from, id);
    if (!rebuild->uses[id] || !is_ready(round, node)) continue;
    Variable *variable = &round->by_input[input_of(rebuild->from, node)];
    if (!variable->roots.count) PUSH(rebuild->scratch, round->in_use, variable);
    PUSH(rebuild->scratch, variable->roots, node->operands[0]);
  }
}

static void begin_sweep(Round *round, Variable *variable) {
  Rebuild *rebuild = &round->rebuild;
  int input = (int)(variable - round->by_input);
  if (input == INPUT_POSITION)
    variable->deriver = derive_by_axes(rebuild->to, rebuild->scratch, (Anchoring){1, MOST_TERMS});
  else
    variable->deriver = derive_by_uniform(rebuild->to, rebuild->scratch, input);
  variable->sweep =
      sweep_begin(rebuild, variable->deriver, variable->roots.items, variable->roots.count);
}

// As with the normal, a slope that has overflowed is zero.
static NodeId resolve(Round *round, const Node *partial) {
  const Rebuild *rebuild = &round->rebuild;
  Graph *graph = rebuild->to;
  Deriver *deriver = round->by_input[input_of(rebuild->from, partial)].deriver;
  int axis = (int)node_at(rebuild->from, partial->operands[2])->value;
  NodeId slope = derivatives_of(deriver, rebuild->map[partial->operands[0]]).along[axis];
  if (!node_at(graph, slope)->interval.hazards) return slope;
  return choose(graph, apply1(graph, OP_IS_FINITE, slope), slope, number(graph, 0));
}

static void warn_of_folding(Graph *graph) {
  if (graph->folding == FOLDED_WELL) return;
  bool divides = graph->folding == FOLDED_DIVISION_BY_ZERO;
  warning(graph->context, (Location){.offset = graph->source},
          "with its derivatives worked out, this %s",
          divides ? "divides by zero" : "is not finite");
  graph->folding = FOLDED_WELL;
}

// Each sweep keeps facts about every node, so many of them take much room.
static void spend(const Round *round, int64_t *work) {
  const Graph *graph = round->rebuild.from;
  *work += (int64_t)graph->nodes.count * (4 * round->in_use.count + 1);
  if (*work <= LIMIT_WORK) return;
  Location location = {.offset = LAST(graph->nodes).source};
  fatal(graph->context, location, "the derivatives in this warp pass the limit of %d steps",
        LIMIT_WORK);
}

// Any partial that is left waits for itself.
static void refuse_endless_derivative(const Rebuild *rebuild) {
  Context *context = rebuild->from->context;
  for (NodeId id = 1; id < rebuild->from->nodes.count; id++) {
    const Node *node = node_at(rebuild->from, id);
    if (!rebuild->uses[id] || node->op != OP_PARTIAL) continue;
    error(context, (Location){.offset = node->source},
          "each turn of the loop takes this derivative of what the turn before made from it, so "
          "the loop needs a bound known at compile time");
    note(context, NOWHERE, "give it a constant bound, and leave early with 'break':");
    note_code(context, "for (int i = 0; i < 4; i++) { if (i >= count) break; ... }");
    stop(context);
  }
}

static void run_round(Module *module, int64_t *work) {
  Round round = {rebuild_begin(module->graph, 2)};
  Rebuild *rebuild = &round.rebuild;
  round.sources = mark_dependence(module->graph, rebuild->scratch);
  round.by_input = NEW_ARRAY(rebuild->scratch, Variable, module->inputs.count);
  find_roots(&round);
  if (!round.in_use.count) refuse_endless_derivative(rebuild);
  spend(&round, work);
  const Variable *position = &round.by_input[INPUT_POSITION];
  refuse_missing_gradients(module, position->roots.items, position->roots.count);
  for (int i = 0; i < round.in_use.count; i++) begin_sweep(&round, round.in_use.items[i]);
  for (const Node *node; (node = rebuild_next(rebuild));) {
    for (int i = 0; i < round.in_use.count; i++) sweep_before(round.in_use.items[i]->sweep);
    bool resolves = is_ready(&round, node);
    rebuild_set(rebuild, resolves ? resolve(&round, node) : rebuild_copy(rebuild, rebuild->map));
    warn_of_folding(rebuild->to);
    for (int i = 0; i < round.in_use.count; i++) sweep_after(round.in_use.items[i]->sweep);
    rebuild->to->folding = FOLDED_WELL;
  }
  advance(&module->graph, rebuild_finish(rebuild));
}

void resolve_partials(Module *module) {
  for (int64_t work = 0; module->graph->holds[OP_PARTIAL];) {
    advance(&module->graph, expand_calls(module->graph));
    run_round(module, &work);
  }
}
