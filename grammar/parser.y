// The grammar: GLSL ES 3.00 with statements allowed at the top level.
//
// A type is parsed as an expression (`float[3]` as an index), and the checker tells which it is.
// So the parser needs no table of type names, and an unknown type gets a message of its own.
// syntax/parse.c never feeds a token that does not fit, so there are no error rules.

%name lemon
%token_prefix TOKEN_
%token_type {Token}
%extra_context {Builder *builder}
%stack_size 12100

%include {
#include <assert.h>
#include <stdlib.h>

#include "syntax/grammar.h"
}

// These never reach the parser.
%token NEWLINE HASH PASTE STRING STRAY BAD_NUMBER OPEN_COMMENT PRECISION_QUALIFIER MACRO_END.

%right IF ELSE.
%right ASSIGN COMPOUND_ASSIGN QUESTION COLON.
%left OR.
%left XOR.
%left AND.
%left BIT_OR.
%left BIT_XOR.
%left BIT_AND.
%left EQUAL NOT_EQUAL.
%left LESS LESS_EQUAL GREATER GREATER_EQUAL.
%left SHIFT_LEFT SHIFT_RIGHT.
%left PLUS MINUS.
%left STAR SLASH PERCENT.
%right NOT.

%type statements {Statement *}
%type statement {Statement *}
%type block {Statement *}
%type simple {Statement *}
%type test {Statement *}
%type condition {Statement *}
%type declaration {Statement *}
%type specifier {Statement *}
%type type {Statement *}
%type structure {Statement *}
%type header {Statement *}
%type parameters {Statement *}
%type parameter {Statement *}
%type declarator {Declarator *}
%type named {Declarator *}
%type optional {Expression *}
%type expression {Expression *}
%type value {Expression *}
%type postfix {Expression *}
%type arguments {Expression *}

program ::= statements(S). { builder->program->body = S; }

statements(R) ::= . { R = ast_block(builder); }
statements(R) ::= statements(L) statement(S). { R = ast_append(builder, L, S); }
statements(R) ::= statements(L) ABANDONED. { R = L; }
block(R) ::= LEFT_BRACE statements(S) RIGHT_BRACE(T). { R = ast_close(S, T); }

statement(R) ::= simple(S). { R = S; }
statement(R) ::= block(S). { R = S; }
statement(R) ::= header(H) SEMICOLON. { R = H; }
statement(R) ::= header(H) block(B). { R = ast_with_body(builder, H, B); }
statement(R) ::= IF(T) LEFT_PAREN expression(C) RIGHT_PAREN statement(S). [IF] { R = ast_if(builder, T, C, S, NULL); }
statement(R) ::= IF(T) LEFT_PAREN expression(C) RIGHT_PAREN statement(S) ELSE statement(E). { R = ast_if(builder, T, C, S, E); }
statement(R) ::= FOR(T) LEFT_PAREN simple(I) test(C) SEMICOLON optional(N) RIGHT_PAREN statement(S). { R = ast_loop(builder, T, I, C, N, S); }
statement(R) ::= WHILE(T) LEFT_PAREN condition(C) RIGHT_PAREN statement(S). { R = ast_loop(builder, T, NULL, C, NULL, S); }
statement(R) ::= DO(T) statement(S) WHILE LEFT_PAREN expression(C) RIGHT_PAREN SEMICOLON. { R = ast_loop(builder, T, NULL, ast_condition(builder, C), NULL, S); }
statement(R) ::= SWITCH(T) LEFT_PAREN expression(E) RIGHT_PAREN block(B). { R = ast_with_body(builder, ast_statement(builder, STATEMENT_SWITCH, T, E), B); }
statement(R) ::= CASE(T) expression(E) COLON. { R = ast_statement(builder, STATEMENT_CASE, T, E); }
statement(R) ::= DEFAULT(T) COLON. { R = ast_statement(builder, STATEMENT_CASE, T, NULL); }
statement(R) ::= BREAK(T) SEMICOLON. { R = ast_statement(builder, STATEMENT_BREAK, T, NULL); }
statement(R) ::= CONTINUE(T) SEMICOLON. { R = ast_statement(builder, STATEMENT_CONTINUE, T, NULL); }
statement(R) ::= DISCARD(T) SEMICOLON. { R = ast_statement(builder, STATEMENT_DISCARD, T, NULL); }
statement(R) ::= RETURN(T) optional(E) SEMICOLON. { R = ast_statement(builder, STATEMENT_RETURN, T, E); }
statement(R) ::= QUALIFIER(Q) NAME(T) block(B) SEMICOLON. { R = ast_uniform_block(builder, Q, T, B, NULL); }
statement(R) ::= QUALIFIER(Q) NAME(T) block(B) named(D) SEMICOLON. { R = ast_uniform_block(builder, Q, T, B, D); }
statement(R) ::= PRECISION NAME SEMICOLON. { R = NULL; }
statement(R) ::= BROKEN(T). { R = ast_statement(builder, STATEMENT_BROKEN, T, NULL); }

