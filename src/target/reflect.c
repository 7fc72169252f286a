#include "target/reflect.h"

#include <string.h>

#include "write/precompute.h"

static void add_scalars(Text *text, const Type *type, const double *values) {
  for (int i = 0; i < type->size; i++) {
    if (i) text_add(text, ", ");
    if (type->kind == TYPE_FLOAT)
      text_add_float(text, (float)values[i]);
    else if (is_integer(type))
      text_printf(text, "%.0f", values[i]);
    else
      text_add(text, values[i] == 0 ? "false" : "true");
  }
}

static void add_value(Text *text, const Type *type, const double *values, bool is_json) {
  bool is_list = type->size > 1 || type->element;
  if (is_list && is_json) text_add(text, "[");
  if (is_list && !is_json) text_printf(text, "%s(", type->name);
  if (!type->element) add_scalars(text, type, values);
  for (int i = 0; type->element && i < type->length; i++) {
    if (i) text_add(text, ", ");
    add_value(text, type->element, values + i * type->element->size, is_json);
  }
  if (is_list) text_add(text, is_json ? "]" : ")");
}

static void add_range(Text *text, const Global *global, const char *between) {
  text_add_float(text, (float)global->low);
  text_add(text, between);
  text_add_float(text, (float)global->high);
}

// One entry of a list: a port, or one element of the arrays of structs around a leaf.
typedef struct {
  Port port;
  const char *name;
  const Type *type;
  int first;       // scalar of the port
  int byte_offset; // in the aggregate
  bool is_brief;   // without what a module has no use for
} Item;

static void add_uniform_fields(Text *text, const Item *item) {
  const Global *global = item->port.global;
  bool has_default = global && global->default_values;
  if (item->is_brief && !has_default) return;
  text_add(text, ", \"default\": ");
  if (has_default)
    add_value(text, item->type, global->default_values + item->first, true);
  else
    text_add(text, "null");
  if (item->is_brief) return;
  text_add(text, ", \"range\": ");
  if (global && global->has_range) {
    text_add(text, "[");
    add_range(text, global, ", ");
    text_add(text, "]");
  } else
    text_add(text, "null");
}

static void add_leaf_fields(Text *text, const Leaf *leaf) {
  text_printf(text, ", \"path\": \"%s\"", leaf->path);
  if (leaf->arrays.count > 1) {
    for (int i = 0; i < leaf->arrays.count; i++)
      text_printf(text, "%s%d", i ? ", " : ", \"lengths\": [", leaf->arrays.items[i].length);
    text_add(text, "]");
  }
  if (leaf->in_struct) text_printf(text, ", \"struct\": \"%s\"", leaf->in_struct);
  const Aggregate *aggregate = leaf->aggregate;
  assert(aggregate);
  if (aggregate->is_block)
    text_printf(text, ", \"block\": \"%s\", \"blockSize\": %d", aggregate->type->name,
                std140_size(aggregate->type));
}

// The name of a sampler, as its own entry has it.
static const char *sampler_name(Port size) {
  return size.size_of->leaf && !size.stands_alone ? size.size_of->leaf->path : size.size_of->name;
}

// Names are made of identifiers, dots and brackets, so they need no escapes.
static void add_item(Text *text, const Item *item) {
  static const char *const kinds[] = {[QUALIFIER_UNIFORM] = "uniform",
                                      [QUALIFIER_ATTRIBUTE] = "attribute",
                                      [QUALIFIER_VARYING] = "varying"};
  Port port = item->port;
  text_add(text, LAST(*text) == '[' ? "\n    " : ",\n    ");
  text_printf(text, "{\"name\": \"%s\", \"type\": \"%s\"", item->name,
              element_or_self(item->type)->name);
  if (item->type->element) text_printf(text, ", \"length\": %d", item->type->length);
  text_printf(text, ", \"kind\": \"%s\"", kinds[port.qualifier]);
  if (is_builtin(port) || !item->is_brief)
    text_printf(text, ", \"builtin\": %s", is_builtin(port) ? "true" : "false");
  if (port.qualifier == QUALIFIER_UNIFORM) add_uniform_fields(text, item);
  if (port.global && port.global->is_precomputed) text_add(text, ", \"precomputed\": true");
  if (port.is_flat) text_add(text, ", \"flat\": true");
  if (port.global && port.global->leaf) add_leaf_fields(text, port.global->leaf);
  if (port.size_of) text_printf(text, ", \"sizeOf\": \"%s\"", sampler_name(port));
  if (port.location >= 0) text_printf(text, ", \"location\": %d", port.location);
  if (port.binding >= 0) text_printf(text, ", \"binding\": %d", port.binding);
  if (aggregate_of(port) && aggregate_of(port)->is_block) port.offset = 0;
  if (port.offset >= 0) text_printf(text, ", \"offset\": %d", port.offset + item->byte_offset);
  text_add(text, "}");
}

// Each element of the arrays of structs, from this one inwards, has a name of its own in OpenGL.
// `item.name` has come as far as `path`.
static void add_elements(Text *text, Item item, const char *path, int array) {
  const Leaf *leaf = item.port.global->leaf;
  Arena *arena = text->arena;
  if (array == count_outer_arrays(leaf)) {
    bool is_array = array < leaf->arrays.count;
    item.name = format(arena, "%s%.*s", item.name, (int)strlen(path) - 2 * is_array, path);
    if (!is_array) item.type = element_or_self(item.type);
    add_item(text, &item);
    return;
  }
  Dimension dimension = leaf->arrays.items[array];
  const char *close = strstr(path, "[]") + 1;
  Item part = item;
  part.type = type_array(arena, item.type->element, item.type->length / dimension.length);
  for (int i = 0; i < dimension.length; i++) {
    part.name = format(arena, "%s%.*s%d", item.name, (int)(close - path), path, i);
    part.first = item.first + i * part.type->size;
    part.byte_offset = item.byte_offset + i * dimension.byte_stride;
    add_elements(text, part, close, array + 1);
  }
}

