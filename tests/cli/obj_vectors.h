// Reads the numbers of an OBJ file.
#pragma once

typedef struct {
  int count;
  double (*items)[3];
} Vectors;

// The lines that start with the keyword. There must be some.
Vectors vectors_in(const char *obj, const char *keyword);
void assert_close(double got, double wanted);
