// The draft that is open, but for its text, which the editor has. The preview reports its part here.
import { draftOf } from './data.js';
import { filesOf, markFiles } from './store.js';

/** @import { State } from '../preview/host.js' */
/** @import { Draft, Source } from './data.js' */

let count = 0;

export class Work {
  /** A report on the draft before may still be on its way. */
  id = ++count;
  /** @type {Pick<State, 'values' | 'changed' | 'clocks' | 'mouse'>} */
  shown = { values: [], changed: [], clocks: [], mouse: [0, 0] };
  /** @type {number | null} Null until there is a picture. */
  time = null;
  /** @type {Record<string, any>} Of the last warp that compiled. */
  reflection = { uniforms: [] };

  /** @param {Draft} draft */
  constructor({ view, model, images }) {
    this.view = view;
    this.model = model;
    this.images = images;
  }

  /** @param {Source} source */
  draft(source) {
    const view = new URLSearchParams(this.view);
    if (this.time) view.set('time', String(Number(this.time.toPrecision(6))));
    return draftOf({ ...source, view: String(view), model: this.model, images: this.images });
  }

  /** Gives whether more than the clock has changed. @param {{ time: number } & (State | { view: undefined })} state */
  take(state) {
    this.time = state.time;
    if (state.view === undefined) return false;
    const before = JSON.stringify([this.view, this.images]);
    this.shown = state;
    this.view = state.view;
    this.images = Object.fromEntries(Object.entries(state.images).map(([sampler, file]) => [sampler, markFiles(file.name, [file])]));
    return JSON.stringify([this.view, this.images]) !== before;
  }

  /** The model as the compiler takes it, if this browser has it. */
  mesh() {
    const files = filesOf(this.model);
    return { mesh: files && this.model?.name, files: files ?? [] };
  }

  /** @returns {Record<string, File>} Those that this browser has, by sampler. */
  imageFiles() {
    return Object.fromEntries(Object.entries(this.images).flatMap(([sampler, mark]) => filesOf(mark)?.map((file) => [sampler, file]) ?? []));
  }
}
