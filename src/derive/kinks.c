#include "derive/kinks.h"

#include "derive/sides.h"
#include "optimise/rounding.h"

enum { MOST_THRESHOLDS = 2 };

struct Kinks {
  Rebuild *rebuild;
  const uint8_t *matters;
  const uint8_t *marks;
  Families families;
  Sides *sides;
  // What a step, and what is made of it, is just beside the vertex; 0 if that is its own value.
  NodeId *limits;
};

static bool is_kink(Op op) {
  return op == OP_MIN || op == OP_MAX || op == OP_CLAMP || op == OP_ABS || op == OP_SIGN ||
         op == OP_STEP || op == OP_LESS || op == OP_LESS_EQUAL;
}

// The nodes on the path, and the conditions that choose between those.
static uint8_t *mark_mattering(const Graph *graph, const uint8_t *is_on_path, Arena *arena) {
  uint8_t *matters = arena_copy(arena, is_on_path, graph->nodes.count);
  for (NodeId id = graph->nodes.count - 1; id > 0; id--) {
    const Node *node = node_at(graph, id);
    bool is_logic = node->op == OP_NOT || node->op == OP_AND || node->op == OP_OR;
    for (int i = 0; matters[id] && i < node->arity; i++)
      matters[node->operands[i]] |= is_logic || (node->op == OP_SELECT && i == 0);
  }
  return matters;
}

static bool varies(const Kinks *kinks, NodeId id) { return kinks->families.forms[id].family != 0; }
// Whether a root or the like may be infinitely steep at the node's lowest value, or its highest.
static bool is_steep_below(const Kinks *kinks, NodeId id) {
  return kinks->marks[id] & HAS_EDGE_BELOW;
}
static bool is_steep_above(const Kinks *kinks, NodeId id) {
  return kinks->marks[id] & HAS_EDGE_ABOVE;
}

// The operand that varies comes first, and counts as the larger at a tie.
static Threshold of_extreme(const Kinks *kinks, NodeId id, const Node *node) {
  NodeId a = node->operands[0];
  NodeId b = node->operands[1];
  bool keeps_order = varies(kinks, a) == varies(kinks, b) ? a > b : varies(kinks, a);
  bool tie_is_above = node->op == OP_MIN || !is_steep_below(kinks, id);
  return keeps_order ? (Threshold){a, b, tie_is_above} : (Threshold){b, a, tie_is_above};
}

// Gives how many there are: none for a node that is no kink, or that does not vary.
static int thresholds_of(const Kinks *kinks, NodeId id, Threshold thresholds[MOST_THRESHOLDS]) {
  const Node *node = node_at(kinks->rebuild->from, id);
  if (!kinks->matters[id] || !is_kink(node->op)) return 0;
  NodeId a = node->operands[0];
  NodeId b = node->operands[1];
  NodeId c = node->operands[2];
  if (!varies(kinks, a) && !varies(kinks, b)) return 0;
  if (node->op == OP_CLAMP) {
    if (varies(kinks, b) || varies(kinks, c)) return 0;
    thresholds[0] = (Threshold){a, b, !is_steep_below(kinks, id), c};
    thresholds[1] = (Threshold){a, c, is_steep_above(kinks, id), b};
    return 2;
  }
  if (node->op == OP_MIN || node->op == OP_MAX)
    thresholds[0] = of_extreme(kinks, id, node);
  else if (node->op == OP_ABS || node->op == OP_SIGN)
    thresholds[0] = (Threshold){a, 0, true};
  else // true above, as in `b > a`
    thresholds[0] = (Threshold){b, a, node->op != OP_LESS};
  return 1;
}

static bool has_kinks(const Graph *graph) {
  for (Op op = 0; op < OP_COUNT; op++)
    if (graph->holds[op] && is_kink(op)) return true;
  return false;
}

Kinks *find_kinks(Rebuild *rebuild, const Deriver *deriver, const uint8_t *is_on_path,
                  const uint8_t *directions) {
  const Graph *graph = rebuild->from;
  Arena *arena = rebuild->scratch;
  if (!has_kinks(graph)) return NULL;
  Kinks *kinks = NEW(arena, Kinks);
  kinks->rebuild = rebuild;
  kinks->matters = mark_mattering(graph, is_on_path, arena);
  kinks->marks = mark_rounding(graph, rebuild->uses, arena);
  kinks->families = find_families(graph, deriver, rebuild->uses, directions, arena);
  kinks->sides = sides_create(rebuild, &kinks->families);
  kinks->limits = NEW_ARRAY(arena, NodeId, graph->nodes.count);
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    Threshold thresholds[MOST_THRESHOLDS];
    int count = thresholds_of(kinks, id, thresholds);
    announce_kink(kinks->sides, thresholds, count);
  }
  return kinks;
}

