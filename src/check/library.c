// The standard library, which is read only when a warp calls a function that it does not define.
#include <string.h>

#include "check/checker.h"
#include "support/embedded.h"
#include "syntax/parse.h"

static void check_file(Checker *checker, const char *path) {
  const char *text = embedded_text(path);
  Source *source = sources_add(&checker->context->sources, path, text, strlen(text));
  source->is_library = true;
  const Statement *body = parse(checker->context, source, &(Includes){0})->body;
  for (int i = 0; i < body->items.count; i++) check_statement(checker, body->items.items[i]);
}

const char *const library_paths[] = {"src/library/maths.warp", "src/library/noise.warp",
                                     "src/library/deform.warp", NULL};

static void load(Checker *user) {
  Function top = {.result = &type_void};
  Checker checker = {user->context,
                     user->arena,
                     user->program,
                     user->checked,
                     user->constants,
                     .builtins = user->builtins,
                     .signatures = user->signatures,
                     .defined_later = table_in(user->arena),
                     .declared_elsewhere = table_in(user->arena),
                     .function = &top,
                     .refusal = &top.refusal};
  user->library = checker.library = checker.names = names_create(&checker);
  for (int i = 0; library_paths[i]; i++) check_file(&checker, library_paths[i]);
}

Function *find_library_function(Checker *checker, const char *name) {
  if (name[0] == '_' || table_get(&checker->defined_later, name)) return NULL;
  if (!checker->library) load(checker);
  return table_get(&checker->library->functions, name);
}

bool returns_position(const Expression *call) {
  if (call->kind != EXPRESSION_CALL || !call->function->is_library ||
      call->type != type_vector(TYPE_FLOAT, 3))
    return false;
  return !ends_with(call->function->name, "Offset") && !ends_with(call->function->name, "Noise");
}
