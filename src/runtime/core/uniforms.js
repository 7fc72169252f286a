import { findMember, findPart, isList, listMembers } from './members.js';
import { componentCount, isInteger, isSampler } from './types.js';

/** @import { Attachment } from './attachment.js' */
/** @import { Member } from './members.js' */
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
 * @property {(value: any, type: string) => ArrayLike<number> | undefined} components
 * @property {Record<string, string>} [options] The types of those that only this engine takes.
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
 * @param {Member} member
 * @param {any} value
 * @param {EngineValues} engine
 */
function checkValue(warp, member, value, engine) {
  const { leaf, parts } = member;
  if (value === null) return;
  if (!leaf) warp.parts.structs?.checkContainer(warp, member, value);
  else if (isSampler(leaf.type)) warp.parts.samplers?.check(warp, leaf, value);
  else checkNumbers(warp, leaf, flattenValue(value, leaf.type, engine));
  for (const [step, part] of parts) checkValue(warp, part, value[step] ?? null, engine);
}

/** @type {(first: any, second: any) => boolean} */
function isSameValue(first, second) {
  if (first === second) return true;
  return Array.isArray(first) && first.every((number, at) => number === second?.[at]);
}

/** How often any value has been set. */
let changes = 0;

/**
 * Holds one set of values: `controls` is the user's side, and `current` gives what to upload.
 * @param {Warp} warp
 * @param {EngineValues} engine
 * @param {ReturnType<typeof listMembers>} members
 * @param {Record<string, any>} [shared] The values that stand wherever these have none.
 */
function createValues(warp, engine, { root, membersOf }, shared) {
  /** @type {Record<string, any>} */
  const values = shared ? Object.create(shared) : defaultValue(root);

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
      else if (holder === values && !Object.hasOwn(values, step)) holder = values[step] = warp.parts.structs?.copyValue(at, values[step]);
      else holder = holder[step] ??= defaultValue(at);
    }
  }

  /** @type {WarpControls['set']} */
  function set(name, value) {
    if (typeof name !== 'string') return Object.entries(name).forEach((entry) => set(...entry));
    const member = findMember(warp, root, name);
    checkValue(warp, member, value, engine);
    changes++;
    if (shared && value === null && member.steps.length === 1) delete values[name];
    else store(member, value ?? defaultValue(member));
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
    const parts = membersOf.get(uniform)?.map(currentValue) ?? [];
    if (isSampler(uniform.type)) return parts[0];
    /** @type {any[]} */
    let numbers = parts;
    if (parts[0] === null) numbers = inputs[uniform.name]();
    else if (parts.length > 1 || typeof parts[0] !== 'number') numbers = flattenValue(parts, uniform.type, engine);
    return numbers.length === 1 ? numbers[0] : numbers;
  }

  /**
   * warpc moves work that depends only on uniforms out of the shader, into one more uniform.
   * @param {any[]} known
   */
  function precompute(known) {
    const sources = (warp.sources ?? []).map((at) => {
      const source = warp.parameters[at];
      const value = known[warp.uniforms.indexOf(source)];
      return source.length ? [value].flat() : value;
    });
    return Array.from(warp.precompute?.(...sources) ?? []);
  }

  /** @type {any[]} */
  let latest = [];
  /** @type {unknown} */
  let latestPass;
  let latestChanges = 0;

  /**
   * The value of each of the warp's `uniforms`. It is the same list until one of them changes.
   * @param {BuiltInInputs} inputs
   * @param {unknown} [pass] For as long as this is the same, only `set` makes it look again.
   */
  function current(inputs, pass) {
    if (pass !== undefined && pass === latestPass && changes === latestChanges) return latest;
    let next = latest;
    for (let at = 0; at < warp.uniforms.length; at++) {
      const uniform = warp.uniforms[at];
      if (uniform.precomputed && next === latest && at < latest.length) continue;
      const value = uniform.precomputed ? precompute(next) : read(uniform, inputs);
      if (isSameValue(value, latest[at])) continue;
      if (next === latest) next = [...latest];
      next[at] = value;
    }
    latestPass = pass;
    latestChanges = changes;
    return (latest = next);
  }

  const uniforms = new Proxy(values, {
    set(_values, name, value) {
      set(String(name), value);
      return true;
    },
  });
  return { controls: { uniforms, set }, values, current };
}

/** @typedef {ReturnType<typeof createValues>} Values */

/**
 * @typedef {object} WarpOptions
 * @property {boolean} [weld] Gives all the vertices in one place one normal, so that a move along
 *   it opens no hard edge.
 * @property {number} [reach] How far the warp moves a vertex at most, in the units of its space.
 *   Culling and rays then go by this, and not by what warpc works out.
 * @property {string} [fragment] For three.js's WebGLRenderer: GLSL statements that may read the
 *   warp's `out` variables and change `diffuseColor`.
 */

/**
 * A warp with the values and options of one call of its module's function.
 * @typedef {object} AppliedWarp
 * @property {Warp} warp
 * @property {WarpControls} controls
 * @property {(object: object) => WarpControls} of The values of one object and its descendants.
 * @property {(object?: any) => Values} valuesOf
 * @property {BuiltInInputs} inputs Those of the latest draw. Only the clock is read before one.
 * @property {any} [view] What the engine reads those from.
 * @property {number} [drawnMillis] The clock of that draw.
 * @property {unknown} [drawnPass] Tells that draw's pass from any other.
 * @property {boolean} weld
 * @property {string} fragment
 * @property {number} [reach]
 * @property {number} order Among all calls.
 * @property {Attachment} [attachment]
 */

let calls = 0;

/**
 * @param {Warp} warp
 * @param {WarpOptions} options
 * @param {Record<string, string>} types Of those that the engine takes.
 */
function checkOptions(warp, options, types) {
  for (const [name, value] of Object.entries(options)) {
    const known = Object.keys(types).map((each) => `"${each}"`);
    if (!types[name]) throw warp.error(`there is no option "${name}"; it has ${known.join(', ')}`);
    if (value !== undefined && typeof value !== types[name]) {
      throw warp.error(`the option "${name}" needs a ${types[name]}`);
    }
  }
}

/**
 * @param {Warp} warp
 * @param {EngineValues} engine
 * @param {WarpValues} initial
 * @param {WarpOptions} options
 * @returns {AppliedWarp} The engine gives it its inputs.
 */
export function applyValues(warp, engine, initial, options) {
  const members = listMembers(warp);
  const shared = createValues(warp, engine, members);
  shared.controls.set(initial);
  checkOptions(warp, options, { weld: 'boolean', ...engine.options });
  const { fragment = '', reach } = options;
  const weld = Boolean(options.weld && warp.parts.fits);
  if (options.weld && !weld) warp.warnOnce('it does not read the normal, so "weld" is ignored');
  if (reach !== undefined && !(reach >= 0)) throw warp.error('the option "reach" cannot be negative');
  /** @type {WeakMap<object, Values> | undefined} */
  let own;

  /** @param {any} object */
  function of(object) {
    if (!('parent' in Object(object))) throw warp.error('of() needs a mesh, or an object that holds meshes');
    own ??= new WeakMap();
    const values = own.get(object) ?? createValues(warp, engine, members, shared.values);
    own.set(object, values);
    return values.controls;
  }

  /** @param {any} object */
  function valuesOf(object) {
    for (let at = object; own && at; at = at.parent) {
      const values = own.get(at);
      if (values) return values;
    }
    return shared;
  }

  const { controls } = shared;
  return { warp, controls, of, valuesOf, inputs: {}, drawnMillis: undefined, drawnPass: undefined, weld, fragment, reach, order: calls++ };
}
