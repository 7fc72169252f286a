// Which values are functions of one and the same value.
//
// `x + 1`, `-2 * x` and `sin(k * x)` are one family, whose root is x. `x - z` starts another, to
// which `2 * (z - x)` belongs. Only kinks in one family can lie on the same surface, and so only
// those have to agree on a side: see kinks.h.
#pragma once
#include "derive/forward.h"

enum { FINGERPRINT_SIZE = 3 };

// A value as a sum of constant multiples of atoms, plus an offset. An atom is any value that is not
// such a sum. Each has a random fingerprint, and a sum has the same sum of those.
typedef struct {
  double fingerprint[FINGERPRINT_SIZE];
  double offset;      // NaN if it is known only at run time
  double offset_size; // of the constants that went into it, which tells how much they can round
  int family;         // from 1, or 0 for a value that does not vary
  double rate;        // for a root of its family: its slope by the first root; otherwise 0
} LinearForm;

typedef struct {
  Arena *arena;
  LinearForm *forms; // of each node
  Table by_direction;
  const int *scopes;     // of each node
  LIST(int) root_scopes; // by family
  int scope;             // of the node in hand
} Families;

// `uses` tells the live nodes, and `directions` which parts of loops and calls vary.
Families find_families(const Graph *graph, const Deriver *deriver, const int *uses,
                       const uint8_t *directions, Arena *arena);
// Of a - b. Node 0 stands for zero.
LinearForm form_of_difference(Families *families, NodeId a, NodeId b);
// Whether one is a constant multiple of the other, but for their offsets.
bool are_parallel(const LinearForm *a, const LinearForm *b);
