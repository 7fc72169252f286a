// Every language gives the numbers of GLSL ES 3.00 in WebGL.
import assert from 'node:assert/strict';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { after, afterEach, before, test } from 'node:test';
import { glslCaller, hlslCaller, randomNumbers, wgslCaller } from './dialects/callers.js';
import { hlslAsGlsl, runC, runJs } from './dialects/outside.js';
import { outputFolder, root, startBrowser, warpc } from './harness.js';

const folder = outputFolder('dialects');
const CONTEXTS = [['300es', 'webgl2'], ['100', 'webgl2'], ['100', 'webgl']];
const SIDE = 32;

let browser, page;
before(async () => {
  browser = await startBrowser(['--enable-unsafe-webgpu']);
  page = await browser.open('/');
});
afterEach(() => page.expectNoProblems());
after(() => browser.close());

// Playwright is slow to carry long arrays. The results do not come as JSON, which has no NaN.
async function inPage(name, job) {
  async function call(it) {
    const functions = await import('/tests/browser/dialects/page.js');
    return (await functions[it.name](JSON.parse(it.job))).join();
  }
  return (await page.evaluate(call, { name, job: JSON.stringify(job) })).split(',').map(Number);
}

const warpsIn = (relative) =>
  readdirSync(path.join(root, relative))
    .filter((name) => name.endsWith('.warp'))
    .map((name) => path.join(relative, name));

const range = (length) => Array.from({ length }, (_, index) => index);

// Not square, so that mixing up the two sizes shows.
const texture = {
  width: 16,
  height: 8,
  texels: range(8).flatMap((y) => range(16).flatMap((x) => [x * x, 30 * y + x, 0, 255])),
};

function writeWarp(name, source) {
  writeFileSync(path.join(folder, name), source);
  return path.join(folder, name);
}

/** 500 waves of 6 operations each, all in one sum, and the slopes of that sum. */
function stackedWaves() {
  const random = randomNumbers(12345);
  const waves = range(500).map((index) => [index % 2, ...range(3).map(() => Number((0.1 + random()).toFixed(3)))]);
  const lines = waves.map(([axis, a, k, w]) => `offset.z += ${a}e-2 * sin(${k}e1 * position[${axis}] + ${w} * millis);`);
  function normalAt(point, millis) {
    const normal = [0, 0, 1];
    for (const [axis, a, k, w] of waves) normal[axis] -= 0.1 * a * k * Math.cos(10 * k * point[axis] + w * millis);
    return normal.map((value) => value / Math.hypot(...normal));
  }
  return { file: writeWarp('waves.warp', lines.join('\n')), normalAt };
}

const waves = stackedWaves();

// A vertex at the centre of each pixel and a ring beyond, so that no normal is interpolated.
const pixelCentre = (column, row) => [column, row].map((index) => (2 * index + 1) / SIDE - 1);
const corners = range((SIDE + 1) ** 2).flatMap((cell) =>
  [[-1, -1], [0, -1], [0, 0], [-1, -1], [0, 0], [-1, 0]].map(([right, up]) => [
    ...pixelCentre((cell % (SIDE + 1)) + right, Math.floor(cell / (SIDE + 1)) + up),
    0,
  ]),
);

const diagonal = (...values) => values.flatMap((value, column) => values.map((_, row) => (row === column ? value : 0)));

const uniforms = {
  uModelViewMatrix: ['uniformMatrix4fv', false, diagonal(1, 1, 1, 1)],
  uModelMatrix: ['uniformMatrix4fv', false, diagonal(1, 1, 1, 1)],
  uViewMatrix: ['uniformMatrix4fv', false, diagonal(1, 1, 1, 1)],
  uProjectionMatrix: ['uniformMatrix4fv', false, diagonal(1, 1, 0, 1)],
  uNormalMatrix: ['uniformMatrix3fv', false, diagonal(1, 1, 1)],
  time: ['uniform1f', 1.3],
  millis: ['uniform1f', 130],
  heightsSize: ['uniform2f', texture.width, texture.height],
  weights: ['uniform1fv', [0.5, 1, 1.5]],
  shear: ['uniformMatrix2fv', false, [1, 0.5, -0.5, 2]],
  count: ['uniform1i', 2],
  ref: ['uniform1f', 0.7],
};

function draw(file, [std, kind], flags) {
  const fragment = path.join(folder, 'drawn.frag');
  const vertex = warpc([file, '--std', std, '--slopes=none', '--fragment', fragment, ...flags]);
  const sources = [vertex, readFileSync(fragment, 'utf8')];
  return inPage('draw', { kind, side: SIDE, sources, corners, uniforms, texture });
}

