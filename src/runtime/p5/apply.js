// Warps what a p5.js sketch draws inside a call.

import { undoAll, wrapMethod } from '../core/patches.js';
import { createPlaneTracker } from '../core/pointer.js';
import { createStack } from '../core/stack.js';
import { applyValues } from '../core/uniforms.js';
import { createWarp, queriesOf, sharedRuntime } from '../core/warp.js';
import { addStrokeBuffers, checkProperties } from './geometry.js';
import { inputsHook, modifyShader } from './shader.js';
import { p5Values, uploadStack } from './uniforms.js';

/** @import { Program, Stack } from '../core/stack.js' */
/** @import { AppliedWarp, BuiltInInputs, WarpControls, WarpOptions, WarpValues } from '../core/uniforms.js' */
/** @import { Definition, Warp } from '../core/warp.js' */
/** @import { PointInputs, SurfacePoint } from '../cpu/point.js' */
/** @import { SketchQueries } from './queries.js' */
/** @import { Stage } from './shader.js' */

/** @typedef {import('p5').default} Sketch */

/**
 * @typedef {object} SketchWarp
 * @property {(shapes: () => void) => void} draw
 * @property {<Vector extends import('p5').default.Vector | number[]>(position: Vector,
 *   inputs?: PointInputs) => SurfacePoint<Vector>} point Where a point goes under the current transform.
 * @property {(x: number, z: number, inputs?: PointInputs) =>
 *   SurfacePoint<import('p5').default.Vector> | null} surface Where the `mesh` is at that x and z.
 */

/**
 * Builds a shader, and says so if it is a name of the warp's that p5 refuses.
 * @param {Program} program
 * @param {any} shader
 * @param {Stage} stage
 */
function buildShader({ layers }, shader, stage) {
  try {
    return shader.init();
  } catch (error) {
    // p5 adds the whole source to the log.
    const [log] = String(error).split(' in:\n');
    const label = stage === 'Vertex' ? 'the current material' : 'strokes';
    const named = layers.map(({ warp }) => warp.parts.variables?.nameError?.(warp, shader.vertSrc(), log, label));
    throw named.find(Boolean) ?? error;
  }
}

/** @type {WeakMap<object, Map<number, any>>} The copies of each shader, by their keys. */
const warpedShaders = new WeakMap();

/**
 * The warped copy of a shader. For one of the sketch's own, it gets the values set on that.
 * @param {Program} program
 * @param {any} base
 * @param {Stage} stage
 * @param {boolean} sketchOwns
 */
function warpedShader(program, base, stage, sketchOwns) {
  const copies = warpedShaders.get(base) ?? new Map();
  const { key } = program;
  if (!copies.has(key)) warpedShaders.set(base, copies.set(key, modifyShader(program, base, stage)));
  const shader = buildShader(program, copies.get(key), stage);
  for (const { name, _cachedData: value } of sketchOwns ? Object.values(base.uniforms) : []) {
    if (value !== undefined) shader.setUniform(name, value);
  }
  return shader;
}

/**
 * @param {any} target A sketch or a p5.Graphics.
 * @returns {BuiltInInputs}
 */
function sketchInputs(target) {
  const sketch = target._pInst ?? target;
  const trackPlane = createPlaneTracker();
  const states = () => target._renderer.states;
  function mouse() {
    const { uViewMatrix, uPMatrix, curCamera } = states();
    // A framebuffer's camera is upside down.
    const up = (curCamera.yScale ?? 1) * (1 - (2 * sketch.mouseY) / sketch.height);
    const screen = [(2 * sketch.mouseX) / sketch.width - 1, up];
    return trackPlane(uViewMatrix.copy().mult(uPMatrix).mat4, screen);
  }
  return {
    mouse,
    resolution: () => [target.width, target.height],
    pixelDensity: () => [target.pixelDensity()],
    cameraPosition: () => ['eyeX', 'eyeY', 'eyeZ'].map((axis) => states().curCamera[axis]),
    viewMatrix: () => Array.from(states().uViewMatrix.mat4),
    projectionMatrix: () => Array.from(states().uPMatrix.mat4),
  };
}

/** The names in p5's renderer for each of the two passes that draw a shape. */
const passes = /** @type {const} */ ([
  { stage: 'Vertex', draw: '_drawFills', pick: '_getFillShader', state: 'userFillShader' },
  {
    stage: 'StrokeVertex',
    draw: '_drawStrokes',
    pick: '_getStrokeShader',
    state: 'userStrokeShader',
  },
]);

/**
 * Wraps one pass so that it uses the warped copy of whichever shader p5 picks for each shape.
 * @param {() => Stack} currentStack
 * @param {any} renderer
 * @param {(typeof passes)[number]} pass
 * @returns {() => void} What undoes it.
 */
