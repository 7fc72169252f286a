// Every way that glTF stores numbers, through the command line. A warp moves each point to the
// value that it reads, and the output is held to the formulas of glTF's specification.
#include <math.h>
#include <string.h>

#include "document.h"

enum { COUNT = 6, JUNK = 0xA5 };

typedef struct {
  const char *name;
  int type;
  bool is_normalized;
  double least, most;
} Kind;

static const Kind kinds[] = {{"bytes", BYTE, false, -128, 127},
                             {"normalised bytes", BYTE, true, -128, 127},
                             {"unsigned bytes", UNSIGNED_BYTE, false, 0, 255},
                             {"normalised unsigned bytes", UNSIGNED_BYTE, true, 0, 255},
                             {"shorts", SHORT, false, -32768, 32767},
                             {"normalised shorts", SHORT, true, -32768, 32767},
                             {"unsigned shorts", UNSIGNED_SHORT, false, 0, 65535},
                             {"normalised unsigned shorts", UNSIGNED_SHORT, true, 0, 65535},
                             {"unsigned ints", UNSIGNED_INT, false, 0, 4294967295},
                             {"floats", FLOAT, false, -1e9, 1e9}};

typedef enum { PACKED, INTERLEAVED, SPARSE, SPARSE_OVER_ZEROS, LAYOUT_COUNT } Layout;

static const char *const types[] = {NULL, "SCALAR", "VEC2", "VEC3", "VEC4"};
static const int index_types[] = {UNSIGNED_BYTE, UNSIGNED_SHORT, UNSIGNED_INT};

// Both ends of the range and their neighbours come first, and then values all over it.
static double stored_value(const Kind *kind, int element, int component) {
  const double ends[] = {kind->least, kind->most, kind->least + 1, kind->most - 1};
  if (element < 2) return ends[(element + component) % 4];
  double share = fmod(0.618034 * (4 * element + component), 1);
  return floor(kind->least + share * (kind->most - kind->least));
}

static float meant_value(const Kind *kind, double stored) {
  return (float)(kind->is_normalized ? fmax(stored / kind->most, -1) : stored);
}

// A sparse accessor's own values are those of its odd elements.
static double expected_value(const Kind *kind, Layout layout, int element, int component) {
  if (layout == SPARSE_OVER_ZEROS && element % 2 == 0) return 0;
  return meant_value(kind, stored_value(kind, element, component));
}

static void store_element(unsigned char *to, const Kind *kind, int width, int element) {
  for (int i = 0; i < width; i++)
    store_component(to + i * size_of_component(kind->type), kind->type,
                    stored_value(kind, element, i));
}

// The indices and the values share a view, after some junk.
static const char *sparse_part(Document *document, const Kind *kind, int width) {
  enum { INDICES_AT = 4, VALUES_AT = 16 };
  int index_type = index_types[width % LENGTH_OF(index_types)];
  int size = width * size_of_component(kind->type);
  unsigned char bytes[128];
  memset(bytes, JUNK, sizeof bytes);
  for (int i = 0; i < COUNT / 2; i++) {
    store_component(bytes + INDICES_AT + i * size_of_component(index_type), index_type, 2 * i + 1);
    store_element(bytes + VALUES_AT + i * size, kind, width, 2 * i + 1);
  }
  int view = add_view(document, bytes, VALUES_AT + COUNT / 2 * size, 0);
  return printed("\"sparse\": {\"count\": %d,"
                 " \"indices\": {\"bufferView\": %d, \"byteOffset\": %d, \"componentType\": %d},"
                 " \"values\": {\"bufferView\": %d, \"byteOffset\": %d}}",
                 COUNT / 2, view, INDICES_AT, index_type, view, VALUES_AT);
}

// The view ends with the last element, and not with the last stride.
static const char *dense_part(Document *document, const Kind *kind, int width, Layout layout) {
  int size = width * size_of_component(kind->type);
  int offset = layout == INTERLEAVED ? 8 : 0;
  int stride = layout == INTERLEAVED ? 28 : size;
  unsigned char bytes[256];
  memset(bytes, JUNK, sizeof bytes);
  for (int element = 0; element < COUNT; element += layout == SPARSE ? 2 : 1)
    store_element(bytes + offset + element * stride, kind, width, element);
  int length = offset + (COUNT - 1) * stride + size;
  int view = add_view(document, bytes, length, layout == INTERLEAVED ? stride : 0);
  return printed("\"bufferView\": %d, \"byteOffset\": %d", view, offset);
}

static int add_stored(Document *document, const Kind *kind, int width, Layout layout) {
  const char *members =
      printed("\"componentType\": %d, \"normalized\": %s, \"type\": \"%s\", \"count\": %d",
              kind->type, kind->is_normalized ? "true" : "false", types[width], COUNT);
  if (layout != SPARSE_OVER_ZEROS)
    members = printed("%s, %s", members, dense_part(document, kind, width, layout));
  if (layout >= SPARSE) members = printed("%s, %s", members, sparse_part(document, kind, width));
  return add_accessor(document, members);
}

