// What the editor knows of the language: colours, completions, and help under the pointer.
import { autocompletion, closeCompletion, completionStatus } from '@codemirror/autocomplete';
import { HighlightStyle, StreamLanguage, syntaxHighlighting, syntaxTree } from '@codemirror/language';
import { clike } from '@codemirror/legacy-modes/mode/clike';
import { Prec } from '@codemirror/state';
import { EditorView, hoverTooltip, keymap } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { data } from './data.js';
import { element } from './dom.js';

/** @import { Completion, CompletionSource } from '@codemirror/autocomplete' */
/** @import { StringStream } from '@codemirror/language' */
/** @import { EditorState } from '@codemirror/state' */
/** @import { Word } from './data.js' */

const BLOCK_KEYWORDS = 'if else for while do switch struct'.split(' ');
// The user's own names are looked for this far each way.
const NEARBY = 50_000;

const wordsOf = (/** @type {Word['kind']} */ wanted) => data.words.filter(({ kind }) => kind === wanted);
const setOf = (/** @type {string[]} */ names) => Object.fromEntries(names.map((name) => [name, true]));
const namesOf = (/** @type {Word['kind']} */ kind) => setOf(wordsOf(kind).map(({ name }) => name));

const mode = clike({
  name: 'warp',
  keywords: namesOf('keyword'),
  blockKeywords: setOf(BLOCK_KEYWORDS),
  types: namesOf('type'),
  builtin: namesOf('function'),
  atoms: namesOf('variable'),
  hooks: { '#': (/** @type {StringStream} */ stream) => stream.skipToEnd() ?? 'meta' },
});

const colors = HighlightStyle.define([
  { tag: tags.comment, class: 'comment' },
  { tag: [tags.keyword, tags.typeName], class: 'keyword' },
  { tag: [tags.number, tags.string], class: 'number' },
  { tag: tags.standard(tags.variableName), class: 'function' },
  { tag: tags.atom, class: 'input' },
  { tag: tags.meta, class: 'directive' },
]);

/** @param {Word} word */
function describe({ forms, about }) {
  const parts = about.split('`').map((part, index) => (index % 2 ? element('code', {}, [part]) : part));
  return element('div', { className: 'help' }, [element('pre', {}, [forms.join('\n')]), element('p', {}, parts)]);
}

/** @type {(word: Word) => Completion} */
function completionOf(word) {
  const info = word.forms.length > 0 ? () => describe(word) : undefined;
  // The inputs and the library come before GLSL's long tail.
  return { label: word.name, type: word.kind, info, boost: word.about ? 1 : 0 };
}

const pragmas = wordsOf('pragma').map(completionOf);
const builtins = data.words.filter(({ kind }) => kind !== 'pragma');
const known = builtins.map(completionOf);

/** @type {(state: EditorState, at: number) => boolean} */
const isInComment = (state, at) => syntaxTree(state).resolveInner(at, -1).name === 'comment';

/** @type {(state: EditorState, from: number, to: number) => Completion[]} Leaves out the word being typed. */
function ownNames(state, from, to) {
  const end = state.wordAt(to)?.to ?? to;
  const text = `${state.sliceDoc(Math.max(0, from - NEARBY), from)} ${state.sliceDoc(end, end + NEARBY)}`;
  const code = text.replace(/\/\/.*|\/\*[^]*?(\*\/|$)|#\s*pragma.*|#\s*\w+/g, ' ');
  const names = new Set(code.match(/(?<![\w.])[A-Za-z_]\w+/g));
  for (const { label } of known) names.delete(label);
  return [...names].map((label) => ({ label, boost: 2 }));
}

/** @type {CompletionSource} */
function complete(context) {
  const { state, pos, explicit } = context;
  const { from, text } = context.matchBefore(/\w*/) ?? { from: pos, text: '' };
  const validFor = /^\w*$/;
  if (isInComment(state, pos)) return null;
  if (context.matchBefore(/#\s*pragma\s+\w*/)) return { from, options: pragmas, validFor };
  const isOtherWord = /^\d/.test(text) || context.matchBefore(/[.#]\w*/);
  // One letter is more often a whole name, such as `p`, than the start of a longer one.
  if (isOtherWord || (text.length < 2 && !explicit)) return null;
  return { from, options: [...known, ...ownNames(state, from, pos)], validFor };
}

const help = hoverTooltip(({ state }, at) => {
  const range = state.wordAt(at);
  if (!range || isInComment(state, range.to)) return null;
  const text = state.sliceDoc(range.from, range.to);
  const word = builtins.find(({ name, forms }) => name === text && forms.length > 0);
  return word ? { pos: range.from, end: range.to, above: true, create: () => ({ dom: describe(word) }) } : null;
});

/** Enter breaks the line, unless the user has called up the list or moved in it. */
function enterOnlyIfAsked() {
  let isAsked = false;
  /** @type {(key: string, action: (view: EditorView) => unknown) => import('@codemirror/view').KeyBinding} */
  const before = (key, action) => ({ key, run: (view) => Boolean(void action(view)) });
  const keys = [
    before('Ctrl-Space', () => (isAsked = true)),
    ...['ArrowDown', 'ArrowUp', 'PageDown', 'PageUp'].map((key) => before(key, ({ state }) => (isAsked = completionStatus(state) === 'active'))),
    before('Enter', (view) => isAsked || closeCompletion(view)),
  ];
  return [Prec.highest(keymap.of(keys)), EditorView.updateListener.of(({ state }) => (isAsked &&= completionStatus(state) !== null))];
}

export const warpLanguage = [
  enterOnlyIfAsked(),
  StreamLanguage.define(mode),
  syntaxHighlighting(colors),
  autocompletion({ override: [complete], icons: false }),
  help,
];
