// Each rewrite, seen in the output; and the places where none may happen.
#include "../support/testing.h"
#include "compiled.h"

typedef struct {
  const char *name, *warp, *holds, *lacks;
} Rewrite;

static const Rewrite rewrites[] = {
    {"constants merge in a slope", "offset.x = 0.5 * sin(3 * position.y);", "1.5 * ", "0.5 * cos"},
    {"constants merge across a sum", "offset.x = 3 * (3 * position.y + 4 * time) / 2;",
     "4.5 * position.y", "1.5"},
    {"a common factor comes out", "offset.x = 0.3 * time - 0.3 * mouse.x;",
     "0.3 * (time - mouse.x)", "0.3 * time"},
    {"a position that comes and goes cancels", "offset = sin(position.yzx) - position;",
     "position = vec3(sin(position.y), sin(position.z), sin(position.x));", "- position"},
    {"a small scale survives", "offset = 0.00001 * position - position;", "1e-5 * position.x",
     "0.99"},
    {"sine and cosine squared make one",
     "float angle = 2 * position.x; position = rotateX(position, angle);", "vec3(normal.x - ",
     "cos_angle * cos_angle"},
    {"a sine and a cosine share their angle's slope",
     "position = rotateX(position, position.x * time);", "time * (position_z * ", "time * cos"},
    {"products share a pair", "offset = position * time * exp(mouse.x);", "exp(mouse.x) * time;",
     "position.x * time"},
    {"long products share a pair", "offset = mouse.xyx * 0.1 * sin(position.x) * sin(position.y);",
     "* mouse.y", "mouse.y * sin"},
    {"dividing by a reciprocal multiplies", "uniform float a; offset.y = position.x / (1.0 / a);",
     "position.x * a", " / a"},
    {"a length and a normalize share their root",
     "offset = normalize(position) * sin(length(position));", "inversesqrt(", "inversesqrt(max(v2"},
    {"a dot with an axis is a component", "offset.x = floor(dot(position, vec3(0, 1, 0)));",
     "floor(position.y)", "dot(position"},
    {"tanh stays where drivers can compute it", "offset.x = tanh(position.y) + tanh(sin(time));",
     "tanh(clamp(position.y, -20.0, 20.0))", "clamp(sin"},
    {"a phase gives up its factor", "offset.x = sin(4 * position.y + 2 * time);",
     "4.0 * (position.y + 0.5 * time)", "2.0"},
    {"a phase adds its plain term early",
     "offset.x = sin(0.3 * position.y + 0.7 * position.z + 2 * time);", "position.y + time + ",
     "position.z + time"},
    {"dividing by a root multiplies", "offset.x = position.y / sqrt(2 + sin(time));",
     "inversesqrt(", " / "},
    {"a length comes from its slope's root", "offset.x = length(position);", "inversesqrt(",
     " sqrt("},
    {"a whole power is a product", "offset.x = pow(position.y, 3);", "position.y * position.y",
     "pow("},
    {"a power of 1.5 is a root", "offset.x = pow(abs(position.y), 1.5);", "sqrt(", "pow("},
    {"a constant blend is a sum", "offset.x = mix(position.y, position.z, 0.25);",
     "0.75 * position.y", "mix("},
    {"one height needs no whole Jacobian", "offset = position * exp(-dot(position, position));",
     "position.x * normal.x + position.y * normal.y", "_dx"},
    {"a dense warp carries two tangents",
     "for (int i = 0; i < 4; i++) position += 0.2 * sin(position.yzx + position.zxy);",
     "abs(normal.z) < abs(normal.x)", "_dx"},
    {"a large dense warp carries two tangents",
     "for (int i = 0; i < 300; i++) position += 0.01 * sin(position.yzx + position.zxy);",
     "abs(normal.z) < abs(normal.x)", "_dx"},
    {"a shared factor leaves a sum", "offset.x = time * sin(position.y) + time * sin(position.z);",
     "time * (sin(position.y) + sin(position.z))", "time * sin"},
    {"a sum's first factor joins the next addition",
     "offset.x = sin(2 * position.x) + sin(6 * position.x + time);", "3.0 * cos(", "6.0 * cos("},
    {"factors with no slope go together", "uniform float a; offset.x = sin(a * position.y * time);",
     "time * a;", "a * position.y"},
    {"an easing polynomial has a short slope",
     "float t = position.x; offset.y = t * t * t * (t * (6 * t - 15) + 10);", "30.0", "12.0"},
    {"a polynomial that is nearly one has the usual slope",
     "float t = position.x; offset.y = t * t * t * (t * (6 * t - 15) + 10.5);", "10.5", "30.0"},
    {"a squared ramp needs no choice",
     "float w = max(1 - dot(position.xz, position.xz), 0); offset.y = w * w;", "max(", "? 0.0"},
    {"a ramp that also counts by itself keeps its choice",
     "float w = max(1 - position.x, 0); offset.y = w * w + w;", "? 0.0", "=="},
    {"a ramp whose slope may be infinite keeps its choice",
     "float w = max(1 - exp(position.x), 0); offset.y = w * w;", "? 0.0", "=="},
    {"the normal passes through deformers in turn",
     "position = rotateX(position, time * position.x); position = rotateY(position, time * "
     "position.y);"
     "position = rotateZ(position, time * position.z);",
     "normal.y", "abs(normal.z)"},
    {"a twist about any axis needs no Jacobian",
     "uniform vec3 axis; position = twist(position, axis, time);",
     "axis_y * normal.z - axis_z * normal.y", "_dx"},
    {"an int equals itself",
     "uniform int k; offset.x = k != k || k < k ? cos(time) : k <= k ? sin(time) : tan(time);",
     "sin(time)", " ? "},
    {"a uniform array is indexed directly", "uniform int k; uniform float a[8]; offset.x = a[k];",
     "a[clamp(k, 0, 7)]", "a[1]"},

    {"a bracket stays one term", "offset.x = sin(position.y - (time - mouse.x));", "time - mouse.x",
     "+ mouse.x"},
    {"a small number stays last", "offset.x = 1 / (position.y - time + 1e-8);",
     "position.y - time + 1e-8", "1e-8 - time"},
    {"a factor stays outside exact terms", "offset.x = 0.1 * (10 * time - 864000);",
     "10.0 * time - 864000.0", "86400.0"},
    {"the vertex comes last in a sum",
     "for (int i = 1; i < 9; i++) offset.x += 0.1 * float(i) * sin(position.y + float(i));",
     "position.x += ", "position.x + "},
    {"what feeds a step keeps its order", "offset.x = floor(3 * (position.y * 5) + 1 + 2);",
     "5.0 * position.y * 3.0 + 1.0 + 2.0", "15.0"},
    {"what feeds a step keeps its calls",
     "offset.x = fract(mix(1, dot(position.xy, vec2(3, 7)), 0.25));",
     "mix(1.0, dot(position.xy, vec2(3.0, 7.0)), 0.25)", "0.75"},
    {"constants fold in 32 bits",
     "offset.x = position.y * floor(16777216.0 + 1.0 - 16777215.0) * 7;", "7.0 * position.y",
     "14.0"},
    {"what a root needs to be zero stays so", "offset.x = sqrt(0.1 * (3 * position.y - 9));",
     "(3.0 * position.y - 9.0)", "0.9"},

    {"kinks that are apart know nothing of each other",
     "offset.x = max(position.y, 0) + min(position.y, 1);", "position.y < 1.0", "=="},
    {"kinks at one place share a comparison",
     "offset.x = max(position.y, 0) - 3 * max(-2 * position.y, 0);", "position.y < 0.0", "=="},
    {"a bounded normal has no guard", "offset.x = sin(position.y);", "viewNormal *= inversesqrt(",
     "0x7e967699u"},
    {"a root that stays clear has no floor", "offset.x = sqrt(2 + sin(position.y));", "cos(",
     "1e-30"},
    {"a normal that can overflow has a guard", "offset.x = exp(position.y);", "< 0x7e967699u ?",
     "viewNormal *="}};

static void rewrite_shows(void **state) {
  const Rewrite *rewrite = *state;
  const char *shader = compiled(test_options(), rewrite->warp).output;
  assert_contains(shader, rewrite->holds);
  assert_lacks(shader, rewrite->lacks);
}

int main(void) {
  struct CMUnitTest tests[LENGTH_OF(rewrites)];
  for (int i = 0; i < LENGTH_OF(rewrites); i++)
    tests[i] =
        (struct CMUnitTest){rewrites[i].name, rewrite_shows, NULL, NULL, (void *)&rewrites[i]};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
