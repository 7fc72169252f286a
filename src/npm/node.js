// `warpc`, in Node.
import { compilerFor } from './compiler.js';
import { diskOf } from './system.js';
import { compiledWasm, runOnLargeStack } from './thread.js';

/** @import { Compile } from './core.js' */

/** @type {Compile} */
const compileDeep = (source, options) => runOnLargeStack({ call: [source, options] });

/** @type {Compile | undefined} */
let compiler;

/** @type {Compile} */
export async function compile(source, options) {
  compiler ??= compilerFor(compiledWasm(), diskOf(), compileDeep);
  return compiler(source, options);
}
