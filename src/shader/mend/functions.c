// The functions that warpc adds, in the shader's own dialect.
#include <string.h>

#include "ir/structure.h"
#include "shader/mend/mend.h"
#include "target/reflect.h"
#include "write/absent.h"
#include "write/legalise.h"

enum { ASSUMED_TEXELS = 256 };

bool has_engine_prefix(const Mending *mending) {
  const Shader *shader = mending->shader;
  for (int i = 0; i < mending->module->inputs.count && !shader->engine->has_own_language; i++) {
    const Global *input = &mending->module->inputs.items[i];
    if (input->engine && !starts_with(input->name, "gl_")) return true;
  }
  return shader->has_chunks;
}

static void use_free_attributes(Mending *mending, const SlopeLayout *layout) {
  const Engine *engine = mending->shader->engine;
  if (layout->attribute_count > engine->free_attribute_count)
    fatal(mending->context, NOWHERE,
          "the slopes take %d attributes, and %s has %d; put detach(...) around those that need "
          "none",
          layout->attribute_count, engine->name, engine->free_attribute_count);
  for (int i = 0; i < layout->attribute_count; i++) {
    Global *input = &mending->module->inputs.items[layout->first_input + i];
    input->name = format(mending->context->arena, "%s%d", engine->free_attribute, i);
    for (const Global *other = mending->module->inputs.items + INPUT_FIRST_DECLARED; other < input;
         other++)
      if (equal(other->name, input->name))
        fatal(mending->context, other->location, "the slopes need %s; move this to %s%d or later",
              input->name, engine->free_attribute, layout->attribute_count);
    input->engine = engine->name;
  }
}

// -1 unless the shader places its own attributes.
static int location_of_slopes(const Mending *mending, int index) {
  int first = mending->shader->free_location;
  return first ? first + index : -1;
}

// With no #version, an engine may put any default above it.
static bool may_have_low_precision(const Mending *mending) {
  const Shader *shader = mending->shader;
  if (shader->engine->has_own_language) return false;
  return !shader->version || shader->names_low_precision;
}

void begin_mending(Mending *mending) {
  const Shader *shader = mending->shader;
  const SlopeLayout *layout = mending->module->graph->slopes;
  mending->guards = mending->preamble = text_in(mending->context->arena);
  if (!shader->version && may_have_low_precision(mending) && !has_engine_prefix(mending))
    text_add(&mending->preamble, "#ifndef GL_ES\n#define highp\n#endif\n");
  if (!layout) return;
  if (shader->engine->free_attribute) {
    use_free_attributes(mending, layout);
    return;
  }
  for (int i = 0; i < layout->attribute_count; i++) {
    if (shader->free_location)
      text_printf(&mending->preamble, "layout(location = %d) ", location_of_slopes(mending, i));
    text_printf(&mending->preamble, "%s %svec4 %s;\n", shader->has_in_and_out ? "in" : "attribute",
                may_have_low_precision(mending) ? "highp " : "",
                mending->module->inputs.items[layout->first_input + i].name);
  }
}

static bool has_unbounded_loop(const Graph *graph) {
  for (NodeId id = 1; id < graph->nodes.count; id++)
    if (node_at(graph, id)->op == OP_LOOP &&
        !region_at(graph, region_of(graph, node_at(graph, id)))->bound)
      return true;
  return false;
}

// A shader seldom shows which release it is for, and what the old one takes the new one takes too.
static Language engine_language(const Shader *shader, const Graph *graph) {
  Language language = *language_named(shader->engine->old_language);
  if (absent_from_graph(graph, &language)) language = *language_named(shader->engine->language);
  language.plain_floats = shader->floats;
  return language;
}

// With no #version, only the engine knows the dialect. Nearly all of GLSL ES 1.00 is good in any.
static Language language_for(const Shader *shader, const Graph *graph) {
  if (shader->engine->has_own_language) return engine_language(shader, graph);
  bool is_old = shader->version < 130;
  if (is_old && !absent_from_graph(graph, language_named("100"))) {
    Language language = *language_named("100");
    language.needs_loop_bounds = !has_unbounded_loop(graph);
    return language;
  }
  if (shader->version == 100) return *language_named("100");
  return *language_named(is_es_version(shader->version) ? "300es" : "330");
}

static void define_size(Mending *mending, const Global *sampler, const char *macro,
                        const char *assumed) {
  Text *text = &mending->preamble;
  if (strstr(text_string(text), macro)) return;
  const char *read = sampler->type->shape == SHAPE_CUBE ? "textureCubeLod" : "texture2DLod";
  text_printf(text, "#if __VERSION__ >= 300\n#define %s vec2(textureSize(%s, 0))\n", macro,
              sampler->leaf ? sampler->leaf->path : sampler->name);
  text_printf(text, "#ifndef %s\n#define %s textureLod\n#endif\n", read, read);
  text_printf(text, "#else\n#define %s %s\n#endif\n", macro, assumed);
}

