#include <string.h>

#include "syntax/preprocess.h"

typedef struct {
  Token name;
  bool takes_arguments, is_expanding;
  int parameter_count;
  Table parameters; // to each one's token in `first_parameter`'s line
  const Token *first_parameter;
  Tokens body;
  const char *file; // the identity of the one that defines it, or null
} Macro;

typedef struct {
  Tokens written, expanded;
  bool is_expanded;
} Argument;

typedef LIST(Argument) Arguments;

// A module does not see another's names, so an include guard must let it read its own copy.
static bool is_another_modules_guard(const Preprocessor *preprocessor, const Macro *macro) {
  Modules *modules = preprocessor->modules;
  if (macro->body.count || module_at(modules, macro->name.location) == modules->current)
    return false;
  return macro->file && equal(macro->file, LAST(preprocessor->files).identity);
}

bool is_defined(const Preprocessor *preprocessor, const char *name) {
  const Macro *macro = table_get(&preprocessor->macros, name);
  if (!macro) return equal(name, "__LINE__");
  return !is_another_modules_guard(preprocessor, macro);
}

// Gives where the body starts, or 0 if the list is malformed.
static int read_parameters(Macro *macro, Tokens line) {
  macro->first_parameter = &line.items[2];
  if (line.count > 2 && line.items[2].kind == TOKEN_RIGHT_PAREN) return 3;
  for (int at = 2; at + 1 < line.count && line.items[at].kind == TOKEN_NAME; at += 2) {
    table_set(&macro->parameters, line.items[at].text, &line.items[at]);
    macro->parameter_count++;
    if (line.items[at + 1].kind == TOKEN_RIGHT_PAREN) return at + 2;
    if (line.items[at + 1].kind != TOKEN_COMMA) break;
  }
  return 0;
}

static bool have_same_body(const Macro *a, const Macro *b) {
  if (a->body.count != b->body.count) return false;
  for (int i = 0; i < a->body.count; i++)
    if (a->body.items[i].text != b->body.items[i].text) return false;
  return true;
}

void define_macro(Preprocessor *preprocessor, Token directive, Tokens line) {
  Context *context = preprocessor->context;
  if (!line.count || line.items[0].kind != TOKEN_NAME)
    fatal(context, directive.location, "expected a macro's name after #define");
  Macro *macro = NEW(context->arena, Macro);
  *macro = (Macro){.name = line.items[0], .parameters = table_in(context->arena)};
  macro->file = LAST(preprocessor->files).identity;
  macro->takes_arguments =
      line.count > 1 && line.items[1].kind == TOKEN_LEFT_PAREN && !line.items[1].follows_space;
  int start = macro->takes_arguments ? read_parameters(macro, line) : 1;
  if (!start)
    fatal(context, line.items[1].location,
          "expected parameter names with commas between them, then ')'");
  macro->body = (Tokens){.items = line.items + start, .count = line.count - start};
  Macro *earlier = table_get(&preprocessor->macros, macro->name.text);
  GlslifyModule *module = preprocessor->modules->current;
  if (earlier && module_at(preprocessor->modules, earlier->name.location) != module) {
    PUSH(context->arena, module->replaced, (SavedMacro){macro->name.text, earlier});
  } else if (earlier && !have_same_body(earlier, macro)) {
    warning(context, macro->name.location, "the macro '%s' is redefined", macro->name.text);
    note(context, earlier->name.location, "it was defined here");
  }
  table_set(&preprocessor->macros, macro->name.text, macro);
  if (preprocessor->hooks) preprocessor->hooks->note_definition(preprocessor, macro->name);
}

static void push_back(Preprocessor *preprocessor, Token token) {
  PUSH(preprocessor->context->arena, preprocessor->pending, token);
}

static void push_all(Preprocessor *preprocessor, Token after, Tokens tokens) {
  push_back(preprocessor, after);
  for (int i = tokens.count - 1; i >= 0; i--) push_back(preprocessor, tokens.items[i]);
}

static Token next_unexpanded(Preprocessor *preprocessor) {
  while (preprocessor->pending.count) {
    Token token = preprocessor->pending.items[--preprocessor->pending.count];
    if (token.kind != TOKEN_MACRO_END) return token;
    Macro *finished = table_get(&preprocessor->macros, token.text);
    if (finished) finished->is_expanding = false;
  }
  return next_from_file(preprocessor);
}

static void add_token(Preprocessor *preprocessor, Tokens *tokens, Token token) {
  count_token(preprocessor, token.location);
  PUSH(preprocessor->context->arena, *tokens, token);
}

// Reads up to the closing parenthesis, and stretches `call` over it.
static Arguments read_arguments(Preprocessor *preprocessor, const Macro *macro, Location *call) {
  Context *context = preprocessor->context;
  Arguments arguments = {0};
  PUSH(context->arena, arguments, (Argument){0});
  for (int depth = 0;;) {
    Token token = next_unexpanded(preprocessor);
    if (token.kind == TOKEN_END)
      fatal(context, *call, "the arguments of the macro '%s' have no closing ')'",
            macro->name.text);
    depth += (token.kind == TOKEN_LEFT_PAREN) - (token.kind == TOKEN_RIGHT_PAREN);
    if (depth < 0) {
      *call = location_span(*call, token.location);
      return arguments;
    }
    if (token.kind == TOKEN_COMMA && !depth)
      PUSH(context->arena, arguments, (Argument){0});
    else
      add_token(preprocessor, &LAST(arguments).written, token);
  }
}

