// The usual approximation, for comparison: the warp again at nearby points.
#pragma once
#include "derive/normal.h"

Graph *add_differences(const Graph *warp, DeriveOptions options);
