#include "write/parameters.h"

const char *add_named_parameter(Parameters *parameters, const char *pattern, const Type *type,
                                const char *name) {
  Text *list = &parameters->list;
  const Language *language = parameters->language;
  text_separate(list, ", ");
  PUSH(list->arena, parameters->names, name);
  if (!pattern) {
    text_add(list, spell_declaration(list->arena, language, type, name));
    return name;
  }
  if (type->element) pattern = language->syntax->out_array_parameter;
  add_spelled(list, pattern, name, spell_declared_type(list->arena, language, type),
              format(list->arena, "%d", length_in(language, type)));
  return spell(list->arena, language->syntax->dereference, name, "", "");
}

const char *add_parameter(Parameters *parameters, const char *pattern, const Type *type,
                          const char *wanted) {
  return add_named_parameter(parameters, pattern, type, namer_claim(parameters->namer, wanted));
}

void add_input_parameter(Parameters *parameters, const char *pattern, Binding *input) {
  const char *own_name = input->name;
  input->leaf = NULL;
  input->name = add_parameter(parameters, pattern, input->type, own_name);
  if (input->type->kind != TYPE_SAMPLER || parameters->language->companion != COMPANION_SAMPLER)
    return;
  input->companion =
      namer_claim(parameters->namer, format(parameters->list.arena, "%sSampler", own_name));
  text_add(&parameters->list, ", ");
  add_spelled(&parameters->list, parameters->language->syntax->sampler_parameter, input->companion,
              "", "");
}

void add_passed_input(Parameters *parameters, Binding *input) {
  add_input_parameter(parameters, NULL, input);
  if (input->type->kind == TYPE_SAMPLER && parameters->language->companion == COMPANION_SIZE)
    input->companion =
        add_parameter(parameters, NULL, type_vector(TYPE_FLOAT, 2), input->companion);
}

void add_function(Text *text, Parameters *parameters, const char *name, const Type *result,
                  const char *statements) {
  const Language *language = parameters->language;
  const char *list = text_string(&parameters->list);
  if (result)
    add_spelled(text, language->syntax->function, name,
                spell_declared_type(text->arena, language, result), list);
  else
    add_spelled(text, language->syntax->procedure, name, "", list);
  text_add(text, " {\n");
  text_add_indented(text, "  ", statements);
  text_add(text, "}\n");
}
