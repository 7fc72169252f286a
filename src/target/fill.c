#include "target/fill.h"

#include <string.h>

#include "target/aggregates.h"
#include "target/carriers.h"
#include "target/definition.h"
#include "target/godot.h"
#include "target/layout.h"
#include "target/reflect.h"
#include "target/translation.h"
#include "write/frame.h"
#include "write/precompute.h"

typedef struct {
  const Outline *outline;
  const Job *job;
  Arena *arena;
  const Piece *at;
  Filled *filled;
  Draft draft;
  bool may_overflow; // the normal that {{warp}} has left
} Filler;

static void add_for_html(Text *text, const char *value) {
  for (; *value; value++) {
    if (strchr("<>&\"'", *value))
      text_printf(text, "&#%d;", *value);
    else
      text_add_char(text, *value);
  }
}

static void add_filled(Text *text, const Piece *placeholder, const char *value) {
  if (placeholder->filter == FILTER_JS)
    text_add_for_js(text, value);
  else if (placeholder->filter == FILTER_HTML)
    add_for_html(text, value);
  else if (!placeholder->indentation)
    text_add(text, value);
  else
    text_add_indented(text, placeholder->indentation, value);
}

static const char *version(Filler *filler) { return filler->outline->language->preamble; }
static const char *name(Filler *filler) { return filler->job->name; }
static const char *splice(Filler *filler) { return filler->outline->splice->code.text; }

static const char *functions(Filler *filler) {
  if (translated_language(filler->at)) return translated_functions(filler->outline, filler->at);
  return joined_functions(filler->outline, false);
}

static const char *header(Filler *filler) {
  return describe_uniforms(filler->arena, filler->outline->ports);
}

// The template has its own names for the mesh's attributes and the matrices.
static Ports declared_ports(const Filler *filler) {
  const Outline *outline = filler->outline;
  Ports ports = {0};
  bool gives_response = outline->warp && outline->warp->gives_response;
  if (gives_response || (outline->normals == WARPC_NORMALS_DIFFERENCES && outline->step == 0)) {
    const Global *step = &filler->job->module->inputs.items[INPUT_STEP];
    PUSH(filler->arena, ports, new_port(step->name, step->type, step->qualifier));
  }
  Ports carriers = carrier_ports(outline);
  for (int i = 0; i < carriers.count; i++) PUSH(filler->arena, ports, carriers.items[i]);
  for (int i = 0; i < outline->ports.count; i++) {
    Port port = outline->ports.items[i];
    bool is_attribute = port.qualifier == QUALIFIER_ATTRIBUTE;
    bool is_templates = is_builtin(port) && (is_attribute || is_transform(port.global->input));
    bool is_slopes = port.global && holds_slopes(filler->job->module, port.global->input);
    bool is_idle = is_slopes && works_for_pixels(outline);
    if (is_templates || is_idle || (outline->is_fragment && is_attribute)) continue;
    // What one stage gives, the next takes.
    if (outline->is_fragment && port.qualifier == QUALIFIER_VARYING)
      port.qualifier = QUALIFIER_ATTRIBUTE;
    PUSH(filler->arena, ports, port);
  }
  return ports;
}

static const char *declarations(Filler *filler) {
  Ports ports = declared_ports(filler);
  Text text = text_in(filler->arena);
  const Language *language = filler->outline->language;
  AggregateWriter aggregates = aggregate_writer(filler->arena, language);
  for (int i = 0; i < ports.count; i++) {
    if (aggregate_of(ports.items[i]))
      declare_aggregate(&aggregates, ports.items[i], &text);
    else
      text_printf(
          &text, "%s\n",
          spell_port(filler->arena, language, ports.items[i], filler->outline->is_fragment));
  }
  return text_string(&text);
}

static bool normalize_follows(const Filler *filler) {
  Pieces pieces = filler->outline->pieces;
  for (const Piece *piece = filler->at; piece < pieces.items + pieces.count; piece++)
    if (piece->kind == PIECE_PLACEHOLDER && piece->placeholder == PLACEHOLDER_NORMALIZE)
      return true;
  return false;
}

static const char *normalized(const Filler *filler, const char *vector) {
  const Language *language = filler->outline->language;
  if (!language->states_precision)
    return write_normalize(filler->arena, language, vector, filler->may_overflow);
  const char *own = format(filler->arena, "%s_unit", vector);
  return format(filler->arena, "{\n  highp vec3 %s = %s;\n  %s  %s = %s;\n}\n", own, vector,
                write_normalize(filler->arena, language, own, filler->may_overflow), vector, own);
}

static const char *normalize(Filler *filler) { return normalized(filler, filler->at->argument); }

