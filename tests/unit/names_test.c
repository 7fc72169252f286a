// A name that a validator or a language owns works, or is the warp's error: never a rejection.
#include <string.h>

#include "../support/testing.h"
#include "warpc.h"

static WarpcResult compiled(WarpcOptions options, const char *source) {
  options.hides_warnings = true;
  return warpc_compile(&options, (WarpcText){"test.warp", source, strlen(source)});
}

static WarpcOptions options_for(const char *target, const char *language) {
  WarpcOptions options = warpc_default_options();
  options.target = target;
  options.language = language;
  options.validate = warpc_glslang;
  return options;
}

static const char *local_named(const char *name) {
  return printed("float %s = sin(position.x); offset.y = %s * %s + %s;", name, name, name, name);
}

static WarpcStatus assert_works_or_is_named(WarpcOptions options, const char *source,
                                            const char *name) {
  WarpcResult result = compiled(options, source);
  WarpcStatus status = result.status;
  if (status != WARPC_DONE) {
    assert_contains(result.report, printed("cannot be named '%s'", name));
    assert_int_equal(status, WARPC_ERRORS);
  }
  warpc_free(&result);
  return status;
}

static void names_that_glslang_owns(void **state) {
  (void)state;
  const char **names = split_at("average addSaturate countLeadingZeros controlBarrier dotEXT "
                                "debugPrintfEXT texelProjFetch subgroupElect pervertexNV "
                                "tileImageEXT attachmentEXT",
                                " ");
  for (; *names; names++) {
    const char *uses[] = {"uniform float @; offset.x = @;", "in float @; offset.x = detach(@);",
                          "out float @; @ = time; vec3(0)"};
    for (int i = 0; warpc_language_name(i); i++) {
      WarpcOptions options = options_for("function", warpc_language_name(i));
      if (strcmp(options.language, "godot") == 0) options.target = "godot";
      if (warpc_target_has_language("vertex", options.language)) options.target = "vertex";
      for (int j = 0; j < LENGTH_OF(uses); j++)
        assert_works_or_is_named(options, replaced(uses[j], "@", *names), *names);
      assert_int_equal(assert_works_or_is_named(options, local_named(*names), *names), WARPC_DONE);
    }
  }
}

static void such_a_name_is_refused_only_where_it_fails(void **state) {
  (void)state;
  static const struct {
    const char *target, *language;
    WarpcStatus status;
  } outputs[] = {{"vertex", "300es", WARPC_ERRORS}, {"preview", "300es", WARPC_ERRORS},
                 {"vertex", "100", WARPC_DONE},     {"vertex", "330", WARPC_DONE},
                 {"function", "300es", WARPC_DONE}, {"splice", "300es", WARPC_DONE},
                 {"three", "300es", WARPC_DONE}};
  for (int i = 0; i < LENGTH_OF(outputs); i++) {
    WarpcOptions options = options_for(outputs[i].target, outputs[i].language);
    const char *source = "uniform float average; offset.x = average;";
    assert_int_equal(assert_works_or_is_named(options, source, "average"), outputs[i].status);
  }
}

static void such_a_name_is_no_fault_of_the_template(void **state) {
  (void)state;
  const char *template = "{{version}}\n{{declarations}}\nvoid main() {\nvec3 position, normal;\n"
                         "{{warp}}\ngl_Position = vec4(position, 1);\n}\n";
  WarpcOptions options = options_for("vertex", "300es");
  options.template_text = (WarpcText){"own.vert", template, strlen(template)};
  const char *source = "uniform float average; offset.x = average;";
  assert_int_equal(assert_works_or_is_named(options, source, "average"), WARPC_ERRORS);
}

// Stands for a later glslang.
static WarpcVerdict with_new_keyword(WarpcShader shader) {
  shader.text = replaced(shader.text, "novel", "goto");
  return warpc_glslang(shader);
}

static void a_keyword_that_no_list_has(void **state) {
  (void)state;
  WarpcOptions options = options_for("vertex", "300es");
  options.validate = with_new_keyword;
  assert_int_equal(assert_works_or_is_named(options, local_named("novel"), "novel"), WARPC_ERRORS);
}

static void a_prefix_and_a_name_never_spell_a_word_of_wgsl(void **state) {
  (void)state;
  const char **words = split_at("thread_local const_assert static_cast co_await column_major "
                                "macro_rules demote_to_helper non_coherent read_write "
                                "sampler_comparison texture_cube texture_2d",
                                " ");
  for (; *words; words++) {
    const char *rest = strchr(*words, '_');
    WarpcOptions options = options_for("function", "wgsl");
    options.name = printed("%.*s", (int)(rest - *words), *words);
    const char *sources[] = {local_named(rest),
                             printed("uniform float %s; offset.x = %s;", rest, rest)};
    for (int i = 0; i < LENGTH_OF(sources); i++) {
      WarpcResult result = compiled(options, sources[i]);
      assert_int_equal(result.status, WARPC_DONE);
      assert_contains(result.output, printed("%s_2", *words));
      assert_lacks(replaced(result.output, printed("%s_", *words), ""), *words);
      warpc_free(&result);
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(names_that_glslang_owns),
      cmocka_unit_test(such_a_name_is_refused_only_where_it_fails),
      cmocka_unit_test(such_a_name_is_no_fault_of_the_template),
      cmocka_unit_test(a_keyword_that_no_list_has),
      cmocka_unit_test(a_prefix_and_a_name_never_spell_a_word_of_wgsl),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
