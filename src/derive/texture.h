// A texture has no formula, so its slope is a central difference.
#pragma once
#include "ir/build.h"

// Lists what an OP_TEXTURE varies with: its coordinates, then its level. Gives how many.
int texture_arguments(const Graph *graph, const Node *read, NodeId arguments[4]);
// The partial derivative of a channel by one of those.
NodeId texture_partial(Graph *graph, const Node *read, int channel, int argument);
