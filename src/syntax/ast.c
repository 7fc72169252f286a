#include "syntax/ast.h"

Location expression_start(const Expression *expression) {
  while (expression->left && expression->kind != EXPRESSION_PREFIX) expression = expression->left;
  return expression->location;
}

void ast_too_deep(Builder *builder, Location location) {
  fatal(builder->context, location, "this is nested more than %d deep, which is the limit",
        LIMIT_NESTING);
}

static void rise_above(Builder *builder, int *height, int child_height, Location location) {
  if (child_height >= *height) *height = child_height + 1;
  if (*height > LIMIT_NESTING) ast_too_deep(builder, location);
}

static Expression *holding(Builder *builder, Expression *parent, Expression *child) {
  if (child) rise_above(builder, &parent->height, child->height, child->location);
  return child;
}

Expression *ast_leaf(Builder *builder, ExpressionKind kind, Token token) {
  Expression *expression = NEW(builder->context->arena, Expression);
  *expression =
      (Expression){.kind = kind, .op = token.kind, .location = token.location, .text = token.text};
  expression->key = token.text;
  builder->program->names_clip_position |= equal(token.text, "gl_Position");
  return expression;
}

Expression *ast_unary(Builder *builder, ExpressionKind kind, Token token, Expression *operand) {
  Expression *expression = ast_leaf(builder, kind, token);
  expression->left = holding(builder, expression, operand);
  operand->is_negated = kind == EXPRESSION_PREFIX && token.kind == TOKEN_MINUS;
  return expression;
}

Expression *ast_argument(Builder *builder, Expression *call, Expression *argument) {
  PUSH(builder->context->arena, call->items, holding(builder, call, argument));
  return call;
}

// Whatever the operators, `(a op b) op c` is worked out from the left, so one chain holds it.
Expression *ast_binary(Builder *builder, Expression *left, Token token, Expression *right) {
  Expression *chain =
      left->kind == EXPRESSION_CHAIN ? left : ast_unary(builder, EXPRESSION_CHAIN, token, left);
  Expression *link = ast_leaf(builder, EXPRESSION_LINK, token);
  link->right = right;
  link->height = right->height;
  chain->location = token.location;
  return ast_argument(builder, chain, link);
}

static int compound_operator(const char *text) {
  switch (text[0]) {
  case '=': return TOKEN_ASSIGN;
  case '+': return TOKEN_PLUS;
  case '-': return TOKEN_MINUS;
  case '*': return TOKEN_STAR;
  case '/': return TOKEN_SLASH;
  case '%': return TOKEN_PERCENT;
  case '^': return TOKEN_BIT_XOR;
  case '|': return TOKEN_BIT_OR;
  case '<': return TOKEN_SHIFT_LEFT;
  case '>': return TOKEN_SHIFT_RIGHT;
  default: return TOKEN_BIT_AND;
  }
}

Expression *ast_assign(Builder *builder, Expression *target, Token token, Expression *value) {
  Expression *assignment = ast_unary(builder, EXPRESSION_ASSIGN, token, target);
  assignment->op = compound_operator(token.text);
  assignment->right = holding(builder, assignment, value);
  return assignment;
}

Expression *ast_conditional(Builder *builder, Expression *condition, Token token, Expression *then,
                            Expression *otherwise) {
  Expression *conditional = ast_unary(builder, EXPRESSION_CONDITIONAL, token, condition);
  return ast_argument(builder, ast_argument(builder, conditional, then), otherwise);
}

Expression *ast_index(Builder *builder, Expression *whole, Token token, Expression *index) {
  Expression *expression = ast_unary(builder, EXPRESSION_INDEX, token, whole);
  expression->right = holding(builder, expression, index);
  return expression;
}

Expression *ast_call(Builder *builder, Expression *callee) {
  return ast_unary(builder, EXPRESSION_CALL,
                   (Token){.text = callee->text, .location = callee->location}, callee);
}

static Statement *nesting(Builder *builder, Statement *parent, Statement *child) {
  if (child) rise_above(builder, &parent->height, child->height, child->location);
  return child;
}

Statement *ast_statement(Builder *builder, StatementKind kind, Token token,
                         Expression *expression) {
  Statement *statement = NEW(builder->context->arena, Statement);
  *statement = (Statement){.kind = kind, .location = token.location, .expression = expression};
  return statement;
}

// The semicolon that the parser supplies at the end of the text has no length.
Statement *ast_expression_statement(Builder *builder, Expression *expression, Token semicolon) {
  Statement *statement = ast_statement(
      builder, STATEMENT_EXPRESSION, (Token){.location = expression_start(expression)}, expression);
  statement->lacks_semicolon = !semicolon.location.length;
  return statement;
}

