// The calls, in a shader that comes back as itself, of functions that GLSL does not have.
#include "shader/checking.h"

static bool find_kind(const Expression *call, SiteKind *kind) {
  *kind = SITE_FUNCTION;
  if (call->kind == EXPRESSION_CALL) return call->function->is_library;
  BuiltinId id = call->builtin->id;
  if (id == BUILTIN_DETACH || id == BUILTIN_WITH_SLOPE) return true;
  *kind = id == BUILTIN_SURFACE_NORMAL ? SITE_NORMAL : SITE_SLOPE;
  return takes_slopes(id);
}

// Such as fbm's octaves. With it known, the function's loop has a bound.
static bool is_count(const Expression *call, int index) {
  const Expression *argument = call->items.items[index];
  if (call->kind != EXPRESSION_CALL || !index || !argument->is_constant) return false;
  const Type *type = call->function->parameters.items[index].variable->type;
  return type->kind == TYPE_INT &&
         (argument->kind == EXPRESSION_LITERAL || argument->kind == EXPRESSION_NAME);
}

static bool has_count(const Expression *call) {
  for (int i = 0; i < call->items.count; i++)
    if (is_count(call, i)) return true;
  return false;
}

// One function serves all calls with these types. A slope belongs to one place in the text.
static const char *key_of(Checker *checker, const Expression *call, SiteKind kind,
                          const Type *result) {
  if (kind != SITE_FUNCTION || has_count(call))
    return format(checker->arena, "at %u", call->location.offset);
  if (call->kind == EXPRESSION_CALL) return format(checker->arena, "%d", call->function->id);
  return format(checker->arena, "%s %s", call->builtin->name, result->name);
}

static Location start_of(const Statement *item) {
  return item->kind == STATEMENT_FUNCTION ? item->start->location : item->location;
}

void note_site(Checker *checker, Expression *call, const Type *result) {
  SiteKind kind;
  Shader *shader = checker->program->shader;
  if (!shader->is_to_be_mended || checker->names != shader->own_names) return;
  if (!has_values(result) || !find_kind(call, &kind)) return;
  const char *key = key_of(checker, call, kind, result);
  Site *site = table_get(&shader->sites_by_key, key);
  if (!site) {
    site = NEW(checker->arena, Site);
    const char *name = call->kind == EXPRESSION_CALL ? call->function->name : call->builtin->name;
    *site = (Site){kind, name, call->left->location, call, start_of(checker->item)};
    site->is_specialised = kind == SITE_FUNCTION && has_count(call);
    table_set(&shader->sites_by_key, key, site);
    PUSH(checker->arena, shader->sites, site);
  }
}

static const Statement *find_return(const Statement *statement) {
  if (!statement || statement->kind == STATEMENT_RETURN) return statement;
  const Statement *found = find_return(statement->body);
  if (!found) found = find_return(statement->otherwise);
  for (int i = 0; !found && i < statement->items.count; i++)
    found = find_return(statement->items.items[i]);
  return found;
}

void add_implied_site(Checker *checker) {
  Shader *shader = checker->program->shader;
  const EngineOutputs *outputs = &shader->engine->outputs;
  const Statement *early = find_return(shader->entry->body);
  if (early)
    error(checker->context, early->location,
          "warpc sets '%s' at the end of this function, which a 'return' would skip; use 'else' in "
          "its place",
          outputs->normal);
  Site *site = NEW(checker->arena, Site);
  *site = (Site){SITE_NORMAL, "surfaceNormal", shader->entry->location};
  site->item = start_of(shader->entry);
  site->surface = find_engine_variable(checker, outputs->position, site->location);
  site->normal = outputs->normal;
  PUSH(checker->arena, shader->sites, site);
}

bool has_normal_site(const Shader *shader) {
  for (int i = 0; i < shader->sites.count; i++)
    if (shader->sites.items[i]->kind == SITE_NORMAL) return true;
  return false;
}

static Expression *argument_for(Checker *checker, const Site *site, int index) {
  const Expression *call = site->call;
  const char *name = index ? "like" : "value";
  const Type *type = call->type;
  if (call->kind == EXPRESSION_CALL) {
    name = call->function->parameters.items[index].variable->name;
    type = call->function->parameters.items[index].variable->type;
  }
  Variable *variable = new_variable(checker, name, site->location, type, ROLE_UNIFORM);
  variable->is_argument = true;
  add_input(checker, variable);
  Expression argument = {EXPRESSION_NAME, .location = site->location, .type = type,
                         .variable = variable};
  return arena_copy(checker->arena, &argument, sizeof argument);
}

void add_site_arguments(Checker *checker) {
  const Shader *shader = checker->program->shader;
  for (int i = 0; i < shader->sites.count; i++) {
    Site *site = shader->sites.items[i];
    if (site->kind != SITE_FUNCTION) continue;
    Expression *call = arena_copy(checker->arena, site->call, sizeof *call);
    call->becomes_float = call->becomes_uint = false;
    call->items.items = NEW_ARRAY(checker->arena, Expression *, call->items.count);
    for (int j = 0; j < call->items.count; j++) {
      Expression *parameter = argument_for(checker, site, j);
      call->items.items[j] = is_count(site->call, j) ? site->call->items.items[j] : parameter;
    }
    site->call = call;
  }
}
