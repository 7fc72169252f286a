// What a warp does to three.js's objects under any renderer: rays, culling, `point` and `bake`. A
// module for one renderer adds the shaders.

import { Attachment, attachmentMark } from '../core/attachment.js';
import { undoAll, wrapMethod } from '../core/patches.js';
import { stackOf, stackWith } from '../core/stack.js';
import { queriesOf } from '../core/warp.js';
import { cullWarped } from './culling.js';
import { materialsOf, spaceOf } from './data.js';

/** @import { SceneAdapter } from '../core/attachment.js' */
/** @import { AppliedWarp } from '../core/uniforms.js' */
/** @import { Warp } from '../core/warp.js' */
/** @import { PointInputs, SurfacePoint } from '../cpu/point.js' */
/** @import { ThreeQueries } from './queries.js' */

/** @typedef {import('three').Material} Material */
/** @typedef {import('three').Mesh} Mesh */
/** @typedef {import('three').Object3D | Material} Warpable */
/** @typedef {Warpable | Warpable[]} Target */

/** @param {Material} material */
export function describeMaterial({ type, name }) {
  return name ? `the ${type} "${name}"` : `this ${type}`;
}

/** @type {(mesh: any, group?: {materialIndex?: number} | null) => any} */
export function materialOf({ material }, group) {
  return Array.isArray(material) ? material[group?.materialIndex ?? 0] : material;
}

/** @type {SceneAdapter['collect']} */
function collect(warp, target) {
  const items = [target].flat();
  if (!items.every((item) => item?.isMaterial || item?.isObject3D)) {
    throw warp.error('expected an Object3D, a Material or an array of those');
  }
  const roots = items.filter((item) => item.isObject3D);
  /** @type {any[]} */
  const meshes = [];
  // A sprite has no surface.
  for (const root of roots) root.traverse((/** @type {any} */ at) => at.material && !at.isSprite && meshes.push(at));
  return { roots, meshes, materials: items.filter((item) => item.isMaterial) };
}

/** @param {any} mesh A skin takes such positions back to the model's units. */
function isQuantised({ geometry, isSkinnedMesh }) {
  const position = geometry?.attributes.position;
  return !isSkinnedMesh && position?.array?.BYTES_PER_ELEMENT <= 2 && !position.isFloat16BufferAttribute;
}

/**
 * Each stack of a mesh answers for the triangles of its own materials, and three.js for the rest.
 * @param {Mesh} mesh
 * @param {Mesh['raycast']} castPlain
 * @param {import('three').Raycaster} raycaster
 * @param {import('three').Intersection[]} hits
 */
function castAtMaterials(mesh, castPlain, raycaster, hits) {
  const stacks = materialsOf(mesh).map((material) => stackOf(mesh, material));
  const names = stacks.map((stack) => stack?.links.map(({ applied }) => applied.order).join());
  for (const name of new Set(names)) {
    const stack = stacks[names.indexOf(name)];
    const warped = stack?.links[0].applied.warp.parts.queries?.castRay(stack, mesh, raycaster);
    const found = warped ?? [];
    if (!warped) castPlain(raycaster, found);
    for (const hit of found) if (names[hit.face?.materialIndex ?? 0] === name) hits.push(hit);
  }
}

/**
 * A `raycast` of the mesh's own stays.
 * @param {any} mesh
 */
function patchObject(mesh) {
  const undos = [cullWarped(mesh)];
  if (!Object.hasOwn(mesh, 'raycast')) {
    undos.push(wrapMethod(mesh, 'raycast', (cast, ray, hits) => castAtMaterials(mesh, cast, ray, hits)));
  }
  return undoAll(...undos);
}

/**
 * @param {Pick<SceneAdapter, 'checkMaterial' | 'prepareMesh' | 'patchMesh' | 'patchMaterial' | 'refresh'>} renderer
 * @returns {SceneAdapter}
 */
export function threeAdapter(renderer) {
  return {
    ...renderer,
    collect,
    materialsOf: (mesh) => materialsOf(mesh).filter(Boolean),
    hasInstances: (mesh) => Boolean(mesh.isInstancedMesh || mesh.isBatchedMesh),
    isQuantised,
    patchMesh: (mesh) => undoAll(...[patchObject(mesh), renderer.patchMesh(mesh)].reverse()),
  };
}

/**
 * Applies a warp, and gives what the module's function returns.
 * @param {AppliedWarp} applied
 * @param {SceneAdapter} adapter
 * @param {Target} target
 */
export function attach(applied, adapter, target) {
  const attachment = new Attachment(applied, adapter);
  attachment.add(target);
  /** @type {(use: string) => ThreeQueries} */
  const queries = (use) => queriesOf(applied.warp, use);
  const stack = (/** @type {any} */ mesh) => stackWith(applied, mesh, materialsOf(mesh));
  return {
    ...applied.controls,
    of: applied.of,
    [attachmentMark]: attachment,
    add: (/** @type {Target} */ more) => attachment.add(more),
    remove: () => attachment.remove(),

    /**
     * @template {import('three').Vector3 | number[]} Vector
     * @param {Vector} position
     * @param {PointInputs} inputs
     */
    point(position, inputs = {}) {
      const { mesh = attachment.firstMesh } = inputs;
      const link = mesh && !inputs.mesh && attachment.link(mesh);
      return queries('point()').point(stack(mesh), mesh, position, inputs, () => link ? spaceOf(link, mesh) : undefined);
    },

    /** @type {(x: number, z: number, inputs?: PointInputs) => SurfacePoint<import('three').Vector3> | null} */
    surface(x, z, { mesh = attachment.firstMesh, ...inputs } = {}) {
      return queries('surface()').surface(stack(mesh), mesh, x, z, inputs);
    },

    bake: (/** @type {import('three').Object3D} */ mesh) => queries('bake()').bake(stack(mesh), mesh),
  };
}
