// Takes a matrix out of a vector, however the product was grouped: from `(P * V) * p + q` and P, it
// finds `V * p` and q.
#pragma once
#include "ir/build.h"

typedef struct {
  bool is_product; // the vector is the matrix times `inner`, plus `rest`
  bool has_rest;
  bool is_transposed; // it is a product, but with the vector on the left
  bool has_matrix;    // it is there at all, other than inside a function such as `sin`
  NodeId inner[4], rest[4];
} Factors;

// `matrix` is the number of an input that is a mat4. Only its first `rows` are looked at.
Factors factor_out(Graph *graph, int matrix, int rows, const NodeId vector[4],
                   const bool *is_matrix_input);
