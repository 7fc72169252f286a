// What to say of a shader that has no normal for warpc to mend in place.
#include <ctype.h>
#include <string.h>

#include "shader/mend/values.h"

static const char *keyword_for(const Shader *shader, Role role) {
  if (shader->has_in_and_out) return role == ROLE_VARYING ? "out" : "in";
  return role == ROLE_VARYING ? "varying" : "attribute";
}

static const char *usual_normal_for(const char *position) {
  static const char *const pairs[][2] = {{"position", "normal"},
                                         {"vertexPosition", "vertexNormal"},
                                         {"a_position", "a_normal"},
                                         {"inPosition", "inNormal"}};
  for (int i = 0; i < COUNT_OF(pairs); i++)
    if (equal(pairs[i][0], position)) return pairs[i][1];
  return "aNormal";
}

static void report_no_attribute(Lowerer *lowerer) {
  Context *context = lowerer->context;
  const Shader *shader = lowered_shader(lowerer);
  const Variable *position = lowerer->checked->aliases[INPUT_POSITION];
  const Variable *likely = likely_attribute(lowerer->checked, position);
  error(context, shader->location,
        "an exact normal is made from the mesh's own, and warpc finds none among this shader's "
        "attributes");
  if (likely)
    note(context, NOWHERE, "if '%s' is the mesh's normal, add --bind %s=normal", likely->name,
         likely->name);
  note(context, NOWHERE, "%s the mesh's normal, and have the program supply it:",
       likely ? "or else declare" : "declare");
  int location = shader->free_location;
  const char *layout = location ? format(context->arena, "layout(location = %d) ", location) : "";
  note_paste(context, WARPC_PASTE_DECLARATION,
             format(context->arena, "%s%s vec3 %s;", layout, keyword_for(shader, ROLE_ATTRIBUTE),
                    usual_normal_for(position->name)));
  note(context, NOWHERE,
       "or take the shader as a warp, with -t vertex, an engine's target or -o NAME.html");
}

static bool has_normal(const Checked *checked) {
  return checked->aliases[INPUT_NORMAL] && checked->aliases[INPUT_NORMAL]->type->size >= 3;
}

static void report_no_position(Lowerer *lowerer) {
  Context *context = lowerer->context;
  const Checked *checked = lowerer->checked;
  error(context, lowered_shader(lowerer)->location,
        "warpc cannot tell from this shader's names which is the position");
  const Variable *position = likely_attribute(checked, NULL);
  if (!position) return;
  const Variable *normal = has_normal(checked) ? NULL : likely_attribute(checked, position);
  note(context, NOWHERE,
       "say so, most likely with these flags, or with '#pragma bind(name, meaning)':");
  const char *second = normal ? format(context->arena, " --bind %s=normal", normal->name) : "";
  note_code(context, format(context->arena, "--bind %s=position%s", position->name, second));
}

bool report_unknown_frame(Lowerer *lowerer) {
  if (!lowerer->checked->aliases[INPUT_POSITION])
    report_no_position(lowerer);
  else if (!has_normal(lowerer->checked))
    report_no_attribute(lowerer);
  return lowerer->context->error_count > 0;
}

// A name is no more than a reason to refuse, and to say which output the line is for.
static bool is_named_as_normal(Arena *arena, ShaderOutput output) {
  if (output.type->kind != TYPE_FLOAT || !is_vector(output.type) || output.type->size < 3)
    return false;
  const char *dot = strrchr(output.path, '.');
  Text text = text_in(arena);
  for (const char *at = dot ? dot + 1 : output.path; *at; at++)
    if (*at != '_') text_add_char(&text, (char)tolower((unsigned char)*at));
  const char *name = text_string(&text);
  if (strstr(name, "normali") || strstr(name, "binorm")) return false;
  return strstr(name, "norm") || is_listed("n vn nor vnor nrm vnrm", name);
}

// A normal goes through the inverse transpose. Before GLSL 1.40 that is spelt as cofactors.
static const char *through_matrix(Lowerer *lowerer, int matrix, const char *normal) {
  const Shader *shader = lowered_shader(lowerer);
  const Variable *variable = lowerer->checked->inputs.items[matrix];
  const char *name = variable->name;
  Arena *arena = lowerer->arena;
  int role = role_of_matrix(lowerer, matrix);
  if (variable->type->rows == 3) return format(arena, "%s * %s", name, normal);
  if (!(role & (PLACES_MODEL | IS_UNKNOWN)))
    return format(arena, "(%s * vec4(%s, 0.0)).xyz", name, normal);
  if (shader->version >= 140 || shader->engine->has_model_matrix)
    return format(arena, "transpose(inverse(mat3(%s))) * %s", name, normal);
  return format(arena,
                "mat3(cross(%s[1].xyz, %s[2].xyz), cross(%s[2].xyz, %s[0].xyz), cross(%s[0].xyz, "
                "%s[1].xyz)) * %s",
                name, name, name, name, name, name, normal);
}

static int normal_matrix_among(const Lowerer *lowerer, const bool *is_among) {
  for (int i = INPUT_FIRST_DECLARED; i < lowerer->checked->inputs.count; i++)
    if ((!is_among || is_among[i]) && (role_of_matrix(lowerer, i) & TURNS_NORMALS)) return i;
  return 0;
}

