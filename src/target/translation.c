#include "target/translation.h"

#include "target/dialect.h"
#include "write/frame.h"

const Language *translated_language(const Piece *piece) {
  if (piece->kind != PIECE_PLACEHOLDER) return NULL;
  if (piece->placeholder == PLACEHOLDER_CPU) return embedded_javascript();
  return piece->placeholder == PLACEHOLDER_FUNCTIONS ? language_named(piece->argument) : NULL;
}

Translation *find_translation(const Outline *outline, const Language *language) {
  for (int i = 0; i < outline->translations.count; i++)
    if (outline->translations.items[i]->language == language) return outline->translations.items[i];
  return NULL;
}

void request_translation(Outline *outline, const Language *language) {
  if (find_translation(outline, language)) return;
  Arena *arena = outline->job->context->arena;
  Translation *translation = NEW(arena, Translation);
  translation->language = language;
  translation->functions = text_in(arena);
  PUSH(arena, outline->translations, translation);
  for (int i = 0; i < FUNCTION_COUNT && outline->functions[i]; i++)
    if (!is_for_pixel(outline->functions[i]->kind) || !language->syntax->is_flat)
      PUSH(arena, outline->functions[i]->translations, translation);
}

void check_translations(const Outline *outline) {
  for (int i = 0; i < outline->translations.count; i++) {
    Translation *translation = outline->translations.items[i];
    if (!translation->lack) translation->lack = lack_of_room(translation->language, outline->ports);
    for (int j = 0; j < outline->ports.count && !translation->lack; j++)
      translation->lack = absent_type(translation->language, outline->ports.items[j].type);
  }
}

// Statements that make the functions the members of an object.
static const char *as_members(const Outline *outline, const char *functions, const char *object) {
  Text text = text_in(outline->job->context->arena);
  text_printf(&text, "%s\n", functions);
  for (int i = 0; i < FUNCTION_COUNT && outline->functions[i]; i++) {
    if (is_for_pixel(outline->functions[i]->kind)) continue;
    const char *member = routine_suffix(outline->functions[i]->kind);
    text_printf(&text, "%s.%s = %s_%s;\n", object, member, outline->prefix, member);
  }
  return text_string(&text);
}

const char *framed_translation(const Outline *outline, Translation *translation) {
  return frame_functions(outline->job->module, translation->language, outline->prefix,
                         text_string(&translation->functions), translation->needs);
}

const char *translated_functions(const Outline *outline, const Piece *piece) {
  const Job *job = outline->job;
  Arena *arena = job->context->arena;
  Translation *translation = find_translation(outline, translated_language(piece));
  bool is_for_cpu = piece->placeholder == PLACEHOLDER_CPU;
  if (translation->lack && is_for_cpu) {
    Text lack = text_in(arena);
    text_add_for_js(&lack, translation->lack);
    return format(arena, "%s.lack = `%s`;\n", piece->argument, text_string(&lack));
  }
  if (translation->lack) return format(arena, "// lacks: %s\n", translation->lack);
  const char *functions = framed_translation(outline, translation);
  return is_for_cpu ? as_members(outline, functions, piece->argument) : functions;
}
