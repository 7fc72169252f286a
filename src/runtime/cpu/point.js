// Where one point goes. What the caller leaves out comes from the nearest place on a mesh.

import { hasSlopes } from '../core/shader.js';
import { identityMatrix, isInteger } from '../core/types.js';
import { createFinder } from './nearest.js';
import { copy3, invertMatrix, transform3, transformBack3, unit3 } from './vectors.js';
import { CpuVertex } from './vertex.js';

/** @import { Program } from '../core/stack.js' */
/** @import { CpuState } from './state.js' */
/** @import { CpuMesh } from './vertex.js' */

/**
 * `normal`, `modelMatrix`, `gl_VertexID`, `gl_InstanceID` and attributes, by name.
 * @typedef {Record<string, any>} PointInputs
 */

/**
 * A point of the warped surface. Each of the warp's `out` variables is a number, or a list of them.
 * @template Vector
 * @typedef {{position: Vector, normal: Vector, varyings: Record<string, any>}} SurfacePoint
 */

/**
 * @param {Program} program
 * @param {string} name
 * @param {any} value A number, a list, or an engine's vector, colour or matrix.
 * @param {number} count
 * @returns {number[]}
 */
function inputNumbers(program, name, value, count) {
  const numbers = Array.from(value?.asArray?.() ?? value?.toArray?.() ?? value?.values?.() ?? [value]);
  if (name === 'color' && numbers.length === 3 && count === 4) numbers.push(1);
  if (numbers.length === count && numbers.every(Number.isFinite)) return numbers;
  throw program.error(`point() needs ${count} finite number${count > 1 ? 's' : ''} for "${name}"`);
}

/**
 * Blends the normal and the attributes. Integers and slopes are those of the heaviest corner.
 * @param {Program} program
 * @param {CpuVertex} vertex
 * @param {{id: number, weight: number}[]} corners
 */
export function loadBetween(program, vertex, corners) {
  const floats = vertex.attributes.filter((_, at) => !isInteger(program.meshAttributes[at].type));
  const lists = [vertex.normal, ...floats];
  const sums = lists.map((list) => list.map(() => 0));
  for (const { id, weight } of corners.sort((a, b) => a.weight - b.weight)) {
    vertex.load(id);
    lists.forEach((list, which) => list.forEach((part, at) => (sums[which][at] += weight * part)));
  }
  lists.forEach((list, which) => Object.assign(list, sums[which]));
}

/**
 * @template Vector
 * @param {CpuVertex} vertex
 * @param {(numbers: number[]) => Vector} vectorOf
 * @returns {SurfacePoint<Vector>}
 */
export function outputsOf({ position, normal, layers }, vectorOf) {
  const all = layers.flatMap(({ warp, varyings }) =>
    warp.varyings.map(({ name, length }) => [name, length || varyings[name].length > 1 ? varyings[name] : varyings[name][0]]),
  );
  return { position: vectorOf(position), normal: vectorOf(normal), varyings: Object.fromEntries(all) };
}

/** @param {Program} program Gives what it reads of a vertex, besides the position. */
function vertexInputs({ meshAttributes, reads }) {
  const names = ['normal', ...meshAttributes.map(({ name }) => name)];
  return reads('gl_VertexID') ? [...names, 'gl_VertexID'] : names;
}

/**
 * @param {Program} program
 * @param {PointInputs} inputs
 * @param {boolean} hasMesh
 */
function checkPointInputs(program, inputs, hasMesh) {
  const known = [...new Set(['mesh', 'normal', 'modelMatrix', 'gl_InstanceID', ...vertexInputs(program)])];
  const unknown = Object.keys(inputs).find((name) => !known.includes(name));
  if (unknown) throw program.error(`point() has no input "${unknown}"; it has ${known.join(', ')}`);
  const needed = [...vertexInputs(program), ...(program.readsPlacement ? ['modelMatrix'] : [])];
  const missing = needed.find((name) => inputs[name] === undefined);
  if (missing && !hasMesh) throw program.error(`point() needs the input "${missing}", or a "mesh"`);
}

/**
 * Where a point of a mesh's own space goes, and the normal there. They have the class of `position`.
 * @template Vector
 * @param {CpuState} state
 * @param {CpuMesh | undefined} mesh The instance that `inputs` asks for.
 * @param {Vector} position
 * @param {PointInputs} inputs
 * @param {number[]} space From the mesh's space to the one that is meant, if that is its model's.
 * @returns {SurfacePoint<Vector>}
 */
export function warpOnePoint(state, mesh, position, inputs, space = identityMatrix) {
  const { program } = state;
  checkPointInputs(program, inputs, Boolean(mesh?.positions.length));
  /** @type {(name: string, count: number) => number[] | undefined} */
  const given = (name, count) =>
    inputs[name] === undefined ? undefined : inputNumbers(program, name, inputs[name], count);
  const back = invertMatrix(space) ?? identityMatrix;
  const point = transform3(inputNumbers(program, 'position', position, 3), back, 1);
  const modelMatrix = given('modelMatrix', 16) ?? mesh?.modelMatrix ?? identityMatrix;
  const instanceID = given('gl_InstanceID', 1)?.[0] ?? mesh?.instanceID;
  const placed = { positions: [], attributes: {}, ...mesh, modelMatrix, instanceID };
  const vertex = new CpuVertex(state, placed);
  const isWhole = vertexInputs(program).every((name) => inputs[name] !== undefined);
  if (placed.positions.length && (!isWhole || state.layers.some((layer) => hasSlopes(layer.warp)))) {
    loadBetween(program, vertex, createFinder(vertex, placed).find(point).corners);
  }
  copy3(vertex.position, point);
  const normal = given('normal', 3);
  unit3(copy3(vertex.normal, normal ? transformBack3(normal, space) : vertex.normal));
  vertex.id = given('gl_VertexID', 1)?.[0] ?? vertex.id;
  vertex.attributes.forEach((list, at) => {
    Object.assign(list, given(program.meshAttributes[at].name, list.length));
  });
  vertex.warp('normal');
  transform3(vertex.position, space, 1);
  unit3(transformBack3(vertex.normal, back));
  return outputsOf(vertex, (list) => /** @type {any} */ (position).clone?.().set(...list) ?? list);
}
