// The preview, in a sandboxed frame. ../preview/host.js describes the messages.
import { data } from './data.js';
import { byId } from './dom.js';

/** @import { Work } from './work.js' */

/**
 * @typedef {object} Listener
 * @property {(failure: string) => void} onShown
 * @property {(files: File[]) => void} onFiles
 * @property {(state: any) => void} onState
 */

export class Frame {
  element = /** @type {HTMLIFrameElement} */ (byId('preview'));
  /** Whether the next warp starts from its own defaults. */
  isFresh = true;
  /** @type {File[]} For that warp. */
  images = [];

  /** @param {Listener} listener */
  constructor({ onShown, onFiles, onState }) {
    this.ready = new Promise((onReady) => {
      addEventListener('message', ({ source, data: message }) => {
        if (source !== this.element.contentWindow) return;
        if (message.type === 'warpc:ready') onReady(true);
        if (message.type === 'warpc:shown') onShown(message.failure);
        if (message.type === 'warpc:others') onFiles(message.files);
        if (message.type === 'warpc:state') onState(message);
      });
    });
    this.element.srcdoc = data.frame;
    new ResizeObserver(() => this.tellLayout()).observe(this.element);
  }

  /** A small screen has tabs, and shows either the code or the preview's controls. */
  tellLayout() {
    const isShown = (/** @type {string} */ id) => byId(id).offsetWidth > 0;
    this.post({ type: 'playground:layout', isBare: isShown('views') && isShown('code') });
  }

  /** @param {object} message */
  async post(message) {
    await this.ready;
    this.element.contentWindow?.postMessage(message, '*');
  }

  /** @param {string} page @param {Work} work */
  show(page, work) {
    const start = this.isFresh ? { fresh: true, view: work.view, images: work.imageFiles() } : {};
    this.post({ type: 'warpc:show', page, work: work.id, ...start });
    this.isFresh = false;
    byId('veil').hidden = true;
    if (this.images.length > 0) this.giveImages(this.images.splice(0));
  }

  /** After an error the last picture stays, unless it is of another draft. */
  showNothingNew() {
    if (this.isFresh) byId('veil').hidden = false;
  }

  /** @param {File[]} files */
  giveImages(files) {
    if (this.isFresh) this.images = files;
    else this.post({ type: 'warpc:files', files });
  }
}
