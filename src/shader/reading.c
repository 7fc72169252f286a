// What a whole shader's text may have that a warp's does not, and what is noted of it.
#include "shader/reading.h"

#include <stdlib.h>

#include "shader/macros/plan.h"

static void note_inclusion(Preprocessor *preprocessor) {
  Shader *shader = preprocessor->program->shader;
  PUSH(preprocessor->context->arena, shader->inclusions, (Inclusion){preprocessor->directive});
}

static void note_included(Preprocessor *preprocessor, const Source *source) {
  LAST(preprocessor->program->shader->inclusions).source = source;
}

static void read_version(Preprocessor *preprocessor, Token directive, Tokens line) {
  Shader *shader = preprocessor->program->shader;
  if (shader->version) return;
  long number = line.count ? strtol(line.items[0].text, NULL, 10) : 0;
  if (number < 100 || number > 460)
    fatal(preprocessor->context, directive.location, "expected a version from 100 to 460");
  shader->version = (int)number;
  shader->version_line = preprocessor->directive;
  if (!is_es_version(shader->version)) table_set(&preprocessor->macros, "GL_ES", NULL);
  if (shader->version == 320 || shader->version >= 400)
    open_definition(preprocessor, "fma(a,b,c)=((a)*(b)+(c))");
  table_set(&preprocessor->macros, "__VERSION__", NULL);
  open_definition(preprocessor,
                  format(preprocessor->context->arena, "__VERSION__=%d", shader->version));
}

static void note_definition(Preprocessor *preprocessor, Token name) {
  Shader *shader = preprocessor->program->shader;
  if (shader->variation.is_for_desktop && equal(name.text, "GL_ES"))
    table_set(&preprocessor->macros, name.text, NULL);
  PUSH(preprocessor->context->arena, shader->macros, name.text);
}

static void note_binding(Preprocessor *preprocessor, Token name, const char *value) {
  Shader *shader = preprocessor->program->shader;
  PUSH(preprocessor->context->arena, shader->bindings, (BindPragma){name, value});
}

static void note_layout(Screen *screen, Tokens qualifiers) {
  enum { MOST_LOCATIONS = 1000 };
  long location = -1;
  bool awaits_location = false;
  bool is_specialised = false;
  for (int i = 0; i < qualifiers.count; i++) {
    Token token = qualifiers.items[i];
    is_specialised |= equal(token.text, "constant_id");
    if (token.kind == TOKEN_NAME) awaits_location = equal(token.text, "location");
    if (token.kind == TOKEN_INTEGER && awaits_location) location = strtol(token.text, NULL, 0);
  }
  bool is_attribute = equal(peek_token(screen).text, "in");
  if (is_attribute && location >= 0 && location < MOST_LOCATIONS)
    shader_of(screen)->reading.location_after = (int)location + 1;
  // The program may give a specialisation constant another value.
  if (is_specialised && peek_kind(screen) == TOKEN_QUALIFIER) screen->ahead.text = "uniform";
}

// The first name after `layout(location = N) in` is the type.
static void note_attribute_type(Shader *shader, const char *type) {
  int next = shader->reading.location_after;
  if (starts_with(type, "mat")) next += 3;
  if (next > shader->free_location) shader->free_location = next;
  shader->reading.location_after = 0;
}

static Token as_kind(Token token, int kind) {
  token.kind = (uint8_t)kind;
  return token;
}

// `= {1, 2}` goes on as a call of a function named "{", which the checker makes a constructor.
static Token screen_list(Screen *screen, Token token) {
  BraceLists *lists = &shader_of(screen)->reading.lists;
  if (token.kind == TOKEN_ASSIGN && peek_kind(screen) == TOKEN_LEFT_BRACE) lists->is_next = true;
  if (token.kind == TOKEN_LEFT_BRACE && (lists->is_next || lists->depth)) {
    lists->is_next = false;
    lists->depth++;
    shader_of(screen)->reading.held = as_kind(token, TOKEN_LEFT_PAREN);
    return as_kind(token, TOKEN_NAME);
  }
  if (token.kind == TOKEN_COMMA && lists->depth && peek_kind(screen) == TOKEN_RIGHT_BRACE)
    token = take_token(screen);
  if (token.kind != TOKEN_RIGHT_BRACE || !lists->depth) return token;
  lists->depth--;
  return as_kind(token, TOKEN_RIGHT_PAREN);
}

