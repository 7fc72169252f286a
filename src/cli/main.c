#include <signal.h>

#include "cli/run.h"

int main(int argc, char **argv) {
  // A write that fails then gives an error to report, in place of ending the process.
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  return (int)run_command((Command){0}, argc, argv, run_command_line);
}
