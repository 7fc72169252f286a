// Quick fixes. A diagnostic carries what it offers, and the edit is made when the editor asks, for
// the text as it is by then.
#include <string.h>

#include "editor/requests.h"

// The spelling of "did you mean '...'?", if that can take the marked text's place.
static const char *suggestion_in(Arena *arena, const WarpcDiagnostic *diagnostic) {
  const char *question = strstr(diagnostic->message, "did you mean '");
  if (!question || !diagnostic->mark_length) return NULL;
  const char *start = strchr(question, '\'') + 1;
  const char *marked = arena_string(arena, diagnostic->source_line + diagnostic->mark_start,
                                    diagnostic->mark_length);
  const char *quoted = strstr(diagnostic->message, format(arena, "'%s'", marked));
  return quoted && quoted < question ? arena_string(arena, start, strcspn(start, "'")) : NULL;
}

static cJSON *add_fix(cJSON *fixes, const char *key, const char *text) {
  cJSON *fix = cJSON_CreateObject();
  cJSON_AddStringToObject(fix, key, text);
  cJSON_AddItemToArray(fixes, fix);
  return fix;
}

cJSON *json_fixes(Arena *arena, const WarpcDiagnostic *first, int count) {
  cJSON *fixes = cJSON_CreateArray(), *last = NULL;
  const char *suggestion = suggestion_in(arena, first);
  // Some editors give the diagnostic's own range back in bytes.
  if (suggestion)
    json_set(add_fix(fixes, "replacement", suggestion), "range", json_range_of(first));
  for (int i = 1; i < count; i++) {
    // Declarations are alternatives, but a statement needs the one before it.
    if (first[i].paste == WARPC_PASTE_DECLARATION)
      last = add_fix(fixes, "declaration", first[i].message);
    if (first[i].paste != WARPC_PASTE_LAST_STATEMENT) continue;
    if (last)
      cJSON_AddStringToObject(last, "statement", first[i].message);
    else
      add_fix(fixes, "statement", first[i].message);
  }
  return fixes->child ? fixes : NULL;
}

// The name in the definition of a whole shader's entry, or null in a warp.
static const Token *find_entry(const Cursor *cursor) {
  for (int i = 1; i < cursor->tokens.count; i++) {
    const Token *name = &cursor->tokens.items[i];
    if (equal(name[-1].text, "void") && is_listed("main vertex", name->text)) return name;
  }
  return NULL;
}

static const Token *end_of_body(const Token *token) {
  for (int depth = 0; token->kind != TOKEN_END; token++) {
    if (token->kind == TOKEN_LEFT_BRACE) depth++;
    if (token->kind == TOKEN_RIGHT_BRACE && --depth == 0) break;
  }
  return token;
}

static bool mentions(const char *line, const char *name) {
  size_t length = strlen(name);
  for (const char *at = line; (at = strstr(at, name)); at++)
    if ((at == line || !is_name_part(at[-1])) && !is_name_part(at[length])) return true;
  return false;
}

// The ';' of the last uniform or attribute that the line speaks of, or null.
static const Token *end_of_declarations(const Cursor *cursor, const char *line) {
  const Token *token = cursor->tokens.items, *end = NULL;
  uint32_t source_end = LAST(cursor->tokens).location.offset;
  for (int i = 0; i < cursor->glossary.count; i++) {
    const Word *word = &cursor->glossary.items[i];
    if (!word->location.offset || word->location.offset > source_end) break;
    if (word->kind != WORD_VARIABLE || word->scope_end || !mentions(line, word->name)) continue;
    if (starts_with(word->form, word->type)) continue;
    while (token->kind != TOKEN_END &&
           (token->location.offset < word->location.offset || token->kind != TOKEN_SEMICOLON))
      token++;
    end = token;
  }
  return end;
}

static void add_edit(cJSON *edits, cJSON *range, const char *text) {
  cJSON *edit = cJSON_CreateObject();
  json_set(edit, "range", range);
  cJSON_AddStringToObject(edit, "newText", text);
  cJSON_AddItemToArray(edits, edit);
}

// As a line of its own. What follows the offset on its line moves down.
static void insert_line(const Cursor *cursor, cJSON *edits, uint32_t offset, const char *text) {
  const Context *context = cursor->context;
  Line line = line_at(&context->sources, (Location){offset});
  bool is_first = line.start + strspn(line.start, " \t") >= line.at;
  if (is_first) offset -= (uint32_t)(line.at - line.start);
  add_edit(edits, json_range_at(&context->sources, (Location){offset}),
           format(context->arena, "%s%s\n", is_first ? "" : "\n", text));
}

static uint32_t place_for_declaration(const Cursor *cursor, const char *text) {
  const Token *entry = find_entry(cursor);
  if (entry) return entry[-1].location.offset;
  const Token *end = end_of_declarations(cursor, text);
  if (!end) return cursor->source->first_offset;
  if (end->kind == TOKEN_END) return end->location.offset;
  Line line = line_at(&cursor->context->sources, end->location);
  uint32_t next_line_start = end->location.offset + (uint32_t)(line.end - line.at) + 1;
  return next_line_start < end[1].location.offset ? next_line_start : end[1].location.offset;
}

static cJSON *json_action(const Request *request, const cJSON *diagnostic, const cJSON *fix) {
  const Cursor *cursor = &request->cursor;
  Arena *arena = cursor->context->arena;
  const char *replacement = json_get_string(fix, "replacement");
  const char *declaration = json_get_string(fix, "declaration");
  const char *statement = json_get_string(fix, "statement");
  const Token *entry = find_entry(cursor);
  cJSON *edits = cJSON_CreateArray(), *range = json_get(fix, "range");
  if (replacement && range) add_edit(edits, cJSON_Duplicate(range, true), replacement);
  if (declaration)
    insert_line(cursor, edits, place_for_declaration(cursor, declaration), declaration);
  if (statement && entry)
    insert_line(cursor, edits, end_of_body(entry)->location.offset,
                format(arena, "  %s", statement));
  if (!edits->child) return NULL;

  cJSON *action = cJSON_CreateObject();
  const char *shown = replacement ? replacement : statement ? statement : declaration;
  cJSON_AddStringToObject(action, "title",
                          format(arena, "%s %s", replacement ? "Change to" : "Add", shown));
  cJSON_AddStringToObject(action, "kind", "quickfix");
  cJSON_AddItemToArray(cJSON_AddArrayToObject(action, "diagnostics"),
                       cJSON_Duplicate(diagnostic, true));
  cJSON *changes = cJSON_AddObjectToObject(cJSON_AddObjectToObject(action, "edit"), "changes");
  json_set(changes, request->document->uri, edits);
  return action;
}

cJSON *answer_code_action(const Request *request) {
  cJSON *actions = cJSON_CreateArray();
  const cJSON *diagnostic, *fix;
  cJSON_ArrayForEach(diagnostic,
                     json_get_array(json_get(request->params, "context"), "diagnostics")) {
    cJSON_ArrayForEach(fix, json_get_array(json_get(diagnostic, "data"), "fixes")) {
      cJSON *action = json_action(request, diagnostic, fix);
      if (action) cJSON_AddItemToArray(actions, action);
    }
  }
  return actions;
}
