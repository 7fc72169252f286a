// What pixel normals ask of a stack of warps, in any engine.

import { isOverwritten } from '../core/shader.js';

/** @import { Program } from '../core/stack.js' */
/** @import { Warp, WarpVariable } from '../core/warp.js' */

/** @param {Program} program The number of its first layer with pixel normals. */
export const leadOf = ({ layers }) => layers.findIndex(({ warp }) => warp.pixel);

/**
 * The vertices of such a warp have no slopes, so their normals must not move anything.
 * @param {Warp[]} warps
 */
export function checkStack(warps) {
  const first = warps.findIndex((warp) => warp.pixel?.lacksVertexNormals);
  const reader = first >= 0 && warps.slice(first + 1).find(({ readsNormal }) => readsNormal);
  if (!reader) return;
  throw reader.error(
    `it reads "normal", which "${warps[first].name}" has only for each pixel: ` +
      'apply this one first, or write both in one file',
  );
}

/**
 * Those that a layer works out for each pixel, and that no later layer replaces.
 * @type {(program: Program, index: number) => WarpVariable[]}
 */
export function pixelVaryings(program, index) {
  const { parameters, pixel } = program.layers[index].warp;
  const varyings = pixel?.varyings.map((at) => parameters[at]) ?? [];
  return varyings.filter((varying) => !isOverwritten(program, index, varying));
}
