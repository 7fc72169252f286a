#include "syntax/resolve.h"

#include <string.h>

#include "syntax/package.h"
#include "syntax/path.h"

// What opening a file and guessing at a name count for against the limit on source, so that empty
// files and long searches count too.
enum { BYTES_FOR_OPENING = 256, BYTES_FOR_GUESSING = 4 };

// glslify's, in its order, and then a warp's.
static const char *const extensions[] = {".glsl",    ".vert",    ".frag",    ".geom", ".vs",
                                         ".fs",      ".gs",      ".vsh",     ".fsh",  ".gsh",
                                         ".vshader", ".fshader", ".gshader", ".warp"};

// Each try_ function gives whether it found the file, which is then in `found`.
typedef struct {
  Preprocessor *preprocessor;
  Arena *arena;
  Location location;
  const char *folder; // of the file that asks
  Table visited;      // the identities of the folders and manifests that have been tried
  int manifest_depth;
  FoundFile found;
} Search;

static WarpcFile read_path(const Search *search, const char *path, size_t most) {
  const Includes *includes = search->preprocessor->includes;
  if (!includes->read_file) return (WarpcFile){0};
  return includes->read_file(includes->user, path, most);
}

static bool is_folder(WarpcFile file) { return !file.bytes && file.identity; }

static bool try_file(Search *search, const char *path) {
  Preprocessor *preprocessor = search->preprocessor;
  WarpcFile file = read_path(search, path, MOST_SOURCE_READ);
  if (file.failure && !is_folder(file))
    fatal(preprocessor->context, search->location, "cannot read '%s': %s", path, file.failure);
  if (!file.bytes) return false;
  if (!table_get(&preprocessor->opened, path))
    PUSH(search->arena, preprocessor->program->included, path);
  table_set(&preprocessor->opened, path, preprocessor);
  count_bytes(preprocessor, file.length / 8 + BYTES_FOR_OPENING, search->location);
  search->found = (FoundFile){path, file};
  return true;
}

static bool try_extensions(Search *search, const char *path) {
  for (int i = 0; i < COUNT_OF(extensions); i++) {
    count_bytes(search->preprocessor, BYTES_FOR_GUESSING, search->location);
    if (try_file(search, format(search->arena, "%s%s", path, extensions[i]))) return true;
  }
  return false;
}

static bool is_first_visit(Search *search, const char *identity) {
  if (!identity) return true;
  if (table_get(&search->visited, identity)) return false;
  table_set(&search->visited, identity, search);
  return true;
}

static bool try_module(Search *search, const char *path);

static bool try_manifest(Search *search, const char *folder) {
  Context *context = search->preprocessor->context;
  if (!try_file(search, join_path(search->arena, folder, "package.json"))) return false;
  FoundFile manifest = search->found;
  if (!is_first_visit(search, manifest.contents.identity)) return false;
  if (++search->manifest_depth > LIMIT_INCLUDE_DEPTH)
    fatal(context, search->location,
          "this leads through more than %d package.json files, which is the limit",
          LIMIT_INCLUDE_DEPTH);
  count_bytes(search->preprocessor, manifest.contents.length, search->location);
  const char *entry = package_entry(context, search->location, manifest.path, manifest.contents);
  return entry && try_module(search, join_path(search->arena, folder, entry));
}

// As Node does: a file, a file with an extension added, what a folder's manifest names, its index.
static bool try_module(Search *search, const char *path) {
  const char *folder = as_folder(search->arena, path);
  bool may_be_file = !equal(folder, path);
  if (may_be_file && (try_file(search, path) || try_extensions(search, path))) return true;
  return try_manifest(search, folder) ||
         try_extensions(search, join_path(search->arena, folder, "index"));
}

static const char *folder_identity(const Search *search, const char *folder) {
  return read_path(search, format(search->arena, "%s.", folder), 0).identity;
}

static bool try_node_modules(Search *search, const char *folder, const char *path) {
  return try_module(search, format(search->arena, "%snode_modules/%s", folder, path));
}

// Up the path as it is spelled, as glslify goes. A relative one has no end but the root's identity.
static bool try_spelled_ancestors(Search *search, const char *path) {
  const char *folder = search->folder;
  for (int level = 0; folder && level < LIMIT_INCLUDE_DEPTH; level++) {
    if (is_first_visit(search, folder_identity(search, folder)) &&
        try_node_modules(search, folder, path))
      return true;
    folder = parent_folder(search->arena, folder);
  }
  return false;
}

