// What a warp does to three.js's objects under any renderer: rays, culling, clones, `point` and
// `bake`. A module for one renderer adds the shaders.

import { warpOnePoint } from './cpu-point.js';
import { createCpuWarp } from './cpu.js';
import { overrideProperties, Patches, sharePatch } from './patches.js';
import { checkUnwarped, warpMark } from './scene.js';
import { bakeGeometry } from './three-bake.js';
import { instancesOf, readThreeMesh, threeImage } from './three-cpu.js';
import { castWarpedRay } from './three-picking.js';
import { warpError, warpInterface } from './warp.js';

/** @import { PointInputs } from './cpu-point.js' */
/** @import { CpuEngine } from './cpu.js' */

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
 * @param {Target} target
 */
export function collectTarget(target) {
  /** @type {Mesh[]} */
  const meshes = [];
  /** @type {Material[]} */
  const materials = [];
  for (const item of /** @type {any[]} */ ([target].flat())) {
    if (item?.isMaterial) materials.push(item);
    else if (item?.isObject3D)
      item.traverse((/** @type {Mesh} */ at) => at.material && meshes.push(at));
    else throw warpError('expected an Object3D, a Material or an array of those');
  }
  materials.push(...meshes.flatMap((mesh) => mesh.material));
  if (materials.length === 0) throw warpError('there is no material in what was given');
  return { meshes, materials: [...new Set(materials)] };
}

/** @type {(mesh: any) => (ThreeScene | undefined)[]} The warp of each material. */
const warpsOf = (mesh) => [mesh.material].flat().map((material) => material?.[sceneMark]);

/**
 * Each warp of a mesh answers for the triangles of its own materials, and three.js for the rest.
 * @param {Mesh} mesh
 * @param {import('three').Raycaster} raycaster
 * @param {import('three').Intersection[]} hits
 */
function castAtMaterials(mesh, raycaster, hits) {
  const warps = warpsOf(mesh);
  for (const warp of new Set(warps)) {
    const warped = warp?.castRay(mesh, raycaster);
    const found = warped ?? [];
    if (!warped) Object.getPrototypeOf(mesh).raycast.call(mesh, raycaster, found);
    for (const hit of found) if (warps[hit.face?.materialIndex ?? 0] === warp) hits.push(hit);
  }
}

/**
 * Nothing bounds a warp, so its mesh is not culled. A `raycast` of the mesh's own stays.
 * @param {any} mesh
 */
function patchObject(mesh) {
  const { clone } = mesh;
  const flags = ['frustumCulled', 'perObjectFrustumCulled'].filter((flag) => mesh[flag]);
  /** @type {import('three').Mesh['raycast']} */
  const raycast = (raycaster, hits) => castAtMaterials(mesh, raycaster, hits);
  return overrideProperties(mesh, {
    ...Object.fromEntries(flags.map((flag) => [flag, false])),
    ...(!Object.hasOwn(mesh, 'raycast') && { raycast }),
    clone: (/** @type {boolean} */ recursive) => {
      const copy = clone.call(mesh, recursive);
      const warps = warpsOf(copy);
      for (const flag of flags) copy[flag] = true;
      for (const warp of warps) warp?.addMesh(copy);
      for (const flag of flags) copy[flag] ||= mesh[flag];
      return copy;
    },
  });
}

/**
 * Brings the matrices of a mesh and of its bones up to date, as the next draw will.
 * @param {any} mesh
 */
function poseMesh(mesh) {
  if (!mesh?.isObject3D || !mesh.geometry) throw warpError('expected a mesh, points or a line');
  for (const each of [mesh, ...(mesh.skeleton?.bones ?? [])]) each.updateWorldMatrix(true, false);
  if (mesh.skeleton) mesh.updateMatrixWorld();
}

/** Puts one set of values on materials and meshes, and remembers how to take it off. */
export class ThreeScene {
  #patches = new Patches();
  /** @type {Mesh | undefined} What `point` goes by. */
  #firstMesh;
  #patcher;

  /**
   * @param {Omit<CpuEngine, 'image'>} engine
   * @param {RendererPatcher} patcher
   */
  constructor(engine, patcher) {
    this.cpu = createCpuWarp({ ...engine, image: threeImage });
    this.#patcher = patcher;
  }

  /**
   * Changes nothing if any material is refused.
   * @param {Target} target
   */
  add(target) {
    const { meshes, materials } = collectTarget(target);
    /** @type {any[]} */
    const fresh = materials.filter((material) => !this.#patches.has(material));
    for (const material of fresh) {
      if (!material[cloneMark]) checkUnwarped(material, describeMaterial(material));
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
    const { clone } = material;
    const unmark = overrideProperties(material, {
      [warpMark]: warpInterface.name,
      [sceneMark]: this,
      [cloneMark]: isClone ? () => this.#patches.remove(material) : undefined,
      clone: () => {
        const copy = clone.call(material);
        this.#addMaterial(copy, true);
        return copy;
      },
    });
    this.#patches.add(material, unmark, this.#patcher.patchMaterial(material));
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

  remove() {
    this.#patches.removeAll();
    this.cpu.forget();
    this.#firstMesh = undefined;
  }

  /**
   * @param {Mesh} mesh
   * @param {import('three').Raycaster} raycaster
   */
  castRay(mesh, raycaster) {
    return castWarpedRay(this.cpu, mesh, raycaster);
  }

  /**
   * @template {import('three').Vector3 | number[]} Vector
   * @param {Vector} position
   * @param {PointInputs} inputs
   */
  point(position, inputs = {}) {
    const { mesh = this.#firstMesh, gl_InstanceID: id } = inputs;
    if (!mesh) return this.cpu.run((state) => warpOnePoint(state, undefined, position, inputs));
    poseMesh(mesh);
    const instances = instancesOf(mesh);
    const instance = instances.find((each) => id === undefined || (each.id ?? id) === id);
    if (!instance) throw warpError(`the mesh has no instance ${id ?? 'to go by'}`);
    return this.cpu.run((state) => {
      return warpOnePoint(state, readThreeMesh(mesh)(instance), position, inputs);
    });
  }

  /** @param {import('three').Object3D} mesh */
  bake(mesh) {
    poseMesh(mesh);
    return this.cpu.run((state) => bakeGeometry(state, mesh));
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
