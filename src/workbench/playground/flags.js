// Reads flags of the command line, as a message suggests them, into the compiler's options.

/** @type {Record<string, string>} */
const SHORT_FLAGS = { D: 'define', g: 'citeSource', w: 'hideWarnings', Werror: 'warningsAsErrors' };
const REPEATED = ['define', 'bind', 'set'];

/** @param {string} text */
const wordsOf = (text) => (text.match(/(?:'[^']*'|"[^"]*"|\S)+/g) ?? []).map((word) => word.replace(/['"]/g, ''));

/** @type {(text: string) => Record<string, any>} Throws an error that is fit to show. */
export function optionsIn(text) {
  /** @type {Record<string, any>} */
  const options = {};
  const words = wordsOf(text).flatMap((word) => /^(--[\w-]+)=(.*)|^(-D)(.+)/.exec(word)?.slice(1).filter(Boolean) ?? word);
  for (let at = 0; at < words.length; at++) {
    const flag = words[at];
    const name = flag.startsWith('--') ? flag.slice(2).replace(/-(\w)/g, (_, letter) => letter.toUpperCase()) : SHORT_FLAGS[flag.slice(1)];
    if (!flag.startsWith('-') || !name) throw new Error(`'${flag}' is not a flag that this page takes`);
    const value = at + 1 < words.length && !words[at + 1].startsWith('-') ? words[++at] : true;
    options[name] = REPEATED.includes(name) ? [...(options[name] ?? []), value] : value;
  }
  // The page names the file.
  if (options.fragment) options.fragment = true;
  return options;
}
