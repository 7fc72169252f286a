// Which file an #include or a require finds. Each file here defines `which()` with its own number.
#include "project.h"

static void put_module(const char *name, int number) {
  put_file(name,
           printed("float which() { return %d.5; }\n#pragma glslify: export(which)\n", number));
}

// The warp is two folders down, and is compiled from above, from beside it and by its full path.
static void finds(const char *line, int number) {
  put_file("src/app/main.warp", printed("%s\noffset.x = which() * time;\n", line));
  const char *commands[] = {"warpc src/app/main.warp -I inc",
                            "cd src/app && warpc - -I ../../inc <main.warp",
                            "warpc \"$PWD/src/app/main.warp\" -I inc/"};
  for (int i = 0; i < LENGTH_OF(commands); i++)
    assert_contains(succeeds(printed("%s --no-validate", commands[i])), printed("%d.5", number));
}

static void require_finds(const char *path, int number) {
  finds(printed("#pragma glslify: which = require(%s)", path), number);
}

static void refuses(const char *line, const char *words) {
  put_file("main.warp", printed("%s\noffset.x = time;\n", line));
  fails("warpc main.warp", 1, words);
}

static void an_include_has_many_spellings(void **state) {
  (void)state;
  put_module("src/app/parts/2d-a.glsl", 101);
  const char *spellings =
      "\"parts/2d-a.glsl\";|./parts/2d-a.glsl|parts/2d-a; // why|'parts/2d-a'|<parts/2d-a>;|"
      "../app/parts/2d-a|parts\\2d-a.glsl";
  for (const char **path = split_at(spellings, "|"); *path; path++)
    finds(printed("#include %s", *path), 101);
  put_module("inc/shaders/b.glsl", 102);
  finds("#include /shaders/b", 102);
  refuses("#include two words", "expected a file name");
  refuses("#include ;", "expected a file name");
  refuses("#include \"a.glsl", "expected a file name");
  refuses("#include src", "'src' is a folder");
}

static void no_guess_hides_the_name_as_written(void **state) {
  (void)state;
  put_module("node_modules/part/index.glsl", 101);
  finds("#include \"part\"", 101);
  put_module("inc/part.glsl", 102);
  finds("#include \"part\"", 102);
  put_module("src/app/part.glsl", 103);
  put_module("src/app/part/other.glsl", 100);
  finds("#include \"part\"", 103);
  put_module("inc/part", 104);
  finds("#include \"part\"", 104);
}

static void the_nearest_package_is_taken(void **state) {
  (void)state;
  put_module("node_modules/@scope/noise/simplex/2d.glsl", 101);
  require_finds("@scope/noise/simplex/2d", 101);
  require_finds(" '@scope/noise/simplex/2d.glsl' ", 101);
  put_module("src/node_modules/@scope/noise/simplex/2d.frag", 102);
  require_finds("\"@scope/noise/simplex/2d\"", 102);
  finds("#include @scope/noise/simplex/2d;", 102);
  put_module("src/app/@scope/noise/simplex/2d.glsl", 103);
  require_finds("@scope/noise/simplex/2d", 102);
  require_finds("./@scope/noise/simplex/2d", 103);
}

static void the_manifest_names_the_file(void **state) {
  (void)state;
  put_module("node_modules/p/index.glsl", 101);
  put_module("node_modules/p/lib/é.glsl", 102);
  put_module("node_modules/p/own/index.vert", 103);
  put_file("node_modules/p/index.js", "module.exports = 1\n");
  static const struct {
    const char *manifest;
    int number;
  } cases[] = {{"{}", 101},
               {"{\"main\": \"index.js\"}", 101},
               {"{\"main\": \".\"}", 101},
               {"{\"main\": \"gone.glsl\", \"a\": {\"main\": \"own\"}, \"b\": \"main\"}", 101},
               {"{\"main\": \"own\", \"glslify\": {\"transform\": []}}", 101},
               {"{\"main\": \".\\/lib\\/\\u00e9\"}", 102},
               {"{\"glslify\": \"own\", \"main\": \"lib/é.glsl\"}", 103}};
  for (int i = 0; i < LENGTH_OF(cases); i++) {
    put_file("node_modules/p/package.json", cases[i].manifest);
    require_finds("p", cases[i].number);
  }
  for (const char **broken = split_at("{\"main\": |[]| |{\"main\": \"\\u12", "|"); *broken;
       broken++) {
    put_file("node_modules/p/package.json", *broken);
    refuses("#pragma glslify: f = require(p)", "package.json' is not a JSON object");
  }
  succeeds("printf %0100000d 0 | tr 0 [ >node_modules/p/package.json");
  refuses("#pragma glslify: f = require(p)", "nested more than 256 deep");
}

