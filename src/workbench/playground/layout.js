// The parts of the page round the editor: the gallery, the licences and the divider.
import { data, examples } from './data.js';
import { byId, dialogById, element, showNotice } from './dom.js';
import { deleteDraft, storedDrafts } from './store.js';

/** @import { Draft, Example } from './data.js' */

/**
 * @typedef {object} Listener
 * @property {(example: Example) => void} onExample
 * @property {(draft: Draft) => void} onDraft
 * @property {() => Promise<unknown>} save brings the list of drafts up to date
 */

/** @param {(draft: Draft) => void} onChoice */
async function listDrafts(onChoice) {
  const rows = (await storedDrafts()).map(({ draft, savedAt }) => {
    const when = new Date(savedAt).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' });
    const parts = [element('b', {}, [draft.name]), element('code', {}, [draft.source.slice(0, 200)]), element('span', {}, [when])];
    const open = element('button', { ariaLabel: `Draft ${draft.name}` }, parts);
    const remove = element('button', { className: 'close', ariaLabel: `Delete ${draft.name}` }, ['×']);
    open.onclick = () => {
      dialogById('gallery').close();
      onChoice(draft);
    };
    remove.onclick = () => confirm(`Delete this draft of ${draft.name} for good?`) && deleteDraft(draft).then(() => listDrafts(onChoice));
    return element('li', {}, [open, remove]);
  });
  byId('drafts').replaceChildren(...rows);
}

/** @param {Listener} listener */
function buildGallery({ onExample, onDraft, save }) {
  /** @param {Example} example */
  function cardOf(example) {
    const { name, source, about, picture } = example;
    const face = picture ? element('img', { src: picture, alt: '' }) : element('pre', { ariaHidden: 'true' }, [source]);
    const caption = element('p', {}, [element('b', {}, [name.replace(/\.warp$/, '')]), ` ${about}`]);
    const card = element('button', {}, [face, caption]);
    card.onclick = () => {
      dialogById('gallery').close();
      onExample(example);
    };
    return card;
  }
  byId('cards').append(...examples.map(cardOf));
  byId('open-gallery').onclick = async () => {
    await save();
    await listDrafts(onDraft);
    dialogById('gallery').showModal();
  };
}

function buildAbout() {
  byId('version').textContent = data.version;
  for (const [name, text] of Object.entries(data.licences)) {
    byId('licences').append(element('details', {}, [element('summary', {}, [name]), element('pre', {}, [text])]));
  }
  byId('open-about').onclick = () => dialogById('about').showModal();
}

function buildDivider() {
  const divider = byId('divider');
  /** @param {number} pixels */
  function moveTo(pixels) {
    const percent = Math.min(Math.max((100 * pixels) / innerWidth, 20), 70);
    document.body.style.setProperty('--code-width', `${percent}%`);
    divider.ariaValueNow = percent.toFixed(0);
  }
  divider.onpointerdown = (event) => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  };
  divider.onpointermove = ({ pointerId, clientX }) => divider.hasPointerCapture(pointerId) && moveTo(clientX);
  divider.onkeydown = ({ key }) => {
    const step = { ArrowLeft: -30, ArrowRight: 30 }[key];
    if (step) moveTo(byId('code').offsetWidth + step);
  };
}

/** @param {Listener} listener */
export function buildLayout(listener) {
  buildGallery(listener);
  buildAbout();
  buildDivider();
  byId('dismiss').onclick = () => showNotice('');
  // Only the backdrop is the dialog itself.
  for (const dialog of document.querySelectorAll('dialog')) {
    dialog.onpointerdown = ({ target }) => target === dialog && dialog.close();
  }
}
