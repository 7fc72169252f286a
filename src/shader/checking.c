// Where a whole shader is checked otherwise than a warp.
#include "shader/checking.h"

static const char *advise_on_unknown(Checker *checker, const char *name) {
  if (!is_in_capitals(name) || checker->program->shader->engine->has_own_language) return NULL;
  return format(checker->arena, "if your program defines it, add -D %s=VALUE", name);
}

// A block of varyings is a variable like any other, since warpc writes no such block.
static void check_output_block(Checker *checker, Statement *declaration) {
  if (equal(declaration->name, "gl_PerVertex")) {
    declaration->declarators.count = 0;
    return;
  }
  if (!checker->program->shader->is_to_be_mended)
    warning(checker->context, declaration->location,
            "the varyings of this block are left out; to keep them, declare each on its own");
  Statement *const *members = declaration->body->items.items;
  for (int i = 0; i < declaration->body->items.count; i++) members[i]->qualifiers = 0;
  declaration->is_block = false;
  declaration->qualifiers = 0;
  if (declaration->declarators.count) {
    check_declaration(checker, declaration);
    return;
  }
  for (int i = 0; i < declaration->body->items.count; i++) check_statement(checker, members[i]);
}

// This comes after the errors that wait for code to be reached, one of which may hide the
// assignment.
static void check_projection(Checker *checker) {
  const Shader *shader = checker->program->shader;
  if (shader->is_mended || shader->clip_position || checker->context->error_count) return;
  error(checker->context, shader->entry->location,
        "this shader never sets gl_Position; is it a vertex shader?");
}

const CheckingHooks checking_hooks = {.begin = open_shader_names,
                                      .find_variable = find_engine_variable,
                                      .advise_on_unknown = advise_on_unknown,
                                      .note_call = note_site,
                                      .check_output_block = check_output_block,
                                      .run_entry = run_entry,
                                      .finish = check_projection};