static const char *one_primitive(const char *members) {
  return printed("\"meshes\": [{\"primitives\": [{%s}]}]", members);
}

// Accessor 0: vertex i is at x = i, on a zigzag.
static Document with_positions(void) {
  static const float positions[COUNT][3] = {{0, 0}, {1, 1}, {2, 0}, {3, 1}, {4, 0}, {5, 1}};
  Document document = {0};
  add_floats(&document, "VEC3", *positions, COUNT);
  return document;
}

// Holds the components of the output's positions to those of the accessor from `first` on.
static void assert_positions(const char *glb, const Kind *kind, Layout layout, int first,
                             int width) {
  Elements positions = elements_in(glb, 0, "POSITION");
  assert_int_equal(positions.count, COUNT);
  for (int element = 0; element < COUNT; element++)
    for (int i = first; i < width && i < first + 3; i++) {
      double got = positions.values[3 * element + i - first];
      double wanted = expected_value(kind, layout, element, i);
      if (got != wanted)
        fail_test("layout %d, component %d of %d in element %d: %.9g should be %.9g", layout, i,
                  width, element, got, wanted);
    }
}

static void reach_the_warp(const Kind *kind, int width, Layout layout) {
  Document document = with_positions();
  add_stored(&document, kind, width, layout);
  const char *mesh = one_primitive("\"mode\": 0, \"attributes\": {\"POSITION\": 0, \"_PROBE\": 1}");
  for (int first = 0; first < width; first += 3) {
    const char *warp = printed("in vec4 probe; position = probe.%s;", first ? "www" : "xyz");
    assert_positions(warped_model(&document, mesh, warp, ""), kind, layout, first, width);
  }
}

static void are_positions(const Kind *kind, Layout layout) {
  Document document = {0};
  add_stored(&document, kind, 3, layout);
  const char *mesh = one_primitive("\"mode\": 0, \"attributes\": {\"POSITION\": 0}");
  assert_positions(warped_model(&document, mesh, "offset = vec3(0);", ""), kind, layout, 0, 3);
}

// Where primitives share their vertices, each is written anew with those that it uses.
static void are_written_again(const Kind *kind, int width) {
  static const uint8_t picks[] = {4, 1, 0};
  Document document = with_positions();
  add_stored(&document, kind, width, INTERLEAVED);
  int view = add_view(&document, picks, sizeof picks, 0);
  add_accessor(&document, printed("\"bufferView\": %d, \"componentType\": %d,"
                                  " \"type\": \"SCALAR\", \"count\": 3",
                                  view, UNSIGNED_BYTE));
  const char *mesh = one_primitive(
      "\"mode\": 0, \"attributes\": {\"POSITION\": 0, \"_PROBE\": 1}, \"indices\": 2},"
      " {\"mode\": 0, \"attributes\": {\"POSITION\": 0}");
  Elements written = elements_in(warped_model(&document, mesh, "offset.z = 1.0;", ""), 0, "_PROBE");
  bool stays_whole = !kind->is_normalized && kind->type < UNSIGNED_INT;
  assert_int_equal(written.component_type, stays_whole ? kind->type : FLOAT);
  assert_int_equal(written.count, LENGTH_OF(picks));
  assert_int_equal(written.width, width);
  for (int i = 0; i < written.count * width; i++)
    assert_true(written.values[i] == expected_value(kind, PACKED, picks[i / width], i % width));
}

static void in_every_width_and_layout(void **state) {
  const Kind *kind = *state;
  for (Layout layout = PACKED; layout < LAYOUT_COUNT; layout++) {
    are_positions(kind, layout);
    for (int width = 1; width <= 4; width++) reach_the_warp(kind, width, layout);
  }
  for (int width = 1; width <= 4; width++) are_written_again(kind, width);
}

// A strip or a fan is written as a list, so the output has the indices as they were understood.
static void indices_of_each_type_and_mode(void **state) {
  (void)state;
  static const int order[] = {5, 0, 3, 2, 1};
  static const struct {
    int mode, count, corners[10];
  } modes[] = {{2, 10, {5, 0, 0, 3, 3, 2, 2, 1, 1, 5}},
               {3, 8, {5, 0, 0, 3, 3, 2, 2, 1}},
               {5, 9, {5, 0, 3, 0, 2, 3, 3, 2, 1}},
               {6, 9, {5, 0, 3, 5, 3, 2, 5, 2, 1}}};
  for (int t = 0; t < LENGTH_OF(index_types); t++)
    for (int m = 0; m < LENGTH_OF(modes); m++) {
      int size = size_of_component(index_types[t]);
      unsigned char bytes[sizeof order];
      for (int i = 0; i < LENGTH_OF(order); i++)
        store_component(bytes + i * size, index_types[t], order[i]);
      Document document = with_positions();
      int view = add_view(&document, bytes, LENGTH_OF(order) * size, 0);
      add_accessor(&document, printed("\"bufferView\": %d, \"componentType\": %d,"
                                      " \"type\": \"SCALAR\", \"count\": %d",
                                      view, index_types[t], LENGTH_OF(order)));
      const char *mesh =
          one_primitive(printed("\"mode\": %d, \"attributes\": {\"POSITION\": 0}, \"indices\": 1},"
                                " {\"mode\": 0, \"attributes\": {\"POSITION\": 0}",
                                modes[m].mode));
      const char *glb = warped_model(&document, mesh, "offset.z = 1.0;", "");
      Elements indices = elements_in(glb, 0, "indices");
      Elements positions = elements_in(glb, 0, "POSITION");
      assert_int_equal(indices.count, modes[m].count);
      for (int i = 0; i < indices.count; i++)
        assert_true(positions.values[3 * (int)indices.values[i]] == modes[m].corners[i]);
    }
}

