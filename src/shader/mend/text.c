// The author's text, with warpc's edits. Files that it includes or requires are put in, so that it
// stands alone; an engine's chunks are left to the engine.
#include <stdlib.h>
#include <string.h>

#include "shader/chunks.h"
#include "shader/mend/mend.h"

typedef struct {
  uint32_t offset, length;
  const char *text;
  const Source *source; // in place of the text
  int order;
} Edit;

typedef struct {
  const Mending *mending;
  const Sources *sources;
  Arena *arena;
  TextKind kind;
  LIST(Edit) edits;
} Editor;

static void add_edit(Editor *editor, Location location, const char *text, const Source *source) {
  PUSH(editor->arena, editor->edits,
       (Edit){location.offset, location.length, text, source, editor->edits.count});
}

static void insert(Editor *editor, uint32_t offset, const char *text) {
  if (*text) add_edit(editor, (Location){.offset = offset}, text, NULL);
}

static const char *back_over_spaces(const char *first, const char *at) {
  while (at > first && (at[-1] == ' ' || at[-1] == '\t')) at--;
  return at;
}

static const char *back_over_precision(const char *first, const char *at) {
  static const char *const words[] = {"highp", "mediump", "lowp"};
  const char *end = back_over_spaces(first, at);
  for (int i = 0; i < COUNT_OF(words); i++) {
    size_t length = strlen(words[i]);
    if ((size_t)(end - first) >= length && starts_with(end - length, words[i])) return end - length;
  }
  return at;
}

// Above the function or declaration that starts there, and above the comment that goes with it.
static void insert_above(Editor *editor, Location item, const char *text) {
  item = outside_macros(editor->sources, item);
  const Source *source = source_at(editor->sources, item);
  const char *first = source->text;
  const char *at =
      back_over_spaces(first, back_over_precision(first, text_at(editor->sources, item)));
  if (at > first && at[-1] != '\n' && *text) text = format(editor->arena, "\n%s", text);
  while (at > first && at[-1] == '\n') {
    const char *line = at - 1;
    while (line > first && line[-1] != '\n') line--;
    const char *closer = strstr(line, "*/");
    if (!starts_with(line + strspn(line, " \t"), "//") || (closer && closer < at)) break;
    at = line;
  }
  insert(editor, source->first_offset + (uint32_t)(at - first), text);
}

// Each leaves a definition of the engine's as it is.
static const char *spell_definitions(const Mending *mending) {
  Text text = text_in(mending->context->arena);
  for (int i = 0; i < mending->definitions.count; i++) {
    const char *definition = mending->definitions.items[i];
    int head = (int)strcspn(definition, "=");
    if (is_engine_count(arena_string(text.arena, definition, head))) continue;
    text_printf(&text, "#ifndef %.*s\n#define %.*s ", (int)strcspn(definition, "=("), definition,
                head, definition);
    for (const char *at = definition[head] ? definition + head + 1 : "1"; *at; at++)
      text_add_char(&text, strchr("\r\n\\", *at) ? ' ' : *at);
    text_add(&text, "\n#endif\n");
  }
  if (mending->shader->engine->has_own_language) return text_string(&text);
  if (mending->shader->names_pi) text_add(&text, "#ifndef PI\n#define PI 3.14159265\n#endif\n");
  if (mending->shader->names_tau) text_add(&text, "#ifndef TAU\n#define TAU 6.28318531\n#endif\n");
  return text_string(&text);
}

static bool has_code(const Editor *editor) {
  return editor->kind == TEXT_WHOLE || editor->kind == TEXT_TO_VALIDATE;
}

// The shader may change a macro further down, so the choice of a version is made here.
static const char *spell_conditions(const Mending *mending) {
  const Shader *shader = mending->shader;
  Text text = text_in(mending->context->arena);
  if (shader->macro_plan) {
    Text pins = shader->macro_plan->pins;
    text_add(&text, text_string(&pins));
  }
  for (int i = 0; i < mending->pinned.count; i++)
    if (mending->pinned.items[i].is_integer) pin_number(&text, mending->pinned.items[i]);
  for (int i = 0; i < mending->versions.count; i++) {
    if (i + 1 < mending->versions.count)
      text_printf(&text, "#%s %s\n", i ? "elif" : "if", mending->versions.items[i].test);
    else
      text_add(&text, "#else\n");
    text_printf(&text, "#define %s_VERSION %d\n", mending->name, i);
  }
  if (mending->versions.count) text_add(&text, "#endif\n");
  return text_string(&text);
}

