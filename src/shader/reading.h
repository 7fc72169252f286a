// Between the files that read a whole shader's text.
#pragma once
#include "shader/shader.h"
#include "syntax/screen.h"

extern const ReadingHooks reading_hooks;

static inline Shader *shader_of(const Screen *screen) {
  return screen->preprocessor->program->shader;
}

// chunks.c
bool include_chunk(Preprocessor *preprocessor, Tokens *line);

// questions.c
void note_questions(Preprocessor *preprocessor, Token directive, Tokens line);
void note_definition(Preprocessor *preprocessor, Token name, Tokens body, bool takes_arguments);

// godot_words.c
// Gives whether the token, perhaps with more that follow, is for Godot alone.
bool skip_godot_words(Screen *screen, Token token);

// renaming.c
void find_renamings(Arena *arena, const Program *program);
