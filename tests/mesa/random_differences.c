#include "random_differences.h"

#include <string.h>

// Clocks after a week, and places on a planet. Each number is exact as a float.
#define NOW 604800.4375
#define HIT 604799.75
#define PAUSED NOW
#define ORIGIN 6371000.0, -4512000.5, 2097153.0
#define EYE 6371000.5, -4512001.5, 2097152.25

#define QUOTED(...) #__VA_ARGS__
#define TEXT_OF(numbers) QUOTED(numbers)

static const struct {
  const char *type, *name, *value;
} inputs[] = {
    {"float", "now", TEXT_OF(NOW)},       {"float", "hit", TEXT_OF(HIT)},
    {"float", "paused", TEXT_OF(PAUSED)}, {"vec3", "origin", TEXT_OF(ORIGIN)},
    {"vec3", "eye", TEXT_OF(EYE)},
};

const char *large_input_declarations(void) {
  const char *text = "";
  for (int i = 0; i < LENGTH_OF(inputs); i++)
    text = printed("%suniform %s %s;\n", text, inputs[i].type, inputs[i].name);
  return text;
}

void add_large_uniforms(MesaUniform *uniforms) {
  static const float now[] = {NOW}, hit[] = {HIT}, paused[] = {PAUSED};
  static const float origin[] = {ORIGIN}, eye[] = {EYE};
  const MesaUniform large[] = {{"now", 1, now},
                               {"hit", 1, hit},
                               {"paused", 1, paused},
                               {"origin", 3, origin},
                               {"eye", 3, eye}};
  memcpy(uniforms, large, sizeof large);
}

const char *with_large_constants(const char *shader) {
  int version_length = (int)strcspn(shader, "\n");
  const char *head = printed("%.*s\n", version_length, shader);
  const char *rest = shader + version_length;
  // Without this, Mesa could mend `x - now + hit` by merging the constants.
  head = printed("%s#pragma STDGL invariant(all)\n", head);
  for (int i = 0; i < LENGTH_OF(inputs); i++) {
    const char *variable = printed("%s %s", inputs[i].type, inputs[i].name);
    head = printed("%sconst %s = %s(%s);\n", head, variable, inputs[i].type, inputs[i].value);
    rest = replaced(rest, printed("\nuniform %s;", variable), "");
    rest = replaced(rest, printed("\n  %s;", variable), ""); // in a uniform block
  }
  return printed("%s%s", head, rest);
}

static Term scalar(const char *text, double value) {
  return (Term){TERM_CONSTANT, text, {KIND_FLOAT, 1}, .constant = {1, {value}}};
}

static Term clock_difference(Dice *dice) {
  switch (roll(dice, 4)) {
  case 0: return scalar("(now - hit)", NOW - HIT);
  case 1: return scalar("(hit - paused)", HIT - PAUSED);
  case 2: return scalar("(-hit + now)", -HIT + NOW);
  default: return zero_difference(dice);
  }
}

static Term place_difference(Dice *dice, int size) {
  static const double origin[] = {ORIGIN}, eye[] = {EYE};
  Term term = {TERM_CONSTANT, .shape = {KIND_FLOAT, size}, .constant.count = size};
  char letters[5] = "";
  for (int i = 0; i < size; i++) {
    int axis = roll(dice, 3);
    letters[i] = "xyz"[axis];
    term.constant.parts[i] = origin[axis] - eye[axis];
  }
  if (roll(dice, 2))
    term.text = printed("(origin.%s - eye.%s)", letters, letters);
  else
    term.text = printed("(origin - eye).%s", letters);
  return term;
}

Term random_difference(Dice *dice, int size) {
  if (size == 1 && roll(dice, 3)) return clock_difference(dice);
  return place_difference(dice, size);
}

Term zero_difference(Dice *dice) {
  if (roll(dice, 2)) return scalar("(now - paused)", NOW - PAUSED);
  return scalar("(paused - now)", PAUSED - NOW);
}
