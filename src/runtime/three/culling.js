// Culls a warped object by how far its warps reach.

import { rangeOf, sphereAround } from '../core/boxes.js';
import { setProperties, undoAll, wrapMethod } from '../core/patches.js';
import { reachOf } from '../core/reach.js';
import { stackOf } from '../core/stack.js';
import { materialsOf } from './data.js';
import { extentOf } from './extent.js';

/** @import { AppliedWarp } from '../core/uniforms.js' */

/** @param {AppliedWarp} applied three.js culls before it says for which camera. */
const clockOnly = ({ warp, inputs }) => (warp.parts.view ? undefined : inputs);

const everywhere = { center: { x: 0, y: 0, z: 0 }, radius: 1e18 };

/**
 * A sphere round what the mesh's warps make of it.
 * @param {any} mesh
 * @param {boolean} isOfInstance Round any one instance, in that one's space.
 */
function warpedSphere(mesh, isOfInstance) {
  const extent = extentOf(mesh);
  const boxes = materialsOf(mesh).map((material) => {
    const stack = stackOf(mesh, material) ?? { links: [] };
    const reach = reachOf(stack, extent, clockOnly);
    return isOfInstance ? reach?.own() : reach?.whole;
  });
  if (!boxes.every((box) => box !== undefined)) return everywhere;
  return sphereAround(boxes.length > 1 ? rangeOf(boxes.flat(), 3) : boxes[0]);
}

/**
 * Older releases ask an object for its sphere, and not whether it is in view.
 * @param {any} mesh
 */
function replaceSphere(mesh) {
  const before = Object.getOwnPropertyDescriptor(mesh, 'boundingSphere');
  mesh.geometry.boundingSphere ?? mesh.geometry.computeBoundingSphere();
  const sphere = mesh.geometry.boundingSphere.clone();
  Object.defineProperty(mesh, 'boundingSphere', { configurable: true, get: () => sphere.copy(warpedSphere(mesh, false)), set() {} });
  return () => {
    if (before) Object.defineProperty(mesh, 'boundingSphere', { ...before, value: null });
    else delete mesh.boundingSphere;
  };
}

/** @type {(mesh: any, frustum: any) => boolean} */
function isWarpedIntoView(mesh, frustum) {
  return frustum.intersectsObject({ boundingSphere: warpedSphere(mesh, false), matrixWorld: mesh.matrixWorld });
}

/**
 * What is in view unwarped is drawn without a look at its warps. Most meshes share this function.
 * @type {(this: any, frustum: any) => boolean}
 */
function intersectsFrustum(frustum) {
  return Object.getPrototypeOf(this).intersectsFrustum.call(this, frustum) || isWarpedIntoView(this, frustum);
}

/** @param {any} mesh */
function replaceTest(mesh) {
  if (!Object.hasOwn(mesh, 'intersectsFrustum')) return setProperties(mesh, { intersectsFrustum });
  return wrapMethod(mesh, 'intersectsFrustum', (isInView, frustum) => isInView(frustum) || isWarpedIntoView(mesh, frustum));
}

/**
 * A batch culls each of its instances by the sphere of that one's geometry, as it is about to be drawn.
 * @param {any} batch
 */
function replaceParts(batch) {
  /** @type {object | undefined} */
  let sphere;
  const undo = wrapMethod(batch, 'getBoundingSphereAt', (get, id, target) => {
    const own = get(id, target);
    return own && batch.perObjectFrustumCulled ? own.copy((sphere ??= warpedSphere(batch, true))) : own;
  });
  /** @type {Parameters<typeof wrapMethod>[2]} */
  function beforeDraw(own, ...given) {
    sphere = undefined;
    own(...given);
  }
  return undoAll(undo, wrapMethod(batch, 'onBeforeRender', beforeDraw), wrapMethod(batch, 'onBeforeShadow', beforeDraw));
}

/**
 * @param {any} mesh
 * @returns {() => void} What undoes it.
 */
export function cullWarped(mesh) {
  const undo = mesh.intersectsFrustum ? replaceTest(mesh) : replaceSphere(mesh);
  return mesh.isBatchedMesh ? undoAll(undo, replaceParts(mesh)) : undo;
}
