// Shadows, outlines and pre-passes draw a mesh with a material that is not its own. WebGLRenderer
// has no hook that can change the material, but every draw goes through `renderBufferDirect`.

import { lastingHook, replaceMethod, setProperties, sharePatch, undoAll } from '../core/patches.js';
import { originsMark, stackOf, stacksVersion } from '../core/stack.js';
import { freeMeshTextures } from '../mesh/texture.js';
import { materialsOf } from './data.js';
import { refuseNodes, warpedMaterial } from './materials.js';
import { materialOf } from './scene.js';
import { uploadStack } from './upload.js';

/** @import { Stack } from '../core/stack.js' */

/** @type {any} The renderer and the viewer's camera of the latest draw. `pass` counts their changes. */
export const view = { renderer: undefined, camera: undefined, frame: 0, pass: 0 };

/** @type {(renderer: any, camera: any) => void} */
function takeView(renderer, camera) {
  const { frame } = renderer.info.render;
  if (renderer === view.renderer && camera === view.camera && frame === view.frame) return;
  Object.assign(view, { renderer, camera, frame, pass: view.pass + 1 });
}

/** OutlineEffect swaps the materials of every mesh. @param {any} material */
const isOutlineEffect = ({ uniforms }) => uniforms?.outlineThickness && uniforms.outlineAlpha;

/** @type {WeakMap<object, any[]>} The warped materials with which a mesh was drawn last. */
const latestMaterials = new WeakMap();

/**
 * The material that says which warps a draw has.
 * @param {any} object
 * @param {any} own
 * @param {number} slot Which of its materials that is.
 */
function standingMaterial(object, own, slot) {
  let latest = latestMaterials.get(object);
  if (own && isOutlineEffect(own)) return latest?.[slot];
  if (own?.[originsMark] && !latest) latestMaterials.set(object, (latest = []));
  if (latest) latest[slot] = own;
  return own;
}

/** @type {(object: any, material: any, group: any) => Stack | undefined} */
function ownStack(object, material, group) {
  const slot = Array.isArray(object.material) ? group?.materialIndex : 0;
  const standing = standingMaterial(object, materialOf(object, group), slot);
  return stackOf(object, material[originsMark] ? material : standing);
}

/** @typedef {{version: number, material: object, stack: Stack}} Likeness */

const likenessMark = Symbol('warpc.likeness');

/** @type {WeakMap<object, Likeness>} The latest for each material. */
const likenesses = new WeakMap();

/** @type {(first: Stack, second: Stack) => boolean} */
function isAlike(first, { program, links }) {
  return first.program === program && links.every(({ applied, space }, at) => !space && applied === first.links[at].applied);
}

/**
 * A stack with the warps of the mesh. Meshes that are alike share one, since a frame would otherwise
 * spend much of its time fetching each one's own from memory.
 * @type {typeof ownStack}
 */
function likeStack(object, material, group) {
  const [own, version] = [object.material, stacksVersion()];
  if (material !== own && material[originsMark]) return ownStack(object, material, group);
  /** @type {Likeness | undefined} */
  let likeness = object[likenessMark];
  if (likeness?.version === version && likeness.material === own) return likeness.stack;
  if (likeness) object[likenessMark] = undefined;
  const stack = ownStack(object, material, group);
  if (!stack || !own[originsMark]) return stack;
  likeness = likenesses.get(own);
  if (likeness?.version !== version || !isAlike(likeness.stack, stack)) likeness = { version, material: own, stack };
  likenesses.set(own, (object[likenessMark] = likeness));
  return stack;
}

/** @param {any} renderer */
function hookRenderer(renderer) {
  const render = renderer.renderBufferDirect;
  /** @type {(camera: any, scene: any, geometry: any, material: any, object: any, group: any) => void} */
  function draw(camera, scene, geometry, material, object, group) {
    const stack = likeStack(object, material, group);
    let used = material;
    if (stack) {
      // A shadow pass has no scene, and a camera of the light's.
      takeView(renderer, scene ? camera : view.camera);
      noteDraw(renderer, stack);
      used = warpedMaterial(renderer, material, stack, material !== materialOf(object, group));
      // The frame before is each mesh's own.
      uploadStack(view, (used.drawsMotion && ownStack(object, material, group)) || stack, object, geometry, used);
    }
    render.call(renderer, camera, scene, geometry, used, object, group);
  }
  const restore = replaceMethod(renderer, 'renderBufferDirect', draw);
  return undoAll(restore, setProperties(renderer, { [hookedMark]: true }));
}

/** @type {symbol} On a renderer whose draws are heard of. */
const hookedMark = Symbol('warpc.hooked');

/** @type {(renderer: any, stack: Stack) => void} */
function noteDraw(renderer, { links }) {
  for (const { applied } of links) {
    if (applied.drawnPass === view.pass) continue;
    applied.drawnPass = view.pass;
    [applied.drawnMillis] = applied.inputs.millis();
    const patches = applied.attachment?.patches;
    if (patches?.has(renderer)) continue;
    patches?.add(renderer, sharePatch(renderer, 'renderer', () => hookRenderer(renderer)));
  }
}

/**
 * Hears of the renderer before its first warped draw, and of the viewer in a shadow pass.
 * @type {(mesh: any, renderer: any, scene: unknown, camera: unknown) => void}
 */
function beforeDraw(mesh, renderer, _scene, camera) {
  if (renderer[hookedMark]) return takeView(renderer, camera);
  for (const material of materialsOf(mesh)) {
    const stack = stackOf(mesh, material);
    if (!stack) continue;
    if (renderer.isWebGPURenderer) refuseNodes(stack.program);
    takeView(renderer, camera);
    noteDraw(renderer, stack);
  }
}

const hookRender = lastingHook('onBeforeRender', beforeDraw);
const hookShadow = lastingHook('onBeforeShadow', beforeDraw);

/** @param {any} mesh */
export function hookMesh(mesh) {
  return undoAll(hookRender(mesh), hookShadow(mesh), () => {
    delete mesh[likenessMark];
    [mesh, mesh.geometry].forEach(freeMeshTextures);
  });
}

/** For the meshes that only have a warped material. */
export const hookMaterial = lastingHook('onBeforeRender', (material, renderer, _scene, camera, _geometry, mesh) => {
  const stack = !renderer[hookedMark] && stackOf(mesh, material);
  if (!stack) return;
  takeView(renderer, camera);
  noteDraw(renderer, stack);
});
