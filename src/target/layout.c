#include "target/layout.h"

#include "target/aggregates.h"
#include "target/declarations.h"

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

// Gives where the draft goes on.
static int add_declaration(Arranger *arranger, Declaration declaration) {
  if (!declare(arranger, declaration.port)) return declaration.line_end;
  return arranger->layout == LAYOUT_AS_WRITTEN ? declaration.start : declaration.end;
}

// What warpc wrote is blanked out first, but for its line ends.
static Declarations find_own_declarations(Context *context, const Draft *draft) {
  char *text = arena_string(context->arena, draft->text.items, draft->text.count);
  for (int i = 0; i < draft->insertions.count; i++) {
    Insertion insertion = draft->insertions.items[i];
    for (int at = insertion.start; at < insertion.end; at++)
      if (text[at] != '\n') text[at] = ' ';
    if (text[insertion.end - 1] != '\n') text[insertion.end - 1] = '@';
    if (text[insertion.start] != '\n') text[insertion.start] = '@';
  }
  return find_declarations(context, text, draft->text.count);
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

const char *lay_out(Context *context, Draft *draft, const Language *language, Layout layout,
                    bool is_fragment, Ports *ports) {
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
  Declarations declarations = find_own_declarations(context, draft);
  int at = 0;
  int next = 0;
  for (int i = 0; i <= draft->insertions.count; i++) {
    const Insertion *insertion = i < draft->insertions.count ? &draft->insertions.items[i] : NULL;
    int end = insertion ? insertion->start : draft->text.count;
    for (; next < declarations.count && declarations.items[next].start < end; next++) {
      Declaration declaration = declarations.items[next];
      text_add_bytes(&arranger.text, text + at, declaration.start - at);
      at = add_declaration(&arranger, declaration);
    }
    if (at > end) continue; // it was in a comment that has gone with its line
    text_add_bytes(&arranger.text, text + at, end - at);
    if (!insertion) break;
    add_insertion(&arranger, text, insertion);
    at = insertion->end;
  }
  return with_block(&arranger);
}
