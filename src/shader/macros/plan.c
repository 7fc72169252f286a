#include "shader/macros/plan.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// One that the text asks about, or that -D gives.
typedef struct {
  const char *name;
  Location first_test;
  int tests_before;  // that first one
  bool is_asked;     // whether it is defined, other than by the #ifndef of its default
  bool is_compared;  // by its value
  const char *given; // by -D: all that follows its name
} Macro;

typedef LIST(const Definition *) Definitions;

typedef struct {
  Context *context;
  Arena *arena;
  const Shader *shader;
  Influence *influence;
  Table by_name, definitions;
  LIST(Macro *) macros;
  Text defaults; // a test of all those that the text may define itself
} Survey;

static Macro *macro_named(Survey *survey, const char *name) {
  Macro *macro = table_get(&survey->by_name, name);
  if (macro) return macro;
  macro = NEW(survey->arena, Macro);
  macro->name = name;
  table_set(&survey->by_name, name, macro);
  PUSH(survey->arena, survey->macros, macro);
  return macro;
}

static Definitions definitions_of(const Survey *survey, const char *name) {
  const Definitions *definitions = table_get(&survey->definitions, name);
  return definitions ? *definitions : (Definitions){0};
}

static Macro *note_test_of(Survey *survey, const char *name, int test) {
  Macro *macro = macro_named(survey, name);
  if (macro->first_test.offset) return macro;
  macro->first_test = directives_of(survey->influence)->tests.items[test].location;
  macro->tests_before = test;
  return macro;
}

// So are the macros in its body.
static void note_comparison(Survey *survey, const char *name, int test) {
  Strings names = {0};
  PUSH(survey->arena, names, name);
  while (names.count) {
    Macro *macro = note_test_of(survey, names.items[--names.count], test);
    if (macro->is_compared) continue;
    macro->is_compared = true;
    Definitions definitions = definitions_of(survey, macro->name);
    for (int i = 0; i < definitions.count; i++) {
      Tokens body = definitions.items[i]->body;
      for (int j = 0; j < body.count; j++)
        if (body.items[j].kind == TOKEN_NAME) PUSH(survey->arena, names, body.items[j].text);
    }
  }
}

static bool follows_defined(Tokens line, int at) {
  if (at && line.items[at - 1].kind == TOKEN_LEFT_PAREN) at--;
  return at && equal(line.items[at - 1].text, "defined");
}

static void note_test(Survey *survey, int index) {
  Test test = directives_of(survey->influence)->tests.items[index];
  for (int i = 0; i < test.line.count; i++) {
    Token token = test.line.items[i];
    if (token.kind != TOKEN_NAME) continue;
    if (test.names_one_macro || follows_defined(test.line, i))
      note_test_of(survey, token.text, index)->is_asked |= !test.guards_default;
    else
      note_comparison(survey, token.text, index);
  }
}

static bool is_in_code(const Survey *survey, const char *name) {
  return table_get(&directives_of(survey->influence)->names_in_code, name) != NULL;
}

static void index_definitions(Survey *survey) {
  const Directives *directives = directives_of(survey->influence);
  for (int i = 0; i < directives->definitions.count; i++) {
    const Definition *definition = &directives->definitions.items[i];
    Entry *entry = table_entry(&survey->definitions, definition->name, strlen(definition->name));
    if (!entry->value) entry->value = NEW(survey->arena, Definitions);
    Definitions *definitions = entry->value;
    PUSH(survey->arena, *definitions, definition);
  }
}

static Survey survey_macros(Context *context, const Program *program, WarpcStrings given) {
  Arena *arena = context->arena;
  Survey survey = {context, arena, program->shader, trace_influence(context, arena, program)};
  survey.by_name = survey.definitions = table_in(arena);
  survey.defaults = text_in(arena);
  index_definitions(&survey);
  for (int i = 0; i < directives_of(survey.influence)->tests.count; i++) note_test(&survey, i);
  for (int i = 0; i < given.count; i++) {
    size_t length = strcspn(given.items[i], "=(");
    macro_named(&survey, arena_string(arena, given.items[i], length))->given =
        given.items[i] + length;
  }
  for (int i = 0; engine_count(i); i++)
    if (table_get(&survey.shader->engine_variables, engine_count(i)))
      macro_named(&survey, engine_count(i));
  if (survey.shader->drawn) claim_sources_of(survey.influence, survey.shader->drawn->name);
  return survey;
}

