#define TWICE(x) ((x) + (x))
#define BARE(a, b) a - b
#define APPLY(f, x) f(x)
#define NOTHING
#define NO_ARGUMENTS() 4.0
#define SPACED (2.0)
#define LONG(a, /* a comment */ b) \
  mix(a, \
      b, 0.25)
#define LATER (EARLIER * 2.0)
#define EARLIER 1.5

vec3 try_macros(vec3 p) {
  float TWICE = 3.0, self = p.z;
#define self (self + 1.0)
  float before = LATER;
#undef EARLIER
#define EARLIER 7.0
  return vec3(TWICE(TWICE(p.x)) * TWICE + BARE(p.y, p.z) * SPACED NOTHING,
              APPLY(TWICE, APPLY(sin, p.y)) + LONG(vec2(p.x, p.y), p.zz).y + NO_ARGUMENTS(),
              self * before + LATER + TWICE(
                  p.x));
}

#define LEVEL 3
#pragma optimize(on)

vec3 try_conditions(vec3 p) {
#if LEVEL * 2 - 1 == 5 && !defined(MISSING) && defined LEVEL
  p.x += 1.0;
#elif 1
  p.x += 2.0;
#else
  p.x += 4.0;
#endif
#ifdef MISSING
#if 1
#error never reached
#else
  this is not GLSL
#endif
#elif (1 << LEVEL | 1) % 5 == 4 && (~0 & 6 ^ 3) == 5 && -7 / 2 == -3 && 0x10 >> 2 >= 4
  p.y += 8.0;
#endif
#ifndef GL_ES
  p.z += 16.0;
#endif
#
  # if __VERSION__ == 300 && (LEVEL > 5 || LEVEL != 4)
  p.z += 32.0;
  # endif
  int line = __LINE__;
  return p + float(__LINE__ - line);
}

vec3 try_literals_and_qualifiers(vec3 p) {
  precision highp float;
  const highp float a = 1., b = .5, c = 2e-1, d = 1.5E+1, e = 3.f, f = 0.25F;
  highp vec3 q = p/**/*a+// the rest of the line \
  is still the comment
      b;;
  return q * c + d * e - f;
}
