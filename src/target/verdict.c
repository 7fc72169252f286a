#include "target/verdict.h"

#include <string.h>

#include "target/aggregates.h"
#include "target/host.h"
#include "target/host_pixels.h"
#include "target/names.h"
#include "write/reserved.h"

enum { LONGEST_QUOTE = 160 };

#define EMPTY_MAIN "\nvoid main() { gl_Position = vec4(0.0); }\n"

// What is validated: `code` is the part that the user gets.
typedef struct {
  const char *before, *code, *after;
  bool is_fragment;
  const char *fragment; // to link with
} Unit;

typedef LIST(Unit) Units;

typedef struct {
  WarpcValidator *validator;
  const Outline *outline;
  Context *context;
  const Language *language; // the one that is validated
} Judge;

static Unit as_shader(const Judge *judge, const char *code, bool has_version) {
  const char *preamble = format(judge->context->arena, "%s\n", judge->language->preamble);
  return (Unit){has_version ? "" : preamble, code, ""};
}

static Unit as_functions(const Judge *judge, const char *code, bool has_version) {
  Unit unit = as_shader(judge, code, has_version);
  unit.after = EMPTY_MAIN;
  return unit;
}

static Unit as_pixel_functions(const Judge *judge, const char *code, bool has_version) {
  Judge fragment = *judge;
  fragment.language = for_pixels(judge->context->arena, judge->language);
  Unit unit = as_shader(&fragment, code, has_version);
  unit.after = "\nvoid main() {}\n";
  unit.is_fragment = true;
  return unit;
}

// Vulkan has no uniforms outside blocks, so a struct of numbers is a plain variable.
static void add_aggregate(AggregateWriter *writer, Port port, Text *text) {
  if (!begin_aggregate(writer, port, text)) return;
  const Aggregate *aggregate = aggregate_of(port);
  bool is_uniform = aggregate->is_block || aggregate->type->has_sampler;
  if (is_uniform && writer->language->layout == LAYOUT_VULKAN)
    text_add(text, "layout(binding = 0) ");
  text_printf(text, "%s%s;\n", is_uniform ? "uniform " : "", spell_aggregate(writer, aggregate));
}

// The other inputs are the parameters of a function, so that every dialect takes them as they are.
static Unit as_statements(const Judge *judge, const char *code) {
  const Outline *outline = judge->outline;
  Text text = text_in(judge->context->arena);
  Text parameters = text_in(text.arena);
  text_printf(&text, "%s\n", judge->language->preamble);
  AggregateWriter aggregates = aggregate_writer(text.arena, judge->language);
  Ports ports = needed_ports(text.arena, outline->job->module, judge->language);
  for (int i = 0; i < ports.count; i++) {
    Port port = ports.items[i];
    if (aggregate_of(port))
      add_aggregate(&aggregates, port, &text);
    else if (!is_from_gpu(port))
      text_printf(&parameters, ", %s",
                  spell_declaration(text.arena, judge->language, port.type, port.name));
  }
  text_printf(&text, "void splice(vec3 position, vec3 normal%s) {\n", text_string(&parameters));
  return (Unit){text_string(&text), code, "\n}" EMPTY_MAIN};
}

static Unit as_host(const Judge *judge, const Outline *definition) {
  Arena *arena = judge->context->arena;
  Unit unit = as_functions(judge, write_host_shader(definition), false);
  if (!works_for_pixels(definition)) return unit;
  unit.code = format(arena, "%s%s", unit.code, write_host_carriers(definition));
  Unit fragment = as_pixel_functions(judge, write_host_fragment(definition), false);
  unit.fragment = format(arena, "%s%s%s", fragment.before, fragment.code, fragment.after);
  return unit;
}

