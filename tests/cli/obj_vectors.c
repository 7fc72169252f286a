#include "obj_vectors.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../support/testing.h"

Vectors vectors_in(const char *obj, const char *keyword) {
  Vectors vectors = {0, pool_allocate(sizeof(double[3]) * (strlen(obj) / 8))};
  for (const char **line = split_at(obj, "\n"); *line; line++) {
    const char **words = split_at(*line, " ");
    if (strcmp(words[0], keyword) != 0) continue;
    for (int i = 0; i < 3 && words[i + 1]; i++)
      vectors.items[vectors.count][i] = strtod(words[i + 1], NULL);
    vectors.count++;
  }
  assert_true(vectors.count > 0);
  return vectors;
}

void assert_close(double got, double wanted) {
  if (!(fabs(got - wanted) < 1e-5)) fail_test("%g should be %g", got, wanted);
}
