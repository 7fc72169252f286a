// The calls `point` and `bake`, for Babylon.js.

import { identityMatrix } from '../core/types.js';
import { warpOnePoint } from '../cpu/point.js';
import { runOnCpu } from '../cpu/state.js';
import { findSurface } from '../cpu/surface.js';
import { invertMatrix, transform3, transformBack3, unit3 } from '../cpu/vectors.js';
import { CpuVertex } from '../cpu/vertex.js';
import { babylonCpu, readBabylonMesh, thinIndices, thinMatrix } from './cpu.js';
import { sourceOf } from './data.js';
import { morphedData } from './mesh.js';

/** @import { Stack } from '../core/stack.js' */
/** @import { PointInputs, SurfacePoint } from '../cpu/point.js' */
/** @import { CpuState } from '../cpu/state.js' */
/** @import { PlainAttribute } from '../mesh/surface.js' */

/**
 * Brings the matrices of a node and of its bones up to date, as the next draw will.
 * @param {Stack} stack
 * @param {any} node
 */
function poseNode({ program }, node) {
  if (!node?.getTotalVertices?.()) throw program.error('expected a mesh that has vertices');
  node.computeWorldMatrix(true);
  node.skeleton?.prepare(true);
}

/** @type {(stack: Stack, node: any, inputs: PointInputs) => number | undefined} Gives a thin instance's number. */
function poseInstance(stack, node, inputs) {
  poseNode(stack, node);
  const index = node.hasThinInstances ? (inputs.gl_InstanceID ?? 0) : undefined;
  if (!thinIndices(node).includes(index)) throw stack.program.error(`the mesh has no instance ${index}`);
  return index;
}

/** @type {(stack: Stack, node: any, x: number, z: number, inputs: PointInputs) => SurfacePoint<any> | null} */
export function surface(stack, node, x, z, inputs) {
  const index = poseInstance(stack, node, inputs);
  return runOnCpu(babylonCpu, stack, node, (state) => {
    const mesh = readBabylonMesh(stack.program, sourceOf(node))(node, index);
    return findSurface(state, mesh, x, z, (numbers) => node.position.clone().fromArray(numbers));
  });
}

/**
 * @template Vector
 * @param {Stack} stack
 * @param {any} node
 * @param {Vector} position
 * @param {PointInputs} inputs
 * @param {() => number[] | undefined} space From the mesh's space to the one that is meant.
 */
export function point(stack, node, position, inputs, space) {
  if (!node) return runOnCpu(babylonCpu, stack, node, (state) => warpOnePoint(state, undefined, position, inputs));
  const index = poseInstance(stack, node, inputs);
  return runOnCpu(babylonCpu, stack, node, (state) => {
    return warpOnePoint(state, readBabylonMesh(stack.program, sourceOf(node))(node, index), position, inputs, space());
  });
}

/**
 * The positions, normals and tangents of all a node's thin instances, in its own space.
 * @param {CpuState} state
 * @param {any} node
 */
function bakeVertices(state, node) {
  const meshOf = readBabylonMesh(state.program, sourceOf(node));
  /** @type {Record<string, number[]>} */
  const lists = { position: [], normal: [], tangent: [] };
  for (const index of thinIndices(node)) {
    const mesh = meshOf(node, index);
    const matrix = index === undefined ? identityMatrix : thinMatrix(node, index).m;
    const inverse = invertMatrix(matrix) ?? identityMatrix;
    const vertex = new CpuVertex(state, mesh);
    for (let id = 0; id < mesh.positions.length / 3; id++) {
      const { position, normal, tangent } = vertex.load(id).warp(mesh.tangents ? 'tangent' : 'normal');
      lists.position.push(...transform3(position, matrix, 1));
      if (mesh.normals || state.program.weld) lists.normal.push(...unit3(transformBack3(normal, inverse)));
      if (!mesh.tangents) continue;
      lists.tangent.push(...unit3(transform3(tangent, matrix, 0)), mesh.tangents.values[4 * id + 3]);
    }
  }
  return lists;
}

/** @type {(attribute: PlainAttribute, times: number) => ArrayLike<number>} */
function repeated({ values }, times) {
  const List = /** @type {any} */ (Array.isArray(values) ? Float32Array : values.constructor);
  const all = new List(values.length * times);
  for (let copy = 0; copy < times; copy++) all.set(values, copy * values.length);
  return all;
}

/**
 * All thin instances end up in one geometry. It has no skin, which is spent.
 * @param {CpuState} state
 * @param {any} node
 * @returns {import('@babylonjs/core').Geometry}
 */
function bakeNode(state, node) {
  const mesh = sourceOf(node);
  const copies = thinIndices(node);
  const warped = bakeVertices(state, node);
  const Geometry = mesh.geometry.constructor;
  const baked = new Geometry(Geometry.RandomId(), mesh.getScene());
  for (const [kind, values] of Object.entries(warped)) {
    if (values.length) baked.setVerticesData(kind, Float32Array.from(values));
  }
  for (const kind of mesh.geometry.getVerticesDataKinds()) {
    const isKept = !(kind in warped) && !/^matrices|^(position|normal|tangent|uv2?_|color)\d/.test(kind);
    const kept = isKept && morphedData(mesh, kind);
    if (kept) baked.setVerticesData(kind, repeated(kept, copies.length), false, kept.size);
  }
  const count = mesh.getTotalVertices();
  const own = mesh.isUnIndexed ? [...Array(count).keys()] : Array.from(mesh.getIndices());
  baked.setIndices(copies.flatMap((_, copy) => own.map((id) => id + copy * count)));
  return baked;
}

/** @type {(stack: Stack, node: any) => import('@babylonjs/core').Geometry} */
export function bake(stack, node) {
  poseNode(stack, node);
  return runOnCpu(babylonCpu, stack, node, (state) => bakeNode(state, node));
}
