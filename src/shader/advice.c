// For a shader that does not call surfaceNormal: the line that would, in its own names.
#include <string.h>

#include "shader/lowering.h"

enum { MOST_POINTS = 100 };

// To the comma or the bracket that ends it. A leading bracket is not part of the tree.
static const char *text_of_argument(Lowerer *lowerer, const Expression *argument) {
  enum { LONGEST = 120 };
  Location location = expression_start(argument);
  if (location.expansion) return NULL;
  const char *start = text_at(&lowerer->context->sources, location);
  const char *first = source_at(&lowerer->context->sources, location)->text;
  const char *open = start;
  for (const char *at = start; at > first && strchr("( ", at[-1]); at--)
    if (at[-1] == '(') open = at;
  int length = 0;
  for (int depth = 0; open[length] && (depth || !strchr(",)", open[length])); length++)
    depth += (open[length] == '(') - (open[length] == ')');
  if (length > LONGEST || memchr(open, '\n', length)) return NULL;
  while (length && open[length - 1] == ' ') length--;
  size_t spaces = strspn(open, " ");
  return arena_string(lowerer->arena, open + spaces, length - spaces);
}

void note_point(Lowerer *lowerer, const Expression *expression, Value value) {
  if (!lacks_call(lowered_shader(lowerer)) || lowerer->call_depth != 1 ||
      value.type != type_vector(TYPE_FLOAT, 3))
    return;
  Candidate point = {.expression = expression};
  memcpy(point.parts, value.parts, sizeof point.parts);
  PUSH(lowerer->arena, lowered_shader(lowerer)->points, point);
}

void note_point_variable(Lowerer *lowerer, const Variable *variable) {
  Shader *shader = lowered_shader(lowerer);
  const Type *type = variable->type;
  if (!lacks_call(shader) || lowerer->call_depth > 1 || !variable->location.offset) return;
  if (type->kind == TYPE_FLOAT && is_vector(type) && type->size > 2)
    PUSH(lowerer->arena, shader->points, (Candidate){variable});
}

typedef struct {
  Location before; // the line must come here, as a name in it changes afterwards; or nowhere
  Space space;     // that the normal is in
} Advice;

// A variable that has the point at the end is the best name for it. Null if it has none.
static const char *name_of_point(Lowerer *lowerer, const NodeId *point, Advice *advice) {
  for (int i = 0; i < lowered_shader(lowerer)->points.count; i++) {
    const Variable *variable = lowered_shader(lowerer)->points.items[i].variable;
    if (variable && memcmp(lowerer->storages[variable->id]->values, point, 3 * sizeof *point) == 0)
      return format(lowerer->arena, "%s%s", variable->name,
                    variable->type->size == 4 ? ".xyz" : "");
  }
  for (int i = 0; i < lowered_shader(lowerer)->points.count; i++) {
    const Candidate *noted = &lowered_shader(lowerer)->points.items[i];
    if (!noted->expression || memcmp(noted->parts, point, sizeof noted->parts) != 0) continue;
    Candidate found = *noted;
    const char *text = text_of_argument(lowerer, found.expression);
    Value at_end = evaluate(lowerer, found.expression);
    if (text && memcmp(at_end.parts, point, sizeof found.parts) != 0)
      advice->before = expression_start(found.expression);
    return text;
  }
  return NULL;
}

static const Variable *find_normal_varying(const Checked *checked) {
  for (int i = 0; i < checked->interface.count; i++) {
    const Variable *variable = checked->interface.items[i];
    bool is_named_so = strstr(variable->name, "norm") || strstr(variable->name, "Norm");
    if (variable->role == ROLE_VARYING && variable->type == type_vector(TYPE_FLOAT, 3) &&
        is_named_so)
      return variable;
  }
  return NULL;
}

static const bool *mark_needed(Lowerer *lowerer, const NodeId *roots, int count) {
  const Graph *graph = lowerer->graph;
  bool *is_needed = NEW_ARRAY(lowerer->arena, bool, graph->nodes.count);
  for (int i = 0; i < count; i++) is_needed[roots[i]] = true;
  for (NodeId id = graph->nodes.count - 1; id > 0; id--)
    for (int i = 0; is_needed[id] && i < node_at(graph, id)->arity; i++)
      is_needed[node_at(graph, id)->operands[i]] = true;
  return is_needed;
}

static bool needs_input(const Graph *graph, const bool *is_needed, int index) {
  for (NodeId id = 1; id < graph->nodes.count; id++)
    if (is_needed[id] && node_at(graph, id)->op == OP_INPUT &&
        node_at(graph, id)->input.index == index)
      return true;
  return false;
}

// Where the camera is not known: the last point that gl_Position is made from, short of a
// projection.
static const char *name_of_last_point(Lowerer *lowerer, Advice *advice) {
  const NodeId *clip = place_of_variable(lowerer, lowered_shader(lowerer)->clip_position).values;
  const bool *feeds_clip = mark_needed(lowerer, clip, 4);
  const NodeId *best = NULL;
  for (int i = 0; i < lowered_shader(lowerer)->points.count && i < MOST_POINTS; i++) {
    const Candidate *point = &lowered_shader(lowerer)->points.items[i];
    const NodeId *parts =
        point->variable ? lowerer->storages[point->variable->id]->values : point->parts;
    if (!feeds_clip[parts[0]] || !feeds_clip[parts[1]] || !feeds_clip[parts[2]] ||
        parts[2] == clip[2])
      continue;
    if (needs_input(lowerer->graph, mark_needed(lowerer, parts, 3), INPUT_PROJECTION_MATRIX))
      continue;
    if (!best || parts[0] + parts[1] + parts[2] > best[0] + best[1] + best[2]) best = parts;
  }
  return best ? name_of_point(lowerer, best, advice) : NULL;
}

