#include "write/ports.h"

#include <ctype.h>

Port new_port(const char *name, const Type *type, Qualifier qualifier) {
  return (Port){name, type, qualifier, .location = -1, .binding = -1, .offset = -1};
}

static void add_port(Arena *arena, Ports *ports, const Global *global, const Language *language) {
  PUSH(arena, *ports, new_port(global->name, global->type, global->qualifier));
  LAST(*ports).global = global;
  LAST(*ports).is_flat = global->is_flat;
  if (global->type->kind != TYPE_SAMPLER || language->companion != COMPANION_SIZE) return;
  const char *name = format(arena, "%sSize", global->name);
  PUSH(arena, *ports, new_port(name, type_vector(TYPE_FLOAT, 2), QUALIFIER_UNIFORM));
  LAST(*ports).size_of = global;
}

static Ports list_ports(Arena *arena, const Module *module, const Language *language,
                        bool takes_unused) {
  Ports ports = {0};
  for (int i = 0; i < module->inputs.count; i++) {
    const Global *input = &module->inputs.items[i];
    if ((is_builtin_input(i) && builtin_inputs[i].is_in_frame) || holds_slopes(module, i)) continue;
    if (takes_unused ? input->is_parameter : input->is_used)
      add_port(arena, &ports, input, language);
  }
  for (int i = 0; i < module->varyings.count; i++)
    add_port(arena, &ports, &module->varyings.items[i], language);
  for (int i = 0; i < module->inputs.count; i++)
    if (holds_slopes(module, i)) add_port(arena, &ports, &module->inputs.items[i], language);
  return ports;
}

Ports needed_ports(Arena *arena, const Module *module, const Language *language) {
  return list_ports(arena, module, language, false);
}

Ports parameter_ports(Arena *arena, const Module *module, const Language *language) {
  Ports ports = list_ports(arena, module, language, true);
  for (int i = 0; i < ports.count; i++) ports.items[i].stands_alone = true;
  return ports;
}

const char *carrier_name(Arena *arena, const char *attribute) {
  if (starts_with(attribute, "gl_")) attribute += 3;
  return format(arena, "vRest%c%s", toupper((unsigned char)*attribute), attribute + 1);
}
