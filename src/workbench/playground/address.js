// Keeps the draft in the page's address. An edit replaces the entry in the browser's history, and
// another draft gets a new one, so Back returns to the work before it. The list of drafts follows.
import { messageOf, showNotice } from './dom.js';
import { decodeLink, encodeLink } from './link.js';
import { heldDraft, holdForReload } from './reload.js';
import { deleteUnusedFiles, fetchFiles, storeDraft } from './store.js';

/** @import { Draft } from './data.js' */

// Browsers limit how often a page may change its address.
const SAVING_DELAY = 400;

export class Address {
  /** @type {Promise<unknown>} Packing takes a while, and the changes must keep their order. */
  queue = Promise.resolve();
  /** @type {Draft | null} */
  unsaved = null;
  /** @type {Draft | null} The open draft as the list of drafts has it. */
  saved = null;
  /** Counts the user's moves through history. What was to be saved belongs to the entry before. */
  visits = 0;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  timer;
  holdsDraft = true;

  /**
   * @param {(draft: Draft | null) => void} onOpen gets null for an address with no draft
   * @param {() => Draft | null} current
   */
  constructor(onOpen, current) {
    this.onOpen = onOpen;
    addEventListener('hashchange', () => this.read());
    addEventListener('blur', () => this.flush());
    addEventListener('beforeunload', (event) => !this.holdsDraft && event.preventDefault());
    holdForReload(() => ({ newest: current(), saved: this.saved }));
  }

  async start() {
    const { newest, saved = null } = heldDraft();
    if (newest) {
      this.saved = saved;
      await fetchFiles(newest);
      this.onOpen(newest);
    }
    await (newest ? this.write(newest, 'replaceState') : this.read());
    deleteUnusedFiles();
  }

  /** @param {() => Promise<void>} action */
  inTurn(action) {
    this.queue = this.queue.then(action).catch((error) => showNotice(messageOf(error)));
    return this.queue;
  }

  read() {
    const link = location.hash.slice(1);
    this.flush();
    this.visits++;
    return this.inTurn(async () => {
      const draft = link ? await decodeLink(link) : null;
      if (draft) await fetchFiles(draft);
      // Until now, the draft before was open.
      if (this.unsaved) storeDraft(this.unsaved, this.saved);
      this.unsaved = null;
      this.saved = draft;
      this.holdsDraft = true;
      showNotice('');
      this.onOpen(draft);
    });
  }

  /** @param {Draft} draft @param {'pushState' | 'replaceState'} method */
  write(draft, method) {
    const { visits } = this;
    return this.inTurn(async () => {
      storeDraft(draft, method === 'pushState' ? null : this.saved);
      this.saved = draft;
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
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.flush(), SAVING_DELAY);
  }

  flush() {
    if (this.unsaved) this.write(this.unsaved, 'replaceState');
    this.unsaved = null;
    return this.queue;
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
