// Carries a draft across a reload, since the address lags behind the typing.
import { heldAcrossReload, inSession } from '../preview/session.js';

/** @import { Draft } from './data.js' */

const key = () => `warpc-playground ${location.pathname}`;

/** @param {() => Draft | null} newest */
export function holdForReload(newest) {
  addEventListener('pagehide', () => inSession((storage) => storage.setItem(key(), JSON.stringify(newest()))));
  // A tab that crashes holds nothing, and must not then open an older draft than its address has.
  addEventListener('pageshow', () => inSession((storage) => storage.removeItem(key())));
}

/** @returns {Draft | null} Only while the page loads. */
export function heldDraft() {
  const held = heldAcrossReload(key());
  return held ? JSON.parse(held) : null;
}
