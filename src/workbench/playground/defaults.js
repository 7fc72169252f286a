// Writes what the user chose in the preview into the source.

const DECLARATION = /\buniform\s+(?:(?:high|medium|low)p\s+)?\w+\s*(?:\[[^\]]*\]\s*)?([^;{]*);/dg;

/** @param {string} source Keeps every place, but has no comments or directives. */
const codeOf = (source) => source.replace(/\/\/.*|\/\*[^]*?\*\/|^[ \t]*#.*/gm, (text) => ' '.repeat(text.length));

/** @param {string} code Keeps every place, but has nothing within parentheses. */
function outermost(code) {
  let depth = 0;
  return code.replace(/[^]/g, (letter) => {
    depth += Number(letter === '(') - Number(letter === ')');
    return depth > 0 ? '_' : letter;
  });
}

/** @type {(source: string) => { name: string, from: number, to: number }[]} Where each uniform's `= value` is, or would be. */
function findDefaults(source) {
  return [...codeOf(source).matchAll(DECLARATION)].flatMap(({ 1: list, indices }) =>
    [...outermost(list).matchAll(/((\w+)(?:\s*\[[^\]]*\])?)[^,]*/g)].map(({ 0: whole, 1: head, 2: name, index }) => {
      const start = (indices?.[1]?.[0] ?? 0) + index;
      return { name, from: start + head.length, to: start + whole.trimEnd().length };
    }));
}

/**
 * A member of a struct or a block has no default of its own, and is left unwritten.
 * @type {(source: string, values: [string, string][]) => { source: string, unwritten: string[] }}
 */
export function withDefaults(source, values) {
  const wanted = new Map(values);
  const places = findDefaults(source).filter(({ name }) => wanted.has(name));
  return {
    source: places.reduceRight((text, { name, from, to }) => `${text.slice(0, from)} = ${wanted.get(name)}${text.slice(to)}`, source),
    unwritten: [...wanted.keys()].filter((name) => !places.some((place) => place.name === name)),
  };
}

/** @type {(source: string, view: string) => string} Makes the look, camera and clock those that a preview starts with. */
export function withView(source, view) {
  const isSetting = (/** @type {string} */ entry) => /^(?!model=)\w+=/.test(entry);
  const settings = view.split('&').filter(isSetting).join(' ');
  const comment = /^\/\/ preview:.*/m;
  if (!settings) return source;
  return comment.test(source) ? source.replace(comment, (line) => `${line} ${settings}`) : `${source}\n// preview: ${settings}\n`;
}
