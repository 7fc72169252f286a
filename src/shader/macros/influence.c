// The graph of influence.h, and the marks that spread through it.
#include "shader/macros/tracer.h"

enum { CLAIMED = 1, READS_NORMAL = 2, LOOSE = 4 };

int new_vertex(Influence *influence) {
  PUSH(influence->arena, influence->vertices, (Vertex){0});
  return influence->vertices.count - 1;
}

void rest_on(Influence *influence, int reader, int source) {
  PUSH(influence->arena, influence->vertices.items[reader].sources, source);
  PUSH(influence->arena, influence->vertices.items[source].readers, reader);
}

Name *name_for(Influence *influence, const char *text) {
  Name *name = table_get(&influence->names, text);
  if (name) return name;
  name = NEW(influence->arena, Name);
  name->value = new_vertex(influence);
  name->calls = new_vertex(influence);
  table_set(&influence->names, text, name);
  return name;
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
