#include "target/names.h"

#include <ctype.h>
#include <string.h>

#include "target/host.h"
#include "write/reserved.h"

static const char *const nouns[] = {[QUALIFIER_UNIFORM] = "a uniform",
                                    [QUALIFIER_ATTRIBUTE] = "an attribute",
                                    [QUALIFIER_VARYING] = "a varying"};

void refuse_port_name(Context *context, Port port, const char *objection) {
  const char *noun = port.size_of ? "the size of a sampler" : nouns[port.qualifier];
  const Global *global = port.size_of ? port.size_of : port.global;
  error(context, global->location, "%s cannot be named '%s': %s; rename it", noun, port.name,
        objection);
}

void check_port_name(Context *context, Port port, bool is_taken) {
  const char *objection = "the target needs that name for itself";
  if (!is_taken) objection = objection_to_name(context->arena, port.name);
  if (objection) refuse_port_name(context, port, objection);
}

static bool is_among(const char *names, Port port) { return names && is_listed(names, port.name); }

// As `warpcPosition`, `warpc_normal` and `WARPC_WORLD` are.
static bool is_runtimes(const char *name) {
  if (starts_with(name, "WARPC_")) return true;
  if (!starts_with(name, RUNTIME_PREFIX)) return false;
  char next = name[strlen(RUNTIME_PREFIX)];
  return next == '_' || isupper((unsigned char)next);
}

static void check_taken(const Job *job, const Target *target, Port port) {
  const TakenNames *taken = target->taken;
  Context *context = job->context;
  const char *objection =
      format(context->arena, "%s has that name in its own shaders", taken->owner);
  if (port.qualifier == QUALIFIER_UNIFORM) {
    if (port.global->is_used && is_among(taken->uniforms, port))
      refuse_port_name(context, port, objection);
  } else if (target->host && is_runtimes(port.name)) {
    check_port_name(context, port, true);
  } else if (is_among(taken->always, port) || (taken->reserves && taken->reserves(port.name))) {
    refuse_port_name(context, port, objection);
  } else if (is_among(taken->lit, port)) {
    warning(context, port.global->location,
            "%s named '%s' fails with any lit material, where %s has that name itself; rename it",
            nouns[port.qualifier], port.name, taken->owner);
  }
}

// As in `float t = time; uniform vec2 time;`. Functions take both, but in a shader they collide,
// which its template reports.
static void warn_of_namesake(const Job *job, Port port) {
  for (int i = 0; i < INPUT_FIRST_DECLARED; i++) {
    const Global *builtin = &job->module->inputs.items[i];
    if (!builtin->is_parameter || builtin_inputs[i].is_in_frame || !equal(builtin->name, port.name))
      continue;
    warning(job->context, port.global->location,
            "the warp also reads the built-in '%s', so two of its variables have that name in the "
            "output; rename this one",
            port.name);
    if (builtin->first_use.offset)
      note(job->context, builtin->first_use, "the built-in one is read here");
  }
}

void check_target_names(const Job *job, const Target *target) {
  Ports ports = parameter_ports(job->context->arena, job->module, job->language);
  for (int i = 0; i < ports.count; i++) {
    Port port = ports.items[i];
    if (is_builtin(port) || port.size_of) continue;
    warn_of_namesake(job, port);
    if (target->declares_vertex_data && port.qualifier != QUALIFIER_UNIFORM)
      check_port_name(job->context, port, false);
    if (target->taken) check_taken(job, target, port);
  }
}
