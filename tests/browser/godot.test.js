// Godot 3 draws a warped mesh, and the picture is held against a mesh that the CPU has warped.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { outputFolder, root, warpc } from './harness.js';

const folder = outputFolder('godot');
const SIDE = 48;

/** The grid that draw.gd makes, after `warp` has changed each position and normal in place. */
function grid(warp) {
  const vertices = Array.from({ length: SIDE * SIDE }, (_, index) => {
    const uv = [index % SIDE, Math.floor(index / SIDE)].map((at) => at / (SIDE - 1));
    const [position, normal] = [[2 * uv[0] - 1, 2 * uv[1] - 1, 0], [0, 0, 1]];
    warp(position, normal, uv);
    return [...position, ...normal, ...uv];
  });
  return { side: SIDE, vertices };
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
  const given = (uv) => parameters.map((it) => ({ uv, modelMatrix: identity })[it.name] ?? it.default ?? []);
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
