// Godot 3 draws a warped mesh, and the picture is held against a mesh that the CPU has warped.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { outputFolder, root, warpc } from './harness.js';

const folder = outputFolder('godot');
const SIDE = 48;

const secondUv = ([u, v]) => [1 - v, u * u];

/** The grid that draw.gd makes, after `warp` has changed each position and normal in place. */
function grid(warp, side = SIDE) {
  const vertices = Array.from({ length: side * side }, (_, index) => {
    const uv = [index % side, Math.floor(index / side)].map((at) => at / (side - 1));
    const [position, normal] = [[2 * uv[0] - 1, 2 * uv[1] - 1, 0], [0, 0, 1]];
    warp(position, normal, uv);
    return [...position, ...normal, ...uv, ...secondUv(uv)];
  });
  return { side, scale: 1, vertices };
}

/** Draws each [shader, mesh] and returns the pictures, as bytes of RGB. */
function draw(scenes) {
  writeFileSync(path.join(folder, 'project.godot'), '');
  writeFileSync(path.join(folder, 'scenes.json'), JSON.stringify(scenes));
  copyFileSync(path.join(root, 'tests/browser/godot/draw.gd'), path.join(folder, 'draw.gd'));
  const command = ['-a', 'godot3', '--path', folder, '--audio-driver', 'Dummy', '-s', 'draw.gd'];
  const run = spawnSync('xvfb-run', command, { encoding: 'utf8', timeout: 200_000, env: { ...process.env, HOME: folder } });
  assert.equal(run.status, 0, run.stderr);
  assert.doesNotMatch(run.stdout + run.stderr, /SHADER ERROR|SCRIPT ERROR|Compilation Failed/i);
  return scenes.map((_, index) => readFileSync(path.join(folder, `${index}.rgb`)));
}

const shareThatDiffers = (a, b) => a.filter((value, index) => Math.abs(value - b[index]) > 6).length / a.length;

async function onCpu(file) {
  const reflected = path.join(folder, 'reflection.json');
  const text = warpc([file, '-t', 'function', '--std', 'js', '--name', 'w', '--reflect', reflected]);
  const module = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  const { parameters } = JSON.parse(readFileSync(reflected, 'utf8'));
  const identity = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
  const given = (uv) => parameters.map((it) => ({ uv, uv1: secondUv(uv), modelMatrix: identity })[it.name] ?? it.default ?? []);
  return (position, normal, uv) => module.w_normal(position, normal, ...given(uv));
}

const PLAIN = 'shader_type spatial;';
const flat = grid(() => {});
const example = (name) => path.join('tests/browser/godot', name);

test('Godot 3 draws what the CPU has warped', async (context) => {
  const cases = [
    ['waves.warp', '-t', 'godot', '--std', 'godot3'],
    ['waves.warp', '-t', 'godot', '--std', 'godot3', '--space', 'world'],
    ['kept.warp', '-t', 'godot', '--std', 'godot3'],
    ['hills.gdshader'],
  ];
  const scenes = [[PLAIN, flat]];
  for (const [name, ...flags] of cases)
    scenes.push([warpc([example(name), ...flags]), flat], [PLAIN, grid(await onCpu(example(name)))]);
  scenes.push([readFileSync(path.join(root, example('hills.gdshader')), 'utf8'), flat]);
  const [unwarped, ...pictures] = draw(scenes);
  for (const [index, words] of cases.entries()) {
    await context.test(words.join(' '), () => {
      const [found, expected] = pictures.slice(2 * index);
      assert.ok(shareThatDiffers(expected, unwarped) > 0.2, 'the warp does next to nothing');
      assert.ok(shareThatDiffers(found, expected) < 0.002);
    });
  }
  assert.ok(shareThatDiffers(pictures.at(-1), pictures.at(-2)) > 0.2, 'the shader was lit right before it was mended');
});

