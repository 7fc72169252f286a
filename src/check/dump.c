#include "check/dump.h"

#include "ir/type.h"

static const char *const expression_names[] = {
    [EXPRESSION_LITERAL] = "literal",     [EXPRESSION_NAME] = "name",
    [EXPRESSION_PREFIX] = "prefix",       [EXPRESSION_POSTFIX] = "postfix",
    [EXPRESSION_CHAIN] = "chain",         [EXPRESSION_LINK] = "link",
    [EXPRESSION_ASSIGN] = "assign",       [EXPRESSION_CONDITIONAL] = "conditional",
    [EXPRESSION_FIELD] = "field",         [EXPRESSION_INDEX] = "index",
    [EXPRESSION_CALL] = "call",           [EXPRESSION_SWIZZLE] = "swizzle",
    [EXPRESSION_CONSTRUCT] = "construct", [EXPRESSION_BUILTIN] = "builtin"};

static const char *const statement_names[] = {[STATEMENT_BLOCK] = "block",
                                              [STATEMENT_EXPRESSION] = "expression",
                                              [STATEMENT_DECLARATION] = "declaration",
                                              [STATEMENT_FUNCTION] = "function",
                                              [STATEMENT_IF] = "if",
                                              [STATEMENT_LOOP] = "loop",
                                              [STATEMENT_SWITCH] = "switch",
                                              [STATEMENT_CASE] = "case",
                                              [STATEMENT_BREAK] = "break",
                                              [STATEMENT_CONTINUE] = "continue",
                                              [STATEMENT_RETURN] = "return",
                                              [STATEMENT_DISCARD] = "discard",
                                              [STATEMENT_BROKEN] = "broken"};

// The indentation stops growing, so that the dump of a deep tree stays linear in size.
static void begin_line(Text *text, int depth, const char *kind, const char *detail) {
  enum { DEEPEST = 40 };
  text_printf(text, "%*s%s", 2 * (depth < DEEPEST ? depth : DEEPEST), "", kind);
  if (detail && *detail) text_printf(text, " %s", detail);
}

static void dump_expression(Text *text, const Expression *expression, int depth) {
  if (!expression) return;
  bool has_own_text = expression->kind != EXPRESSION_CHAIN;
  begin_line(text, depth, expression_names[expression->kind],
             has_own_text ? expression->text : NULL);
  if (expression->type) text_printf(text, " : %s", expression->type->name);
  if (expression->becomes_float) text_add(text, ", to float");
  if (expression->becomes_uint) text_add(text, ", to uint");
  if (expression->is_constant) text_add(text, ", constant");
  text_add_char(text, '\n');
  dump_expression(text, expression->left, depth + 1);
  dump_expression(text, expression->right, depth + 1);
  for (int i = 0; i < expression->items.count; i++)
    dump_expression(text, expression->items.items[i], depth + 1);
}

static void dump_declarator(Text *text, const Declarator *declarator, int depth) {
  begin_line(text, depth, declarator->is_array ? "array" : "variable", declarator->name);
  text_add_char(text, '\n');
  dump_expression(text, declarator->length, depth + 1);
  dump_expression(text, declarator->value, depth + 1);
}

static void dump_statement(Text *text, const Statement *statement, int depth) {
  if (!statement) return;
  begin_line(text, depth, statement_names[statement->kind], statement->name);
  if (statement->qualifiers & IS_CONST) text_add(text, " const");
  if (statement->qualifiers & IS_UNIFORM) text_add(text, " uniform");
  if (statement->qualifiers & IS_IN) text_add(text, " in");
  if (statement->qualifiers & IS_OUT) text_add(text, " out");
  if (statement->tests_last) text_add(text, " do");
  text_add_char(text, '\n');
  dump_statement(text, statement->start, depth + 1);
  dump_expression(text, statement->expression, depth + 1);
  dump_expression(text, statement->step, depth + 1);
  for (int i = 0; i < statement->declarators.count; i++)
    dump_declarator(text, statement->declarators.items[i], depth + 1);
  for (int i = 0; i < statement->items.count; i++)
    dump_statement(text, statement->items.items[i], depth + 1);
  dump_statement(text, statement->body, depth + 1);
  dump_statement(text, statement->otherwise, depth + 1);
}

void dump_program(Text *text, const Program *program) { dump_statement(text, program->body, 0); }
