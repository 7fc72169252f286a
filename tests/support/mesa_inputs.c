#include "mesa_inputs.h"

#include <string.h>

// An attribute or uniform that the program uses.
typedef struct {
  GLuint index;
  GLint length;
  GLenum type;
  char name[512];
} Active;

#define UNSIGNED(type, rows) \
  { type, rows, 1, .is_unsigned = true }

static const MesaShape shapes[] = {
    {GL_FLOAT, 1, 1, true},
    {GL_FLOAT_VEC2, 2, 1, true},
    {GL_FLOAT_VEC3, 3, 1, true},
    {GL_FLOAT_VEC4, 4, 1, true},
    {GL_FLOAT_MAT2, 2, 2, true},
    {GL_FLOAT_MAT3, 3, 3, true},
    {GL_FLOAT_MAT4, 4, 4, true},
    {GL_INT, 1, 1, false},
    {GL_INT_VEC2, 2, 1, false},
    {GL_INT_VEC3, 3, 1, false},
    {GL_INT_VEC4, 4, 1, false},
    {GL_BOOL, 1, 1, false},
    {GL_BOOL_VEC2, 2, 1, false},
    {GL_BOOL_VEC3, 3, 1, false},
    {GL_BOOL_VEC4, 4, 1, false},
    UNSIGNED(GL_UNSIGNED_INT, 1),
    UNSIGNED(GL_UNSIGNED_INT_VEC2, 2),
    UNSIGNED(GL_UNSIGNED_INT_VEC3, 3),
    UNSIGNED(GL_UNSIGNED_INT_VEC4, 4),
};

MesaShape mesa_shape(GLenum type) {
  for (int i = 0; i < LENGTH_OF(shapes); i++)
    if (shapes[i].type == type) return shapes[i];
  fail_test("the shader has a variable of OpenGL type 0x%x, which the tests cannot pass", type);
}

static const void *as_shader_type(MesaShape shape, const float *values, int count) {
  if (shape.is_float) return values;
  GLint *integers = pool_allocate(count * sizeof *integers);
  for (int i = 0; i < count; i++) integers[i] = (GLint)(GLuint)(int64_t)values[i];
  return integers;
}

static void feed_attribute(const MesaRun *run, MesaObjects *objects, const Active *active) {
  const MesaAttribute *given = run->attributes;
  while (given->name && strcmp(given->name, active->name) != 0) given++;
  if (!given->name) fail_test("%s\nneeds the attribute %s", run->shader, active->name);
  MesaShape shape = mesa_shape(active->type);
  int count = run->vertex_count * given->components, rows = given->components / shape.columns;
  glBindBuffer(GL_ARRAY_BUFFER, objects->attributes[given - run->attributes]);
  glBufferData(GL_ARRAY_BUFFER, count * (GLsizeiptr)sizeof(float),
               as_shader_type(shape, given->values, count), GL_STATIC_DRAW);
  for (int column = 0; column < shape.columns; column++) {
    GLuint location = glGetAttribLocation(objects->program, active->name) + column;
    GLsizei stride = given->components * (GLsizei)sizeof(float);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL takes the offset as a pointer
    const void *start = (const void *)(sizeof(float) * rows * column);
    glEnableVertexAttribArray(location);
    if (shape.is_float)
      glVertexAttribPointer(location, rows, GL_FLOAT, GL_FALSE, stride, start);
    else
      glVertexAttribIPointer(location, rows, shape.is_unsigned ? GL_UNSIGNED_INT : GL_INT, stride,
                             start);
  }
}

static void feed_texture(const MesaRun *run, MesaObjects *objects, const Active *active) {
  const MesaTexture *given = run->textures;
  while (given->name && strcmp(given->name, active->name) != 0) given++;
  if (!given->name) fail_test("%s\nneeds the texture %s", run->shader, active->name);
  int unit = (int)(given - run->textures);
  glActiveTexture(GL_TEXTURE0 + unit);
  glBindTexture(GL_TEXTURE_2D, objects->textures[unit]);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, given->width, given->height, 0, GL_RGBA, GL_FLOAT,
               given->texels);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  glUniform1i(glGetUniformLocation(objects->program, active->name), unit);
}

