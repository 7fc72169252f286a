// What the three.js module knows of the engine's values and objects.

import { multiplyMatrices } from '../cpu/vectors.js';

/** @import { Link } from '../core/stack.js' */
/** @import { EngineValues } from '../core/uniforms.js' */
/** @import { Warp } from '../core/warp.js' */

/**
 * three.js also leaves its revision in a global, for when only some classes are passed.
 * @param {Warp} warp
 * @param {object} three
 * @param {number} oldest
 */
export function checkRevision(warp, three, oldest) {
  const revision = Reflect.get(three, 'REVISION') ?? Reflect.get(globalThis, '__THREE__');
  if (!(parseInt(revision) < oldest)) return;
  throw warp.error(`it needs three.js r${oldest} or later, and this is r${revision}`);
}

/**
 * From a mesh's space to its model's. One that has left its model keeps the place that it had there.
 * @param {Link} link
 * @param {any} mesh
 */
export function spaceOf({ applied, space }, mesh) {
  let root = space && mesh.parent;
  while (root && !applied.attachment?.roots.has(root)) root = root.parent;
  if (!space || !root) return space;
  mesh.matrix.toArray(space);
  for (let at = mesh.parent; at !== root; at = at.parent) multiplyMatrices(space, at.matrix.elements, space);
  return space;
}

/** @type {EngineValues} */
export const threeValues = {
  components: (value) => value.toArray?.(),
  options: { reach: 'number' },
};

/** @type {(mesh: any) => any[]} */
export const materialsOf = (mesh) => (Array.isArray(mesh?.material) ? mesh.material : [mesh?.material]);
