// Keeps the draft in the page's address. An edit replaces the entry in the browser's history, and
// another draft gets a new one, so Back returns to the work before it.
import { messageOf, showNotice } from './dom.js';
import { decodeLink, encodeLink } from './link.js';
import { heldDraft, holdForReload } from './reload.js';

/** @import { Draft } from './data.js' */

// Browsers limit how often a page may change its address.
const SAVING_DELAY = 400;

export class Address {
  /** @type {Promise<unknown>} Packing takes a while, and the changes must keep their order. */
  queue = Promise.resolve();
  /** @type {Draft | null} */
  unsaved = null;
  /** @type {Draft | null} Null until the draft differs from the one that the address gave. */
  newest = null;
  /** Counts the user's moves through history. What was to be saved belongs to the entry before. */
  visits = 0;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  timer;
  holdsDraft = true;

  /** @param {(draft: Draft | null) => void} onOpen gets null for an address with no draft */
  constructor(onOpen) {
    this.onOpen = onOpen;
    addEventListener('hashchange', () => this.read());
    addEventListener('blur', () => this.flush());
    addEventListener('beforeunload', (event) => !this.holdsDraft && event.preventDefault());
    holdForReload(() => this.newest);
  }

  start() {
    const draft = heldDraft();
    if (!draft) return this.read();
    this.onOpen(draft);
    return this.write(draft, 'replaceState');
  }

  /** @param {() => Promise<void>} action */
  inTurn(action) {
    this.queue = this.queue.then(action).catch((error) => showNotice(messageOf(error)));
    return this.queue;
  }

  read() {
    const link = location.hash.slice(1);
    this.unsaved = null;
    this.newest = null;
    this.visits++;
    return this.inTurn(async () => {
      const draft = link ? await decodeLink(link) : null;
      this.holdsDraft = true;
      showNotice('');
      this.onOpen(draft);
    });
  }

  /** @param {Draft} draft @param {'pushState' | 'replaceState'} method */
  write(draft, method) {
    const { visits } = this;
    this.newest = draft;
    return this.inTurn(async () => {
      const link = await encodeLink(draft);
      if (visits !== this.visits) return;
      this.holdsDraft = link !== null;
      history[method](null, '', `#${link ?? ''}`);
      if (!link) showNotice('This source is too long for a link. Download it to keep it.');
    });
  }

  /** @param {Draft} draft */
  edit(draft) {
    this.unsaved = draft;
    this.newest = draft;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.flush(), SAVING_DELAY);
  }

  flush() {
    if (this.unsaved) this.write(this.unsaved, 'replaceState');
    this.unsaved = null;
  }

  /** @param {Draft} draft */
  add(draft) {
    this.flush();
    this.write(draft, 'pushState');
  }

  /** @param {Draft} draft Gives nothing if it does not fit. */
  async linkTo(draft) {
    this.unsaved = null;
    await this.write(draft, 'replaceState');
    return this.holdsDraft ? location.href : '';
  }
}
