#include "mesa_textures.h"

#include <math.h>
#include <string.h>

typedef struct {
  GLenum target;
  GLenum samplers[3]; // of floats, ints and uints
} Kind;

static const Kind kinds[] = {
    {GL_TEXTURE_2D, {GL_SAMPLER_2D, GL_INT_SAMPLER_2D, GL_UNSIGNED_INT_SAMPLER_2D}},
    {GL_TEXTURE_3D, {GL_SAMPLER_3D, GL_INT_SAMPLER_3D, GL_UNSIGNED_INT_SAMPLER_3D}},
    {GL_TEXTURE_CUBE_MAP, {GL_SAMPLER_CUBE, GL_INT_SAMPLER_CUBE, GL_UNSIGNED_INT_SAMPLER_CUBE}},
    {GL_TEXTURE_2D_ARRAY,
     {GL_SAMPLER_2D_ARRAY, GL_INT_SAMPLER_2D_ARRAY, GL_UNSIGNED_INT_SAMPLER_2D_ARRAY}}};

typedef struct {
  GLint internal;
  GLenum layout, scalar;
} Format;

static const Format formats[] = {{GL_RGBA32F, GL_RGBA, GL_FLOAT},
                                 {GL_RGBA32I, GL_RGBA_INTEGER, GL_INT},
                                 {GL_RGBA32UI, GL_RGBA_INTEGER, GL_UNSIGNED_INT}};

// Null if the type is no sampler.
static const Format *format_of(GLenum type, GLenum *target) {
  for (int i = 0; i < LENGTH_OF(kinds); i++) {
    *target = kinds[i].target;
    for (int j = 0; j < LENGTH_OF(formats); j++)
      if (kinds[i].samplers[j] == type) return &formats[j];
  }
  return NULL;
}

bool mesa_is_sampler(GLenum type) { return format_of(type, &(GLenum){0}) != NULL; }

static MesaTexture texture_named(const MesaRun *run, const char *name, GLenum target,
                                 bool is_float) {
  for (const MesaTexture *given = run->textures; given->name; given++)
    if (strcmp(given->name, name) == 0) return *given;
  if (!run->invents) fail_test("%s\nneeds the texture %s", run->shader, name);
  int height = target == GL_TEXTURE_CUBE_MAP ? 8 : 4;
  return (MesaTexture){name, 8, height, mesa_invent(name, 4 * 8 * height * 6, !is_float), 6};
}

static void upload(GLenum target, const Format *format, MesaTexture texture) {
  int slice = 4 * texture.width * texture.height;
  int count = target == GL_TEXTURE_2D ? slice : slice * texture.depth;
  GLint *words = pool_allocate(count * sizeof *words);
  memcpy(words, texture.texels, count * sizeof *words);
  for (int i = 0; format->scalar != GL_FLOAT && i < count; i++) words[i] = (GLint)texture.texels[i];
  if (target == GL_TEXTURE_3D || target == GL_TEXTURE_2D_ARRAY) {
    glTexImage3D(target, 0, format->internal, texture.width, texture.height, texture.depth, 0,
                 format->layout, format->scalar, words);
    return;
  }
  if (texture.has_bytes) {
    GLubyte *bytes = pool_allocate(count);
    for (int i = 0; i < count; i++) bytes[i] = (GLubyte)lroundf(255 * texture.texels[i]);
    glTexImage2D(target, 0, GL_RGBA8, texture.width, texture.height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 bytes);
    glGenerateMipmap(target);
    return;
  }
  GLenum image = target == GL_TEXTURE_2D ? target : GL_TEXTURE_CUBE_MAP_POSITIVE_X;
  for (int at = 0; at < count; at += slice)
    glTexImage2D(image++, 0, format->internal, texture.width, texture.height, 0, format->layout,
                 format->scalar, words + at);
}

void mesa_feed_texture(const MesaRun *run, const MesaObjects *objects, const char *name,
                       GLenum type, int unit) {
  if (unit >= LENGTH_OF(objects->textures)) fail_test("too many textures");
  GLenum target = 0;
  const Format *format = format_of(type, &target);
  bool is_float = format->scalar == GL_FLOAT;
  glActiveTexture(GL_TEXTURE0 + unit);
  glBindTexture(target, objects->textures[unit]);
  MesaTexture texture = texture_named(run, name, target, is_float);
  upload(target, format, texture);
  GLint smooth = texture.has_bytes ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR;
  glTexParameteri(target, GL_TEXTURE_MIN_FILTER, is_float ? smooth : GL_NEAREST);
  glTexParameteri(target, GL_TEXTURE_MAG_FILTER, is_float ? GL_LINEAR : GL_NEAREST);
  glTexParameteri(target, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glTexParameteri(target, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  glTexParameteri(target, GL_TEXTURE_WRAP_R, GL_CLAMP_TO_EDGE);
  glUniform1i(glGetUniformLocation(objects->program, name), unit);
}
