#include "write/frame.h"

#include "support/embedded.h"
#include "write/parameters.h"
#include "write/ports.h"

int find_needs(const Graph *graph) {
  int needs = graph->holds[OP_FLOAT_TO_BITS] || graph->holds[OP_BITS_TO_FLOAT] ? NEEDS_BITS : 0;
  if (graph->holds[OP_TEXTURE_SIZE]) needs |= NEEDS_TEXTURE_SIZE;
  for (NodeId id = 1; id < graph->nodes.count; id++)
    if (node_at(graph, id)->op == OP_DIVIDE && node_at(graph, id)->scalar != SCALAR_FLOAT)
      needs |= NEEDS_DIVIDE;
  return needs;
}

static void add_part(Text *text, const char *pattern, const char *name, const char *type) {
  if (!pattern) return;
  add_spelled(text, pattern, name, type, "");
  text_add(text, "\n");
}

static void add_runtime(Text *text, const Syntax *syntax, const char *part, const char *name) {
  if (syntax->runtime)
    add_part(text, embedded_text(format(text->arena, "%s/%s.txt", syntax->runtime, part)), name,
             "");
}

static void add_texture_functions(Text *text, Ports ports, const Language *language,
                                  const char *name, int needs) {
  bool is_done[SAMPLER_TYPES] = {0};
  bool has_sampler = false;
  for (int i = 0; i < ports.count; i++) {
    const Type *type = ports.items[i].type;
    if (type->kind != TYPE_SAMPLER || is_done[type - sampler_types]) continue;
    has_sampler = is_done[type - sampler_types] = true;
    if (needs & NEEDS_TEXTURE_SIZE)
      add_part(text, language->syntax->size_functions[type->shape], name,
               spell_type(text->arena, language, type));
  }
  if (has_sampler) add_runtime(text, language->syntax, "texture", name);
}

// A node of Unity's Shader Graph has only inputs and then outputs. It calls one name or the other
// by the graph's precision. Both work in full floats, which a hash or a long phase needs.
static void add_node_functions(Text *text, Ports ports, const Language *language,
                               const char *name) {
  static const char *const vertex[] = {"position", "normal", "tangent"};
  Arena *arena = text->arena;
  const Type *vector = type_vector(TYPE_FLOAT, 3);
  Namer namer = namer_create(arena, language->syntax, name, NULL);
  namer_avoid(&namer, format(arena, "%s_tangent", name));
  Parameters parameters = {text_in(arena), language, &namer};
  const char **arguments = NEW_ARRAY(arena, const char *, ports.count);
  const char *given[COUNT_OF(vertex)];
  for (int i = 0; i < COUNT_OF(vertex); i++)
    given[i] = add_parameter(&parameters, NULL, vector, format(arena, "in_%s", vertex[i]));
  for (int i = 0; i < ports.count; i++) {
    if (ports.items[i].qualifier == QUALIFIER_VARYING) continue;
    Binding input = {ports.items[i].type, ports.items[i].name};
    add_input_parameter(&parameters, NULL, &input);
    arguments[i] =
        input.companion ? format(arena, "%s, %s", input.name, input.companion) : input.name;
  }
  Text body = text_in(arena), call = text_in(arena);
  for (int i = 0; i < COUNT_OF(vertex); i++) {
    const char *result = add_parameter(&parameters, language->syntax->out_parameter, vector,
                                       format(arena, "out_%s", vertex[i]));
    text_printf(&body, "%s = %s;\n", result, given[i]);
    text_separate(&call, ", ");
    text_add(&call, result);
  }
  for (int i = 0; i < ports.count; i++) {
    Port port = ports.items[i];
    if (!arguments[i])
      arguments[i] =
          add_parameter(&parameters, language->syntax->out_parameter, port.type, port.name);
    text_printf(&call, ", %s", arguments[i]);
  }
  text_printf(&body, "%s_tangent(%s);\n", name, text_string(&call));
  for (int i = 0; i < COUNT_OF(language->syntax->node_functions); i++) {
    const char *function = spell(arena, language->syntax->node_functions[i], name, "", "");
    text_add(text, "\n");
    add_function(text, &parameters, function, NULL, text_string(&body));
  }
}

const char *frame_functions(const Module *module, const Language *language, const char *name,
                            const char *functions, int needs) {
  const Syntax *syntax = language->syntax;
  Text text = text_in(module->graph->context->arena);
  Ports ports = parameter_ports(text.arena, module, language);
  add_part(&text, syntax->opening, name, "");
  add_runtime(&text, syntax, "normalize", name);
  if (needs & NEEDS_DIVIDE) add_runtime(&text, syntax, "divide", name);
  if (needs & NEEDS_BITS) add_runtime(&text, syntax, "bits", name);
  add_texture_functions(&text, ports, language, name, needs);
  text_add(&text, functions);
  if (syntax->node_functions[0] && !module->lacks_vertex_normals)
    add_node_functions(&text, ports, language, name);
  if (syntax->closing) text_printf(&text, "\n%s", syntax->closing);
  return text_string(&text);
}
