// The part for a warp that reads the camera, the canvas or the pointer, in an engine that keeps a scene.

import { createPlaneTracker } from './pointer.js';

/** @import { BuiltInInputs } from './uniforms.js' */
/** @import { Warp } from './warp.js' */

/** @type {PointerEvent | undefined} */
let latestPointer;

/** @param {PointerEvent} event */
const notePointer = (event) => (latestPointer = event);

function watchPointer() {
  for (const type of /** @type {const} */ (['pointerdown', 'pointermove'])) {
    globalThis.addEventListener?.(type, notePointer, { capture: true });
  }
}

/**
 * The pointer from -1 to 1 across the canvas; the centre until it has been seen.
 * @param {HTMLCanvasElement} canvas
 */
function pointerOnCanvas(canvas) {
  const box = canvas.getBoundingClientRect?.();
  if (!latestPointer || !box?.width) return [0, 0];
  const { clientX, clientY } = latestPointer;
  return [(2 * (clientX - box.left)) / box.width - 1, 1 - (2 * (clientY - box.top)) / box.height];
}

/**
 * @param {Warp} warp
 * @param {object} view
 * @param {() => HTMLCanvasElement} view.canvas
 * @param {() => ArrayLike<number>} view.worldToClip
 * @param {() => number[]} view.cameraPosition
 * @param {() => number[]} view.viewMatrix
 * @param {() => number[]} view.projectionMatrix
 * @returns {BuiltInInputs}
 */
export function viewInputs(warp, { canvas, worldToClip, cameraPosition, viewMatrix, projectionMatrix }) {
  if (warp.reads('mouse')) watchPointer();
  const trackPlane = createPlaneTracker();
  // A canvas outside the page has no CSS size.
  const width = () => canvas().clientWidth || canvas().width;
  return {
    mouse: () => trackPlane(worldToClip(), pointerOnCanvas(canvas())),
    resolution: () => [width(), canvas().clientHeight || canvas().height],
    pixelDensity: () => [canvas().width / width()],
    cameraPosition,
    viewMatrix,
    projectionMatrix,
  };
}
