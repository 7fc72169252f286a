#include "cli/editor.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/input.h"
#include "cli/thread.h"
#include "editor/server.h"

// What the answering half has read, for the compiling half. A pipe would fill, and stop both.
static struct {
  pthread_mutex_t lock;
  pthread_cond_t has_grown;
  Text bytes;
  int taken;
} copy = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};

static int receive_input(char *to, int most, bool waits) {
  (void)waits;
  ssize_t count;
  do count = read(STDIN_FILENO, to, most);
  while (count < 0 && errno == EINTR);
  if (count <= 0) return 0;
  pthread_mutex_lock(&copy.lock);
  text_add_bytes(&copy.bytes, to, count);
  pthread_cond_signal(&copy.has_grown);
  pthread_mutex_unlock(&copy.lock);
  return (int)count;
}

static int receive_copy(char *to, int most, bool waits) {
  pthread_mutex_lock(&copy.lock);
  while (waits && !copy.bytes.count) pthread_cond_wait(&copy.has_grown, &copy.lock);
  int held = copy.bytes.count - copy.taken, count = held < most ? held : most;
  if (count) memcpy(to, copy.bytes.items + copy.taken, count);
  copy.taken += count;
  if (count == held) copy.bytes.count = copy.taken = 0;
  pthread_mutex_unlock(&copy.lock);
  return count ? count : NOTHING_YET;
}

// stdio holds the stream for the whole of one call.
static void send_output(const char *bytes, size_t length) {
  if (fwrite(bytes, 1, length, stdout) < length || fflush(stdout) != 0) _exit(WARPC_TROUBLE);
}

static void *compile_documents(void *data) {
  const WarpcOptions *options = data;
  if (options->validate) options->validate(warpc_empty_shader(options->language));
  if (serve(&(Connection){true, receive_copy, send_output, read_file}, options) == WARPC_TROUBLE)
    exit_out_of_memory();
  return NULL;
}

// It ends the process with the other half at work, but not in the middle of a message.
static void *answer_requests(void *options) {
  jmp_buf out_of_memory;
  if (setjmp(out_of_memory)) exit_out_of_memory();
  copy.bytes.arena = arena_create(&out_of_memory);
  pthread_t compiler;
  if (!copy.bytes.arena || !start_thread(&compiler, compile_documents, options))
    exit_out_of_memory();
  int status = serve(&(Connection){false, receive_input, send_output, read_file}, options);
  flockfile(stdout);
  _exit(status);
}

void serve_editor(const WarpcOptions *options) {
  run_on_large_stack(answer_requests, (void *)options);
  exit_out_of_memory();
}
