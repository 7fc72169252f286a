// Shadows, outlines and pre-passes draw a mesh with a material that is not its own. WebGLRenderer
// has no hook that can change the material, but every draw goes through `renderBufferDirect`.

import { sharePatch, undoAll, wrapMethod } from '../core/patches.js';

/** @import { Material, Mesh } from './scene.js' */

/**
 * A warp's part in a draw.
 * @typedef {object} DrawHooks
 * @property {(renderer: any, camera: any) => void} view Takes the renderer and the viewer's camera.
 * @property {(object: Mesh, geometry: any, material: Material) => Material} draw Prepares a draw,
 *   and gives the material to make it with.
 */

/** A warped material holds its DrawHooks here. Modules of other releases may call them. */
export const drawMark = Symbol.for('warpc.three.draw');

/** OutlineEffect swaps the materials of every mesh. @param {any} material */
const isOutlineEffect = ({ uniforms }) => uniforms?.outlineThickness && uniforms.outlineAlpha;

/** @type {WeakMap<object, any[]>} The materials with which a warped mesh was drawn last. */
const latestMaterials = new WeakMap();

/**
 * @param {any} object
 * @param {number} index Which of its materials.
 * @returns {DrawHooks | undefined}
 */
function hooksOf(object, index) {
  const isList = Array.isArray(object.material);
  const [own, slot] = isList ? [object.material[index], index] : [object.material, 0];
  let latest = latestMaterials.get(object);
  if (own && isOutlineEffect(own)) return latest?.[slot]?.[drawMark];
  if (own?.[drawMark] && !latest) latestMaterials.set(object, (latest = []));
  if (latest) latest[slot] = own;
  return own?.[drawMark];
}

/** @param {import('three').WebGLRenderer} renderer */
export function hookRenderer(renderer) {
  /** @type {Parameters<typeof wrapMethod>[2]} */
  const draw = (render, camera, scene, geometry, material, object, group) => {
    const ofMesh = hooksOf(object, group?.materialIndex ?? 0);
    /** @type {DrawHooks | undefined} */
    const hooks = Reflect.get(material, drawMark) ?? ofMesh;
    // A shadow pass has no scene, and a camera of the light's.
    hooks?.view(renderer, scene ? camera : undefined);
    const used = hooks?.draw(object, geometry, material) ?? material;
    render(camera, scene, geometry, used, object, group);
  };
  return sharePatch(renderer, 'three.renderer', () => wrapMethod(renderer, 'renderBufferDirect', draw));
}

/**
 * Tells a mesh's warps of the renderer before its first draw, and of the viewer in a shadow pass.
 * @param {Mesh} mesh
 */
export function hookMesh(mesh) {
  /** @type {Parameters<typeof wrapMethod>[2]} */
  function tellView(own, renderer, second, camera, ...rest) {
    for (const material of [mesh.material].flat()) {
      Reflect.get(material ?? {}, drawMark)?.view(renderer, camera);
    }
    own(renderer, second, camera, ...rest);
  }
  return sharePatch(mesh, 'three.mesh', () =>
    undoAll(wrapMethod(mesh, 'onBeforeRender', tellView), wrapMethod(mesh, 'onBeforeShadow', tellView)),
  );
}

/**
 * A material that follows another in everything, but has its own programs. The other stays as it
 * is, for the meshes that have no warp.
 * @param {any} material
 * @param {Material} fresh A new material, whose identity it takes.
 * @returns {Material}
 */
export function deriveMaterial(material, { id, uuid }) {
  return Object.create(material, {
    id: { value: id },
    uuid: { value: uuid },
    _listeners: { value: {} },
  });
}

/**
 * Hands on what three.js sets on a pass's material for one draw, and not through a property.
 * @param {any} renderer
 * @param {any} material
 * @param {any} derived
 */
export function followMaterial(renderer, material, derived) {
  derived.uniformsNeedUpdate = material.uniformsNeedUpdate;
  if (!material.isMeshDistanceMaterial) return;
  renderer.properties.get(derived).light = renderer.properties.get(material).light;
}
