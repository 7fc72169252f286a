// Reads a geometry's slopes and welded normals, as mesh-glsl.js does for the engines that take GLSL.

import { isNormalEntry } from '../mesh/slopes.js';
import { fitMesh } from './mesh-data.js';
import { threeSource } from './three-mesh.js';
import { findJoints, splitIndex } from './tsl-engine.js';
import { floatTexture, textureNode, tslBlank } from './tsl-textures.js';
import { affineMap, combineNodes, isZeroNode, unitNode } from './tsl-vectors.js';
import { warpSlopes } from './warp.js';

/** @import { NativeWriter, TslNode } from './tsl-native.js' */

/**
 * In model space. The normal has unit length.
 * @typedef {{position: TslNode, normal: TslNode, tangent: TslNode}} TslVertex
 */

/** @type {WeakMap<object, {texels?: Float32Array, texture?: any}[]>} Without and with welding. */
const fitTextures = new WeakMap();

/**
 * Frees the textures of a geometry, or of a morphed mesh. The next draw makes them again.
 * @param {object} owner
 */
export function freeFitTextures(owner) {
  for (const { texture } of fitTextures.get(owner) ?? []) texture?.dispose();
  fitTextures.delete(owner);
}

/** @param {{target: object}} event */
const freeWithOwner = ({ target }) => freeFitTextures(target);

/**
 * @param {any} three
 * @param {any} object
 * @param {boolean} weld
 */
function fitTexture(three, object, weld) {
  const source = threeSource(object, object.geometry);
  const texels = source && fitMesh(source, weld).texels;
  if (!source || !texels?.length) return tslBlank(three, 'floats');
  const owner = /** @type {any} */ (source.owner);
  const both = fitTextures.get(owner) ?? [{}, {}];
  const held = both[Number(weld)];
  if (held.texels === texels) return held.texture;
  if (held.texels?.length === texels.length) {
    held.texture.image.data = texels;
    held.texture.needsUpdate = true;
  } else {
    held.texture?.dispose();
    held.texture = floatTexture(three, texels);
  }
  held.texels = texels;
  fitTextures.set(owner, both);
  owner.addEventListener('dispose', freeWithOwner);
  return held.texture;
}

/**
 * `texel` reads one of the vertex's texels, or zero if it has fewer. `set` prepares a draw.
 * @param {NativeWriter} writer
 * @param {boolean} weld
 */
export function bindMesh(writer, weld) {
  const { three, TSL } = writer;
  const { int, ivec2, vec4 } = TSL;
  const texture = textureNode(writer, 'floats');
  const layout = TSL.uniform(new three.Vector4());
  const [stride, side] = [int(layout.x), int(layout.y)];
  function texel(/** @type {number} */ index) {
    const at = stride.mul(int(TSL.vertexIndex)).add(int(index + 1));
    const value = writer.texel(texture, ivec2(...splitIndex(at, side)));
    return writer.select('vec4', layout.x.greaterThan(index), value, vec4(0));
  }
  function set(/** @type {object} */ object) {
    texture.value = fitTexture(three, object, weld);
    const { data, width } = texture.value.image;
    layout.value.set(data[0], width, 0, 0);
  }
  return { texel, set };
}

/** @param {NativeWriter} writer */
function skinNodes(writer) {
  const joints = findJoints(writer).map((joint) => affineMap(writer, joint));
  const weights = writer.TSL.attribute('skinWeight', 'vec4');
  const matrices = joints.map(({ matrix }) => matrix);
  return { joints, blend: affineMap(writer, combineNodes(matrices, weights)) };
}

// {{#if slopes}}
/**
 * The normal's changes, from over the moved steps to over the new T and B.
 * @param {NativeWriter} writer
 * @param {TslNode[]} slopes
 * @param {{normal: TslNode, moves: TslNode[], turns: TslNode[]}} surface
 */
function recurve(writer, [first, second, ...rest], { normal, moves, turns }) {
  const { vec2, vec4 } = writer.TSL;
  const along = unitNode(writer, first.xyz);
  const onto = (/** @type {TslNode} */ vector) =>
    vec2(along.dot(vector), normal.cross(along).dot(vector)).toVar();
  const [left, right] = moves.map((move) => onto(move.div(first.xyz.length().max(1e-18))));
  const area = left.x.mul(right.y).sub(left.y.mul(right.x)).toVar();
  const inverse = [vec2(right.y, left.y.negate()), vec2(right.x.negate(), left.x)];
  const flatTurns = turns.map(onto);
  const form = vec4(...inverse.map((column) => combineNodes(flatTurns, column))).div(area);
  const kept = writer.select('vec4', area.abs().lessThan(1e-6), vec4(first.w, second.xyz), form);
  return [vec4(first.xyz, kept.x), vec4(kept.yzw, second.w), ...rest];
}

