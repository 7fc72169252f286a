#include "cli/progress.h"

#include <stdio.h>

#include "cli/output.h"
#include "support/clock.h"

enum { LINE_SIZE = 80 };

void start_progress(ProgressLine *line) { *line = (ProgressLine){clock_seconds() + 1}; }

// Spaces cover the last line, since not every terminal has a code for that.
static void replace_line(ProgressLine *line, const char *text) {
  char whole[LINE_SIZE + 2];
  line->width = snprintf(whole, sizeof whole, "%-*s\r", line->width, text) - 1;
  print_message(whole);
}

void show_progress(ProgressLine *line, WarpcProgress progress) {
  if (clock_seconds() < line->next_time) return;
  line->next_time = clock_seconds() + 0.1;
  char text[LINE_SIZE];
  if (progress.total > 0)
    snprintf(text, sizeof text, "baking: %d%%", (int)(100 * progress.done / progress.total));
  else
    snprintf(text, sizeof text, "refining: %d triangles", progress.triangles);
  replace_line(line, text);
}

void clear_progress(ProgressLine *line) {
  if (line->width) replace_line(line, "");
}
