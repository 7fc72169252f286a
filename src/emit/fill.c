#include "emit/fill.h"

#include <string.h>

#include "emit/namer.h"
#include "emit/template.h"
#include "support/embedded.h"
#include "support/suggest.h"

typedef struct {
  Emitter *emitter;
  Context *context;
  Pieces pieces;
  const Piece *at;
  Ports ports;
  Table names; // that the template and the interface use
  Filled filled;
  bool may_overflow;
} Filler;

const Source *builtin_template(Context *context, const char *name) {
  const char *path = format(context->arena, "templates/%s", name), *text = embedded_text(path);
  return sources_add(&context->sources, path, text, strlen(text));
}

static const Piece *find_placeholder(const Filler *filler, const char *name, const Piece *from) {
  for (const Piece *piece = from; piece && piece < filler->pieces.items + filler->pieces.count;
       piece++)
    if (piece->is_kept && piece->argument && equal(piece->text, name)) return piece;
  return NULL;
}

static bool has_placeholder(const Filler *filler, const char *name) {
  return find_placeholder(filler, name, filler->pieces.items);
}

static void check_name(Context *context, Port port, Location location, bool is_taken) {
  const char *objection = is_taken ? "the target needs that name for itself"
                                   : objection_to_name(context->arena, port.name);
  if (!objection) return;
  const char *kind = port.role == ROLE_UNIFORM   ? "a uniform"
                     : port.role == ROLE_VARYING ? "a varying"
                                                 : "an attribute";
  error(context, location, "%s cannot be named '%s': %s; rename it",
        port.size_of ? "the size of a sampler" : kind, port.name, objection);
}

// Where the warp's code stands among the template's, its inputs keep their own names.
static void claim_names(Filler *filler) {
  collect_names(filler->pieces, &filler->names);
  const char *fixed[] = {"position", "normal", "offset", "dodx", "dody", "dodz"};
  for (int i = 0; i < (has_placeholder(filler, "splice") ? COUNT_OF(fixed) : 2); i++)
    table_set(&filler->names, fixed[i], filler);
  if (filler->emitter->manner.dialect == DIALECT_450)
    table_set(&filler->names, UNIFORM_BLOCK, filler);
  if (filler->emitter->manner.step == 0) table_set(&filler->names, STEP_UNIFORM, filler);
  // A template that declares the uniforms itself has to use their names.
  bool declares = has_placeholder(filler, "declarations");
  for (int i = 0; i < filler->ports.count; i++) {
    Port port = filler->ports.items[i];
    const void *owner = table_get(&filler->names, port.name);
    Location location =
        (port.variable ? port.variable : filler->ports.items[i - 1].variable)->location;
    if (!is_builtin(port))
      check_name(filler->context, port, location, owner == filler || (owner && declares));
    table_set(&filler->names, port.name, filler);
  }
}

void check_vertex_data_names(Emitter *emitter) {
  Ports ports = parameter_ports(emitter->context->arena, emitter->checked, emitter->manner.dialect);
  for (int i = 0; i < ports.count; i++)
    if (ports.items[i].role != ROLE_UNIFORM && !is_builtin(ports.items[i]))
      check_name(emitter->context, ports.items[i], ports.items[i].variable->location, false);
}

static const char *version(Filler *filler) {
  return dialect_preamble(filler->emitter->manner.dialect);
}
static const char *header(Filler *filler) {
  return describe_uniforms(filler->context->arena, filler->ports);
}
static const char *name(Filler *filler) { return filler->emitter->manner.name; }

static const char *declarations(Filler *filler) {
  Manner manner = filler->emitter->manner;
  Text text = text_in(filler->context->arena);
  if (manner.normals == NORMALS_DIFFERENCES && manner.step == 0)
    text_add(&text, "uniform float " STEP_UNIFORM ";\n");
  for (int i = 0; i < filler->ports.count; i++) {
    Port port = filler->ports.items[i];
    if (is_builtin(port) &&
        (port.role == ROLE_ATTRIBUTE || port.variable->input == INPUT_MODEL_MATRIX))
      continue;
    const char *word = port.role == ROLE_UNIFORM   ? "uniform"
                       : port.role == ROLE_VARYING ? "out"
                                                   : "in";
    if (manner.dialect == DIALECT_100 && port.role != ROLE_UNIFORM)
      word = port.role == ROLE_VARYING ? "varying" : "attribute";
    text_printf(&text, "%s %s;\n", word,
                spell_declaration(text.arena, manner.dialect, port.type, port.name));
  }
  return text_string(&text);
}

