#include "bounds/bounds.h"

#include <float.h>
#include <math.h>

#include "bounds/forms.h"
#include "bounds/rules.h"
#include "ir/hashes.h"
#include "ir/inline.h"
#include "ir/rebuild.h"
#include "ir/split.h"

// A larger warp has no bounds: they would take as long as warping a small mesh.
enum { MOST_NODES = 20000, CHANNELS = 4 };

typedef struct {
  const Module *module;
  Rebuild rebuild; // it maps the nodes that are the same for every vertex
  Ranges known;
  Range *ranges;
  Linear *sums;
  Polynomial *polynomials;
  bool *varies;      // by node
  bool *loop_varies; // by region: whether vertices may leave it after different turns
} Bounder;

static bool is_ranged(const Global *input) {
  return input->qualifier == QUALIFIER_ATTRIBUTE || input->input == INPUT_MODEL_MATRIX ||
         input->type->has_sampler;
}

// A fraction counts as any, so that the hash beneath it drops out. So does the sine of a sine hash.
static bool varies_by_itself(const Bounder *bounder, const Node *node, bool has_sine_hash) {
  if (node->op == OP_INPUT) return is_ranged(&bounder->module->inputs.items[node->input.index]);
  if (node->op == OP_CARRIED)
    return bounder->varies[node->link] ||
           bounder->loop_varies[region_of(bounder->rebuild.from, node)];
  bool is_bits = node->op == OP_FLOAT_TO_BITS || node->op == OP_BITS_TO_FLOAT ||
                 (node->op >= OP_PACK_SNORM && node->op <= OP_UNPACK_HALF);
  return is_bits || node->op == OP_FRACT ||
         (has_sine_hash && (node->op == OP_SIN || node->op == OP_COS));
}

static void find_varying(Bounder *bounder) {
  const Graph *graph = bounder->rebuild.from;
  bool has_sine_hash = lack_for_sine_hash(graph) != NULL;
  for (bool has_changed = true; has_changed;) {
    has_changed = false;
    for (NodeId id = 1; id < graph->nodes.count; id++) {
      const Node *node = node_at(graph, id);
      if (bounder->varies[id] || !bounder->rebuild.uses[id]) continue;
      bool varies = varies_by_itself(bounder, node, has_sine_hash);
      int count = has_trait(node->op, MARKS) ? 1 : node->arity;
      for (int i = 0; i < count; i++) varies |= bounder->varies[node->operands[i]];
      if (node->op == OP_LOOP) bounder->loop_varies[region_of(graph, node)] |= varies;
      bounder->varies[id] = varies;
      has_changed |= varies && has_links(graph);
    }
  }
}

static Range read_range(Bounder *bounder, int index, int offset, int size) {
  Graph *graph = bounder->rebuild.to;
  if (holds_slopes(bounder->module, index)) return constant_range(graph, -INFINITY, INFINITY);
  NodeId low = input(graph, index, offset, SCALAR_FLOAT);
  return (Range){low, input(graph, index, size + offset, SCALAR_FLOAT)};
}

static Range input_range(Bounder *bounder, const Node *node, int skipped) {
  const Global *global = &bounder->module->inputs.items[node->input.index];
  int offset = node->input.offset + skipped;
  if (is_ranged(global)) return read_range(bounder, global->input, offset, global->type->size);
  NodeId value = input(bounder->rebuild.to, global->input, offset, node->scalar);
  bool is_whole = is_integer_scalar(node->scalar);
  return point_range(is_whole ? apply1(bounder->rebuild.to, OP_TO_FLOAT, value) : value);
}

// Any element of the array may be the one that is read.
static Range lookup_range(Bounder *bounder, const Node *node) {
  const Node *first = node_at(bounder->rebuild.from, node->operands[0]);
  if (node->scalar == SCALAR_BOOL) return given_range(&bounder->known, node);
  const Type *type = bounder->module->inputs.items[first->input.index].type;
  Range range = input_range(bounder, first, 0);
  for (int i = 1; i < type->length; i++)
    range = range_hull(bounder->rebuild.to, range,
                       input_range(bounder, first, i * type->element->size));
  return range;
}

