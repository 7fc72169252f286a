// An array of constants that is read at an index known only at run time stays an array.
#include "lower/lowerer.h"

// Choosing among this many costs no more than a lookup.
enum { LONGEST_CHOSEN = 8 };

bool is_constant_table(Lowerer *lowerer, const Place *place) {
  const Type *type = place->type;
  if (!lowerer->frames.may_make_tables || place->count > 1 || place->lookup_count || !type->element)
    return false;
  if (type->length <= LONGEST_CHOSEN && lowerer->options.keeping != KEEP_EVERYTHING) return false;
  for (int i = 0; i < type->size; i++)
    if (!is_constant(lowerer->graph, place->values[place->offsets[0] + i])) return false;
  return true;
}

// The table of one scalar of each element.
static NodeId read_column(Lowerer *lowerer, const Place *place, int part, NodeId index) {
  int mark = lowerer->scratch_used;
  int length = place->type->length;
  NodeId *column = new_parts(lowerer, length);
  for (int i = 0; i < length; i++)
    column[i] = place->values[place->offsets[0] + i * place->type->element->size + part];
  Entry *entry = table_entry(&lowerer->tables, (const char *)column, length * sizeof *column);
  if (!entry->value) {
    int number = new_table(lowerer->graph, place->variable ? place->variable->name : "table",
                           column, length);
    entry->value = arena_copy(lowerer->arena, &number, sizeof number);
  }
  lowerer->scratch_used = mark;
  return read_table(lowerer->graph, *(int *)entry->value, index);
}

Value read_constant_table(Lowerer *lowerer, const Place *place, NodeId index) {
  Value element = new_value(lowerer, place->type->element);
  for (int i = 0; i < element.type->size; i++)
    element.parts[i] = read_column(lowerer, place, i, index);
  return element;
}
