// The warp "{{name}}" for p5.js 2, written by warpc.
//
//   import createWarp from './this-file.js';
//   const warp = createWarp(p);        // in setup(); in global mode, createWarp()
//   warp.draw(() => p.sphere(100));    // in draw()
//   warp.set('name', value);

import { warpDefinitions } from './glsl.js';
import { nameError } from './names.js';
import { addStrokeBuffers, checkProperties } from './p5-geometry.js';
import { p5Values, uploadUniforms } from './p5-uniforms.js';
import { createPlaneTracker } from './pointer.js';
import { createUniforms } from './uniforms.js';
import { warpError, warpInterface } from './warp.js';

/** @import { BuiltInInputs, WarpControls, WarpValues } from './uniforms.js' */

/** @typedef {import('p5').default} Sketch */
/** @typedef {'Vertex' | 'StrokeVertex'} Stage The struct of p5's hooks, for fills or for strokes. */

const inWorld = warpInterface.space === 'world';
const inputsHook = inWorld ? 'getWorldInputs' : 'getObjectInputs';

/** `warpToView` takes a direction from the warp's space to the camera's. */
const matrixDefinitions = `
#ifndef AUGMENTED_HOOK_getWorldInputs
uniform mat4 uModelMatrix;
uniform mat4 uViewMatrix;
#endif
vec3 warpToView(vec3 direction) {
  return mat3(uViewMatrix) * (${inWorld ? '' : 'mat3(uModelMatrix) * '}direction);
}
`;

/** No hook is given the tangent of a normal map, so it is replaced at the end. */
const fillShading = {
  inputs: '',
  ids: {},
  definitions: 'vec3 warpViewTangent;',
  hooks: {
    [`Vertex ${inputsHook}`]: `
      WarpVertex warpVertex = WarpVertex(
        inputs.position, inputs.normal, vec3(0.0), inputs.texCoord, inputs.color, uModelMatrix);
      #ifdef USE_TEXTURE_MAPS
      warpVertex.tangent = ${inWorld ? 'mat3(uModelMatrix) * ' : ''}aTangent.xyz;
      warpFrame(warpVertex);
      warpViewTangent = warpToView(warpVertex.tangent);
      #else
      warpSurface(warpVertex);
      #endif
      inputs.position = warpVertex.position;
      inputs.normal = warpVertex.normal;`,
    'void afterVertex': `
      #ifdef USE_TEXTURE_MAPS
      if (aTangent.xyz != vec3(0.0)) vTangent.xyz = warpViewTangent;
      #endif`,
  },
};

/** Only in camera space does p5 heed a hook's change to the directions of a stroke. */
const strokeShading = {
  inputs: `
    in vec3 aWarpNormal;
    in vec2 aWarpUv;
    in vec4 aWarpColor;
    in float aWarpVertexID;
    uniform vec4 uWarpFill;`,
  ids: { gl_VertexID: 'int(aWarpVertexID)' },
  definitions: `
    vec3 warpViewTangentIn;
    vec3 warpViewTangentOut;
    vec3 warpAlong(WarpVertex warpVertex, vec3 direction) {
      if (direction == vec3(0.0)) return direction;
      warpVertex.tangent = direction;
      warpFrame(warpVertex);
      return warpUnit(warpToView(warpVertex.tangent));
    }`,
  hooks: {
    [`StrokeVertex ${inputsHook}`]: `
      WarpVertex warpVertex = WarpVertex(inputs.position, aWarpNormal, vec3(0.0), aWarpUv,
        aWarpColor.r < 0.0 ? uWarpFill : aWarpColor, uModelMatrix);
      ${inWorld ? 'warpEnterWorld(warpVertex); warpVertex.position = inputs.position;' : ''}
      warpViewTangentIn = warpAlong(warpVertex, inputs.tangentIn);
      warpViewTangentOut = warpAlong(warpVertex, inputs.tangentOut);
      warpPoint(warpVertex);
      inputs.position = warpVertex.position;`,
    'StrokeVertex getCameraInputs': `
      inputs.tangentIn = warpViewTangentIn;
      inputs.tangentOut = warpViewTangentOut;`,
  },
};

/**
 * Makes a copy of a shader in which each hook runs as it did, and then the warp's statements.
 * @param {any} base
 * @param {Stage} stage
 */
function modifyShader(base, stage) {
  const { inputs, ids, definitions, hooks } = stage === 'Vertex' ? fillShading : strokeShading;
  const own = base.hooks.vertex;
  const warp = warpDefinitions({}, { floatsOnly: true, ids });
  const parts = [own.declarations, inputs, warp, matrixDefinitions, definitions];
  /** @type {Record<string, string>} */
  const changes = { vertexDeclarations: parts.join('\n') };
  for (const [hook, statements] of Object.entries(hooks)) {
    const [type, name] = hook.split(' ');
    changes.vertexDeclarations += `\n${type} warpOwn_${name}${own[hook]}`;
    changes[hook] =
      type === 'void'
        ? `() {\nwarpOwn_${name}();${statements}\n}`
        : `(${type} inputs) {\ninputs = warpOwn_${name}(inputs);${statements}\nreturn inputs;\n}`;
  }
  return base.modify(changes);
}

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

/** @type {WeakMap<object, any>} */
const warpedShaders = new WeakMap();

/**
 * The warped copy of a shader. For one of the sketch's own, it gets the values set on that.
 * @param {any} base
 * @param {Stage} stage
 * @param {boolean} sketchOwns
 */
function warpedShader(base, stage, sketchOwns) {
  if (!warpedShaders.has(base)) warpedShaders.set(base, modifyShader(base, stage));
  const shader = buildShader(warpedShaders.get(base), stage);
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
 * @param {(shader: any) => void} upload
 */
function warpPass(renderer, { stage, draw, pick, state }, upload) {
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
    const shader = warpedShader(base, stage, base === own);
    upload(shader);
    if (stage === 'StrokeVertex') addStrokeBuffers(renderer, geometry);
    renderer.states[state] = shader;
    try {
      return original(geometry, options);
    } finally {
      renderer.states[state] = own;
    }
  };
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
 * @returns {WarpControls & {draw: (shapes: () => void) => void}}
 */
export default function createWarp(sketch, values = {}) {
  /** @type {any} */
  const target = sketch ?? /** @type {any} */ (globalThis).p5?.instance;
  if (!target || !('_renderer' in target)) throw warpError('expected a sketch or a p5.Graphics');
  const { controls, read } = createUniforms(p5Values, values);
  const viewInputs = sketchInputs(target);

  /** @param {() => void} shapes */
  function draw(shapes) {
    const renderer = target._renderer;
    checkRenderer(renderer);
    // The clock is read once, so that fills and strokes agree.
    const millis = (target._pInst ?? target).millis();
    const inputs = { ...viewInputs, time: () => [millis / 1000], millis: () => [millis] };
    const upload = (/** @type {any} */ shader) => {
      shader.setUniform('uWarpFill', renderer.states.curFillColor);
      uploadUniforms(renderer, shader, (uniform) => read(uniform, inputs));
    };
    for (const pass of passes) renderer[pass.draw] = warpPass(renderer, pass, upload);
    try {
      shapes();
    } finally {
      for (const pass of passes) delete renderer[pass.draw];
    }
  }

  return { ...controls, draw };
}
