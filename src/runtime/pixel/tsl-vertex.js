// Passes the warps' inputs on to the fragment shader, in nodes, as vertex.glsl does in GLSL.

import { assignVarying } from '../tsl/inputs.js';
import { leadOf } from './stack.js';

/** @import { Program } from '../core/stack.js' */
/** @import { Warp, WarpVariable } from '../core/warp.js' */
/** @import { AffineMap } from '../tsl/layer.js' */
/** @import { TslVertex } from '../tsl/mesh.js' */
/** @import { Argument, NativeWriter, TslNode } from '../tsl/native.js' */

/** @type {(index: number | string, stem: string | number, type: string) => WarpVariable} */
export const carrier = (index, stem, type) => ({ name: `warpcIn${index}_${stem}`, type, kind: 'varying' });

/** @type {(warp: Warp, parameter: WarpVariable) => boolean} */
export const isCarried = (warp, parameter) =>
  parameter.kind !== 'varying' && !warp.uniforms.includes(parameter) && !warp.slopes.attributes.includes(parameter.name);

/** @type {(index: number, at: number, type: string) => WarpVariable} It holds bits, as older releases have no flat floats. */
export const cornerCarrier = (index, at, type) => carrier(index, `${at}c`, type === 'float' ? 'int' : `i${type}`);

export class Carrier {
  #writers;
  #program;
  /** @type {TslNode[]} The columns of all that has happened since the last warp with pixel normals. */
  #onward = [];
  /** @type {TslNode} It is -1 if the changes of space have mirrored. */
  #hand;

  /**
   * @param {NativeWriter[]} writers
   * @param {Program} program
   */
  constructor(writers, program) {
    this.#writers = writers;
    this.#program = program;
  }

  /** @param {AffineMap | undefined} map */
  #handOf(map) {
    const [writer] = this.#writers;
    const { float } = writer.TSL;
    return map ? writer.select('float', map.determinant.lessThan(0), float(-1), float(1)) : float(1);
  }

  /** @type {(index: number | string, columns: TslNode[], map?: AffineMap) => void} */
  #carryMap(index, columns, map) {
    const [writer] = this.#writers;
    assignVarying(writer, carrier(index, 'map', 'mat3'), writer.construct({ type: 'mat3' }, columns));
    assignVarying(writer, carrier(index, 'hand', 'float'), this.#hand.mul(this.#handOf(map)));
  }

  /** @type {(index: number, passed: Argument[][]) => void} */
  #carryInputs(index, passed) {
    const writer = this.#writers[index];
    writer.warp.parameters.forEach((parameter, at) => {
      if (!isCarried(writer.warp, parameter)) return;
      assignVarying(writer, carrier(index, at, parameter.type), passed[at][0].value);
      if (!writer.warp.pixel?.steadied.includes(at)) return;
      const corner = cornerCarrier(index, at, parameter.type);
      const cast = writer.isWgsl ? `bitcast<${writer.typeName(corner)}>` : 'floatBitsToInt';
      assignVarying(writer, corner, [cast, '(', passed[at][0].value, ')']);
    });
  }

  /**
   * Once the vertex is in a layer's space, to which `map` has taken it.
   * @param {number} index
   * @param {TslVertex} vertex
   * @param {Argument[][]} passed For each parameter.
   * @param {AffineMap | undefined} map
   * @param {(step: TslNode) => TslNode} moveStep
   */
  probe(index, vertex, passed, map, moveStep) {
    const writer = this.#writers[index];
    const { vec3 } = writer.TSL;
    const lead = leadOf(this.#program);
    if (index < lead) return;
    const inward = this.#onward.map((column) => map?.direction(column) ?? column);
    const back = (/** @type {TslNode} */ column) => map?.directionBack(column).toVar() ?? column;
    if (!writer.warp.pixel) {
      this.#onward = inward.map(moveStep).map(back);
      return;
    }
    assignVarying(writer, carrier(index, 'position', 'vec3'), vertex.position);
    this.#carryInputs(index, passed);
    if (index > lead) this.#carryMap(index, inward, map);
    if (index === lead) assignVarying(writer, carrier(index, 'normal', 'vec3'), vertex.normal);
    if (index === lead) assignVarying(writer, carrier(index, 'tangent', 'vec3'), vertex.tangent ?? vec3(0));
    this.#onward = [vec3(1, 0, 0), vec3(0, 1, 0), vec3(0, 0, 1)].map(back);
    this.#hand = this.#handOf(map);
  }

  /** @param {AffineMap} model */
  finish(model) {
    const { cameraViewMatrix, vec4 } = this.#writers[0].TSL;
    this.#carryMap('', this.#onward.map((column) => cameraViewMatrix.mul(vec4(model.direction(column), 0)).xyz.toVar()), model);
  }
}
