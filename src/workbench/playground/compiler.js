// The compiler in a worker, which can be ended at any time. The next job starts a new one.
import { fromBase64, passThrough } from './bytes.js';
import { data } from './data.js';
import { messageOf } from './dom.js';

/** @import { Options, Result } from 'warpc/core' */

/**
 * @typedef {object} Job
 * @property {string} source
 * @property {Options} options
 * @property {File[]} files that the options name
 */

const script = URL.createObjectURL(new Blob([data.worker], { type: 'text/javascript' }));

async function loadModule() {
  return WebAssembly.compile(await passThrough(fromBase64(data.wasm), new DecompressionStream('gzip')));
}

const loading = loadModule();

/** @type {(message: string) => Result} */
export function failure(message) {
  const diagnostics = [{ severity: /** @type {const} */ ('error'), message, notes: [] }];
  return { ok: false, status: 2, diagnostics, report: `error: ${message}\n`, dump: '', inputs: [], missing: [] };
}

export class Compiler {
  /** @type {Worker | null} */
  worker = null;
  /** @type {((result: Result | null) => void) | null} Ends the job that is running. */
  resolve = null;

  /** @type {(job: Job) => Promise<Result | null>} Stops the job before it. Gives null if it is itself stopped. */
  compile(job) {
    if (this.resolve) this.stop();
    return new Promise((resolve) => {
      this.resolve = resolve;
      loading.then((module) => this.resolve === resolve && this.post(module, job)).catch((error) => this.fail(messageOf(error)));
    });
  }

  /** @param {string} source A warp may have a `main` too, so the compiler has to tell. */
  async isWholeShader(source) {
    if (!/\bvoid\s+(main|vertex)\b/.test(source)) return false;
    const result = await this.compile({ source, options: { target: 'shader', noValidate: true }, files: [] });
    return !result?.report.includes('and this is a warp');
  }

  /** @param {WebAssembly.Module} module @param {Job} job */
  post(module, job) {
    this.worker ??= new Worker(script);
    this.worker.onmessage = ({ data: { result, fault } }) => (result ? this.finish(result) : this.fail(fault));
    this.worker.onerror = (event) => this.fail(event.message ?? 'this browser did not start its worker');
    this.worker.postMessage({ module, ...job });
  }

  /** @param {Result | null} result */
  finish(result) {
    this.resolve?.(result);
    this.resolve = null;
  }

  /** @param {string} reason */
  fail(reason) {
    this.finish(failure(`the compiler could not run: ${reason}`));
    this.stop();
  }

  stop() {
    if (this.worker) Object.assign(this.worker, { onmessage: null, onerror: null }).terminate();
    this.worker = null;
    this.finish(null);
  }
}
