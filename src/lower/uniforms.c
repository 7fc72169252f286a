// Uniforms that are aggregates, and reading uniform arrays at an index known only at run time.
#include <string.h>

#include "lower/lowerer.h"

Value gather_leaves(Lowerer *lowerer, const Variable *uniform) {
  Value value = new_value(lowerer, uniform->type);
  for (int i = 0, mark = lowerer->scratch_used; i < uniform->leaves.count; i++) {
    const Variable *part = uniform->leaves.items[i];
    Value leaf = load(lowerer, place_of_variable(lowerer, part));
    for (int j = 0; j < leaf.type->size; j++)
      value.parts[place_in_uniform(part->leaf, j)] = leaf.parts[j];
    lowerer->scratch_used = mark;
  }
  return value;
}

static const Type *type_of_input(const Lowerer *lowerer, const Node *input) {
  return lowerer->checked->inputs.items[input->input.index]->type;
}

// How many elements of a uniform array lie between a scalar and the one `stride` further on. It is
// 0 unless they are the same part of two of its elements.
static int elements_between(const Lowerer *lowerer, const NodeId *scalar, int stride) {
  const Node *from = node_at(lowerer->graph, scalar[0]);
  const Node *to = node_at(lowerer->graph, scalar[stride]);
  if (from->op != OP_INPUT || to->op != OP_INPUT || from->input.index != to->input.index) return 0;
  const Type *element = type_of_input(lowerer, from)->element;
  int distance = to->input.offset - from->input.offset;
  return element && distance % element->size == 0 ? distance / element->size : 0;
}

// Whether this scalar of each element is evenly spaced in one uniform array, for every value of the
// indexes that the place has already.
static bool is_evenly_spaced(const Lowerer *lowerer, const Place *place, const NodeId *scalar) {
  int stride = place->type->element->size;
  int step = elements_between(lowerer, scalar, stride);
  for (int i = 1; i < place->type->length; i++) {
    const NodeId *next = scalar + i * stride;
    if (step <= 0 || elements_between(lowerer, next - stride, stride) != step) return false;
    for (int j = 0; j < place->lookup_count; j++) {
      int outer = place->lookups[j].stride;
      if (elements_between(lowerer, next, outer) != elements_between(lowerer, scalar, outer))
        return false;
    }
  }
  return true;
}

bool is_uniform_array(Lowerer *lowerer, const Place *place) {
  if (place->count > 1 || !place->type->element) return false;
  const NodeId *parts = place->values + place->offsets[0];
  if (node_at(lowerer->graph, parts[0])->op != OP_INPUT) return false;
  spend(lowerer, place->type->size * (1 + place->lookup_count));
  for (int i = 0; i < place->type->element->size; i++) {
    bool is_sampler = node_at(lowerer->graph, parts[i])->scalar == SCALAR_SAMPLER;
    if (!is_sampler && !is_evenly_spaced(lowerer, place, parts + i)) return false;
  }
  return true;
}

void add_lookup(Lowerer *lowerer, Place *place, NodeId index) {
  int count = place->lookup_count;
  // A later index could assign to a local copy of the array.
  if (!count && place->variable && place->variable->role != ROLE_UNIFORM) {
    NodeId *copy = new_parts(lowerer, place->type->size);
    place->values =
        memcpy(copy, place->values + place->offsets[0], place->type->size * sizeof *copy);
    place->offsets[0] = 0;
  }
  Lookup *lookups =
      (Lookup *)new_parts(lowerer, (count + 1) * (int)(sizeof(Lookup) / sizeof(NodeId)));
  if (count) memcpy(lookups, place->lookups, count * sizeof *lookups);
  lookups[count] = (Lookup){index, place->type->element->size};
  place->lookups = lookups;
  place->lookup_count++;
}

NodeId look_up(Lowerer *lowerer, const Place *place, const NodeId *scalar) {
  Graph *graph = lowerer->graph;
  const Node *first = node_at(graph, *scalar);
  if (first->scalar == SCALAR_SAMPLER && (place->lookup_count || place->count > 1))
    fatal(lowerer->context, lowerer->at,
          "a sampler is picked by an index known only at run time; read each one, and choose "
          "between the reads");
  if (!place->lookup_count) return *scalar;
  int size = type_of_input(lowerer, first)->element->size;
  NodeId element = integer(graph, first->input.offset / size);
  for (int i = 0; i < place->lookup_count; i++) {
    Lookup lookup = place->lookups[i];
    NodeId step = integer(graph, elements_between(lowerer, scalar, lookup.stride));
    element = add(graph, multiply(graph, step, lookup.index), element);
  }
  NodeId part = input(graph, first->input.index, first->input.offset % size, first->scalar);
  return apply2(graph, OP_LOOKUP, part, element);
}

static const char *joined_path(Arena *arena, const char *path) {
  Text name = text_in(arena);
  for (const char *at = path; *at; at++) {
    if (is_name_part(*at) && *at != '_')
      text_add_char(&name, *at);
    else if (!name.count || LAST(name) != '_')
      text_add_char(&name, '_');
  }
  if (name.count > 1 && LAST(name) == '_') name.count--;
  return text_string(&name);
}

// The leaves that the warp declares under a name of their own keep that.
static bool needs_name(const Global *input) { return input->leaf && strpbrk(input->name, ".["); }

void name_leaves(Lowerer *lowerer, Module *module) {
  Table taken = table_in(lowerer->arena);
  for (int i = 0; i < module->inputs.count; i++)
    table_set(&taken, module->inputs.items[i].name, module);
  for (int i = 0; i < module->varyings.count; i++)
    table_set(&taken, module->varyings.items[i].name, module);
  Arena *arena = lowerer->context->arena;
  for (int i = 0; i < module->inputs.count; i++) {
    Global *input = &module->inputs.items[i];
    if (!needs_name(input)) continue;
    const char *stem = input->name = joined_path(arena, input->name);
    for (int number = 2; table_get(&taken, input->name); number++)
      input->name = format(arena, "%s_%d", stem, number);
    table_set(&taken, input->name, module);
  }
}
