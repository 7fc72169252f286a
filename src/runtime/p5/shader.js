// The GLSL that joins core/vertex.glsl to a shader of p5's, through its hooks.

import { warpDefinitions } from '../core/shader.js';
import { needsMeshTexture } from '../mesh/texture.js';

/** @import { AppliedWarp } from '../core/uniforms.js' */
/** @import { Warp } from '../core/warp.js' */

/** @typedef {'Vertex' | 'StrokeVertex'} Stage The struct of p5's hooks, for fills or for strokes. */

/** @param {Warp} warp Gives the hook that has the vertex in its space. */
export const inputsHook = ({ space }) => (space === 'world' ? 'getWorldInputs' : 'getObjectInputs');

// `warpcToView` takes a direction from the warp's space to the camera's.
const matrixDefinitions = `
#ifndef AUGMENTED_HOOK_getWorldInputs
uniform mat4 uModelMatrix;
uniform mat4 uViewMatrix;
#endif
highp vec3 warpcToView(highp vec3 direction) {
#ifndef WARPC_WORLD
direction = mat3(uModelMatrix) * direction;
#endif
return mat3(uViewMatrix) * direction;
}`;

// The first hook reads the mesh's slopes and welded normal, before the sketch can move it.
const readFillMesh = `
warpcNormal = inputs.normal;
warpcTangent = vec3(0.0);
warpcReadMesh(gl_VertexID, mat3(1.0));
inputs.normal = warpcNormal;`;

/**
 * Takes the slopes along where a hook of the sketch's moves the vertex, as one does to place
 * instances. A step along each axis of the model shows what matrix the hook amounts to.
 * @param {string} name
 */
const followOwnHook = (name) => `
highp mat3 warpcAxes = mat3(${name === 'getWorldInputs' ? 'uModelMatrix' : '1.0'});
highp mat3 warpcMoved;
highp float warpcStep = length(warpcSlopes[0].xyz);
Vertex warpcThere = warpcOwn_${name}(inputs);
for (int warpcAxis = 0; warpcAxis < 3; warpcAxis++) {
Vertex warpcNear = inputs;
warpcNear.position += warpcStep * warpcAxes[warpcAxis];
warpcMoved[warpcAxis] = (warpcOwn_${name}(warpcNear).position - warpcThere.position) / warpcStep;
}
if (determinant(warpcAxes) * determinant(warpcMoved) != 0.0) {
warpc_slopes(mat4(inverse(warpcAxes) * warpcMoved), warpcUnit(warpcThere.normal * warpcAxes), WARPC_SLOPE_LIST);
}`;

/**
 * The statements of a fill's hooks that come before the sketch's own.
 * @param {AppliedWarp} applied
 * @param {any} base
 * @returns {Record<string, string>}
 */
function fillPreludes(applied, base) {
  if (!needsMeshTexture(applied)) return {};
  const { parts, space } = applied.warp;
  const follow = (/** @type {string} */ name) =>
    parts.slopes && base.hooks.modified.vertex[`Vertex ${name}`] ? followOwnHook(name) : '';
  const preludes = { 'Vertex getObjectInputs': readFillMesh + follow('getObjectInputs') };
  return space === 'world' ? { ...preludes, 'Vertex getWorldInputs': follow('getWorldInputs') } : preludes;
}

/**
 * @typedef {object} Shading
 * @property {string} definitions
 * @property {string} statements That follow the sketch's own, in the hook for the warp's space.
 * @property {Record<string, string>} hooks The same for other hooks.
 */

