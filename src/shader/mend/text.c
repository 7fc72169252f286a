// The author's text, with warpc's edits. Files that it includes or requires are put in, so that it
// stands alone; an engine's chunks are left to the engine.
#include <stdlib.h>
#include <string.h>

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

static void add_beginning(Editor *editor, const char *prefix) {
  const Program *program = editor->mending->program;
  Location version = program->shader->version_line;
  uint32_t start = program->source->first_offset;
  if (version.offset) {
    Line line = line_at(editor->sources, version);
    start =
        line.source->first_offset + (uint32_t)(line.end - line.source->text) + (*line.end == '\n');
  }
  insert(editor, start, prefix ? prefix : "");
  Text guards = editor->mending->guards;
  insert(editor, start, text_string(&guards));
  insert(editor, start, spell_definitions(editor->mending));
}

static void add_inclusions(Editor *editor, bool fills_chunks) {
  const Shader *shader = editor->mending->shader;
  for (int i = 0; i < shader->inclusions.count; i++) {
    Inclusion inclusion = shader->inclusions.items[i];
    if (fills_chunks || !inclusion.is_chunk)
      add_edit(editor, inclusion.directive, "", inclusion.source);
  }
  for (int i = 0; i < shader->renamings.count; i++)
    add_edit(editor, shader->renamings.items[i].location, shader->renamings.items[i].name, NULL);
}

static uint32_t offset_in_main_file(const Editor *editor, Location location) {
  location = outside_macros(editor->sources, location);
  while (location.offset &&
         source_at(editor->sources, location) != editor->mending->program->source)
    location = source_at(editor->sources, location)->included_at;
  return location.offset;
}

static bool has_input_below(const Editor *editor, Location entry) {
  const Module *module = editor->mending->module;
  for (int i = INPUT_FIRST_DECLARED; i < module->inputs.count; i++) {
    const Global *input = &module->inputs.items[i];
    if (input->engine || input->is_argument || holds_slopes(module, i)) continue;
    if (offset_in_main_file(editor, input->location) > offset_in_main_file(editor, entry))
      return true;
  }
  return false;
}

static const char heading[] =
    "// Written by warpc, from the rest of this shader. Edit the source, not this.\n";

// Gives false if they can stand above `main`, as is easier to read.
static bool add_functions_at_end(Editor *editor, Location entry) {
  const Mending *mending = editor->mending;
  const char *functions =
      format(editor->arena, "%s%s", join_functions(mending, true), mending->slope_functions);
  const char *clashes = settle_clashes(mending, functions);
  if (mending->shader->engine->has_own_language) return false;
  if (!*clashes && !has_input_below(editor, entry)) return false;
  const Source *source = mending->program->source;
  insert(editor, source->first_offset + source->length,
         format(editor->arena, "\n%s%s%s", heading, clashes, functions));
  return true;
}

// The library comes before the first call of anything. The other functions read the shader's
// uniforms, which may be declared anywhere above `main`, so an earlier call gets a prototype.
static void add_functions(Editor *editor) {
  const Mending *mending = editor->mending;
  Site *const *sites = mending->shader->sites.items;
  Location entry = mending->shader->entry->start->location;
  bool are_at_end = add_functions_at_end(editor, entry);
  Text early = text_in(editor->arena);
  if (!are_at_end) text_add(&early, join_functions(mending, true));
  for (int i = 0; i < mending->codes.count; i++) {
    if (are_at_end || (sites[i]->kind != SITE_FUNCTION && sites[i]->item.offset != entry.offset))
      text_printf(&early, "%s;\n", mending->codes.items[i].signature);
    if (!sites[i]->normal && !equal(mending->names.items[i], sites[i]->name))
      add_edit(editor, sites[i]->location, mending->names.items[i], NULL);
  }
  if (early.count && !ends_with(text_string(&early), "\n\n")) text_add(&early, "\n");
  Location first =
      sites[0]->item.offset > entry.offset &&
              source_at(editor->sources, sites[0]->item) == source_at(editor->sources, entry)
          ? entry
          : sites[0]->item;
  if (first.offset != entry.offset && early.count) {
    insert_above(editor, first, format(editor->arena, "%s%s", heading, text_string(&early)));
    early.count = 0;
  }
  Text preamble = mending->preamble;
  insert_above(editor, entry,
               format(editor->arena, "%s%s%s%s", heading, text_string(&preamble),
                      text_string(&early), are_at_end ? "" : mending->slope_functions));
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

// The engine's variables change as the entry runs, so the normal is worked out from them at its
// start, and given at its end.
static void add_implied_call(Editor *editor) {
  const Mending *mending = editor->mending;
  const Site *site = LAST(mending->shader->sites);
  if (!site->normal) return;
  const Statement *entry = mending->shader->entry;
  uint32_t open = find_opening_brace(editor, entry);
  const char *indentation =
      indentation_after(editor->arena, text_at(editor->sources, (Location){.offset = open}));
  const char *value =
      format(editor->arena, "%s(%s)", LAST(mending->names), LAST(mending->codes).arguments);
  if (*LAST(mending->codes).arguments) {
    const char *name = name_beside_authors(mending, "normal");
    insert(editor, open + 1, format(editor->arena, "\n%svec3 %s = %s;", indentation, name, value));
    value = name;
  }
  Location close = outside_macros(editor->sources, entry->body->location);
  Line line = line_at(editor->sources, close);
  const char *at = back_over_spaces(line.start, line.at);
  insert(editor, close.offset - (uint32_t)(line.at - at),
         format(editor->arena, "%s%s%s = %s;\n", at == line.start ? "" : "\n", indentation,
                site->normal, value));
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

const char *mended_text(const Mending *mending, const char *prefix) {
  Context *context = mending->context;
  Editor editor = {mending, &context->sources, context->arena};
  add_beginning(&editor, prefix);
  add_functions(&editor);
  add_implied_call(&editor);
  add_inclusions(&editor, prefix != NULL);
  assert(editor.edits.items);
  qsort(editor.edits.items, editor.edits.count, sizeof(Edit), compare_edits);
  Text text = text_in(context->arena);
  add_source(&editor, &text, mending->program->source);
  return text_string(&text);
}
