// Culls a warped node by how far its warps reach.

import { transformBox } from '../core/boxes.js';
import { replaceMethod } from '../core/patches.js';
import { warpedBox } from './extent.js';

/** @type {(node: any, planes: import('@babylonjs/core').Plane[]) => boolean} */
function isWarpedInView(node, planes) {
  const own = warpedBox(node);
  if (!own) return true;
  const box = transformBox(own, node.getWorldMatrix().m, 1);
  return planes.every(({ normal: { x, y, z }, d }) => {
    return x * box[x > 0 ? 3 : 0] + y * box[y > 0 ? 4 : 1] + z * box[z > 0 ? 5 : 2] + d >= 0;
  });
}

/**
 * What is in view unwarped is drawn without a look at its warps.
 * @param {any} owner A node, or one of its sub-meshes.
 * @param {any} node
 * @returns {() => void} What undoes it.
 */
export function cullWarped(owner, node) {
  const { isInFrustum } = owner;
  return replaceMethod(owner, 'isInFrustum', (/** @type {any} */ planes) => {
    return isInFrustum.call(owner, planes) || isWarpedInView(node, planes);
  });
}
