// The shader's own names that would change the meaning of the code that warpc adds.
#include <string.h>

#include "shader/mend/mend.h"

// Gives what follows the word, or null.
static const char *after_word(const char *text, const char *from, const char *word) {
  for (const char *at = from; (at = strstr(at, word)); at++) {
    const char *end = at + strlen(word);
    if ((at == text || !is_name_part(at[-1])) && !is_name_part(*end)) return end;
  }
  return NULL;
}

static void refuse_if_called(Context *context, const char *code, const char *name,
                             Location location) {
  for (const char *at = code; (at = after_word(code, at, name));)
    if (*at == '(')
      fatal(context, location, "'%s' hides GLSL's function, which warpc's code calls; rename it",
            name);
}

// GLSL has no way to reach a built-in function once a global has its name.
static void refuse_hidden_builtins(const Mending *mending, const char *code) {
  const Statement *body = mending->program->body;
  for (int i = 0; i < body->items.count; i++) {
    const Statement *item = body->items.items[i];
    if (!item || item->kind != STATEMENT_DECLARATION) continue;
    if (item->name) refuse_if_called(mending->context, code, item->name, item->location);
    for (int j = 0; j < item->declarators.count; j++) {
      const Declarator *declarator = item->declarators.items[j];
      refuse_if_called(mending->context, code, declarator->name, declarator->location);
    }
  }
}

const char *settle_clashes(const Mending *mending, const char *code) {
  refuse_hidden_builtins(mending, code);
  const Shader *shader = mending->shader;
  Text text = text_in(mending->context->arena);
  for (int i = 0; i < shader->macros.count; i++) {
    const char *macro = shader->macros.items[i];
    if (equal(macro, "highp") || !after_word(code, code, macro)) continue;
    if (!mending->entry)
      fatal(mending->context, NOWHERE, "a macro would change the code that warpc adds; rename '%s'",
            macro);
    text_printf(&text, "#undef %s\n", macro);
  }
  return text_string(&text);
}
