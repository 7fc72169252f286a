// Validates a mended shader as its engine would compile it.
#include <string.h>

#include "shader/mend/mend.h"
#include "target/aggregates.h"
#include "target/verdict.h"
#include "write/reserved.h"

// How engines compile a shader that has no #version.
static const char webgl1[] = "#version 100\nprecision highp float;\n";
static const char webgl2[] =
    "#version 300 es\nprecision highp float;\nprecision highp sampler3D;\nprecision highp "
    "sampler2DArray;\n"
    "#define attribute in\n#define varying out\n#define texture2D texture\n#define textureCube "
    "texture\n"
    "#define texture2DLodEXT textureLod\n#define textureCubeLodEXT textureLod\n";
// GLSL 1.10 has texture2DLod in a vertex shader, but glslang wants to be asked.
#define LOD_EXTENSION "#extension GL_ARB_shader_texture_lod : enable\n"
static const char desktop[] = "#version 110\n" LOD_EXTENSION;

static void declare_engine_variable(Text *text, const Shader *shader, const Variable *variable) {
  const char *qualifier = "";
  if (variable->role == ROLE_UNIFORM) qualifier = "uniform ";
  if (variable->role == ROLE_ATTRIBUTE) qualifier = shader->has_in_and_out ? "in " : "attribute ";
  text_printf(text, "%s%s;\n", qualifier,
              spell_declaration(text->arena, language_at(0), variable->type, variable->name));
}

static void declare_count(Text *text, const Mending *mending, const char *name) {
  const char *value = table_get(&mending->shader->engine_variables, name) ? "1" : "0";
  for (int i = 0; i < mending->definitions.count; i++) {
    const char *given = mending->definitions.items[i];
    if (starts_with(given, name) && given[strlen(name)] == '=') value = given + strlen(name) + 1;
  }
  text_printf(text, "#define %s %s\n", name, value);
}

static const char *declare_engine_names(const Mending *mending) {
  const Shader *shader = mending->shader;
  Text text = text_in(mending->context->arena);
  for (uint32_t i = 0; i < shader->engine_variables.capacity; i++) {
    const Variable *variable = shader->engine_variables.entries[i].value;
    if (variable && variable->engine && !starts_with(variable->name, "gl_"))
      declare_engine_variable(&text, shader, variable);
  }
  for (int i = 0; i < shader->supplies.count; i++)
    if (shader->supplies.items[i].is_from_chunk)
      declare_engine_variable(&text, shader, shader->supplies.items[i].variable);
  for (int i = 0; shader->engine->has_counts && engine_count(i); i++)
    if (!table_get(&shader->words, engine_count(i)) ||
        table_get(&shader->engine_variables, engine_count(i)))
      declare_count(&text, mending, engine_count(i));
  return text_string(&text);
}

// What warpc wrote, after plain declarations of what it reads.
static const char *generated_alone(const Mending *mending) {
  Arena *arena = mending->context->arena;
  const Module *module = mending->module;
  const Language *language = language_at(0);
  Text text = text_in(arena);
  text_printf(&text, "%s#define texture2DLod textureLod\n#define textureCubeLod textureLod\n",
              webgl2);
  AggregateWriter aggregates = aggregate_writer(arena, language);
  for (int i = INPUT_FIRST_DECLARED; i < module->inputs.count; i++) {
    const Global *input = &module->inputs.items[i];
    Port port = new_port(input->name, input->type, QUALIFIER_UNIFORM);
    port.global = input;
    if (input->is_argument || !has_values(input->type)) continue;
    if (starts_with(input->name, "gl_") || glsl_reserves(input->name))
      text_printf(&text, "#define %s builtin%d\n", input->name, i);
    if (aggregate_of(port))
      declare_aggregate(&aggregates, port, &text);
    else
      text_printf(&text, "uniform %s;\n",
                  spell_declaration(arena, language, input->type, input->name));
  }
  Text library = mending->library;
  return format(arena, "%s%s\n%svoid main() {\n%s%s}\n", text_string(&text), text_string(&library),
                mending->code.helpers, mending->code.supplies, mending->code.before);
}

typedef struct {
  WarpcValidator *validator;
  Context *context;
  const char *text; // the first that was rejected
  WarpcVerdict verdict;
} Judge;

static bool accepts(Judge *judge, const char *text, bool is_for_vulkan) {
  WarpcVerdict verdict = judge->validator((WarpcShader){text, false, is_for_vulkan});
  if (verdict.outcome == WARPC_VALIDATOR_OUT_OF_MEMORY)
    longjmp(judge->context->stop, ARENA_EXHAUSTED);
  if (verdict.outcome == WARPC_VALID) return true;
  if (!judge->text) judge->verdict = verdict;
  if (!judge->text) judge->text = text;
  return false;
}

static bool accepts_in_some_dialect(Judge *judge, const Mending *mending, TextKind kind) {
  const Shader *shader = mending->shader;
  const char *names = declare_engine_names(mending);
  if (shader->version == 110 || shader->version == 120)
    names = format(judge->context->arena, "%s%s", LOD_EXTENSION, names);
  if (shader->version) {
    const char *text = mended_text(mending, kind, names);
    if (accepts(judge, text, false)) return true;
    if (shader->version >= 140 && strstr(judge->verdict.complaints[0].message, "Vulkan"))
      judge->text = NULL;
    return shader->version >= 140 && accepts(judge, text, true);
  }
  bool is_modern = has_engine_prefix(mending) || shader->has_in_and_out;
  const char *const prefixes[] = {is_modern ? webgl2 : webgl1, is_modern ? webgl1 : webgl2,
                                  desktop};
  for (int i = 0; i < COUNT_OF(prefixes) - is_modern; i++)
    if (accepts(
            judge,
            mended_text(mending, kind, format(judge->context->arena, "%s%s", prefixes[i], names)),
            false))
      return true;
  return false;
}

static void note_verdict(const Judge *judge) {
  for (int i = 0; i < judge->verdict.complaint_count; i++) {
    note(judge->context, NOWHERE, "%s", judge->verdict.complaints[i].message);
    quote_line(judge->context, judge->text, judge->verdict.complaints[i].line);
  }
}

static WarpcStatus report_own_fault(const Judge *judge) {
  error(judge->context, NOWHERE,
        "glslang rejects the output; this is a bug in warpc, so please report it with the shader "
        "and the command");
  note_verdict(judge);
  return WARPC_REJECTED;
}

// glslang cannot read an engine's own language, but what warpc writes is GLSL too.
WarpcStatus validate_mending(WarpcValidator *validator, const Mending *mending) {
  Context *context = mending->context;
  Judge whole = {validator, context};
  Judge author = whole;
  if (mending->shader->engine->has_own_language)
    return accepts(&whole, generated_alone(mending), false) ? WARPC_DONE : report_own_fault(&whole);
  if (accepts_in_some_dialect(&whole, mending, TEXT_TO_VALIDATE)) return WARPC_DONE;
  if (accepts_in_some_dialect(&author, mending, TEXT_OF_AUTHOR)) return report_own_fault(&whole);
  error(context, NOWHERE, "glslang rejects the shader's own text, which warpc hands back as it is");
  note_verdict(&author);
  if (author.verdict.complaint_count &&
      strstr(author.verdict.complaints[0].message, "undefined macro"))
    note(context, NOWHERE, "if your program defines that macro, give it with -D NAME=VALUE");
  note(context, NOWHERE, "if your engine takes it, add --no-validate");
  return WARPC_ERRORS;
}
