#include "target/template.h"

#include <assert.h>
#include <string.h>

#include "support/embedded.h"
#include "support/suggest.h"
#include "target/targets.h"

static const char conditions[] =
    "world normal uv color modelMatrix viewMatrix projectionMatrix slopes samplers pixel es100";

static const char *const placeholder_names[PLACEHOLDER_COUNT] = {
    [PLACEHOLDER_VERSION] = "version",
    [PLACEHOLDER_HEADER] = "header",
    [PLACEHOLDER_DECLARATIONS] = "declarations",
    [PLACEHOLDER_WARP] = "warp",
    [PLACEHOLDER_PIXEL] = "pixel",
    [PLACEHOLDER_NORMALIZE] = "normalize",
    [PLACEHOLDER_SPLICE] = "splice",
    [PLACEHOLDER_FUNCTIONS] = "functions",
    [PLACEHOLDER_CPU] = "cpu",
    [PLACEHOLDER_PRECOMPUTE] = "precompute",
    [PLACEHOLDER_VERTEX_SHADER] = "vertex_shader",
    [PLACEHOLDER_FRAGMENT_SHADER] = "fragment_shader",
    [PLACEHOLDER_GODOT_DECLARATIONS] = "godot_declarations",
    [PLACEHOLDER_GODOT_VERTEX] = "godot_vertex",
    [PLACEHOLDER_GODOT_FRAGMENT] = "godot_fragment",
    [PLACEHOLDER_NAME] = "name",
    [PLACEHOLDER_REFLECT] = "reflect",
    [PLACEHOLDER_SOURCE] = "source",
    [PLACEHOLDER_PREVIEW] = "preview",
    [PLACEHOLDER_MESH] = "mesh",
    [PLACEHOLDER_RUNTIME] = "runtime",
    [PLACEHOLDER_DEFINITION] = "definition"};

// An {{#if}} that is still open.
typedef struct {
  Location location;
  bool has_else;
} Section;

