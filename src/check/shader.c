// A whole shader. Its top level is run as a warp's is, and then a few statements of warpc's own,
// which do what its engine would: they call it, and perhaps apply the camera's matrices.
#include <string.h>

#include "check/checker.h"
#include "syntax/parse.h"

void begin_shader(Checker *checker) {
  checker->builtin_names = checker->names;
  predeclare_camera(checker);
  checker->names = checker->shader_names = names_for_shader(checker);
  checker->engine_variables = table_in(checker->arena);
}

static Variable *engine_variable(Checker *checker, const char *name) {
  return table_get(&checker->engine_variables, name);
}

static bool is_set(Checker *checker, const char *name) {
  const Variable *variable = engine_variable(checker, name);
  return variable && variable->is_written;
}

static bool is_custom_material(Checker *checker) {
  bool has_its_names =
      engine_variable(checker, "csm_Position") || engine_variable(checker, "csm_PositionRaw");
  return has_its_names && !is_set(checker, "gl_Position");
}

// What they mention is put down to the entry.
static void run_statements(Checker *checker, const char *text) {
  Function *top = checker->checked->main;
  int first = top->mentions.count;
  const Source *source = sources_add(&checker->context->sources, "<engine>", text, strlen(text));
  const Statement *body = parse(checker->context, source, &(Includes){0})->body;
  for (int i = 0; i < body->items.count; i++) {
    check_statement(checker, body->items.items[i]);
    PUSH(checker->arena, checker->program->body->items, body->items.items[i]);
  }
  for (int i = first; i < top->mentions.count; i++)
    top->mentions.items[i].location = checker->program->shader->entry->location;
}

static const char *godot_projection(const Shader *shader) {
  static const char *const steps[] = {
      [GODOT_MODEL_SPACE] =
          "POSITION = PROJECTION_MATRIX * (MODELVIEW_MATRIX * vec4(VERTEX, 1.0));",
      [GODOT_WORLD_SPACE] = "POSITION = PROJECTION_MATRIX * (VIEW_MATRIX * vec4(VERTEX, 1.0));",
      [GODOT_VIEW_SPACE] = "POSITION = PROJECTION_MATRIX * vec4(VERTEX, 1.0);"};
  return steps[shader->godot_space];
}

static const Statement *find_return(const Statement *statement) {
  if (!statement || statement->kind == STATEMENT_RETURN) return statement;
  const Statement *found = find_return(statement->body);
  if (!found) found = find_return(statement->otherwise);
  for (int i = 0; !found && i < statement->items.count; i++)
    found = find_return(statement->items.items[i]);
  return found;
}

// Such a shader has no call of surfaceNormal: the engine's own variables say where the normal goes.
static void add_implied_site(Checker *checker, const char *surface, const char *normal,
                             const char *raw) {
  Location location = checker->program->shader->entry->location;
  if (is_set(checker, raw))
    error(checker->context, engine_variable(checker, raw)->location,
          "this is in clip space, where there is no normal; move '%s' instead", surface);
  const Statement *early = find_return(checker->program->shader->entry->body);
  if (early)
    error(checker->context, early->location,
          "warpc sets '%s' at the end of this function, which a 'return' would skip; use 'else' in "
          "its place",
          normal);
  Site *site = NEW(checker->arena, Site);
  *site = (Site){SITE_NORMAL, "surfaceNormal", location,
                 .surface = find_engine_variable(checker, surface, location), .normal = normal};
  PUSH(checker->arena, checker->checked->sites, site);
}

static bool has_normal_site(const Checked *checked) {
  for (int i = 0; i < checked->sites.count; i++)
    if (checked->sites.items[i]->kind == SITE_NORMAL) return true;
  return false;
}

// No function but `vertex` can read VERTEX, so warpc's cannot stand in for a call.
static void refuse_godot_slopes(Checker *checker) {
  for (int i = 0; i < checker->checked->sites.count; i++) {
    const Site *site = checker->checked->sites.items[i];
    if (site->kind == SITE_FUNCTION) continue;
    error(checker->context, site->location,
          "a Godot shader cannot call '%s' and come back as itself", site->name);
    note(checker->context, NOWHERE,
         "take it out, as warpc sets NORMAL at the end of 'vertex'; or add -t godot to have a new "
         "shader written");
  }
}

static void finish_godot(Checker *checker) {
  bool projects = is_set(checker, "POSITION");
  run_statements(checker, "vertex();");
  refuse_godot_slopes(checker);
  if (checker->options.mends) add_implied_site(checker, "VERTEX", "NORMAL", "POSITION");
  if (!checker->options.mends && !projects)
    run_statements(checker, godot_projection(checker->program->shader));
  checker->checked->clip_position = engine_variable(checker, "POSITION");
}

static void finish_custom_material(Checker *checker) {
  bool projects = is_set(checker, "csm_PositionRaw");
  bool is_normal_set = is_set(checker, "csm_Normal");
  run_statements(checker, "csm_Position = position;");
  if (engine_variable(checker, "csm_Normal")) run_statements(checker, "csm_Normal = normal;");
  run_statements(checker, "main();");
  checker->program->shader->is_custom_material = true;
  if (checker->options.mends && has_normal_site(checker->checked) && is_normal_set) return;
  if (checker->options.mends)
    add_implied_site(checker, "csm_Position", "csm_Normal", "csm_PositionRaw");
  else if (projects)
    run_statements(checker, "gl_Position = csm_PositionRaw;");
  else
    run_statements(checker,
                   "gl_Position = projectionMatrix * (modelViewMatrix * vec4(csm_Position, 1.0));");
}

// An engine that declares the position declares the normal too.
static void name_engines_normal(Checker *checker) {
  static const char *const pairs[][2] = {
      {"position", "normal"}, {"gl_Vertex", "gl_Normal"}, {"VERTEX", "NORMAL"}};
  for (int i = 0; i < COUNT_OF(pairs); i++)
    if (engine_variable(checker, pairs[i][0]) && !find_interface_variable(checker, pairs[i][1]))
      find_engine_variable(checker, pairs[i][1], engine_variable(checker, pairs[i][0])->location);
}

void finish_shader(Checker *checker) {
  Checked *checked = checker->checked;
  const Shader *shader = checker->program->shader;
  if (!shader->entry)
    fatal(checker->context, (Location){.offset = checker->program->source->first_offset},
          "this shader has no 'void vertex()', and so moves nothing");
  if (shader->is_godot)
    finish_godot(checker);
  else if (is_custom_material(checker))
    finish_custom_material(checker);
  else
    run_statements(checker, "main();");
  if (!shader->is_godot) checked->clip_position = engine_variable(checker, "gl_Position");
  if (checker->options.mends) name_engines_normal(checker);
  checked->mends = checker->options.mends && has_normal_site(checked);
  checked->lacks_call = checker->options.mends && !checked->mends;
  check_bindings(checker);
  if (checked->mends) add_site_arguments(checker);
}

void check_projection(Checker *checker) {
  const Checked *checked = checker->checked;
  if (checked->mends || checked->clip_position || checker->context->error_count) return;
  error(checker->context, checker->program->shader->entry->location,
        "this shader never sets gl_Position; is it a vertex shader?");
}

// A block of varyings is a variable like any other, since warpc writes no such block.
void check_output_block(Checker *checker, Statement *declaration) {
  if (equal(declaration->name, "gl_PerVertex")) {
    declaration->declarators.count = 0;
    return;
  }
  if (!checker->options.mends)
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
