// The plug-in, for every bundler that unplugin knows.
import { createUnplugin } from 'unplugin';
import { bundlerMessage, moduleText, watchedFiles } from './module.js';
import { compile } from './node.js';
import { optionsFor, ownFiles, ownIds, splitId } from './query.js';
import { devServer } from './vite-server.js';

/** @import { UnpluginBuildContext, UnpluginContext, UnpluginOptions } from 'unplugin' */
/** @import { Options, Result } from './core.js' */
/** @typedef {UnpluginBuildContext & UnpluginContext} Context */

/** @type {(context: Context, result: Result) => void} */
function watchInputs(context, result) {
  const { present, missing } = watchedFiles(result);
  const native = context.getNativeBuildContext?.();
  const loader = native?.framework === 'webpack' ? native.loaderContext : undefined;
  for (const file of present) context.addWatchFile(file);
  for (const file of missing) {
    if (loader) loader.addMissingDependency(file);
    else context.addWatchFile(file);
  }
}

/** @type {(context: Context, result: Result, showsPlaces: boolean) => void} */
function report(context, { ok, diagnostics, report: text }, showsPlaces) {
  if (diagnostics.length === 0) return;
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const ordered = [...new Set([...errors, ...diagnostics])];
  const message = showsPlaces ? bundlerMessage(ordered) : { message: text };
  // Where in this file the error was made is of no interest.
  if (ok) context.warn({ ...message, stack: '' });
  else context.error({ ...message, stack: '' });
}

/**
 * Rollup's own resolver knows nothing of queries.
 * @type {import('rollup').ResolveIdHook}
 */
async function resolveWithQuery(id, importer) {
  const { file, query } = splitId(id);
  if (!query || !ownIds.include.test(id) || ownIds.exclude.test(id)) return null;
  const found = await this.resolve(file, importer, { skipSelf: true });
  return found && { ...found, id: found.id + query };
}

export const plugins = createUnplugin(
  (/** @type {Options | undefined} */ defaults, { framework }) => {
    const server = devServer();
    const isWebpack = framework === 'webpack';

    /** @type {(this: Context, id: string) => Promise<string>} */
    async function load(id) {
      const options = optionsFor(id, { importRuntime: true, ...defaults });
      let result = await compile(null, options);
      if (server.isRunning()) result = await server.follow(id, result);
      else watchInputs(this, result);
      report(this, result, !isWebpack);
      return result.ok ? moduleText(result, options) : '';
    }

    /** @type {(this: Context, code: string, id: string) => Promise<string>} */
    function transform(code, id) {
      return load.call(this, id);
    }

    /** @type {UnpluginOptions} */
    const plugin = {
      name: 'warpc',
      enforce: 'pre',
      vite: server.hooks,
      rollup: { resolveId: resolveWithQuery },
      esbuild: { loader: 'js', onLoadFilter: ownFiles },
    };
    const filter = { id: ownIds };
    // webpack picks what to load by the path alone, and shows a query only to a transform.
    if (isWebpack) plugin.transform = { filter, handler: transform };
    else plugin.load = { filter, handler: load };
    return plugin;
  },
);
