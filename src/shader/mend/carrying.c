// Where the mesh's normal goes. It can meet three fates:
//
//     p += normal * h;                 it feeds the move, and stays the mesh's
//     v = normalize(matrix * normal);  it is carried, through matrices and into shading
//     v = rotate(normal, angle);       it meets the move's own data while it is still a direction
//
// The last is the shader's own try at the new normal. The exact one there would be turned twice.
#include "shader/mend/values.h"

// What a node is made of, apart from the normal.
enum {
  VARIES = 1 << 0,        // rests on an input other than a matrix
  HAS_ATTRIBUTE = 1 << 1, // other than the normal and the tangents
  HAS_PLACING = 1 << 2,   // rests on a matrix that places the model or the camera
  IS_POINT = 1 << 3,      // is linear in the position
  HAS_MOVE_DATA = 1 << 4, // other than by way of the moved vertex
  HAS_MOVE_WORK = 1 << 5,
  HAS_DRAWN = 1 << 6 // the normal of the drawn surface, which the first stage cannot read
};

// Beside the marks of values.h.
enum {
  IS_DIRECTION = 1 << 5, // is linear in the normal, but for its length
  IS_MIXED = 1 << 6      // has had more done to it than matrices and normalising do
};

typedef struct {
  Lowerer *lowerer;
  const Shader *shader;
  const Graph *graph;
  const MendedSurface *surface;
  Carrying carrying;
  uint8_t *feeds_drawn, *feeds_surface, *makeup;
  bool has_unknown_in_move; // a matrix
} Marker;

static bool is_root(Op op) { return op == OP_SAFE_RSQRT || op == OP_INVERSE_SQRT || op == OP_SQRT; }

// A marker's second operand gives only a slope.
static int value_operands(const Node *node) { return has_trait(node->op, MARKS) ? 1 : node->arity; }

static bool is_mended_input(const Marker *marker, const Node *node) {
  const Carrying *carrying = &marker->carrying;
  int index = node->input.index;
  if (index == INPUT_NORMAL) return marker->shader->mends_normal;
  if (node->input.offset == 3) return false;
  return (carrying->tangent && index == carrying->tangent->input) ||
         (carrying->bitangent && index == carrying->bitangent->input);
}

// Where the move has a matrix of unknown meaning, any other such may be its normal's.
static int makeup_of_input(const Marker *marker, NodeId id) {
  const Node *node = node_at(marker->graph, id);
  int index = node->input.index;
  const Variable *variable = marker->lowerer->checked->inputs.items[index];
  if (!variable) return VARIES;
  int role = role_of_matrix(marker->lowerer, index);
  if (marker->surface->is_placing[index] || (role & IS_KNOWN)) return HAS_PLACING;
  if (variable == marker->shader->drawn_normal) return VARIES | HAS_DRAWN;
  int makeup = marker->feeds_surface[id] ? HAS_MOVE_DATA : 0;
  if (is_matrix(variable->type))
    return role && marker->has_unknown_in_move ? HAS_MOVE_DATA : makeup;
  if (index == INPUT_POSITION) return makeup | VARIES | HAS_ATTRIBUTE | IS_POINT;
  bool is_attribute = variable->role == ROLE_ATTRIBUTE && !is_mended_input(marker, node);
  return makeup | VARIES | (is_attribute ? HAS_ATTRIBUTE : 0);
}

static bool applies_placing(const Marker *marker, const Node *node) {
  for (int i = 0; node->op == OP_MULTIPLY && i < 2; i++)
    if ((marker->makeup[node->operands[i]] & ~HAS_MOVE_WORK) == HAS_PLACING) return true;
  return false;
}

static bool is_of_surface(const Marker *marker, NodeId id) {
  const NodeId *point = marker->surface->point;
  return id == point[0] || id == point[1] || id == point[2];
}

static int makeup_of(const Marker *marker, NodeId id) {
  const Node *node = node_at(marker->graph, id);
  if (node->op == OP_INPUT) return makeup_of_input(marker, id);
  int makeup = node->op == OP_CARRIED ? marker->makeup[id] : 0;
  for (int i = 0; i < value_operands(node); i++) makeup |= marker->makeup[node->operands[i]];
  if (marker->carrying.stand_ins[id]) return makeup & ~(HAS_MOVE_WORK | HAS_MOVE_DATA | IS_POINT);
  if (!is_linear_operation(node->op)) makeup &= ~IS_POINT;
  if (marker->feeds_surface[id] && !is_linear_operation(node->op) && (makeup & VARIES))
    makeup |= HAS_MOVE_DATA;
  if (applies_placing(marker, node) || is_of_surface(marker, id)) makeup &= ~HAS_MOVE_DATA;
  if (marker->feeds_drawn[id] && (makeup & VARIES) && !has_trait(node->op, MARKS | GATHERS))
    makeup |= HAS_MOVE_WORK;
  return makeup;
}

