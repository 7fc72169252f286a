// The parts of the page round the editor: the gallery, the licences and the divider.
import { data } from './data.js';
import { byId, dialogById, element, showNotice } from './dom.js';

/** @import { Draft, Example } from './data.js' */

/** @type {Example} */
const BLANK = { name: 'new.warp', source: 'offset.y = 0.2 * sin(4 * position.x + time);\n', about: 'is one line to start from.' };

/** @param {(draft: Draft) => void} onChoice */
function buildGallery(onChoice) {
  /** @param {Example} example */
  function cardOf(example) {
    const { name, source, about, picture } = example;
    const face = picture ? element('img', { src: picture, alt: '' }) : element('pre', { ariaHidden: 'true' }, [source]);
    const caption = element('p', {}, [element('b', {}, [name.replace(/\.warp$/, '')]), ` ${about}`]);
    const card = element('button', {}, [face, caption]);
    card.onclick = () => {
      dialogById('gallery').close();
      onChoice(example);
    };
    return card;
  }
  byId('cards').append(...[...data.examples, BLANK].map(cardOf));
  byId('open-gallery').onclick = () => dialogById('gallery').showModal();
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

/** @param {(draft: Draft) => void} onChoice of an example */
export function buildLayout(onChoice) {
  buildGallery(onChoice);
  buildAbout();
  buildDivider();
  byId('dismiss').onclick = () => showNotice('');
  // Only the backdrop is the dialog itself.
  for (const dialog of document.querySelectorAll('dialog')) {
    dialog.onpointerdown = ({ target }) => target === dialog && dialog.close();
  }
}
