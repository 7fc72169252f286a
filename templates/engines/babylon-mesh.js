// Reads a Babylon.js mesh as plain arrays, for its slopes.

import {
  applyMorphs,
  asTriples,
  followsSkin,
  freeMeshTextures,
  skinWeights,
  slopedAttributes,
} from './mesh-data.js';

/** @import { PlainAttribute, PlainMesh } from '../mesh/surface.js' */
/** @import { MeshSource } from './mesh-data.js' */

/** @type {Record<number, PlainMesh['topology']>} By fill mode. The others have no triangles. */
const topologies = { 0: 'triangles', 1: 'triangles', 2: 'triangles', 7: 'strip', 8: 'fan' };

/** @type {Map<string, string[]>} For each kind of data, a target's getter and a manager's switch. */
const morphedKinds = new Map([
  ['position', ['getPositions', 'enablePositionMorphing']],
  ['normal', ['getNormals', 'enableNormalMorphing']],
  ['uv', ['getUVs', 'enableUVMorphing']],
  ['color', ['getColors', 'enableColorMorphing']],
]);

/** Where an engine keeps the count of updates, which the modules of all warps share. */
const updatesMark = Symbol.for('warpc.updates');

/**
 * How often each buffer on the GPU has been updated. Babylon.js keeps no version, and tells nobody
 * of an update through a VertexBuffer, but every one passes through these two methods.
 * @param {any} engine
 * @returns {WeakMap<object, number>}
 */
function bufferUpdates(engine) {
  if (engine[updatesMark]) return engine[updatesMark];
  const updates = (engine[updatesMark] = new WeakMap());
  for (const method of ['updateDynamicVertexBuffer', 'updateDynamicIndexBuffer']) {
    const original = engine[method];
    engine[method] = (/** @type {object} */ buffer, /** @type {unknown[]} */ ...rest) => {
      updates.set(buffer, (updates.get(buffer) ?? 0) + 1);
      return original.call(engine, buffer, ...rest);
    };
  }
  return updates;
}

/**
 * A buffer with a value for each vertex. One for each instance is constant on the surface.
 * @param {any} mesh
 * @param {string} kind
 */
function vertexBuffer(mesh, kind) {
  if (kind === 'color' && !mesh.useVertexColors) return undefined;
  const buffer = mesh.getVertexBuffer(kind);
  return buffer && !buffer.getIsInstanced() ? buffer : undefined;
}

/** @type {(mesh: any) => any[]} */
function activeTargets({ morphTargetManager: manager }) {
  const targets = Array.from({ length: manager?.numTargets ?? 0 }, (_, at) => manager.getTarget(at));
  return targets.filter(({ influence }) => influence !== 0);
}

/** @type {(mesh: any, kind: string) => PlainAttribute | undefined} */
function morphedData(mesh, kind) {
  const buffer = vertexBuffer(mesh, kind);
  if (!buffer) return undefined;
  const count = mesh.getTotalVertices();
  const [getter, isEnabled] = morphedKinds.get(kind) ?? [];
  const targets = getter && mesh.morphTargetManager?.[isEnabled] ? activeTargets(mesh) : [];
  const morphs = targets.flatMap((target) => {
    const values = target[getter]();
    if (!values) return [];
    return [{ target: { values, size: values.length / count }, influence: target.influence }];
  });
  return applyMorphs({ values: buffer.getFloatData(count), size: buffer.getSize() }, morphs, false);
}

const skinKinds = followsSkin ? ['matricesIndices', 'matricesWeights'] : [];

/** @type {(mesh: any, topology: PlainMesh['topology']) => PlainMesh} */
function plainMesh(mesh, topology) {
  const [positions, normals] = ['position', 'normal'].map((kind) => morphedData(mesh, kind));
  const [joints, weights] = skinKinds.map((kind) => morphedData(mesh, kind));
  const attributes = slopedAttributes.map((kind) => [kind, morphedData(mesh, kind)]);
  const skin = joints && weights && { ...weights, keys: joints.values };
  return {
    positions: positions ? asTriples(positions) : [],
    normals: normals && asTriples(normals),
    indices: mesh.isUnIndexed || !mesh.geometry.getIndexBuffer() ? null : mesh.getIndices(),
    topology,
    attributes: { ...Object.fromEntries(attributes), [skinWeights]: skin },
  };
}

/** @type {WeakMap<object, {geometry: any}>} A disposed mesh no longer knows its geometry. */
const watchedMeshes = new WeakMap();

/** @param {any} mesh */
function freeWithMesh(mesh) {
  const watch = watchedMeshes.get(mesh) ?? { geometry: null };
  watch.geometry = mesh.geometry;
  if (watchedMeshes.has(mesh)) return;
  watchedMeshes.set(mesh, watch);
  mesh.onDisposeObservable.addOnce(() => {
    freeMeshTextures(mesh);
    if (watch.geometry.meshes.length === 0) freeMeshTextures(watch.geometry);
  });
}

/**
 * @param {any} mesh
 * @param {number} fillMode That of the material.
 * @returns {MeshSource | undefined}
 */
export function babylonSource(mesh, fillMode) {
  const topology = topologies[mesh.overrideRenderingFillMode ?? fillMode];
  if (!topology || !mesh.geometry) return undefined;
  freeWithMesh(mesh);
  const updates = bufferUpdates(mesh.getEngine());
  const kinds = ['position', 'normal', ...slopedAttributes, ...skinKinds];
  const used = kinds.map((kind) => vertexBuffer(mesh, kind));
  const onGpu = [mesh.geometry.getIndexBuffer(), ...used.map((each) => each?.getBuffer())];
  const stamp = [topology, ...onGpu.flatMap((each) => [each, updates.get(each)])];
  const morphs = activeTargets(mesh).flatMap((target) => [target.getPositions(), target.influence]);
  const read = () =>
    used.some((each) => each && !each.getData()) ? undefined : plainMesh(mesh, topology);
  return { owner: morphs.length ? mesh : mesh.geometry, stamp: [...stamp, ...morphs], read };
}
