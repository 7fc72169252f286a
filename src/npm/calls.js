// What the compiler may ask of JavaScript. wasm/posix.c is the other end, and passes numbers and
// addresses. A System does the work, and has no need to know of either.

/**
 * @typedef {object} Status
 * @property {number} mode As POSIX has it, with the kind of file.
 * @property {string} identity The same for every path to one file.
 * @property {number} size
 * @property {number} [modified] In milliseconds.
 * @property {number} [changed]
 */

/**
 * @typedef {object} Files Each function throws an error with a `code`, as those of node:fs do.
 * @property {boolean} isWindows
 * @property {(path: string) => number} open
 * @property {(descriptor: number, into: Uint8Array) => number} read
 * @property {(descriptor: number) => void} close
 * @property {(path: string) => Status} status
 * @property {(descriptor: number) => Status} openStatus
 * @property {(path: string, forWriting: boolean) => void} access
 * @property {(path: string) => string} realPath With `/` between its steps.
 */

/**
 * @typedef {object} Process What only the command line needs.
 * @property {(path: string) => number} openToAppend
 * @property {(path: string) => number} create Fails if the file is there.
 * @property {(descriptor: number, bytes: Uint8Array) => number} write
 * @property {(descriptor: number, mode: number) => void} setMode
 * @property {(descriptor: number) => boolean} isTerminal
 * @property {(path: string) => Status} linkStatus
 * @property {(path: string) => string} readLink
 * @property {(path: string) => string[]} list
 * @property {(from: string, to: string) => void} rename
 * @property {(path: string) => void} remove
 * @property {() => number} mask
 * @property {(name: string) => string | undefined} variable
 * @property {(milliseconds: number) => void} sleep
 * @property {(isHeld: boolean) => void} holdSignals
 */

/** @import { Memory } from './memory.js' */
/** @typedef {Record<string, (...values: number[]) => number | boolean | void>} Calls */

const NAME_SIZE = 256;

/** Thrown through the compiler when it ends the process. */
export class Exit {
  /** @param {number} status */
  constructor(status) {
    this.status = status;
  }
}

/** @type {(memory: Memory, files: Files) => Calls} */
export function fileCalls(memory, files) {
  const { text, bytes, storeText, storeStatus } = memory;
  return {
    open: (path) => files.open(text(path)),
    read: (descriptor, to, most) => files.read(descriptor, bytes(to, most)),
    close: (descriptor) => files.close(descriptor),
    status: (path, to) => storeStatus(files.status(text(path)), to),
    openStatus: (descriptor, to) => storeStatus(files.openStatus(descriptor), to),
    access: (path, forWriting) => files.access(text(path), forWriting !== 0),
    realPath: (path, to, size) => storeText(files.realPath(text(path)), to, size),
    // Without a process, messages are dropped and there are no variables.
    write: (descriptor, from, length) => length,
    isTerminal: () => false,
    variable: () => 0,
    exit(status) {
      throw new Exit(status);
    },
  };
}

/** @type {(memory: Memory, system: Process) => Calls} */
export function processCalls(memory, system) {
  const { text, bytes, storeText, storeStatus } = memory;
  /** @type {Map<string, number>} */
  const variables = new Map();
  return {
    openToAppend: (path) => system.openToAppend(text(path)),
    createTemporary(pattern) {
      const letters = Math.random().toString(36).padEnd(8, '0').slice(2, 8);
      storeText(text(pattern).slice(0, -letters.length) + letters, pattern, Infinity);
      return system.create(text(pattern));
    },
    write: (descriptor, from, length) => system.write(descriptor, bytes(from, length)),
    setMode: (descriptor, mode) => system.setMode(descriptor, mode),
    isTerminal: (descriptor) => system.isTerminal(descriptor),
    linkStatus: (path, to) => storeStatus(system.linkStatus(text(path)), to),
    readLink: (path, to, size) => storeText(system.readLink(text(path)), to, size),
    folderEntry: (path, index, to) =>
      storeText(system.list(text(path))[index] ?? '', to, NAME_SIZE),
    rename: (from, to) => system.rename(text(from), text(to)),
    remove: (path) => system.remove(text(path)),
    mask: () => system.mask(),
    variable(name) {
      const value = system.variable(text(name));
      if (value === undefined) return 0;
      if (!variables.has(value)) variables.set(value, memory.newText(value));
      return variables.get(value);
    },
    sleep: (milliseconds) => system.sleep(milliseconds),
    holdSignals: (isHeld) => system.holdSignals(isHeld !== 0),
  };
}