// Godot has the first two after `varying`, and `precise` can stand before any type.
static bool is_qualifier_before_type(Screen *screen, Token token) {
  if (token.kind != TOKEN_NAME || !is_listed("flat smooth precise", token.text)) return false;
  return peek_kind(screen) == TOKEN_NAME || peek_kind(screen) == TOKEN_PRECISION_QUALIFIER;
}

// Null unless the token is from the body of a macro that is read as an input.
static const MacroNumber *input_of_token(Screen *screen, Token token) {
  MacroNumbers inputs = shader_of(screen)->variation.inputs;
  if (!token.location.expansion) return NULL;
  const Sources *sources = &screen->preprocessor->context->sources;
  const char *macro = sources->expansions.items[token.location.expansion - 1].macro;
  for (int i = 0; i < inputs.count; i++)
    if (equal(inputs.items[i].name, macro)) return &inputs.items[i];
  return NULL;
}

static Token screen_macro_number(Screen *screen, Token token) {
  const MacroNumber *number = input_of_token(screen, token);
  if (!number) return token;
  token.text = name_of_macro_input(screen->preprocessor->context->arena, number->name);
  return as_kind(token, TOKEN_NAME);
}

static bool is_memory_qualifier(Screen *screen, Token token) {
  const char *words = "readonly restrict coherent volatile";
  if (token.kind != TOKEN_NAME || !is_listed(words, token.text)) return false;
  return peek_kind(screen) == TOKEN_NAME && shader_of(screen)->version >= 310;
}

// A storage buffer goes on as a block of uniforms, and its open array gets a length that lowering
// does not hold it to.
static Token screen_buffer(Screen *screen, Token token) {
  Shader *shader = shader_of(screen);
  ReadingState *reading = &shader->reading;
  Context *context = screen->preprocessor->context;
  if (equal(token.text, "buffer") && peek_kind(screen) == TOKEN_NAME) {
    PUSH(context->arena, shader->buffers, token.location);
    reading->is_in_buffer = true;
    token.text = "uniform";
    return as_kind(token, TOKEN_QUALIFIER);
  }
  if (reading->has_open_array && reading->before.kind == TOKEN_DOT && equal(token.text, "length") &&
      peek_kind(screen) == TOKEN_LEFT_PAREN)
    fatal(context, token.location,
          "warpc cannot take '.length()' beside a storage buffer; pass the length as a uniform");
  if (!reading->is_in_buffer) return token;
  LAST(shader->buffers) = location_span(LAST(shader->buffers), token.location);
  if (token.kind == TOKEN_SEMICOLON && reading->is_past_members)
    reading->is_in_buffer = reading->is_past_members = false;
  reading->is_past_members |= token.kind == TOKEN_RIGHT_BRACE;
  if (token.kind == TOKEN_LEFT_BRACKET && peek_kind(screen) == TOKEN_RIGHT_BRACKET) {
    reading->has_open_array = true;
    reading->held = (Token){"2", token.location, TOKEN_INTEGER};
  }
  return token;
}

static bool is_skipped(Screen *screen, Token token) {
  const Engine *engine = shader_of(screen)->engine;
  if (token.kind == TOKEN_NAME) table_set(&shader_of(screen)->words, token.text, screen);
  if (token.kind == TOKEN_MINUS && input_of_token(screen, token)) return true;
  if (is_memory_qualifier(screen, token)) return true;
  if (engine->skip_own_words && engine->skip_own_words(screen, token)) return true;
  return !equal(token.text, "flat") && is_qualifier_before_type(screen, token);
}

static Token next_token(Screen *screen) {
  Shader *shader = shader_of(screen);
  Token token = shader->reading.held;
  shader->reading.held.kind = TOKEN_END;
  if (token.kind) return token;

  do token = take_token(screen);
  while (is_skipped(screen, token));
  shader->names_low_precision |= is_listed("mediump lowp", token.text);
  if (is_qualifier_before_type(screen, token)) return as_kind(token, TOKEN_QUALIFIER);
  if (token.kind == TOKEN_NAME && shader->reading.location_after)
    note_attribute_type(shader, token.text);
  token = screen_buffer(screen, screen_macro_number(screen, token));
  shader->reading.before = token;
  return screen_list(screen, token);
}

const ReadingHooks reading_hooks = {.note_inclusion = note_inclusion,
                                    .note_included = note_included,
                                    .include_chunk = include_chunk,
                                    .note_definition = note_definition,
                                    .read_version = read_version,
                                    .note_binding = note_binding,
                                    .note_layout = note_layout,
                                    .next_token = next_token};
