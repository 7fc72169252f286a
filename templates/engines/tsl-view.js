// The viewer's camera, which three.js does not tell a shadow pass.

import { warpReads } from './warp.js';

/** @param {any} material */
export function isShadowPass(material) {
  return Boolean(material?.isShadowPassMaterial || material?.isShadowNodeMaterial);
}

/** @type {WeakMap<object, object>} For each scene, the latest camera that is not a light's. */
const viewers = new WeakMap();

/** @type {WeakSet<object>} */
const watchedClasses = new WeakSet();

/**
 * Shadows can be drawn before anything that has the warp, even in the first frame, and only the
 * scene hears of the camera before that.
 * @param {any} three
 */
export function watchViewers({ Scene: { prototype } }) {
  const readsCamera = ['cameraPosition', 'viewMatrix', 'projectionMatrix', 'mouse'].some(warpReads);
  if (!readsCamera || watchedClasses.has(prototype)) return;
  watchedClasses.add(prototype);
  const { onBeforeRender } = prototype;
  prototype.onBeforeRender = function (/** @type {any[]} */ ...given) {
    if (!isShadowPass(this.overrideMaterial)) viewers.set(this, given[2]);
    onBeforeRender.apply(this, given);
  };
}

/** @param {{scene: object, camera: object, material: object}} frame */
export function viewerOf({ scene, camera, material }) {
  if (!isShadowPass(material)) viewers.set(scene, camera);
  return viewers.get(scene) ?? camera;
}
