// The part for a warp that takes slopes from the mesh.

import { skinGlsl, skinWgsl } from 'generated';
import { fitSlopes, isNormalEntry } from '../mesh/slopes.js';
import { acrossNode, combineNodes, isZeroNode } from './vectors.js';

/** @import { TslSkin, TslVertex } from './mesh.js' */
/** @import { NativeWriter, TslNode } from './native.js' */

/**
 * Carries the slopes through a skin, as core/layer.glsl does.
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
  const { vec4 } = writer.TSL;
  const count = writer.warp.slopes.attributes.length;
  const texels = Array.from({ length: skin ? count + 2 : count }, (_, index) => texel(index));
  const isUnfitted = isZeroNode(writer, texels[0].xyz).toVar();
  const carried = skin ? skinSlopeNodes(writer, vertex, skin, texels) : texels;
  // Where nothing was fitted, any tangent will do. A short one leaves height maps their texel.
  const along = acrossNode(writer, vertex.normal).mul(1e-6);
  const unfitted = (/** @type {number} */ at) => (at ? vec4(0) : vec4(along, 0));
  return carried.map((each, at) => writer.select('vec4', isUnfitted, unfitted(at), each));
}

/**
 * Takes the slopes through all that has been done to the surface since they were read.
 * @param {NativeWriter} writer
 * @param {TslVertex} vertex
 * @param {TslNode[]} rest Two tangents and the normal, as they were then.
 * @param {TslNode[]} read
 */
function followStepNodes(writer, vertex, rest, read) {
  const { vec3, vec4 } = writer.TSL;
  const now = [...(vertex.steps ?? []), vertex.normal];
  const columns = [...'xyz'].map((axis) => vec4(combineNodes(now, vec3(...rest.map((each) => each[axis]))), 0));
  const matrix = writer.node('mat4', writer.construct({ type: 'mat4' }, [...columns, vec4(0, 0, 0, 1)])).toVar();
  const skin = { joints: Array(4).fill(matrix), blend: { matrix } };
  return skinSlopeNodes(writer, vertex, skin, [...read, vec4(0), vec4(0)]);
}

export const slopes = { fitSlopes, slopeNodes, followStepNodes };
