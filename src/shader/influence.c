// The text is cut into clauses at each `;`, `{` and `}`. A clause and a name are each a vertex, and
// an edge says that one rests on another. Names have no scopes here.
#include "shader/influence.h"

#include <string.h>

#include "shader/chunks.h"

enum { CLAIMED = 1, READS_NORMAL = 2, LOOSE = 4 };

typedef LIST(int) Vertices;

typedef struct {
  Vertices sources, readers;
  int marks;
} Vertex;

typedef struct {
  int value, calls; // the second rests on each clause that calls a function of this name
  int local_to;     // the header of the last function to declare it
  bool is_global, is_macro, has_out_parameter;
} Name;

struct Influence {
  Arena *arena;
  LIST(Vertex) vertices;
  Table names;
  Directives directives;
  Vertices seeds;
  // The text does what clauses cannot show, as with an #if inside a statement, or a macro that
  // assigns. Everything is then taken to rest on everything.
  bool is_tangled;
};

typedef struct {
  int test;  // the vertex of the arm in hand
  int depth; // of braces, at its start
} Arm;

typedef struct {
  Context *context;
  Influence *influence;
  Table spellings, inclusions;
  Tokens clause;
  int parentheses;
  Vertices headers; // of the open braces
  LIST(Arm) arms;
  int previous;   // the last clause at this depth, or the header of the block that has just closed
  Name *function; // in hand, or null
  bool follows_test; // with no token between
} Tracer;

static int new_vertex(Influence *influence) {
  PUSH(influence->arena, influence->vertices, (Vertex){0});
  return influence->vertices.count - 1;
}

static void rest_on(Influence *influence, int reader, int source) {
  PUSH(influence->arena, influence->vertices.items[reader].sources, source);
  PUSH(influence->arena, influence->vertices.items[source].readers, reader);
}

static Name *name_for(Influence *influence, const char *text) {
  Name *name = table_get(&influence->names, text);
  if (name) return name;
  name = NEW(influence->arena, Name);
  name->value = new_vertex(influence);
  name->calls = new_vertex(influence);
  table_set(&influence->names, text, name);
  return name;
}

static int kind_at(Tokens tokens, int at) {
  if (at < 0 || at >= tokens.count) return TOKEN_END;
  Token token = tokens.items[at];
  return token.kind == TOKEN_NAME ? keyword_kind(token.text) : token.kind;
}

static bool assigns(int kind) {
  return kind == TOKEN_ASSIGN || kind == TOKEN_COMPOUND_ASSIGN || kind == TOKEN_INCREMENT ||
         kind == TOKEN_DECREMENT;
}

static bool jumps(int kind) {
  return kind == TOKEN_RETURN || kind == TOKEN_BREAK || kind == TOKEN_CONTINUE ||
         kind == TOKEN_CASE || kind == TOKEN_DEFAULT;
}

