// Commas that were meant as a decimal point, or as a vector. GLSL takes them as its comma operator,
// which drops a value without a word.
#include <string.h>

#include "check/checker.h"

static const char digits[] = "0123456789";

static bool is_digit(char character) { return character >= '0' && character <= '9'; }

// The operand of a comma is the chain up to there, which its last link stands for.
static bool may_act(const Expression *operand) {
  if (operand->type->kind == TYPE_ERROR) return true;
  if (operand->kind == EXPRESSION_LINK) return is_listed("&& ||", operand->text);
  return may_have_effect(operand);
}

// The number that the comma is inside, with a point in its place; or null.
static const char *meant_number(Checker *checker, Location comma) {
  const Source *source = source_at(&checker->context->sources, comma);
  const char *at = text_at(&checker->context->sources, comma), *start = at;
  while (start > source->text && (is_name_part(start[-1]) || start[-1] == '.')) start--;
  int before = (int)(at - start), after = (int)strspn(at + 1, digits);
  if (*at != ',' || !before || !after || (int)strspn(start, digits) != before) return NULL;
  if (at[1 + after] == '.') return NULL;
  return format(checker->arena, "%.*s.%.*s", before, start, after, at + 1);
}

static void warn_of_comma(Checker *checker, const Expression *comma, const char *side) {
  Context *context = checker->context;
  const char *number = meant_number(checker, comma->location);
  if (number) {
    warning(context, comma->location,
            "this ',' is not a decimal point, and the value %s it is dropped; write %s", side,
            number);
  } else if (!source_at(&context->sources, comma->location)->included_at.offset) {
    warning(context, comma->location, "the value %s this ',' is dropped, and has no effect", side);
  }
}

void warn_of_dropped_values(Checker *checker, const Expression *chain) {
  const Expression *operand = chain->left, *earlier = NULL;
  for (int i = 0; i < chain->items.count && !is_muted(checker); i++) {
    const Expression *link = chain->items.items[i];
    if (link->op == TOKEN_COMMA && !may_act(operand)) {
      if (earlier && meant_number(checker, earlier->location))
        warn_of_comma(checker, earlier, "after");
      else
        warn_of_comma(checker, link, "before");
      return;
    }
    if (link->op == TOKEN_COMMA) earlier = link;
    operand = link->op == TOKEN_COMMA ? link->right : link;
  }
}

void warn_of_dropped_end(Checker *checker, const Expression *expression) {
  if (expression->kind != EXPRESSION_CHAIN || is_muted(checker)) return;
  const Expression *link = LAST(expression->items);
  if (link->op != TOKEN_COMMA) return;
  // In `x = 0,5 > y ? a : b`, the last operand is of a kind that may have an effect.
  bool is_in_number = meant_number(checker, link->location) != NULL;
  if (is_in_number || !may_act(link->right)) warn_of_comma(checker, link, "after");
}

// The first comma that is not between the arguments of a call, or null.
static const char *find_loose_comma(const char *value) {
  int call_depth = 0;
  char previous = ' ';
  for (const char *at = value; *at && *at != '#'; at++) {
    if (starts_with(at, "//") || starts_with(at, "/*")) break;
    if (*at == ',' && !call_depth) return at;
    if (*at == '(' && (call_depth || is_name_part(previous) || previous == ']')) call_depth++;
    if (*at == ')' && call_depth) call_depth--;
    if (!strchr(" \t\r\n", *at)) previous = *at;
  }
  return NULL;
}

static const char *without_brackets(Arena *arena, const char *value) {
  size_t length = strlen(value);
  bool is_enclosed = strchr("([{", value[0]) && strcspn(value, ")]}") == length - 1;
  return is_enclosed ? arena_string(arena, value + 1, length - 2) : value;
}

// With a point for the mark at `point`, which may be null, and none of the `marks` elsewhere.
static const char *respelled(Arena *arena, const char *value, const char *point,
                             const char *marks) {
  Text text = text_in(arena);
  for (const char *at = value; *at; at++) {
    if (at == point)
      text_add_char(&text, '.');
    else if (!strchr(marks, *at))
      text_add_char(&text, *at);
  }
  return text_string(&text);
}

// As in 1,000 or 12,345,678.5.
static bool groups_thousands(const char *value) {
  const char *at = value + (*value == '-');
  size_t leading = strspn(at, digits);
  if (leading < 1 || leading > 3 || *at == '0') return false;
  for (at += leading; *at == ',' && strspn(at + 1, digits) == 3;) at += 4;
  if (*at == '.') at += 1 + strspn(at + 1, digits);
  return !*at;
}

// Null if the commas are not inside a number.
static const char *meant_scalar(Arena *arena, const char *value, bool is_float) {
  const char *comma = find_loose_comma(value);
  bool is_in_number = comma && comma > value && is_digit(comma[-1]) && is_digit(comma[1]);
  if (!is_in_number) return NULL;
  bool is_plain = !value[strspn(value, "-0123456789.,")];
  bool may_be_point = is_float && !find_loose_comma(comma + 1) && !(is_plain && strchr(comma, '.'));
  const char *fraction = respelled(arena, value, comma, is_plain ? "." : "");
  if (!groups_thousands(value)) return may_be_point ? fraction : NULL;
  const char *whole = respelled(arena, value, NULL, ",");
  return may_be_point ? format(arena, "%s or %s", whole, fraction) : whole;
}

static const char *meant_value(Arena *arena, const char *value, const Type *type) {
  int parts = 1;
  for (const char *at = value; (at = find_loose_comma(at)); at++) parts++;
  if (parts == (type->kind == TYPE_ARRAY ? type->length : type->size))
    return format(arena, "%s(%s)", type->name, value);
  const char *scalar = meant_scalar(arena, value, type->kind == TYPE_FLOAT);
  if (type->size == 1) return scalar;
  bool is_one_number = scalar && is_vector(type) && !groups_thousands(value);
  return format(arena, "%s(%s)", type->name, is_one_number ? scalar : "...");
}

bool report_comma_in_setting(Checker *checker, const Variable *uniform, const Source *source) {
  Arena *arena = checker->arena;
  const char *comma = find_loose_comma(source->text);
  if (!comma) return false;
  const Type *type = uniform->type;
  const char *value = without_brackets(arena, source->text);
  const char *meant = meant_value(arena, value, type);
  const char *advice = meant ? format(arena, "; write %s", meant) : "";
  Location location = {source->first_offset + (uint32_t)(comma - source->text), 1};
  error(checker->context, location, "'%s' is %s, and takes one value%s", uniform->name,
        a_type(checker, type), advice);
  return true;
}
