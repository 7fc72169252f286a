// Where Godot has each of a warp's inputs. A shader there cannot declare an attribute.
#include <ctype.h>
#include <string.h>

#include "target/godot.h"
#include "write/absent.h"

enum { NOT_CUSTOM = -1, MOST_CUSTOM = 4 };

// An attribute that has a place of its own.
typedef struct {
  const char *names; // in any case
  const char *variable;
  const char *components;
  int custom; // which CUSTOM it takes up
} KnownAttribute;

// The sets of coordinates are where Godot's importer puts glTF's.
// clang-format off
static const KnownAttribute known_attributes[] = {
  {"texcoord_0",      "UV",      "xy",   NOT_CUSTOM},
  {"texcoord_1 uv1",  "UV2",     "xy",   NOT_CUSTOM},
  {"texcoord_2 uv2",  "CUSTOM0", "xy",   0},
  {"texcoord_3 uv3",  "CUSTOM0", "zw",   0},
  {"texcoord_4 uv4",  "CUSTOM1", "xy",   1},
  {"texcoord_5 uv5",  "CUSTOM1", "zw",   1},
  {"texcoord_6 uv6",  "CUSTOM2", "xy",   2},
  {"texcoord_7 uv7",  "CUSTOM2", "zw",   2},
  {"custom0",         "CUSTOM0", "xyzw", 0},
  {"custom1",         "CUSTOM1", "xyzw", 1},
  {"custom2",         "CUSTOM2", "xyzw", 2},
  {"custom3",         "CUSTOM3", "xyzw", 3},
  {"instance_custom", "INSTANCE_CUSTOM", "xyzw", NOT_CUSTOM},
  {"color_0",         "COLOR",   "xyzw", NOT_CUSTOM},
  {"tangent", "vec4(TANGENT, dot(cross(NORMAL, TANGENT), BINORMAL) < 0.0 ? -1.0 : 1.0)", "xyzw", NOT_CUSTOM}};
// clang-format on

static const KnownAttribute *find_known(Arena *arena, Port port) {
  if (port.qualifier != QUALIFIER_ATTRIBUTE || is_builtin(port)) return NULL;
  // Godot counts from one.
  const char *name = equal(port.name, "UV2") ? "uv1" : port.name;
  char *lower = arena_copy(arena, name, strlen(name) + 1);
  for (char *at = lower; *at; at++) *at = (char)tolower((unsigned char)*at);
  for (int i = 0; i < COUNT_OF(known_attributes); i++)
    if (is_listed(known_attributes[i].names, lower)) return &known_attributes[i];
  return NULL;
}

// Null if the type does not fit.
static const char *read_as(Arena *arena, const Type *type, const char *variable,
                           const char *components) {
  if (is_matrix(type) || type->element || type->size > (int)strlen(components)) return NULL;
  const char *part = variable;
  if (type->size < 4) part = format(arena, "%s.%.*s", variable, type->size, components);
  if (type->size == 2 && starts_with(variable, "UV")) part = variable;
  return type->kind == TYPE_FLOAT ? part : format(arena, "%s(%s)", type->name, part);
}

static const char *read_known(const Job *job, Port port, const KnownAttribute *known) {
  if (known->custom >= job->language->engine_inputs->free_attributes) return NULL;
  if (job->module->is_in_world && equal(known->names, "tangent")) return NULL;
  return read_as(job->context->arena, port.type, known->variable, known->components);
}

static bool is_godots(const EngineInputs *inputs, Port port) {
  return port.global->engine && equal(port.global->engine, inputs->engine);
}

int *find_free_customs(Arena *arena, const Language *language, Ports ports) {
  bool is_taken[MOST_CUSTOM] = {false};
  for (int i = 0; i < ports.count; i++) {
    const KnownAttribute *known = find_known(arena, ports.items[i]);
    if (known && known->custom != NOT_CUSTOM) is_taken[known->custom] = true;
  }
  int *customs = NEW_ARRAY(arena, int, ports.count);
  for (int i = 0, next = 0; i < ports.count; i++) {
    Port port = ports.items[i];
    bool has_place = port.qualifier != QUALIFIER_ATTRIBUTE || is_builtin(port) ||
                     is_godots(language->engine_inputs, port) || find_known(arena, port);
    while (next < MOST_CUSTOM && is_taken[next]) next++;
    customs[i] = has_place ? NOT_CUSTOM : next++;
  }
  return customs;
}

static const char *find_source(const Job *job, Port port, int custom) {
  Arena *arena = job->context->arena;
  const EngineInputs *inputs = job->language->engine_inputs;
  if (is_builtin(port)) return inputs->builtins[port.global->input];
  const KnownAttribute *known = find_known(arena, port);
  if (is_godots(inputs, port) && (!known || known->custom < inputs->free_attributes))
    return port.name;
  if (known) return read_known(job, port, known);
  if (custom == NOT_CUSTOM || custom >= inputs->free_attributes) return NULL;
  return read_as(arena, port.type, format(arena, "CUSTOM%d", custom), "xyzw");
}

const char **find_godot_sources(const Outline *outline) {
  Arena *arena = outline->job->context->arena;
  Ports ports = outline->ports;
  const int *customs = find_free_customs(arena, outline->job->language, ports);
  const char **sources = NEW_ARRAY(arena, const char *, ports.count);
  for (int i = 0; i < ports.count; i++)
    sources[i] = find_source(outline->job, ports.items[i], customs[i]);
  return sources;
}

void report_godot_attribute(const Outline *outline, Port port) {
  Context *context = outline->job->context;
  const Language *language = outline->job->language;
  int free_attributes = language->engine_inputs->free_attributes;
  const KnownAttribute *known = find_known(context->arena, port);
  if (is_builtin(port)) {
    report_absent(context, port.global->first_use, language, port.name);
  } else if (!known || known->custom >= free_attributes) {
    error(context, port.global->location,
          "Godot has no attribute left for '%s': with --std %s there are %d of your own, each at "
          "most a vec4",
          port.name, language->name, free_attributes);
  } else if (read_as(context->arena, port.type, known->variable, known->components)) {
    error(context, port.global->location,
          "Godot does not give a world-space warp the mesh's own '%s'; work in model space",
          port.name);
  } else {
    error(context, port.global->location, "in Godot, '%s' is a vec%d; declare it so, or rename it",
          port.name, (int)strlen(known->components));
  }
}
