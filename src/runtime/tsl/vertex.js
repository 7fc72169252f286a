// Takes a vertex through the warp, in nodes.

import { needsMeshTexture } from '../mesh/texture.js';
import { findInstanceMatrix, instanceNumber } from './engine.js';
import { assignVarying, bindUniform, readAttribute } from './inputs.js';
import { bindMesh, meshNodes } from './mesh.js';
import { affineMap, isZeroNode, unitNode } from './vectors.js';
import { isShadowPass } from './view.js';

/** @import { AppliedWarp } from '../core/uniforms.js' */
/** @import { WarpVariable } from '../core/warp.js' */
/** @import { TslVertex } from './mesh.js' */
/** @import { Argument, NativeWriter, TslNode } from './native.js' */

/** The warp in one shader, which is for one kind of object and pass. */
export class WarpBuild {
  /** @type {Map<WarpVariable, ReturnType<typeof bindUniform>>} */
  #uniforms;
  #writer;
  #weld;
  #mesh;
  #instance;
  #model;

  /**
   * @param {NativeWriter} writer
   * @param {AppliedWarp} applied
   */
  constructor(writer, applied) {
    const instanceMatrix = findInstanceMatrix(writer);
    const { modelWorldMatrix: world } = writer.TSL;
    this.#writer = writer;
    this.#weld = applied.weld;
    this.#uniforms = new Map(writer.warp.uniforms.map((each) => [each, bindUniform(writer, each)]));
    this.#mesh = needsMeshTexture(applied) ? bindMesh(writer, applied) : undefined;
    this.#instance = instanceMatrix && affineMap(writer, instanceMatrix);
    this.#model = affineMap(writer, instanceMatrix ? world.mul(this.#instance.matrix) : world);
  }

