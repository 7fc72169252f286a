// A float comes out of Godot's rounding as it went in.
#include "write/godot_float.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../support/testing.h"
#include "graphs.h"

static Arena *arena;

// How Godot prints a literal, and whether the next compiler reads that as a float or a double.
typedef struct {
  const char *format;
  bool is_narrow;
} Reader;

static double narrowed(Reader reader, double value) {
  return reader.is_narrow ? (float)value : value;
}

static double read_literal(Reader reader, const char **at) {
  char *end, again[64];
  float value = strtof(*at, &end);
  assert_true(end > *at);
  *at = end;
  snprintf(again, sizeof again, reader.format, (double)value);
  return narrowed(reader, strtod(again, NULL));
}

static bool skips(const char **at, const char *text) {
  if (!starts_with(*at, text)) return false;
  *at += strlen(text);
  return true;
}

static double read_value(Reader reader, const char **at) {
  if (skips(at, "-")) return -read_value(reader, at);
  if (skips(at, "exp2")) return exp2(read_value(reader, at));
  if (!skips(at, "(")) return read_literal(reader, at);
  double value = read_value(reader, at);
  if (skips(at, " + ")) value += read_value(reader, at);
  if (skips(at, " - ")) value -= read_value(reader, at);
  if (skips(at, " * ")) value *= read_value(reader, at);
  assert_true(skips(at, ")"));
  return narrowed(reader, value);
}

static const char *spelled(float value) {
  Text text = text_in(arena);
  add_godot_float(&text, value);
  return text_string(&text);
}

static void assert_survives(float value) {
  static const Reader readers[] = {{"%g", true}, {"%g", false}, {"%.14f", true}, {"%.14f", false}};
  const char *text = spelled(value);
  for (int i = 0; i < LENGTH_OF(readers); i++) {
    const char *at = text;
    float found = (float)read_value(readers[i], &at);
    if (found != value || *at)
      fail_msg("%.9g is written as %s, which gives %.9g", value, text, found);
  }
}

static void floats_of_every_size_survive(void **state) {
  (void)state;
  for (uint32_t bits = 0; bits < 0x7F800000; bits += 40009) {
    float value;
    memcpy(&value, &bits, sizeof value);
    assert_survives(bits % 2 ? value : -value);
  }
  assert_survives(FLT_MAX);
}

// Floats are twice as close below one as above it.
static void powers_of_two_and_their_neighbours_survive(void **state) {
  (void)state;
  for (int exponent = -149; exponent < 128; exponent++) {
    float power = ldexpf(1, exponent);
    assert_survives(power);
    assert_survives(nextafterf(power, 0));
    assert_survives(nextafterf(power, FLT_MAX));
  }
}

static void a_short_literal_stays_one(void **state) {
  (void)state;
  assert_string_equal(spelled(0.1F), "0.1");
  assert_string_equal(spelled(-43758.5F), "-43758.5");
  assert_string_equal(spelled(1e38F), "1e38");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(floats_of_every_size_survive),
      cmocka_unit_test(powers_of_two_and_their_neighbours_survive),
      cmocka_unit_test(a_short_literal_stays_one),
  };
  arena = arena_create(NULL);
  int failures = cmocka_run_group_tests(tests, NULL, NULL);
  arena_destroy(arena);
  return failures;
}
