// The GLSL that the three.js module adds to a vertex shader.

import { warpDefinitions } from './glsl.js';
import { threeAttributes } from './three-data.js';
import { warpInterface, warpReads } from './warp.js';

/** A BatchedMesh draws its instances one by one, in an order that changes with the view. */
const instanceDefinitions = `
#ifdef USE_BATCHING
#define WARP_INSTANCE_ID int(getIndirectIndex(gl_DrawID))
#else
#define WARP_INSTANCE_ID gl_InstanceID
#endif
`;

/** three.js declares colours only where it shows them, which is never in a shadow pass. */
const colorDefinitions = `
#ifndef USE_COLOR
in vec4 color;
#endif
vec4 warpColor(vec3 rgb) { return vec4(rgb, 1.0); }
vec4 warpColor(vec4 rgba) { return rgba; }
`;

const readMesh = 'warpReadMesh(warpVertex, gl_VertexID);';

/** The chunks that skin the normal leave their matrices behind. */
const readSkinnedMesh = `
#ifdef USE_SKINNING
mat4 warpJoints[4] = mat4[4](boneMatX, boneMatY, boneMatZ, boneMatW);
for (int warpAt = 0; warpAt < 4; warpAt++) {
  warpJoints[warpAt] = bindMatrixInverse * warpJoints[warpAt] * bindMatrix;
}
warpReadMesh(warpVertex, gl_VertexID, skinMatrix, warpJoints);
#else
${readMesh}
#endif`;

/** The normal is not there yet in a shader that has no lighting. */
const unlitNormal = `
#include <beginnormal_vertex>
#include <morphnormal_vertex>
#include <skinnormal_vertex>
warpVertex.normal = objectNormal;${readSkinnedMesh}`;

/** The rest of the shader expects model space. A model scaled to nothing has no way back. */
const leaveWorld = `
mat3 warpLinear = mat3(warpVertex.modelMatrix);
if (determinant(warpLinear) == 0.0) {
  warpVertex = warpBefore;
} else {
  mat3 warpInverse = inverse(warpLinear);
  warpVertex.position = warpBefore.position + warpInverse * (warpVertex.position - warpStart);
  warpVertex.normal = warpUnit(warpVertex.normal * warpLinear);
  warpVertex.tangent = warpUnit(warpInverse * warpVertex.tangent);
}`;

/**
 * Warps `transformed`, and leaves the rest in `warpVertex`.
 * @param {string} directions Statements that fill in the normal and the tangent.
 * @param {string} call Statements that warp `warpVertex`.
 */
function warpStatements(directions, call) {
  const color = warpReads('color') ? 'warpColor(color)' : 'vec4(1.0)';
  const inWorld = `WarpVertex warpBefore = warpVertex;
warpEnterWorld(warpVertex);
vec3 warpStart = warpVertex.position;
${call}
${leaveWorld}`;
  return `
WarpVertex warpVertex = WarpVertex(transformed, vec3(0.0), vec3(0.0), uv, ${color}, modelMatrix);
#ifdef USE_INSTANCING
warpVertex.modelMatrix *= instanceMatrix;
#endif
#ifdef USE_BATCHING
warpVertex.modelMatrix *= batchingMatrix;
#endif
${directions}
${warpInterface.space === 'world' ? inWorld : call}
transformed = warpVertex.position;`;
}

/**
 * three.js is done with the normal before the position exists, so its chunks run once more.
 * The first run stays for any hook that reads it, and the driver drops it otherwise.
 * @param {string} source
 */
function litStatements(source) {
  const directions = `warpVertex.normal = objectNormal;
#ifdef USE_TANGENT
warpVertex.tangent = objectTangent;
#endif
${source.includes('<skinnormal_vertex>') ? readSkinnedMesh : readMesh}`;
  const call =
    '#ifdef USE_TANGENT\nwarpFrame(warpVertex);\n#else\nwarpSurface(warpVertex);\n#endif';
  const inModel = `${warpStatements(directions, call)}
objectNormal = warpVertex.normal;
#ifdef USE_TANGENT
objectTangent = warpVertex.tangent;
#endif`;
  if (!source.includes('<defaultnormal_vertex>')) return inModel;
  return `${inModel}
{
#include <defaultnormal_vertex>
${source.includes('<normal_vertex>') ? '#include <normal_vertex>' : ''}
warpVertex.normal = transformedNormal;
}
transformedNormal = warpVertex.normal;`;
}

/**
 * What goes before the projection.
 * @param {string} source
 */
export function mainStatements(source) {
  const unlit = warpStatements(warpReads('normal') ? unlitNormal : '', 'warpPoint(warpVertex);');
  // An outline moves each vertex along its normal after the projection.
  const isOutline = /<beginnormal_vertex>[^]*<project_vertex>[^]*\bobjectNormal\b/.test(source);
  if (!source.includes('<defaultnormal_vertex>') && !isOutline) return unlit;
  // MeshBasicMaterial has normals only under a condition.
  const condition = /(#if.*)\s*#include <beginnormal_vertex>/.exec(source)?.[1] ?? '#if 1';
  return `${condition}\n${litStatements(source)}\n#else\n${unlit}\n#endif`;
}

/**
 * Everything that goes before the main function.
 * @param {boolean} weld
 */
export function threeDefinitions(weld) {
  return [
    warpReads('gl_InstanceID') ? instanceDefinitions : '',
    warpDefinitions(threeAttributes, { ids: { gl_InstanceID: 'WARP_INSTANCE_ID' }, weld }),
    warpReads('color') ? colorDefinitions : '',
  ].join('');
}

/**
 * A pass has no use for the warp's varyings, so they give way to any names of its own.
 * @param {string} definitions
 * @param {string} source
 */
export function yieldVaryings(definitions, source) {
  const names = warpInterface.parameters
    .filter(({ kind, name }) => kind === 'varying' && source.match(/\w+/g)?.includes(name))
    .map(({ name }) => name);
  const renames = names.map((name, at) => `#define ${name} warpVarying${at}\n`);
  return [...renames, definitions, ...names.map((name) => `#undef ${name}\n`)].join('');
}
