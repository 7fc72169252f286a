// Between the files that trace what rests on what. The text is cut into clauses at each `;`, `{`
// and
// `}`. A clause and a name are each a vertex, and an edge says that one rests on another. Names
// have no scopes here.
#pragma once
#include "shader/macros/influence.h"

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

static inline int kind_at(Tokens tokens, int at) {
  if (at < 0 || at >= tokens.count) return TOKEN_END;
  Token token = tokens.items[at];
  return token.kind == TOKEN_NAME ? keyword_kind(token.text) : token.kind;
}

static inline bool assigns(int kind) {
  return kind == TOKEN_ASSIGN || kind == TOKEN_COMPOUND_ASSIGN || kind == TOKEN_INCREMENT ||
         kind == TOKEN_DECREMENT;
}

static inline bool jumps(int kind) {
  return kind == TOKEN_RETURN || kind == TOKEN_BREAK || kind == TOKEN_CONTINUE ||
         kind == TOKEN_CASE || kind == TOKEN_DEFAULT;
}

// influence.c
int new_vertex(Influence *influence);
void rest_on(Influence *influence, int reader, int source);
Name *name_for(Influence *influence, const char *text);

// clauses.c
bool has_out_parameter(Influence *influence, const char *text);
int place_clause(Tracer *tracer);
void note_reads(Tracer *tracer, int clause, Tokens tokens, const Name *caller);
void note_slope_calls(Tracer *tracer, int clause, Tokens tokens);
void take_code(Tracer *tracer, Token token);

// directives.c
void trace_source(Tracer *tracer, const Source *source, bool is_chunk);
bool hides_out_argument(Influence *influence, Definition definition);
