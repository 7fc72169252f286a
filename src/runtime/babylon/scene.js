// Passes, culling and picking go by sub-meshes and instances, which come and go. This catches up with
// them before every frame.

import { Patches, sharePatch } from '../core/patches.js';
import { cullWarped } from './culling.js';
import { materialOfPart, stackOfPart } from './data.js';
import { refusalOf } from './material.js';
import { warpPasses } from './passes.js';
import { fitShadows, shadowFitters } from './shadows.js';

/** @import { Program, Stack } from '../core/stack.js' */

/**
 * For a material that a mesh was given after its warps.
 * @type {(stack: Stack, material: any) => void}
 */
function adoptMaterial({ links, program }, material) {
  if (refusalOf(material)) program.warnOnce(refusalOf(material));
  else for (const { applied } of links) applied.attachment?.patchMaterial(material);
}

/** All that is warped in one scene. */
class WarpedScene {
  /** @type {WeakMap<object, {program?: Program, material: object}>} What each sub-mesh's passes were given. */
  #parts = new WeakMap();
  /** The sub-meshes, meshes, lights and shadow generators. */
  patches = new Patches();

  /** @param {any} subMesh */
  #followPart(subMesh) {
    const stack = stackOfPart(subMesh);
    const old = this.#parts.get(subMesh);
    if (!stack && !old) return undefined;
    const material = materialOfPart(subMesh);
    if (stack?.program === old?.program && material === old?.material) return stack;
    this.patches.remove(subMesh);
    this.#parts.delete(subMesh);
    if (!stack) return undefined;
    this.#parts.set(subMesh, { program: stack.program, material });
    if (material) adoptMaterial(stack, material);
    this.patches.add(subMesh, warpPasses(subMesh, stack.program), cullWarped(subMesh, subMesh.getMesh()));
    return stack;
  }

  /** @param {any} node */
  followNode(node) {
    let stack;
    for (const subMesh of node.subMeshes ?? []) stack = this.#followPart(subMesh) ?? stack;
    if (!stack) return this.patches.remove(node);
    if (this.patches.has(node)) return;
    const { queries } = stack.links[0].applied.warp.parts;
    this.patches.add(node, cullWarped(node, node), queries?.warpPicking(node, stackOfPart) ?? (() => {}));
  }

  /** @param {any} scene */
  followLights(scene) {
    for (const fitter of shadowFitters(scene)) {
      if (!this.patches.has(fitter)) this.patches.add(fitter, fitShadows(fitter));
    }
  }
}

/** @type {WeakMap<object, WarpedScene>} */
const warpedScenes = new WeakMap();

/** @type {(scene: any, nodes?: any[]) => void} */
export function followScene(scene, nodes = scene.meshes) {
  const warped = warpedScenes.get(scene);
  if (!warped) return;
  for (const node of nodes) warped.followNode(node);
  warped.followLights(scene);
}

/**
 * @param {any} scene
 * @returns {() => void} What lets go of it. The last to do so leaves the scene as it was.
 */
export function watchScene(scene) {
  return sharePatch(scene, 'scene', () => {
    const warped = new WarpedScene();
    const observer = scene.onBeforeRenderObservable.add(() => followScene(scene));
    warpedScenes.set(scene, warped);
    return () => {
      scene.onBeforeRenderObservable.remove(observer);
      warpedScenes.delete(scene);
      warped.patches.removeAll();
    };
  });
}