static const char *warp(Filler *filler) {
  const char *statements = write_warp(filler->emitter, &filler->names, &filler->may_overflow);
  if (find_placeholder(filler, "normalize", filler->at)) return statements;
  return format(filler->context->arena, "%s%s", statements,
                write_normalize(filler->emitter, "normal", filler->may_overflow));
}

static const char *normalize(Filler *filler) {
  return write_normalize(filler->emitter, filler->at->argument, filler->may_overflow);
}
static const char *splice(Filler *filler) {
  return filler->filled.splice = write_splice(filler->emitter, &filler->names);
}

static const char *functions(Filler *filler) {
  if (!filler->filled.functions) filler->filled.functions = write_functions(filler->emitter);
  return filler->filled.functions;
}

static const char *vertex_shader(Filler *filler) {
  Manner *manner = &filler->emitter->manner, before = *manner;
  if (equal(filler->at->argument, "none")) manner->normals = NORMALS_NONE;
  if (equal(filler->at->argument, "differences")) {
    manner->normals = NORMALS_DIFFERENCES;
    manner->step = 0;
  }
  const char *shader =
      fill_template(filler->emitter, builtin_template(filler->context, "vertex.vert"), true).text;
  *manner = before;
  PUSH(filler->context->arena, filler->filled.shaders, shader);
  return shader;
}

static const char *describe(Filler *filler, Ports ports) {
  const Checked *checked = filler->emitter->checked;
  Ports parameters =
      parameter_ports(filler->context->arena, checked, filler->emitter->manner.dialect);
  Description description = {name(filler), checked->is_in_world, ports,
                             has_placeholder(filler, "functions") ? &parameters : NULL,
                             checked->is_named[INPUT_NORMAL]};
  return reflect_as_json(filler->context->arena, description);
}

static const char *reflect(Filler *filler) { return describe(filler, filler->ports); }

// A NUL, which only a comment can hold, would end the text.
static const char *source(Filler *filler) {
  const Source *warp = filler->context->sources.files.items[0];
  char *text = arena_string(filler->context->arena, warp->text, warp->length);
  for (char *zero = text; (zero = memchr(zero, 0, text + warp->length - zero));) *zero = ' ';
  return text;
}

static const struct {
  const char *name;
  const char *(*fill)(Filler *filler);
} placeholders[] = {{"version", version},
                    {"header", header},
                    {"declarations", declarations},
                    {"warp", warp},
                    {"normalize", normalize},
                    {"splice", splice},
                    {"functions", functions},
                    {"vertex_shader", vertex_shader},
                    {"name", name},
                    {"reflect", reflect},
                    {"source", source}};

static int index_of_placeholder(const Piece *piece) {
  for (int i = 0; i < COUNT_OF(placeholders); i++)
    if (equal(piece->text, placeholders[i].name)) return i;
  return -1;
}

static void report_unknown(Context *context, const Piece *piece) {
  Suggestion suggestion = suggestion_for(piece->text);
  Text names = text_in(context->arena);
  for (int i = 0; i < COUNT_OF(placeholders); i++) {
    suggestion_offer(&suggestion, placeholders[i].name);
    text_printf(&names, "%s%s", i ? ", " : "", placeholders[i].name);
  }
  if (suggestion.best)
    error(context, piece->location, "unknown placeholder '%s'; did you mean '%s'?", piece->text,
          suggestion.best);
  else
    error(context, piece->location, "unknown placeholder '%s'; the placeholders are: %s",
          piece->text, text_string(&names));
}