// The space that the shader's normal is in now, by the matrices that it rests on.
static Space space_of(Lowerer *lowerer, const Variable *varying) {
  const bool *is_needed = mark_needed(lowerer, place_of_variable(lowerer, varying).values, 1);
  if (needs_input(lowerer->graph, is_needed, INPUT_VIEW_MATRIX)) return IN_VIEW;
  return needs_input(lowerer->graph, is_needed, INPUT_MODEL_MATRIX) ? IN_WORLD : IN_MODEL;
}

static const char *name_for(const Checked *checked, const char *meaning, const char *in_three) {
  const Variable *variable = variable_meaning(checked, meaning);
  if (variable) return variable->name;
  return checked->program->shader->engine == three_js ? in_three : NULL;
}

// The matrix that takes a point from one space to a later one, or null if the shader has none.
static const char *matrix_between(Lowerer *lowerer, Space from, Space to) {
  const char *model = name_for(lowerer->checked, "modelMatrix", "modelMatrix");
  const char *view = name_for(lowerer->checked, "viewMatrix", "viewMatrix");
  if (to == IN_WORLD) return model;
  if (from == IN_WORLD) return view;
  const char *both = name_for(lowerer->checked, MODEL_VIEW, "modelViewMatrix");
  return both || !model || !view ? both : format(lowerer->arena, "%s * %s", view, model);
}

static const char *normal_of(Lowerer *lowerer, const char *point, Space from, Space to) {
  const Variable *own =
      variable_meaning(lowerer->checked, to == IN_VIEW ? VIEW_NORMAL_MATRIX : WORLD_NORMAL_MATRIX);
  const char *normal_matrix = own && own->type->rows == 3 ? own->name : NULL;
  if (lowered_shader(lowerer)->engine == three_js && to == IN_VIEW) normal_matrix = "normalMatrix";
  if (from == IN_MODEL && to > from && normal_matrix)
    return format(lowerer->arena, "normalize(%s * surfaceNormal(%s))", normal_matrix, point);
  const char *matrix = to > from ? matrix_between(lowerer, from, to) : NULL;
  if (matrix)
    return format(lowerer->arena, "surfaceNormal((%s * vec4(%s, 1.0)).xyz)", matrix, point);
  return format(lowerer->arena, "surfaceNormal(%s)", point);
}

static const char *advised_value(Lowerer *lowerer, Advice *advice) {
  Space wanted = advice->space;
  DiagnosticMark diagnostics_before = mark_diagnostics(lowerer->context);
  ShaderMove move = find_move(lowerer);
  drop_diagnostics_since(lowerer->context, diagnostics_before);
  for (int i = 0; move.is_found && i < SPACE_COUNT; i++) {
    Space space = (Space)((wanted + SPACE_COUNT - i) % SPACE_COUNT);
    const char *point = name_of_point(lowerer, move.in[space], advice);
    if (point && space > wanted) advice->space = space;
    if (point) return normal_of(lowerer, point, space, wanted);
  }
  const char *point = name_of_last_point(lowerer, advice);
  return format(lowerer->arena, "surfaceNormal(%s)",
                point ? point : "/* the moved position, as a vec3 */");
}

const char *keyword_for(const Checked *checked, Role role) {
  if (checked->program->shader->has_in_and_out) return role == ROLE_VARYING ? "out" : "in";
  return role == ROLE_VARYING ? "varying" : "attribute";
}

void report_missing_call(Lowerer *lowerer) {
  Context *context = lowerer->context;
  const Checked *checked = lowerer->checked;
  const Variable *varying = find_normal_varying(checked);
  Space wanted = varying && varying->is_written ? space_of(lowerer, varying) : IN_VIEW;
  Advice advice = {.space = wanted};
  const char *value = advised_value(lowerer, &advice);
  error(context, checked->program->shader->entry->location,
        "this shader does not call surfaceNormal, so there is no normal to mend");
  if (!varying) {
    note(context, NOWHERE, "declare a varying for it, above 'main':");
    note_code(context,
              format(context->arena, "%s vec3 vNormal;", keyword_for(checked, ROLE_VARYING)));
  }
  if (advice.before.offset)
    note(context, advice.before,
         "add this line before this statement, in place of any other that sets it:");
  else
    note(context, NOWHERE, "add this line at the end of 'main':");
  note_code(context,
            format(context->arena, "%s = %s;", varying ? varying->name : "vNormal", value));
  static const char *const spaces[] = {
      [IN_MODEL] = "model", [IN_WORLD] = "world", [IN_VIEW] = "view"};
  if (varying && advice.space != wanted)
    note(context, NOWHERE,
         "that is in %s space, where the move is made, and '%s' is now in %s space; light it in "
         "the new one, or turn it back",
         spaces[advice.space], varying->name, spaces[wanted]);
  if (variable_meaning(checked, "position") && !variable_meaning(checked, "normal"))
    advise_on_normal(lowerer);
  note(context, NOWHERE,
       "or take the shader as a warp, with -t vertex, an engine's target or -o NAME.html");
}
