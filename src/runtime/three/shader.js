// The GLSL that joins core/vertex.glsl to three.js's chunks.

import { warpDefinitions } from '../core/shader.js';

/** @import { AppliedWarp } from '../core/uniforms.js' */

export const projection = '#include <project_vertex>';

const skinSwitch = `
#ifdef USE_SKINNING
#define WARPC_SKINNED
#endif`;

// three.js declares colours only where it shows them, which is never in a shadow pass.
const colorDefinitions = `
#ifdef WARPC_READS_COLOR
#ifndef USE_COLOR
in highp vec4 color;
#endif
void warpcReadColor(highp vec3 rgb) { warpcColor = vec4(rgb, 1.0); }
void warpcReadColor(highp vec4 rgba) { warpcColor = rgba; }
#endif
`;

// A BatchedMesh draws its instances one by one, in an order that changes with the view.
const loadVertex = `
warpcPosition = transformed;
warpcNormal = warpcTangent = vec3(0.0);
warpcUv = uv;
warpcModel = modelMatrix;
warpcVertexID = gl_VertexID;
warpcInstanceID = gl_InstanceID;
#ifdef WARPC_READS_COLOR
warpcReadColor(color);
#endif
#ifdef USE_INSTANCING
warpcModel *= instanceMatrix;
#endif
#ifdef USE_BATCHING
warpcModel *= batchingMatrix;
warpcInstanceID = int(getIndirectIndex(gl_DrawID));
#endif`;

// The chunks that skin the normal leave their matrices behind.
const skinnedMesh = `
highp mat4 warpcJoints[4] = mat4[4](boneMatX, boneMatY, boneMatZ, boneMatW);
for (int warpcAt = 0; warpcAt < 4; warpcAt++) {
warpcJoints[warpcAt] = bindMatrixInverse * warpcJoints[warpcAt] * bindMatrix;
}
warpcReadSkinnedMesh(gl_VertexID, skinMatrix, warpcJoints);`;

/** @param {boolean} isNormalSkinned */
const readMesh = (isNormalSkinned) => `
warpcNormal = objectNormal;
#if defined(USE_SKINNING) && ${Number(isNormalSkinned)}${skinnedMesh}
#else
warpcReadMesh(gl_VertexID, mat3(1.0));
#endif`;

/**
 * Warps `transformed`. The rest of the shader expects model space, and a model that is scaled to
 * nothing has no way back there.
 * @param {string} call
 */
const warpVertex = (call) => `
#ifdef WARPC_WORLD
highp mat3 warpcBefore = mat3(warpcPosition, warpcNormal, warpcTangent);
highp mat3 warpcLinear = mat3(warpcModel);
warpcEnterWorld();
highp vec3 warpcStart = warpcPosition;
#endif
${call}
#ifdef WARPC_WORLD
if (determinant(warpcLinear) != 0.0) {
highp mat3 warpcInverse = inverse(warpcLinear);
warpcBefore[0] += warpcInverse * (warpcPosition - warpcStart);
warpcBefore[1] = warpcUnit(warpcNormal * warpcLinear);
warpcBefore[2] = warpcUnit(warpcInverse * warpcTangent);
}
warpcPosition = warpcBefore[0];
warpcNormal = warpcBefore[1];
warpcTangent = warpcBefore[2];
#endif
transformed = warpcPosition;`;

// The normal is not there yet in a shader that has no lighting.
const unlitStatements = () => `
#ifdef WARPC_READS_NORMAL
#include <beginnormal_vertex>
#include <morphnormal_vertex>
#include <skinnormal_vertex>${readMesh(true)}
#endif${warpVertex('warpcPoint();')}`;

/**
 * three.js is done with the normal before the position exists, so its chunks run once more.
 * The first run stays for any hook that reads it, and the driver drops it otherwise.
 * @param {string} source
 */
function litStatements(source) {
  const inModel = `
#ifdef USE_TANGENT
warpcTangent = objectTangent;
#endif${readMesh(source.includes('<skinnormal_vertex>'))}${warpVertex(`
#ifdef USE_TANGENT
warpcFrame();
#else
warpcSurface();
#endif`)}
objectNormal = warpcNormal;
#ifdef USE_TANGENT
objectTangent = warpcTangent;
#endif`;
  if (!source.includes('<defaultnormal_vertex>')) return inModel;
  return `${inModel}
{
#include <defaultnormal_vertex>
${source.includes('<normal_vertex>') ? '#include <normal_vertex>' : ''}
warpcNormal = transformedNormal;
}
transformedNormal = warpcNormal;`;
}

/** @param {string} source */
function mainStatements(source) {
  // An outline moves each vertex along its normal after the projection.
  const isOutline = /<beginnormal_vertex>[^]*<project_vertex>[^]*\bobjectNormal\b/.test(source);
  if (!source.includes('<defaultnormal_vertex>') && !isOutline) return unlitStatements();
  // MeshBasicMaterial has normals only under a condition.
  const condition = /(#if.*)\s*#include <beginnormal_vertex>/.exec(source)?.[1] ?? '#if 1';
  return `\n${condition}${litStatements(source)}\n#else${unlitStatements()}\n#endif`;
}

/**
 * A pass has no use for the warp's varyings, so there they give way to any names of its own.
 * @param {AppliedWarp} applied
 * @param {string} source
 * @param {boolean} isPass
 */
export function patchShader(applied, source, isPass) {
  /** @type {string[]} */
  const taken = (isPass && source.match(/\w+/g)) || [];
  const definitions = warpDefinitions(applied, ({ name }) => taken.includes(name));
  return source
    .replace(projection, () => `{${loadVertex}${mainStatements(source)}\n}\n${projection}`)
    .replace(/^[ \t]*void\s+main\s*\(/m, (main) => skinSwitch + definitions + colorDefinitions + main);
}
