// The viewer's camera, which three.js does not tell a shadow pass.

import { wrapMethod } from '../core/patches.js';

/** @import { Warp } from '../core/warp.js' */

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
 * @param {Warp} warp
 * @param {any} three
 */
export function watchViewers(warp, { Scene: { prototype } }) {
  const readsCamera = ['cameraPosition', 'viewMatrix', 'projectionMatrix', 'mouse'].some(warp.reads);
  if (!readsCamera || watchedClasses.has(prototype)) return;
  watchedClasses.add(prototype);
  wrapMethod(prototype, 'onBeforeRender', (own, renderer, scene, camera, ...rest) => {
    if (!isShadowPass(scene.overrideMaterial)) viewers.set(scene, camera);
    own(renderer, scene, camera, ...rest);
  });
}

/** @param {{scene: object, camera: object, material: object}} frame */
export function viewerOf({ scene, camera, material }) {
  if (!isShadowPass(material)) viewers.set(scene, camera);
  return viewers.get(scene) ?? camera;
}
