// Scopes, the built-in variables, and how the checker reports.
#include <math.h>
#include <string.h>

#include "check/checker.h"

Variable *new_variable(Checker *checker, const char *name, Location location, const Type *type,
                       Role role) {
  Variable variable = {.name = name, .type = type, .location = location, .role = role, .input = -1};
  variable.id = checker->checked->id_count++;
  return arena_copy(checker->arena, &variable, sizeof variable);
}

void push_symbol(Checker *checker, Names *names, Symbol symbol) {
  symbol.depth = names->depth;
  symbol.hidden = table_get(&names->symbols, symbol.name);
  PUSH(checker->arena, names->declared, arena_copy(checker->arena, &symbol, sizeof symbol));
  table_set(&names->symbols, symbol.name, LAST(names->declared));
}

static Variable *predeclare(Checker *checker, Names *names, const char *name, const char *type,
                            Role role) {
  Variable *variable = new_variable(checker, name, NOWHERE, type_named(checker->arena, type), role);
  push_symbol(checker, names, (Symbol){.name = name, .variable = variable});
  return variable;
}

static void predeclare_constant(Checker *checker, Names *names, const char *name, double value) {
  Variable *variable = predeclare(checker, names, name, "float", ROLE_CONST);
  variable->is_constant = true;
  variable->value = NEW(checker->arena, Expression);
  *variable->value = (Expression){.kind = EXPRESSION_LITERAL,
                                  .is_constant = true,
                                  .type = variable->type,
                                  .value = (float)value};
}

void predeclare_input(Checker *checker, Names *names, int index) {
  const BuiltinInput *input = &builtin_inputs[index];
  Role role = input->qualifier == QUALIFIER_UNIFORM ? ROLE_UNIFORM : ROLE_ATTRIBUTE;
  if (index == INPUT_POSITION) role = ROLE_RESULT;
  names->inputs[index] = predeclare(checker, names, input->name, input->type, role);
  names->inputs[index]->input = index;
}

Names *names_create_empty(Checker *checker) {
  Names *names = NEW(checker->arena, Names);
  *names = (Names){table_in(checker->arena), table_in(checker->arena), .depth = BUILTIN_DEPTH};
  return names;
}

Names *names_create(Checker *checker) {
  Names *names = names_create_empty(checker);
  for (int i = 0; i < INPUT_FIRST_DECLARED; i++)
    if (!builtin_inputs[i].is_hidden) predeclare_input(checker, names, i);
  predeclare(checker, names, "offset", "vec3", ROLE_RESULT);
  predeclare_constant(checker, names, "PI", acos(-1));
  predeclare_constant(checker, names, "TAU", 2 * acos(-1));
  names->depth = TOP_DEPTH;
  return names;
}

Variable *find_builtin_input(const Checker *checker, const char *name, const Type *type) {
  for (int i = 0; i < INPUT_FIRST_DECLARED; i++) {
    Variable *input = checker->names->inputs[i];
    if (builtin_inputs[i].is_from_gpu) continue;
    if (input && input->type == type && equal(input->name, name)) return input;
  }
  return NULL;
}

void open_scope(Checker *checker) { checker->names->depth++; }

void close_scope(Checker *checker) {
  Names *names = checker->names;
  for (; LAST(names->declared)->depth == names->depth; names->declared.count--) {
    Symbol *symbol = LAST(names->declared);
    table_set(&names->symbols, symbol->name, symbol->hidden);
    if (checker->function == checker->checked->main)
      table_set(&checker->declared_elsewhere, symbol->name, &symbol->location);
  }
  names->depth--;
}

Symbol *find_symbol(const Checker *checker, const char *name) {
  Symbol *symbol = table_get(&checker->names->symbols, name);
  if (symbol || !is_private_key(name)) return symbol;
  // Besides its own names, a module sees only the built-in ones.
  symbol = table_get(&checker->names->symbols, name_in_key(name));
  while (symbol && symbol->depth != BUILTIN_DEPTH) symbol = symbol->hidden;
  return symbol;
}

Variable *find_variable(Checker *checker, const Expression *name) {
  const Symbol *symbol = find_symbol(checker, name->key);
  if (symbol) return symbol->variable;
  const CheckingHooks *hooks = checker->options.hooks;
  return hooks ? hooks->find_variable(checker, name_in_key(name->key), name->location) : NULL;
}

// An attribute may be hidden, as in `float weight = detach(weight);`.
static bool may_be_hidden(const Symbol *earlier, const Symbol *later) {
  const Variable *variable = earlier->variable;
  if (!variable || !later->variable) return false;
  bool is_builtin = is_builtin_input(variable->input);
  return variable == later->variable ||
         ((is_builtin || variable->role == ROLE_ATTRIBUTE) && is_local_role(later->variable->role));
}

void declare_symbol(Checker *checker, Symbol symbol) {
  const Symbol *earlier = find_symbol(checker, symbol.name);
  const char *name = name_in_key(symbol.name);
  if (type_named(checker->arena, name)) {
    complain(checker, symbol.location, "'%s' is a type, and cannot be a name", name);
    return;
  }
  if (earlier && earlier->depth == checker->names->depth && !may_be_hidden(earlier, &symbol)) {
    complain(checker, symbol.location, "'%s' is already declared in this scope", name);
    note(checker->context, earlier->location, "it is declared here");
  }
  push_symbol(checker, checker->names, symbol);
}

const Type *complain(Checker *checker, Location location, const char *format, ...) {
  checker->complaints++;
  checker->context->last_reported = NULL;
  if (is_muted(checker)) return &type_error;
  Text text = text_in(checker->arena);
  va_list arguments;
  va_start(arguments, format);
  text_vprintf(&text, format, arguments);
  va_end(arguments);
  error(checker->context, location, "%s", text_string(&text));
  return &type_error;
}

const Type *refuse(Checker *checker, Location location, const char *message) {
  if (checker->refusal == &checker->checked->main->refusal)
    return complain(checker, location, "%s", message);
  if (is_muted(checker)) return &type_error;
  checker->refusal->location = location;
  checker->refusal->message = message;
  return &type_error;
}

const Type *refuse_type(Checker *checker, Location location, const Type *type) {
  const char *advice = "a warp can read 2D, 3D, cube and 2D array samplers, but no shadow samplers";
  return refuse(checker, location,
                format(checker->arena, "'%s' is not supported; %s", type->name, advice));
}

// An error that waits may never be reported, and so excuses nothing.
void excuse(Checker *checker, const char *name) {
  if (!is_muted(checker)) table_set(&checker->program->excused, name, checker);
}

const char *a_type(Checker *checker, const Type *type) {
  if (type->kind == TYPE_VOID) return "nothing (void)";
  return format(checker->arena, "%s %s", strchr("aeioAEIO", type->name[0]) ? "an" : "a",
                type->name);
}