static void check_placeholder(const Filler *filler, const Piece *piece) {
  Context *context = filler->context;
  const char *text = piece->text, *argument = piece->argument;
  bool is_glsl_only = is_listed("declarations warp splice vertex_shader", text);
  if (index_of_placeholder(piece) < 0)
    report_unknown(context, piece);
  else if (equal(text, "normalize") && !is_name_start(*argument))
    error(context, piece->location, "expected a variable, as in {{normalize vNormal}}");
  else if (equal(text, "vertex_shader") && *argument && !is_listed("none differences", argument))
    error(context, piece->location, "expected 'none' or 'differences' after 'vertex_shader'");
  else if (*argument && !is_listed("normalize vertex_shader", text))
    error(context, piece->location, "{{%s}} takes no argument", text);
  else if (equal(text, "source") && !piece->filter)
    error(context, piece->location,
          "the source is any text, so it needs a filter: {{source|js}} or {{source|html}}");
  else if (is_glsl_only && filler->emitter->manner.dialect == DIALECT_WGSL)
    error(context, piece->location, "{{%s}} is GLSL only; for WGSL, use {{functions}}", text);
}

static Pieces read_pieces(Emitter *emitter, const Source *template) {
  const bool *is_used = emitter->is_used;
  const char *holding = format(
      emitter->context->arena, "%s %s %s %s %s %s", emitter->checked->is_in_world ? "world" : "",
      is_used[INPUT_NORMAL] ? "normal" : "", is_used[INPUT_UV] ? "uv" : "",
      is_used[INPUT_COLOR] ? "color" : "", is_used[INPUT_MODEL_MATRIX] ? "modelMatrix" : "",
      emitter->manner.dialect == DIALECT_100 ? "es100" : "");
  return parse_template(emitter->context, template, "world normal uv color modelMatrix es100",
                        holding);
}

static void prepare(Filler *filler) {
  Emitter *emitter = filler->emitter;
  Arena *arena = filler->context->arena;
  int count = 0;
  for (int i = 0; i < filler->pieces.count; i++) {
    const Piece *piece = &filler->pieces.items[i];
    if (piece->argument) check_placeholder(filler, piece);
    if (piece->argument && ++count > LIMIT_PLACEHOLDERS)
      fatal(filler->context, piece->location, "the template passes the limit of %d placeholders",
            LIMIT_PLACEHOLDERS);
    filler->filled.is_quoted |= piece->filter != FILTER_NONE;
  }
  filler->ports =
      has_placeholder(filler, "functions")
          ? parameter_ports(arena, emitter->checked, emitter->manner.dialect)
          : needed_ports(arena, emitter->checked, emitter->is_used, emitter->manner.dialect);
  if (has_placeholder(filler, "declarations") || has_placeholder(filler, "warp") ||
      has_placeholder(filler, "splice"))
    claim_names(filler);
  if (filler->context->error_count) stop(filler->context);
}

// A shader's reflection lists what its text declares, with what the warp knows of each.
static void finish_shader(Filler *filler, bool is_vertex) {
  Arena *arena = filler->context->arena;
  Ports declared = {0};
  Table own = table_in(arena);
  filler->filled.text =
      scan_declarations(arena, filler->filled.text, filler->emitter->manner.dialect, is_vertex,
                        has_placeholder(filler, "version"), &declared);
  for (int i = 0; i < filler->ports.count; i++)
    table_set(&own, filler->ports.items[i].name, &filler->ports.items[i]);
  for (int i = 0; i < declared.count; i++) {
    const Port *port = table_get(&own, declared.items[i].name);
    if (port && same_type(port->type, declared.items[i].type)) {
      declared.items[i].variable = port->variable;
      declared.items[i].size_of = port->size_of;
    }
  }
  filler->filled.reflection = describe(filler, declared);
}

Filled fill_template(Emitter *emitter, const Source *template, bool is_vertex) {
  Context *context = emitter->context;
  Filler filler = {emitter, context, read_pieces(emitter, template),
                   .names = table_in(context->arena)};
  prepare(&filler);
  Text text = text_in(context->arena);
  for (const Piece *piece = filler.pieces.items;
       piece && piece < filler.pieces.items + filler.pieces.count; piece++) {
    filler.at = piece;
    if (piece->is_kept && piece->argument)
      add_filled(&text, piece, placeholders[index_of_placeholder(piece)].fill(&filler));
    else if (piece->is_kept)
      text_add_bytes(&text, piece->text, piece->length);
  }
  filler.filled.text = text_string(&text);
  filler.filled.is_shader =
      !filler.filled.is_quoted && (strstr(filler.filled.text, "void main") ||
                                   (!filler.filled.functions && !filler.filled.splice));
  if (filler.filled.is_shader)
    finish_shader(&filler, is_vertex);
  else
    filler.filled.reflection = reflect(&filler);
  return filler.filled;
}
