// Writes the playground as one page. playground.mk runs it:
//
//     node build.js NPM_PACKAGE PARTS OUTPUT
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import esbuild from 'esbuild';
// @ts-expect-error It has no declarations.
import { PNG } from 'pngjs';
import { example, gallery, readDoc } from './manual.js';

/* global process */
/** @import { Data } from '../data.js' */

const [npm, parts, output] = process.argv.slice(2).map((name) => path.resolve(name));
const sources = fileURLToPath(new URL('..', import.meta.url));

const read = (/** @type {string[]} */ ...steps) => readFileSync(path.join(...steps), 'utf8');

/** @type {Set<string>} The folders of the packages that have been bundled. */
const bundled = new Set();

/** @param {string} entry */
function bundle(entry) {
  const { outputFiles, metafile } = esbuild.buildSync({
    entryPoints: [path.join(sources, entry)],
    alias: { 'warpc/core': path.join(npm, 'core.js') },
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
  });
  for (const input of Object.keys(metafile.inputs)) {
    const folder = input.match(/.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0];
    if (folder) bundled.add(folder);
  }
  const [{ text }] = outputFiles;
  assert.doesNotMatch(text, /<!--|<\/(script|style)/i, `${entry} would end its element early`);
  return text.trim();
}

/** The terms of everything in the page that is other people's. */
function licences() {
  const ofCompiler = readdirSync(path.join(npm, 'licences')).map((file) => [path.parse(file).name, read(npm, 'licences', file)]);
  const ofEditor = [...bundled].sort().map((folder) => {
    const { name, version } = JSON.parse(read(folder, 'package.json'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each)) ?? assert.fail(`${name} has no licence`);
    return [`${name} ${version}`, read(folder, file)];
  });
  return Object.fromEntries([...ofEditor, ...ofCompiler]);
}

/** @param {string} name Gives the gallery's picture of this example at half its size. */
function thumbnail(name) {
  const { width, height, data } = PNG.sync.read(readDoc(`images/${path.parse(name).name}.png`));
  const small = new PNG({ width: width >> 1, height: height >> 1 });
  for (let at = 0; at < small.data.length; at++) {
    const [x, y] = [(at >> 2) % small.width, Math.floor((at >> 2) / small.width)];
    const first = 8 * (y * width + x) + (at & 3);
    const below = first + 4 * width;
    small.data[at] = Math.round((data[first] + data[first + 4] + data[below] + data[below + 4]) / 4);
  }
  return `data:image/png;base64,${PNG.sync.write(small, { colorType: 2, deflateStrategy: 0 }).toString('base64')}`;
}

const tables = JSON.parse(read(parts, 'tables.json'));
const script = bundle('main.js');

/** @type {Data} */
const data = {
  version: JSON.parse(read(npm, 'package.json')).version,
  targets: tables.targets,
  words: tables.words,
  examples: [
    ...gallery().map((each) => ({ ...each, picture: thumbnail(each.name) })),
    example('sea.vert', 'is a whole vertex shader. Paste your own over it.'),
  ],
  frame: `${read(parts, 'frame.html')}<style>${bundle('guest.css')}</style><script>${bundle('guest.js')}</script>`,
  worker: bundle('worker.js'),
  licences: licences(),
  wasm: gzipSync(readFileSync(path.join(npm, 'warpc.wasm')), { level: 9 }).toString('base64'),
};

/** @type {Record<string, string>} */
const fillings = { style: bundle('style.css'), data: JSON.stringify(data).replaceAll('<', '\\u003c'), script };
writeFileSync(output, read(sources, 'page.html').replace(/\{\{(\w+)\}\}/g, (_, name) => fillings[name]));
