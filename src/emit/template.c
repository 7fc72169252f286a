#include "emit/template.h"

#include <string.h>

#include "support/embedded.h"

typedef struct {
  Location location;
  bool is_kept, was_kept, has_else; // `was_kept` is for the text around the condition
} Section;

typedef struct {
  Context *context;
  const char *known, *holding;
  Pieces pieces;
  LIST(Section) sections;
} Reader;

// A stretch of text with `{{name argument|filter}}` in it.
typedef struct {
  const char *start, *end;
  const char *name, *argument, *filter;
} Tag;

static const char *next_word(Arena *arena, const char **at) {
  *at += strspn(*at, " ");
  size_t length = strcspn(*at, " |}");
  const char *word = arena_string(arena, *at, length);
  *at += length;
  *at += strspn(*at, " ");
  return word;
}

// Braces around anything but words are the host language's own, as in `{{x: number}}`.
static bool find_tag(Arena *arena, const char *from, const char *line_end, Tag *tag) {
  for (const char *open = from; (open = memchr(open, '{', line_end - open)); open++) {
    if (open[1] != '{') continue;
    const char *at = open + 2 + strspn(open + 2, " "), *close = at;
    while (is_name_part(*close) || (*close && strchr(" #/.|-", *close))) close++;
    if (!starts_with(close, "}}") || !is_name_start(at[*at == '#' || *at == '/'])) continue;
    *tag = (Tag){.start = open, .end = close + 2, .name = next_word(arena, &at)};
    tag->argument = next_word(arena, &at);
    at += *at == '|';
    tag->filter = next_word(arena, &at);
    if (at != close) tag->filter = arena_string(arena, at, close - at);
    return true;
  }
  return false;
}

static const char *line_end(const char *line) {
  const char *newline = strchr(line, '\n');
  return newline ? newline + 1 : line + strlen(line);
}

static bool is_kept(const Reader *reader) {
  return !reader->sections.count || LAST(reader->sections).is_kept;
}

static void add_text(Reader *reader, const char *start, const char *end) {
  if (end > start)
    PUSH(reader->context->arena, reader->pieces,
         (Piece){start, (int)(end - start), .is_kept = is_kept(reader)});
}

static void read_condition(Reader *reader, Tag tag, Location location) {
  Context *context = reader->context;
  if (equal(tag.name, "#if")) {
    if (!is_listed(reader->known, tag.argument))
      error(context, location, "unknown condition '%s'; the conditions are: %s", tag.argument,
            reader->known);
    PUSH(context->arena, reader->sections,
         (Section){location, is_kept(reader) && is_listed(reader->holding, tag.argument),
                   is_kept(reader), false});
    return;
  }
  if (!reader->sections.count)
    fatal(context, location, "{{%s}} has no {{#if}} before it", tag.name);
  Section *section = &LAST(reader->sections);
  if (equal(tag.name, "/if"))
    reader->sections.count--;
  else if (section->has_else)
    fatal(context, location, "this {{#if}} already has an {{#else}}");
  else
    *section = (Section){section->location, section->was_kept && !section->is_kept,
                         section->was_kept, true};
}

static void read_placeholder(Reader *reader, Tag tag, Location location, const char *indentation) {
  Filter filter = equal(tag.filter, "js")     ? FILTER_JS
                  : equal(tag.filter, "html") ? FILTER_HTML
                                              : FILTER_NONE;
  if (*tag.filter && !filter)
    error(reader->context, location, "unknown filter '%s'; the filters are '|js' and '|html'",
          tag.filter);
  PUSH(reader->context->arena, reader->pieces,
       (Piece){tag.name, 0, tag.argument, filter, indentation, is_kept(reader), location});
}

static const char *included_text(Arena *arena, Tag tag) {
  return embedded_text(format(arena, "templates/%s", tag.argument));
}

static void read_source(Reader *reader, const Source *source);

static void read_include(Reader *reader, Tag tag, Location location) {
  Context *context = reader->context;
  const char *text = included_text(context->arena, tag);
  if (!text) fatal(context, location, "warpc has no built-in template part '%s'", tag.argument);
  if (LAST(context->sources.files)->first_offset > 3 * LIMIT_SOURCE_BYTES)
    fatal(context, location, "the template passes the limit of %d MB", LIMIT_SOURCE_BYTES >> 20);
  read_source(reader, sources_add(&context->sources, tag.argument, text, strlen(text)));
}

