// No table lacks a row, and no folder includes what it may not.
#include <string.h>

#include "../support/files.h"
#include "../support/shell.h"
#include "derive/rules.h"
#include "graphs.h"
#include "support/embedded.h"
#include "target/targets.h"
#include "write/legalise.h"

static void every_operation_has_its_rows(void **state) {
  (void)state;
  for (Op op = 0; op < OP_COUNT; op++) {
    const Operation *row = &operations[op];
    if (!row->name || !row->signature || !row->interval) fail_test("operation %d has no row", op);
    if (slope_rules[op].kind == SLOPE_UNSTATED) fail_test("%s has no slope", row->name);
    for (int i = 0; i < 3; i++)
      if (slope_rules[op].partials[i] && !(slope_rules[op].passes >> i & 1))
        fail_test("%s has a partial derivative by an operand that passes no slope", row->name);
    for (int i = 0; language_at(i); i++)
      if ((spelling_of(language_at(i), op).form == FORM_UNSTATED) != has_trait(op, INTERNAL))
        fail_test("%s has no spelling in %s", row->name, language_at(i)->name);
  }
}

static void assert_becomes_legal(Context *context, const Language *language, Op op, Scalar scalar) {
  Graph *graph = graph_create(context, 16);
  NodeId operands[MOST_OPERANDS] = {0};
  for (int i = 0; operand_types(op)[i]; i++) {
    char letter = operand_types(op)[i];
    if (letter == 'I') scalar = SCALAR_INT;
    operands[i] = input(graph, INPUT_FIRST_DECLARED, i, letter == 'u' ? SCALAR_UINT : scalar);
    if (letter != 'v') continue;
    NodeId parts[] = {operands[i], input(graph, INPUT_FIRST_DECLARED, MOST_OPERANDS + i, scalar)};
    operands[i] = vector(graph, parts, 2);
  }
  graph->results.items[0] = apply(graph, op, operands);
  const Graph *legal = legalise(graph, language);
  assert_non_null(legal);
  const int *uses = count_uses(legal, legal->arena);
  for (NodeId id = 1; id < legal->nodes.count; id++)
    if (uses[id] && !language_has(language, legal, node_at(legal, id)))
      fail_test("%s is not written out for %s", operations[op].name, language->name);
}

static void what_a_language_lacks_is_written_out(void **state) {
  (void)state;
  Context context;
  context_init(&context);
  for (int i = 0; language_at(i); i++)
    for (Op op = 0; op < OP_COUNT; op++) {
      Spelling spelling = spelling_of(language_at(i), op);
      if (spelling.form == FORM_LACKING)
        assert_becomes_legal(&context, language_at(i), op, SCALAR_FLOAT);
      if (spelling.lacks_integers || spelling.lacks_negatives)
        assert_becomes_legal(&context, language_at(i), op, SCALAR_INT);
    }
  arena_destroy(context.arena);
}

static void every_language_and_target_is_whole(void **state) {
  (void)state;
  for (int i = 0; language_at(i); i++) {
    const Language *row = language_at(i);
    if (!row->preamble || !row->syntax || !row->sampler_type) fail_test("%s has a gap", row->name);
    assert_true(!row->syntax->has_shaders ||
                (row->attribute && row->varying_out && row->varying_in));
    assert_true(!row->stand_in || row->stand_in->syntax->has_shaders);
    assert_true(target_has_language(target_named("function"), row));
    assert_true(!row->engine_inputs || target_has_language(target_named("godot"), row));
    assert_int_equal(warpc_glslang(warpc_empty_shader(row->name)).outcome, WARPC_VALID);
  }
  for (int i = 0; target_at(i); i++)
    assert_true(!target_at(i)->template ||
                embedded_text(printed("templates/%s", target_at(i)->template)));
  for (int i = 0; i < INPUT_FIRST_DECLARED; i++) assert_non_null(builtin_inputs[i].name);
}

static void includes_point_one_way(void **state) {
  (void)state;
  static const char *const allowed[][2] = {{"support", ""},
                                           {"syntax", "generated"},
                                           {"ir", ""},
                                           {"check", "syntax ir"},
                                           {"lower", "check syntax ir"},
                                           {"optimise", "ir"},
                                           {"derive", "ir optimise"},
                                           {"bounds", "ir"},
                                           {"write", "ir"},
                                           {"target", "syntax write ir"},
                                           {"shader", "check lower syntax target write ir"},
                                           {"validate", ""},
                                           {"mesh", "derive ir"},
                                           {"driver",
                                            "bounds check derive ir lower mesh optimise shader "
                                            "syntax target write"},
                                           {"editor", "check ir shader syntax"},
                                           {"cli", "editor"},
                                           {"npm", "cli editor"},
                                           {"workbench", "editor target"}};
  for (const char **path = split_at(
           shell_output(NULL, "find src/*/ -name '*.[ch]' -not -path '*/node_modules/*'"), "\n");
       *path; path++) {
    const char *folder = split_at(*path, "/")[1];
    const char *others = NULL;
    for (int i = 0; i < LENGTH_OF(allowed); i++)
      if (equal(allowed[i][0], folder)) others = allowed[i][1];
    if (!others) fail_test("src/%s is not in this test's table", folder);
    for (const char *at = printed("\n%s", load_text(*path)); (at = strstr(at, "\n#include \""));
         at++) {
      const char *included = split_at(at + strlen("\n#include \""), "/\"")[0];
      if (!is_listed(printed("%s %s support warpc.h", folder, others), included))
        fail_test("%s may not include %s", *path, included);
    }
  }
  assert_lacks(load_text("src/warpc.h"), "#include \"");
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(every_operation_has_its_rows),
                                     cmocka_unit_test(what_a_language_lacks_is_written_out),
                                     cmocka_unit_test(every_language_and_target_is_whole),
                                     cmocka_unit_test(includes_point_one_way)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
