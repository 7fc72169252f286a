// The names that a whole shader has without declaring them. Each variable of its engine's comes
// into being where the shader first uses it.
#include <string.h>

#include "shader/checking.h"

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
  if (checker->program->shader->is_to_be_mended) return names;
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
}

// The name may show which engine the shader is for.
static const EngineName *row_for(Shader *shader, const char *name) {
  const Engine *engine = shader->engine;
  // A shader that is mended takes these in whatever space they are.
  bool is_in_world = shader->space == IN_WORLD && !shader->is_to_be_mended;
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

Variable *used_engine_variable(const Checker *checker, const char *name) {
  return table_get(&checker->program->shader->engine_variables, name);
}

Variable *find_engine_variable(Checker *checker, const char *name, Location location) {
  Shader *shader = checker->program->shader;
  if (checker->names != shader->own_names) return NULL;
  Variable *variable = used_engine_variable(checker, name);
  if (!variable) variable = declare_bound_name(checker, name, location);
  if (variable) return variable;

  const EngineName *row = row_for(shader, name);
  if (!row) return NULL;
  const Type *type = type_of_row(checker->arena, row);
  variable = add_engine_variable(checker, name, location, type, row->role);
  variable->meaning = row->meaning;
  variable->is_assignable = row->is_assignable;
  variable->is_of_instance = row->is_of_instance;
  return variable;
}

const char *meaning_in_three(const Variable *variable) {
  const EngineName *row = find_engine_name(three_js, variable->name);
  return row && row->role == variable->role ? row->meaning : NULL;
}

bool is_engine_name(const Shader *shader, const char *name) {
  const Engine *engine = shader->engine;
  return find_engine_name(engine->may_be ? engine->may_be : engine, name) != NULL;
}
