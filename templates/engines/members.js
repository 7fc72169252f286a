// The warp's functions take a struct as one parameter for each leaf. Users set it as they declared
// it, so this puts the leaves back into a tree.

import { warpError, warpUniforms } from './warp.js';

/** @import { WarpVariable } from './warp.js' */

/**
 * A uniform or a part of one. It has either `parts` or a `leaf`.
 * @typedef {object} Member
 * @property {string} name As the warp spells it: `waves[1].height`.
 * @property {(string | number)[]} steps The same as keys: `['waves', 1, 'height']`.
 * @property {Map<string | number, Member>} parts A struct's by name, or an array's by index.
 * @property {WarpVariable} [leaf] With the length and the default of this one place.
 */

/** @param {string} name */
function stepsOf(name) {
  return (name.match(/\w+/g) ?? []).map((step) => (/^\d/.test(step) ? Number(step) : step));
}

/**
 * Undoes the joining of arrays: `waves[].height` gives `waves[0].height`, `waves[1].height`...
 * @param {WarpVariable} uniform
 * @returns {WarpVariable[]}
 */
function splitLeaf(uniform) {
  const { name, path = name, length = 1, lengths = [length] } = uniform;
  if (!path.includes('[].')) return [{ ...uniform, name: path.replace('[]', '') }];
  const [count, ...inner] = lengths;
  const share = length / count;
  const defaults = /** @type {unknown[] | null} */ (uniform.default);
  return Array.from({ length: count }).flatMap((_, index) => {
    const given = defaults?.slice(index * share, (index + 1) * share);
    const element = { ...uniform, path: path.replace('[]', `[${index}]`), lengths: inner };
    if (inner.length > 0) return splitLeaf({ ...element, length: share, default: given });
    return splitLeaf({ ...element, length: undefined, default: given?.[0] });
  });
}

/** @type {Member} Its parts are the uniforms. */
export const allUniforms = { name: '', steps: [], parts: new Map() };

/**
 * @param {Member} parent
 * @param {string | number} step
 * @returns {Member}
 */
function addPart(parent, step) {
  const name = parent.name + (typeof step === 'number' ? `[${step}]` : `.${step}`);
  const part = { name: name.replace(/^\./, ''), steps: [...parent.steps, step], parts: new Map() };
  parent.parts.set(step, part);
  return part;
}

/** @param {WarpVariable} leaf */
function addLeaf(leaf) {
  let member = allUniforms;
  for (const step of stepsOf(leaf.name)) {
    const known = member.parts.get(step);
    // A uniform of the user's comes later than the built-in input that it hides, and replaces it.
    member = known && !known.leaf ? known : addPart(member, step);
  }
  member.leaf = leaf;
  return member;
}

/** The places whose values, end to end, make up each parameter. */
export const membersOf = new Map(
  warpUniforms
    .filter((each) => !each.precomputed)
    .map((each) => [each, splitLeaf(each).map(addLeaf)]),
);

/** @param {Member} member */
export function isList(member) {
  return member.parts.has(0);
}

/**
 * @param {Member} parent
 * @param {string | number} step
 * @param {string} name What the user asked for.
 */
export function findPart(parent, step, name) {
  const found = parent.parts.get(step);
  if (found) return found;
  let known = [...parent.parts.keys()].join(', ') || 'none';
  if (isList(parent)) known = `${parent.parts.size} elements`;
  if (parent.leaf) known = 'no members, and is set as a whole';
  const owner = parent === allUniforms ? 'it' : `"${parent.name}"`;
  throw warpError(`there is no uniform "${name}"; ${owner} has ${known}`);
}

/** @param {string} name */
export function findMember(name) {
  const isPath = /^\w+(\.\w+|\[\d+\])*$/.test(name);
  const steps = isPath ? stepsOf(name) : [name];
  return steps.reduce((parent, step) => findPart(parent, step, name), allUniforms);
}
