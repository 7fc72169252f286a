// `warpc --watch` adds this to the page, as a script of its own. After each build the command writes
// PAGE.watch.js, which sets `warpcNews`: to the new page's digest, or to the errors.
// A page that was made without --watch has only `awaitWatch`.

const POLL_MILLISECONDS = 200;
// For a page that finds no news, as when it has been copied elsewhere.
const SLOW_POLL_MILLISECONDS = 2000;

/** @typedef {{ digest?: string, errors?: string }} News */

/**
 * Runs the file as a script, since a page that is opened as a file may not fetch another.
 * @returns {Promise<News | undefined>} Nothing if the file is not there.
 */
function readNews() {
  const script = document.createElement('script');
  script.charset = 'utf-8';
  script.src = `${location.href.replace(/[?#].*/, '')}.watch.js?${Date.now()}`;
  document.head.append(script);
  return new Promise((resolve) => {
    script.onload = () => resolve(Reflect.get(globalThis, 'warpcNews'));
    script.onerror = () => resolve(undefined);
  }).finally(() => script.remove());
}

function createErrorBox() {
  const box = document.createElement('pre');
  box.id = 'warpc-errors';
  box.setAttribute('role', 'alert');
  box.style.cssText = `all: initial; position: fixed; inset: 0 0 auto; z-index: 1000;
    max-height: 50vh; padding: 1em; overflow: auto; white-space: pre; font: 13px/1.4 monospace;
    color: #ffe3e0; background: #451210f2`;
  return box;
}

/**
 * A page and its news may disagree for good, so each disagreement gets one reload.
 * @param {string | undefined} wanted
 */
function isNewlyWanted(wanted) {
  if (history.state?.warpcWanted === wanted) return false;
  history.replaceState({ ...history.state, warpcWanted: wanted }, '');
  return wanted !== undefined;
}

/** @type {(milliseconds: number) => Promise<void>} */
const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

const ownDigest = () => document.querySelector('[data-warpc-digest]')?.getAttribute('data-warpc-digest');

export async function follow() {
  const box = createErrorBox();
  for (;;) {
    const news = await readNews();
    if (news && isNewlyWanted(news.digest === ownDigest() ? undefined : news.digest)) return location.reload();
    if (!news?.errors) box.remove();
    else if (!box.isConnected || box.textContent !== news.errors) {
      box.textContent = news.errors;
      document.body.append(box);
    }
    await sleep(news ? POLL_MILLISECONDS : SLOW_POLL_MILLISECONDS);
  }
}

/**
 * Reloads a local page once --watch has rewritten it. Starting that takes the user to another
 * window, so the page looks only then and once after: each miss is a line in the console.
 */
export async function awaitWatch() {
  const isLocal = location.protocol === 'file:' || ['localhost', '127.0.0.1'].includes(location.hostname);
  if (!isLocal || parent !== window || typeof ownDigest() === 'string') return;
  let wasAway = false;
  addEventListener('blur', () => (wasAway = true));
  for (;;) {
    await sleep(SLOW_POLL_MILLISECONDS / 2);
    const looks = wasAway || !document.hasFocus();
    wasAway = !document.hasFocus();
    const digest = looks && (await readNews())?.digest;
    if (digest && isNewlyWanted(digest)) location.reload();
  }
}
