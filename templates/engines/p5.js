// The warp "{{name}}" for p5.js 2, written by warpc.
//
//   import createWarp from './this-file.js';
//   const warp = createWarp(p);        // in setup(); in global mode, createWarp()
//   warp.draw(() => p.sphere(100));    // in draw()
//   warp.set('name', value);

import { createCpuWarp } from './cpu.js';
import { meshTexture, readOptions } from './mesh-data.js';
import { nameError } from './names.js';
import { override } from './override.js';
import { p5Image, p5Point, warpShape } from './p5-cpu.js';
import { addStrokeBuffers, checkProperties } from './p5-geometry.js';
import { p5Source } from './p5-mesh.js';
import { inputsHook, modifyShader } from './p5-shader.js';
import { p5Values, uploadUniforms } from './p5-uniforms.js';
import { createPlaneTracker } from './pointer.js';
import { createUniforms } from './uniforms.js';
import { warpError } from './warp.js';

/** @import { PointInputs } from './cpu-point.js' */
/** @import { CpuWarp } from './cpu.js' */
/** @import { WarpOptions } from './mesh-data.js' */
/** @import { Stage } from './p5-shader.js' */
/** @import { BuiltInInputs, WarpControls, WarpValues } from './uniforms.js' */

/** @typedef {import('p5').default} Sketch */

/**
 * @typedef {object} SketchWarp
 * @property {(shapes: () => void) => void} draw
 * @property {<Vector extends import('p5').default.Vector | number[]>(position: Vector,
 *   inputs?: PointInputs) => {position: Vector, normal: Vector}} point Where a point goes under the
 *   current transform, and the normal there.
 */

/**
 * Builds a shader, and says so if it is a name of the warp's that p5 refuses.
 * @param {any} shader
 * @param {Stage} stage
 */
function buildShader(shader, stage) {
  try {
    return shader.init();
  } catch (error) {
    // p5 adds the whole source to the log.
    const [log] = String(error).split(' in:\n');
    const label = stage === 'Vertex' ? 'the current material' : 'strokes';
    throw nameError(shader.vertSrc(), log, label) ?? error;
  }
}

/** @type {WeakMap<object, any>[]} Without and with welding. */
const warpedShaders = [new WeakMap(), new WeakMap()];

/**
 * The warped copy of a shader. For one of the sketch's own, it gets the values set on that.
 * @param {any} base
 * @param {Stage} stage
 * @param {boolean} sketchOwns
 * @param {boolean} weld
 */
