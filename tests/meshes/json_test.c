// What a glTF file says in its JSON comes back as it was. jq is the judge of what a string means.
#include <cjson/cJSON.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "../support/files.h"
#include "../support/process.h"
#include "../support/shell.h"
#include "warpc.h"

enum { MOST_NESTING = 256, MOST_VALUES = 8000000 };

// Every escape, and characters of each length in UTF-8, escaped and not. The last escapes are the
// first and the last surrogate pair.
#define ESCAPED                                                                           \
  "\\\"\\\\\\/\\b\\f\\n\\r\\t\\u0001\\u007f\\u00e9\\u00C9\\u6ce2\\ud83c\\udf0a é波🌊" \
  "\\\\u0000\\uD800\\uDC00\\uDBFF\\uDFFF"
#define WAVE_ESCAPED "l\\u00e9 \\u6ce2\\ud83c\\udf0a"
#define WAVE "lé 波🌊"

static const char *folder;

// A triangle, with more members in the root and in its mesh. Each ends with a comma.
static const char *triangle(const char *in_root, const char *in_mesh, const char *uri) {
  return printed("{%s \"asset\": {\"version\": \"2.0\"},\n"
                 "\"meshes\": [{%s \"primitives\": [{\"attributes\": {\"POSITION\": 0}}]}],\n"
                 "\"accessors\": [{\"bufferView\": 0, \"componentType\": 5126, \"count\": 3,"
                 " \"type\": \"VEC3\"}],\n\"bufferViews\": [{\"buffer\": 0, \"byteLength\": 36}],\n"
                 "\"buffers\": [{\"byteLength\": 36, \"uri\": \"%s\"}]}\n",
                 in_root, in_mesh, uri);
}

static const char *with_extras(const char *extras) {
  return triangle(printed("\"extras\": %s,", extras), "", "data.bin");
}

static void save_corners(const char *name) {
  static const float corners[] = {0, 0, 0, 0.1F, 0, 0, 0, 1.0F / 3, 0};
  save_bytes(path_in(folder, name), corners, sizeof corners);
}

static int start(void **state) {
  (void)state;
  folder = scratch_folder();
  save_corners("data.bin");
  save_text(path_in(folder, "still.warp"), "offset = vec3(0);");
  return 0;
}

static Outcome convert(const char *from, const char *to) {
  return WARPC_IN(folder, "still.warp", "--mesh", from, "-o", to);
}

static Outcome try_reading(const char *text) {
  save_text(path_in(folder, "in.gltf"), text);
  return convert("in.gltf", "between.glb");
}

// From in.gltf to out.gltf, by way of a GLB file.
static const char *round_trip(const char *text) {
  assert_status(try_reading(text), 0);
  assert_status(convert("between.glb", "out.gltf"), 0);
  return load_text(path_in(folder, "out.gltf"));
}

static const char *query(const char *filter, const char *file) {
  return shell_output(folder, printed("jq -cj '%s' %s", filter, file));
}

static void assert_kept(const char *filter) {
  const char *before = query(filter, "in.gltf");
  assert_string_not_equal(before, "null");
  assert_string_equal(query(filter, "out.gltf"), before);
}

static void strings_keep_their_meaning(void **state) {
  (void)state;
  round_trip(triangle("\"extras\": {\"" ESCAPED "\": [\"" ESCAPED "\", \"\", \"a\\u0000b\", 7]},",
                      "\"name\": \"" ESCAPED "\",", "data.bin"));
  assert_kept(".extras");
  assert_kept(".meshes[0].name");
}

static void numbers_keep_their_digits(void **state) {
  (void)state;
  // The string and the words hold what a scan for numbers could stumble on.
  const char *extras = "[0,-0,1.0,0.1,0.30000000000000004,1E+2,-2.5e-7,5e-324,1e400,"
                       "\"1 \\\" 2 [\\\\\",true,false,null,{\"3\":4,\"-\":[[],{}]},"
                       "9007199254740993,-9223372036854775809,18446744073709551615,"
                       "340282346638528859811704183484516925440]";
  assert_contains(round_trip(with_extras(replaced(extras, ",", " ,\r\n\t"))), extras);
}

static void numbers_are_read_in_any_spelling(void **state) {
  (void)state;
  const char *text = triangle(
      "\"nodes\": [{\"mesh\": 0.0, \"translation\": [1e1, -25E-1, 0.5e+0]}],", "", "data.bin");
  assert_status(try_reading(replaced(text, "\"count\": 3", "\"count\": 0.3e1")), 0);
  assert_status(convert("in.gltf", "out.obj"), 0);
  assert_contains(load_text(path_in(folder, "out.obj")), "\nv 10.0 -2.5 0.5\n");
}

