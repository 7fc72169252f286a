// The part for a warp that reads the camera, the canvas or the pointer, under any renderer of three.js's.

import { viewInputs } from '../core/view.js';

/** @import { Warp } from '../core/warp.js' */

/** @type {(warp: Warp, latest: any) => ReturnType<typeof viewInputs>} With the latest draw's `renderer` and viewer's `camera`. */
export function view(warp, latest) {
  const projection = () => latest.camera.projectionMatrix;
  return viewInputs(warp, {
    canvas: () => latest.renderer.domElement,
    worldToClip: () => projection().clone().multiply(latest.camera.matrixWorldInverse).elements,
    cameraPosition: () => latest.camera.matrixWorld.elements.slice(12, 15),
    viewMatrix: () => latest.camera.matrixWorldInverse.toArray(),
    projectionMatrix: () => projection().toArray(),
  });
}
