#include "build.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../support/files.h"
#include "../support/process.h"
#include "host_shader.h"
#include "precomputed.h"

const char *vector_text(Vec3 a) { return printed("(%.9g, %.9g, %.9g)", a.x, a.y, a.z); }

static const char *fragment_path(void) {
  static char path[4096];
  if (!*path) snprintf(path, sizeof path, "%s", path_in(scratch_folder(), "pixel.frag"));
  return path;
}

const char *flags_for(const Build *build) {
  if (build->is_plain_glsl) return "was not run: this is plain GLSL";
  const char *targets[] = {"vertex", "function", "function", "function", "splice"};
  const char *dialects[] = {"300es", "100", "310es", "330", "450"};
  const char *normals[] = {"", " --normals none",
                           printed(" --normals differences:%g", DIFFERENCE_STEP)};
  const char *pixels = printed(" --normals pixel --fragment %s", fragment_path());
  return printed("-t %s --std %s%s%s %s", targets[build->target], dialects[build->dialect],
                 build->is_for_pixels ? pixels : normals[build->normals],
                 build->in_world && !build->knows_space ? " --space world" : "",
                 build->flags ? build->flags : "");
}

static const char *shader_for(const char *source, const char *flags, const Build *build) {
  if (build->is_plain_glsl) return source;
  // OpenGL has all of Vulkan's layout qualifiers but the descriptor set.
  if (build->target == VERTEX) return replaced(compiled_warp(source, flags), "set = 0, ", "");
  const char *path = path_in(scratch_folder(), "reflect.json");
  const char *code = compiled_warp(source, printed("%s --name w --reflect %s", flags, path));
  return host_shader(build, code, load_text(path));
}

static const char *precomputing_shader(const char *source, const char *flags, const Build *build,
                                       MesaRun *run) {
  const char *folder = scratch_folder();
  const char *header = path_in(folder, "precompute.h");
  const char *reflection = path_in(folder, "reflect.json");
  flags = printed("%s --name w --precompute %s --reflect %s", flags, header, reflection);
  const char *shader = shader_for(source, flags, build);
  set_precomputed(run, header, load_text(reflection), build->time);
  return shader;
}

// A point has no size on the surface, so nothing is filtered, and no attribute has a slope.
static MesaOutput paint_normals(MesaRun run, const Build *build) {
  int side = (int)ceil(sqrt(run.vertex_count));
  float *places = pool_allocate(sizeof(float[2]) * run.vertex_count), *next = places;
  for (int i = 0; i < run.vertex_count; i++) {
    int row = i / side;
    *next++ = (float)(2 * (i % side) + 1) / (float)side - 1;
    *next++ = (float)(2 * row + 1) / (float)side - 1;
  }
  mesa_add_attribute(&run, (MesaAttribute){"aPlace", 2, places});
  const char *main =
      printed("%s vec2 aPlace;\nvoid main()", build->dialect == ES_100 ? "attribute" : "in");
  run.shader =
      replaced(replaced(run.shader, "void main()", main), "uProjectionMatrix * viewPosition",
               "vec4(aPlace, 0.0, 1.0);\ngl_PointSize = 1.0");
  const char *fragment = replaced(load_text(fragment_path()), "abs(viewNormal)", "viewNormal");
  if (build->edit)
    fragment =
        replaced(build->edit(fragment), "#pragma STDGL invariant(all)", "precision highp float;");
  const float *pixels = mesa_paint(&run, replaced(fragment, "set = 0, ", ""), side, true);
  MesaOutput normals = {"vNormal", 3, pool_allocate(sizeof(float[3]) * run.vertex_count)};
  for (size_t i = 0; i < (size_t)run.vertex_count; i++)
    memcpy(normals.values + 3 * i, pixels + 4 * i, sizeof(float[3]));
  return normals;
}

static void run_shader(MesaRun *run, const Build *build) {
  const char *outputs[][4] = {
      [VERTEX] = {"vPosition", "vNormal", "gl_Position"},
      [POSITION_FUNCTION] = {"vPosition", "vNormal", "vTangent"},
      [NORMAL_FUNCTION] = {"vPosition", "vNormal", "vTangent"},
      [TANGENT_FUNCTION] = {"vPosition", "vNormal", "vTangent"},
      [SPLICE] = {"vPosition", "vByX", "vByY", "vByZ"},
  };
  int count = 0;
  if (build->varying) run->outputs[count++].name = build->varying;
  for (int i = 0; i < 4; i++) run->outputs[count++].name = outputs[build->target][i];
  run->textures[0] = build->texture;
  MesaOutput *normals = &run->outputs[count - 3];
  if (build->is_for_pixels) normals->name = "vRestNormal";
  mesa_run(run);
  if (build->is_for_pixels) *normals = paint_normals(*run, build);
}

// The splice target leaves the normal to its host, which would do this.
static Vec3 normal_from_columns(const MesaOutput columns[3], int vertex, Vec3 normal) {
  Mat3 jacobian = {plus(output_at(&columns[0], vertex), vec3(1, 0, 0)),
                   plus(output_at(&columns[1], vertex), vec3(0, 1, 0)),
                   plus(output_at(&columns[2], vertex), vec3(0, 0, 1))};
  Vec3 area = carried_area(jacobian, normal);
  return is_finite(area) ? unit(area) : vec3(0, 0, 0);
}

static Vertex result_at(const Warped *warped, Target target, const MesaOutput *outputs, int i) {
  Vertex result = {.position = output_at(&outputs[0], i), .normal = output_at(&outputs[1], i)};
  Vec3 third = output_at(&outputs[2], i);
  if (target == TANGENT_FUNCTION) result.tangent = third;
  if (target == SPLICE)
    result.normal = normal_from_columns(outputs + 1, i, warped->before.vertices[i].normal);
  double slack = 1e-5 * (1 + norm(result.position));
  if (target == VERTEX && norm(minus(third, projected(result.position))) > slack)
    fail_test("%s\ngl_Position is not the projection of vPosition", warped->shader);
  return result;
}

Warped run_warp(const char *source, const Build *build, Mesh mesh) {
  const Scene *scene = build->scene ? build->scene : &skewed_scene;
  Warped warped = {source, flags_for(build), .before = mesh};
  MesaRun run = scene_run(scene, mesh);
  for (const MesaUniform *uniform = build->uniforms; uniform->name; uniform++)
    mesa_set_uniform(&run, *uniform);
  if (build->keeps_everything) setenv("WARPC_KEEP", "1", 1);
  if (build->precomputes)
    warped.shader = precomputing_shader(source, warped.flags, build, &run);
  else
    warped.shader = shader_for(source, warped.flags, build);
  if (build->keeps_everything) unsetenv("WARPC_KEEP");
  if (build->edit) warped.shader = build->edit(warped.shader);
  run.shader = warped.shader;
  run_shader(&run, build);
  warped.varying = run.outputs[0];

  // Only the vertex target applies the matrices.
  if (build->target != VERTEX) scene = &plain_scene;
  Placement into_warp = build->in_world ? scene->model : plain_scene.model;
  Placement from_view = followed_by(undone(followed_by(scene->model, scene->view)), into_warp);
  const MesaOutput *outputs = run.outputs + (build->varying != NULL);
  warped.before.vertices = pool_allocate(mesh.count * sizeof(Vertex));
  warped.after = pool_allocate(mesh.count * sizeof(Vertex));
  for (int i = 0; i < mesh.count; i++) {
    warped.before.vertices[i] = placed(into_warp, mesh.vertices[i]);
    warped.after[i] = placed(from_view, result_at(&warped, build->target, outputs, i));
  }
  return warped;
}
