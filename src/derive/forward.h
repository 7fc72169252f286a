// Forward-mode differentiation: given the slope of an input, appends the slopes of other nodes.
// The normal, `gradient`, `derivative` and second derivatives differ only in their seeds.
#pragma once
#include "derive/rules.h"
#include "derive/slope.h"

// When to work a slope out for every direction. Every choice is right; their costs differ.
typedef struct {
  int most_scaled_terms; // a longer slope is anchored before it is multiplied
  int most_shared_terms; // or before several nodes use it
} Anchoring;

typedef struct Footprint Footprint;

typedef struct {
  SlopeSpace space;
  Anchoring anchoring;
  int by;         // the input that varies
  Slope seeds[3]; // the slopes of its components, whose anchors are the first
  bool labels_slopes;
  bool goes_along_mesh; // the first two directions are the tangents of derive/surface.h
  Footprint *footprint; // null unless the slopes are for a pixel: see footprint.h
  LIST(int) places;     // for each node, 0 or 1 + an index into `slopes`
  LIST(Slope) slopes;
  LIST(NodeId) pending;
  int first_current;       // of `slopes`: those before it are by an earlier stage's variables
  bool has_crossed_stages; // one of those was asked for, so the slopes since are of no use
} Deriver;

Deriver *derive_by_axes(Graph *graph, Arena *arena, Anchoring anchoring);
// `directions` holds one to three vectors along which the position moves.
Deriver *derive_along(Graph *graph, Arena *arena, Anchoring anchoring, NodeId (*directions)[3],
                      int count);
Deriver *derive_by_uniform(Graph *graph, Arena *arena, int input);
// Follows the same chain rule, but what it carries is the variance of the slopes that the other
// deriver filters away.
Deriver *derive_lost_variance(const Deriver *filtering);

Slope slope_of(Deriver *deriver, NodeId id);
// The slope of something whose derivative by that node is `partial`.
Slope slope_through(Deriver *deriver, NodeId id, NodeId partial);
Anchor derivatives_of(Deriver *deriver, NodeId id);
// Tells that several nodes will use this one.
void derive_shared(Deriver *deriver, NodeId id);
// Gives the node this slope in place of the one that its rule would give.
void set_slope(Deriver *deriver, NodeId id, Slope slope);
// For a deriver by the axes: from now on, slopes are by these nodes in place of the position.
void begin_stage(Deriver *deriver, const NodeId variables[3]);
// Names a node after the value whose derivative it is, as in `d_height_dx`.
void label_derivative(Graph *graph, NodeId of, NodeId derivative, char direction);
Slope slope_of_input(Deriver *deriver, const Node *node);
// Whether the input has a slope.
bool is_variable_of(const Deriver *deriver, int input);

// The nodes whose slopes reach the slopes of the roots.
uint8_t *mark_slope_paths(const Graph *graph, const NodeId *roots, int count, Arena *arena);