static const char *warp_and_normal(Filler *filler) {
  Code code = filler->outline->warp->code;
  filler->may_overflow = code.may_overflow;
  if (normalize_follows(filler) || filler->outline->language->states_precision) return code.text;
  return format(filler->arena, "%s%s", code.text, normalized(filler, "normal"));
}

static const char *warp(Filler *filler) {
  const Outline *outline = filler->outline;
  if (!works_for_pixels(outline)) return warp_and_normal(filler);
  return format(filler->arena, "%s%s", fill_carriers(outline), outline->warp->code.text);
}

static const char *pixel(Filler *filler) {
  return format(filler->arena, "%s%s", read_carriers(filler->outline), warp_and_normal(filler));
}

const char *functions_of_stage(const Outline *outline, bool are_for_pixels, bool as_stand_in) {
  Text text = text_in(outline->job->context->arena);
  for (int i = 0; i < FUNCTION_COUNT && outline->functions[i]; i++) {
    const Request *request = outline->functions[i];
    if (is_for_pixel(request->kind) != are_for_pixels) continue;
    text_separate(&text, "\n");
    text_add(&text, as_stand_in ? request->stand_in.text : request->code.text);
  }
  return text_string(&text);
}

const char *joined_functions(const Outline *outline, bool as_stand_in) {
  const Job *job = outline->job;
  Arena *arena = job->context->arena;
  const char *text = functions_of_stage(outline, false, as_stand_in);
  const char *for_pixels = functions_of_stage(outline, true, as_stand_in);
  // GLSL alone refuses dFdx in a vertex shader where nothing calls it.
  const char *pattern = job->language->syntax->has_shaders
                            ? "$0\n// In a vertex shader, put '#define VERTEX' before this "
                              "text.\n#ifndef VERTEX\n$1#endif\n"
                            : "$0\n$1";
  if (*for_pixels) text = spell(arena, pattern, text, for_pixels, "");
  if (as_stand_in) return text;
  bool has_bounds = outline->bounds.text && !outline->is_definition;
  if (has_bounds) text = format(arena, "%s\n%s", text, outline->bounds.text);
  int needs = has_bounds ? outline->bounds.needs : 0;
  for (int i = 0; i < FUNCTION_COUNT && outline->functions[i]; i++)
    needs |= outline->functions[i]->code.needs;
  return frame_functions(job->module, job->language, outline->prefix, text, needs);
}

// One that the warp cannot have is empty.
static const char *whole_shader(Filler *filler) {
  int variant = shader_variant(filler->at);
  if (!filler->outline->shaders[variant]) return "";
  Filled **shader = &filler->filled->shaders[variant];
  if (!*shader) *shader = fill_template(filler->outline->shaders[variant]);
  return (*shader)->text;
}

static const char *describe(const Filler *filler, Ports ports, bool shows_precomputed) {
  const Job *job = filler->job;
  Description description = {job->name, job->module, ports, .shows_precomputed = shows_precomputed};
  if (takes_parameters(filler->outline)) description.parameters = &filler->outline->ports;
  return reflect_as_json(filler->arena, description);
}

static const char *reflect(Filler *filler) {
  return describe(filler, filler->outline->ports, true);
}
static const char *preview(Filler *filler) {
  return preview_as_json(filler->arena, filler->job->module);
}

// A NUL, which only a comment can hold, would end the text.
static const char *source(Filler *filler) {
  const Source *own = filler->job->module->source;
  char *text = arena_string(filler->arena, own->text, own->length);
  for (uint32_t i = 0; i < own->length; i++)
    if (!text[i]) text[i] = ' ';
  return text;
}

static const char *value_of(Filler *filler, Placeholder placeholder) {
  switch (placeholder) {
  case PLACEHOLDER_VERSION: return version(filler);
  case PLACEHOLDER_HEADER: return header(filler);
  case PLACEHOLDER_DECLARATIONS: return declarations(filler);
  case PLACEHOLDER_WARP: return warp(filler);
  case PLACEHOLDER_PIXEL: return pixel(filler);
  case PLACEHOLDER_NORMALIZE: return normalize(filler);
  case PLACEHOLDER_SPLICE: return splice(filler);
  case PLACEHOLDER_CPU:
  case PLACEHOLDER_FUNCTIONS: return functions(filler);
  case PLACEHOLDER_PRECOMPUTE:
    return write_precompute_member(filler->job->module, filler->job->name, filler->at->argument);
  case PLACEHOLDER_VERTEX_SHADER:
  case PLACEHOLDER_FRAGMENT_SHADER: return whole_shader(filler);
  case PLACEHOLDER_GODOT_DECLARATIONS: return declare_for_godot(filler->outline);
  case PLACEHOLDER_GODOT_VERTEX: return write_godot_vertex(filler->outline);
  case PLACEHOLDER_GODOT_FRAGMENT: return write_godot_fragment(filler->outline);
  case PLACEHOLDER_NAME: return name(filler);
  case PLACEHOLDER_REFLECT: return reflect(filler);
  case PLACEHOLDER_SOURCE: return source(filler);
  case PLACEHOLDER_PREVIEW: return preview(filler);
  case PLACEHOLDER_MESH: return filler->job->mesh;
  case PLACEHOLDER_RUNTIME: return write_runtime(filler->job, filler->at->argument);
  case PLACEHOLDER_DEFINITION: return write_definition(filler->outline->definition);
  case PLACEHOLDER_COUNT: break;
  }
  assert(!"no placeholder");
  return "";
}

