// The calls, in a shader that comes back as itself, of functions that GLSL does not have.
#include "shader/checking.h"

static bool find_kind(const Expression *call, SiteKind *kind) {
  *kind = SITE_FUNCTION;
  if (call->kind == EXPRESSION_CALL) return call->function->is_library;
  BuiltinId id = call->builtin->id;
  if (id == BUILTIN_DETACH || id == BUILTIN_WITH_SLOPE) return true;
  *kind = SITE_SLOPE;
  if (id == BUILTIN_SURFACE_NORMAL) *kind = call->items.count ? SITE_NORMAL : SITE_DRAWN;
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
  if (kind == SITE_DRAWN) return "drawn";
  if (kind != SITE_FUNCTION || has_count(call))
    return format(checker->arena, "at %u", call->location.offset);
  if (call->kind == EXPRESSION_CALL) return format(checker->arena, "%d", call->function->id);
  return format(checker->arena, "%s %s", call->builtin->name, result->name);
}

static Location start_of(const Statement *item) {
  return item->kind == STATEMENT_FUNCTION ? item->start->location : item->location;
}

bool is_in_chunk(const Context *context, Location location) {
  const Source *source = source_at(&context->sources, location);
  return source->name[0] == '<' && source->included_at.offset;
}

static const Variable *hidden_variable(Checker *checker, const char *name, const Type *type) {
  return new_variable(checker, name, NOWHERE, type, ROLE_PLAIN);
}

static void describe_call(Checker *checker, Site *site) {
  const Expression *call = site->call;
  for (int i = 0; i < call->items.count; i++) {
    const Expression *argument = call->items.items[i];
    const Type *type = argument->type;
    if (argument->becomes_float) type = type_vector(TYPE_FLOAT, type->rows);
    if (call->kind == EXPRESSION_CALL) type = call->function->parameters.items[i].variable->type;
    PUSH(checker->arena, site->parameters, type);
  }
  if (site->kind != SITE_NORMAL && site->kind != SITE_SLOPE) return;
  assert(site->parameters.count);
  site->argument = hidden_variable(checker, NULL, site->parameters.items[0]);
  site->value = hidden_variable(checker, NULL, site->result);
  site->is_called = hidden_variable(checker, NULL, type_scalar(TYPE_BOOL));
}

static void add_site(Checker *checker, const char *key, Site site) {
  Shader *shader = checker->program->shader;
  if (table_get(&shader->sites_by_key, key)) return;
  site.item = start_of(checker->item);
  if (site.call) describe_call(checker, &site);
  PUSH(checker->arena, shader->sites, arena_copy(checker->arena, &site, sizeof site));
  table_set(&shader->sites_by_key, key, LAST(shader->sites));
}

void note_site(Checker *checker, Expression *call, const Type *result) {
  SiteKind kind;
  Shader *shader = checker->program->shader;
  if (checker->names != shader->own_names || !has_values(result) || !find_kind(call, &kind)) return;
  if (!shader->is_mended && kind != SITE_DRAWN) return;
  if (kind == SITE_NORMAL && is_in_chunk(checker->context, call->location)) {
    add_site(checker, "chunk", (Site){SITE_CHUNK, call->builtin->name, .result = result});
    return;
  }
  const char *name = call->kind == EXPRESSION_CALL ? call->function->name : call->builtin->name;
  if (shader->is_mended && kind != SITE_FUNCTION && checker->item->kind != STATEMENT_FUNCTION)
    complain(checker, call->location,
             "'%s' has no value before 'main' runs; move this into a function", name);
  Site site = {kind, name, call->left->location, call, .result = result};
  site.is_specialised = kind == SITE_FUNCTION && has_count(call);
  add_site(checker, key_of(checker, call, kind, result), site);
}

bool has_site(const Shader *shader, SiteKind kind) {
  for (int i = 0; i < shader->sites.count; i++)
    if (shader->sites.items[i]->kind == kind) return true;
  return false;
}

bool calls_surface_normal(const Shader *shader) {
  return has_site(shader, SITE_DRAWN) || has_site(shader, SITE_NORMAL);
}

static Expression *argument_for(Checker *checker, const Site *site, int index) {
  const Expression *call = site->call;
  const char *name = index ? "like" : "value";
  const Type *type = site->result;
  if (call->kind == EXPRESSION_CALL) {
    name = call->function->parameters.items[index].variable->name;
    type = call->function->parameters.items[index].variable->type;
  }
  Variable *variable = add_own_input(checker, name, type);
  Expression argument = {EXPRESSION_NAME, .location = site->location, .type = type,
                         .variable = variable};
  return arena_copy(checker->arena, &argument, sizeof argument);
}

void add_site_arguments(Checker *checker) {
  Shader *shader = checker->program->shader;
  const Type *direction = type_vector(TYPE_FLOAT, 3);
  if (shader->is_mended || has_site(shader, SITE_DRAWN))
    shader->drawn_normal = add_own_input(checker, "warpc_drawn", direction);
  if (!shader->is_mended) return;
  shader->surface_normal = add_own_input(checker, "exact_normal", direction);
  shader->surface_tangent = add_own_input(checker, "exact_tangent", direction);
  for (int i = 0; i < shader->sites.count; i++) {
    Site *site = shader->sites.items[i];
    if (site->kind != SITE_FUNCTION) continue;
    site->first_input = checker->checked->inputs.count;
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
