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

// foreign.c
// How the text fared. The last is for one that is only declarations, with no `main`.
typedef enum { PARSED, PARSED_WITH_ERRORS, PARSED_TO_NOTHING } Parsing;
// Ends with a message if the text is in another language or format than a vertex shader's.
// That takes the place of what has been said since the mark.
void refuse_foreign_text(Context *context, const Source *source, DiagnosticMark mark,
                         Parsing parsing);

// patch.c
bool is_patch(Context *context, const Source *source);

// godot_words.c
// Gives whether the token, perhaps with more that follow, is for Godot alone.
bool skip_godot_words(Screen *screen, Token token);

// renaming.c
void find_renamings(Arena *arena, const Program *program);