/**
 * Where the weights change, the skin stretches and bends by more than its matrix says. So the two
 * steps, and the normal's change over each, get a term for every joint.
 * @param {NativeWriter} writer
 * @param {TslVertex} vertex
 * @param {ReturnType<typeof skinNodes>} skin
 * @param {TslNode[]} texels The slopes, and then two with those of the weights.
 */
function skinSlopeNodes(writer, { position, normal }, { joints, blend }, texels) {
  const { mat4, vec2, vec4 } = writer.TSL;
  const slopes = texels.slice(0, -2);
  const gains = texels.slice(-2).flatMap((pair) => [pair.xy, pair.zw]);
  const rest = blend.pointBack(position).toVar();
  const restNormal = unitNode(writer, blend.directionBack(normal));
  const blended = blend.direction(restNormal).toVar();
  const spacing = slopes[0].xyz.length().toVar();
  const steps = [slopes[0].xyz, restNormal.cross(slopes[0].xyz)].map((step) => step.toVar());
  const carried = steps.map((step) => blend.direction(step).toVar());
  const gainsOver = [...'xy'].map((step) => vec4(...gains.map((gain) => gain[step])).toVar());
  const pulls = joints.map((joint) => joint.point(rest).sub(position).toVar());
  const moves = carried.map((step, at) => {
    const move = step.add(combineNodes(pulls, gainsOver[at])).toVar();
    return move.sub(normal.mul(normal.dot(move))).toVar();
  });
  const columns = [...'xyz'].map((axis) => {
    const share = vec2(steps[0][axis], steps[1][axis]).div(spacing).toVar();
    return vec4(combineNodes(moves, share).div(spacing).add(normal.mul(restNormal[axis])), 0);
  });
  const results = writer.call('slopes', [
    { value: mat4(...columns, vec4(0, 0, 0, 1)) },
    { value: normal },
    ...slopes.map((value) => ({ value, changes: { type: 'vec4' } })),
  ]);
  const moved = results.map((result) => writer.node('vec4', [result]));
  if (!warpSlopes.entries.some(isNormalEntry)) return moved;
  const curvature = [vec2(slopes[0].w, slopes[1].x), slopes[1].yz];
  const twists = joints.map((joint) => joint.direction(restNormal).sub(blended).toVar());
  const turns = curvature.map((column, at) => {
    const turn = combineNodes(carried, column).div(spacing).add(combineNodes(twists, gainsOver[at]));
    return turn.div(blended.length());
  });
  return recurve(writer, moved, { normal, moves, turns });
}

/**
 * @param {NativeWriter} writer
 * @param {TslVertex} vertex
 * @param {ReturnType<typeof skinNodes> | undefined} skin
 * @param {(index: number) => TslNode} texel
 */
function slopeNodes(writer, vertex, skin, texel) {
  const { vec3, vec4 } = writer.TSL;
  const count = warpSlopes.attributes.length;
  const texels = Array.from({ length: skin ? count + 2 : count }, (_, index) => texel(index));
  const isUnfitted = isZeroNode(writer, texels[0].xyz).toVar();
  let slopes = texels;
  if (skin) {
    const stays = isUnfitted.or(skin.blend.determinant.equal(0));
    const skinned = skinSlopeNodes(writer, vertex, skin, texels);
    slopes = skinned.map((each, at) => writer.select('vec4', stays, texels[at], each));
  }
  // Where nothing was fitted, any tangent will do. A short one leaves height maps their texel.
  const { normal } = vertex;
  const axis = writer.select('vec3', normal.y.abs().lessThan(0.9), vec3(0, 1, 0), vec3(1, 0, 0));
  const anyTangent = vec4(axis.cross(normal).mul(1e-6), 0);
  return [writer.select('vec4', isUnfitted, anyTangent, slopes[0]), ...slopes.slice(1)];
}
// {{/if}}

/**
 * The vertex with its welded normal, if asked for, and its slopes.
 * @param {NativeWriter} writer
 * @param {TslVertex} given
 * @param {(index: number) => TslNode} texel
 * @param {boolean} weld
 */
export function meshNodes(writer, given, texel, weld) {
  const skin = writer.builder.object.isSkinnedMesh ? skinNodes(writer) : undefined;
  const read = { vertex: given, slopes: /** @type {TslNode[]} */ ([]) };
  if (weld) {
    const { position, tangent } = given;
    const welded = texel(0).xyz;
    const posed = unitNode(writer, skin ? skin.blend.direction(welded) : welded);
    const normal = writer.select('vec3', isZeroNode(writer, welded), given.normal, posed);
    read.vertex = { position, normal, tangent: tangent?.sub(normal.mul(normal.dot(tangent))) };
  }
  // {{#if slopes}}
  read.slopes = slopeNodes(writer, read.vertex, skin, (index) => texel(index + Number(weld)));
  // {{/if}}
  return read;
}
