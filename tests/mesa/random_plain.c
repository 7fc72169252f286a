// Puts the text of a random warp in a vertex shader, for Mesa to run with no help from warpc.
#include "random_warp.h"

// Desktop GLSL converts ints as a warp does. The macros add what else a warp defines and GLSL does
// not: an index out of range, a whole power of a negative number, and the direction of zero.
static const char prelude[] =
    "#version 450\n"
    "#define CLAMPED(index, length) clamp(index, 0, length - 1)\n"
    "#define FOR_VECTORS(F) F(vec2) F(vec3) F(vec4)\n"
    "#define POWER(T) T power(T x, T n) { return pow(x, n); }\n"
    "#define UNIT(T) T unit(T v) { return v == T(0) ? v : normalize(v); }\n"
    "FOR_VECTORS(POWER)\n"
    "FOR_VECTORS(UNIT)\n"
    "float power(float x, float n) { return (n == 3 ? sign(x) : 1.0) * pow(abs(x), n); }\n"
    "#define pow power\n"
    "#define normalize unit\n"
    "const float PI = 3.14159265;\n"
    "in vec3 aPosition, aNormal, aTangent;\n"
    "in vec2 aTexCoord;\n"
    "out vec3 vPosition, vNormal, vTangent;\n"
    "uniform float time;\n"
    "vec3 position = aPosition, offset = vec3(0), normal = aNormal;\n"
    "vec2 uv = aTexCoord;\n";

static const char ending[] = "void main() {\n"
                             "  warp();\n"
                             "  vPosition = position + offset;\n"
                             "  vNormal = aNormal;\n"
                             "  vTangent = aTangent;\n"
                             "}\n";

const char *plain_shader(const RandomWarp *warp) {
  return printed("%s%svoid warp() {%s\n}\n%s", prelude, warp->declarations, warp->statements,
                 ending);
}