static void add_beginning(Editor *editor, const char *prefix) {
  const Mending *mending = editor->mending;
  const Program *program = mending->program;
  Location version = program->shader->version_line;
  uint32_t start = program->source->first_offset;
  if (version.offset) {
    Line line = line_at(editor->sources, version);
    start =
        line.source->first_offset + (uint32_t)(line.end - line.source->text) + (*line.end == '\n');
  }
  insert(editor, start, prefix);
  if (has_code(editor)) insert(editor, start, spell_conditions(mending));
  insert(editor, start, spell_definitions(mending));
  if (!version.offset && may_have_low_precision(mending) && !has_engine_prefix(mending))
    insert(editor, start, "#if !defined(GL_ES) && !defined(highp)\n#define highp\n#endif\n");
}

static void add_inclusions(Editor *editor) {
  const Shader *shader = editor->mending->shader;
  bool fills_chunks = editor->kind == TEXT_TO_VALIDATE || editor->kind == TEXT_OF_AUTHOR;
  for (int i = 0; i < shader->inclusions.count; i++) {
    Inclusion inclusion = shader->inclusions.items[i];
    if (fills_chunks || !inclusion.chunk)
      add_edit(editor, inclusion.directive, "", inclusion.source);
    const char *lines = shader->mends_normal ? mending_of_chunk(inclusion.chunk) : NULL;
    if (lines && !fills_chunks)
      insert(editor, inclusion.directive.offset + inclusion.directive.length, lines);
  }
  for (int i = 0; i < shader->renamings.count; i++)
    add_edit(editor, shader->renamings.items[i].location, shader->renamings.items[i].name, NULL);
}

static const char heading[] =
    "// Written by warpc, from the rest of this shader. Edit the source, not this.\n";

// They come before the first call of any.
static void add_declarations(Editor *editor) {
  const Mending *mending = editor->mending;
  const Shader *shader = mending->shader;
  Text text = text_in(editor->arena);
  text_add_bytes(&text, mending->declarations.items, mending->declarations.count);
  if (!mending->entry) text_add_bytes(&text, mending->library.items, mending->library.count);
  if (text.count)
    insert_above(editor, shader->sites.items[0]->item,
                 format(editor->arena, "%s%s\n", heading, text_string(&text)));
  for (int i = 0; i < shader->sites.count; i++)
    if (!equal(mending->functions[i], shader->sites.items[i]->name))
      add_edit(editor, shader->sites.items[i]->location, mending->functions[i], NULL);
}

typedef const char *PartOfCode(const Editor *editor, MendedCode code);

static const char *helpers_of(const Editor *editor, MendedCode code) {
  (void)editor;
  return code.helpers;
}

// Validation declares a chunk's inputs as uniforms, since it has not the rest of the engine.
static const char *opening_of(const Editor *editor, MendedCode code) {
  const char *from_chunks = editor->kind == TEXT_WHOLE ? code.from_chunks : "";
  return format(editor->arena, "%s%s%s%s", from_chunks, code.supplies, code.before,
                code.handed_over);
}

static const char *closing_of(const Editor *editor, MendedCode code) {
  (void)editor;
  return code.after;
}

// A directive stays at the start of its line.
static void add_lines(Text *text, const char *indentation, const char *lines) {
  for (const char *line = lines; *line; line = next_line(line)) {
    if (*line != '#' && *line != '\n') text_add(text, indentation);
    text_add_bytes(text, line, next_line(line) - line);
  }
}

static const char *in_each_version(const Editor *editor, const char *indentation,
                                   PartOfCode *part) {
  const Mending *mending = editor->mending;
  Text text = text_in(editor->arena);
  if (!has_code(editor)) return "";
  bool differs = false;
  MendedCode usual = mending->versions.count ? LAST(mending->versions).code : mending->code;
  for (int i = 0; i < mending->versions.count; i++)
    differs |= !equal(part(editor, mending->versions.items[i].code), part(editor, usual));
  for (int i = 0; differs && i < mending->versions.count; i++) {
    text_printf(&text, "#%s %s_VERSION == %d\n", i ? "elif" : "if", mending->name, i);
    add_lines(&text, indentation, part(editor, mending->versions.items[i].code));
  }
  add_lines(&text, indentation, differs ? "#endif\n" : part(editor, usual));
  return text_string(&text);
}

static const char *pin_floats(const Editor *editor) {
  MacroNumbers pinned = editor->mending->pinned;
  Text text = text_in(editor->arena);
  for (int i = 0; has_code(editor) && i < pinned.count; i++)
    if (!pinned.items[i].is_integer) pin_number(&text, pinned.items[i]);
  return text_string(&text);
}

