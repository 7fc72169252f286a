// Takes a vertex through one warp, in nodes, as core/layer.glsl does for the engines that take GLSL.

import { followsSteps, isOverwritten, movesSteps } from '../core/shader.js';
import { identityMatrix } from '../core/types.js';
import { instanceNumber } from './engine.js';
import { assignVarying, bindUniform, readAttribute } from './inputs.js';
import { affineMap, isZeroNode, unitNode } from './vectors.js';

/** @import { Moment } from '../core/motion.js' */
/** @import { Program } from '../core/stack.js' */
/** @import { WarpVariable } from '../core/warp.js' */
/** @import { TslVertex } from './mesh.js' */
/** @import { Argument, NativeWriter, TslNode } from './native.js' */

/** @typedef {ReturnType<typeof affineMap>} AffineMap */

/**
 * What all the warps of a vertex go by.
 * @typedef {object} Setting
 * @property {AffineMap} model
 * @property {AffineMap} [instance]
 * @property {TslNode[]} rest Two tangents and the normal before any warp, if a warp needs them.
 * @property {any} [pixel] What passes the warps' inputs on, for pixel normals.
 * @property {boolean} isLit
 * @property {boolean} isPrevious Whether it is for the frame before, which sets no varyings.
 */

/**
 * @param {NativeWriter} writer
 * @param {AffineMap} map
 * @param {TslVertex} vertex
 * @returns {TslVertex}
 */
export function throughMap(writer, map, { position, normal, tangent, steps }) {
  return {
    position: map.point(position).toVar(),
    normal: unitNode(writer, map.normal(normal)),
    tangent: tangent && map.direction(tangent),
    steps: steps?.map((step) => map.direction(step).toVar()),
  };
}

/**
 * A matrix that is set for each draw.
 * @param {NativeWriter} writer
 * @returns {{node: TslNode, set: (numbers?: number[]) => void}}
 */
export function bindMatrix(writer) {
  const { values, set } = bindUniform(writer, { name: '', type: 'mat4', kind: 'uniform' });
  return { node: writer.node('mat4', values), set: (numbers = identityMatrix) => set(numbers, undefined) };
}

export class LayerBuild {
  /** @type {unknown[] | undefined} */
  #values;
  #uniforms;
  #program;
  #writer;
  #index;
  #space;

  /**
   * @param {NativeWriter} writer
   * @param {Program} program
   * @param {number} index
   */
  constructor(writer, program, index) {
    this.#writer = writer;
    this.#program = program;
    this.#index = index;
    this.#uniforms = writer.warp.uniforms.map((each) => bindUniform(writer, each));
    this.#space = program.layers[index].isPlaced ? bindMatrix(writer) : undefined;
  }

