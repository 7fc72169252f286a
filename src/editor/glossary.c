#include "editor/glossary.h"

#include <string.h>

#include "ir/type.h"

enum { LONGEST_FORM = 400, NONE = -1 };

typedef struct {
  int first_word;
  const char *owner; // if it holds members
  bool is_interface;
} Block;

typedef struct {
  Context *context;
  Glossary *glossary;
  const Source *source;
  Tokens tokens;
  LIST(Block) blocks;
  int depth;          // of round and square brackets
  int first_in_round; // the first parameter, or loop counter, that waits for its block
  // The declaration that a comma would go on with.
  const char *type, *prefix;
  int type_depth;
} Reader;

static const char *start_of(const Reader *reader, Token token) {
  return reader->source->text + (token.location.offset - reader->source->first_offset);
}

static const char *line_start(const Source *source, const char *at) {
  while (at > source->text && at[-1] != '\n') at--;
  return at;
}

// The // lines right above. The library's other comments are for those who work on it, so there
// only /// counts.
static const char *comment_above(const Reader *reader, const char *at) {
  const Source *source = reader->source;
  const char *mark = source->is_library ? "///" : "//";
  const char *end = at, *first;
  while (end > source->text && (end[-1] == ' ' || end[-1] == '\t')) end--;
  if (end > source->text && end[-1] != '\n') return NULL;
  for (first = end; first > source->text;) {
    const char *above = line_start(source, first - 1);
    if (!starts_with(above + strspn(above, " \t"), mark)) break;
    first = above;
  }
  Text about = text_in(reader->context->arena);
  for (const char *line = first; line < end; line = next_line(line)) {
    const char *words = line + strspn(line, " \t/");
    text_separate(&about, "\n");
    text_add_bytes(&about, words, strcspn(words, "\n"));
  }
  return about.count ? text_string(&about) : NULL;
}

static const char *spell(const Reader *reader, const Token *first, const Token *last) {
  Text form = text_in(reader->context->arena);
  for (const Token *token = first; token <= last && form.count < LONGEST_FORM; token++) {
    bool is_apart = token > first && (token->follows_space || token[-1].kind == TOKEN_COMMA);
    if (is_apart && token[-1].kind != TOKEN_LEFT_PAREN) text_add_char(&form, ' ');
    text_add(&form, token->text);
  }
  return text_string(&form);
}

static Word *add_word(Reader *reader, WordKind kind, const Token *name, const Token *first) {
  PUSH(reader->context->arena, *reader->glossary,
       (Word){kind, name->text, .about = comment_above(reader, start_of(reader, *first)),
              .location = name->location});
  return &LAST(*reader->glossary);
}

static void read_directive(Reader *reader, Tokens line) {
  const Token *token = line.items, *name = NULL;
  if (line.count > 2 && equal(token[1].text, "define")) name = &token[2];
  if (line.count > 5 && equal(token[2].text, "glslify") && token[5].kind == TOKEN_ASSIGN)
    name = &token[4];
  if (name && name->kind == TOKEN_NAME)
    add_word(reader, WORD_MACRO, name, token)->form = spell(reader, token, &LAST(line));
}

static void read_tokens(Reader *reader) {
  Arena *arena = reader->context->arena;
  Table spellings = table_in(arena);
  Lexer lexer = lexer_for(reader->context, reader->source, &spellings);
  Tokens directive = {0};
  for (bool starts_line = true;;) {
    Token token = lex_any_text(&lexer);
    bool ends_line = token.kind == TOKEN_NEWLINE || token.kind == TOKEN_END;
    if (token.kind == TOKEN_NAME) token.kind = keyword_kind(token.text);
    if (ends_line) {
      read_directive(reader, directive);
      directive.count = 0;
    } else if (directive.count || (starts_line && token.kind == TOKEN_HASH)) {
      PUSH(arena, directive, token);
    } else {
      token.follows_space |= starts_line;
      PUSH(arena, reader->tokens, token);
    }
    starts_line = ends_line;
    if (token.kind != TOKEN_END) continue;
    PUSH(arena, reader->tokens, token);
    return;
  }
}

static bool is_builtin_type(const char *name) {
  for (int i = 0; type_name_at(i); i++)
    if (equal(name, type_name_at(i))) return true;
  return equal(name, "void");
}

// The closing bracket, or the last token before what no brackets hold.
static const Token *closer_of(const Token *opener, int closer) {
  const Token *token = opener;
  for (; token->kind != closer && token - opener < LONGEST_FORM; token++) {
    int next = token[1].kind;
    if (next == TOKEN_END || next == TOKEN_SEMICOLON || next == TOKEN_LEFT_BRACE) break;
  }
  return token;
}

static const Token *past_sizes(const Token *token) {
  return token->kind == TOKEN_LEFT_BRACKET ? closer_of(token, TOKEN_RIGHT_BRACKET) + 1 : token;
}

static void add_variable(Reader *reader, const Token *name, const Token *first) {
  const char *owner = reader->blocks.count ? LAST(reader->blocks).owner : NULL;
  Word *word = add_word(reader, owner ? WORD_MEMBER : WORD_VARIABLE, name, first);
  word->form = format(reader->context->arena, "%s %s", reader->prefix,
                      spell(reader, name, past_sizes(name + 1) - 1));
  word->type = reader->type;
  word->owner = owner;
}

static bool is_qualifier(const Token *token) {
  return token->kind == TOKEN_QUALIFIER || token->kind == TOKEN_PRECISION_QUALIFIER ||
         equal(token->text, "flat");
}

