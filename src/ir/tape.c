#include "ir/tape.h"

#include <limits.h>

#include "ir/split.h"

// A value, before it has a register. They are numbered from 1.
typedef struct {
  int first, last; // the steps between which it must last
  int place;       // its register
} Value;

typedef struct {
  int start, end, outer; // `outer` is 1 + the loop round it, or 0
} Loop;

// The routine, or one of its functions. There is no recursion, so each needs its values only once.
typedef struct {
  const Graph *graph;
  Schedule schedule;
  int *values;   // by node
  int **results; // by call
  int mask, start, end;
} Body;

typedef struct {
  Arena *arena;
  Tape tape;
  Split split;
  Body *bodies; // by region
  Body *body;
  LIST(Value) values;
  LIST(Loop) loops;
  LIST(int) loop_of; // by step, as `outer` is
  int loop;
  bool reuses;
} Recorder;

// Values

static int new_value(Recorder *recorder) {
  PUSH(recorder->arena, recorder->values, (Value){INT_MAX, -1});
  return recorder->values.count - 1;
}

// One with a register to itself.
static int new_lasting_value(Recorder *recorder) {
  int value = new_value(recorder);
  LAST(recorder->values) = (Value){-1, INT_MAX, recorder->tape.register_count++};
  return value;
}

static int value_of(const Recorder *recorder, NodeId id) { return recorder->body->values[id]; }

static const Node *node_of(const Recorder *recorder, NodeId id) {
  return node_at(recorder->body->graph, id);
}

// Steps

static int add_step(Recorder *recorder, Step step) {
  step.graph = recorder->body->graph;
  PUSH(recorder->arena, recorder->tape.steps, step);
  PUSH(recorder->arena, recorder->loop_of, recorder->loop);
  return recorder->tape.steps.count - 1;
}

static void add_copy(Recorder *recorder, int to, int from) {
  add_step(recorder, (Step){STEP_COPY, .result = to, .operands = {from}});
}

static int add_compute(Recorder *recorder, Op op, Scalar scalar, int mask, const int operands[3]) {
  Step step = {STEP_COMPUTE, op, scalar, {scalar, scalar, scalar}, new_value(recorder), mask};
  if (op == OP_SELECT) step.scalars[0] = SCALAR_BOOL;
  for (int i = 0; i < 3; i++) step.operands[i] = operands[i];
  add_step(recorder, step);
  return step.result;
}

// As a choice, since outside the mask the condition may hold anything.
static int add_and(Recorder *recorder, int mask, int condition) {
  return add_compute(recorder, OP_SELECT, SCALAR_BOOL, recorder->tape.mask,
                     (int[3]){mask, condition, 0});
}

static void land_jump(Recorder *recorder, int jump) {
  recorder->tape.steps.items[jump].target = recorder->tape.steps.count;
}

static void take_operands(const Recorder *recorder, Step *step, const NodeId *ids, int count,
                          int first) {
  for (int i = 0; i < count; i++) {
    step->operands[first + i] = value_of(recorder, ids[i]);
    step->scalars[first + i] = node_of(recorder, ids[i])->scalar;
  }
}

// Term by term, as GLSL defines it, since hashes are made of its rounding.
static int record_dot(Recorder *recorder, const Node *node, int mask) {
  const Node *a = node_of(recorder, node->operands[0]), *b = node_of(recorder, node->operands[1]);
  int sum = 0;
  for (int i = 0; i < a->arity; i++) {
    int factors[3] = {value_of(recorder, a->operands[i]), value_of(recorder, b->operands[i])};
    int term = add_compute(recorder, OP_MULTIPLY, SCALAR_FLOAT, mask, factors);
    sum = i ? add_compute(recorder, OP_ADD, SCALAR_FLOAT, mask, (int[3]){sum, term}) : term;
  }
  return sum;
}

// An element's index is the first operand. A texture's offset follows its three coordinates.
static int record_read(Recorder *recorder, const Node *node, int mask) {
  Step step = {STEP_READ, node->op, node->scalar, .mask = mask, .node = node};
  step.result = new_value(recorder);
  if (node->op == OP_LOOKUP || node->op == OP_TABLE)
    take_operands(recorder, &step, node->operands + 1, 1, 0);
  const Node *read = node->op == OP_COMPONENT ? node_of(recorder, node->operands[0]) : NULL;
  for (int i = 1; read && i < read->arity; i += 2) {
    const Node *vector = node_of(recorder, read->operands[i]);
    take_operands(recorder, &step, vector->operands, vector->arity, i == 1 ? 0 : 3);
  }
  add_step(recorder, step);
  return step.result;
}

