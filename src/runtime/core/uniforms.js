import { findMember, findPart, isList, listMembers } from './members.js';
import { createPrecomputer } from './precompute.js';
import { checkTextureKind } from './textures.js';
import { componentCount, isInteger, isSampler } from './types.js';

/** @import { Member } from './members.js' */
/** @import { TextureKind } from './textures.js' */
/** @import { Warp, WarpVariable } from './warp.js' */

/**
 * A number, a boolean, one of the engine's vectors, colours, matrices or textures, an object with
 * a struct's members, or an array of those. Objects are kept by reference, so changing one later
 * changes the warp. `null` restores the default, which for a built-in input such as `time` is the
 * automatic value.
 * @typedef {number | boolean | object | null} WarpValue
 */

/** @typedef {Record<string, WarpValue>} WarpValues */

/**
 * @typedef {object} WarpControls
 * @property {Record<string, any>} uniforms The values by name, to read, assign or hand to a GUI.
 * @property {(name: string | WarpValues, value?: WarpValue) => void} set Sets one uniform, one
 *   member such as `waves[0].height`, or many.
 */

/**
 * How to read an engine's own objects.
 * @typedef {object} EngineValues
 * @property {(value: any, type: string) => boolean} isTexture
 * @property {(type: string) => string} [textureNoun] What a sampler takes, if not "a texture".
 * @property {(texture: any) => TextureKind | undefined} [textureKind] Undefined until it is known.
 * @property {(value: any, type: string) => ArrayLike<number> | undefined} components
 */

/**
 * The built-in inputs of one draw, each worked out only if the warp reads it.
 * @typedef {Record<string, () => number[]>} BuiltInInputs
 */

/** @param {WarpVariable} uniform */
function leafDefault({ type, length, builtin, default: given }) {
  if (builtin || isSampler(type)) return null;
  if (given !== null && given !== undefined) return structuredClone(given);
  const zero = type.startsWith('b') ? false : 0;
  const count = componentCount(type);
  const element = () => (count === 1 ? zero : Array(count).fill(zero));
  return length ? Array.from({ length }, element) : element();
}

/**
 * @param {Member} member
 * @returns {any}
 */
function defaultValue(member) {
  if (member.leaf) return leafDefault(member.leaf);
  const parts = [...member.parts].map(([step, part]) => [step, defaultValue(part)]);
  return Object.assign(isList(member) ? [] : {}, Object.fromEntries(parts));
}

/**
 * Lists a value's numbers, with NaN for anything that is not one.
 * @param {any} value
 * @param {string} type
 * @param {EngineValues} engine
 * @returns {number[]}
 */
function flattenValue(value, type, engine) {
  if (typeof value === 'number' || typeof value === 'boolean') return [Number(value)];
  if (Array.isArray(value)) return value.flatMap((item) => flattenValue(item, type, engine));
  if (value === null || typeof value !== 'object') return [NaN];
  return Array.from(
    'BYTES_PER_ELEMENT' in value ? value : (engine.components(value, type) ?? [NaN]),
  );
}

/**
 * @param {Warp} warp
 * @param {WarpVariable} sampler
 * @param {unknown} value
 * @param {EngineValues} engine
 */
function checkTexture(warp, sampler, value, engine) {
  const { name, type } = sampler;
  if (!value || !engine.isTexture(value, type)) {
    const noun = engine.textureNoun?.(type) ?? 'a texture';
    throw warp.error(`"${name}" is ${type[0] === 'i' ? 'an' : 'a'} ${type}, so it needs ${noun}`);
  }
  const kind = engine.textureKind?.(value);
  if (kind) checkTextureKind(warp, sampler, kind);
}

/** @param {number} number */
const isUint = (number) => number === number >>> 0;

/**
 * @param {Warp} warp
 * @param {WarpVariable} uniform
 * @param {number[]} numbers
 */
