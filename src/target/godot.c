#include "target/godot.h"

#include "target/names.h"
#include "write/absent.h"
#include "write/print.h"
#include "write/reserved.h"

// Null if it is to be a uniform, or one of the free attributes.
static const char *given_by_engine(const Outline *outline, Port port) {
  const EngineInputs *inputs = outline->job->language->engine_inputs;
  const char *engine = port.global->engine;
  if (engine && equal(engine, inputs->engine)) return port.name;
  return is_builtin(port) ? inputs->builtins[port.global->input] : NULL;
}

static bool is_godot_name(const char *name) {
  if (is_in_capitals(name) && ends_with(name, "_MATRIX")) return true;
  static const char capitals[] =
      "VERTEX NORMAL TANGENT BINORMAL UV UV2 COLOR TIME PI TAU E POSITION POINT_SIZE ROUGHNESS "
      "ALBEDO ALPHA INSTANCE_CUSTOM CUSTOM0 CUSTOM1 CUSTOM2 CUSTOM3 BONE_INDICES BONE_WEIGHTS "
      "VERTEX_ID INSTANCE_ID VIEWPORT_SIZE VIEW_INDEX EYE_OFFSET OUTPUT_IS_SRGB "
      "NODE_POSITION_WORLD NODE_POSITION_VIEW CAMERA_POSITION_WORLD CAMERA_DIRECTION_WORLD "
      "CAMERA_VISIBLE_LAYERS";
  return is_listed(capitals, name) || is_listed("vertex fragment light global instance", name);
}

void check_godot_inputs(const Outline *outline) {
  const Job *job = outline->job;
  int attributes = 0;
  for (int i = 0; i < outline->ports.count; i++) {
    Port port = outline->ports.items[i];
    assert(port.name);
    if (given_by_engine(outline, port)) continue;
    if (port.qualifier != QUALIFIER_ATTRIBUTE) {
      bool is_taken =
          is_godot_name(port.name) || (job->language->syntax->reserves(port.name) &&
                                       !objection_to_name(job->context->arena, port.name));
      if (!is_builtin(port)) check_port_name(job->context, port, is_taken);
    } else if (is_builtin(port)) {
      report_absent(job->context, port.global->first_use, job->language, port.name);
    } else if (is_matrix(port.type) ||
               ++attributes > job->language->engine_inputs->free_attributes) {
      error(job->context, port.global->location,
            "Godot has no attribute left for '%s': with --std %s there are %d of your own, each at "
            "most a vec4",
            port.name, job->language->name, job->language->engine_inputs->free_attributes);
    }
  }
}

static void add_value(Printer *printer, const Type *type, const double *values) {
  const Type *part = type_indexed(type);
  if (!part) {
    print_constant(printer, scalar_of(type->kind), *values);
    return;
  }
  text_printf(printer->text, "%s%s", type->element ? "" : type->name, type->element ? "{" : "(");
  for (int i = 0; i < type->size; i += part->size) {
    text_add(printer->text, i ? ", " : "");
    add_value(printer, part, values + i);
  }
  text_add(printer->text, type->element ? "}" : ")");
}

// Only a float and an int have a slider.
static void add_hint(Printer *printer, const Global *uniform) {
  const Type *type = uniform->type;
  if (!uniform->has_range || !is_scalar(type) ||
      (type->kind != TYPE_FLOAT && type->kind != TYPE_INT))
    return;
  text_add(printer->text, " : hint_range(");
  add_value(printer, type, &uniform->low);
  text_add(printer->text, ", ");
  add_value(printer, type, &uniform->high);
  text_add(printer->text, ")");
}

const char *declare_for_godot(const Outline *outline) {
  const Language *language = outline->job->language;
  Text text = text_in(outline->job->context->arena);
  Printer printer = {&text, .language = language};
  for (int i = 0; i < outline->ports.count; i++) {
    Port port = outline->ports.items[i];
    if (port.qualifier == QUALIFIER_ATTRIBUTE || given_by_engine(outline, port)) continue;
    const char *qualifier = port.qualifier == QUALIFIER_UNIFORM ? "uniform" : "varying";
    text_printf(&text, "%s %s%s", qualifier, port.is_flat ? "flat " : "",
                spell_declaration(text.arena, language, port.type, port.name));
    add_hint(&printer, port.global);
    if (port.global->default_values) {
      text_add(&text, " = ");
      add_value(&printer, port.type, port.global->default_values);
    }
    text_add(&text, ";\n");
  }
  return text_string(&text);
}

static const char *free_attribute(Arena *arena, const Type *type, int number) {
  const char *part =
      format(arena, "CUSTOM%d%s%.*s", number, type->size < 4 ? "." : "", type->size % 4, "xyz");
  return type->kind == TYPE_FLOAT ? part : format(arena, "%s(%s)", type->name, part);
}

// Godot lets no function write to a varying, and loses what one writes to VERTEX, so all go by way
// of locals.
const char *write_godot_vertex(const Outline *outline) {
  const Job *job = outline->job;
  Arena *arena = job->context->arena;
  const char *name = job->name;
  Text text = text_in(arena), arguments = text_in(arena), after = text_in(arena);
  text_printf(
      &text,
      "vec3 %sPosition = VERTEX;\nvec3 %sNormal = normalize(NORMAL);\nvec3 %sTangent = TANGENT;\n",
      name, name, name);
  text_printf(&text, "float %sHand = dot(cross(NORMAL, TANGENT), BINORMAL) < 0.0 ? -1.0 : 1.0;\n",
              name);
  for (int i = 0, attributes = 0; i < outline->ports.count; i++) {
    Port port = outline->ports.items[i];
    const char *argument = given_by_engine(outline, port);
    if (!argument && port.qualifier == QUALIFIER_ATTRIBUTE)
      argument = free_attribute(arena, port.type, attributes++);
    if (port.qualifier == QUALIFIER_VARYING) {
      argument = format(arena, "%sOut%d", name, i);
      text_printf(&text, "%s;\n", spell_declaration(arena, job->language, port.type, argument));
      text_printf(&after, "%s = %s;\n", port.name, argument);
    }
    text_printf(&arguments, ", %s", argument ? argument : port.name);
  }
  text_printf(&text, "%s_tangent(%sPosition, %sNormal, %sTangent%s);\n", name, name, name, name,
              text_string(&arguments));
  text_printf(&text, "VERTEX = %sPosition;\nNORMAL = %sNormal;\nTANGENT = %sTangent;\n", name, name,
              name);
  text_printf(&text, "BINORMAL = %sHand * cross(%sNormal, %sTangent);\n%s", name, name, name,
              text_string(&after));
  return text_string(&text);
}
