// The parts of the benchmark. Each prints Markdown; docs/performance.md gives the methods.
#pragma once

void report_compiler(void);
void report_cycles(void);
void report_draws(void);
void report_accuracy(void);
void report_meshes(void);

// Starts a table. Bars separate the columns, which but for the first are set to the right.
void print_table_head(const char *title, const char *columns);
// Seconds since some fixed moment.
double now(void);
// Sorts the values.
double median(double *values, int count);
