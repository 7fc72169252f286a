// Warps a mesh's vertices on the CPU, step for step as glsl.js and mesh-glsl.js do on the GPU.

import { warpOnCpu } from './cpu-functions.js';
import { blendJoints, skinSlopes } from './cpu-skin.js';
import {
  addScaled3,
  copy3,
  cross3,
  dot3,
  identityMatrix,
  invertLinear,
  set3,
  transform3,
  transformBack3,
  unit3,
} from './cpu-vectors.js';
import { fitMesh, needsMeshTexture } from './mesh-data.js';
import { componentCount, sizeOfType, warpInterface, warpReads, warpSlopes } from './warp.js';

/** @import { PlainAttribute } from '../mesh/surface.js' */
/** @import { CpuSkin } from './cpu-skin.js' */
/** @import { CpuState } from './cpu.js' */
/** @import { MeshSource } from './mesh-data.js' */
/** @import { WarpVariable } from './warp.js' */

/**
 * One instance of a mesh, after its morphs and before its skin.
 * @typedef {object} CpuMesh
 * @property {ArrayLike<number>} positions Three numbers a vertex.
 * @property {ArrayLike<number>} [normals] The same.
 * @property {PlainAttribute} [tangents]
 * @property {ArrayLike<number> | null} [indices] Of a list of triangles. Only `point` reads them.
 * @property {Record<string, PlainAttribute | undefined>} attributes Those of `cpuAttributes`. One
 *   with a single value, as an instance's is, holds for every vertex.
 * @property {CpuSkin} [skin]
 * @property {MeshSource} [source] For slopes and welding. Points and lines have none.
 * @property {ArrayLike<number>} modelMatrix With the instance's matrix in it.
 * @property {number} [instanceID]
 */

/** The attributes to read from a mesh: `uv`, `color` and the warp's own. */
export const cpuAttributes = warpInterface.parameters.filter(
  ({ kind, name }) =>
    kind === 'attribute' && !name.startsWith('gl_') && !warpSlopes.attributes.includes(name),
);

/** Whether a mesh's shape in its own space depends on where the mesh is. */
export const readsPlacement = warpInterface.space === 'world' || warpReads('modelMatrix');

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

/** @param {WarpVariable} variable */
function blankValue({ type, length = 1 }) {
  const { rows } = sizeOfType(type);
  return Array.from({ length: length * componentCount(type) }, (_, at) => Number(at % rows === 3));
}

/** One vertex on its way through the warp: `load` it, then `warp` it. */
export class CpuVertex {
  position = [0, 0, 0];
  normal = [0, 0, 1];
  tangent = [1, 0, 0];
  id = 0;
  /** In the order of `cpuAttributes`. */
  attributes = cpuAttributes.map(blankValue);
  /** In their layout, followed by those of a skin's weights. */
  slopes = Array(4 * warpSlopes.attributes.length + 8).fill(0);
  #slopeValues = warpSlopes.attributes.map(() => [0, 0, 0, 0]);
  #blend = [...identityMatrix];
  #spare = [0, 1, 2, 3].map(() => [0, 0, 0]);
  /** @type {(() => void)[]} What brings each argument up to date. */
  #updates = [];
  #arguments;
  #inverse;
  #mesh;
  #texels;
  #weld;

