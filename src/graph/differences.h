// The usual approximation, for comparison: the warp again at nearby points.
#pragma once
#include "graph/normal.h"

Graph *add_differences(const Graph *warp, Goal goal);
