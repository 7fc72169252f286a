// p5's shapes and images as the CPU's warp takes them.

import { warpOnePoint } from '../cpu/point.js';
import { findSurface } from '../cpu/surface.js';
import { warpVertices } from '../cpu/vertex.js';
import { flatNumbers, p5Source, plainProperty } from './mesh.js';
import { isP5Vector, p5Values } from './uniforms.js';

/** @import { Program } from '../core/stack.js' */
/** @import { PointInputs } from '../cpu/point.js' */
/** @import { CpuState } from '../cpu/state.js' */
/** @import { CpuMesh } from '../cpu/vertex.js' */

/**
 * A vertex without a colour has the fill. While a geometry is built, that is negative until it is set.
 * @param {any} renderer
 * @param {number[]} colors
 */
function shapeColors({ states, geometryBuilder }, colors) {
  const isUnset = states.curFillColor[0] < 0;
  const fill = isUnset ? (geometryBuilder?.prevFillColor?._array ?? [1, 1, 1, 1]) : states.curFillColor;
  if (colors.length === 0) return { values: fill, size: 4 };
  return { values: colors.map((level, at) => (level < 0 ? fill[at % 4] : level)), size: 4 };
}

/**
 * @param {Program} program
 * @param {any} renderer
 * @param {any} shape A geometry, or some of its lists.
 * @returns {CpuMesh}
 */
function readShape(program, renderer, shape) {
  const blank = { vertexNormals: [], uvs: [], vertexColors: [], faces: [], userVertexProperties: {} };
  const geometry = shape.userVertexProperties ? shape : { ...blank, ...shape };
  const attributes = program.meshAttributes.map(({ name, builtin }) => {
    if (builtin && name === 'color') return [name, shapeColors(renderer, geometry.vertexColors)];
    const attribute = plainProperty(geometry, name);
    return [name, attribute.values.length ? attribute : undefined];
  });
  const { vertices, vertexNormals, faces } = geometry;
  return {
    positions: flatNumbers(vertices),
    normals: vertexNormals.length ? flatNumbers(vertexNormals) : undefined,
    indices: flatNumbers(faces),
    attributes: Object.fromEntries(attributes),
    sourceFor: (warp) => (faces.length ? p5Source(warp, renderer, geometry) : undefined),
    modelMatrix: renderer.states.uModelMatrix.mat4,
  };
}

/**
 * A copy of a shape with warped vertices and normals, for the current transform.
 * @param {CpuState} state
 * @param {any} renderer
 * @param {any} shape
 */
export function warpShape(state, renderer, shape) {
  const { positions, normals } = warpVertices(state, readShape(state.program, renderer, shape), 'normal');
  /** @type {(list: Float32Array) => unknown[]} */
  const vectors = (list) =>
    shape.vertices.map((/** @type {any} */ { constructor: Vector }, /** @type {number} */ id) => {
      return new Vector(...list.subarray(3 * id, 3 * id + 3));
    });
  return { ...shape, vertices: vectors(positions), vertexNormals: vectors(normals) };
}

/**
 * @param {CpuState} state
 * @param {any} renderer
 * @param {any} position
 * @param {PointInputs} inputs
 */
export function p5Point(state, renderer, position, { mesh, ...inputs }) {
  if (!renderer?.states?.uModelMatrix) throw state.program.error('point() needs a WEBGL canvas');
  if (mesh && !mesh.vertices) throw state.program.error('point() needs a p5.Geometry for "mesh"');
  const plain = (/** @type {any} */ value) => (value && p5Values.components(value, 'vec4')) ?? value;
  const given = Object.fromEntries(Object.entries(inputs).map(([name, value]) => [name, plain(value)]));
  given.modelMatrix ??= renderer.states.uModelMatrix.mat4;
  const moved = warpOnePoint(state, mesh && readShape(state.program, renderer, mesh), plain(position), given);
  if (!isP5Vector(position)) return moved;
  const Vector = position.constructor;
  return { ...moved, position: new Vector(...moved.position), normal: new Vector(...moved.normal) };
}

/**
 * @param {CpuState} state
 * @param {any} renderer
 * @param {number} x
 * @param {number} z
 * @param {PointInputs} inputs
 */
export function p5Surface(state, renderer, x, z, { mesh }) {
  if (!mesh?.vertices?.length) throw state.program.error('surface() needs a p5.Geometry for "mesh"');
  const Vector = mesh.vertices[0].constructor;
  return findSurface(state, readShape(state.program, renderer, mesh), x, z, (numbers) => new Vector(...numbers));
}
