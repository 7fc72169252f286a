// Finds what a warp reads: attributes in the model, images in files, and uniforms' defaults.
#pragma once
#include "ir/module.h"
#include "ir/texture.h"
#include "mesh/slopes.h"

// The model's name for one of the warp's attributes, or null if no primitive has it.
const char *attribute_for(const Model *model, const Module *module, int input);
// The same, with an error if no primitive has it and a warning if only some do.
const char *require_attribute(const Model *model, const Module *module, int input);
// The same for an input that holds slopes.
const char *slopes_name(Arena *arena, const Module *module, int input);
// A component that a primitive lacks is as on a GPU: 0, or 1 if it is the fourth. Colour is white.
float value_when_missing(const Global *attribute, int component);
// What the model must fit for the module's layout.
SlopedList list_sloped(const Model *model, const Module *module);

// The sampler's name as --texture and --reflect have it.
const char *sampler_path(const Global *sampler);
// The file that --texture gives the sampler, or null.
const char *image_path_for(const WarpcOptions *options, const Global *sampler);
// Reports each --texture that names no sampler, or one that already has an image.
void check_texture_names(Context *context, const WarpcOptions *options, const Module *module);
// Null after an error.
const Texture *require_texture(Model *model, const WarpcOptions *options, const Global *sampler);
// Reports a clock that would stay at zero, while --set has moved the other one.
void require_same_clock(Context *context, const WarpcOptions *options, const Global *clock);
// Reports a uniform that has no value away from an engine.
void require_value(Context *context, const Global *uniform);
