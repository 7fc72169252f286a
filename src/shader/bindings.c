// A whole shader's inputs, as what they mean in a warp's terms: from --bind, #pragma bind, or their
// names.
#include <string.h>

#include "shader/checking.h"

// A function that returns the value, or null after an error. It sees only the built-in inputs.
static Function *check_meaning(Checker *checker, const char *name, const char *meaning) {
  Statement *value = parse_value(checker, "--bind", name, meaning);
  if (!value) return NULL;
  Checker apart = *checker;
  Function *function = apart.function = NEW(checker->arena, Function);
  *function = (Function){name, value->location, .body = value, .is_binding = true};
  function->id = checker->checked->id_count++;
  apart.names = checker->program->shader->warp_names;
  apart.defined_later = apart.declared_elsewhere = table_in(checker->arena);
  apart.refusal = &checker->checked->main->refusal;
  value->kind = STATEMENT_RETURN;
  function->result = check_expression(&apart, value->expression);
  if (function->moves_vertex)
    complain(&apart, value->location, "what a name is bound to cannot assign anything");
  return has_values(function->result) ? function : NULL;
}

// The last word on a name counts, and the command line comes last.
static const char *stated_meaning(const Checker *checker, const char *name) {
  const char *meaning = NULL;
  const Shader *shader = checker->program->shader;
  for (int i = 0; i < shader->bindings.count; i++)
    if (equal(shader->bindings.items[i].name.text, name)) meaning = shader->bindings.items[i].value;
  size_t length = strlen(name);
  for (int i = 0; i < checker->options.bindings.count; i++) {
    const char *binding = checker->options.bindings.items[i];
    if (starts_with(binding, name) && binding[length] == '=') meaning = binding + length + 1;
  }
  return meaning ? meaning + strspn(meaning, " ") : NULL;
}

// A name that stands for itself is one of the shader's own, whatever it looks like.
static bool is_itself(const Variable *variable, const char *meaning) {
  return equal(meaning, variable->name) && !meaning_in_three(variable);
}

Variable *declare_bound_name(Checker *checker, const char *name, Location location) {
  const char *meaning = stated_meaning(checker, name);
  const Function *value = meaning && !is_engine_name(checker->program->shader, name)
                              ? check_meaning(checker, name, meaning)
                              : NULL;
  if (!value) return NULL;
  bool is_attribute = is_listed("position normal uv color", meaning);
  return add_engine_variable(checker, name, location, value->result,
                             is_attribute ? ROLE_ATTRIBUTE : ROLE_UNIFORM);
}

static bool has_input(const Checker *checker, const char *name) {
  for (int i = INPUT_FIRST_DECLARED; i < checker->checked->inputs.count; i++)
    if (equal(checker->checked->inputs.items[i]->name, name)) return true;
  return false;
}

static void report_unknown_names(Checker *checker) {
  const Shader *shader = checker->program->shader;
  const char *message = "%s names '%s', but the shader has no such attribute or uniform";
  for (int i = 0; i < shader->bindings.count; i++) {
    Token name = shader->bindings.items[i].name;
    if (!has_input(checker, name.text))
      error(checker->context, name.location, message, "the pragma", name.text);
    for (int j = 0; j < i; j++) {
      const BindPragma *earlier = &shader->bindings.items[j];
      if (equal(earlier->name.text, name.text) &&
          !equal(earlier->value, shader->bindings.items[i].value))
        error(checker->context, name.location, "another pragma binds '%s' otherwise", name.text);
    }
  }
  for (int i = 0; i < checker->options.bindings.count; i++) {
    const char *binding = checker->options.bindings.items[i];
    const char *name = arena_string(checker->arena, binding, strcspn(binding, "="));
    if (!has_input(checker, name)) error(checker->context, NOWHERE, message, "--bind", name);
  }
}

// As a constructor does it, but a short vector is filled up as an attribute is.
static bool can_resize(const Type *from, const Type *to) {
  if (same_type(from, to)) return true;
  if (from->kind != TYPE_FLOAT || to->kind != TYPE_FLOAT) return false;
  return (is_vector(from) && is_vector(to)) || (is_matrix(from) && is_matrix(to));
}

static void bind(Checker *checker, Variable *variable) {
  Function *value = check_meaning(checker, variable->name, variable->meaning);
  if (!value) return;
  if (coerce(value->body->expression, variable->type)) value->result = variable->type;
  if (can_resize(value->result, variable->type))
    variable->binding = value;
  else
    error(checker->context, value->location, "'%s' is %s, but this is %s", variable->name,
          a_type(checker, variable->type), a_type(checker, value->result));
}

// What comes back as itself keeps its own names. warpc need only know which are the mesh's.
static void find_alias(Checker *checker, Variable *variable) {
  static const int inputs[] = {INPUT_POSITION, INPUT_NORMAL, INPUT_UV, INPUT_COLOR};
  if (variable->type->kind != TYPE_FLOAT || !is_vector(variable->type)) return;
  for (int i = 0; i < COUNT_OF(inputs); i++) {
    const Variable **alias = &checker->checked->aliases[inputs[i]];
    if (!*alias && equal(variable->meaning, builtin_inputs[inputs[i]].name)) *alias = variable;
  }
}

void check_bindings(Checker *checker) {
  Checked *checked = checker->checked;
  bool is_mended = checker->program->shader->is_mended;
  int count = checked->inputs.count;
  report_unknown_names(checker);
  for (int i = INPUT_FIRST_DECLARED; i < count; i++) {
    const char *meaning = stated_meaning(checker, checked->inputs.items[i]->name);
    if (meaning) checked->inputs.items[i]->meaning = meaning;
  }
  guess_meanings(checker);
  for (int i = INPUT_FIRST_DECLARED; i < count; i++) {
    Variable *variable = checked->inputs.items[i];
    variable->is_affine |= variable->is_of_instance && is_matrix(variable->type) && !is_mended;
    variable->is_own = variable->meaning && is_itself(variable, variable->meaning);
    if (variable->is_own) variable->meaning = NULL;
    if (!variable->meaning || variable->type->kind == TYPE_ERROR) continue;
    if (is_mended)
      find_alias(checker, variable);
    else
      bind(checker, variable);
  }
}
