#include "shader/factor.h"

enum { ENTRIES = 16, REST = ENTRIES, DEEPEST = 4000 };
enum { HAS_THIS_MATRIX = 1, HAS_OTHER_DATA = 2 };

// A value as a sum: a coefficient for each entry of the matrix, and then the rest. 0 is zero.
typedef struct {
  NodeId terms[ENTRIES + 1];
} Form;

typedef struct {
  Graph *graph;
  Arena *arena;
  int matrix;
  const bool *is_matrix_input;
  LIST(uint8_t) marks;
  LIST(Form *) forms;
  int depth;
} Factoriser;

// Writing a dot product out makes nodes, so these are found as they are needed.
static int marks_of(Factoriser *factoriser, NodeId wanted) {
  for (NodeId id = factoriser->marks.count; id <= wanted; id++) {
    const Node *node = node_at(factoriser->graph, id);
    int marks = has_trait(node->op, STRUCTURE) ? HAS_OTHER_DATA : 0;
    if (node->op == OP_INPUT && node->input.index == factoriser->matrix) marks = HAS_THIS_MATRIX;
    if (node->op == OP_INPUT && !factoriser->is_matrix_input[node->input.index])
      marks = HAS_OTHER_DATA;
    assert(!node->arity || factoriser->marks.items);
    for (int i = 0; i < node->arity; i++) marks |= factoriser->marks.items[node->operands[i]];
    PUSH(factoriser->arena, factoriser->marks, marks);
    PUSH(factoriser->arena, factoriser->forms, NULL);
  }
  return factoriser->marks.items[wanted];
}

static bool has_entries(const Form *form) {
  for (int i = 0; i < ENTRIES; i++)
    if (form->terms[i]) return true;
  return false;
}

// The operands in which the node is linear, as bits. Where both factors of a product have the
// matrix, as when a wave's phase comes from the world, it is the one that is made of matrices
// alone.
static int linear_operands(Factoriser *factoriser, const Node *node) {
  switch (node->op) {
  case OP_NEGATE:
  case OP_DIVIDE: return 1;
  case OP_ADD:
  case OP_SUBTRACT:
  case OP_MIX: return 1 | 2;
  case OP_SELECT: return 2 | 4;
  case OP_MULTIPLY: break;
  default: return 0;
  }
  int left = marks_of(factoriser, node->operands[0]);
  int right = marks_of(factoriser, node->operands[1]);
  if (!(left & right & HAS_THIS_MATRIX)) return left & HAS_THIS_MATRIX ? 1 : 2;
  if (left == right) return 0;
  return left == HAS_THIS_MATRIX ? 1 : 2;
}

static Form form_of(Factoriser *factoriser, NodeId id);

// The node's operation, done on each term of its linear operands.
static Form combine(Factoriser *factoriser, const Node *node, int linear) {
  Graph *graph = factoriser->graph;
  Form *forms = NEW_ARRAY(factoriser->arena, Form, node->arity);
  for (int i = 0; i < node->arity; i++)
    if (linear >> i & 1) forms[i] = form_of(factoriser, node->operands[i]);
  Form result = {0};
  for (int term = 0; term <= REST; term++) {
    NodeId operands[MOST_OPERANDS] = {0};
    bool is_zero = true;
    for (int i = 0; i < node->arity; i++) {
      is_zero &= !forms[i].terms[term];
      operands[i] = linear >> i & 1 ? forms[i].terms[term] : node->operands[i];
      if (!operands[i]) operands[i] = number(graph, 0);
    }
    NodeId value = is_zero ? 0 : apply(graph, node->op, operands);
    if (value && !has_value(graph, value, 0)) result.terms[term] = value;
  }
  return result;
}

static Form find_form(Factoriser *factoriser, NodeId id) {
  Graph *graph = factoriser->graph;
  Node node = *node_at(graph, id);
  Form form = {0};
  if (node.op == OP_DOT) form = form_of(factoriser, write_out(graph, OP_DOT, node.operands));
  if (node.op == OP_INPUT) form.terms[node.input.offset] = number(graph, 1);
  int linear = linear_operands(factoriser, &node);
  if (linear) form = combine(factoriser, &node, linear);
  return has_entries(&form) ? form : (Form){.terms[REST] = id};
}

static Form form_of(Factoriser *factoriser, NodeId id) {
  if (has_value(factoriser->graph, id, 0)) return (Form){0};
  if (!(marks_of(factoriser, id) & HAS_THIS_MATRIX) || factoriser->depth == DEEPEST)
    return (Form){.terms[REST] = id};
  if (!factoriser->forms.items[id]) {
    factoriser->depth++;
    Form form = find_form(factoriser, id);
    factoriser->depth--;
    factoriser->forms.items[id] = arena_copy(factoriser->arena, &form, sizeof form);
  }
  return *factoriser->forms.items[id];
}

// In a product, each row has only its own entries, and with the coefficients of the first.
static bool is_row_of_product(const Form *form, int row, const Form *first) {
  for (int i = 0; i < ENTRIES; i++)
    if (form->terms[i] != (i % 4 == row ? first->terms[i - row] : 0)) return false;
  return true;
}

static bool is_column_of_product(const Form *form, int column, const Form *first) {
  for (int i = 0; i < ENTRIES; i++)
    if (form->terms[i] != (i / 4 == column ? first->terms[i % 4] : 0)) return false;
  return true;
}

Factors factor_out(Graph *graph, int matrix, int rows, const NodeId vector[4],
                   const bool *is_matrix_input) {
  Factoriser factoriser = {graph, arena_create_child(graph->arena), matrix, is_matrix_input};
  Form first = form_of(&factoriser, vector[0]);
  Factors factors = {.is_product = has_entries(&first), .is_transposed = has_entries(&first)};
  for (int row = 0; row < rows; row++) {
    Form form = form_of(&factoriser, vector[row]);
    factors.is_product &= is_row_of_product(&form, row, &first);
    factors.is_transposed &= is_column_of_product(&form, row, &first);
    factors.has_matrix |= has_entries(&form);
    factors.has_rest |= form.terms[REST] != 0;
    factors.rest[row] = form.terms[REST] ? form.terms[REST] : number(graph, 0);
  }
  for (int i = 0; i < 4; i++) {
    NodeId term = first.terms[factors.is_transposed && !factors.is_product ? i : 4 * i];
    factors.inner[i] = term ? term : number(graph, 0);
  }
  arena_destroy(factoriser.arena);
  return factors;
}
