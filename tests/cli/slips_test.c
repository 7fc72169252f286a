// Slips on the command line get a word, or do what was meant.
#include "project.h"

static void a_comma_in_a_setting_is_an_error_with_advice(void **state) {
  (void)state;
  static const struct {
    const char *declaration, *value, *advice;
  } slips[] = {{"float a", "0,5", "write 0.5\n"},
               {"float a", "-0,08", "write -0.08\n"},
               {"float a", "0,500", "write 0.500\n"},
               {"float a", "2*0,5", "write 2*0.5\n"},
               {"float a", "(0,5)", "write 0.5\n"},
               {"float a", "1,000", "write 1000 or 1.000\n"},
               {"float a", "1,000,000", "write 1000000\n"},
               {"float a", "1,000.5", "write 1000.5\n"},
               {"float a", "1.000,5", "write 1000.5\n"},
               {"float a", "1, 2", "takes one value\n"},
               {"int a", "1,000", "write 1000\n"},
               {"vec3 a", "1,0,0", "write vec3(1,0,0)\n"},
               {"vec3 a", "[1, 0, 0]", "write vec3(1, 0, 0)\n"},
               {"vec3 a", "0,5", "write vec3(0.5)\n"},
               {"vec3 a", "0,5,0,0", "write vec3(...)\n"},
               {"float a[2]", "1,2", "write float[2](1,2)\n"}};
  for (int i = 0; i < LENGTH_OF(slips); i++)
    fails(printed("warpc -e 'uniform %s; vec3(0)' --set 'a=%s'", slips[i].declaration,
                  slips[i].value),
          1, slips[i].advice);
}

static void commas_between_arguments_are_no_slip(void **state) {
  (void)state;
  assert_string_equal(succeeds("warpc wave.warp --set 'amount=max (1,min(2,(3))) // 0,5'"),
                      succeeds("warpc wave.warp --set amount=2"));
}

static void any_spelling_of_html_is_the_preview(void **state) {
  (void)state;
  const char *page = succeeds("warpc wave.warp -t preview");
  for (const char *const *name = WORDS("a.HTML", "b.htm", "c.Htm"); *name; name++)
    assert_string_equal(succeeds(printed("warpc wave.warp -o %s && cat %s", *name, *name)), page);
  assert_string_equal(succeeds("warpc wave.warp -o a.html.vert && cat a.html.vert"),
                      succeeds("warpc wave.warp"));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup(a_comma_in_a_setting_is_an_error_with_advice, start_project),
      cmocka_unit_test_setup(commas_between_arguments_are_no_slip, start_project),
      cmocka_unit_test_setup(any_spelling_of_html_is_the_preview, start_project),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
