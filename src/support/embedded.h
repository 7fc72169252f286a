// The files of templates/ and src/library/, which embed.sh builds into the binary.
#pragma once

typedef struct {
  const char *path; // from the project's root
  const unsigned char *text;
} EmbeddedFile;

extern const EmbeddedFile embedded_files[]; // ends with a null path

const char *embedded_text(const char *path); // null if there is no such file