static void check_argument_count(Context *context, const Macro *macro, Arguments arguments,
                                 Location call) {
  bool is_empty = arguments.count == 1 && !arguments.items[0].written.count;
  if (arguments.count == macro->parameter_count || (is_empty && !macro->parameter_count)) return;
  error(context, call, "the macro '%s' takes %d argument%s, but is given %d", macro->name.text,
        macro->parameter_count, macro->parameter_count == 1 ? "" : "s",
        is_empty ? 0 : arguments.count);
  note(context, macro->name.location, "it is defined here");
  stop(context);
}

static Token pasted(Preprocessor *preprocessor, Token left, Token right) {
  Context *context = preprocessor->context;
  const char *text = format(context->arena, "%s%s", left.text, right.text);
  Source joined = {
      .text = text, .length = (uint32_t)strlen(text), .first_offset = left.location.offset};
  for (uint32_t i = 0; i < joined.length; i += 16) count_token(preprocessor, left.location);
  Lexer lexer = lexer_for(context, &joined, &preprocessor->spellings);
  Token token = text[0] == '/' && text[1] != '=' ? (Token){0} : lex(&lexer);
  if (token.location.length != joined.length)
    fatal(context, left.location, "'##' makes '%s', which is not one token", text);
  token.location = left.location;
  return token;
}

// What one token of the body becomes.
static Tokens replacement(Preprocessor *preprocessor, const Macro *macro, Arguments arguments,
                          Token *token, bool is_pasted) {
  const Token *parameter =
      token->kind == TOKEN_NAME ? table_get(&macro->parameters, token->text) : NULL;
  if (!parameter || !arguments.items) return (Tokens){.items = token, .count = 1};
  Argument *argument = &arguments.items[(parameter - macro->first_parameter) / 2];
  if (is_pasted) return argument->written;
  if (!argument->is_expanded) argument->expanded = expand_tokens(preprocessor, argument->written);
  argument->is_expanded = true;
  return argument->expanded;
}

static Tokens substitute(Preprocessor *preprocessor, const Macro *macro, Arguments arguments,
                         Location call) {
  Sources *sources = &preprocessor->context->sources;
  PUSH(sources->arena, sources->expansions, (Expansion){call, macro->name.text});
  uint32_t expansion = sources->expansions.count;
  Tokens result = {0};
  Token *left = NULL; // for a ## to paste onto
  for (int i = 0; i < macro->body.count; i++) {
    Token token = macro->body.items[i];
    if (token.kind == TOKEN_PASTE) continue;
    token.location.expansion = expansion;
    bool follows_paste = i > 0 && macro->body.items[i - 1].kind == TOKEN_PASTE;
    bool precedes_paste = i + 1 < macro->body.count && macro->body.items[i + 1].kind == TOKEN_PASTE;
    Tokens tokens =
        replacement(preprocessor, macro, arguments, &token, follows_paste || precedes_paste);
    for (int j = 0; j < tokens.count; j++) {
      if (j == 0 && follows_paste && left)
        *left = pasted(preprocessor, *left, tokens.items[0]);
      else
        add_token(preprocessor, &result, tokens.items[j]);
    }
    if (tokens.count || !follows_paste) left = tokens.count && result.count ? &LAST(result) : NULL;
  }
  return result;
}

// Gives false for the name of a macro with parameters that no arguments follow.
static bool expand(Preprocessor *preprocessor, Macro *macro, Token name) {
  Arguments arguments = {0};
  if (macro->takes_arguments) {
    Token next = next_unexpanded(preprocessor);
    if (next.kind != TOKEN_LEFT_PAREN) {
      push_back(preprocessor, next);
      return false;
    }
    arguments = read_arguments(preprocessor, macro, &name.location);
    check_argument_count(preprocessor->context, macro, arguments, name.location);
  }
  Tokens tokens = substitute(preprocessor, macro, arguments, name.location);
  push_all(preprocessor, (Token){.kind = TOKEN_MACRO_END, .text = name.text}, tokens);
  macro->is_expanding = true;
  return true;
}

static Token line_number(Preprocessor *preprocessor, Token token) {
  const Sources *sources = &preprocessor->context->sources;
  token.kind = TOKEN_INTEGER;
  token.text = format(sources->arena, "%d",
                      line_at(sources, outside_macros(sources, token.location)).number);
  return token;
}

Token next_expanded(Preprocessor *preprocessor) {
  for (;;) {
    Token token = next_unexpanded(preprocessor);
    if (token.kind != TOKEN_NAME || token.is_painted) return token;
    if (!preprocessor->macro_depth)
      notice_declaration(preprocessor->modules, preprocessor->previous, token);
    Macro *macro = table_get(&preprocessor->macros, token.text);
    if (!macro) return equal(token.text, "__LINE__") ? line_number(preprocessor, token) : token;
    token.is_painted =
        macro->is_expanding || hides_macro(preprocessor->modules, token, macro->name.location);
    if (token.is_painted || !expand(preprocessor, macro, token)) return token;
  }
}

Tokens expand_tokens(Preprocessor *preprocessor, Tokens tokens) {
  if (!tokens.count) return tokens;
  if (++preprocessor->macro_depth > LIMIT_MACRO_DEPTH)
    fatal(preprocessor->context, tokens.items[0].location,
          "macro calls are nested more than %d deep, which is the limit", LIMIT_MACRO_DEPTH);
  push_all(preprocessor, (Token){.kind = TOKEN_END}, tokens);
  Tokens result = {0};
  for (Token token; (token = next_expanded(preprocessor)).kind != TOKEN_END;)
    add_token(preprocessor, &result, token);
  preprocessor->macro_depth--;
  return result;
}
