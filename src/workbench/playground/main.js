// The playground. An edit goes to the address and to the compiler, and what that gives goes to the
// preview and the list of problems.
import { Address } from './address.js';
import { data } from './data.js';
import { byId, copyOnClick, fieldById, messageOf, showNotice } from './dom.js';
import { Downloads } from './download.js';
import { Editor } from './editor.js';
import { acceptDrops, fileName, readModel, readSource, sortFiles } from './files.js';
import { Frame } from './frame.js';
import { buildLayout } from './layout.js';
import { LiveCompiler, MOST_SECONDS } from './live.js';
import { counted, offer, showProblems, showStatus } from './problems.js';

/** @import { Result } from 'warpc/core' */
/** @import { Job } from './compiler.js' */
/** @import { Draft } from './data.js' */
/** @import { Model } from './files.js' */

// In milliseconds after a key. Half-typed text is nearly always wrong, so errors wait for a pause.
const COMPILING_DELAY = 100;
const COMPLAINING_DELAY = 500;

// A GPU's driver can take minutes over a larger shader, and nothing can stop it.
const MOST_DRAWN_OPERATIONS = 20_000;

/** @type {Model | null} */
let model = null;
/** @type {string[]} Of the last warp that compiled. */
let samplers = [];
let editedAt = -Infinity;
/** @type {ReturnType<typeof setTimeout> | undefined} For the next step after the last edit. */
let timer;

const nameField = fieldById('name');
const editor = new Editor(byId('editor'), edit);
const address = new Address((draft) => showDraft(draft ?? data.examples[0]));
const live = new LiveCompiler({ onResult: takeResult, onSlow: () => showStatus('busy', 'Compiling…'), onTimeOut: reportTimeOut });
const frame = new Frame({ onShown: reportShown, onFiles: takeFiles });
const downloads = new Downloads();

/** @returns {Draft} */
const currentDraft = () => ({ name: fileName(nameField.value), source: editor.text() });

function compile(isLimited = true) {
  const { name, source } = currentDraft();
  clearTimeout(timer);
  live.request({ source, options: { file: name, target: 'preview', mesh: model?.name }, files: model?.files ?? [] }, isLimited);
}

function edit() {
  editedAt = performance.now();
  address.edit(currentDraft());
  clearTimeout(timer);
  timer = setTimeout(compile, COMPILING_DELAY);
}

/** @param {Draft} draft */
function showDraft({ name, source }) {
  nameField.value = fileName(name);
  editor.open(source);
  samplers = [];
  frame.isFresh = true;
  showProblems(editor, name, []);
  showStatus('busy', 'Compiling…');
  compile();
}

/** @param {Draft} draft */
function openDraft(draft) {
  showNotice('');
  showDraft(draft);
  address.add(currentDraft());
}

/** @type {(result: Result) => boolean} */
const isDrawn = (result) => result.ok && result.operations <= MOST_DRAWN_OPERATIONS;

/** @param {Result} result @param {string} name */
function report(result, name) {
  const errors = result.diagnostics.filter(({ severity }) => severity === 'error');
  showProblems(editor, name, result.diagnostics);
  if (!result.ok) return showStatus('bad', counted(errors.length, 'error'));
  const size = counted(result.operations, 'operation');
  if (isDrawn(result)) return showStatus('good', size);
  showStatus('bad', `${size}: may stall the GPU`);
  return offer('Draw it', () => {
    showStatus('good', size);
    frame.show(result.output);
  });
}

/** @param {Result} result @param {Job} job */
function takeResult(result, { source, options }) {
  const { name, source: newest } = currentDraft();
  if (result.ok) {
    /** @type {{ name: string, type: string }[]} */
    const uniforms = result.reflection.uniforms;
    samplers = uniforms.filter(({ type }) => type === 'sampler2D').map((uniform) => uniform.name);
  }
  if (result.ok && isDrawn(result)) frame.show(result.output);
  else frame.showNothingNew();
  // The places in an older text mean nothing.
  if (source !== newest || options.file !== name) return;
  const wait = result.ok ? 0 : editedAt + COMPLAINING_DELAY - performance.now();
  if (wait > 0) timer = setTimeout(() => report(result, name), wait);
  else report(result, name);
  document.title = `${name} · warpc playground`;
}

function reportTimeOut() {
  const message = `compiling took more than ${MOST_SECONDS} seconds, so it was stopped; fewer turns of a loop or octaves of noise may help`;
  showProblems(editor, '', [{ severity: 'error', message, notes: [] }]);
  showStatus('bad', 'Stopped');
  frame.showNothingNew();
  offer('Compile with no time limit', () => {
    showProblems(editor, '', []);
    showStatus('busy', 'Compiling…');
    compile(false);
  });
}

/** @param {string} failure The preview shows it in full. */
function reportShown(failure) {
  if (failure && byId('status').className === 'good') showStatus('bad', 'Compiled, but not drawn');
}

/** @param {Model | null} chosen */
function useModel(chosen) {
  model = chosen;
  // Otherwise the preview holds on to the last model.
  if (!chosen) frame.isFresh = true;
  byId('model').hidden = !chosen;
  byId('model-name').textContent = chosen?.name ?? '';
  compile();
}

/** @param {File[]} files */
async function takeFiles(files) {
  try {
    const sorted = sortFiles(files);
    showNotice(sorted.model ? `Reading ${sorted.model.name}…` : '');
    // Nothing changes unless all of them can be read.
    const [draft, read] = await Promise.all([sorted.source && readSource(sorted.source), sorted.model && readModel(sorted.model)]);
    showNotice('');
    if (draft) openDraft(draft);
    if (read) useModel(read);
    if (sorted.images.length > 0) frame.giveImages(sorted.images);
  } catch (error) {
    showNotice(messageOf(error));
  }
}

buildLayout(openDraft);
acceptDrops(takeFiles);
copyOnClick(byId('copy-link'), () => address.linkTo(currentDraft()), 'See the address');
nameField.oninput = edit;
nameField.onchange = () => (nameField.value = currentDraft().name);
byId('remove-model').onclick = () => useModel(null);
byId('open-downloads').onclick = () => downloads.open({ draft: currentDraft(), model, samplers });
byId('open-files').onclick = () => byId('files').click();
byId('files').onchange = () => {
  takeFiles([...(fieldById('files').files ?? [])]);
  fieldById('files').value = '';
};
// After a link that cannot be read, the page starts as it does with none.
address.start().then(() => !nameField.value && showDraft(data.examples[0]));
