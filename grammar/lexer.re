// The lexer. Keywords come out as names, because macros may redefine them; see keyword_kind.
#include "syntax/token.h"

#include <string.h>

static int scan(Lexer *lexer, const unsigned char **start) {
  const unsigned char *limit = (const unsigned char *)lexer->source->text + lexer->source->length;
  const unsigned char *marker;
  for (;;) {
    *start = lexer->cursor;
    /*!re2c
      re2c:api:style = free-form;
      re2c:define:YYCTYPE = "unsigned char";
      re2c:define:YYCURSOR = "lexer->cursor";
      re2c:define:YYMARKER = marker;
      re2c:define:YYLIMIT = limit;
      re2c:yyfill:enable = 0;
      re2c:eof = 0;

      // The spaces that come with code copied from a web page count as plain ones.
      space = [ \t\v\f\u00A0\u00AD\u1680\u2000-\u200F\u2028\u2029\u202F\u205F\u2060\u3000\uFEFF];
      letter = [a-zA-Z_];
      digit = [0-9];
      exponent = [eE] [+-]? digit+;
      whole = digit+ | "0" [xX] [0-9a-fA-F]+;
      real = ((digit+ "." digit* | "." digit+) exponent? | digit+ exponent) [fF]? | digit+ [fF];

      $ { return TOKEN_END; }
      space+ | "\\" [ \t]* "\n" { continue; }
      "//" ([^\n] | "\\\n")* { continue; }
      "/*" ([^*] | "*"+ [^*/])* "*"+ "/" { continue; }
      "/*" { return TOKEN_OPEN_COMMENT; }
      "\n" { return TOKEN_NEWLINE; }

      letter (letter | digit)* { return TOKEN_NAME; }
      whole { return TOKEN_INTEGER; }
      whole [uU] { return TOKEN_UNSIGNED; }
      real { return TOKEN_REAL; }
      (whole | real) letter (letter | digit)* { return TOKEN_BAD_NUMBER; }
      digit* "." digit* ("." digit+)+ { return TOKEN_BAD_NUMBER; }
      ["] [^"\n]* ["] { return TOKEN_STRING; }

      "(" { return TOKEN_LEFT_PAREN; }      ")" { return TOKEN_RIGHT_PAREN; }
      "[" { return TOKEN_LEFT_BRACKET; }    "]" { return TOKEN_RIGHT_BRACKET; }
      "{" { return TOKEN_LEFT_BRACE; }      "}" { return TOKEN_RIGHT_BRACE; }
      "." { return TOKEN_DOT; }             "," { return TOKEN_COMMA; }
      ";" { return TOKEN_SEMICOLON; }       ":" { return TOKEN_COLON; }
      "?" { return TOKEN_QUESTION; }        "=" { return TOKEN_ASSIGN; }
      "+" { return TOKEN_PLUS; }            "-" { return TOKEN_MINUS; }
      "*" { return TOKEN_STAR; }            "/" { return TOKEN_SLASH; }
      "%" { return TOKEN_PERCENT; }         "!" { return TOKEN_NOT; }
      "++" { return TOKEN_INCREMENT; }      "--" { return TOKEN_DECREMENT; }
      "<" { return TOKEN_LESS; }            "<=" { return TOKEN_LESS_EQUAL; }
      ">" { return TOKEN_GREATER; }         ">=" { return TOKEN_GREATER_EQUAL; }
      "==" { return TOKEN_EQUAL; }          "!=" { return TOKEN_NOT_EQUAL; }
      "&&" { return TOKEN_AND; }            "||" { return TOKEN_OR; }
      "^^" { return TOKEN_XOR; }            "~" { return TOKEN_BIT_NOT; }
      "&" { return TOKEN_BIT_AND; }         "|" { return TOKEN_BIT_OR; }
      "^" { return TOKEN_BIT_XOR; }         "<<" { return TOKEN_SHIFT_LEFT; }
      ">>" { return TOKEN_SHIFT_RIGHT; }    "#" { return TOKEN_HASH; }
      "##" { return TOKEN_PASTE; }
      ([-+*/%&|^] | "<<" | ">>") "=" { return TOKEN_COMPOUND_ASSIGN; }

      "**" | "===" | "!==" | "=>" | "->" { return TOKEN_STRAY; }
      [^] { return TOKEN_STRAY; }
      * { return TOKEN_STRAY; }
    */
  }
}

Lexer lexer_for(Context *context, const Source *source, Table *spellings) {
  return (Lexer){context, source, spellings, (const unsigned char *)source->text};
}

Token lex_any_text(Lexer *lexer) {
  const unsigned char *before = lexer->cursor, *start;
  int kind = scan(lexer, &start);
  const char *text = (const char *)start;
  uint32_t length = (uint32_t)(lexer->cursor - start);
  Location location = {lexer->source->first_offset + (uint32_t)(text - lexer->source->text), length, 0};
  if (kind == TOKEN_OPEN_COMMENT) lexer->cursor = (const unsigned char *)lexer->source->text + lexer->source->length;
  return (Token){.kind = kind, .follows_space = start != before, .location = location,
                 .text = table_entry(lexer->spellings, text, length)->key};
}

Token lex(Lexer *lexer) {
  Token token = lex_any_text(lexer);
  if (token.kind == TOKEN_OPEN_COMMENT) fatal(lexer->context, token.location, "this comment is never closed; end it with '*/'");
  return token;
}

int keyword_kind(const char *name) {
  const unsigned char *cursor = (const unsigned char *)name, *marker;
  /*!re2c
    re2c:define:YYCURSOR = cursor;
    re2c:eof = -1;

    "if\x00" { return TOKEN_IF; }              "else\x00" { return TOKEN_ELSE; }
    "for\x00" { return TOKEN_FOR; }            "while\x00" { return TOKEN_WHILE; }
    "do\x00" { return TOKEN_DO; }              "switch\x00" { return TOKEN_SWITCH; }
    "case\x00" { return TOKEN_CASE; }          "default\x00" { return TOKEN_DEFAULT; }
    "break\x00" { return TOKEN_BREAK; }        "continue\x00" { return TOKEN_CONTINUE; }
    "return\x00" { return TOKEN_RETURN; }      "discard\x00" { return TOKEN_DISCARD; }
    "struct\x00" { return TOKEN_STRUCT; }      ("true" | "false") "\x00" { return TOKEN_BOOLEAN; }
    ("const" | "uniform" | "in" | "out" | "inout" | "attribute" | "varying") "\x00" { return TOKEN_QUALIFIER; }
    ("highp" | "mediump" | "lowp") "\x00" { return TOKEN_PRECISION_QUALIFIER; }
    * { return TOKEN_NAME; }
  */
}
