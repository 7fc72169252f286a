#include "mesh/formats/files.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const char base64[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

bool has_magic(Bytes bytes, const char *magic) {
  return bytes.length >= strlen(magic) && memcmp(bytes.bytes, magic, strlen(magic)) == 0;
}

void check_written(const Model *model, int64_t length) {
  if (length > LIMIT_WRITTEN_BYTES)
    model_fail(model, "the output would be over %d MB, which is the limit",
               LIMIT_WRITTEN_BYTES >> 20);
}

Loaded load_path(Model *model, const char *path) {
  size_t room = LIMIT_MODEL_BYTES - model->bytes_read;
  WarpcFile file = {0};
  if (model->read_file) file = model->read_file(model->user, path, room + 1);
  if (!file.bytes)
    return (Loaded){.failure = file.failure ? file.failure : "there is no such file"};
  if (file.length > room)
    model_fail(model, "the model is over %d MB, which is the limit", LIMIT_MODEL_BYTES >> 20);
  model->bytes_read += file.length;
  PUSH(model->arena, model->files, path);
  return (Loaded){{(const unsigned char *)file.bytes, file.length}};
}

bool is_relative(const char *path) { return !strspn(path, "/\\") && !strchr(path, ':'); }

// Steps are resolved here, so the reader never sees "..". A backslash separates, as on Windows.
static const char *path_beside(const Model *model, const char *relative) {
  if (!is_relative(relative)) return NULL;
  Text path = text_in(model->arena);
  text_add(&path, model->path);
  const char *separators = strchr(model->path, '/') ? "/" : "\\";
  while (path.count && !strchr(separators, path.items[path.count - 1])) path.count--;
  int folder_length = path.count;
  for (const char *step = relative; *step; step += strspn(step, "/\\")) {
    size_t length = strcspn(step, "/\\");
    if (length == 2 && starts_with(step, "..")) {
      if (path.count == folder_length) return NULL;
      do path.count--;
      while (path.count > folder_length && path.items[path.count] != '/');
    } else if (length != 1 || *step != '.') {
      if (path.count > folder_length) text_add_char(&path, '/');
      text_add_bytes(&path, step, length);
    }
    step += length;
  }
  return text_string(&path);
}

bool is_in_folder(const Model *model, const char *relative) {
  return path_beside(model, relative) != NULL;
}

bool is_beside(const Model *model, const char *relative) {
  const char *path = path_beside(model, relative);
  return path && model->read_file && model->read_file(model->user, path, 1).bytes;
}

Loaded load_beside(Model *model, const char *relative) {
  const char *path = path_beside(model, relative);
  return path ? load_path(model, path) : (Loaded){.failure = "it is not in the model's folder"};
}

static Loaded decode_data(Arena *arena, const char *uri) {
  const char *digits = strstr(uri, ";base64,");
  if (!digits) return (Loaded){.failure = "it is not base64"};
  digits += strlen(";base64,");
  unsigned char values[256] = {0}; // 1 + the digit
  for (int i = 0; i < 64; i++) values[(int)base64[i]] = i + 1;
  unsigned char *bytes = arena_allocate(arena, strlen(digits) / 4 * 3 + 3);
  size_t length = 0;
  uint32_t bits = 0, bit_count = 0;
  for (; *digits && *digits != '='; digits++) {
    uint32_t value = values[(unsigned char)*digits];
    if (!value && isspace((unsigned char)*digits)) continue;
    if (!value) return (Loaded){.failure = "its base64 is damaged"};
    bits = bits << 6 | (value - 1);
    bit_count += 6;
    if (bit_count < 8) continue;
    bit_count -= 8;
    bytes[length++] = (unsigned char)(bits >> bit_count);
  }
  return (Loaded){{bytes, length}};
}

Loaded load_uri(Model *model, const char *uri) {
  if (starts_with(uri, "data:")) return decode_data(model->arena, uri);
  Text path = text_in(model->arena);
  for (const char *at = uri; *at; at++) {
    char character = *at;
    if (*at == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2])) {
      character = (char)strtol((char[]){at[1], at[2], 0}, NULL, 16);
      at += 2;
    }
    if (!character) return (Loaded){.failure = "it is not a file's name"};
    text_add_char(&path, character);
  }
  return load_beside(model, text_string(&path));
}

const char *uri_of_path(Arena *arena, const char *path) {
  Text uri = text_in(arena);
  if (isalpha((unsigned char)path[0]) && path[1] == ':') { // a drive of Windows
    text_printf(&uri, "file:///%.2s", path);
    path += 2;
  }
  for (const unsigned char *at = (const unsigned char *)path; *at; at++) {
    if (isalnum(*at) || strchr("./_-\\", *at))
      text_add_char(&uri, (char)(*at == '\\' ? '/' : *at));
    else
      text_printf(&uri, "%%%02X", *at);
  }
  return text_string(&uri);
}

// "models/" and "../textures/a.png" give "textures/a.png". The folder's steps are real ones.
static const char *joined(Arena *arena, const char *folder, const char *link) {
  size_t length = strlen(folder);
  for (; length && starts_with(link, "../"); link += strlen("../")) {
    size_t start = length - 1;
    while (start && folder[start - 1] != '/') start--;
    if (starts_with(folder + start, "../")) break;
    length = start;
  }
  return format(arena, "%.*s%s", (int)length, folder, link);
}

const char *path_from_output(const Model *model, const char *path) {
  if (!model->link_prefix || !is_relative(path)) return path;
  return joined(model->arena, model->link_prefix, path);
}

const char *uri_from_output(const Model *model, const char *uri) {
  if (!model->link_prefix || !is_relative(uri)) return uri;
  return joined(model->arena, uri_of_path(model->arena, model->link_prefix), uri);
}

void add_base64(Text *text, Bytes bytes) {
  RESERVE(text->arena, *text, text->count + (int)(bytes.length / 3 * 4) + 8);
  for (size_t at = 0; at < bytes.length; at += 3) {
    size_t left = bytes.length - at;
    uint32_t bits = 0;
    for (size_t i = 0; i < 3; i++) bits = bits << 8 | (i < left ? bytes.bytes[at + i] : 0);
    for (size_t i = 0; i < 4; i++)
      text->items[text->count++] = i <= left ? base64[bits >> (18 - 6 * i) & 63] : '=';
  }
}
