// Reads a Babylon.js mesh as plain arrays, for its slopes.

import { wrapMethod } from '../core/patches.js';
import { applyMorphs, asTriples } from '../mesh/morphs.js';
import { followsSkin, freeMeshTextures, skinWeights, slopedAttributes } from '../mesh/texture.js';

/** @import { Warp } from '../core/warp.js' */
/** @import { PlainAttribute, PlainMesh } from '../mesh/surface.js' */
/** @import { MeshSource } from '../mesh/texture.js' */

/** @type {Record<number, PlainMesh['topology']>} By fill mode. The others have no triangles. */
const topologies = { 0: 'triangles', 1: 'triangles', 2: 'triangles', 7: 'strip', 8: 'fan' };

/** @type {Map<string, string[]>} For each kind of data, a target's getter and a manager's switch. */
const morphedKinds = new Map([
  ['position', ['getPositions', 'enablePositionMorphing']],
  ['normal', ['getNormals', 'enableNormalMorphing']],
  ['tangent', ['getTangents', 'enableTangentMorphing']],
  ['uv', ['getUVs', 'enableUVMorphing']],
  ['color', ['getColors', 'enableColorMorphing']],
]);

/**
 * How often each buffer or texture on the GPU has been updated. Babylon.js keeps no version, and
 * tells nobody of an update, but every one passes through a method of the engine. The modules of
 * all warps share the counts.
 * @param {any} engine
 * @param {string} name
 * @param {string[]} methods
 * @returns {WeakMap<object, number>}
 */
export function updateCounts(engine, name, methods) {
  const mark = Symbol.for(`warpc.${name}`);
  if (engine[mark]) return engine[mark];
  const updates = (engine[mark] = new WeakMap());
  for (const method of methods.filter((each) => engine[each])) {
    wrapMethod(engine, method, (update, data, ...rest) => {
      if (data) updates.set(data, (updates.get(data) ?? 0) + 1);
      return update(data, ...rest);
    });
  }
  return updates;
}

/**
 * A buffer with a value for each vertex. One for each instance is constant on the surface.
 * @param {any} mesh
 * @param {string} kind
 */
export function vertexBuffer(mesh, kind) {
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
export function morphedData(mesh, kind) {
  const buffer = vertexBuffer(mesh, kind);
  if (!buffer) return undefined;
  const count = mesh.getTotalVertices();
  const [getter, isEnabled] = morphedKinds.get(kind) ?? [];
  // Older versions lack some of the getters and switches.
  const targets = getter && mesh.morphTargetManager?.[isEnabled] !== false ? activeTargets(mesh) : [];
  const morphs = targets.flatMap((target) => {
    const values = target[getter]?.();
    if (!values) return [];
    return [{ target: { values, size: values.length / count }, influence: target.influence }];
  });
  const [data, size] = [buffer.getData(), buffer.getSize()];
  // A float would round a large integer.
  const isWhole = data instanceof Int32Array || data instanceof Uint32Array;
  const values = isWhole && data.length === size * count ? data : buffer.getFloatData(count);
  return applyMorphs({ values, size }, morphs, false);
}

/** @param {Warp} warp */
const skinKinds = (warp) => (followsSkin(warp) ? ['matricesIndices', 'matricesWeights'] : []);

/** @type {(warp: Warp, mesh: any, topology: PlainMesh['topology']) => PlainMesh} */
function plainMesh(warp, mesh, topology) {
  const [positions, normals] = ['position', 'normal'].map((kind) => morphedData(mesh, kind));
  const [joints, weights] = skinKinds(warp).map((kind) => morphedData(mesh, kind));
  const attributes = slopedAttributes(warp).map((kind) => [kind, morphedData(mesh, kind)]);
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
 * Differs whenever the indices, those kinds of data or the morphs do.
 * @param {any} mesh
 * @param {string[]} kinds
 * @returns {unknown[]}
 */
export function dataStamp(mesh, kinds) {
  const updaters = ['updateDynamicVertexBuffer', 'updateDynamicIndexBuffer'];
  const updates = updateCounts(mesh.getEngine(), 'updates', updaters);
  const buffers = kinds.map((kind) => mesh.getVertexBuffer(kind)?.getBuffer());
  return [
    ...[mesh.geometry?.getIndexBuffer(), ...buffers].flatMap((each) => [each, updates.get(each)]),
    ...activeTargets(mesh).flatMap((target) => [target.getPositions(), target.influence]),
  ];
}

/**
 * @param {Warp} warp
 * @param {any} mesh
 * @param {number} fillMode That of the material.
 * @returns {MeshSource | undefined}
 */
export function babylonSource(warp, mesh, fillMode) {
  const topology = topologies[mesh.overrideRenderingFillMode ?? fillMode];
  if (!topology || !mesh.geometry) return undefined;
  freeWithMesh(mesh);
  const all = ['position', 'normal', ...slopedAttributes(warp), ...skinKinds(warp)];
  const kinds = all.filter((kind) => vertexBuffer(mesh, kind));
  const read = () =>
    kinds.every((kind) => vertexBuffer(mesh, kind).getData()) ? plainMesh(warp, mesh, topology) : undefined;
  const owner = activeTargets(mesh).length ? mesh : mesh.geometry;
  return { owner, stamp: [topology, ...dataStamp(mesh, kinds)], read };
}
