// The WebAssembly build has another iconv, and its own builds of cJSON and utf8proc.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { root } from '../harness.js';
import { runNative, runWasm } from './command.js';
import { scratchFolder } from './project.js';

/** Runs both builds on the files, and gives the outcome that they share. */
function runBoth(args, files) {
  const folder = scratchFolder(files);
  const outcome = runWasm(args, folder);
  assert.deepEqual(outcome, runNative(args, folder));
  return outcome;
}

it('reads each encoding as the native build does, and puts the caret in the same column', () => {
  const text = '\uFEFF/* é 波 🌊 e\u0301 \uD800 */ offset.x = lost; // 🌊';
  const utf16 = Buffer.from(text, 'utf16le');
  const utf32 = Buffer.from(Uint32Array.from(text, (each) => each.codePointAt(0)).buffer);
  const encodings = [utf16, Buffer.from(utf16).swap16(), utf32, Buffer.from(utf32).swap32()];
  for (const bytes of [...encodings, Buffer.from(text)]) {
    for (const cut of [0, 1, 2, 3]) {
      const { errors } = runBoth(['saved.warp'], { 'saved.warp': bytes.subarray(0, bytes.length - cut) });
      assert.match(errors, /\n\/\* é 波 🌊 e\u0301 \uFFFD \*\/ offset.x = lost;.*\n {29}\^~~~\n/u);
    }
  }
});

it('writes the same JSON', () => {
  const numbers = `0.1,1e400,${'9'.repeat(80)}`;
  const strip = fs.readFileSync(path.join(root, 'tests/meshes/corpus/strip.gltf'), 'utf8');
  const model = strip.replace('"asset"', `"extras": ["\\ud83c\\udf0a\\/", "\\u0000", ${numbers}], "asset"`);
  const { output } = runBoth(['-e', 'position.zyx', '--mesh', 'in.gltf'], { 'in.gltf': model });
  assert.ok(Buffer.from(output, 'latin1').toString().includes(`["🌊/","\\u0000",${numbers}]`));
});
