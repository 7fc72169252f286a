// What unrolling would make of a loop, worked out from one turn of it.
#include <math.h>

#include "ir/identities.h"
#include "lower/keep.h"

// A loop that may end sooner is followed only this far, unless the language needs its bound.
enum { LONGEST_GUESS = 4096, MOST_ROUNDS = 8 };

// A value is foldable if it is a constant in each unrolled turn.
enum { IS_FOLDABLE = 1, IS_INEXACT = 2, BEARS_ON_END = 4 };

typedef struct {
  Lowerer *lowerer;
  const Graph *graph;
  const Turn *turn;
  Arena *arena;
  NodeId first;
  uint8_t *marks; // these two are by node, from `first` on
  double *values; // NaN where it is not known
  NodeList needed;
} Analysis;

static int marks_of(const Analysis *analysis, NodeId id) {
  if (is_constant(analysis->graph, id)) return IS_FOLDABLE;
  return id < analysis->first ? 0 : analysis->marks[id - analysis->first];
}

// GPUs round these in their own ways.
static bool is_inexact(Op op) { return op == OP_SIN || op == OP_COS || op == OP_TAN; }

static int marks_from_operands(const Analysis *analysis, const Node *node) {
  if (!node->arity || node->op == OP_PARAMETER || node->op == OP_LOOP) return 0;
  int marks = IS_FOLDABLE | (is_inexact(node->op) ? IS_INEXACT : 0);
  for (int i = 0; i < (node->op == OP_RESULT ? 1 : node->arity); i++) {
    int operand = marks_of(analysis, node->operands[i]);
    if (!(operand & IS_FOLDABLE)) return 0;
    marks |= operand;
  }
  return marks;
}

// Gives whether a carried value has proved not to be foldable after all.
static bool spread_foldable(Analysis *analysis, bool gives_up) {
  const Turn *turn = analysis->turn;
  for (int i = 0; i < analysis->needed.count; i++) {
    const Node *node = node_at(analysis->graph, analysis->needed.items[i]);
    if (node->op != OP_CARRIED)
      analysis->marks[analysis->needed.items[i] - analysis->first] =
          marks_from_operands(analysis, node);
  }
  bool has_changed = false;
  for (int i = 0; i < turn->carried.count; i++) {
    uint8_t *marks = &analysis->marks[turn->carried.items[i] - analysis->first];
    if (!*marks || (!gives_up && marks_of(analysis, turn->onward.items[i]))) continue;
    *marks = 0;
    has_changed = true;
  }
  return has_changed;
}

static void mark_foldable(Analysis *analysis) {
  const Turn *turn = analysis->turn;
  for (int i = 0; i < turn->carried.count; i++) {
    NodeId start = node_at(analysis->graph, turn->carried.items[i])->operands[0];
    if (is_constant(analysis->graph, start))
      analysis->marks[turn->carried.items[i] - analysis->first] = IS_FOLDABLE;
  }
  for (int round = 0; spread_foldable(analysis, round == MOST_ROUNDS);) round++;
}

static void weigh(const Analysis *analysis, Forecast *forecast) {
  for (int i = 0; i < analysis->needed.count; i++) {
    NodeId id = analysis->needed.items[i];
    const Node *node = node_at(analysis->graph, id);
    int marks = marks_of(analysis, id);
    bool is_pick = node->op == OP_SELECT && marks_of(analysis, node->operands[0]);
    *(marks || is_pick ? &forecast->folded : &forecast->size) +=
        flat_size_of(analysis->lowerer, id);
    forecast->picks += is_pick;
    // A hash of the counter was worked out by warpc, and a GPU would give another.
    bool wraps = node->op == OP_FRACT || node->op == OP_MOD;
    forecast->must_fold |= wraps && (marks & IS_INEXACT);
  }
  const Lowerer *lowerer = analysis->lowerer;
  for (int i = analysis->turn->trial->wanted_constants; i < lowerer->wanted_constants.count; i++)
    forecast->must_fold |= marks_of(analysis, lowerer->wanted_constants.items[i]) != 0;
}

// Marks what decides whether the loop goes on, and gives whether any of that ever changes.
static bool mark_deciders(Analysis *analysis) {
  const Turn *turn = analysis->turn;
  NodeId *onward =
      NEW_ARRAY(analysis->arena, NodeId, analysis->graph->nodes.count - analysis->first);
  for (int i = 0; i < turn->carried.count; i++)
    onward[turn->carried.items[i] - analysis->first] = turn->onward.items[i];
  NodeList stack = {0};
  PUSH(analysis->arena, stack, turn->goes_on);
  PUSH(analysis->arena, stack, turn->is_left);
  bool changes = false;
  while (stack.count) {
    NodeId id = stack.items[--stack.count];
    if (id < analysis->first || (analysis->marks[id - analysis->first] & BEARS_ON_END)) continue;
    analysis->marks[id - analysis->first] |= BEARS_ON_END;
    const Node *node = node_at(analysis->graph, id);
    NodeId next = onward[id - analysis->first];
    changes |= next && next != id;
    for (int i = 0; i < node->arity; i++) PUSH(analysis->arena, stack, node->operands[i]);
    if (node->op == OP_CARRIED) PUSH(analysis->arena, stack, next ? next : node->link);
  }
  return changes;
}

static double value_of(const Analysis *analysis, NodeId id) {
  if (is_constant(analysis->graph, id)) return node_at(analysis->graph, id)->value;
  return id < analysis->first ? NAN : analysis->values[id - analysis->first];
}

