#include "editor/server.h"

#include <string.h>

#include "editor/inbox.h"
#include "editor/requests.h"

// JSON-RPC's, and the protocol's own.
enum {
  PARSE_ERROR = -32700,
  INVALID_REQUEST = -32600,
  METHOD_NOT_FOUND = -32601,
  INTERNAL_ERROR = -32603,
  NOT_INITIALIZED = -32002
};

typedef struct {
  Workspace workspace;
  Inbox inbox;
  enum { STARTING, RUNNING, SHUT_DOWN } state;
  bool has_exited;
  // Of the message in hand.
  Context context;
  const char *body;
  int length;
  const cJSON *id;
} Server;

static const struct {
  const char *method;
  Answer *answer;
} answers[] = {{"textDocument/completion", answer_completion},
               {"textDocument/hover", answer_hover},
               {"textDocument/definition", answer_definition},
               {"textDocument/signatureHelp", answer_signature_help},
               {"textDocument/codeAction", answer_code_action}};

// Whole texts are sent, so no lost change can leave the server's copy wrong.
static const char greeting[] =
    "{\"serverInfo\":{\"name\":\"warpc\",\"version\":\"" WARPC_VERSION "\"},\"capabilities\":{"
    "\"textDocumentSync\":{\"openClose\":true,\"change\":1,\"save\":true},"
    "\"completionProvider\":{\"triggerCharacters\":[\".\"]},"
    "\"signatureHelpProvider\":{\"triggerCharacters\":[\"(\",\",\"]},"
    "\"hoverProvider\":true,\"definitionProvider\":true,\"codeActionProvider\":true}}";

static void send_message(Server *server, cJSON *message) {
  cJSON_AddStringToObject(message, "jsonrpc", "2.0");
  const char *body = cJSON_PrintUnformatted(message);
  const char *whole =
      format(server->context.arena, "Content-Length: %zu\r\n\r\n%s", strlen(body), body);
  server->workspace.connection->send(whole, strlen(whole));
}

static void reply(Server *server, const char *key, cJSON *value) {
  if (server->workspace.connection->compiles) return;
  cJSON *message = cJSON_CreateObject();
  json_set(message, "id", server->id ? cJSON_Duplicate(server->id, false) : cJSON_CreateNull());
  json_set(message, key, value);
  send_message(server, message);
}

static void refuse(Server *server, int code, const char *reason) {
  cJSON *failure = cJSON_CreateObject();
  json_set(failure, "code", json_integer(code));
  cJSON_AddStringToObject(failure, "message", reason);
  reply(server, "error", failure);
}

static void publish(Server *server, cJSON *params) {
  cJSON *message = cJSON_CreateObject();
  cJSON_AddStringToObject(message, "method", "textDocument/publishDiagnostics");
  json_set(message, "params", params);
  send_message(server, message);
}

static cJSON *answer_at(Server *server, Answer *answer, const cJSON *params) {
  const Workspace *workspace = &server->workspace;
  const char *uri = json_get_string(json_get(params, "textDocument"), "uri");
  const Document *document = uri ? find_document(workspace, uri) : NULL;
  if (!document) return cJSON_CreateNull();
  Context *context = &server->context;
  Files files = {workspace, context->arena};
  Includes includes = {read_workspace_file, &files, workspace->options->folders,
                       workspace->options->definitions};
  const Source *source =
      sources_add(&context->sources, document->path, document->text, strlen(document->text));
  Request request = {workspace, document, params, read_for_cursor(context, source, &includes)};
  request.cursor.offset = offset_of_position(source, json_get(params, "position"));
  return answer(&request);
}

static void take_request(Server *server, const char *method, const cJSON *params) {
  Answer *answer = NULL;
  for (int i = 0; i < COUNT_OF(answers); i++)
    if (equal(method, answers[i].method)) answer = answers[i].answer;
  if (server->state == STARTING && equal(method, "initialize")) {
    server->state = RUNNING;
    reply(server, "result", cJSON_CreateRaw(greeting));
  } else if (server->state == STARTING) {
    refuse(server, NOT_INITIALIZED, "'initialize' must come first");
  } else if (server->state == SHUT_DOWN) {
    refuse(server, INVALID_REQUEST, "the server has been shut down");
  } else if (equal(method, "shutdown")) {
    server->state = SHUT_DOWN;
    reply(server, "result", cJSON_CreateNull());
  } else if (!answer) {
    refuse(server, METHOD_NOT_FOUND, "warpc has no such method");
  } else if (!server->workspace.connection->compiles) {
    reply(server, "result", answer_at(server, answer, params));
  }
}

