// Windows's paths and line ends. These run on stand-ins for its `fs` and `path`, not on Windows.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { root, warpc } from '../harness.js';
import { runWasm } from './command.js';
import { importBuilt, scratchFolder } from './project.js';
import { windowsModules } from './windows.js';

const { compilerFor } = await importBuilt('compiler.js');
const { optionsFor } = await importBuilt('query.js');
const { diskOf } = await importBuilt('system.js');
const { compiledWasm } = await importBuilt('thread.js');

const sources = {
  'game/shaders/twist.warp':
    '#include "parts/a.glsl"\n#include "b.glsl"\n#include "pack"\n' +
    '#define SUM(x) a(x) + \\\n  b(x)\noffset.x = SUM(position.y) + c(time); // moves\n',
  'game/shaders/parts/a.glsl': '#pragma once\nfloat a(float x) { return sin(x); }\n',
  'library/b.glsl':
    '#include "../game/shaders/parts/a.glsl"\nfloat b(float x) { return a(2.0 * x); }\n',
  'game/node_modules/pack/index.glsl': 'float c(float x) { return 0.1 * x; }\n',
};
const expected = warpc(['game/shaders/twist.warp', '-Ilibrary', '-g'], {
  cwd: scratchFolder(sources),
});

function makeDrive() {
  const withReturns = Object.entries(sources).map(([name, text]) => [
    name,
    `\ufeff${text.replaceAll('\n', '\r\n')}`,
  ]);
  return scratchFolder({ ...Object.fromEntries(withReturns), 'game/out/.keep': '' });
}

const onWindows = (drive, args, numbersFiles) =>
  runWasm(args, root, windowsModules(drive, 'C:\\game', numbersFiles));

it('takes backslashes, drives and CRLF, and gives the bytes that other systems do', () => {
  const drive = makeDrive();
  for (const numbersFiles of [true, false]) {
    for (const input of [
      'shaders\\twist.warp',
      '.\\shaders/twist.warp',
      'C:\\game\\shaders\\twist.warp',
    ]) {
      const outcome = onWindows(drive, [input, '-I', '..\\library\\', '-g'], numbersFiles);
      assert.deepEqual(outcome, { status: 0, output: expected, errors: '' });
    }
  }
});

it('writes files and their dependencies, also through a link, and not over an input', () => {
  const drive = makeDrive();
  const read = (name) => fs.readFileSync(path.join(drive, 'game', name), 'utf8');
  const run = (...more) =>
    onWindows(drive, ['shaders\\twist.warp', '-IC:\\library', '-g', ...more]);
  assert.equal(run('-o', 'out\\twist.vert', '-MD').errors, '');
  assert.equal(read('out/twist.vert'), expected);
  assert.match(
    read('out/twist.vert.d'),
    /^out\/twist\.vert: shaders\/twist\.warp shaders\/parts\/a\.glsl C\\:\/library\/b\.glsl /,
  );

  fs.symlinkSync(path.join(drive, 'game/linked.vert'), path.join(drive, 'game/out/link.vert'));
  assert.equal(run('-o', 'out\\link.vert').errors, '');
  assert.equal(read('linked.vert'), expected);
  assert.match(run('-o', 'C:\\game\\shaders\\parts\\a.glsl').errors, /is an input/);
});

it("finds a model's files beside it, also at the root of a drive", () => {
  const gltf = JSON.parse(fs.readFileSync(path.join(root, 'tests/meshes/corpus/strip.gltf')));
  const buffer = Buffer.from(gltf.buffers[0].uri.split(',')[1], 'base64');
  gltf.buffers[0].uri = 'strip.bin';
  const model = JSON.stringify(gltf);
  const drive = scratchFolder({
    'a.gltf': model,
    'strip.bin': buffer,
    'game/m/a.gltf': model,
    'game/m/strip.bin': buffer,
  });
  const baked = warpc(['-e', 'position', '--mesh', 'a.gltf', '-w'], { cwd: drive });
  for (const mesh of ['m\\a.gltf', 'C:\\a.gltf']) {
    assert.equal(onWindows(drive, ['-e', 'position', '--mesh', mesh, '-w']).output, baked);
  }
});

it("compiles a bundler's id, with paths in its query and files in memory", async () => {
  const modules = windowsModules(makeDrive(), 'C:\\game');
  const compile = compilerFor(compiledWasm(), diskOf(...modules));
  for (const id of ['C:\\game\\shaders\\twist.warp', 'C:/game/shaders/twist.warp']) {
    const options = optionsFor(`${id}?include=../../library&cite-source&vertex`, {}, modules[1]);
    assert.equal((await compile(null, options)).output, expected);
    const files = { 'shaders\\parts\\a.glsl': 'float a(float x) { return oops; }' };
    const { diagnostics } = await compile(null, { ...options, files });
    assert.equal(diagnostics[0].file, 'C:/game/shaders/parts/a.glsl');
  }
});
