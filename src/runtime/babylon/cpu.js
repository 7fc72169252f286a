// A Babylon.js mesh as the CPU's warp takes it. A node is a mesh, or an instance of one.

import { CpuLack } from '../cpu/textures.js';
import { asTriples } from '../mesh/morphs.js';
import { sourceOf, spaceOf } from './data.js';
import { jointMatrices, skinsOnGpu } from './extent.js';
import { babylonSource, dataStamp, morphedData, vertexBuffer } from './mesh.js';

/** @import { Program } from '../core/stack.js' */
/** @import { Warp } from '../core/warp.js' */
/** @import { CpuMesh } from '../cpu/vertex.js' */
/** @import { PlainAttribute } from '../mesh/surface.js' */

const jointKinds = ['matricesIndices', 'matricesIndicesExtra'];
const weightKinds = ['matricesWeights', 'matricesWeightsExtra'];

/** @param {Program} program */
const attributeKinds = (program) => program.meshAttributes.map(({ name }) => name);

/** @param {Program} program */
const cpuKinds = (program) => ['position', 'normal', 'tangent', ...jointKinds, ...weightKinds, ...attributeKinds(program)];

export const babylonCpu = { spaceOf, drawnAs: sourceOf };

/**
 * The numbers of a node's thin instances. One that has none is drawn once, under no number.
 * @param {any} node
 * @returns {(number | undefined)[]}
 */
export function thinIndices(node) {
  if (!node.hasThinInstances) return [undefined];
  return Array.from({ length: node.thinInstanceCount }, (_, index) => index);
}

/**
 * @param {any} node
 * @param {number} index
 * @returns {import('@babylonjs/core').Matrix}
 */
export function thinMatrix(node, index) {
  const { matrixData } = node._thinInstanceDataStorage;
  return node.getWorldMatrix().constructor.FromArray(matrixData, 16 * index);
}

/** @type {(node: any, index?: number) => number[]} */
function modelMatrixOf(node, index) {
  const own = node.getWorldMatrix();
  const { m } = index === undefined ? own : thinMatrix(node, index).multiply(own);
  return Array.from(m);
}

/**
 * As `createInstance` is drawn: the source if it shows, then each that does.
 * @param {Program} program
 * @param {any} node
 */
function instanceNumber(program, node) {
  if (!program.reads('gl_InstanceID') || !node.isAnInstance) return 0;
  const all = [node.sourceMesh, ...node.sourceMesh.instances];
  return Math.max(all.filter((each) => each.isVisible && each.isEnabled()).indexOf(node), 0);
}

/** @type {(node: any, kind: string, index?: number) => PlainAttribute | undefined} */
function instanceAttribute(node, kind, index) {
  const { data, strides } = node._userThinInstanceBuffersStorage ?? {};
  if (index !== undefined && data?.[kind]) {
    const size = strides[kind];
    return { values: data[kind].slice(size * index, size * (index + 1)), size };
  }
  const value = node.instancedBuffers?.[kind];
  if (value === undefined || value === null) return undefined;
  const values = value.asArray?.() ?? [value];
  return { values, size: values.length };
}

/**
 * @param {any} mesh
 * @returns {CpuMesh['skin']}
 */
function skinOf(mesh) {
  if (mesh.bakedVertexAnimationManager?.isEnabled) {
    throw new CpuLack('a baked animation is only on the GPU');
  }
  if (!skinsOnGpu(mesh)) return undefined;
  const used = mesh.numBoneInfluencers;
  const size = used > 4 ? 8 : 4;
  const [joints, weights] = [jointKinds, weightKinds].map((kinds) => {
    const [first, extra] = kinds.map((kind) => morphedData(mesh, kind)?.values);
    if (used === 4) return { values: first ?? [], size };
    const values = Float32Array.from({ length: size * mesh.getTotalVertices() }, (_, at) => {
      const list = at % size < 4 ? first : extra;
      return at % size < used ? (list?.[4 * Math.floor(at / size) + (at % 4)] ?? 0) : 0;
    });
    return { values, size };
  });
  return { joints, weights, matrices: jointMatrices(mesh) };
}

/**
 * Reads a mesh's data once, and returns what gives any of its instances.
 * @param {Program} program
 * @param {any} mesh
 * @returns {(node: any, index?: number) => CpuMesh}
 */
export function readBabylonMesh(program, mesh) {
  if (cpuKinds(program).some((kind) => vertexBuffer(mesh, kind)?.getData() === null)) {
    throw new CpuLack("a geometry's data is only on the GPU");
  }
  const [positions, normals] = ['position', 'normal'].map((kind) => morphedData(mesh, kind));
  const shared = {
    positions: positions ? asTriples(positions) : [],
    normals: normals && asTriples(normals),
    tangents: morphedData(mesh, 'tangent'),
    indices: mesh.isUnIndexed ? null : mesh.getIndices(),
    skin: skinOf(mesh),
    sourceFor: (/** @type {Warp} */ warp) => babylonSource(warp, mesh, mesh.material?.fillMode ?? 0),
  };
  const kinds = attributeKinds(program);
  const perVertex = kinds.map((kind) => morphedData(mesh, kind));
  return (node, index) => ({
    ...shared,
    attributes: Object.fromEntries(
      kinds.map((kind, at) => [kind, perVertex[at] ?? instanceAttribute(node, kind, index)]),
    ),
    modelMatrix: modelMatrixOf(node, index),
    instanceID: index ?? instanceNumber(program, node),
  });
}

/**
 * Whether two instances of a mesh may be warped to different shapes.
 * @param {Program} program
 * @param {any} mesh
 */
export function instancesDiffer(program, mesh) {
  const hasOwnData = attributeKinds(program).some((kind) => instanceAttribute(mesh, kind, 0));
  const mayHaveOwnData = attributeKinds(program).some((kind) => kind in (mesh.instancedBuffers ?? {}));
  const isPlaced = mesh.instances.length > 0 && program.layers.some((layer) => layer.isPlaced);
  return isPlaced || program.readsPlacement || program.reads('gl_InstanceID') || hasOwnData || mayHaveOwnData;
}

/**
 * Differs whenever the shape of a node, or of any of its thin instances, may.
 * @param {Program} program
 * @param {any} node
 * @returns {unknown[]}
 */
export function shapeStamp(program, node) {
  const mesh = sourceOf(node);
  return [
    ...dataStamp(mesh, [...cpuKinds(program), 'world0']),
    ...(skinsOnGpu(mesh) ? mesh.skeleton.getTransformMatrices(mesh) : []),
    ...(program.readsPlacement ? modelMatrixOf(node) : []),
    ...attributeKinds(program).flatMap((kind) => Array.from(instanceAttribute(node, kind)?.values ?? [])),
    instanceNumber(program, node),
    mesh.useVertexColors,
  ];
}
