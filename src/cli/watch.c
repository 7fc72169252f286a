#include "cli/watch.h"

#include <time.h>

#include "cli/build.h"
#include "cli/live_page.h"
#include "support/report.h"

enum { POLL_MILLISECONDS = 50, SETTLE_MILLISECONDS = 15, MOST_SETTLING_POLLS = 60 };

static void pause_for(long milliseconds) {
  nanosleep(&(struct timespec){.tv_nsec = milliseconds * 1000000}, NULL);
}

// Gives whether any file has changed since it was last looked at.
static bool look_again(Record *record) {
  Arena *scratch = arena_create_child(record->arena);
  bool has_changed = false;
  for (int i = 0; i < record->states.count; i++) {
    FileState *state = &record->states.items[i];
    const char *stamp = look_at(scratch, state->path).stamp;
    if (equal(stamp, state->stamp)) continue;
    state->stamp = format(record->arena, "%s", stamp);
    has_changed = true;
  }
  arena_destroy(scratch);
  return has_changed;
}

static void wait_for_change(Record *record) {
  while (!look_again(record)) pause_for(POLL_MILLISECONDS);
  // An editor may save in several steps.
  for (int polls = 0; polls < MOST_SETTLING_POLLS; polls++) {
    pause_for(SETTLE_MILLISECONDS);
    if (!look_again(record)) return;
  }
}

static void print_progress(const Command *command, WarpcStatus status) {
  Text line = text_in(command->arena);
  text_add(&line, "warpc: ");
  if (status != WARPC_DONE)
    text_add(&line, "failed");
  else if (command->only_checks)
    text_add(&line, "no errors");
  else
    add_printable(&line, format(command->arena, "wrote %s", command->output));
  text_add(&line, "; watching for changes\n");
  print_message(text_string(&line));
}

void watch(const Command *command) {
  for (;;) {
    Command round = *command;
    round.arena = arena_create_child(command->arena);
    round.record = new_record(round.arena);
    WarpcStatus status = build(&round, deliver);
    if (status != WARPC_DONE && has_live_page(&round)) show_errors_in_page(&round);
    print_progress(&round, status);
    wait_for_change(round.record);
    arena_destroy(round.arena);
  }
}
