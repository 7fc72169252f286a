// A Babylon.js node as core/reach.js takes it.

import { rangeOf, remember } from '../core/boxes.js';
import { instancesIn, reachOf } from '../core/reach.js';
import { sourceOf, spaceOf, stackOfPart } from './data.js';
import { dataStamp, morphedData, vertexBuffer } from './mesh.js';

/** @import { MeshExtent } from '../core/reach.js' */

/** @param {any} mesh Without this, the buffers hold the skinned vertices already. */
export const skinsOnGpu = (mesh) => mesh.useBones && mesh.computeBonesUsingShaders;

/** @type {(mesh: any) => Float32Array[]} */
export function jointMatrices(mesh) {
  const all = mesh.skeleton.getTransformMatrices(mesh);
  return Array.from({ length: mesh.skeleton.bones.length }, (_, at) => all.slice(16 * at, 16 * at + 16));
}

/** @type {(node: any, kind: string) => number[] | null | undefined} */
function attributeRange(node, kind) {
  const mesh = sourceOf(node);
  const own = node.instancedBuffers?.[kind];
  if (own !== undefined && own !== null) return Array(2).fill(own.asArray?.() ?? own).flat();
  const buffer = mesh.getVertexBuffer(kind);
  if (!buffer || (!buffer.getIsInstanced() && !vertexBuffer(mesh, kind))) return null;
  return remember(buffer, dataStamp(mesh, [kind]), () => {
    if (!buffer.getData()) return undefined;
    return rangeOf(morphedData(mesh, kind)?.values ?? buffer.getData(), buffer.getSize());
  });
}

/**
 * @param {any} node
 * @returns {MeshExtent}
 */
export function extentOf(node) {
  const mesh = sourceOf(node);
  const { matrixData } = mesh._thinInstanceDataStorage;
  const count = mesh.hasThinInstances ? mesh.thinInstanceCount : 1 + mesh.instances.length;
  const box = !mesh.bakedVertexAnimationManager?.isEnabled && attributeRange(mesh, 'position');
  // Babylon.js poses only the skeletons that it is going to draw.
  if (skinsOnGpu(mesh)) mesh.skeleton.prepare();
  return {
    mesh,
    box: box && box.length === 6 ? box : undefined,
    joints: skinsOnGpu(mesh) ? jointMatrices(mesh) : undefined,
    world: node.getWorldMatrix().m,
    instances: mesh.hasThinInstances ? instancesIn(matrixData, dataStamp(mesh, ['world0'])[3], matrixData, count) : undefined,
    spaceOf: (link) => spaceOf(link, node),
    rangeOf(name) {
      if (name === 'gl_VertexID') return [0, mesh.getTotalVertices() - 1];
      return name === 'gl_InstanceID' ? [0, count - 1] : attributeRange(node, name);
    },
  };
}

/**
 * A box round all that a node's warps make of it, in its own space. Nothing if they have no bounds.
 * @param {any} node
 */
export function warpedBox(node) {
  const extent = extentOf(node);
  const stacks = new Set(node.subMeshes.map(stackOfPart));
  const boxes = [...stacks].map((stack) => reachOf(stack ?? { links: [] }, extent, ({ inputs }) => inputs)?.whole);
  if (!boxes.every((box) => box !== undefined)) return undefined;
  return boxes.length > 1 ? rangeOf(boxes.flat(), 3) : boxes[0];
}
