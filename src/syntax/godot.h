// Godot's shading language is GLSL but for some words, which these drop on the way to the parser.
#pragma once
#include "syntax/screen.h"

// Gives whether it has dropped the token, and what belongs to it.
bool skip_godot_words(Screen *screen, Token token);
