// glslify's modules. A module's text is read in place, as an included file is, and link.c then
// keeps its names apart. The warp is module 0, and an included file belongs to whoever includes it.
#pragma once
#include "syntax/grammar.h"

// What a name stands for when a require gives it its meaning.
typedef struct {
  const char *key; // of another name, or else
  Expression *value;
  const char *signature; // the same for bindings that mean the same
  Location location;
  bool is_mapping; // as `map` is in `require(./march, map = scene)`, inside that module
} Binding;

typedef struct {
  const char *name;
  void *macro;
} SavedMacro;

typedef struct GlslifyModule {
  int number;
  const char *path, *identity;
  struct GlslifyModule *importer; // the first one
  Token alias;                    // what that one calls the export
  Location required_at;
  Token exported;
  Binding *export; // known at its end
  Table bindings;
  Table handed_on;           // its own names that its mappings hand to other modules
  Table declared;            // names that follow a type, as far as the text has been read
  Table globals;             // its top-level names; link.c fills it in
  LIST(SavedMacro) replaced; // other modules' macros, to put back at its end
} GlslifyModule;

typedef struct {
  Context *context;
  LIST(GlslifyModule *) all;
  GlslifyModule *current;
  Table by_signature; // a file is one module for each set of mappings
  Table by_source;
  Table values; // a short signature for each expression that is bound
  Builder builder;
  Grammar *grammar; // for those expressions; made when first needed
} Modules;

Modules *modules_create(Context *context);
// The new module becomes the current one.
GlslifyModule *add_module(Modules *modules);
void add_source_to_module(Modules *modules, const Source *source);
// The module in whose text this stands; for a macro's body, the one that defines the macro.
GlslifyModule *module_at(Modules *modules, Location location);
const char *own_key(const Modules *modules, const GlslifyModule *module, const char *name);

// Macros pass from module to module, as in glslify, but yield to a name that a module declares.
// The preprocessor's output goes through the first function, so that the second can tell.
void notice_declaration(Modules *modules, Token previous, Token token);
bool hides_macro(Modules *modules, Token name, Location definition);