// These are the rules by which the constructors settle a condition with an unknown operand.
static double partial_value(const Analysis *analysis, const Node *node, double *x) {
  if (node->op == OP_AND && (x[0] == 0 || x[1] == 0)) return 0;
  if (node->op == OP_OR && (x[0] == 1 || x[1] == 1)) return 1;
  if (node->op == OP_SELECT && !isnan(x[0])) return x[0] != 0 ? x[1] : x[2];
  if ((node->op != OP_LESS && node->op != OP_LESS_EQUAL) || isnan(x[0])) return NAN;
  x[1] = stated_ceiling(analysis->graph, node->operands[1]);
  return operations[node->op].value(x) == 0 ? 0 : NAN;
}

static double compute_value(const Analysis *analysis, const Node *node) {
  double x[MOST_OPERANDS] = {0};
  bool is_known = true;
  for (int i = 0; i < node->arity; i++) {
    x[i] = value_of(analysis, node->operands[i]);
    is_known &= !isnan(x[i]);
  }
  if (!is_known) return partial_value(analysis, node, x);
  if (node->op == OP_TABLE)
    return analysis->graph->structure->tables.items[(int)x[0]].values[(int)x[1]];
  if (!operations[node->op].value) return NAN;
  double value = compute(node->op, node->scalar, x);
  if (node->scalar != SCALAR_FLOAT) return value;
  return fabs(value) < 1e38 ? (float)value : NAN;
}

// The nodes that may be known, of those that decide the end.
static NodeList list_deciders(Analysis *analysis) {
  NodeList deciders = {0};
  for (NodeId id = analysis->first; id < analysis->graph->nodes.count; id++) {
    const Node *node = node_at(analysis->graph, id);
    int marks = analysis->marks[id - analysis->first];
    bool may_be_known = (marks & IS_FOLDABLE) || node->scalar == SCALAR_BOOL;
    analysis->values[id - analysis->first] = NAN;
    if ((marks & BEARS_ON_END) && may_be_known && node->arity && node->op != OP_CARRIED)
      PUSH(analysis->arena, deciders, id);
  }
  return deciders;
}

// Gives the places, among the carried values, of the known ones that decide the end.
static NodeList start_counters(Analysis *analysis) {
  const Turn *turn = analysis->turn;
  NodeList counters = {0};
  for (int i = 0; i < turn->carried.count; i++) {
    NodeId id = turn->carried.items[i];
    int marks = marks_of(analysis, id);
    if (!(marks & IS_FOLDABLE) || !(marks & BEARS_ON_END)) continue;
    analysis->values[id - analysis->first] =
        value_of(analysis, node_at(analysis->graph, id)->operands[0]);
    PUSH(analysis->arena, counters, i);
  }
  return counters;
}

// Gives whether any has changed.
static bool step_counters(Analysis *analysis, NodeList counters, double *next) {
  const Turn *turn = analysis->turn;
  bool has_changed = false;
  for (int i = 0; i < counters.count; i++)
    next[i] = value_of(analysis, turn->onward.items[counters.items[i]]);
  for (int i = 0; i < counters.count; i++) {
    double *value = &analysis->values[turn->carried.items[counters.items[i]] - analysis->first];
    has_changed |= *value != next[i] && !isnan(*value);
    *value = next[i];
  }
  return has_changed;
}

static void count_turns(Analysis *analysis, Forecast *forecast) {
  NodeList deciders = list_deciders(analysis);
  NodeList counters = start_counters(analysis);
  double *next = NEW_ARRAY(analysis->arena, double, counters.count);
  for (int turns = 0; turns <= LIMIT_LOOP_ITERATIONS; turns++) {
    spend(analysis->lowerer, deciders.count + counters.count);
    for (int i = 0; i < deciders.count; i++)
      analysis->values[deciders.items[i] - analysis->first] =
          compute_value(analysis, node_at(analysis->graph, deciders.items[i]));
    double goes_on = value_of(analysis, analysis->turn->goes_on);
    double is_left = value_of(analysis, analysis->turn->is_left);
    if (goes_on == 0 || is_left == 1) {
      forecast->bound = turns + (goes_on != 0);
      return;
    }
    forecast->is_certain &= !isnan(goes_on) && !isnan(is_left);
    bool is_followed = forecast->is_certain || analysis->lowerer->options.needs_loop_bounds;
    if (!step_counters(analysis, counters, next) || (turns > LONGEST_GUESS && !is_followed)) return;
  }
}

Forecast forecast_loop(Lowerer *lowerer, const Turn *turn) {
  Arena *arena = arena_create_child(lowerer->arena);
  int count = lowerer->graph->nodes.count - turn->trial->first;
  Analysis analysis = {lowerer,
                       lowerer->graph,
                       turn,
                       arena,
                       turn->trial->first,
                       NEW_ARRAY(arena, uint8_t, count),
                       NEW_ARRAY(arena, double, count)};
  NodeList roots = {0};
  for (int i = 0; i < turn->onward.count; i++) PUSH(arena, roots, turn->onward.items[i]);
  for (int i = turn->trial->wanted_constants; i < lowerer->wanted_constants.count; i++)
    PUSH(arena, roots, lowerer->wanted_constants.items[i]);
  PUSH(arena, roots, turn->goes_on);
  PUSH(arena, roots, turn->is_left);
  analysis.needed = find_needed(lowerer, turn->trial, roots, arena);

  Forecast forecast = {.bound = -1, .is_certain = true};
  mark_foldable(&analysis);
  weigh(&analysis, &forecast);
  forecast.is_stuck = !mark_deciders(&analysis);
  count_turns(&analysis, &forecast);
  arena_destroy(arena);
  return forecast;
}
