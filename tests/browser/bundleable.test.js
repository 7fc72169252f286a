// What the lint rejects in templates/. It needs no browser.
import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { ESLint } from 'eslint';
import { root } from './harness.js';

const eslint = new ESLint({ cwd: root, overrideConfigFile: 'tests/browser/eslint.config.js' });

async function complaints(source) {
  const [{ messages }] = await eslint.lintText(source, { filePath: path.join(root, 'templates/any/part.js') });
  return messages.map(({ message }) => message).join('\n');
}

const MISTAKES = [
  ['warpError();', /not defined/],
  [" import './a.js';", /Start a line/],
  ['export const a = 1; const b = 2; b.toFixed();', /Start a line/],
  ['export const a = 1, b = 2;', /one top-level name/],
  ['const [a] = [1];\na.toFixed();', /one top-level name/],
  ["import('./a.js');", /at run time/],
  ['import(location.hash);', /at run time/],
  ['export const a = import.meta.url;', /no address/],
  ['export const a = `\nexport const b = 1;`;', /indent it/],
  ["/** @type {import('./a.js').A} */", /with @import/],
  ["/**\n * @import { A } from './a.js'\n */", /each \/\*\* @import/],
  ['export const location = 1;', /global too/],
];

for (const [source, complaint] of MISTAKES) {
  test(`the lint rejects ${JSON.stringify(source)}`, async () => assert.match(await complaints(source), complaint));
}

test('the lint accepts what the bundler handles', async () => {
  const source = "import { a } from '../b/a.js';\n/** @import { A } from './a.js' */\nexport const b = a(import('three'));";
  assert.equal(await complaints(source), '');
});
