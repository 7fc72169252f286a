// The derivatives that a warp asks for itself: gradient, jacobian, curl and derivative. They
// become ordinary nodes, so they nest, and the normal of a warp that uses them is still exact.
#pragma once
#include "ir/module.h"

// Replaces each OP_PARTIAL in the module's graph, and warns where a slope is missing.
void resolve_partials(Module *module);
