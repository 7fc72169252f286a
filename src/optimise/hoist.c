// Moves uniform work to the CPU: see ir/precomputed.h.
//
// In `a * sin(k * x - w * time)`, the CPU works out w * time. It has 64 bits to do that in, and
// takes whole turns off it, so the GPU's 32 bits see a small angle however long the program runs.
#include "ir/precomputed.h"
#include "ir/rebuild.h"
#include "optimise/passes.h"
#include "optimise/rounding.h"

#define ONE_TURN 6.283185307179586

// A phase as rest + shift: the first in the new graph, the second on the CPU. Both may be 0.
typedef struct {
  NodeId rest, shift;
} Phase;

typedef struct {
  Rebuild rebuild;
  Precomputed *precomputed;
  const uint8_t *marks;
  const bool *is_uniform;
  NodeId *on_cpu;  // of each old node that is uniform
  bool *may_grow;  // the same: whether it rests on a clock, or a uniform that could be one
  Phase *phases;   // of each old node that has a shift
  LIST(int) slots; // for each node of the CPU's graph, 0 or 1 + its slot
} Hoister;

static int *slot_of(Hoister *pass, NodeId on_cpu) {
  while (pass->slots.count <= on_cpu) PUSH(pass->rebuild.scratch, pass->slots, 0);
  return &pass->slots.items[on_cpu];
}

// Gives the input that reads the value, or 0 if there is no room for it.
static NodeId read_slot(Hoister *pass, NodeId on_cpu, Interval interval) {
  Graph *cpu = pass->precomputed->cpu;
  int *slot = slot_of(pass, on_cpu);
  if (!*slot) {
    if (cpu->results.count == pass->precomputed->most_slots) return 0;
    PUSH(cpu->arena, cpu->results, on_cpu);
    *slot = cpu->results.count;
  }
  Node node = {.op = OP_INPUT, .scalar = SCALAR_FLOAT, .width = 1, .operands = {0}};
  node.input.index = pass->precomputed->input;
  node.input.offset = *slot - 1;
  node.interval = interval;
  return graph_intern(pass->rebuild.to, &node);
}

// The results, and what goes round a loop or into a call.
static bool *find_exits(const Hoister *pass) {
  const Graph *graph = pass->rebuild.from;
  bool *is_exit = NEW_ARRAY(pass->rebuild.scratch, bool, graph->nodes.count);
  for (int i = 0; i < graph->results.count; i++) is_exit[graph->results.items[i]] = true;
  for (NodeId id = 1; id < graph->nodes.count; id++)
    if (pass->rebuild.uses[id]) is_exit[node_at(graph, id)->link] = true;
  return is_exit;
}

// The CPU's graph

static NodeId in_32_bits(Graph *cpu, NodeId value) {
  if (node_at(cpu, value)->scalar != SCALAR_FLOAT) return value;
  return graph_intern(
      cpu,
      &(Node){
          .op = OP_DETACH, .scalar = SCALAR_FLOAT, .arity = 1, .width = 1, .operands = {value}});
}

// What could be NaN or jump after a different rounding is rounded as on the GPU.
static NodeId copy_to_cpu(const Hoister *pass, const Node *node) {
  Graph *cpu = pass->precomputed->cpu;
  if (node->op == OP_INPUT && node->input.index == pass->precomputed->input)
    return cpu->results.items[node->input.offset];
  if (node->op == OP_INPUT) return input(cpu, node->input.index, node->input.offset, node->scalar);
  if (node->op == OP_CONSTANT) return constant(cpu, node->scalar, node->value);
  if (has_trait(node->op, MARKS)) return pass->on_cpu[node->operands[0]];
  bool rounds = has_trait(node->op, HAS_EDGE | JUMPS) ||
                (pass->marks[pass->rebuild.at] & (HAS_EDGE_BELOW | HAS_EDGE_ABOVE));
  NodeId operands[MOST_OPERANDS] = {0};
  for (int i = 0; i < node->arity; i++) {
    operands[i] = pass->on_cpu[node->operands[i]];
    if (rounds) operands[i] = in_32_bits(cpu, operands[i]);
  }
  if (node->op == OP_ROOT) return apply1(cpu, OP_SQRT, operands[0]);
  if (node->op == OP_SAFE_RSQRT)
    return apply1(cpu, OP_INVERSE_SQRT,
                  write_out(cpu, OP_LIFT, (NodeId[]){operands[0], number(cpu, TINY)}));
  NodeId stepwise = write_out(cpu, node->op, operands);
  if (stepwise) return stepwise;
  return apply(cpu, node->op == OP_BRANCH ? OP_SELECT : node->op, operands);
}