// The exact normal, in the space that the output is in. Null unless its matrices leave no doubt of
// that: one that the move reads may be there for the move alone.
static const char *exact_value(Lowerer *lowerer, const MendedSurface *surface,
                               ShaderOutput output) {
  bool *is_read = inputs_under(lowerer, output.parts, 3);
  const bool *is_in_move = inputs_under(lowerer, surface->point, 3);
  int normal_matrix = normal_matrix_among(lowerer, is_read);
  if (normal_matrix && surface->placement.count) return NULL;
  for (int i = 0; i < lowerer->checked->inputs.count; i++) {
    int role = is_read[i] && i != normal_matrix ? role_of_matrix(lowerer, i) : 0;
    bool is_placed = false;
    for (int j = 0; j < surface->placement.count; j++)
      is_placed |= surface->placement.inputs[j] == i;
    if (role == IS_UNKNOWN && is_in_move[i] && !surface->is_placing[i]) role = 0;
    if (role && normal_matrix && is_in_move[i]) role = 0;
    bool is_plain = (role & (VIEWS | PLACES_MODEL)) && !(role & PROJECTS);
    if (role && (!is_plain || (is_in_move[i] && !is_placed))) return NULL;
    if (normal_matrix && (role & PLACES_MODEL)) return NULL;
    is_read[i] = role != 0;
  }
  if (surface->placement.has_row_vectors) return NULL;
  const char *value = "surfaceNormal()";
  if (normal_matrix) value = through_matrix(lowerer, normal_matrix, value);
  Placement placement = order_placement(lowerer, is_read);
  for (int i = placement.count - 1; i >= 0; i--) {
    if (lowerer->checked->inputs.items[placement.inputs[i]]->is_argument) return NULL;
    value = through_matrix(lowerer, placement.inputs[i], value);
  }
  return normal_matrix || placement.count ? format(lowerer->arena, "normalize(%s)", value) : value;
}

static void explain_call(Context *context) {
  note(context, NOWHERE,
       "surfaceNormal() is the exact normal in the model's space, with the whole move in it, and "
       "needs only the matrices that place the model");
}

static void report_own_normal(Lowerer *lowerer, const MendedSurface *surface, ShaderOutput output) {
  Context *context = lowerer->context;
  bool is_normal = is_named_as_normal(lowerer->arena, output);
  Location location = output.variable->location;
  error(context, location,
        "'%s' %s a normal that the shader makes for itself, which warpc cannot mend in place",
        output.path, is_normal ? "has" : "rests on");
  const char *value = is_normal ? exact_value(lowerer, surface, output) : NULL;
  if (value) {
    note(context, NOWHERE, "add this line at the end of 'main', or in place of what sets it:");
    note_paste(context, WARPC_PASTE_LAST_STATEMENT,
               format(context->arena, "%s%s = %s;", output.path,
                      output.type->size == 4 ? ".xyz" : "", value));
  }
  explain_call(context);
}

static void report_no_normal(Lowerer *lowerer, const ShaderOutput *unset) {
  Context *context = lowerer->context;
  const Shader *shader = lowered_shader(lowerer);
  const char *name = unset ? unset->path : "vNormal";
  for (int i = 2; !unset && table_get(&shader->words, name); i++)
    name = format(lowerer->arena, "vNormal%d", i);
  int matrix = normal_matrix_among(lowerer, NULL);
  const char *value = matrix ? through_matrix(lowerer, matrix, "surfaceNormal()") : NULL;
  if (!value && shader->engine == three_js) value = "normalMatrix * surfaceNormal()";
  error(context, shader->location, "this shader passes on no normal, so there is none to mend");
  if (!unset) {
    note(context, NOWHERE, "declare a varying for your fragment shader to read, above 'main':");
    note_paste(context, WARPC_PASTE_DECLARATION,
               format(context->arena, "%s vec3 %s;", keyword_for(shader, ROLE_VARYING), name));
  }
  note(context, NOWHERE, "add this line at the end of 'main':");
  note_paste(context, WARPC_PASTE_LAST_STATEMENT,
             format(context->arena, value ? "%s%s = normalize(%s);" : "%s%s = %s;", name,
                    unset && unset->type->size == 4 ? ".xyz" : "",
                    value ? value : "surfaceNormal()"));
  explain_call(context);
  note(context, NOWHERE,
       "or take the shader as a warp, with -t vertex, an engine's target or -o NAME.html");
}

bool report_missing_normal(Lowerer *lowerer, const MendedSurface *surface, const Carrying *carrying,
                           ShaderOutputs outputs) {
  const Shader *shader = lowered_shader(lowerer);
  const ShaderOutput *own = NULL, *named = NULL, *made = NULL;
  bool is_carried = has_site(shader, SITE_CHUNK);
  for (int i = outputs.count - 1; i >= 0; i--) {
    const ShaderOutput *output = &outputs.items[i];
    if (output->variable == shader->drawn) continue;
    int marks = marks_of_parts(carrying, output->parts, output->type);
    bool carries = (marks & CARRIES) && !(marks & IS_OWN);
    if (carries && !is_carried)
      is_carried = inputs_under(lowerer, output->parts, output->type->size)[INPUT_NORMAL];
    if (marks & IS_OWN) own = output;
    if (carries || !is_named_as_normal(lowerer->arena, *output)) continue;
    named = output;
    if ((marks & IS_PER_VERTEX) || inputs_under(lowerer, output->parts, 3)[INPUT_NORMAL])
      made = output;
  }
  if (!made) made = own;
  if (!made && is_carried) return false;
  if (!made && named && named->variable->is_written) made = named;
  if (made)
    report_own_normal(lowerer, surface, *made);
  else
    report_no_normal(lowerer, named);
  return true;
}
