// The GLSL that joins the shaders in core/ to a shader of p5's, through its hooks.

import { drawsSlopes, meshStatements, warpDefinitions, warpStatements } from '../core/shader.js';
import { needsMeshTexture } from '../mesh/texture.js';

/** @import { Program } from '../core/stack.js' */

/** @typedef {'Vertex' | 'StrokeVertex'} Stage The struct of p5's hooks, for fills or for strokes. */

/** @param {Program} program A stack goes in the first hook, and takes each warp to its space. */
const isInWorld = ({ layers }) => layers.length === 1 && layers[0].warp.space === 'world';

/** @param {Program} program Gives the hook that has the vertex in its space. */
export const inputsHook = (program) => (isInWorld(program) ? 'getWorldInputs' : 'getObjectInputs');

/** @type {(program: Program, upTo: 'Point' | 'Surface' | 'Frame') => string} */
function warpCalls(program, upTo) {
  if (!isInWorld(program)) return warpStatements(program, upTo);
  return `\n${program.pixel ? 'warpcProbe(mat3(1.0)); warpc0Finish(mat3(uViewMatrix));' : ''}warpc${upTo}();`;
}

// `warpcToView` takes a direction from the hook's space to the camera's.
const matrixDefinitions = `
#ifndef AUGMENTED_HOOK_getWorldInputs
uniform mat4 uModelMatrix;
uniform mat4 uViewMatrix;
#endif
highp vec3 warpcToView(highp vec3 direction) {
#ifndef WARPC_HOOKED_IN_WORLD
direction = mat3(uModelMatrix) * direction;
#endif
return mat3(uViewMatrix) * direction;
}`;

// The first hook reads the mesh's slopes and welded normal, before the sketch can move it.
const readFillMesh = (/** @type {Program} */ program) => `
warpcNormal = inputs.normal;
warpcTangent = vec3(0.0);
${meshStatements(program, 'gl_VertexID')}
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
 * @param {Program} program
 * @param {any} base
 * @returns {Record<string, string>}
 */
function fillPreludes(program, base) {
  const { layers, weld } = program;
  if (!layers.some(({ warp }) => needsMeshTexture({ warp, weld }))) return {};
  const follow = (/** @type {string} */ name) =>
    drawsSlopes(layers[0].warp) && base.hooks.modified.vertex[`Vertex ${name}`] ? followOwnHook(name) : '';
  const preludes = { 'Vertex getObjectInputs': readFillMesh(program) + follow('getObjectInputs') };
  return isInWorld(program) ? { ...preludes, 'Vertex getWorldInputs': follow('getWorldInputs') } : preludes;
}

/**
 * @typedef {object} Shading
 * @property {string} definitions
 * @property {string} statements That follow the sketch's own, in the hook for the warp's space.
 * @property {Record<string, string>} hooks The same for other hooks.
 */

/** @type {(program: Program) => Shading} No hook is given the tangent of a normal map, so it is replaced at the end. */
const fillShading = (program) => ({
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
#ifdef WARPC_HOOKED_IN_WORLD
warpcTangent = mat3(uModelMatrix) * warpcTangent;
#endif
#ifdef WARPC_WELD
warpcNormal = warpcUnit(warpcNormal);
warpcTangent -= warpcNormal * dot(warpcNormal, warpcTangent);
#endif${warpCalls(program, 'Frame')}
warpcViewTangent = warpcToView(warpcTangent);
#else${warpCalls(program, 'Surface')}
#endif
inputs.position = warpcPosition;
inputs.normal = warpcNormal;`,
  hooks: {
    'void afterVertex': `
#ifdef USE_TEXTURE_MAPS
if (aTangent.xyz != vec3(0.0)) vTangent.xyz = warpcViewTangent;
#endif`,
  },
});

/** @param {Program} program A stack changes the slopes, so each run reads them afresh. */
const readStrokeMesh = (program) => meshStatements(program, 'int(warpcStrokeVertexID)');

/**
 * Only in camera space does p5 heed a hook's change to a stroke's directions. Before 2.2, its
 * shader misspells that hook.
 * @type {(program: Program) => Shading}
 */
const strokeShading = (program) => ({
  definitions: `
in highp vec3 warpcStrokeNormal;
in highp vec2 warpcStrokeUv;
in highp vec4 warpcStrokeColor;
in highp float warpcStrokeVertexID;
uniform highp vec4 warpcFill;
#define hook_getCameraInputs HOOK_getCameraInputs
highp vec3 warpcStrokeUp, warpcViewTangentIn, warpcViewTangentOut;
highp vec3 warpcTurn(highp vec3 direction) {
if (direction == vec3(0.0)) return direction;
highp mat2x3 before = mat2x3(warpcPosition, warpcNormal);
${readStrokeMesh(program)}
warpcNormal = before[1];
warpcTangent = direction;${warpCalls(program, 'Frame')}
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
${readStrokeMesh(program)}
#ifdef WARPC_HOOKED_IN_WORLD
warpcTransform(warpcModel);
#endif
warpcPosition = inputs.position;
warpcViewTangentIn = warpcTurn(inputs.tangentIn);
warpcViewTangentOut = warpcTurn(inputs.tangentOut);
warpcStrokeUp = warpcNormal;
${readStrokeMesh(program)}
warpcNormal = warpcStrokeUp;${warpCalls(program, 'Point')}
inputs.position = warpcPosition;`,
  hooks: {
    'StrokeVertex getCameraInputs': `
inputs.tangentIn = warpcViewTangentIn;
inputs.tangentOut = warpcViewTangentOut;`,
  },
});

/**
 * Makes a copy of a shader in which each hook runs as it did, and then the warp's statements.
 * @param {Program} program
 * @param {any} base
 * @param {Stage} stage
 */
export function modifyShader(program, base, stage) {
  const shading = (stage === 'Vertex' ? fillShading : strokeShading)(program);
  const own = base.hooks.vertex;
  const preludes = stage === 'Vertex' ? { ...fillPreludes(program, base), ...program.pixel?.preludes(base, isInWorld(program)) } : {};
  const hooks = { [`${stage} ${inputsHook(program)}`]: shading.statements, ...shading.hooks };
  const parts = [own.declarations, isInWorld(program) ? '#define WARPC_HOOKED_IN_WORLD' : '', warpDefinitions(program), matrixDefinitions, shading.definitions];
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
  const shader = base.modify(changes);
  if (program.pixel && stage === 'Vertex') shader._fragSrc = program.pixel.patchFragment(program, shader._fragSrc);
  return shader;
}
