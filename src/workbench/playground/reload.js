// Carries a draft across a reload, since the address lags behind the typing.
import { heldAcrossReload, inSession } from '../preview/session.js';

/** @import { Draft } from './data.js' */

/** @typedef {{ newest?: Draft | null, saved?: Draft | null }} Held `saved` is as the list of drafts has it. */

const key = () => `warpc-playground ${location.pathname}`;

/** @param {() => Held} held */
export function holdForReload(held) {
  addEventListener('pagehide', () => inSession((storage) => storage.setItem(key(), JSON.stringify(held()))));
  // A tab that crashes holds nothing, and must not then open an older draft than its address has.
  addEventListener('pageshow', () => inSession((storage) => storage.removeItem(key())));
}

/** @returns {Held} Only while the page loads. */
export function heldDraft() {
  const held = heldAcrossReload(key());
  return JSON.parse(held || '{}') ?? {};
}
