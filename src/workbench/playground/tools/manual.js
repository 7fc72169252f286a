// Reads what the playground takes from the manual: the names that it completes, and the gallery.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';

/** @import { Example, Word } from '../data.js' */

/** @param {string} name */
export const readDoc = (name) => readFileSync(new URL(`../../../../docs/${name}`, import.meta.url));

/** @param {string} text Takes out links and emphasis, and keeps the marks round code. */
const plain = (text) => text.replace(/\[([^\]]*)\]\([^)]*\)/g, '$1').replace(/\*(\w+)\*/g, '$1');

/** @param {string} cell */
const codeIn = (cell) => [...cell.matchAll(/`([^`]+)`/g)].map(([, code]) => code);

/** @type {(page: string, heading: string) => string[][]} The rows of every table with this first heading. */
function rowsUnder(page, heading) {
  const tables = String(readDoc(page)).match(/(^\|.*\n)+/gm) ?? [];
  const lines = tables.filter((table) => table.startsWith(heading)).flatMap((table) => table.trim().split('\n').slice(2));
  assert.ok(lines.length > 0, `docs/${page} has no table that starts with '${heading}'`);
  return lines.map((line) => line.split(/(?<!\\)\|/).slice(1, -1).map((cell) => plain(cell.replaceAll('\\|', '|').trim())));
}

/** @returns {Word[]} */
function inputs() {
  return rowsUnder('language.md', '| Name | Type |').flatMap(([names, types, about]) =>
    codeIn(names).map((name, index) => {
      const type = codeIn(types)[index] ?? codeIn(types)[0];
      return { name, kind: 'variable', forms: [`${type} ${name}`], about };
    }),
  );
}

/** @returns {Word[]} A row may give more names, which have the first one's form. */
function library() {
  const nameIn = (/** @type {string} */ code) => code.match(/(\w+)(\(|$)/)?.[1] ?? assert.fail(code);
  return rowsUnder('library.md', '| Function |').flatMap(([cell, about]) => {
    const [first] = codeIn(cell);
    return codeIn(cell).map(nameIn).map((name) => ({ name, kind: 'function', forms: [first.replace(nameIn(first), name)], about }));
  });
}

/** @returns {Word[]} Each with the manual's uses of it. */
function pragmas() {
  const text = `${readDoc('language.md')}${readDoc('shaders.md')}`;
  const uses = [...text.matchAll(/#pragma (\w+)\([^()\n]*\)/g)];
  return uses.map(([form, name]) => ({ name, kind: 'pragma', forms: [form], about: '' }));
}

/** @type {(functions: Record<string, string[]>, types: string[]) => Word[]} Adds the manual to the compiler's tables. */
export function vocabulary(functions, types) {
  const derivatives = rowsUnder('language.md', '| Call | Result |');
  /** @param {string} name The type of the result is in its forms already. */
  const aboutCall = (name) => derivatives.find(([call]) => call.startsWith(`\`${name}(`))?.[1].replace(/^`\w+`(: |$)/, '') ?? '';
  /** @type {Word[]} */
  const all = [
    { name: 'offset', kind: 'variable', forms: ['vec3 offset'], about: 'starts at zero; the vertex ends at `position + offset`' },
    ...inputs(),
    ...library(),
    ...pragmas(),
  ];
  for (const [name, forms] of Object.entries(functions)) all.push({ name, kind: 'function', forms, about: aboutCall(name) });
  for (const name of types) all.push({ name, kind: 'type', forms: [], about: '' });

  /** @type {Map<string, Word>} */
  const words = new Map();
  for (const word of all) {
    const key = `${word.kind} ${word.name}`;
    const { forms = [], about = '' } = words.get(key) ?? {};
    words.set(key, { ...word, forms: [...new Set([...forms, ...word.forms])], about: `${about} ${word.about}`.trim() });
  }
  return [...words.values()];
}

/** @type {(file: string, about: string) => Example} */
export const example = (file, about) => ({ name: file.replace(/.*\//, ''), about, source: String(readDoc(`examples/${file}`)) });

/** @returns {Example[]} */
export function gallery() {
  // The warps under later headings need files.
  const opening = String(readDoc('gallery.md')).split('\n## ').slice(0, 2).join();
  const files = opening.match(/(?<=\(examples\/)[\w/]+\.warp/g) ?? [];
  const captions = opening.matchAll(/\| \*\*\w+\*\* ([^|]*) (?=\|)/g);
  return [...captions].map(([, about], index) => example(files[index], about));
}
