// What a statement reads, sets and calls, as far as its tokens tell.
#include "shader/macros/tracer.h"

bool has_out_parameter(Influence *influence, const char *text) {
  return equal(text, "modf") || name_for(influence, text)->has_out_parameter;
}

// A function's work on what is outside it rests on its jumps, and on its being called.
static void note_write(Tracer *tracer, int clause, const char *text) {
  Influence *influence = tracer->influence;
  Name *name = name_for(influence, text);
  rest_on(influence, name->value, clause);
  if (!tracer->function) return;
  if (!name->is_global && name->local_to == tracer->headers.items[0]) return;
  rest_on(influence, clause, tracer->function->value);
  rest_on(influence, clause, tracer->function->calls);
}

// Where the name is in `name[i].field`, given its last token; or -1.
static int root_of_target(Tokens tokens, int at) {
  for (int depth = 0; at >= 0; at--) {
    int kind = kind_at(tokens, at);
    depth += (kind == TOKEN_RIGHT_BRACKET) - (kind == TOKEN_LEFT_BRACKET);
    if (depth || kind == TOKEN_LEFT_BRACKET || kind == TOKEN_DOT) continue;
    if (kind != TOKEN_NAME) return -1;
    if (kind_at(tokens, at - 1) != TOKEN_DOT) return at;
  }
  return -1;
}

static void note_assignment(Tracer *tracer, int clause, int at) {
  Tokens tokens = tracer->clause;
  int kind = kind_at(tokens, at);
  bool is_prefix = kind != TOKEN_ASSIGN && kind != TOKEN_COMPOUND_ASSIGN &&
                   kind_at(tokens, at + 1) == TOKEN_NAME;
  int root = is_prefix ? at + 1 : root_of_target(tokens, at - 1);
  if (root < 0 || name_for(tracer->influence, tokens.items[root].text)->is_macro)
    tracer->influence->is_tangled = true;
  else
    note_write(tracer, clause, tokens.items[root].text);
}

// `local_to` is the header of the function, or 0 at the top level.
static void note_declarations(Tracer *tracer, int clause, int local_to) {
  Tokens tokens = tracer->clause;
  bool is_header = local_to == clause;
  int declaring_depth = -1;
  for (int i = 0, depth = 0; i < tokens.count; i++) {
    int kind = kind_at(tokens, i);
    int before = kind_at(tokens, i - 1);
    depth += (kind == TOKEN_LEFT_PAREN) - (kind == TOKEN_RIGHT_PAREN);
    bool follows_type =
        before == TOKEN_NAME || before == TOKEN_RIGHT_BRACKET || before == TOKEN_STRUCT;
    bool continues_list = before == TOKEN_COMMA && depth == declaring_depth;
    bool follows_block = !i && !local_to && tokens.count == 1;
    if (kind != TOKEN_NAME || !(follows_type || continues_list || follows_block)) continue;
    declaring_depth = depth;
    Name *name = name_for(tracer->influence, tokens.items[i].text);
    name->local_to = local_to;
    name->is_global |= !local_to && !depth;
    bool is_parameter = depth && (is_header || !local_to);
    if (!is_parameter) rest_on(tracer->influence, name->value, clause);
  }
}

// Null unless the clause is a function's header or prototype.
static Name *declared_function(Tracer *tracer) {
  Tokens tokens = tracer->clause;
  if (tracer->headers.count || kind_at(tokens, tokens.count - 1) != TOKEN_RIGHT_PAREN) return NULL;
  int open = 0;
  while (open < tokens.count && kind_at(tokens, open) != TOKEN_LEFT_PAREN) open++;
  if (kind_at(tokens, open - 1) != TOKEN_NAME || kind_at(tokens, open - 2) == TOKEN_ASSIGN)
    return NULL;
  Name *function = name_for(tracer->influence, tokens.items[open - 1].text);
  for (int i = open; i < tokens.count; i++)
    function->has_out_parameter |= is_listed("out inout", tokens.items[i].text);
  return function;
}

// The clause's surroundings say whether it runs.
int place_clause(Tracer *tracer) {
  Influence *influence = tracer->influence;
  int clause = new_vertex(influence);
  if (tracer->arms.count) rest_on(influence, clause, LAST(tracer->arms).test);
  if (tracer->headers.count) rest_on(influence, clause, LAST(tracer->headers));
  return clause;
}

