// The top level of a warp: what its result is, and what is said of it as a whole.
#include "check/checker.h"

static void look_ahead(Checker *checker) {
  const Statement *body = checker->program->body;
  for (int i = body->items.count - 1; i >= 0; i--) {
    Statement *item = body->items.items[i];
    if (item->kind == STATEMENT_FUNCTION) table_set(&checker->defined_later, item->key, item);
    for (int j = 0; j < item->declarators.count; j++) {
      Declarator *declarator = item->declarators.items[j];
      table_set(&checker->declared_elsewhere, declarator->key, &declarator->location);
    }
  }
}

static void add_to_offset(Checker *checker, Statement *statement) {
  Expression *value = statement->expression, *target = NEW(checker->arena, Expression);
  Checked *checked = checker->checked;
  Variable *offset = checked->offset;
  if (checked->declares_offset)
    offset = checked->last_value =
        new_variable(checker, offset->name, statement->location, offset->type, ROLE_RESULT);
  *target = (Expression){.kind = EXPRESSION_NAME,
                         .location = statement->location,
                         .type = offset->type,
                         .variable = offset};
  statement->expression = NEW(checker->arena, Expression);
  *statement->expression = (Expression){.kind = EXPRESSION_ASSIGN,
                                        .op = TOKEN_PLUS,
                                        .location = statement->location,
                                        .left = target,
                                        .right = value,
                                        .type = offset->type};
  checker->function->moves_vertex = true;
}

static void check_last_expression(Checker *checker, Statement *statement) {
  Expression *value = statement->expression;
  const Type *type = check_expression(checker, value);
  bool assigns = value->kind == EXPRESSION_ASSIGN || value->op == TOKEN_INCREMENT ||
                 value->op == TOKEN_DECREMENT;
  if (type != checker->checked->offset->type) warn_of_dropped_end(checker, value);
  if (!has_values(type) || assigns) return;
  if (returns_position(value)) {
    complain(checker, value->location,
             "'%s' gives a new position, but a last expression is added to 'offset'; write "
             "'position = %s(...)'",
             value->text, value->text);
  } else if (!coerce(value, checker->checked->offset->type)) {
    complain(
        checker, statement->location,
        "a last expression with no ';' is added to 'offset', so it must be a vec3, but this is %s",
        a_type(checker, type));
    hint_conversion(checker, type, checker->checked->offset->type);
  } else {
    add_to_offset(checker, statement);
  }
}

static void advise_on_idle(Checker *checker, const Statement *statement) {
  const Expression *value = statement->expression;
  if (returns_position(value))
    note(checker->context, NOWHERE, "to apply it, write 'position = %s(...);'", value->text);
  else if (value->kind == EXPRESSION_CHAIN && LAST(value->items)->op == TOKEN_EQUAL)
    note(checker->context, value->location, "to assign, write '='");
  else if (value->type == checker->checked->offset->type)
    note(checker->context, NOWHERE, "to move the vertex by it, write 'offset += ...;'");
}

static void report_no_result(Checker *checker, const Source *source) {
  // It may be a file for including.
  if (checker->options.is_for_editor && !checker->idle.count && !checker->hiding_result)
    stop(checker->context);
  const Statement *idle = checker->idle.count ? checker->idle.items[--checker->idle.count] : NULL;
  error(checker->context, idle ? idle->location : (Location){.offset = source->first_offset},
        "this warp sets neither 'offset' nor 'position'");
  if (idle)
    advise_on_idle(checker, idle);
  else
    note(checker->context, NOWHERE,
         "a whole warp can be as short as 'offset.x = sin(position.y);'");
  if (checker->hiding_result)
    note(checker->context, checker->hiding_result->location,
         "this '%s' is another variable, which hides the result%s", checker->hiding_result->name,
         checker->hiding_result->type == checker->checked->offset->type ? ""
                                                                        : "; the result is a vec3");
}

static void warn_of_unused(Checker *checker) {
  Context *context = checker->context;
  for (int i = 0; i < checker->idle.count; i++) {
    warning(context, checker->idle.items[i]->location, "this statement has no effect");
    advise_on_idle(checker, checker->idle.items[i]);
  }
  for (int i = 0; i < checker->checked->interface.count && !context->error_count; i++) {
    const Variable *variable = checker->checked->interface.items[i];
    if (source_at(&context->sources, variable->location)->included_at.offset) continue;
    // A block is often shared between shaders, each of which reads a part.
    if (variable->leaf || variable->leaves.count) continue;
    if (variable->role == ROLE_VARYING && !variable->is_written)
      warning(context, variable->location, "the varying '%s' is never assigned, and is zero",
              variable->name);
    if (variable->role != ROLE_VARYING && !variable->is_reached)
      warning(context, variable->location, "the %s '%s' is unused",
              variable->role == ROLE_UNIFORM ? "uniform" : "attribute", variable->name);
  }
}

static void begin(Checker *checker) {
  Arena *arena = checker->arena;
  Checked *checked = checker->checked = NEW(arena, Checked);
  checked->program = checker->program;
  checker->function = checked->main = NEW(arena, Function);
  *checked->main = (Function){"the warp", .result = &type_void, .body = checker->program->body};
  checker->refusal = &checked->main->refusal;
  checker->interface = table_in(arena);
  checker->builtins = checker->defined_later = checker->declared_elsewhere = table_in(arena);
  for (const Builtin *builtin = builtins; builtin->name; builtin++)
    table_set(&checker->builtins, builtin->name, (void *)builtin);
  checker->signatures = NEW_ARRAY(arena, Signatures, checker->builtins.count);
  checker->names = names_create(checker);
  for (int i = 0; i < INPUT_FIRST_DECLARED; i++)
    PUSH(arena, checked->inputs, checker->names->inputs[i]);
  checked->position = checked->inputs.items[INPUT_POSITION];
  checked->offset = find_symbol(checker, "offset")->variable;
}

Checked *check(Context *context, Program *program, CheckOptions options) {
  Checker checker = {.context = context,
                     .arena = context->arena,
                     .program = program,
                     .constants = constants_create(context),
                     .options = options};
  begin(&checker);
  if (options.hooks) options.hooks->begin(&checker);
  look_ahead(&checker);
  for (int i = 0; i < program->body->items.count; i++) {
    Statement *item = program->body->items.items[i];
    checker.item = item;
    if (item->lacks_semicolon)
      check_last_expression(&checker, item);
    else
      check_statement(&checker, item);
  }
  if (options.hooks) options.hooks->run_entry(&checker);
  check_ranges(&checker);
  check_steps(&checker);
  check_settings(&checker);
  bool moves_vertex = check_reach(&checker);
  if (options.hooks) {
    options.hooks->finish(&checker);
  } else {
    if (!moves_vertex && !context->error_count) report_no_result(&checker, program->source);
    warn_of_unused(&checker);
  }
  constants_destroy(checker.constants);
  return checker.checked;
}
