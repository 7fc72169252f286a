// Which warps a mesh has. It has those that it was given and those of its material, in the order of
// the calls. That list is its stack, which passes, rays and bounds all go by.

import { hashOf } from './warp.js';

/** @import { AppliedWarp } from './uniforms.js' */
/** @import { Warp } from './warp.js' */

/**
 * One call's warp on one mesh.
 * @typedef {object} Link
 * @property {AppliedWarp} applied
 * @property {boolean} [isGiven] If not, the mesh only has the material.
 * @property {number[]} [space] From the mesh's space to that of the model which it is part of.
 */

/**
 * How a material came by a warp. A mesh's first warp is `shared` with the others that have its
 * material. A clone's warp gives way to a new one, and is then `replaced`.
 * @typedef {'given' | 'shared' | 'cloned' | 'replaced'} Origin
 */

/** @typedef {{warp: Warp, isPlaced: boolean, fragment: string}} Layer */

/** @typedef {ReturnType<typeof createProgram>} Program All that a shader rests on: no values. */

/** @typedef {{links: Link[], program: Program}} Stack */

/** A material holds its origins here, so one that a library derives from it has them too. */
export const originsMark = Symbol('warpc.origins');

/** @type {(material: any) => Map<AppliedWarp, Origin>} */
export const originsOf = (material) => material?.[originsMark] ?? new Map();

/**
 * @typedef {object} MeshRecord
 * @property {Map<AppliedWarp, Link>} links
 * @property {number} version When its stacks were worked out.
 * @property {Map<unknown, Stack | undefined>} stacks By material.
 */

/** @type {WeakMap<object, MeshRecord>} */
export const meshRecords = new WeakMap();

let version = 0;

/** To be called after any change to links or origins. */
export const invalidateStacks = () => version++;

export const stacksVersion = () => version;

/**
 * @param {number} key
 * @param {Layer[]} layers
 * @param {boolean} weld
 */
function createProgram(key, layers, weld) {
  const warps = layers.map(({ warp }) => warp);
  const attributes = warps.flatMap(({ meshAttributes }) => meshAttributes);
  const byName = new Map(attributes.map((each) => [each.name, each]));
  const { error, warnOnce } = warps[warps.length - 1];
  const clash = attributes.find(({ name, type }) => byName.get(name)?.type !== type);
  if (clash) throw error(`another warp of the mesh has another type for the attribute "${clash.name}"`);
  const pixel = warps.find((warp) => warp.pixel)?.parts.pixel;
  pixel?.checkStack(warps);
  return {
    key,
    layers,
    pixel,
    /** @type {any} It is there whenever a layer needs it. */
    fits: warps.find(({ parts }) => parts.fits)?.parts.fits,
    weld,
    error,
    warnOnce,
    meshAttributes: [...byName.values()],
    readsPlacement: warps.some(({ readsPlacement }) => readsPlacement),
    reads: (/** @type {string} */ input) => warps.some(({ reads }) => reads(input)),
  };
}

/** @type {Map<string, Program>} */
const programs = new Map();

/**
 * @param {Link[]} links
 * @returns {Stack}
 */
export function createStack(links) {
  // Welding changes the normal that they all start from.
  const weld = links.some(({ applied }) => applied.weld);
  const layers = links.map(({ applied: { warp, fragment }, space }) => {
    return { warp, isPlaced: Boolean(space), fragment };
  });
  const name = layers.map(({ warp, isPlaced, fragment }) => [warp.key, isPlaced, fragment]).join() + weld;
  const program = programs.get(name) ?? createProgram(1 + hashOf(name), layers, weld);
  programs.set(name, program);
  return { links, program };
}

/**
 * @param {MeshRecord | undefined} record
 * @param {unknown} material
 */
function warpsOf(record, material) {
  const origins = originsOf(material);
  const given = [...(record?.links.values() ?? [])].filter(({ isGiven }) => isGiven);
  const own = given.map(({ applied }) => applied);
  const warps = new Set(own);
  for (const [applied, origin] of origins) {
    // A mesh with a call of its own does not also take its neighbour's call of the same module.
    const isSuperseded = origin === 'shared' && own.some(({ warp }) => warp === applied.warp);
    if (origin === 'replaced') warps.delete(applied);
    else if (!isSuperseded) warps.add(applied);
  }
  // A derived material may still list a warp that has been taken off its base.
  return [...warps].filter(({ attachment }) => attachment?.isActive).sort((a, b) => a.order - b.order);
}

/**
 * Nothing if the mesh has no warp with that material. Without a mesh, what the material brings.
 * @param {object | undefined} mesh
 * @param {any} material
 */
export function stackOf(mesh, material) {
  const record = mesh && meshRecords.get(mesh);
  if (record?.version === version) {
    const known = record.stacks.get(material);
    if (known) return known;
  }
  if (!record && !material?.[originsMark]) return undefined;
  const links = warpsOf(record, material).map((applied) => {
    return mesh && applied.attachment ? applied.attachment.link(mesh) : { applied };
  });
  const stack = links.length ? createStack(links) : undefined;
  const linked = mesh && meshRecords.get(mesh);
  if (!linked) return stack;
  // A mesh whose materials keep changing must not hold on to them all.
  if (linked.version !== version || linked.stacks.size > 64) linked.stacks.clear();
  linked.version = version;
  linked.stacks.set(material, stack);
  return stack;
}

/**
 * The stack that `point` and `bake` go by: the mesh's own if the warp is in it.
 * @param {AppliedWarp} applied
 * @param {object | undefined} mesh
 * @param {unknown[]} materials
 */
export function stackWith(applied, mesh, materials) {
  const stacks = materials.map((material) => stackOf(mesh, material));
  const own = stacks.find((stack) => stack?.links.some((link) => link.applied === applied));
  return own ?? createStack([{ applied }]);
}
