// The calls, in a shader that comes back as itself, of functions that GLSL does not have.
#include "check/checker.h"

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

void note_site(Checker *checker, Expression *call, const Type *result) {
  SiteKind kind;
  bool is_shaders =
      checker->options.mends && checker->shader_names && checker->names == checker->shader_names;
  if (!is_shaders || !has_values(result) || !find_kind(call, &kind)) return;
  const char *key = key_of(checker, call, kind, result);
  Site *site = table_get(&checker->sites, key);
  if (!site) {
    site = NEW(checker->arena, Site);
    const char *name = call->kind == EXPRESSION_CALL ? call->function->name : call->builtin->name;
    *site = (Site){kind, name, call->left->location, call, checker->item};
    site->is_specialised = kind == SITE_FUNCTION && has_count(call);
    table_set(&checker->sites, key, site);
    PUSH(checker->arena, checker->checked->sites, site);
  }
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
  for (int i = 0; i < checker->checked->sites.count; i++) {
    Site *site = checker->checked->sites.items[i];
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
