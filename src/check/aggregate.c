// Uniform blocks, and the leaves of uniforms that are made of several parts.
#include "check/checker.h"

// What --set and #pragma range call it: the path without its `[]`.
static const char *name_of_leaf(Arena *arena, const char *path) {
  Text name = text_in(arena);
  for (const char *at = path; *at; at++) {
    if (starts_with(at, "[]"))
      at++;
    else
      text_add_char(&name, *at);
  }
  return text_string(&name);
}

// The uniform, as the root of its leaves.
static Leaf place_uniform(Checker *checker, const Variable *uniform) {
  Leaf root = {.path = uniform->name, .type = uniform->type};
  UniformBlock *block = checker->block;
  if (!block) {
    Aggregate aggregate = {uniform->name, uniform->type, .location = uniform->location};
    root.aggregate = arena_copy(checker->arena, &aggregate, sizeof aggregate);
    return root;
  }
  root.aggregate = block->aggregate;
  root.byte_offset = std140_offset(uniform->type, block->end);
  block->end = root.byte_offset + std140_size(uniform->type);
  PUSH(checker->arena, block->members, (Field){uniform->name, uniform->type});
  if (block->members.count > LIMIT_FIELDS)
    fatal(checker->context, uniform->location, "this block passes the limit of %d members",
          LIMIT_FIELDS);
  return root;
}

void make_leaves(Checker *checker, Variable *uniform) {
  const Type *type = uniform->type;
  bool is_plain = is_basic(element_or_self(type)) || type->kind == TYPE_SAMPLER;
  if (is_plain && !checker->block) return;
  Leaves leaves = {0};
  int room = LIMIT_UNIFORM_MEMBERS - checker->member_count;
  bool fits = list_leaves(checker->arena, place_uniform(checker, uniform), &room, &leaves);
  checker->member_count = LIMIT_UNIFORM_MEMBERS - room;
  if (!fits && room >= 0) checker->member_count += type->size; // a failure took time too
  if (room < 0)
    complain(checker, uniform->location,
             "the structs and blocks of uniforms pass the limit of %d members",
             LIMIT_UNIFORM_MEMBERS);
  else if (!fits)
    complain(checker, uniform->location,
             "the whole name of a member of '%s' passes the limit of %d characters", uniform->name,
             LIMIT_INTERFACE_NAME);
  if (fits && is_plain) uniform->leaf = leaves.items;
  for (int i = 0; fits && !is_plain && i < leaves.count; i++) {
    const Leaf *leaf = &leaves.items[i];
    const char *name = name_of_leaf(checker->arena, leaf->path);
    Variable *part = new_variable(checker, name, uniform->location, leaf->type, ROLE_UNIFORM);
    part->leaf = leaf;
    part->whole = uniform;
    PUSH(checker->arena, uniform->leaves, part);
  }
}

void name_leaf(Expression *expression) {
  int first = 0;
  const Expression *root = expression;
  for (; root->kind == EXPRESSION_FIELD; root = root->left) first += root->offset;
  for (int i = 0; root->kind == EXPRESSION_NAME && i < root->variable->leaves.count; i++) {
    Variable *part = root->variable->leaves.items[i];
    if (part->leaf->first != first || part->type != expression->type) continue;
    expression->kind = EXPRESSION_NAME;
    expression->variable = part;
    expression->left = NULL;
    return;
  }
}

static const char *objection_to_block(const Checker *checker, const Statement *declaration) {
  if (declaration->qualifiers != IS_UNIFORM)
    return "only uniforms can be in a block; declare each of these on its own";
  if (checker->names->depth != TOP_DEPTH || checker->block)
    return "a block is declared at the top level";
  if (!declaration->body->items.count) return "a block needs at least one member";
  if (declaration->declarators.count && declaration->declarators.items[0]->is_array)
    return "arrays of blocks are not supported; put an array of structs in one block";
  return NULL;
}

static void check_members(Checker *checker, const Statement *declaration) {
  for (int i = 0; i < declaration->body->items.count; i++) {
    Statement *line = declaration->body->items.items[i];
    if (line->kind == STATEMENT_DECLARATION && line->qualifiers == IS_UNIFORM && !line->body)
      check_declaration(checker, line);
    else if (line->kind != STATEMENT_BROKEN)
      complain(checker, line->location, "a block holds only members, as in 'float height;'");
  }
  UniformBlock *block = checker->block;
  Type type = {declaration->name, TYPE_STRUCT, .length = block->members.count,
               .fields = block->members.items};
  block->aggregate->type = arena_copy(checker->arena, &type, sizeof type);
}

static void check_instance(Checker *checker, const Statement *declaration) {
  Aggregate *aggregate = checker->block->aggregate;
  Declarator *instance = declaration->declarators.items[0];
  aggregate->name = instance->name;
  aggregate->type = struct_type(checker, declaration);
  declare_variable(checker, aggregate->type, ROLE_UNIFORM, false, instance);
}

// So that their uses are no further errors.
static void excuse_names(Checker *checker, const Statement *declaration) {
  for (int i = 0; i < declaration->declarators.count; i++)
    excuse(checker, declaration->declarators.items[i]->name);
  for (int i = 0; declaration->is_block && i < declaration->body->items.count; i++)
    excuse_names(checker, declaration->body->items.items[i]);
}

void check_block_declaration(Checker *checker, Statement *declaration) {
  const char *objection = objection_to_block(checker, declaration);
  if (objection) {
    complain(checker, declaration->location, "%s", objection);
    excuse_names(checker, declaration);
    return;
  }
  if (checker->program->row_major.offset)
    complain(checker, checker->program->row_major,
             "'row_major' is not supported; drop it, and transpose() the matrix where it is read");
  UniformBlock block = {NEW(checker->arena, Aggregate)};
  *block.aggregate = (Aggregate){.is_block = true, .location = declaration->location};
  checker->block = &block;
  if (declaration->declarators.count)
    check_instance(checker, declaration);
  else
    check_members(checker, declaration);
  checker->block = NULL;
}
