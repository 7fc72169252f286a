// Reads any bytes as a model, and checks what must hold for every input.
#pragma once
#include <stddef.h>
#include <stdint.h>

// Gives null, or what is wrong.
const char *fault_in_model(const uint8_t *bytes, size_t length, int format);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);