test('Godot 3 lights a coarse mesh with pixel normals as it does a fine one', () => {
  const file = example('ripples.warp');
  const twin = path.join(folder, 'twin.warp');
  writeFileSync(twin, `vec2 uv = withSlope(uv, 0.5 * position.xy);\n${readFileSync(path.join(root, file), 'utf8')}`);
  const shader = (source, ...flags) => warpc([source, '-t', 'godot', '--std', 'godot3', ...flags]);
  const [coarse, fine] = [3, 160].map((side) => grid(() => {}, side));
  const tinted = (text) => text.replace(/(void fragment\(\) {[^]*)}\s*$|$/, (_, start = 'void fragment() {') =>
    `${start} ALBEDO = vec3(0.6 + 0.3 * crest);}`);
  const [expected, control, ...found] = draw([
    [tinted(shader(twin)), fine],
    [tinted(shader(twin)), coarse],
    [tinted(shader(file)), coarse],
    [tinted(shader(file, '--space', 'world')), coarse],
  ]);
  assert.ok(shareThatDiffers(control, expected) > 0.2);
  for (const picture of found) assert.ok(shareThatDiffers(picture, expected) < 0.002);
});

const TOLERANCE = 0.001;

/** The shader draws the grid where it was: red where it is further than that from `expected`, and green elsewhere. */
function withComparison(shader) {
  const opening = `
    uniform sampler2D expected;
    varying float miss;
    void vertex() {
      vec3 start = VERTEX;`;
  const closing = `
      ivec2 cell = ivec2(UV * ${SIDE - 1}.0 + 0.5);
      vec3 position_error = VERTEX - texelFetch(expected, cell, 0).xyz;
      vec3 normal_error = NORMAL - texelFetch(expected, cell + ivec2(0, ${SIDE}), 0).xyz;
      miss = length(position_error) < ${TOLERANCE} && length(normal_error) < ${TOLERANCE} ? 0.0 : 1.0;
      VERTEX = start;
    }
    void fragment() {
      ALBEDO = vec3(0.0);
      EMISSION = miss > 0.0 ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 1.0, 0.0);
    }`;
  return shader.replace('void vertex() {', opening).replace(/}\s*$/, closing);
}

/** The rows of the grid's positions, and then those of its normals. */
function asRows({ vertices }) {
  const rows = Array.from({ length: SIDE }, (_, row) => vertices.slice(row * SIDE, (row + 1) * SIDE));
  return [0, 3].flatMap((first) => rows.map((row) => row.map((vertex) => vertex.slice(first, first + 3))));
}

/** The share of the picture in which that channel is full. */
const shareOf = (picture, channel) => (3 * picture.filter((value, index) => index % 3 === channel && value > 240).length) / picture.length;

// The author's own literals are Godot's to round, and the normal must be that of the surface drawn.
function roundedOnCpu(name) {
  const file = path.join(folder, 'rounded.gdshader');
  const shader = readFileSync(path.join(root, name), 'utf8');
  writeFileSync(file, shader.replace(/\d+\.\d+/g, (literal) => Number(literal).toExponential(5)));
  return onCpu(file);
}

// scaled.gdshader, on a grid of half the size, whose normal Godot makes twice as long.
function scaledOnCpu() {
  const shader = readFileSync(path.join(root, example('scaled.gdshader')), 'utf8');
  const body = shader.match(/vertex\(\) {(.*)}/s)[1].replaceAll('VERTEX', 'position').replace('NORMAL', 'vec3(0, 0, 2)');
  const file = path.join(folder, 'scaled.warp');
  writeFileSync(file, `position *= 0.5;${body}`);
  return onCpu(file);
}

test('Godot 3 gives each vertex the numbers of the CPU', async (context) => {
  const godot3 = ['-t', 'godot', '--std', 'godot3'];
  const cases = [
    { name: 'library.warp', flags: godot3 },
    { name: 'grass.warp', flags: godot3 },
    { name: 'second_uv.warp', flags: godot3 },
    { name: 'dunes.gdshader', flags: [], reference: roundedOnCpu },
    { name: 'scaled.gdshader', flags: ['--slopes', 'none'], scale: 0.5, reference: scaledOnCpu },
  ];
  const scenes = [];
  for (const { name, flags, scale = 1, reference = onCpu } of cases) {
    const shader = withComparison(warpc([example(name), ...flags]));
    scenes.push([shader, { ...flat, scale }, asRows(grid(await reference(example(name))))]);
  }
  const [shader, mesh] = scenes[0];
  const [unwarped, ...pictures] = draw([[shader, mesh, asRows(flat)], ...scenes]);
  assert.ok(shareOf(unwarped, 0) > 0.5, 'a wrong vertex does not show');
  for (const [index, { name }] of cases.entries()) {
    await context.test(name, () => {
      assert.equal(shareOf(pictures[index], 0), 0);
      assert.ok(shareOf(pictures[index], 1) > 0.1, 'the grid is not drawn');
    });
  }
});
