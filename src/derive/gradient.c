#include "derive/gradient.h"

#include "derive/forward.h"
#include "derive/warnings.h"
#include "ir/rebuild.h"

typedef struct {
  Rebuild rebuild;
  Deriver **derivers;          // by the input that varies
  LIST(NodeId) differentiated; // by the position
  int64_t work;
} Resolver;

static Deriver *deriver_for(Resolver *resolver, int input) {
  Graph *graph = resolver->rebuild.to;
  Arena *arena = resolver->rebuild.scratch;
  Deriver **deriver = &resolver->derivers[input];
  if (*deriver) return *deriver;
  if (input == INPUT_POSITION)
    *deriver = derive_by_axes(graph, arena, (Anchoring){.most_scaled_terms = 1});
  else
    *deriver = derive_by_uniform(graph, arena, input);
  return *deriver;
}

// Each deriver has a place for every node, so many of them take much room.
static int64_t size_of(const Deriver *deriver) {
  return deriver->places.count + 8 * (int64_t)deriver->slopes.count;
}

static NodeId resolve(Resolver *resolver, const Node *partial) {
  const Graph *from = resolver->rebuild.from;
  NodeId value = resolver->rebuild.map[partial->operands[0]];
  int input = (int)node_at(from, partial->operands[1])->value;
  int axis = (int)node_at(from, partial->operands[2])->value;
  if (input == INPUT_POSITION) PUSH(from->context->arena, resolver->differentiated, value);
  Deriver *deriver = deriver_for(resolver, input);
  resolver->work -= size_of(deriver);
  NodeId derivative = derivatives_of(deriver, value).along[axis];
  resolver->work += size_of(deriver);
  if (resolver->work > LIMIT_WORK)
    fatal(from->context, (Location){.offset = partial->source},
          "the derivatives in this warp pass the limit of %d steps", LIMIT_WORK);
  return derivative;
}

static void warn_of_folding(Graph *graph) {
  if (graph->folding == FOLDED_WELL) return;
  bool divides = graph->folding == FOLDED_DIVISION_BY_ZERO;
  warning(graph->context, (Location){.offset = graph->source},
          "with its derivatives worked out, this %s",
          divides ? "divides by zero" : "is not finite");
  graph->folding = FOLDED_WELL;
}

void resolve_partials(Module *module) {
  if (!module->graph->holds[OP_PARTIAL]) return;
  Resolver resolver = {rebuild_begin(module->graph, 2)};
  Rebuild *rebuild = &resolver.rebuild;
  resolver.derivers = NEW_ARRAY(rebuild->scratch, Deriver *, module->inputs.count);
  // A slope may be a value that the warp computed and never used, and then keeps its name.
  rebuild_keep_all(rebuild);
  for (const Node *node; (node = rebuild_next(rebuild));) {
    if (node->op == OP_PARTIAL)
      rebuild_set(rebuild, resolve(&resolver, node));
    else
      rebuild_set(rebuild, rebuild_copy(rebuild, rebuild->map));
    warn_of_folding(rebuild->to);
  }
  advance(&module->graph, rebuild_finish(rebuild));
  warn_of_missing_slopes(module, resolver.differentiated.items, resolver.differentiated.count);
}
