// The size and speed of the WebAssembly build, against the native one. Run it on an idle machine.
import { execFileSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { root, warpc, warpcPath } from '../harness.js';
import { startServer } from './editor.js';
import { built, importBuilt, pinned, scratchFolder, tarball } from './project.js';

const RUNS = 9;
const WARM_UP_RUNS = 30;
const warps = ['twist', 'blob', 'ocean'];

const kilobytes = (size) => `${Math.round(size / 1000)} kB`;
const milliseconds = (time) => `${time.toFixed(1)} ms`;
const fileOf = (name) => path.join(root, 'docs/examples', `${name}.warp`);

async function timeOf(action) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

async function median(measure) {
  const times = [];
  for (let run = 0; run < RUNS; run++) times.push(await measure());
  return milliseconds(times.sort((a, b) => a - b)[RUNS >> 1]);
}

const commandTime = (program, ...args) => median(() => timeOf(() => execFileSync(program, args)));

/** In a new process, from before the import until the first result. */
function firstCallTime(file) {
  const script = `
    const start = performance.now();
    const { compile } = await import(process.argv[1]);
    if (!(await compile(null, { file: process.argv[2] })).ok) process.exit(1);
    console.log(performance.now() - start);`;
  const args = ['--input-type=module', '-e', script, built('node.js'), file];
  return median(() => Number(execFileSync(process.execPath, args)));
}

const { compile } = await importBuilt('node.js');

async function laterCallTime(options) {
  const call = async () => {
    const { ok, report } = await compile(null, options);
    if (!ok) throw new Error(report);
  };
  for (let run = 0; run < WARM_UP_RUNS; run++) await call();
  return median(() => timeOf(call));
}

const wasm = readFileSync(built('warpc.wasm'));
console.log(`Node ${process.version}; medians of ${RUNS} runs.`);
console.table({
  'warpc.wasm': kilobytes(wasm.length),
  'with gzip': kilobytes(gzipSync(wasm, { level: 9 }).length),
  'with Brotli': kilobytes(brotliCompressSync(wasm).length),
  'the tarball': kilobytes(statSync(tarball).size),
});

const rows = {
  '--version': {
    'native command': await commandTime(warpcPath, '--version'),
    'npm command': await commandTime(process.execPath, built('cli.js'), '--version'),
  },
};
for (const name of warps) {
  const file = fileOf(name);
  rows[name] = {
    'native command': await commandTime(warpcPath, file),
    'npm command': await commandTime(process.execPath, built('cli.js'), file),
    'first compile()': await firstCallTime(file),
    'later compile()': await laterCallTime({ file }),
    'with noValidate': await laterCallTime({ file, noValidate: true }),
  };
}
console.table(rows);

/** What some one-line warps add to an application. */
function bundleSize(count, target, flags, factor) {
  const files = {};
  for (let at = 0; at < count; at++) {
    const source = `uniform float k = 0.5; offset.x = k * sin(${at + 2} * position.y${factor} + time);`;
    files[`${at}.js`] = warpc(['-e', source, '-t', target, '--import-runtime', ...flags]);
  }
  const exports = Object.keys(files).map((file, at) => `export { default as w${at} } from './${file}';`);
  const { outputFiles } = buildSync({
    stdin: { contents: exports.join('\n'), resolveDir: scratchFolder(files) },
    alias: { [`warpc/runtime/${target}`]: built(`runtime/${target}.js`) },
    bundle: true,
    format: 'esm',
    minify: true,
    write: false,
  });
  return outputFiles[0].contents.length;
}

function moduleSizes(target, flags = [], factor = '') {
  const [one, ten] = [1, 10].map((count) => bundleSize(count, target, flags, factor));
  return { 'the first': kilobytes(one), 'each further': `${((ten - one) / 9000).toFixed(1)} kB` };
}

console.table({
  ...Object.fromEntries(['three', 'tsl', 'babylon', 'p5'].map((each) => [each, moduleSizes(each)])),
  'three, draw only': moduleSizes('three', ['--draw-only']),
  'three, with slopes': moduleSizes('three', [], ' * uv.x'),
});

/** From a change to its diagnostics, and to a completion. */
async function editorTimes(command, file) {
  const server = startServer([...command, '--lsp']);
  await server.ask('initialize', {});
  const [uri, text] = [pathToFileURL(file).href, readFileSync(file, 'utf8')];
  const complete = () => server.ask('textDocument/completion', { textDocument: { uri }, position: { line: 1000, character: 0 } });
  for (let run = 0; run < WARM_UP_RUNS; run++) await server.check(uri, text).then(complete);
  const diagnostics = await median(() => timeOf(() => server.check(uri, text)));
  const completion = await median(() => timeOf(complete));
  server.stop();
  return { diagnostics, completion };
}

const editorRows = {};
for (const [kind, command] of [['native', [warpcPath]], ['npm', [process.execPath, built('cli.js')]]]) {
  for (const name of warps) editorRows[`${name}, ${kind} --lsp`] = await editorTimes(command, fileOf(name));
}
console.table(editorRows);

/** A whole application with gzip, so that what a call keeps of its engine counts too. */
function applicationSize(target, call) {
  const [library, Renderer] = target === 'tsl' ? ['three/webgpu', 'WebGPURenderer'] : ['three', 'WebGLRenderer'];
  const files = { 'warp.js': warpc([fileOf('twist'), '-t', target, '--import-runtime']) };
  const contents = `import * as THREE from '${library}';
    ${call && "import applyTwist from './warp.js';"}
    const mesh = new THREE.Mesh(new THREE.BoxGeometry(), new THREE.MeshStandardMaterial());
    ${call};
    new THREE.${Renderer}().render(new THREE.Scene().add(mesh), new THREE.PerspectiveCamera());`;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: scratchFolder(files) },
    alias: { [`warpc/runtime/${target}`]: built(`runtime/${target}.js`) },
    nodePaths: [pinned],
    bundle: true,
    format: 'esm',
    minify: true,
    write: false,
  });
  return kilobytes(gzipSync(outputFiles[0].contents).length);
}

console.table({
  three: { plain: applicationSize('three', ''), warped: applicationSize('three', 'applyTwist(mesh)') },
  tsl: { plain: applicationSize('tsl', ''), warped: applicationSize('tsl', 'applyTwist(THREE, mesh)') },
});