test(R) ::= . { R = NULL; }
test(R) ::= condition(C). { R = C; }
condition(R) ::= expression(E). { R = ast_condition(builder, E); }
condition(R) ::= specifier(S) NAME(N) ASSIGN(T) value(E). { R = ast_declaring_condition(builder, S, N, T, E); }

simple(R) ::= SEMICOLON. { R = NULL; }
simple(R) ::= expression(E) SEMICOLON(T). { R = ast_expression_statement(builder, E, T); }
simple(R) ::= declaration(D) SEMICOLON. { R = D; }
simple(R) ::= structure(D) SEMICOLON. { R = D; }

declaration(R) ::= specifier(S) declarator(D). { R = ast_declare(builder, S, D); }
declaration(R) ::= declaration(S) COMMA declarator(D). { R = ast_declare(builder, S, D); }
declarator(R) ::= named(D). { R = D; }
declarator(R) ::= named(D) ASSIGN value(E). { R = ast_initialise(D, E); }
named(R) ::= NAME(T). { R = ast_declarator(builder, T, false, NULL); }
named(R) ::= NAME(T) LEFT_BRACKET optional(E) RIGHT_BRACKET. { R = ast_declarator(builder, T, true, E); }

specifier(R) ::= type(S). { R = S; }
specifier(R) ::= QUALIFIER(T) specifier(S). { R = ast_qualify(builder, T, S); }
type(R) ::= postfix(E). { R = ast_specifier(builder, E); }
type(R) ::= structure(S). { R = S; }
structure(R) ::= STRUCT NAME(T) block(B). { R = ast_struct(builder, T, B); }
structure(R) ::= STRUCT(T) block(B). { R = ast_struct(builder, T, B); }

header(R) ::= specifier(S) NAME(T) LEFT_PAREN RIGHT_PAREN. { R = ast_function(builder, S, T, ast_block(builder)); }
header(R) ::= specifier(S) NAME(T) LEFT_PAREN parameters(P) RIGHT_PAREN. { R = ast_function(builder, S, T, P); }
parameters(R) ::= parameter(P). { R = ast_append(builder, ast_block(builder), P); }
parameters(R) ::= parameters(L) COMMA parameter(P). { R = ast_append(builder, L, P); }
parameter(R) ::= specifier(S). { R = S; }
parameter(R) ::= specifier(S) named(D). { R = ast_declare(builder, S, D); }

optional(R) ::= . { R = NULL; }
optional(R) ::= expression(E). { R = E; }
expression(R) ::= value(E). { R = E; }
expression(R) ::= expression(A) COMMA(T) value(B). { R = ast_binary(builder, A, T, B); }

value(R) ::= postfix(E). { R = E; }
value(R) ::= value(A) ASSIGN|COMPOUND_ASSIGN(T) value(B). { R = ast_assign(builder, A, T, B); }
value(R) ::= value(C) QUESTION(T) expression(A) COLON value(B). { R = ast_conditional(builder, C, T, A, B); }
value(R) ::= value(A) OR(T) value(B). { R = ast_binary(builder, A, T, B); }
value(R) ::= value(A) XOR(T) value(B). { R = ast_binary(builder, A, T, B); }
value(R) ::= value(A) AND(T) value(B). { R = ast_binary(builder, A, T, B); }
value(R) ::= value(A) BIT_OR(T) value(B). { R = ast_binary(builder, A, T, B); }
value(R) ::= value(A) BIT_XOR(T) value(B). { R = ast_binary(builder, A, T, B); }
value(R) ::= value(A) BIT_AND(T) value(B). { R = ast_binary(builder, A, T, B); }
value(R) ::= value(A) EQUAL|NOT_EQUAL(T) value(B). { R = ast_binary(builder, A, T, B); }
value(R) ::= value(A) LESS|LESS_EQUAL|GREATER|GREATER_EQUAL(T) value(B). { R = ast_binary(builder, A, T, B); }
value(R) ::= value(A) SHIFT_LEFT|SHIFT_RIGHT(T) value(B). { R = ast_binary(builder, A, T, B); }
value(R) ::= value(A) PLUS|MINUS(T) value(B). { R = ast_binary(builder, A, T, B); }
value(R) ::= value(A) STAR|SLASH|PERCENT(T) value(B). { R = ast_binary(builder, A, T, B); }
value(R) ::= NOT|PLUS|MINUS|BIT_NOT|INCREMENT|DECREMENT(T) value(E). [NOT] { R = ast_unary(builder, EXPRESSION_PREFIX, T, E); }

