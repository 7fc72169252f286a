// One line on a terminal, for work that takes more than a second.
#pragma once
#include "warpc.h"

typedef struct {
  double next_time;
  int width; // of what is shown
} ProgressLine;

void start_progress(ProgressLine *line);
void show_progress(ProgressLine *line, WarpcProgress progress);
void clear_progress(ProgressLine *line);
