#!/usr/bin/env node
// `npx warpc`
import { acquire, createLock } from './lock.js';
import { runOnLargeStack } from './thread.js';

const lock = createLock();

// As in the native build, an interrupt waits until no temporary file is left.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.once(signal, () => {
    acquire(lock);
    process.kill(process.pid, signal);
  });
}

process.exitCode = await runOnLargeStack({ args: process.argv.slice(2), lock });
