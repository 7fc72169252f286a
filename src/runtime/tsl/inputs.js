// The arguments of the warp's functions, other than the vertex and its slopes.

import { componentCount, isInteger, isSampler, sizeOfType } from '../core/types.js';
import { needRelease } from './engine.js';
import { scalarOfType } from './native.js';

/** @import { WarpVariable } from '../core/warp.js' */
/** @import { CodePart, NativeWriter, TslNode } from './native.js' */

/**
 * @param {NativeWriter} writer
 * @param {WarpVariable} variable
 * @param {(at: number) => CodePart} scalar
 */
function fromScalars(writer, { type, length }, scalar) {
  const count = componentCount(type);
  const elements = Array.from({ length: length ?? 1 }, (_, index) => {
    const scalars = Array.from({ length: count }, (__, at) => scalar(index * count + at));
    return writer.construct({ type }, scalars);
  });
  return length ? writer.construct({ type, length }, elements) : elements[0];
}

/**
 * @typedef {object} UniformBinding
 * @property {CodePart[]} values The arguments that stand for it.
 * @property {(value: any, renderer: any) => void} set For one draw.
 * @property {(value: any, frame: any) => void} [prepare] Before that, while it may still draw.
 */

/**
 * Numbers travel four at a time, since three.js has no arrays of booleans or matrices of every size.
 * @param {NativeWriter} writer
 * @param {WarpVariable} uniform
 * @returns {UniformBinding}
 */
export function bindUniform(writer, uniform) {
  const { type, length = 1 } = uniform;
  if (isSampler(type)) return writer.warp.parts.samplers?.bindSampler(writer, uniform);
  const carrier = isInteger(type) ? `${type[0]}vec4` : 'vec4';
  const nodes = Array.from({ length: Math.ceil((length * componentCount(type)) / 4) }, () =>
    writer.TSL.uniform(new writer.three.Vector4(), carrier),
  );
  const test = scalarOfType(type) === 'bool' ? ' != 0.0' : '';
  const value = fromScalars(writer, uniform, (at) => [nodes[at >> 2], `.${'xyzw'[at % 4]}${test}`]);
  const set = (/** @type {number | number[]} */ numbers) =>
    [numbers].flat().forEach((number, at) => nodes[at >> 2].value.setComponent(at % 4, number));
  return { values: [value], set };
}

/**
 * A geometry's attribute, cut or padded as WebGL would.
 * @param {NativeWriter} writer
 * @param {WarpVariable} attribute
 * @returns {CodePart}
 */
export function readAttribute(writer, attribute) {
  const { TSL, builder, warp } = writer;
  const { name, type, builtin } = attribute;
  const data = builder.geometry.getAttribute(name);
  const isTooLarge = data && componentCount(type) > 4;
  warp.parts.variables?.checkMatrices?.(warp, 'three.js', (each) => each === attribute && isTooLarge);
  let node = data && TSL.attribute(name, builder.getTypeFromAttribute(data));
  let size = data?.itemSize ?? 0;
  if (name === 'instanceColor' && builder.object.instanceColor) {
    [node, size] = [TSL.varyingProperty('vec3', 'vInstanceColor'), 3];
  }
  const { rows } = sizeOfType(type);
  return fromScalars(writer, attribute, (at) => {
    const isOne = at % rows === 3 || (builtin === true && name === 'color');
    const component = size > 1 ? [node, `.${'xyzw'[at]}`] : node;
    return writer.construct({ type: scalarOfType(type) }, [at < size ? component : `${Number(isOne)}`]);
  });
}

/**
 * Hands a varying to the fragment shader. TSL has no varyings of arrays or matrices, so each element
 * or column is one of its own, with its number after an underscore.
 * @param {NativeWriter} writer
 * @param {WarpVariable} varying
 * @param {CodePart} value
 */
export function assignVarying(writer, varying, value) {
  const { name, type, length, flat } = varying;
  const { columns, rows } = sizeOfType(type);
  if (length || columns > 1) {
    for (let at = 0; at < (length ?? columns); at++) {
      const part = { name: `${name}_${at}`, type: length ? type : `vec${rows}`, length: undefined };
      assignVarying(writer, { ...varying, ...part }, [value, `[${at}]`]);
    }
    return;
  }
  const { TSL, builder } = writer;
  const property = TSL.varyingProperty(type, name);
  const needsFlat = flat && !isInteger(type);
  if (needsFlat) needRelease(writer, 176, `the flat varying "${name}"`);
  const finish = (/** @type {string} */ code) => {
    if (needsFlat) builder.getVaryingFromNode(property.getShared(builder), name).interpolationType = 'flat';
    return code;
  };
  property.assign(writer.node(type, [value], finish));
}