// With those by which an engine turns one version of GLSL into another.
static bool is_reserved(const Survey *survey, const char *name) {
  static const char aliases[] =
      "attribute varying texture textureLod textureProj texture2D texture2DLod texture2DProj "
      "texture2DProjLod texture2DLodEXT texture2DProjLodEXT texture2DGradEXT texture2DProjGradEXT "
      "texture3D textureCube textureCubeLod textureCubeLodEXT textureCubeGradEXT";
  if (is_listed("GL_ES __VERSION__", name)) return survey->shader->version != 0;
  return is_listed("defined true false WARPC GL_FRAGMENT_PRECISION_HIGH", name) ||
         is_listed(aliases, name) || starts_with(name, "__");
}

// Whether an engine has a say in it.
static bool is_open(const Survey *survey, const Macro *macro) {
  if (is_reserved(survey, macro->name)) return false;
  Definitions definitions = definitions_of(survey, macro->name);
  if (!definitions.count || macro->given) return true;
  const Definition *first = definitions.items[0];
  return !first->is_settling || first->tests_before > macro->tests_before;
}

static bool read_number(Tokens body, MacroNumber *number) {
  bool is_negative = body.count == 2 && body.items[0].kind == TOKEN_MINUS;
  if (body.count != 1 + is_negative) return false;
  Token digits = LAST(body);
  number->is_integer = digits.kind == TOKEN_INTEGER;
  number->value =
      number->is_integer ? (double)strtoull(digits.text, NULL, 0) : strtod(digits.text, NULL);
  if (is_negative) number->value = -number->value;
  if (number->is_integer) return fabs(number->value) <= INT32_MAX;
  return digits.kind == TOKEN_REAL && fabs(number->value) < 1e38;
}

static Tokens given_body(const Survey *survey, const Macro *macro) {
  const char *value = *macro->given ? macro->given + 1 : "1";
  Source source = {.text = value, .length = (uint32_t)strlen(value)};
  Table spellings = table_in(survey->arena);
  Lexer lexer = lexer_for(survey->context, &source, &spellings);
  Tokens body = {0};
  for (Token token; (token = lex_any_text(&lexer)).kind != TOKEN_END;)
    PUSH(survey->arena, body, token);
  return body;
}

// An #if cannot compare floats, but the length of an array can.
void pin_number(Text *text, MacroNumber number) {
  const char *name = number.name;
  if (number.is_integer) {
    bool is_count = is_engine_count(name); // which three.js replaces, even after an #ifdef
    if (!is_count) text_printf(text, "#ifdef %s\n", name);
    text_printf(text,
                "#if %s != %.0f\n#error this changes the surface: run warpc with -D %s=VALUE\n",
                name, number.value, name);
    text_add(text, is_count ? "#endif\n" : "#endif\n#endif\n");
    return;
  }
  double slack = 1e-5 * fabs(number.value); // for another spelling of pi
  text_printf(text, "#ifdef %s\nfloat %s_has_changed_so_run_warpc_with_D[float(%s) >= ", name, name,
              name);
  text_add_float(text, (float)(number.value - slack));
  text_printf(text, " && float(%s) <= ", name);
  text_add_float(text, (float)(number.value + slack));
  text_add(text, " ? 1 : -1];\n#endif\n");
}

// GLSL lets a macro be defined again, but only with the same text.
static void pin_given_text(MacroPlan *plan, const Macro *macro) {
  int parameters = (int)strcspn(macro->given, "=");
  text_printf(&plan->pins, "#define %s%.*s ", macro->name, parameters, macro->given);
  const char *body = macro->given[parameters] ? macro->given + parameters + 1 : "1";
  for (; *body; body++) text_add_char(&plan->pins, strchr("\r\n\\", *body) ? ' ' : *body);
  text_add(&plan->pins, "\n");
}

static void plan_given(Survey *survey, MacroPlan *plan, const Macro *macro) {
  if (!macro->is_compared && !is_in_code(survey, macro->name)) return;
  MacroNumber number = {macro->name, .is_compared = macro->is_compared};
  Definitions definitions = definitions_of(survey, macro->name);
  // The text may have changed it by the place where warpc's code reads it.
  for (int i = 0; i < definitions.count; i++)
    number.is_compared |= !definitions.items[i]->is_default;
  if (*macro->given != '(' && read_number(given_body(survey, macro), &number))
    PUSH(survey->arena, plan->numbers, number);
  else
    pin_given_text(plan, macro);
}

