// What warpc's code needs around it, in the shader's own dialect: names, attributes and sizes.
#include <string.h>

#include "ir/structure.h"
#include "shader/mend/mend.h"
#include "target/reflect.h"
#include "write/absent.h"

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
bool may_have_low_precision(const Mending *mending) {
  const Shader *shader = mending->shader;
  if (shader->engine->has_own_language) return false;
  return !shader->version || shader->names_low_precision;
}

static void declare_slopes(Mending *mending) {
  const Shader *shader = mending->shader;
  const SlopeLayout *layout = mending->module->graph->slopes;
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

int count_open_loops(const Graph *graph) {
  int count = 0;
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    count += node->op == OP_LOOP && !region_at(graph, region_of(graph, node))->bound;
  }
  return count;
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
    language.needs_loop_bounds = !count_open_loops(graph);
    return language;
  }
  if (shader->version == 100) return *language_named("100");
  return *language_named(is_es_version(shader->version) ? "300es" : "330");
}

Language language_for_graph(const Mending *mending, const Graph *graph) {
  Language language = language_for(mending->shader, graph);
  language.states_precision = may_have_low_precision(mending);
  return language;
}

static void define_size(Mending *mending, const Global *sampler, const char *macro,
                        const char *assumed) {
  Text *text = &mending->preamble;
  if (strstr(text_string(text), macro)) return;
  const char *read = sampler->type->shape == SHAPE_CUBE ? "textureCubeLod" : "texture2DLod";
  text_printf(text, "#if __VERSION__ >= 300\n#define %s vec2(textureSize(%s, 0))\n", macro,
              sampler->leaf ? sampler->leaf->path : sampler->name);
  text_printf(text, "#ifndef %s\n#define %s textureLod\n#endif\n", read, read);
  if (assumed)
    text_printf(text, "#else\n#define %s %s\n#endif\n", macro, assumed);
  else
    text_add(text, "#else\n#error WebGL 1 needs #pragma texture_step for this slope\n#endif\n");
}

// A uniform for the size would be one that the program does not set.
static const char *size_of(Mending *mending, const Node *sampler, bool is_needed) {
  Arena *arena = mending->context->arena;
  const Global *global = &mending->module->inputs.items[sampler->input.index];
  bool needs_real_size = is_needed && sampler->input.step == 0;
  if (needs_real_size && (mending->shader->version || !has_engine_prefix(mending))) {
    error(mending->context, global->location,
          "this version of GLSL cannot ask for the size of '%s', which its slope needs",
          global->name);
    note(mending->context, NOWHERE, "state the step of its slope, as in:");
    note_paste(mending->context, WARPC_PASTE_DECLARATION,
               format(arena, "#pragma texture_step(%s, 1.0 / 256.0)", global->name));
    stop(mending->context);
  }
  Text assumed = text_in(arena);
  text_add(&assumed, "vec2(");
  text_add_float(&assumed, sampler->input.step > 0 ? 1 / sampler->input.step : 1);
  text_add(&assumed, ")");
  if (mending->shader->version) return text_string(&assumed);
  const char *macro = format(arena, "%s_size%d_", mending->name, sampler->input.index);
  define_size(mending, global, macro, needs_real_size ? NULL : text_string(&assumed));
  return macro;
}

const char **list_sizes(Mending *mending, const Graph *graph, const Language *language) {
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

static const char *claim_global(Mending *mending, const char *stem) {
  Arena *arena = mending->context->arena;
  const char *name = stem;
  for (int number = 2; table_get(&mending->taken, name); number++)
    name = format(arena, "%s_%d", stem, number);
  table_set(&mending->taken, name, mending);
  return name;
}

// The first call of each name keeps it, so that most shaders need no change to their text.
static const char *name_function(Mending *mending, const Site *site, Table *seen) {
  bool is_overload = site->kind == SITE_FUNCTION ? !site->is_specialised : !site->parameters.count;
  bool is_first = site->kind != SITE_FUNCTION && !table_get(seen, site->name);
  if (is_overload) return site->name;
  table_set(seen, site->name, mending);
  return is_first ? site->name
                  : claim_global(mending, format(mending->context->arena, "%s_%s", mending->name,
                                                 site->name));
}

static void declare_site(Mending *mending, int index) {
  Arena *arena = mending->context->arena;
  const Site *site = mending->shader->sites.items[index];
  const char *precision = may_have_low_precision(mending) ? "highp " : "";
  const char *value = mending->values[index] =
      claim_global(mending, format(arena, "%s_call%d", mending->name, index + 1));
  Text parameters = text_in(arena);
  for (int i = 0; i < site->parameters.count; i++) {
    text_separate(&parameters, ", ");
    text_printf(&parameters, "%s %s_%d", site->parameters.items[i]->name, value, i + 1);
  }
  const char *type = site->result->name;
  text_printf(&mending->declarations, "%s%s %s;\n%s%s %s(%s) { return %s; }\n", precision, type,
              value, precision, type, mending->functions[index], text_string(&parameters), value);
}

static void take_authors_names(Mending *mending) {
  const Shader *shader = mending->shader;
  mending->taken = table_in(mending->context->arena);
  for (uint32_t i = 0; i < shader->words.capacity; i++)
    if (shader->words.entries[i].key)
      table_set(&mending->taken, shader->words.entries[i].key, mending);
  for (int i = 0; i < shader->macros.count; i++)
    table_set(&mending->taken, shader->macros.items[i], mending);
  for (int i = 0; i < mending->module->inputs.count; i++)
    if (!mending->module->inputs.items[i].is_argument)
      table_set(&mending->taken, mending->module->inputs.items[i].name, mending);
  for (int i = 0; i < shader->supplies.count; i++)
    table_set(&mending->taken, shader->supplies.items[i].variable->name, mending);
}

void begin_mending(Mending *mending) {
  Arena *arena = mending->context->arena;
  const Shader *shader = mending->shader;
  mending->declarations = mending->library = mending->preamble = text_in(arena);
  declare_slopes(mending);
  take_authors_names(mending);
  if (!shader->engine->outputs.position)
    mending->entry =
        claim_global(mending, format(arena, "%s_%s", mending->name, shader->engine->entry));
  mending->functions = NEW_ARRAY(arena, const char *, shader->sites.count);
  mending->values = NEW_ARRAY(arena, const char *, shader->sites.count);
  Table seen = table_in(arena);
  for (int i = 0; i < shader->sites.count; i++)
    mending->functions[i] = name_function(mending, shader->sites.items[i], &seen);
  for (int i = 0; i < shader->results.count; i++)
    if (shader->results.items[i].use == FOR_SITE)
      declare_site(mending, shader->results.items[i].index);
}

const char *reflect_mending(const Mending *mending) {
  Arena *arena = mending->context->arena;
  const Module *module = mending->module;
  Ports ports = {0};
  for (int i = INPUT_FIRST_DECLARED; i < module->inputs.count + module->varyings.count; i++) {
    bool is_input = i < module->inputs.count;
    const Global *global =
        is_input ? &module->inputs.items[i] : &module->varyings.items[i - module->inputs.count];
    if (global->engine || global->is_argument || starts_with(global->name, "gl_") ||
        !has_values(global->type))
      continue;
    Port port = new_port(global->name, global->type, global->qualifier);
    port.global = global;
    port.is_flat = global->is_flat;
    if (is_input && holds_slopes(module, i))
      port.location = location_of_slopes(mending, i - module->graph->slopes->first_input);
    PUSH(arena, ports, port);
  }
  return reflect_as_json(arena, (Description){mending->name, module, ports});
}
