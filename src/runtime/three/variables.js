// The part for a warp that has attributes or varyings of its own, under any renderer of three.js's.

import { padsGlsl } from 'generated';
import { checkIntegers, checkMatrices } from '../core/attributes.js';
import { watchNextProgram } from '../core/names.js';
import { isOblongMatrix } from '../core/types.js';

/** @import { Warp } from '../core/warp.js' */

const IntType = 1013;

/**
 * How three.js hands a geometry's attribute to WebGL.
 * @param {any} attribute
 */
function attributeFormat({ array, gpuType, type }) {
  // A GLBufferAttribute has no array, but WebGL's name for its type.
  const { INT, UNSIGNED_INT } = WebGL2RenderingContext;
  if (array instanceof Int32Array || type === INT) return 'i';
  if (array instanceof Uint32Array || type === UNSIGNED_INT) return 'u';
  if (gpuType !== IntType) return 'float';
  if (array instanceof Int8Array || array instanceof Int16Array) return 'i';
  return array instanceof Float32Array ? 'float' : 'u';
}

/**
 * @param {Warp} warp
 * @param {import('three').BufferGeometry} geometry
 * @param {object} object
 */
function checkGeometry(warp, { attributes }, object) {
  const hasMatrix = 'isInstancedMesh' in object || attributes.instanceMatrix;
  if (!hasMatrix && warp.attributes.some(({ name, type }) => name === 'instanceMatrix' && type[0] === 'm')) {
    throw warp.error('it reads "instanceMatrix", which only an InstancedMesh has');
  }
  checkIntegers(warp, (name) => attributes[name] && attributeFormat(attributes[name]));
  checkMatrices(warp, 'three.js', ({ name, type }) => isOblongMatrix(type) && attributes[name]);
}

export const variables = { checkGeometry, checkMatrices, watchNextProgram, padsGlsl };
