// A growing string, and small helpers for strings.
#pragma once
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>

#include "support/arena.h"

#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

typedef struct {
  Arena *arena;
  char *items;
  int count, capacity;
} Text;

typedef LIST(const char *) Strings;

static inline Text text_in(Arena *arena) { return (Text){.arena = arena}; }
void text_add_bytes(Text *text, const char *bytes, size_t length);
void text_add(Text *text, const char *string);
void text_add_char(Text *text, char character);
void text_add_code_point(Text *text, uint32_t code_point);
void text_printf(Text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_vprintf(Text *text, const char *format, va_list arguments);
// The shortest decimal that reads back as the same 32-bit float, with a point or an exponent.
void text_add_float(Text *text, float value);
// Adds the separator unless the text is empty.
void text_separate(Text *text, const char *separator);
// Adds whole lines, each but an empty one after the indentation.
void text_add_indented(Text *text, const char *indentation, const char *lines);
// For the inside of a template literal.
void text_add_for_js(Text *text, const char *value);
const char *text_string(Text *text);

const char *format(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
bool equal(const char *a, const char *b);
bool starts_with(const char *string, const char *prefix);
bool ends_with(const char *string, const char *suffix);
bool is_name_start(char character);
bool is_name_part(char character);
// As a macro's name is. One letter alone does not count.
bool is_in_capitals(const char *name);
// Whether `word` is one of the words that single spaces separate in `words`.
bool is_listed(const char *words, const char *word);
// The start of the next line, or the end of the string.
const char *next_line(const char *at);
// Whether a text is empty, or ends with a blank line.
bool is_at_paragraph(const Text *text);
