// Reads a geometry's slopes and welded normals, as core/layer.glsl does for the engines that take GLSL.

import { fitKey, fitMesh } from '../mesh/texture.js';
import { threeSource } from '../three/mesh.js';
import { findJoints, splitIndex } from './engine.js';
import { floatTexture, textureNode, tslBlank } from './textures.js';
import { affineMap, combineNodes, isZeroNode, unitNode } from './vectors.js';

/** @import { MeshNeeds } from '../mesh/texture.js' */
/** @import { NativeWriter, TslNode } from './native.js' */

/**
 * In model space. The normal has unit length.
 * @typedef {{position: TslNode, normal: TslNode, tangent: TslNode, steps?: TslNode[]}} TslVertex
 */

/** @type {WeakMap<object, Map<string, {texels?: Float32Array, texture?: any}>>} By owner and fit. */
const fitTextures = new WeakMap();

/**
 * Frees the textures of a geometry, or of a morphed mesh. The next draw makes them again.
 * @param {object} owner
 */
export function freeFitTextures(owner) {
  for (const { texture } of fitTextures.get(owner)?.values() ?? []) texture?.dispose();
  fitTextures.delete(owner);
}

/** @param {{target: object}} event */
const freeWithOwner = ({ target }) => freeFitTextures(target);

/**
 * @param {any} three
 * @param {any} object
 * @param {MeshNeeds} needs
 */
function fitTexture(three, object, needs) {
  const source = threeSource(needs.warp, object, object.geometry);
  const texels = source && fitMesh(needs, source).texels;
  if (!source || !texels?.length) return tslBlank(three, 'floats');
  const owner = /** @type {any} */ (source.owner);
  const byFit = fitTextures.get(owner) ?? new Map();
  const held = byFit.get(fitKey(needs)) ?? {};
  if (held.texels === texels) return held.texture;
  if (held.texels?.length === texels.length) {
    held.texture.image.data = texels;
    held.texture.needsUpdate = true;
  } else {
    held.texture?.dispose();
    held.texture = floatTexture(three, texels);
  }
  held.texels = texels;
  fitTextures.set(owner, byFit.set(fitKey(needs), held));
  owner.addEventListener('dispose', freeWithOwner);
  return held.texture;
}

/**
 * `texel` reads one of the vertex's texels, or zero if it has fewer. `set` prepares a draw.
 * @param {NativeWriter} writer
 * @param {MeshNeeds} needs
 */
export function bindMesh(writer, needs) {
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
    texture.value = fitTexture(three, object, needs);
    const { data, width } = texture.value.image;
    layout.value.set(data[0], width, 0, 0);
  }
  return { texel, set };
}

/** @typedef {{joints: TslNode[], blend: {matrix: TslNode}}} TslSkin */

/** @param {NativeWriter} writer */
function skinNodes(writer) {
  const joints = findJoints(writer).map((joint) => joint.toVar());
  const weights = writer.TSL.attribute('skinWeight', 'vec4');
  return { joints, blend: affineMap(writer, combineNodes(joints, weights)) };
}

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
  const slopeTexel = (/** @type {number} */ index) => texel(index + Number(weld));
  read.slopes = writer.warp.parts.slopes?.slopeNodes(writer, read.vertex, skin, slopeTexel) ?? [];
  return read;
}
