// The modules end up in one scope and nothing is renamed, so flattening only drops text:
//
//   a.js:  import { b } from './b.js';            const b = 1;
//          export default b + 1;          -->     export default b + 1;
//   b.js:  export const b = 1;
//
// A JSDoc `@import` counts as an import, so that the result has every type that it names.
// This is no parser. It reads the statements that start a line, and `make lint-js` rejects what
// could hide from that.
#include "target/bundle.h"

#include <string.h>

#include "support/text.h"

#define TYPE_IMPORT "/** @import "

typedef enum { ROLE_ENTRY, ROLE_INCLUDED, ROLE_IMPORTED } ModuleRole;

typedef struct {
  Arena *arena;
  const EmbeddedFile *files;
  Table *included; // the modules that are in the output, and the names imported from packages
  Table open;      // the modules whose imports are being followed
  Table origins;   // of each top-level name: its module or its package
  Text output;
  const char *fault;
} Bundler;

typedef struct {
  const char *path;
  ModuleRole role;
  Text body; // what stays of its text
} Module;

// `import CLAUSE from 'SPECIFIER';`, or the same as a JSDoc comment.
typedef struct {
  const char *clause, *specifier;
  bool is_type, has_braces;
  LIST(const char *) names; // that it binds
} Import;

static void add_module(Bundler *bundler, const char *path, ModuleRole role);

static void fail(Bundler *bundler, const Module *module, const char *reason) {
  if (!bundler->fault) bundler->fault = format(bundler->arena, "%s: %s", module->path, reason);
}

const char *find_template_file(Arena *arena, const EmbeddedFile *files, const char *path) {
  const char *full_path = format(arena, "templates/%s", path);
  for (const EmbeddedFile *file = files; file->path; file++)
    if (equal(file->path, full_path)) return (const char *)file->text;
  return NULL;
}

static bool eat(const char **at, const char *prefix) {
  if (!starts_with(*at, prefix)) return false;
  *at += strlen(prefix);
  return true;
}

// Whether a line starts with a keyword, and not with a longer name.
static bool starts_with_keyword(const char *line, const char *keyword) {
  return eat(&line, keyword) && !is_name_part(*line) && *line != '$';
}

static const char *read_name(Arena *arena, const char **at) {
  const char *start = *at;
  while (is_name_part(**at) || **at == '$') ++*at;
  return arena_string(arena, start, *at - start);
}

// From "preview/main.js", "../mesh/slopes.js" is "mesh/slopes.js". Null if it leaves templates/.
static const char *resolve(Arena *arena, const char *importer, const char *specifier) {
  size_t length = strlen(importer);
  eat(&specifier, "./");
  for (;;) {
    while (length > 0 && importer[length - 1] != '/') length--;
    if (!eat(&specifier, "../")) return format(arena, "%.*s%s", (int)length, importer, specifier);
    if (length == 0) return NULL;
    length--;
  }
}

// `{ a, b }`, `* as a` or `a`.
static bool read_clause(Arena *arena, const char **at, Import *import) {
  import->has_braces = eat(at, "{");
  if (!import->has_braces) eat(at, "* as ");
  do {
    *at += strspn(*at, " \n");
    const char *name = read_name(arena, at);
    if (*name) PUSH(arena, import->names, name);
  } while (import->has_braces && eat(at, ","));
  if (!import->has_braces) return true;
  *at += strspn(*at, " \n");
  return eat(at, "}");
}

static bool read_import(Arena *arena, const char **at, Import *import) {
  import->is_type = eat(at, TYPE_IMPORT);
  if (!import->is_type && !eat(at, "import ")) return false;
  const char *clause = *at;
  if (!read_clause(arena, at, import)) return false;
  import->clause = arena_string(arena, clause, *at - clause);
  if (!eat(at, " from '")) return false;
  size_t length = strcspn(*at, "'\n");
  import->specifier = arena_string(arena, *at, length);
  *at += length;
  return eat(at, import->is_type ? "' */\n" : "';\n");
}

static void declare(Bundler *bundler, const Module *module, const char *name, const char *origin) {
  const char *earlier = table_get(&bundler->origins, name);
  if (earlier && !equal(earlier, origin))
    fail(
        bundler, module,
        format(bundler->arena, "'%s' is also a top-level name from %s; rename one", name, earlier));
  table_set(&bundler->origins, name, (void *)origin);
}

// Several modules may import one name from a package, but the output may do so only once.
static void keep_package_import(Bundler *bundler, Module *module, Import import) {
  Arena *arena = bundler->arena;
  const char *origin = import.specifier;
  if (!import.has_braces) origin = format(arena, "%s, as '%s'", origin, import.clause);
  if (import.is_type) origin = format(arena, "%s, as a type", origin);
  Text fresh = text_in(arena);
  for (int i = 0; i < import.names.count; i++) {
    const char *name = import.names.items[i];
    const char *key = format(arena, "%s from %s", name, origin);
    declare(bundler, module, name, origin);
    if (table_get(bundler->included, key)) continue;
    table_set(bundler->included, key, bundler->included);
    text_separate(&fresh, ", ");
    text_add(&fresh, name);
  }
  if (!fresh.count) return;
  const char *clause = import.clause;
  if (import.has_braces) clause = format(arena, "{ %s }", text_string(&fresh));
  if (import.is_type)
    text_printf(&module->body, TYPE_IMPORT "%s from '%s' */\n", clause, import.specifier);
  else
    text_printf(&module->body, "import %s from '%s';\n", clause, import.specifier);
}

