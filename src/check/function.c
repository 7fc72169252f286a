// Definitions and prototypes of functions.
#include "check/checker.h"

static const Type *complete(Checker *checker, const Type *type, Location location) {
  if (type->kind == TYPE_REFUSED) refuse_type(checker, location, type);
  return type->kind == TYPE_ARRAY && !type->length
             ? complain(checker, location, "this array needs a length")
             : type;
}

// A parameter may lack its name, so a lone word is taken for a type if there is such a type.
static bool lacks_type(Checker *checker, Statement *parameter) {
  Expression *word = parameter->expression;
  if (parameter->declarators.count || !word || word->kind != EXPRESSION_NAME) return false;
  return !spelled_type(checker, word) && !table_get(&checker->program->excused, word->text);
}

static void add_parameter(Checker *checker, Function *function, Statement *declaration,
                          bool is_only) {
  if (lacks_type(checker, declaration)) {
    const char *name = declaration->expression->text;
    complain(checker, declaration->location, "the parameter '%s' needs a type, as in 'float %s'",
             name, name);
    excuse(checker, name);
  }
  const Type *type = specified_type(checker, declaration);
  if (is_only && type == &type_void && !declaration->declarators.count) return;
  Declarator *declarator = declaration->declarators.count
                               ? declaration->declarators.items[0]
                               : &(Declarator){"", declaration->location};
  type = complete(checker, declared_type(checker, type, declarator), declaration->location);
  int qualifiers = declaration->qualifiers;
  bool is_out = qualifiers & IS_OUT;
  bool is_read_only = (qualifiers & IS_CONST) || type->has_sampler;
  if ((qualifiers & (IS_UNIFORM | IS_FLAT)) || (is_out && is_read_only))
    complain(checker, declaration->location, "this parameter can be 'in'%s only",
             type->has_sampler ? "" : ", 'const', 'out' or 'inout'");
  Variable *variable = new_variable(checker, declarator->name, declarator->location, type,
                                    qualifiers & IS_CONST ? ROLE_CONST : ROLE_PLAIN);
  variable->key = declarator->key;
  PUSH(checker->arena, function->parameters,
       (Parameter){variable, !is_out || (qualifiers & IS_IN), is_out});
}

static Function *read_header(Checker *checker, Statement *definition) {
  Function *function = NEW(checker->arena, Function);
  *function = (Function){definition->name, definition->location,
                         .is_library = checker->names == checker->library};
  function->id = checker->checked->id_count++;
  function->key = definition->key;
  // A refusal in the header must not hide errors in it, nor mute what follows.
  Refusal refusal = {0};
  checker->refusal = &refusal;
  function->result =
      complete(checker, specified_type(checker, definition->start), definition->start->location);
  for (int i = 0; i < definition->items.count; i++)
    add_parameter(checker, function, definition->items.items[i], definition->items.count == 1);
  if (function->result->has_sampler)
    complain(checker, definition->start->location, "a function cannot return a sampler");
  if (definition->start->qualifiers & ~IS_CONST)
    complain(checker, definition->start->location, "a function's result takes no qualifier");
  if (type_named(checker->arena, function->name))
    complain(checker, function->location, "'%s' is a type, and cannot be a name", function->name);
  function->refusal = refusal;
  checker->refusal = &function->refusal;
  return function;
}

static bool have_same_parameters(const Function *a, const Function *b) {
  if (a->parameters.count != b->parameters.count) return false;
  for (int i = 0; i < a->parameters.count; i++) {
    const Type *type = a->parameters.items[i].variable->type;
    if (type->kind == TYPE_ERROR || !same_type(type, b->parameters.items[i].variable->type))
      return false;
  }
  return true;
}

static bool agree(const Function *a, const Function *b) {
  for (int i = 0; i < a->parameters.count; i++)
    if (a->parameters.items[i].is_out != b->parameters.items[i].is_out ||
        a->parameters.items[i].is_in != b->parameters.items[i].is_in)
      return false;
  return same_type(a->result, b->result) || a->result->kind == TYPE_ERROR ||
         b->result->kind == TYPE_ERROR;
}

// Calls may already point to the prototype, so the definition moves into it.
static Function *merge(Checker *checker, Function *earlier, Function *function,
                       bool is_definition) {
  bool is_repeated = is_definition && earlier->body;
  if (is_repeated || !agree(earlier, function)) {
    complain(checker, function->location,
             is_repeated ? "'%s' is already defined with these parameters"
                         : "'%s' differs from its earlier declaration",
             function->name);
    note(checker->context, earlier->location, "it is declared here");
    return function;
  }
  if (!is_definition) return earlier;
  function->next_overload = earlier->next_overload;
  *earlier = *function;
  return earlier;
}

static Function *enter(Checker *checker, Function *function, bool is_definition) {
  Function *last = NULL;
  int count = 0;
  for (Function *earlier = table_get(&checker->names->functions, function->key); earlier;
       earlier = earlier->next_overload, count++) {
    if (have_same_parameters(earlier, function))
      return merge(checker, earlier, function, is_definition);
    last = earlier;
  }
  if (count == LIMIT_OVERLOADS)
    fatal(checker->context, function->location, "'%s' passes the limit of %d overloads",
          function->name, LIMIT_OVERLOADS);
  if (last)
    last->next_overload = function;
  else
    table_set(&checker->names->functions, function->key, function);
  return function;
}

static void check_body(Checker *checker, Function *function, Statement *body) {
  checker->function = function;
  checker->refusal = &function->refusal;
  checker->has_return = false;
  function->body = body;
  open_scope(checker);
  for (int i = 0; i < function->parameters.count && !is_muted(checker); i++) {
    Variable *variable = function->parameters.items[i].variable;
    if (*variable->name)
      declare_symbol(checker, (Symbol){variable->key, variable, .location = variable->location});
  }
  bool can_end = check_statement(checker, body);
  close_scope(checker);
  if (!can_end || !has_values(function->result) || is_muted(checker) || checker->program->is_broken)
    return;
  if (checker->has_return)
    warning(checker->context, body->location, "'%s' can end without a return, and then gives zero",
            function->name);
  else
    complain(checker, body->location, "'%s' must return %s, but has no return statement",
             function->name, a_type(checker, function->result));
}

void check_function(Checker *checker, Statement *definition) {
  if (checker->names->depth != TOP_DEPTH) {
    complain(checker, definition->location,
             "a function cannot be declared inside a block; is a '}' missing above?");
    excuse(checker, definition->name);
    return;
  }
  Function *outer = checker->function;
  Refusal *outer_refusal = checker->refusal;
  Function *function = enter(checker, read_header(checker, definition), definition->body != NULL);
  if (definition->body) check_body(checker, function, definition->body);
  definition->is_refused = function->refusal.message != NULL;
  checker->function = outer;
  checker->refusal = outer_refusal;
}
