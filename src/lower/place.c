// Variables, and reading and writing parts of them.
#include <string.h>

#include "lower/lowerer.h"

static void fill_with_zeros(Lowerer *lowerer, const Type *type, NodeId *parts) {
  spend(lowerer, 1);
  if (type->kind == TYPE_STRUCT) {
    for (int i = 0; i < type->length; i++)
      fill_with_zeros(lowerer, type->fields[i].type, parts + type->fields[i].offset);
    return;
  }
  if (!type->size) return;
  int first = type->element ? type->element->size : 1;
  if (type->element)
    fill_with_zeros(lowerer, type->element, parts);
  else
    parts[0] = constant(lowerer->graph, scalar_of(type->kind), 0);
  for (int i = first; i < type->size; i++) parts[i] = parts[i - first];
}

Value zero_value(Lowerer *lowerer, const Type *type) {
  Value value = new_value(lowerer, type);
  fill_with_zeros(lowerer, type, value.parts);
  return value;
}

void label_part(Lowerer *lowerer, Storage *storage, int index, NodeId value) {
  if (storage->labels[0].name)
    graph_label(lowerer->graph, value, &storage->labels[storage->labels[0].suffix ? index : 0]);
}

void begin_storage(Lowerer *lowerer, Storage *storage, Value value) {
  for (int i = 0; i < value.type->size; i++) {
    storage->values[i] = value.parts[i];
    storage->depths[i] = (uint16_t)lowerer->journals.count;
    label_part(lowerer, storage, i, value.parts[i]);
  }
}

void declare(Lowerer *lowerer, const Variable *variable, Value value) {
  Storage **storage = &lowerer->storages[variable->id];
  if (!*storage) *storage = new_storage(lowerer, variable->name, variable->type);
  begin_storage(lowerer, *storage, value);
}

static Place whole_place(Lowerer *lowerer, const Type *type, NodeId *values) {
  NodeId *choice = new_parts(lowerer, 2);
  choice[0] = choice[1] = 0;
  return (Place){
      .type = type, .values = values, .count = 1, .conditions = choice, .offsets = choice + 1};
}

// What no statement declares is made at its first use, as if it had been there from the start.
Place place_of_variable(Lowerer *lowerer, const Variable *variable) {
  Storage **storage = &lowerer->storages[variable->id];
  if (!*storage) {
    Frames outer = lowerer->frames;
    lowerer->frames.may_keep = false; // since the value is not part of the loop or function in hand
    declare(lowerer, variable, first_value(lowerer, variable));
    lowerer->frames = outer;
    memset((*storage)->depths, 0, sizeof(uint16_t) * variable->type->size);
  }
  Place place = whole_place(lowerer, variable->type, (*storage)->values);
  place.variable = variable;
  return place;
}

static int offset_of_part(const Place *place, int part) {
  return place->is_swizzled ? place->swizzle[part] : part;
}

static Place moved(Place place, const Type *type, int by) {
  for (int i = 0; i < place.count; i++) place.offsets[i] += offset_of_part(&place, by);
  place.type = type;
  place.is_swizzled = false;
  return place;
}

static Place swizzled(Place whole, const Expression *swizzle) {
  Place place = whole;
  for (int i = 0; i < swizzle->type->size; i++)
    place.swizzle[i] = (uint8_t)offset_of_part(&whole, swizzle->swizzle[i]);
  place.type = swizzle->type;
  place.is_swizzled = true;
  return place;
}

// The first and the last take the indexes beyond them.
static NodeId picks(Graph *graph, NodeId index, int candidate, int length) {
  NodeId at = integer(graph, candidate);
  if (candidate == 0) return apply2(graph, OP_LESS_EQUAL, index, at);
  return candidate == length - 1 ? apply2(graph, OP_LESS_EQUAL, at, index)
                                 : apply2(graph, OP_EQUAL, index, at);
}

static Place any_element(Lowerer *lowerer, Place whole, const Type *type, NodeId index) {
  int length = whole.type->size / type->size;
  Place place = {type,
                 whole.variable,
                 whole.values,
                 whole.count * length,
                 .lookups = whole.lookups,
                 .lookup_count = whole.lookup_count};
  place.conditions = new_parts(lowerer, place.count);
  place.offsets = new_parts(lowerer, place.count);
  for (int i = 0; i < place.count; i++) {
    NodeId outer = whole.conditions[i / length],
           inner = picks(lowerer->graph, index, i % length, length);
    place.conditions[i] = outer ? apply2(lowerer->graph, OP_AND, outer, inner) : inner;
    place.offsets[i] = whole.offsets[i / length] + offset_of_part(&whole, i % length * type->size);
  }
  return place;
}