// In the bind pose, a skinned mesh is placed by its joint times that joint's inverse bind matrix.
static void matrices_are_read_by_columns(void **state) {
  (void)state;
  static const float matrices[2][16] = {{9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9},
                                        {1, 2, 3, 0, 4, 5, 6, 0, 7, 8, 10, 0, 11, 12, 13, 1}};
  static const char *const layouts[] = {
      "\"bufferView\": 1, \"byteOffset\": 64",
      ("\"bufferView\": 1, \"sparse\": {\"count\": 1, \"values\": {\"bufferView\": 1,"
       " \"byteOffset\": 64}, \"indices\": {\"bufferView\": 0, \"componentType\": 5125}}")};
  for (int i = 0; i < LENGTH_OF(layouts); i++) {
    Document document = with_positions();
    add_view(&document, matrices, sizeof matrices, 0);
    add_accessor(&document, printed("%s, \"componentType\": %d, \"type\": \"MAT4\", \"count\": 1",
                                    layouts[i], FLOAT));
    const char *members =
        printed("%s, \"skins\": [{\"joints\": [1], \"inverseBindMatrices\": 1}],"
                " \"nodes\": [{\"mesh\": 0, \"skin\": 0}, {\"translation\": [100, 0, 0]}]",
                one_primitive("\"mode\": 0, \"attributes\": {\"POSITION\": 0}"));
    const char *warp = "position = (modelMatrix * vec4(position.xy, 2, 1)).xyz;";
    Elements positions =
        elements_in(warped_model(&document, members, warp, "--node-space"), 0, "POSITION");
    const float *m = matrices[1];
    for (int v = 0; v < COUNT; v++)
      for (int row = 0; row < 3; row++) {
        double wanted = (double)m[row] * v + (double)m[4 + row] * (v % 2) + 2.0 * m[8 + row];
        assert_true(positions.values[3 * v + row] == wanted + m[12 + row] + (row ? 0 : 100));
      }
  }
}

static void what_cannot_be_read_is_named(void **state) {
  (void)state;
  static const char *const accessors[][2] = {
      {"\"componentType\": 5124, \"type\": \"SCALAR\"", "cannot be read: SCALAR of 5124"},
      {"\"componentType\": 5126, \"type\": \"MAT3\"", "cannot be read: MAT3"},
      {"\"componentType\": 5126, \"type\": \"VEC3\", \"bufferView\": 0, \"byteOffset\": 4",
       "runs past the end"},
      {"\"componentType\": 5126, \"type\": \"VEC3\", \"bufferView\": 1", "no bufferViews[1]"},
      {"\"componentType\": 5126, \"type\": \"SCALAR\", \"sparse\": {\"count\": 1, \"values\": {},"
       " \"indices\": {\"bufferView\": 0, \"byteOffset\": 12, \"componentType\": 5125}}",
       "sparse index past its end"}};
  const char *mesh = one_primitive("\"attributes\": {\"POSITION\": 0, \"_PROBE\": 1}");
  for (int i = 0; i < LENGTH_OF(accessors); i++) {
    Document document = with_positions();
    add_accessor(&document, printed("\"count\": %d, %s", COUNT, accessors[i][0]));
    Outcome outcome = try_warp(&document, mesh, "offset.z = 1.0;", "");
    assert_status(outcome, 1);
    assert_contains(outcome.errors, accessors[i][1]);
  }
}

int main(void) {
  const struct CMUnitTest fixed[] = {cmocka_unit_test(indices_of_each_type_and_mode),
                                     cmocka_unit_test(matrices_are_read_by_columns),
                                     cmocka_unit_test(what_cannot_be_read_is_named)};
  struct CMUnitTest each[LENGTH_OF(kinds)];
  for (int i = 0; i < LENGTH_OF(kinds); i++)
    each[i] = (struct CMUnitTest){kinds[i].name, in_every_width_and_layout,
                                  .initial_state = (void *)&kinds[i]};
  return cmocka_run_group_tests(fixed, NULL, NULL) + cmocka_run_group_tests(each, NULL, NULL) != 0;
}
