// The warp "{{name}}" for Babylon.js, written by warpc.
//
//   import applyWarp from './this-file.js';
//   const warp = applyWarp(BABYLON, mesh);
//   warp.set('name', value);

import { bakeNode, pointOnNode, poseNode } from './babylon-bake.js';
import { babylonValues } from './babylon-data.js';
import { babylonImage } from './babylon-images.js';
import { addPlugin, babylonInputs, describeMaterial } from './babylon-material.js';
import { warpedSceneOf } from './babylon-scene.js';
import { createCpuWarp } from './cpu.js';
import { readOptions } from './mesh-data.js';
import { override } from './override.js';
import { overrideProperties } from './patches.js';
import { checkEngine, checkUnwarped, warpMark } from './scene.js';
import { createUniforms } from './uniforms.js';
import { warpError, warpInterface } from './warp.js';

/** @import { AppliedWarp, Material } from './babylon-material.js' */
/** @import { PointInputs } from './cpu-point.js' */
/** @import { WarpOptions } from './mesh-data.js' */
/** @import { WarpControls, WarpValues } from './uniforms.js' */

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

/** @param {Material} material */
function checkMaterial(material) {
  const label = describeMaterial(material);
  if (!Reflect.get(material, inheritedMark)) checkUnwarped(material, label);
  if (!takesPlugins(material)) {
    throw warpError(
      `${label} cannot be warped: only standard and PBR materials can. ` +
        'For a shader of your own, use warpc -t function',
    );
  }
  /** @type {any} */
  const engine = material.getScene().getEngine();
  const version = engine.constructor.Version;
  if (parseInt(version) < 7) throw warpError(`it needs Babylon.js 7.0 or later, and this is ${version}`);
  if (engine.webGLVersion !== 2) throw warpError(`${label} cannot be warped: that needs WebGL 2`);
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
 * @param {any} target
 * @returns {Material[]}
 */
function collectMaterials(target) {
  if (Array.isArray(target)) return target.flatMap(collectMaterials);
  if (target?.subMaterials) return target.subMaterials.filter(Boolean);
  if (target?.needAlphaBlending) return [target];
  if (!target?.getChildMeshes) throw warpError('expected a Node, a Material or an array of those');
  return collectMeshes(target).flatMap((node) => {
    const mesh = node.sourceMesh ?? node;
    // Warping the scene's default material would warp every mesh that has none.
    mesh.material ??= mesh.getScene().defaultMaterial.clone(mesh.name);
    return collectMaterials(mesh.material);
  });
}

/** Puts one set of values on materials, and remembers how to take it off. */
class BabylonWarp {
  /** @type {Map<Material, () => void>} For each, what takes the warp off again. */
  #patched = new Map();
  /** @type {WeakMap<object, AppliedWarp>} */
  #byScene = new WeakMap();
  /** @type {any} What `point` goes by: the first mesh, or failing that a scene. */
  #firstMesh;
  /** @type {any} */
  #firstScene;
  #Plugin;
  #values;

  /**
   * @param {Babylon['MaterialPluginBase']} Plugin
   * @param {Pick<AppliedWarp, 'read' | 'weld'>} values
   */
  constructor(Plugin, values) {
    this.#Plugin = Plugin;
    this.#values = values;
  }

  /** @param {import('@babylonjs/core').Scene} scene */
  #warpIn(scene) {
    let warp = this.#byScene.get(scene);
    if (warp) return warp;
    const engine = { ...this.#values, inputs: babylonInputs(scene), image: babylonImage };
    this.#byScene.set(scene, (warp = { ...engine, cpu: createCpuWarp(engine) }));
    return warp;
  }

  /**
   * @param {any} material
   * @param {boolean} isClone
   */
  #patch(material, isClone) {
    const warp = this.#warpIn(material.getScene());
    const removePlugin = addPlugin(this.#Plugin, material, warp);
    const restoreClone = override(material, 'clone', (clone, ...rest) => this.#patch(clone(...rest), true));
    const unmark = overrideProperties(material, {
      [warpMark]: warpInterface.name,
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
    /** @type {any[]} */
    const materials = [...new Set(collectMaterials(target))];
    if (materials.length === 0) throw warpError('there is no material in what was given');
    const fresh = materials.filter((material) => !this.#patched.has(material));
    fresh.forEach(checkMaterial);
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
    if (mesh) poseNode(mesh);
    const { cpu } = this.#warpIn(mesh?.getScene() ?? this.#firstScene);
    return cpu.run((state) => pointOnNode(state, mesh, position, inputs));
  }

  /**
   * A geometry of the warped mesh, in its own space.
   * @param {import('@babylonjs/core').AbstractMesh} mesh
   */
  bake(mesh) {
    poseNode(mesh);
    return this.#warpIn(mesh.getScene()).cpu.run((state) => bakeNode(state, mesh));
  }
}

/**
 * Warps every material of a target, and its meshes in every pass and for every ray.
 * @param {Babylon} babylon The BABYLON namespace, or just this class.
 * @param {Target} target A node with all its descendants, a material, or an array of those.
 * @param {WarpValues} [values] Uniforms to start at other than their defaults.
 * @param {WarpOptions} [options]
 * @returns {WarpControls & Pick<BabylonWarp, 'add' | 'remove' | 'point' | 'bake'>}
 */
export default function applyWarp(babylon, target, values = {}, options = {}) {
  checkEngine(babylon, 'BABYLON', ['MaterialPluginBase']);
  const { controls, read } = createUniforms(babylonValues, values);
  const warp = new BabylonWarp(babylon.MaterialPluginBase, { read, ...readOptions(options) });
  warp.add(target);
  return {
    ...controls,
    add: warp.add.bind(warp),
    remove: warp.remove.bind(warp),
    point: warp.point.bind(warp),
    bake: warp.bake.bind(warp),
  };
}