static int record_scalar(Recorder *recorder, const Node *node, int mask) {
  const Body *body = recorder->body;
  if (node->op == OP_CONSTANT) {
    int value = new_lasting_value(recorder);
    PUSH(recorder->arena, recorder->tape.constants,
         (Constant){LAST(recorder->values).place, node->scalar, node->value});
    return value;
  }
  if (node->op == OP_INPUT || node->op == OP_LOOKUP || node->op == OP_TABLE)
    return record_read(recorder, node, mask);
  if (node->op == OP_COMPONENT) {
    const Node *vector = node_of(recorder, node->operands[0]);
    if (vector->op != OP_VECTOR) return record_read(recorder, node, mask);
    return value_of(recorder, vector->operands[constant_operand(body->graph, node, 1)]);
  }
  if (node->op == OP_DOT) return record_dot(recorder, node, mask);
  if (node->op == OP_EXIT) return value_of(recorder, node->operands[1]);
  if (has_trait(node->op, MARKS)) return value_of(recorder, node->operands[0]);
  if (node->op == OP_RETURNED)
    return body->results[node->operands[0]][constant_operand(body->graph, node, 1)];
  assert(operations[node->op].value);
  Op op = node->op == OP_BRANCH ? OP_SELECT : node->op;
  Step step = {STEP_COMPUTE, op, node->scalar, .result = new_value(recorder), .mask = mask};
  take_operands(recorder, &step, node->operands, node->arity, 0);
  add_step(recorder, step);
  return step.result;
}

// Structure

static void record_block(Recorder *recorder, const Block *block, int mask);

// All the new values are worked out before any is stored, since one may be another's old value.
static void record_next_values(Recorder *recorder, NodeList carried, int going) {
  int *chosen = NEW_ARRAY(recorder->arena, int, carried.count);
  for (int i = 0; i < carried.count; i++) {
    const Node *node = node_of(recorder, carried.items[i]);
    int operands[] = {going, value_of(recorder, node->link), value_of(recorder, carried.items[i])};
    chosen[i] = add_compute(recorder, OP_SELECT, node->scalar, recorder->tape.mask, operands);
  }
  for (int i = 0; i < carried.count; i++)
    add_copy(recorder, value_of(recorder, carried.items[i]), chosen[i]);
}

static void record_loop(Recorder *recorder, const Construct *loop, int mask) {
  const Node *node = node_of(recorder, loop->at);
  for (int i = 0; i < loop->members.count; i++) {
    NodeId id = loop->members.items[i];
    recorder->body->values[id] = new_value(recorder);
    add_copy(recorder, value_of(recorder, id),
             value_of(recorder, node_of(recorder, id)->operands[0]));
  }
  int going = new_value(recorder);
  add_copy(recorder, going, mask);
  int start = recorder->tape.steps.count;
  PUSH(recorder->arena, recorder->loops, (Loop){start, 0, recorder->loop});
  int own = recorder->loop = recorder->loops.count;

  record_block(recorder, loop->blocks[0], going);
  add_copy(recorder, going, add_and(recorder, going, value_of(recorder, node->operands[0])));
  int exit = add_step(recorder, (Step){STEP_JUMP_IF_NONE, .mask = going});
  add_step(recorder, (Step){STEP_COUNT_TURN, .mask = going, .node = node});
  record_block(recorder, loop->blocks[1], going);
  record_next_values(recorder, loop->members, going);
  recorder->loops.items[own - 1].end = add_step(recorder, (Step){STEP_JUMP, .target = start});
  land_jump(recorder, exit);
  recorder->loop = recorder->loops.items[own - 1].outer;
}

// What an arm that was skipped leaves in its registers is never chosen.
static void record_branch(Recorder *recorder, const Construct *choice, int mask) {
  int condition = value_of(recorder, node_of(recorder, choice->at)->operands[0]);
  for (int arm = 0; arm < 2; arm++) {
    if (!choice->blocks[arm]->nodes.count) continue;
    int taken = condition;
    if (arm)
      taken = add_compute(recorder, OP_NOT, SCALAR_BOOL, recorder->tape.mask, (int[3]){taken});
    taken = add_and(recorder, mask, taken);
    int skip = add_step(recorder, (Step){STEP_JUMP_IF_NONE, .mask = taken});
    record_block(recorder, choice->blocks[arm], taken);
    land_jump(recorder, skip);
  }
  for (int i = 0; i < choice->members.count; i++) {
    NodeId id = choice->members.items[i];
    recorder->body->values[id] = record_scalar(recorder, node_of(recorder, id), mask);
  }
}

static void record_call(Recorder *recorder, NodeId id, int mask) {
  const Graph *graph = recorder->body->graph;
  const Node *call = node_at(graph, id);
  const Callee *callee = recorder->split.by_region[region_of(graph, call)];
  const Body *body = &recorder->bodies[callee->region];
  for (int i = 0; i < callee->parameters.count; i++)
    add_copy(recorder, body->values[callee->parameters.items[i]],
             value_of(recorder, argument_for(graph, call, callee, i)));
  add_copy(recorder, body->mask, mask);
  add_step(recorder, (Step){STEP_CALL, .target = body->start});
  int *results = recorder->body->results[id] =
      NEW_ARRAY(recorder->arena, int, callee->results.count);
  for (int i = 0; i < callee->results.count; i++) {
    results[i] = new_value(recorder);
    add_copy(recorder, results[i], body->values[body->graph->results.items[RESULT_VARYINGS + i]]);
  }
}

