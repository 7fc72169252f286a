// The functions of {{functions}} in a second language, with the same parameters: WGSL for an engine
// that may run on WebGPU, or JavaScript for the CPU. What that language lacks is no error, since
// the rest of the output works without it. The text then says why there are no functions.
#pragma once
#include "target/outline.h"

// For a {{functions LANGUAGE}} or a {{cpu}}; null for any other piece.
const Language *translated_language(const Piece *piece);
// Adds the language to those that the driver writes the outline's functions in.
void request_translation(Outline *outline, const Language *language);
// Finds the ports that a language lacks.
void check_translations(const Outline *outline);
// Null if it was not requested.
Translation *find_translation(const Outline *outline, const Language *language);
// With the functions that they call. It must lack nothing.
const char *framed_translation(const Outline *outline, Translation *translation);
const char *translated_functions(const Outline *outline, const Piece *piece);
