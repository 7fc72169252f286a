#include "ir/schedule.h"

// Browsers refuse statements that are nested a hundred deep or so.
enum { DEEPEST_BRANCH = 24 };

typedef struct {
  const Graph *graph;
  Op branch;
  Arena *arena;
  Schedule schedule;
  const int *scopes;
  NodeId *first_uses; // where, in the node's block so far, its first use stands
  NodeList *carried;  // by region
  Block **functions;  // by region
  Table open_ifs;     // by block and condition
} Scheduler;

static Block *new_block(Scheduler *scheduler, Block *parent, NodeId at) {
  Block *block = NEW(scheduler->arena, Block);
  *block = (Block){.parent = parent,
                   .at = at,
                   .depth = parent->depth + 1,
                   .region = parent->region,
                   .outside = parent->outside};
  return block;
}

static Block *new_region_block(Scheduler *scheduler, Block *parent, NodeId at, int region) {
  Block *block = new_block(scheduler, parent, at);
  block->region = region;
  block->outside = parent;
  return block;
}

// Moves the node up to the innermost block that holds this use too.
static void use(Scheduler *scheduler, NodeId id, Block *block, NodeId at) {
  Block **own = &scheduler->schedule.blocks[id];
  NodeId *first = &scheduler->first_uses[id];
  if (!*own) {
    *own = block;
    *first = at;
  }
  while (*own != block) {
    if ((*own)->depth > block->depth) {
      *first = (*own)->at;
      *own = (*own)->parent;
    } else {
      at = block->at;
      block = block->parent;
    }
  }
  if (at < *first) *first = at;
}

static Block *settle(Scheduler *scheduler, NodeId id) {
  Block **block = &scheduler->schedule.blocks[id];
  while ((*block)->region != scheduler->scopes[id] && (*block)->outside) {
    Block *inside = *block;
    while (inside->parent != (*block)->outside) inside = inside->parent;
    scheduler->first_uses[id] = inside->at;
    *block = inside->parent;
  }
  return *block;
}

static void place_loop(Scheduler *scheduler, NodeId id, Block *block) {
  const Graph *graph = scheduler->graph;
  const Node *node = node_at(graph, id);
  int region = region_of(graph, node);
  NodeId end = graph->nodes.count;
  Construct *loop = scheduler->schedule.constructs[id] = NEW(scheduler->arena, Construct);
  Block *head = new_region_block(scheduler, block, id, region);
  Block *body = new_block(scheduler, head, end);
  *loop = (Construct){id, scheduler->carried[region], {head, body}};
  use(scheduler, node->operands[0], head, end);
  for (int i = 0; i < loop->members.count; i++) {
    const Node *carried = node_at(graph, loop->members.items[i]);
    use(scheduler, loop->members.items[i], head, end);
    use(scheduler, carried->operands[0], block, id);
    use(scheduler, carried->link, body, end);
  }
}

static Construct *if_for(Scheduler *scheduler, NodeId id, Block *block) {
  uintptr_t key[] = {(uintptr_t)block, node_at(scheduler->graph, id)->operands[0]};
  Entry *entry = table_entry(&scheduler->open_ifs, (const char *)key, sizeof key);
  Construct *open = entry->value;
  if (open && scheduler->first_uses[id] > open->at) return open;
  entry->value = open = NEW(scheduler->arena, Construct);
  open->at = id;
  for (int arm = 0; arm < 2; arm++) open->blocks[arm] = new_block(scheduler, block, id);
  return open;
}

static void place_branch(Scheduler *scheduler, NodeId id, Block *block) {
  const NodeId *operands = node_at(scheduler->graph, id)->operands;
  Construct *own = scheduler->schedule.constructs[id] = if_for(scheduler, id, block);
  use(scheduler, operands[0], block, own->at);
  for (int arm = 0; arm < 2; arm++)
    use(scheduler, operands[1 + arm], own->blocks[arm], scheduler->graph->nodes.count);
}

static void place_result(Scheduler *scheduler, NodeId id, Block *block) {
  const Graph *graph = scheduler->graph;
  const Node *node = node_at(graph, id);
  int region = region_of(graph, node_at(graph, node->operands[0]));
  Block **function = &scheduler->functions[region];
  if (!*function) *function = new_region_block(scheduler, scheduler->schedule.top, 0, region);
  use(scheduler, node->operands[0], block, id);
  use(scheduler, node->operands[1], *function, graph->nodes.count);
}

static void place(Scheduler *scheduler, NodeId id) {
  const Node *node = node_at(scheduler->graph, id);
  Block *block = settle(scheduler, id);
  if (node->op == OP_LOOP)
    place_loop(scheduler, id, block);
  else if (node->op == scheduler->branch && block->depth < DEEPEST_BRANCH)
    place_branch(scheduler, id, block);
  else if (node->op == OP_RESULT)
    place_result(scheduler, id, block);
  else if (node->op == OP_EXIT)
    use(scheduler, node->operands[0], block, id);
  else if (node->op != OP_CARRIED)
    for (int i = 0; i < node->arity; i++) use(scheduler, node->operands[i], block, id);
}

static void list_nodes(Scheduler *scheduler) {
  const Schedule *schedule = &scheduler->schedule;
  for (NodeId id = 1; id < scheduler->graph->nodes.count; id++) {
    Construct *construct = schedule->constructs[id];
    Op op = node_at(scheduler->graph, id)->op;
    if (!schedule->blocks[id] || op == OP_CARRIED) continue;
    if (construct && op != OP_LOOP) PUSH(scheduler->arena, construct->members, id);
    if (!construct || construct->at == id) PUSH(scheduler->arena, schedule->blocks[id]->nodes, id);
  }
}

Schedule schedule_graph(const Graph *graph, Op branch, Arena *arena) {
  int count = graph->nodes.count;
  int regions = has_links(graph) || graph->holds[OP_CALL] ? graph->structure->regions.count : 0;
  Schedule schedule = {NEW(arena, Block), count_uses(graph, arena),
                       NEW_ARRAY(arena, Block *, count), NEW_ARRAY(arena, Construct *, count)};
  Scheduler scheduler = {graph,
                         branch,
                         arena,
                         schedule,
                         find_scopes(graph, arena),
                         NEW_ARRAY(arena, NodeId, count),
                         NEW_ARRAY(arena, NodeList, regions),
                         NEW_ARRAY(arena, Block *, regions),
                         table_in(arena)};
  for (NodeId id = 1; regions && id < count; id++) {
    const Node *node = node_at(graph, id);
    if (schedule.uses[id] && node->op == OP_CARRIED)
      PUSH(arena, scheduler.carried[region_of(graph, node)], id);
  }
  for (int i = 0; i < graph->results.count; i++)
    if (graph->results.items[i]) use(&scheduler, graph->results.items[i], schedule.top, count);
  for (NodeId id = count - 1; id > 0; id--)
    if (schedule.blocks[id]) place(&scheduler, id);
  list_nodes(&scheduler);
  return schedule;
}
