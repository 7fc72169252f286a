// The operating system, through Node. Tests give other `fs` and `path` modules, to act as Windows.
import nodeFs from 'node:fs';
import nodePath from 'node:path';
import { isatty } from 'node:tty';
import { acquire, createLock, release } from './lock.js';

/** @import { Process, Status } from './calls.js' */
/** @import { Disk } from './files.js' */

const BIG = /** @type {const} */ ({ bigint: true });
const neverSignalled = createLock();

/** @param {number} milliseconds */
function sleep(milliseconds) {
  Atomics.wait(neverSignalled, 0, 0, milliseconds);
}

/**
 * A pipe or terminal that another program has made non-blocking asks to be tried again.
 * @param {() => number} transfer
 */
function patiently(transfer) {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      const { code } = /** @type {NodeJS.ErrnoException} */ (error);
      if (code === 'EOF') return 0; // how Windows ends a pipe
      if (code !== 'EAGAIN') throw error;
      sleep(1);
    }
  }
}

/** @type {(stats: nodeFs.BigIntStats, name: () => string) => Status} */
function statusOf(stats, name) {
  return {
    mode: Number(stats.mode),
    // Some of Windows's network and virtual drives number no file.
    identity: stats.ino ? `${stats.dev}:${stats.ino}` : name(),
    size: Number(stats.size),
    modified: Number(stats.mtimeNs / 1000n) / 1000,
    changed: Number(stats.ctimeNs / 1000n) / 1000,
  };
}

/** @type {(path: nodePath.PlatformPath, name: string) => string} */
const withSlashes = (path, name) => name.replaceAll(path.sep, '/');

/** @type {(path: nodePath.PlatformPath, name: string) => string} */
const absolutePath = (path, name) => withSlashes(path, path.resolve(name));

/** @returns {Disk} */
export function diskOf(fs = nodeFs, path = /** @type {nodePath.PlatformPath} */ (nodePath)) {
  /** @type {Map<number, string>} */
  const names = new Map();
  return {
    isWindows: path.sep === '\\',
    absolute: (name) => absolutePath(path, name),
    open(name) {
      const descriptor = fs.openSync(name, 'r');
      names.set(descriptor, name);
      return descriptor;
    },
    read: (descriptor, into) => patiently(() => fs.readSync(descriptor, into)),
    close: (descriptor) => fs.closeSync(descriptor),
    status: (name) => statusOf(fs.statSync(name, BIG), () => absolutePath(path, name)),
    openStatus: (descriptor) =>
      statusOf(fs.fstatSync(descriptor, BIG), () =>
        absolutePath(path, names.get(descriptor) ?? '-'),
      ),
    access: (name, forWriting) =>
      fs.accessSync(name, forWriting ? fs.constants.W_OK : fs.constants.R_OK),
    realPath: (name) => withSlashes(path, fs.realpathSync.native(name)),
  };
}

/**
 * @param {Int32Array} lock Held while signals must wait.
 * @returns {Process}
 */
export function processOf(
  lock,
  fs = nodeFs,
  path = /** @type {nodePath.PlatformPath} */ (nodePath),
) {
  return {
    openToAppend: (name) => fs.openSync(name, fs.constants.O_WRONLY | fs.constants.O_APPEND),
    create: (name) => fs.openSync(name, 'wx', 0o600),
    write: (descriptor, bytes) => patiently(() => fs.writeSync(descriptor, bytes)),
    setMode: (descriptor, mode) => fs.fchmodSync(descriptor, mode),
    isTerminal: isatty,
    linkStatus: (name) => statusOf(fs.lstatSync(name, BIG), () => absolutePath(path, name)),
    readLink: (name) => withSlashes(path, fs.readlinkSync(name)),
    list: (name) => fs.readdirSync(name),
    rename: (from, to) => fs.renameSync(from, to),
    remove: (name) => fs.unlinkSync(name),
    mask: () => process.umask(),
    variable: (name) => process.env[name],
    sleep,
    holdSignals: (isHeld) => (isHeld ? acquire : release)(lock),
  };
}
