#include "ir/evaluate.h"

#include <float.h>
#include <math.h>

typedef struct {
  const double *values;
  const Texture *texture;
  int stride; // of an array: the scalars in one element
} Binding;

struct Evaluator {
  const Graph *graph;
  Arena *arena;
  Precision precision;
  LIST(NodeId) live;
  LIST(Binding) bindings; // by input
  double *values;         // of each node; a vector's is worked out where it is used
};

Evaluator *evaluator_create(const Graph *graph, Arena *arena, Precision precision) {
  Evaluator *evaluator = NEW(arena, Evaluator);
  *evaluator = (Evaluator){graph, arena, precision};
  evaluator->values = NEW_ARRAY(arena, double, graph->nodes.count);
  const int *uses = count_uses(graph, arena);
  for (NodeId id = 1; id < graph->nodes.count; id++)
    if (uses[id] && node_at(graph, id)->width == 1) PUSH(arena, evaluator->live, id);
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
  if (fabs(value) >= 0x1.ffffffp127) return copysign(INFINITY, value);
  return isnan(value) ? value : (float)fmax(fmin(value, FLT_MAX), -FLT_MAX);
}

static double read_input(Evaluator *evaluator, const Node *input, int element) {
  const Binding *binding = binding_of(evaluator, input->input.index);
  assert(binding->stride || !element);
  if (!binding->values) return 0;
  return binding->values[element * binding->stride + input->input.offset];
}

static void read_vector(const Evaluator *evaluator, NodeId id, double *parts) {
  const Node *vector = node_at(evaluator->graph, id);
  for (int i = 0; i < vector->arity; i++) parts[i] = evaluator->values[vector->operands[i]];
}

static double component_of(Evaluator *evaluator, const Node *vector, int index) {
  const Graph *graph = evaluator->graph;
  const double *values = evaluator->values;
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
  const double *values = evaluator->values;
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
  for (int i = 0; i < node->arity; i++) operands[i] = evaluator->values[node->operands[i]];
  const Node *first = node_at(evaluator->graph, node->operands[0]);
  const Node *second = node_at(evaluator->graph, node->operands[1]);
  if (node->op == OP_LOOKUP) return read_input(evaluator, first, (int)operands[1]);
  if (node->op == OP_COMPONENT) return component_of(evaluator, first, (int)operands[1]);
  if (node->op == OP_DOT) return dot_product(evaluator, first, second);
  if (node->op == OP_MOD) return modulo(evaluator, operands[0], operands[1]);
  assert(operations[node->op].value && node->op != OP_PARTIAL);
  return compute(node->op, node->scalar, operands);
}

void evaluator_run(Evaluator *evaluator) {
  for (int i = 0; i < evaluator->live.count; i++) {
    NodeId id = evaluator->live.items[i];
    const Node *node = node_at(evaluator->graph, id);
    double value = value_of(evaluator, node);
    evaluator->values[id] = node->scalar == SCALAR_FLOAT ? rounded(evaluator, value) : value;
  }
}

double evaluator_value(const Evaluator *evaluator, NodeId id) { return evaluator->values[id]; }