// Phases

// A vector is taken for a place. In `sin(x - origin.x)` the two may be far out and cancel exactly,
// which they would not do once the origin had lost its turns.
static bool may_be_clock(const Hoister *pass, const Node *input) {
  int index = input->input.index;
  return index != pass->precomputed->input && pass->precomputed->kinds[index] == UNIFORM_SCALAR;
}

static Phase phase_of(const Hoister *pass, NodeId old) {
  if (pass->may_grow[old]) return (Phase){number(pass->rebuild.to, 0), pass->on_cpu[old]};
  if (pass->phases[old].shift) return pass->phases[old];
  return (Phase){pass->rebuild.map[old], number(pass->precomputed->cpu, 0)};
}

static bool has_shift(const Hoister *pass, NodeId old) {
  return pass->may_grow[old] || pass->phases[old].shift;
}

// Carries a shift through sums, and through products with a uniform.
static Phase split_phase(const Hoister *pass, const Node *node) {
  Graph *graph = pass->rebuild.to, *cpu = pass->precomputed->cpu;
  NodeId a = node->operands[0];
  NodeId b = node->operands[1];
  if (node->op == OP_MULTIPLY && pass->is_uniform[a]) {
    a = node->operands[1];
    b = node->operands[0];
  }
  bool adds =
      (node->op == OP_ADD || node->op == OP_SUBTRACT) && (has_shift(pass, a) || has_shift(pass, b));
  bool scales = (node->op == OP_MULTIPLY || node->op == OP_DIVIDE) && pass->phases[a].shift;
  bool turns = node->op == OP_NEGATE && pass->phases[a].shift;
  if (!adds && !scales && !turns) return (Phase){0};
  Phase left = phase_of(pass, a), right = {0};
  if (adds) right = phase_of(pass, b);
  if (scales) right = (Phase){pass->rebuild.map[b], pass->on_cpu[b]};
  NodeId rest = apply2(graph, node->op, left.rest, right.rest);
  return (Phase){rest, apply2(cpu, node->op, left.shift, right.shift)};
}

// Gives 0 if the wave's phase has no shift.
static NodeId with_small_phase(Hoister *pass, const Node *wave) {
  Graph *graph = pass->rebuild.to, *cpu = pass->precomputed->cpu;
  Phase phase = pass->phases[wave->operands[0]];
  if (!phase.shift || is_constant(cpu, phase.shift)) return 0;
  NodeId angle = apply2(cpu, OP_MOD, phase.shift, number(cpu, ONE_TURN));
  NodeId shift = read_slot(
      pass, angle,
      (Interval){-7, 7, node_at(graph, pass->rebuild.map[wave->operands[0]])->interval.hazards});
  if (!shift) return 0;
  NodeId sum = add(graph, phase.rest, shift);
  graph_label(graph, sum, node_at(pass->rebuild.from, wave->operands[0])->label);
  return apply1(graph, wave->op, sum);
}

static bool is_wave(const Node *node) { return node->op == OP_SIN || node->op == OP_COS; }

static bool is_linear_step(const Hoister *pass, const Node *node) {
  if (node->op == OP_ADD || node->op == OP_SUBTRACT || node->op == OP_NEGATE) return true;
  if (node->op == OP_MULTIPLY && pass->is_uniform[node->operands[0]]) return true;
  return (node->op == OP_MULTIPLY || node->op == OP_DIVIDE) && pass->is_uniform[node->operands[1]];
}

// The values that count for more than their angle. In `sin(u) / u`, both must see the same u.
static bool *find_amounts(const Hoister *pass) {
  const Graph *graph = pass->rebuild.from;
  bool *is_amount = find_exits(pass);
  for (NodeId id = graph->nodes.count - 1; id > 0; id--) {
    const Node *node = node_at(graph, id);
    if (!pass->rebuild.uses[id] || is_wave(node)) continue;
    if (!is_amount[id] && is_linear_step(pass, node)) continue;
    for (int i = 0; i < node->arity; i++) is_amount[node->operands[i]] = true;
  }
  return is_amount;
}

