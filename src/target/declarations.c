#include "target/declarations.h"

#include <stdlib.h>
#include <string.h>

#include "target/aggregates.h"
#include "target/survey.h"

typedef struct {
  Arena *arena;
  const Language *language;
  Layout layout;
  bool is_fragment;
  Ports *ports;
  Text text;
  int attribute_locations, varying_locations, bindings;
  Text block; // the members of Vulkan's uniform block
  int block_size;
  int block_at; // where in the text its first member stood
  Text structs; // that go before it
  AggregateWriter aggregates;
  int aggregate_binding, aggregate_offset; // of the last one; one of them is -1
} Arranger;

static const char *next_word(Arena *arena, const char **at) {
  const char *start = *at += strspn(*at, " \t");
  while (is_name_part(**at)) ++*at;
  return arena_string(arena, start, *at - start);
}

static bool eat(const char **at, char wanted) {
  *at += strspn(*at, " \t");
  return **at == wanted && ++*at;
}

static bool read_qualifiers(const char **at, Port *port) {
  static const struct {
    const char *word;
    Qualifier qualifier;
  } words[] = {{"uniform ", QUALIFIER_UNIFORM},
               {"in ", QUALIFIER_ATTRIBUTE},
               {"attribute ", QUALIFIER_ATTRIBUTE},
               {"out ", QUALIFIER_VARYING},
               {"varying ", QUALIFIER_VARYING}};
  *at += strspn(*at, " \t");
  if (starts_with(*at, "layout")) {
    *at += strcspn(*at, ")\n");
    eat(at, ')');
    *at += strspn(*at, " \t");
  }
  port->is_flat = starts_with(*at, "flat ");
  if (port->is_flat) *at += strlen("flat ");
  for (int i = 0; i < COUNT_OF(words); i++)
    if (starts_with(*at, words[i].word)) {
      *at += strlen(words[i].word);
      port->qualifier = words[i].qualifier;
      return true;
    }
  return false;
}

// Gives what follows the declaration, or null if the line is not a single one.
static const char *read_declaration(Arena *arena, const char *at, Port *port) {
  *port = new_port(NULL, NULL, QUALIFIER_UNIFORM);
  if (!read_qualifiers(&at, port)) return NULL;
  const char *type = next_word(arena, &at);
  if (is_listed("highp mediump lowp", type)) type = next_word(arena, &at);
  port->type = *type ? type_named(arena, type) : NULL;
  port->name = next_word(arena, &at);
  if (!port->type || !has_values(port->type) || !*port->name) return NULL;
  if (eat(&at, '[')) {
    long length = strtol(next_word(arena, &at), NULL, 10);
    if (length < 1 || length > LIMIT_ARRAY_SCALARS || !eat(&at, ']')) return NULL;
    port->type = type_array(arena, port->type, (int)length);
  }
  return eat(&at, ';') ? at : NULL;
}

const char *spell_port(Arena *arena, const Language *language, Port port, bool is_fragment) {
  return format(arena, "%s%s %s;", port.is_flat ? "flat " : "",
                spell_qualifier(language, port.qualifier, is_fragment),
                spell_declaration(arena, language, port.type, port.name));
}

// The structs and Vulkan's block go where the first of them is needed.
static void mark_block_place(Arranger *arranger) {
  if (!arranger->block.count && !arranger->structs.count) arranger->block_at = arranger->text.count;
}

// Gives its offset.
static int add_to_block(Arranger *arranger, const Type *type, const char *declaration) {
  int offset = std140_offset(type, arranger->block_size);
  arranger->block_size = offset + std140_size(type);
  text_printf(&arranger->block, "  %s;\n", declaration);
  return offset;
}

// Gives false for a uniform that has gone into the block.
static bool add_vulkan_layout(Arranger *arranger, Port *port) {
  const Type *element = element_or_self(port->type);
  if (element->kind == TYPE_SAMPLER) {
    port->binding = ++arranger->bindings;
    text_printf(&arranger->text, "layout(set = 0, binding = %d) ", port->binding);
    return true;
  }
  if (port->qualifier == QUALIFIER_UNIFORM) {
    mark_block_place(arranger);
    port->offset = add_to_block(
        arranger, port->type,
        spell_declaration(arranger->arena, arranger->language, port->type, port->name));
    return false;
  }
  bool is_output = port->qualifier == QUALIFIER_VARYING;
  int *next = is_output ? &arranger->varying_locations : &arranger->attribute_locations;
  port->location = *next;
  *next += port->type->size / element->rows;
  text_printf(&arranger->text, "layout(location = %d) ", port->location);
  return true;
}

