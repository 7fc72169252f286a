// Numbers as text, tables and suggestions.
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../support/testing.h"
#include "graphs.h"
#include "support/suggest.h"

static Arena *arena;

static const char *spelled(float value) {
  Text text = text_in(arena);
  text_add_float(&text, value);
  return text_string(&text);
}

static void floats_are_spelled_as_people_write_them(void **state) {
  (void)state;
  for (const char **digits =
           split_at("0.0 1.0 -2.5 0.1 0.00025 1234.5677 100000.0 16777216.0 3.7e-5 1e30", " ");
       *digits; digits++)
    assert_string_equal(spelled(strtof(*digits, NULL)), *digits);
  assert_true(strtod(spelled(FLT_MAX), NULL) <= FLT_MAX);
}

static void floats_read_back_to_the_last_bit(void **state) {
  (void)state;
  uint64_t seed = 1;
  for (int i = 0; i < 20000; i++) {
    float value = (float)ldexp(roll(&seed), i % 2 ? i % 40 - 16 : i % 250 - 125);
    assert_true(strtof(spelled(value), NULL) == value);
    assert_true((float)strtod(spelled(value), NULL) == value);
    assert_non_null(strpbrk(spelled(value), ".e"));
  }
}

static void a_table_keeps_every_key_as_it_grows(void **state) {
  (void)state;
  static int values[1000];
  Table table = table_in(arena);
  for (int i = 0; i < LENGTH_OF(values); i++) table_set(&table, printed("key%d", i), &values[i]);
  for (int i = 0; i < LENGTH_OF(values); i++)
    assert_ptr_equal(table_get(&table, printed("key%d", i)), &values[i]);
  assert_null(table_get(&table, "key"));
}

static const char *nearest(const char *typed) {
  Suggestion suggestion = suggestion_for(typed);
  for (const char **name = split_at("position offset sin sign x", " "); *name; name++)
    suggestion_offer(&suggestion, *name);
  return suggestion.best ? suggestion.best : "nothing";
}

static void only_a_near_name_is_suggested(void **state) {
  (void)state;
  assert_string_equal(nearest("psoition"), "position");
  assert_string_equal(nearest("SIN"), "sin");
  assert_string_equal(nearest("y"), "nothing");
  assert_string_equal(nearest("amount"), "nothing");
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(floats_are_spelled_as_people_write_them),
                                     cmocka_unit_test(floats_read_back_to_the_last_bit),
                                     cmocka_unit_test(a_table_keeps_every_key_as_it_grows),
                                     cmocka_unit_test(only_a_near_name_is_suggested)};
  arena = arena_create(NULL);
  int failures = cmocka_run_group_tests(tests, NULL, NULL);
  arena_destroy(arena);
  return failures;
}