// As an int. A uint that is too large for one stays beyond the end of any array.
static NodeId evaluate_index(Lowerer *lowerer, const Expression *expression) {
  Graph *graph = lowerer->graph;
  NodeId index = evaluate(lowerer, expression).parts[0];
  if (node_at(graph, index)->scalar == SCALAR_INT) return index;
  if (node_at(graph, index)->interval.high > LIMIT_ARRAY_SCALARS)
    index = apply2(graph, OP_MIN, index, unsigned_integer(graph, LIMIT_ARRAY_SCALARS));
  return apply1(graph, OP_AS_INT, index);
}

static NodeId clamped_index(Graph *graph, NodeId index, int last) {
  Interval interval = node_at(graph, index)->interval;
  if (interval.low >= 0 && interval.high <= (float)last) return index;
  return apply3(graph, OP_CLAMP, index, integer(graph, 0), integer(graph, last));
}

static Place indexed(Lowerer *lowerer, Place whole, const Expression *expression,
                     bool is_for_writing) {
  Graph *graph = lowerer->graph;
  const Type *type = expression->type;
  NodeId index = evaluate_index(lowerer, expression->right);
  if (whole.variable && whole.variable->is_in_buffer && is_uniform_array(lowerer, &whole)) {
    add_lookup(lowerer, &whole, index);
    return moved(whole, type, 0);
  }
  int last = whole.type->size / type->size - 1;
  NodeId clamped = clamped_index(graph, index, last);
  if (!last || is_constant(graph, index)) {
    if (clamped != index && is_constant(graph, index) && !is_conditional(lowerer, 0)) {
      warning(lowerer->context, expression_start(expression->right),
              "the index is %d here, outside 0 to %d, and is clamped",
              (int)node_at(graph, index)->value, last);
      note_call(lowerer);
    }
    return moved(whole, type, last ? (int)node_at(graph, clamped)->value * type->size : 0);
  }
  if (!is_for_writing && is_constant_table(lowerer, &whole))
    return whole_place(lowerer, type, read_constant_table(lowerer, &whole, clamped).parts);
  if (is_for_writing || !is_uniform_array(lowerer, &whole))
    return any_element(lowerer, whole, type, index);
  add_lookup(lowerer, &whole, clamped);
  return moved(whole, type, 0);
}

static bool names_place(const Expression *expression) {
  int kind = expression->kind;
  return kind == EXPRESSION_NAME || kind == EXPRESSION_FIELD || kind == EXPRESSION_SWIZZLE ||
         kind == EXPRESSION_INDEX;
}

Place locate(Lowerer *lowerer, const Expression *expression, bool is_for_writing) {
  if (!names_place(expression))
    return whole_place(lowerer, expression->type, evaluate(lowerer, expression).parts);
  if (expression->kind == EXPRESSION_NAME) return place_of_variable(lowerer, expression->variable);
  enter_nested(lowerer);
  Place place = locate(lowerer, expression->left, is_for_writing);
  if (expression->kind == EXPRESSION_INDEX)
    place = indexed(lowerer, place, expression, is_for_writing);
  else
    place = expression->kind == EXPRESSION_FIELD
                ? moved(place, expression->type, expression->offset)
                : swizzled(place, expression);
  leave_nested(lowerer);
  return place;
}

Value load(Lowerer *lowerer, Place place) {
  Value value = new_value(lowerer, place.type);
  spend(lowerer, (place.count - 1) * place.type->size);
  for (int part = 0; part < place.type->size; part++)
    for (int i = place.count - 1; i >= 0; i--) {
      const NodeId *scalar = &place.values[place.offsets[i] + offset_of_part(&place, part)];
      NodeId found = look_up(lowerer, &place, scalar);
      value.parts[part] = i == place.count - 1 ? found
                                               : choose(lowerer->graph, place.conditions[i], found,
                                                        value.parts[part]);
    }
  return value;
}

void store(Lowerer *lowerer, Place place, Value value) {
  Storage *storage = lowerer->storages[place.variable->id];
  spend(lowerer, place.count * place.type->size);
  for (int part = 0; part < place.type->size; part++)
    for (int i = 0; i < place.count; i++) {
      int index = place.offsets[i] + offset_of_part(&place, part);
      NodeId stored = trace_store(lowerer, place.variable, index, value.parts[part]);
      if (place.conditions[i])
        stored = choose(lowerer->graph, place.conditions[i], stored, storage->values[index]);
      label_part(lowerer, storage, index, stored);
      write_value(lowerer, storage, index, stored);
    }
}
