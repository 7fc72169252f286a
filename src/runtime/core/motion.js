// What a motion vector needs: each warp as it was in the frame before.

/** @import { Link } from './stack.js' */

/** @typedef {{values: unknown[], space?: number[], world?: number[]}} Moment */

/** @type {WeakMap<Link, {frame: unknown, now: Moment, before: Moment}>} */
const histories = new WeakMap();

/**
 * Notes how a mesh is drawn in this frame, and gives the same for the last one that drew it.
 * @param {Link} link
 * @param {unknown} frame
 * @param {Moment} now
 */
export function previousMoment(link, frame, now) {
  const old = histories.get(link);
  const before = (old?.frame === frame ? old?.before : old?.now) ?? now;
  histories.set(link, { frame, now, before });
  return before;
}
