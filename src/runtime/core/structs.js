// The part for a warp that has structs, blocks or arrays of samplers. Its functions take one parameter
// for each leaf, but users set a struct as they declared it.

import { findPart, isList } from './members.js';

/** @import { Member } from './members.js' */
/** @import { Warp, WarpVariable } from './warp.js' */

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

/**
 * @param {Warp} warp
 * @param {Member} member A struct, or an array of structs or samplers.
 * @param {any} value
 */
function checkContainer(warp, member, value) {
  const { name, parts } = member;
  if (isList(member)) {
    if (Array.isArray(value) && value.length === parts.size) return;
    throw warp.error(`"${name}" needs an array of length ${parts.size}`);
  }
  const names = [...parts.keys()];
  const isPlain = Boolean(value) && Object.getPrototypeOf(value) === Object.prototype;
  // An instance of a class has other properties too, but in a literal one is a slip.
  if (isPlain) Object.keys(value).forEach((key) => findPart(warp, member, key, `${name}.${key}`));
  else if (Array.isArray(value) || !names.some((key) => key in Object(value))) {
    throw warp.error(`"${name}" needs an object with the members ${names.join(', ')}`);
  }
}

/**
 * @param {Member} member
 * @param {any} value
 * @returns {any} With new structs and arrays round the same leaves.
 */
function copyValue(member, value) {
  if (member.leaf || !value) return value;
  const parts = [...member.parts].map(([step, part]) => [step, copyValue(part, value[step])]);
  return Object.assign(isList(member) ? [] : {}, Object.fromEntries(parts));
}

export const structs = { splitLeaf, checkContainer, copyValue };
