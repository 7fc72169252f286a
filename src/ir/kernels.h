// The common operations on 32-bit numbers, as loops that the C compiler makes vector code of. They
// give the same bits on every machine.
#pragma once
#include "ir/tape.h"

// It gives false if some lane is beyond it, and must be worked out by `compute`.
typedef bool Kernel(Register *restrict result, const Register *restrict a,
                    const Register *restrict b, const Register *restrict c);

// For a step that computes. Null if there is none.
Kernel *kernel_for(const Step *step);
// Whether a kernel gives the right value for these floats.
bool is_within_kernel(Op op, float p, float q);
