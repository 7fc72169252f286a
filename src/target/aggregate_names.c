#include "target/aggregate_names.h"

#include "target/aggregates.h"
#include "write/reserved.h"

typedef struct {
  Outline *outline;
  Context *context;
  Table seen; // structs, by address
  Location location;
} Claimer;

static void object(const Claimer *claimer, const char *noun, const char *name,
                   const char *objection) {
  if (objection)
    error(claimer->context, claimer->location, "%s cannot be named '%s': %s; rename it", noun, name,
          objection);
}

// A template that declares the uniforms itself has to use their names.
static void claim(const Claimer *claimer, const char *noun, const char *name) {
  Survey *survey = &claimer->outline->survey;
  const void *owner = table_get(&survey->names, name);
  if (owner == claimer->outline || (owner && survey->has[PLACEHOLDER_DECLARATIONS]))
    object(claimer, noun, name, "the shader has something else of that name");
  else
    object(claimer, noun, name, objection_to_name(claimer->context->arena, name));
  table_set(&survey->names, name, claimer->outline);
}

static void claim_struct(Claimer *claimer, const Type *type, const char *holder);

static void check_fields(Claimer *claimer, const Type *type) {
  for (int i = 0; i < type->length; i++) {
    Field field = type->fields[i];
    object(claimer, "a member of a uniform", field.name,
           objection_to_field(claimer->context->arena, field.name));
    claim_struct(claimer, field.type, field.name);
  }
}

static void claim_struct(Claimer *claimer, const Type *type, const char *holder) {
  type = element_or_self(type);
  if (type->kind != TYPE_STRUCT) return;
  Entry *entry = table_entry(&claimer->seen, (const char *)&type, sizeof type);
  if (entry->value) return;
  entry->value = claimer;
  claim(claimer, "the struct of a uniform", name_of_struct(claimer->context->arena, type, holder));
  check_fields(claimer, type);
}

static void claim_aggregate(Claimer *claimer, const Aggregate *aggregate) {
  const Type *type = aggregate->type;
  claimer->location = aggregate->location;
  if (aggregate->name) claim(claimer, "a uniform", aggregate->name);
  if (!aggregate->is_block) {
    claim_struct(claimer, type, aggregate->name);
    return;
  }
  claim(claimer, "a block", type->name);
  if (aggregate->name) {
    check_fields(claimer, type);
    return;
  }
  for (int i = 0; i < type->length; i++) {
    claim(claimer, "a uniform", type->fields[i].name);
    claim_struct(claimer, type->fields[i].type, type->fields[i].name);
  }
}

void claim_aggregate_names(Outline *outline) {
  Context *context = outline->job->context;
  Claimer claimer = {outline, context, table_in(context->arena)};
  const Aggregate *last = NULL;
  for (int i = 0; i < outline->ports.count; i++) {
    const Aggregate *aggregate = aggregate_of(outline->ports.items[i]);
    if (!aggregate || aggregate == last) continue;
    claim_aggregate(&claimer, aggregate);
    last = aggregate;
  }
}