static void a_linked_package_finds_its_own_packages(void **state) {
  (void)state;
  put_file("node_modules/.pnpm/a@1/node_modules/a/index.glsl",
           "#pragma glslify: inner = require(b)\n#pragma glslify: export(inner)\n");
  put_module("node_modules/.pnpm/a@1/node_modules/b/index.glsl", 101);
  succeeds("ln -s .pnpm/a@1/node_modules/a node_modules/a");
  require_finds("a", 101);
}

static void dependencies_list_modules_and_manifests(void **state) {
  (void)state;
  put_file("node_modules/p/package.json", "{\"main\": \"a.glsl\"}");
  put_file("node_modules/p/a.glsl",
           "#pragma glslify: f = require(./b)\n#pragma glslify: export(f)\n");
  put_module("node_modules/p/b.glsl", 101);
  put_module("node_modules/q/c.glsl", 102);
  put_file("main.warp", "#pragma glslify: f = require(p)\n#pragma glslify: g = require(p)\n"
                        "#include q/c\noffset.x = f() + g() + which();\n");
  succeeds("warpc main.warp -o out.vert -MD");
  assert_contains(file_text("out.vert.d"),
                  "out.vert: main.warp node_modules/p/package.json node_modules/p/a.glsl "
                  "node_modules/p/b.glsl node_modules/q/c.glsl\n");
}

static void a_missing_module_is_an_error(void **state) {
  (void)state;
  refuses("#pragma glslify: noise = require(no-such-package)", "module 'no-such-package'");
  refuses("#pragma glslify: noise = require(./gone)", "module './gone'");
  put_module("near.glsl", 101);
  refuses("#pragma glslify: noise = require(near)", "write './near'");
}

static void a_malformed_pragma_is_an_error(void **state) {
  (void)state;
  put_module("m.glsl", 101);
  const char *endings =
      " |:| f = require(./m)|: require(./m)|: f = require()|: f = require(./m|"
      ": f = requires(./m)|: f = require(./m) g|: if = require(./m)|: export()|"
      ": export(a, b)|: f = require(./m,)|: f = require(./m, a)|"
      ": f = require(./m, a = )|: f = require(./m, a = 1 +)|: f = require(, a = b)";
  for (const char **ending = split_at(endings, "|"); *ending; ending++)
    refuses(printed("#pragma glslify%s", *ending), "expected");
  refuses("#pragma glsify: noise = require(./m)", "expected '#pragma glslify:");
  refuses("#pragma glslify: import(./m)", "write #include");
  refuses("#pragma glslify: f = require(./m, a = 1, a = 2)", "'a' is mapped twice");
}

static void modules_keep_to_the_limits(void **state) {
  (void)state;
  const char *first = "#pragma glslify: f = require(./0, k = 1.0)\nfloat y = f;";
  put_file("0.glsl", "#pragma glslify: f = require(./1)\n");
  put_file("1.glsl", "#pragma glslify: f = require(./0, k = 2.0)\n");
  refuses(first, "'0.glsl' requires itself");
  for (int i = 0; i < 70; i++)
    put_file(printed("%d.glsl", i),
             printed("#pragma glslify: f = require(./%d, k = k + k)\n#pragma glslify: export(f)\n",
                     i + 1));
  refuses(first, "nested more than 64 deep");
  put_file("40.glsl", "float f = k;\n#pragma glslify: export(f)\n");
  refuses(first, "the limit of 4500000 tokens");
  succeeds("head -c 9000000 /dev/zero | tr '\\0' ' ' >0.glsl");
  refuses(first, "the limit of 8 MB");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup(an_include_has_many_spellings, start_project),
      cmocka_unit_test_setup(no_guess_hides_the_name_as_written, start_project),
      cmocka_unit_test_setup(the_nearest_package_is_taken, start_project),
      cmocka_unit_test_setup(the_manifest_names_the_file, start_project),
      cmocka_unit_test_setup(a_linked_package_finds_its_own_packages, start_project),
      cmocka_unit_test_setup(dependencies_list_modules_and_manifests, start_project),
      cmocka_unit_test_setup(a_missing_module_is_an_error, start_project),
      cmocka_unit_test_setup(a_malformed_pragma_is_an_error, start_project),
      cmocka_unit_test_setup(modules_keep_to_the_limits, start_project),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
