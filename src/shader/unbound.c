// What to say when a whole shader's names do not tell which is the position, or which are the
// camera's.
#include <ctype.h>
#include <string.h>

#include "shader/lowering.h"

enum { LONGEST_CHAIN = 3, MOST_TRIED = 24 };

// The matrix of unknown meaning that is applied last, if there is one. Takes it off the vector.
static const Variable *remove_unknown_matrix(Lowerer *lowerer, NodeId vector[4], int rows) {
  const Checked *checked = lowerer->checked;
  for (int i = INPUT_FIRST_DECLARED, tried = 0; i < checked->inputs.count && tried < MOST_TRIED;
       i++) {
    const Variable *matrix = checked->inputs.items[i];
    if (matrix->role != ROLE_UNIFORM || matrix->type != type_matrix(4, 4) || !matrix->is_reached)
      continue;
    if (matrix->binding || matrix->setting || matrix->meaning) continue;
    tried++;
    Factors factors = factor_input(lowerer, i, rows, vector);
    if (!factors.is_product) continue;
    memcpy(vector, factors.inner, sizeof factors.inner);
    return matrix;
  }
  return NULL;
}

static bool mentions(const char *name, const char *word) {
  for (; *name; name++)
    if (tolower((unsigned char)*name) == *word && starts_with(name + 1, word + 1)) return true;
  return false;
}

static void add_matrix_flags(Lowerer *lowerer, const NodeId clip[4], Text *flags) {
  NodeId vector[4];
  memcpy(vector, clip, sizeof vector);
  const Variable *chain[LONGEST_CHAIN];
  int count = 0;
  while (count < LONGEST_CHAIN && (chain[count] = remove_unknown_matrix(lowerer, vector, 4)))
    count++;
  const bool *is_named = lowerer->checked->is_named;
  bool has_model = is_named[INPUT_MODEL_MATRIX];
  const char *meanings[LONGEST_CHAIN] = {"projectionMatrix", "viewMatrix", "modelMatrix"};
  bool has_model_apart =
      count == 2 && (mentions(chain[1]->name, "world") || mentions(chain[1]->name, "object"));
  if (is_named[INPUT_VIEW_MATRIX]) {
    count = count > 0;
  } else if (has_model_apart || (count == 1 && has_model)) {
    meanings[0] = "'projectionMatrix * viewMatrix'";
    meanings[1] = "modelMatrix";
  } else if (count == 1) {
    meanings[0] = "'projectionMatrix * " MODEL_VIEW "'";
  } else if (count == 2 && !has_model) {
    meanings[1] = "'" MODEL_VIEW "'";
  }
  for (int i = 0; i < count; i++) {
    text_separate(flags, " ");
    text_printf(flags, "--bind %s=%s", chain[i]->name, meanings[i]);
  }
}

const Variable *likely_attribute(const Checked *checked, const Variable *other) {
  for (int i = INPUT_FIRST_DECLARED; i < checked->inputs.count; i++) {
    const Variable *variable = checked->inputs.items[i];
    bool fits = variable->role == ROLE_ATTRIBUTE && variable->type->kind == TYPE_FLOAT &&
                is_vector(variable->type);
    if (fits && !variable->meaning && variable != other && (variable->type->size > 2 || !other))
      return variable;
  }
  return NULL;
}

bool report_unbound_names(Lowerer *lowerer, const NodeId clip[4]) {
  Context *context = lowerer->context;
  const Checked *checked = lowerer->checked;
  Location location = checked->program->shader->location;
  bool has_position = checked->is_named[INPUT_POSITION];
  const Variable *position = has_position ? NULL : likely_attribute(checked, NULL);
  if (!has_position && (!position || variable_meaning(checked, "position"))) {
    error(context, location,
          "this shader does not read the position of a mesh's vertex, so it is no warp of a mesh");
    return true;
  }
  Text flags = text_in(context->arena);
  if (position) text_printf(&flags, "--bind %s=position", position->name);
  int for_position = flags.count;
  if (!checked->is_named[INPUT_PROJECTION_MATRIX]) add_matrix_flags(lowerer, clip, &flags);
  if (!flags.count) return false;
  error(context, location, "warpc cannot tell from this shader's names %s%s%s",
        position ? "which is the position" : "",
        position && flags.count > for_position ? ", nor " : "",
        flags.count > for_position ? "what its matrices are" : "");
  note(context, NOWHERE,
       "say what each is, most likely with these flags, or with '#pragma bind(name, meaning)':");
  note_code(context, text_string(&flags));
  return true;
}

void report_row_vectors(Lowerer *lowerer, Location location) {
  Text flags = text_in(lowerer->context->arena);
  for (int i = INPUT_FIRST_DECLARED; i < lowerer->checked->inputs.count; i++) {
    const Variable *matrix = lowerer->checked->inputs.items[i];
    if (!matrix->binding || !matrix->is_reached || !is_matrix(matrix->type)) continue;
    text_separate(&flags, " ");
    text_printf(&flags, "--bind %s='transpose(%s)'", matrix->name, matrix->meaning);
  }
  error(lowerer->context, location,
        "this shader has its vectors on the left, so its matrices are not the usual ones");
  note(lowerer->context, NOWHERE, "if they are their transposes, add these flags:");
  note_code(lowerer->context, text_string(&flags));
}

void warn_of_unknown_matrix(Lowerer *lowerer, const NodeId model[4], const char *likely) {
  NodeId vector[4];
  memcpy(vector, model, sizeof vector);
  const Variable *matrix = remove_unknown_matrix(lowerer, vector, 3);
  if (!matrix || matrix->is_own) return;
  Context *context = lowerer->context;
  warning(context, matrix->location,
          "'%s' is taken to be part of the move, and stays a uniform that you set", matrix->name);
  note(context, NOWHERE, "if it places the model, add --bind %s=%s; if not, --bind %s=%s",
       matrix->name, likely, matrix->name, matrix->name);
}