// Adds the port, and its line if that is respelled. Gives whether the line remains.
static bool declare(Arranger *arranger, Port port) {
  bool remains = arranger->layout != LAYOUT_VULKAN || add_vulkan_layout(arranger, &port);
  if (remains && arranger->layout != LAYOUT_AS_WRITTEN)
    text_add(&arranger->text,
             spell_port(arranger->arena, arranger->language, port, arranger->is_fragment));
  PUSH(arranger->arena, *arranger->ports, port);
  return remains;
}

// A struct goes into Vulkan's block. A block or an array of samplers gets a binding.
static void begin_vulkan_aggregate(Arranger *arranger, const Aggregate *aggregate) {
  const char *declaration = spell_aggregate(&arranger->aggregates, aggregate);
  arranger->aggregate_binding = arranger->aggregate_offset = -1;
  if (!aggregate->is_block && !aggregate->type->has_sampler) {
    arranger->aggregate_offset = add_to_block(arranger, aggregate->type, declaration);
    return;
  }
  arranger->aggregate_binding = ++arranger->bindings;
  text_printf(&arranger->text, "layout(%sset = 0, binding = %d) uniform %s;\n",
              aggregate->is_block ? "std140, " : "", arranger->aggregate_binding, declaration);
}

static void declare_leaf(Arranger *arranger, Port port) {
  if (arranger->layout == LAYOUT_VULKAN) {
    mark_block_place(arranger);
    if (begin_aggregate(&arranger->aggregates, port, &arranger->structs))
      begin_vulkan_aggregate(arranger, aggregate_of(port));
    port.binding = arranger->aggregate_binding;
    port.offset = arranger->aggregate_offset;
  } else {
    declare_aggregate(&arranger->aggregates, port, &arranger->text);
  }
  PUSH(arranger->arena, *arranger->ports, port);
}

static void add_insertion(Arranger *arranger, const char *draft, const Insertion *insertion) {
  bool is_respelled = insertion->is_declarations && arranger->layout != LAYOUT_AS_WRITTEN;
  for (int i = 0; i < insertion->ports.count; i++) {
    Port port = insertion->ports.items[i];
    if (!is_respelled)
      PUSH(arranger->arena, *arranger->ports, port);
    else if (aggregate_of(port))
      declare_leaf(arranger, port);
    else if (declare(arranger, port))
      text_add_char(&arranger->text, '\n');
  }
  if (!is_respelled)
    text_add_bytes(&arranger->text, draft + insertion->start, insertion->end - insertion->start);
}

// `*closer` follows the comments from line to line.
static void add_own_text(Arranger *arranger, const char *line, const char *end, bool starts_line,
                         const char **closer) {
  Port port;
  const char *rest = NULL;
  if (starts_line && !*closer) rest = read_declaration(arranger->arena, line, &port);
  if (rest && rest > end) rest = NULL;
  bool remains = !rest || declare(arranger, port);
  if (!rest || arranger->layout == LAYOUT_AS_WRITTEN) rest = line;
  if (remains) text_add_bytes(&arranger->text, rest, end - rest);
  for (const char *at = line, *after; at<end; at = after> at ? after : at + 1)
    after = skip_comment(at, end, closer);
}

static const char *with_block(Arranger *arranger) {
  const char *text = text_string(&arranger->text);
  if (!arranger->block.count && !arranger->structs.count) return text;
  Text whole = text_in(arranger->arena);
  text_add_bytes(&whole, text, arranger->block_at);
  text_add(&whole, text_string(&arranger->structs));
  if (arranger->block.count)
    text_printf(&whole, "layout(std140, set = 0, binding = 0) uniform " UNIFORM_BLOCK " {\n%s};\n",
                text_string(&arranger->block));
  text_add(&whole, text + arranger->block_at);
  return text_string(&whole);
}

const char *lay_out(Draft *draft, const Language *language, Layout layout, bool is_fragment,
                    Ports *ports) {
  Arena *arena = draft->text.arena;
  Arranger arranger = {arena,
                       language,
                       layout,
                       is_fragment,
                       ports,
                       text_in(arena),
                       .block = text_in(arena),
                       .structs = text_in(arena),
                       .aggregates = aggregate_writer(arena, language)};
  const char *text = text_string(&draft->text);
  const char *closer = NULL;
  for (int at = 0, next = 0; at < draft->text.count;) {
    const Insertion *insertion =
        next < draft->insertions.count ? &draft->insertions.items[next] : NULL;
    int limit = insertion ? insertion->start : draft->text.count;
    if (insertion && at == limit) {
      add_insertion(&arranger, text, insertion);
      at = insertion->end;
      next++;
      continue;
    }
    const char *newline = memchr(text + at, '\n', limit - at);
    int end = newline ? (int)(newline + 1 - text) : limit;
    add_own_text(&arranger, text + at, text + end, !at || text[at - 1] == '\n', &closer);
    at = end;
  }
  return with_block(&arranger);
}