static Range component_range(Bounder *bounder, const Node *node) {
  const Graph *from = bounder->rebuild.from;
  const Node *read = node_at(from, node->operands[0]);
  if (read->op != OP_TEXTURE && read->op != OP_TEXEL_FETCH)
    return given_range(&bounder->known, node);
  int sampler = node_at(from, read->operands[0])->input.index;
  return read_range(bounder, sampler, constant_operand(from, node, 1), CHANNELS);
}

// A loop that all vertices leave together carries both ends. Of any other, little is known.
static Range carried_range(Bounder *bounder, const Node *node) {
  Graph *graph = bounder->rebuild.to;
  int region = region_of(bounder->rebuild.from, node);
  if (bounder->loop_varies[region]) return given_range(&bounder->known, node);
  Range first = bounder->ranges[node->operands[0]];
  NodeId low = new_carried(graph, region, first.low);
  return (Range){low, new_carried(graph, region, first.high), node->scalar != SCALAR_BOOL};
}

static Range exit_range(Bounder *bounder, const Node *node) {
  Graph *graph = bounder->rebuild.to;
  if (bounder->varies[node->operands[0]]) return given_range(&bounder->known, node);
  NodeId loop = bounder->rebuild.map[node->operands[0]];
  Range carried = bounder->ranges[node->operands[1]];
  NodeId low = apply2(graph, OP_EXIT, loop, carried.low);
  return (Range){low, apply2(graph, OP_EXIT, loop, carried.high), carried.is_wild};
}

static Range sum_range(Bounder *bounder, Linear sum) {
  Graph *graph = bounder->rebuild.to;
  Range total = constant_range(graph, 0, 0);
  for (int i = 0; i < sum.count; i++) {
    LinearTerm term = sum.terms[i];
    if (term.factor == 0) continue;
    Range value = term.value < 0 ? constant_range(graph, 0, 1) : bounder->ranges[term.value];
    total = range_sum(graph, total,
                      range_product(graph, value, point_range(number(graph, term.factor))));
  }
  return total;
}

static Range varying_range(Bounder *bounder, NodeId id) {
  const Node *node = node_at(bounder->rebuild.from, id);
  if (bounder->polynomials[id].degree >= 2) {
    double low = 0;
    double high = 0;
    polynomial_ends(&bounder->polynomials[id], &low, &high);
    return constant_range(bounder->rebuild.to, fmax(low, node->interval.low),
                          fmin(high, node->interval.high));
  }
  if (bounder->sums[id].has_cancelled) return sum_range(bounder, bounder->sums[id]);
  switch (node->op) {
  case OP_INPUT: return input_range(bounder, node, 0);
  case OP_LOOKUP: return lookup_range(bounder, node);
  case OP_COMPONENT: return component_range(bounder, node);
  case OP_CARRIED: return carried_range(bounder, node);
  case OP_EXIT: return exit_range(bounder, node);
  case OP_SIN:
  case OP_COS:
    // Only in a sine hash is that of a uniform not worked out.
    if (!bounder->varies[node->operands[0]])
      return constant_range(bounder->rebuild.to, -1.001, 1.001);
    return range_of(&bounder->known, node);
  default: return range_of(&bounder->known, node);
  }
}

static bool is_within_unit(const Graph *graph, Range range) {
  if (!range.low || !is_constant(graph, range.low) || !is_constant(graph, range.high)) return false;
  return node_at(graph, range.low)->value >= 0 && node_at(graph, range.high)->value <= 1;
}

static NodeId copy_uniform_work(Rebuild *rebuild, const Node *node) {
  if (has_trait(node->op, MARKS)) return rebuild->map[node->operands[0]];
  if (node->op == OP_ROOT) return apply1(rebuild->to, OP_SQRT, rebuild->map[node->operands[0]]);
  return rebuild_copy(rebuild, rebuild->map);
}