  /**
   * @param {CpuState} state
   * @param {CpuMesh} mesh
   */
  constructor({ uniforms, weld }, mesh) {
    const source = needsMeshTexture(weld) && mesh.source;
    this.#mesh = mesh;
    this.#weld = weld;
    this.#texels = source ? fitMesh(source, weld).texels : [];
    this.#inverse = invertLinear([...identityMatrix], mesh.modelMatrix);
    this.#arguments = warpInterface.parameters.map(
      (parameter, at) => uniforms.get(parameter) ?? this.#argument(parameter, at),
    );
  }

  /**
   * @param {WarpVariable} parameter
   * @param {number} at
   * @returns {unknown}
   */
  #argument(parameter, at) {
    const { name, kind } = parameter;
    if (kind === 'varying') return blankValue(parameter);
    if (kind === 'uniform') return Array.from(this.#mesh.modelMatrix, Math.fround);
    if (name === 'gl_InstanceID') return this.#mesh.instanceID ?? 0;
    const slopes = this.#slopeValues[warpSlopes.attributes.indexOf(name)];
    const value = slopes ?? this.attributes[cpuAttributes.indexOf(parameter)];
    if (!value) this.#updates.push(() => (this.#arguments[at] = this.id));
    else if (value.length === 1) this.#updates.push(() => (this.#arguments[at] = value[0]));
    return value;
  }

  /**
   * Takes a vertex of the mesh, welded and skinned.
   * @param {number} id
   */
  load(id) {
    const { positions, normals, tangents, attributes, skin } = this.#mesh;
    const { position, normal, tangent, slopes } = this;
    this.id = id;
    copy3(position, positions, 3 * id);
    if (normals) copy3(normal, normals, 3 * id);
    else set3(normal, 0, 0, 0);
    if (tangents) copy3(tangent, tangents.values, tangents.size * id);
    for (let at = 0; at < cpuAttributes.length; at++) {
      loadAttribute(this.attributes[at], cpuAttributes[at], attributes[cpuAttributes[at].name], id);
    }

    const texels = this.#texels;
    const width = 4 * (texels[0] ?? 0);
    const isWelded = this.#weld && width > 0;
    const first = isWelded ? 4 : 0;
    if (isWelded) copy3(normal, texels, 4 + width * id);
    for (let at = first; at < width; at++) slopes[at - first] = texels[4 + width * id + at];

    if (skin) {
      blendJoints(this.#blend, skin, id);
      transform3(position, this.#blend, 1);
      transform3(normal, this.#blend, 0);
      transform3(tangent, this.#blend, 0);
    }
    unit3(normal);
    if (isWelded) addScaled3(tangent, normal, -dot3(normal, tangent));
    // {{#if slopes}}
    if (skin && width > first) {
      const { joints, matrices } = skin;
      const joint = (/** @type {number} */ at) => matrices[joints.values[joints.size * id + at]];
      skinSlopes(slopes, this, this.#blend, [0, 1, 2, 3].map((at) => joint(at) ?? this.#blend));
    }
    // {{/if}}
    return this;
  }

  /** Where nothing was fitted, any tangent will do. A short one leaves height maps their texel. */
  #passSlopes() {
    const values = this.#slopeValues;
    for (let at = 0; at < 4 * values.length; at++) values[at >> 2][at & 3] = this.slopes[at];
    if (values.length === 0 || dot3(values[0], values[0]) > 0) return;
    cross3(values[0], Math.abs(this.normal[1]) < 0.9 ? [0, 1e-6, 0] : [1e-6, 0, 0], this.normal);
  }

  /**
   * Where a direction would be zero, the incoming one stays.
   * @param {'position' | 'normal' | 'tangent'} upTo
   */
  #call(upTo) {
    const { position, normal, tangent } = this;
    const run = /** @type {(...values: unknown[]) => void} */ (warpOnCpu[upTo]);
    if (upTo === 'position') {
      if (warpInterface.positionTakesNormal) run(position, normal, ...this.#arguments);
      else run(position, ...this.#arguments);
      return;
    }
    const newNormal = copy3(this.#spare[0], normal);
    const newTangent = copy3(this.#spare[1], unit3(tangent));
    if (upTo === 'normal') run(position, newNormal, ...this.#arguments);
    else run(position, newNormal, newTangent, ...this.#arguments);
    const isCollapsed = dot3(newNormal, newNormal) === 0;
    if (!isCollapsed) copy3(normal, newNormal);
    const side = isCollapsed ? cross3(newNormal, normal, newTangent) : newTangent;
    if (dot3(side, side) > 1e-12) copy3(tangent, newTangent);
  }

  /**
   * Warps the position, or that and the normal, or all three. They stay in the mesh's space.
   * @param {'position' | 'normal' | 'tangent'} upTo
   */
  warp(upTo) {
    const { position, normal, tangent } = this;
    const { modelMatrix } = this.#mesh;
    for (const update of this.#updates) update();
    this.#passSlopes();
    if (warpInterface.space === 'model') this.#call(upTo);
    // A model scaled to nothing has no way back from the world.
    if (warpInterface.space === 'model' || !this.#inverse) return this;
    const before = copy3(this.#spare[2], position);
    const start = copy3(this.#spare[3], transform3(position, modelMatrix, 1));
    unit3(transformBack3(normal, this.#inverse));
    transform3(tangent, modelMatrix, 0);
    this.#call(upTo);
    addScaled3(transform3(addScaled3(position, start, -1), this.#inverse, 0), before, 1);
    unit3(transformBack3(normal, modelMatrix));
    unit3(transform3(tangent, this.#inverse, 0));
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
