// What the compiler said: the line of status, the list under the editor, and the underlines.
import { byId, element } from './dom.js';

/** @import { Diagnostic, Message } from 'warpc/core' */
/** @import { Editor } from './editor.js' */

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** @type {(state: 'busy' | 'good' | 'bad', text: string) => void} */
export function showStatus(state, text) {
  byId('status').className = state;
  byId('status').textContent = text;
  byId('offer').hidden = true;
}

/** @type {(caption: string, action: () => void) => void} Puts a button beside the status, until that changes. */
export function offer(caption, action) {
  Object.assign(byId('offer'), { textContent: caption, onclick: action, hidden: false });
}

/** @type {(note: string) => string} The compiler's advice on folders is of no use here. */
export const forThisPage = (note) => (/ -I\b|node_modules/.test(note) ? 'this page has no other files, so paste the text in its place' : note);

/** @type {(editor: Editor, name: string, message: Message) => (Node | string)[]} */
function placed(editor, name, message) {
  const { file, line, column } = message;
  if (file !== name || !line) return [file ? `${file}: ${message.message}` : message.message];
  const place = element('button', { className: 'place', title: 'Go to this place' }, [`${line}:${column}`]);
  place.onclick = () => editor.select(message);
  return [place, message.message];
}

/** @type {(editor: Editor, diagnostic: Diagnostic) => HTMLElement[]} The compiler suggests flags, and the page has none. */
function fixesFor(editor, { notes }) {
  const flags = notes.find(({ severity, message }) => severity === 'code' && message.startsWith('--bind '))?.message ?? '';
  const bindings = [...flags.matchAll(/--bind ([\w.]+)=(?:'([^']*)'|(\S+))/g)];
  if (bindings.length === 0) return [];
  const button = element('button', { className: 'fix' }, ['Add these as pragmas']);
  button.onclick = () => {
    button.disabled = true;
    editor.addDirectives(bindings.map(([, name, quoted, bare]) => `#pragma bind(${name}, ${quoted ?? bare})`));
  };
  return [button];
}

/** @type {(editor: Editor, name: string, diagnostics: Diagnostic[]) => void} `name` is the editor's file. */
export function showProblems(editor, name, diagnostics) {
  const reworded = diagnostics.map((each) => ({ ...each, notes: each.notes.map((note) => ({ ...note, message: forThisPage(note.message) })) }));
  const items = reworded.map((each) => {
    const lines = [each, ...each.notes].map((part) => element('p', { className: part.severity }, placed(editor, name, part)));
    return element('li', {}, [...lines, ...fixesFor(editor, each)]);
  });
  editor.keepingCaret(() => byId('problems').replaceChildren(...items));
  editor.underline(reworded.filter(({ file, line }) => file === name && line));
}
