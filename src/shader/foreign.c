// Files in which people keep a vertex shader, and that are not one. Each gets one message.
#include <string.h>

#include "shader/reading.h"

typedef enum {
  FORMAT_NONE,
  // Of two that a text shows, the later one wins: a page may hold a script, and that any shader.
  FORMAT_STAGES_BY_MACRO,
  FORMAT_TWO_STAGES,
  FORMAT_MINECRAFT,
  FORMAT_HLSL,
  FORMAT_WGSL,
  FORMAT_FILAMENT,
  FORMAT_SHADER_LAB,
  FORMAT_JAVASCRIPT,
  FORMAT_HTML
} Format;

static const char *const messages[][2] = {
    [FORMAT_STAGES_BY_MACRO] = {"this file has more than one stage, and macros choose between them",
                                "give the vertex stage's macro with -D NAME"},
    [FORMAT_TWO_STAGES] = {"this file has more than one stage, each with its own 'main'",
                           "put the vertex stage in a file of its own"},
    [FORMAT_MINECRAFT] = {"'#moj_import' is Minecraft's own way to include a file",
                          "write #include \"NAME.glsl\" in its place, and name its folder with -I"},
    [FORMAT_HLSL] =
        {"this is HLSL, and warpc reads GLSL",
         "write the move as a warp, and call what '-t function --std hlsl' makes of it"},
    [FORMAT_WGSL] =
        {"this is WGSL, and warpc reads GLSL",
         "write the move as a warp, and call what '-t function --std wgsl' makes of it"},
    [FORMAT_FILAMENT] = {"this is a Filament material, not a vertex shader",
                         "write the move of its 'vertex' block as a warp, and call there what "
                         "'-t function' makes of it"},
    [FORMAT_SHADER_LAB] =
        {"this is Unity's ShaderLab, and warpc reads GLSL",
         "write the move as a warp, and call what '-t function --std hlsl' makes of it"},
    [FORMAT_JAVASCRIPT] = {"this is JavaScript, not a shader",
                           "put the text of the vertex shader, or of the patch that assigns "
                           "'transformed', in a file of its own"},
    [FORMAT_HTML] = {"this is HTML, not a shader",
                     "put the text of the vertex shader in a file of its own"}};

// Two tokens in a row that GLSL never has. A null stands for any name.
static const struct {
  Format form;
  const char *first, *second;
} signs[] = {{FORMAT_HTML, "<", "html script canvas template"},
             {FORMAT_HTML, "!", "DOCTYPE doctype"},
             {FORMAT_JAVASCRIPT, "export", "default const function let class"},
             {FORMAT_JAVASCRIPT, "= : ( glsl", "`"},
             {FORMAT_JAVASCRIPT, ".", "exports"},
             {FORMAT_JAVASCRIPT, "new", "THREE"},
             {FORMAT_JAVASCRIPT, "import", "* { THREE"},
             {FORMAT_JAVASCRIPT, "vertexShader", ":"},
             {FORMAT_JAVASCRIPT, ".", "onBeforeCompile vertexShader"},
             {FORMAT_SHADER_LAB, "SubShader", "{"},
             {FORMAT_FILAMENT, "material", "{"},
             {FORMAT_WGSL, "@", "vertex group location builtin binding"},
             {FORMAT_HLSL, ":", "SV_POSITION SV_Position POSITION POSITION0 TEXCOORD0 register"},
             {FORMAT_HLSL, "cbuffer", NULL},
             {FORMAT_MINECRAFT, "#", "moj_import"}};

static Format format_shown_by(Token first, Token second) {
  for (int i = 0; i < COUNT_OF(signs); i++) {
    bool fits =
        signs[i].second ? is_listed(signs[i].second, second.text) : second.kind == TOKEN_NAME;
    if (fits && is_listed(signs[i].first, first.text)) return signs[i].form;
  }
  return FORMAT_NONE;
}

typedef struct {
  Format format;
  Location location;
  int conditions; // that are open
  int entries, guarded_entries, token_count;
} Finding;

static Format format_shown_by_entry(Finding *finding) {
  if (!finding->conditions) return ++finding->entries > 1 ? FORMAT_TWO_STAGES : FORMAT_NONE;
  return ++finding->guarded_entries > 1 ? FORMAT_STAGES_BY_MACRO : FORMAT_NONE;
}

static void look_at(Finding *finding, Token before, Token token) {
  if (before.kind == TOKEN_HASH)
    finding->conditions += starts_with(token.text, "if") - equal(token.text, "endif");
  Format shown = format_shown_by(before, token);
  if (shown == FORMAT_HTML && token.follows_space) return;
  if (shown == FORMAT_FILAMENT && finding->token_count > 1) return; // as in `struct material {`
  if (equal(before.text, "void") && equal(token.text, "main"))
    shown = format_shown_by_entry(finding);
  if (shown <= finding->format) return;
  finding->format = shown;
  finding->location = token.location;
}

static Finding find_format(Context *context, const Source *source) {
  Table spellings = table_in(context->arena);
  Lexer lexer = lexer_for(context, source, &spellings);
  Finding finding = {0};
  Token before = {""};
  for (Token token; (token = lex_any_text(&lexer)).kind != TOKEN_END;) {
    if (token.kind == TOKEN_NEWLINE) continue;
    look_at(&finding, before, token);
    before = token;
    finding.token_count++;
  }
  return finding;
}

void refuse_foreign_text(Context *context, const Source *source, DiagnosticMark mark,
                         Parsing parsing) {
  Finding finding = find_format(context, source);
  bool leaves_nothing = finding.format == FORMAT_STAGES_BY_MACRO;
  if (!finding.format || leaves_nothing != (parsing == PARSED_TO_NOTHING)) return;
  drop_diagnostics_since(context, mark);
  error(context, finding.location, "%s", messages[finding.format][0]);
  note(context, NOWHERE, "%s", messages[finding.format][1]);
  stop(context);
}
