// `npx warpc --lsp`. The command's worker is the half of the server that answers. It starts another
// for the half that compiles, and hands that a copy of all that it reads.
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { acquire, createLock, release } from './lock.js';
import { runOnLargeStack } from './thread.js';

/** @import { MessagePort } from 'node:worker_threads' */
/** @import { Calls, Files, Process } from './calls.js' */
/** @import { Memory } from './memory.js' */

/**
 * @typedef {object} Link What joins the halves.
 * @property {MessagePort} port
 * @property {Int32Array} copies Counts those that have been posted.
 * @property {Int32Array} output Held while a message is written.
 */

const STANDARD_INPUT = 0;
const STANDARD_OUTPUT = 1;
const NOTHING_YET = -1;

/** @type {(system: Process, output: Int32Array, bytes: Uint8Array) => void} */
function send(system, output, bytes) {
  acquire(output);
  for (let sent = 0; sent < bytes.length; ) sent += system.write(STANDARD_OUTPUT, bytes.subarray(sent));
  release(output);
}

/** @type {(memory: Memory, files: Files, system: Process, args: string[]) => Calls} */
export function answeringCalls({ bytes }, files, system, args) {
  /** @type {Link} */
  let link;
  return {
    startEditor() {
      const { port1, port2 } = new MessageChannel();
      link = { port: port1, copies: createLock(), output: createLock() };
      runOnLargeStack({ args, lock: createLock(), link: { ...link, port: port2 } }, [port2]);
      return false;
    },
    receive(to, most) {
      const count = files.read(STANDARD_INPUT, bytes(to, most));
      if (count === 0) return 0;
      link.port.postMessage(bytes(to, count).slice());
      Atomics.add(link.copies, 0, 1);
      Atomics.notify(link.copies, 0);
      return count;
    },
    send: (from, length) => send(system, link.output, bytes(from, length)),
    endEditor: () => acquire(link.output),
  };
}

/** @type {(memory: Memory, system: Process, link: Link) => Calls} */
export function compilingCalls({ bytes }, system, link) {
  let taken = 0;
  return {
    startEditor: () => true,
    // Both halves ask for the same number of bytes, so a copy fits.
    receive(to, most, waits) {
      if (waits) Atomics.wait(link.copies, 0, taken);
      if (Atomics.load(link.copies, 0) === taken) return NOTHING_YET;
      taken++;
      const copy = receiveMessageOnPort(link.port)?.message;
      bytes(to, most).set(copy);
      return copy.length;
    },
    send: (from, length) => send(system, link.output, bytes(from, length)),
    endEditor() {},
  };
}
