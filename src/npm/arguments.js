// Turns the options of compile() into arguments. The list of options is the command line's own, in
// src/cli/options.c: `noValidate` is `--no-validate`, and so on.

/** The flags that have only a letter. */
export const shortFlags = new Map([
  ['outputName', '-o'],
  ['define', '-D'],
  ['include', '-I'],
  ['citeSource', '-g'],
  ['hideWarnings', '-w'],
  ['warningsAsErrors', '-Werror'],
]);

/** @param {string} key */
export const flagOf = (key) =>
  shortFlags.get(key) ?? `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** @type {(flag: string, value: unknown) => string[]} */
function argumentsOf(flag, value) {
  if (value === undefined || value === null || value === false) return [];
  if (value === true) return [flag];
  if (Array.isArray(value)) return value.flatMap((item) => argumentsOf(flag, item));
  if (typeof value !== 'object') return [`${flag}=${value}`];
  return Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([name, item]) => `${flag}=${name}=${item}`);
}

/** @type {(options: object, file: string) => string[]} */
export function argumentsFor(options, file) {
  const flags = Object.entries(options).flatMap(([key, value]) => argumentsOf(flagOf(key), value));
  // A path of '-' would be standard input.
  const args = [...flags, '--', file === '-' ? './-' : file];
  if (args.some((text) => text.includes('\0')))
    throw new TypeError('an option of warpc holds a NUL');
  return args;
}
