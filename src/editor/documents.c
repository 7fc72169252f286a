#include "editor/documents.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "support/encoding.h"

// Another scheme, as of a buffer that was never saved, gives a name that no file has.
static const char *path_of_uri(Arena *arena, const char *uri) {
  if (!starts_with(uri, "file:")) return uri;
  const char *at = uri + strlen(starts_with(uri, "file:///") ? "file://" : "file:");
  Text path = text_in(arena);
  for (; *at; at++) {
    bool is_escape = *at == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2]);
    text_add_char(&path, is_escape ? (char)strtol((char[]){at[1], at[2], 0}, NULL, 16) : *at);
    if (is_escape) at += 2;
  }
  const char *text = text_string(&path);
  bool has_drive = path.count > 2 && text[0] == '/' && is_name_start(text[1]) && text[2] == ':';
  return text + has_drive;
}

// With no "." or ".." steps.
static const char *plain_path(Arena *arena, const char *path) {
  Text plain = text_in(arena);
  for (const char *at = path; *at;) {
    size_t length = strcspn(at + 1, "/") + 1;
    if (length == 3 && starts_with(at, "/.."))
      while (plain.count && plain.items[--plain.count] != '/') continue;
    else if (length != 2 || !starts_with(at, "/."))
      text_add_bytes(&plain, at, length);
    at += length;
  }
  return text_string(&plain);
}

static const Document *document_at(const Workspace *workspace, const char *path) {
  const Document *document = workspace->documents;
  while (document && !equal(document->path, path)) document = document->next;
  return document;
}

const char *uri_for_editor(const Workspace *workspace, Arena *arena, const char *path) {
  path = plain_path(arena, path);
  const Document *open = document_at(workspace, path);
  if (open) return open->uri;
  Text uri = text_in(arena);
  text_add(&uri, starts_with(path, "//") ? "file:" : *path == '/' ? "file://" : "file:///");
  for (const char *at = path; *at; at++) {
    if (is_name_part(*at) || strchr("/.-~", *at))
      text_add_char(&uri, *at);
    else
      text_printf(&uri, "%%%02X", (unsigned char)*at);
  }
  return text_string(&uri);
}

Document *find_document(const Workspace *workspace, const char *uri) {
  Document *document = workspace->documents;
  while (document && !equal(document->uri, uri)) document = document->next;
  return document;
}

static void remove_document(Workspace *workspace, const char *uri) {
  for (Document **link = &workspace->documents; *link; link = &(*link)->next) {
    Document *document = *link;
    if (!equal(document->uri, uri)) continue;
    *link = document->next;
    arena_destroy(document->arena);
    return;
  }
}

void set_document(Workspace *workspace, const char *uri, const char *text, double version) {
  remove_document(workspace, uri);
  Arena *arena = arena_create_child(workspace->arena);
  const char *path = plain_path(arena, path_of_uri(arena, uri));
  for (Document *other = workspace->documents; other; other = other->next)
    for (int i = 0; i < other->included.count; i++)
      other->is_stale |= equal(other->included.items[i], path);
  if (!text) {
    arena_destroy(arena);
    return;
  }
  Document *document = NEW(arena, Document);
  *document = (Document){arena,
                         format(arena, "%s", uri),
                         path,
                         arena_string(arena, text, strlen(text)),
                         version,
                         .is_stale = true,
                         .next = workspace->documents};
  workspace->documents = document;
}

WarpcFile read_workspace_file(void *user, const char *path, size_t most) {
  Files *files = user;
  const char *plain = plain_path(files->arena, path);
  PUSH(files->arena, files->asked, plain);
  const Document *open = document_at(files->workspace, plain);
  WarpcFile saved = files->workspace->connection->read_file(files->arena, path, open ? 0 : most);
  if (!open) return saved;
  size_t length = strlen(open->text);
  return (WarpcFile){open->text, length < most ? length : most,
                     saved.identity ? saved.identity : plain};
}

// Of the character that starts with this byte; 0 for its later bytes.
static int units_of(char byte) {
  return is_continuation(byte) ? 0 : (unsigned char)byte >= 0xF0 ? 2 : 1;
}

static cJSON *json_position(int line, const char *line_start, int bytes) {
  int character = 0;
  for (int i = 0; i < bytes; i++) character += units_of(line_start[i]);
  cJSON *position = cJSON_CreateObject();
  json_set(position, "line", json_integer(line));
  json_set(position, "character", json_integer(character));
  return position;
}

static cJSON *json_range(int line, const char *line_start, int first_byte, int length) {
  cJSON *range = cJSON_CreateObject();
  json_set(range, "start", json_position(line, line_start, first_byte));
  json_set(range, "end", json_position(line, line_start, first_byte + length));
  return range;
}

cJSON *json_range_of(const WarpcDiagnostic *diagnostic) {
  if (!diagnostic) return json_range(0, "", 0, 0);
  return json_range(diagnostic->line - 1, diagnostic->source_line, diagnostic->mark_start,
                    diagnostic->mark_length);
}

cJSON *json_range_at(const Sources *sources, Location location) {
  Line line = line_at(sources, location);
  return json_range(line.number - 1, line.start, (int)(line.at - line.start), (int)location.length);
}

uint32_t offset_of_position(const Source *source, const cJSON *position) {
  double line = json_number(json_get(position, "line"), 0);
  double character = json_number(json_get(position, "character"), 0);
  const char *at = source->text;
  for (int passed = 0; passed < line && *at; passed++) at = next_line(at);
  for (int units = 0; *at && *at != '\n' && units + units_of(*at) <= character; at++)
    units += units_of(*at);
  while (at > source->text && is_continuation(*at)) at--;
  return source->first_offset + (uint32_t)(at - source->text);
}
