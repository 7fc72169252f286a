// The evaluator gives what Mesa gives for the same warp: positions and normals.
#include <math.h>
#include <string.h>

#include "../support/files.h"
#include "../support/mesa.h"
#include "compiled.h"
#include "graphs.h"

enum { VERTICES = 200, WIDTH = 8, HEIGHT = 4, DEPTH = 6 };

// Unless the position is invariant, Mesa merges constants, and so changes hashes.
static const char template[] =
    "{{version}}\n{{declarations}}\ninvariant gl_Position;\n"
    "in vec3 aPosition, aNormal;\nout vec3 vNormal;\n"
    "uniform vec2 uv;\nuniform vec4 color;\nuniform mat4 modelMatrix;\n"
    "void main() {\n  vec3 position = aPosition, normal = aNormal;\n"
    "  {{warp}}\n  vNormal = normal;\n  gl_Position = position.xyzz;\n}\n";

typedef struct {
  Built *built;
  Evaluator *evaluator;
  MesaRun run;
  uint64_t seed;
  int texture_count;
} Trial;

static float *random_floats(Trial *trial, int count) {
  float *values = pool_allocate(count * sizeof *values);
  for (int i = 0; i < count; i++) values[i] = (float)roll(&trial->seed);
  return values;
}

static void bind_texture(Trial *trial, const Global *input) {
  int height = input->type->shape == SHAPE_CUBE ? WIDTH : HEIGHT;
  int count = 4 * WIDTH * height * DEPTH;
  float *texels = random_floats(trial, count);
  for (int i = 0; input->type->texel != TYPE_FLOAT && i < count; i++)
    texels[i] = floorf(50 * texels[i] + 50);
  Texture *texture = pool_allocate(sizeof *texture);
  *texture = (Texture){WIDTH, height, texels, WRAP_CLAMP, DEPTH};
  evaluator_bind_texture(trial->evaluator, input->input, texture);
  const char *name = input->leaf ? input->leaf->path : input->name;
  trial->run.textures[trial->texture_count++] = (MesaTexture){name, WIDTH, height, texels, DEPTH};
}

// The evaluator finds a default by itself. Other uniforms get random values.
static void bind_uniform(Trial *trial, const Global *input) {
  int size = input->type->size;
  float *values = random_floats(trial, size);
  double *wide = pool_allocate(size * sizeof *wide);
  TypeKind kind = element_or_self(input->type)->kind;
  for (int i = 0; i < size; i++) {
    if (kind != TYPE_FLOAT) values[i] = kind == TYPE_BOOL ? 1 : 2;
    if (input->default_values) values[i] = (float)input->default_values[i];
    wide[i] = values[i];
  }
  if (!input->default_values) evaluator_bind(trial->evaluator, input->input, wide);
  mesa_set_uniform(&trial->run, (MesaUniform){input->name, size, values});
}

static void bind_inputs(Trial *trial) {
  const Module *module = trial->built->module;
  evaluator_bind_module(trial->evaluator, module);
  for (int i = 0; i < module->inputs.count; i++) {
    const Global *input = &module->inputs.items[i];
    if (!input->is_used || i == INPUT_POSITION || i == INPUT_NORMAL) continue;
    if (input->type->kind == TYPE_SAMPLER)
      bind_texture(trial, input);
    else
      bind_uniform(trial, input);
  }
}

static double distance_from(const Trial *trial, int result, const float *expected,
                            bool normalises) {
  double got[3], distance = 0;
  for (int i = 0; i < 3; i++)
    got[i] = evaluator_value(trial->evaluator, trial->built->graph->results.items[result + i]);
  double length = hypot(hypot(got[0], got[1]), got[2]);
  for (int i = 0; i < 3; i++)
    distance = hypot(distance, (normalises && length > 0 ? got[i] / length : got[i]) - expected[i]);
  return normalises ? distance : distance / (1 + length);
}

