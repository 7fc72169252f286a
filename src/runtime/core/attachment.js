// Puts one call's warp on meshes and materials, in any engine that keeps a scene, and takes it off.

import { Patches, sharePatch, undoAll, wrapMethod } from './patches.js';
import { invalidateStacks, meshRecords, originsMark, originsOf, stackOf } from './stack.js';
import { identityMatrix } from './types.js';

/** @import { Link, Origin, Stack } from './stack.js' */
/** @import { AppliedWarp } from './uniforms.js' */
/** @import { Warp } from './warp.js' */

/**
 * What was passed. The roots are the objects themselves, and the meshes include their descendants.
 * @typedef {{roots: any[], meshes: any[], materials: any[]}} Contents
 */

/**
 * What an engine adds. A patch serves all warps, and returns what takes it off.
 * @typedef {object} SceneAdapter
 * @property {(warp: Warp, target: any) => Contents} collect
 * @property {(mesh: any) => any[]} materialsOf
 * @property {(mesh: any) => boolean} hasInstances Then each has a space of its own.
 * @property {(mesh: any) => boolean} isQuantised
 * @property {(warp: Warp, material: any) => void} checkMaterial Throws if it cannot be warped.
 * @property {(applied: AppliedWarp, mesh: any) => void} [prepareMesh] May throw too.
 * @property {(mesh: any) => () => void} patchMesh
 * @property {(material: any) => () => void} patchMaterial
 * @property {(material: any, usual?: Stack) => void} refresh Told of a change, and of the stack that
 *   most of the material's meshes will have.
 */

const quantisedMessage =
  "a mesh's positions are quantised, so its own space is not the model's: " +
  'pass the whole model or the parent of the mesh, or give it positions of floats';

/** @type {(material: any, applied: AppliedWarp, origin?: Origin) => void} */
function setOrigin(material, applied, origin) {
  const origins = new Map(originsOf(material));
  if (origin) origins.set(applied, origin);
  else origins.delete(applied);
  if (origins.size > 0) material[originsMark] = origins;
  else delete material[originsMark];
  invalidateStacks();
}

/** @type {symbol} What a module's function returns holds its Attachment here. */
export const attachmentMark = Symbol.for('warpc.attachment');

export class Attachment {
  /** The objects that were passed, and their clones. */
  roots = new WeakSet();
  isActive = false;
  /** @type {any} What `point` goes by. */
  firstMesh;
  /** Whatever else is to be undone by `remove`. */
  patches = new Patches();
  #clones = new Patches();
  #adapter;
  #applied;

  /**
   * @param {AppliedWarp} applied
   * @param {SceneAdapter} adapter
   */
  constructor(applied, adapter) {
    this.#applied = applied;
    this.#adapter = adapter;
    applied.attachment = this;
  }

