#include "ir/evaluate.h"

#include <float.h>
#include <math.h>

#include "ir/split.h"

typedef struct {
  const double *values;
  const Texture *texture;
  int stride; // of an array: the scalars in one element
  int lane_stride;
} Binding;

// The routine, or one of its functions. There is no recursion, so each needs only one.
typedef struct {
  const Graph *graph;
  Schedule schedule;
  double *values;   // of each node in each lane; a vector's is worked out where it is used
  double *next;     // of each carried value
  double **results; // of each call in each lane
} Activation;

struct Evaluator {
  Arena *arena;
  Precision precision;
  Split split;
  Activation *frames;         // by region
  Activation *frame;          // the one in hand
  LIST(Binding) bindings;     // by input
  int lane;                   // of the value in hand
  int turns[EVALUATOR_LANES]; // of all loops, in this run
};

static double *values_in(const Activation *frame, int lane) {
  return frame->values + (size_t)lane * frame->graph->nodes.count;
}

static double *own_values(const Evaluator *evaluator) {
  return values_in(evaluator->frame, evaluator->lane);
}

static double **results_of(const Activation *frame, int lane, NodeId call) {
  return &frame->results[(size_t)lane * frame->graph->nodes.count + call];
}

static Activation new_frame(const Graph *graph, Arena *arena) {
  int count = graph->nodes.count, in_all_lanes = count * EVALUATOR_LANES;
  return (Activation){graph, schedule_graph(graph, OP_BRANCH, arena),
                      NEW_ARRAY(arena, double, in_all_lanes),
                      NEW_ARRAY(arena, double, graph->holds[OP_LOOP] ? count : 0),
                      NEW_ARRAY(arena, double *, graph->holds[OP_CALL] ? in_all_lanes : 0)};
}

Evaluator *evaluator_create(const Graph *graph, Arena *arena, Precision precision) {
  Evaluator *evaluator = NEW(arena, Evaluator);
  Split split = split_functions(graph, arena);
  Activation *frames =
      NEW_ARRAY(arena, Activation, split.map ? graph->structure->regions.count : 1);
  *evaluator = (Evaluator){arena, precision, split, frames, frames};
  frames[0] = new_frame(split.main, arena);
  for (int i = 0; i < split.callees.count; i++)
    frames[split.callees.items[i]->region] = new_frame(split.callees.items[i]->graph, arena);
  return evaluator;
}

static Binding *binding_of(Evaluator *evaluator, int input) {
  while (evaluator->bindings.count <= input)
    PUSH(evaluator->arena, evaluator->bindings, (Binding){0});
  return &evaluator->bindings.items[input];
}

void evaluator_bind_lanes(Evaluator *evaluator, int input, const double *values, int stride) {
  Binding *binding = binding_of(evaluator, input);
  binding->values = values;
  binding->lane_stride = stride;
}

void evaluator_bind_texture(Evaluator *evaluator, int input, const Texture *texture) {
  binding_of(evaluator, input)->texture = texture;
}

void evaluator_bind_module(Evaluator *evaluator, const Module *module) {
  for (int i = 0; i < module->inputs.count; i++) {
    const Global *input = &module->inputs.items[i];
    Binding *binding = binding_of(evaluator, i);
    binding->stride = element_or_self(input->type)->size;
    if (input->default_values) binding->values = input->default_values;
  }
}

static inline double rounded(Precision precision, double value) {
  if (precision == PRECISION_DOUBLE) return value;
  if (fabs(value) <= FLT_MAX) return (float)value;
  if (fabs(value) >= 0x1.ffffffp127) return copysign(INFINITY, value);
  return isnan(value) ? value : copysign(FLT_MAX, value);
}

static inline double read_input(const Evaluator *evaluator, const Node *input, int element) {
  if (input->input.index >= evaluator->bindings.count) return 0;
  const Binding *binding = &evaluator->bindings.items[input->input.index];
  assert(binding->stride || !element);
  if (!binding->values) return 0;
  const double *values = binding->values + evaluator->lane * binding->lane_stride;
  return values[element * binding->stride + input->input.offset];
}

static void read_vector(const Evaluator *evaluator, NodeId id, double *parts) {
  const Node *vector = node_at(evaluator->frame->graph, id);
  for (int i = 0; i < vector->arity; i++) parts[i] = own_values(evaluator)[vector->operands[i]];
}

static double component_of(Evaluator *evaluator, const Node *vector, int index) {
  const Graph *graph = evaluator->frame->graph;
  const double *values = own_values(evaluator);
  if (vector->op == OP_VECTOR) return values[vector->operands[index]];
  const Node *sampler = node_at(graph, vector->operands[0]);
  const Texture *texture = binding_of(evaluator, sampler->input.index)->texture;
  if (vector->op == OP_TEXTURE_SIZE) return texture_extent(texture, index);
  Reading reading = {type_of_node(sampler), .channel = index};
  read_vector(evaluator, vector->operands[1], reading.at);
  if (vector->op == OP_TEXEL_FETCH) return texture_fetch(texture, reading);
  assert(vector->op == OP_TEXTURE);
  if (vector->arity == 4) read_vector(evaluator, vector->operands[3], reading.offset);
  return texture_sample(texture, reading);
}

