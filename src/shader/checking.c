// Where a whole shader is checked otherwise than a warp.
#include "shader/checking.h"

#include "shader/chunks.h"
#include "shader/macros/plan.h"

static const char *advise_on_unknown(Checker *checker, const char *name) {
  if (!is_in_capitals(name) || checker->program->shader->engine->has_own_language) return NULL;
  return format(checker->arena, "if your program defines it, add -D %s=VALUE", name);
}

static void note_output(Checker *checker, const Variable *variable) {
  Shader *shader = checker->program->shader;
  PUSH(checker->arena, shader->outputs, variable);
  if (!shader->is_mended)
    warning(checker->context, variable->location,
            "'%s' is left out of the warp; to keep a varying, declare it alone, outside any struct "
            "or block",
            variable->name);
}

static void note_declared_outputs(Checker *checker, const Statement *declaration) {
  for (int i = 0; i < declaration->declarators.count; i++)
    if (declaration->declarators.items[i]->variable)
      note_output(checker, declaration->declarators.items[i]->variable);
}

// A block of varyings is a variable like any other, since warpc writes no such block.
static void check_output_block(Checker *checker, Statement *declaration) {
  if (equal(declaration->name, "gl_PerVertex")) {
    declaration->declarators.count = 0;
    return;
  }
  Statement *const *members = declaration->body->items.items;
  for (int i = 0; i < declaration->body->items.count; i++) members[i]->qualifiers = 0;
  declaration->is_block = false;
  declaration->qualifiers = 0;
  if (declaration->declarators.count) {
    check_declaration(checker, declaration);
    note_declared_outputs(checker, declaration);
    return;
  }
  for (int i = 0; i < declaration->body->items.count; i++) {
    check_statement(checker, members[i]);
    note_declared_outputs(checker, members[i]);
  }
}

static bool is_in_buffer(const Shader *shader, const Variable *variable) {
  for (int i = 0; i < shader->buffers.count; i++)
    if (variable->location.offset - shader->buffers.items[i].offset <
        shader->buffers.items[i].length)
      return true;
  return false;
}

// A varying that is a struct is a variable like any other too.
static void adjust_variable(Checker *checker, Variable *variable) {
  variable->is_in_buffer = is_in_buffer(checker->program->shader, variable);
  if (variable->role != ROLE_VARYING || element_or_self(variable->type)->kind != TYPE_STRUCT)
    return;
  variable->role = ROLE_PLAIN;
  note_output(checker, variable);
}

// Every target has these names for the vertex.
static void rename_uniform(Checker *checker, Variable *uniform) {
  const char *name = equal(uniform->name, "position") ? "uPosition" : "uNormal";
  if (table_get(&checker->program->shader->words, name)) return;
  warning(checker->context, uniform->location,
          "in the warp this uniform is '%s', since '%s' is the vertex's", name, uniform->name);
  uniform->name = name;
}

static void fit_inputs_to_warp(Checker *checker) {
  for (int i = 0; i < checker->checked->interface.count; i++) {
    Variable *variable = checker->checked->interface.items[i];
    if (!variable->is_reached || variable->role != ROLE_UNIFORM || variable->binding) continue;
    if (is_listed("position normal", variable->name) && !variable->leaf)
      rename_uniform(checker, variable);
    if (!variable->is_in_buffer) continue;
    error(checker->context, variable->first_use, "a warp cannot read a storage buffer");
    note(checker->context, NOWHERE,
         "mend the shader, with -t shader; or use a uniform array or a texture");
    return;
  }
}

static Strings names_to_mend(Checker *checker) {
  const Shader *shader = checker->program->shader;
  const Checked *checked = checker->checked;
  const Variable *directions[] = {shader->mends_normal ? checked->aliases[INPUT_NORMAL] : NULL,
                                  find_tangent(checker->arena, checked),
                                  find_bitangent(checker->arena, checked)};
  Strings names = {0};
  for (int i = 0; i < COUNT_OF(directions) && needs_drawn_surface(shader); i++)
    if (directions[i]) PUSH(checker->arena, names, directions[i]->name);
  return names;
}

static void look_at_macros(Checker *checker) {
  Shader *shader = checker->program->shader;
  Context *context = checker->context;
  WarpcStrings definitions = checker->options.includes->definitions;
  shader->macro_plan = shader->variation.plan;
  if (shader->macro_plan || shader->engine->has_own_language) return;
  if (shader->is_mended) {
    shader->macro_plan =
        plan_macros(context, checker->program, definitions, names_to_mend(checker));
    return;
  }
  warn_of_chunks(context, shader);
  warn_of_open_macros(context, checker->program, definitions);
}

// This comes after the errors that wait for code to be reached, one of which may hide the
// assignment.
static void finish(Checker *checker) {
  const Shader *shader = checker->program->shader;
  if (!shader->is_mended) fit_inputs_to_warp(checker);
  if (checker->context->error_count) return;
  bool needs_position = !shader->is_mended || needs_drawn_surface(shader);
  if (needs_position && !shader->drawn)
    error(checker->context, shader->location,
          "this shader never sets gl_Position; is it a vertex shader?");
  else
    look_at_macros(checker);
}

const CheckingHooks checking_hooks = {.begin = open_shader_names,
                                      .find_variable = find_engine_variable,
                                      .advise_on_unknown = advise_on_unknown,
                                      .note_call = note_site,
                                      .check_output_block = check_output_block,
                                      .run_entry = run_entry,
                                      .adjust_variable = adjust_variable,
                                      .finish = finish};
