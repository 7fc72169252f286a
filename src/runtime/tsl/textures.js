// Samplers. three.js declares a texture, and decides whether it gets a sampler, by the one that
// its node holds while the shader is built. So that is always a blank one, and the user's follows.

import { isInteger } from '../core/types.js';

/** @import { NativeWriter, TslNode } from './native.js' */

/** The values of three.js's constants, since the whole namespace need not be passed. */
export const tslConstants = { LinearFilter: 1006, IntType: 1013, UnsignedIntType: 1014, FloatType: 1015 };
const integerFormat = 1033;

/**
 * @param {any} three
 * @param {Float32Array} texels A square of them.
 */
export function floatTexture(three, texels) {
  const side = Math.sqrt(texels.length / 4);
  const texture = new three.DataTexture(texels, side, side);
  return Object.assign(texture, { type: tslConstants.FloatType, needsUpdate: true });
}

/**
 * @param {any} three
 * @param {string} type
 */
function createBlank(three, type) {
  const { LinearFilter, IntType, UnsignedIntType } = tslConstants;
  const zeros = new ({ i: Int32Array, u: Uint32Array }[type[0]] ?? Uint8Array)(4);
  let texture = new three.DataTexture(zeros, 1, 1);
  if (type.endsWith('Cube')) texture = new three.CubeTexture(Array(6).fill(texture));
  if (type.endsWith('3D')) texture = new three.Data3DTexture(zeros, 1, 1, 1);
  if (type.endsWith('Array')) texture = new three.DataArrayTexture(zeros, 1, 1, 1);
  const settings = isInteger(type)
    ? { format: integerFormat, type: type[0] === 'i' ? IntType : UnsignedIntType }
    : { minFilter: LinearFilter, magFilter: LinearFilter };
  return Object.assign(texture, settings, { generateMipmaps: false, needsUpdate: true });
}

/** @type {WeakMap<object, Record<string, object>>} For each copy of three.js. */
const tslBlanks = new WeakMap();

/**
 * One texel of zeros, for a type of sampler or for `floats`.
 * @param {any} three
 * @param {string} type
 */
export function tslBlank(three, type) {
  const byType = tslBlanks.get(three.Node) ?? {};
  tslBlanks.set(three.Node, byType);
  if (type === 'floats') return (byType[type] ??= floatTexture(three, new Float32Array(4)));
  return (byType[type] ??= createBlank(three, type));
}

/**
 * @param {NativeWriter} writer
 * @param {string} type
 * @returns {TslNode}
 */
export function textureNode({ three, TSL }, type) {
  const blank = tslBlank(three, type);
  // Without coordinates, it would ask for the geometry's.
  let node = TSL.texture(blank, TSL.vec2(0));
  if (type.endsWith('Cube')) node = TSL.cubeTexture(blank, TSL.vec3(0));
  if (type.endsWith('3D')) node = TSL.texture3D(blank, TSL.vec3(0));
  // Nodes that hold one texture would share a binding.
  const { uuid } = node;
  node.getUniformHash = () => uuid;
  return node;
}
