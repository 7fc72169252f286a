// The shader's side of mesh-data.js. The slopes are global variables, which the warp's calls pass.

import { isNormalEntry } from '../mesh/slopes.js';
import { meshSampler, needsMeshTexture } from './mesh-data.js';
import { warpInterface, warpSlopes } from './warp.js';

/** The variables that hold the attributes of slopes. */
export const slopeVariables = warpSlopes.attributes.map((_, index) => `warpSlopes${index}`);

/**
 * A statement that takes the slopes through a matrix, or nothing if the warp reads none.
 * @param {string} matrix
 * @param {string} normal Of unit length, after the matrix.
 */
export function carrySlopes(matrix, normal) {
  if (slopeVariables.length === 0) return '';
  return `${warpInterface.name}_slopes(${[matrix, normal, ...slopeVariables].join(', ')});`;
}

/** What a vertex does not have is zero. */
const texelReader = `
uniform highp ${meshSampler.type} ${meshSampler.name};

vec4 warpTexel(highp int warpID, int warpIndex) {
  highp int warpSide = textureSize(${meshSampler.name}, 0).x;
  int warpStride = int(uintBitsToFloat(texelFetch(${meshSampler.name}, ivec2(0), 0).x));
  if (warpID < 0 || warpIndex >= warpStride) return vec4(0.0);
  highp int warpAt = 1 + warpStride * warpID + warpIndex;
  return uintBitsToFloat(
    texelFetch(${meshSampler.name}, ivec2(warpAt % warpSide, warpAt / warpSide), 0));
}`;

/** @param {string} matrix What the engine has done to the normal. */
const weldStatements = (matrix) => `
  vec3 warpWelded = warpTexel(warpID, 0).xyz;
  if (warpWelded != vec3(0.0)) {
    warpVertex.normal = warpUnit(${matrix} * warpWelded);
    warpVertex.tangent -= warpVertex.normal * dot(warpVertex.normal, warpVertex.tangent);
  }`;

/** Where nothing was fitted, any tangent will do. A short one leaves height maps their texel. */
const slopeStatements = `
  ${slopeVariables.map((name, index) => `${name} = warpTexel(warpID, warpFirst + ${index});`).join('\n')}
  vec3 warpNormal = warpUnit(warpVertex.normal);
  if (warpSlopes0.xyz == vec3(0.0)) {
    vec3 warpAxis = abs(warpNormal.y) < 0.9 ? vec3(0.0, 1.0, 0.0) : vec3(1.0, 0.0, 0.0);
    warpSlopes0.xyz = 1e-6 * cross(warpAxis, warpNormal);
    return;
  }`;

const hasCurvature = warpSlopes.entries.some(isNormalEntry);

/**
 * Where the weights change, the skin stretches and bends by more than its matrix says. So the two
 * steps, and the normal's change over each, get a term for every joint.
 */
const skinStatements = `
  mat3 warpLinear = mat3(warpSkin);
  if (determinant(warpLinear) == 0.0) return;
  mat3 warpBack = inverse(warpLinear);
  vec4 warpRest = vec4(warpBack * (warpVertex.position - warpSkin[3].xyz), 1.0);
  vec3 warpRestNormal = warpUnit(warpBack * warpNormal);
  vec3 warpBlended = warpLinear * warpRestNormal;
  mat2x3 warpSteps = mat2x3(warpSlopes0.xyz, cross(warpRestNormal, warpSlopes0.xyz));
  float warpSpacing = length(warpSlopes0.xyz);
  mat2x3 warpMoves = warpLinear * warpSteps;
  mat2x3 warpTurns =
    warpMoves * mat2(${hasCurvature ? 'warpSlopes0.w, warpSlopes1.xyz' : '0.0'}) / warpSpacing;
  for (int warpAt = 0; warpAt < 4; warpAt++) {
    vec4 warpPair = warpTexel(warpID, warpFirst + ${slopeVariables.length} + warpAt / 2);
    vec2 warpGain = warpAt % 2 == 0 ? warpPair.xy : warpPair.zw;
    warpMoves += outerProduct((warpJoints[warpAt] * warpRest).xyz - warpVertex.position, warpGain);
    warpTurns += outerProduct(mat3(warpJoints[warpAt]) * warpRestNormal - warpBlended, warpGain);
  }
  warpMoves -= outerProduct(warpNormal, warpNormal * warpMoves);
  mat3 warpWhole = (warpMoves / warpSpacing) * transpose(warpSteps / warpSpacing)
    + outerProduct(warpNormal, warpRestNormal);
  ${carrySlopes('mat4(warpWhole)', 'warpNormal')}`;

/** The normal's changes, from over the moved steps to over the new T and B. */
const skinCurvature = `
  vec3 warpAlong = warpUnit(warpSlopes0.xyz);
  mat3x2 warpOnto = transpose(mat2x3(warpAlong, cross(warpNormal, warpAlong)));
  mat2 warpPlaces = warpOnto * warpMoves / max(length(warpSlopes0.xyz), 1e-18);
  if (abs(determinant(warpPlaces)) < 1e-6) return;
  mat2 warpForm = warpOnto * warpTurns * inverse(warpPlaces) / length(warpBlended);
  warpSlopes0.w = warpForm[0].x;
  warpSlopes1.xyz = vec3(warpForm[0].y, warpForm[1]);`;

/**
 * Defines `warpReadMesh`, for a vertex in model space. For one that has been skinned, it also takes
 * the blended matrix and those of the first four joints.
 * @param {boolean} weld
 */
export function meshDefinitions(weld) {
  const ifSloped = (/** @type {string} */ text) =>
    slopeVariables.length ? `\n  const int warpFirst = ${Number(weld)};${text}` : '';
  return `
${needsMeshTexture(weld) ? texelReader : ''}
${slopeVariables.map((name) => `vec4 ${name} = vec4(0.0);`).join('\n')}

void warpReadMesh(inout WarpVertex warpVertex, highp int warpID) {
${weld ? weldStatements('1.0') : ''}${ifSloped(slopeStatements)}
}

void warpReadMesh(inout WarpVertex warpVertex, highp int warpID, mat4 warpSkin, mat4 warpJoints[4]) {
${weld ? weldStatements('mat3(warpSkin)') : ''}${ifSloped(slopeStatements + skinStatements)}
${hasCurvature ? skinCurvature : ''}
}`;
}
