// Files as people save them, turned into the one form that the rest of the compiler reads.
#pragma once
#include "support/text.h"

// Gives valid UTF-8 with no mark and with \n line endings. Bytes that are not UTF-8 are Latin-1.
Text decode_text(Arena *arena, const char *bytes, size_t length);

// Reads one character of a NUL-terminated string and steps past it.
uint32_t next_code_point(const char **at);

// Whether the byte is one of a character's after the first.
static inline bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }
