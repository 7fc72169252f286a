// A directional light fits its shadow map to its casters' bounds, so those must hold the warped shapes.

import { rangeOf } from '../core/boxes.js';
import { wrapMethod } from '../core/patches.js';
import { diagonalOf, padBox, withBounds } from './box.js';
import { stackOfPart } from './data.js';
import { warpedBox } from './extent.js';

/** @type {WeakMap<object, number[]>} */
const steadyBoxes = new WeakMap();

/**
 * A box that grows at once, and shrinks only when it is twice too large, so that shadows keep still.
 * @type {(node: any, box: number[]) => number[]}
 */
function steadyBox(node, box) {
  const old = steadyBoxes.get(node);
  if (old && diagonalOf(old) < 2 * diagonalOf(box) && old.every((end, at) => (at < 3 ? end <= box[at] : end >= box[at]))) return old;
  const grown = rangeOf([...(old ?? []), ...padBox(box, 0.03)], 3);
  const steady = diagonalOf(grown) < 2 * diagonalOf(box) ? grown : padBox(box, 0.03);
  steadyBoxes.set(node, steady);
  return steady;
}

/**
 * Runs an action while the casters' bounds hold their warped shapes.
 * @param {any[]} casters
 * @param {() => unknown} action
 */
function withWarpedBounds(casters, action) {
  /** @type {[any, number[]][]} */
  const boxes = [];
  for (const node of casters) {
    const stack = node?.subMeshes?.map(stackOfPart).find(Boolean);
    const box = stack && warpedBox(node);
    if (box) boxes.push([node, steadyBox(node, box)]);
    else stack?.program.warnOnce('it has no bounds, so a shadow map is fitted to the unwarped mesh: give the option "reach"');
  }
  return withBounds(boxes, action);
}

/**
 * The lights and the cascaded generators that go by their casters' bounds.
 * @param {any} scene
 * @returns {any[]}
 */
export function shadowFitters(scene) {
  return scene.lights.flatMap((/** @type {any} */ light) => {
    if (!('autoUpdateExtends' in light)) return [];
    const generators = [...(light.getShadowGenerators()?.values() ?? [])];
    return [light, ...generators.filter((each) => each._computeShadowCastersBoundingInfo)];
  });
}

/**
 * @param {any} fitter
 * @returns {() => void} What undoes it.
 */
export function fitShadows(fitter) {
  if (fitter.getShadowMap) {
    return wrapMethod(fitter, '_computeShadowCastersBoundingInfo', (fit) =>
      withWarpedBounds(fitter.getShadowMap()?.renderList ?? [], fit),
    );
  }
  return wrapMethod(fitter, 'setShadowProjectionMatrix', (fit, matrix, view, casters) => {
    const isSettled = !fitter.autoUpdateExtends && fitter.orthoLeft !== Number.MAX_VALUE;
    const isFixed = isSettled || fitter.shadowFrustumSize > 0 || fitter.customProjectionMatrixBuilder;
    return withWarpedBounds(isFixed ? [] : casters, () => fit(matrix, view, casters));
  });
}
