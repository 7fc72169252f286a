#include "target/dialect.h"

#include "write/absent.h"

// For a port that is a variable of the shader, and not a parameter.
static const char *absent_from_shader(const Language *language, Port port) {
  const Aggregate *aggregate = aggregate_of(port);
  bool hides_sampler = aggregate && aggregate->type->has_sampler &&
                       element_or_self(aggregate->type)->kind == TYPE_STRUCT;
  if (language->layout == LAYOUT_VULKAN && hides_sampler) return "samplers in structs";
  if (!language->has_plain_interface) return NULL;
  if (is_from_gpu(port)) return port.name;
  if (aggregate && aggregate->is_block) return "uniform blocks";
  if (port.is_flat) return "flat varyings";
  return port.qualifier == QUALIFIER_ATTRIBUTE && is_integer(port.type) ? "integer attributes"
                                                                        : NULL;
}

static Location location_of(Port port) {
  if (aggregate_of(port)) return aggregate_of(port)->location;
  return is_builtin(port) ? port.global->first_use : port.global->location;
}

// A member that --set has replaced is still declared.
const char *absent_type(const Language *language, const Type *type) {
  if (!language->lacks_type) return NULL;
  const char *what = language->lacks_type(type);
  type = element_or_self(type);
  if (!what) what = language->lacks_type(type);
  for (int i = 0; !what && type->fields && i < type->length; i++)
    what = absent_type(language, type->fields[i].type);
  return what;
}

const char *lack_of_room(const Language *language, Ports parameters) {
  int count = 3; // the position, the normal and the tangent
  for (int i = 0; i < parameters.count; i++)
    count += 1 + (parameters.items[i].type->kind == TYPE_SAMPLER);
  bool is_over = language->limits_parameters && count > LIMIT_PARAMETERS;
  return is_over ? "functions of more than 255 parameters" : NULL;
}

void check_dialect(const Outline *outline) {
  const Language *language = outline->job->language;
  const char *room = takes_parameters(outline) ? lack_of_room(language, outline->ports) : NULL;
  if (room)
    error(outline->job->context, LAST(outline->ports).global->location,
          "--std %s has no %s; put some uniforms in an array or a vector", language->name, room);
  const Aggregate *last = NULL;
  for (int i = 0; i < outline->ports.count; i++) {
    Port port = outline->ports.items[i];
    const Aggregate *aggregate = aggregate_of(port);
    if (!port.global || (aggregate && aggregate == last)) continue;
    last = aggregate;
    const char *what = port.stands_alone ? NULL : absent_from_shader(language, port);
    if (!what) what = absent_type(language, aggregate ? aggregate->type : port.type);
    if (what) report_absent(outline->job->context, location_of(port), language, what);
  }
}
