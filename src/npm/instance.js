// One instance of the compiler's WebAssembly.
import { Exit } from './calls.js';
import { memoryOf } from './memory.js';
import load from './warpc.js';

/** @import { Calls } from './calls.js' */
/** @import { Emscripten } from './warpc.js' */
/** @typedef {Awaited<ReturnType<typeof instantiate>>} Instance */

const CODE_SIZE = 16;

/** @type {(compiled: WebAssembly.Module) => Promise<Emscripten>} */
function loadModule(compiled) {
  return new Promise((resolve, reject) => {
    load({
      instantiateWasm(imports, receive) {
        WebAssembly.instantiate(compiled, imports).then(receive).catch(reject);
        return {};
      },
    }).then(resolve, reject);
  });
}

/** @param {WebAssembly.Module} compiled */
export async function instantiate(compiled) {
  const module = await loadModule(compiled);
  const memory = memoryOf(module);
  let isSound = true;

  /**
   * Gives the exit code. If the compiler does not return in the usual way, the instance is spent.
   * @param {'_run_main' | '_run_call'} entry
   * @param {string[]} args
   * @param {Calls} calls
   * @param {boolean} isWindows
   */
  function run(entry, args, calls, isWindows) {
    module.call = (name, values, codeAddress) => {
      try {
        return Number(calls[memory.text(name)](...values) ?? 0);
      } catch (error) {
        const { code } = /** @type {{ code?: unknown }} */ (error);
        if (typeof code !== 'string' || !/^[A-Z]+$/.test(code)) throw error;
        memory.storeText(code.slice(0, CODE_SIZE - 1), codeAddress, CODE_SIZE);
        return -1;
      }
    };
    const argv = ['warpc', ...args];
    try {
      return memory.withTexts(argv, (array) => module[entry](argv.length, array, +isWindows));
    } catch (error) {
      isSound = false;
      if (error instanceof Exit) return error.status;
      throw error;
    }
  }

  return { memory, run, isSound: () => isSound, size: () => module.HEAPU8.length };
}
