#include "process.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { HANG_SECONDS = 300, CANNOT_RUN = 127, SIGNAL_BASE = 128 };

// Files rather than pipes, so that no amount of output can block the child.
static FILE *stream_holding(const char *text) {
  FILE *file = tmpfile();
  if (!file) fail_test("cannot make a temporary file: %s", strerror(errno));
  fputs(text, file);
  rewind(file);
  return file;
}

static char *take_text(FILE *file) {
  fseek(file, 0, SEEK_END);
  size_t length = (size_t)ftell(file);
  char *text = pool_allocate(length + 1);
  rewind(file);
  size_t count = fread(text, 1, length, file);
  fclose(file);
  assert_int_equal(count, length);
  return text;
}

static _Noreturn void become(Command command, FILE *streams[3]) {
  for (int i = 0; i < 3; i++) dup2(fileno(streams[i]), i);
  alarm(HANG_SECONDS);
  if (!command.folder || chdir(command.folder) == 0)
    execvp(command.arguments[0], (char *const *)command.arguments);
  perror(command.arguments[0]);
  _exit(CANNOT_RUN);
}

Outcome run_command(Command command) {
  FILE *streams[3] = {stream_holding(command.input ? command.input : ""), stream_holding(""),
                      stream_holding("")};
  pid_t child = fork();
  if (child == 0) become(command, streams);
  int status = 0;
  if (child < 0 || waitpid(child, &status, 0) != child)
    fail_test("cannot run %s: %s", command.arguments[0], strerror(errno));
  fclose(streams[0]);
  return (Outcome){WIFEXITED(status) ? WEXITSTATUS(status) : SIGNAL_BASE + WTERMSIG(status),
                   take_text(streams[1]), take_text(streams[2])};
}

Outcome run_shell(const char *folder, const char *script) {
  return run_command((Command){WORDS("sh", "-c", script), .folder = folder});
}

const char *warpc_path(void) {
  const char *path = getenv("WARPC");
  if (!path || path[0] != '/' || access(path, X_OK) != 0)
    fail_test("set WARPC to the absolute path of the compiler, as `make test` does");
  return path;
}

Outcome run_warpc(Command command) {
  size_t count = 0;
  while (command.arguments[count]) count++;
  const char **arguments = pool_allocate((count + 2) * sizeof *arguments);
  arguments[0] = warpc_path();
  memcpy(arguments + 1, command.arguments, count * sizeof *arguments);
  command.arguments = arguments;
  return run_command(command);
}

char *compiled_warp(const char *source, const char *flags) {
  Outcome outcome = run_warpc((Command){split_at(printed("- %s", flags), " "), .input = source});
  if (outcome.status != 0)
    fail_test("%s\nwarpc %s exited with %d:\n%s", source, flags, outcome.status, outcome.errors);
  return outcome.output;
}

void assert_status(Outcome outcome, int status) {
  if (outcome.status != status)
    fail_test("expected exit %d but got %d:\n%s%s", status, outcome.status, outcome.output,
              outcome.errors);
}
