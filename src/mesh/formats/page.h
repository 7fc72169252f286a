// A model and images as data in the preview's page. docs/templates.md gives the fields.
#pragma once
#include "ir/module.h"
#include "mesh/model.h"

// The triangles of the scene as one mesh, with the attributes that the warp reads.
void add_page_mesh(Text *text, Model *model, const Module *module, bool has_node_space);
// The files of --texture, by sampler. Adds their paths to `files`.
void add_page_images(Text *text, const Module *module, const WarpcOptions *options, Strings *files);
