// Differentiates a graph while a pass copies it. Each slope is made right after its value, which
// keeps few values alive at once. The normal and `gradient` both come from this, and so follow the
// same rules at kinks and singular points.
#pragma once
#include "derive/forward.h"
#include "ir/rebuild.h"

typedef struct Sweep Sweep;

// The roots are the old nodes whose slopes are wanted. The deriver works in the new graph.
Sweep *sweep_begin(Rebuild *rebuild, Deriver *deriver, const NodeId *roots, int count);
// Call these for each node, before it is copied and after rebuild_set.
void sweep_before(Sweep *sweep);
void sweep_after(Sweep *sweep);
// Tells that the later users of this node will not need its slope, so that can keep its terms.
void sweep_end_stage_at(Sweep *sweep, NodeId old);
