#include "mesa_inputs.h"

#include <string.h>

#include "mesa_textures.h"

enum { BLOCK_SIZE = 16384 }; // the least that OpenGL allows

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
    {GL_FLOAT_MAT2x3, 3, 2, true},
    {GL_FLOAT_MAT2x4, 4, 2, true},
    {GL_FLOAT_MAT3x2, 2, 3, true},
    {GL_FLOAT_MAT3x4, 4, 3, true},
    {GL_FLOAT_MAT4x2, 2, 4, true},
    {GL_FLOAT_MAT4x3, 3, 4, true},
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

float *mesa_invent(const char *name, int count, bool are_whole) {
  uint32_t state = 0;
  for (; *name; name++) state = state * 31 + *name;
  float *values = pool_allocate(count * sizeof *values);
  for (int i = 0; i < count; i++) {
    state = (state ^ state >> 15) * 2654435761U + 1;
    values[i] = are_whole ? (float)(state >> 26) : (float)(state >> 16) / 32768 - 1;
  }
  return values;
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

static void feed_textures(const MesaRun *run, MesaObjects *objects, const Active *active,
                          bool is_array, int *unit) {
  for (int i = 0; i < active->length; i++) {
    const char *name = is_array ? printed("%s[%d]", active->name, i) : active->name;
    mesa_feed_texture(run, objects, name, active->type, (*unit)++);
  }
}

static void set_plain_uniform(GLint location, MesaShape shape, int length, const void *values) {
  const PFNGLUNIFORM1FVPROC floats[] = {glUniform1fv, glUniform2fv, glUniform3fv, glUniform4fv};
  const PFNGLUNIFORM1IVPROC integers[] = {glUniform1iv, glUniform2iv, glUniform3iv, glUniform4iv};
  const PFNGLUNIFORM1UIVPROC naturals[] = {glUniform1uiv, glUniform2uiv, glUniform3uiv,
                                           glUniform4uiv};
  const PFNGLUNIFORMMATRIX2FVPROC matrices[3][3] = {
      {glUniformMatrix2fv, glUniformMatrix2x3fv, glUniformMatrix2x4fv},
      {glUniformMatrix3x2fv, glUniformMatrix3fv, glUniformMatrix3x4fv},
      {glUniformMatrix4x2fv, glUniformMatrix4x3fv, glUniformMatrix4fv}};
  if (shape.columns > 1)
    matrices[shape.columns - 2][shape.rows - 2](location, length, GL_FALSE, values);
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
      GLintptr offset = property(program, active, GL_UNIFORM_BLOCK_INDEX) * BLOCK_SIZE +
                        property(program, active, GL_UNIFORM_OFFSET) +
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
  MesaUniform invented = {active->name, count};
  if (!given->name && run->invents) {
    invented.values = mesa_invent(active->name, count, !shape.is_float);
    given = &invented;
  }
  if (!given->name || given->count < count)
    fail_test("%s\nneeds %d numbers for the uniform %s", run->shader, count, active->name);
  const void *values = as_shader_type(shape, given->values, count);
  if (property(program, active, GL_UNIFORM_BLOCK_INDEX) >= 0)
    set_block_member(program, active, values);
  else
    set_plain_uniform(glGetUniformLocation(program, active->name), shape, active->length, values);
}

// Each block has a stretch of one buffer.
static void bind_blocks(const MesaObjects *objects) {
  GLint count = 0;
  glGetProgramiv(objects->program, GL_ACTIVE_UNIFORM_BLOCKS, &count);
  glBindBuffer(GL_UNIFORM_BUFFER, objects->block);
  glBufferData(GL_UNIFORM_BUFFER, (GLsizeiptr)count * BLOCK_SIZE, NULL, GL_STATIC_DRAW);
  for (int i = 0; i < count; i++) {
    glUniformBlockBinding(objects->program, i, i);
    glBindBufferRange(GL_UNIFORM_BUFFER, i, objects->block, (GLintptr)i * BLOCK_SIZE, BLOCK_SIZE);
  }
}

static void feed_uniforms(const MesaRun *run, MesaObjects *objects) {
  bind_blocks(objects);
  GLint count = 0;
  int unit = 0;
  glGetProgramiv(objects->program, GL_ACTIVE_UNIFORMS, &count);
  for (Active active = {0}; active.index < (GLuint)count; active.index++) {
    glGetActiveUniform(objects->program, active.index, sizeof active.name, NULL, &active.length,
                       &active.type, active.name);
    bool is_array = active.name[strlen(active.name) - 1] == ']';
    if (is_array) *strrchr(active.name, '[') = '\0';
    if (mesa_is_sampler(active.type))
      feed_textures(run, objects, &active, is_array, &unit);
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
