// The playground. An edit goes to the address and to the compiler, and what that gives goes to the
// preview and the list of problems.
import { Address } from './address.js';
import { data, draftOf } from './data.js';
import { withDefaults } from './defaults.js';
import { byId, copyOnClick, fieldById, messageOf, showNotice } from './dom.js';
import { Downloads } from './download.js';
import { Editor } from './editor.js';
import { acceptDrops, fileName, readModel, readSource, sortFiles } from './files.js';
import { Frame } from './frame.js';
import { buildLayout } from './layout.js';
import { LiveCompiler, MOST_SECONDS } from './live.js';
import { counted, offer, showProblems, showStatus } from './problems.js';
import { fetchFiles, filesOf, markFiles, marksOf } from './store.js';
import { Work } from './work.js';

/** @import { Result } from 'warpc/core' */
/** @import { Job } from './compiler.js' */
/** @import { Draft, FileMark, Source } from './data.js' */

// In milliseconds after a key. Half-typed text is nearly always wrong, so errors wait for a pause.
const COMPILING_DELAY = 100;
const COMPLAINING_DELAY = 500;

// A GPU's driver can take minutes over a larger shader, and nothing can stop it.
const MOST_DRAWN_OPERATIONS = 20_000;

let work = new Work(draftOf(data.examples[0]));
let isOpen = false;
let editedAt = -Infinity;
/** @type {ReturnType<typeof setTimeout> | undefined} For the next step after the last edit. */
let timer;

const nameField = fieldById('name');
const editor = new Editor(byId('editor'), edit);
const address = new Address((draft) => showDraft(draft ?? draftOf(data.examples[0])), () => (isOpen ? currentDraft() : null));
const live = new LiveCompiler({ onResult: takeResult, onSlow: () => showStatus('busy', 'Compiling…'), onTimeOut: reportTimeOut });
const frame = new Frame({ onShown: reportShown, onFiles: takeFiles, onState: takeState });
const downloads = new Downloads();

/** @returns {Draft} */
const currentDraft = () => work.draft({ name: fileName(nameField.value), source: editor.text() });

function compile(isLimited = true) {
  const { name, source } = currentDraft();
  clearTimeout(timer);
  const { mesh, files } = work.mesh();
  live.request({ source, options: { file: name, target: 'preview', mesh }, files }, isLimited);
}

function edit() {
  editedAt = performance.now();
  address.edit(currentDraft());
  clearTimeout(timer);
  timer = setTimeout(compile, COMPILING_DELAY);
}

/** @param {Draft} draft */
function showDraft(draft) {
  const { name, source, model } = draft;
  work = new Work(draft);
  isOpen = true;
  nameField.value = fileName(name);
  editor.open(source);
  showModel();
  byId('keep-values').hidden = true;
  if (model && !filesOf(model)) showNotice(`This was made on ${model.name}, which a link cannot carry. Drop it here.`);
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

/** The model stays for another warp. @param {Source} source */
const openSource = ({ name, source }) => openDraft(draftOf({ name, source, model: filesOf(work.model) ? work.model : null }));

/** @param {Parameters<Work['take']>[0] & { work: number }} state */
function takeState(state) {
  if (state.work !== work.id) return;
  if (work.take(state)) address.edit(currentDraft());
  byId('keep-values').hidden = work.shown.changed.length === 0;
}

async function keepValues() {
  if (await downloads.compiler.isWholeShader(editor.text())) {
    showNotice("A whole shader's uniforms take no defaults: its program sets them. Copy the values from under the sliders.");
    return;
  }
  const { source, unwritten } = withDefaults(editor.text(), work.shown.changed);
  editor.replace(source);
  showNotice(unwritten.length > 0 ? `There is no plain declaration to take the value of ${unwritten.join(', ')}.` : '');
}

async function shareLink() {
  const draft = currentDraft();
  const names = marksOf(draft).map(({ name }) => name);
  if (names.length > 0) showNotice(`A link cannot carry ${names.join(', ')}. Send ${names.length > 1 ? 'those' : 'that'} with it.`);
  return address.linkTo(draft);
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
    frame.show(result.output, work);
  });
}

/** @param {Result} result @param {Job} job */
function takeResult(result, { source, options }) {
  const { name, source: newest } = currentDraft();
  if (result.ok) work.reflection = result.reflection;
  if (result.ok && isDrawn(result)) frame.show(result.output, work);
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

function showModel() {
  byId('model').hidden = !work.model;
  byId('model-name').textContent = work.model?.name ?? '';
}

/** @param {FileMark | null} model */
function useModel(model) {
  work.model = model;
  showModel();
  address.edit(currentDraft());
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
    if (draft) openSource(draft);
    if (read) useModel(markFiles(read.name, read.files));
    if (sorted.images.length > 0) frame.giveImages(sorted.images);
  } catch (error) {
    showNotice(messageOf(error));
  }
}

buildLayout({ onExample: openSource, onDraft: (draft) => fetchFiles(draft).then(() => openDraft(draft)), save: () => address.flush() });
acceptDrops(takeFiles);
copyOnClick(byId('copy-link'), shareLink, 'See the address');
nameField.oninput = edit;
nameField.onchange = () => (nameField.value = currentDraft().name);
byId('remove-model').onclick = () => useModel(null);
byId('open-downloads').onclick = () => downloads.open(currentDraft(), work);
byId('keep-values').onclick = keepValues;
byId('open-files').onclick = () => byId('files').click();
byId('files').onchange = () => {
  takeFiles([...(fieldById('files').files ?? [])]);
  fieldById('files').value = '';
};
// After a link that cannot be read, the page starts as it does with none.
address.start().then(() => isOpen || showDraft(draftOf(data.examples[0])));