  /**
   * From the mesh's space to the same. A mesh that is scaled to nothing stays as it was.
   * @param {TslVertex} vertex
   * @param {TslNode[]} read The slopes, as the mesh has them.
   * @param {Setting} setting
   * @returns {TslVertex}
   */
  run(vertex, read, setting) {
    const writer = this.#writer;
    const isInWorld = writer.warp.space === 'world';
    const map = isInWorld ? setting.model : this.#space && affineMap(writer, this.#space.node);
    const start = map ? throughMap(writer, map, vertex) : vertex;
    // In the world, the warp carries its own slopes there.
    const follow = () => writer.warp.parts.slopes?.followStepNodes(writer, isInWorld ? vertex : start, setting.rest, read);
    const slopes = read.length && followsSteps(this.#program, this.#index) ? follow() : read;
    const model = map && !isInWorld ? setting.model.matrix.mul(map.inverse()) : setting.model.matrix;
    const passed = writer.warp.parameters.map((parameter) => this.#pass(parameter, slopes, model, setting));
    const inputs = passed.flat();
    const moveStep = (/** @type {TslNode} */ step) => this.#call([start.position, start.normal, step], inputs)[2].toVar();
    setting.pixel?.probe(this.#index, start, passed, map, moveStep);
    const end = this.#warp(start, inputs, moveStep, setting);
    if (!map) return end;
    const moved = vertex.position.add(map.directionBack(end.position.sub(start.position)));
    /** @type {(along: TslNode, otherwise: TslNode) => TslNode} */
    const back = (along, otherwise) => map.unlessFlat(map.directionBack(along), otherwise);
    return {
      position: map.unlessFlat(isInWorld ? moved : map.pointBack(end.position), vertex.position),
      normal: map.unlessFlat(unitNode(writer, map.normalBack(end.normal)), vertex.normal),
      tangent: end.tangent && unitNode(writer, back(end.tangent, vertex.tangent)),
      steps: end.steps?.map((step) => back(step, step)),
    };
  }

  /** @type {(parameter: WarpVariable) => Argument[] | undefined} Nothing unless it is uploaded. */
  uniformArguments(parameter) {
    return this.#uniforms[this.#writer.warp.uniforms.indexOf(parameter)]?.values.map((value) => ({ value }));
  }

  /**
   * @param {WarpVariable} parameter
   * @param {TslNode[]} slopes
   * @param {TslNode} model
   * @param {Setting} setting
   * @returns {Argument[]}
   */
  #pass(parameter, slopes, model, { instance }) {
    const writer = this.#writer;
    const { name, kind, builtin, type } = parameter;
    const uniform = this.uniformArguments(parameter);
    if (uniform) return uniform;
    if (kind === 'varying') return [{ changes: parameter }];
    if (kind === 'uniform') return [{ value: model }];
    if (name === 'gl_VertexID') return [{ value: writer.TSL.int(writer.TSL.vertexIndex) }];
    if (name === 'gl_InstanceID') return [{ value: instanceNumber(writer) }];
    if (!builtin && !writer.warp.attributes.includes(parameter)) {
      return [{ value: slopes[writer.warp.slopes.attributes.indexOf(name)] ?? writer.TSL.vec4(0) }];
    }
    if (name === 'instanceMatrix' && type === 'mat4' && instance) return [{ value: instance.matrix }];
    return [{ value: readAttribute(writer, parameter) }];
  }

  /**
   * Gives the vectors that the routine changes, and then its varyings.
   * @param {TslNode[]} vectors The position, or that and the normal, or those and a tangent.
   * @param {Argument[]} inputs
   */
  #call(vectors, inputs) {
    const writer = this.#writer;
    const routine = ['position', 'normal', 'tangent'][vectors.length - 1];
    const changed = vectors.map((value) => ({ value, changes: { type: 'vec3' } }));
    const results = writer.call(`warpc_${routine}`, [...changed, ...inputs]);
    return results.map((result, at) => (at < vectors.length ? writer.node('vec3', [result]) : result));
  }

  /**
   * three.js normalises the normal, the tangent and their cross product, so where one would be zero
   * the incoming direction stays.
   * @param {TslVertex} vertex
   * @param {Argument[]} inputs
   * @param {(step: TslNode) => TslNode} moveStep
   * @param {Setting} setting
   * @returns {TslVertex}
   */
  #warp(vertex, inputs, moveStep, { isLit, isPrevious }) {
    const [writer, program, index] = [this.#writer, this.#program, this.#index];
    const needsNormal = isLit || program.layers.slice(index + 1).some(({ warp }) => warp.readsNormal);
    const steps = movesSteps(program, index) ? vertex.steps?.map(moveStep) : undefined;
    const tangent = vertex.tangent && unitNode(writer, vertex.tangent);
    const vectors = [vertex.position, needsNormal && vertex.normal, tangent].filter(Boolean);
    const normalInput = !needsNormal && writer.warp.readsNormal ? [{ value: vertex.normal }] : [];
    const results = this.#call(vectors, [...normalInput, ...inputs]);
    const [position, newNormal, stretched] = results.splice(0, vectors.length);
    writer.warp.varyings.forEach((varying, at) => {
      if (!isPrevious && !isOverwritten(program, index, varying)) assignVarying(writer, varying, results[at]);
    });
    if (!needsNormal) return { ...vertex, position, steps };
    const isCollapsed = isZeroNode(writer, newNormal).toVar();
    const normal = writer.select('vec3', isCollapsed, vertex.normal, newNormal);
    if (!tangent) return { position, normal, tangent, steps };
    const square = stretched.dot(stretched).toVar();
    const newTangent = stretched.mul(square.max(1e-37).inverseSqrt()).toVar();
    const side = writer.select('vec3', isCollapsed, normal.cross(newTangent), newTangent);
    const isSound = side.dot(side).greaterThan(1e-12).and(square.lessThan(1e38));
    return { position, normal, tangent: writer.select('vec3', isSound, newTangent, tangent), steps };
  }

  /** @type {(values: unknown[], frame: any) => void} */
  prepareValues(values, frame) {
    this.#uniforms.forEach(({ prepare }, at) => prepare?.(values[at], frame));
  }

  /** @type {(moment: Moment, renderer: any) => void} */
  setValues({ values, space }, renderer) {
    const isSame = values === this.#values && !this.#writer.warp.parts.samplers;
    if (!isSame) this.#uniforms.forEach(({ set }, at) => set(values[at], renderer));
    this.#values = values;
    this.#space?.set(space);
  }
}
