// Files that are held in memory, in front of those of a disk, if there is one.
import { encoder, systemError } from './memory.js';

/** @import { Files, Status } from './calls.js' */
/** @import { Contents } from './core.js' */

const PLAIN_FILE = 0o100444;
const FOLDER = 0o040555;
const FIRST_DESCRIPTOR = 1 << 24; // above any of the disk's

/** @param {string} path Gives it from the root, with no `.` or `..`. */
function fromRoot(path) {
  const steps = [];
  for (const step of path.split('/')) {
    if (step === '..') steps.pop();
    else if (step && step !== '.') steps.push(step);
  }
  return `/${steps.join('/')}`;
}

/** @returns {never} */
function missing() {
  throw systemError('ENOENT');
}

/** @typedef {Files & { absolute: (path: string) => string }} Disk */

/** @type {Disk} */
export const noDisk = {
  isWindows: false,
  absolute: fromRoot,
  open: missing,
  read: missing,
  close: missing,
  status: missing,
  openStatus: missing,
  access: missing,
  realPath: missing,
};

/** @type {(name: string, contents: Contents) => Uint8Array} */
function bytesOf(name, contents) {
  if (typeof contents === 'string') return encoder.encode(contents);
  if (contents instanceof ArrayBuffer) return new Uint8Array(contents);
  if (!ArrayBuffer.isView(contents)) throw new TypeError(`'${name}' must be a string or bytes`);
  return new Uint8Array(contents.buffer, contents.byteOffset, contents.byteLength);
}

/** @type {(entries: [string, Contents][], disk: Disk) => Files} */
export function overlay(entries, disk) {
  const held = new Map(
    entries.map(([name, contents]) => [disk.absolute(name), bytesOf(name, contents)]),
  );
  /** @type {Map<number, { path: string, left: Uint8Array }>} */
  const opened = new Map();
  let nextDescriptor = FIRST_DESCRIPTOR;

  /** @type {(path: string) => Status | undefined} */
  function heldStatus(path) {
    const identity = disk.absolute(path);
    const bytes = held.get(identity);
    if (bytes) return { mode: PLAIN_FILE, identity, size: bytes.length };
    const prefix = identity.replace(/\/?$/, '/');
    if (![...held.keys()].some((name) => name.startsWith(prefix))) return undefined;
    // A folder that the disk has too is the disk's, since its path may go through a link.
    try {
      disk.status(path);
      return undefined;
    } catch {
      return { mode: FOLDER, identity, size: 0 };
    }
  }

  /** @type {(path: string) => string} */
  function realPath(path) {
    if (!heldStatus(path)) return disk.realPath(path);
    const [, folder, name] = disk.absolute(path).match(/^(.*\/)(.*)$/s) ?? [];
    return name ? `${realPath(folder).replace(/\/$/, '')}/${name}` : folder;
  }

  return {
    isWindows: disk.isWindows,
    open(path) {
      if (!heldStatus(path)) return disk.open(path);
      opened.set(nextDescriptor, { path, left: held.get(disk.absolute(path)) ?? new Uint8Array() });
      return nextDescriptor++;
    },
    read(descriptor, into) {
      const file = opened.get(descriptor);
      if (!file) return disk.read(descriptor, into);
      const part = file.left.subarray(0, into.length);
      into.set(part);
      file.left = file.left.subarray(part.length);
      return part.length;
    },
    close(descriptor) {
      if (!opened.delete(descriptor)) disk.close(descriptor);
    },
    status: (path) => heldStatus(path) ?? disk.status(path),
    openStatus(descriptor) {
      const file = opened.get(descriptor);
      return file ? (heldStatus(file.path) ?? missing()) : disk.openStatus(descriptor);
    },
    access(path, forWriting) {
      if (!heldStatus(path)) disk.access(path, forWriting);
    },
    realPath(path) {
      const real = realPath(path);
      // The compiler opens the file by this name next.
      const bytes = held.get(disk.absolute(path));
      if (bytes) held.set(real, bytes);
      return real;
    },
  };
}
