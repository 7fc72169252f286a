// Puts a warp on the meshes and materials of Babylon.js.

import { Attachment, attachmentMark } from '../core/attachment.js';
import { undoAll } from '../core/patches.js';
import { checkEngine, sceneInputs } from '../core/scene.js';
import { stackWith } from '../core/stack.js';
import { applyValues } from '../core/uniforms.js';
import { createWarp, queriesOf, sharedRuntime } from '../core/warp.js';
import { freeMeshTextures } from '../mesh/texture.js';
import { babylonValues, materialsOf, sourceOf, spaceOf } from './data.js';
import { addPlugin, refusalOf } from './material.js';
import { feedPasses } from './passes.js';
import { followScene, watchScene } from './scene.js';

/** @import { SceneAdapter } from '../core/attachment.js' */
/** @import { WarpOptions, WarpValues } from '../core/uniforms.js' */
/** @import { Definition, Warp } from '../core/warp.js' */
/** @import { PointInputs, SurfacePoint } from '../cpu/point.js' */
/** @import { queries } from './queries.js' */

/** @typedef {import('@babylonjs/core').Node | import('@babylonjs/core').Material} Warpable */
/** @typedef {Warpable | Warpable[]} Target */
/**
 * @typedef {Pick<typeof import('@babylonjs/core'), 'MaterialPluginBase'> & Record<string, unknown>}
 *   Babylon
 */

/** @type {(warp: Warp, material: any) => void} */
function checkMaterial(warp, material) {
  if (refusalOf(material)) throw warp.error(refusalOf(material));
  const engine = material.getScene().getEngine();
  const version = engine.constructor.Version;
  if (parseInt(version) < 7) throw warp.error(`it needs Babylon.js 7.0 or later, and this is ${version}`);
  if (engine.webGLVersion !== 2) throw warp.error('it needs WebGL 2');
}

/** @type {SceneAdapter['collect']} */
function collect(warp, target) {
  const items = [target].flat(Infinity);
  if (!items.every((item) => item?.needAlphaBlending || item?.getChildMeshes)) {
    throw warp.error('expected a Node, a Material or an array of those');
  }
  const roots = items.filter((item) => item.getChildMeshes);
  const nodes = roots.flatMap((root) => [root, ...root.getChildMeshes()]);
  const meshes = [...new Set(nodes.filter((node) => node.getTotalVertices?.() > 0).map(sourceOf))];
  // Warping the scene's default material would warp every mesh that has none.
  for (const mesh of meshes) mesh.material ??= mesh.getScene().defaultMaterial.clone(mesh.name);
  const materials = items.filter((item) => !item.getChildMeshes).flatMap((material) => materialsOf({ material }));
  return { roots, meshes, materials };
}

/** @param {any} mesh A skin takes such positions back to the model's units. */
function isQuantised(mesh) {
  const type = mesh.getVertexBuffer('position')?.type;
  return !mesh.skeleton && type >= WebGL2RenderingContext.BYTE && type <= WebGL2RenderingContext.UNSIGNED_SHORT;
}

/** @param {any} mesh */
function patchMesh(mesh) {
  const observer = mesh.onMaterialChangedObservable.add(() => followScene(mesh.getScene(), [mesh]));
  return undoAll(
    feedPasses(mesh),
    () => mesh.onMaterialChangedObservable.remove(observer),
    () => [mesh, mesh.geometry].forEach(freeMeshTextures),
  );
}

/** @param {Definition} definition */
function define(definition) {
  const warp = createWarp(definition);
  // This starts to listen for the pointer, which may be at rest by the first call.
  sceneInputs(warp, {});

  /**
   * Warps a target in every pass and for every ray.
   * @param {Babylon} babylon The BABYLON namespace, or just this class.
   * @param {Target} target A node with all its descendants, a material, or an array of those.
   * @param {WarpValues} [values] Uniforms to start at other than their defaults.
   * @param {WarpOptions} [options]
   */
  return function applyWarp(babylon, target, values = {}, options = {}) {
    checkEngine(warp, babylon, 'BABYLON', ['MaterialPluginBase']);
    const applied = applyValues(warp, babylonValues, values, options);
    /** @type {Set<any>} */
    const scenes = new Set();
    /** @type {{scene: any}} That of the latest draw. */
    const view = (applied.view = { scene: undefined });
    applied.inputs = sceneInputs(warp, view);
    const attachment = new Attachment(applied, {
      collect,
      materialsOf,
      hasInstances: (mesh) => mesh.hasThinInstances,
      isQuantised,
      checkMaterial,
      patchMesh,
      patchMaterial(material) {
        addPlugin(babylon.MaterialPluginBase, material);
        return watchScene(material.getScene());
      },
      refresh: (material) => void scenes.add(material.getScene()),
    });

    /** @param {() => void} change */
    function changeScenes(change) {
      change();
      for (const scene of scenes) followScene(scene);
      view.scene ??= [...scenes][0];
      scenes.clear();
    }

    /** @type {(use: string) => typeof queries} */
    const cpu = (use) => queriesOf(warp, use);
    /** @param {any} node */
    const stack = (node) => stackWith(applied, node && sourceOf(node), materialsOf(node));
    const add = (/** @type {Target} */ more) => changeScenes(() => attachment.add(more));
    add(target);
    return {
      ...applied.controls,
      of: applied.of,
      [attachmentMark]: attachment,
      add,
      remove: () => changeScenes(() => attachment.remove()),

      /**
       * @template {import('@babylonjs/core').Vector3 | number[]} Vector
       * @param {Vector} position
       * @param {PointInputs} inputs
       */
      point(position, inputs = {}) {
        if (attachment.firstMesh?.isDisposed()) attachment.firstMesh = undefined;
        const { mesh = attachment.firstMesh } = inputs;
        const link = mesh && !inputs.mesh && attachment.link(mesh);
        return cpu('point()').point(stack(mesh), mesh, position, inputs, () => link ? spaceOf(link, mesh) : undefined);
      },

      /** @type {(x: number, z: number, inputs?: PointInputs) => SurfacePoint<import('@babylonjs/core').Vector3> | null} */
      surface(x, z, { mesh = attachment.firstMesh, ...inputs } = {}) {
        return cpu('surface()').surface(stack(mesh), mesh, x, z, inputs);
      },

      bake: (/** @type {import('@babylonjs/core').AbstractMesh} */ mesh) => cpu('bake()').bake(stack(mesh), mesh),
    };
  };
}

/** @param {Definition} definition */
export const defineWarp = (definition) => sharedRuntime('babylon', define)(definition);