static void follow_import(Bundler *bundler, const Module *module, Import import) {
  Arena *arena = bundler->arena;
  const char *path = resolve(arena, module->path, import.specifier);
  if (!import.has_braces)
    fail(bundler, module, format(arena, "import from '%s' by name, in braces", import.specifier));
  else if (!path || !ends_with(path, ".js") || !find_template_file(arena, bundler->files, path))
    fail(bundler, module, format(arena, "there is no module '%s'", import.specifier));
  else if (table_get(&bundler->open, path))
    fail(bundler, module,
         format(arena, "importing %s makes a cycle; move what both need to a new module", path));
  else
    add_module(bundler, path, ROLE_IMPORTED);
}

// Returns the line after the import.
static const char *take_import(Bundler *bundler, Module *module, const char *line) {
  Import import = {0};
  const char *at = line;
  if (!read_import(bundler->arena, &at, &import)) {
    fail(bundler, module, "write each import as \"import { a, b } from './x.js';\", with no 'as'");
    return next_line(line);
  }
  if (import.specifier[0] == '.')
    follow_import(bundler, module, import);
  else
    keep_package_import(bundler, module, import);
  return at;
}

// The name that a line declares, or null. GLSL in a string, as `const float x`, declares none.
static const char *declared_name(Arena *arena, const char *at) {
  if (eat(&at, "const ") || eat(&at, "let ")) {
    const char *name = read_name(arena, &at);
    return *name && (starts_with(at, " =") || *at == ';') ? name : NULL;
  }
  eat(&at, "async ");
  if (!eat(&at, "function ") && !eat(&at, "function* ") && !eat(&at, "class ")) return NULL;
  const char *name = read_name(arena, &at);
  return *name ? name : NULL;
}

// Returns the next line.
static const char *take_line(Bundler *bundler, Module *module, const char *line) {
  const char *at = line + strspn(line, " ");
  // In a comment, a tag leaves the module valid JavaScript.
  if (starts_with(at, "// {{")) line = at + strlen("// ");
  at = line;
  bool is_default = eat(&at, "export default ");
  bool is_named_export = !is_default && starts_with_keyword(line, "export");
  if (is_named_export) eat(&at, "export ");
  const char *name = declared_name(bundler->arena, at);
  if (name) declare(bundler, module, name, module->path);
  if (is_default && module->role == ROLE_IMPORTED)
    fail(bundler, module, "a module that others import cannot have a default export");
  if (is_named_export && !name)
    fail(bundler, module, "put 'export' before the declaration of one name");
  if (is_named_export && module->role != ROLE_ENTRY) line = at;

  const char *end = next_line(line);
  text_add_bytes(&module->body, line, end - line);
  return end;
}

static bool is_import(const char *line) {
  return starts_with_keyword(line, "import") || starts_with(line, TYPE_IMPORT);
}

static void add_paragraph(Text *output, const char *text) {
  while (!is_at_paragraph(output)) text_add_char(output, '\n');
  text_add(output, text);
}

// The comment at the top of an entry says what the whole output is, so it stays at the top.
static const char *take_banner(Bundler *bundler, const char *text) {
  const char *end = text;
  while (starts_with(end, "//")) end = next_line(end);
  if (end == text || *end != '\n') return text;
  end = next_line(end);
  text_add_bytes(&bundler->output, text, end - text);
  return end;
}

static void add_module(Bundler *bundler, const char *path, ModuleRole role) {
  if (table_get(bundler->included, path)) return;
  Module module = {path, role, text_in(bundler->arena)};
  const char *line = find_template_file(bundler->arena, bundler->files, path);
  if (!line) {
    fail(bundler, &module, "there is no such module");
    return;
  }
  if (role == ROLE_ENTRY) line = take_banner(bundler, line);

  table_set(&bundler->open, path, bundler);
  while (*line) {
    if (!is_import(line)) {
      line = take_line(bundler, &module, line);
      continue;
    }
    line = take_import(bundler, &module, line);
    // The blank line after dropped imports goes with them.
    if (is_at_paragraph(&module.body)) eat(&line, "\n");
  }
  table_set(&bundler->open, path, NULL);

  table_set(bundler->included, path, bundler->included);
  add_paragraph(&bundler->output, text_string(&module.body));
}

Bundle bundle_module(Arena *arena, const EmbeddedFile *files, const char *path, bool is_entry,
                     Table *included) {
  Bundler bundler = {arena, files, included, table_in(arena), table_in(arena), text_in(arena)};
  add_module(&bundler, path, is_entry ? ROLE_ENTRY : ROLE_INCLUDED);
  return (Bundle){text_string(&bundler.output), bundler.fault};
}
