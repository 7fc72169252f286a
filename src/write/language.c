#include "write/language.h"

#include "write/languages.h"

static const Language *const languages[] = {&glsl_300es, &glsl_100,      &glsl_310es,    &glsl_330,
                                            &glsl_450,   &wgsl_language, &hlsl_language, &godot_4,
                                            &godot_3,    &c_language,    &js_language};

const Language *language_at(int index) {
  return index < COUNT_OF(languages) ? languages[index] : NULL;
}

const Language *language_named(const char *name) {
  for (int i = 0; i < COUNT_OF(languages); i++)
    if (equal(languages[i]->name, name)) return languages[i];
  return NULL;
}

const Language *as_guest(Arena *arena, const Language *language) {
  if (!language->has_precisions) return language;
  Language *guest = arena_copy(arena, language, sizeof *language);
  guest->states_precision = true;
  return guest;
}

const Language *for_pixels(Arena *arena, const Language *language) {
  if (!language->pixel_preamble) return language;
  Language *changed = arena_copy(arena, language, sizeof *language);
  changed->preamble = language->pixel_preamble;
  return changed;
}

Spelling spelling_of(const Language *language, Op op) {
  bool is_own = language->spellings && language->spellings[op].form != FORM_UNSTATED;
  return is_own ? language->spellings[op] : glsl_spellings[op];
}

Spelling spelling_for(const Language *language, const Node *node) {
  Spelling spelling = spelling_of(language, node->op);
  const char *own = node->scalar == SCALAR_INT ? spelling.for_int : NULL;
  if (node->scalar == SCALAR_UINT) own = spelling.for_uint;
  return own ? (Spelling){FORM_PATTERN, own, PRECEDENCE_PRIMARY} : spelling;
}

bool language_has(const Language *language, const Graph *graph, const Node *node) {
  Spelling spelling = spelling_of(language, node->op);
  assert(spelling.form != FORM_UNSTATED);
  if (spelling.lacks_integers && node->scalar != SCALAR_FLOAT) return false;
  for (int i = 0; spelling.lacks_negatives && i < node->arity; i++)
    if (node_at(graph, node->operands[i])->interval.low < 0) return false;
  return spelling.form != FORM_LACKING;
}

void add_spelled(Text *text, const char *pattern, const char *first, const char *second,
                 const char *third) {
  const char *parts[] = {first, second, third};
  for (const char *at = pattern; *at; at++) {
    if (*at == '$')
      text_add(text, parts[*++at - '0']);
    else
      text_add_char(text, *at);
  }
}

const char *spell(Arena *arena, const char *pattern, const char *first, const char *second,
                  const char *third) {
  Text text = text_in(arena);
  add_spelled(&text, pattern, first, second, third);
  return text_string(&text);
}

const char *spell_type(Arena *arena, const Language *language, const Type *type) {
  const char *name = language->syntax->type_name(arena, type);
  if (element_or_self(type)->kind != TYPE_SAMPLER) return name;
  return spell(arena, language->sampler_type, name, "", "");
}

const char *spell_declared_type(Arena *arena, const Language *language, const Type *type) {
  const char *name = spell_type(arena, language, type);
  if (!language->states_precision || !is_numeric(element_or_self(type))) return name;
  return format(arena, "highp %s", name);
}

int length_in(const Language *language, const Type *type) {
  if (language->syntax->is_flat) return type->size;
  return type->element ? type->length : 1;
}

const char *spell_declaration(Arena *arena, const Language *language, const Type *type,
                              const char *name) {
  const Syntax *syntax = language->syntax;
  const char *spelled = spell_declared_type(arena, language, type);
  int length = length_in(language, type);
  if (!type->element && length == 1) return spell(arena, syntax->declaration, name, spelled, "");
  return spell(arena, syntax->array_declaration, name, spelled, format(arena, "%d", length));
}

const char *spell_qualifier(const Language *language, Qualifier qualifier, bool is_fragment) {
  if (qualifier == QUALIFIER_UNIFORM) return "uniform";
  if (qualifier == QUALIFIER_VARYING) return language->varying_out;
  return is_fragment ? language->varying_in : language->attribute;
}
