#include "target/host.h"

#include <string.h>

#include "support/embedded.h"
#include "target/fill.h"

typedef struct {
  Arena *arena;
  const Module *module;
  const Host *host;
  const Language *language;
  Text declarations;
  bool pads;
} HostWriter;

bool is_own_attribute(const Module *module, Port port) {
  if (port.qualifier != QUALIFIER_ATTRIBUTE || is_builtin(port)) return false;
  return !holds_slopes(module, port.global->input);
}

// Null unless the engine may declare the attribute itself.
static const char *macro_for(const Host *host, const char *name) {
  for (const OptionalAttribute *attribute = host->attributes; attribute->name; attribute++)
    if (equal(attribute->name, name)) return attribute->macro;
  return NULL;
}

bool arrives_as_integers(const Host *host, Port port) {
  if (port.qualifier != QUALIFIER_ATTRIBUTE || is_builtin(port)) return false;
  return is_integer(port.type) && !host->has_only_floats && !macro_for(host, port.name);
}

// Each of the next three declares a port, and gives the argument that passes it.

// Not every engine can upload booleans, so they travel as integers. None can upload a matrix that
// is not square, which travels as its columns.
static const char *add_uniform(HostWriter *writer, Port port, int number) {
  Arena *arena = writer->arena;
  const Type *element = element_or_self(port.type);
  const Type *uploaded = element;
  if (element->kind == TYPE_BOOL) uploaded = type_vector(TYPE_INT, element->rows);
  if (is_matrix(element) && element->rows != element->columns) uploaded = type_indexed(element);
  int count = port.type->size / uploaded->size;

  // It is numbered, since an engine may have a use for any word. Engines mistake an array of one
  // for its element.
  const char *name = format(arena, RUNTIME_PREFIX "Uniform%d", number);
  const char *length = count > 1 ? format(arena, "[%d]", count) : "";
  text_printf(&writer->declarations, "uniform highp %s %s%s;\n", uploaded->name, name, length);
  bool is_array_of_one = port.type->element && port.type->length == 1;
  if (uploaded == element && !is_array_of_one) return name;

  Text elements = text_in(arena);
  int pieces = element->size / uploaded->size;
  for (int i = 0; i < count; i++) {
    text_separate(&elements, ", ");
    if (i % pieces == 0) text_printf(&elements, "%s(", element->name);
    text_add(&elements, count > 1 ? format(arena, "%s[%d]", name, i) : name);
    if (i % pieces == pieces - 1) text_add(&elements, ")");
  }
  if (!port.type->element) return text_string(&elements);
  return format(arena, "%s[%d](%s)", element->name, port.type->length, text_string(&elements));
}

static const char *add_attribute(HostWriter *writer, Port port) {
  Text *text = &writer->declarations;
  const char *macro = macro_for(writer->host, port.name);
  bool is_rounded = is_integer(port.type) && !arrives_as_integers(writer->host, port);
  const Type *arriving = is_rounded ? type_vector(TYPE_FLOAT, port.type->rows) : port.type;
  if (macro) text_printf(text, "#ifndef %s\n", macro);
  text_printf(text, "in highp %s %s;\n", arriving->name, port.name);
  if (macro) text_add(text, "#endif\n");

  bool is_padded = macro && !is_matrix(port.type);
  if (!is_padded && !is_rounded) return port.name;
  writer->pads |= is_padded;
  const char *value = port.name;
  if (is_padded) value = format(writer->arena, RUNTIME_PREFIX "Pad(%s)", value);
  if (is_rounded) value = format(writer->arena, "round(%s)", value);
  return format(writer->arena, "%s(%s)", port.type->name, value);
}

// The shader of a pass may have a use for its name, and then the runtime hides it.
static const char *add_varying(HostWriter *writer, Port port, int number) {
  Arena *arena = writer->arena;
  Text *text = &writer->declarations;
  const char *alias = format(arena, RUNTIME_PREFIX "Out%d", number);
  text_printf(text, "#ifdef WARPC_HIDES_%d\n", number);
  text_printf(text, "highp %s;\n#else\n",
              spell_declaration(arena, writer->language, port.type, alias));
  text_printf(text, "%sout highp %s;\n", port.is_flat ? "flat " : "",
              spell_declaration(arena, writer->language, port.type, port.name));
  text_printf(text, "#define %s %s\n#endif\n", alias, port.name);
  return alias;
}

// With pixel normals nothing is fitted for drawing, and any tangent will do.
static const char *slopes_variable(const HostWriter *writer, int index) {
  if (writer->module->has_pixel_normals)
    return index ? "vec4(0.0)" : "vec4(1e-6 * warpcAcross(warpcUnit(warpcNormal)), 0.0)";
  return format(writer->arena, RUNTIME_PREFIX "Slopes[%d]", index);
}

