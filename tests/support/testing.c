#include "testing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct Block {
  struct Block *earlier;
  max_align_t bytes[];
} Block;

static Block *newest_block;

void fail_test(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  fflush(stdout);
  vfprintf(stderr, format, arguments); // cmocka's own printing cuts long shaders short
  fputc('\n', stderr);
  va_end(arguments);
  fail();
  abort();
}

void *pool_allocate(size_t size) {
  Block *block = calloc(1, sizeof(Block) + size);
  if (!block) fail_test("out of memory");
  block->earlier = newest_block;
  newest_block = block;
  return block->bytes;
}

const void *pool_mark(void) { return newest_block; }

void pool_release(const void *mark) {
  while (newest_block != mark) {
    Block *block = newest_block;
    newest_block = block->earlier;
    free(block);
  }
}

char *printed_list(const char *format, va_list arguments) {
  va_list again;
  va_copy(again, arguments);
  size_t size = (size_t)vsnprintf(NULL, 0, format, again) + 1;
  va_end(again);
  char *text = pool_allocate(size);
  vsnprintf(text, size, format, arguments);
  return text;
}

char *printed(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = printed_list(format, arguments);
  va_end(arguments);
  return text;
}

char *replaced(const char *text, const char *from, const char *to) {
  size_t from_length = strlen(from), count = 0;
  for (const char *at = text; (at = strstr(at, from)); at += from_length) count++;
  char *result = pool_allocate(strlen(text) + count * strlen(to) + 1), *end = result;
  while (*text) {
    if (strncmp(text, from, from_length) == 0) {
      end = stpcpy(end, to);
      text += from_length;
    } else {
      *end++ = *text++;
    }
  }
  return result;
}

const char **split_at(const char *text, const char *separators) {
  const char **parts = pool_allocate((strlen(text) / 2 + 2) * sizeof *parts), **next = parts;
  char *copy = printed("%s", text), *rest = NULL;
  while ((*next = strtok_r(next == parts ? copy : NULL, separators, &rest))) next++;
  return parts;
}

void assert_contains(const char *text, const char *part) {
  if (!strstr(text, part)) fail_test("expected \"%s\" in:\n%s", part, text);
}

void assert_lacks(const char *text, const char *part) {
  if (strstr(text, part)) fail_test("expected no \"%s\" in:\n%s", part, text);
}

long number_setting(const char *variable, long otherwise) {
  const char *text = getenv(variable);
  if (!text) return otherwise;
  char *end = NULL;
  long number = strtol(text, &end, 10);
  if (end == text || *end) fail_test("%s must be a whole number, not \"%s\"", variable, text);
  return number;
}
