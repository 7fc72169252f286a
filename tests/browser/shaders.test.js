// Shaders that warpc has handed back, in the engines that they were written for, and shaders taken as warps.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { after, afterEach, before, test } from 'node:test';
import { PNG } from 'pngjs';
import { outputFolder, root, startBrowser, warpc } from './harness.js';
import { assertAlike, assertUnlike, picture, usePreviews } from './preview/driver.js';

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
const stretchedRipple = (x) => ripple(x / 2) / 2;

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
  assertSlopes(await draw('drawWithThree', source, { stretchBy: 'instance' }), stretchedRipple);
});

const WITH_CHUNKS = `
  #include <common>
  #include <batching_pars_vertex>
  #include <normal_pars_vertex>
  #include <skinning_pars_vertex>
  uniform float uTime;
  void main() {
    #include <batching_vertex>
    #include <beginnormal_vertex>
    #include <skinbase_vertex>
    #include <skinnormal_vertex>
    #include <defaultnormal_vertex>
    #include <normal_vertex>
    #include <begin_vertex>
    // Before.
    #include <skinning_vertex>
    // After.
    #include <project_vertex>
  }`;
const RIPPLE = 'transformed.z += 0.2 * sin(3.0 * transformed.x + uTime);';

test("three.js's own chunks get the exact normal, under each of their macros", async () => {
  const source = WITH_CHUNKS.replace('// Before.', RIPPLE);
  assertSlopes(await draw('drawWithThree', source), ripple);
  assertSlopes(await draw('drawWithThree', source, { isFromBehind: true }), ripple);
  for (const stretchBy of ['instance', 'batch', 'bone']) {
    assertSlopes(await draw('drawWithThree', source, { stretchBy }), stretchedRipple);
  }
});

test('so they do where the move comes after the skinning', async () => {
  assertSlopes(await draw('drawWithThree', WITH_CHUNKS.replace('// After.', RIPPLE), { stretchBy: 'bone' }), ripple);
});

test('it reads a height map, to its border', async () => {
  const source = `
    uniform sampler2D heights;
    #pragma texture_step(heights, 1.0 / 16.0)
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

test("Babylon.js's ShaderMaterial draws with one, under its own preprocessor", async () => {
  const source = `
    attribute vec3 position, normal;
    #include<instancesDeclaration>
    #ifndef RATE
    #define RATE 1.0
    #endif
    uniform mat4 viewProjection;
    uniform float uTime;
    varying vec3 vNormal;
    void main() {
      #include<instancesVertex>
      vec4 placed = finalWorld * vec4(position, 1.0);
      #ifdef RIPPLE
      placed.z += 0.2 * sin(RATE * position.x + uTime);
      #endif
      vNormal = transpose(inverse(mat3(finalWorld))) * normal;
      gl_Position = viewProjection * placed;
    }`;
  const defines = ['RIPPLE', 'RATE 3.0'];
  assertSlopes(await draw('drawWithBabylon', source), () => 0);
  assertSlopes(await draw('drawWithBabylon', source, { defines }), ripple);
  assertSlopes(await draw('drawWithBabylon', source, { defines, isInstanced: true }), stretchedRipple);
});

const folder = outputFolder('shaders');

function saveSideBySide(name, covers, size) {
  const image = new PNG({ width: covers.length * size, height: size });
  for (const [place, cover] of covers.entries()) {
    for (const [at, isCovered] of cover.entries()) {
      const pixel = (size - 1 - Math.floor(at / size)) * image.width + place * size + (at % size);
      image.data.writeUInt32BE(isCovered ? 0xffffffff : 0x000000ff, 4 * pixel);
    }
  }
  writeFileSync(path.join(folder, `${name}.png`), PNG.sync.write(image));
}

/** The shader, taken as a warp, covers the pixels that it covers when the engine runs it as it is. */
async function assertMovesAsItself(name, engine, vertexShader, options) {
  const size = 160;
  warpc(['-', '-t', engine, '-o', path.join(folder, `${name}.js`)], { input: vertexShader });
  const jobs = [{ module: `/build/browser/shaders/${name}.js` }, { vertexShader }, {}].map((job) => ({ ...job, ...options, side: size }));
  async function drawAll(it) {
    const drawOne = (await import('/tests/browser/shaders/taken.js'))[it.engine];
    const drawn = [];
    for (const job of it.jobs) drawn.push(await drawOne(job));
    // Playwright is slow to carry long arrays.
    return JSON.stringify(drawn);
  }
  // A page may have only so many WebGL contexts.
  const covers = JSON.parse(await browser.visit('/', (own) => own.evaluate(drawAll, { engine, jobs })));
  saveSideBySide(name, covers, size);
  const [found, expected, unwarped] = covers;
  const wrongIn = (cover) => cover.filter((isCovered, at) => isCovered !== expected[at]).length;
  assert.ok(wrongIn(unwarped) > 300, 'the shader does next to nothing');
  assert.ok(wrongIn(found) < 10, `${wrongIn(found)} pixels differ`);
}

const IN_VIEW = `
  void main() {
    vec4 seen = modelViewMatrix * vec4(position, 1.0);
    seen.x += 0.1 * projectionMatrix[0][0] * sin(4.0 * seen.y + seen.z);
    gl_Position = projectionMatrix * seen;
  }`;

for (const engine of ['three', 'p5', 'babylon']) {
  test(`the ${engine} module feeds the camera's matrices to a move in view space`, () => assertMovesAsItself(engine, engine, IN_VIEW));
}

test("so it does with Babylon.js's floating origin", () => assertMovesAsItself('floating', 'babylon', IN_VIEW, { useFloatingOrigin: true }));

const INSTANCED_MOVES = {
  before: 'vec4 seen = modelViewMatrix * instanceMatrix * vec4(position + vec3(instanceColor.g * sin(4.0 * position.y), 0.0, 0.0), 1.0);',
  after: `vec4 placed = modelMatrix * instanceMatrix * vec4(position, 1.0);
    placed.x += 0.4 * instanceColor.g * sin(5.0 * placed.y);
    vec4 seen = viewMatrix * placed;`,
  'in-view': 'vec4 seen = modelViewMatrix * instanceMatrix * vec4(position, 1.0); seen.x += 0.3 * sin(5.0 * seen.y);',
};

for (const [when, move] of Object.entries(INSTANCED_MOVES)) {
  test(`the three module applies a shader's instanceMatrix once: ${when}`, () =>
    assertMovesAsItself(`instanced-${when}`, 'three', `void main() { ${move} gl_Position = projectionMatrix * seen; }`, { instanced: true }));
}

const { preview } = usePreviews('shaders-preview');

test("the preview feeds the camera's matrices too", async () => {
  const pictureOf = (source) => preview(source, picture, { settings: { yaw: 40, pitch: 25 } });
  const found = await pictureOf(`
    void main() {
      vec4 seen = modelViewMatrix * vec4(position, 1.0);
      seen.x -= 0.2 * projectionMatrix[2][3] * sin(3.0 * seen.y);
      gl_Position = projectionMatrix * seen;
    }`);
  // The camera looks at the origin, and a perspective has -1 at [2][3].
  const expected = await pictureOf(`
    vec3 right = normalize(cross(vec3(0, 1, 0), cameraPosition));
    offset = 0.2 * sin(3 * dot(position, cross(normalize(cameraPosition), right))) * right;`);
  assertAlike(found, expected, 'view space');
  assertUnlike(found, await pictureOf('vec3(0)'), 'unwarped');
});