// Up from where a symbolic link leads, which is where pnpm keeps a package's own packages.
static bool try_real_ancestors(Search *search, const char *path) {
  const char *folder = search->folder;
  for (int level = 0; level < LIMIT_INCLUDE_DEPTH; level++) {
    folder = format(search->arena, "%s../", folder);
    const char *identity = folder_identity(search, folder);
    if (!identity) return false;
    if (is_first_visit(search, identity) && try_node_modules(search, folder, path)) return true;
  }
  return false;
}

static bool names_package(const char *path) {
  return !is_relative_path(path) && !is_absolute_path(path);
}

static bool try_packages(Search *search, const char *path) {
  return try_spelled_ancestors(search, path) || try_real_ancestors(search, path);
}

// Tries the path in `folder`, and then in each -I folder.
static bool try_folders(Search *search, const char *folder, const char *path,
                        bool (*try_path)(Search *, const char *)) {
  if (try_path(search, format(search->arena, "%s%s", folder, path))) return true;
  WarpcStrings folders = search->preprocessor->includes->folders;
  for (int i = 0; i < folders.count; i++) {
    const char *separator = ends_with(folders.items[i], "/") ? "" : "/";
    if (try_path(search, format(search->arena, "%s%s%s", folders.items[i], separator, path)))
      return true;
  }
  return false;
}

// The name as it is written comes first in every folder, so that no guess can hide it.
static bool try_include_folders(Search *search, const char *folder, const char *path) {
  return try_folders(search, folder, path, try_file) ||
         try_folders(search, folder, path, try_extensions);
}

// Godot's paths start at the folder that has project.godot.
static bool try_godot_project(Search *search, const char *path) {
  const char *folder = search->folder;
  for (int level = 0; folder && level < LIMIT_INCLUDE_DEPTH; level++) {
    if (read_path(search, format(search->arena, "%sproject.godot", folder), 0).identity) break;
    folder = parent_folder(search->arena, folder);
  }
  return try_folders(search, folder ? folder : search->folder, path, try_file);
}

static bool try_include(Search *search, const char *path) {
  if (starts_with(path, "res://")) return try_godot_project(search, path + strlen("res://"));
  if (!is_absolute_path(path)) {
    if (try_include_folders(search, search->folder, path)) return true;
    return names_package(path) && try_packages(search, path);
  }
  if (try_file(search, path) || try_extensions(search, path)) return true;
  // To a bundler, '/' is the project's root.
  return path[0] == '/' && try_include_folders(search, "", path + 1);
}

static Search start_search(Preprocessor *preprocessor, Location location) {
  Arena *arena = preprocessor->context->arena;
  const char *asker = LAST(preprocessor->files).lexer.source->name;
  return (Search){preprocessor, arena, location, folder_of(arena, asker), table_in(arena)};
}

bool has_plain_file(Preprocessor *preprocessor, const char *path, Location location) {
  Search search = start_search(preprocessor, location);
  return try_include_folders(&search, search.folder, path);
}

FoundFile find_included_file(Preprocessor *preprocessor, const char *path, Location location) {
  Context *context = preprocessor->context;
  Search search = start_search(preprocessor, location);
  if (try_include(&search, path)) return search.found;
  const char *beside = join_path(search.arena, search.folder, path);
  if (is_folder(read_path(&search, beside, 0)))
    fatal(context, location, "'%s' is a folder; name a file in it", beside);
  error(context, location, "cannot find the file '%s'", path);
  if (!is_absolute_path(path))
    note(context, NOWHERE,
         "it is looked for beside the including file, then in each folder given with -I%s",
         names_package(path) ? ", then in node_modules" : "");
  stop(context);
}

FoundFile find_required_file(Preprocessor *preprocessor, const char *path, Location location) {
  Context *context = preprocessor->context;
  Search search = start_search(preprocessor, location);
  const char *beside = join_path(search.arena, search.folder, path);
  if (!names_package(path)) {
    if (try_module(&search, beside)) return search.found;
    fatal(context, location, "cannot find the module '%s' from the file that requires it", path);
  }
  if (try_packages(&search, path)) return search.found;
  error(context, location, "cannot find the module '%s'", path);
  if (try_module(&search, beside))
    note(context, NOWHERE, "for the file beside this one, write './%s'", path);
  else
    note(context, NOWHERE,
         "it is looked for in node_modules, from this file's folder up; is the package installed?");
  stop(context);
}
