// Where one point goes. What the caller leaves out comes from the nearest place on a mesh.

import { hasSlopes } from '../core/shader.js';
import { identityMatrix, isInteger } from '../core/types.js';
import { addScaled3, copy3, dot3, invertMatrix, transform3, transformBack3, unit3 } from './vectors.js';
import { CpuVertex } from './vertex.js';

/** @import { Program } from '../core/stack.js' */
/** @import { CpuState } from './state.js' */
/** @import { CpuMesh } from './vertex.js' */

/**
 * `normal`, `modelMatrix`, `gl_VertexID`, `gl_InstanceID` and attributes, by name.
 * @typedef {Record<string, any>} PointInputs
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
 * The weights of a triangle's corners at its place nearest to the origin, and the squared distance.
 * @param {number[][]} corners
 */
function nearestInTriangle(corners) {
  const sides = corners.map((from, at) => addScaled3([...corners[(at + 1) % 3]], from, -1));
  const candidates = sides.map((side, at) => {
    const share = Math.min(Math.max(-dot3(corners[at], side) / dot3(side, side) || 0, 0), 1);
    return Object.assign([0, 0, 0], { [at]: 1 - share, [(at + 1) % 3]: share });
  });
  const [u, , v] = sides;
  const [uu, uv, vv] = [dot3(u, u), dot3(u, v), dot3(v, v)];
  const [pu, pv] = [dot3(corners[0], u), dot3(corners[0], v)];
  const [b, c] = [uv * pv - vv * pu, uu * pv - uv * pu].map((each) => each / (uu * vv - uv * uv));
  if (b >= 0 && c >= 0 && b + c <= 1) candidates.push([1 - b - c, b, c]);
  const measured = candidates.map((weights) => {
    const place = corners.reduce((sum, each, at) => addScaled3(sum, each, weights[at]), [0, 0, 0]);
    return { weights, square: dot3(place, place) };
  });
  return measured.reduce((best, each) => (each.square < best.square ? each : best));
}

/** @type {(at: number, a: number, b: number, c: number) => number} From the range of the three. */
const gapTo = (at, a, b, c) => Math.max(Math.min(a, b, c) - at, at - Math.max(a, b, c), 0);

/**
 * The corners of the nearest triangle, each with its weight. Without triangles, the nearest vertex.
 * @param {CpuVertex} vertex
 * @param {CpuMesh} mesh
 * @param {number[]} point
 */
function nearestCorners(vertex, { positions, indices, skin, sourceFor }, point) {
  const count = positions.length / 3;
  const posed = skin
    ? Array.from({ length: count }).flatMap((_, id) => [...vertex.load(id).position])
    : positions;
  const source = sourceFor?.(vertex.layers[0].warp);
  const faces = Math.floor((indices?.length ?? count) / (source ? 3 : 1));
  /** @type {(face: number, which: number) => number} A lone vertex is all three of its corners. */
  const corner = (face, which) => {
    const at = source ? 3 * face + which : face;
    return indices ? indices[at] : at;
  };
  // A first pass over a few faces finds one near enough that their boxes rule out most others.
  const strides = [Math.ceil(Math.sqrt(faces)), 1];
  let best = { ids: [0], weights: [1], square: Infinity };
  for (const stride of strides) {
    for (let face = 0; face < faces; face += stride) {
      const a = corner(face, 0);
      const b = corner(face, 1);
      const c = corner(face, 2);
      let square = 0;
      for (let axis = 0; axis < 3 && square < best.square; axis++) {
        const gap = gapTo(point[axis], posed[3 * a + axis], posed[3 * b + axis], posed[3 * c + axis]);
        square += gap * gap;
      }
      if (!(square < best.square)) continue;
      const offsets = [a, b, c].map((id) => addScaled3(copy3([], posed, 3 * id), point, -1));
      const near = nearestInTriangle(offsets);
      if (near.square < best.square) best = { ids: [a, b, c], ...near };
    }
  }
  return best.ids.map((id, at) => ({ id, weight: best.weights[at] }));
}

/**
 * Blends the normal and the attributes. Integers and slopes are those of the heaviest corner.
 * @param {Program} program
 * @param {CpuVertex} vertex
 * @param {{id: number, weight: number}[]} corners
 */
function loadBetween(program, vertex, corners) {
  const floats = vertex.attributes.filter((_, at) => !isInteger(program.meshAttributes[at].type));
  const lists = [vertex.normal, ...floats];
  const sums = lists.map((list) => list.map(() => 0));
  for (const { id, weight } of corners.sort((a, b) => a.weight - b.weight)) {
    vertex.load(id);
    lists.forEach((list, which) => list.forEach((part, at) => (sums[which][at] += weight * part)));
  }
  lists.forEach((list, which) => Object.assign(list, sums[which]));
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
 * @returns {{position: Vector, normal: Vector}}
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
    loadBetween(program, vertex, nearestCorners(vertex, placed, point));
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
  const like = (/** @type {number[]} */ list) =>
    /** @type {any} */ (position).clone?.().set(...list) ?? list;
  return { position: like(vertex.position), normal: like(vertex.normal) };
}