function warpPass(currentStack, renderer, { stage, draw, pick, state }) {
  const framebuffer = renderer.activeFramebuffer();
  return wrapMethod(renderer, draw, (original, geometry, options) => {
    const stack = currentStack();
    const { program } = stack;
    const [base, own] = [renderer[pick](), renderer.states[state]];
    const hasHooks = `${stage} ${inputsHook(program)}` in base.hooks.vertex;
    // filter() and imageLight() draw for their own ends, in framebuffers of their own.
    const internal = !hasHooks && renderer.activeFramebuffer() !== framebuffer;
    if (internal || renderer._drawingFilter) return original(geometry, options);
    if (!hasHooks) {
      throw program.error(
        `the current shader cannot be warped: it has no ${inputsHook(program)} hook. ` +
          "Build it on one of p5's own, or use warpc -t function",
      );
    }
    for (const { warp } of program.layers) checkProperties(warp, geometry);
    const shader = warpedShader(program, base, stage, base === own);
    uploadStack(stack, renderer, shader, geometry);
    if (stage === 'StrokeVertex') addStrokeBuffers(program, renderer, geometry);
    renderer.states[state] = shader;
    try {
      return original(geometry, options);
    } finally {
      renderer.states[state] = own;
    }
  });
}

/**
 * Some shapes meet no shader that can be warped: those that go into `buildGeometry`, and before
 * version 2.2, points.
 * @param {any} renderer
 * @param {(shape: object) => any} warped
 * @returns {(() => void)[]} What undoes it.
 */
function warpOnCpuToo(renderer, warped) {
  if (renderer.geometryBuilder) {
    return [wrapMethod(renderer.geometryBuilder, 'addGeometry', (add, shape) => add(warped(shape)))];
  }
  if (!renderer._drawPoints) return [];
  /** @type {Parameters<typeof wrapMethod>[2]} */
  function drawPoints(draw, vertices, buffer) {
    const { geometry } = renderer.shapeBuilder;
    const shape = vertices === geometry.vertices ? geometry : { vertices };
    return draw(warped({ ...shape, faces: [] }).vertices, buffer);
  }
  return [wrapMethod(renderer, '_drawPoints', drawPoints)];
}

/** @type {(warp: Warp, renderer: any) => void} */
function checkRenderer(warp, renderer) {
  if (renderer?.webglVersion !== 'webgl2' || !passes.every(({ draw }) => renderer[draw])) {
    throw warp.error('it needs p5.js 2 and WebGL 2: call createCanvas(width, height, WEBGL) first');
  }
}

/** @type {WeakMap<object, AppliedWarp[]>} For each renderer, the warps whose `draw` is running, innermost first. */
const openWarps = new WeakMap();

/** @type {(renderer: any) => Stack} */
const stackOn = (renderer) => createStack((openWarps.get(renderer) ?? []).map((applied) => ({ applied })));

/**
 * @param {AppliedWarp} applied
 * @param {any} target A sketch or a p5.Graphics.
 * @returns {SketchWarp}
 */
function warpSketch(applied, target) {
  const { warp } = applied;
  const clock = () => (target._pInst ?? target).millis();
  /** @type {number | undefined} Inside draw() it stands still, so that fills and strokes agree. */
  let drawMillis;
  const millis = () => drawMillis ?? clock();
  applied.inputs = { ...sketchInputs(target), time: () => [millis() / 1000], millis: () => [millis()] };
  // A sketch has its camera before it has drawn anything.
  applied.drawnMillis = 0;
  /** @type {(use: string) => SketchQueries} */
  const queries = (use) => queriesOf(warp, use);

  /** @param {() => void} shapes */
  function draw(shapes) {
    const renderer = target._renderer;
    checkRenderer(warp, renderer);
    const outer = openWarps.get(renderer) ?? [];
    const currentStack = () => stackOn(renderer);
    const warpShape = (/** @type {object} */ shape) => queries('this shape').warpShape(currentStack(), renderer, shape);
    const undos = outer.length ? [] : [...passes.map((pass) => warpPass(currentStack, renderer, pass)), ...warpOnCpuToo(renderer, warpShape)];
    drawMillis = clock();
    openWarps.set(renderer, [applied, ...outer]);
    try {
      shapes();
    } finally {
      drawMillis = undefined;
      openWarps.set(renderer, outer);
      undoAll(...undos)();
    }
  }

  const alone = createStack([{ applied }]);
  return {
    draw,
    point: (position, given = {}) => queries('point()').point(alone, target._renderer, position, given),
    surface: (x, z, given = {}) => queries('surface()').surface(alone, target._renderer, x, z, given),
  };
}

/** @param {Definition} definition */
function define(definition) {
  const warp = createWarp(definition);

  /**
   * Makes a warp for a sketch. Every shape drawn inside its `draw` is warped, fill and stroke.
   * @param {Sketch | import('p5').default.Graphics} [sketch] Not needed in global mode.
   * @param {WarpValues} [values] Uniforms to start at other than their defaults.
   * @param {WarpOptions} [options]
   * @returns {WarpControls & SketchWarp}
   */
  return function createSketchWarp(sketch, values = {}, options = {}) {
    /** @type {any} */
    const target = sketch ?? /** @type {any} */ (globalThis).p5?.instance;
    if (!target || !('_renderer' in target)) throw warp.error('expected a sketch or a p5.Graphics');
    const version = (target._pInst ?? target).constructor.VERSION;
    if (parseInt(version) < 2) throw warp.error(`it needs p5.js 2.0 or later, and this is ${version}`);
    const applied = applyValues(warp, p5Values, values, options);
    return { ...applied.controls, ...warpSketch(applied, target) };
  };
}

/** @param {Definition} definition */
export const defineWarp = (definition) => sharedRuntime('p5', define)(definition);
