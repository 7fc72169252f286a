// The tabs of the panel, and the two that show code.

import { heldAcrossReload, inSession } from './session.js';
import { byId, choices, copyButton, element } from './widgets.js';

/** @import { Warp } from './scene.js' */

// Longer text is left plain: an element for each word would stall the page.
const LONGEST_COLOURED = 40_000;

const TOKEN_PATTERNS = {
  comment: /\/\/.*|\/\*[^]*?\*\//,
  keyword: /#\w+|\b(?:[iub]?vec\d|mat\d(?:x\d)?|float|u?int|bool|void|[iu]?sampler(?:[23]D|Cube|2DArray)|layout|uniform|flat|in|out|inout|const|struct|if|else|for|do|while|break|continue|return)\b/,
  number: /\b\d+\.?\d*(?:e[-+]?\d+)?u?/,
};

/** @type {(text: string) => (Node | string)[]} */
function coloured(text) {
  if (text.length > LONGEST_COLOURED) return [text];
  const pattern = Object.values(TOKEN_PATTERNS).map(({ source }) => `(${source})`);
  // split() puts each group after the plain text before it, whether it matched or not.
  const classes = ['', ...Object.keys(TOKEN_PATTERNS)];
  return text.split(new RegExp(pattern.join('|'))).flatMap((part, index) => {
    const className = classes[index % classes.length];
    return part ? [className ? element('span', { className }, [part]) : part] : [];
  });
}

/** @type {(id: string, text: string) => void} */
function fillListing(id, text) {
  const listing = element('pre', { tabIndex: 0 }, coloured(text));
  const scrolled = byId(id).hidden ? 0 : byId(id).firstElementChild?.scrollTop;
  byId(id).replaceChildren(listing, copyButton(listing));
  if (scrolled) listing.scrollTop = scrolled;
}

const tabButtons = () => [...byId('tabs').querySelectorAll('input')];
const scrollerOf = (/** @type {number} */ tab) => [byId('controls'), ...document.querySelectorAll('.listing pre')][tab];
const panelKey = () => `warpc-panel ${location.pathname}`;

/** Keeps the open tab, and how far it is scrolled, for a reload. */
export function holdPanel() {
  const tab = tabButtons().findIndex(({ checked }) => checked);
  inSession((storage) => storage.setItem(panelKey(), `${tab} ${scrollerOf(tab).scrollTop}`));
}

export function restorePanel() {
  const [tab, scrolled = 0] = heldAcrossReload(panelKey()).split(' ').map(Number);
  tabButtons()[tab].click();
  scrollerOf(tab).scrollTop = scrolled;
}

/** @param {Warp} warp */
export function buildTabs(warp) {
  const tabs = ['Controls', 'Source', 'GLSL'];
  const show = (/** @type {string} */ chosen) =>
    tabs.forEach((tab) => (byId(tab.toLowerCase()).hidden = tab !== chosen));
  if (!byId('tabs').firstChild) byId('tabs').append(choices('Panel', tabs, tabs[0], show));
  fillListing('source', warp.source);
  fillListing('glsl', warp.vertexShaders.exact);
}
