// Flattening JavaScript modules.
#include <string.h>

#include "../support/testing.h"
#include "support/text.h"
#include "target/assemble.h"
#include "target/bundle.h"

static Arena *arena;

// Bundles app/main.js, beside which are app/a.js and lib/b.js.
static Bundle bundled(const char *main_js, const char *a_js, const char *b_js, bool is_entry) {
  const EmbeddedFile files[] = {{"templates/app/main.js", (const unsigned char *)main_js},
                                {"templates/app/a.js", (const unsigned char *)a_js},
                                {"templates/lib/b.js", (const unsigned char *)b_js},
                                {0}};
  Table included = table_in(arena);
  return bundle_module(arena, files, "app/main.js", is_entry, &included);
}

static void assert_bundle(Bundle bundle, const char *expected) {
  if (bundle.fault) fail_test("%s", bundle.fault);
  assert_string_equal(bundle.text, expected);
}

static void each_module_comes_once_and_before_its_importers(void **state) {
  (void)state;
  const char *main_js = "// Banner.\n\n"
                        "import { a } from './a.js';\n"
                        "import {\n  b,\n} from '../lib/b.js';\n\n"
                        "export const sum = a() + b;\n";
  const char *a_js = "import { b } from '../lib/b.js';\n\nexport function a() { return b; }\n";
  assert_bundle(bundled(main_js, a_js, "export const b = 1;", true),
                "// Banner.\n\nconst b = 1;\n\nfunction a() { return b; }\n\n"
                "export const sum = a() + b;\n");
}

static void an_included_module_exports_only_its_default(void **state) {
  (void)state;
  assert_bundle(bundled("export class A {}\nexport default A;\n", "", "", false),
                "class A {}\nexport default A;\n");
}

static void a_type_import_brings_its_module(void **state) {
  (void)state;
  assert_bundle(bundled("/** @import { A } from './a.js' */\n/** @type {A} */\nlet a;\n",
                        "/** @typedef {number} A */\n", "", true),
                "/** @typedef {number} A */\n\n/** @type {A} */\nlet a;\n");
}

static void a_name_from_a_package_is_imported_once(void **state) {
  (void)state;
  const char *a_js = "import { Mesh } from 'three';\n"
                     "import * as TSL from 'three/tsl';\n"
                     "import p5 from 'p5';\n"
                     "/** @import { Scene } from '@babylonjs/core' */\n";
  const char *main_js =
      printed("import {} from './a.js';\nimport { Color, Mesh } from 'three';\n%s", a_js);
  assert_bundle(bundled(main_js, a_js, "", true),
                printed("%s\nimport { Color } from 'three';\n", a_js));
}

static void what_cannot_be_flattened_is_a_fault(void **state) {
  (void)state;
  static const char *const cases[][3] = {
      {"import { a as b } from './a.js';\n", "", "no 'as'"},
      {"/** @import { A as B } from './a.js' */\n", "", "no 'as'"},
      {"import { a } from \"./a.js\";\n", "", "write each import as"},
      {"import{ a } from './a.js';\n", "", "write each import as"},
      {"import './a.js';\n", "", "write each import as"},
      {"import a from './a.js';\n", "", "by name"},
      {"import * as a from './a.js';\n", "", "by name"},
      {"import { a } from './c.js';\n", "", "no module './c.js'"},
      {"import { a } from '../../a.js';\n", "", "no module"},
      {"import { a } from './a.js';\n", "import { b } from './main.js';\n", "cycle"},
      {"import { a } from './a.js';\n", "export default 1;\n", "default export"},
      {"import { a } from './a.js';\n", "const a = 1;\nexport { a };\n", "put 'export' before"},
      {"import { a } from './a.js';\n", "const a = 1;\nexport{ a };\n", "put 'export' before"},
      {"export * from './a.js';\n", "", "put 'export' before"},
      {"import { a } from './a.js';\nlet b;\n", "async function b() {}\n", "'b' is also"},
      {"import { a } from './a.js';\nclass B {}\n", "import { B } from 'three';\n", "'B' is also"},
      {"import { a } from './a.js';\nimport B from 'p5';\n", "import { B } from 'p5';\n", "'B' is"},
  };
  for (int i = 0; i < LENGTH_OF(cases); i++) {
    const char *fault = bundled(cases[i][0], cases[i][1], "", true).fault;
    if (!fault) fail_test("no fault in:\n%s%s", cases[i][0], cases[i][1]);
    assert_contains(fault, cases[i][2]);
  }
}

// A template may include any of them, whether or not a target does.
static void every_built_in_module_can_be_flattened(void **state) {
  (void)state;
  int count = 0;
  for (const EmbeddedFile *file = embedded_files; file->path; file++) {
    if (!ends_with(file->path, ".js")) continue;
    Table included = table_in(arena);
    const char *path = file->path + strlen("templates/");
    Bundle bundle = bundle_module(arena, embedded_files, path, false, &included);
    if (bundle.fault) fail_test("%s", bundle.fault);
    assert_lacks(bundle.text, "} from '.");
    count++;
  }
  assert_true(count > 0);
}

static void only_a_page_loses_its_comments(void **state) {
  (void)state;
  const char *script = "// Top.\n\n/**\n * @typedef {number} A\n */\n\nfunction f() {\n"
                       "  // Why.\n  /** @type {A} */\n  const a = /** @type {A} */ (g('//'));\n"
                       "// {{include b.glsl}}\n}\n\nf();";
  assert_string_equal(without_comments(arena, script),
                      "function f() {\nconst a = (g('//'));\n// {{include b.glsl}}\n}\n\nf();\n");
  assert_lacks(assemble_template(arena, "preview/page.html"), "@type");
  assert_contains(assemble_template(arena, "engines/three.js"), "@type");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_module_comes_once_and_before_its_importers),
      cmocka_unit_test(an_included_module_exports_only_its_default),
      cmocka_unit_test(a_type_import_brings_its_module),
      cmocka_unit_test(a_name_from_a_package_is_imported_once),
      cmocka_unit_test(what_cannot_be_flattened_is_a_fault),
      cmocka_unit_test(only_a_page_loses_its_comments),
      cmocka_unit_test(every_built_in_module_can_be_flattened)};
  arena = arena_create(NULL);
  int failures = cmocka_run_group_tests(tests, NULL, NULL);
  arena_destroy(arena);
  return failures;
}
