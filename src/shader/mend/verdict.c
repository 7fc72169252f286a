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

static const char *declare_engine_names(const Mending *mending) {
  const Module *module = mending->module;
  const char *attribute = mending->shader->has_in_and_out ? "in" : "attribute";
  Text text = text_in(mending->context->arena);
  for (int i = INPUT_FIRST_DECLARED; i < module->inputs.count; i++) {
    const Global *input = &module->inputs.items[i];
    if (!input->engine || starts_with(input->name, "gl_")) continue;
    text_printf(&text, "%s %s %s;\n", input->qualifier == QUALIFIER_UNIFORM ? "uniform" : attribute,
                input->type->name, input->name);
  }
  const char *outputs = mending->shader->engine->outputs.declarations;
  if (outputs) text_add(&text, outputs);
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
    bool is_declared_below = holds_slopes(module, i) && !input->engine;
    if (input->is_argument || is_declared_below || !has_values(input->type)) continue;
    if (starts_with(input->name, "gl_") || glsl_reserves(input->name))
      text_printf(&text, "#define %s builtin%d\n", input->name, i);
    if (aggregate_of(port))
      declare_aggregate(&aggregates, port, &text);
    else
      text_printf(&text, "uniform %s;\n",
                  spell_declaration(arena, language, input->type, input->name));
  }
  Text preamble = mending->preamble;
  return format(arena, "%s%s%s%svoid main() {}\n", text_string(&text), text_string(&preamble),
                join_functions(mending, true), mending->slope_functions);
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

static bool accepts_in_some_dialect(Judge *judge, const Mending *mending) {
  const Shader *shader = mending->shader;
  const char *names = declare_engine_names(mending);
  if (shader->version == 110 || shader->version == 120)
    names = format(judge->context->arena, "%s%s", LOD_EXTENSION, names);
  if (shader->version) {
    const char *text = mended_text(mending, names);
    if (accepts(judge, text, false)) return true;
    if (shader->version >= 140 && strstr(judge->verdict.complaints[0].message, "Vulkan"))
      judge->text = NULL;
    return shader->version >= 140 && accepts(judge, text, true);
  }
  bool is_modern = has_engine_prefix(mending) || shader->has_in_and_out;
  const char *const prefixes[] = {is_modern ? webgl2 : webgl1, is_modern ? webgl1 : webgl2,
                                  desktop};
  for (int i = 0; i < COUNT_OF(prefixes) - is_modern; i++)
    if (accepts(judge,
                mended_text(mending, format(judge->context->arena, "%s%s", prefixes[i], names)),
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

// glslang cannot read an engine's own language, but what warpc writes is GLSL too.
bool validate_mending(WarpcValidator *validator, const Mending *mending) {
  Context *context = mending->context;
  Judge whole = {validator, context};
  Judge own = whole;
  bool is_glsl = !mending->shader->engine->has_own_language;
  if (is_glsl && accepts_in_some_dialect(&whole, mending)) return true;
  if (!accepts(&own, generated_alone(mending), false)) {
    error(context, NOWHERE,
          "glslang rejects the output; this is a bug in warpc, so please report it with the shader "
          "and the command");
    note_verdict(&own);
    return false;
  }
  if (!is_glsl) return true;
  error(context, NOWHERE, "glslang rejects the shader's own text, which warpc hands back as it is");
  note_verdict(&whole);
  if (whole.verdict.complaint_count &&
      strstr(whole.verdict.complaints[0].message, "undefined macro"))
    note(context, NOWHERE, "if your program defines that macro, give it with -D NAME=VALUE");
  note(context, NOWHERE, "if your engine takes it, add --no-validate");
  return false;
}
