// Shaders that warpc has handed back, in the engines that they were written for.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { after, afterEach, before, test } from 'node:test';
import { root, startBrowser, warpc } from './harness.js';

const side = 64;
const time = 0.7;

let browser, page;
before(async () => {
  browser = await startBrowser();
  page = await browser.open('/');
});
afterEach(() => page.expectNoProblems());
after(() => browser.close());

function draw(name, source, job) {
  const call = { name, job: { vertexShader: warpc(['-', '-Werror'], { input: source }), side, time, ...job } };
  return page.evaluate(async (it) => (await import('/tests/browser/shaders/page.js'))[it.name](it.job), call);
}

/** The sheet's height depends on x alone, and has this slope. */
function assertSlopes(pixels, slopeAt) {
  for (let column = 0; column < side; column++) {
    const slope = slopeAt((2 * column + 1) / side - 1);
    const expected = [-slope, 0, 1].map((part) => 127.5 + (127.5 * part) / Math.hypot(slope, 1));
    const found = pixels.slice(4 * (side * 20 + column)).slice(0, 3);
    assert.ok(found.every((part, at) => Math.abs(part - expected[at]) < 2.5), `column ${column} is ${found}, not ${expected}`);
  }
}

const ripple = (x) => 0.6 * Math.cos(3 * x + time);

test("a three.js ShaderMaterial draws with the manual's mended shader", async () => {
  const source = readFileSync(path.join(root, 'docs/examples/sea.vert'), 'utf8');
  assertSlopes(await draw('drawWithThree', source), ripple);
});

test('it follows instancing, which three.js switches on by a macro', async () => {
  const source = `
    #include <common>
    uniform float uTime;
    varying vec3 vNormal;
    void main() {
      #include <begin_vertex>
      transformed.z += 0.2 * sin(3.0 * position.x + uTime);
      #include <project_vertex>
      vNormal = surfaceNormal(mvPosition.xyz);
    }`;
  assertSlopes(await draw('drawWithThree', source), ripple);
  assertSlopes(await draw('drawWithThree', source, { stretch: 2 }), (x) => ripple(x / 2) / 2);
});

test('it reads a height map, to its border', async () => {
  const source = `
    uniform sampler2D heights;
    varying vec3 vNormal;
    void main() {
      vec3 p = position + vec3(0.0, 0.0, texture2D(heights, 0.5 * position.xy + 0.5).r);
      vNormal = normalMatrix * surfaceNormal(p);
      gl_Position = projectionMatrix * modelViewMatrix * vec4(p, 1.0);
    }`;
  const heights = Array.from({ length: 16 }, (_, at) => at / 16);
  assertSlopes(await draw('drawWithThree', source, { heights }), () => 0.5);
});

test("p5.js's createShader draws with a mended shader", async () => {
  const source = `
    precision highp float;
    attribute vec3 aPosition;
    attribute vec3 aNormal;
    uniform mat4 uModelViewMatrix;
    uniform mat4 uProjectionMatrix;
    uniform float uTime;
    varying vec3 vNormal;
    void main() {
      vec4 seen = uModelViewMatrix * vec4(aPosition, 1.0);
      seen.z += 0.2 * sin(3.0 * seen.x + uTime);
      vNormal = surfaceNormal(seen.xyz);
      gl_Position = uProjectionMatrix * seen;
    }`;
  assertSlopes(await draw('drawWithP5', source), ripple);
});
