// The names that a whole shader has without declaring them. Each variable of its engine's comes
// into being where the shader first uses it.
#include <string.h>

#include "shader/checking.h"
#include "shader/macros/plan.h"

static void predeclare_camera(Checker *checker) {
  checker->names->depth = BUILTIN_DEPTH;
  for (int i = INPUT_VIEW_MATRIX; i <= INPUT_PROJECTION_MATRIX; i++) {
    predeclare_input(checker, checker->names, i);
    checker->checked->inputs.items[i] = checker->names->inputs[i];
  }
  checker->names->depth = TOP_DEPTH;
  // So that a point keeps w = 1 on its way to the projection.
  checker->names->inputs[INPUT_MODEL_MATRIX]->is_affine = true;
  checker->names->inputs[INPUT_VIEW_MATRIX]->is_affine = true;
}

static Names *names_for_shader(Checker *checker) {
  static const char *const kept[] = {"PI", "TAU", "gl_VertexID", "gl_InstanceID"};
  Names *names = names_create_empty(checker);
  for (int i = 0; i < COUNT_OF(kept); i++)
    push_symbol(checker, names, *find_symbol(checker, kept[i]));
  names->depth = TOP_DEPTH;
  if (checker->program->shader->is_mended) return names;
  // A uniform such as `time` is still the built-in one.
  for (int i = 0; i < INPUT_FIRST_DECLARED; i++)
    if (builtin_inputs[i].qualifier == QUALIFIER_UNIFORM && !is_transform(i))
      names->inputs[i] = checker->names->inputs[i];
  return names;
}

void open_shader_names(Checker *checker) {
  Shader *shader = checker->program->shader;
  shader->engine_variables = shader->sites_by_key = table_in(checker->arena);
  shader->warp_names = checker->names;
  predeclare_camera(checker);
  checker->names = shader->own_names = names_for_shader(checker);
  declare_fixed_state(checker);
}

// The name may show which engine the shader is for.
static const EngineName *row_for(Shader *shader, const char *name) {
  const Engine *engine = shader->engine;
  // A shader that is mended takes these in whatever space they are.
  bool is_in_world = shader->space == IN_WORLD && !shader->is_mended;
  const EngineName *row = NULL;
  if (is_in_world && shader->is_old) row = find_in_names(engine->old_world_names, name);
  if (is_in_world && !row) row = find_in_names(engine->world_names, name);
  if (!row) row = find_engine_name(engine, name);
  if (row || !engine->may_be) return row;
  row = find_engine_name(engine->may_be, name);
  if (row) shader->engine = engine->may_be;
  return row;
}

static const Type *type_of_row(Arena *arena, const EngineName *row) {
  enum { LEAST_PROMISED = 8 };
  if (!ends_with(row->type, "[]")) return type_named(arena, row->type);
  const char *element = arena_string(arena, row->type, strlen(row->type) - 2);
  return type_array(arena, type_named(arena, element), LEAST_PROMISED);
}

Variable *add_engine_variable(Checker *checker, const char *name, Location location,
                              const Type *type, Role role) {
  Variable *variable = new_variable(checker, name, location, type, role);
  variable->key = name;
  variable->engine = checker->program->shader->engine->name;
  table_set(&checker->program->shader->engine_variables, name, variable);
  if (role != ROLE_PLAIN) add_input(checker, variable);
  return variable;
}

Variable *add_own_input(Checker *checker, const char *name, const Type *type) {
  Variable *variable = new_variable(checker, name, NOWHERE, type, ROLE_UNIFORM);
  variable->key = name;
  variable->is_argument = true;
  add_input(checker, variable);
  return variable;
}

Variable *supply_input(Checker *checker, const char *name, const Type *type,
                       const char *statements) {
  Shader *shader = checker->program->shader;
  Variable *variable = add_own_input(checker, name, type);
  table_set(&shader->engine_variables, name, variable);
  PUSH(checker->arena, shader->supplies, (Supply){variable, statements});
  return variable;
}

// If the engine's number is of another type, that is converted or refused as in the author's text.
static Variable *find_macro_input(Checker *checker, const char *name) {
  MacroNumbers inputs = checker->program->shader->variation.inputs;
  for (int i = 0; i < inputs.count; i++) {
    MacroNumber number = inputs.items[i];
    if (!equal(name, name_of_macro_input(checker->arena, number.name))) continue;
    const char *pattern = number.is_integer ? "int %s = %s;\n" : "float %s = float(%s);\n";
    const Type *type = type_scalar(number.is_integer ? TYPE_INT : TYPE_FLOAT);
    return supply_input(checker, name, type, format(checker->arena, pattern, name, number.name));
  }
  return NULL;
}

// Its number is a stand-in, on which macros/plan.c lets nothing rest that warpc writes.
static Variable *find_count(Checker *checker, const char *name, Location location) {
  Shader *shader = checker->program->shader;
  if (!is_engine_count(name) || shader->engine->has_own_language) return NULL;
  if (shader->engine->may_be) shader->engine = shader->engine->may_be;
  Variable *count = new_variable(checker, name, location, type_scalar(TYPE_INT), ROLE_CONST);
  Expression one = {EXPRESSION_LITERAL, .is_constant = true, .type = count->type, .value = 1};
  count->is_constant = true;
  count->value = arena_copy(checker->arena, &one, sizeof one);
  table_set(&shader->engine_variables, name, count);
  return count;
}

static Variable *add_from_row(Checker *checker, const EngineName *row, const char *name,
                              Location location) {
  Shader *shader = checker->program->shader;
  const Type *type = type_of_row(checker->arena, row);
  Variable *variable;
  if (row->supply && shader->is_mended) {
    variable = supply_input(checker, name, type, row->supply);
    variable->is_affine = is_matrix(type);
    LAST(shader->supplies).is_from_chunk = true;
  } else {
    variable = add_engine_variable(checker, name, location, type, row->role);
  }
  variable->meaning = row->meaning;
  variable->is_assignable = row->is_assignable;
  variable->is_of_instance = row->is_of_instance;
  if (row->role == ROLE_PLAIN || row->is_assignable)
    PUSH(checker->arena, shader->outputs, variable);
  if (row->role != ROLE_PLAIN && !row->meaning) variable->name = name_in_output(checker, name);
  return variable;
}

Variable *used_engine_variable(const Checker *checker, const char *name) {
  return table_get(&checker->program->shader->engine_variables, name);
}

Variable *find_engine_variable(Checker *checker, const char *name, Location location) {
  Shader *shader = checker->program->shader;
  if (checker->names != shader->own_names) return NULL;
  Variable *variable = used_engine_variable(checker, name);
  if (!variable) variable = declare_bound_name(checker, name, location);
  if (!variable) variable = find_macro_input(checker, name);
  if (!variable) variable = find_count(checker, name, location);
  if (!variable) variable = find_fixed_state(checker, name);
  if (variable) return variable;
  const EngineName *row = row_for(shader, name);
  return row ? add_from_row(checker, row, name, location) : NULL;
}

const char *meaning_in_three(const Variable *variable) {
  const EngineName *row = find_engine_name(three_js, variable->name);
  return row && row->role == variable->role ? row->meaning : NULL;
}

bool is_engine_name(const Shader *shader, const char *name) {
  const Engine *engine = shader->engine;
  return find_engine_name(engine->may_be ? engine->may_be : engine, name) != NULL;
}