static void add_helpers(Filler *filler, const Piece *declarations) {
  const Request *warp = filler->outline->warp;
  if (!warp || !*warp->code.helpers) return;
  Draft *draft = &filler->draft;
  Insertion insertion = {.start = draft->text.count};
  add_filled(&draft->text, declarations, format(filler->arena, "\n%s", warp->code.helpers));
  insertion.end = draft->text.count;
  PUSH(filler->arena, draft->insertions, insertion);
}

// A name joins the template's own text, as in `uniform float {{name}}_amount;`.
static void add_placeholder(Filler *filler, const Piece *piece) {
  Draft *draft = &filler->draft;
  Insertion insertion = {.start = draft->text.count};
  filler->at = piece;
  add_filled(&draft->text, piece, value_of(filler, piece->placeholder));
  insertion.end = draft->text.count;
  if (piece->placeholder == PLACEHOLDER_DECLARATIONS) {
    insertion.ports = declared_ports(filler);
    insertion.is_declarations = true;
  }
  if (shader_variant(piece) >= 0 && filler->filled->shaders[shader_variant(piece)])
    insertion.ports = filler->filled->shaders[shader_variant(piece)]->declared;
  if (piece->placeholder != PLACEHOLDER_NAME && insertion.end > insertion.start)
    PUSH(filler->arena, draft->insertions, insertion);
  if (piece->placeholder == PLACEHOLDER_DECLARATIONS) add_helpers(filler, piece);
}

// Adds to what a template declares for the warp, by name, what the warp knows of it.
static void recognise_ports(const Filler *filler, Ports declared) {
  Ports needed = filler->outline->ports;
  Table own = table_in(filler->arena);
  for (int i = 0; i < needed.count; i++) table_set(&own, needed.items[i].name, &needed.items[i]);
  for (int i = 0; i < declared.count; i++) {
    const Port *port = table_get(&own, declared.items[i].name);
    bool is_known = declared.items[i].global || declared.items[i].size_of;
    if (!port || is_known || aggregate_of(*port)) continue;
    if (!same_type(port->type, declared.items[i].type)) continue;
    declared.items[i].global = port->global;
    declared.items[i].size_of = port->size_of;
    declared.items[i].stands_alone = true;
  }
}

static void finish_shader(Filler *filler) {
  const Outline *outline = filler->outline;
  Filled *filled = filler->filled;
  const Language *language = filler->job->language;
  Layout layout = outline->survey.has[PLACEHOLDER_VERSION] ? language->layout : LAYOUT_AS_WRITTEN;
  filled->text = lay_out(filler->job->context, &filler->draft, language, layout,
                         outline->is_fragment, &filled->declared);
  recognise_ports(filler, filled->declared);
  filled->reflection = describe(filler, filled->declared, true);
}

Filled *fill_template(const Outline *outline) {
  Arena *arena = outline->job->context->arena;
  Filled *filled = NEW(arena, Filled);
  Filler filler = {outline, outline->job, arena, .filled = filled, .draft.text = text_in(arena)};
  for (int i = 0; i < outline->pieces.count; i++) {
    const Piece *piece = &outline->pieces.items[i];
    if (piece->kind == PIECE_TEXT)
      text_add_bytes(&filler.draft.text, piece->text, piece->length);
    else
      add_placeholder(&filler, piece);
  }
  if (outline->survey.kind == OUTPUT_SHADER) {
    finish_shader(&filler);
  } else {
    filled->text = text_string(&filler.draft.text);
    // A module that precomputes for itself has no more for its user to set than before.
    bool precomputes = outline->survey.has[PLACEHOLDER_PRECOMPUTE] || outline->definition;
    filled->reflection = describe(&filler, outline->ports, !precomputes);
  }
  return filled;
}
