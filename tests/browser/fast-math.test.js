// Metal compiles as if there were no NaN or infinity. Clang's -ffast-math stands in for it.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { outputFolder, warpc } from './harness.js';

const folder = outputFolder('fast-math');

const warps = [
  'offset.y = atan(exp(100 * position.x));',
  'offset.y = atan(sinh(70 * position.x) + position.z);',
  'offset.y = 1 / (1 + exp(100 * position.x));',
  'offset.y = 1 / cosh(60 * position.x);',
  'offset.y = tanh(exp(90 * position.x));',
  'offset.y = exp(-exp(100 * position.x));',
  'offset.y = exp(-1 / dot(position.xz, position.xz));',
  'offset.y = smoothstep(0, 1, exp(100 * position.x));',
  'offset.y = min(exp(100 * position.x), 1);',
  'offset.y = 1 / (1 + pow(abs(position.x), 200));',
  'offset.y = atan(1 / position.x);',
  'offset.y = cos(6 * length(position.xz));',
  'offset.y = sqrt(max(1 - dot(position.xz, position.xz), 0));',
  'offset.y = position.x > 0 ? log(position.x) : 0;',
  'offset.y = asin(clamp(position.x, -1, 1));',
  'offset.y = 0.1 * atan(position.z, position.x);',
  'offset = 0.1 * normalize(position);',
  'offset = 0.01 * gradient(atan(exp(100 * position.x)));',
  'float h = sqrt(position.x); offset.y = isnan(h) ? 0 : h;',
];

// The points come from outside, so that the compiler cannot fold them.
const caller = `#include <stdio.h>
#include "warp.h"
int main(void) {
  for (float p[3]; scanf("%f %f %f", &p[0], &p[1], &p[2]) == 3;) {
    float n[3] = {0, 1, 0};
    warp_normal(p, n);
    printf("%g %g %g %g\\n", p[1], n[0], n[1], n[2]);
  }
}`;

const steps = Array.from({ length: 769 }, (_, at) => (at - 384) / 128);
const points = steps.flatMap((x) => [`${x} 0 0`, `${x} 0 0.5`]);

function run(...flags) {
  execFileSync('clang', [...flags, 'main.c', '-lm', '-o', 'main'], { cwd: folder });
  const output = execFileSync(path.join(folder, 'main'), { input: points.join('\n') });
  return String(output).trim().split('\n').map((line) => line.split(' ').map(Number));
}

for (const warp of warps) {
  test(`${warp} is the same under -ffast-math`, () => {
    writeFileSync(path.join(folder, 'main.c'), caller);
    warpc(['-e', warp, '-t', 'function', '--std', 'c', '-o', path.join(folder, 'warp.h')]);
    const expected = run('-O0');
    for (const level of ['-O1', '-O3']) {
      for (const [at, found] of run(level, '-ffast-math').entries()) {
        const message = `at ${points[at]} with ${level}: ${found}, not ${expected[at]}`;
        // A zero normal says that a slope overflowed, which another order of work may escape.
        const isZero = expected[at].slice(1).every((part) => part === 0);
        assert.ok(found.every(Number.isFinite), message);
        assert.ok(isZero || found.every((part, i) => Math.abs(part - expected[at][i]) < 1e-3), message);
      }
    }
  });
}
