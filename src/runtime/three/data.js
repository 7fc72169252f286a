// What the three.js module knows of the engine's textures, values and geometries.

import { sceneInputs } from '../core/scene.js';
import { blankTexture } from '../core/textures.js';
import { isInteger, isOblongMatrix } from '../core/types.js';
import { multiplyMatrices } from '../cpu/vectors.js';

/** @import { Link } from '../core/stack.js' */
/** @import { TextureKind } from '../core/textures.js' */
/** @import { EngineValues } from '../core/uniforms.js' */
/** @import { Warp } from '../core/warp.js' */

/** The values of three.js's constants, since the whole namespace need not be passed. */
export const threeConstants = {
  IntType: 1013,
  signedTypes: [1010, 1011, 1013],
  integerFormats: [1029, 1031, 1032, 1033],
  nearestFilters: [1003, 1004],
};

/**
 * @param {any} texture
 * @returns {TextureKind}
 */
function threeTextureKind(texture) {
  const { signedTypes, integerFormats, nearestFilters } = threeConstants;
  const nearest = [texture.minFilter, texture.magFilter].every((at) => nearestFilters.includes(at));
  /** @type {TextureKind} */
  const kind = { prefix: '', shape: '2D', nearest };
  if (integerFormats.includes(texture.format)) {
    kind.prefix = signedTypes.includes(texture.type) ? 'i' : 'u';
  }
  const { isArrayTexture, isDataArrayTexture, isCompressedArrayTexture } = texture;
  if (isArrayTexture || isDataArrayTexture || isCompressedArrayTexture) kind.shape = '2DArray';
  if (texture.isData3DTexture) kind.shape = '3D';
  if (texture.isCubeTexture) kind.shape = 'Cube';
  return kind;
}

/** @type {Record<string, object>} For each type of sampler, what three.js takes for a texture. */
const standIns = {};

/**
 * What an unset sampler reads. Given null, three.js binds a blank texture, but never of integers.
 * @param {any} renderer
 * @param {string} type
 */
export function standIn(renderer, type) {
  if (!renderer || !isInteger(type)) return null;
  const texture = (standIns[type] ??= { version: 0 });
  renderer.properties.get(texture).__webglTexture = blankTexture(renderer.getContext(), type);
  return texture;
}

/**
 * three.js also leaves its revision in a global, for when only some classes are passed.
 * @param {Warp} warp
 * @param {object} three
 * @param {number} oldest
 */
export function checkRevision(warp, three, oldest) {
  const revision = Reflect.get(three, 'REVISION') ?? Reflect.get(globalThis, '__THREE__');
  if (!(parseInt(revision) < oldest)) return;
  throw warp.error(`it needs three.js r${oldest} or later, and this is r${revision}`);
}

/** @param {any} view It holds the `renderer` and the viewer's `camera` of the latest draw. */
export function threeInputs(view) {
  const projection = () => view.camera.projectionMatrix;
  return sceneInputs({
    canvas: () => view.renderer.domElement,
    worldToClip: () => projection().clone().multiply(view.camera.matrixWorldInverse).elements,
    cameraPosition: () => view.camera.matrixWorld.elements.slice(12, 15),
    viewMatrix: () => view.camera.matrixWorldInverse.elements,
    projectionMatrix: () => projection().elements,
  });
}

/**
 * From a mesh's space to its model's. One that has left its model keeps the place that it had there.
 * @param {Link} link
 * @param {any} mesh
 */
export function spaceOf({ applied, space }, mesh) {
  let root = space && mesh.parent;
  while (root && !applied.attachment?.roots.has(root)) root = root.parent;
  if (!space || !root) return space;
  mesh.matrix.toArray(space);
  for (let at = mesh.parent; at !== root; at = at.parent) multiplyMatrices(space, at.matrix.elements, space);
  return space;
}

/** @type {EngineValues} */
export const threeValues = {
  isTexture: (value) => value.isTexture === true,
  // A wrapper of a WebGLTexture does not say what it holds.
  textureKind: (texture) => (texture.isExternalTexture ? undefined : threeTextureKind(texture)),
  components: (value) => value.toArray?.(),
};

/**
 * How three.js hands a geometry's attribute to WebGL.
 * @param {any} attribute
 */
function attributeFormat({ array, gpuType, type }) {
  // A GLBufferAttribute has no array, but WebGL's name for its type.
  const { INT, UNSIGNED_INT } = WebGL2RenderingContext;
  if (array instanceof Int32Array || type === INT) return 'i';
  if (array instanceof Uint32Array || type === UNSIGNED_INT) return 'u';
  if (gpuType !== threeConstants.IntType) return 'float';
  if (array instanceof Int8Array || array instanceof Int16Array) return 'i';
  return array instanceof Float32Array ? 'float' : 'u';
}

/**
 * @param {Warp} warp
 * @param {import('three').BufferGeometry} geometry
 * @param {object} object
 */
export function checkGeometry(warp, { attributes }, object) {
  const { variables } = warp.parts;
  if (!variables) return;
  const hasMatrix = 'isInstancedMesh' in object || attributes.instanceMatrix;
  if (!hasMatrix && warp.attributes.some(({ name, type }) => name === 'instanceMatrix' && type[0] === 'm')) {
    throw warp.error('it reads "instanceMatrix", which only an InstancedMesh has');
  }
  variables.checkIntegers(warp, (name) => attributes[name] && attributeFormat(attributes[name]));
  variables.checkMatrices(warp, 'three.js', ({ name, type }) => isOblongMatrix(type) && attributes[name]);
}
