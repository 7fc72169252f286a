#include "target/carriers.h"

typedef LIST(const Global *) Globals;

static Globals carried_inputs(const Outline *outline) {
  const Module *module = outline->job->module;
  Globals inputs = {0};
  for (int i = 0; works_for_pixels(outline) && i < module->inputs.count; i++) {
    const Global *input = &module->inputs.items[i];
    bool is_needed = input->is_used || i == INPUT_POSITION || i == INPUT_NORMAL;
    if (is_needed && input->qualifier == QUALIFIER_ATTRIBUTE && !holds_slopes(module, i))
      PUSH(outline->job->context->arena, inputs, input);
  }
  return inputs;
}

// Interpolation may change the last bit of what is the same at all three corners, such as the
// number of a blade of grass. Before a `floor` or a hash that shows, so such an attribute comes
// twice.
static bool has_corner(const Outline *outline, const Global *input) {
  return input->feeds_jump && !outline->language->has_plain_interface;
}

static const char *corner_name(Arena *arena, const Global *input) {
  return format(arena, "%sAtCorner", carrier_name(arena, input->name));
}

Ports carrier_ports(const Outline *outline) {
  Arena *arena = outline->job->context->arena;
  Qualifier qualifier = outline->is_fragment ? QUALIFIER_ATTRIBUTE : QUALIFIER_VARYING;
  Globals inputs = carried_inputs(outline);
  Ports ports = {0};
  for (int i = 0; i < inputs.count; i++) {
    const Global *input = inputs.items[i];
    PUSH(arena, ports, new_port(carrier_name(arena, input->name), input->type, qualifier));
    LAST(ports).is_flat = !input->screen_slopes && !outline->language->has_plain_interface;
    if (!has_corner(outline, input)) continue;
    PUSH(arena, ports, new_port(corner_name(arena, input), input->type, qualifier));
    LAST(ports).is_flat = true;
  }
  return ports;
}

const char *fill_carriers(const Outline *outline) {
  Text text = text_in(outline->job->context->arena);
  const Language *language = outline->language;
  Globals inputs = carried_inputs(outline);
  for (int i = 0; i < inputs.count; i++) {
    const Global *input = inputs.items[i];
    const char *name = input->name;
    if (input->input == INPUT_VERTEX_ID && language->vertex_id) name = language->vertex_id;
    if (input->input == INPUT_INSTANCE_ID && language->instance_id) name = language->instance_id;
    text_printf(&text, "%s = %s;\n", carrier_name(text.arena, input->name), name);
    if (has_corner(outline, input))
      text_printf(&text, "%s = %s;\n", corner_name(text.arena, input), name);
  }
  return text_string(&text);
}

const char *steadied(Arena *arena, const char *interpolated, const char *corner) {
  return spell(arena, "$0 + ($1 - $0) * step(abs($1 - $0), 1e-5 * abs($1))", interpolated, corner,
               "");
}

const char *read_carriers(const Outline *outline) {
  Arena *arena = outline->job->context->arena;
  const Module *module = outline->job->module;
  const Language *language = outline->language;
  Text text = text_in(arena);
  Globals inputs = carried_inputs(outline);
  for (int i = 0; i < inputs.count; i++) {
    const Global *input = inputs.items[i];
    if (is_builtin_input(input->input) && builtin_inputs[input->input].is_from_gpu) continue;
    const char *value = carrier_name(arena, input->name);
    if (has_corner(outline, input)) value = steadied(arena, value, corner_name(arena, input));
    text_printf(&text, "%s = %s;\n", spell_declaration(arena, language, input->type, input->name),
                value);
  }
  if (needs_unit_normal(module, ROUTINE_PIXEL))
    text_add(&text, write_normalize(arena, language, "normal", false));
  for (int i = 0; i < module->varyings.count; i++) {
    const Global *varying = &module->varyings.items[i];
    if (varying->is_for_each_pixel)
      text_printf(&text, "%s;\n", spell_declaration(arena, language, varying->type, varying->name));
  }
  return text_string(&text);
}