static void add_port(Text *text, Port port) {
  if (!aggregate_of(port)) {
    add_item(text, &(Item){port, port.name, port.type});
    return;
  }
  const Leaf *leaf = port.global->leaf;
  add_elements(text, (Item){port, "", port.type, .byte_offset = leaf->byte_offset}, leaf->path, 0);
}

enum { ANY_QUALIFIER = -1 }; // for parameters, which all stand alone

static void add_list(Text *text, const char *key, Ports ports, int qualifier) {
  text_printf(text, ",\n  \"%s\": [", key);
  for (int i = 0; i < ports.count; i++) {
    Port port = ports.items[i];
    port.stands_alone |= qualifier == ANY_QUALIFIER;
    if (qualifier == ANY_QUALIFIER || (int)port.qualifier == qualifier) add_port(text, port);
  }
  text_add(text, LAST(*text) == '[' ? "]" : "\n  ]");
}

void reflect_parameters(Text *text, Ports ports) {
  text_add(text, ",\n  \"parameters\": [");
  for (int i = 0; i < ports.count; i++) {
    Port port = ports.items[i];
    add_item(text, &(Item){port, port.name, port.type, .is_brief = true});
  }
  text_add(text, "\n  ]");
}

void reflect_slopes(Text *text, const Module *module) {
  const SlopeLayout *layout = module->graph->slopes;
  text_add(text, ",\n  \"slopes\": {\"attributes\": [");
  for (int i = 0; i < layout->attribute_count; i++)
    text_printf(text, "%s\"%s\"", i ? ", " : "",
                module->inputs.items[layout->first_input + i].name);
  text_add(text, "], \"entries\": [");
  for (int i = 0; i < layout->entries.count; i++) {
    SlopeEntry entry = layout->entries.items[i];
    text_printf(text, "%s\n    {\"of\": \"%s\", \"builtin\": %s", i ? "," : "",
                module->inputs.items[entry.input].name,
                is_builtin_input(entry.input) ? "true" : "false");
    if (entry.input != INPUT_NORMAL) text_printf(text, ", \"component\": %d", entry.component);
    text_printf(text, ", \"at\": %d}", entry.at);
  }
  text_add(text, layout->entries.count ? "\n  ]}" : "]}");
}

static Ports without_precomputed(Arena *arena, Ports ports) {
  Ports others = {0};
  for (int i = 0; i < ports.count; i++)
    if (!ports.items[i].global || !ports.items[i].global->is_precomputed)
      PUSH(arena, others, ports.items[i]);
  return others;
}

const char *reflect_as_json(Arena *arena, Description description) {
  Ports parameters = description.parameters ? *description.parameters : (Ports){0};
  if (!description.shows_precomputed) {
    description.ports = without_precomputed(arena, description.ports);
    parameters = without_precomputed(arena, parameters);
  }
  Text text = text_in(arena);
  text_printf(&text, "{\n  \"name\": \"%s\",\n  \"space\": \"%s\"", description.name,
              description.module->is_in_world ? "world" : "model");
  if (description.module->has_pixel_normals) text_add(&text, ",\n  \"normals\": \"pixel\"");
  add_list(&text, "attributes", description.ports, QUALIFIER_ATTRIBUTE);
  add_list(&text, "uniforms", description.ports, QUALIFIER_UNIFORM);
  add_list(&text, "varyings", description.ports, QUALIFIER_VARYING);
  if (description.parameters) {
    add_list(&text, "parameters", parameters, ANY_QUALIFIER);
    text_printf(&text, ",\n  \"positionTakesNormal\": %s",
                description.module->inputs.items[INPUT_NORMAL].is_parameter ? "true" : "false");
  }
  if (description.module->graph->precomputed && description.shows_precomputed)
    add_list(&text, "precompute", precompute_ports(arena, description.module), ANY_QUALIFIER);
  if (description.module->graph->slopes) reflect_slopes(&text, description.module);
  text_add(&text, "\n}\n");
  return text_string(&text);
}

const char *preview_as_json(Arena *arena, const Module *module) {
  if (!module->preview.shape) return "{}";
  Text text = text_in(arena);
  text_printf(&text, "{\"shape\": \"%s\"", module->preview.shape);
  if (module->preview.size > 0) {
    text_add(&text, ", \"size\": ");
    text_add_float(&text, (float)module->preview.size);
  }
  text_add(&text, "}");
  return text_string(&text);
}

const char *describe_uniforms(Arena *arena, Ports ports) {
  Text lines = text_in(arena);
  for (int i = 0; i < ports.count; i++) {
    const Global *global = ports.items[i].global;
    if (!global || (!global->default_values && !global->has_range)) continue;
    text_printf(&lines, "//   %s",
                aggregate_of(ports.items[i]) ? global->leaf->path : global->name);
    if (global->default_values) {
      text_add(&lines, " = ");
      add_value(&lines, global->type, global->default_values, false);
    }
    if (global->has_range) {
      text_add(&lines, ", from ");
      add_range(&lines, global, " to ");
    }
    text_add(&lines, "\n");
  }
  return format(arena, "// Generated by warpc. Edit the warp, not this.\n%s%s",
                lines.count ? "// Set these uniforms, which start at zero:\n" : "",
                text_string(&lines));
}
