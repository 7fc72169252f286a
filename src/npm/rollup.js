// The plug-in for Rollup.
import { moduleHooks, watchInputs } from './plugin.js';
import { isOwnId, splitId } from './query.js';

/** @import { Plugin, PluginContext, ResolvedId } from 'rollup' */
/** @import { Options } from './core.js' */

/**
 * Rollup's own resolver knows nothing of queries.
 * @type {(this: PluginContext, id: string, importer?: string) => Promise<ResolvedId | null>}
 */
async function resolveWithQuery(id, importer) {
  const { file, query } = splitId(id);
  if (!query || !isOwnId(id)) return null;
  const found = await this.resolve(file, importer, { skipSelf: true });
  return found && { ...found, id: found.id + query };
}

/** @type {(options?: Options) => Plugin} */
export default function warpc(options) {
  const { load, restore } = moduleHooks(options, watchInputs);
  return {
    name: 'warpc',
    resolveId: resolveWithQuery,
    load: { order: 'pre', handler: load },
    transform: { order: 'post', handler: restore },
  };
}
