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

/** @type {any} The renderer and the viewer's camera of the latest draw. `pass` counts their changes. */
export const view = { renderer: undefined, camera: undefined, renderId: 0, pass: 0 };

/** @param {any} frame */
export function takeView({ renderer, scene, camera, material, renderId }) {
  if (renderer === view.renderer && renderId === view.renderId && camera === view.camera) return;
  if (!isShadowPass(material)) viewers.set(scene, camera);
  const viewer = viewers.get(scene) ?? camera;
  const isSame = renderer === view.renderer && renderId === view.renderId && viewer === view.camera;
  if (!isSame) Object.assign(view, { renderer, camera: viewer, renderId, pass: view.pass + 1 });
}
