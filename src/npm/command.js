// The command line, on a given system.
import { fileCalls, processCalls } from './calls.js';
import { isStackOverflow } from './compiler.js';
import { encoder } from './memory.js';

/** @import { Files, Process } from './calls.js' */
/** @import { Instance } from './instance.js' */

const STANDARD_ERROR = 2;

/**
 * Gives the exit code.
 * @type {(instance: Instance, args: string[], files: Files, system: Process) => number}
 */
export function runCommandLine(instance, args, files, system) {
  const calls = { ...fileCalls(instance.memory, files), ...processCalls(instance.memory, system) };
  try {
    return instance.run('_run_main', args, calls, files.isWindows);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    system.write(STANDARD_ERROR, encoder.encode('warpc: error: out of memory for the stack\n'));
    return 2;
  }
}
