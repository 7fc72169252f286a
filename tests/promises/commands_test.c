// Scripts written for release 1.0 still work.
//
// Each file in v1/commands is a transcript. A line that starts with `$ ` is run by sh. Below it is
// its standard output, and then its exit code in brackets unless that is 0. `# ` starts a comment.
// The commands filter out what may change: the generated statements, and the words of messages.
#include <string.h>

#include "../support/files.h"
#include "../support/process.h"
#include "released.h"

static const char *transcript_of(const char *folder, const char *command) {
  Outcome outcome = run_shell(folder, command);
  const char *text = printed("$ %s\n%s", command, outcome.output);
  if (outcome.status == 0) return text;
  return printed("%s[%d]\n", text, outcome.status);
}

// The transcript with fresh results below its commands.
static const char *replay(const char *transcript) {
  const char *folder = released_project();
  const char *text = "";
  for (const char **line = split_at(transcript, "\n"); *line; line++) {
    const char *command = after_prefix(*line, "$ ");
    if (command) text = printed("%s%s", text, transcript_of(folder, command));
    if (after_prefix(*line, "# ")) text = printed("%s%s\n", text, *line);
  }
  return text;
}

static void prints_what_it_printed(void **state) {
  const char *path = *state;
  const char *stored = load_text(path);
  assert_contains(stored, "\n$ ");
  const char *fresh = replay(stored);
  if (is_recording()) {
    save_text(path, fresh);
    return;
  }
  if (strcmp(stored, fresh) == 0) return;
  const char *copy = save_text(path_in(scratch_folder(), "now"), fresh);
  fail_test("%s", run_command((Command){WORDS("diff", "-u", path, copy)}).output);
}

int main(void) {
  choose_compiler();
  return test_each_file(RELEASED "/commands/*.txt", prints_what_it_printed) != 0;
}
