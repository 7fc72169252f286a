// Which values change across the surface.
#pragma once
#include "ir/module.h"

enum { VARIES = 1, HAS_SLOPE = 2 }; // only the first passes a step

uint8_t *mark_variation(const Module *module, const Graph *graph, Arena *arena);
// Null unless the node reads an input.
const Global *input_of_node(const Module *module, const Node *node);
bool is_vertex_data(const Module *module, const Node *node);
// The warp has said what slope to take in place of this operand's.
bool is_overruled(const Node *node, int operand);