// A validator compares them with the positions to the last bit.
static void bounds_have_every_digit(void **state) {
  (void)state;
  round_trip(with_extras("0"));
  const char *filter = printed(".accessors[.meshes[0].primitives[0].attributes.POSITION].max"
                               " == [%.17g, %.17g, 0]",
                               (double)0.1F, (double)(1.0F / 3));
  assert_string_equal(query(filter, "out.gltf"), "true");
}

static void keys_keep_their_order_and_case(void **state) {
  (void)state;
  const char *extras = "{\"z\":1,\"10\":2,\"a\":3,\"2\":4,\"A\":5,\"\":6}";
  assert_contains(round_trip(triangle(printed("\"extras\": %s, \"ASSET\": 1,", extras),
                                      "\"Primitives\": 2,", "data.bin")),
                  extras);
  assert_kept("keys_unsorted");
}

static void the_last_of_two_keys_counts(void **state) {
  (void)state;
  round_trip(triangle("\"asset\": {\"version\": \"1.0\"}, \"buffers\": [], \"accessors\": 0,",
                      "\"name\": \"first\", \"name\": \"last\",", "data.bin"));
  assert_kept(".meshes[0].name");
  assert_string_equal(query(".buffers[0].uri[:5]", "out.gltf"), "data:");
  assert_status(convert("in.gltf", "out.obj"), 0);
  assert_contains(load_text(path_in(folder, "out.obj")), "o last\n");
}

static void a_uri_names_a_file_however_it_is_escaped(void **state) {
  (void)state;
  static const char *const uris[] = {"parts/" WAVE, "parts\\/" WAVE_ESCAPED,
                                     "parts/l%C3%A9%20%e6%b3%a2%F0%9F%8C%8A"};
  save_corners("parts/" WAVE);
  for (int i = 0; i < LENGTH_OF(uris); i++)
    assert_status(try_reading(triangle("", "", uris[i])), 0);
  assert_status(try_reading(triangle("", "", "data.bin\\u0000.txt")), 1);
}

static void names_go_to_obj_and_back(void **state) {
  (void)state;
  assert_status(try_reading(triangle("", "\"name\": \"" WAVE_ESCAPED " \\\"\\\\1\",", "data.bin")),
                0);
  assert_status(convert("in.gltf", "out.obj"), 0);
  assert_contains(load_text(path_in(folder, "out.obj")), "o " WAVE " \"\\1\n");
  assert_status(convert("out.obj", "out.gltf"), 0);
  assert_kept(".meshes[0].name");
}

static void obj_and_mtl_may_each_have_another_encoding(void **state) {
  (void)state;
  static const char *const encodings[][2] = {
      {"LATIN1", "UTF-16"}, {"UTF-16", "UTF-8"}, {"UTF-32", "LATIN1"}};
  save_text(path_in(folder, "obj"),
            "mtllib é.mtl\r\no Fläche\r\nv 0 0 0\rv 1 0 0\nv 0 1 0\nusemtl grün\nf 1 2 3");
  save_text(path_in(folder, "mtl"), "newmtl grün\r\nKd 0 0.5 0\r\n");
  for (int i = 0; i < LENGTH_OF(encodings); i++) {
    shell_output(folder,
                 printed("iconv -f UTF-8 -t %s obj >in.obj && iconv -f UTF-8 -t %s mtl >é.mtl",
                         encodings[i][0], encodings[i][1]));
    assert_status(convert("in.obj", "out.gltf"), 0);
    const char *filter =
        "[.meshes[0].name, (.materials[0] | .name, .pbrMetallicRoughness.baseColorFactor[1])]";
    assert_string_equal(query(filter, "out.gltf"), "[\"Fläche\",\"grün\",0.5]");
  }
}

static void assert_refused(const char *text, const char *words) {
  Outcome outcome = try_reading(text);
  assert_status(outcome, 1);
  assert_contains(outcome.errors, words);
}

static void what_is_not_json_is_refused(void **state) {
  (void)state;
  static const char *const values[] = {"[1 2]", "[1,]",        "{\"a\"}",    "{1: 2}", "'a'",
                                       "NaN",   "0x10",        "1e",         "tru",    "\"\\q\"",
                                       "[}",    "\"\\u00zz\"", "\"\\ud83c\""};
  for (int i = 0; i < LENGTH_OF(values); i++) assert_refused(with_extras(values[i]), "malformed");
  assert_refused(printed("%s{}", with_extras("0")), "malformed");
  assert_refused(printed("%s]", with_extras("0")), "malformed");
  assert_refused("{\"a\": \"\\", "malformed");
}

