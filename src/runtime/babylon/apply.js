// Puts a warp on the materials of Babylon.js.

import { setProperties, wrapMethod } from '../core/patches.js';
import { checkEngine, checkUnwarped, warpMark, watchPointer } from '../core/scene.js';
import { applyValues } from '../core/uniforms.js';
import { createWarp, queriesOf } from '../core/warp.js';
import { createCpuWarp } from '../cpu/state.js';
import { babylonValues } from './data.js';
import { babylonImage } from './images.js';
import { addPlugin, babylonInputs, describeMaterial } from './material.js';
import { warpedSceneOf } from './scene.js';

/** @import { AppliedWarp, WarpControls, WarpOptions, WarpValues } from '../core/uniforms.js' */
/** @import { Definition, Warp } from '../core/warp.js' */
/** @import { PointInputs } from '../cpu/point.js' */
/** @import { Material, SceneWarp } from './material.js' */
/** @import { queries } from './queries.js' */

/** @typedef {import('@babylonjs/core').Node | Material} Warpable */
/** @typedef {Warpable | Warpable[]} Target */
/**
 * @typedef {Pick<typeof import('@babylonjs/core'), 'MaterialPluginBase'> & Record<string, unknown>}
 *   Babylon
 */

/**
 * Whether a material, or a class that it extends, has a shader with the parts that the warp needs.
 * @param {any} material
 * @returns {boolean}
 */
function takesPlugins(material) {
  if (!material?.getClassName) return false;
  const known = ['StandardMaterial', 'PBRBaseMaterial', 'OpenPBRMaterial'];
  return known.includes(material.getClassName()) || takesPlugins(Object.getPrototypeOf(material));
}

/** A clone keeps here what takes its inherited warp off, so that it can be given another. */
const inheritedMark = Symbol.for('warpc.inherited');

/** @param {Material[]} materials */
function followScenes(materials) {
  for (const scene of new Set(materials.map(warpedSceneOf))) scene.follow();
}

/** @type {(warp: Warp, material: Material) => void} */
function checkMaterial(warp, material) {
  const label = describeMaterial(material);
  if (!Reflect.get(material, inheritedMark)) checkUnwarped(warp, material, label);
  if (!takesPlugins(material)) {
    throw warp.error(
      `${label} cannot be warped: only standard and PBR materials can. ` +
        'For a shader of your own, use warpc -t function',
    );
  }
  /** @type {any} */
  const engine = material.getScene().getEngine();
  const version = engine.constructor.Version;
  if (parseInt(version) < 7) throw warp.error(`it needs Babylon.js 7.0 or later, and this is ${version}`);
  if (engine.webGLVersion !== 2) throw warp.error(`${label} cannot be warped: that needs WebGL 2`);
}

/**
 * The meshes of a node and of its descendants.
 * @param {any} target
 * @returns {any[]}
 */
function collectMeshes(target) {
  if (Array.isArray(target)) return target.flatMap(collectMeshes);
  if (!target?.getChildMeshes) return [];
  return [target, ...target.getChildMeshes()].filter((node) => node.getTotalVertices?.() > 0);
}

/**
 * @param {Warp} warp
 * @param {any} target
 * @returns {Material[]}
 */
function collectMaterials(warp, target) {
  if (Array.isArray(target)) return target.flatMap((each) => collectMaterials(warp, each));
  if (target?.subMaterials) return target.subMaterials.filter(Boolean);
  if (target?.needAlphaBlending) return [target];
  if (!target?.getChildMeshes) throw warp.error('expected a Node, a Material or an array of those');
  return collectMeshes(target).flatMap((node) => {
    const mesh = node.sourceMesh ?? node;
    // Warping the scene's default material would warp every mesh that has none.
    mesh.material ??= mesh.getScene().defaultMaterial.clone(mesh.name);
    return collectMaterials(warp, mesh.material);
  });
}

/** Puts one set of values on materials, and remembers how to take it off. */
class BabylonWarp {
  /** @type {Map<Material, () => void>} For each, what takes the warp off again. */
  #patched = new Map();
  /** @type {WeakMap<object, SceneWarp>} */
  #byScene = new WeakMap();
  /** @type {any} What `point` goes by: the first mesh, or failing that a scene. */
  #firstMesh;
  /** @type {any} */
  #firstScene;
  #Plugin;
  #applied;

  /**
   * @param {Babylon['MaterialPluginBase']} Plugin
   * @param {AppliedWarp} applied
   */
  constructor(Plugin, applied) {
    this.#Plugin = Plugin;
    this.#applied = applied;
  }

