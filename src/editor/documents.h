// The editor's open buffers, and the protocol's names for files and places.
#pragma once
#include "editor/server.h"
#include "support/context.h"
#include "support/json.h"

typedef struct Document {
  Arena *arena; // its own
  const char *uri, *path, *text;
  double version;
  bool is_stale;    // its diagnostics are
  Strings included; // the plain paths that its last check asked for
  struct Document *next;
} Document;

typedef struct {
  const Connection *connection;
  const WarpcOptions *options;
  Arena *arena;
  Document *documents; // the last to change is first
} Workspace;

Document *find_document(const Workspace *workspace, const char *uri);
// Opens or replaces it, or with no text closes it. It and what includes it become stale.
void set_document(Workspace *workspace, const char *uri, const char *text, double version);

// For a WarpcReader's `user`. A buffer comes before the file that it will be saved to.
typedef struct {
  const Workspace *workspace;
  Arena *arena;
  Strings asked;
} Files;
WarpcReader read_workspace_file;

const char *uri_for_editor(const Workspace *workspace, Arena *arena, const char *path);

// The protocol counts lines from 0, and columns in UTF-16 units.
cJSON *json_range_of(const WarpcDiagnostic *diagnostic); // null gives the start of the text
cJSON *json_range_at(const Sources *sources, Location location);
// A position past the end of its line, or of the text, is at that end.
uint32_t offset_of_position(const Source *source, const cJSON *position);
