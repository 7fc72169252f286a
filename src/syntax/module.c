#include "syntax/module.h"

#include "syntax/key.h"

GlslifyModule *add_module(Modules *modules) {
  Arena *arena = modules->context->arena;
  Table empty = table_in(arena);
  GlslifyModule *module = NEW(arena, GlslifyModule);
  *module = (GlslifyModule){.number = modules->all.count,
                            .importer = modules->current,
                            .bindings = empty,
                            .handed_on = empty,
                            .declared = empty,
                            .globals = empty};
  PUSH(arena, modules->all, module);
  modules->current = module;
  return module;
}

Modules *modules_create(Context *context) {
  Table empty = table_in(context->arena);
  Modules *modules = NEW(context->arena, Modules);
  *modules = (Modules){context, .by_signature = empty, .by_source = empty, .values = empty};
  add_module(modules);
  return modules;
}

static Entry *entry_for(Modules *modules, const Source *source) {
  return table_entry(&modules->by_source, (const char *)&source, sizeof source);
}

void add_source_to_module(Modules *modules, const Source *source) {
  entry_for(modules, source)->value = modules->current;
}

GlslifyModule *module_at(Modules *modules, Location location) {
  if (modules->all.count == 1) return modules->current;
  return entry_for(modules, source_at(&modules->context->sources, location))->value;
}

const char *own_key(const Modules *modules, const GlslifyModule *module, const char *name) {
  if (!module->number) return name;
  return private_key(modules->context->arena, module->number, name);
}

static bool may_be_type(Token token) {
  if (token.kind == TOKEN_STRUCT) return true;
  return token.kind == TOKEN_NAME &&
         !is_listed("precision invariant smooth centroid flat", token.text);
}

void notice_declaration(Modules *modules, Token previous, Token token) {
  if (token.kind != TOKEN_NAME || !may_be_type(previous)) return;
  table_set(&module_at(modules, token.location)->declared, token.text, modules);
}

bool hides_macro(Modules *modules, Token name, Location definition) {
  const GlslifyModule *module = module_at(modules, name.location);
  if (module == module_at(modules, definition)) return false;
  return table_get(&module->declared, name.text) || table_get(&module->bindings, name.text);
}
