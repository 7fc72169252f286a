// The languages that warpc writes. Each is a row of one table, and no other file names one.
#pragma once
#include "ir/graph.h"

typedef enum {
  PRECEDENCE_CHOICE,
  PRECEDENCE_OR,
  PRECEDENCE_AND,
  PRECEDENCE_BITWISE, // and shifts: lower than they are, since WGSL wants them in parentheses
  PRECEDENCE_COMPARISON,
  PRECEDENCE_SUM,
  PRECEDENCE_PRODUCT,
  PRECEDENCE_PREFIX,
  PRECEDENCE_PRIMARY
} Precedence;

// How print.c writes an operation.
typedef enum {
  FORM_UNSTATED,
  FORM_LACKING, // legalise.c writes it out in others
  FORM_ABSENT,  // an error; the text says what the language has none of
  FORM_CALL,    // the text is the function's name
  FORM_PATTERN, // $0 to $3 stand for the operands: see print_placeholder
  FORM_TEXTURE, // a pattern for each shape: see print_placeholder
  FORM_ARITHMETIC,
  FORM_BITWISE,
  FORM_COMPARISON,
  FORM_LOGIC,
  FORM_NEGATION,
  FORM_PREFIX,
  FORM_CONDITIONAL,
  FORM_CONSTANT,
  FORM_INPUT,
  FORM_LOOKUP,
  FORM_VECTOR,
  FORM_COMPONENT,
  FORM_TABLE,
  FORM_STATEMENT // not an expression: see loop.c and call.c
} Form;

typedef struct {
  Form form;
  const char *text;
  Precedence precedence;
  bool lacks_integers;
  bool lacks_negatives; // the result is undefined for a negative operand
  const char *by_shape[SHAPE_COUNT];
  const char *for_int, *for_uint; // patterns in place of all that, where the result is one; or null
} Spelling;

// What a family of languages shares. In the patterns, $0 is a name and $1 a type.
typedef struct {
  const char *(*type_name)(Arena *arena, const Type *type);
  const char *declaration, *array_declaration; // $2 is the length
  const char *local, *variable;                // only the second can be assigned to
  const char *table, *table_end;               // around its values; $2 is the length
  const char *function, *procedure;            // $2 is the parameters
  const char *inout_parameter, *out_parameter; // how results are passed back
  const char *out_array_parameter;             // $2 is the length
  const char *out_argument;                    // how a variable is passed to one
  const char *dereference;                     // how the body names such a parameter
  const char *normalize;                       // a statement, for a vec3; $1 is the prefix
  // The same, with a guard; $2 is the test of the language's `is_normalizable`.
  const char *guarded_normalize;

  // Each of these may be null.
  const char *float_suffix, *uint_suffix;
  const char *screen_slopes[2];  // the functions that give a value's change to the next pixel
  const char *table_constructor; // follows `table`
  const char *sampler_parameter; // that comes with a texture
  const char *rounding;          // the function that rounds to 32 bits, where numbers have more
  const char *ignore; // a statement that keeps a compiler from warning of an unused parameter
  const char *export; // goes before the functions that are for the user
  // See frame.h. In these, $0 is the prefix.
  const char *opening, *closing;
  const char
      *runtime; // the folder of embedded files that has the functions which its spellings call
  const char *size_functions[SHAPE_COUNT];
  const char *node_functions[2];              // that wrap the others for a graph editor
  void (*add_float)(Text *text, float value); // where a plain literal would not do

  bool is_flat;             // vectors and matrices are arrays of numbers
  bool returns_lists;       // in place of results through parameters
  bool widens_scalars;      // as in `vec3(0.0)`
  bool indexes_rows;        // m[1] is a row, and a constructor goes row by row
  bool builds_by_columns;   // a matrix's constructor takes only vectors
  bool has_shaders;         // and not only functions
  bool assigns_swizzles;    // as in `v.xy = ...`
  bool turns_comparisons;   // so that the constant comes last
  bool mixes_logic;         // && and || can meet without parentheses
  bool keeps_nan;           // so no compiler takes it that there is none
  bool is_regrouped;        // by some drivers: see chains.h
  bool groups_choices_left; // so the second of `a ? b : c ? d : e` needs parentheses
  bool forbids_shadowing;   // a local cannot have the name of a global
  bool (*reserves)(const char *name);
} Syntax;

