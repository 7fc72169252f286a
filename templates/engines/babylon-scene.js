// A warp goes on materials, but passes, culling and picking go by meshes. This finds the meshes
// that have a warped material, before every frame, and lets go of those that no longer do.

import { feedPasses, warpPasses } from './babylon-passes.js';
import { warpPicking } from './babylon-picking.js';
import { fitShadows, shadowFitters } from './babylon-shadows.js';
import { freeMeshTextures } from './mesh-data.js';
import { override } from './override.js';
import { overrideProperties, Patches, sharePatch } from './patches.js';

/** @import { AppliedWarp } from './babylon-material.js' */

/** @type {WeakMap<object, AppliedWarp>} */
export const materialWarps = new WeakMap();

/**
 * That of a sub-mesh's own material, whichever one the current pass has put in its place.
 * @param {any} subMesh
 */
function warpOfPart(subMesh) {
  const mesh = subMesh.getRenderingMesh();
  const material = mesh.material ?? defaultMaterialOf(mesh.getScene());
  return materialWarps.get(material?.getSubMaterial?.(subMesh.materialIndex) ?? material);
}

/** @param {any} scene Its getter would make one. */
const defaultMaterialOf = (scene) => scene._defaultMaterial;

/** @type {WeakMap<object, {warp: AppliedWarp, undo: () => void}>} */
const followedParts = new WeakMap();

/**
 * @param {any} subMesh
 * @returns {boolean} Whether it is warped.
 */
function followPart(subMesh) {
  const [warp, old] = [warpOfPart(subMesh), followedParts.get(subMesh)];
  if (warp === old?.warp) return Boolean(warp);
  old?.undo();
  if (warp) followedParts.set(subMesh, { warp, undo: warpPasses(subMesh, warp) });
  else followedParts.delete(subMesh);
  return Boolean(warp);
}

/**
 * Nothing bounds a warp, so its mesh is not culled.
 * @param {any} mesh
 * @returns {() => void} What undoes it.
 */
function stopCulling(mesh) {
  const { alwaysSelectAsActiveMesh } = mesh;
  const restoreFlag = overrideProperties(mesh, { alwaysSelectAsActiveMesh: true });
  const restoreClone = override(mesh, 'clone', (clone, ...rest) => {
    const copy = clone(...rest);
    copy.alwaysSelectAsActiveMesh = alwaysSelectAsActiveMesh;
    return copy;
  });
  return () => {
    restoreFlag();
    restoreClone();
  };
}

/** The meshes, lights, shadow generators and scenes that this module has changed. */
const scenePatches = new Patches();

/** @param {any} mesh */
function patchMesh(mesh) {
  scenePatches.add(
    mesh,
    sharePatch(mesh, 'babylon.unculled', () => stopCulling(mesh)),
    warpPicking(mesh, warpOfPart),
    ...(mesh.isAnInstance ? [] : [feedPasses(mesh, warpOfPart)]),
    () => [mesh, mesh.geometry].forEach(freeMeshTextures),
  );
}

/** @param {any} mesh */
function followMesh(mesh) {
  let isWarped = false;
  for (const subMesh of mesh.subMeshes ?? []) isWarped = followPart(subMesh) || isWarped;
  if (isWarped === scenePatches.has(mesh)) return;
  if (isWarped) patchMesh(mesh);
  else scenePatches.remove(mesh);
}

/** @param {any} scene */
function followScene(scene) {
  scene.meshes.forEach(followMesh);
  for (const fitter of shadowFitters(scene)) {
    if (!scenePatches.has(fitter)) scenePatches.add(fitter, fitShadows(fitter, warpOfPart));
  }
}

/**
 * Does that now, and before each frame for as long as the scene has a warped material.
 * @param {any} scene
 */
export function followMeshes(scene) {
  followScene(scene);
  if (!scene.materials.some((/** @type {object} */ each) => materialWarps.has(each))) {
    for (const each of [scene, ...shadowFitters(scene)]) scenePatches.remove(each);
  } else if (!scenePatches.has(scene)) {
    const observer = scene.onBeforeRenderObservable.add(followScene);
    scenePatches.add(scene, () => scene.onBeforeRenderObservable.remove(observer));
  }
}