typedef struct {
  Context *context;
  Pieces pieces;
  LIST(Section) sections;
  int placeholder_count;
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

static void add_text(Reader *reader, const char *start, const char *end) {
  if (end > start)
    PUSH(reader->context->arena, reader->pieces, (Piece){PIECE_TEXT, start, (int)(end - start)});
}

static PieceKind read_condition(Reader *reader, Tag tag, Location location) {
  Context *context = reader->context;
  if (equal(tag.name, "#if")) {
    if (!is_listed(conditions, tag.argument))
      error(context, location, "unknown condition '%s'; the conditions are: %s", tag.argument,
            conditions);
    PUSH(context->arena, reader->sections, (Section){location});
    return PIECE_IF;
  }
  if (!reader->sections.count)
    fatal(context, location, "{{%s}} has no {{#if}} before it", tag.name);
  if (equal(tag.name, "/if")) {
    reader->sections.count--;
    return PIECE_END_IF;
  }
  if (LAST(reader->sections).has_else)
    fatal(context, location, "this {{#if}} already has an {{#else}}");
  LAST(reader->sections).has_else = true;
  return PIECE_ELSE;
}

// Gives PLACEHOLDER_COUNT after an error.
static Placeholder find_placeholder(Context *context, const char *name, Location location) {
  for (Placeholder i = 0; i < PLACEHOLDER_COUNT; i++)
    if (equal(name, placeholder_names[i])) return i;
  Suggestion suggestion = suggestion_for(name);
  Text names = text_in(context->arena);
  for (Placeholder i = 0; i < PLACEHOLDER_COUNT; i++) {
    suggestion_offer(&suggestion, placeholder_names[i]);
    text_separate(&names, ", ");
    text_add(&names, placeholder_names[i]);
  }
  if (suggestion.best)
    error(context, location, "unknown placeholder '%s'; did you mean '%s'?", name, suggestion.best);
  else
    error(context, location, "unknown placeholder '%s'; the placeholders are: %s", name,
          text_string(&names));
  return PLACEHOLDER_COUNT;
}

static Filter find_filter(Context *context, const char *name, Location location) {
  if (equal(name, "js")) return FILTER_JS;
  if (equal(name, "html")) return FILTER_HTML;
  if (*name)
    error(context, location, "unknown filter '%s'; the filters are '|js' and '|html'", name);
  return FILTER_NONE;
}

static void check_argument(Context *context, const Piece *piece) {
  const char *argument = piece->argument;
  if (piece->placeholder == PLACEHOLDER_NORMALIZE) {
    if (!is_name_start(*argument))
      error(context, piece->location, "expected a variable, as in {{normalize vNormal}}");
  } else if (piece->placeholder == PLACEHOLDER_CPU ||
             piece->placeholder == PLACEHOLDER_PRECOMPUTE) {
    if (!is_name_start(*argument))
      error(context, piece->location, "expected the name of an object, as in {{%s made}}",
            piece->text);
  } else if (piece->placeholder == PLACEHOLDER_FUNCTIONS) {
    if (*argument && !language_named(argument))
      error(context, piece->location, "expected a language of --std, as in {{functions wgsl}}");
  } else if (piece->placeholder == PLACEHOLDER_VERTEX_SHADER) {
    if (*argument && !is_listed("exact pixel none differences response", argument))
      error(context, piece->location,
            "expected 'exact', 'pixel', 'none', 'differences' or 'response' after 'vertex_shader'");
  } else if (piece->placeholder == PLACEHOLDER_FRAGMENT_SHADER) {
    if (*argument && !equal(argument, "preview"))
      error(context, piece->location, "expected nothing, or 'preview', after 'fragment_shader'");
  } else if (piece->placeholder == PLACEHOLDER_RUNTIME) {
    if (!target_named(argument) || !target_named(argument)->has_runtime)
      error(context, piece->location, "expected an engine or 'preview', as in {{runtime three}}");
  } else if (*argument) {
    error(context, piece->location, "{{%s}} takes no argument", piece->text);
  } else if (piece->placeholder == PLACEHOLDER_SOURCE && !piece->filter) {
    error(context, piece->location,
          "the source is any text, so it needs a filter: {{source|js}} or {{source|html}}");
  }
}

static void read_tag(Reader *reader, Tag tag, Location location, const char *indentation) {
  Context *context = reader->context;
  Piece piece = {PIECE_PLACEHOLDER, tag.name, .argument = tag.argument, .indentation = indentation,
                 .location = location};
  if (is_listed("#if #else /if", tag.name)) {
    piece.kind = read_condition(reader, tag, location);
  } else {
    if (++reader->placeholder_count > LIMIT_PLACEHOLDERS)
      fatal(context, location, "the template passes the limit of %d placeholders",
            LIMIT_PLACEHOLDERS);
    piece.filter = find_filter(context, tag.filter, location);
    piece.placeholder = find_placeholder(context, tag.name, location);
    if (piece.placeholder == PLACEHOLDER_COUNT) return;
    check_argument(context, &piece);
  }
  PUSH(context->arena, reader->pieces, piece);
}

const char *builtin_template_text(Arena *arena, const char *name) {
  const char *text = embedded_text(format(arena, "templates/%s", name));
  if (!text) return NULL;
  Text whole = text_in(arena);
  for (const char *line = text; *line; line = next_line(line)) {
    Tag tag;
    if (find_tag(arena, line, next_line(line), &tag) && equal(tag.name, "include"))
      text_add(&whole, builtin_template_text(arena, tag.argument));
    else
      text_add_bytes(&whole, line, next_line(line) - line);
  }
  return text_string(&whole);
}

static void read_source(Reader *reader, const Source *source);

static void read_include(Reader *reader, Tag tag, Location location) {
  Context *context = reader->context;
  const char *text = builtin_template_text(context->arena, tag.argument);
  if (!text) {
    error(context, location, "warpc has no built-in template '%s'", tag.argument);
    note(context, NOWHERE,
         "if it was part of an engine's module or of the preview, the changelog "
         "says what to put in its place");
    stop(context);
  }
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
    read_tag(reader, tag, location, is_alone ? arena_string(arena, line, tag.start - line) : NULL);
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
  for (const char *line = source->text; *line; line = next_line(line))
    read_line(reader, source, line, next_line(line));
}

Pieces parse_template(Context *context, const Source *source) {
  Reader reader = {.context = context};
  if (source->length > LIMIT_SOURCE_BYTES)
    fatal(context, (Location){.offset = source->first_offset},
          "the template passes the limit of %d MB", LIMIT_SOURCE_BYTES >> 20);
  read_source(&reader, source);
  if (reader.sections.count)
    fatal(context, LAST(reader.sections).location, "this {{#if}} has no {{/if}}");
  const Piece *definition = find_piece(reader.pieces, PLACEHOLDER_DEFINITION);
  const Piece *runtime = find_piece(reader.pieces, PLACEHOLDER_RUNTIME);
  const Target *target = runtime ? target_named(runtime->argument) : NULL;
  if (definition && !context->error_count && !(target && target->host))
    error(context, definition->location, "{{definition}} needs an engine's {{runtime}} too");
  return reader.pieces;
}

Pieces parse_builtin_template(Context *context, const char *name) {
  const char *path = format(context->arena, "templates/%s", name);
  const char *text = builtin_template_text(context->arena, name);
  assert(text);
  return parse_template(context, sources_add(&context->sources, path, text, strlen(text)));
}

Pieces apply_conditions(Arena *arena, Pieces pieces, const char *holding) {
  Pieces kept = {0};
  int depth = 0;
  int dropping = 0; // the depth of the condition whose part is being dropped, or 0
  for (int i = 0; i < pieces.count; i++) {
    Piece piece = pieces.items[i];
    if (piece.kind == PIECE_IF) {
      depth++;
      if (!dropping && !is_listed(holding, piece.argument)) dropping = depth;
    } else if (piece.kind == PIECE_ELSE) {
      if (dropping == depth)
        dropping = 0;
      else if (!dropping)
        dropping = depth;
    } else if (piece.kind == PIECE_END_IF) {
      if (dropping == depth) dropping = 0;
      depth--;
    } else if (!dropping) {
      PUSH(arena, kept, piece);
    }
  }
  return kept;
}

const Piece *find_piece(Pieces pieces, Placeholder placeholder) {
  for (int i = 0; i < pieces.count; i++)
    if (pieces.items[i].kind == PIECE_PLACEHOLDER && pieces.items[i].placeholder == placeholder)
      return &pieces.items[i];
  return NULL;
}

bool has_condition(Pieces pieces, const char *name) {
  for (int i = 0; i < pieces.count; i++)
    if (pieces.items[i].kind == PIECE_IF && equal(pieces.items[i].argument, name)) return true;
  return false;
}
