#include "derive/response.h"

#include "derive/sweep.h"

// For each input, the number of its first scalar, or -1.
static int *number_uniforms(const Module *module, Arena *arena) {
  int *firsts = NEW_ARRAY(arena, int, module->inputs.count);
  for (int i = 0, count = 0; i < module->inputs.count; i++) {
    const Global *input = &module->inputs.items[i];
    bool is_own = !is_builtin_input(i) && input->is_used && input->qualifier == QUALIFIER_UNIFORM;
    bool counts = is_own && element_or_self(input->type)->kind == TYPE_FLOAT;
    firsts[i] = counts ? count : -1;
    if (counts) count += input->type->size;
  }
  return firsts;
}

// The number of the scalar that the node in hand reads, or 0 if it reads none that has one.
static NodeId number_of_read(Rebuild *rebuild, const Node *node, const Module *module,
                             const int *firsts) {
  Graph *graph = rebuild->to;
  const Node *read = node->op == OP_LOOKUP ? node_at(rebuild->from, node->operands[0]) : node;
  if (read->op != OP_INPUT || firsts[read->input.index] < 0) return 0;
  NodeId first = number(graph, firsts[read->input.index] + read->input.offset);
  if (read == node) return first;
  int stride = element_or_self(module->inputs.items[read->input.index].type)->size;
  NodeId element = apply1(graph, OP_TO_FLOAT, rebuild->map[node->operands[1]]);
  return add(graph, first, scale(graph, stride, element));
}

static NodeId copy_unmarked(Rebuild *rebuild, const Node *node) {
  Graph *graph = rebuild->to;
  // These shape the normal, but it is the point itself that has to follow the pointer.
  if (has_trait(node->op, MARKS)) return rebuild->map[node->operands[0]];
  if (node->op != OP_LOOKUP) return rebuild_copy(rebuild, rebuild->map);
  const Node *part = node_at(rebuild->from, node->operands[0]);
  NodeId plain = input(graph, part->input.index, part->input.offset, part->scalar);
  return apply2(graph, OP_LOOKUP, plain, rebuild->map[node->operands[1]]);
}

// The chosen scalar takes the slope of INPUT_STEP, so one derivative by that serves them all.
static Graph *seed_uniforms(const Module *module) {
  Rebuild rebuild = rebuild_begin(module->graph, 2);
  Graph *graph = rebuild.to;
  const int *firsts = number_uniforms(module, rebuild.scratch);
  NodeId chosen = input(graph, INPUT_STEP, 0, SCALAR_FLOAT);
  for (const Node *node; (node = rebuild_next(&rebuild));) {
    NodeId copy = copy_unmarked(&rebuild, node);
    NodeId own = number_of_read(&rebuild, node, module, firsts);
    if (own) {
      NodeId like = choose(graph, apply2(graph, OP_EQUAL, chosen, own), chosen, number(graph, 0));
      copy = apply2(graph, OP_WITH_SLOPE, copy, like);
    }
    rebuild_set(&rebuild, copy);
  }
  return rebuild_finish(&rebuild);
}

Graph *derive_response(const Module *module) {
  Graph *seeded = seed_uniforms(module);
  Rebuild rebuild = rebuild_begin(seeded, 2);
  const NodeId *position = &seeded->results.items[RESULT_POSITION];
  Deriver *deriver = derive_by_uniform(rebuild.to, rebuild.scratch, INPUT_STEP);
  Sweep *sweep = sweep_begin(&rebuild, deriver, position, 3);
  while (rebuild_next(&rebuild)) {
    sweep_before(sweep);
    rebuild_set(&rebuild, rebuild_copy(&rebuild, rebuild.map));
    sweep_after(sweep);
  }
  NodeId slopes[3];
  for (int i = 0; i < 3; i++)
    slopes[i] = derivatives_of(deriver, rebuild.map[position[i]]).along[0];
  Graph *graph = rebuild_finish(&rebuild);
  for (int i = 0; i < 3; i++) graph->results.items[RESULT_POSITION + i] = slopes[i];
  graph_destroy(seeded);
  return graph;
}
