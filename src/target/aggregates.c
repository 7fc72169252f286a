#include "target/aggregates.h"

const char *name_of_struct(Arena *arena, const Type *type, const char *holder) {
  return equal(type->name, "struct") ? format(arena, "%sType", holder) : type->name;
}

AggregateWriter aggregate_writer(Arena *arena, const Language *language) {
  return (AggregateWriter){arena, language, table_in(arena)};
}

static Entry *entry_for(AggregateWriter *writer, const Type *type) {
  return table_entry(&writer->structs, (const char *)&type, sizeof type);
}

static const char *spell_member(AggregateWriter *writer, const Type *type, const char *name) {
  Arena *arena = writer->arena;
  if (element_or_self(type)->kind != TYPE_STRUCT)
    return spell_declaration(arena, writer->language, type, name);
  const char *struct_name = entry_for(writer, element_or_self(type))->value;
  if (type->element) return format(arena, "%s %s[%d]", struct_name, name, type->length);
  return format(arena, "%s %s", struct_name, name);
}

static const char *spell_members(AggregateWriter *writer, const Type *type) {
  Text text = text_in(writer->arena);
  text_add(&text, "{\n");
  for (int i = 0; i < type->length; i++)
    text_printf(&text, "  %s;\n", spell_member(writer, type->fields[i].type, type->fields[i].name));
  text_add(&text, "}");
  return text_string(&text);
}

static void define_struct(AggregateWriter *writer, const Type *type, const char *holder,
                          Text *text);

static void define_inner_structs(AggregateWriter *writer, const Type *type, Text *text) {
  for (int i = 0; i < type->length; i++)
    define_struct(writer, type->fields[i].type, type->fields[i].name, text);
}

static void define_struct(AggregateWriter *writer, const Type *type, const char *holder,
                          Text *text) {
  type = element_or_self(type);
  if (type->kind != TYPE_STRUCT || entry_for(writer, type)->value) return;
  const char *name = name_of_struct(writer->arena, type, holder);
  entry_for(writer, type)->value = (void *)name;
  define_inner_structs(writer, type, text);
  text_printf(text, "struct %s %s;\n", name, spell_members(writer, type));
}

bool begin_aggregate(AggregateWriter *writer, Port port, Text *structs) {
  const Aggregate *aggregate = aggregate_of(port);
  if (aggregate == writer->last) return false;
  writer->last = aggregate;
  if (aggregate->is_block)
    define_inner_structs(writer, aggregate->type, structs);
  else
    define_struct(writer, aggregate->type, aggregate->name, structs);
  return true;
}

const char *spell_aggregate(AggregateWriter *writer, const Aggregate *aggregate) {
  const Type *type = aggregate->type;
  if (!aggregate->is_block) return spell_member(writer, type, aggregate->name);
  const char *block = format(writer->arena, "%s %s", type->name, spell_members(writer, type));
  return aggregate->name ? format(writer->arena, "%s %s", block, aggregate->name) : block;
}

void declare_aggregate(AggregateWriter *writer, Port port, Text *text) {
  if (!begin_aggregate(writer, port, text)) return;
  const Aggregate *aggregate = aggregate_of(port);
  if (aggregate->is_block) text_add(text, "layout(std140) ");
  text_printf(text, "uniform %s;\n", spell_aggregate(writer, aggregate));
}
