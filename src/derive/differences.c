#include "derive/differences.h"

#include "derive/cofactor.h"
#include "ir/dependence.h"
#include "ir/rebuild.h"
#include "ir/structure.h"

// One more run of the warp, a step away.
typedef struct {
  NodeId direction[3];
  NodeId *map;
} Probe;

// A probe goes round each loop, and through each call and branch, in step with the vertex itself.
static NodeId probed_structure(Rebuild *rebuild, const Node *node, const Probe *probe) {
  Graph *graph = rebuild->to;
  NodeId *here = &rebuild->map[rebuild->at];
  const NodeId *operands = node->operands;
  if (node->op == OP_CARRIED)
    return new_carried(graph, region_of(rebuild->from, node), probe->map[operands[0]]);
  if (node->op == OP_PARAMETER)
    return new_parameter(graph, region_of(rebuild->from, node), node->scalar);
  if (node->op == OP_EXIT || node->op == OP_RESULT || node->op == OP_BRANCH)
    return apply3(graph, node->op, rebuild->map[operands[0]], probe->map[operands[1]],
                  probe->map[operands[2]]);
  if (node->op == OP_ARGUMENT && probe->map[node->link] != rebuild->map[node->link])
    *here = add_argument(graph, *here, probe->map[node->link], probe->map[operands[2]]);
  return *here;
}

static NodeId probed(Rebuild *rebuild, const Node *node, const Probe *probe, NodeId step,
                     bool moves) {
  Graph *graph = rebuild->to;
  NodeId here = rebuild->map[rebuild->at];
  if (!moves && node->op != OP_ARGUMENT) return here;
  if (node->op == OP_INPUT)
    return add(graph, here, multiply(graph, step, probe->direction[node->input.offset]));
  if (has_trait(node->op, STRUCTURE) || node->op == OP_BRANCH)
    return probed_structure(rebuild, node, probe);
  if (node->op == OP_DETACH) return here;
  if (node->op != OP_WITH_SLOPE) return rebuild_copy(rebuild, probe->map);
  NodeId like = node->operands[1];
  return add(graph, here, subtract(graph, probe->map[like], rebuild->map[like]));
}

static void link_probe(const Rebuild *rebuild, const Probe *probe) {
  for (NodeId id = 1; id < rebuild->from->nodes.count; id++) {
    const Node *node = node_at(rebuild->from, id);
    if (node->op == OP_CARRIED && probe->map[id] != rebuild->map[id])
      set_next(rebuild->to, probe->map[id], probe->map[node->link]);
  }
}

// Gives how many probes the routine needs.
static int aim_probes(Rebuild *rebuild, RoutineKind kind, Probe probes[3]) {
  Graph *graph = rebuild->to;
  NodeId normal[3], tangents[2][3];
  for (int i = 0; i < 3; i++) normal[i] = input(graph, INPUT_NORMAL, i, SCALAR_FLOAT);
  pick_tangents(graph, normal, tangents);
  for (int probe = 0; probe < 3; probe++) {
    probes[probe].map = NEW_ARRAY(rebuild->scratch, NodeId, rebuild->from->nodes.count);
    NodeId *direction = probes[probe].direction;
    for (int i = 0; i < 3; i++) {
      if (kind == ROUTINE_JACOBIAN)
        direction[i] = number(graph, i == probe);
      else if (probe < 2)
        direction[i] = tangents[probe][i];
      else
        direction[i] = input(graph, INPUT_TANGENT, i, SCALAR_FLOAT);
    }
  }
  return kind == ROUTINE_NORMAL ? 2 : 3;
}

static void set_results(Graph *graph, RoutineKind kind, NodeId rises[3][3], NodeId step) {
  NodeId *results = graph->results.items;
  if (kind != ROUTINE_JACOBIAN) cross_product(graph, rises[0], rises[1], &results[RESULT_NORMAL]);
  for (int i = 0; kind == ROUTINE_TANGENT && i < 3; i++)
    results[RESULT_TANGENT + i] = divide(graph, rises[2][i], step);
  for (int i = 0; kind == ROUTINE_JACOBIAN && i < 9; i++)
    results[RESULT_JACOBIAN + i] = divide(graph, rises[i / 3][i % 3], step);
}

Graph *add_differences(const Graph *warp, DeriveOptions options) {
  Rebuild rebuild = rebuild_begin(warp, 4);
  Graph *graph = rebuild.to;
  NodeId step = options.step == 0 ? input(graph, INPUT_STEP, 0, SCALAR_FLOAT)
                                  : number(graph, (float)options.step);
  const uint8_t *sources = mark_dependence(warp, rebuild.scratch);
  Probe probes[3];
  int count = aim_probes(&rebuild, options.kind, probes);
  for (const Node *node; (node = rebuild_next(&rebuild));) {
    rebuild_set(&rebuild, rebuild_copy(&rebuild, rebuild.map));
    for (int i = 0; i < count; i++)
      probes[i].map[rebuild.at] =
          probed(&rebuild, node, &probes[i], step, sources[rebuild.at] & DEPENDS_ON_POSITION);
  }
  for (int i = 0; i < count; i++) link_probe(&rebuild, &probes[i]);
  const NodeId *moved =
      &warp->results.items[options.kind == ROUTINE_JACOBIAN ? RESULT_OFFSET : RESULT_POSITION];
  NodeId rises[3][3] = {0};
  for (int probe = 0; probe < count; probe++)
    for (int i = 0; i < 3; i++)
      rises[probe][i] = subtract(graph, probes[probe].map[moved[i]], rebuild.map[moved[i]]);
  set_results(rebuild_finish(&rebuild), options.kind, rises, step);
  return graph;
}
