// compile(), in Node and in a browser, and the rest of what the package exports.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { buildSync } from 'esbuild';
import { root, startBrowser, warpc, warpcPath } from '../harness.js';
import { built, importBuilt, scratchFolder } from './project.js';

const { compile } = await importBuilt('node.js');
const { flagOf } = await importBuilt('arguments.js');
const { targets } = await importBuilt('query.js');
const { fitSlopes } = await importBuilt('runtime/mesh.js');

const example = (name) => path.join(root, 'docs/examples', name);
const nested = (opening, core, closing, depth) =>
  opening.repeat(depth) + core + closing.repeat(depth);
const sines = (depth) => `offset.x = ${nested('sin(', 'position.y', ')', depth)};`;

it('gives what the same flags do', async () => {
  const source = 'uniform vec3 axis; uniform float k; offset = axis * sin(k * N * position.y);';
  const options = {
    set: { axis: 'vec3(1, 0, 0)', k: 2 },
    define: { N: 3 },
    std: '330',
    depth: 1,
    citeSource: true,
  };
  const result = await compile(source, {
    ...options,
    file: 'wave.warp',
    fragment: true,
    flatten: false,
  });
  const cwd = scratchFolder({ 'wave.warp': source });
  const flags = [
    'wave.warp',
    '--set=axis=vec3(1, 0, 0)',
    '--set=k=2',
    '-DN=3',
    '--std=330',
    '--depth=1',
    '-g',
  ];
  assert.equal(result.output, warpc([...flags, '--fragment=f', '--reflect=r'], { cwd }));
  assert.equal(result.fragment, fs.readFileSync(path.join(cwd, 'f'), 'utf8'));
  assert.deepEqual(result.reflection, JSON.parse(fs.readFileSync(path.join(cwd, 'r'), 'utf8')));
  assert.deepEqual([result.ok, result.status, result.diagnostics], [true, 0, []]);
});

it('gives diagnostics as data, with places that count as JavaScript does', async () => {
  const files = { 'parts/a.glsl': '\n/* é😀 */ float a() { return sinn(1.0); }' };
  const result = await compile('#include "parts/a"\noffset.x = a();', { files });
  const [{ notes, sourceLine, start, end, ...error }] = result.diagnostics;
  const message = "unknown function 'sinn'; did you mean 'sin'?";
  assert.deepEqual(error, {
    severity: 'error',
    message,
    file: 'parts/a.glsl',
    line: 2,
    column: 29,
  });
  assert.equal(sourceLine.slice(start, end), 'sinn');
  assert.deepEqual(
    notes.map(({ file, line }) => [file, line]),
    [['warp.warp', 1]],
  );
  assert.deepEqual([result.ok, result.status, result.output], [false, 1, undefined]);
  assert.deepEqual([result.inputs, result.missing], [['warp.warp', 'parts/a.glsl'], ['parts/a']]);
});

it('says what is wrong with the options, and goes on working', async () => {
  const wrong = [
    [{ targt: 'three' }, /did you mean '--target'/],
    [{ target: 'tree' }, /did you mean 'three'/],
    [{ depth: true }, /--depth needs a value/],
    [{ watch: true }, /only for the command line/],
    [{ mesh: 'absent.obj' }, /cannot read 'absent.obj'/],
  ];
  for (const [options, pattern] of wrong) {
    const { status, diagnostics } = await compile('position', options);
    assert.equal(status, 2);
    assert.match(diagnostics[0].message, pattern);
  }
  await assert.rejects(compile(undefined), /must be a string or bytes/);
  const results = await Promise.all(
    ['position', 'oops', '2.0 * position'].map((source) => compile(source)),
  );
  assert.deepEqual(
    results.map(({ ok }) => ok),
    [true, false, true],
  );
});

it('reads the disk, and files in memory before it', async () => {
  const options = {
    file: example('twist.warp'),
    mesh: example('cube.obj'),
    outputName: 'twist.glb',
  };
  const cwd = scratchFolder();
  warpc([options.file, '--mesh', options.mesh, '-o', 'twist.glb'], { cwd });
  const { bytes, output } = await compile(null, options);
  assert.deepEqual(
    [Buffer.from(bytes), output],
    [fs.readFileSync(path.join(cwd, 'twist.glb')), ''],
  );
  const held = await compile(null, { ...options, files: { [options.mesh]: 'v 0 0 0\nf 1 2 3\n' } });
  assert.match(held.report, /cube\.obj/);
});