function warpedShader(base, stage, sketchOwns, weld) {
  const copies = warpedShaders[Number(weld)];
  if (!copies.has(base)) copies.set(base, modifyShader(base, stage, weld));
  const shader = buildShader(copies.get(base), stage);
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
 * @param {any} renderer
 * @param {(typeof passes)[number]} pass
 * @param {(shader: any, geometry: any) => void} upload
 * @param {boolean} weld
 */
function warpPass(renderer, { stage, draw, pick, state }, upload, weld) {
  const original = renderer[draw].bind(renderer);
  const framebuffer = renderer.activeFramebuffer();
  return (/** @type {any} */ geometry, /** @type {unknown} */ options) => {
    const [base, own] = [renderer[pick](), renderer.states[state]];
    const hasHooks = `${stage} ${inputsHook}` in base.hooks.vertex;
    // filter() and imageLight() draw for their own ends, in framebuffers of their own.
    const internal = !hasHooks && renderer.activeFramebuffer() !== framebuffer;
    if (internal || renderer._drawingFilter) return original(geometry, options);
    if (!hasHooks) {
      throw warpError(
        `the current shader cannot be warped: it has no ${inputsHook} hook. ` +
          "Build it on one of p5's own, or use warpc -t function",
      );
    }
    checkProperties(geometry);
    const shader = warpedShader(base, stage, base === own, weld);
    upload(shader, geometry);
    if (stage === 'StrokeVertex') addStrokeBuffers(renderer, geometry, weld);
    renderer.states[state] = shader;
    try {
      return original(geometry, options);
    } finally {
      renderer.states[state] = own;
    }
  };
}

/**
 * Some shapes meet no shader that can be warped: those that go into `buildGeometry`, and before
 * version 2.2, points.
 * @param {any} renderer
 * @param {CpuWarp} cpu
 * @returns {(() => void)[]} What undoes it.
 */
function warpOnCpuToo(renderer, cpu) {
  const warped = (/** @type {object} */ shape) => cpu.run((state) => warpShape(state, renderer, shape));
  if (renderer.geometryBuilder) {
    return [override(renderer.geometryBuilder, 'addGeometry', (add, shape) => add(warped(shape)))];
  }
  if (!renderer._drawPoints) return [];
  /** @type {Parameters<typeof override>[2]} */
  function drawPoints(draw, vertices, buffer) {
    const { geometry } = renderer.shapeBuilder;
    const shape = vertices === geometry.vertices ? geometry : { vertices };
    return draw(warped({ ...shape, faces: [] }).vertices, buffer);
  }
  return [override(renderer, '_drawPoints', drawPoints)];
}

/** @param {any} renderer */
function checkRenderer(renderer) {
  if (renderer?.webglVersion !== 'webgl2' || !passes.every(({ draw }) => renderer[draw])) {
    throw warpError('it needs p5.js 2 and WebGL 2: call createCanvas(width, height, WEBGL) first');
  }
  if (Object.hasOwn(renderer, passes[0].draw)) {
    throw warpError("draw() cannot be used inside a warp's draw(): chain both warps in one file");
  }
}

/**
 * Makes a warp for a sketch. Every shape drawn inside its `draw` is warped, fill and stroke.
 * @param {Sketch | import('p5').default.Graphics} [sketch] Not needed in global mode.
 * @param {WarpValues} [values] Uniforms to start at other than their defaults.
 * @param {WarpOptions} [options]
 * @returns {WarpControls & SketchWarp}
 */
export default function createWarp(sketch, values = {}, options = {}) {
  /** @type {any} */
  const target = sketch ?? /** @type {any} */ (globalThis).p5?.instance;
  if (!target || !('_renderer' in target)) throw warpError('expected a sketch or a p5.Graphics');
  const version = (target._pInst ?? target).constructor.VERSION;
  if (parseInt(version) < 2) throw warpError(`it needs p5.js 2.0 or later, and this is ${version}`);
  const { controls, read } = createUniforms(p5Values, values);
  const { weld } = readOptions(options);
  const clock = () => (target._pInst ?? target).millis();
  /** @type {number | undefined} Inside draw() it stands still, so that fills and strokes agree. */
  let drawMillis;
  const millis = () => drawMillis ?? clock();
  const inputs = { ...sketchInputs(target), time: () => [millis() / 1000], millis: () => [millis()] };
  const image = (/** @type {object} */ texture) => p5Image(target._renderer, texture);
  const cpu = createCpuWarp({ read, inputs, image, weld });
  // A sketch has its camera before it has drawn anything.
  cpu.noteDraw();

  /** @param {() => void} shapes */
  function draw(shapes) {
    const renderer = target._renderer;
    checkRenderer(renderer);
    drawMillis = clock();
    const upload = (/** @type {any} */ shader, /** @type {any} */ geometry) => {
      const texture = () => meshTexture(renderer.GL, p5Source(renderer, geometry), weld);
      shader.setUniform('uWarpFill', renderer.states.curFillColor);
      uploadUniforms(renderer, shader, (uniform) => read(uniform, inputs), texture);
    };
    for (const pass of passes) renderer[pass.draw] = warpPass(renderer, pass, upload, weld);
    const undos = warpOnCpuToo(renderer, cpu);
    try {
      shapes();
    } finally {
      drawMillis = undefined;
      for (const undo of undos) undo();
      for (const pass of passes) delete renderer[pass.draw];
    }
  }

  /** @type {SketchWarp['point']} */
  const point = (position, given = {}) =>
    cpu.run((state) => p5Point(state, target._renderer, position, given));

  return { ...controls, draw, point };
}
