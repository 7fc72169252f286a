// Compiles an import into what a bundler takes: a module, messages, and files to watch.
import { realpathSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { compile } from './node.js';
import { modelTargets, moduleTargets, optionsFor } from './query.js';

/** @import { Diagnostic, Message, Options, Result, Success } from './core.js' */

/** @type {(id: string, defaults?: Options) => Promise<{ options: Options & { file: string }, result: Result }>} */
export async function compileImport(id, defaults) {
  const options = optionsFor(id, { importRuntime: true, ...defaults });
  return { options, result: await compile(null, options) };
}

/** @typedef {(file: string) => string} Specifier Gives what to write in an import of a file. */

/**
 * A warp may lie where the package cannot be found by its name, and must get this very release.
 * @type {(text: string, target: string, specifier: Specifier) => string}
 */
function withOwnRuntime(text, target, specifier) {
  const file = fileURLToPath(new URL(`./runtime/${target}.js`, import.meta.url));
  return text.replace(`'warpc/runtime/${target}'`, () => JSON.stringify(specifier(file)));
}

/**
 * @param {Success} result
 * @param {Options} options
 * @param {Specifier} specifier
 */
export function moduleText(result, options, specifier = (file) => file) {
  const { target = options.mesh ? 'bake' : 'vertex' } = options;
  if (options.std === 'js') return result.output;
  if (moduleTargets.includes(target)) return withOwnRuntime(result.output, target, specifier);
  let product = JSON.stringify(result.output);
  if (modelTargets.includes(target)) {
    const base64 = Buffer.from(result.bytes).toString('base64');
    product = `Uint8Array.from(atob('${base64}'), (byte) => byte.charCodeAt(0))`;
  }
  // `fragment`, and any other text that an option asked for.
  const asked = Object.keys(options).filter((key) => Reflect.get(options, key) === true);
  const names = ['reflection', ...asked.filter((key) => key in result)];
  const more = names.map(
    (name) => `export const ${name} = ${JSON.stringify(Reflect.get(result, name))};\n`,
  );
  return `export default ${product};\n${more.join('')}`;
}

/**
 * Has an engine's module replace its warp in the running page when it is edited.
 * @type {(text: string, options: Options) => string}
 */
export function withHotReplacement(text, { target = '' }) {
  const usual = 'export default applyWarp;';
  if (!moduleTargets.includes(target) || !text.includes(usual)) return text;
  const file = JSON.stringify(fileURLToPath(new URL('./hot.js', import.meta.url)));
  const lines = [
    `import { replaceable } from ${file};`,
    `export default import.meta.hot ? replaceable(import.meta.hot, '${target}', applyWarp) : applyWarp;`,
    'if (import.meta.hot) import.meta.hot.accept();',
  ];
  return text.replace(usual, () => lines.join('\n'));
}

/** @param {Message} message */
const placeOf = ({ file, line, column }) => (file ? `${file}:${line}:${column}: ` : '');

/** @param {Diagnostic} diagnostic */
function withNotes({ message, notes }) {
  const lines = notes.map((note) => {
    return note.severity === 'code'
      ? `    ${note.message}`
      : `${placeOf(note)}note: ${note.message}`;
  });
  return [message, ...lines].join('\n');
}

/**
 * As Rollup has a message. A bundler may stop at the first, so that one tells of the rest.
 * @param {Diagnostic[]} diagnostics
 */
export function bundlerMessage(diagnostics) {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const [first, ...rest] = new Set([...errors, ...diagnostics]);
  const others = rest.map((other) => `${placeOf(other)}${other.severity}: ${withNotes(other)}`);
  const message = [withNotes(first), ...others].join('\n');
  const { file, line = 0, sourceLine = '', start = 0, end = 0 } = first;
  if (!file) return { message };
  const margin = ' '.repeat(String(line).length);
  const marks = sourceLine.slice(0, start).replace(/[^\t]/g, ' ') + '^'.padEnd(end - start, '~');
  const frame = `${line} | ${sourceLine}\n${margin} | ${marks}\n`;
  const id = realPath(file) ?? file;
  return { message, id, loc: { file: id, line, column: start }, frame, sourceLine };
}

/** @param {string} name Gives undefined for a file that is not there. */
export function realPath(name) {
  try {
    return realpathSync.native(name);
  } catch {
    return undefined;
  }
}

/**
 * A package is looked for in every folder up to the root, which are too many to watch.
 * @param {Pick<Result, 'inputs' | 'missing'>} result
 */
export function watchedFiles({ inputs, missing }) {
  const wanted = missing.filter((name) => !/node_modules|[\\/]\.$|project\.godot$/.test(name));
  // A file that is a link changes where the link leads.
  const present = inputs.flatMap((name) => {
    const [spelled, real] = [path.resolve(name), realPath(name)];
    return [real ?? spelled, ...(realPath(spelled) === real ? [spelled] : [])];
  });
  return { present: [...new Set(present)], missing: wanted.map((name) => path.resolve(name)) };
}