static void bound_node(Bounder *bounder, const Node *node) {
  Rebuild *rebuild = &bounder->rebuild;
  NodeId id = rebuild->at;
  bool is_scalar = node->width == 1 && node->scalar != SCALAR_SAMPLER && node->op != OP_LOOP;
  bounder->sums[id] = linear_form(rebuild->from, id, bounder->sums, rebuild->scratch);
  bounder->polynomials[id] = polynomial_form(rebuild->from, id, bounder->polynomials);
  if (!bounder->varies[id]) {
    NodeId copy = copy_uniform_work(rebuild, node);
    rebuild_set(rebuild, copy);
    if (is_scalar && is_integer_scalar(node->scalar)) copy = apply1(rebuild->to, OP_TO_FLOAT, copy);
    bounder->ranges[id] = point_range(copy);
  } else if (is_scalar) {
    bounder->ranges[id] = varying_range(bounder, id);
    bool is_new = bounder->polynomials[id].degree < 0 && node->scalar == SCALAR_FLOAT;
    if (is_new && is_within_unit(rebuild->to, bounder->ranges[id]))
      bounder->polynomials[id] = polynomial_variable(id);
  }
}

static void link_ranges(Bounder *bounder) {
  const Graph *from = bounder->rebuild.from;
  for (NodeId id = 1; id < from->nodes.count; id++) {
    const Node *node = node_at(from, id);
    if (node->op != OP_CARRIED || !bounder->varies[id] ||
        bounder->loop_varies[region_of(from, node)])
      continue;
    set_next(bounder->rebuild.to, bounder->ranges[id].low, bounder->ranges[node->link].low);
    set_next(bounder->rebuild.to, bounder->ranges[id].high, bounder->ranges[node->link].high);
  }
}

static Range move_range(Bounder *bounder, NodeId moved, int axis) {
  Linear sum = bounder->sums[moved];
  for (int i = 0; i < sum.count; i++) {
    NodeId value = sum.terms[i].value;
    const Node *node = node_at(bounder->rebuild.from, value < 0 ? 0 : value);
    if (value < 0 || node->op != OP_INPUT || node->input.index != INPUT_POSITION ||
        node->input.offset != axis)
      continue;
    Linear move = linear_sum(sum, -1, bounder->sums[value], bounder->rebuild.scratch);
    if (move.count) return sum_range(bounder, move);
  }
  return range_difference(bounder->rebuild.to, bounder->ranges[moved],
                          read_range(bounder, INPUT_POSITION, axis, 3));
}

// The GPU rounds, and works in another order, so its result is off by some bits of the largest
// number.
static Range padded(Graph *graph, Range range, NodeId largest_input) {
  NodeId size = add(graph, range_magnitude(graph, range).high, largest_input);
  NodeId slack = scale(graph, 0x1p-17, size);
  NodeId low = subtract(graph, range.low, slack);
  NodeId high = add(graph, range.high, slack);
  return range.is_wild ? wild_range(graph, low, high) : (Range){low, high};
}

static void find_boxes(Bounder *bounder, Range boxes[2][3]) {
  Graph *graph = bounder->rebuild.to;
  NodeId largest = number(graph, 0);
  for (int axis = 0; axis < 3; axis++)
    largest = greatest(graph, largest,
                       range_magnitude(graph, read_range(bounder, INPUT_POSITION, axis, 3)).high);
  for (int axis = 0; axis < 3; axis++) {
    NodeId moved = bounder->rebuild.from->results.items[RESULT_POSITION + axis];
    const Node *node = node_at(bounder->rebuild.from, moved);
    bool is_still =
        node->op == OP_INPUT && node->input.index == INPUT_POSITION && node->input.offset == axis;
    Range move = move_range(bounder, moved, axis);
    boxes[0][axis] =
        is_still ? bounder->ranges[moved] : padded(graph, bounder->ranges[moved], largest);
    boxes[1][axis] = is_still ? move : padded(graph, move, largest);
  }
}

static void set_results(Graph *graph, Range boxes[2][3]) {
  graph->results.count = 0;
  for (int i = 0; i < RESULT_VARYINGS; i++) PUSH(graph->arena, graph->results, 0);
  for (int box = 0; box < 2; box++) {
    for (int axis = 0; axis < 3; axis++) PUSH(graph->arena, graph->results, boxes[box][axis].low);
    for (int axis = 0; axis < 3; axis++) PUSH(graph->arena, graph->results, boxes[box][axis].high);
  }
}

