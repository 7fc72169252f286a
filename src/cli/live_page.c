#include "cli/live_page.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

#include "support/embedded.h"
#include "support/json.h"

bool has_live_page(const Command *command) {
  if (!command->watches || command->only_checks) return false;
  struct stat status;
  bool is_file = stat(command->output, &status) != 0 || S_ISREG(status.st_mode);
  return is_file && equal(command->options.target, "preview");
}

// FNV-1a
static const char *digest_of(Arena *arena, OutputFile file) {
  uint64_t hash = 0xcbf29ce484222325;
  for (size_t i = 0; i < file.length; i++)
    hash = (hash ^ (unsigned char)file.bytes[i]) * 0x100000001b3;
  return format(arena, "%016" PRIx64, hash);
}

static OutputFile news_file(const Command *command, const char *key, const char *value) {
  Arena *arena = command->arena;
  Arena *outer = json_use_arena(arena);
  cJSON *news = cJSON_CreateObject();
  cJSON_AddStringToObject(news, key, value);
  const char *script = format(arena, "globalThis.warpcNews = %s;\n", cJSON_PrintUnformatted(news));
  json_use_arena(outer);
  return text_file(format(arena, "%s.watch.js", command->output), script);
}

static const char *with_script(Arena *arena, OutputFile page, const char *digest) {
  Text text = text_in(arena);
  text_add_bytes(&text, page.bytes, page.length);
  text_printf(&text, "<script type=\"module\" data-warpc-digest=\"%s\">\n", digest);
  text_add(&text, embedded_text("src/workbench/preview/watch.js"));
  text_add(&text, "follow();\n</script>\n");
  return text_string(&text);
}

OutputFile make_page_live(const Command *command, OutputFile *page) {
  const char *digest = digest_of(command->arena, *page);
  *page = text_file(page->path, with_script(command->arena, *page, digest));
  return news_file(command, "digest", digest);
}

void show_errors_in_page(const Command *command) {
  OutputFile files[2] = {news_file(command, "errors", text_string(&command->record->report))};
  int count = 1;
  struct stat status;
  if (stat(command->output, &status) != 0 && errno == ENOENT) {
    OutputFile blank =
        text_file(NULL, "<!doctype html>\n<meta charset=\"utf-8\">\n<title>warpc</title>\n");
    files[count++] = text_file(command->output, with_script(command->arena, blank, ""));
  }
  if (check_destinations(command, files, count, command->inputs))
    write_outputs(command, files, count);
}
