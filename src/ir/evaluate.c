#include "ir/evaluate.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "ir/kernels.h"
#include "ir/structure.h"

typedef struct {
  const double *values;
  const Texture *texture;
  int stride; // of an array: the scalars in one element
  const float *vertices;
  int width;
} Binding;

// What a run needs of most steps, kept small for the cache's sake.
typedef struct {
  Kernel *kernel; // or null
  int result, operands[3];
} Call;

struct Evaluator {
  Arena *arena;
  const Graph *graph;
  Precision precision;
  Tape tape;
  const Call *calls; // by step
  Register *registers;
  LIST(Binding) bindings; // by input
  int first, count;       // of the vertices in hand
  int turns[LANES];       // of all loops, in this run
  const Node *endless;
};

// Lanes

static float narrowed(double value) {
  if (fabs(value) <= FLT_MAX || isnan(value)) return (float)value;
  return (float)copysign(fabs(value) >= 0x1.ffffffp127 ? INFINITY : FLT_MAX, value);
}

static inline double load(const Evaluator *evaluator, int number, Scalar scalar, int lane) {
  const Register *from = &evaluator->registers[number];
  if (evaluator->precision == PRECISION_DOUBLE) return from->precise;
  if (scalar == SCALAR_INT) return from->ints[lane];
  if (scalar == SCALAR_UINT) return from->uints[lane];
  return from->floats[lane];
}

static inline void store(Evaluator *evaluator, int number, Scalar scalar, int lane, double value) {
  Register *to = &evaluator->registers[number];
  if (evaluator->precision == PRECISION_DOUBLE)
    to->precise = value;
  else if (is_integer_scalar(scalar))
    to->uints[lane] = (uint32_t)(int64_t)fmin(fmax(value, INT32_MIN), UINT32_MAX);
  else
    to->floats[lane] = narrowed(value);
}

static void fill(Evaluator *evaluator, int number, Scalar scalar, double value) {
  store(evaluator, number, scalar, 0, value);
  if (evaluator->precision == PRECISION_DOUBLE) return;
  Register *to = &evaluator->registers[number];
  uint32_t bits = to->uints[0];
  for (int lane = 0; lane < LANES; lane++) to->uints[lane] = bits;
}

static bool is_masked_in(const Evaluator *evaluator, const Step *step, int lane) {
  return load(evaluator, step->mask, SCALAR_BOOL, lane) != 0;
}

// Setting up

static void make_registers(Evaluator *evaluator) {
  const Tape *tape = &evaluator->tape;
  char *memory = arena_allocate(evaluator->arena, sizeof(Register) * (tape->register_count + 1));
  evaluator->registers = (Register *)(memory + -(uintptr_t)memory % _Alignof(Register));
  for (int i = 0; i < tape->constants.count; i++) {
    Constant constant = tape->constants.items[i];
    fill(evaluator, constant.result, constant.scalar, constant.value);
  }
}

static Evaluator *evaluator_of(const Graph *graph, Arena *arena, Precision precision, Tape tape) {
  Evaluator *evaluator = NEW(arena, Evaluator);
  Call *calls = NEW_ARRAY(arena, Call, tape.steps.count);
  for (int i = 0; i < tape.steps.count && precision == PRECISION_FLOAT; i++) {
    const Step *step = &tape.steps.items[i];
    if (step->kind != STEP_COMPUTE) continue;
    calls[i] = (Call){kernel_for(step), step->result};
    memcpy(calls[i].operands, step->operands, sizeof calls[i].operands);
  }
  *evaluator = (Evaluator){arena, graph, precision, tape, calls};
  make_registers(evaluator);
  return evaluator;
}

Evaluator *evaluator_create(const Graph *graph, Arena *arena, Precision precision) {
  return evaluator_of(graph, arena, precision, record_tape(graph, arena, false));
}

Evaluator *evaluator_for_results(const Graph *graph, Arena *arena) {
  return evaluator_of(graph, arena, PRECISION_FLOAT, record_tape(graph, arena, true));
}

