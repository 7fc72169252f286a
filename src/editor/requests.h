// What the server does for one message. Each gives the `result`, or a notification's `params`.
#pragma once
#include "editor/cursor.h"
#include "editor/documents.h"

typedef struct {
  const Workspace *workspace;
  const Document *document;
  const cJSON *params;
  Cursor cursor;
} Request;

typedef cJSON *Answer(const Request *request);

Answer answer_completion, answer_hover, answer_definition, answer_signature_help; // names.c
Answer answer_code_action;                                                        // fixes.c

// What a diagnostic and its notes offer, for answer_code_action to get back; or null.
cJSON *json_fixes(Arena *arena, const WarpcDiagnostic *first, int count);
cJSON *check_document(const Workspace *workspace, Arena *arena, Document *document); // check.c
