// A plain loader, for Turbopack and whatever else runs webpack's loaders.
import path from 'node:path';
import { compileImport, moduleText, watchedFiles } from './module.js';
import { isOwnId } from './query.js';

/** @import { LoaderContext } from 'webpack' */
/** @import { Options } from './core.js' */
/** @typedef {LoaderContext<Options>} Context */

/** Where in this file the error was made is of no interest. @param {string} message */
const withoutStack = (message) => Object.assign(new Error(message), { stack: '', hideStack: true });

/**
 * Turbopack takes no absolute path in an import.
 * @type {(folder: string, file: string) => string}
 */
function relativeImport(folder, file) {
  const relative = path.relative(folder, file);
  return path.isAbsolute(relative) ? relative : `./${relative.replaceAll(path.sep, '/')}`;
}

/** @type {(context: Context, id: string) => Promise<string>} */
async function load(context, id) {
  if (context._module?.type?.startsWith('asset')) {
    throw withoutStack(
      'another rule makes an asset of this file; use warpc/webpack among the plug-ins, in place of warpc/loader',
    );
  }
  const { options, result } = await compileImport(id, context.getOptions());
  const { present, missing } = watchedFiles(result);
  for (const file of present) context.addDependency(file);
  for (const file of missing) context.addMissingDependency(file);
  if (!result.ok) throw withoutStack(result.report);
  if (result.diagnostics.length) context.emitWarning(withoutStack(result.report));
  return moduleText(result, options, (file) => relativeImport(path.dirname(options.file), file));
}

/**
 * A result from here skips the loaders that would have run first, such as one for GLSL.
 * @type {(this: Context) => Promise<string | undefined>}
 */
export async function pitch() {
  const id = this.resourcePath + this.resourceQuery;
  return isOwnId(id) ? load(this, id) : undefined;
}

/**
 * What is left is a file that is asked for as it is.
 * @param {string} source
 */
export default function asText(source) {
  return `export default ${JSON.stringify(source)};\n`;
}
