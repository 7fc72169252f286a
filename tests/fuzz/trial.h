// Compiles any bytes, and checks what must hold for every input.
#pragma once
#include <stddef.h>
#include <stdint.h>

// `choices` picks the target, dialect, depth and other options. Returns null, or prints the
// compiler's diagnostics and returns what is wrong.
const char *fault_in(const char *bytes, size_t length, uint32_t choices);

// libFuzzer's entry. The last line of the input makes the choices, so most mutations keep them.
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);
