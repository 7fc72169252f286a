// How far a warp reaches: a routine that takes a box, and gives one that holds all of it once
// warped.
//
// Each value that differs between vertices becomes a low and a high. What rests only on uniforms is
// worked out as it is, loops and all.
#pragma once
#include "ir/module.h"

// The routine as a module of its own, for ROUTINE_BOUNDS. Each input that differs between vertices
// or instances is an array of its lows and then its highs, and a sampler that of its texels. Its
// varyings are two such boxes: of the position, and of the move. An end that has no bound is the
// greatest float.
//
// `written` is the warp's graph before the optimiser has regrouped it.
Module *bound_warp(const Module *module, const Graph *written);
