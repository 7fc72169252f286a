// #pragma space, normals, range, texture_step, bind and preview. Other pragmas belong to other
// compilers, and are ignored.
#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "support/suggest.h"
#include "syntax/preprocess.h"

static bool eat(Tokens *line, int kind) {
  if (!line->count || line->items[0].kind != kind) return false;
  line->items++;
  line->count--;
  return true;
}

// A number, PI or TAU, with an optional sign.
static bool read_factor(Tokens *line, double *value) {
  double sign = eat(line, TOKEN_MINUS) ? -1 : 1;
  if (sign > 0) eat(line, TOKEN_PLUS);
  const char *text = line->count ? line->items[0].text : "";
  int half_turns = equal(text, "PI") ? 1 : equal(text, "TAU") ? 2 : 0;
  *value = sign * (half_turns ? half_turns * acos(-1) : strtod(text, NULL));
  return half_turns ? eat(line, TOKEN_NAME) : eat(line, TOKEN_REAL) || eat(line, TOKEN_INTEGER);
}

static bool read_bound(Tokens *line, double *value) {
  if (!eat(line, TOKEN_COMMA) || !read_factor(line, value)) return false;
  for (bool divides; (divides = eat(line, TOKEN_SLASH)) || eat(line, TOKEN_STAR);) {
    double factor;
    if (!read_factor(line, &factor) || (divides && factor == 0)) return false;
    *value = divides ? *value / factor : *value * factor;
  }
  return fabs(*value) <= FLT_MAX;
}

// A uniform, or a member of one, as in `sea.height`.
static bool read_uniform(Arena *arena, Tokens *line, Token *name) {
  if (!eat(line, TOKEN_NAME)) return false;
  Text path = text_in(arena);
  text_add(&path, name->text);
  while (eat(line, TOKEN_DOT)) {
    if (!eat(line, TOKEN_NAME)) return false;
    text_printf(&path, ".%s", line->items[-1].text);
  }
  name->text = text_string(&path);
  return true;
}

static void read_range(Preprocessor *preprocessor, Location location, Tokens line) {
  Context *context = preprocessor->context;
  RangePragma range = {.name = line.count > 1 ? line.items[1] : (Token){0}};
  bool is_whole = eat(&line, TOKEN_LEFT_PAREN) &&
                  read_uniform(context->arena, &line, &range.name) &&
                  read_bound(&line, &range.low) && read_bound(&line, &range.high) &&
                  eat(&line, TOKEN_RIGHT_PAREN);
  if (!is_whole)
    error(context, location,
          "expected a uniform and two numbers, as in '#pragma range(amount, 0, 1)'");
  else if (range.low >= range.high)
    error(context, location, "the low end of a range must be less than the high end");
  else
    PUSH(context->arena, preprocessor->program->ranges, range);
}

static void read_step(Preprocessor *preprocessor, Location location, Tokens line) {
  Context *context = preprocessor->context;
  StepPragma pragma = {.name = line.count > 1 ? line.items[1] : (Token){0}};
  bool is_whole = eat(&line, TOKEN_LEFT_PAREN) &&
                  read_uniform(context->arena, &line, &pragma.name) &&
                  read_bound(&line, &pragma.step) && eat(&line, TOKEN_RIGHT_PAREN);
  if (is_whole && pragma.step >= 1e-9 && pragma.step <= 1)
    PUSH(context->arena, preprocessor->program->steps, pragma);
  else
    error(context, location,
          "expected a sampler and a step above 0 and at most 1, as in '#pragma "
          "texture_step(heights, 1 / 64)'");
}

static void read_binding(Preprocessor *preprocessor, Location location, Tokens line) {
  Context *context = preprocessor->context;
  Token name = line.count > 1 ? line.items[1] : (Token){0};
  bool is_whole = eat(&line, TOKEN_LEFT_PAREN) && read_uniform(context->arena, &line, &name) &&
                  (eat(&line, TOKEN_COMMA) || eat(&line, TOKEN_ASSIGN)) && line.count > 1 &&
                  LAST(line).kind == TOKEN_RIGHT_PAREN;
  if (!is_whole) {
    error(context, location,
          "expected a name and what it is, as in '#pragma bind(corner, position)'");
    return;
  }
  line.count--;
  const char *value =
      arena_string(context->arena, text_at(&context->sources, span_of(line)), span_of(line).length);
  preprocessor->hooks->note_binding(preprocessor, name, value);
}

static void read_space(Preprocessor *preprocessor, Location location, Tokens line) {
  Context *context = preprocessor->context;
  Program *program = preprocessor->program;
  const char *space = line.count > 1 ? line.items[1].text : "";
  bool is_whole = eat(&line, TOKEN_LEFT_PAREN) && eat(&line, TOKEN_NAME) &&
                  eat(&line, TOKEN_RIGHT_PAREN) && is_listed("model world", space);
  if (!is_whole) {
    error(context, location, "expected '#pragma space(model)' or '#pragma space(world)'");
  } else if (program->space.offset && program->is_in_world != equal(space, "world")) {
    error(context, location, "a warp works in one space, and this pragma disagrees with another");
    note(context, program->space, "the other is here");
    note(context, NOWHERE, "keep one, and convert with 'modelMatrix' where you need the other");
  } else {
    program->space = location;
    program->is_in_world = equal(space, "world");
  }
}

