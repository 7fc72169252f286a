// The GLSL that the p5 module adds to a shader, through its hooks.

import { warpDefinitions } from './glsl.js';
import { carrySlopes } from './mesh-glsl.js';
import { warpInterface } from './warp.js';

/** @typedef {'Vertex' | 'StrokeVertex'} Stage The struct of p5's hooks, for fills or for strokes. */

const inWorld = warpInterface.space === 'world';
export const inputsHook = inWorld ? 'getWorldInputs' : 'getObjectInputs';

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

/** The first hook reads the mesh's slopes and welded normal, before the sketch can move it. */
const readFillMesh = `
  WarpVertex warpRest =
    WarpVertex(inputs.position, inputs.normal, vec3(0.0), vec2(0.0), vec4(0.0), uModelMatrix);
  warpReadMesh(warpRest, gl_VertexID);
  inputs.normal = warpRest.normal;`;

/**
 * Takes the slopes along where a hook of the sketch's moves the vertex, as one does to place
 * instances. A step along each axis of the model shows what matrix the hook amounts to.
 * @param {string} name
 */
function followOwnHook(name) {
  return `
  mat3 warpAxes = ${name === 'getWorldInputs' ? 'mat3(uModelMatrix)' : 'mat3(1.0)'};
  mat3 warpMoved;
  float warpStep = length(warpSlopes0.xyz);
  Vertex warpThere = warpOwn_${name}(inputs);
  for (int warpAxis = 0; warpAxis < 3; warpAxis++) {
    Vertex warpNear = inputs;
    warpNear.position += warpStep * warpAxes[warpAxis];
    warpMoved[warpAxis] = (warpOwn_${name}(warpNear).position - warpThere.position) / warpStep;
  }
  if (determinant(warpAxes) * determinant(warpMoved) != 0.0) {
    ${carrySlopes('mat4(inverse(warpAxes) * warpMoved)', 'warpUnit(warpThere.normal * warpAxes)')}
  }`;
}

/**
 * The statements of a fill's hooks that come before the sketch's own.
 * @param {any} base
 * @param {boolean} weld
 * @returns {Record<string, string>}
 */
function fillPreludes(base, weld) {
  if (!weld && !warpInterface.slopes) return {};
  const follow = (/** @type {string} */ name) =>
    warpInterface.slopes && base.hooks.modified.vertex[`Vertex ${name}`] ? followOwnHook(name) : '';
  const preludes = { 'Vertex getObjectInputs': readFillMesh + follow('getObjectInputs') };
  return inWorld ? { ...preludes, 'Vertex getWorldInputs': follow('getWorldInputs') } : preludes;
}

/**
 * @typedef {object} Shading
 * @property {string} inputs
 * @property {Record<string, string>} ids
 * @property {string} definitions
 * @property {Record<string, string>} hooks The statements that follow the sketch's own.
 */

/** @type {Shading} No hook is given the tangent of a normal map, so it is replaced at the end. */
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
      #ifdef WARP_WELD
      vec3 warpUp = warpUnit(inputs.normal);
      warpVertex.tangent -= warpUp * dot(warpUp, warpVertex.tangent);
      #endif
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

/**
 * Only in camera space does p5 heed a hook's change to a stroke's directions. Before 2.2, its
 * shader misspells that hook.
 * @type {Shading}
 */
const strokeShading = {
  inputs: `
    in vec3 aWarpNormal;
    in vec2 aWarpUv;
    in vec4 aWarpColor;
    in float aWarpVertexID;
    uniform vec4 uWarpFill;`,
  ids: { gl_VertexID: 'max(int(aWarpVertexID), 0)' },
  definitions: `
    #define hook_getCameraInputs HOOK_getCameraInputs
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
      warpReadMesh(warpVertex, int(aWarpVertexID));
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
 * @param {boolean} weld
 */
export function modifyShader(base, stage, weld) {
  const { inputs, ids, definitions, hooks } = stage === 'Vertex' ? fillShading : strokeShading;
  const own = base.hooks.vertex;
  const preludes = stage === 'Vertex' ? fillPreludes(base, weld) : {};
  const warp = warpDefinitions({}, { floatsOnly: true, ids, weld });
  const flags = weld ? '#define WARP_WELD' : '';
  const parts = [own.declarations, flags, inputs, warp, matrixDefinitions, definitions];
  /** @type {Record<string, string>} */
  const changes = { vertexDeclarations: parts.join('\n') };
  for (const hook of Object.keys({ ...preludes, ...hooks })) {
    const [type, name] = hook.split(' ');
    const [before = '', after = ''] = [preludes[hook], hooks[hook]];
    changes.vertexDeclarations += `\n${type} warpOwn_${name}${own[hook]}`;
    changes[hook] =
      type === 'void'
        ? `() {\nwarpOwn_${name}();${after}\n}`
        : `(${type} inputs) {${before}\ninputs = warpOwn_${name}(inputs);${after}\nreturn inputs;\n}`;
  }
  return base.modify(changes);
}