static void record_block(Recorder *recorder, const Block *block, int mask) {
  Body *body = recorder->body;
  for (int i = 0; i < block->nodes.count; i++) {
    NodeId id = block->nodes.items[i];
    const Node *node = node_at(body->graph, id);
    const Construct *construct = body->schedule.constructs[id];
    bool has_value = node->width == 1 && node->scalar != SCALAR_SAMPLER && node->op != OP_ARGUMENT;
    if (node->op == OP_LOOP)
      record_loop(recorder, construct, mask);
    else if (construct)
      record_branch(recorder, construct, mask);
    else if (node->op == OP_CALL)
      record_call(recorder, id, mask);
    else if (has_value && !body->values[id])
      body->values[id] = record_scalar(recorder, node, mask);
  }
}

// Registers

// A value from before a loop is needed again in each turn.
static void note_use(Recorder *recorder, int number, int step) {
  Value *value = &recorder->values.items[number];
  if (step < value->first) value->first = step;
  int last = step;
  for (int loop = recorder->loop_of.items[step]; loop;) {
    Loop around = recorder->loops.items[loop - 1];
    if (around.start <= value->first) break;
    last = around.end;
    loop = around.outer;
  }
  if (last > value->last) value->last = last;
}

// The register that was freed last is taken first, since it is still in the cache. No two bodies
// share one, so a call spoils nothing.
static void give_registers(Recorder *recorder, const Body *body, int first_value) {
  Arena *arena = recorder->arena;
  Step *steps = recorder->tape.steps.items;
  for (int at = body->start; at < body->end; at++) {
    note_use(recorder, steps[at].result, at);
    note_use(recorder, steps[at].mask, at);
    for (int i = 0; i < MOST_STEP_OPERANDS; i++) note_use(recorder, steps[at].operands[i], at);
  }
  // Lists of the values that end at each step, linked by number.
  int *ending = NEW_ARRAY(arena, int, body->end - body->start);
  int *next_ending = NEW_ARRAY(arena, int, recorder->values.count - first_value);
  LIST(int) free = {0};
  for (int at = body->start; at < body->end; at++) {
    Value *value = &recorder->values.items[steps[at].result];
    if (value->first == at)
      value->place = free.count ? free.items[--free.count] : recorder->tape.register_count++;
    if (recorder->reuses && value->first == at && value->last < body->end) {
      next_ending[steps[at].result - first_value] = ending[value->last - body->start];
      ending[value->last - body->start] = steps[at].result;
    }
    for (int v = ending[at - body->start]; v; v = next_ending[v - first_value])
      PUSH(arena, free, recorder->values.items[v].place);
  }
}

static void record_body(Recorder *recorder, int region, const Graph *graph, NodeList parameters) {
  Arena *arena = recorder->arena;
  int first_value = recorder->values.count;
  Body *body = recorder->body = &recorder->bodies[region];
  *body = (Body){graph, schedule_graph(graph, OP_BRANCH, arena),
                 NEW_ARRAY(arena, int, graph->nodes.count),
                 NEW_ARRAY(arena, int *, graph->nodes.count)};
  body->mask = region ? new_lasting_value(recorder) : recorder->tape.mask;
  for (int i = 0; i < parameters.count; i++)
    body->values[parameters.items[i]] = new_lasting_value(recorder);
  body->start = recorder->tape.steps.count;
  record_block(recorder, body->schedule.top, body->mask);
  body->end = add_step(recorder, (Step){STEP_RETURN});
  for (int i = 0; i < graph->results.count; i++)
    recorder->values.items[body->values[graph->results.items[i]]].last = INT_MAX;
  give_registers(recorder, body, first_value);
}

static void name_registers(Recorder *recorder, const Graph *graph) {
  Tape *tape = &recorder->tape;
  const Value *values = recorder->values.items;
  for (Step *step = tape->steps.items; step < tape->steps.items + tape->steps.count; step++) {
    step->result = values[step->result].place;
    step->mask = values[step->mask].place;
    for (int i = 0; i < MOST_STEP_OPERANDS; i++)
      step->operands[i] = values[step->operands[i]].place;
  }
  tape->mask = values[tape->mask].place;
  int *registers = NEW_ARRAY(recorder->arena, int, graph->nodes.count);
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    registers[id] =
        values[value_of(recorder, recorder->split.map ? recorder->split.map[id] : id)].place;
  }
  tape->registers = registers;
}

Tape record_tape(const Graph *graph, Arena *arena, bool reuses) {
  Recorder recorder = {arena, .split = split_functions(graph, arena), .reuses = reuses};
  const Split *split = &recorder.split;
  recorder.body = recorder.bodies =
      NEW_ARRAY(arena, Body, split->map ? graph->structure->regions.count : 1);
  new_lasting_value(&recorder); // zero
  recorder.tape.mask = new_lasting_value(&recorder);
  int jump = add_step(&recorder, (Step){STEP_JUMP});
  for (int i = 0; i < split->callees.count; i++) {
    const Callee *callee = split->callees.items[i];
    record_body(&recorder, callee->region, callee->graph, callee->parameters);
  }
  land_jump(&recorder, jump);
  record_body(&recorder, 0, split->main, (NodeList){0});
  name_registers(&recorder, graph);
  return recorder.tape;
}