static double dot_product(const Evaluator *evaluator, const Node *a, const Node *b) {
  const double *values = own_values(evaluator);
  double sum = 0;
  for (int i = 0; i < a->arity; i++) {
    double term = rounded(evaluator->precision, values[a->operands[i]] * values[b->operands[i]]);
    sum = rounded(evaluator->precision, sum + term);
  }
  return sum;
}

// Step by step as GLSL defines it, since hashes are made of its rounding.
static double modulo(const Evaluator *evaluator, double a, double b) {
  double turns = floor(rounded(evaluator->precision, a / b));
  return a - rounded(evaluator->precision, b * turns);
}

static double value_of(Evaluator *evaluator, const Node *node) {
  if (node->op == OP_CONSTANT) return node->value;
  double operands[MOST_OPERANDS] = {0};
  for (int i = 0; i < node->arity; i++) operands[i] = own_values(evaluator)[node->operands[i]];
  const Node *first = node_at(evaluator->frame->graph, node->operands[0]);
  const Node *second = node_at(evaluator->frame->graph, node->operands[1]);
  if (node->op == OP_LOOKUP) return read_input(evaluator, first, (int)operands[1]);
  if (node->op == OP_COMPONENT) return component_of(evaluator, first, (int)operands[1]);
  if (node->op == OP_DOT) return dot_product(evaluator, first, second);
  if (node->op == OP_MOD) return modulo(evaluator, operands[0], operands[1]);
  if (node->op == OP_TABLE)
    return evaluator->frame->graph->structure->tables.items[(int)operands[0]]
        .values[(int)operands[1]];
  if (node->op == OP_RETURNED)
    return (*results_of(evaluator->frame, evaluator->lane, node->operands[0]))[(int)operands[1]];
  if (node->op == OP_EXIT) return operands[1];
  assert(operations[node->op].value);
  return compute(node->op, node->scalar, operands);
}

// Lanes run together, so that each node is looked at once for them all. They part at a loop or an
// `if`.
typedef struct {
  int first, end;
} Lanes;

static void run_block(Evaluator *evaluator, const Block *block, Lanes lanes);

static void count_turn(Evaluator *evaluator, const Node *loop, int lane) {
  if (++evaluator->turns[lane] <= LIMIT_EVALUATED_TURNS) return;
  fatal(evaluator->frame->graph->context, (Location){.offset = loop->source},
        "this loop has not ended after %d turns for one vertex, which is the limit; look at the "
        "uniforms that bound it",
        LIMIT_EVALUATED_TURNS);
}

static void run_loop(Evaluator *evaluator, const Construct *loop, int lane) {
  const Activation *frame = evaluator->frame;
  const Node *node = node_at(frame->graph, loop->at);
  const NodeId *carried = loop->members.items;
  int count = loop->members.count;
  double *values = values_in(frame, lane);
  Lanes alone = {lane, lane + 1};
  for (int i = 0; i < count; i++)
    values[carried[i]] = values[node_at(frame->graph, carried[i])->operands[0]];
  for (;;) {
    run_block(evaluator, loop->blocks[0], alone);
    if (values[node->operands[0]] == 0) return;
    count_turn(evaluator, node, lane);
    run_block(evaluator, loop->blocks[1], alone);
    for (int i = 0; i < count; i++)
      frame->next[carried[i]] = values[node_at(frame->graph, carried[i])->link];
    for (int i = 0; i < count; i++) values[carried[i]] = frame->next[carried[i]];
  }
}

static void run_branch(Evaluator *evaluator, const Construct *choice, int lane) {
  const Activation *frame = evaluator->frame;
  double *values = values_in(frame, lane);
  int arm = values[node_at(frame->graph, choice->at)->operands[0]] == 0;
  run_block(evaluator, choice->blocks[arm], (Lanes){lane, lane + 1});
  for (int i = 0; i < choice->members.count; i++) {
    NodeId id = choice->members.items[i];
    values[id] = values[node_at(frame->graph, id)->operands[1 + arm]];
  }
}

static void run_call(Evaluator *evaluator, NodeId id, Lanes lanes) {
  Activation *caller = evaluator->frame;
  const Node *call = node_at(caller->graph, id);
  const Callee *callee = evaluator->split.by_region[region_of(caller->graph, call)];
  Activation *frame = evaluator->frame = &evaluator->frames[callee->region];
  for (int i = 0; i < callee->parameters.count; i++) {
    NodeId argument = argument_for(caller->graph, call, callee, i);
    for (int lane = lanes.first; lane < lanes.end; lane++)
      values_in(frame, lane)[callee->parameters.items[i]] = values_in(caller, lane)[argument];
  }
  run_block(evaluator, frame->schedule.top, lanes);
  evaluator->frame = caller;
  for (int lane = lanes.first; lane < lanes.end; lane++) {
    double **results = results_of(caller, lane, id);
    if (!*results) *results = NEW_ARRAY(evaluator->arena, double, callee->results.count);
    for (int i = 0; i < callee->results.count; i++)
      (*results)[i] = values_in(frame, lane)[frame->graph->results.items[RESULT_VARYINGS + i]];
  }
}

