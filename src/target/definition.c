#include "target/definition.h"

#include "ir/precomputed.h"
#include "support/embedded.h"
#include "target/host.h"
#include "target/host_pixels.h"
#include "target/reflect.h"
#include "target/translation.h"
#include "write/precompute.h"

// That of runtime/core/warp.js. It changes whenever a definition's meaning does.
enum { FORMAT = 2 };

const char *write_runtime(const Job *job, const char *name) {
  Arena *arena = job->context->arena;
  bool is_engine = target_named(name)->host != NULL;
  if (is_engine && job->imports_runtime)
    return format(arena, "import * as runtime from 'warpc/runtime/%s';\n", name);
  const char *variant = is_engine && job->only_draws ? "-draw" : "";
  const char *bundle = find_embedded(bundled_files, format(arena, "%s%s.js", name, variant));
  assert(bundle);
  return bundle;
}

static void add_integers(Text *text, const Outline *outline) {
  Text names = text_in(text->arena);
  for (int i = 0; i < outline->ports.count; i++) {
    Port port = outline->ports.items[i];
    if (!arrives_as_integers(outline->job->target->host, port)) continue;
    text_separate(&names, ", ");
    text_printf(&names, "\"%s\"", port.name);
  }
  if (names.count) text_printf(text, ",\n  integers: [%s]", text_string(&names));
}

static void add_precomputing(Text *text, const Outline *outline) {
  const Module *module = outline->job->module;
  if (!count_precomputed_vectors(module->graph->precomputed)) return;
  Ports sources = precompute_ports(text->arena, module);
  text_add(text, ",\n  sources: [");
  for (int i = 0; i < sources.count; i++) {
    int at = 0;
    while (outline->ports.items[at].global != sources.items[i].global) at++;
    text_printf(text, "%s%d", i ? ", " : "", at);
  }
  text_printf(text, "],\n  precompute: %s", write_precompute_function(module, outline->prefix));
}

static void add_shader(Text *text, const char *key, const char *code) {
  text_printf(text, ",\n  %s: `", key);
  text_add_for_js(text, code);
  text_add(text, "`");
}

static void add_cpu_functions(Text *text, const Outline *outline, Translation *javascript) {
  text_add(text, ",\n  cpu() {\n");
  text_add_indented(text, "    ", framed_translation(outline, javascript));
  text_add(text, "\n    return {");
  for (int i = 0; i < FUNCTION_COUNT && outline->functions[i]; i++) {
    if (is_for_pixel(outline->functions[i]->kind)) continue;
    const char *member = routine_suffix(outline->functions[i]->kind);
    text_printf(text, "%s %s: %s_%s", i ? "," : "", member, outline->prefix, member);
  }
  text_add(text, " };\n  }");
}

static void add_bounds(Text *text, const Outline *outline) {
  text_add(text, ",\n  bounds() {\n");
  text_add_indented(text, "    ", outline->bounds.text);
  text_printf(text, "\n    return %s_bounds;\n  }", outline->prefix);
}

static void add_lack(Text *text, const char *key, const char *lack) {
  text_printf(text, " %s: `", key);
  text_add_for_js(text, lack);
  text_add(text, "`,");
}

static void add_translations(Text *text, const Outline *outline) {
  Translation *wgsl = find_translation(outline, language_named("wgsl"));
  Translation *javascript = find_translation(outline, embedded_javascript());
  Text lacks = text_in(text->arena);
  if (wgsl && wgsl->lack) add_lack(&lacks, "wgsl", wgsl->lack);
  if (javascript && javascript->lack) add_lack(&lacks, "cpu", javascript->lack);
  if (lacks.count) text_printf(text, ",\n  lacks: {%s }", text_string(&lacks));
  if (wgsl && !wgsl->lack)
    add_shader(text, "wgsl", without_spare_spaces(text->arena, framed_translation(outline, wgsl)));
  if (javascript && !javascript->lack) add_cpu_functions(text, outline, javascript);
}

// The camera, the canvas or the pointer.
static bool is_of_view(Port port) {
  if (port.qualifier != QUALIFIER_UNIFORM || !is_builtin(port)) return false;
  return !is_clock(port.global->input) && port.global->input != INPUT_MODEL_MATRIX;
}

// A bundler leaves out those that no module names.
static void add_parts(Text *text, const Outline *outline) {
  const Job *job = outline->job;
  bool has_slopes = job->module->graph->slopes != NULL;
  // Only a bundler can leave welding out, and only a move along the normal tears a mesh open.
  bool may_weld = !job->imports_runtime || job->module->inputs.items[INPUT_NORMAL].is_parameter;
  bool has_variables = false;
  bool has_samplers = false;
  bool has_structs = false;
  bool has_view = false;
  for (int i = 0; i < outline->ports.count; i++) {
    Port port = outline->ports.items[i];
    has_variables |= port.qualifier == QUALIFIER_VARYING || is_own_attribute(job->module, port);
    has_samplers |= port.type->has_sampler;
    has_structs |= port.global->leaf != NULL;
    has_view |= is_of_view(port);
  }
  const struct {
    const char *name;
    bool is_needed;
  } parts[] = {{"variables", has_variables},
               {"samplers", has_samplers},
               {"structs", has_structs},
               {"view", has_view && job->target->host->culls},
               {"fits", has_slopes || may_weld},
               {"slopes", has_slopes},
               {"skinOnCpu", has_slopes && !job->only_draws},
               {"pixel", works_for_pixels(outline)},
               {"queries", !job->only_draws}};
  text_add(text, ",\n  parts: {");
  for (int i = 0; i < COUNT_OF(parts); i++)
    if (parts[i].is_needed) text_printf(text, " %s: runtime.%s,", parts[i].name, parts[i].name);
  text_add(text, " }");
}

const char *write_definition(const Outline *outline) {
  const Job *job = outline->job;
  const Module *module = job->module;
  Text text = text_in(job->context->arena);
  text_printf(&text, "{\n  format: %d,\n  name: '%s',\n  space: '%s'", FORMAT, job->name,
              module->is_in_world ? "world" : "model");
  if (module->inputs.items[INPUT_NORMAL].is_parameter) text_add(&text, ",\n  readsNormal: true");
  reflect_parameters(&text, outline->ports);
  if (module->graph->slopes) reflect_slopes(&text, module);
  add_integers(&text, outline);
  add_parts(&text, outline);
  add_precomputing(&text, outline);
  add_shader(&text, "glsl", write_host_glsl(outline));
  if (works_for_pixels(outline)) add_pixel_member(&text, outline);
  add_translations(&text, outline);
  if (job->target->host->culls) add_bounds(&text, outline);
  text_add(&text, ",\n}");
  return text_string(&text);
}
