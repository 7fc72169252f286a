#include "derive/links.h"

#include "ir/schedule.h"

struct Links {
  Rebuild *rebuild;
  Deriver *deriver;
  const uint8_t *directions;
  Anchor **twins; // of each old carried value and parameter that has some; zero where it has none
  NodeList *carried; // by region: the old carried values that have twins
};

static int directions_of_input(Deriver *deriver, const Node *node) {
  if (node->scalar != SCALAR_FLOAT || !is_variable_of(deriver, node->input.index)) return 0;
  if (deriver->space.holds_variances) return 1; // any wave of it may lose some
  Anchor seed = slope_expand(&deriver->space, slope_of_input(deriver, node));
  int directions = 0;
  for (int i = 0; i < deriver->space.directions; i++)
    directions |= !has_value(deriver->space.graph, seed.along[i], 0) << i;
  return directions;
}

uint8_t *mark_directions(const Graph *graph, Deriver *deriver, Arena *arena) {
  uint8_t *marks = NEW_ARRAY(arena, uint8_t, graph->nodes.count);
  int round = 0;
  do {
    for (NodeId id = 1; id < graph->nodes.count; id++) {
      const Node *node = node_at(graph, id);
      if (node->op == OP_INPUT) marks[id] = directions_of_input(deriver, node);
      for (int i = 0; i < node->arity; i++)
        if (passes_slope(node, i)) marks[id] |= marks[node->operands[i]];
    }
  } while (spread_forward(graph, marks, ~0, round++));
  return marks;
}

Links *links_create(Rebuild *rebuild, Deriver *deriver, const uint8_t *directions) {
  Arena *arena = rebuild->scratch;
  Links *links = NEW(arena, Links);
  *links =
      (Links){rebuild, deriver, directions, NEW_ARRAY(arena, Anchor *, rebuild->from->nodes.count),
              NEW_ARRAY(arena, NodeList, rebuild->from->structure->regions.count)};
  return links;
}

static char letter_of(const Deriver *deriver, int direction) {
  if (deriver->by != INPUT_POSITION) return 't';
  return (deriver->labels_slopes ? "xyz" : "uvw")[direction];
}

static void give_slope(Links *links, Anchor anchor) {
  Deriver *deriver = links->deriver;
  NodeId copy = links->rebuild->map[links->rebuild->at];
  for (int i = 0; i < deriver->space.directions; i++)
    label_derivative(deriver->space.graph, copy, anchor.along[i], letter_of(deriver, i));
  set_slope(deriver, copy, slope_from(&deriver->space, anchor));
}

static Anchor derivatives_of_old(Links *links, NodeId old) {
  return derivatives_of(links->deriver, links->rebuild->map[old]);
}

static void make_twins(Links *links, const Node *node) {
  const Rebuild *rebuild = links->rebuild;
  Graph *graph = rebuild->to;
  int directions = node->scalar == SCALAR_FLOAT ? links->directions[rebuild->at] : 0;
  if (!directions) return;
  int region = region_of(rebuild->from, node);
  bool is_carried = node->op == OP_CARRIED;
  Anchor first = is_carried ? derivatives_of_old(links, node->operands[0]) : (Anchor){0};
  Anchor *twins = links->twins[rebuild->at] = NEW(rebuild->scratch, Anchor);
  for (int i = 0; i < links->deriver->space.directions; i++) {
    if (!(directions >> i & 1))
      twins->along[i] = number(graph, 0);
    else if (is_carried)
      twins->along[i] = new_carried(graph, region, first.along[i]);
    else
      twins->along[i] = new_parameter(graph, region, SCALAR_FLOAT);
  }
  if (is_carried) PUSH(rebuild->scratch, links->carried[region], rebuild->at);
  give_slope(links, *twins);
}

static void add_twin_arguments(Links *links, const Node *argument) {
  const Rebuild *rebuild = links->rebuild;
  const Anchor *twins = links->twins[argument->link];
  if (!twins) return;
  Anchor slopes = derivatives_of_old(links, argument->operands[2]);
  NodeId *list = &rebuild->map[rebuild->at];
  for (int i = 0; i < links->deriver->space.directions; i++)
    if (!is_constant(rebuild->to, twins->along[i]))
      *list = add_argument(rebuild->to, *list, twins->along[i], slopes.along[i]);
}

// For an exit or a result: the same of each derivative of the value inside.
static void pass_out(Links *links, const Node *node) {
  const Rebuild *rebuild = links->rebuild;
  Anchor slopes = derivatives_of_old(links, node->operands[1]);
  for (int i = 0; i < links->deriver->space.directions; i++)
    slopes.along[i] =
        apply2(rebuild->to, node->op, rebuild->map[node->operands[0]], slopes.along[i]);
  give_slope(links, slopes);
}

void derive_link(Links *links) {
  const Node *node = node_at(links->rebuild->from, links->rebuild->at);
  if (node->op == OP_CARRIED || node->op == OP_PARAMETER) make_twins(links, node);
  if (node->op == OP_ARGUMENT) add_twin_arguments(links, node);
  if ((node->op == OP_EXIT || node->op == OP_RESULT) && node->scalar == SCALAR_FLOAT)
    pass_out(links, node);
}

void close_loop(Links *links, int region) {
  const Rebuild *rebuild = links->rebuild;
  NodeList carried = links->carried[region];
  for (int k = 0; k < carried.count; k++) {
    const Anchor *twins = links->twins[carried.items[k]];
    Anchor next = derivatives_of_old(links, node_at(rebuild->from, carried.items[k])->link);
    for (int i = 0; i < links->deriver->space.directions; i++)
      if (!is_constant(rebuild->to, twins->along[i]))
        set_next(rebuild->to, twins->along[i], next.along[i]);
  }
}
