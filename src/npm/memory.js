// Reads and writes the compiler's memory.

/** @import { Status } from './calls.js' */
/** @import { Emscripten } from './warpc.js' */
/** @typedef {ReturnType<typeof memoryOf>} Memory */

export const encoder = new TextEncoder();
// A byte order mark is the compiler's business.
export const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** @type {(code: string) => Error} */
export const systemError = (code) => Object.assign(new Error(code), { code });

/** @param {Emscripten} module Its views are replaced whenever the memory grows. */
export function memoryOf(module) {
  /** @type {(address: number, length: number) => Uint8Array} */
  const bytes = (address, length) => module.HEAPU8.subarray(address, address + length);

  /** @param {number} address */
  const text = (address) =>
    decoder.decode(bytes(address, module.HEAPU8.indexOf(0, address) - address));

  /** @type {(string: string, address: number, size: number) => number} Gives the length. */
  function storeText(string, address, size) {
    const encoded = encoder.encode(`${string}\0`);
    if (encoded.length > size) throw systemError('ENAMETOOLONG');
    module.HEAPU8.set(encoded, address);
    return encoded.length - 1;
  }

  /** @param {number} size */
  function allocate(size) {
    const address = module._malloc(size);
    if (!address) throw new Error('warpc is out of memory');
    return address;
  }

  /** @param {string} string */
  function newText(string) {
    const size = 3 * string.length + 1;
    const address = allocate(size);
    storeText(string, address, size);
    return address;
  }

  /**
   * Lends the strings to `use` as an array that ends with a null pointer.
   * @type {(strings: string[], use: (address: number) => number) => number}
   */
  function withTexts(strings, use) {
    const addresses = strings.map(newText);
    const array = allocate(4 * (strings.length + 1));
    module.HEAPU32.set([...addresses, 0], array / 4);
    const result = use(array);
    for (const address of [...addresses, array]) module._free(address);
    return result;
  }

  // An inode of 64 bits fits neither a double nor the C library's field, so they are numbered.
  /** @type {Map<string, number>} */
  const numbers = new Map();

  /** @type {(status: Status, address: number) => void} */
  function storeStatus({ mode, identity, size, modified = 0, changed = 0 }, address) {
    const number = numbers.get(identity) ?? numbers.size + 1;
    numbers.set(identity, number);
    module.HEAPF64.set([mode, number, size, modified, changed], address / 8);
  }

  return { bytes, text, storeText, newText, withTexts, storeStatus };
}
