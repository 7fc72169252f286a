// The native and the WebAssembly build give the same bytes, messages and exit codes.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { root } from '../harness.js';
import { runNative, runWasm } from './command.js';
import { importBuilt, scratchFolder } from './project.js';

const { modelTargets, targets } = await importBuilt('query.js');

function filesUnder(folder, pattern) {
  const names = fs.readdirSync(path.join(root, folder), { recursive: true });
  const found = names.filter((name) => pattern.test(name) && !name.includes('node_modules'));
  assert.ok(found.length > 0, `${folder} has no inputs`);
  return found.sort().map((name) => path.join(root, folder, name));
}

function firstDifference(native, wasm) {
  for (const key of Object.keys(native)) {
    if (native[key] === wasm[key]) continue;
    const [ours, theirs] = [native, wasm].map((outcome) => String(outcome[key]).split('\n'));
    const at = ours.findIndex((line, index) => line !== theirs[index]);
    return `${key}, line ${at + 1}:\n  ${ours[at]?.slice(0, 200)}\n  ${theirs[at]?.slice(0, 200)}`;
  }
  return undefined;
}

/** Takes each file with its flags, and reports all that differ. Gives how many compiled. */
function assertSame(runs) {
  const differences = [];
  let compiled = 0;
  for (const [file, ...flags] of runs) {
    const run = [[path.basename(file), ...flags], path.dirname(file)];
    const native = runNative(...run);
    const difference = firstDifference(native, runWasm(...run));
    if (difference)
      differences.push(`${path.relative(root, file)} ${flags.join(' ')}: ${difference}`);
    if (native.status === 0) compiled++;
  }
  assert.equal(differences.join('\n'), '');
  return compiled;
}

const examples = filesUnder('docs/examples', /\.(warp|vert)$/);

it('every case', () => {
  const flagsOf = (file) =>
    [...fs.readFileSync(file, 'utf8').matchAll(/^\/\/ flags: (.*)$/gm)].flatMap((match) =>
      match[1].split(' '),
    );
  const cases = filesUnder('tests/cases', /^[^/]+\/[^/]+\.warp$/);
  assert.ok(assertSame(cases.map((file) => [file, ...flagsOf(file)])) > cases.length / 10);
});

it('every example, and the warps of other tests', () => {
  const folders = [
    'tests/plans',
    'tests/fuzz/corpus',
    'tests/browser/dialects',
  ];
  const files = [...examples, ...folders.flatMap((folder) => filesUnder(folder, /\.warp$/))];
  assert.ok(assertSame(files.map((file) => [file])) > files.length / 2);
});

it('every target and dialect', () => {
  const dialects = runNative(['--std=?']).errors.trim().split('one of: ')[1].split(', ');
  const variants = [
    ...targets.filter((name) => !modelTargets.includes(name)).map((name) => ['-t', name]),
    ...dialects.map((name) => ['-t', 'function', '--std', name]),
    ['--flatten', '-g', '--depth=1'],
    ['--normals=differences', '--dump=all'],
  ];
  const files = examples.filter((file) => /\/(twist|blob|ocean)\.warp$/.test(file));
  const runs = files.flatMap((file) => variants.map((flags) => [file, ...flags]));
  assert.ok(assertSame(runs) > 0.8 * runs.length);
});

it('models, refined, and with images', () => {
  const meshes = ['docs/examples/cube.obj', 'tests/meshes/corpus/strip.gltf'].map((name) =>
    path.join(root, name),
  );
  const images = ['levels.png', 'halves.jpg'].map((name) => path.join(root, 'tests/meshes', name));
  const lifted = 'uniform sampler2D map; offset = 0.1 * normal * texture(map, position.xy).r;';
  const warp = path.join(scratchFolder({ 'lift.warp': lifted }), 'lift.warp');
  const gallery = examples.filter((file) => /examples\/\w+\.warp$/.test(file));
  const runs = [
    ...gallery.map((file) => [file, '--mesh', meshes[0], '--tolerance=0.03', '--set=time=1.3']),
    ...meshes.flatMap((mesh) =>
      [...modelTargets, 'preview'].flatMap((target) =>
        images.map((image) => [
          warp,
          '-t',
          target,
          '--mesh',
          mesh,
          '--texture',
          `map=${image}`,
          '--weld',
        ]),
      ),
    ),
  ];
  assert.ok(assertSame(runs) > 0.8 * runs.length);
});

