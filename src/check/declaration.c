// Declarations of variables: plain ones, and the uniforms, attributes and varyings.
#include "check/checker.h"

static Role role_of(Checker *checker, const Statement *declaration) {
  if ((declaration->qualifiers & IS_FLAT) && !(declaration->qualifiers & IS_OUT))
    complain(checker, declaration->location, "only a varying can be 'flat'");
  switch (declaration->qualifiers & ~IS_FLAT) {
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

// A list in braces is a constructor of the type that it fills.
static void give_type_to_list(Expression *value, const Type *type) {
  if (!is_list(value)) return;
  value->type = type;
  for (int i = 0; i < value->items.count; i++) {
    const Type *part = type->fields && i < type->length ? type->fields[i].type : type_indexed(type);
    give_type_to_list(value->items.items[i], part ? part : type);
  }
}

// Gives the variable's type, which the value completes for `float a[] = ...`.
static const Type *check_initial_value(Checker *checker, const Type *type,
                                       const Declarator *declarator) {
  if (declarator->value) give_type_to_list(declarator->value, type);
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

// The rule that the variable breaks, or null.
static const char *broken_rule(const Checker *checker, const Variable *variable) {
  const Type *type = variable->type;
  if (variable->role == ROLE_ATTRIBUTE)
    return is_numeric(type)
               ? NULL
               : "an attribute is a float, an int, a uint, a vector of those or a matrix";
  if (variable->role == ROLE_UNIFORM) {
    if (checker->block && type->has_sampler) return "a sampler cannot be in a block";
    return type->has_array_of_arrays ? "a uniform cannot hold an array of arrays" : NULL;
  }
  if (!is_numeric(element_or_self(type)))
    return "a varying is a number, a vector of numbers, a matrix or an array of those";
  bool needs_flat = is_integer(element_or_self(type)) && !variable->is_flat;
  return needs_flat ? "a varying of integers must be declared 'flat out'" : NULL;
}

// One that does not fit is refused, since a pasted file may declare it and the warp never use it.
static void check_interface(Checker *checker, Variable *variable, const Declarator *declarator) {
  const Type *type = variable->type;
  if (type->kind == TYPE_ERROR) return;
  const char *rule = broken_rule(checker, variable);
  if (rule) {
    refuse(checker, declarator->location,
           format(checker->arena, "'%s' is %s; %s", variable->name, a_type(checker, type), rule));
  } else if (declarator->value && variable->role == ROLE_ATTRIBUTE) {
    complain(checker, declarator->location,
             "an attribute comes from the mesh, and cannot have a value here");
  } else if (declarator->value && variable->role == ROLE_UNIFORM &&
             !declarator->value->is_constant && declarator->value->type->kind != TYPE_ERROR) {
    complain(checker, expression_start(declarator->value),
             "the default of a uniform must be a constant");
  } else if (variable->role == ROLE_UNIFORM && !is_muted(checker)) {
    make_leaves(checker, variable);
  }
}

// `vec3 offset = ...` at the top level is the result itself, and `uniform float time` is the input.
static Variable *predeclared(Checker *checker, const Variable *variable) {
  if (checker->names->depth != TOP_DEPTH || checker->names == checker->library) return NULL;
  if (checker->block) return NULL;
  if (variable->role == ROLE_UNIFORM || variable->role == ROLE_ATTRIBUTE) {
    Variable *builtin = find_builtin_input(checker, variable->name, variable->type);
    return builtin && (builtin->role == ROLE_UNIFORM) == (variable->role == ROLE_UNIFORM) ? builtin
                                                                                          : NULL;
  }
  if (checker->program->shader) return NULL;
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
    builtin->is_written |= declarator->value != NULL;
    checker->checked->declares_offset |= builtin == checker->checked->offset;
  } else if (declarator->value && builtin->role == ROLE_UNIFORM) {
    builtin->value = declarator->value;
  }
  return builtin;
}

void add_input(Checker *checker, Variable *variable) {
  variable->input = checker->checked->inputs.count;
  PUSH(checker->arena, checker->checked->inputs, variable);
}

static Variable *add_to_interface(Checker *checker, Variable *variable) {
  Variable *shared = share_interface_variable(checker, variable);
  if (shared != variable) return shared;
  Checked *checked = checker->checked;
  PUSH(checker->arena, checked->interface, variable);
  if (variable->role == ROLE_VARYING) return variable;
  if (!variable->leaves.count) add_input(checker, variable);
  for (int i = 0; i < variable->leaves.count; i++) {
    Variable *leaf = variable->leaves.items[i];
    add_input(checker, leaf);
    table_set(&checker->interface, leaf->name, leaf);
  }
  return variable;
}

static void check_variable(Checker *checker, Variable *variable, Declarator *declarator) {
  const Type *type = variable->type;
  variable->type = check_initial_value(
      checker, type->kind == TYPE_REFUSED ? refuse_type(checker, declarator->location, type) : type,
      declarator);
  if (is_interface_role(variable->role))
    check_interface(checker, variable, declarator);
  else if (type->has_sampler)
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
static bool refusal_can_wait(Checker *checker, const Variable *variable) {
  if (checker->names->depth != TOP_DEPTH || checker->block) return false;
  if (predeclared(checker, variable)) return false;
  return variable->role != ROLE_PLAIN || variable->type->kind == TYPE_REFUSED;
}

// Gives the variable that the name stands for from now on.
static Variable *enter_variable(Checker *checker, Variable *variable, Declarator *declarator) {
  Variable *builtin = predeclared(checker, variable);
  if (builtin) return redeclare(checker, builtin, variable, declarator);
  Role role = variable->role;
  if (is_interface_role(role)) variable = add_to_interface(checker, variable);
  if (is_local_role(role) || (role == ROLE_VARYING && declarator->value))
    declarator->variable = variable;
  bool is_in_main = checker->function == checker->checked->main;
  if (is_in_main && is_listed("offset position", declarator->key))
    checker->hiding_result = variable;
  return variable;
}

void declare_variable(Checker *checker, const Type *type, Role role, bool is_flat,
                      Declarator *declarator) {
  Variable *variable = new_variable(checker, declarator->name, declarator->location, type, role);
  if (checker->options.hooks) checker->options.hooks->adjust_variable(checker, variable);
  variable->key = declarator->key;
  variable->is_flat = is_flat;

  Refusal *outer = checker->refusal;
  if (refusal_can_wait(checker, variable)) checker->refusal = &variable->refusal;
  check_variable(checker, variable, declarator);
  checker->refusal = outer;

  if (!variable->refusal.message) variable = enter_variable(checker, variable, declarator);
  declare_symbol(checker, (Symbol){declarator->key, variable, .location = declarator->location});
}

void check_declaration(Checker *checker, Statement *declaration) {
  if (declaration->is_block && declaration->qualifiers == IS_OUT && checker->options.hooks) {
    checker->options.hooks->check_output_block(checker, declaration);
    return;
  }
  if (declaration->is_block) {
    check_block_declaration(checker, declaration);
    return;
  }
  Role role = role_of(checker, declaration);
  if (is_interface_role(role) && checker->names->depth != TOP_DEPTH) {
    complain(checker, declaration->location,
             "uniforms, attributes and varyings are declared at the top level");
    role = ROLE_PLAIN;
  }
  const Type *specified = specified_type(checker, declaration);
  for (int i = 0; i < declaration->declarators.count; i++) {
    Declarator *declarator = declaration->declarators.items[i];
    declare_variable(checker, declared_type(checker, specified, declarator), role,
                     declaration->qualifiers & IS_FLAT, declarator);
  }
}