  /**
   * Changes nothing if anything is refused.
   * @param {unknown} target
   */
  add(target) {
    const [adapter, { warp }] = [this.#adapter, this.#applied];
    const { roots, meshes, materials } = adapter.collect(warp, target);
    /** @type {Map<any, any>} Each material, with one of its meshes. */
    const used = new Map(materials.map((material) => [material, undefined]));
    for (const mesh of meshes) for (const material of adapter.materialsOf(mesh)) used.set(material, mesh);
    if (used.size === 0) throw warp.error('there is no material in what was given');
    for (const material of used.keys()) adapter.checkMaterial(warp, material);
    const passed = new Set(roots);
    for (const mesh of meshes) {
      if (this.#isShredded(mesh, !passed.has(mesh))) throw warp.error(quantisedMessage);
      adapter.prepareMesh?.(this.#applied, mesh);
    }

    this.isActive = true;
    for (const root of roots) this.roots.add(root);
    for (const material of used.keys()) this.#addMaterial(material, materials.includes(material));
    for (const mesh of meshes) Object.assign(this.link(mesh), { isGiven: true, space: this.#spaceFor(mesh) });
    for (const root of roots) this.#followClones(root);
    invalidateStacks();
    for (const [material, mesh] of used) this.#refresh(material, mesh);
    this.firstMesh ??= meshes[0];
  }

  remove() {
    this.isActive = false;
    invalidateStacks();
    this.#clones.removeAll();
    this.patches.removeAll();
    this.roots = new WeakSet();
    this.firstMesh = undefined;
  }

  /** @type {(mesh: any, isPart: boolean) => boolean} */
  #isShredded(mesh, isPart) {
    const hasOwnSpace = !isPart || this.#adapter.hasInstances(mesh);
    return this.#applied.warp.space === 'model' && hasOwnSpace && this.#adapter.isQuantised(mesh);
  }

  /** @param {any} mesh The engine fills the matrix in. */
  #spaceFor(mesh) {
    let root = mesh;
    while (root && !this.roots.has(root)) root = root.parent;
    const isPart = root && root !== mesh && !this.#adapter.hasInstances(mesh);
    return isPart && this.#applied.warp.space === 'model' ? [...identityMatrix] : undefined;
  }

  /** @param {any} object */
  #followClones(object) {
    if (this.#clones.has(object)) return;
    const restore = wrapMethod(object, 'clone', (clone, ...rest) => {
      const copy = clone(...rest);
      if (copy) this.#adopt(object, copy, this);
      return copy;
    });
    this.#clones.add(object, restore);
  }

  get drawnMillis() {
    return this.#applied.drawnMillis;
  }

  /**
   * Puts this warp wherever another is, and in its turn. For a warp that has been edited.
   * @param {Attachment} other
   */
  takeOver(other) {
    this.#applied.order = other.#applied.order;
    const { owners } = other.#clones;
    for (const owner of owners) if (other.roots.has(owner)) this.roots.add(owner);
    for (const owner of owners) this.#adopt(owner, owner, other);
  }

  /** @type {(original: any, copy: any, from: Attachment) => void} */
  #adopt(original, copy, from) {
    const origin = originsOf(original).get(from.#applied);
    const link = meshRecords.get(original)?.links.get(from.#applied);
    if (from.roots.has(original)) this.roots.add(copy);
    if (link) this.link(copy).isGiven = link.isGiven;
    // A clone is not in its model yet.
    if (link && from === this) this.link(copy).space = link.space?.slice();
    this.#followClones(copy);
    invalidateStacks();
    if (!origin) return;
    this.#mark(copy, origin === 'replaced' || from !== this ? origin : 'cloned');
    this.#refresh(copy);
  }

  /** @type {(material: any, isGiven: boolean) => void} */
  #addMaterial(material, isGiven) {
    for (const [other, origin] of originsOf(material)) {
      if (origin === 'cloned' && other !== this.#applied) setOrigin(material, other, 'replaced');
    }
    const origins = originsOf(material);
    const isFirst = [...origins.values()].every((origin) => origin === 'replaced');
    if (isGiven) this.#mark(material, 'given');
    else if (isFirst || origins.get(this.#applied) === 'replaced') this.#mark(material, 'shared');
    else this.patchMaterial(material);
  }

  /** @type {(material: any, origin: Origin) => void} */
  #mark(material, origin) {
    this.patchMaterial(material);
    this.#followClones(material);
    setOrigin(material, this.#applied, origin);
  }

  /** @type {(material: any, mesh?: any) => void} */
  #refresh(material, mesh) {
    const [shared, own] = [undefined, mesh].map((each) => stackOf(each, material));
    this.#adapter.refresh(material, own?.links.length === shared?.links.length ? own : shared);
  }

  /**
   * Also for one that a mesh is found to have been given since.
   * @param {any} material
   */
  patchMaterial(material) {
    if (this.patches.has(material)) return;
    const release = sharePatch(material, 'material', () => this.#adapter.patchMaterial(material));
    const unmark = () => setOrigin(material, this.#applied);
    this.patches.add(material, unmark, () => this.#refresh(material), release);
  }

  /**
   * Also for a mesh that is found to have one of the materials.
   * @param {any} mesh
   * @returns {Link}
   */
  link(mesh) {
    const applied = this.#applied;
    const record = meshRecords.get(mesh) ?? { links: new Map(), version: -1, stacks: new Map() };
    if (record.links.has(applied)) return record.links.get(applied);
    const link = { applied, isGiven: false, space: this.#spaceFor(mesh) };
    if (this.#isShredded(mesh, Boolean(link.space))) applied.warp.warnOnce(quantisedMessage);
    meshRecords.set(mesh, record);
    record.links.set(applied, link);
    const unlink = () => {
      record.links.delete(applied);
      if (record.links.size === 0) meshRecords.delete(mesh);
      invalidateStacks();
    };
    const release = sharePatch(mesh, 'mesh', () => this.#adapter.patchMesh(mesh));
    this.patches.add(mesh, undoAll(unlink, release));
    this.#followClones(mesh);
    return link;
  }
}
