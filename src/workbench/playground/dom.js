// Small helps with the page. Text only ever goes in as text.

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

export const fieldById = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (byId(id));

export const dialogById = (/** @type {string} */ id) => /** @type {HTMLDialogElement} */ (byId(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @param {(Node | string)[]} [children]
 */
export function element(tag, properties = {}, children = []) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

/** @param {string} text Stays until it is dismissed or replaced. An empty one hides the notice. */
export function showNotice(text) {
  byId('notice-text').textContent = text;
  byId('notice').hidden = !text;
}

export const messageOf = (/** @type {unknown} */ error) => (error instanceof Error ? error.message : String(error));

const FEEDBACK_TIME = 1500;

/** @type {(button: HTMLElement, makeText: () => string | Promise<string>, failure: string) => void} */
export function copyOnClick(button, makeText, failure) {
  const caption = button.textContent;
  button.onclick = async () => {
    const text = await makeText();
    if (!text) return;
    try {
      await navigator.clipboard.writeText(text);
      button.textContent = 'Copied';
    } catch {
      button.textContent = failure;
    }
    setTimeout(() => (button.textContent = caption), FEEDBACK_TIME);
  };
}
