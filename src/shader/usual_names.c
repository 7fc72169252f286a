// What a whole shader's attributes and matrices are, as far as their names tell.
//
// A name is taken in lower case and without its underscores, as a prefix, a core and a suffix. So
// `aPosition`, `in_pos` and `vertexPosition_modelspace` are all the position.
#include <ctype.h>
#include <string.h>

#include "shader/checking.h"

typedef struct {
  const char *meaning, *cores;
} Usual;

static const char attribute_prefixes[] =
    "a in i v m attr attrib vs vsin vert vertex avertex invertex";
static const char attribute_suffixes[] = "0 s os in attr attrib local modelspace 3d";
static const Usual attributes[] = {
    {"position", "position pos vertex vert coord coordinate"},
    {"normal", "normal norm nor nrm"},
    {"uv", "uv texcoord texturecoord texturecoordinate tex texture st"},
    {"color", "color colour col"},
    {NULL}};

#define WHOLE_WAY "projectionMatrix * " MODEL_VIEW

static const char matrix_prefixes[] = "u m g mat matrix um umat";
static const char matrix_suffixes[] = "matrix mat mtx transform transformation";
static const Usual matrices[] = {
    {"modelMatrix", "model world m modeltoworld localtoworld objecttoworld"},
    {"viewMatrix", "view v worldtoview worldtocamera"},
    {"projectionMatrix", "projection proj p perspective"},
    {MODEL_VIEW, "modelview worldview viewmodel mv vm"},
    {"projectionMatrix * viewMatrix", "viewprojection viewproj projectionview projview vp pv"},
    {WHOLE_WAY, "modelviewprojection modelviewproj worldviewprojection worldviewproj "
                "projectionviewmodel mvp wvp pvm"},
    {NULL}};

static const char world_normal_cores[] = "modelinvtr modelinversetranspose worldinversetranspose";

static const char *plain_spelling(Arena *arena, const char *name) {
  const char *dot = strrchr(name, '.');
  Text text = text_in(arena);
  for (const char *at = dot ? dot + 1 : name; *at; at++)
    if (*at != '_') text_add_char(&text, (char)tolower((unsigned char)*at));
  return text_string(&text);
}

static bool has_core(Arena *arena, const char *name, const char *prefixes, const char *cores,
                     const char *suffixes) {
  enum { LONGEST = 40 };
  const char *word = plain_spelling(arena, name);
  size_t length = strlen(word);
  for (size_t start = 0; length <= LONGEST && start < length; start++) {
    if (start && !is_listed(prefixes, arena_string(arena, word, start))) continue;
    for (size_t end = start + 1; end <= length; end++)
      if ((end == length || is_listed(suffixes, word + end)) &&
          is_listed(cores, arena_string(arena, word + start, end - start)))
        return true;
  }
  return false;
}

const Variable *variable_meaning(const Checked *checked, const char *meaning) {
  for (int i = INPUT_FIRST_DECLARED; i < checked->inputs.count; i++) {
    const Variable *variable = checked->inputs.items[i];
    if (variable->meaning && equal(variable->meaning, meaning)) return variable;
  }
  return NULL;
}

static bool is_meant(const Checked *checked, const char *part) {
  for (int i = INPUT_FIRST_DECLARED; i < checked->inputs.count; i++)
    if (checked->inputs.items[i]->meaning && strstr(checked->inputs.items[i]->meaning, part))
      return true;
  return false;
}

static bool is_mesh_data(const Variable *variable) {
  return variable->role == ROLE_ATTRIBUTE && variable->type->kind == TYPE_FLOAT &&
         is_vector(variable->type);
}

static const Variable *find_direction(Arena *arena, const Checked *checked, const char *cores) {
  for (int i = INPUT_FIRST_DECLARED; i < checked->inputs.count; i++) {
    const Variable *variable = checked->inputs.items[i];
    if (!is_mesh_data(variable) || variable->type->size < 3 || variable->meaning) continue;
    if (has_core(arena, variable->name, attribute_prefixes, cores, attribute_suffixes))
      return variable;
  }
  return NULL;
}

const Variable *find_tangent(Arena *arena, const Checked *checked) {
  return find_direction(arena, checked, "tangent tangents tan");
}

const Variable *find_bitangent(Arena *arena, const Checked *checked) {
  return find_direction(arena, checked, "bitangent bitangents binormal bitan");
}

static bool is_uniform_matrix(const Variable *variable, int size) {
  return variable->role == ROLE_UNIFORM && variable->type == type_matrix(size, size);
}

// The first name that fits gets the meaning. Another is taken to be the shader's own data.
static void offer(Checker *checker, Variable *variable, const char *meaning) {
  if (!variable->meaning && !variable_meaning(checker->checked, meaning))
    variable->meaning = meaning;
}

static void guess_plain_meaning(Checker *checker, Variable *variable) {
  for (const Usual *usual = attributes; is_mesh_data(variable) && usual->meaning; usual++)
    if (has_core(checker->arena, variable->name, attribute_prefixes, usual->cores,
                 attribute_suffixes))
      offer(checker, variable, usual->meaning);
  for (const Usual *usual = matrices; is_uniform_matrix(variable, 4) && usual->meaning; usual++)
    if (has_core(checker->arena, variable->name, matrix_prefixes, usual->cores, matrix_suffixes))
      offer(checker, variable, usual->meaning);
}

// These names mean one thing or another, by what else the shader has.
static void guess_from_company(Checker *checker, Variable *variable) {
  const Checked *checked = checker->checked;
  Arena *arena = checker->arena;
  const char *name = variable->name;
  bool is_any_size = is_uniform_matrix(variable, 3) || is_uniform_matrix(variable, 4);
  if (is_any_size && has_core(arena, name, matrix_prefixes, "normal n", matrix_suffixes))
    offer(checker, variable,
          variable_meaning(checked, MODEL_VIEW) ? VIEW_NORMAL_MATRIX : WORLD_NORMAL_MATRIX);
  if (is_any_size && has_core(arena, name, matrix_prefixes, world_normal_cores, matrix_suffixes))
    offer(checker, variable, WORLD_NORMAL_MATRIX);
  if (!is_uniform_matrix(variable, 4)) return;
  bool has_projection = is_meant(checked, "projectionMatrix");
  if (has_core(arena, name, matrix_prefixes, "camera", matrix_suffixes) &&
      !is_meant(checked, "viewMatrix"))
    offer(checker, variable, has_projection ? "viewMatrix" : "projectionMatrix * viewMatrix");
  if (!has_projection && has_core(arena, name, "u", "matrix transform", "matrix"))
    offer(checker, variable, WHOLE_WAY);
}

static bool fits_three(const Variable *variable) {
  return is_mesh_data(variable) || is_uniform_matrix(variable, 4);
}

void guess_meanings(Checker *checker) {
  const Checked *checked = checker->checked;
  Variable *const *inputs = checked->inputs.items;
  const Engine *engine = checker->program->shader->engine;
  if (engine->has_own_language) return;
  for (int i = INPUT_FIRST_DECLARED; i < checked->inputs.count; i++)
    if (fits_three(inputs[i]) && meaning_in_three(inputs[i]))
      offer(checker, inputs[i], meaning_in_three(inputs[i]));
  // There, any other name is the shader's own.
  if (engine->has_model_matrix) return;
  for (int i = INPUT_FIRST_DECLARED; i < checked->inputs.count; i++)
    guess_plain_meaning(checker, inputs[i]);
  for (int i = INPUT_FIRST_DECLARED; i < checked->inputs.count; i++)
    guess_from_company(checker, inputs[i]);
}
