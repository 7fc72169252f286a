#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "mesh/formats/files.h"
#include "mesh/formats/mtl.h"
#include "support/encoding.h"

static const char *last_step(const char *path) {
  const char *name = path + strlen(path);
  while (name > path && !strchr("/\\", name[-1])) name--;
  return name;
}

static char *next_word(Arena *arena, const char **at) {
  char *word = arena_string(arena, *at, strcspn(*at, " \t\n"));
  *at += strlen(word);
  *at += strspn(*at, " \t");
  return word;
}

static void add_statement(const Model *model, Mtl *mtl, Statement statement) {
  if (mtl->statements.count == LIMIT_MTL_STATEMENTS)
    model_fail(model, "a material has more than %d statements, which is the limit",
               LIMIT_MTL_STATEMENTS);
  PUSH(model->arena, mtl->statements, statement);
}

static void read_statements(const Model *model, const char *text, const char *folder,
                            Table *materials) {
  Arena *arena = model->arena;
  Mtl *mtl = NULL;
  for (text += strspn(text, " \t\n"); *text; text += strspn(text, " \t\n")) {
    Statement statement = {next_word(arena, &text)};
    size_t length = strcspn(text, "\n");
    while (length && strchr(" \t", text[length - 1])) length--;
    statement.rest = arena_string(arena, text, length);
    text += length;
    if (equal(statement.keyword, "newmtl")) {
      mtl = NEW(arena, Mtl);
      mtl->folder = folder;
      table_set(materials, statement.rest, mtl);
    } else if (mtl && *statement.keyword != '#' && length) {
      add_statement(model, mtl, statement);
    }
  }
}

// Exporters write paths from the machine that they ran on. The file then lies beside the model.
void read_mtl(Model *model, const char *library, Table *materials) {
  const char *path = is_relative(library) ? library : last_step(library);
  if (!is_in_folder(model, path))
    model_fail(model,
               "its materials are in '%s', and nothing outside the model's folder is read; copy "
               "that file in and mend the 'mtllib' line, or write OBJ",
               library);
  Loaded loaded = load_beside(model, path);
  if (loaded.failure) {
    model_warn(model, "cannot read the materials of '%s': %s", library, loaded.failure);
    return;
  }
  Text text = decode_text(model->arena, (const char *)loaded.bytes.bytes, loaded.bytes.length);
  const char *folder = arena_string(model->arena, path, last_step(path) - path);
  read_statements(model, text_string(&text), folder, materials);
}

bool has_keyword(const Statement *statement, const char *keywords) {
  size_t length = strlen(statement->keyword);
  for (const char *at = keywords; *at; at += strspn(at, " ")) {
    size_t own = strcspn(at, " ");
    if (own == length && strncasecmp(at, statement->keyword, length) == 0) return true;
    at += own;
  }
  return false;
}

const Statement *find_statement(const Mtl *mtl, const char *keywords) {
  for (int i = mtl->statements.count - 1; i >= 0; i--)
    if (has_keyword(&mtl->statements.items[i], keywords)) return &mtl->statements.items[i];
  return NULL;
}

// Gives how many there were. A word such as `2.png` is no number.
static int read_numbers(const char **at, float *values, int most) {
  for (int count = 0; count < most; count++) {
    char *end = NULL;
    float value = strtof(*at, &end);
    if (end == *at || !strchr(" \t#", *end) || !isfinite(value)) return count;
    values[count] = value;
    *at = end + strspn(end, " \t");
  }
  return most;
}

bool read_color(const Mtl *mtl, const char *keyword, float color[3]) {
  const Statement *statement = find_statement(mtl, keyword);
  const char *at = statement ? statement->rest : "";
  int count = read_numbers(&at, color, 3);
  for (int i = 0; count && i < 3; i++) color[i] = fmaxf(color[i < count ? i : 0], 0);
  return count > 0;
}

float read_scalar(const Mtl *mtl, const char *keyword, float otherwise) {
  float values[3];
  return read_color(mtl, keyword, values) ? values[0] : otherwise;
}

static void read_option(Model *model, Map *map, const char **at) {
  const char *option = next_word(model->arena, at);
  float unused[3];
  if (equal(option, "-o")) {
    read_numbers(at, map->offset, 3);
  } else if (equal(option, "-s")) {
    read_numbers(at, map->scale, 3);
  } else if (equal(option, "-bm")) {
    read_numbers(at, &map->bump, 1);
  } else if (equal(option, "-clamp")) {
    map->is_clamped = equal(next_word(model->arena, at), "on");
  } else {
    if (!read_numbers(at, unused, 3)) next_word(model->arena, at);
    if (!is_listed("-blendu -blendv -boost -texres -cc", option))
      model_warn(model, "glTF cannot hold the option %.20s of %s", option, map->keyword);
  }
}

// The format has a map beside its library, but many programs look beside the model.
static const char *find_file(Model *model, const Mtl *mtl, const char *name) {
  if (is_relative(name) && !*mtl->folder) return name;
  const char *first =
      format(model->arena, "%s%s", mtl->folder, is_relative(name) ? name : last_step(name));
  if (is_beside(model, first)) return first;
  return is_relative(name) && !is_beside(model, name) ? first : name;
}

Map read_map(Model *model, const Mtl *mtl, const char *keywords) {
  const Statement *statement = find_statement(mtl, keywords);
  Map map = {.scale = {1, 1, 1}, .bump = 1};
  if (!statement) return map;
  map.keyword = statement->keyword;
  const char *at = statement->rest;
  while (*at == '-' && strpbrk(at, " \t")) read_option(model, &map, &at);
  size_t length = strlen(at);
  bool is_quoted = length > 2 && *at == '"' && at[length - 1] == '"';
  if (is_quoted) at = arena_string(model->arena, at + 1, length - 2);
  if (*at) map.path = find_file(model, mtl, at);
  return map;
}