// A uniform for the size would be one that the program does not set.
static const char *size_of(Mending *mending, const Node *sampler, bool is_needed) {
  Arena *arena = mending->context->arena;
  const Global *global = &mending->module->inputs.items[sampler->input.index];
  if (is_needed && sampler->input.step == 0 && !has_engine_prefix(mending)) {
    warning(mending->context, global->location,
            "this version of GLSL cannot ask for the size of '%s', so its slope takes it to be %d "
            "texels wide",
            global->name, ASSUMED_TEXELS);
    note(mending->context, NOWHERE, "state the step of its slope, as in:");
    note_code(mending->context,
              format(arena, "#pragma texture_step(%s, 1.0 / %d.0)", global->name, ASSUMED_TEXELS));
  }
  Text assumed = text_in(arena);
  text_add(&assumed, "vec2(");
  text_add_float(&assumed, sampler->input.step > 0 ? 1 / sampler->input.step : ASSUMED_TEXELS);
  text_add(&assumed, ")");
  if (mending->shader->version) return text_string(&assumed);
  const char *macro = format(arena, "%s_size%d_", mending->name, sampler->input.index);
  define_size(mending, global, macro, text_string(&assumed));
  return macro;
}

static const char **list_sizes(Mending *mending, const Graph *graph, const Language *language) {
  Arena *arena = mending->context->arena;
  const char **sizes = NEW_ARRAY(arena, const char *, mending->module->inputs.count);
  const int *uses = count_uses(graph, arena);
  for (NodeId id = 1; language->companion == COMPANION_SIZE && id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (!uses[id] || node->op != OP_INPUT || node->scalar != SCALAR_SAMPLER) continue;
    bool is_needed = false;
    for (NodeId other = id; other < graph->nodes.count; other++)
      is_needed |= uses[other] && node_at(graph, other)->op == OP_TEXTURE_SIZE &&
                   node_at(graph, other)->operands[0] == id;
    sizes[node->input.index] = size_of(mending, node, is_needed);
  }
  return sizes;
}

const char *name_beside_authors(const Mending *mending, const char *stem) {
  Arena *arena = mending->context->arena;
  const char *name = format(arena, "%s_%s", mending->name, stem);
  for (int number = 2; table_get(&mending->shader->words, name); number++)
    name = format(arena, "%s_%s_%d", mending->name, stem, number);
  return name;
}

// The first call of each name keeps it, so that most shaders need no change to their text.
static const char *name_function(Mending *mending, const Site *site) {
  Arena *arena = mending->context->arena;
  if (site->normal) return name_beside_authors(mending, site->name);
  int namesakes = 0;
  for (Site *const *other = mending->shader->sites.items; *other != site; other++)
    namesakes += equal((*other)->name, site->name);
  if (site->is_specialised) return format(arena, "%s_%d", site->name, namesakes + 1);
  return namesakes && site->kind != SITE_FUNCTION
             ? format(arena, "%s_%d", site->name, namesakes + 1)
             : site->name;
}

void add_site_code(Mending *mending, const Graph *graph) {
  Arena *arena = mending->context->arena;
  const Shader *shader = mending->shader;
  int index = mending->codes.count;
  const Site *site = shader->sites.items[index];
  Language language = language_for(shader, graph);
  language.states_precision = may_have_low_precision(mending);
  if (shader->version == 100 && site->kind == SITE_FUNCTION && has_unbounded_loop(graph))
    warning(mending->context, site->location,
            "WebGL 1 refuses a loop with no constant bound, as this has; give it a number for its "
            "count");
  Graph *rewritten = legalise(graph, &language);
  if (rewritten) graph = rewritten;
  check_operation_count(graph);
  SiteOptions options = {&language,
                         mending->depth,
                         mending->cites_source,
                         mending->name,
                         name_function(mending, site),
                         format(arena, "site%d", index + 1),
                         shader->engine->has_local_inputs,
                         list_sizes(mending, graph, &language),
                         shader->engine->has_own_language ? &shader->words : NULL};
  PUSH(arena, mending->names, options.name);
  SiteCode code = write_site(mending->module, graph, site, options);
  PUSH(arena, mending->codes, code);
  if (rewritten) graph_destroy(rewritten);
}

const char *join_functions(const Mending *mending, bool is_library) {
  Text text = text_in(mending->context->arena);
  for (int i = 0; i < mending->codes.count; i++) {
    if ((mending->shader->sites.items[i]->kind == SITE_FUNCTION) != is_library) continue;
    SiteCode code = mending->codes.items[i];
    text_printf(&text, "%s%s%s\n", code.helpers, *code.helpers ? "\n" : "", code.definition);
  }
  return text_string(&text);
}

const char *reflect_mending(const Mending *mending) {
  Arena *arena = mending->context->arena;
  const Module *module = mending->module;
  Ports ports = {0};
  for (int i = INPUT_FIRST_DECLARED; i < module->inputs.count + module->varyings.count; i++) {
    bool is_input = i < module->inputs.count;
    const Global *global =
        is_input ? &module->inputs.items[i] : &module->varyings.items[i - module->inputs.count];
    if (global->engine || global->is_argument || !has_values(global->type)) continue;
    Port port = new_port(global->name, global->type, global->qualifier);
    port.global = global;
    port.is_flat = global->is_flat;
    if (is_input && holds_slopes(module, i))
      port.location = location_of_slopes(mending, i - module->graph->slopes->first_input);
    PUSH(arena, ports, port);
  }
  return reflect_as_json(arena, (Description){mending->name, module, ports});
}