static bool has_out_parameter(Influence *influence, const char *text) {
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
static int place_clause(Tracer *tracer) {
  Influence *influence = tracer->influence;
  int clause = new_vertex(influence);
  if (tracer->arms.count) rest_on(influence, clause, LAST(tracer->arms).test);
  if (tracer->headers.count) rest_on(influence, clause, LAST(tracer->headers));
  return clause;
}

static void note_reads(Tracer *tracer, int clause, Tokens tokens, const Name *caller) {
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
static void note_slope_calls(Tracer *tracer, int clause, Tokens tokens) {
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

static void take_code(Tracer *tracer, Token token) {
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

// An arm rests on its own condition, and on those of the arms before it.
static void open_arm(Tracer *tracer, Token directive, Tokens line, bool is_first) {
  Influence *influence = tracer->influence;
  int vertex = new_vertex(influence);
  if (tracer->arms.count) rest_on(influence, vertex, LAST(tracer->arms).test);
  for (int i = 0; i < line.count; i++)
    if (line.items[i].kind == TOKEN_NAME)
      rest_on(influence, vertex, name_for(influence, line.items[i].text)->value);
  if (is_first) PUSH(influence->arena, tracer->arms, (Arm){0});
  LAST(tracer->arms) = (Arm){vertex, tracer->headers.count};
  Test test = {directive.location, line, ends_with(directive.text, "def")};
  if (line.count) PUSH(influence->arena, influence->directives.tests, test);
}

static void take_condition(Tracer *tracer, Token directive, Tokens line) {
  bool is_first = starts_with(directive.text, "if");
  bool is_balanced =
      is_first || (tracer->arms.count && LAST(tracer->arms).depth == tracer->headers.count);
  tracer->influence->is_tangled |= tracer->clause.count || !is_balanced;
  if (!is_first && !tracer->arms.count) return;
  if (equal(directive.text, "endif"))
    tracer->arms.count--;
  else
    open_arm(tracer, directive, line, is_first);
}

static bool is_only_a_value(Tokens body) {
  int depth = 0;
  for (int i = 0; i < body.count && depth >= 0; i++) {
    int kind = kind_at(body, i);
    depth += (kind == TOKEN_LEFT_PAREN) - (kind == TOKEN_RIGHT_PAREN);
    if (assigns(kind) || jumps(kind) || is_listed("; { } ## if else out inout", body.items[i].text))
      return false;
  }
  return depth == 0;
}

static void take_definition(Tracer *tracer, Tokens line, bool follows_ifndef) {
  Influence *influence = tracer->influence;
  Directives *directives = &influence->directives;
  Definition definition = {line.items[0].text, {line.items + 1, line.count - 1}};
  definition.takes_arguments = kind_at(line, 1) == TOKEN_LEFT_PAREN && !line.items[1].follows_space;
  definition.is_default =
      follows_ifndef && equal(LAST(directives->tests).line.items[0].text, definition.name);
  definition.is_settling = !tracer->arms.count;
  definition.tests_before = directives->tests.count;
  if (definition.is_default) LAST(directives->tests).guards_default = true;
  PUSH(influence->arena, directives->definitions, definition);

  // `#define varying out` and the like turn one version of GLSL into another.
  if (is_listed("attribute varying", definition.name)) return;
  Name *macro = name_for(influence, definition.name);
  macro->is_macro = true;
  int clause = new_vertex(influence);
  if (tracer->arms.count) rest_on(influence, clause, LAST(tracer->arms).test);
  rest_on(influence, macro->value, clause);
  note_reads(tracer, clause, definition.body, macro);
  note_slope_calls(tracer, clause, definition.body);
  influence->is_tangled |= !is_only_a_value(definition.body);
}

static void trace_source(Tracer *tracer, const Source *source, bool is_chunk);

static const Inclusion *inclusion_at(Tracer *tracer, Token hash) {
  const uint32_t *offset = &hash.location.offset;
  return table_entry(&tracer->inclusions, (const char *)offset, sizeof *offset)->value;
}

// Its function goes by another name outside it.
static void take_module(Tracer *tracer, Token hash) {
  const Inclusion *inclusion = inclusion_at(tracer, hash);
  tracer->influence->is_tangled = true;
  if (inclusion && inclusion->source) trace_source(tracer, inclusion->source, false);
}

// A file that this reading has not opened may hold anything.
static void take_inclusion(Tracer *tracer, Token hash, Tokens line) {
  Influence *influence = tracer->influence;
  const char *chunk =
      line.count > 2 && line.items[0].kind == TOKEN_LESS ? text_of_chunk(line.items[1].text) : NULL;
  const Inclusion *inclusion = inclusion_at(tracer, hash);
  if (chunk && (!inclusion || inclusion->chunk)) {
    Source text = {.text = chunk, .length = (uint32_t)strlen(chunk)};
    trace_source(tracer, &text, true);
  } else if (!inclusion) {
    PUSH(influence->arena, influence->seeds, place_clause(tracer));
  } else if (inclusion->source) {
    trace_source(tracer, inclusion->source, false);
  }
}

static void take_directive(Tracer *tracer, Token hash, Tokens line) {
  Token directive = *line.items++;
  line.count--;
  bool follows_ifndef = tracer->follows_test;
  tracer->follows_test = equal(directive.text, "ifndef") && line.count;
  if (is_listed("if ifdef ifndef elif else endif", directive.text))
    take_condition(tracer, directive, line);
  else if (is_listed("define undef", directive.text) && kind_at(line, 0) != TOKEN_END)
    take_definition(tracer, line, follows_ifndef && equal(directive.text, "define"));
  else if (equal(directive.text, "include"))
    take_inclusion(tracer, hash, line);
  else if (equal(directive.text, "pragma") && line.count && equal(line.items[0].text, "glslify"))
    take_module(tracer, hash);
}

// A chunk is right under all of its engine's macros, or pins them itself: see chunks.c.
static void trace_source(Tracer *tracer, const Source *source, bool is_chunk) {
  Lexer lexer = lexer_for(tracer->context, source, &tracer->spellings);
  for (Token token; (token = lex_any_text(&lexer)).kind != TOKEN_END;) {
    if (token.kind == TOKEN_NEWLINE) continue;
    if (token.kind != TOKEN_HASH) {
      take_code(tracer, token);
      continue;
    }
    Tokens line = {0};
    for (Token next; (next = lex_any_text(&lexer)).kind != TOKEN_END && next.kind != TOKEN_NEWLINE;)
      PUSH(tracer->influence->arena, line, next);
    if (line.count && !is_chunk) take_directive(tracer, token, line);
  }
}

// Through the edges from the vertex: towards its sources, or else towards its readers.
static void spread(Influence *influence, int start, int mark) {
  Vertices stack = {0};
  PUSH(influence->arena, stack, start);
  while (stack.count) {
    int at = stack.items[--stack.count];
    Vertex *vertex = &influence->vertices.items[at];
    if (vertex->marks & mark) continue;
    vertex->marks |= mark;
    if (mark == READS_NORMAL) spread(influence, at, CLAIMED);
    Vertices next = mark == CLAIMED ? vertex->sources : vertex->readers;
    for (int i = 0; i < next.count; i++) PUSH(influence->arena, stack, next.items[i]);
  }
}

static bool hides_out_argument(Influence *influence, Definition definition) {
  for (int i = 0; i < definition.body.count; i++) {
    const char *word = definition.body.items[i].text;
    if (kind_at(definition.body, i) == TOKEN_NAME && has_out_parameter(influence, word))
      return true;
  }
  return false;
}

Influence *trace_influence(Context *context, Arena *arena, const Program *program) {
  Influence *influence = NEW(arena, Influence);
  *influence = (Influence){arena, .names = table_in(arena)};
  influence->directives.names_in_code = table_in(arena);
  Tracer tracer = {context, influence, table_in(arena), table_in(arena)};
  tracer.previous = new_vertex(influence);
  for (int i = 0; i < program->shader->inclusions.count; i++) {
    Inclusion *inclusion = &program->shader->inclusions.items[i];
    const uint32_t *offset = &inclusion->directive.offset;
    table_entry(&tracer.inclusions, (const char *)offset, sizeof *offset)->value = inclusion;
  }
  trace_source(&tracer, program->source, false);
  for (int i = 0; i < influence->directives.definitions.count; i++)
    influence->is_tangled |=
        hides_out_argument(influence, influence->directives.definitions.items[i]);
  for (int i = 0; i < influence->seeds.count; i++)
    spread(influence, influence->seeds.items[i], CLAIMED);
  return influence;
}

const Directives *directives_of(const Influence *influence) { return &influence->directives; }

void claim_sources_of(Influence *influence, const char *name) {
  spread(influence, name_for(influence, name)->value, CLAIMED);
}

void claim_all_that_reads(Influence *influence, const char *name) {
  spread(influence, name_for(influence, name)->value, READS_NORMAL);
}

void loosen_all_that_reads(Influence *influence, const char *name) {
  spread(influence, name_for(influence, name)->value, LOOSE);
}

static bool has_mark(const Influence *influence, const char *text, int mark) {
  const Name *name = table_get(&influence->names, text);
  return name && (influence->vertices.items[name->value].marks & mark);
}

bool is_claimed_name(const Influence *influence, const char *name) {
  return influence->is_tangled || has_mark(influence, name, CLAIMED);
}

bool is_loose_name(const Influence *influence, const char *name) {
  return has_mark(influence, name, LOOSE);
}