static void follow_uniform(Hoister *pass, const Node *node) {
  NodeId id = pass->rebuild.at;
  pass->on_cpu[id] = copy_to_cpu(pass, node);
  pass->may_grow[id] = node->op == OP_INPUT && may_be_clock(pass, node);
  for (int i = 0; i < node->arity; i++) pass->may_grow[id] |= pass->may_grow[node->operands[i]];
}

static Hoister begin_hoisting(const Graph *graph) {
  Hoister pass = {.rebuild = rebuild_begin(graph, 2), .precomputed = graph->precomputed};
  Arena *scratch = pass.rebuild.scratch;
  pass.marks = mark_rounding(graph, pass.rebuild.uses, scratch);
  pass.is_uniform = mark_uniform_work(graph, scratch);
  pass.on_cpu = NEW_ARRAY(scratch, NodeId, graph->nodes.count);
  pass.may_grow = NEW_ARRAY(scratch, bool, graph->nodes.count);
  pass.phases = NEW_ARRAY(scratch, Phase, graph->nodes.count);
  const Graph *cpu = graph->precomputed->cpu;
  for (int i = 0; i < cpu->results.count; i++) *slot_of(&pass, cpu->results.items[i]) = i + 1;
  return pass;
}

Graph *reduce_phases(const Graph *graph) {
  if (!graph->precomputed) return NULL;
  Hoister pass = begin_hoisting(graph);
  Rebuild *rebuild = &pass.rebuild;
  const bool *is_amount = find_amounts(&pass);
  for (const Node *node; (node = rebuild_next(rebuild));) {
    NodeId id = rebuild->at, replacement = 0;
    if (pass.is_uniform[id])
      follow_uniform(&pass, node);
    else if (is_wave(node) && !(pass.marks[id] & FEEDS_JUMP))
      replacement = with_small_phase(&pass, node);
    else if (node->scalar == SCALAR_FLOAT && is_linear_step(&pass, node) && !is_amount[id])
      pass.phases[id] = split_phase(&pass, node);
    rebuild_set(rebuild, replacement ? replacement : rebuild_copy(rebuild, rebuild->map));
  }
  return rebuild_finish(rebuild);
}

// Hoisting

// A sign and a size cost a GPU nothing.
static bool is_worth_a_slot(const Hoister *pass, NodeId id) {
  const Node *node = node_at(pass->rebuild.from, id);
  if (!pass->is_uniform[id] || node->scalar != SCALAR_FLOAT) return false;
  return operations[node->op].cycles > 0 && !(pass->marks[id] & (FEEDS_JUMP | IS_FINAL));
}

// The largest pieces of uniform work that the rest of the graph reads.
static bool *find_pieces(const Hoister *pass) {
  const Graph *graph = pass->rebuild.from;
  bool *is_read = find_exits(pass);
  for (NodeId id = graph->nodes.count - 1; id > 0; id--) {
    if (!pass->rebuild.uses[id] || is_worth_a_slot(pass, id)) continue;
    const Node *node = node_at(graph, id);
    for (int i = 0; i < node->arity && (is_read[id] || !pass->is_uniform[id]); i++)
      is_read[node->operands[i]] = true;
    is_read[id] = false;
  }
  return is_read;
}

Graph *hoist_uniforms(const Graph *graph) {
  if (!graph->precomputed) return NULL;
  Hoister pass = begin_hoisting(graph);
  Rebuild *rebuild = &pass.rebuild;
  const bool *is_piece = find_pieces(&pass);
  for (const Node *node; (node = rebuild_next(rebuild));) {
    NodeId id = rebuild->at;
    if (pass.is_uniform[id]) follow_uniform(&pass, node);
    NodeId slot = is_piece[id] ? read_slot(&pass, pass.on_cpu[id], node->interval) : 0;
    rebuild_set(rebuild, slot ? slot : rebuild_copy(rebuild, rebuild->map));
  }
  return rebuild_finish(rebuild);
}