// For a step, this is its value on that side. For the others, it has their slope there.
static NodeId on_side(const Kinks *kinks, const Node *node, const Threshold *thresholds,
                      const NodeId *is_above) {
  Graph *graph = kinks->rebuild->to;
  NodeId a = kinks->rebuild->map[thresholds[0].a];
  NodeId b = kinks->rebuild->map[thresholds[0].b];
  if (node->op == OP_MAX) return choose(graph, is_above[0], a, b);
  if (node->op == OP_MIN) return choose(graph, is_above[0], b, a);
  if (node->op == OP_CLAMP) {
    NodeId is_inside = apply2(graph, OP_AND, is_above[0], apply1(graph, OP_NOT, is_above[1]));
    return choose(graph, is_inside, a, b);
  }
  if (node->op == OP_STEP) return choose(graph, is_above[0], number(graph, 1), number(graph, 0));
  if (node->scalar == SCALAR_BOOL) return is_above[0];
  NodeId sign = choose(graph, is_above[0], number(graph, 1), number(graph, -1));
  return node->op == OP_ABS ? multiply(graph, sign, a) : sign;
}

// Gives 0 where the node's own rule will do.
static NodeId piece_of_kink(Kinks *kinks, const Threshold *thresholds, int count) {
  const Rebuild *rebuild = kinks->rebuild;
  const Node *node = node_at(rebuild->from, rebuild->at);
  NodeId is_above[MOST_THRESHOLDS] = {0};
  bool is_steep = is_steep_below(kinks, rebuild->at) || is_steep_above(kinks, rebuild->at);
  if (has_partner(kinks->sides, thresholds, count)) {
    choose_sides(kinks->sides, thresholds, count, is_above);
  } else if (has_trait(node->op, PICKS) && is_steep) {
    for (int i = 0; i < count; i++) is_above[i] = own_side(rebuild, thresholds[i]);
  } else {
    return 0;
  }
  return on_side(kinks, node, thresholds, is_above);
}

// The slope of a product or a choice rests on the values of its operands, and so on their limits.
static NodeId with_limits(const Kinks *kinks, const Node *node, bool node_varies) {
  const Rebuild *rebuild = kinks->rebuild;
  Op op = node->op;
  bool uses_values = op == OP_MULTIPLY || op == OP_DIVIDE || op == OP_NEGATE || op == OP_MIX;
  if (!operations[op].value || op == OP_BRANCH || (node_varies && !uses_values && op != OP_SELECT))
    return 0;
  NodeId operands[MOST_OPERANDS];
  rebuild_operands(rebuild, operands);
  NodeId own_condition = operands[0];
  bool differs = false;
  for (int i = 0; i < node->arity; i++) {
    NodeId limit = kinks->limits[node->operands[i]];
    if (!limit || (node_varies && op == OP_SELECT && i > 0)) continue;
    operands[i] = limit;
    differs = true;
  }
  if (!differs) return 0;
  if (node_varies && op == OP_SELECT) {
    // A condition may guard an arm that is NaN there, so it gives way only where the arms meet.
    NodeId arms_meet = apply2(rebuild->to, OP_EQUAL, operands[1], operands[2]);
    operands[0] = choose(rebuild->to, arms_meet, operands[0], own_condition);
  }
  return apply(rebuild->to, op, operands);
}

// A clamp under a power is flat at its lower bound, since the power may be steep there. But
// `pow(clamp(y, 0, 1), k)` is a ramp if k turns out to be 1, and a mesh may end at its foot.
static NodeId piece_of_power(Kinks *kinks, const Node *power) {
  const Rebuild *rebuild = kinks->rebuild;
  Graph *graph = rebuild->to;
  Interval exponents = node_at(rebuild->from, power->operands[1])->interval;
  Threshold thresholds[MOST_THRESHOLDS];
  int count = thresholds_of(kinks, power->operands[0], thresholds);
  if (count != 2 || exponents.low > 1 || exponents.high < 1) return 0;
  if (has_partner(kinks->sides, thresholds, count)) return 0;
  NodeId base = rebuild->map[power->operands[0]];
  NodeId exponent = rebuild->map[power->operands[1]];
  NodeId unclamped = rebuild->map[thresholds[0].a];
  NodeId is_gentle = apply2(graph, OP_LESS_EQUAL, number(graph, 1), exponent);
  NodeId is_ramp = apply2(graph, OP_AND, is_gentle, apply2(graph, OP_EQUAL, unclamped, base));
  NodeId ramp = apply2(graph, OP_WITH_SLOPE, base, choose(graph, is_ramp, unclamped, base));
  return apply2(graph, OP_POW, ramp, exponent);
}

NodeId choose_piece(Kinks *kinks) {
  const Rebuild *rebuild = kinks->rebuild;
  NodeId id = rebuild->at;
  const Node *node = node_at(rebuild->from, id);
  Threshold thresholds[MOST_THRESHOLDS];
  int count = thresholds_of(kinks, id, thresholds);
  NodeId piece = 0;
  if (count)
    piece = piece_of_kink(kinks, thresholds, count);
  else if (kinks->matters[id] && node->op == OP_POW && varies(kinks, id))
    piece = piece_of_power(kinks, node);
  else if (kinks->matters[id])
    piece = with_limits(kinks, node, varies(kinks, id));
  if (piece == rebuild->map[id]) piece = 0;
  if (!varies(kinks, id) || has_trait(node->op, ARITHMETIC)) kinks->limits[id] = piece;
  if (!varies(kinks, id)) piece = 0;
  follow_node(kinks->sides, piece);
  return piece;
}