static void close_document(Server *server, const char *uri) {
  set_document(&server->workspace, uri, NULL, 0);
  if (!server->workspace.connection->compiles) return;
  cJSON *params = cJSON_CreateObject();
  cJSON_AddStringToObject(params, "uri", uri);
  cJSON_AddArrayToObject(params, "diagnostics");
  publish(server, params);
}

static void take_notification(Server *server, const char *method, const cJSON *params) {
  Workspace *workspace = &server->workspace;
  server->has_exited = equal(method, "exit");
  if (server->state != RUNNING) return;
  // An included file may have changed on the disk.
  if (is_listed("textDocument/didSave workspace/didChangeWatchedFiles", method))
    for (Document *document = workspace->documents; document; document = document->next)
      document->is_stale |= document->included.count > 0;

  const cJSON *document = json_get(params, "textDocument"), *change;
  const char *uri = json_get_string(document, "uri"), *text = NULL;
  if (equal(method, "textDocument/didOpen")) text = json_get_string(document, "text");
  if (equal(method, "textDocument/didChange")) {
    cJSON_ArrayForEach(change, json_get_array(params, "contentChanges")) text =
        json_get_string(change, "text");
  }
  if (uri && text)
    set_document(workspace, uri, text, json_number(json_get(document, "version"), 0));
  if (uri && equal(method, "textDocument/didClose")) close_document(server, uri);
}

static void take_body(Server *server) {
  Text text = text_in(server->context.arena);
  text_add_bytes(&text, server->body, server->length);
  cJSON *message = NULL;
  if (json_parse(text, &message) != JSON_PARSED) {
    refuse(server, PARSE_ERROR, "the message is not a JSON object, or is too large");
    return;
  }
  const cJSON *id = json_get(message, "id"), *params = json_get(message, "params");
  const char *method = json_get_string(message, "method");
  server->id = cJSON_IsString(id) || cJSON_IsRaw(id) ? id : NULL;
  if (method && server->id)
    take_request(server, method, params);
  else if (method && !id)
    take_notification(server, method, params);
  else if (!json_get(message, "result") && !json_get(message, "error"))
    refuse(server, INVALID_REQUEST, "the message is neither a request nor a notification");
}

static Document *stale_document(const Server *server) {
  if (!server->workspace.connection->compiles || server->state != RUNNING) return NULL;
  Document *document = server->workspace.documents;
  while (document && !document->is_stale) document = document->next;
  return document;
}

static void check_stale(Server *server) {
  Document *document = stale_document(server);
  document->is_stale = false;
  publish(server, check_document(&server->workspace, server->context.arena, document));
}

// With memory of its own. If that runs out, only this job is lost.
static void run_job(Server *server, void (*job)(Server *)) {
  Context *context = &server->context;
  context_init(context);
  if (!context->arena) return;
  json_use_arena(context->arena);
  server->id = NULL;
  if (!setjmp(context->stop))
    job(server);
  else if (server->id && !setjmp(context->stop))
    refuse(server, INTERNAL_ERROR, "out of memory");
  json_use_arena(NULL);
  arena_destroy(context->arena);
}

// All that has come is taken before a check, so only the last of many changes is compiled.
static void run(Server *server) {
  while (!server->has_exited) {
    Taking taking = take_message(&server->inbox, &server->body, &server->length);
    if (taking == MESSAGE_TOO_LARGE) server->length = 0;
    if (taking != MESSAGE_NONE) {
      run_job(server, take_body);
      continue;
    }
    int count = fill_inbox(&server->inbox, server->workspace.connection, !stale_document(server));
    if (count == 0) return;
    if (count == NOTHING_YET) run_job(server, check_stale);
  }
}

int serve(const Connection *connection, const WarpcOptions *options) {
  jmp_buf out_of_memory;
  Arena *arena = arena_create(&out_of_memory);
  if (!arena) return WARPC_TROUBLE;
  volatile int status = WARPC_TROUBLE;
  if (!setjmp(out_of_memory)) {
    Server server = {{connection, options, arena}, {text_in(arena)}};
    run(&server);
    status = server.state != SHUT_DOWN;
  }
  arena_destroy(arena);
  return status;
}
