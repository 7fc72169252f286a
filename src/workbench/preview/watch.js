// `warpc --watch` adds this to the page, as a script of its own. After each build the command writes
// PAGE.watch.js, which sets `warpcNews`: to the new page's digest, or to the errors.

const POLL_MILLISECONDS = 200;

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

/** @param {string | null | undefined} digest That of this page. */
async function follow(digest) {
  const box = createErrorBox();
  // A page that has been copied elsewhere finds no news, and asks no more.
  for (let news = await readNews(); news; news = await readNews()) {
    if (isNewlyWanted(news.digest === digest ? undefined : news.digest)) {
      location.reload();
      return;
    }
    if (!news.errors) box.remove();
    else if (!box.isConnected || box.textContent !== news.errors) {
      box.textContent = news.errors;
      document.body.append(box);
    }
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
  }
}

follow(document.querySelector('[data-warpc-digest]')?.getAttribute('data-warpc-digest'));
