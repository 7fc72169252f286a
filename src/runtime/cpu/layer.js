// One warp's part in the way of a vertex on the CPU, as core/layer.glsl has it.

import { followsSteps, hasSlopes, movesSteps } from '../core/shader.js';
import { blankValue, identityMatrix } from '../core/types.js';
import {
  addScaled3,
  copy3,
  cross3,
  dot3,
  invertMatrix,
  multiplyMatrices,
  set3,
  transform3,
  transformBack3,
  unit3,
} from './vectors.js';

/** @import { WarpVariable } from '../core/warp.js' */
/** @import { CpuSkin } from './skin.js' */
/** @import { CpuState } from './state.js' */
/** @import { CpuMesh, CpuVertex } from './vertex.js' */

export class VertexLayer {
  /** @type {Record<string, any[]>} What the warp gave for its `out` variables. */
  varyings = {};
  /** Each vec4 of their layout, and then two for a skin's weights. */
  #slopes;
  #spare = [0, 1, 2, 3].map(() => [0, 0, 0]);
  /** @type {(() => void)[]} What brings each argument up to date. */
  #updates = [];
  #arguments;
  #functions;
  /** From the mesh's space to the warp's, unless they are one, and back. */
  #into;
  #back;
  #isNormalRead;
  #movesSteps;
  #texels;
  #vertex;
  #weld;

  /**
   * @param {CpuVertex} vertex
   * @param {CpuState} state
   * @param {number} index
   * @param {CpuMesh} mesh
   */
  constructor(vertex, { program, layers }, index, mesh) {
    const { warp, functions, uniforms, space } = layers[index];
    const needs = { warp, weld: program.weld };
    const source = (needs.weld || hasSlopes(warp)) && mesh.sourceFor?.(warp);
    this.warp = warp;
    this.followsSteps = followsSteps(program, index);
    this.#movesSteps = movesSteps(program, index);
    this.#isNormalRead = layers.slice(index + 1).some((later) => later.warp.readsNormal);
    this.#vertex = vertex;
    this.#functions = functions;
    this.#weld = program.weld;
    this.#slopes = Array.from({ length: warp.slopes.attributes.length + 2 }, () => [0, 0, 0, 0]);
    this.#texels = source ? program.fits.fitMesh(needs, source).texels : [];
    this.#into = warp.space === 'world' ? mesh.modelMatrix : space;
    this.#back = this.#into && invertMatrix(this.#into);
    this.#arguments = warp.parameters.map((parameter, at) => {
      const attribute = program.meshAttributes.findIndex(({ name }) => name === parameter.name);
      return uniforms[warp.uniforms.indexOf(parameter)] ?? this.#argument(parameter, at, mesh, attribute);
    });
  }

  /** @type {(parameter: WarpVariable, at: number, mesh: CpuMesh, attribute: number) => unknown} */
  #argument(parameter, at, { modelMatrix, instanceID = 0 }, attribute) {
    const { name, kind } = parameter;
    if (kind === 'varying') return (this.varyings[name] = blankValue(parameter));
    if (kind === 'uniform') {
      const fromModel = (this.warp.space === 'model' && this.#back) || identityMatrix;
      return multiplyMatrices([], modelMatrix, fromModel).map(Math.fround);
    }
    if (name === 'gl_InstanceID') return instanceID;
    const value = this.#slopes[this.warp.slopes.attributes.indexOf(name)] ?? this.#vertex.attributes[attribute];
    if (!value) this.#updates.push(() => (this.#arguments[at] = this.#vertex.id));
    else if (value.length === 1) this.#updates.push(() => (this.#arguments[at] = value[0]));
    return value;
  }

  /** Takes the vertex's slopes and welded normal. Gives whether it has the latter. */
  readMesh() {
    const [texels, slopes] = [this.#texels, this.#slopes];
    const width = 4 * (texels[0] ?? 0);
    const start = 4 + width * this.#vertex.id;
    const isWelded = this.#weld && width > 0;
    const first = isWelded ? 4 : 0;
    if (isWelded) copy3(this.#vertex.normal, texels, start);
    for (const slope of slopes) slope.fill(0);
    for (let at = first; at < width; at++) slopes[(at - first) >> 2][at & 3] = texels[start + at];
    return isWelded;
  }

  /** @type {(skin: CpuSkin, blend: number[]) => void} */
  followSkin(skin, blend) {
    if (this.#texels.length) this.warp.parts.skinOnCpu?.followSkin(this.warp, this.#vertex, this.#slopes, skin, blend);
  }

  ensureTangent() {
    this.warp.parts.skinOnCpu?.ensureTangent(this.#vertex, this.#slopes);
  }

  #followSteps() {
    if (this.followsSteps) this.warp.parts.skinOnCpu?.followSteps(this.warp, this.#vertex, this.#slopes);
  }

  /**
   * Where a direction would be zero, the incoming one stays.
   * @param {'position' | 'normal' | 'tangent'} upTo
   */
  #call(upTo) {
    const { position, normal, tangent } = this.#vertex;
    const run = this.#functions[upTo];
    if (upTo === 'position') {
      if (this.warp.readsNormal) run(position, normal, ...this.#arguments);
      else run(position, ...this.#arguments);
      return;
    }
    const newNormal = copy3(this.#spare[0], normal);
    const newTangent = copy3(this.#spare[1], unit3(tangent));
    if (upTo === 'normal') run(position, newNormal, ...this.#arguments);
    else run(position, newNormal, newTangent, ...this.#arguments);
    const square = dot3(newTangent, newTangent);
    if (square > 1e-37 && square < 1e38) unit3(newTangent);
    else set3(newTangent, 0, 0, 0);
    const isCollapsed = dot3(newNormal, newNormal) === 0;
    if (!isCollapsed) copy3(normal, newNormal);
    const side = isCollapsed ? cross3(newNormal, normal, newTangent) : newTangent;
    if (dot3(side, side) > 1e-12) copy3(tangent, newTangent);
  }

  /** @type {(matrix: ArrayLike<number>, inverse: ArrayLike<number>, hasSteps: boolean) => void} */
  #turn(matrix, inverse, hasSteps) {
    const { normal, tangent, steps } = this.#vertex;
    unit3(transformBack3(normal, inverse));
    unit3(transform3(tangent, matrix, 0));
    if (hasSteps) for (const step of steps) transform3(step, matrix, 0);
  }

  /**
   * @param {'position' | 'normal' | 'tangent'} upTo
   * @param {boolean} hasSteps
   * @param {boolean} wantsSteps Even if no later warp does.
   */
  run(upTo, hasSteps, wantsSteps) {
    const { position, normal, steps } = this.#vertex;
    const into = this.#into;
    const back = this.#back;
    // A mesh that is scaled to nothing has no way back.
    if (into && !back) return;
    for (const update of this.#updates) update();
    const isInWorld = this.warp.space === 'world';
    if (isInWorld) this.#followSteps();
    const before = copy3(this.#spare[2], position);
    if (into && back) {
      transform3(position, into, 1);
      this.#turn(into, back, hasSteps);
    }
    if (!isInWorld) this.#followSteps();
    const start = copy3(this.#spare[3], position);
    if (wantsSteps || this.#movesSteps) {
      for (const step of steps) this.#functions.tangent([...position], [...normal], step, ...this.#arguments);
    }
    this.#call(upTo === 'position' && this.#isNormalRead ? 'normal' : upTo);
    if (!into || !back) return;
    addScaled3(transform3(addScaled3(position, start, -1), back, 0), before, 1);
    this.#turn(back, into, hasSteps);
  }
}
