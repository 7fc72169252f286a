// What a warp does to three.js's objects under any renderer: rays, culling, clones, `point` and
// `bake`. A module for one renderer adds the shaders.

import { Patches, setProperties, sharePatch, undoAll, wrapMethod } from '../core/patches.js';
import { checkUnwarped, warpMark } from '../core/scene.js';
import { queriesOf } from '../core/warp.js';

/** @import { AppliedWarp, BuiltInInputs } from '../core/uniforms.js' */
/** @import { Warp } from '../core/warp.js' */
/** @import { PointInputs } from '../cpu/point.js' */
/** @import { ThreeQueries } from './queries.js' */

/** @typedef {import('three').Material} Material */
/** @typedef {import('three').Mesh} Mesh */
/** @typedef {import('three').Object3D | Material} Warpable */
/** @typedef {Warpable | Warpable[]} Target */

/**
 * What a renderer's module does. Each patch returns what takes it off.
 * @typedef {object} RendererPatcher
 * @property {(material: Material) => void} checkMaterial Throws if it cannot be warped.
 * @property {(material: Material) => () => void} patchMaterial
 * @property {(mesh: Mesh) => () => void} patchMesh
 */

/** A warped material holds its ThreeScene here. Modules of other releases may call its methods. */
const sceneMark = Symbol.for('warpc.three.scene');

/** A clone holds what takes off the warp that it inherited, for another warp to take its place. */
const cloneMark = Symbol.for('warpc.three.clone');

/** @param {Material} material */
export function describeMaterial({ type, name }) {
  return name ? `the ${type} "${name}"` : `this ${type}`;
}

/**
 * The objects that a target draws, and all of its materials.
 * @param {Warp} warp
 * @param {Target} target
 */
export function collectTarget(warp, target) {
  /** @type {Mesh[]} */
  const meshes = [];
  /** @type {Material[]} */
  const materials = [];
  for (const item of /** @type {any[]} */ ([target].flat())) {
    if (item?.isMaterial) materials.push(item);
    else if (item?.isObject3D)
      item.traverse((/** @type {Mesh} */ at) => at.material && meshes.push(at));
    else throw warp.error('expected an Object3D, a Material or an array of those');
  }
  materials.push(...meshes.flatMap((mesh) => mesh.material));
  if (materials.length === 0) throw warp.error('there is no material in what was given');
  return { meshes, materials: [...new Set(materials)] };
}

/** @type {(mesh: any) => (ThreeScene | undefined)[]} The warp of each material. */
const warpsOf = (mesh) => [mesh.material].flat().map((material) => material?.[sceneMark]);

/**
 * Each warp of a mesh answers for the triangles of its own materials, and three.js for the rest.
 * @param {Mesh} mesh
 * @param {Mesh['raycast']} castPlain
 * @param {import('three').Raycaster} raycaster
 * @param {import('three').Intersection[]} hits
 */
function castAtMaterials(mesh, castPlain, raycaster, hits) {
  const warps = warpsOf(mesh);
  for (const warp of new Set(warps)) {
    const warped = warp?.castRay(mesh, raycaster);
    const found = warped ?? [];
    if (!warped) castPlain(raycaster, found);
    for (const hit of found) if (warps[hit.face?.materialIndex ?? 0] === warp) hits.push(hit);
  }
}

/**
 * Nothing bounds a warp, so its mesh is not culled. A `raycast` of the mesh's own stays.
 * @param {any} mesh
 */
function patchObject(mesh) {
  const flags = ['frustumCulled', 'perObjectFrustumCulled'].filter((flag) => mesh[flag]);
  const undos = [setProperties(mesh, Object.fromEntries(flags.map((flag) => [flag, false])))];
  if (!Object.hasOwn(mesh, 'raycast')) {
    undos.push(wrapMethod(mesh, 'raycast', (cast, ray, hits) => castAtMaterials(mesh, cast, ray, hits)));
  }
  const restoreClone = wrapMethod(mesh, 'clone', (clone, recursive) => {
    const copy = clone(recursive);
    for (const flag of flags) copy[flag] = true;
    for (const warp of warpsOf(copy)) warp?.addMesh(copy);
    for (const flag of flags) copy[flag] ||= mesh[flag];
    return copy;
  });
  return undoAll(...undos, restoreClone);
}

