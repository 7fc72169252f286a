// Random, well-typed warps. Each is made as a tree, and as the text that warpc gets. The tree is
// run in double precision, by code that shares nothing with the compiler.
#pragma once
#include "judge.h"

typedef enum { KIND_FLOAT, KIND_MATRIX, KIND_INT, KIND_UINT, KIND_BOOL } Kind;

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
  // of that size, V a vector, M a matrix. f, i, u and b are scalars; 2, 3 and 4 are vectors;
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
extern const RuleGroup unsigned_rules;   // uints and bit operations

enum { MOST_ARGUMENTS = 4, MOST_SLOTS = 512 };

// Nothing recurses, so each variable has one slot, and an array one for each element.
// The inputs come first.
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

typedef struct {
  const char *name;
  Shape shape; // of an element
  int length;
  int slot;             // of the first element, or
  const Numbers *table; // the elements of a constant
} Array;

// A term changes nothing, since GLSL leaves the order of operands open.
typedef struct Term {
  enum { TERM_CONSTANT, TERM_VARIABLE, TERM_ELEMENT, TERM_RULE, TERM_CALL } form;
  const char *text;
  Shape shape;
  Numbers constant;
  int slot, picks[16]; // a variable, and which of its components
  bool is_counter;     // only its loop may change it
  const Array *array;  // the first argument is the index
  const Rule *rule;
  int rule_size, serial;
  const Routine *routine;
  const struct Term *arguments[MOST_ARGUMENTS];
} Term;

// The arms of an `if` are then and else. Those of a switch are `case 0`, `case 1` and `default`.
// A loop gives `target` its first value, and has these. Its test is steps that may break.
enum { LOOP_BODY, LOOP_TEST, LOOP_UPDATE };

typedef struct Step {
  enum {
    STEP_ASSIGN,
    STEP_SEQUENCE, // runs its first arm
    STEP_IF,
    STEP_LOOP,
    STEP_SWITCH,
    STEP_BREAK,
    STEP_CONTINUE,
    STEP_RETURN
  } form;
  const char *text;
  const Term *target; // assigned, or null to drop the value
  const Term *value;  // or the condition; the only place for a call that changes something
  bool skips_first_test;
  const struct Step *arms[3], *next;
} Step;

typedef enum { PASS_IN, PASS_OUT, PASS_INOUT } Passing;

struct Routine {
  const char *name;
  bool has_result;
  Shape result;
  const Term *parameters[MOST_ARGUMENTS];
  Passing passing[MOST_ARGUMENTS];
  bool is_pure;        // has a result and changes nothing, so it may be called inside a term
  bool writes_globals; // top-level variables, the position and the offset
  int work;            // of one call
  const Step *body;
};

typedef struct {
  const char *text;
  const char *declarations, *statements; // the parts of the text that are also plain GLSL
  const Step *body;
  const int *uses; // how often each rule was picked
  bool has_large_inputs;
  bool takes_curl;  // then it ends by replacing the whole move with a share of that move's curl
  bool can_flatten; // every loop has a constant bound
  bool fits_es100;  // and there is no uint or bit operation
} RandomWarp;

#define CURL_SHARE 0.125

RandomWarp random_warp(uint64_t seed);
// The same text inside a vertex shader of desktop GLSL, without the curl.
const char *plain_shader(const RandomWarp *warp);
Reference reference_for(const RandomWarp *warp);