static Graph *bound_graph(const Module *module, const Graph *warp) {
  Bounder bounder = {module, rebuild_begin(warp, 8)};
  Arena *scratch = bounder.rebuild.scratch;
  int count = warp->nodes.count;
  bounder.ranges = NEW_ARRAY(scratch, Range, count);
  bounder.sums = NEW_ARRAY(scratch, Linear, count);
  bounder.polynomials = NEW_ARRAY(scratch, Polynomial, count);
  bounder.varies = NEW_ARRAY(scratch, bool, count);
  bounder.loop_varies =
      NEW_ARRAY(scratch, bool, warp->structure ? warp->structure->regions.count : 1);
  bounder.known = (Ranges){warp, bounder.rebuild.to, bounder.ranges};
  find_varying(&bounder);
  for (const Node *node; (node = rebuild_next(&bounder.rebuild));) bound_node(&bounder, node);
  link_ranges(&bounder);
  Range boxes[2][3];
  find_boxes(&bounder, boxes);
  Graph *graph = rebuild_finish(&bounder.rebuild);
  set_results(graph, boxes);
  return graph;
}

static Graph *without_bounds(Context *context) {
  Graph *graph = graph_create(context, 8);
  Range boxes[2][3];
  for (int i = 0; i < 6; i++) boxes[i / 3][i % 3] = constant_range(graph, -INFINITY, INFINITY);
  set_results(graph, boxes);
  return graph;
}

// With its calls inlined. `sizes` has those of the functions that it calls, by region.
static double inlined_size(const Graph *graph, const double *sizes) {
  double size = graph->nodes.count;
  for (NodeId id = 1; id < graph->nodes.count; id++)
    if (node_at(graph, id)->op == OP_CALL) size += sizes[region_of(graph, node_at(graph, id))];
  return size;
}

static bool is_too_large(const Graph *graph) {
  if (!graph->holds[OP_CALL]) return graph->nodes.count > MOST_NODES;
  Arena *scratch = arena_create_child(graph->context->arena);
  Split split = split_functions(graph, scratch);
  double *sizes = NEW_ARRAY(scratch, double, graph->structure->regions.count);
  for (int i = 0; i < split.callees.count; i++)
    sizes[split.callees.items[i]->region] = inlined_size(split.callees.items[i]->graph, sizes);
  bool is_large = inlined_size(split.main, sizes) > MOST_NODES;
  arena_destroy(scratch);
  return is_large;
}

static Graph *bound_position(const Module *module, const Graph *written) {
  Graph *warp = copy_graph(written);
  warp->results.count = RESULT_VARYINGS;
  advance(&warp, copy_graph(warp));
  Graph *graph = NULL;
  if (is_too_large(warp)) {
    graph = without_bounds(written->context);
  } else {
    advance(&warp, inline_functions(warp));
    graph = bound_graph(module, warp);
  }
  graph_destroy(warp);
  // The copy leaves out the ranges that nothing needed.
  advance(&graph, copy_graph(graph));
  graph->slopes = NULL;
  graph->precomputed = NULL;
  return graph;
}

Module *bound_warp(const Module *module, const Graph *written) {
  Arena *arena = written->context->arena;
  const Type *scalar = type_vector(TYPE_FLOAT, 1);
  Module *bounds = NEW(arena, Module);
  bounds->graph = bound_position(module, written);
  bounds->source = module->source;
  for (int i = 0; i < module->inputs.count; i++) {
    Global input = module->inputs.items[i];
    int size = input.type->has_sampler ? CHANNELS : input.type->size;
    if (is_ranged(&input)) input.type = type_array(arena, scalar, 2 * size);
    if (input.is_precomputed || holds_slopes(module, i)) input.is_parameter = false;
    PUSH(arena, bounds->inputs, input);
  }
  const Type *box = type_array(arena, scalar, 6);
  PUSH(arena, bounds->varyings, (Global){"box", box, QUALIFIER_VARYING, -1});
  PUSH(arena, bounds->varyings, (Global){"moves", box, QUALIFIER_VARYING, -1});
  return bounds;
}
