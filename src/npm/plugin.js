// The hooks that Rollup and Vite share.
import { bundlerMessage, compileImport, moduleText, watchedFiles, withHotReplacement } from './module.js';
import { isOwnId } from './query.js';

/** @import { PluginContext } from 'rollup' */
/** @import { Options, Result } from './core.js' */
/** @typedef {Pick<PluginContext, 'addWatchFile' | 'warn' | 'error'>} Context */
/** @typedef {(context: Context, id: string, result: Result) => Promise<Result>} Follow */

/** @type {Follow} */
export async function watchInputs(context, id, result) {
  const { present, missing } = watchedFiles(result);
  for (const file of [...present, ...missing]) context.addWatchFile(file);
  return result;
}

/**
 * @param {Options | undefined} defaults
 * @param {Follow} follow Watches a warp's inputs, and gives the result to use.
 * @param {() => boolean} [isServed] Whether a development server is running.
 */
export function moduleHooks(defaults, follow, isServed) {
  /** @type {Map<string, string>} */
  const modules = new Map();

  /** @type {(this: Context, id: string) => Promise<string | null>} */
  async function load(id) {
    if (!isOwnId(id)) return null;
    const { options, result: compiled } = await compileImport(id, defaults);
    const result = await follow(this, id, compiled);
    // Where in this file the error was made is of no interest.
    if (!result.ok) return this.error({ ...bundlerMessage(result.diagnostics), stack: '' });
    if (result.diagnostics.length) this.warn({ ...bundlerMessage(result.diagnostics), stack: '' });
    const text = moduleText(result, options);
    const code = isServed?.() ? withHotReplacement(text, options) : text;
    modules.set(id, code);
    return code;
  }

  /**
   * A plug-in for shaders takes the module for GLSL, and makes a string of it. This undoes that.
   * @type {(code: string, id: string) => { code: string, map: { mappings: '' } } | null}
   */
  function restore(code, id) {
    const own = modules.get(id) ?? code;
    return own === code ? null : { code: own, map: { mappings: '' } };
  }

  return { load, restore };
}
