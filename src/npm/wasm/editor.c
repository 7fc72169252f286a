// In place of cli/editor.c. Each half has a worker and an instance of its own: see ../editor.js.
#include "cli/editor.h"

#include <unistd.h>

#include "cli/input.h"
#include "editor/server.h"
#include "npm/wasm/host.h"

static int receive(char *to, int most, bool waits) { return HOST("receive", to, most, waits); }
static void send_output(const char *bytes, size_t length) { HOST("send", bytes, length); }

void serve_editor(const WarpcOptions *options) {
  bool compiles = HOST("startEditor");
  if (compiles && options->validate) options->validate(warpc_empty_shader(options->language));
  int status = serve(&(Connection){compiles, receive, send_output, read_file}, options);
  HOST("endEditor");
  _exit(status);
}
