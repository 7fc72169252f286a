// Runs the command line of either build, and gives its exit code and what it printed.
import { spawnSync } from 'node:child_process';
import { warpcPath } from '../harness.js';
import { importBuilt } from './project.js';

const { runCommandLine } = await importBuilt('command.js');
const { instantiate } = await importBuilt('instance.js');
const { createLock } = await importBuilt('lock.js');
const { diskOf, processOf } = await importBuilt('system.js');
const { compiledWasm } = await importBuilt('thread.js');

const instance = await instantiate(compiledWasm());

export function runNative(args, cwd) {
  const { status, stdout, stderr } = spawnSync(warpcPath, args, { cwd, maxBuffer: 1 << 28 });
  return { status, output: stdout.toString('latin1'), errors: stderr.toString() };
}

/** In this process, for speed. `modules` are other `fs` and `path` modules. */
export function runWasm(args, cwd, modules = []) {
  const streams = { 1: [], 2: [] };
  const system = processOf(createLock(), ...modules);
  const write = (descriptor, bytes) => {
    if (!streams[descriptor]) return system.write(descriptor, bytes);
    streams[descriptor].push(Buffer.from(bytes));
    return bytes.length;
  };
  process.chdir(cwd);
  const status = runCommandLine(instance, args, diskOf(...modules), {
    ...system,
    write,
    isTerminal: () => false,
  });
  const [stdout, stderr] = [1, 2].map((descriptor) => Buffer.concat(streams[descriptor]));
  return { status, output: stdout.toString('latin1'), errors: stderr.toString() };
}
