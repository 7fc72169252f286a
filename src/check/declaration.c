// Declarations of variables: plain ones, and the uniforms, attributes and varyings.
#include "check/checker.h"

static Role role_of(Checker *checker, const Statement *declaration) {
  switch (declaration->qualifiers) {
  case 0: return ROLE_PLAIN;
  case IS_CONST: return ROLE_CONST;
  case IS_UNIFORM: return ROLE_UNIFORM;
  case IS_IN: return ROLE_ATTRIBUTE;
  case IS_OUT: return ROLE_VARYING;
  default:
    complain(checker, declaration->location,
             "a variable is only one of 'const', 'uniform', 'in' and 'out'");
    return ROLE_PLAIN;
  }
}

// Gives the variable's type, which the value completes for `float a[] = ...`.
static const Type *check_initial_value(Checker *checker, const Type *type,
                                       const Declarator *declarator) {
  const Type *given = declarator->value ? check_expression(checker, declarator->value) : NULL;
  if (type->kind == TYPE_ARRAY && !type->length) {
    if (!given)
      return complain(checker, declarator->location, "the array '%s' needs a length or a value",
                      declarator->name);
    if (given->kind == TYPE_ERROR || (given->element && same_type(given->element, type->element)))
      return given;
  }
  if (!given || coerce(declarator->value, type)) return type;
  complain(checker, expression_start(declarator->value), "'%s' is %s, but its value is %s",
           declarator->name, a_type(checker, type), a_type(checker, given));
  hint_conversion(checker, given, type);
  return &type_error;
}

static bool fits_interface(const Type *type, Role role) {
  const Type *element = role == ROLE_UNIFORM ? element_or_self(type) : type;
  if (is_matrix(element) && element->rows != element->columns) return false;
  return role == ROLE_UNIFORM ? is_basic(element) || type->kind == TYPE_SAMPLER
                              : type->kind == TYPE_FLOAT;
}

// One that does not fit is refused, since a pasted file may declare it and the warp never use it.
static void check_interface(Checker *checker, Variable *variable, const Declarator *declarator) {
  const Type *type = variable->type;
  if (type->kind == TYPE_ERROR) return;
  if (!fits_interface(type, variable->role)) {
    const char *rule =
        variable->role == ROLE_UNIFORM
            ? "a uniform is a scalar, a vector, a square matrix, an array of those, or a sampler2D"
            : "an attribute or varying is a float, a vec or a square matrix";
    refuse(checker, declarator->location,
           format(checker->arena, "'%s' is %s; %s", variable->name, a_type(checker, type), rule));
  } else if (declarator->value && variable->role == ROLE_ATTRIBUTE) {
    complain(checker, declarator->location,
             "an attribute comes from the mesh, and cannot have a value here");
  } else if (declarator->value && variable->role == ROLE_UNIFORM &&
             !declarator->value->is_constant && declarator->value->type->kind != TYPE_ERROR) {
    complain(checker, expression_start(declarator->value),
             "the default of a uniform must be a constant");
  }
}

// `vec3 offset = ...` at the top level is the result itself, and `uniform float time` is the input.
static Variable *predeclared(Checker *checker, const Variable *variable) {
  if (checker->names->depth != TOP_DEPTH || checker->names == checker->library) return NULL;
  if (variable->role == ROLE_UNIFORM || variable->role == ROLE_ATTRIBUTE)
    return find_builtin_input(checker, variable->name, variable->type);
  Variable *result = equal(variable->key, "offset")     ? checker->checked->offset
                     : equal(variable->key, "position") ? checker->checked->position
                                                        : NULL;
  bool fits = result && (variable->type == result->type || variable->type->kind == TYPE_ERROR);
  return fits && variable->role != ROLE_VARYING ? result : NULL;
}

static Variable *redeclare(Checker *checker, Variable *builtin, const Variable *variable,
                           Declarator *declarator) {
  if (is_local_role(variable->role)) {
    checker->function->moves_vertex |= declarator->value != NULL;
    declarator->variable = declarator->value ? builtin : NULL;
  } else if (builtin->role == ROLE_UNIFORM) {
    if (declarator->value) builtin->value = declarator->value;
  } else if (declarator->value && variable->role == ROLE_UNIFORM) {
    warning(checker->context, declarator->location,
            "'%s' is the vertex's own input, so this default is not used; rename the uniform",
            variable->name);
  }
  return builtin;
}