static bool is_sum(Op op) { return op == OP_ADD || op == OP_SUBTRACT; }

// The marks of a node that takes a direction and this other operand, which has no normal in it.
static int meet(const Marker *marker, const Node *node, int marks, NodeId other) {
  int makeup = marker->makeup[other];
  if (is_sum(node->op) && (makeup & IS_POINT))
    return marks & ~(CARRIES | IS_OWN | IS_DIRECTION); // a point, pushed along the mesh's normal
  bool is_changed = (makeup & HAS_MOVE_DATA) || (is_sum(node->op) && (makeup & HAS_ATTRIBUTE));
  return is_changed && node->op != OP_VECTOR ? (marks & ~CARRIES) | IS_OWN : marks;
}

static int combine(const Marker *marker, const Node *node) {
  const uint8_t *known = marker->carrying.marks;
  int marks = 0, directions = 0;
  for (int i = 0; i < value_operands(node); i++) {
    marks |= known[node->operands[i]];
    directions += (known[node->operands[i]] & IS_DIRECTION) != 0;
  }
  if (!(marks & (CARRIES | IS_OWN))) return marks & IS_EXACT;
  bool is_product = node->op == OP_MULTIPLY || node->op == OP_DOT;
  if (!is_linear_operation(node->op) || (is_product && directions == 2)) marks &= ~IS_DIRECTION;
  if (!is_linear_operation(node->op) && !is_root(node->op)) marks |= IS_MIXED;
  for (int i = 0; i < value_operands(node); i++) {
    NodeId other = node->operands[i];
    if (known[other] & (CARRIES | IS_OWN)) continue;
    if (marker->makeup[other] & VARIES) marks |= IS_MIXED;
    if (marks & IS_DIRECTION) marks = meet(marker, node, marks, other);
  }
  return marks & IS_OWN ? marks & ~CARRIES : marks;
}

static int unless_turned(const Carrying *carrying, const NodeId parts[3], int marks) {
  bool is_own = (marks & IS_DIRECTION) && is_turned(carrying->responses, parts);
  return is_own ? (marks & ~CARRIES) | IS_OWN : marks;
}

static int marks_of(const Marker *marker, NodeId id) {
  const Node *node = node_at(marker->graph, id);
  const Shader *shader = marker->shader;
  if (marker->carrying.stand_ins[id])
    return node->op == OP_PINNED ? CARRIES | IS_DIRECTION : IS_EXACT;
  if (node->op == OP_INPUT) {
    int index = node->input.index;
    if (index == shader->drawn_normal->input || index == shader->surface_normal->input)
      return IS_EXACT;
    return is_mended_input(marker, node) ? CARRIES | IS_DIRECTION : 0;
  }
  if (node->op == OP_PARTIAL) return 0;
  int marks = combine(marker, node);
  if (node->op == OP_CARRIED) marks |= marker->carrying.marks[id];
  if (node->op == OP_VECTOR && node->arity >= 3)
    marks = unless_turned(&marker->carrying, node->operands, marks);
  return marker->feeds_drawn[id] && (marks & IS_MIXED) ? marks & IS_EXACT : marks;
}

static void mark_each(const Marker *marker, uint8_t *marks, int (*rule)(const Marker *, NodeId)) {
  int round = 0;
  do
    for (NodeId id = 1; id < marker->graph->nodes.count; id++)
      marks[id] = (uint8_t)rule(marker, id);
  while (spread_forward(marker->graph, marks, 0, round++));
}

static Response *find_responses(const Marker *marker) {
  const Graph *graph = marker->graph;
  Response *responses = NEW_ARRAY(marker->lowerer->arena, Response, graph->nodes.count);
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    int axis = node->op == OP_INPUT && is_mended_input(marker, node) ? node->input.offset : -1;
    if (node->op == OP_PINNED && marker->carrying.stand_ins[id])
      axis = node_at(graph, marker->carrying.stand_ins[id])->input.offset;
    find_response(marker->lowerer, responses, id, axis);
  }
  return responses;
}

