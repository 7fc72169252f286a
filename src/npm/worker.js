// The other end of thread.js: runs a command line, or one call of compile().
import { parentPort, workerData } from 'node:worker_threads';
import { runCommandLine } from './command.js';
import { compilerFor, reportNesting } from './compiler.js';
import { instantiate } from './instance.js';
import { diskOf, processOf } from './system.js';

const { compiled, call, args, lock, link } = workerData;

if (call) {
  const compile = compilerFor(compiled, diskOf(), reportNesting);
  parentPort?.postMessage(await compile(call[0], call[1]));
} else {
  const instance = await instantiate(compiled);
  parentPort?.postMessage(runCommandLine(instance, args, diskOf(), processOf(lock), link));
  // The other half of a language server would keep this thread alive.
  process.exit();
}
