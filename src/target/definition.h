// An engine's module: the runtime, and the warp as data for it. runtime/core/warp.js reads that.
#pragma once
#include "target/outline.h"

// For {{runtime NAME}}: what declares the name `runtime`.
const char *write_runtime(const Job *job, const char *name);
// For {{definition}}: an object.
const char *write_definition(const Outline *outline);
