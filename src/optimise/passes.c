#include "optimise/passes.h"

#include "ir/dump.h"
#include "ir/rebuild.h"

enum { LARGE_GRAPH = 4000 };

// A value that is dropped can leave another one idle.
const Pass structure_passes[] = {{"idle", drop_idle_links},
                                 {"idle", drop_idle_links},
                                 {"bound", bound_links},
                                 {"branch", keep_branches},
                                 {NULL}};

// Regrouping moves a factor by one place, and `v * 0.1 * a * b` needs two.
const Pass value_passes[] = {{"unpin", strip_pins},
                             {"expand", expand_calls},
                             {"reassociate", reassociate_values},
                             {"factor", factor_sums, true},
                             {"regroup", regroup_products},
                             {"regroup", regroup_products},
                             {"reassociate", reassociate_phases},
                             {"roots", share_roots},
                             {"phases", reduce_phases},
                             {"group", group_uniforms},
                             {"hoist", hoist_uniforms},
                             {NULL}};

const Pass final_passes[] = {{"strip", strip_markers},
                             {"idle", drop_idle_slopes},
                             {"reassociate", reassociate_finally},
                             {"factor", factor_sums, true},
                             {"lead", lead_sums, true},
                             {"regroup", regroup_products},
                             {"group", group_uniforms},
                             {NULL}};

const Pass final_passes_pulling_shared[] = {{"strip", strip_markers},
                                            {"idle", drop_idle_slopes},
                                            {"reassociate", reassociate_pulling_shared},
                                            {"factor", factor_sums, true},
                                            {"lead", lead_sums, true},
                                            {"regroup", regroup_products},
                                            {"group", group_uniforms},
                                            {NULL}};

const Pass polishing_passes[] = {
    {"reassociate", reassociate_finally}, {"factor", factor_sums, true}, {"lead", lead_sums, true},
    {"regroup", regroup_products},        {"group", group_uniforms},     {NULL}};

const Pass hoisting_passes[] = {{"hoist", hoist_uniforms}, {NULL}};

Graph *run_passes(Graph *graph, const Pass *passes) {
  for (const Pass *pass = passes; pass->name; pass++) {
    if (!pass->saves_little || graph->nodes.count < LARGE_GRAPH) advance(&graph, pass->run(graph));
    trace_graph(graph, pass->name);
  }
  return graph;
}
