// The part for a warp that takes slopes from the mesh.

import { skinGlsl, skinWgsl } from 'generated';
import { fitSlopes, isNormalEntry } from '../mesh/slopes.js';
import { isZeroNode } from './vectors.js';

/** @import { TslSkin, TslVertex } from './mesh.js' */
/** @import { NativeWriter, TslNode } from './native.js' */

/**
 * Carries the slopes through a skin, as core/vertex.glsl does.
 * @param {NativeWriter} writer
 * @param {TslVertex} vertex
 * @param {TslSkin} skin
 * @param {TslNode[]} texels The slopes, and then two with those of the weights.
 */
function skinSlopeNodes(writer, { position, normal }, { joints, blend }, texels) {
  const { vec2, vec4 } = writer.TSL;
  const { entries, attributes } = writer.warp.slopes;
  const numbers = texels.flatMap(({ x, y, z, w }) => [x, y, z, w]);
  const form = entries.find(isNormalEntry)?.at;
  const given = form ? vec4(...numbers.slice(form, form + 4)) : vec4(0);
  const inputs = [position, normal, texels[0].xyz, given, blend.matrix, ...joints, ...texels.slice(-2)];
  const types = ['vec3', 'vec4', 'vec2'];
  const results = writer.call(
    'warpcSkin',
    [...inputs.map((value) => ({ value })), ...types.map((type) => ({ changes: { type } }))],
    writer.code({ glsl: skinGlsl, wgsl: skinWgsl }),
  );
  const [along, curvature, squaring] = results.map((result, at) => writer.node(types[at], [result]));
  numbers.splice(0, 3, along.x, along.y, along.z);
  for (const { at } of entries) {
    if (at === form) numbers.splice(at, 4, curvature.x, curvature.y, curvature.z, curvature.w);
    else numbers[at + 1] = squaring.dot(vec2(numbers[at], numbers[at + 1]));
  }
  return attributes.map((_, at) => vec4(...numbers.slice(4 * at, 4 * at + 4)));
}

/**
 * @param {NativeWriter} writer
 * @param {TslVertex} vertex
 * @param {TslSkin | undefined} skin
 * @param {(index: number) => TslNode} texel
 */
function slopeNodes(writer, vertex, skin, texel) {
  const { vec3, vec4 } = writer.TSL;
  const count = writer.warp.slopes.attributes.length;
  const texels = Array.from({ length: skin ? count + 2 : count }, (_, index) => texel(index));
  const isUnfitted = isZeroNode(writer, texels[0].xyz).toVar();
  const carried = skin ? skinSlopeNodes(writer, vertex, skin, texels) : texels;
  // Where nothing was fitted, any tangent will do. A short one leaves height maps their texel.
  const { normal } = vertex;
  const axis = writer.select('vec3', normal.y.abs().lessThan(0.9), vec3(0, 1, 0), vec3(1, 0, 0));
  const unfitted = (/** @type {number} */ at) => (at ? vec4(0) : vec4(axis.cross(normal).mul(1e-6), 0));
  return carried.map((each, at) => writer.select('vec4', isUnfitted, unfitted(at), each));
}

export const slopes = { fitSlopes, slopeNodes };
