// Warps a mesh's vertices on the CPU, step for step as core/vertex.glsl does on the GPU.

import { componentCount, sizeOfType } from '../core/types.js';
import { fitMesh, needsMeshTexture } from '../mesh/texture.js';
import { blendJoints } from './skin.js';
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
} from './vectors.js';

/** @import { WarpVariable } from '../core/warp.js' */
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
 * @property {Record<string, PlainAttribute | undefined>} attributes The warp's `meshAttributes`.
 *   One with a single value, as an instance's is, holds for every vertex.
 * @property {CpuSkin} [skin]
 * @property {MeshSource} [source] For slopes and welding. Points and lines have none.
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
  /** In the order of the warp's `meshAttributes`. */
  attributes;
  /** Each vec4 of their layout, and then two for a skin's weights. */
  slopes;
  #blend = [...identityMatrix];
  #spare = [0, 1, 2, 3].map(() => [0, 0, 0]);
  /** @type {(() => void)[]} What brings each argument up to date. */
  #updates = [];
  #arguments;
  #inverse;
  #mesh;
  #state;
  #texels;

  /**
   * @param {CpuState} state
   * @param {CpuMesh} mesh
   */
  constructor(state, mesh) {
    const { warp, uniforms } = state;
    const source = needsMeshTexture(state) && mesh.source;
    this.attributes = warp.meshAttributes.map(blankValue);
    this.slopes = Array.from({ length: warp.slopes.attributes.length + 2 }, () => [0, 0, 0, 0]);
    this.#mesh = mesh;
    this.#state = state;
    this.#texels = source ? fitMesh(state, source).texels : [];
    this.#inverse = invertLinear([...identityMatrix], mesh.modelMatrix);
    this.#arguments = warp.parameters.map(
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
    const { warp } = this.#state;
    if (kind === 'varying') return blankValue(parameter);
    if (kind === 'uniform') return Array.from(this.#mesh.modelMatrix, Math.fround);
    if (name === 'gl_InstanceID') return this.#mesh.instanceID ?? 0;
    const slopes = this.slopes[warp.slopes.attributes.indexOf(name)];
    const value = slopes ?? this.attributes[warp.meshAttributes.indexOf(parameter)];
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
    const { warp, weld } = this.#state;
    this.id = id;
    copy3(position, positions, 3 * id);
    if (normals) copy3(normal, normals, 3 * id);
    else set3(normal, 0, 0, 0);
    if (tangents) copy3(tangent, tangents.values, tangents.size * id);
    for (let at = 0; at < this.attributes.length; at++) {
      const variable = warp.meshAttributes[at];
      loadAttribute(this.attributes[at], variable, attributes[variable.name], id);
    }

    const texels = this.#texels;
    const width = 4 * (texels[0] ?? 0);
    const isWelded = weld && width > 0;
    const first = isWelded ? 4 : 0;
    if (isWelded) copy3(normal, texels, 4 + width * id);
    set3(slopes[0], 0, 0, 0);
    for (let at = first; at < width; at++) slopes[(at - first) >> 2][at & 3] = texels[4 + width * id + at];

    if (skin) {
      blendJoints(this.#blend, skin, id);
      transform3(position, this.#blend, 1);
      transform3(normal, this.#blend, 0);
      transform3(tangent, this.#blend, 0);
    }
    unit3(normal);
    if (isWelded) addScaled3(tangent, normal, -dot3(normal, tangent));
    if (skin && width > first) {
      const { joints, matrices } = skin;
      const joint = (/** @type {number} */ at) => matrices[joints.values[joints.size * id + at]];
      const four = [0, 1, 2, 3].map((at) => joint(at) ?? this.#blend);
      warp.parts.skinOnCpu?.(warp, this, [this.#blend, ...four]);
    }
    return this;
  }

  /** Where nothing was fitted, any tangent will do. A short one leaves height maps their texel. */
  #ensureTangent() {
    const [along] = this.slopes;
    if (dot3(along, along) > 0) return;
    cross3(along, Math.abs(this.normal[1]) < 0.9 ? [0, 1e-6, 0] : [1e-6, 0, 0], this.normal);
  }

  /**
   * Where a direction would be zero, the incoming one stays.
   * @param {'position' | 'normal' | 'tangent'} upTo
   */
  #call(upTo) {
    const { position, normal, tangent } = this;
    const { warp, functions } = this.#state;
    const run = functions[upTo];
    if (upTo === 'position') {
      if (warp.readsNormal) run(position, normal, ...this.#arguments);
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
    const { space, slopes } = this.#state.warp;
    if (slopes.attributes.length > 0) this.#ensureTangent();
    if (space === 'model') this.#call(upTo);
    // A model scaled to nothing has no way back from the world.
    if (space === 'model' || !this.#inverse) return this;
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
