#include "support/text.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void text_add_bytes(Text *text, const char *bytes, size_t length) {
  RESERVE(text->arena, *text, text->count + (int)length + 1);
  if (length) memcpy(text->items + text->count, bytes, length);
  text->count += (int)length;
}

void text_add(Text *text, const char *string) { text_add_bytes(text, string, strlen(string)); }

void text_add_char(Text *text, char character) { text_add_bytes(text, &character, 1); }

void text_add_code_point(Text *text, uint32_t code_point) {
  static const unsigned char leads[] = {0, 0xC0, 0xE0, 0xF0};
  int tail = (code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);
  text_add_char(text, (char)(leads[tail] | code_point >> 6 * tail));
  while (tail--) text_add_char(text, (char)(0x80 | (code_point >> 6 * tail & 0x3F)));
}

void text_vprintf(Text *text, const char *format, va_list arguments) {
  va_list again;
  va_copy(again, arguments);
  RESERVE(text->arena, *text, text->count + 32);
  int room = text->capacity - text->count;
  int length = vsnprintf(text->items + text->count, room, format, arguments);
  if (length >= room) {
    RESERVE(text->arena, *text, text->count + length + 1);
    vsnprintf(text->items + text->count, length + 1, format, again);
  }
  va_end(again);
  text->count += length;
}

void text_printf(Text *text, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  text_vprintf(text, format, arguments);
  va_end(arguments);
}

// Compilers read a literal either straight to a float or by way of a double.
static bool reads_back(const char *digits, float value) {
  double wide = strtod(digits, NULL);
  return fabs(wide) <= FLT_MAX && (float)wide == value && strtof(digits, NULL) == value;
}

// For ordinary sizes, without printf, which would take much of a large warp's time. A quotient of
// two exact doubles is what strtod gives for those digits.
static bool add_plain_float(Text *text, float value) {
  double size = fabsf(value), power = 1;
  for (int places = 0; places <= 13 && size >= 1e-4 && size < 1e6; places++, power *= 10) {
    double digits = rint(size * power), read = digits / power;
    if ((float)(read * (1 - 0x1p-50)) != (float)size ||
        (float)(read * (1 + 0x1p-50)) != (float)size)
      continue;
    char spelled[24], *at = spelled + sizeof spelled;
    if (!places) {
      digits *= 10;
      places = 1;
    }
    for (uint64_t rest = (uint64_t)digits; rest || places >= 0; rest /= 10) {
      *--at = (char)('0' + rest % 10);
      if (--places == 0) *--at = '.';
    }
    if (value < 0) *--at = '-';
    text_add_bytes(text, at, spelled + sizeof spelled - at);
    return true;
  }
  return false;
}

void text_add_float(Text *text, float value) {
  if (add_plain_float(text, value)) return;
  char digits[40];
  int precision = fabsf(value) >= 1e6F && fabsf(value) < 1e9F ? 9 : 6;
  do snprintf(digits, sizeof digits, "%.*g", precision, (double)value);
  while (precision++ < 17 && !reads_back(digits, value));
  const char *exponent = strchr(digits, 'e');
  if (exponent) {
    text_printf(text, "%.*se%ld", (int)(exponent - digits), digits, strtol(exponent + 1, NULL, 10));
    return;
  }
  text_add(text, digits);
  if (!strchr(digits, '.')) text_add(text, ".0");
}

void text_separate(Text *text, const char *separator) {
  if (text->count) text_add(text, separator);
}

void text_add_indented(Text *text, const char *indentation, const char *lines) {
  for (size_t length; *lines; lines += length + (lines[length] == '\n')) {
    length = strcspn(lines, "\n");
    if (length) text_add(text, indentation);
    text_add_bytes(text, lines, length);
    text_add_char(text, '\n');
  }
}

// `</` and `<!` could end or confuse a <script> element.
void text_add_for_js(Text *text, const char *value) {
  for (const char *at = value; *at; at++) {
    bool follows_angle = at > value && at[-1] == '<' && (*at == '/' || *at == '!');
    if (*at == '\\' || *at == '`' || *at == '$' || follows_angle) text_add_char(text, '\\');
    text_add_char(text, *at);
  }
}

const char *text_string(Text *text) {
  if (!text->items) return "";
  text->items[text->count] = '\0';
  return text->items;
}

const char *format(Arena *arena, const char *format, ...) {
  Text text = text_in(arena);
  va_list arguments;
  va_start(arguments, format);
  text_vprintf(&text, format, arguments);
  va_end(arguments);
  return text_string(&text);
}

bool equal(const char *a, const char *b) { return strcmp(a, b) == 0; }

bool starts_with(const char *string, const char *prefix) {
  return strncmp(string, prefix, strlen(prefix)) == 0;
}

bool ends_with(const char *string, const char *suffix) {
  size_t length = strlen(string), tail = strlen(suffix);
  return length >= tail && equal(string + length - tail, suffix);
}

bool is_name_start(char character) {
  return character == '_' || (character >= 'a' && character <= 'z') ||
         (character >= 'A' && character <= 'Z');
}

bool is_name_part(char character) {
  return is_name_start(character) || (character >= '0' && character <= '9');
}

bool is_listed(const char *words, const char *word) {
  size_t length = strlen(word);
  for (const char *at = words; length && (at = strstr(at, word)); at += length)
    if ((at == words || at[-1] == ' ') && (at[length] == ' ' || !at[length])) return true;
  return false;
}

bool is_in_capitals(const char *name) {
  return strlen(name) > 1 && !name[strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_")];
}

const char *next_line(const char *at) {
  at += strcspn(at, "\n");
  return at + (*at == '\n');
}

bool is_at_paragraph(const Text *text) {
  return text->count == 0 || (text->count > 1 && !memcmp(&LAST(*text) - 1, "\n\n", 2));
}