postfix(R) ::= NAME(T). { R = ast_leaf(builder, EXPRESSION_NAME, T); }
postfix(R) ::= INTEGER|UNSIGNED|REAL|BOOLEAN(T). { R = ast_leaf(builder, EXPRESSION_LITERAL, T); }
postfix(R) ::= LEFT_PAREN expression(E) RIGHT_PAREN. { R = E; }
postfix(R) ::= postfix(E) INCREMENT|DECREMENT(T). { R = ast_unary(builder, EXPRESSION_POSTFIX, T, E); }
postfix(R) ::= postfix(E) DOT NAME(T). { R = ast_unary(builder, EXPRESSION_FIELD, T, E); }
postfix(R) ::= postfix(E) LEFT_BRACKET(T) optional(I) RIGHT_BRACKET. { R = ast_index(builder, E, T, I); }
postfix(R) ::= postfix(E) LEFT_PAREN RIGHT_PAREN. { R = ast_call(builder, E); }
postfix(R) ::= arguments(C) RIGHT_PAREN. { R = C; }
arguments(R) ::= postfix(E) LEFT_PAREN value(A). { R = ast_argument(builder, ast_call(builder, E), A); }
arguments(R) ::= arguments(C) COMMA value(A). { R = ast_argument(builder, C, A); }

%code {
struct Grammar {
  yyParser parser;
  YYACTIONTYPE trial[8]; // states that a simulated reduction pushed
};

Grammar *grammar_create(Builder *builder) {
  Grammar *grammar = NEW(builder->context->arena, Grammar);
  lemonInit(&grammar->parser, builder);
  return grammar;
}

// Lemon reduces by default before it sees that a token is wrong, so the state alone cannot tell.
bool grammar_accepts(Grammar *grammar, int kind) {
  const yyStackEntry *top = grammar->parser.yytos;
  YYACTIONTYPE *trial = grammar->trial;
  for (int pushed = 0;;) {
    YYACTIONTYPE action = yy_find_shift_action((YYCODETYPE)kind, pushed ? trial[pushed - 1] : top->stateno);
    if (action < YY_MIN_REDUCE) return action <= YY_MAX_SHIFTREDUCE || action == YY_ACCEPT_ACTION;
    int rule = action - YY_MIN_REDUCE;
    pushed += yyRuleInfoNRhs[rule];
    if (pushed < 0) top += pushed, pushed = 0;
    trial[pushed] = yy_find_reduce_action(pushed ? trial[pushed - 1] : top->stateno, yyRuleInfoLhs[rule]);
    pushed++;
  }
}

void grammar_feed(Grammar *grammar, Token token) {
  yyParser *parser = &grammar->parser;
  // No level of nesting takes more than six entries.
  _Static_assert(YYSTACKDEPTH > 6 * LIMIT_NESTING + 8, "the stack must hold the deepest nesting");
  if (parser->yytos - parser->yystack > 6 * LIMIT_NESTING) ast_too_deep(parser->builder, token.location);
  lemon(parser, token.kind, token);
}

// A block that has closed but is not yet reduced must go whole, or it would be open again.
void grammar_unwind_to(Grammar *grammar, int kind) {
  yyParser *parser = &grammar->parser;
  for (int closed = 0; closed || !grammar_accepts(grammar, kind); yy_pop_parser_stack(parser))
    closed += (parser->yytos->major == TOKEN_RIGHT_BRACE) - (parser->yytos->major == TOKEN_LEFT_BRACE);
}
}
