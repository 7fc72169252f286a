// Node's main thread has a stack of under 1 MB, which ends long before the compiler's limits on
// nesting do. A worker can have any.
import { readFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';

const STACK_MEGABYTES = 64;

/** @type {WebAssembly.Module | undefined} */
let compiled;

export function compiledWasm() {
  compiled ??= new WebAssembly.Module(readFileSync(new URL('./warpc.wasm', import.meta.url)));
  return compiled;
}

/**
 * Gives worker.js a job, and waits for its answer.
 * @param {object} job
 * @param {import('node:worker_threads').MessagePort[]} [transferList]
 * @returns {Promise<any>}
 */
export function runOnLargeStack(job, transferList) {
  return new Promise((resolve, reject) => {
    const worker = new Worker(new URL('./worker.js', import.meta.url), {
      workerData: { ...job, compiled: compiledWasm() },
      transferList,
      resourceLimits: { stackSizeMb: STACK_MEGABYTES },
      execArgv: [],
      // Joining the worker's streams to the process's would open those, and make pipes non-blocking.
      stdout: true,
      stderr: true,
    });
    worker.once('message', resolve).once('error', reject);
  });
}
