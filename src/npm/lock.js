// A lock that two threads share. The worker holds it while it has temporary files.

export const createLock = () => new Int32Array(new SharedArrayBuffer(4));

/** @param {Int32Array} lock */
export function acquire(lock) {
  while (Atomics.compareExchange(lock, 0, 0, 1) !== 0) Atomics.wait(lock, 0, 1);
}

/** @param {Int32Array} lock */
export function release(lock) {
  Atomics.store(lock, 0, 0);
  Atomics.notify(lock, 0);
}
