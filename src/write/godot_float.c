#include "write/godot_float.h"

#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { GODOT_DIGITS = 6, GODOT_DECIMALS = 14 };

static double to_digits(double value, int digits) {
  char spelled[32];
  snprintf(spelled, sizeof spelled, "%.*g", digits, value);
  return strtod(spelled, NULL);
}

static double to_decimals(float value) {
  char spelled[64];
  snprintf(spelled, sizeof spelled, "%.*f", GODOT_DECIMALS, (double)value);
  return strtod(spelled, NULL);
}

// Some compilers add two literals as floats, and glslang adds them as doubles.
static bool adds_up(float head, float tail, float sum) {
  if ((float)((double)head + tail) != sum) return false;
  if ((float)(to_digits(head, GODOT_DIGITS) + to_digits(tail, GODOT_DIGITS)) != sum) return false;
  return (float)(to_decimals(head) + to_decimals(tail)) == sum;
}

static bool survives(float value) { return adds_up(value, 0, value); }

// The shortest that makes up the difference, or 0 if Godot would round them all.
static float find_tail(float head, float sum) {
  double middle = (head + to_digits(head, GODOT_DIGITS)) / 2;
  for (int digits = 1; digits <= GODOT_DIGITS; digits++) {
    float tail = (float)to_digits(sum - middle, digits);
    if (survives(tail) && adds_up(head, tail, sum)) return tail;
  }
  return 0;
}

// As one literal or two. Gives false, and adds nothing, for a size that is too small for that.
static bool add_literals(Text *text, float size) {
  if (survives(size)) {
    text_add_float(text, size);
    return true;
  }
  float head = (float)to_digits(size, GODOT_DIGITS);
  float tail = survives(head) ? find_tail(head, size) : 0;
  if (tail == 0) return false;
  text_add(text, "(");
  text_add_float(text, head);
  text_add(text, tail < 0 ? " - " : " + ");
  text_add_float(text, fabsf(tail));
  text_add(text, ")");
  return true;
}

// A product with a power of two is exact.
static void add_scaled(Text *text, float size) {
  int exponent = ilogbf(size);
  text_add(text, "(");
  bool is_added = add_literals(text, scalbnf(size, -exponent));
  assert(is_added);
  (void)is_added;
  text_printf(text, " * exp2(%d.0))", exponent);
}

void add_godot_float(Text *text, float value) {
  if (signbit(value)) text_add(text, "-");
  if (!add_literals(text, fabsf(value))) add_scaled(text, fabsf(value));
}