// The text may define it.
static void plan_default(Survey *survey, MacroPlan *plan, const Macro *macro,
                         Definitions definitions) {
  const Definition *first = definitions.items[0];
  MacroNumber number = {macro->name, .is_compared = macro->is_compared};
  bool is_plain =
      definitions.count == 1 && first->is_default && !first->takes_arguments && !macro->is_asked;
  if (is_plain && read_number(first->body, &number)) {
    PUSH(survey->arena, plan->numbers, number);
    return;
  }
  text_separate(&survey->defaults, " || ");
  text_printf(&survey->defaults, "defined(%s)", macro->name);
}

static Switch switch_for(Arena *arena, const char *name) {
  if (equal(name, "GL_ES")) return (Switch){NULL, "!defined(GL_ES)", "defined(GL_ES)"};
  if (equal(name, "__VERSION__"))
    return (Switch){"__VERSION__=100", "__VERSION__ < 300", "__VERSION__ >= 300"};
  return (Switch){name, format(arena, "defined(%s)", name), format(arena, "!defined(%s)", name)};
}

static void plan_undefined(Survey *survey, MacroPlan *plan, const Macro *macro) {
  bool is_read = is_in_code(survey, macro->name);
  bool is_switch = equal(macro->name, "__VERSION__") || (!macro->is_compared && !is_read);
  Switch way = switch_for(survey->arena, macro->name);
  if (is_switch && plan->switches.count < MOST_SWITCHES)
    PUSH(survey->arena, plan->switches, way);
  else if (!is_switch && !is_read && !macro->is_asked)
    pin_number(&plan->pins, (MacroNumber){macro->name, 0, true});
  else
    text_printf(&plan->pins,
                "#if %s\n#error this changes the surface: run warpc with -D %s%s\n#endif\n",
                way.test, macro->name, is_switch ? "" : "=VALUE");
}

static bool lacks_count(const Survey *survey, const Macro *macro) {
  return is_engine_count(macro->name) && !macro->given &&
         !definitions_of(survey, macro->name).count && survey->shader->engine->has_counts;
}

static void report_count(Context *context, const Macro *macro) {
  error(context, macro->first_test,
        "the position or the normal may rest on '%s', which only the engine knows", macro->name);
  note(context, NOWHERE, "give it with -D %s=NUMBER", macro->name);
}

static void plan_macro(Survey *survey, MacroPlan *plan, const Macro *macro) {
  Definitions definitions = definitions_of(survey, macro->name);
  if (lacks_count(survey, macro))
    report_count(survey->context, macro);
  else if (macro->given)
    plan_given(survey, plan, macro);
  else if (definitions.count)
    plan_default(survey, plan, macro, definitions);
  else
    plan_undefined(survey, plan, macro);
}

const MacroPlan *plan_macros(Context *context, const Program *program, WarpcStrings definitions,
                             Strings normals) {
  Survey survey = survey_macros(context, program, definitions);
  MacroPlan *plan = NEW(context->arena, MacroPlan);
  *plan = (MacroPlan){survey.influence, .pins = text_in(context->arena)};
  for (int i = 0; i < normals.count; i++) claim_all_that_reads(survey.influence, normals.items[i]);
  for (int i = 0; i < survey.macros.count; i++) {
    const Macro *macro = survey.macros.items[i];
    if (!is_open(&survey, macro)) continue;
    if (is_claimed_name(survey.influence, macro->name))
      plan_macro(&survey, plan, macro);
    else
      loosen_all_that_reads(survey.influence, macro->name);
  }
  if (survey.defaults.count)
    text_printf(&plan->pins,
                "#if %s\n#error one of these macros may change the surface: give it to warpc with "
                "-D\n#endif\n",
                text_string(&survey.defaults));
  return plan;
}

void warn_of_open_macros(Context *context, const Program *program, WarpcStrings definitions) {
  Survey survey = survey_macros(context, program, definitions);
  for (int i = 0; i < survey.macros.count; i++) {
    const Macro *macro = survey.macros.items[i];
    if (macro->given || definitions_of(&survey, macro->name).count) continue;
    if (!is_open(&survey, macro) || is_listed("GL_ES __VERSION__", macro->name)) continue;
    if (!is_claimed_name(survey.influence, macro->name)) continue;
    if (lacks_count(&survey, macro))
      report_count(context, macro);
    else
      warning(context, macro->first_test,
              "this condition may change the warp; if your program defines the macro, add -D %s",
              macro->name);
  }
}