// At the end, where all that it reads has been declared, and any macro can be undefined.
static void add_new_entry(Editor *editor) {
  const Mending *mending = editor->mending;
  const Source *source = mending->program->source;
  add_edit(editor, mending->shader->entry->location, mending->entry, NULL);
  Text text = text_in(editor->arena);
  Text library = mending->library;
  text_printf(&text, "\n%s%s%s", heading, pin_floats(editor),
              in_each_version(editor, "", helpers_of));
  if (library.count) text_printf(&text, "%s\n", text_string(&library));
  text_printf(&text, "void %s() {\n%s", mending->shader->engine->entry,
              in_each_version(editor, "  ", opening_of));
  text_printf(&text, "  %s();\n%s}\n", mending->entry, in_each_version(editor, "  ", closing_of));
  insert(editor, source->first_offset + source->length, text_string(&text));
}

// The indentation of the entry's first statement.
static const char *indentation_after(Arena *arena, const char *brace) {
  const char *line = brace + strcspn(brace, "\n");
  line += strspn(line, "\n");
  size_t length = strspn(line, " \t");
  return length ? arena_string(arena, line, length) : "  ";
}

static uint32_t find_opening_brace(Editor *editor, const Statement *entry) {
  Table spellings = table_in(editor->arena);
  Location name = outside_macros(editor->sources, entry->location);
  Lexer lexer = lexer_for(editor->mending->context, source_at(editor->sources, name), &spellings);
  lexer.cursor = (const unsigned char *)text_at(editor->sources, name);
  Token token = lex(&lexer);
  while (token.kind != TOKEN_LEFT_BRACE && token.kind != TOKEN_END) token = lex(&lexer);
  return token.location.offset;
}

// The engine's variables change as the entry runs, so warpc's code reads them at its start.
static void add_to_entry(Editor *editor) {
  const Statement *entry = editor->mending->shader->entry;
  insert_above(
      editor, entry->start->location,
      format(editor->arena, "%s%s", pin_floats(editor), in_each_version(editor, "", helpers_of)));
  uint32_t open = find_opening_brace(editor, entry);
  const char *indentation =
      indentation_after(editor->arena, text_at(editor->sources, (Location){.offset = open}));
  insert(editor, open + 1,
         format(editor->arena, "\n%s%s%s", indentation, heading,
                in_each_version(editor, indentation, opening_of)));
  Location close = outside_macros(editor->sources, entry->body->location);
  Line line = line_at(editor->sources, close);
  const char *at = back_over_spaces(line.start, line.at);
  insert(editor, close.offset - (uint32_t)(line.at - at),
         format(editor->arena, "\n%s", in_each_version(editor, indentation, closing_of)));
}

static int compare_edits(const void *left, const void *right) {
  const Edit *a = left, *b = right;
  if (a->offset != b->offset) return a->offset < b->offset ? -1 : 1;
  if ((a->length == 0) != (b->length == 0)) return a->length ? 1 : -1;
  return a->order - b->order;
}

// A NUL, which only a comment can hold, would end the text.
static void copy_text(Text *text, const Source *source, uint32_t from, uint32_t to) {
  for (uint32_t i = from - source->first_offset; i < to - source->first_offset; i++)
    text_add_char(text, source->text[i] ? source->text[i] : ' ');
}

static int first_edit_in(const Editor *editor, const Source *source) {
  int low = 0;
  for (int high = editor->edits.count; low < high;) {
    int middle = (low + high) / 2;
    if (editor->edits.items[middle].offset < source->first_offset)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

// A name in a macro is edited once for each use of that, and the first edit stands.
static void add_source(const Editor *editor, Text *text, const Source *source) {
  uint32_t at = source->first_offset;
  uint32_t end = at + source->length;
  for (int i = first_edit_in(editor, source); i < editor->edits.count; i++) {
    const Edit *edit = &editor->edits.items[i];
    if (edit->offset > end) break;
    if (edit->offset < at) continue;
    copy_text(text, source, at, edit->offset);
    text_add(text, edit->text);
    if (edit->source) add_source(editor, text, edit->source);
    if (edit->source && text->count && LAST(*text) != '\n') text_add_char(text, '\n');
    at = edit->offset + edit->length;
  }
  copy_text(text, source, at, end);
}

const char *mended_text(const Mending *mending, TextKind kind, const char *prefix) {
  Context *context = mending->context;
  Editor editor = {mending, &context->sources, context->arena, kind};
  add_beginning(&editor, prefix);
  add_declarations(&editor);
  if (mending->entry)
    add_new_entry(&editor);
  else
    add_to_entry(&editor);
  add_inclusions(&editor);
  assert(editor.edits.items);
  qsort(editor.edits.items, editor.edits.count, sizeof(Edit), compare_edits);
  Text text = text_in(context->arena);
  add_source(&editor, &text, mending->program->source);
  return text_string(&text);
}