// What has to come with each texture.
typedef enum { COMPANION_NONE, COMPANION_SIZE, COMPANION_SAMPLER } Companion;

// What becomes of the declarations of a template, which are written in GLSL ES 3.00.
typedef enum { LAYOUT_AS_WRITTEN, LAYOUT_RESPELLED, LAYOUT_VULKAN } Layout;

// What an engine that has a language of its own gives to a vertex function.
typedef struct {
  const char *builtins[INPUT_FIRST_DECLARED]; // expressions; null for those that it lacks
  const char *view_matrix;                    // of the pass in hand
  int free_attributes;                        // CUSTOM0 and on
  bool lacks_viewer;                          // in a shadow pass, its camera is the light
  bool lacks_integer_varyings;
  const char *engine;
} EngineInputs;

typedef LIST(float) Floats;

typedef struct Language {
  const char *name;     // for --std
  const char *preamble; // the #version and precision lines
  const Syntax *syntax;
  const Spelling *spellings; // by operation, where they differ from GLSL ES 3.00's; or null
  const char *sampler_type;  // $0 is the type's name
  // What the language has none of, if it cannot have this type; or null. The function may be null.
  const char *(*lacks_type)(const Type *type);
  const char *(*lacks_node)(const Node *node); // the same
  Companion companion;
  // Whether a vec3 has a finite length, or null. See languages.h.
  const char *is_normalizable;
  bool has_precisions;   // so a host may default to 16 bits
  bool states_precision; // on every declaration: see as_guest
  const char *attribute, *varying_out, *varying_in;
  const char *vertex_id, *instance_id; // null where they are as in GLSL ES 3.00
  bool has_plain_interface; // no blocks, integer attributes, flat varyings or those two numbers
  bool limits_parameters;   // to LIMIT_PARAMETERS
  bool needs_loop_bounds;   // that are constants
  Layout layout;
  const char *pixel_preamble; // for a fragment shader that works out normals, if it needs another
  const char *condition;      // that holds in templates, or null
  // If glslang cannot read it: the language in which the same routines are validated.
  const struct Language *stand_in;
  const char *empty_shader;
  const EngineInputs *engine_inputs; // or null
  // These stay plain literals in spite of `add_float`. They are a shader's own, and must be rounded
  // in warpc's code as they are in its author's.
  Floats plain_floats;
} Language;

// Null after the last. The first is the default.
const Language *language_at(int index);
const Language *language_named(const char *name);
// JavaScript for the inside of a module that is type-checked: it exports nothing.
const Language *embedded_javascript(void);

// For code that goes among someone else's, whose default precision is not known.
const Language *as_guest(Arena *arena, const Language *language);
// For a fragment shader that works out normals.
const Language *for_pixels(Arena *arena, const Language *language);

Spelling spelling_of(const Language *language, Op op);
Spelling spelling_for(const Language *language, const Node *node);
bool language_has(const Language *language, const Graph *graph, const Node *node);
static inline bool has_companion(const Language *language, const Type *type) {
  return type->kind == TYPE_SAMPLER && language->companion != COMPANION_NONE;
}
// For an array, GLSL puts the length after the name, so this gives the element's type.
const char *spell_type(Arena *arena, const Language *language, const Type *type);
// The same for a declaration, so with any precision.
const char *spell_declared_type(Arena *arena, const Language *language, const Type *type);
// As an array, if the language takes it for one.
int length_in(const Language *language, const Type *type);
// A type and a name, as in a parameter list.
const char *spell_declaration(Arena *arena, const Language *language, const Type *type,
                              const char *name);
const char *spell_qualifier(const Language *language, Qualifier qualifier, bool is_fragment);
// Fills in $0, $1 and $2.
void add_spelled(Text *text, const char *pattern, const char *first, const char *second,
                 const char *third);
const char *spell(Arena *arena, const char *pattern, const char *first, const char *second,
                  const char *third);