static void set_plain_uniform(GLint location, MesaShape shape, int length, const void *values) {
  const PFNGLUNIFORM1FVPROC floats[] = {glUniform1fv, glUniform2fv, glUniform3fv, glUniform4fv};
  const PFNGLUNIFORM1IVPROC integers[] = {glUniform1iv, glUniform2iv, glUniform3iv, glUniform4iv};
  const PFNGLUNIFORM1UIVPROC naturals[] = {glUniform1uiv, glUniform2uiv, glUniform3uiv,
                                           glUniform4uiv};
  const PFNGLUNIFORMMATRIX2FVPROC matrices[] = {glUniformMatrix2fv, glUniformMatrix3fv,
                                                glUniformMatrix4fv};
  if (shape.columns > 1)
    matrices[shape.columns - 2](location, length, GL_FALSE, values);
  else if (shape.is_float)
    floats[shape.rows - 1](location, length, values);
  else if (shape.is_unsigned)
    naturals[shape.rows - 1](location, length, values);
  else
    integers[shape.rows - 1](location, length, values);
}

static GLint property(GLuint program, const Active *active, GLenum which) {
  GLint value = 0;
  glGetActiveUniformsiv(program, 1, &active->index, which, &value);
  return value;
}

static void set_block_member(GLuint program, const Active *active, const float *values) {
  MesaShape shape = mesa_shape(active->type);
  for (int element = 0; element < active->length; element++)
    for (int column = 0; column < shape.columns; column++, values += shape.rows) {
      GLintptr offset = property(program, active, GL_UNIFORM_OFFSET) +
                        element * property(program, active, GL_UNIFORM_ARRAY_STRIDE) +
                        column * property(program, active, GL_UNIFORM_MATRIX_STRIDE);
      glBufferSubData(GL_UNIFORM_BUFFER, offset, shape.rows * (GLsizeiptr)sizeof(float), values);
    }
}

static void feed_uniform(const MesaRun *run, GLuint program, const Active *active) {
  const MesaUniform *given = run->uniforms;
  while (given->name && strcmp(given->name, active->name) != 0) given++;
  MesaShape shape = mesa_shape(active->type);
  int count = active->length * shape.rows * shape.columns;
  if (!given->name || given->count < count)
    fail_test("%s\nneeds %d numbers for the uniform %s", run->shader, count, active->name);
  const void *values = as_shader_type(shape, given->values, count);
  if (property(program, active, GL_UNIFORM_BLOCK_INDEX) >= 0)
    set_block_member(program, active, values);
  else
    set_plain_uniform(glGetUniformLocation(program, active->name), shape, active->length, values);
}

static void feed_uniforms(const MesaRun *run, MesaObjects *objects) {
  enum { SMALLEST_BLOCK_LIMIT = 16384 };
  glBindBufferBase(GL_UNIFORM_BUFFER, 0, objects->block);
  glBufferData(GL_UNIFORM_BUFFER, SMALLEST_BLOCK_LIMIT, NULL, GL_STATIC_DRAW);
  GLint count = 0;
  glGetProgramiv(objects->program, GL_ACTIVE_UNIFORMS, &count);
  for (Active active = {0}; active.index < (GLuint)count; active.index++) {
    glGetActiveUniform(objects->program, active.index, sizeof active.name, NULL, &active.length,
                       &active.type, active.name);
    active.name[strcspn(active.name, "[")] = '\0';
    if (active.type == GL_SAMPLER_2D)
      feed_texture(run, objects, &active);
    else
      feed_uniform(run, objects->program, &active);
  }
}

void mesa_feed(const MesaRun *run, MesaObjects *objects) {
  GLint count = 0;
  glGetProgramiv(objects->program, GL_ACTIVE_ATTRIBUTES, &count);
  for (Active active = {0}; active.index < (GLuint)count; active.index++) {
    glGetActiveAttrib(objects->program, active.index, sizeof active.name, NULL, &active.length,
                      &active.type, active.name);
    if (strncmp(active.name, "gl_", 3) != 0) feed_attribute(run, objects, &active);
  }
  feed_uniforms(run, objects);
}
