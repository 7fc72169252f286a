// Gives a material the node that warps it. Meshes that share the material may have different warps,
// so the node builds whichever program the material names. That name is a plain property, which
// three.js takes into the key of its shaders.

import { wrapMethod } from '../core/patches.js';
import { describeMaterial } from '../three/scene.js';
import { createWarpNode, isWarpNode, programs, withoutWarp } from './node.js';

/** @import { Program } from '../core/stack.js' */
/** @import { Warp } from '../core/warp.js' */

/** @param {any} material Gives why it cannot be warped, if so. */
export function refusalOf(material) {
  const { isShaderMaterial, isSpriteMaterial, isSpriteNodeMaterial, isPointsNodeMaterial } = material;
  let reason = '';
  if (isShaderMaterial) reason = 'WebGPURenderer cannot draw it. For WebGLRenderer, use warpc -t three';
  if ((isSpriteMaterial || isSpriteNodeMaterial) && !isPointsNodeMaterial) reason = 'it has no surface';
  if (material.isLine2NodeMaterial) reason = 'its vertices are not the points of its line';
  return reason && `${describeMaterial(material)} cannot be warped: ${reason}`;
}

/** @type {(warp: Warp, material: any) => void} */
export function checkMaterial(warp, material) {
  if (refusalOf(material)) throw warp.error(refusalOf(material));
}

/** @type {WeakMap<object, () => void>} What takes each off. */
const pixelHooks = new WeakMap();

/** @type {(material: any, program: Program | undefined) => void} */
export function nameProgram(material, program) {
  const name = String(program?.key ?? '');
  if (program && !programs.has(name)) programs.set(name, program);
  material.warpcProgram = name;
  if (!program?.pixel || pixelHooks.has(material)) return;
  pixelHooks.set(material, program.pixel.hookMaterial(namespaces.get(material), material, programs));
}

/** @type {(material: any, program: Program | undefined) => void} For meshes that have not been met. */
export function setUsualProgram(material, program) {
  nameProgram(material, program);
  material.needsUpdate = true;
}

const slots = ['positionNode', 'castShadowPositionNode'];

/** @type {WeakMap<object, any>} The namespace with which each material was patched. */
const namespaces = new WeakMap();

/** @param {object} material Gives nothing unless it has been patched. */
export const namespaceOf = (material) => namespaces.get(material);

/**
 * Puts the warp back on top of a node that has been assigned since.
 * @param {any} material
 */
export function restoreNodes(material) {
  for (const slot of slots) {
    const node = material[slot];
    if (node ? isWarpNode(node) : slot !== 'positionNode') continue;
    material[slot] = createWarpNode(namespaces.get(material), material, node);
    material.needsUpdate = true;
  }
}

/**
 * @param {any} three
 * @param {any} material
 * @returns {() => void} What undoes it.
 */
export function patchMaterial(three, material) {
  const added = slots.filter((slot) => !(slot in material));
  // A copy of a node material comes with the node of its original.
  const unwrap = () => slots.forEach((slot) => material[slot] && (material[slot] = withoutWarp(material[slot])));
  unwrap();
  namespaces.set(material, three);
  nameProgram(material, undefined);
  restoreNodes(material);
  /** @type {Parameters<typeof wrapMethod>[2]} */
  function refuse(own, ...given) {
    const program = programs.get(material.warpcProgram);
    if (program) throw program.error('this module is for WebGPURenderer: for WebGLRenderer, use warpc -t three');
    own(...given);
  }
  const restoreHook = !material.isNodeMaterial && wrapMethod(material, 'onBeforeCompile', refuse);
  return () => {
    if (restoreHook) restoreHook();
    unwrap();
    pixelHooks.get(material)?.();
    pixelHooks.delete(material);
    namespaces.delete(material);
    delete material.warpcProgram;
    for (const slot of added) if (!material[slot]) delete material[slot];
    material.dispose();
    material.needsUpdate = true;
  };
}