static bool load_input(Evaluator *evaluator, NodeId id, Lanes lanes) {
  const Node *node = node_at(evaluator->frame->graph, id);
  Binding binding = *binding_of(evaluator, node->input.index);
  if (!binding.values) return false;
  Activation frame = *evaluator->frame;
  Precision precision = evaluator->precision;
  const double *from = binding.values + node->input.offset;
  for (int lane = lanes.first; lane < lanes.end; lane++)
    values_in(&frame, lane)[id] = rounded(precision, from[lane * binding.lane_stride]);
  return true;
}

// Most nodes are one of these, whose operands are floats already. Gives false for any other.
static bool run_in_floats(const Activation *frame, NodeId id, Lanes lanes) {
  const Node *node = node_at(frame->graph, id);
  size_t stride = frame->graph->nodes.count;
  double *x = values_in(frame, lanes.first);
  const double *end = values_in(frame, lanes.end);
  NodeId a = node->operands[0], b = node->operands[1];
  if (node->op == OP_ADD)
    for (; x < end; x += stride) x[id] = (float)x[a] + (float)x[b];
  if (node->op == OP_SUBTRACT)
    for (; x < end; x += stride) x[id] = (float)x[a] - (float)x[b];
  if (node->op == OP_MULTIPLY)
    for (; x < end; x += stride) x[id] = (float)x[a] * (float)x[b];
  return x == end;
}

// The quick way for a float that needs only its operands. Gives false for any other node.
static bool run_plain(Evaluator *evaluator, NodeId id, Lanes lanes) {
  const Node *node = node_at(evaluator->frame->graph, id);
  if (node->scalar != SCALAR_FLOAT) return false;
  Precision precision = evaluator->precision;
  const Activation *frame = evaluator->frame;
  if (precision == PRECISION_FLOAT && run_in_floats(frame, id, lanes)) return true;
  if (node->op == OP_INPUT) return load_input(evaluator, id, lanes);
  double (*value)(const double *) = operations[node->op].value;
  bool is_given = node->op == OP_CONSTANT;
  if (!is_given && (!value || node->op == OP_MOD || node->op == OP_BRANCH)) return false;
  const NodeId *from = node->operands;
  for (int lane = lanes.first; lane < lanes.end; lane++) {
    double *x = values_in(frame, lane);
    if (is_given)
      x[id] = rounded(precision, node->value);
    else
      x[id] = rounded(precision, value((const double[]){x[from[0]], x[from[1]], x[from[2]]}));
  }
  return true;
}

static void run_scalar(Evaluator *evaluator, NodeId id, Lanes lanes) {
  const Node *node = node_at(evaluator->frame->graph, id);
  if (node->width != 1 || node->op == OP_ARGUMENT || node->op == OP_PARAMETER) return;
  for (evaluator->lane = lanes.first; evaluator->lane < lanes.end; evaluator->lane++) {
    double value =
        node->op == OP_INPUT ? read_input(evaluator, node, 0) : value_of(evaluator, node);
    if (node->scalar == SCALAR_FLOAT) value = rounded(evaluator->precision, value);
    own_values(evaluator)[id] = value;
  }
}

static void run_block(Evaluator *evaluator, const Block *block, Lanes lanes) {
  const Activation *frame = evaluator->frame;
  for (int i = 0; i < block->nodes.count; i++) {
    NodeId id = block->nodes.items[i];
    if (run_plain(evaluator, id, lanes)) continue;
    Op op = node_at(frame->graph, id)->op;
    const Construct *construct = frame->schedule.constructs[id];
    if (op == OP_LOOP)
      for (int lane = lanes.first; lane < lanes.end; lane++) run_loop(evaluator, construct, lane);
    else if (construct)
      for (int lane = lanes.first; lane < lanes.end; lane++) run_branch(evaluator, construct, lane);
    else if (op == OP_CALL)
      run_call(evaluator, id, lanes);
    else
      run_scalar(evaluator, id, lanes);
  }
}

void evaluator_run_lanes(Evaluator *evaluator, int count) {
  assert(count > 0 && count <= EVALUATOR_LANES);
  for (int lane = 0; lane < count; lane++) evaluator->turns[lane] = 0;
  evaluator->frame = evaluator->frames;
  run_block(evaluator, evaluator->frame->schedule.top, (Lanes){0, count});
}

double evaluator_lane_value(const Evaluator *evaluator, int lane, NodeId id) {
  return values_in(evaluator->frames, lane)[evaluator->split.map ? evaluator->split.map[id] : id];
}