Evaluator *evaluator_copy(const Evaluator *evaluator, Arena *arena) {
  Evaluator *copy = arena_copy(arena, evaluator, sizeof *evaluator);
  copy->arena = arena;
  copy->count = 0; // its mask is not yet set
  copy->bindings.capacity = copy->bindings.count;
  copy->bindings.items =
      arena_copy(arena, copy->bindings.items, sizeof(Binding) * copy->bindings.count);
  make_registers(copy);
  return copy;
}

static Binding *binding_of(Evaluator *evaluator, int input) {
  while (evaluator->bindings.count <= input)
    PUSH(evaluator->arena, evaluator->bindings, (Binding){0});
  return &evaluator->bindings.items[input];
}

void evaluator_bind(Evaluator *evaluator, int input, const double *values) {
  binding_of(evaluator, input)->values = values;
}

void evaluator_bind_vertices(Evaluator *evaluator, int input, const float *values, int width) {
  Binding *binding = binding_of(evaluator, input);
  binding->vertices = values;
  binding->width = width;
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

// Reading

static Binding find_binding(const Evaluator *evaluator, const Node *input) {
  if (input->input.index >= evaluator->bindings.count) return (Binding){0};
  return evaluator->bindings.items[input->input.index];
}

static void read_input(Evaluator *evaluator, const Step *step) {
  Binding binding = find_binding(evaluator, step->node);
  int offset = step->node->input.offset;
  if (offset >= binding.width) {
    fill(evaluator, step->result, step->scalar, binding.values ? binding.values[offset] : 0);
    return;
  }
  float *floats = evaluator->registers[step->result].floats;
  size_t at = (size_t)evaluator->first * binding.width + offset;
  bool is_plain =
      binding.vertices && step->scalar == SCALAR_FLOAT && evaluator->precision == PRECISION_FLOAT;
  for (int lane = 0; is_plain && lane < evaluator->count; lane++, at += binding.width)
    floats[lane] = binding.vertices[at];
  for (int lane = 0; !is_plain && lane < evaluator->count; lane++, at += binding.width) {
    double value = binding.vertices ? binding.vertices[at] : (double)at;
    store(evaluator, step->result, step->scalar, lane,
          is_integer_scalar(step->scalar) ? rint(value) : value);
  }
}

static double read_element(const Evaluator *evaluator, const Step *step, int index) {
  const Node *first = node_at(step->graph, step->node->operands[0]);
  if (step->op == OP_TABLE) {
    const ConstantTable *table = &step->graph->structure->tables.items[(int)first->value];
    assert(index >= 0 && index < table->length);
    return table->values[index];
  }
  Binding binding = find_binding(evaluator, first);
  assert(binding.stride || !index);
  return binding.values ? binding.values[index * binding.stride + first->input.offset] : 0;
}

static double read_texture(const Evaluator *evaluator, const Step *step, const double *operands) {
  const Node *read = node_at(step->graph, step->node->operands[0]);
  const Node *sampler = node_at(step->graph, read->operands[0]);
  const Texture *texture = find_binding(evaluator, sampler).texture;
  int channel = constant_operand(step->graph, step->node, 1);
  if (read->op == OP_TEXTURE_SIZE) return texture_extent(texture, channel);
  Reading reading = {type_of_node(sampler), .channel = channel};
  memcpy(reading.at, operands, sizeof reading.at);
  memcpy(reading.offset, operands + 3, sizeof reading.offset);
  return read->op == OP_TEXEL_FETCH ? texture_fetch(texture, reading)
                                    : texture_sample(texture, reading);
}

// Running

static void run_lane(Evaluator *evaluator, const Step *step, int lane) {
  double x[MOST_STEP_OPERANDS] = {0}, value;
  for (int i = 0; i < (step->kind == STEP_READ ? MOST_STEP_OPERANDS : 3); i++)
    if (step->operands[i]) x[i] = load(evaluator, step->operands[i], step->scalars[i], lane);
  if (step->kind == STEP_COMPUTE)
    value = compute(step->op, step->scalar, x);
  else if (step->op == OP_COMPONENT)
    value = read_texture(evaluator, step, x);
  else
    value = read_element(evaluator, step, (int)x[0]);
  store(evaluator, step->result, step->scalar, lane, value);
}

// A kernel has already done the lanes that it can.
static void run_lane_by_lane(Evaluator *evaluator, const Step *step, bool has_kernel) {
  const float *a = evaluator->registers[step->operands[0]].floats;
  const float *b = evaluator->registers[step->operands[1]].floats;
  for (int lane = 0; lane < evaluator->count; lane++) {
    if (has_kernel && is_within_kernel(step->op, a[lane], b[lane])) continue;
    if (is_masked_in(evaluator, step, lane)) run_lane(evaluator, step, lane);
  }
}

// The lanes that are not in use are zero in every mask, and a double of 1 has some bits set too.
static bool has_lane(const Register *mask) {
  uint32_t any = 0;
  for (int lane = 0; lane < LANES; lane++) any |= mask->uints[lane];
  return any != 0;
}

static bool count_turn(Evaluator *evaluator, const Step *step) {
  const Register *mask = &evaluator->registers[step->mask];
  int over = 0;
  for (int lane = 0; lane < LANES; lane++) {
    evaluator->turns[lane] += mask->uints[lane] != 0;
    over |= evaluator->turns[lane] > LIMIT_EVALUATED_TURNS;
  }
  if (over) evaluator->endless = step->node;
  return !over;
}

static bool run_from(Evaluator *evaluator, int at) {
  Register *registers = evaluator->registers;
  for (;; at++) {
    const Call *call = &evaluator->calls[at];
    const int *from = call->operands;
    if (call->kernel && call->kernel(registers + call->result, registers + from[0],
                                     registers + from[1], registers + from[2]))
      continue;
    const Step *step = &evaluator->tape.steps.items[at];
    switch (step->kind) {
    case STEP_COMPUTE: run_lane_by_lane(evaluator, step, call->kernel != NULL); break;
    case STEP_COPY: registers[step->result] = registers[step->operands[0]]; break;
    case STEP_READ:
      if (step->op == OP_INPUT)
        read_input(evaluator, step);
      else
        run_lane_by_lane(evaluator, step, false);
      break;
    case STEP_JUMP: at = step->target - 1; break;
    case STEP_JUMP_IF_NONE:
      if (!has_lane(&registers[step->mask])) at = step->target - 1;
      break;
    case STEP_COUNT_TURN:
      if (!count_turn(evaluator, step)) return false;
      break;
    case STEP_CALL:
      if (!run_from(evaluator, step->target)) return false;
      break;
    case STEP_RETURN: return true;
    }
  }
}

bool evaluator_run_lanes(Evaluator *evaluator, int first, int count) {
  assert(count > 0 && count <= (evaluator->precision == PRECISION_FLOAT ? LANES : 1));
  if (count != evaluator->count) {
    memset(&evaluator->registers[evaluator->tape.mask], 0, sizeof(Register));
    for (int lane = 0; lane < count; lane++)
      store(evaluator, evaluator->tape.mask, SCALAR_BOOL, lane, 1);
  }
  evaluator->first = first;
  evaluator->count = count;
  memset(evaluator->turns, 0, sizeof evaluator->turns);
  return run_from(evaluator, 0);
}

void evaluator_check(const Evaluator *evaluator) {
  if (!evaluator->endless) return;
  fatal(evaluator->graph->context, (Location){.offset = evaluator->endless->source},
        "this loop has not ended after %d turns for one vertex, which is the limit; look at the "
        "uniforms that bound it",
        LIMIT_EVALUATED_TURNS);
}

const float *evaluator_floats(const Evaluator *evaluator, NodeId id) {
  return evaluator->registers[evaluator->tape.registers[id]].floats;
}

void evaluator_run(Evaluator *evaluator) {
  evaluator_run_lanes(evaluator, 0, 1);
  evaluator_check(evaluator);
}

double evaluator_value(const Evaluator *evaluator, NodeId id) {
  return load(evaluator, evaluator->tape.registers[id], node_at(evaluator->graph, id)->scalar, 0);
}
