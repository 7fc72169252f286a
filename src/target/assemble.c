#include "target/assemble.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/text.h"
#include "target/bundle.h"

// No input can cause a fault here: it is a mistake in templates/.
static const char *built_in_text(Arena *arena, const char *path, bool is_entry, Table *included) {
  const char *text = find_template_file(arena, embedded_files, path);
  if (!text || !ends_with(path, ".js")) return text;
  Bundle bundle = bundle_module(arena, embedded_files, path, is_entry, included);
  if (bundle.fault) {
    fprintf(stderr, "warpc: internal error: templates/%s\n", bundle.fault);
    abort();
  }
  return bundle.text;
}

// Templates name these one by one, and may hold a copy of their own in place of any.
static const char named_parts[] =
    "engines/babylon.js engines/glsl.js engines/p5.js engines/pointer.js engines/scene.js "
    "engines/three.js engines/uniforms.js engines/warp.js preview/camera.js preview/inputs.js "
    "preview/listings.js preview/main.js preview/meshes.js preview/obj.js preview/panel.js "
    "preview/programs.js preview/renderer.js preview/settings.js preview/stage.js "
    "preview/textures.js preview/variables.js preview/vectors.js preview/widgets.js";

const char *assemble_part(Arena *arena, const char *path, Table *brought) {
  bool is_named = is_listed(named_parts, path);
  for (const EmbeddedFile *file = embedded_files; file->path; file++) {
    if (!starts_with(file->path, "templates/")) continue;
    const char *module = file->path + strlen("templates/");
    if (is_listed(named_parts, module)) table_set(brought, module, arena);
  }
  if (is_named) table_set(brought, path, NULL);
  return built_in_text(arena, path, false, brought);
}

static const char *add_line_without_jsdoc(Text *line, const char *at) {
  while (*at && *at != '\n') {
    const char *end = starts_with(at, "/**") ? strstr(at, "*/") : NULL;
    if (end)
      at = end + strlen("*/") + (end[2] == ' ');
    else
      text_add_char(line, *at++);
  }
  return next_line(at);
}

const char *without_comments(Arena *arena, const char *script) {
  Text kept = text_in(arena);
  while (*script) {
    int start = kept.count;
    bool is_blank = *script == '\n';
    script = add_line_without_jsdoc(&kept, script + strspn(script, " "));
    const char *code = text_string(&kept) + start;
    bool is_comment = !*code || (starts_with(code, "//") && !starts_with(code, "// {{"));
    if (is_comment) kept.count = start;
    if (!is_comment || (is_blank && !is_at_paragraph(&kept))) text_add_char(&kept, '\n');
  }
  return text_string(&kept);
}

// An include that names no file stays, for the template's reader to report.
static void add_with_includes(Text *whole, const char *text, Table *included, bool is_page) {
  for (const char *tag; (tag = strstr(text, "{{include "));) {
    const char *line = tag;
    while (line > text && line[-1] != '\n') line--;
    const char *path = tag + strlen("{{include ");
    path = arena_string(whole->arena, path, strcspn(path, "}\n"));
    const char *part = built_in_text(whole->arena, path, false, included);
    if (!part) break;
    if (is_page && ends_with(path, ".js")) part = without_comments(whole->arena, part);
    text_add_bytes(whole, text, line - text);
    add_with_includes(whole, part, included, is_page);
    text = next_line(tag);
  }
  text_add(whole, text);
}

const char *assemble_template(Arena *arena, const char *path) {
  Table included = table_in(arena);
  const char *text = built_in_text(arena, path, true, &included);
  if (!text) return NULL;
  Text whole = text_in(arena);
  add_with_includes(&whole, text, &included, ends_with(path, ".html"));
  return text_string(&whole);
}