function assertClose(found, expected, tolerance) {
  assert.equal(found.length, expected.length);
  const wrong = found.findIndex((value, index) => !(Math.abs(value - expected[index]) <= tolerance));
  assert.equal(wrong, -1, `number ${wrong} is ${found[wrong]}, not ${expected[wrong]}`);
}

for (const context of CONTEXTS) {
  test(`3,000 operations at --depth 0 draw the right normals as ${context.join(' in ')}`, async () => {
    const expected = range(SIDE * SIDE).flatMap((pixel) => {
      const normal = waves.normalAt(pixelCentre(pixel % SIDE, Math.floor(pixel / SIDE)), 130);
      return [...normal.map((value) => 255 * Math.abs(value)), 255];
    });
    assertClose(await draw(waves.file, context, ['--depth', '0']), expected, 2);
  });
}

const drawings = [
  ...warpsIn('tests/browser/dialects').map((file) => [file]),
  ['tests/browser/dialects/angles.warp', '--shading', 'lit'],
  ['tests/browser/dialects/geometry.warp', '--space', 'world'],
];

for (const [file, ...flags] of drawings) {
  test(`${[path.basename(file), ...flags].join(' ')} draws the same in WebGL 1 and 2`, async () => {
    const expected = await draw(file, CONTEXTS[0], flags);
    assert.ok(new Set(expected).size > 20, 'the picture is flat');
    for (const context of CONTEXTS.slice(1)) assertClose(await draw(file, context, flags), expected, 2);
  });
}

const runShader = (runner, caller, { seeds }) => inPage(runner, { ...caller, seeds, texture });
const runGlsl = (job) => runShader('runGlsl', glslCaller(job.functions, job.reflection), job);

function runHlsl(job) {
  // glslang lets both through, though HLSL refuses the first and gives the second another sign.
  assert.doesNotMatch(job.functions, /\b(float|int|uint|bool)[234]\([^,()]*\d\)|\bfmod\b/);
  const caller = hlslCaller(job.functions, job.reflection);
  return runShader('runGlsl', { ...caller, source: hlslAsGlsl(caller.source, folder) }, job);
}

// Godot's functions are GLSL, once it has printed each float again.
const FLOATS = /(?<![\w.])\d+(\.\d+(e-?\d+)?|e-?\d+)/g;

function runGodot(job, print) {
  const functions = job.functions.replace(FLOATS, (literal) => print(Math.fround(Number(literal))));
  return runGlsl({ ...job, functions });
}

const RUNNERS = {
  '300es': runGlsl,
  wgsl: (job) => runShader('runWgsl', wgslCaller(job.functions, job.reflection), job),
  hlsl: runHlsl,
  godot: (job) => runGodot(job, (value) => value.toFixed(14)),
  'godot before 4.2': (job) => runGodot(job, (value) => value.toExponential(5)),
  c: (job) => runC(job, ['cc', '-std=c99']),
  js: runJs,
};

// The languages that lack something which a warp here needs, and the error that each gives.
const REFUSALS = {
  'aggregates.warp': { godot: /no matrices that are not square/ },
  'textures.warp': { godot: /no offsets in texels/, c: /no 3D, cube or array samplers/, js: /no 3D, cube or array samplers/ },
};

const dialectOf = (runner) => runner.split(' ')[0];

function compute(file, flags, runner) {
  const reflected = path.join(folder, 'reflection.json');
  const functions = warpc([file, '-t', 'function', '--std', dialectOf(runner), '--slopes=none', '--reflect', reflected, ...flags]);
  const random = randomNumbers(2024);
  const seeds = range(4 * 64).map(() => 2 * random() - 1);
  return RUNNERS[runner]({ functions, reflection: JSON.parse(readFileSync(reflected, 'utf8')), seeds, texture, folder });
}

const computations = [
  ...[...warpsIn('tests/browser/dialects'), ...warpsIn('docs/examples')].map((file) => [file]),
  ...warpsIn('tests/browser/dialects/es300').flatMap((file) => [[file, '--depth', '0'], [file, '--depth', '1']]),
  ['tests/browser/dialects/logic.warp', '--depth', '1'],
  ['tests/browser/dialects/logic.warp', '--depth', '0'],
  [waves.file, '--depth', '0'],
];

for (const [file, ...flags] of computations) {
  test(`${[path.basename(file), ...flags].join(' ')} gives the numbers of the GLSL`, async (context) => {
    const expected = await compute(file, flags, '300es');
    assert.ok(new Set(expected).size > 200, 'the GLSL wrote next to nothing');
    for (const std of Object.keys(RUNNERS).slice(1)) {
      const refusal = REFUSALS[path.basename(file)]?.[dialectOf(std)];
      await context.test(std, async () => {
        if (refusal) assert.throws(() => compute(file, flags, std), refusal);
        else assertClose(await compute(file, flags, std), expected, 1e-3);
      });
    }
  });
}
