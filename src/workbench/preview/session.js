// Text that a page holds across a reload. The playground uses this too.

/** @type {(use: (storage: Storage) => string | null | void) => string} Storage may be forbidden, or full. */
export function inSession(use) {
  try {
    return use(sessionStorage) ?? '';
  } catch {
    return '';
  }
}

/** @type {(key: string) => string} Empty unless the page has come by a reload. */
export function heldAcrossReload(key) {
  const [navigated] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType('navigation'));
  return navigated?.type === 'reload' ? inSession((storage) => storage.getItem(key)) : '';
}