it('has the limits on nesting of the native build', async () => {
  const chain = Array.from(
    { length: 5000 },
    (_, i) => `float f${i + 1}(float x) { return f${i}(x); }\n`,
  );
  const deep = [
    [0, sines(1990)],
    [0, nested('{', 'offset.x = time;', '}', 1990)],
    [1, sines(50_000)],
    [1, `float f0(float x) { return x; }\n${chain.join('')}offset.x = f5000(position.y);`],
  ];
  for (const [status, source] of deep) {
    const cwd = scratchFolder({ 'warp.warp': source });
    const run = (program, ...first) =>
      spawnSync(program, [...first, 'warp.warp'], { cwd, encoding: 'utf8' });
    const [native, command] = [run(warpcPath), run(process.execPath, built('cli.js'))];
    const result = await compile(source);
    const expected = [status, native.stdout, native.stderr];
    assert.equal(native.status, status);
    assert.deepEqual([command.status, command.stdout, command.stderr], expected);
    assert.deepEqual([result.status, result.output ?? '', result.report], expected);
  }
});

it('runs as one script in a worker, where a warp too deep for the stack gets a message', async (test) => {
  const contents = `
    import { createCompiler } from './core.js';
    onmessage = async ({ data: { wasm, calls } }) => {
      const { compile } = await createCompiler(wasm);
      postMessage(await Promise.all(calls.map((call) => compile(...call))));
    };`;
  const { outputFiles, warnings } = buildSync({
    stdin: { contents, resolveDir: built('') },
    bundle: true,
    write: false,
  });
  assert.deepEqual(warnings, []);
  const chain = Array.from(
    { length: 1600 },
    (_, i) => `float f${i + 1}(float x) { return f${i}(x); }\n`,
  );
  const files = { 'node_modules/pack/index.glsl': 'float f(float x) { return sin(x); }' };
  const calls = [
    [`float f0(float x) { return x; }\n${chain.join('')}offset.x = f1600(position.y);`],
    ['#include "pack"\noffset.x = f(position.y);', { file: 'src/warp.warp', files }],
  ];
  const browser = await startBrowser();
  test.after(() => browser.close());
  const inWorker = async ([script, sent]) => {
    const wasm = await (await fetch('/build/npm/warpc.wasm')).arrayBuffer();
    const worker = new Worker(URL.createObjectURL(new Blob([script])));
    worker.postMessage({ wasm, calls: sent });
    const { data } = await new Promise((resolve) => (worker.onmessage = resolve));
    return data.map(({ status, output, report }) => ({ status, output, report }));
  };
  const [deep, plain] = await browser.visit('/', (page) =>
    page.evaluate(inWorker, [outputFiles[0].text, calls]),
  );
  assert.equal(deep.status, 1);
  assert.match(deep.report, /nested too deeply/);
  assert.equal(plain.output, (await compile(...calls[1])).output);
  assert.equal(plain.status, 0);
});

it('fits the slopes that the reflection asks for', async () => {
  const { reflection } = await compile('offset.z = uv.x;', { slopes: 'mesh' });
  const positions = [0, 0, 0, 2, 0, 0, 0, 2, 0, 2, 2, 0];
  const uv = { values: [0, 0, 1, 0, 0, 1, 1, 1], size: 2 };
  const packed = fitSlopes(
    { positions, indices: [0, 1, 2, 2, 1, 3], attributes: { uv } },
    reflection.slopes,
  );
  // u is x / 2. The first three numbers are a step along the surface, and u's slope is its change in that step.
  assert.equal(packed.length, 4 * 4 * reflection.slopes.attributes.length);
  const { at } = reflection.slopes.entries[0];
  assert.ok(Math.abs(packed[at] - packed[0] / 2) < 1e-6);
  assert.ok(
    Math.abs(Math.hypot(packed[at], packed[at + 1]) - Math.hypot(packed[0], packed[1]) / 2) < 1e-6,
  );
  assert.ok(Math.hypot(packed[0], packed[1]) > 1);
});

it('declares the options, targets and dialects that the command line has', async () => {
  const declarations = fs.readFileSync(built('core.d.ts'), 'utf8');
  const wordsOf = (start, pattern) =>
    [...declarations.split(start)[1].split('\n\n/')[0].matchAll(pattern)].map((match) => match[1]);
  const choices = async (key) =>
    (await compile('', { [key]: '?' })).report.trim().split('one of: ')[1].split(', ').sort();
  const named = (type) =>
    declarations.split(`type ${type} =`)[1].split(';')[0].match(/\w+/g).sort();
  assert.deepEqual(named('Target'), await choices('target'));
  assert.deepEqual(targets.toSorted(), await choices('target'));
  assert.deepEqual(named('Dialect'), await choices('std'));

  const keys = wordsOf('interface Options', /^ {2}(\w+)\?:/gm).filter(
    (key) => !['file', 'files'].includes(key),
  );
  const flags = [...warpc(['--help']).matchAll(/^ {2}(?:-\w, )?(-[\w-]+)/gm)].map(
    (match) => match[1],
  );
  const table = fs.readFileSync(path.join(root, 'src/cli/options.c'), 'utf8').split('\n');
  const isCommandOnly = (flag) =>
    table.some((row) => row.includes(`"${flag}",`) && row.includes('USE_COMMAND_ONLY'));
  assert.deepEqual(keys.map(flagOf).sort(), flags.filter((flag) => !isCommandOnly(flag)).sort());
});
