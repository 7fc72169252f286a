// For the length of a draw, has the material name the program of that mesh's warps.

import { lastingHook, undoAll } from '../core/patches.js';
import { originsMark, stackOf } from '../core/stack.js';
import { materialOf } from '../three/scene.js';
import { hookShadow } from './handler.js';
import { nameProgram, namespaceOf, refusalOf, restoreNodes } from './materials.js';
import { freeFitTextures } from './mesh.js';
import { draws } from './node.js';

/** @import { Stack } from '../core/stack.js' */

/**
 * For a material that the mesh was given after its warp, or that a pass draws it with.
 * @type {(stack: Stack, material: any) => boolean}
 */
function adoptMaterial({ links, program }, material) {
  const refusal = refusalOf(material);
  if (refusal) program.warnOnce(refusal);
  else for (const { applied } of links) applied.attachment?.patchMaterial(material);
  return !refusal;
}

/** @type {WeakMap<object, Map<any, number>>} For each mesh and material of a pass, the program last drawn. */
const drawnKeys = new WeakMap();

/**
 * three.js looks at a shader's key again only after its material has changed.
 * @type {(material: any, mesh: object, key: number) => void}
 */
function renewIfOther(material, mesh, key) {
  let keys = drawnKeys.get(mesh);
  if (!keys) drawnKeys.set(mesh, (keys = new Map()));
  if (keys.get(material) === key) return;
  keys.set(material, key);
  material.needsUpdate = true;
}

/** @type {(mesh: any, renderer: any, scene: any, camera: any, geometry: any, material: any, group: any) => void} */
function beforeDraw(mesh, renderer, scene, camera, _geometry, material, group) {
  const top = draws[draws.length - 1];
  if (top?.mesh === mesh && top.camera === camera) afterDraw(mesh);
  const stack = stackOf(mesh, material[originsMark] ? material : materialOf(mesh, group));
  if (stack && !namespaceOf(material) && !adoptMaterial(stack, material)) return;
  if (!namespaceOf(material)) return;
  restoreNodes(material);
  draws.push({ mesh, camera, material, stack, usual: material.warpcProgram });
  nameProgram(material, stack?.program);
  // WebGLRenderer keeps one program for all the meshes of a material.
  if (renderer.isWebGLRenderer) renewIfOther(material, material, stack?.program.key ?? 0);
  // Older releases do not build a mesh's shadow again when its material changes.
  if (scene.overrideMaterial) renewIfOther(scene.overrideMaterial, mesh, stack?.program.key ?? 0);
}

/** @param {object} mesh */
function afterDraw(mesh) {
  const top = draws[draws.length - 1];
  if (top?.mesh !== mesh) return;
  top.material.warpcProgram = top.usual;
  draws.pop();
}

const hookBefore = lastingHook('onBeforeRender', beforeDraw);
const hookAfter = lastingHook('onAfterRender', afterDraw);

/** @param {any} mesh */
export function hookMesh(mesh) {
  return undoAll(hookBefore(mesh), hookAfter(mesh), hookShadow(mesh), () => {
    for (const pass of drawnKeys.get(mesh)?.keys() ?? []) pass.needsUpdate = true;
    drawnKeys.delete(mesh);
    [mesh, mesh.geometry].forEach(freeFitTextures);
  });
}
