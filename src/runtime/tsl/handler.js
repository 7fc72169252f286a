// WebGLRenderer draws node materials through `setNodesHandler`, but their shadows with a plain depth
// material. So each shadow of a warped mesh is drawn with a node material in its place.

import { lastingHook, wrapMethod } from '../core/patches.js';
import { stackOf } from '../core/stack.js';
import { materialOf } from '../three/scene.js';
import { nameProgram, namespaceOf } from './materials.js';
import { draws } from './node.js';

/** @type {WeakMap<object, any>} The handler's own frame, by renderer. It shows only in an update. */
const frames = new WeakMap();

/** @type {WeakMap<object, {caster: any, toClip: any}>} By the material that casts the shadow. */
const casters = new WeakMap();

/**
 * The handler's camera is the viewer's, so this has a matrix of its own.
 * @param {any} renderer
 * @param {any} material
 */
function createCaster(renderer, material) {
  const { TSL } = namespaceOf(material);
  const toClip = TSL.uniform('mat4').onObjectUpdate((/** @type {any} */ frame) => void frames.set(renderer, frame));
  const caster = new (namespaceOf(material).MeshBasicNodeMaterial)();
  Object.assign(caster, { isShadowPassMaterial: true, fog: false, vertexNode: toClip.mul(TSL.vec4(TSL.positionLocal, 1)) });
  material.addEventListener('dispose', () => caster.dispose());
  casters.set(material, { caster, toClip });
  return { caster, toClip };
}

/** @type {(mesh: any, renderer: any, object: any, viewer: any, light: any, geometry: any, depth: any, group: any) => void} */
function beforeShadow(mesh, renderer, _object, _viewer, light, _geometry, depth, group) {
  const material = materialOf(mesh, group);
  const stack = renderer.isWebGLRenderer && material.isNodeMaterial && stackOf(mesh, material);
  if (!stack) return;
  for (const { applied } of stack.links) applied.attachment?.patchMaterial(material);
  const { caster, toClip } = casters.get(material) ?? createCaster(renderer, material);
  const { side, map, alphaMap, alphaTest } = depth;
  const positionNode = material.castShadowPositionNode ?? material.positionNode;
  // A new version is what has the handler update the nodes.
  Object.assign(caster, { side, map, alphaMap, alphaTest, positionNode, needsUpdate: true });
  toClip.value.multiplyMatrices(light.projectionMatrix, mesh.modelViewMatrix);
  const restore = wrapMethod(renderer, 'renderBufferDirect', (draw, camera, scene, geometry, _depth, ...rest) => {
    restore();
    const usual = material.warpcProgram;
    Object.assign(frames.get(renderer) ?? {}, { object: mesh, material: caster });
    draws.push({ mesh, camera, material, stack, usual });
    nameProgram(material, stack.program);
    // A buffer of uniforms is uploaded once for each of these.
    renderer.info.render.frame++;
    try {
      draw(camera, scene, geometry, caster, ...rest);
    } finally {
      draws.pop();
      material.warpcProgram = usual;
    }
  });
}

export const hookShadow = lastingHook('onBeforeShadow', beforeShadow);
