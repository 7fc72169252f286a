// compile(), for any JavaScript engine.
import { argumentsFor } from './arguments.js';
import { fileCalls } from './calls.js';
import { overlay } from './files.js';
import { instantiate } from './instance.js';
import { failure, resultOf } from './result.js';

/** @import { Compile, Contents, Options, Result } from './core.js' */
/** @import { Disk } from './files.js' */
/** @import { Instance } from './instance.js' */

// WebAssembly never gives memory back, so an instance that has grown past this is dropped.
const MOST_KEPT_BYTES = 256 << 20;

/** Firefox throws an InternalError, and others a RangeError. @param {unknown} error */
export const isStackOverflow = (error) =>
  error instanceof Error && /call stack size|too much recursion/i.test(error.message);

/** @type {Compile} */
export const reportNesting = async () =>
  failure(
    'the warp is nested too deeply for the stack of this JavaScript engine; ' +
      'give parts of it names, or compile it with the command line',
    1,
  );

/** @type {(instance: Instance, disk: Disk, source: Contents | null, options: Options) => Result} */
function compileWith(instance, disk, source, { file = 'warp.warp', files = {}, ...options }) {
  const held = Object.entries(files);
  if (source !== null) held.push([file, source]);
  /** @type {Record<string, Uint8Array>} */
  const given = {};
  const { memory } = instance;
  const calls = fileCalls(memory, overlay(held, disk));
  calls.give = (name, address, length) => {
    given[memory.text(name)] = memory.bytes(address, length).slice();
  };
  const status = instance.run('_run_call', argumentsFor(options, file), calls, disk.isWindows);
  return resultOf(status, given);
}

/**
 * @param {WebAssembly.Module} compiled
 * @param {Disk} disk
 * @param {Compile} onOverflow Takes over if the engine's own stack ends before the compiler's limits.
 * @returns {Compile}
 */
export function compilerFor(compiled, disk, onOverflow) {
  /** @type {Instance | undefined} */
  let instance;
  /** @type {Promise<unknown>} */
  let queue = Promise.resolve();

  /** @type {Compile} */
  async function compileAlone(source, options = {}) {
    const current = instance ?? (await instantiate(compiled));
    instance = undefined;
    try {
      const result = compileWith(current, disk, source, options);
      // glslang does not recover from running out of memory, but by then the memory is large.
      if (current.isSound() && current.size() <= MOST_KEPT_BYTES) instance = current;
      return result;
    } catch (error) {
      if (!isStackOverflow(error)) throw error;
      return onOverflow(source, options);
    }
  }

  return (source, options) => {
    const result = queue.then(() => compileAlone(source, options));
    queue = result.catch(() => {});
    return result;
  };
}
