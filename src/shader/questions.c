// A whole shader is compiled again by its engine, which may define macros that warpc never saw.
// This notes which of them could make a difference.
#include <ctype.h>
#include <stdlib.h>

#include "shader/reading.h"

// With those by which an engine turns one version of GLSL into another.
static bool is_reserved(const char *name) {
  static const char aliases[] = "attribute varying texture textureLod textureProj texture2D "
                                "texture2DLod texture2DProj texture2DProjLod "
                                "texture2DLodEXT texture2DProjLodEXT texture2DGradEXT "
                                "texture2DProjGradEXT texture3D textureCube "
                                "textureCubeLod textureCubeLodEXT textureCubeGradEXT";
  return is_listed("defined true false WARPC", name) || is_listed(aliases, name) ||
         starts_with(name, "GL_") || starts_with(name, "__");
}

static bool is_in_chunk(const Preprocessor *preprocessor) {
  const char *identity = LAST(preprocessor->files).identity;
  return identity && identity[0] == '<' && preprocessor->files.count > 1;
}

static void ask(Preprocessor *preprocessor, const char *definition, const char *test,
                bool is_by_value) {
  Question question = {definition, test, preprocessor->directive.offset, is_by_value,
                       is_in_chunk(preprocessor)};
  PUSH(preprocessor->context->arena, preprocessor->program->shader->questions, question);
}

static bool is_read_by_value(Token directive, Tokens line, int at) {
  if (at && line.items[at - 1].kind == TOKEN_LEFT_PAREN) at--;
  return !ends_with(directive.text, "def") && !(at && equal(line.items[at - 1].text, "defined"));
}

// At, and just past, each number that it may be compared with.
static void add_values(Arena *arena, Strings *definitions, const char *name, Tokens line) {
  enum { MOST = 16 };
  for (int i = 0; i < line.count && definitions->count < MOST; i++) {
    if (line.items[i].kind != TOKEN_INTEGER) continue;
    long long value = (int32_t)strtoull(line.items[i].text, NULL, 0);
    for (int past = 0; past < 2; past++)
      PUSH(arena, *definitions, format(arena, "%s=%lld", name, value + past));
  }
}

static void ask_of_open_macro(Preprocessor *preprocessor, const char *name, Tokens line,
                              bool is_by_value) {
  Arena *arena = preprocessor->context->arena;
  Strings definitions = {0};
  PUSH(arena, definitions, name);
  if (is_by_value) add_values(arena, &definitions, name, line);
  for (int i = 0; i < definitions.count; i++)
    ask(preprocessor, definitions.items[i], format(arena, "defined(%s)", name), is_by_value);
  table_set(&preprocessor->program->shader->reading.asked, name, arena);
}

void note_questions(Preprocessor *preprocessor, Token directive, Tokens line) {
  Shader *shader = preprocessor->program->shader;
  for (int i = 0; i < line.count; i++) {
    const char *name = line.items[i].text;
    if (equal(name, "__VERSION__") && !shader->version)
      ask(preprocessor, "__VERSION__=100", "__VERSION__ < 300", false);
    if (line.items[i].kind != TOKEN_NAME || is_reserved(name)) continue;
    bool is_by_value = is_read_by_value(directive, line, i);
    if (!is_defined(preprocessor, name)) ask_of_open_macro(preprocessor, name, line, is_by_value);
    Default *given = table_get(&shader->reading.defaults, name);
    if (given && is_by_value) add_values(preprocessor->context->arena, &given->others, name, line);
  }
}

static Default read_default(Arena *arena, const char *name, Tokens body, bool takes_arguments) {
  Default given = {name};
  bool has_sign = body.count == 2 && body.items[0].kind == TOKEN_MINUS;
  const char *digits = LAST(body).text;
  given.is_number = !takes_arguments && body.count == 1 + has_sign &&
                    (isdigit((unsigned char)*digits) || (*digits == '.' && digits[1]));
  if (!given.is_number) {
    PUSH(arena, given.others, format(arena, "%s=", name));
    return given;
  }
  given.value =
      LAST(body).kind == TOKEN_INTEGER ? (double)strtoull(digits, NULL, 0) : strtod(digits, NULL);
  if (has_sign) given.value = -given.value;
  PUSH(arena, given.others, format(arena, "%s=(%s%s+1)", name, has_sign ? "-" : "", digits));
  if (given.value != 0) PUSH(arena, given.others, format(arena, "%s=(%s*0)", name, digits));
  return given;
}

static void drop_questions(Shader *shader, const char *test) {
  int kept = 0;
  for (int i = 0; i < shader->questions.count; i++)
    if (!equal(shader->questions.items[i].test, test))
      shader->questions.items[kept++] = shader->questions.items[i];
  shader->questions.count = kept;
}

void note_definition(Preprocessor *preprocessor, Token name, Tokens body, bool takes_arguments) {
  Arena *arena = preprocessor->context->arena;
  Shader *shader = preprocessor->program->shader;
  if (is_reserved(name.text)) return;
  PUSH(arena, shader->macros, name.text);
  bool is_from_command = !LAST(preprocessor->files).identity;
  if (!is_from_command && !table_get(&shader->reading.asked, name.text)) return;
  drop_questions(shader, format(arena, "defined(%s)", name.text));
  // One with no value is an include guard.
  if (!body.count || is_in_chunk(preprocessor) || table_get(&shader->reading.defaults, name.text))
    return;
  Default *given = NEW(arena, Default);
  *given = read_default(arena, name.text, body, takes_arguments);
  given->is_from_command = is_from_command;
  table_set(&shader->reading.defaults, name.text, given);
  PUSH(arena, shader->defaults, given);
}
