#include "derive/families.h"

#include <math.h>
#include <string.h>

#include "ir/structure.h"

typedef struct {
  int64_t angles[FINGERPRINT_SIZE - 1];
} Direction;

typedef struct {
  int family;
  double unit; // the first number of its first root's fingerprint
} Family;

// The same for every multiple of the form.
static Direction direction_of(const LinearForm *form) {
  Direction direction = {0};
  for (int i = 1; i < FINGERPRINT_SIZE; i++)
    direction.angles[i - 1] = llround(atan(form->fingerprint[i] / form->fingerprint[0]) * 0x1p36);
  return direction;
}

static bool has_direction(const LinearForm *form) {
  for (int i = 0; i < FINGERPRINT_SIZE; i++)
    if (!(fabs(form->fingerprint[i]) > 1e-100 && fabs(form->fingerprint[i]) < 1e100)) return false;
  return true;
}

bool are_parallel(const LinearForm *a, const LinearForm *b) {
  if (!has_direction(a) || !has_direction(b)) return false;
  Direction first = direction_of(a);
  Direction second = direction_of(b);
  return memcmp(&first, &second, sizeof first) == 0;
}

// From 1 to 2, by SplitMix64.
static double random_number(uint64_t seed) {
  seed *= 0x9E3779B97F4A7C15U;
  seed = (seed ^ seed >> 30) * 0xBF58476D1CE4E5B9U;
  seed = (seed ^ seed >> 27) * 0x94D049BB133111EBU;
  return 1 + (double)(seed >> 11) * 0x1p-53;
}

static LinearForm atom(NodeId id, int family) {
  LinearForm form = {.family = family};
  for (int i = 0; i < FINGERPRINT_SIZE; i++)
    form.fingerprint[i] = random_number((uint64_t)id * FINGERPRINT_SIZE + i);
  return form;
}

static int new_family(Families *families) {
  PUSH(families->arena, families->root_scopes, families->scope);
  return families->root_scopes.count - 1;
}

static LinearForm root_atom(Families *families, NodeId id) {
  LinearForm form = atom(id, new_family(families));
  form.rate = 1;
  return form;
}

static LinearForm scaled(LinearForm form, double factor) {
  for (int i = 0; i < FINGERPRINT_SIZE; i++) form.fingerprint[i] *= factor;
  form.offset *= factor;
  form.offset_size *= fabs(factor);
  form.rate = 0;
  return form;
}

// A sum across families is a root of the family that has its direction.
static void join_family(Families *families, LinearForm *form) {
  if (!has_direction(form)) {
    form->family = new_family(families);
    form->rate = 1;
    return;
  }
  Direction direction = direction_of(form);
  Entry *entry = table_entry(&families->by_direction, (const char *)&direction, sizeof direction);
  if (!entry->value) {
    Family first = {new_family(families), form->fingerprint[0]};
    entry->value = arena_copy(families->arena, &first, sizeof first);
  }
  const Family *family = entry->value;
  form->family = family->family;
  form->rate = form->fingerprint[0] / family->unit;
}

static LinearForm sum(Families *families, LinearForm a, LinearForm b) {
  bool mixes = a.family && b.family && a.family != b.family;
  for (int i = 0; i < FINGERPRINT_SIZE; i++) a.fingerprint[i] += b.fingerprint[i];
  a.offset += b.offset;
  a.offset_size += b.offset_size;
  a.rate = 0;
  if (!a.family) a.family = b.family;
  if (mixes) join_family(families, &a);
  return a;
}

LinearForm form_of_difference(Families *families, NodeId a, NodeId b) {
  return sum(families, families->forms[a], scaled(families->forms[b], -1));
}

// Gives the family of the operands that vary: 0 if none does, and -1 if they are of several.
static int family_of_operands(const Families *families, const Node *node) {
  int family = 0;
  for (int i = 0; i < node->arity; i++) {
    int own = passes_slope(node, i) ? families->forms[node->operands[i]].family : 0;
    if (own && family && own != family) return -1;
    if (own) family = own;
  }
  return family;
}

static LinearForm form_of_varying(Families *families, const Graph *graph, NodeId id, int family) {
  const Node *node = node_at(graph, id);
  NodeId a = node->operands[0];
  NodeId b = node->operands[1];
  if (node->op == OP_NEGATE) return scaled(families->forms[a], -1);
  if (node->op == OP_ADD) return sum(families, families->forms[a], families->forms[b]);
  if (node->op == OP_SUBTRACT) return form_of_difference(families, a, b);
  if (node->op == OP_MULTIPLY && is_constant(graph, a))
    return scaled(families->forms[b], node_at(graph, a)->value);
  if (node->op == OP_DIVIDE && is_constant(graph, b))
    return scaled(families->forms[a], 1 / node_at(graph, b)->value);
  bool is_plain_function = operations[node->op].value && !has_trait(node->op, INTERNAL);
  return family > 0 && is_plain_function ? atom(id, family) : root_atom(families, id);
}

static LinearForm form_of(Families *families, const Graph *graph, const Deriver *deriver,
                          NodeId id) {
  const Node *node = node_at(graph, id);
  if (node->op == OP_INPUT && node->scalar == SCALAR_FLOAT &&
      is_variable_of(deriver, node->input.index))
    return root_atom(families, id);
  if (node->op == OP_CONSTANT)
    return (LinearForm){.offset = node->value, .offset_size = fabs(node->value)};
  int family = family_of_operands(families, node);
  if (!family) return (LinearForm){.offset = NAN};
  return form_of_varying(families, graph, id, family);
}

Families find_families(const Graph *graph, const Deriver *deriver, const int *uses,
                       const uint8_t *directions, Arena *arena) {
  Families families = {arena, NEW_ARRAY(arena, LinearForm, graph->nodes.count), table_in(arena),
                       find_scopes(graph, arena)};
  new_family(&families); // number 0 is none
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (!uses[id]) continue;
    families.scope = families.scopes[id];
    if (!has_trait(node->op, STRUCTURE))
      families.forms[id] = form_of(&families, graph, deriver, id);
    else if (directions && directions[id] && node->scalar == SCALAR_FLOAT)
      families.forms[id] = root_atom(&families, id);
    else
      families.forms[id] = (LinearForm){.offset = NAN};
  }
  return families;
}