static const char *repeated(const char *text, int count) {
  size_t length = strlen(text);
  char *all = pool_allocate(length * count + 1);
  for (size_t i = 0; i < length * count; i++) all[i] = text[i % length];
  return all;
}

static const char *nested(int depth) {
  return printed("%s%s", repeated("[", depth), repeated("]", depth));
}

static void the_limits_hold(void **state) {
  (void)state;
  assert_contains(round_trip(with_extras(nested(MOST_NESTING - 1))), nested(MOST_NESTING - 1));
  assert_refused(with_extras(nested(MOST_NESTING)), "nested 256 deep");
  assert_refused(with_extras(nested(1000000)), "nested 256 deep");
  round_trip(with_extras(printed("\"\\\"%s\"", repeated("[", 2 * MOST_NESTING))));
  assert_refused(with_extras(printed("[%s0]", repeated("0,", MOST_VALUES))), "8000000 values");
}

// A sanitizer reserves terabytes of addresses, and cannot start under a limit on them.
#ifndef WARPC_SANITIZE
static void memory_may_run_out_in_reading_or_writing(void **state) {
  (void)state;
  const char *expected = round_trip(with_extras(printed("[%s0]", repeated("\"text\",1,", 200000))));
  int failures = 0;
  for (int megabytes = 40;; megabytes += 2, failures++) {
    assert_in_range(megabytes, 40, 400);
    Outcome outcome = run_shell(
        folder, printed("ulimit -v %d; \"$WARPC\" still.warp --mesh between.glb -o limited.gltf",
                        megabytes * 1024));
    if (outcome.status == 0) break;
    assert_status(outcome, 2);
    assert_string_equal(outcome.errors, "warpc: error: out of memory\n");
  }
  assert_true(failures > 0);
  assert_true(strcmp(load_text(path_in(folder, "limited.gltf")), expected) == 0);
}
#endif

typedef struct {
  const char *model;
  int matches;
} Job;

enum { THREADS = 4, ROUNDS = 50 };

static WarpcFile serve(void *user, const char *path, size_t most) {
  (void)path, (void)most;
  const Job *job = user;
  return (WarpcFile){job->model, strlen(job->model)};
}

// Between compilations, what cJSON gives the program is its own to keep and to free.
static void *bake_again_and_again(void *data) {
  static const char warp[] = "offset.x = 1.0;";
  Job *job = data;
  WarpcOptions options = warpc_default_options();
  options.target = "bake";
  options.mesh = "in.gltf";
  options.read_file = serve;
  options.user = job;
  for (int i = 0; i < ROUNDS; i++) {
    WarpcResult result = warpc_compile(&options, (WarpcText){"shift.warp", warp, strlen(warp)});
    cJSON *own = cJSON_ParseWithLength(result.output, result.output_length);
    warpc_free(&result);
    job->matches += cJSON_GetNumberValue(cJSON_GetObjectItem(own, "extras")) == 42;
    free(cJSON_PrintUnformatted(own));
    cJSON_Delete(own);
  }
  return NULL;
}

static void threads_and_the_program_share_cjson(void **state) {
  (void)state;
  const char *model =
      triangle("\"extras\": 42,", "", printed("data:;base64,%s", repeated("A", 48)));
  Job jobs[THREADS];
  pthread_t threads[THREADS];
  for (int i = 0; i < THREADS; i++) {
    jobs[i] = (Job){model};
    assert_int_equal(pthread_create(&threads[i], NULL, bake_again_and_again, &jobs[i]), 0);
  }
  for (int i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
  for (int i = 0; i < THREADS; i++) assert_int_equal(jobs[i].matches, ROUNDS);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup(strings_keep_their_meaning, start),
      cmocka_unit_test_setup(numbers_keep_their_digits, start),
      cmocka_unit_test_setup(numbers_are_read_in_any_spelling, start),
      cmocka_unit_test_setup(bounds_have_every_digit, start),
      cmocka_unit_test_setup(keys_keep_their_order_and_case, start),
      cmocka_unit_test_setup(the_last_of_two_keys_counts, start),
      cmocka_unit_test_setup(a_uri_names_a_file_however_it_is_escaped, start),
      cmocka_unit_test_setup(names_go_to_obj_and_back, start),
      cmocka_unit_test_setup(obj_and_mtl_may_each_have_another_encoding, start),
      cmocka_unit_test_setup(what_is_not_json_is_refused, start),
      cmocka_unit_test_setup(the_limits_hold, start),
#ifndef WARPC_SANITIZE
      cmocka_unit_test_setup(memory_may_run_out_in_reading_or_writing, start),
#endif
      cmocka_unit_test(threads_and_the_program_share_cjson),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
