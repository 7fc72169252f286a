#include "mesa.h"

#include <string.h>

#include "mesa_inputs.h"

enum { LOG_SIZE = 4096 };

static MesaObjects objects;

void mesa_add_attribute(MesaRun *run, MesaAttribute attribute) {
  int i = 0;
  while (run->attributes[i].name) i++;
  if (i == LENGTH_OF(run->attributes) - 1) fail_test("too many attributes");
  run->attributes[i] = attribute;
}

void mesa_set_uniform(MesaRun *run, MesaUniform uniform) {
  int i = 0;
  while (run->uniforms[i].name && strcmp(run->uniforms[i].name, uniform.name) != 0) i++;
  if (i == LENGTH_OF(run->uniforms) - 1) fail_test("too many uniforms");
  run->uniforms[i] = uniform;
}

static const char *version_line(const char *shader) {
  const char *line = strstr(shader, "#version");
  return line ? printed("%.*s", (int)strcspn(line, "\n"), line) : "#version 100";
}

static void attach_stage(GLenum stage, const char *text) {
  GLuint shader = glCreateShader(stage);
  glShaderSource(shader, 1, &text, NULL);
  glCompileShader(shader);
  GLint is_compiled = 0;
  char log[LOG_SIZE] = "";
  glGetShaderiv(shader, GL_COMPILE_STATUS, &is_compiled);
  glGetShaderInfoLog(shader, sizeof log, NULL, log);
  if (!is_compiled) fail_test("%s\nMesa cannot compile this:\n%s", text, log);
  glAttachShader(objects.program, shader);
  glDeleteShader(shader);
}

static void link_program(const MesaRun *run, const char *fragment) {
  attach_stage(GL_VERTEX_SHADER, run->shader);
  attach_stage(GL_FRAGMENT_SHADER, fragment);
  const char *names[LENGTH_OF(run->outputs)];
  int count = 0;
  while ((names[count] = run->outputs[count].name)) count++;
  glTransformFeedbackVaryings(objects.program, count, names, GL_INTERLEAVED_ATTRIBS);
  glLinkProgram(objects.program);
  GLint is_linked = 0;
  char log[LOG_SIZE] = "";
  glGetProgramiv(objects.program, GL_LINK_STATUS, &is_linked);
  glGetProgramInfoLog(objects.program, sizeof log, NULL, log);
  if (!is_linked) fail_test("%s\nMesa cannot link this:\n%s", run->shader, log);
  glUseProgram(objects.program);
}

static MesaShape output_shape(int index, GLsizei *length) {
  GLenum type = 0;
  char name[1];
  glGetTransformFeedbackVarying(objects.program, index, sizeof name, NULL, length, &type, name);
  return mesa_shape(type);
}

// Fills in the components of each output, and returns the bytes that all the vertices write.
static GLsizeiptr measure_outputs(MesaRun *run) {
  GLsizeiptr size = 0;
  for (int i = 0; run->outputs[i].name; i++) {
    GLsizei length = 0;
    MesaShape shape = output_shape(i, &length);
    run->outputs[i].components = length * shape.rows * shape.columns;
    size += (GLsizeiptr)sizeof(float) * run->outputs[i].components * run->vertex_count;
  }
  return size;
}

static void open_program(const MesaRun *run, const char *fragment) {
  const char *version = version_line(run->shader);
  mesa_use_context(!strstr(version, " es") && !strstr(version, "100"));
  objects.program = glCreateProgram();
  glGenVertexArrays(1, &objects.vertex_array);
  glGenBuffers(1, &objects.feedback);
  glGenBuffers(1, &objects.block);
  glGenBuffers(LENGTH_OF(objects.attributes), objects.attributes);
  glGenTextures(LENGTH_OF(objects.textures), objects.textures);
  glBindVertexArray(objects.vertex_array);
  link_program(run, fragment);
  mesa_feed(run, &objects);
}

void mesa_open(MesaRun *run) {
  open_program(run, printed("%s\nvoid main() {}\n", version_line(run->shader)));
  glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, objects.feedback);
  glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, measure_outputs(run) * (run->instance + 1), NULL,
               GL_STREAM_READ);
}

void mesa_draw(const MesaRun *run) {
  glBeginTransformFeedback(GL_POINTS);
  glDrawArraysInstanced(GL_POINTS, 0, run->vertex_count, run->instance + 1);
  glEndTransformFeedback();
  glFinish();
  GLenum error = glGetError();
  if (error) fail_test("%s\ngave OpenGL error 0x%x", run->shader, error);
}

typedef union {
  float real;
  GLint integer;
} Word;

static void read_outputs(MesaRun *run) {
  GLsizeiptr size = measure_outputs(run), stride = size / run->vertex_count / sizeof(Word);
  const Word *words =
      glMapBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, size * run->instance, size, GL_MAP_READ_BIT);
  for (int i = 0; run->outputs[i].name; words += run->outputs[i++].components) {
    GLsizei length = 0;
    bool is_float = output_shape(i, &length).is_float;
    int components = run->outputs[i].components, count = components * run->vertex_count;
    run->outputs[i].values = pool_allocate(count * sizeof(float));
    for (int k = 0; k < count; k++) {
      Word word = words[k / components * stride + k % components];
      run->outputs[i].values[k] = is_float ? word.real : (float)word.integer;
    }
  }
  glUnmapBuffer(GL_TRANSFORM_FEEDBACK_BUFFER);
}

static void close_program(void) {
  glUseProgram(0);
  glDeleteProgram(objects.program);
  glDeleteVertexArrays(1, &objects.vertex_array);
  glDeleteBuffers(1, &objects.feedback);
  glDeleteBuffers(1, &objects.block);
  glDeleteBuffers(LENGTH_OF(objects.attributes), objects.attributes);
  glDeleteTextures(LENGTH_OF(objects.textures), objects.textures);
}

void mesa_close(MesaRun *run) {
  read_outputs(run);
  close_program();
}

float *mesa_paint(const MesaRun *run, const char *fragment, int side, bool as_points) {
  MesaRun silent = *run;
  silent.outputs[0].name = NULL;
  open_program(&silent, fragment);
  float *pixels = pool_allocate(sizeof(float[4]) * side * side);
  glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA32F, side, side);
  glViewport(0, 0, side, side);
  glDisable(GL_RASTERIZER_DISCARD);
  glClear(GL_COLOR_BUFFER_BIT);
  glDrawArrays(as_points ? GL_POINTS : GL_TRIANGLES, 0, run->vertex_count);
  glReadPixels(0, 0, side, side, GL_RGBA, GL_FLOAT, pixels);
  glEnable(GL_RASTERIZER_DISCARD);
  GLenum error = glGetError();
  if (error) fail_test("%s\ngave OpenGL error 0x%x", fragment, error);
  close_program();
  return pixels;
}

void mesa_run(MesaRun *run) {
  mesa_open(run);
  mesa_draw(run);
  mesa_close(run);
}

int mesa_uniform_offset(const char *name) {
  GLuint index = GL_INVALID_INDEX;
  glGetUniformIndices(objects.program, 1, &name, &index);
  if (index == GL_INVALID_INDEX) fail_test("the shader has no uniform %s", name);
  GLint offset = -1;
  glGetActiveUniformsiv(objects.program, 1, &index, GL_UNIFORM_OFFSET, &offset);
  return offset;
}

const char *mesa_renderer(void) {
  mesa_use_context(false);
  return printed("%s, %s", glGetString(GL_RENDERER), glGetString(GL_VERSION));
}