// What warpc wrote, without the template around it.
static Units generated_units(const Judge *judge, const Filled *filled) {
  const Outline *outline = judge->outline;
  Arena *arena = judge->context->arena;
  Units units = {0};
  if (outline->functions[0]) {
    const char *code = joined_functions(outline, judge->language != outline->job->language);
    PUSH(arena, units,
         (works_for_pixels(outline) ? as_pixel_functions : as_functions)(judge, code, false));
  }
  if (outline->definition) PUSH(arena, units, as_host(judge, outline->definition));
  if (outline->warp && !outline->is_fragment)
    PUSH(arena, units, as_statements(judge, outline->warp->code.text));
  if (outline->splice) PUSH(arena, units, as_statements(judge, outline->splice->code.text));
  for (int i = 0; i < SHADER_VARIANTS; i++) {
    if (!filled->shaders[i]) continue;
    PUSH(arena, units, as_shader(judge, filled->shaders[i]->text, true));
    LAST(units).is_fragment = outline->shaders[i]->is_fragment;
  }
  return units;
}

static Unit whole_unit(const Judge *judge, const Filled *filled) {
  const Survey *survey = &judge->outline->survey;
  if (survey->kind == OUTPUT_FUNCTIONS && works_for_pixels(judge->outline))
    return as_pixel_functions(judge, filled->text, survey->has_version);
  if (survey->kind == OUTPUT_FUNCTIONS)
    return as_functions(judge, filled->text, survey->has_version);
  if (survey->kind == OUTPUT_STATEMENTS) return as_statements(judge, filled->text);
  Unit unit = as_shader(judge, filled->text, survey->has_version);
  unit.is_fragment = judge->outline->is_fragment;
  return unit;
}

static WarpcVerdict verdict_on(const Judge *judge, Unit unit) {
  WarpcShader shader = {unit.code, unit.is_fragment, judge->language->layout == LAYOUT_VULKAN,
                        unit.fragment};
  if (*unit.before || *unit.after)
    shader.text = format(judge->context->arena, "%s%s%s", unit.before, unit.code, unit.after);
  WarpcVerdict verdict = judge->validator(shader);
  if (verdict.outcome == WARPC_VALIDATOR_OUT_OF_MEMORY)
    longjmp(judge->context->stop, ARENA_EXHAUSTED);
  return verdict;
}

// Null if there is no such line.
static const char *find_line(const char *code, int number) {
  for (; number > 1; number--) {
    code = strchr(code, '\n');
    if (!code++) return NULL;
  }
  return number == 1 ? code : NULL;
}

void quote_line(Context *context, const char *code, int number) {
  code = find_line(code, number);
  if (!code) return;
  code += strspn(code, " \t");
  int length = (int)strcspn(code, "\n");
  if (length > LONGEST_QUOTE) length = LONGEST_QUOTE;
  note_code(context, format(context->arena, "%.*s", length, code));
}

static bool accepts_name(const Judge *judge, const char *name, bool is_global) {
  Arena *arena = judge->context->arena;
  const char *code = is_global ? format(arena, "float %s;", name)
                               : format(arena, "void trial_() { float %s; }", name);
  return verdict_on(judge, as_functions(judge, code, false)).outcome == WARPC_VALID;
}

// One of the warp's own, or null.
static const Port *find_port(const Judge *judge, const char *name) {
  const Outline *outline = judge->outline;
  for (int i = 0; i < outline->ports.count; i++) {
    const Port *port = &outline->ports.items[i];
    if (!is_builtin(*port) && equal(port->name, name)) return port;
  }
  return NULL;
}

static void check_rejected_word(const Judge *judge, const char *word, bool is_generated) {
  const char *objection =
      format(judge->context->arena, "glslang reserves it in --std %s", judge->language->name);
  const Port *port = find_port(judge, word);
  if (port && !accepts_name(judge, word, true)) refuse_port_name(judge->context, *port, objection);
  if (port || !is_generated || glsl_reserves(word) || has_reserved_start(word)) return;
  if (!accepts_name(judge, word, false))
    error(judge->context, NOWHERE, "a variable cannot be named '%s': %s; rename it", word,
          objection);
}