it('packed models, frames and links', () => {
  const warp = path.join(root, 'docs/examples/twist.warp');
  const runs = filesUnder('tests/meshes/corpus', /\.glb$/).flatMap((mesh) => [
    [warp, '--mesh', mesh, '--frames=3', '--during=1'],
    [warp, '--mesh', mesh, '-t', 'prepare'],
  ]);
  runs.push([warp, '--mesh', path.join(root, 'tests/meshes/corpus/box.obj')]);
  assert.equal(assertSame(runs), runs.length);
});

it('the lesser and the greater of 0 and -0, which C leaves to each library', () => {
  const source = `uniform float zero = 0; vec2 z = zero * position.xy;
    offset.xy = atan(vec2(min(z.x, z.y), max(z.x, z.y)), vec2(-1));`;
  const warp = path.join(scratchFolder({ 'zero.warp': source }), 'zero.warp');
  assert.equal(assertSame([[warp, '-w', '--mesh', path.join(root, 'docs/examples/cube.obj')]]), 1);
});

/** Runs the commands in a fresh project, and gives what they said and every file that is then there. */
function runInProject(run, commands) {
  const folder = scratchFolder({
    'a b/twist.warp':
      '#include "../[x].glsl"\r\n#include "lib"\r\noffset.x = f(position.y) + g(time);\r\n',
    '[x].glsl': 'float f(float x) { return sin(x); }',
    'x.glsl': 'Make would take the other for this.',
    'node_modules/lib/index.glsl': 'float g(float x) { return 0.1 * x; }',
    'cube.obj': fs.readFileSync(path.join(root, 'docs/examples/cube.obj')),
    'private.vert': 'old',
  });
  fs.chmodSync(path.join(folder, 'private.vert'), 0o600);
  fs.symlinkSync('a b/linked.vert', path.join(folder, 'link.vert'));
  const outcomes = commands.map((flags) => run(['a b/twist.warp', ...flags], folder));
  const files = fs
    .readdirSync(folder, { recursive: true })
    .sort()
    .map((name) => {
      const stats = fs.lstatSync(path.join(folder, name));
      return [
        name,
        stats.mode,
        stats.isFile() && fs.readFileSync(path.join(folder, name), 'latin1'),
      ];
    });
  return { outcomes, files };
}

it('files that are written, checked or refused', () => {
  const commands = [
    [0, '-o', 'twist.vert', '-MD', '--fragment', 'twist.frag', '--reflect', 'twist.json'],
    [0, '-o', 'twist.vert', '--check'],
    [1, '-o', 'twist.vert', '--check', '-g'],
    [0, '-o', 'private.vert'],
    [0, '-o', 'link.vert'],
    [0, '-o', '/dev/null'],
    [0, '-o', 'twist.glb', '--mesh', 'cube.obj', '-MD'],
    [0, '-o', 'twist.gltf', '--mesh', 'twist.glb', '-t', 'prepare'],
    [0, '--print-template', '-t', 'three', '-o', 'template.js'],
    [2, '-o', 'a b/../[x].glsl'],
    [2, '-o', 'no/such/folder.vert'],
    [2, '-o', 'a b'],
    [2, '-o', 'same.txt', '--reflect', './same.txt'],
    [2, '--mesh', 'missing.obj'],
    [2, '--templat', 'x'],
    [0, '--help'],
    [0, '--version'],
  ];
  const flags = commands.map((command) => command.slice(1));
  const native = runInProject(runNative, flags);
  assert.deepEqual(
    native.outcomes.map(({ status }) => status),
    commands.map(([status]) => status),
  );
  assert.deepEqual(runInProject(runWasm, flags), native);
});