  /**
   * Returns the new position.
   * @param {boolean} isMoved Whether the material moves vertices too.
   */
  run(isMoved) {
    const { TSL, builder } = this.#writer;
    const { material, geometry, renderer } = builder;
    const hasNormal = geometry.hasAttribute('normal');
    const isLit = hasNormal && !isShadowPass(material);
    const hasTangent = isLit && geometry.hasAttribute('tangent');
    let [vertex, slopes] = [this.#incoming(isMoved, hasTangent), /** @type {TslNode[]} */ ([])];
    if (this.#mesh) {
      ({ vertex, slopes } = meshNodes(this.#writer, vertex, this.#mesh.texel, this.#weld));
    }
    const warp = (/** @type {TslVertex} */ given) => this.#warp(given, slopes, isLit);
    vertex = this.#writer.warp.space === 'world' ? this.#inWorld(vertex, warp) : warp(vertex);
    if (this.#instance) vertex = this.#through(this.#instance, vertex);
    if (hasTangent) TSL.tangentLocal.assign(vertex.tangent);
    if (isLit) TSL.normalLocal.assign(vertex.normal);
    // Otherwise the whole offset would count as one frame's motion.
    if (renderer.getMRT()?.has('velocity')) {
      TSL.positionPrevious.addAssign(vertex.position.sub(TSL.positionLocal));
    }
    return vertex.position;
  }

  /**
   * The vertex in model space. three.js has already placed an instance.
   * @param {boolean} isMoved
   * @param {boolean} hasTangent
   * @returns {TslVertex}
   */
  #incoming(isMoved, hasTangent) {
    const [writer, instance] = [this.#writer, this.#instance];
    const { TSL, builder } = writer;
    const { geometry, material } = builder;
    let { positionLocal: position, normalLocal: normal, tangentLocal: tangent } = TSL;
    if (instance) {
      // Going back through the matrix rounds, which a warp with a step or a hash would show.
      const isMorphed = Object.keys(geometry.morphAttributes).length > 0;
      const isPlain = !isMoved && !isMorphed && !material.displacementMap;
      const back = instance.unlessFlat(instance.pointBack(position), TSL.positionGeometry);
      position = isPlain ? TSL.positionGeometry : back;
      normal = isPlain ? TSL.normalGeometry : instance.normalBack(normal);
      tangent = TSL.tangentGeometry.xyz;
    }
    return {
      position: TSL.vec3(position).toVar(),
      normal: geometry.hasAttribute('normal') ? unitNode(writer, normal) : TSL.vec3(0, 0, 1).toVar(),
      tangent: hasTangent ? TSL.vec3(tangent).toVar() : undefined,
    };
  }

  /**
   * @param {ReturnType<typeof affineMap>} map
   * @param {TslVertex} vertex
   */
  #through(map, { position, normal, tangent }) {
    return {
      position: map.point(position).toVar(),
      normal: unitNode(this.#writer, map.normal(normal)),
      tangent: tangent && map.direction(tangent),
    };
  }

  /**
   * @param {TslVertex} vertex
   * @param {(vertex: TslVertex) => TslVertex} warp
   */
  #inWorld(vertex, warp) {
    const [writer, model] = [this.#writer, this.#model];
    const start = this.#through(model, vertex);
    const { position, normal, tangent } = warp(start);
    const moved = vertex.position.add(model.directionBack(position.sub(start.position)));
    return {
      position: model.unlessFlat(moved, vertex.position),
      normal: model.unlessFlat(unitNode(writer, model.normalBack(normal)), vertex.normal),
      tangent: tangent && model.unlessFlat(unitNode(writer, model.directionBack(tangent)), vertex.tangent),
    };
  }

  /**
   * @param {WarpVariable} parameter
   * @param {TslNode[]} slopes
   * @returns {Argument[]}
   */
  #pass(parameter, slopes) {
    const writer = this.#writer;
    const { name, kind, builtin, type } = parameter;
    const uniform = this.#uniforms.get(parameter);
    if (uniform) return uniform.values.map((value) => ({ value }));
    if (kind === 'varying') return [{ changes: parameter }];
    if (kind === 'uniform') return [{ value: this.#model.matrix }];
    if (name === 'gl_VertexID') return [{ value: writer.TSL.int(writer.TSL.vertexIndex) }];
    if (name === 'gl_InstanceID') return [{ value: instanceNumber(writer) }];
    if (!builtin && !writer.warp.attributes.includes(parameter)) {
      return [{ value: slopes[writer.warp.slopes.attributes.indexOf(name)] }];
    }
    if (name === 'instanceMatrix' && type === 'mat4' && this.#instance) {
      return [{ value: this.#instance.matrix }];
    }
    return [{ value: readAttribute(writer, parameter) }];
  }

  /**
   * The one call of the warp. three.js normalises the normal, the tangent and their cross product,
   * so where one would be zero the incoming direction stays.
   * @param {TslVertex} vertex
   * @param {TslNode[]} slopes
   * @param {boolean} isLit
   * @returns {TslVertex}
   */
  #warp(vertex, slopes, isLit) {
    const writer = this.#writer;
    const tangent = vertex.tangent && unitNode(writer, vertex.tangent);
    const changed = [vertex.position, isLit && vertex.normal, tangent].filter(Boolean);
    const routine = ['position', 'normal', 'tangent'][changed.length - 1];
    const results = writer.call(`warpc_${routine}`, [
      ...changed.map((value) => ({ value, changes: { type: 'vec3' } })),
      ...(!isLit && writer.warp.readsNormal ? [{ value: vertex.normal }] : []),
      ...writer.warp.parameters.flatMap((parameter) => this.#pass(parameter, slopes)),
    ]);
    const [position, newNormal, newTangent] = changed.map(() => writer.node('vec3', [results.shift()]));
    for (const varying of writer.warp.varyings) assignVarying(writer, varying, results.shift());
    if (!isLit) return { ...vertex, position };
    const isCollapsed = isZeroNode(writer, newNormal).toVar();
    const normal = writer.select('vec3', isCollapsed, vertex.normal, newNormal);
    if (!tangent) return { position, normal, tangent };
    const side = writer.select('vec3', isCollapsed, normal.cross(newTangent), newTangent);
    const isSound = side.dot(side).greaterThan(1e-12);
    return { position, normal, tangent: writer.select('vec3', isSound, newTangent, tangent) };
  }

  /**
   * @param {any} frame
   * @param {(uniform: WarpVariable) => any} valueOf
   */
  prepareValues(frame, valueOf) {
    for (const [uniform, { prepare }] of this.#uniforms) prepare?.(valueOf(uniform), frame);
  }

  /**
   * @param {any} frame
   * @param {(uniform: WarpVariable) => any} valueOf
   */
  setValues({ renderer, object }, valueOf) {
    for (const [uniform, { set }] of this.#uniforms) set(valueOf(uniform), renderer);
    this.#mesh?.set(object);
  }
}
