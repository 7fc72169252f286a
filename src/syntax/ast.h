// The syntax tree. The checker fills in the fields under "checked", which makes it the typed tree.
#pragma once
#include "syntax/includes.h"
#include "syntax/key.h"
#include "syntax/token.h"

typedef struct Expression Expression;
typedef struct Statement Statement;
typedef struct Type Type;
typedef struct Variable Variable;
typedef struct Function Function;
typedef struct Builtin Builtin;
typedef struct Shader Shader;

typedef enum {
  EXPRESSION_LITERAL,
  EXPRESSION_NAME,
  EXPRESSION_PREFIX,      // left
  EXPRESSION_POSTFIX,     // left
  EXPRESSION_CHAIN,       // left, then each link in `items`: a long sum is flat, not deep
  EXPRESSION_LINK,        // an operator and its `right`; its type is that of the chain so far
  EXPRESSION_ASSIGN,      // left, right; `op` is the operator of a compound one
  EXPRESSION_CONDITIONAL, // left ? items[0] : items[1]
  EXPRESSION_FIELD,       // left
  EXPRESSION_INDEX,       // left[right]
  EXPRESSION_CALL,        // left(items)
  // The checker turns fields and calls into these.
  EXPRESSION_SWIZZLE,
  EXPRESSION_CONSTRUCT,
  EXPRESSION_BUILTIN
} ExpressionKind;

struct Expression {
  uint8_t kind, op;   // `op` is a token kind
  bool is_negated;    // a literal after '-', so that it may be 2147483648
  bool is_constant;   // checked: constant as written
  bool becomes_float; // checked: integers here are converted implicitly
  bool becomes_uint;  // checked: the same
  int height;
  Location location; // of the operator, if there is one
  const char *text;  // of the token at that location
  const char *key;   // of a name; see key.h
  Expression *left, *right;
  LIST(Expression *) items;
  const Type *type; // checked
  union {           // checked
    double value;
    Variable *variable;
    Function *function;
    const Builtin *builtin;
    int offset; // of a struct's field, in scalars
    uint8_t swizzle[4];
  };
};

typedef struct {
  const char *name;
  Location location;
  bool is_array;
  Expression *length, *value;
  const char *key;
  Variable *variable; // checked
} Declarator;

enum { IS_CONST = 1, IS_UNIFORM = 2, IS_IN = 4, IS_OUT = 8, IS_FLAT = 16 };

typedef enum {
  STATEMENT_BLOCK,       // items; the location is the closing brace
  STATEMENT_EXPRESSION,  // expression
  STATEMENT_DECLARATION, // qualifiers, declarators; the type is `expression`, or a struct's `name`
                         // and `body`
  STATEMENT_FUNCTION,    // name; `start` declares the result, `items` the parameters; body
  STATEMENT_IF,          // expression, body, otherwise
  STATEMENT_LOOP,   // start, expression, step, body; `otherwise` declares the condition's variable
  STATEMENT_SWITCH, // expression, body
  STATEMENT_CASE,   // expression, or null for `default`
  STATEMENT_BREAK,
  STATEMENT_CONTINUE,
  STATEMENT_RETURN, // expression
  STATEMENT_DISCARD,
  STATEMENT_BROKEN // had a syntax error
} StatementKind;

// An empty statement is null.
struct Statement {
  uint8_t kind, qualifiers;
  bool is_refused;      // checked: a function that was not checked whole
  bool is_block;        // a declaration of a uniform block, which is shaped as that of a struct
  bool tests_last;      // a `do` loop
  bool lacks_semicolon; // the last expression of a warp
  int height;
  Location location;
  const char *name, *key;
  Expression *expression, *step;
  Statement *start, *body, *otherwise;
  LIST(Statement *) items;
  LIST(Declarator *) declarators;
};

typedef struct {
  Token name;
  double low, high;
} RangePragma;

typedef struct {
  Token name;
  double step;
} StepPragma;

typedef struct {
  const Source *source;
  Statement *body;
  Shader *shader;   // null unless it is a whole one: see shader/shader.h
  Strings included; // the paths that #include and require opened, each once
  bool is_in_world, has_pixel_normals;
  Location normals;          // where a pragma says which kind, if one does
  Location space;            // where a pragma says which, if one does
  bool names_clip_position;  // gl_Position
  const char *preview_shape; // null if the warp does not say
  double preview_size;       // 0 if it does not
  bool has_own_preview;      // rather than one from an included file
  Location row_major;        // where a layout(...) says so, if one does
  LIST(RangePragma) ranges;
  LIST(StepPragma) steps;
  Table excused; // names in broken statements, which may have been declared there
  bool is_broken;
} Program;

typedef struct {
  Context *context;
  Program *program;
} Builder;

// Where an expression starts, unlike its location, which is where its operator is.
Location expression_start(const Expression *expression);

// The constructors that the grammar calls.
_Noreturn void ast_too_deep(Builder *builder, Location location);
Expression *ast_leaf(Builder *builder, ExpressionKind kind, Token token);
Expression *ast_unary(Builder *builder, ExpressionKind kind, Token token, Expression *operand);
Expression *ast_binary(Builder *builder, Expression *left, Token token, Expression *right);
Expression *ast_assign(Builder *builder, Expression *target, Token token, Expression *value);
Expression *ast_conditional(Builder *builder, Expression *condition, Token token, Expression *then,
                            Expression *otherwise);
Expression *ast_index(Builder *builder, Expression *whole, Token token, Expression *index);
Expression *ast_call(Builder *builder, Expression *callee);
Expression *ast_argument(Builder *builder, Expression *call, Expression *argument);

Statement *ast_statement(Builder *builder, StatementKind kind, Token token, Expression *expression);
Statement *ast_expression_statement(Builder *builder, Expression *expression, Token semicolon);
Statement *ast_block(Builder *builder);
Statement *ast_append(Builder *builder, Statement *block, Statement *statement);
Statement *ast_close(Statement *block, Token brace);
Statement *ast_with_body(Builder *builder, Statement *statement, Statement *body);
Statement *ast_if(Builder *builder, Token token, Expression *condition, Statement *then,
                  Statement *otherwise);
Statement *ast_loop(Builder *builder, Token token, Statement *start, Statement *condition,
                    Expression *step, Statement *body);
Statement *ast_condition(Builder *builder, Expression *condition);
Statement *ast_declaring_condition(Builder *builder, Statement *specifier, Token name, Token assign,
                                   Expression *value);
Statement *ast_specifier(Builder *builder, Expression *type);
Statement *ast_struct(Builder *builder, Token name, Statement *fields);
// `instance` is null where the members stand alone.
Statement *ast_uniform_block(Builder *builder, Token qualifier, Token name, Statement *members,
                             Declarator *instance);
Statement *ast_qualify(Builder *builder, Token qualifier, Statement *declaration);
Statement *ast_declare(Builder *builder, Statement *declaration, Declarator *declarator);
Statement *ast_function(Builder *builder, Statement *result, Token name, Statement *parameters);
Declarator *ast_declarator(Builder *builder, Token name, bool is_array, Expression *length);
Declarator *ast_initialise(Declarator *declarator, Expression *value);
