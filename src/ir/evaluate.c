#include "ir/evaluate.h"

#include <float.h>
#include <math.h>

#include "ir/split.h"

typedef struct {
  const double *values;
  const Texture *texture;
  int stride; // of an array: the scalars in one element
} Binding;

// The routine, or one of its functions. There is no recursion, so each needs only one.
typedef struct {
  const Graph *graph;
  Schedule schedule;
  double *values;   // of each node; a vector's is worked out where it is used
  double *next;     // of each carried value
  double **results; // of each call
} Frame;

struct Evaluator {
  Arena *arena;
  Precision precision;
  Split split;
  Frame *frames;          // by region
  Frame *frame;           // the one in hand
  LIST(Binding) bindings; // by input
  int turns;              // of all loops, in this run
};

static Frame new_frame(const Graph *graph, Arena *arena) {
  int count = graph->nodes.count;
  return (Frame){graph, schedule_graph(graph, OP_BRANCH, arena), NEW_ARRAY(arena, double, count),
                 NEW_ARRAY(arena, double, graph->holds[OP_LOOP] ? count : 0),
                 NEW_ARRAY(arena, double *, graph->holds[OP_CALL] ? count : 0)};
}

Evaluator *evaluator_create(const Graph *graph, Arena *arena, Precision precision) {
  Evaluator *evaluator = NEW(arena, Evaluator);
  Split split = split_functions(graph, arena);
  Frame *frames = NEW_ARRAY(arena, Frame, split.map ? graph->structure->regions.count : 1);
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

void evaluator_bind(Evaluator *evaluator, int input, const double *values) {
  binding_of(evaluator, input)->values = values;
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

static double rounded(const Evaluator *evaluator, double value) {
  if (evaluator->precision == PRECISION_DOUBLE) return value;
  if (fabs(value) <= FLT_MAX) return (float)value;
  if (fabs(value) >= 0x1.ffffffp127) return copysign(INFINITY, value);
  return isnan(value) ? value : copysign(FLT_MAX, value);
}

static double read_input(Evaluator *evaluator, const Node *input, int element) {
  const Binding *binding = binding_of(evaluator, input->input.index);
  assert(binding->stride || !element);
  if (!binding->values) return 0;
  return binding->values[element * binding->stride + input->input.offset];
}

static void read_vector(const Evaluator *evaluator, NodeId id, double *parts) {
  const Node *vector = node_at(evaluator->frame->graph, id);
  for (int i = 0; i < vector->arity; i++) parts[i] = evaluator->frame->values[vector->operands[i]];
}

static double component_of(Evaluator *evaluator, const Node *vector, int index) {
  const Graph *graph = evaluator->frame->graph;
  const double *values = evaluator->frame->values;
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
  const double *values = evaluator->frame->values;
  double sum = 0;
  for (int i = 0; i < a->arity; i++) {
    double term = rounded(evaluator, values[a->operands[i]] * values[b->operands[i]]);
    sum = rounded(evaluator, sum + term);
  }
  return sum;
}

// Step by step as GLSL defines it, since hashes are made of its rounding.
static double modulo(const Evaluator *evaluator, double a, double b) {
  double turns = floor(rounded(evaluator, a / b));
  return a - rounded(evaluator, b * turns);
}

static double value_of(Evaluator *evaluator, const Node *node) {
  if (node->op == OP_CONSTANT) return node->value;
  if (node->op == OP_INPUT) return read_input(evaluator, node, 0);
  double operands[MOST_OPERANDS] = {0};
  for (int i = 0; i < node->arity; i++) operands[i] = evaluator->frame->values[node->operands[i]];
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
    return evaluator->frame->results[node->operands[0]][(int)operands[1]];
  if (node->op == OP_EXIT) return operands[1];
  assert(operations[node->op].value);
  return compute(node->op, node->scalar, operands);
}

static void run_block(Evaluator *evaluator, const Block *block);

static void count_turn(Evaluator *evaluator, const Node *loop) {
  if (++evaluator->turns <= LIMIT_EVALUATED_TURNS) return;
  fatal(evaluator->frame->graph->context, (Location){.offset = loop->source},
        "this loop has not ended after %d turns for one vertex, which is the limit; look at the "
        "uniforms that bound it",
        LIMIT_EVALUATED_TURNS);
}

static void run_loop(Evaluator *evaluator, const Construct *loop) {
  const Frame *frame = evaluator->frame;
  const Node *node = node_at(frame->graph, loop->at);
  const NodeId *carried = loop->members.items;
  int count = loop->members.count;
  for (int i = 0; i < count; i++)
    frame->values[carried[i]] = frame->values[node_at(frame->graph, carried[i])->operands[0]];
  for (;;) {
    run_block(evaluator, loop->blocks[0]);
    if (frame->values[node->operands[0]] == 0) return;
    count_turn(evaluator, node);
    run_block(evaluator, loop->blocks[1]);
    for (int i = 0; i < count; i++)
      frame->next[carried[i]] = frame->values[node_at(frame->graph, carried[i])->link];
    for (int i = 0; i < count; i++) frame->values[carried[i]] = frame->next[carried[i]];
  }
}

static void run_branch(Evaluator *evaluator, const Construct *choice) {
  const Frame *frame = evaluator->frame;
  int arm = frame->values[node_at(frame->graph, choice->at)->operands[0]] == 0;
  run_block(evaluator, choice->blocks[arm]);
  for (int i = 0; i < choice->members.count; i++) {
    NodeId id = choice->members.items[i];
    frame->values[id] = frame->values[node_at(frame->graph, id)->operands[1 + arm]];
  }
}

static void run_call(Evaluator *evaluator, NodeId id) {
  Frame *caller = evaluator->frame;
  const Node *call = node_at(caller->graph, id);
  const Callee *callee = evaluator->split.by_region[region_of(caller->graph, call)];
  Frame *frame = evaluator->frame = &evaluator->frames[callee->region];
  for (int i = 0; i < callee->parameters.count; i++)
    frame->values[callee->parameters.items[i]] =
        caller->values[argument_for(caller->graph, call, callee, i)];
  run_block(evaluator, frame->schedule.top);
  evaluator->frame = caller;
  if (!caller->results[id])
    caller->results[id] = NEW_ARRAY(evaluator->arena, double, callee->results.count);
  for (int i = 0; i < callee->results.count; i++)
    caller->results[id][i] = frame->values[frame->graph->results.items[RESULT_VARYINGS + i]];
}

// Nearly all nodes are such, and a mesh has a million vertices.
static bool is_plain_arithmetic(const Node *node) {
  return node->scalar == SCALAR_FLOAT && operations[node->op].value && node->op != OP_MOD &&
         node->op != OP_BRANCH;
}

static void run_block(Evaluator *evaluator, const Block *block) {
  const Frame *frame = evaluator->frame;
  for (int i = 0; i < block->nodes.count; i++) {
    NodeId id = block->nodes.items[i];
    const Node *node = node_at(frame->graph, id);
    const Construct *construct = frame->schedule.constructs[id];
    if (is_plain_arithmetic(node)) {
      const NodeId *from = node->operands;
      double operands[] = {frame->values[from[0]], frame->values[from[1]], frame->values[from[2]]};
      frame->values[id] = rounded(evaluator, operations[node->op].value(operands));
    } else if (node->op == OP_LOOP) {
      run_loop(evaluator, construct);
    } else if (construct) {
      run_branch(evaluator, construct);
    } else if (node->op == OP_CALL) {
      run_call(evaluator, id);
    } else if (node->width == 1 && node->op != OP_ARGUMENT && node->op != OP_PARAMETER) {
      double value = value_of(evaluator, node);
      frame->values[id] = node->scalar == SCALAR_FLOAT ? rounded(evaluator, value) : value;
    }
  }
}

void evaluator_run(Evaluator *evaluator) {
  evaluator->turns = 0;
  evaluator->frame = evaluator->frames;
  run_block(evaluator, evaluator->frame->schedule.top);
}

double evaluator_value(const Evaluator *evaluator, NodeId id) {
  return evaluator->frames[0].values[evaluator->split.map ? evaluator->split.map[id] : id];
}
