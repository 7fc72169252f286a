import { createPlaneTracker } from './pointer.js';
import { warpError, warpFunctions, warpInterface, warpReads } from './warp.js';

/** @import { BuiltInInputs, WarpControls } from './uniforms.js' */

/**
 * @template Target
 * @typedef {WarpControls & {add: (target: Target) => void, remove: () => void}} SceneWarp
 * `add` warps more objects with the same values. `remove` takes the warp off everything.
 */

/** A warped material holds its warp's name here, where the modules of other warps can see it. */
export const warpMark = Symbol.for('warpc.warp');

/**
 * Throws if a material has a warp already.
 * @param {any} material
 * @param {string} label
 */
export function checkUnwarped(material, label) {
  if (!material[warpMark]) return;
  throw warpError(
    `${label} already has the warp "${material[warpMark]}": ` +
      "use that warp's add() or remove(), clone the material, or chain both warps in one file",
  );
}

/**
 * Engines share a program between materials with equal keys, and two warps may have one name.
 * @param {boolean} [weld]
 */
export function programKey(weld = false) {
  let hash = Number(weld);
  for (const character of JSON.stringify(warpInterface) + warpFunctions) {
    hash = (hash * 65599 + character.charCodeAt(0)) % 2147483647;
  }
  return hash + 1;
}

/** @type {number | undefined} */
let frameStart;

/** The clock stands still until the running script ends, so a mesh and its shadow agree. */
function frameMillis() {
  if (frameStart === undefined) queueMicrotask(() => (frameStart = undefined));
  return (frameStart ??= performance.now());
}

/** @type {PointerEvent | undefined} */
let latestPointer;

if (warpReads('mouse')) {
  for (const type of /** @type {const} */ (['pointerdown', 'pointermove'])) {
    globalThis.addEventListener?.(type, (event) => (latestPointer = event), { capture: true });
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
 * @param {any} engine
 * @param {string} usual What the engine's namespace is usually called.
 * @param {string[]} classes
 */
export function checkEngine(engine, usual, classes) {
  if (classes.every((name) => typeof engine?.[name] === 'function')) return;
  throw warpError(`the first argument must be ${usual}, or { ${classes.join(', ')} }`);
}