static const char *add_port(HostWriter *writer, Port port, int number) {
  static const char *const variables[INPUT_FIRST_DECLARED] = {
      [INPUT_UV] = RUNTIME_PREFIX "Uv",
      [INPUT_COLOR] = RUNTIME_PREFIX "Color",
      [INPUT_MODEL_MATRIX] = RUNTIME_PREFIX "Model",
      [INPUT_VERTEX_ID] = RUNTIME_PREFIX "VertexID",
      [INPUT_INSTANCE_ID] = RUNTIME_PREFIX "InstanceID"};
  int input = port.global->input;
  if (is_builtin(port) && variables[input]) return variables[input];
  if (port.qualifier == QUALIFIER_UNIFORM) return add_uniform(writer, port, number);
  if (port.qualifier == QUALIFIER_VARYING) return add_varying(writer, port, number);
  if (is_own_attribute(writer->module, port)) return add_attribute(writer, port);
  return slopes_variable(writer, input - writer->module->graph->slopes->first_input);
}

static void define_slopes(HostWriter *writer, const SlopeLayout *layout) {
  Text *text = &writer->declarations;
  text_printf(text, "#define WARPC_SLOPES %d\n", layout->attribute_count);
  bool is_curved = layout->entries.count && layout->entries.items[0].input == INPUT_NORMAL;
  if (is_curved) text_add(text, "#define WARPC_CURVED\n");
  if (!writer->host->places_by_hooks) return;
  text_add(text, "#define WARPC_SLOPE_LIST ");
  for (int i = 0; i < layout->attribute_count; i++)
    text_printf(text, "%s%s", i ? ", " : "", slopes_variable(writer, i));
  text_add(text, "\n");
}

static void define_switches(HostWriter *writer) {
  const Module *module = writer->module;
  Text *text = &writer->declarations;
  if (module->is_in_world) text_add(text, "#define WARPC_WORLD\n");
  if (module->inputs.items[INPUT_NORMAL].is_parameter)
    text_add(text, "#define WARPC_READS_NORMAL\n");
  if (module->inputs.items[INPUT_COLOR].is_parameter) text_add(text, "#define WARPC_READS_COLOR\n");
  if (module->has_pixel_normals) text_add(text, "#define WARPC_PIXEL\n");
  if (writer->pads) text_add(text, "#define WARPC_PADS\n");
  if (module->graph->slopes && !module->has_pixel_normals)
    define_slopes(writer, module->graph->slopes);
}

// An attribute or a varying must keep its name, so the word is broken over two lines.
static const char *hide_word(Arena *arena, const char *code, const char *word) {
  Text text = text_in(arena);
  const char *start = code;
  for (const char *at; (at = strstr(code, word)); code = at + 1) {
    text_add_bytes(&text, code, at + 1 - code);
    const char *line = at;
    while (line > start && line[-1] != '\n') line--;
    bool is_in_comment = starts_with(line + strspn(line, " "), "//");
    text_add(&text, is_in_comment ? " " : "\\\n");
  }
  text_add(&text, code);
  return text_string(&text);
}

// A space stays between two words, and between two marks, as in `a - -b`.
static void add_without_spaces(Text *text, const char *line, const char *end) {
  for (const char *at = line; at < end; at++)
    if (*at != ' ' || is_name_part(at[-1]) == is_name_part(at[1])) text_add_char(text, *at);
}

const char *without_spare_spaces(Arena *arena, const char *code) {
  Text text = text_in(arena);
  for (const char *line = code; *line; line = next_line(line)) {
    line += strspn(line, " ");
    const char *end = next_line(line);
    if (starts_with(line, "//"))
      text_add_bytes(&text, line, end - line);
    else if (*line != '\n')
      add_without_spaces(&text, line, end);
  }
  return text_string(&text);
}

const char *write_host_glsl(const Outline *outline) {
  const Job *job = outline->job;
  Arena *arena = job->context->arena;
  const char *functions = without_spare_spaces(arena, functions_of_stage(outline, false, false));
  HostWriter writer = {arena, job->module, job->target->host, job->language, text_in(arena)};
  if (writer.host->builds_nodes) return functions;

  Text arguments = text_in(arena);
  for (int i = 0; i < outline->ports.count; i++)
    text_printf(&arguments, ", %s", add_port(&writer, outline->ports.items[i], i));
  define_switches(&writer);
  const char *code = format(arena, "%s#define WARPC_ARGUMENTS %s\n%s",
                            text_string(&writer.declarations), text_string(&arguments), functions);
  return safe_for_host(job, code);
}

const char *safe_for_host(const Job *job, const char *code) {
  const char *word = job->target->host->fragile_word;
  return word ? hide_word(job->context->arena, code, word) : code;
}

const char *declare_for_host(const Outline *outline, int number, Text *declarations) {
  const Job *job = outline->job;
  Arena *arena = job->context->arena;
  HostWriter writer = {arena, job->module, job->target->host, job->language, text_in(arena)};
  const char *argument = add_port(&writer, outline->ports.items[number], number);
  if (declarations) text_add(declarations, text_string(&writer.declarations));
  return argument;
}

const char *write_host_shader(const Outline *outline) {
  const char *code = write_host_glsl(outline);
  if (outline->job->target->host->builds_nodes) return code;
  Text text = text_in(outline->job->context->arena);
  text_printf(&text, "%s%s", embedded_text("src/runtime/core/vertex.glsl"), code);
  static const char *const parts[] = {"pads", "slopes", "weld", "layer"};
  for (int i = 0; i < COUNT_OF(parts); i++)
    text_add(&text, embedded_text(format(text.arena, "src/runtime/core/%s.glsl", parts[i])));
  return text_string(&text);
}