static void assert_agrees(const char *warp) {
  Trial trial = {build_graph(warp, ROUTINE_NORMAL), .seed = 7};
  trial.evaluator =
      evaluator_create(trial.built->graph, trial.built->graph->arena, PRECISION_FLOAT);
  WarpcOptions options = test_options();
  options.slopes = WARPC_SLOPES_NONE;
  options.template_text = (WarpcText){"test.vert", template, strlen(template)};
  trial.run = (MesaRun){compiled(options, warp).output, VERTICES,
                        .outputs = {{"gl_Position"}, {"vNormal"}}};
  const float *positions = random_floats(&trial, 3 * VERTICES);
  const float *normals = random_floats(&trial, 3 * VERTICES);
  mesa_add_attribute(&trial.run, (MesaAttribute){"aPosition", 3, positions});
  mesa_add_attribute(&trial.run, (MesaAttribute){"aNormal", 3, normals});
  bind_inputs(&trial);
  mesa_run(&trial.run);

  double position[3], normal[3];
  evaluator_bind(trial.evaluator, INPUT_POSITION, position);
  evaluator_bind(trial.evaluator, INPUT_NORMAL, normal);
  for (int vertex = 0; vertex < VERTICES; vertex++) {
    for (int i = 0; i < 3; i++) position[i] = positions[3 * vertex + i];
    for (int i = 0; i < 3; i++) normal[i] = normals[3 * vertex + i];
    evaluator_run(trial.evaluator);
    // Mesa's asin and acos are coarser than the C library's.
    double moved =
        distance_from(&trial, RESULT_POSITION, trial.run.outputs[0].values + 4 * vertex, false);
    double turned =
        distance_from(&trial, RESULT_NORMAL, trial.run.outputs[1].values + 3 * vertex, true);
    if (!(moved < 5e-4 && turned < 2e-3))
      fail_test("%s\nat vertex %d, the position is off by %g and the normal by %g", warp, vertex,
                moved, turned);
  }
  free_built(trial.built);
}

static void agrees_on_an_example(void **state) { assert_agrees(load_text(*state)); }

// These files use the whole language between them.
static void agrees_on_plain_glsl(void **state) {
  const char *text = load_text(*state);
  for (const char *at = text; (at = strstr(at + 1, "\nvec3 try_"));) {
    const char *function = split_at(at, " (")[1];
    // These hash a dot product, whose terms GLSL lets each driver add in its own order.
    if (is_listed("try_fractions try_mixed_and_measured", function)) continue;
    assert_agrees(printed("%s\nposition = %s(position);", text, function));
  }
}

static void agrees_on_a_texture(void **state) {
  (void)state;
  assert_agrees("uniform sampler2D map;\n"
                "offset = 0.1 * texture(map, 0.7 * position.xy + 0.5).gba;\n"
                "offset.x += 0.01 * float(textureSize(map, 0).x - textureSize(map, 0).y);");
}

static void stops_a_loop_that_does_not_end(void **state) {
  (void)state;
  Built *built =
      build_graph("float x = position.x;\nwhile (x < 1) x *= 2;\noffset.y = x;", ROUTINE_NORMAL);
  Context *context = &built->compilation.context;
  Evaluator *evaluator = evaluator_create(built->graph, built->graph->arena, PRECISION_FLOAT);
  if (!setjmp(context->stop)) {
    evaluator_run(evaluator);
    fail_test("the loop ended");
  }
  assert_contains(LAST(context->diagnostics)->message,
                  "this loop has not ended after 1000000 turns");
  assert_int_equal(line_at(&context->sources, LAST(context->diagnostics)->location).number, 2);
  free_built(built);
}

static void a_texture_wraps_in_each_way(void **state) {
  (void)state;
  const float texels[] = {1, 0, 0, 0, 2, 0, 0, 0, 4, 0, 0, 0, 8, 0, 0, 0};
  const double beyond[] = {[WRAP_CLAMP] = 8, [WRAP_REPEAT] = 1.5, [WRAP_MIRROR] = 6};
  const double before[] = {[WRAP_CLAMP] = 1, [WRAP_REPEAT] = 6, [WRAP_MIRROR] = 1.5};
  for (Wrap wrap = 0; wrap < LENGTH_OF(beyond); wrap++) {
    Texture texture = {4, 1, texels, wrap};
    assert_true(texture_sample(&texture, (Reading){sampler_types, {1.25, 0.5}}) == beyond[wrap]);
    assert_true(texture_sample(&texture, (Reading){sampler_types, {-0.25, 0.5}}) == before[wrap]);
  }
  assert_true(texture_sample(NULL, (Reading){sampler_types, {0.3, 0.3}, .channel = 3}) == 1);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(agrees_on_a_texture),
                                     cmocka_unit_test(stops_a_loop_that_does_not_end),
                                     cmocka_unit_test(a_texture_wraps_in_each_way)};
  int failed = cmocka_run_group_tests(tests, NULL, NULL);
  failed += test_each_file("docs/examples/*.warp", agrees_on_an_example);
  failed += test_each_file("tests/mesa/meaning/*.glsl", agrees_on_plain_glsl);
  failed += test_each_file("tests/mesa/meaning/inputs/textures.glsl", agrees_on_plain_glsl);
  return failed != 0;
}
