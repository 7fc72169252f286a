import { warpAttributes, warpFunctions, warpInterface, warpReads, warpUniforms } from './warp.js';

/** @import { WarpVariable } from './warp.js' */

/**
 * A uniform's name in the shader. It is numbered, since an engine may have a use for any word.
 * @param {WarpVariable} uniform
 */
export function uniformName(uniform) {
  return `warpUniform${warpUniforms.indexOf(uniform)}`;
}

/**
 * Not every engine can upload booleans, so they travel as integers.
 * @param {WarpVariable} uniform
 */
export function uploadedType({ type }) {
  return type.replace('bool', 'int').replace('bvec', 'ivec');
}

/**
 * @param {WarpVariable} variable
 * @param {Record<string, string>} engineAttributes
 */
function declareVariable(variable, engineAttributes) {
  const { kind, name, type, length = 0 } = variable;
  if (warpUniforms.includes(variable)) {
    // An array of one is declared as its element, since engines mistake it for that.
    const size = length > 1 ? `[${length}]` : '';
    return `uniform highp ${uploadedType(variable)} ${uniformName(variable)}${size};`;
  }
  if (variable.builtin) return '';
  const declaration = `${type} ${name}${length ? `[${length}]` : ''};`;
  if (kind === 'varying') return `${type.startsWith('i') ? 'flat ' : ''}out ${declaration}`;
  if (!Object.hasOwn(engineAttributes, name)) return `in ${declaration}`;
  return `#ifndef ${engineAttributes[name]}\nin ${declaration}\n#endif`;
}

/** The engine may give an attribute another size. It is then cut or padded, as WebGL would. */
const padding = `
vec4 warpPad(float warpValue) { return vec4(warpValue, 0.0, 0.0, 1.0); }
vec4 warpPad(vec2 warpValue) { return vec4(warpValue, 0.0, 1.0); }
vec4 warpPad(vec3 warpValue) { return vec4(warpValue, 1.0); }
vec4 warpPad(vec4 warpValue) { return warpValue; }`;

/**
 * @param {WarpVariable} variable
 * @param {Record<string, string>} engineAttributes
 */
function isPadded(variable, engineAttributes) {
  const isVector = /^(float|vec)/.test(variable.type);
  const isEngines = Object.hasOwn(engineAttributes, variable.name);
  return warpAttributes.includes(variable) && isVector && isEngines;
}

/**
 * @param {WarpVariable} variable
 * @param {Record<string, string>} engineAttributes
 */
function passVariable(variable, engineAttributes) {
  const { name, type, length, builtin } = variable;
  if (isPadded(variable, engineAttributes)) return `${type}(warpPad(${name}))`;
  if (!warpUniforms.includes(variable)) return builtin ? `warpVertex.${name}` : name;
  const uniform = uniformName(variable);
  if (length === 1) return `${type}[1](${type}(${uniform}))`;
  if (type === uploadedType(variable)) return uniform;
  if (!length) return `${type}(${uniform})`;
  const elements = Array.from({ length }, (_, index) => `${type}(${uniform}[${index}])`);
  return `${type}[${length}](${elements.join(', ')})`;
}

/**
 * @param {'position' | 'normal' | 'tangent'} suffix
 * @param {string[]} rest
 */
function callWarp(suffix, ...rest) {
  const list = ['warpVertex.position', ...rest];
  return `${warpInterface.name}_${suffix}(${list.join(', ')})`;
}

const vertexHelpers = `
struct WarpVertex {
  vec3 position;
  vec3 normal;
  vec3 tangent;
  vec2 uv;
  vec4 color;
  mat4 modelMatrix;
};

vec3 warpUnit(vec3 direction) {
  float square = dot(direction, direction);
  return square > 0.0 ? direction * inversesqrt(square) : vec3(0.0, 0.0, 1.0);
}

void warpEnterWorld(inout WarpVertex warpVertex) {
  mat3 linear = mat3(warpVertex.modelMatrix);
  mat3 cofactors = mat3(
    cross(linear[1], linear[2]), cross(linear[2], linear[0]), cross(linear[0], linear[1]));
  float mirror = dot(linear[0], cofactors[0]) < 0.0 ? -1.0 : 1.0;
  warpVertex.position = (warpVertex.modelMatrix * vec4(warpVertex.position, 1.0)).xyz;
  warpVertex.normal = mirror * (cofactors * warpVertex.normal);
  warpVertex.tangent = linear * warpVertex.tangent;
}`;

/**
 * Three ways to warp a WarpVertex, from the cheapest up. Engines normalise the normal, the tangent
 * and their cross product, so where one would be zero the incoming direction stays.
 * @param {string[]} passed The arguments after the vertex's own.
 */
function vertexFunctions(passed) {
  const normal = warpReads('normal') ? ['warpUnit(warpVertex.normal)'] : [];
  return `
void warpPoint(inout WarpVertex warpVertex) {
  warpVertex.position = ${callWarp('position', ...normal, ...passed)};
}

void warpSurface(inout WarpVertex warpVertex) {
  vec3 warpNormal = warpVertex.normal = warpUnit(warpVertex.normal);
  ${callWarp('normal', 'warpNormal', ...passed)};
  if (warpNormal != vec3(0.0)) warpVertex.normal = warpNormal;
}

void warpFrame(inout WarpVertex warpVertex) {
  vec3 warpNormal = warpVertex.normal = warpUnit(warpVertex.normal);
  vec3 warpTangent = warpVertex.tangent = warpUnit(warpVertex.tangent);
  ${callWarp('tangent', 'warpNormal', 'warpTangent', ...passed)};
  bool warpCollapsed = warpNormal == vec3(0.0);
  if (!warpCollapsed) warpVertex.normal = warpNormal;
  vec3 warpSide = warpCollapsed ? cross(warpVertex.normal, warpTangent) : warpTangent;
  if (dot(warpSide, warpSide) > 1e-12) warpVertex.tangent = warpTangent;
}`;
}

/**
 * Everything that goes before a vertex shader's main function.
 * @param {Record<string, string>} engineAttributes For each attribute that the engine may declare
 *   itself, the macro that says it has.
 */
export function warpDefinitions(engineAttributes) {
  const variables = warpInterface.parameters.map((each) => declareVariable(each, engineAttributes));
  // Engines patch shaders as text, and a comment can hold the words that they look for.
  const functions = warpFunctions.replace(/\/\/.*|\/\*[^]*?\*\//g, '');
  const passed = warpInterface.parameters.map((each) => passVariable(each, engineAttributes));
  const pads = warpAttributes.some((each) => isPadded(each, engineAttributes));
  const helpers = vertexHelpers + (pads ? padding : '');
  return ['', ...variables, functions, helpers, vertexFunctions(passed), ''].join('\n');
}
