// Warps a mesh's vertices on the CPU, step for step as the GLSL in core/ does on the GPU.

import { blankValue, identityMatrix } from '../core/types.js';
import { VertexLayer } from './layer.js';
import { blendJoints } from './skin.js';
import { across3, addScaled3, copy3, cross3, dot3, set3, transform3, unit3 } from './vectors.js';

/** @import { Warp, WarpVariable } from '../core/warp.js' */
/** @import { PlainAttribute } from '../mesh/surface.js' */
/** @import { MeshSource } from '../mesh/texture.js' */
/** @import { CpuSkin } from './skin.js' */
/** @import { CpuState } from './state.js' */

/**
 * One instance of a mesh, after its morphs and before its skin.
 * @typedef {object} CpuMesh
 * @property {ArrayLike<number>} positions Three numbers a vertex.
 * @property {ArrayLike<number>} [normals] The same.
 * @property {PlainAttribute} [tangents]
 * @property {ArrayLike<number> | null} [indices] Of a list of triangles. Only `point` reads them.
 * @property {Record<string, PlainAttribute | undefined>} attributes The `meshAttributes`.
 *   One with a single value, as an instance's is, holds for every vertex.
 * @property {CpuSkin} [skin]
 * @property {(warp: Warp) => MeshSource | undefined} [sourceFor] For slopes and welding. Points and lines have none.
 * @property {ArrayLike<number>} modelMatrix With the instance's matrix in it.
 * @property {number} [instanceID]
 */

/**
 * Fills in one vertex's value, cut or padded as WebGL would.
 * @param {number[]} to
 * @param {WarpVariable} variable
 * @param {PlainAttribute | undefined} attribute
 * @param {number} vertex
 */
function loadAttribute(to, { builtin, name }, attribute, vertex) {
  if (!attribute && builtin && name === 'color') to.fill(1);
  if (!attribute) return;
  const { values, size } = attribute;
  const from = values.length === size ? 0 : size * vertex;
  for (let at = 0; at < size && at < to.length; at++) to[at] = values[from + at];
}

/** One vertex on its way through the warps: `load` it, then `warp` it. */
export class CpuVertex {
  position = [0, 0, 0];
  normal = [0, 0, 1];
  tangent = [1, 0, 0];
  id = 0;
  /** Two tangents and the normal before any warp, and what has become of those tangents since. */
  rest = [0, 1, 2].map(() => [0, 0, 0]);
  steps = [0, 1].map(() => [0, 0, 0]);
  /** In the order of the program's `meshAttributes`. */
  attributes;
  layers;
  #blend = [...identityMatrix];
  #mesh;
  #program;

  /**
   * @param {CpuState} state
   * @param {CpuMesh} mesh
   */
  constructor(state, mesh) {
    this.#mesh = mesh;
    this.#program = state.program;
    this.attributes = state.program.meshAttributes.map(blankValue);
    this.layers = state.layers.map((_, index) => new VertexLayer(this, state, index, mesh));
  }

  /**
   * Takes a vertex of the mesh, welded and skinned.
   * @param {number} id
   */
  load(id) {
    const { positions, normals, tangents, attributes, skin } = this.#mesh;
    const { position, normal, tangent } = this;
    this.id = id;
    copy3(position, positions, 3 * id);
    if (normals) copy3(normal, normals, 3 * id);
    else set3(normal, 0, 0, 0);
    if (tangents) copy3(tangent, tangents.values, tangents.size * id);
    for (let at = 0; at < this.attributes.length; at++) {
      const variable = this.#program.meshAttributes[at];
      loadAttribute(this.attributes[at], variable, attributes[variable.name], id);
    }
    let isWelded = false;
    for (const layer of this.layers) isWelded = layer.readMesh();

    if (skin) {
      blendJoints(this.#blend, skin, id);
      transform3(position, this.#blend, 1);
      transform3(normal, this.#blend, 0);
      transform3(tangent, this.#blend, 0);
    }
    unit3(normal);
    if (isWelded) addScaled3(tangent, normal, -dot3(normal, tangent));
    if (skin) for (const layer of this.layers) layer.followSkin(skin, this.#blend);
    return this;
  }

  #startSteps() {
    const [along, side, up] = this.rest;
    unit3(across3(along, copy3(up, this.normal)));
    copy3(this.steps[0], along);
    copy3(this.steps[1], cross3(side, up, along));
  }

  /**
   * Warps the position, or that and the normal, or all three. They stay in the mesh's space.
   * @param {'position' | 'normal' | 'tangent'} upTo
   * @param {boolean} wantsSteps Whether `steps` must come through every warp.
   */
  warp(upTo, wantsSteps = false) {
    const hasSteps = wantsSteps || this.layers.some(({ followsSteps }) => followsSteps);
    if (hasSteps) this.#startSteps();
    for (const layer of this.layers) layer.ensureTangent();
    for (const layer of this.layers) layer.run(upTo, hasSteps, wantsSteps);
    return this;
  }
}

/**
 * Warps vertices from `first` up to `end`. The lists start with `first`, and have three numbers a
 * vertex. They hold only what `upTo` asks for, and the others are empty.
 * @param {CpuState} state
 * @param {CpuMesh} mesh
 * @param {'position' | 'normal' | 'tangent'} upTo
 */
export function warpVertices(state, mesh, upTo, first = 0, end = mesh.positions.length / 3) {
  const vertex = new CpuVertex(state, mesh);
  const length = 3 * (end - first);
  const positions = new Float32Array(length);
  const normals = new Float32Array(upTo === 'position' ? 0 : length);
  const tangents = new Float32Array(upTo === 'tangent' ? length : 0);
  for (let id = first, at = 0; id < end; id++) {
    const { position, normal, tangent } = vertex.load(id).warp(upTo);
    for (let axis = 0; axis < 3; axis++, at++) {
      positions[at] = position[axis];
      if (normals.length) normals[at] = normal[axis];
      if (tangents.length) tangents[at] = tangent[axis];
    }
  }
  return { positions, normals, tangents };
}