void note_reads(Tracer *tracer, int clause, Tokens tokens, const Name *caller) {
  Influence *influence = tracer->influence;
  for (int i = 0; i < tokens.count; i++) {
    if (kind_at(tokens, i) != TOKEN_NAME) continue;
    const Name *name = name_for(influence, tokens.items[i].text);
    table_set(&influence->directives.names_in_code, tokens.items[i].text, influence);
    rest_on(influence, clause, name->value);
    if (kind_at(tokens, i + 1) != TOKEN_LEFT_PAREN && !name->is_macro) continue;
    rest_on(influence, name->calls, clause);
    if (caller) rest_on(influence, name->calls, caller->calls);
  }
}

// warpc works out the arguments of such a call itself.
void note_slope_calls(Tracer *tracer, int clause, Tokens tokens) {
  for (int i = 0; i < tokens.count; i++)
    if (is_listed("surfaceNormal gradient jacobian curl derivative", tokens.items[i].text) &&
        kind_at(tokens, i + 1) == TOKEN_LEFT_PAREN)
      PUSH(tracer->influence->arena, tracer->influence->seeds, clause);
}

static void note_effects(Tracer *tracer, int clause) {
  Influence *influence = tracer->influence;
  Tokens tokens = tracer->clause;
  bool may_write_arguments = false;
  for (int i = 0; i < tokens.count; i++) {
    int kind = kind_at(tokens, i);
    if (assigns(kind)) note_assignment(tracer, clause, i);
    if (jumps(kind) && tracer->function) rest_on(influence, tracer->function->value, clause);
    if (kind != TOKEN_NAME || !tracer->function) continue;
    if (kind_at(tokens, i + 1) == TOKEN_LEFT_PAREN)
      may_write_arguments |= has_out_parameter(influence, tokens.items[i].text);
    else if (may_write_arguments)
      note_write(tracer, clause, tokens.items[i].text);
  }
}

static int end_clause(Tracer *tracer) {
  Influence *influence = tracer->influence;
  Tokens tokens = tracer->clause;
  int clause = place_clause(tracer);
  int first = kind_at(tokens, 0);
  if (first == TOKEN_ELSE) rest_on(influence, clause, tracer->previous);
  if (first == TOKEN_WHILE) rest_on(influence, tracer->previous, clause); // it may end a `do`
  const Name *declared = declared_function(tracer);
  int local_to = tracer->function ? tracer->headers.items[0] : 0;
  note_declarations(tracer, clause, declared ? clause : local_to);
  if (!declared || declared->has_out_parameter)
    note_reads(tracer, clause, tokens, tracer->function);
  if (!declared) note_effects(tracer, clause);
  note_slope_calls(tracer, clause, tokens);
  tracer->clause.count = 0;
  return tracer->previous = clause;
}

static void open_block(Tracer *tracer) {
  Name *function = declared_function(tracer);
  // A list in braces is one value, and is cut up here.
  int before = kind_at(tracer->clause, tracer->clause.count - 1);
  int header = end_clause(tracer);
  if (before == TOKEN_ASSIGN) tracer->influence->is_tangled = true;
  if (function) tracer->function = function;
  PUSH(tracer->influence->arena, tracer->headers, header);
}

static void close_block(Tracer *tracer) {
  if (tracer->clause.count) end_clause(tracer);
  if (!tracer->headers.count) {
    tracer->influence->is_tangled = true;
    return;
  }
  tracer->previous = tracer->headers.items[--tracer->headers.count];
  if (!tracer->headers.count) tracer->function = NULL;
}

void take_code(Tracer *tracer, Token token) {
  tracer->follows_test = false;
  tracer->parentheses += (token.kind == TOKEN_LEFT_PAREN) - (token.kind == TOKEN_RIGHT_PAREN);
  if (token.kind == TOKEN_LEFT_BRACE)
    open_block(tracer);
  else if (token.kind == TOKEN_RIGHT_BRACE)
    close_block(tracer);
  else if (token.kind == TOKEN_SEMICOLON && tracer->parentheses <= 0)
    end_clause(tracer);
  else
    PUSH(tracer->influence->arena, tracer->clause, token);
}