// Which names glslang owns depends on the dialect and on its own version, so it is asked: each word
// of a line that it rejects is tried alone. One that fails is the warp's error, and ends the work.
static void blame_names(const Judge *judge, Unit unit, const WarpcVerdict *verdict,
                        bool is_generated) {
  Context *context = judge->context;
  const char *text = format(context->arena, "%s%s", unit.before, unit.code);
  int errors = context->error_count;
  for (int i = 0; i < verdict->complaint_count; i++) {
    const char *at = find_line(text, verdict->complaints[i].line);
    while (at && *at && *at != '\n') {
      size_t length = 0;
      while (is_name_part(at[length])) length++;
      if (is_name_start(*at))
        check_rejected_word(judge, arena_string(context->arena, at, length), is_generated);
      at += length ? length : 1;
    }
  }
  if (context->error_count > errors) stop(context);
}

static void note_complaints(Context *context, Unit unit, const WarpcVerdict *verdict) {
  int lines_before = 0;
  for (const char *at = unit.before; (at = strchr(at, '\n')); at++) lines_before++;
  for (int i = 0; i < verdict->complaint_count; i++) {
    const char *message = verdict->complaints[i].message;
    int line = verdict->complaints[i].line - lines_before;
    if (line <= 0) {
      note(context, NOWHERE, "%s", message);
      continue;
    }
    note(context, NOWHERE, "line %d of the output: %s", line, message);
    quote_line(context, unit.code, line);
  }
}

static bool accepts_generated(const Judge *judge, Unit unit) {
  WarpcVerdict verdict = verdict_on(judge, unit);
  if (verdict.outcome == WARPC_VALID) return true;
  blame_names(judge, unit, &verdict, true);
  error(judge->context, NOWHERE,
        "glslang rejects the output; this is a bug in warpc, so please report it with the warp "
        "and the command");
  note_complaints(judge->context, unit, &verdict);
  return false;
}

static bool accepts_all_generated(const Judge *judge, const Filled *filled) {
  Units units = generated_units(judge, filled);
  for (int i = 0; i < units.count; i++)
    if (!accepts_generated(judge, units.items[i])) return false;
  return true;
}

bool validate_output(WarpcValidator *validator, const Outline *outline, const Filled *filled,
                     const char *template_name) {
  const Language *language = outline->job->language;
  Judge judge = {validator, outline, outline->job->context, language};
  if (language->stand_in) judge.language = language->stand_in;
  if (language->stand_in || outline->survey.kind == OUTPUT_DOCUMENT)
    return accepts_all_generated(&judge, filled);
  Unit unit = whole_unit(&judge, filled);
  if (!template_name) return accepts_generated(&judge, unit);
  WarpcVerdict verdict = verdict_on(&judge, unit);
  if (verdict.outcome == WARPC_VALID) return true;
  blame_names(&judge, unit, &verdict, false);
  // The template is at fault if what went into it is valid alone.
  if (!accepts_all_generated(&judge, filled)) return false;
  error(judge.context, NOWHERE, "glslang rejects the output, and the fault is in the template '%s'",
        template_name);
  note_complaints(judge.context, unit, &verdict);
  return false;
}

bool validate_link(WarpcValidator *validator, const Outline *outline, const Filled *vertex,
                   const Filled *fragment, bool reports) {
  Judge judge = {validator, outline, outline->job->context, outline->job->language};
  Unit unit = whole_unit(&judge, vertex);
  unit.fragment = fragment->text;
  WarpcVerdict verdict = verdict_on(&judge, unit);
  if (verdict.outcome == WARPC_VALID || !reports) return verdict.outcome == WARPC_VALID;
  error(judge.context, NOWHERE, "glslang cannot link the vertex shader with the fragment shader");
  note_complaints(judge.context, unit, &verdict);
  return false;
}