static bool is_on_one_line(const Reader *reader, const Token *first, const Token *last) {
  const char *start = start_of(reader, *first);
  return !memchr(start, '\n', start_of(reader, *last) - start);
}

// Two names in a row are a type and what has it, unless a line that is half typed ends between.
static const Token *declared_by(const Reader *reader, const Token *type) {
  if (type->kind != TOKEN_NAME) return NULL;
  const Token *name = past_sizes(type + 1);
  if (name->kind != TOKEN_NAME || is_builtin_type(name->text)) return NULL;
  return is_builtin_type(type->text) || is_on_one_line(reader, type, name) ? name : NULL;
}

static void read_declaration(Reader *reader, const Token *type, const Token *name) {
  const Token *first = type;
  while (first > reader->tokens.items && is_qualifier(first - 1)) first--;
  if (name[1].kind == TOKEN_LEFT_PAREN) {
    Word *word = add_word(reader, WORD_FUNCTION, name, first);
    word->form = spell(reader, type, closer_of(name + 1, TOKEN_RIGHT_PAREN));
    word->type = type->text;
    return;
  }
  reader->type = type->text;
  reader->prefix = spell(reader, first, name - 1);
  reader->type_depth = reader->depth;
  add_variable(reader, name, first);
}

static void end_scope(Reader *reader, int first_word, const Token *end) {
  for (int i = first_word; i < reader->glossary->count; i++) {
    Word *word = &reader->glossary->items[i];
    if (!word->scope_end && word->kind == WORD_VARIABLE) word->scope_end = end->location.offset;
  }
}

static void end_statement(Reader *reader) {
  reader->depth = 0;
  reader->first_in_round = NONE;
  reader->type = NULL;
}

static void open_block(Reader *reader, const Token *brace) {
  Block block = {reader->first_in_round == NONE ? reader->glossary->count : reader->first_in_round};
  if (brace - reader->tokens.items >= 2 && brace[-1].kind == TOKEN_NAME) {
    block.is_interface = brace[-2].kind == TOKEN_QUALIFIER;
    if (block.is_interface || brace[-2].kind == TOKEN_STRUCT) block.owner = brace[-1].text;
    if (brace[-2].kind == TOKEN_STRUCT)
      add_word(reader, WORD_TYPE, brace - 1, brace - 2)->form = spell(reader, brace - 2, brace - 1);
  }
  PUSH(reader->context->arena, reader->blocks, block);
  end_statement(reader);
}

static void close_block(Reader *reader, const Token *brace) {
  end_statement(reader);
  if (!reader->blocks.count) return;
  Block block = reader->blocks.items[--reader->blocks.count];
  if (!block.owner) {
    end_scope(reader, block.first_word, brace);
  } else if (brace[1].kind == TOKEN_NAME && !declared_by(reader, brace + 1)) {
    reader->type = reader->prefix = block.owner;
    reader->type_depth = 0;
    add_variable(reader, brace + 1, brace + 1);
  } else if (block.is_interface) {
    // With no instance, a block's members are variables.
    for (int i = block.first_word; i < reader->glossary->count; i++)
      reader->glossary->items[i].kind = WORD_VARIABLE;
  }
}

static void read_punctuation(Reader *reader, const Token *token, bool *is_in_for) {
  switch (token->kind) {
  case TOKEN_FOR: *is_in_for = true; break;
  case TOKEN_LEFT_PAREN:
    if (reader->first_in_round == NONE) reader->first_in_round = reader->glossary->count;
    reader->depth++;
    break;
  case TOKEN_LEFT_BRACKET: reader->depth++; break;
  case TOKEN_RIGHT_PAREN:
  case TOKEN_RIGHT_BRACKET:
    if (reader->depth) reader->depth--;
    if (!reader->depth) *is_in_for = false;
    if (reader->depth < reader->type_depth) reader->type = NULL;
    break;
  case TOKEN_LEFT_BRACE: open_block(reader, token); break;
  case TOKEN_RIGHT_BRACE: close_block(reader, token); break;
  case TOKEN_SEMICOLON:
    reader->type = NULL;
    if (*is_in_for) break;
    if (reader->first_in_round != NONE) end_scope(reader, reader->first_in_round, token);
    end_statement(reader);
    break;
  case TOKEN_COMMA:
    if (reader->type && reader->depth == reader->type_depth && token[1].kind == TOKEN_NAME &&
        !is_builtin_type(token[1].text) && !declared_by(reader, token + 1))
      add_variable(reader, token + 1, token + 1);
    if (!reader->depth) reader->first_in_round = NONE; // those brackets were a call's
    break;
  default: break;
  }
}

Tokens add_declared_words(Context *context, Glossary *glossary, const Source *source) {
  Reader reader = {context, glossary, source, .first_in_round = NONE};
  read_tokens(&reader);
  bool is_in_for = false;
  for (const Token *token = reader.tokens.items; token->kind != TOKEN_END; token++) {
    bool is_member = token > reader.tokens.items && token[-1].kind == TOKEN_DOT;
    const Token *name = is_member ? NULL : declared_by(&reader, token);
    if (!name) {
      read_punctuation(&reader, token, &is_in_for);
      continue;
    }
    // As after `layout(...)`.
    if (!reader.depth) reader.first_in_round = NONE;
    read_declaration(&reader, token, name);
    token = name;
  }
  if (reader.blocks.count)
    end_scope(&reader, reader.blocks.items[0].first_word, &LAST(reader.tokens));
  return reader.tokens;
}
