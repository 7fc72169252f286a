// The command line, on a given system.
import { fileCalls, processCalls } from './calls.js';
import { isStackOverflow } from './compiler.js';
import { answeringCalls, compilingCalls } from './editor.js';
import { encoder } from './memory.js';

/** @import { Files, Process } from './calls.js' */
/** @import { Link } from './editor.js' */
/** @import { Instance } from './instance.js' */

const STANDARD_ERROR = 2;

/**
 * Gives the exit code.
 * @type {(instance: Instance, args: string[], files: Files, system: Process, link?: Link) => number}
 */
export function runCommandLine(instance, args, files, system, link) {
  const { memory } = instance;
  const editor = link ? compilingCalls(memory, system, link) : answeringCalls(memory, files, system, args);
  const calls = { ...fileCalls(memory, files), ...processCalls(memory, system), ...editor };
  try {
    return instance.run('_run_main', args, calls, files.isWindows);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    system.write(STANDARD_ERROR, encoder.encode('warpc: error: out of memory for the stack\n'));
    return 2;
  }
}