/** Puts one set of values on materials and meshes, and remembers how to take it off. */
export class ThreeScene {
  #patches = new Patches();
  /** @type {Mesh | undefined} What `point` goes by. */
  #firstMesh;
  /** @type {ThreeQueries | undefined} */
  #queries;
  #patcher;
  #warp;

  /**
   * @param {AppliedWarp} applied
   * @param {BuiltInInputs} inputs
   * @param {RendererPatcher} patcher
   */
  constructor(applied, inputs, patcher) {
    this.#warp = applied.warp;
    this.#queries = applied.warp.parts.queries?.(applied, inputs);
    this.#patcher = patcher;
  }

  /**
   * Changes nothing if any material is refused.
   * @param {Target} target
   */
  add(target) {
    const { meshes, materials } = collectTarget(this.#warp, target);
    /** @type {any[]} */
    const fresh = materials.filter((material) => !this.#patches.has(material));
    for (const material of fresh) {
      if (!material[cloneMark]) checkUnwarped(this.#warp, material, describeMaterial(material));
      this.#patcher.checkMaterial(material);
    }
    for (const material of fresh) material[cloneMark]?.();
    for (const material of fresh) this.#addMaterial(material, false);
    for (const mesh of meshes) this.addMesh(mesh);
    this.#firstMesh ??= meshes[0];
  }

  /**
   * @param {Material} material
   * @param {boolean} isClone
   */
  #addMaterial(material, isClone) {
    const unmark = setProperties(material, {
      [warpMark]: this.#warp.name,
      [sceneMark]: this,
      [cloneMark]: isClone ? () => this.#patches.remove(material) : undefined,
    });
    const restoreClone = wrapMethod(material, 'clone', (clone) => {
      const copy = clone();
      this.#addMaterial(copy, true);
      return copy;
    });
    this.#patches.add(material, unmark, restoreClone, this.#patcher.patchMaterial(material));
  }

  /**
   * Also for a mesh that is found, in a draw, to have one of the materials.
   * @param {Mesh} mesh
   */
  addMesh(mesh) {
    if (this.#patches.has(mesh)) return;
    const release = sharePatch(mesh, 'three.object', () => patchObject(mesh));
    this.#patches.add(mesh, release, this.#patcher.patchMesh(mesh));
  }

  /**
   * To be called at each draw.
   * @param {Mesh} mesh
   */
  noteDraw(mesh) {
    this.addMesh(mesh);
    this.#queries?.cpu.noteDraw();
  }

  remove() {
    this.#patches.removeAll();
    this.#queries?.cpu.forget();
    this.#firstMesh = undefined;
  }

  /**
   * @param {Mesh} mesh
   * @param {import('three').Raycaster} raycaster
   */
  castRay(mesh, raycaster) {
    return this.#queries?.castRay(mesh, raycaster);
  }

  /** @type {(use: string) => ThreeQueries} */
  #queriesFor(use) {
    return this.#queries ?? queriesOf(this.#warp, use);
  }

  /**
   * @template {import('three').Vector3 | number[]} Vector
   * @param {Vector} position
   * @param {PointInputs} inputs
   */
  point(position, inputs = {}) {
    const { mesh = this.#firstMesh } = inputs;
    return this.#queriesFor('point()').point(mesh, position, inputs);
  }

  /** @param {import('three').Object3D} mesh */
  bake(mesh) {
    return this.#queriesFor('bake()').bake(mesh);
  }

  /** What the module's function returns, besides the uniforms. */
  get calls() {
    return {
      add: this.add.bind(this),
      remove: this.remove.bind(this),
      point: this.point.bind(this),
      bake: this.bake.bind(this),
    };
  }
}
