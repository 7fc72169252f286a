// What the engines that keep a scene share: the clock and the pointer.

import { createPlaneTracker } from './pointer.js';

/** @import { BuiltInInputs } from './uniforms.js' */
/** @import { Warp } from './warp.js' */

/** @type {number | undefined} */
let frameStart;

/** The clock stands still until the running script ends, so a mesh and its shadow agree. */
function frameMillis() {
  if (frameStart === undefined) queueMicrotask(() => (frameStart = undefined));
  return (frameStart ??= performance.now());
}

/** @type {PointerEvent | undefined} */
let latestPointer;

/** @param {PointerEvent} event */
const notePointer = (event) => (latestPointer = event);

/** @param {Warp} warp */
export function watchPointer(warp) {
  if (!warp.reads('mouse')) return;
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
 * @param {object} view
 * @param {() => HTMLCanvasElement} view.canvas
 * @param {() => ArrayLike<number>} view.worldToClip
 * @param {() => number[]} view.cameraPosition
 * @param {() => number[]} view.viewMatrix
 * @param {() => number[]} view.projectionMatrix
 * @returns {BuiltInInputs}
 */
export function sceneInputs({ canvas, worldToClip, cameraPosition, viewMatrix, projectionMatrix }) {
  const trackPlane = createPlaneTracker();
  // A canvas outside the page has no CSS size.
  const width = () => canvas().clientWidth || canvas().width;
  return {
    time: () => [frameMillis() / 1000],
    millis: () => [frameMillis()],
    mouse: () => trackPlane(worldToClip(), pointerOnCanvas(canvas())),
    resolution: () => [width(), canvas().clientHeight || canvas().height],
    pixelDensity: () => [canvas().width / width()],
    cameraPosition,
    viewMatrix,
    projectionMatrix,
  };
}

/**
 * Throws unless the first argument of the module's function holds the engine's classes.
 * @param {Warp} warp
 * @param {any} engine
 * @param {string} usual What the engine's namespace is usually called.
 * @param {string[]} classes
 */
export function checkEngine(warp, engine, usual, classes) {
  if (classes.every((name) => typeof engine?.[name] === 'function')) return;
  throw warp.error(`the first argument must be ${usual}, or { ${classes.join(', ')} }`);
}
