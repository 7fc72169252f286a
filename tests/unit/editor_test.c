// The language server on seeded random documents and messages. What it answers is tested with the
// npm package.
#include <stdlib.h>
#include <string.h>

#include "../support/files.h"
#include "../support/testing.h"
#include "editor/server.h"
#include "editor/vocabulary.h"
#include "support/json.h"

static uint32_t seed = 1;
static int random_below(int limit) {
  seed = seed * 1664525 + 1013904223;
  return (int)((uint64_t)seed * (uint32_t)limit >> 32);
}

static struct {
  Text input;
  int taken, results, failures, publications;
  bool has_paused;
} editor;

// In pieces of any size, with a pause between them for a check.
static int receive(char *to, int most, bool waits) {
  if (!waits && (editor.has_paused = !editor.has_paused)) return NOTHING_YET;
  int count = 1 + random_below(900), left = editor.input.count - editor.taken;
  assert_true(count <= most);
  if (count > left) count = left;
  memcpy(to, editor.input.items + editor.taken, count);
  editor.taken += count;
  return count;
}

static void hear(const char *bytes, size_t length) {
  const char *body = strstr(bytes, "\r\n\r\n") + 4;
  assert_int_equal(strtol(bytes + strlen("Content-Length:"), NULL, 10), bytes + length - body);
  const cJSON *message = cJSON_Parse(body);
  assert_non_null(message);
  editor.results += json_get(message, "result") != NULL;
  editor.failures += json_get(message, "error") != NULL;
  editor.publications += json_get(message, "method") != NULL;
}

static WarpcFile read_nothing(Arena *arena, const char *path, size_t most) {
  (void)arena, (void)path, (void)most;
  return (WarpcFile){0};
}

static void say(const char *body) {
  text_printf(&editor.input, "Content-Length: %zu\r\n\r\n%s", strlen(body), body);
}

static const char *random_text(void) {

  const char **words = split_at("float|vec3|void|main|struct|uniform|in|for|S|a|b|position|offset|"
                                "twist|(|(|)|)|{|}|[|]|.|.|,|;|;|=|"
                                "\\n|\\r\\n|\\n#define|\\n#pragma|\\n#include "
                                "\\\"a.warp\\\"\\n|glslify|:|//|/*|*/|1.5|é|😀|\\\\",
                                "|");
  int count = 0;
  while (words[count]) count++;
  const char *text = "";
  for (int i = random_below(40); i > 0; i--)
    text = printed("%s%s%s", text, words[random_below(count)], random_below(3) ? " " : "");
  return text;
}

enum { ROUNDS = 400 };

static void write_script(Arena *arena) {
  static const char *const methods[] = {"completion", "hover", "definition", "signatureHelp",
                                        "codeAction"};
  editor.input = text_in(arena);
  say("{\"id\":0,\"method\":\"initialize\"}");
  for (int round = 0; round < ROUNDS; round++) {
    say(printed("{\"method\":\"textDocument/didOpen\",\"params\":{\"textDocument\":"
                "{\"uri\":\"file:///a.warp\",\"text\":\"%s\"}}}",
                random_text()));
    for (int i = 0; i < LENGTH_OF(methods); i++) {
      const char *request =
          printed("{\"id\":1,\"method\":\"textDocument/"
                  "%s\",\"params\":{\"textDocument\":{\"uri\":\"file:///a.warp\"},"
                  "\"position\":{\"line\":%d,\"character\":%d},\"context\":{\"diagnostics\":[{"
                  "\"data\":{\"fixes\":"
                  "[{\"declaration\":\"a b\",\"statement\":\"\"},{\"replacement\":\"\"},3]}}]}}}",
                  methods[i], random_below(4) - 1, random_below(60) - 1);
      say(request);
      if (i == round % LENGTH_OF(methods))
        say(printed("%.*s", random_below((int)strlen(request)), request));
    }
  }
  say("{\"id\":2,\"method\":\"shutdown\"}");
  say("{\"method\":\"exit\"}");
}

static void every_request_gets_one_answer(void **state) {
  (void)state;
  Context context;
  context_init(&context);
  write_script(context.arena);
  WarpcOptions options = warpc_default_options();
  for (int compiles = 0; compiles < 2; compiles++) {
    editor.taken = 0;
    assert_int_equal(serve(&(Connection){compiles, receive, hear, read_nothing}, &options), 0);
    assert_int_equal(editor.results, 5 * ROUNDS + 2);
    assert_int_equal(editor.failures, ROUNDS);
    assert_int_equal(editor.publications > ROUNDS / 2, compiles);
  }
  arena_destroy(context.arena);
}

static void the_vocabulary_agrees_with_the_compiler_and_the_manual(void **state) {
  (void)state;
  Context context;
  context_init(&context);
  Glossary words = {0};
  add_builtin_words(&context, &words);
  const char *library = load_text("docs/library.md");
  WarpcOptions options = warpc_default_options();
  int functions = 0;
  for (int i = 0; i < words.count; i++) {
    const Word *word = &words.items[i];
    if (word->kind == WORD_VARIABLE) {
      const char *text =
          printed("%s[1] same = %s[1](%s); offset.x = 1;", word->type, word->type, word->name);
      WarpcResult result = warpc_compile(&options, (WarpcText){"a.warp", text, strlen(text)});
      assert_string_equal(result.report, "");
      warpc_free(&result);
    }
    bool is_first = word->kind == WORD_FUNCTION && !equal(word->name, word[-1].name);
    if (is_first && (strstr(library, printed(" %s(vec", word->name)) ||
                     strstr(library, printed("`float %s(", word->name)))) {
      assert_non_null(word->about);
      functions++;
    }
  }
  assert_true(functions > 15);
  arena_destroy(context.arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_request_gets_one_answer),
      cmocka_unit_test(the_vocabulary_agrees_with_the_compiler_and_the_manual),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
