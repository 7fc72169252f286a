// Carries a draft across a reload, since the address lags behind the typing.

/** @import { Draft } from './data.js' */

const key = () => `warpc-playground ${location.pathname}`;

/** @type {(use: (storage: Storage) => string | null | void) => string | null} Storage may be forbidden, or full. */
function inSession(use) {
  try {
    return use(sessionStorage) ?? null;
  } catch {
    return null;
  }
}

/** @param {() => Draft | null} newest */
export function holdForReload(newest) {
  addEventListener('pagehide', () => inSession((storage) => storage.setItem(key(), JSON.stringify(newest()))));
  // A tab that crashes holds nothing, and must not then open an older draft than its address has.
  addEventListener('pageshow', () => inSession((storage) => storage.removeItem(key())));
}

/** @returns {Draft | null} Only while the page loads. */
export function heldDraft() {
  const [navigated] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType('navigation'));
  const held = navigated?.type === 'reload' ? inSession((storage) => storage.getItem(key())) : null;
  return held ? JSON.parse(held) : null;
}