  /** @param {import('@babylonjs/core').Scene} scene */
  #warpIn(scene) {
    let warp = this.#byScene.get(scene);
    if (warp) return warp;
    const inputs = babylonInputs(scene);
    warp = { ...this.#applied, inputs, cpu: createCpuWarp(this.#applied, inputs, babylonImage) };
    this.#byScene.set(scene, warp);
    return warp;
  }

  /**
   * @param {any} material
   * @param {boolean} isClone
   */
  #patch(material, isClone) {
    const warp = this.#warpIn(material.getScene());
    const removePlugin = addPlugin(this.#Plugin, material, warp);
    const restoreClone = wrapMethod(material, 'clone', (clone, ...rest) => this.#patch(clone(...rest), true));
    const unmark = setProperties(material, {
      [warpMark]: this.#applied.warp.name,
      [inheritedMark]: isClone && (() => this.#release([material])),
    });
    const { materials } = warpedSceneOf(material);
    materials.set(material, warp);
    const disposal = material.onDisposeObservable.add(() => {
      this.#patched.delete(material);
      materials.delete(material);
    });
    this.#patched.set(material, () => {
      removePlugin();
      restoreClone();
      unmark();
      material.onDisposeObservable.remove(disposal);
      materials.delete(material);
      warp.cpu.forget();
    });
    return material;
  }

  /** @param {Material[]} materials */
  #release(materials) {
    for (const material of materials) {
      this.#patched.get(material)?.();
      this.#patched.delete(material);
    }
    followScenes(materials);
  }

  /**
   * Changes nothing if any material is refused.
   * @param {Target} target
   */
  add(target) {
    const { warp } = this.#applied;
    /** @type {any[]} */
    const materials = [...new Set(collectMaterials(warp, target))];
    if (materials.length === 0) throw warp.error('there is no material in what was given');
    const fresh = materials.filter((material) => !this.#patched.has(material));
    for (const material of fresh) checkMaterial(warp, material);
    for (const material of fresh) if (material[inheritedMark]) material[inheritedMark]();
    for (const material of fresh) this.#patch(material, false);
    followScenes(materials);
    this.#firstMesh ??= collectMeshes(target)[0];
    this.#firstScene ??= materials[0].getScene();
  }

  remove() {
    this.#release([...this.#patched.keys()]);
    this.#firstMesh = undefined;
  }

  /**
   * Where a point of a mesh's own space goes, and the normal there.
   * @template {import('@babylonjs/core').Vector3 | number[]} Vector
   * @param {Vector} position
   * @param {PointInputs} inputs
   */
  point(position, inputs = {}) {
    if (this.#firstMesh?.isDisposed()) this.#firstMesh = undefined;
    const { mesh = this.#firstMesh } = inputs;
    const { warp } = this.#applied;
    /** @type {typeof queries} */
    const { poseNode, pointOnNode } = queriesOf(warp, 'point()');
    if (mesh) poseNode(warp, mesh);
    const { cpu } = this.#warpIn(mesh?.getScene() ?? this.#firstScene);
    return cpu.run((state) => pointOnNode(state, mesh, position, inputs));
  }

  /**
   * A geometry of the warped mesh, in its own space.
   * @param {import('@babylonjs/core').AbstractMesh} mesh
   */
  bake(mesh) {
    const { warp } = this.#applied;
    /** @type {typeof queries} */
    const { poseNode, bakeNode } = queriesOf(warp, 'bake()');
    poseNode(warp, mesh);
    return this.#warpIn(mesh.getScene()).cpu.run((state) => bakeNode(state, mesh));
  }
}

/** @param {Definition} definition */
export function defineWarp(definition) {
  const warp = createWarp(definition);
  watchPointer(warp);

  /**
   * Warps every material of a target, and its meshes in every pass and for every ray.
   * @param {Babylon} babylon The BABYLON namespace, or just this class.
   * @param {Target} target A node with all its descendants, a material, or an array of those.
   * @param {WarpValues} [values] Uniforms to start at other than their defaults.
   * @param {WarpOptions} [options]
   * @returns {WarpControls & Pick<BabylonWarp, 'add' | 'remove' | 'point' | 'bake'>}
   */
  return function applyWarp(babylon, target, values = {}, options = {}) {
    checkEngine(warp, babylon, 'BABYLON', ['MaterialPluginBase']);
    const applied = applyValues(warp, babylonValues, values, options);
    const patcher = new BabylonWarp(babylon.MaterialPluginBase, applied);
    patcher.add(target);
    return {
      ...applied.controls,
      add: patcher.add.bind(patcher),
      remove: patcher.remove.bind(patcher),
      point: patcher.point.bind(patcher),
      bake: patcher.bake.bind(patcher),
    };
  };
}
