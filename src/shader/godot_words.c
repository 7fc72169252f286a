// Godot's shading language is GLSL but for some words, which these drop on the way to the parser.
#include <stdlib.h>

#include "shader/reading.h"

// warpc's own code must keep clear of the shader's names, and agree with its literals.
static void note_token(Screen *screen, Token token) {
  Shader *shader = shader_of(screen);
  Arena *arena = screen->preprocessor->context->arena;
  if (token.kind == TOKEN_NAME) table_set(&shader->words, token.text, shader);
  shader->is_old |= token.kind == TOKEN_NAME && is_listed(shader->engine->old_words, token.text);
  // The default of a uniform is data, which Godot does not round.
  if (token.kind != TOKEN_REAL || shader->reading.is_in_default) return;
  PUSH(arena, shader->floats, (float)strtod(token.text, NULL));
}

static void read_shader_type(Screen *screen) {
  Token type = take_token(screen);
  if (!equal(type.text, "spatial"))
    fatal(screen->preprocessor->context, type.location,
          "only a spatial shader has a mesh with normals, and this is '%s'", type.text);
}

static void read_setting(Screen *screen) {
  Shader *shader = shader_of(screen);
  while (peek_kind(screen) != TOKEN_SEMICOLON && peek_kind(screen) != TOKEN_END) {
    const char *mode = take_token(screen).text;
    if (equal(mode, "skip_vertex_transform")) shader->space = IN_VIEW;
    if (equal(mode, "world_vertex_coords") && shader->space == IN_MODEL) shader->space = IN_WORLD;
  }
}

// A range of anything but plain numbers is only a hint that is lost.
static bool read_number(Screen *screen, double *value) {
  bool is_negative = peek_kind(screen) == TOKEN_MINUS;
  if (is_negative) take_token(screen);
  if (peek_kind(screen) != TOKEN_REAL && peek_kind(screen) != TOKEN_INTEGER) return false;
  *value = strtod(take_token(screen).text, NULL) * (is_negative ? -1 : 1);
  return true;
}

static bool eat(Screen *screen, int kind) {
  if (peek_kind(screen) != kind) return false;
  take_token(screen);
  return true;
}

static void read_range(Screen *screen) {
  RangePragma range = {shader_of(screen)->reading.uniform};
  bool is_whole = eat(screen, TOKEN_LEFT_PAREN) && read_number(screen, &range.low) &&
                  eat(screen, TOKEN_COMMA) && read_number(screen, &range.high);
  if (is_whole && range.low < range.high && range.low > -1e38 && range.high < 1e38)
    PUSH(screen->preprocessor->context->arena, screen->preprocessor->program->ranges, range);
}

static void read_hints(Screen *screen) {
  for (int next; (next = peek_kind(screen)) != TOKEN_END && next != TOKEN_ASSIGN &&
                 next != TOKEN_SEMICOLON;) {
    Token hint = take_token(screen);
    note_token(screen, hint);
    if (equal(hint.text, "hint_range")) read_range(screen);
  }
}

static void skip_function(Screen *screen) {
  int depth = 0;
  while (peek_kind(screen) != TOKEN_END) {
    int kind = take_token(screen).kind;
    depth += (kind == TOKEN_LEFT_BRACE) - (kind == TOKEN_RIGHT_BRACE);
    if (kind == TOKEN_RIGHT_BRACE && depth <= 0) return;
  }
}

// Keeps track of the uniform that is being declared, whose hints follow a ':'.
static bool skip_in_uniform(Screen *screen, Token token) {
  ReadingState *reading = &shader_of(screen)->reading;
  bool is_open = reading->is_in_uniform;
  if (equal(token.text, "uniform")) reading->is_in_uniform = true;
  if (is_open && token.kind == TOKEN_ASSIGN) reading->is_in_default = true;
  if (token.kind == TOKEN_SEMICOLON) reading->is_in_default = false;
  if (token.kind == TOKEN_SEMICOLON || token.kind == TOKEN_ASSIGN) reading->is_in_uniform = false;
  if (is_open && token.kind == TOKEN_NAME) reading->uniform = token;
  if (!is_open || token.kind != TOKEN_COLON) return false;
  read_hints(screen);
  return true;
}

bool skip_godot_words(Screen *screen, Token token) {
  note_token(screen, token);
  if (skip_in_uniform(screen, token)) return true;
  if (token.kind != TOKEN_NAME) return false;
  const char *next = peek_token(screen).text;
  if (is_listed("global instance", token.text)) return equal(next, "uniform");
  if (equal(token.text, "void") && is_listed("fragment light", next)) {
    skip_function(screen);
    return true;
  }
  if (!is_listed("shader_type render_mode stencil_mode group_uniforms", token.text)) return false;
  if (equal(token.text, "shader_type")) read_shader_type(screen);
  read_setting(screen);
  return true;
}
