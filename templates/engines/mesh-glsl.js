// The shader's side of mesh-data.js. The slopes are global variables, which the warp's calls pass.

import { meshSampler, texelsPerVertex } from './mesh-data.js';
import { warpInterface, warpSlopes } from './warp.js';

/** The variables that hold the attributes of slopes. */
export const slopeVariables = warpSlopes.attributes.map((_, index) => `warpSlopes${index}`);

/** @param {boolean} weld */
const texelReader = (weld) => `
uniform highp ${meshSampler.type} ${meshSampler.name};

vec4 warpTexel(int warpID, int warpIndex) {
  highp int warpSide = textureSize(${meshSampler.name}, 0).x;
  highp int warpAt = ${texelsPerVertex(weld)} * warpID + warpIndex;
  if (warpAt < 0 || warpAt >= warpSide * warpSide) return vec4(0.0);
  return uintBitsToFloat(
    texelFetch(${meshSampler.name}, ivec2(warpAt % warpSide, warpAt / warpSide), 0));
}`;

const weldStatements = `
  vec3 warpWelded = warpTexel(warpID, ${slopeVariables.length}).xyz;
  if (warpWelded != vec3(0.0)) {
    warpVertex.normal = warpUnit(mat3(warpSkin) * warpWelded);
    warpVertex.tangent -= warpVertex.normal * dot(warpVertex.normal, warpVertex.tangent);
  }`;

/** Where nothing was fitted, any tangent will do. A short one leaves height maps their texel. */
const slopeStatements = `
  ${slopeVariables.map((name, index) => `${name} = warpTexel(warpID, ${index});`).join('\n  ')}
  vec3 warpNormal = warpUnit(warpVertex.normal);
  if (warpSlopes0.xyz == vec3(0.0)) {
    vec3 warpAxis = abs(warpNormal.y) < 0.9 ? vec3(0.0, 1.0, 0.0) : vec3(1.0, 0.0, 0.0);
    warpSlopes0.xyz = 1e-6 * cross(warpAxis, warpNormal);
  } else if (warpIsSkinned) {
    ${carrySlopes('warpSkin', 'warpNormal')}
  }`;

/**
 * A statement that takes the slopes through a matrix, or nothing if the warp reads none.
 * @param {string} matrix
 * @param {string} normal Of unit length, after the matrix.
 */
export function carrySlopes(matrix, normal) {
  if (slopeVariables.length === 0) return '';
  return `${warpInterface.name}_slopes(${[matrix, normal, ...slopeVariables].join(', ')});`;
}

/**
 * Defines `warpReadMesh`, for a vertex in model space. It takes the skinning matrix, if there is one.
 * @param {boolean} weld
 */
export function meshDefinitions(weld) {
  return `
${texelsPerVertex(weld) ? texelReader(weld) : ''}
${slopeVariables.map((name) => `vec4 ${name} = vec4(0.0);`).join('\n')}

void warpReadMesh(inout WarpVertex warpVertex, int warpID, bool warpIsSkinned, mat4 warpSkin) {
${weld ? weldStatements : ''}
${slopeVariables.length ? slopeStatements : ''}
}

void warpReadMesh(inout WarpVertex warpVertex, int warpID) {
  warpReadMesh(warpVertex, warpID, false, mat4(1.0));
}`;
}
