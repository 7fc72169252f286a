#include "target/host_pixels.h"

#include "support/embedded.h"
#include "target/carriers.h"
#include "target/fill.h"
#include "target/host.h"

typedef struct {
  const Outline *outline;
  Arena *arena;
  Text vertex, fragment; // the declarations of each stage
  Text carrying;         // statements
} PixelWriter;

static const char *add_carrier(PixelWriter *writer, int number, const char *stem, bool is_flat) {
  const Outline *outline = writer->outline;
  const char *name = format(writer->arena, RUNTIME_PREFIX "%s%d", stem, number);
  const char *type = outline->ports.items[number].type->name;
  const char *flat = is_flat ? "flat " : "";
  text_printf(&writer->vertex, "%sout highp %s %s;\n", flat, type, name);
  text_printf(&writer->fragment, "%sin highp %s %s;\n", flat, type, name);
  text_printf(&writer->carrying, "%s=%s;", name, declare_for_host(outline, number, NULL));
  return name;
}

// Gives the fragment shader's argument. The model matrix may be an instance's, so it is carried
// too.
static const char *add_port(PixelWriter *writer, int number) {
  const Outline *outline = writer->outline;
  Port port = outline->ports.items[number];
  if (port.qualifier == QUALIFIER_VARYING) {
    const char *name = format(writer->arena, RUNTIME_PREFIX "Out%d", number);
    text_printf(&writer->fragment, "%s;\n",
                spell_declaration(writer->arena, outline->language, port.type, name));
    return name;
  }
  if (holds_slopes(outline->job->module, port.global->input)) return "vec4(0.0)";
  if (port.qualifier == QUALIFIER_UNIFORM && port.global->input != INPUT_MODEL_MATRIX)
    return declare_for_host(outline, number, &writer->fragment);
  const char *value = add_carrier(writer, number, "In", !port.global->screen_slopes);
  if (!port.global->feeds_jump) return value;
  return steadied(writer->arena, value, add_carrier(writer, number, "Corner", true));
}

static PixelWriter write_stages(const Outline *outline) {
  Arena *arena = outline->job->context->arena;
  PixelWriter writer = {outline, arena, text_in(arena), text_in(arena), text_in(arena)};
  if (!outline->job->target->host->builds_nodes) {
    Text arguments = text_in(arena);
    for (int i = 0; i < outline->ports.count; i++)
      text_printf(&arguments, ", %s", add_port(&writer, i));
    text_printf(&writer.vertex, "#define WARPC_CARRY %s\n", text_string(&writer.carrying));
    text_printf(&writer.fragment, "#define WARPC_ARGUMENTS %s\n", text_string(&arguments));
  }
  text_add(&writer.fragment, without_spare_spaces(arena, functions_of_stage(outline, true, false)));
  return writer;
}

static void add_text(Text *text, const Outline *outline, const char *key, Text *code) {
  text_printf(text, ",\n    %s: `", key);
  text_add_for_js(text, safe_for_host(outline->job, text_string(code)));
  text_add(text, "`");
}

static void add_numbers(Text *text, Ports ports, bool are_varyings) {
  Text numbers = text_in(text->arena);
  for (int i = 0; i < ports.count; i++) {
    const Global *global = ports.items[i].global;
    if (!(are_varyings ? global->is_for_each_pixel : global->feeds_jump)) continue;
    text_separate(&numbers, ", ");
    text_printf(&numbers, "%d", i);
  }
  text_printf(text, "[%s]", text_string(&numbers));
}

void add_pixel_member(Text *text, const Outline *outline) {
  PixelWriter writer = write_stages(outline);
  text_add(text, ",\n  pixel: {\n    varyings: ");
  add_numbers(text, outline->ports, true);
  text_add(text, ",\n    steadied: ");
  add_numbers(text, outline->ports, false);
  const Module *module = outline->job->module;
  bool lacks_normals = module->lacks_vertex_normals || module->graph->slopes;
  text_printf(text, ",\n    lacksVertexNormals: %s", lacks_normals ? "true" : "false");
  add_text(text, outline, "vertex", &writer.vertex);
  add_text(text, outline, "fragment", &writer.fragment);
  text_add(text, ",\n  }");
}

static const char *with_runtime(const Outline *outline, const char *stage, Text *code) {
  Arena *arena = outline->job->context->arena;
  if (outline->job->target->host->builds_nodes) return text_string(code);
  const char *shared = embedded_text(format(arena, "src/runtime/pixel/%s.glsl", stage));
  const char *layer = embedded_text(format(arena, "src/runtime/pixel/%s-layer.glsl", stage));
  return format(arena, "%s%s%s", shared, text_string(code), layer);
}

const char *write_host_carriers(const Outline *outline) {
  PixelWriter writer = write_stages(outline);
  return with_runtime(outline, "vertex", &writer.vertex);
}

const char *write_host_fragment(const Outline *outline) {
  PixelWriter writer = write_stages(outline);
  return with_runtime(outline, "fragment", &writer.fragment);
}
