// The editor: CodeMirror, with the warp language.
import { acceptCompletion, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, indentWithTab } from '@codemirror/commands';
import { bracketMatching, indentOnInput } from '@codemirror/language';
import { lintKeymap, setDiagnostics } from '@codemirror/lint';
import { highlightSelectionMatches, searchKeymap } from '@codemirror/search';
import { EditorState } from '@codemirror/state';
import { drawSelection, EditorView, highlightActiveLine, highlightSpecialChars, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { warpLanguage } from './language.js';

/** @import { Diagnostic, Message } from 'warpc/core' */

const basics = [
  lineNumbers(),
  history(),
  drawSelection(),
  highlightActiveLine(),
  highlightSpecialChars(),
  highlightSelectionMatches(),
  indentOnInput(),
  bracketMatching(),
  closeBrackets(),
  placeholder('Write a warp, such as offset.y = 0.2 * sin(4 * position.x + time); or paste a vertex shader.'),
  keymap.of([{ key: 'Tab', run: acceptCompletion }, indentWithTab]),
  keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...searchKeymap, ...historyKeymap, ...lintKeymap]),
  EditorState.allowMultipleSelections.of(true),
  EditorView.lineWrapping,
  EditorView.darkTheme.of(true),
  EditorView.contentAttributes.of({ 'aria-label': 'Source' }),
];

export class Editor {
  /** @param {HTMLElement} parent @param {() => void} onEdit */
  constructor(parent, onEdit) {
    const listener = EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit());
    this.extensions = [basics, warpLanguage, listener];
    this.view = new EditorView({ parent, extensions: this.extensions });
  }

  text() {
    return this.view.state.doc.toString();
  }

  /** @param {string} doc Is no edit, and starts a history of its own. */
  open(doc) {
    this.view.setState(EditorState.create({ doc, extensions: this.extensions }));
  }

  /** @param {string} text Is an edit, which can be undone. */
  replace(text) {
    const { doc, selection } = this.view.state;
    const anchor = Math.min(selection.main.head, text.length);
    this.view.dispatch({ changes: { from: 0, to: doc.length, insert: text }, selection: { anchor } });
  }

  /** @param {Message} message with a place in this text */
  rangeOf({ line = 1, start = 0, end = start }) {
    const { doc } = this.view.state;
    if (line > doc.lines) return { from: doc.length, to: doc.length };
    const { from, to } = doc.line(line);
    return { from: Math.min(from + start, to), to: Math.min(from + end, to) };
  }

  /** @param {Diagnostic[]} diagnostics with places in this text */
  underline(diagnostics) {
    const marks = diagnostics.map((each) => {
      const message = [each, ...each.notes].map((part) => part.message).join('\n');
      return { ...this.rangeOf(each), severity: each.severity, message };
    });
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  /** @param {() => void} change may make the editor shorter, but does not hide the caret */
  keepingCaret(change) {
    const { view } = this;
    const caret = view.hasFocus && view.coordsAtPos(view.state.selection.main.head);
    const isAbove = (/** @type {number} */ y) => y <= view.scrollDOM.getBoundingClientRect().bottom;
    const wasInView = caret && isAbove(caret.top);
    change();
    if (wasInView && !isAbove(caret.bottom)) view.dispatch({ scrollIntoView: true });
  }

  /** @param {string[]} lines go at the top, but under a `#version` */
  addDirectives(lines) {
    const version = this.text().match(/^[ \t]*#[ \t]*version.*\n/m);
    const at = version ? (version.index ?? 0) + version[0].length : 0;
    this.view.dispatch({ changes: { from: at, insert: `${lines.join('\n')}\n` }, selection: { anchor: at }, scrollIntoView: true });
  }

  /** @param {Message} message */
  select(message) {
    const { from, to } = this.rangeOf(message);
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }
}
