// Runs the typed tree symbolically to make the module: vectors become scalars, calls are inlined,
// loops are unrolled, and branches become choices between values.
#pragma once
#include "check/check.h"
#include "ir/module.h"

Module *lower(Context *context, const Checked *checked);
