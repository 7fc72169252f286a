// A warp goes on materials, but passes, culling and picking go by meshes. This finds the meshes
// that have a warped material, before every frame, and lets go of those that no longer do.

import { Patches, setProperties, sharePatch, undoAll, wrapMethod } from '../core/patches.js';
import { freeMeshTextures } from '../mesh/texture.js';
import { feedPasses, warpPasses } from './passes.js';
import { fitShadows, shadowFitters } from './shadows.js';

/** @import { SceneWarp } from './material.js' */

/**
 * Nothing bounds a warp, so its mesh is not culled.
 * @param {any} mesh
 * @returns {() => void} What undoes it.
 */
function stopCulling(mesh) {
  const { alwaysSelectAsActiveMesh } = mesh;
  const restoreFlag = setProperties(mesh, { alwaysSelectAsActiveMesh: true });
  const restoreClone = wrapMethod(mesh, 'clone', (clone, ...rest) => {
    const copy = clone(...rest);
    copy.alwaysSelectAsActiveMesh = alwaysSelectAsActiveMesh;
    return copy;
  });
  return undoAll(restoreFlag, restoreClone);
}

/** All that is warped in one scene. */
class WarpedScene {
  /** @type {Map<object, SceneWarp>} Those of an asset container need not be in the scene yet. */
  materials = new Map();
  /** @type {WeakMap<object, SceneWarp | undefined>} What each sub-mesh's passes were given. */
  #parts = new WeakMap();
  /** The sub-meshes, meshes, lights and shadow generators, and the scene. */
  #patches = new Patches();
  /** The meshes that rays meet warped. */
  #pickable = new Patches();
  #scene;

  /** @param {any} scene */
  constructor(scene) {
    this.#scene = scene;
  }

  /**
   * That of a sub-mesh's own material, whichever one the current pass has put in its place.
   * @param {any} subMesh
   */
  #warpOf = (subMesh) => {
    // The getter of the default material would make one.
    const material = subMesh.getRenderingMesh().material ?? this.#scene._defaultMaterial;
    return this.materials.get(material?.getSubMaterial?.(subMesh.materialIndex) ?? material);
  };

  /**
   * @param {any} subMesh
   * @returns {SceneWarp | undefined}
   */
  #followPart(subMesh) {
    const warp = this.#warpOf(subMesh);
    if (warp === this.#parts.get(subMesh)) return warp;
    this.#patches.remove(subMesh);
    this.#parts.set(subMesh, warp);
    if (warp) this.#patches.add(subMesh, warpPasses(subMesh, warp));
    return warp;
  }

  /** @param {any} mesh */
  #patchMesh(mesh) {
    this.#patches.add(
      mesh,
      sharePatch(mesh, 'babylon.unculled', () => stopCulling(mesh)),
      ...(mesh.isAnInstance ? [] : [feedPasses(mesh, this.#warpOf)]),
      () => [mesh, mesh.geometry].forEach(freeMeshTextures),
    );
  }

  /** @param {any} mesh */
  #followMesh(mesh) {
    let isWarped = false;
    let queries;
    for (const subMesh of mesh.subMeshes ?? []) {
      const applied = this.#followPart(subMesh);
      isWarped ||= Boolean(applied);
      queries ??= applied?.warp.parts.queries;
    }
    if (!isWarped) this.#patches.remove(mesh);
    else if (!this.#patches.has(mesh)) this.#patchMesh(mesh);
    if (!queries) this.#pickable.remove(mesh);
    else if (!this.#pickable.has(mesh)) this.#pickable.add(mesh, queries.warpPicking(mesh, this.#warpOf));
  }

  /** Catches up with the scene now, and before each frame for as long as it has a warped material. */
  follow() {
    const scene = this.#scene;
    if (this.materials.size === 0) {
      this.#patches.removeAll();
      this.#pickable.removeAll();
      this.#parts = new WeakMap();
      return;
    }
    for (const mesh of scene.meshes) this.#followMesh(mesh);
    for (const fitter of shadowFitters(scene)) {
      if (!this.#patches.has(fitter)) this.#patches.add(fitter, fitShadows(fitter, this.#warpOf));
    }
    if (this.#patches.has(scene)) return;
    const observer = scene.onBeforeRenderObservable.add(() => this.follow());
    this.#patches.add(scene, () => scene.onBeforeRenderObservable.remove(observer));
  }
}

/** @type {WeakMap<object, WarpedScene>} */
const warpedScenes = new WeakMap();

/** @param {import('@babylonjs/core').Material} material */
export function warpedSceneOf(material) {
  const scene = material.getScene();
  const warped = warpedScenes.get(scene) ?? new WarpedScene(scene);
  warpedScenes.set(scene, warped);
  return warped;
}
