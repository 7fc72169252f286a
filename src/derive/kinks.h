// The slope at a kink, where min, max, clamp, abs, sign, step or a comparison changes sides.
//
// Grids put vertices exactly there. A kink by itself takes one side: the inside of a clamp, since
// meshes often end at its bounds; or the flat side, if a root follows. But in
//
//     clamp(x, -1, 0) + clamp(x, 0, 1)      and      sign(x) * abs(x)
//
// which are both just x, the slope at 0 is right only if both kinks take the same side. So where
// two can meet, each takes the slope of the piece that holds just beside the vertex.
#pragma once
#include "derive/forward.h"
#include "ir/rebuild.h"

typedef struct Kinks Kinks;

// Null if the graph has none. `directions` is from mark_directions, if the graph has links.
Kinks *find_kinks(Rebuild *rebuild, const Deriver *deriver, const uint8_t *is_on_path,
                  const uint8_t *directions);
// Call it for each node, after rebuild_set. Gives a node whose slope that one takes, or 0.
NodeId choose_piece(Kinks *kinks);
