// The declaration lines of a whole shader: read for --reflect, and respelled for the dialect.
#include <stdlib.h>
#include <string.h>

#include "emit/interface.h"

typedef struct {
  Arena *arena;
  Dialect dialect;
  bool is_vertex;
  int locations[ROLE_VARYING + 1], bindings, block_size;
  Text block; // the members of Vulkan's uniform block
} Layout;

static const char *next_word(Arena *arena, const char **at) {
  const char *start = *at += strspn(*at, " \t");
  while (is_name_part(**at)) ++*at;
  return arena_string(arena, start, *at - start);
}

static bool eat(const char **at, char wanted) {
  *at += strspn(*at, " \t");
  return **at == wanted && ++*at;
}

static bool read_role(const char **at, Role *role) {
  static const struct {
    const char *word;
    Role role;
  } words[] = {{"uniform ", ROLE_UNIFORM},
               {"in ", ROLE_ATTRIBUTE},
               {"attribute ", ROLE_ATTRIBUTE},
               {"out ", ROLE_VARYING},
               {"varying ", ROLE_VARYING}};
  *at += strspn(*at, " \t");
  if (starts_with(*at, "layout")) {
    *at += strcspn(*at, ")\n");
    eat(at, ')');
    *at += strspn(*at, " \t");
  }
  for (int i = 0; i < COUNT_OF(words); i++)
    if (starts_with(*at, words[i].word)) {
      *at += strlen(words[i].word);
      *role = words[i].role;
      return true;
    }
  return false;
}

// Gives what follows the declaration, or null if the line is not a single one.
static const char *read_declaration(Arena *arena, const char *at, Port *port) {
  *port = (Port){.location = -1, .binding = -1, .offset = -1};
  if (!read_role(&at, &port->role)) return NULL;
  const char *type = next_word(arena, &at);
  if (is_listed("highp mediump lowp", type)) type = next_word(arena, &at);
  port->type = *type ? type_named(arena, type) : NULL;
  port->name = next_word(arena, &at);
  if (!port->type || port->type->kind > TYPE_SAMPLER || !*port->name) return NULL;
  if (eat(&at, '[')) {
    long length = strtol(next_word(arena, &at), NULL, 10);
    if (length < 1 || length > LIMIT_ARRAY_SCALARS || !eat(&at, ']')) return NULL;
    port->type = type_array(arena, port->type, (int)length);
  }
  return eat(&at, ';') ? at : NULL;
}

// By the std140 rules: an element of an array and a column of a matrix each take 16 bytes.
static void place_in_block(Layout *layout, Port *port) {
  const Type *element = element_or_self(port->type);
  bool is_padded = port->type->element || is_matrix(element);
  int alignment = is_padded || element->rows > 2 ? 16 : 4 * element->rows;
  port->offset = (layout->block_size + alignment - 1) / alignment * alignment;
  layout->block_size =
      port->offset + (is_padded ? 16 * port->type->size / element->rows : 4 * element->rows);
}

static const char *for_vulkan(Layout *layout, Port *port, const char *declaration) {
  if (element_or_self(port->type)->kind == TYPE_SAMPLER) {
    port->binding = ++layout->bindings;
    return format(layout->arena, "layout(set = 0, binding = %d) uniform %s;", port->binding,
                  declaration);
  }
  if (port->role == ROLE_UNIFORM) {
    place_in_block(layout, port);
    text_printf(&layout->block, "  %s;\n", declaration);
    return NULL;
  }
  port->location = layout->locations[port->role];
  layout->locations[port->role] += port->type->size / element_or_self(port->type)->rows;
  return format(layout->arena, "layout(location = %d) %s %s;", port->location,
                port->role == ROLE_VARYING ? "out" : "in", declaration);
}

// Gives null for a uniform that has gone into the block.
static const char *respelled(Layout *layout, Port *port) {
  const char *declaration =
      spell_declaration(layout->arena, layout->dialect, port->type, port->name);
  if (layout->dialect == DIALECT_450) return for_vulkan(layout, port, declaration);
  const char *word = port->role == ROLE_UNIFORM                          ? "uniform"
                     : port->role == ROLE_ATTRIBUTE && layout->is_vertex ? "attribute"
                                                                         : "varying";
  return format(layout->arena, "%s %s;", word, declaration);
}

static const char *with_block(Layout *layout, Text *text, int block_at) {
  if (!layout->block.count) return text_string(text);
  Text whole = text_in(layout->arena);
  text_add_bytes(&whole, text->items, block_at);
  text_printf(&whole, "layout(std140, set = 0, binding = 0) uniform " UNIFORM_BLOCK " {\n%s};\n",
              text_string(&layout->block));
  text_add(&whole, text_string(text) + block_at);
  return text_string(&whole);
}

const char *scan_declarations(Arena *arena, const char *shader, Dialect dialect, bool is_vertex,
                              bool respells, Ports *ports) {
  Layout layout = {
      .arena = arena, .dialect = dialect, .is_vertex = is_vertex, .block = text_in(arena)};
  respells &= dialect == DIALECT_100 || dialect == DIALECT_450;
  Text text = text_in(arena);
  int block_at = 0;
  for (const char *line = shader, *end; *line; line = end) {
    end = line + strcspn(line, "\n");
    end += *end == '\n';
    Port port;
    const char *rest = read_declaration(arena, line, &port);
    if (!layout.block.count) block_at = text.count;
    const char *replacement = rest && respells ? respelled(&layout, &port) : NULL;
    if (rest) PUSH(arena, *ports, port);
    if (replacement)
      text_printf(&text, "%s%.*s", replacement, (int)(end - rest), rest);
    else if (respells && !rest)
      text_add_bytes(&text, line, end - line);
  }
  return respells ? with_block(&layout, &text, block_at) : shader;
}
