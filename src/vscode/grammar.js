// usage: node grammar.js TABLES.json
// Prints the TextMate grammar, with the names that the compiler knows.
import { readFileSync } from 'node:fs';

/** @type {{ words: { name: string, kind: string }[] }} */
const { words } = JSON.parse(readFileSync(process.argv[2], 'utf8'));

/** @param {string} wanted A kind of word. */
function anyOf(wanted) {
  const names = new Set(words.filter(({ kind }) => kind === wanted).map(({ name }) => name));
  return String.raw`(?<!\.)\b(?:${[...names].join('|')})\b`;
}

const number = String.raw`(?<![\w.])(?:0[xX]\h+[uU]?|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?[fFuU]?)`;
const patterns = [
  { name: 'comment.line.double-slash.warp', begin: '//', end: String.raw`(?<!\\)\n` },
  { name: 'comment.block.warp', begin: String.raw`/\*`, end: String.raw`\*/` },
  { name: 'keyword.control.directive.warp', match: String.raw`^\s*#\s*(?:pragma\s+)?\w+` },
  { name: 'string.quoted.warp', match: String.raw`"[^"\n]*"|(?<=include )<[^>\n]*>` },
  { name: 'constant.numeric.warp', match: number },
  { name: 'keyword.control.warp', match: anyOf('keyword') },
  { name: 'storage.type.warp', match: anyOf('type') },
  { name: 'variable.language.warp', match: anyOf('variable') },
  { name: 'support.function.warp', match: String.raw`${anyOf('function')}(?=\s*\()` },
  { name: 'entity.name.function.warp', match: String.raw`\b[A-Za-z_]\w*(?=\s*\()` },
];

console.log(JSON.stringify({ scopeName: 'source.warp', patterns }, null, 2));
