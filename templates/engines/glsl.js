import { meshDefinitions, slopeVariables } from './mesh-glsl.js';
import {
  componentCount,
  isInteger,
  isOblongMatrix,
  sizeOfType,
  warpAttributes,
  warpFunctions,
  warpInterface,
  warpReads,
  warpSlopes,
  warpUniforms,
} from './warp.js';

/** @import { WarpVariable } from './warp.js' */

/**
 * How an engine's shader gets at the vertex.
 * @typedef {object} VertexSource
 * @property {Record<string, string>} attributes For each attribute that the engine may declare
 *   itself, the macro that says it has.
 * @property {boolean} [floatsOnly] Whether even an attribute of integers arrives as floats.
 * @property {Record<string, string>} [ids] What to pass in place of gl_VertexID or gl_InstanceID.
 * @property {boolean} [weld]
 */

/**
 * A uniform's name in the shader. It is numbered, since an engine may have a use for any word.
 * @param {WarpVariable} uniform
 */
export function uniformName(uniform) {
  return `warpUniform${warpUniforms.indexOf(uniform)}`;
}

/**
 * Not every engine can upload booleans, so they travel as integers. None can upload a matrix that
 * is not square, which travels as its columns.
 * @param {WarpVariable} uniform
 */
export function uploadedType({ type }) {
  if (isOblongMatrix(type)) return `vec${sizeOfType(type).rows}`;
  return type.replace('bool', 'int').replace('bvec', 'ivec');
}

/**
 * How many of the uploaded type make one of the uniform's own.
 * @param {WarpVariable} uniform
 */
function piecesOf({ type }) {
  return isOblongMatrix(type) ? sizeOfType(type).columns : 1;
}

/** @param {WarpVariable} uniform */
function declareUniform(uniform) {
  const count = (uniform.length ?? 1) * piecesOf(uniform);
  // An array of one is declared as its element, since engines mistake it for that.
  const size = count > 1 ? `[${count}]` : '';
  return `uniform highp ${uploadedType(uniform)} ${uniformName(uniform)}${size};`;
}

/** @param {WarpVariable} uniform */
function passUniform(uniform) {
  const { type, length } = uniform;
  const [name, pieces] = [uniformName(uniform), piecesOf(uniform)];
  if (length !== 1 && type === uploadedType(uniform)) return name;
  const piece = (/** @type {number} */ at) =>
    (length ?? 1) * pieces > 1 ? `${name}[${at}]` : name;
  const elements = Array.from({ length: length ?? 1 }, (_, index) => {
    const parts = Array.from({ length: pieces }, (__, column) => piece(index * pieces + column));
    return `${type}(${parts.join(', ')})`;
  });
  return length ? `${type}[${length}](${elements.join(', ')})` : elements[0];
}

/**
 * The type in which an attribute reaches the shader.
 * @param {WarpVariable} attribute
 * @param {VertexSource} source
 */
function arrivingType({ name, type }, { attributes, floatsOnly }) {
  if (!isInteger(type) || !(floatsOnly || Object.hasOwn(attributes, name))) return type;
  return componentCount(type) === 1 ? 'float' : type.slice(1);
}

/**
 * @param {WarpVariable} variable
 * @param {VertexSource} source
 */
function declareVariable(variable, source) {
  const { kind, name, type, length, flat } = variable;
  if (warpUniforms.includes(variable)) return declareUniform(variable);
  if (variable.builtin || warpSlopes.attributes.includes(name)) return '';
  const declarator = length ? `${name}[${length}]` : name;
  if (kind === 'varying') return `${flat ? 'flat ' : ''}out ${type} ${declarator};`;
  const declaration = `in ${arrivingType(variable, source)} ${declarator};`;
  if (!Object.hasOwn(source.attributes, name)) return declaration;
  return `#ifndef ${source.attributes[name]}\n${declaration}\n#endif`;
}

/** The engine may give an attribute another size. It is then cut or padded, as WebGL would. */
const padding = `
vec4 warpPad(float warpValue) { return vec4(warpValue, 0.0, 0.0, 1.0); }
vec4 warpPad(vec2 warpValue) { return vec4(warpValue, 0.0, 1.0); }
vec4 warpPad(vec3 warpValue) { return vec4(warpValue, 1.0); }
vec4 warpPad(vec4 warpValue) { return warpValue; }`;

/**
 * @param {WarpVariable} attribute
 * @param {VertexSource} source
 */
function isPadded({ name, type }, source) {
  return !type.startsWith('mat') && Object.hasOwn(source.attributes, name);
}

/**
 * @param {WarpVariable} attribute
 * @param {VertexSource} source
 */
function passAttribute(attribute, source) {
  const { name, type } = attribute;
  const value = isPadded(attribute, source) ? `warpPad(${name})` : name;
  if (arrivingType(attribute, source) !== type) return `${type}(round(${value}))`;
  return value === name ? name : `${type}(${value})`;
}

/**
 * @param {WarpVariable} variable
 * @param {VertexSource} source
 */
function passVariable(variable, source) {
  const { name, builtin } = variable;
  if (warpUniforms.includes(variable)) return passUniform(variable);
  if (warpAttributes.includes(variable)) return passAttribute(variable, source);
  if (!builtin) return slopeVariables[warpSlopes.attributes.indexOf(name)] ?? name;
  return name.startsWith('gl_') ? (source.ids?.[name] ?? name) : `warpVertex.${name}`;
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
 * @param {VertexSource['attributes']} attributes
 * @param {Omit<VertexSource, 'attributes'>} [more]
 */
export function warpDefinitions(attributes, more) {
  const source = { attributes, ...more };
  const variables = warpInterface.parameters.map((each) => declareVariable(each, source));
  // Engines patch shaders as text, and a comment can hold the words that they look for.
  const functions = warpFunctions.replace(/\/\/.*|\/\*[^]*?\*\//g, '');
  const passed = warpInterface.parameters.map((each) => passVariable(each, source));
  const pads = warpAttributes.some((each) => isPadded(each, source));
  const helpers = vertexHelpers + meshDefinitions(source.weld ?? false) + (pads ? padding : '');
  return ['', ...variables, functions, helpers, vertexFunctions(passed), ''].join('\n');
}
