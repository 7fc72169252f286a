// What is said of a uniform apart from its declaration: --set, and the pragmas for ranges and
// steps.
#include <string.h>

#include "check/checker.h"
#include "support/suggest.h"
#include "syntax/parse.h"

// The warp's own uniforms hide the built-in ones.
static Variable *find_uniform(Checker *checker, const char *name, Location location,
                              const char *asker) {
  Suggestion suggestion = suggestion_for(name);
  for (const Symbol *symbol = find_symbol(checker, name); symbol; symbol = symbol->hidden)
    if (symbol->variable && symbol->variable->role == ROLE_UNIFORM) return symbol->variable;
  Variable *in_module = find_interface_variable(checker, name);
  if (in_module && in_module->role == ROLE_UNIFORM) return in_module;
  for (int i = 0; checker->program->shader && i < checker->checked->inputs.count; i++) {
    Variable *input = checker->checked->inputs.items[i];
    if (input && input->role == ROLE_UNIFORM && equal(input->name, name)) return input;
  }
  if (table_get(&checker->program->excused, name)) return NULL;
  for (int i = checker->checked->inputs.count - 1; i >= 0; i--) {
    const Variable *input = checker->checked->inputs.items[i];
    if (input && input->role == ROLE_UNIFORM) suggestion_offer(&suggestion, input->name);
  }
  const char *advice =
      suggestion.best ? format(checker->arena, "; did you mean '%s'?", suggestion.best) : "";
  error(checker->context, location, "%s names '%s', but the warp has no such uniform%s", asker,
        name, advice);
  return NULL;
}

void check_ranges(Checker *checker) {
  for (int i = 0; i < checker->program->ranges.count; i++) {
    const RangePragma *range = &checker->program->ranges.items[i];
    Variable *uniform = find_uniform(checker, range->name.text, range->name.location, "the range");
    if (!uniform || uniform->type->kind == TYPE_ERROR) continue;
    if (is_numeric(element_or_self(uniform->type)))
      uniform->range = range;
    else
      error(checker->context, range->name.location, "'%s' is %s, which has no range", uniform->name,
            a_type(checker, uniform->type));
  }
}

void check_steps(Checker *checker) {
  for (int i = 0; i < checker->program->steps.count; i++) {
    const StepPragma *pragma = &checker->program->steps.items[i];
    Variable *uniform = find_uniform(checker, pragma->name.text, pragma->name.location, "the step");
    if (!uniform || uniform->type->kind == TYPE_ERROR) continue;
    if (element_or_self(uniform->type)->kind != TYPE_SAMPLER)
      error(checker->context, pragma->name.location, "'%s' is %s, and only a sampler has a step",
            uniform->name, a_type(checker, uniform->type));
    if (uniform->step > 0 && uniform->step != (float)pragma->step)
      error(checker->context, pragma->name.location, "another pragma gives '%s' another step",
            uniform->name);
    uniform->step = (float)pragma->step;
    for (int j = 0; j < uniform->leaves.count; j++) uniform->leaves.items[j]->step = uniform->step;
  }
}

Statement *parse_value(Checker *checker, const char *option, const char *name, const char *value) {
  Context *context = checker->context;
  const char *title = format(checker->arena, "<%s %s>", option, name);
  const Source *source = sources_add(&context->sources, title, value, strlen(value));
  const Variable *uniform =
      equal(option, "--set") ? find_uniform(checker, name, NOWHERE, option) : NULL;
  if (uniform && report_comma_in_setting(checker, uniform, source)) return NULL;
  const Program *program = parse(context, source, checker->options.includes);
  Statement *only = program->body->items.count == 1 ? program->body->items.items[0] : NULL;
  if (only && only->kind == STATEMENT_EXPRESSION) return only;
  if (!program->is_broken)
    error(context, (Location){.offset = source->first_offset},
          "expected one expression, as in %s %s=%s", option, name, uniform ? "0.5" : "position");
  return NULL;
}

// The value becomes the body of a function, which the walk reaches where the uniform is named.
static void check_value(Checker *checker, Variable *uniform, Statement *value) {
  Function *function = NEW(checker->arena, Function);
  *function = (Function){uniform->name, value->location, uniform->type, .body = value};
  function->id = checker->checked->id_count++;
  checker->function = uniform->setting = function;
  checker->refusal = &checker->checked->main->refusal;
  value->kind = STATEMENT_RETURN;
  const Type *type = check_expression(checker, value->expression);
  if (!coerce(value->expression, uniform->type)) {
    complain(checker, value->location, "'%s' is %s, but this is %s", uniform->name,
             a_type(checker, uniform->type), a_type(checker, type));
    hint_conversion(checker, type, uniform->type);
  } else if (function->moves_vertex && type->kind != TYPE_ERROR) {
    complain(checker, value->location, "the value of a uniform cannot assign anything");
  }
}

void check_settings(Checker *checker) {
  WarpcStrings settings = checker->options.settings;
  // Its own inputs, so that `--set time=2*time` reads the real clock.
  Checker apart = *checker;
  apart.names = names_create(checker);
  apart.defined_later = apart.declared_elsewhere = table_in(checker->arena);
  for (int i = 0; i < settings.count; i++) {
    const char *value = strchr(settings.items[i], '=') + 1;
    const char *name =
        arena_string(checker->arena, settings.items[i], value - 1 - settings.items[i]);
    Variable *uniform = find_uniform(checker, name, NOWHERE, "--set");
    if (uniform && uniform->leaves.count) {
      error(checker->context, NOWHERE, "--set takes one member of '%s' at a time, such as '%s'",
            name, uniform->leaves.items[0]->name);
      continue;
    }
    Statement *statement = uniform ? parse_value(checker, "--set", name, value) : NULL;
    if (statement) check_value(&apart, uniform, statement);
  }
}