static void read_line(Reader *reader, const Source *source, const char *line, const char *end) {
  Arena *arena = reader->context->arena;
  int first_piece = reader->pieces.count;
  const char *at = line;
  for (Tag tag; find_tag(arena, at, end, &tag);) {
    Location location = {source->first_offset + (uint32_t)(tag.start - source->text),
                         (uint32_t)(tag.end - tag.start), 0};
    if (equal(tag.name, "include")) {
      reader->pieces.count = first_piece;
      read_include(reader, tag, location);
      return;
    }
    bool is_alone = at == line && line + strspn(line, " \t") == tag.start &&
                    tag.end + strspn(tag.end, " \t\n") >= end && !*tag.filter;
    if (!is_alone) add_text(reader, at, tag.start);
    if (is_listed("#if #else /if", tag.name))
      read_condition(reader, tag, location);
    else
      read_placeholder(reader, tag, location,
                       is_alone ? arena_string(arena, line, tag.start - line) : NULL);
    at = is_alone ? end : tag.end;
  }
  add_text(reader, at, end);
}

static void read_source(Reader *reader, const Source *source) {
  const char *zero = memchr(source->text, 0, source->length);
  if (zero)
    fatal(reader->context,
          (Location){.offset = source->first_offset + (uint32_t)(zero - source->text)},
          "a template cannot hold the character U+0000");
  for (const char *line = source->text; *line; line = line_end(line))
    read_line(reader, source, line, line_end(line));
}

Pieces parse_template(Context *context, const Source *source, const char *known,
                      const char *holding) {
  Reader reader = {.context = context, .known = known, .holding = holding};
  if (source->length > LIMIT_SOURCE_BYTES)
    fatal(context, (Location){.offset = source->first_offset},
          "the template passes the limit of %d MB", LIMIT_SOURCE_BYTES >> 20);
  read_source(&reader, source);
  if (reader.sections.count)
    fatal(context, LAST(reader.sections).location, "this {{#if}} has no {{/if}}");
  return reader.pieces;
}

// `</` and `<!` could end or confuse a <script> element.
static void add_for_js(Text *text, const char *value) {
  for (const char *at = value; *at; at++) {
    bool follows_angle = at > value && at[-1] == '<' && (*at == '/' || *at == '!');
    if (*at == '\\' || *at == '`' || *at == '$' || follows_angle) text_add_char(text, '\\');
    text_add_char(text, *at);
  }
}

static void add_for_html(Text *text, const char *value) {
  for (; *value; value++) {
    if (strchr("<>&\"'", *value))
      text_printf(text, "&#%d;", *value);
    else
      text_add_char(text, *value);
  }
}

void add_filled(Text *text, const Piece *placeholder, const char *value) {
  if (placeholder->filter == FILTER_JS)
    add_for_js(text, value);
  else if (placeholder->filter == FILTER_HTML)
    add_for_html(text, value);
  else if (!placeholder->indentation)
    text_add(text, value);
  else
    text_add_indented(text, placeholder->indentation, value);
}

// A comment may run on from one piece into the next.
static const char *skip_comment(const char *at, const char *end, const char **closer) {
  if (!*closer && end - at >= 2 && at[0] == '/' && (at[1] == '/' || at[1] == '*')) {
    *closer = at[1] == '/' ? "\n" : "*/";
    at += 2;
  }
  while (*closer && at < end && !starts_with(at, *closer)) at++;
  if (*closer && at < end) {
    at += strlen(*closer);
    *closer = NULL;
  }
  return at;
}

void collect_names(Pieces pieces, Table *names) {
  const char *closer = NULL;
  for (const Piece *piece = pieces.items; piece && piece < pieces.items + pieces.count; piece++) {
    const char *at = piece->text, *end = at + piece->length;
    for (bool is_field = false; piece->is_kept && at < end;) {
      const char *start = at;
      if ((at = skip_comment(at, end, &closer)) > start) continue;
      while (at < end && is_name_part(*at)) at++;
      if (at > start && !is_field) table_entry(names, start, at - start)->value = names;
      if (at == start) is_field = *at++ == '.';
    }
  }
}

const char *expand_includes(Arena *arena, const char *text) {
  Text whole = text_in(arena);
  for (const char *line = text; *line; line = line_end(line)) {
    Tag tag;
    bool includes = find_tag(arena, line, line_end(line), &tag) && equal(tag.name, "include");
    if (includes)
      text_add(&whole, expand_includes(arena, included_text(arena, tag)));
    else
      text_add_bytes(&whole, line, line_end(line) - line);
  }
  return text_string(&whole);
}
