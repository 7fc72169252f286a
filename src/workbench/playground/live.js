// Compiles as the user types. Only the newest job counts, and none may run for long.
import { Compiler } from './compiler.js';

/** @import { Result } from 'warpc/core' */
/** @import { Job } from './compiler.js' */

export const MOST_SECONDS = 10;
// In milliseconds. A job that is out of date may go on for this long, since a warm worker is quicker.
const GRACE = 300;
// A job that takes less than this is not worth a sign.
const NOTICEABLE = 300;

/**
 * @typedef {object} Listener
 * @property {(result: Result, job: Job) => void} onResult
 * @property {() => void} onSlow
 * @property {() => void} onTimeOut
 */

export class LiveCompiler {
  compiler = new Compiler();
  /** @type {{ job: Job, isLimited: boolean } | null} */
  next = null;
  isRunning = false;
  /** @type {ReturnType<typeof setTimeout>[]} Those of the job that is running. */
  timers = [];

  /** @param {Listener} listener */
  constructor(listener) {
    this.listener = listener;
  }

  /** @param {Job} job */
  request(job, isLimited = true) {
    this.next = { job, isLimited };
    if (this.isRunning) this.timers.push(setTimeout(() => this.compiler.stop(), GRACE));
    else this.run();
  }

  async run() {
    if (!this.next) return;
    const { job, isLimited } = this.next;
    this.next = null;
    this.isRunning = true;
    this.timers.push(setTimeout(this.listener.onSlow, NOTICEABLE));
    if (isLimited) this.timers.push(setTimeout(() => this.compiler.stop(), 1000 * MOST_SECONDS));
    const result = await this.compiler.compile(job);
    this.timers.splice(0).forEach(clearTimeout);
    this.isRunning = false;
    if (this.next) this.run();
    else if (result) this.listener.onResult(result, job);
    else this.listener.onTimeOut();
  }
}
