// What the Babylon.js module knows of the engine's textures, values and geometries.

import { stackOf } from '../core/stack.js';
import { blankTexture } from '../core/textures.js';
import { viewInputs } from '../core/view.js';
import { invertMatrix, multiplyMatrices } from '../cpu/vectors.js';

/** @import { Link } from '../core/stack.js' */
/** @import { EngineValues } from '../core/uniforms.js' */
/** @import { Warp } from '../core/warp.js' */

/**
 * As much of an InternalTexture as it takes to be bound.
 * @param {WebGLTexture} texture
 * @param {string} type That of the sampler.
 */
export function wrapTexture(texture, type) {
  return {
    isCube: type.endsWith('Cube'),
    is3D: type.endsWith('3D'),
    is2DArray: type.endsWith('Array'),
    _hardwareTexture: { underlyingResource: texture },
  };
}

/**
 * What an unset sampler reads.
 * @param {WebGL2RenderingContext} gl
 * @param {string} type
 */
export function standIn(gl, type) {
  return wrapTexture(blankTexture(gl, type), type);
}

/** @type {(warp: Warp, latest: {scene: any}) => ReturnType<typeof viewInputs>} The part for the camera and the pointer. */
export function view(warp, latest) {
  // The scene's own matrices are the light's during a shadow pass, but the camera's are not.
  const camera = () => /** @type {import('@babylonjs/core').Camera} */ (latest.scene.activeCamera);
  return viewInputs(warp, {
    canvas: () => latest.scene.getEngine().getRenderingCanvas(),
    worldToClip: () => camera().getTransformationMatrix().asArray(),
    cameraPosition: () => camera().getWorldMatrix().getTranslation().asArray(),
    viewMatrix: () => Array.from(camera().getViewMatrix().asArray()),
    projectionMatrix: () => Array.from(camera().getProjectionMatrix().asArray()),
  });
}

/** @param {any} node A mesh, or an instance of one. */
export const sourceOf = (node) => node.sourceMesh ?? node;

/** @type {(mesh: any) => any[]} */
export const materialsOf = (mesh) => (mesh?.material?.subMaterials ?? [mesh?.material]).filter(Boolean);

/** @param {any} subMesh Gives its own material, whichever one a pass has put in its place. */
export function materialOfPart(subMesh) {
  const mesh = subMesh.getRenderingMesh();
  // The getter of the default material would make one.
  const material = mesh.material ?? mesh.getScene()._defaultMaterial;
  return material?.subMaterials ? material.subMaterials[subMesh.materialIndex] : material;
}

/** @param {any} subMesh */
export const stackOfPart = (subMesh) => stackOf(subMesh.getRenderingMesh(), materialOfPart(subMesh));

/** @type {(link: Link, node: any) => any} */
function rootOf({ applied }, node) {
  let root = node.parent;
  while (root && !applied.attachment?.roots.has(root)) root = root.parent;
  return root;
}

/**
 * Whether a mesh's instances are parts of the same model, as the wheels of a loaded car are. If not,
 * they are copies of it.
 * @type {(link: Link, mesh: any, root: any) => boolean}
 */
const sharesModel = (link, mesh, root) =>
  mesh.instances.length > 0 && mesh.instances.every((/** @type {any} */ each) => rootOf(link, each) === root);

/**
 * From a node's space to its model's. One that has left its model keeps the place that it had there.
 * @param {Link} link
 * @param {any} node
 */
export function spaceOf(link, node) {
  if (!link.space) return undefined;
  const mesh = sourceOf(node);
  const root = rootOf(link, mesh);
  const back = root && invertMatrix(root.getWorldMatrix().m);
  if (!back) return link.space;
  const placed = node !== mesh && sharesModel(link, mesh, root) ? node : mesh;
  return multiplyMatrices(link.space, back, placed.getWorldMatrix().m);
}

/**
 * The same for a draw. Where instances have places of their own, it is from the world, and a 1 in
 * its last row says so.
 * @type {(link: Link, mesh: any) => number[] | undefined}
 */
export function shaderSpaceOf(link, mesh) {
  const root = link.space && rootOf(link, mesh);
  const back = root && sharesModel(link, mesh, root) && invertMatrix(root.getWorldMatrix().m);
  return back ? back.fill(1, 3, 4) : spaceOf(link, mesh);
}

/** @type {EngineValues} */
export const babylonValues = {
  components: (value) => value.asArray?.(),
  options: { reach: 'number' },
};

/** @type {(warp: Warp, mesh: import('@babylonjs/core').Mesh) => void} */
export function checkGeometry(warp, mesh) {
  /** @type {Record<number, 'i' | 'u'>} Babylon.js turns smaller integers into floats. */
  const formats = { [WebGL2RenderingContext.INT]: 'i', [WebGL2RenderingContext.UNSIGNED_INT]: 'u' };
  warp.parts.variables?.checkIntegers?.(warp, (name) => {
    const buffer = mesh.getVertexBuffer(name);
    return buffer ? (formats[buffer.type] ?? 'float') : undefined;
  });
  warp.parts.variables?.checkMatrices?.(warp, 'Babylon.js', ({ name }) => mesh.getVertexBuffer(name));
}
