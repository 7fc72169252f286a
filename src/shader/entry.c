// A whole shader's top level is run as a warp's is, and then a few statements of warpc's own, which
// do what its engine would: they call it, and perhaps apply the camera's matrices.
#include <string.h>

#include "shader/checking.h"
#include "syntax/parse.h"

static bool is_set(const Checker *checker, const char *name) {
  const Variable *variable = used_engine_variable(checker, name);
  return variable && variable->is_written;
}

// A shader that leaves the projection to an engine shows that by the variables that it names.
static const Engine *engine_by_outputs(const Checker *checker) {
  const Engine *engine = checker->program->shader->engine;
  if (engine->outputs.position || !engine->entry || is_set(checker, engine->clip_position))
    return engine;
  for (int i = 0; engine_at(i); i++) {
    const EngineOutputs *outputs = &engine_at(i)->outputs;
    if (!outputs->position || engine_at(i)->has_own_language) continue;
    if (used_engine_variable(checker, outputs->position)) return engine_at(i);
    if (used_engine_variable(checker, outputs->clip_position)) return engine_at(i);
  }
  return engine;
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
    top->mentions.items[i].location = checker->program->shader->location;
}

static void assign(Checker *checker, const char *variable, const char *value) {
  if (!equal(variable, value))
    run_statements(checker, format(checker->arena, "%s = %s;", variable, value));
}

static void call_entry(Checker *checker) {
  const Engine *engine = checker->program->shader->engine;
  if (engine->entry)
    run_statements(checker, format(checker->arena, "%s();", engine->entry));
  else if (!is_set(checker, engine->clip_position))
    run_statements(checker, engine->patch_end);
}

// Its value would have to wait in a global variable, and the engine's language has none.
static void refuse_slope_sites(Checker *checker) {
  const Shader *shader = checker->program->shader;
  const Engine *engine = shader->engine;
  for (int i = 0; i < shader->sites.count; i++) {
    const Site *site = shader->sites.items[i];
    if (site->kind == SITE_FUNCTION) continue;
    error(checker->context, site->location, "a %s shader cannot call '%s' and come back as itself",
          engine->name, site->name);
    note(checker->context, NOWHERE,
         "take it out, as warpc sets %s at the end of '%s'; or add -t %s to have a new shader "
         "written",
         engine->outputs.normal, engine->entry, engine->target);
  }
}

static const Statement *find_return(const Statement *statement) {
  if (!statement || statement->kind == STATEMENT_RETURN) return statement;
  const Statement *found = find_return(statement->body);
  if (!found) found = find_return(statement->otherwise);
  for (int i = 0; !found && i < statement->items.count; i++)
    found = find_return(statement->items.items[i]);
  return found;
}

// warpc's lines go at the two ends of the entry.
static void check_ends_of_entry(Checker *checker) {
  const Shader *shader = checker->program->shader;
  const EngineOutputs *outputs = &shader->engine->outputs;
  const Statement *early = find_return(shader->entry->body);
  if (early)
    error(checker->context, early->location,
          "warpc sets '%s' at the end of this function, which a 'return' would skip; use 'else' in "
          "its place",
          outputs->normal);
  if (shader->sets_engines_normal && is_set(checker, outputs->clip_position))
    error(checker->context, used_engine_variable(checker, outputs->clip_position)->location,
          "this is in clip space, where there is no normal; move '%s' instead", outputs->position);
}

// The mesh's slopes are in the model's space, and are carried into the world along a unit normal.
// Godot's NORMAL has the model's scale there: see with_scaled_normal.
static void supply_world_frame(Checker *checker) {
  Shader *shader = checker->program->shader;
  const Engine *engine = shader->engine;
  checker->checked->aliases[INPUT_MODEL_MATRIX] =
      find_engine_variable(checker, engine->model_matrix, shader->location);
  supply_input(checker, "warpc_unit", type_vector(TYPE_FLOAT, 3),
               format(checker->arena, "vec3 warpc_unit = normalize(%s);\n", engine->normal));
  supply_input(checker, "warpc_scale", type_scalar(TYPE_FLOAT),
               format(checker->arena, "float warpc_scale = length(%s * mat3(%s));\n",
                      engine->normal, engine->model_matrix));
}

static void run_with_outputs(Checker *checker) {
  Shader *shader = checker->program->shader;
  const Engine *engine = shader->engine;
  const EngineOutputs *outputs = &engine->outputs;
  bool projects = is_set(checker, outputs->clip_position);
  shader->sets_engines_normal = !calls_surface_normal(shader) || !is_set(checker, outputs->normal);

  assign(checker, outputs->position, engine->position);
  if (used_engine_variable(checker, outputs->normal))
    assign(checker, outputs->normal, engine->normal);
  call_entry(checker);
  if (!shader->is_mended) {
    const char *clip = projects ? outputs->clip_position : outputs->projections[shader->space];
    assign(checker, engine->clip_position, clip);
    return;
  }
  if (engine->has_local_inputs) refuse_slope_sites(checker);
  check_ends_of_entry(checker);
  const char *frame[] = {outputs->position, outputs->normal, outputs->tangent, outputs->bitangent};
  for (int i = 0; i < COUNT_OF(frame); i++)
    if (frame[i]) find_engine_variable(checker, frame[i], shader->location);
  if (shader->space == IN_WORLD && shader->has_mesh_slopes) supply_world_frame(checker);
}

// An engine that declares the position declares the normal too.
static void name_engines_normal(Checker *checker) {
  for (int i = 0; engine_at(i); i++) {
    const Engine *engine = engine_at(i);
    const Variable *position = used_engine_variable(checker, engine->position);
    if (position && !find_interface_variable(checker, engine->normal))
      find_engine_variable(checker, engine->normal, position->location);
  }
}

static bool is_read(const Shader *shader, const char *constant) {
  const Symbol *symbol = table_get(&shader->warp_names->symbols, constant);
  return symbol->variable->is_read;
}

void run_entry(Checker *checker) {
  Shader *shader = checker->program->shader;
  if (!shader->entry && shader->engine->entry)
    fatal(checker->context, (Location){.offset = checker->program->source->first_offset},
          "this shader has no 'void %s()', and so moves nothing", shader->engine->entry);
  shader->names_pi = is_read(shader, "PI");
  shader->names_tau = is_read(shader, "TAU");
  shader->engine = engine_by_outputs(checker);

  if (shader->engine->outputs.position)
    run_with_outputs(checker);
  else
    call_entry(checker);
  const Engine *engine = shader->engine;
  bool is_projected_by_engine = shader->is_mended && engine->outputs.position;
  shader->drawn = used_engine_variable(checker, is_projected_by_engine ? engine->outputs.position
                                                                       : engine->clip_position);

  if (shader->is_mended) name_engines_normal(checker);
  shader->mends_normal = shader->is_mended && !calls_surface_normal(shader);
  check_bindings(checker);
  add_site_arguments(checker);
}
