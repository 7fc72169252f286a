// A warp's uniforms as a tree, as users name them.

/** @import { Warp, WarpVariable } from './warp.js' */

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

/**
 * @param {Member} root
 * @param {WarpVariable} leaf
 */
function addLeaf(root, leaf) {
  let member = root;
  for (const step of stepsOf(leaf.name)) {
    const known = member.parts.get(step);
    // A uniform of the user's comes later than the built-in input that it hides, and replaces it.
    member = known && !known.leaf ? known : addPart(member, step);
  }
  member.leaf = leaf;
  return member;
}

/**
 * The parts of `root` are the uniforms. `membersOf` has the places whose values, end to end, make up
 * each parameter.
 * @param {Warp} warp
 */
export function listMembers({ uniforms, parts }) {
  /** @type {Member} */
  const root = { name: '', steps: [], parts: new Map() };
  /** @type {Map<WarpVariable, Member[]>} */
  const membersOf = new Map();
  for (const uniform of uniforms) {
    const leaves = uniform.precomputed ? [] : (parts.structs?.splitLeaf(uniform) ?? [uniform]);
    membersOf.set(uniform, leaves.map((leaf) => addLeaf(root, leaf)));
  }
  return { root, membersOf };
}

/** @param {Member} member */
export function isList(member) {
  return member.parts.has(0);
}

/**
 * @param {Warp} warp
 * @param {Member} parent
 * @param {string | number} step
 * @param {string} name What the user asked for.
 */
export function findPart(warp, parent, step, name) {
  const found = parent.parts.get(step);
  if (found) return found;
  let known = [...parent.parts.keys()].join(', ') || 'none';
  if (isList(parent)) known = `${parent.parts.size} elements`;
  if (parent.leaf) known = 'no members, and is set as a whole';
  const owner = parent.name ? `"${parent.name}"` : 'it';
  throw warp.error(`there is no uniform "${name}"; ${owner} has ${known}`);
}

/** @type {(warp: Warp, root: Member, name: string) => Member} */
export function findMember(warp, root, name) {
  const isPath = /^\w+(\.\w+|\[\d+\])*$/.test(name);
  const steps = isPath ? stepsOf(name) : [name];
  return steps.reduce((parent, step) => findPart(warp, parent, step, name), root);
}
