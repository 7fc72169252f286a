// Random, well-typed warps. Each is made as a tree, and as the text that warpc gets. The tree is
// run in double precision, by code that shares nothing with the compiler.
#pragma once
#include "judge.h"

typedef enum { KIND_FLOAT, KIND_MATRIX, KIND_INT, KIND_BOOL } Kind;

typedef struct {
  Kind kind;
  int size; // 1 for a scalar
} Shape;

typedef struct {
  int count;
  double parts[16]; // a matrix column by column; NaN where GLSL gives no single answer
} Numbers;

typedef struct {
  // The result, '=', and the arguments. With one size chosen for the whole: G is a float or vector
  // of that size, V a vector, M a matrix. f, i and b are scalars; 2, 3 and 4 are vectors;
  // p is a component of the position, and so is never a constant.
  // d, D and z are differences of large uniforms: a float, a vec3, and a float that is zero.
  const char *signature;
  const char *spelling; // $0 stands for the first argument
  double error;         // how far a GPU may be off: relative, and also absolute if above ROUNDED
  double (*each)(double a, double b, double c); // for each component; scalars are repeated
  Numbers (*whole)(const Numbers *arguments, int size);
} Rule;

#define EXACTLY 0
#define ROUNDED 5e-7

// Some rules in a row.
typedef struct {
  const Rule *first;
  int count;
} RuleGroup;

extern const Rule rules[];
extern const int rule_count;
extern const RuleGroup arithmetic_rules; // the first of the safe ones
extern const RuleGroup safe_rules;
extern const RuleGroup risky_rules;      // can be singular
extern const RuleGroup cancelling_rules; // lose their digits if they are regrouped

enum { MOST_ARGUMENTS = 4, MOST_SLOTS = 256 };

// Nothing recurses, so each variable has one slot. The inputs come first.
enum {
  SLOT_POSITION,
  SLOT_OFFSET,
  SLOT_NORMAL,
  SLOT_UV,
  SLOT_STIFFNESS,
  SLOT_TIME,
  SLOT_AMOUNT,
  SLOT_WIND,
  SLOT_TURN,
  SLOT_COUNT,
  SLOT_ENABLED,
  INPUT_SLOTS,
};

typedef struct Routine Routine;

typedef struct Term {
  enum { TERM_CONSTANT, TERM_VARIABLE, TERM_RULE, TERM_CALL } form;
  const char *text;
  Shape shape;
  Numbers constant;
  int slot, picks[16]; // a variable, and which of its components
  const Rule *rule;
  int rule_size, serial;
  const Routine *routine;
  const struct Term *arguments[MOST_ARGUMENTS];
} Term;

typedef struct Step {
  enum { STEP_ASSIGN, STEP_IF, STEP_FOR, STEP_SWITCH, STEP_BREAK, STEP_CONTINUE, STEP_RETURN } form;
  const char *text;
  const Term *target; // assigned, or the loop's counter
  const Term *value;  // or the condition
  int limit;
  const struct Step *arms[3], *next;
} Step;

struct Routine {
  const char *name;
  Shape result;
  const Term *parameters[MOST_ARGUMENTS];
  bool is_procedure; // has no result, and its first parameter is inout
  const Step *body;
};

typedef struct {
  const char *text;
  const char *declarations, *statements; // the parts of the text that are also plain GLSL
  const Step *body;
  bool has_large_inputs;
  bool takes_curl; // then it ends by replacing the whole move with a share of that move's curl
} RandomWarp;

#define CURL_SHARE 0.125

// Adds to `uses` how often each rule was picked.
RandomWarp random_warp(uint64_t seed, int *uses);
// The same text inside a vertex shader of desktop GLSL, without the curl.
const char *plain_shader(const RandomWarp *warp);
Reference reference_for(const RandomWarp *warp);
