// The declarations of structs, blocks and arrays of samplers in a shader.
#pragma once
#include "write/ports.h"

// The name under which a struct is defined. One with none takes it from `holder`, which is its
// uniform or its field.
const char *name_of_struct(Arena *arena, const Type *type, const char *holder);

// Writes aggregates in the order of their ports, with each struct defined once.
typedef struct {
  Arena *arena;
  const Language *language;
  Table structs; // the name of each that is defined, by its address
  const Aggregate *last;
} AggregateWriter;

AggregateWriter aggregate_writer(Arena *arena, const Language *language);
// If the port is the first of its aggregate, adds the structs that it needs, and gives true.
bool begin_aggregate(AggregateWriter *writer, Port port, Text *structs);
// As in `Wave waves[8]`, or a block's name and members. `uniform` goes before, and `;` after.
const char *spell_aggregate(AggregateWriter *writer, const Aggregate *aggregate);
// Adds the lines that declare the port's aggregate, if it is the first.
void declare_aggregate(AggregateWriter *writer, Port port, Text *text);
