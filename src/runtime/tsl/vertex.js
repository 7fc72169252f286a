// Takes a vertex through a stack of warps, in nodes.

import { previousMoment } from '../core/motion.js';
import { followsSteps } from '../core/shader.js';
import { needsMeshTexture } from '../mesh/texture.js';
import { spaceOf } from '../three/data.js';
import { findInstanceMatrix } from './engine.js';
import { bindMatrix, LayerBuild, throughMap } from './layer.js';
import { bindMesh, meshNodes } from './mesh.js';
import { acrossNode, affineMap, unitNode } from './vectors.js';
import { isShadowPass } from './view.js';

/** @import { Program, Stack } from '../core/stack.js' */
/** @import { Setting } from './layer.js' */
/** @import { TslVertex } from './mesh.js' */
/** @import { NativeWriter, TslNode } from './native.js' */

/** The warps in one shader, which is for one kind of object and pass. */
export class StackBuild {
  #program;
  #writers;
  /** @type {LayerBuild[]} */
  #layers;
  #meshes;
  #instance;
  /** The same warps for the frame before, if the pass has motion vectors. */
  #previous;

  /**
   * @param {NativeWriter[]} writers One for each warp.
   * @param {Program} program
   */
  constructor(writers, program) {
    const [first] = writers;
    const { builder } = first;
    const instanceMatrix = findInstanceMatrix(first);
    const createLayers = () => writers.map((writer, index) => new LayerBuild(writer, program, index));
    const hasMotion = builder.needsPreviousData?.() ?? builder.renderer.getMRT()?.has('velocity');
    this.#program = program;
    this.#writers = writers;
    this.#layers = program.pixel?.layersOf(writers) ?? createLayers();
    this.#previous = hasMotion && !isShadowPass(builder.material) ? { layers: createLayers(), world: bindMatrix(first) } : undefined;
    this.#meshes = writers.map((writer) => {
      const needs = { warp: writer.warp, weld: program.weld };
      return needsMeshTexture(needs) ? bindMesh(writer, needs) : undefined;
    });
    this.#instance = instanceMatrix && affineMap(first, instanceMatrix);
  }

  /**
   * Returns the new position.
   * @param {boolean} isMoved Whether the material moves vertices too.
   */
  run(isMoved) {
    const [[writer], instance] = [this.#writers, this.#instance];
    const { TSL, builder } = writer;
    const { material, geometry } = builder;
    const isLit = geometry.hasAttribute('normal') && !isShadowPass(material);
    const hasTangent = isLit && geometry.hasAttribute('tangent');
    let start = this.#incoming(isMoved, hasTangent);
    const slopes = this.#meshes.map((mesh, index) => {
      const read = mesh && meshNodes(this.#writers[index], start, mesh.texel, this.#program.weld);
      start = read?.vertex ?? start;
      return read?.slopes ?? [];
    });
    const rest = this.#restFrame(start.normal);
    if (rest.length) start.steps = rest.slice(0, 2);
    const setting = { model: this.#modelMap(TSL.modelWorldMatrix), instance, rest, isLit, isPrevious: false };
    this.#movePrevious(start, slopes, setting, isMoved || Boolean(material.displacementMap));

    const pixel = this.#program.pixel?.carrierFor(this.#writers, this.#program);
    let vertex = this.#layers.reduce((at, layer, index) => layer.run(at, slopes[index], { ...setting, pixel }), start);
    pixel?.finish(setting.model);
    if (instance) vertex = throughMap(writer, instance, vertex);
    if (hasTangent) TSL.tangentLocal.assign(vertex.tangent);
    if (isLit) TSL.normalLocal.assign(vertex.normal);
    return vertex.position;
  }

  /** @param {TslNode} world */
  #modelMap(world) {
    return affineMap(this.#writers[0], this.#instance ? world.mul(this.#instance.matrix) : world);
  }

  /** @param {TslNode} normal Gives two tangents and that, if any slopes must follow the surface. */
  #restFrame(normal) {
    if (!this.#layers.some((_, index) => followsSteps(this.#program, index))) return [];
    const along = acrossNode(this.#writers[0], normal).normalize().toVar();
    return [along, normal.cross(along).toVar(), normal];
  }

  /**
   * Warps the position that three.js has for the frame before, as it was warped then.
   * @param {TslVertex} now
   * @param {TslNode[][]} slopes
   * @param {Setting} setting
   * @param {boolean} isMoved Then that position lacks the material's own move.
   */
  #movePrevious(now, slopes, setting, isMoved) {
    if (!this.#previous) return;
    const [[writer], instance] = [this.#writers, this.#instance];
    const { positionLocal, positionPrevious, vec3, vec4 } = writer.TSL;
    let world = this.#previous.world.node.toVar();
    let position = isMoved ? now.position : vec3(positionPrevious).toVar();
    if (instance && !isMoved) {
      // An instance keeps its own space, and is put where it was.
      const columns = [0, 1, 2].map((at) => [world, `[${at}]`]);
      const origin = world.mul(vec4(position.sub(positionLocal), 1));
      world = writer.node('mat4', writer.construct({ type: 'mat4' }, [...columns, origin])).toVar();
      position = now.position;
    }
    const then = { ...setting, model: this.#modelMap(world), isLit: false, isPrevious: true };
    /** @type {TslVertex} */
    const start = { ...now, position, tangent: undefined };
    const end = this.#previous.layers.reduce((at, layer, index) => layer.run(at, slopes[index], then), start);
    const move = end.position.sub(position);
    positionPrevious.addAssign(instance ? instance.direction(move) : move);
  }

  /**
   * The vertex in model space. three.js has already placed an instance.
   * @param {boolean} isMoved
   * @param {boolean} hasTangent
   * @returns {TslVertex}
   */
  #incoming(isMoved, hasTangent) {
    const [[writer], instance] = [this.#writers, this.#instance];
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

  /** @type {(stack: Stack, frame: any) => void} */
  prepareValues({ links }, frame) {
    this.#layers.forEach((layer, index) => {
      const { inputs, valuesOf } = links[index].applied;
      layer.prepareValues(valuesOf(frame.object).current(inputs), frame);
    });
  }

  /** @type {(stack: Stack, frame: any, pass: unknown) => void} */
  setValues({ links }, { renderer, object, frameId }, pass) {
    this.#layers.forEach((layer, index) => {
      const link = links[index];
      const { inputs, valuesOf } = link.applied;
      const now = { values: valuesOf(object).current(inputs, pass), space: spaceOf(link, object) };
      layer.setValues(now, renderer);
      this.#meshes[index]?.set(object);
      if (!this.#previous) return;
      const before = previousMoment(link, frameId, { ...now, space: now.space?.slice(), world: object.matrixWorld.toArray() });
      this.#previous.layers[index].setValues(before, renderer);
      this.#previous.world.set(before.world);
    });
  }
}