static NodeId *find_stand_ins(Lowerer *lowerer, const MendedSurface *surface) {
  const Shader *shader = lowered_shader(lowerer);
  Graph *graph = lowerer->graph;
  NodeId drawn[3], own[3];
  for (int i = 0; i < 3; i++) {
    drawn[i] = input(graph, shader->drawn_normal->input, i, SCALAR_FLOAT);
    own[i] = input(graph, shader->surface_normal->input, i, SCALAR_FLOAT);
  }
  NodeId *stand_ins = NEW_ARRAY(lowerer->arena, NodeId, graph->nodes.count);
  for (int i = 0; i < shader->sites.count; i++) {
    const Site *site = shader->sites.items[i];
    if (site->kind != SITE_CHUNK && site != surface->site) continue;
    for (int j = 0; j < site->normals.count; j++)
      stand_ins[site->normals.items[j]] = (site->kind == SITE_CHUNK ? drawn : own)[j % 3];
  }
  return stand_ins;
}

static void refuse_circle(const Marker *marker) {
  for (NodeId id = 1; id < marker->graph->nodes.count; id++) {
    const Node *node = node_at(marker->graph, id);
    if (!(marker->makeup[id] & HAS_DRAWN) || node->op == OP_INPUT) continue;
    if (node->op == OP_PARTIAL)
      fatal(marker->lowerer->context, (Location){.offset = node->source},
            "this needs the slope of surfaceNormal(); give that call a point, as in "
            "surfaceNormal(p)");
    if (marker->feeds_drawn[id]) refuse_move_by_drawn_normal(marker->lowerer, node);
  }
}

static bool has_unknown_in_move(Lowerer *lowerer, const MendedSurface *surface) {
  const bool *is_under = inputs_under(lowerer, surface->point, 3);
  for (int i = 0; i < lowerer->checked->inputs.count; i++)
    if (is_under[i] && !surface->is_placing[i] && role_of_matrix(lowerer, i) == IS_UNKNOWN)
      return true;
  return false;
}

Carrying mark_carrying(Lowerer *lowerer, const MendedSurface *surface) {
  const Shader *shader = lowered_shader(lowerer);
  Marker marker = {lowerer, shader, lowerer->graph, surface};
  Carrying *carrying = &marker.carrying;
  if (needs_drawn_surface(shader)) {
    carrying->tangent = find_tangent(lowerer->arena, lowerer->checked);
    carrying->bitangent = find_bitangent(lowerer->arena, lowerer->checked);
  }
  Place drawn = {.type = &type_void};
  if (shader->drawn) drawn = place_of_variable(lowerer, shader->drawn);
  carrying->stand_ins = find_stand_ins(lowerer, surface);
  marker.feeds_drawn = mark_under(lowerer, drawn.values, drawn.type->size);
  marker.feeds_surface = mark_under(lowerer, surface->point, 3);
  marker.has_unknown_in_move = has_unknown_in_move(lowerer, surface);
  marker.makeup = NEW_ARRAY(lowerer->arena, uint8_t, lowerer->graph->nodes.count);
  carrying->marks = NEW_ARRAY(lowerer->arena, uint8_t, lowerer->graph->nodes.count);
  mark_each(&marker, marker.makeup, makeup_of);
  refuse_circle(&marker);
  carrying->responses = find_responses(&marker);
  mark_each(&marker, carrying->marks, marks_of);
  for (NodeId id = 1; id < lowerer->graph->nodes.count; id++) {
    if (marker.makeup[id] & HAS_MOVE_WORK) carrying->marks[id] |= IS_MOVED;
    if (marker.makeup[id] & HAS_ATTRIBUTE) carrying->marks[id] |= IS_PER_VERTEX;
    if (marker.feeds_drawn[id]) carrying->marks[id] |= FEEDS_MOVE;
  }
  return *carrying;
}

int marks_of_parts(const Carrying *carrying, const NodeId *parts, const Type *type) {
  int marks = 0;
  for (int i = 0; i < type->size; i++) marks |= carrying->marks[parts[i]];
  for (int i = 0; type->rows >= 3 && i < type->size; i += type->rows)
    marks = unless_turned(carrying, parts + i, marks);
  // One number that the move is made from, such as a height, is no normal.
  return type->size == 1 && (marks & FEEDS_MOVE) ? marks & ~(CARRIES | IS_OWN) : marks;
}