function checkNumbers(warp, { name, type, length }, numbers) {
  const count = componentCount(type) * (length ?? 1);
  const fits = { i: Number.isInteger, u: isUint }[type[0]] ?? Number.isFinite;
  if (numbers.length === count && numbers.every(fits)) return;
  const noun = type.startsWith('b') ? 'boolean' : `${isInteger(type) ? 'whole' : 'finite'} number`;
  const needs = count === 1 ? `a ${noun}` : `${count} ${noun}s`;
  const range = fits === isUint ? ' from 0 to 4294967295' : '';
  const declared = length ? `${type}[${length}]` : type;
  throw warp.error(`"${name}" has type ${declared}, so it needs ${needs}${range}`);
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
 * @param {Warp} warp
 * @param {Member} member
 * @param {any} value
 * @param {EngineValues} engine
 */
function checkValue(warp, member, value, engine) {
  const { leaf, parts } = member;
  if (value === null) return;
  if (!leaf) checkContainer(warp, member, value);
  else if (isSampler(leaf.type)) checkTexture(warp, leaf, value, engine);
  else checkNumbers(warp, leaf, flattenValue(value, leaf.type, engine));
  for (const [step, part] of parts) checkValue(warp, part, value[step] ?? null, engine);
}

/**
 * Holds one set of values: `controls` is the user's side, and `read` gives what to upload.
 * @param {Warp} warp
 * @param {EngineValues} engine
 * @param {WarpValues} initial
 */
function createUniforms(warp, engine, initial) {
  const { root, membersOf } = listMembers(warp);
  /** @type {Record<string, any>} */
  const values = defaultValue(root);

  /**
   * Makes any struct on the way that the user's objects left out.
   * @param {Member} member
   * @param {unknown} value
   */
  function store(member, value) {
    let [holder, at] = [values, root];
    for (const step of member.steps) {
      at = findPart(warp, at, step, member.name);
      if (at === member) holder[step] = value;
      else holder = holder[step] ??= defaultValue(at);
    }
  }

  /** @type {WarpControls['set']} */
  function set(name, value) {
    if (typeof name !== 'string') return Object.entries(name).forEach((entry) => set(...entry));
    const member = findMember(warp, root, name);
    checkValue(warp, member, value, engine);
    store(member, value ?? defaultValue(member));
  }

  /**
   * Members and textures change without passing through `set`, so they are checked here too.
   * @param {Member} member
   */
  function currentValue(member) {
    const { steps, leaf } = member;
    const isHidden = leaf?.builtin && root.parts.get(steps[0]) !== member;
    if (isHidden) return null;
    const value = steps.reduce((holder, step) => holder?.[step], values) ?? defaultValue(member);
    if (steps.length > 1 || isSampler(leaf?.type ?? '')) checkValue(warp, member, value, engine);
    return value;
  }

  /**
   * @param {WarpVariable} uniform
   * @param {BuiltInInputs} inputs
   * @returns {any} A texture or null, a number for a scalar, or else a flat list of numbers.
   */
  function read(uniform, inputs) {
    if (uniform.precomputed) return precomputed(inputs);
    const parts = membersOf.get(uniform)?.map(currentValue) ?? [];
    if (isSampler(uniform.type)) return parts[0];
    const value = parts[0] === null ? inputs[uniform.name]() : parts;
    const numbers = flattenValue(value, uniform.type, engine);
    return numbers.length === 1 ? numbers[0] : numbers;
  }

  const precomputed = createPrecomputer(warp, read);
  set(initial);
  const uniforms = new Proxy(values, {
    set(_values, name, value) {
      set(String(name), value);
      return true;
    },
  });
  return { controls: { uniforms, set }, read };
}

/**
 * @typedef {object} WarpOptions
 * @property {boolean} [weld] Gives all the vertices in one place one normal, so that a move along
 *   it opens no hard edge.
 */

/**
 * A warp with the values and options of one call of its module's function.
 * @typedef {object} AppliedWarp
 * @property {Warp} warp
 * @property {WarpControls} controls
 * @property {(uniform: WarpVariable, inputs: BuiltInInputs) => any} read
 * @property {boolean} weld
 */

/** @type {(warp: Warp, engine: EngineValues, values: WarpValues, options: WarpOptions) => AppliedWarp} */
export function applyValues(warp, engine, values, options) {
  const uniforms = createUniforms(warp, engine, values);
  const { weld = false, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown) throw warp.error(`there is no option "${unknown}": the only one is "weld"`);
  if (typeof weld !== 'boolean') throw warp.error('the option "weld" needs a boolean');
  return { warp, ...uniforms, weld };
}
