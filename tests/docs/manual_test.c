// Everything that the manual shows works: its warps compile cleanly and its commands run.
#include <string.h>

#include "../support/files.h"
#include "../support/process.h"
#include "../support/shell.h"

// The text of the next fenced block in that language, or null. Moves `*page` past it.
static const char *next_block(const char **page, const char *language) {
  const char *fence = printed("```%s\n", language), *start = strstr(*page, fence);
  if (!start) return NULL;
  start += strlen(fence);
  *page = strstr(start, "```");
  if (!*page) fail_test("this block is never closed:\n%s", start);
  return printed("%.*s", (int)(*page - start), start);
}

static void assert_compiles_cleanly(const char *warp) {
  bool needs_page = strstr(warp, "#pragma preview") || strstr(warp, "#pragma normals");
  const char *target = needs_page ? "preview" : "vertex";
  Outcome outcome =
      run_warpc((Command){WORDS("-", "--check", "-t", target), "docs/examples", warp});
  if (outcome.status != 0 || *outcome.errors) fail_test("%s\n%s", warp, outcome.errors);
}

static void assert_links_lead_somewhere(const char *path, const char *page) {
  const char *slash = strrchr(path, '/');
  const char *folder = slash ? printed("%.*s", (int)(slash - path), path) : ".";
  while ((page = strstr(page, "]("))) {
    page += 2;
    const char *link = printed("%.*s", (int)strcspn(page, "#)"), page);
    bool is_file = strpbrk(link, "./") && !strpbrk(link, ":, ");
    if (is_file && !path_exists(path_in(folder, link))) fail_test("%s has no %s", folder, link);
  }
}

static void save_named_blocks(const char *page, const char *folder) {
  static const char phrase[] = "Save this as `";
  while ((page = strstr(page, phrase))) {
    const char *name = page + strlen(phrase), *text = strchr(strstr(name, "```"), '\n') + 1;
    page = strstr(text, "```");
    save_text(path_in(folder, printed("%.*s", (int)strcspn(name, "`"), name)),
              printed("%.*s", (int)(page - text), text));
  }
}

// A page's commands share one folder, so that a later one may use what an earlier one wrote.
static void page_works(void **state) {
  const char *page = load_text(*state), *folder = scratch_folder(), *block = NULL;
  for (const char *rest = page; (block = next_block(&rest, "warp"));)
    assert_compiles_cleanly(block);
  shell_output(NULL, printed("cp -R docs/examples/* '%s'", folder));
  save_named_blocks(page, folder);
  for (const char *rest = page; (block = next_block(&rest, "sh"));)
    shell_output(folder, printed("set -e\n%s", block));
  assert_links_lead_somewhere(*state, page);
}

static void example_compiles(void **state) { assert_compiles_cleanly(load_text(*state)); }

int main(void) {
  put_warpc_on_path();
  int failed = test_each_file("README.md", page_works);
  failed += test_each_file("docs/*.md", page_works);
  failed += test_each_file("docs/examples/*.warp", example_compiles);
  return failed != 0;
}