/** @type {Shading} No hook is given the tangent of a normal map, so it is replaced at the end. */
const fillShading = {
  definitions: 'highp vec3 warpcViewTangent;',
  statements: `
warpcPosition = inputs.position;
warpcNormal = inputs.normal;
warpcUv = inputs.texCoord;
warpcColor = inputs.color;
warpcModel = uModelMatrix;
warpcVertexID = gl_VertexID;
warpcInstanceID = gl_InstanceID;
#ifdef USE_TEXTURE_MAPS
warpcTangent = aTangent.xyz;
#ifdef WARPC_WORLD
warpcTangent = mat3(uModelMatrix) * warpcTangent;
#endif
#ifdef WARPC_WELD
warpcNormal = warpcUnit(warpcNormal);
warpcTangent -= warpcNormal * dot(warpcNormal, warpcTangent);
#endif
warpcFrame();
warpcViewTangent = warpcToView(warpcTangent);
#else
warpcSurface();
#endif
inputs.position = warpcPosition;
inputs.normal = warpcNormal;`,
  hooks: {
    'void afterVertex': `
#ifdef USE_TEXTURE_MAPS
if (aTangent.xyz != vec3(0.0)) vTangent.xyz = warpcViewTangent;
#endif`,
  },
};

/**
 * Only in camera space does p5 heed a hook's change to a stroke's directions. Before 2.2, its
 * shader misspells that hook.
 * @type {Shading}
 */
const strokeShading = {
  definitions: `
in highp vec3 warpcStrokeNormal;
in highp vec2 warpcStrokeUv;
in highp vec4 warpcStrokeColor;
in highp float warpcStrokeVertexID;
uniform highp vec4 warpcFill;
#define hook_getCameraInputs HOOK_getCameraInputs
highp vec3 warpcViewTangentIn, warpcViewTangentOut;
highp vec3 warpcTurn(highp vec3 direction) {
if (direction == vec3(0.0)) return direction;
highp mat2x3 before = mat2x3(warpcPosition, warpcNormal);
warpcTangent = direction;
warpcFrame();
warpcPosition = before[0];
warpcNormal = before[1];
return warpcUnit(warpcToView(warpcTangent));
}`,
  statements: `
warpcNormal = warpcStrokeNormal;
warpcPosition = warpcTangent = vec3(0.0);
warpcUv = warpcStrokeUv;
warpcColor = warpcStrokeColor.r < 0.0 ? warpcFill : warpcStrokeColor;
warpcModel = uModelMatrix;
warpcVertexID = max(int(warpcStrokeVertexID), 0);
warpcInstanceID = gl_InstanceID;
warpcReadMesh(int(warpcStrokeVertexID), mat3(1.0));
#ifdef WARPC_WORLD
warpcEnterWorld();
#endif
warpcPosition = inputs.position;
warpcViewTangentIn = warpcTurn(inputs.tangentIn);
warpcViewTangentOut = warpcTurn(inputs.tangentOut);
warpcPoint();
inputs.position = warpcPosition;`,
  hooks: {
    'StrokeVertex getCameraInputs': `
inputs.tangentIn = warpcViewTangentIn;
inputs.tangentOut = warpcViewTangentOut;`,
  },
};

/**
 * Makes a copy of a shader in which each hook runs as it did, and then the warp's statements.
 * @param {AppliedWarp} applied
 * @param {any} base
 * @param {Stage} stage
 */
export function modifyShader(applied, base, stage) {
  const shading = stage === 'Vertex' ? fillShading : strokeShading;
  const own = base.hooks.vertex;
  const preludes = stage === 'Vertex' ? fillPreludes(applied, base) : {};
  const hooks = { [`${stage} ${inputsHook(applied.warp)}`]: shading.statements, ...shading.hooks };
  const parts = [own.declarations, warpDefinitions(applied), matrixDefinitions, shading.definitions];
  /** @type {Record<string, string>} */
  const changes = { vertexDeclarations: parts.join('\n') };
  for (const hook of Object.keys({ ...preludes, ...hooks })) {
    const [type, name] = hook.split(' ');
    const [before = '', after = ''] = [preludes[hook], hooks[hook]];
    changes.vertexDeclarations += `\n${type} warpcOwn_${name}${own[hook]}`;
    changes[hook] =
      type === 'void'
        ? `() {\nwarpcOwn_${name}();${after}\n}`
        : `(${type} inputs) {${before}\ninputs = warpcOwn_${name}(inputs);${after}\nreturn inputs;\n}`;
  }
  return base.modify(changes);
}
