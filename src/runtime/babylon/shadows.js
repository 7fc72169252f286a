// A directional light fits its shadow map to its casters' bounds. Warping every vertex for that in
// each frame would be slow, so a frame warps a few, each time others, and a box grows to hold them.

import { wrapMethod } from '../core/patches.js';
import { runOnCpu } from '../cpu/state.js';
import { transform3 } from '../cpu/vectors.js';
import { CpuVertex } from '../cpu/vertex.js';
import { Box, withBounds } from './box.js';
import { babylonCpu, readBabylonMesh, thinMatrix } from './cpu.js';
import { sourceOf, stackOfPart } from './data.js';

/** @import { CpuState } from '../cpu/state.js' */
/** @import { Stack } from '../core/stack.js' */

/** How much is warped in a frame, over all meshes, and how much of a mesh that is new. */
const frameBudget = { meshes: 16, instances: 32, vertices: 2048 };
const firstBudget = { instances: 2048, vertices: 32768 };

/** After so many samples, a box that has grown much too large is let go. */
const samplesToShrink = 256;

/**
 * A box round every so-manyth vertex of every so-manyth instance, in the space of each node.
 * @param {CpuState} state
 * @param {any} mesh
 * @param {{instances: number, vertices: number}} budget
 * @param {number} turn Says with which to start.
 */
function sampleBox(state, mesh, budget, turn) {
  const meshOf = readBabylonMesh(state.program, mesh);
  const isThin = mesh.hasThinInstances;
  const copies = isThin ? mesh.thinInstanceCount : 1 + mesh.instances.length;
  const count = mesh.getTotalVertices();
  const copyStep = Math.ceil(copies / budget.instances);
  const step = Math.min(Math.ceil((count * copies) / copyStep / budget.vertices), count);
  const box = new Box();
  for (let copy = turn % copyStep; copy < copies; copy += copyStep) {
    const instance = isThin ? meshOf(mesh, copy) : meshOf(mesh.instances[copy - 1] ?? mesh);
    const vertex = new CpuVertex(state, instance);
    const matrix = isThin && thinMatrix(mesh, copy).m;
    for (let id = (Math.floor(turn / copyStep) + copy) % step; id < count; id += step) {
      const { position } = vertex.load(id).warp('position');
      box.add(matrix ? transform3(position, matrix, 1) : position);
    }
  }
  return box;
}

/** Where one warp has been seen to take a mesh. It changes seldom, so that shadows keep still. */
class Reach {
  box = new Box();
  turn = 0;
  frame = -1;
  #recent = new Box();

  /**
   * @param {any} mesh
   * @param {Stack} applied
   */
  constructor(mesh, applied) {
    this.mesh = mesh;
    this.applied = applied;
  }

  /** @param {{instances: number, vertices: number}} budget */
  sample(budget) {
    const { mesh, applied } = this;
    this.frame = mesh.getScene().getFrameId();
    const turn = this.turn++;
    try {
      const seen = runOnCpu(babylonCpu, applied, mesh, (state) => sampleBox(state, mesh, budget, turn));
      this.#recent.join(seen);
      if (!this.box.holds(seen)) this.box.join(seen.padded(0.03));
    } catch (error) {
      // The GPU may still draw it, and if not, it is the draw that throws.
      applied.program.warnOnce(`a directional shadow map is fitted to the unwarped mesh (${error})`);
    }
    if (this.turn % samplesToShrink !== 0) return;
    if (this.#recent.size < this.box.size / 2) this.box = this.#recent.padded(0.03);
    this.#recent = new Box();
  }
}

/** @type {WeakMap<Stack, WeakMap<object, Reach>>} */
const reaches = new WeakMap();

/** @type {(mesh: any, warp: Stack) => Reach} */
function reachOf(mesh, warp) {
  let reach = reaches.get(warp)?.get(mesh);
  if (reach) return reach;
  reach = new Reach(mesh, warp);
  reaches.set(warp, (reaches.get(warp) ?? new WeakMap()).set(mesh, reach));
  return reach;
}

/**
 * Samples all that are new, and those that have waited longest.
 * @param {Reach[]} all
 * @param {number} frame
 */
function sampleReaches(all, frame) {
  for (const reach of all) if (reach.turn === 0) reach.sample(firstBudget);
  const due = all.filter((reach) => reach.frame !== frame).sort((a, b) => a.frame - b.frame);
  const chosen = due.slice(0, frameBudget.meshes);
  const instances = frameBudget.instances / chosen.length;
  const vertices = frameBudget.vertices / chosen.length;
  for (const reach of chosen) reach.sample({ instances, vertices });
}

/**
 * Runs an action while the casters' bounds hold their warped shapes.
 * @param {any[]} casters
 * @param {() => unknown} action
 */
function withWarpedBounds(casters, action) {
  /** @type {[any, Reach][]} */
  const warped = [];
  for (const node of casters) {
    for (const subMesh of node?.subMeshes ?? []) {
      const warp = stackOfPart(subMesh);
      if (warp) warped.push([node, reachOf(sourceOf(node), warp)]);
    }
  }
  if (warped.length === 0) return action();
  const frame = warped[0][0].getScene().getFrameId();
  sampleReaches([...new Set(warped.map(([, reach]) => reach))], frame);
  return withBounds(warped.map(([node, reach]) => [node, reach.box]), action);
}

/**
 * The lights and the cascaded generators that go by their casters' bounds.
 * @param {any} scene
 * @returns {any[]}
 */
export function shadowFitters(scene) {
  return scene.lights.flatMap((/** @type {any} */ light) => {
    if (!('autoUpdateExtends' in light)) return [];
    const generators = [...(light.getShadowGenerators()?.values() ?? [])];
    return [light, ...generators.filter((each) => each._computeShadowCastersBoundingInfo)];
  });
}

/**
 * @param {any} fitter
 * @returns {() => void} What undoes it.
 */
export function fitShadows(fitter) {
  if (fitter.getShadowMap) {
    return wrapMethod(fitter, '_computeShadowCastersBoundingInfo', (fit) =>
      withWarpedBounds(fitter.getShadowMap()?.renderList ?? [], fit),
    );
  }
  return wrapMethod(fitter, 'setShadowProjectionMatrix', (fit, matrix, view, casters) => {
    const isSettled = !fitter.autoUpdateExtends && fitter.orthoLeft !== Number.MAX_VALUE;
    const isFixed = isSettled || fitter.shadowFrustumSize > 0 || fitter.customProjectionMatrixBuilder;
    return withWarpedBounds(isFixed ? [] : casters, () => fit(matrix, view, casters));
  });
}
