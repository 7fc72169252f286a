#include "mesa_context.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stdlib.h>
#include <string.h>

#include "testing.h"

static _Noreturn void fail_without_mesa(const char *step) {
  fail_test("Mesa cannot %s (EGL error 0x%x); `make setup` installs it", step, eglGetError());
}

static bool is_software(EGLDeviceEXT device) {
  PFNEGLQUERYDEVICESTRINGEXTPROC query =
      (PFNEGLQUERYDEVICESTRINGEXTPROC)eglGetProcAddress("eglQueryDeviceStringEXT");
  const char *extensions = query ? query(device, EGL_EXTENSIONS) : NULL;
  return !extensions || strstr(extensions, "EGL_MESA_device_software");
}

// The first that works, or null.
static EGLDisplay open_gpu(void) {
  PFNEGLQUERYDEVICESEXTPROC list =
      (PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
  EGLDeviceEXT devices[16];
  EGLint count = 0;
  if (!list || !list(LENGTH_OF(devices), devices, &count)) return NULL;
  for (int i = 0; i < count; i++) {
    if (is_software(devices[i])) continue;
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, devices[i], NULL);
    if (eglInitialize(display, NULL, NULL)) return display;
  }
  return NULL;
}

static EGLDisplay open_display(void) {
  // Nothing is written to the home folder, and each shader is really compiled.
  setenv("MESA_SHADER_CACHE_DISABLE", "true", 0);
  setenv("__GL_SHADER_DISK_CACHE", "0", 0);
  EGLDisplay display = number_setting("USE_GPU", 0) ? open_gpu() : NULL;
  if (display) return display;
  // Otherwise every machine has the same renderer.
  setenv("LIBGL_ALWAYS_SOFTWARE", "true", 0);
  display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
  if (!eglInitialize(display, NULL, NULL)) fail_without_mesa("open a surfaceless display");
  return display;
}

static EGLContext create_context(EGLDisplay display, bool is_desktop) {
  const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION,
                            is_desktop ? 3 : 0, EGL_NONE};
  EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
  if (!context) fail_without_mesa("create a context");
  return context;
}

// Drawing needs a complete framebuffer even when nothing is rasterised.
static void prepare_context(void) {
  GLuint framebuffer = 0, renderbuffer = 0;
  glGenRenderbuffers(1, &renderbuffer);
  glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
  glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 1, 1);
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
  glEnable(GL_RASTERIZER_DISCARD);
}

void mesa_use_context(bool is_desktop) {
  static EGLDisplay display;
  static EGLContext contexts[2];
  if (!display) display = open_display();
  eglBindAPI(is_desktop ? EGL_OPENGL_API : EGL_OPENGL_ES_API);
  bool is_new = !contexts[is_desktop];
  if (is_new) contexts[is_desktop] = create_context(display, is_desktop);
  if (!eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, contexts[is_desktop]))
    fail_without_mesa("make a context current");
  if (is_new) prepare_context();
  enum { CUBE_MAP_SEAMLESS = 0x884F }; // as it always is in OpenGL ES 3
  if (is_new && is_desktop) glEnable(CUBE_MAP_SEAMLESS);
}