Statement *ast_block(Builder *builder) {
  return ast_statement(builder, STATEMENT_BLOCK, (Token){0}, NULL);
}

Statement *ast_append(Builder *builder, Statement *block, Statement *statement) {
  if (statement) PUSH(builder->context->arena, block->items, nesting(builder, block, statement));
  return block;
}

Statement *ast_close(Statement *block, Token brace) {
  block->location = brace.location;
  return block;
}

Statement *ast_with_body(Builder *builder, Statement *statement, Statement *body) {
  statement->body = nesting(builder, statement, body);
  return statement;
}

Statement *ast_if(Builder *builder, Token token, Expression *condition, Statement *then,
                  Statement *otherwise) {
  Statement *statement = ast_statement(builder, STATEMENT_IF, token, condition);
  statement->otherwise = nesting(builder, statement, otherwise);
  return ast_with_body(builder, statement, then);
}

// The loop to be, so far with only its condition.
Statement *ast_condition(Builder *builder, Expression *condition) {
  return ast_statement(builder, STATEMENT_LOOP, (Token){0}, condition);
}

// `bool more = ...` is declared before the loop, and assigned by each test.
Statement *ast_declaring_condition(Builder *builder, Statement *specifier, Token name, Token assign,
                                   Expression *value) {
  Statement *loop = ast_condition(
      builder, ast_assign(builder, ast_leaf(builder, EXPRESSION_NAME, name), assign, value));
  loop->otherwise = nesting(
      builder, loop, ast_declare(builder, specifier, ast_declarator(builder, name, false, NULL)));
  return loop;
}

Statement *ast_loop(Builder *builder, Token token, Statement *start, Statement *condition,
                    Expression *step, Statement *body) {
  Statement *loop = condition ? condition : ast_condition(builder, NULL);
  loop->location = token.location;
  loop->start = nesting(builder, loop, start);
  loop->step = step;
  loop->tests_last = token.kind == TOKEN_DO;
  return ast_with_body(builder, loop, body);
}

Statement *ast_specifier(Builder *builder, Expression *type) {
  return ast_statement(builder, STATEMENT_DECLARATION, (Token){.location = expression_start(type)},
                       type);
}

Statement *ast_struct(Builder *builder, Token name, Statement *fields) {
  Statement *declaration = ast_statement(builder, STATEMENT_DECLARATION, name, NULL);
  declaration->name = declaration->key = name.text;
  return ast_with_body(builder, declaration, fields);
}

Statement *ast_qualify(Builder *builder, Token qualifier, Statement *declaration) {
  const char *word = qualifier.text;
  int bits = equal(word, "const") ? IS_CONST : equal(word, "uniform") ? IS_UNIFORM : 0;
  if (is_listed("in inout attribute", word)) bits |= IS_IN;
  if (is_listed("out inout varying", word)) bits |= IS_OUT;
  if (equal(word, "flat")) bits = IS_FLAT;
  if (declaration->qualifiers & bits)
    error(builder->context, qualifier.location, "'%s' repeats a qualifier", word);
  declaration->qualifiers |= bits;
  declaration->location = qualifier.location;
  return declaration;
}

Statement *ast_declare(Builder *builder, Statement *declaration, Declarator *declarator) {
  PUSH(builder->context->arena, declaration->declarators, declarator);
  return declaration;
}

Statement *ast_uniform_block(Builder *builder, Token qualifier, Token name, Statement *members,
                             Declarator *instance) {
  Statement *block = ast_qualify(builder, qualifier, ast_struct(builder, name, members));
  block->is_block = true;
  block->location = name.location;
  for (int i = 0; !instance && i < members->items.count; i++)
    members->items.items[i]->qualifiers |= IS_UNIFORM;
  return instance ? ast_declare(builder, block, instance) : block;
}

Statement *ast_function(Builder *builder, Statement *result, Token name, Statement *parameters) {
  parameters->kind = STATEMENT_FUNCTION;
  parameters->name = parameters->key = name.text;
  parameters->location = name.location;
  parameters->start = nesting(builder, parameters, result);
  return parameters;
}

Declarator *ast_declarator(Builder *builder, Token name, bool is_array, Expression *length) {
  Declarator *declarator = NEW(builder->context->arena, Declarator);
  *declarator = (Declarator){.name = name.text,
                             .key = name.text,
                             .location = name.location,
                             .is_array = is_array,
                             .length = length};
  return declarator;
}

Declarator *ast_initialise(Declarator *declarator, Expression *value) {
  declarator->value = value;
  return declarator;
}