// A warp that includes one with fine detail has that detail too, so `pixel` outranks `exact`.
static void read_normals(Preprocessor *preprocessor, Location location, Tokens line) {
  Program *program = preprocessor->program;
  const char *kind = line.count > 1 ? line.items[1].text : "";
  bool is_whole = eat(&line, TOKEN_LEFT_PAREN) && eat(&line, TOKEN_NAME) &&
                  eat(&line, TOKEN_RIGHT_PAREN) && is_listed("pixel exact", kind);
  if (!is_whole) {
    error(preprocessor->context, location,
          "expected '#pragma normals(pixel)' or '#pragma normals(exact)'");
  } else if (!program->has_pixel_normals) {
    program->normals = location;
    program->has_pixel_normals = equal(kind, "pixel");
  }
}

static void report_unknown_shape(Context *context, Token shape, const char *const *shapes) {
  Suggestion suggestion = suggestion_for(shape.text);
  Text names = text_in(context->arena);
  for (; *shapes; shapes++) {
    suggestion_offer(&suggestion, *shapes);
    text_separate(&names, ", ");
    text_add(&names, *shapes);
  }
  if (suggestion.best)
    warning(context, shape.location, "the preview has no shape '%s'; did you mean '%s'?",
            shape.text, suggestion.best);
  else
    warning(context, shape.location, "the preview has no shape '%s'; the shapes are: %s",
            shape.text, text_string(&names));
}

static const char *known_shape(Context *context, Token shape) {
  static const char *const shapes[] = {"sphere", "cube",   "cylinder", "torus",
                                       "plane",  "ground", NULL};
  for (int i = 0; shapes[i]; i++)
    if (equal(shapes[i], shape.text)) return shapes[i];
  report_unknown_shape(context, shape, shapes);
  return NULL;
}

// A mistake is only a warning, since the shader is the same without this pragma. The first one
// counts, but the warp's own outranks those of the files that it includes.
static void read_preview(Preprocessor *preprocessor, Location location, Tokens line) {
  Context *context = preprocessor->context;
  Program *program = preprocessor->program;
  Token shape = line.count > 1 ? line.items[1] : (Token){0};
  double size = 0;
  bool is_whole = eat(&line, TOKEN_LEFT_PAREN) && eat(&line, TOKEN_NAME);
  if (is_whole && !eat(&line, TOKEN_RIGHT_PAREN))
    is_whole = read_bound(&line, &size) && size > 0 && eat(&line, TOKEN_RIGHT_PAREN);
  if (!is_whole) {
    warning(
        context, location,
        "expected a shape and, if you like, a size above 0, as in '#pragma preview(plane, 300)'");
    return;
  }
  const char *known = known_shape(context, shape);
  bool is_own = source_at(&context->sources, location) == program->source;
  bool is_outranked = program->has_own_preview || (program->preview_shape && !is_own);
  if (!known || is_outranked) return;
  program->preview_shape = known;
  program->preview_size = size;
  program->has_own_preview = is_own;
}

// Ignored as another compiler's, it would leave the warp with another meaning.
static void refuse_misspelling(Context *context, Token name) {
  static const char *const names[] = {"space", "normals", "texture_step"};
  Suggestion suggestion = suggestion_for(name.text);
  for (int i = 0; i < COUNT_OF(names); i++) {
    if (equal(name.text, names[i])) return;
    suggestion_offer(&suggestion, names[i]);
  }
  if (suggestion.best)
    error(context, name.location, "unknown pragma '%s'; did you mean '%s'?", name.text,
          suggestion.best);
}

void read_pragma(Preprocessor *preprocessor, Tokens line) {
  Token name = line.items[0];
  eat(&line, name.kind);
  if (line.count && line.items[0].kind == TOKEN_LEFT_PAREN)
    refuse_misspelling(preprocessor->context, name);
  if (equal(name.text, "space")) read_space(preprocessor, name.location, line);
  if (equal(name.text, "normals")) read_normals(preprocessor, name.location, line);
  if (equal(name.text, "bind") && preprocessor->hooks)
    read_binding(preprocessor, name.location, line);
  if (equal(name.text, "preview"))
    read_preview(preprocessor, name.location, expand_tokens(preprocessor, line));
  if (equal(name.text, "texture_step"))
    read_step(preprocessor, name.location, expand_tokens(preprocessor, line));
  if (equal(name.text, "range"))
    read_range(preprocessor, name.location, expand_tokens(preprocessor, line));
}