static Variable *add_to_interface(Checker *checker, Variable *variable) {
  Variable *shared = share_interface_variable(checker, variable);
  if (shared != variable) return shared;
  Checked *checked = checker->checked;
  PUSH(checker->arena, checked->interface, variable);
  if (variable->role == ROLE_VARYING) return variable;
  variable->input = checked->inputs.count;
  PUSH(checker->arena, checked->inputs, variable);
  return variable;
}

static void check_variable(Checker *checker, Variable *variable, Declarator *declarator) {
  const Type *type = variable->type;
  if (type->is_recent) note_recent(checker);
  variable->type = check_initial_value(
      checker, type->kind == TYPE_REFUSED ? refuse_type(checker, declarator->location, type) : type,
      declarator);
  if (is_interface_role(variable->role))
    check_interface(checker, variable, declarator);
  else if (type->kind == TYPE_SAMPLER)
    complain(checker, declarator->location, "a sampler must be a uniform or a parameter");
  if (variable->role == ROLE_CONST && !declarator->value)
    variable->type =
        complain(checker, declarator->location, "the constant '%s' needs a value", variable->name);
  variable->is_constant = variable->role == ROLE_CONST && variable->type->kind != TYPE_ERROR &&
                          declarator->value && declarator->value->is_constant;
  if (variable->role == ROLE_CONST && declarator->value &&
      declarator->value->type->kind == TYPE_ERROR)
    variable->type = &type_error;
  if (variable->is_constant || variable->role == ROLE_UNIFORM) variable->value = declarator->value;
  variable->is_written = declarator->value != NULL;
}

// At the top level, a refusal in a constant or an input waits until that variable is used.
static void check_patiently(Checker *checker, Variable *variable, Declarator *declarator) {
  Provisional *provisional = &checker->provisional;
  int mentions = provisional->mentions.count;
  Refusal *outer = checker->refusal;
  checker->refusal = &variable->refusal;
  provisional->is_in_variable = true;
  check_variable(checker, variable, declarator);
  provisional->is_in_variable = false;
  if (is_muted(checker)) provisional->mentions.count = mentions;
  checker->refusal = outer;
}

static void let_run(Checker *checker, Variable *variable, Declarator *declarator) {
  if (variable->refusal.is_provisional)
    PUSH(checker->arena, checker->provisional.variables, (Postponed){declarator, variable});
  else
    declarator->variable = variable;
}

static void declare_variable(Checker *checker, const Type *type, Role role,
                             Declarator *declarator) {
  Variable *variable = new_variable(checker, declarator->name, declarator->location, type, role);
  variable->key = declarator->key;
  bool may_be_refused = role != ROLE_PLAIN || type->kind == TYPE_REFUSED || type->is_recent;
  if (checker->names->depth == TOP_DEPTH && may_be_refused && !predeclared(checker, variable))
    check_patiently(checker, variable, declarator);
  else
    check_variable(checker, variable, declarator);
  Variable *builtin = variable->refusal.message ? NULL : predeclared(checker, variable);
  if (builtin)
    variable = redeclare(checker, builtin, variable, declarator);
  else if (!variable->refusal.message && is_interface_role(role))
    variable = add_to_interface(checker, variable);
  if (!builtin && !variable->refusal.message &&
      (is_local_role(role) || (role == ROLE_VARYING && declarator->value)))
    let_run(checker, variable, declarator);
  if (!builtin && checker->function == checker->checked->main &&
      is_listed("offset position", declarator->key))
    checker->hiding_result = variable;
  declare_symbol(checker, (Symbol){declarator->key, variable, .location = declarator->location});
}

void check_declaration(Checker *checker, Statement *declaration) {
  Role role = role_of(checker, declaration);
  if (is_interface_role(role) && checker->names->depth != TOP_DEPTH) {
    complain(checker, declaration->location,
             "uniforms, attributes and varyings are declared at the top level");
    role = ROLE_PLAIN;
  }
  const Type *specified = specified_type(checker, declaration);
  for (int i = 0; i < declaration->declarators.count; i++) {
    Declarator *declarator = declaration->declarators.items[i];
    declare_variable(checker, declared_type(checker, specified, declarator), role, declarator);
  }
}
