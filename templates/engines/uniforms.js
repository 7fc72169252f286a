import { warpError, warpUniforms } from './warp.js';

/** @import { WarpVariable } from './warp.js' */

/**
 * A number, a boolean, one of the engine's vectors, colours, matrices or textures, or an array of
 * those. Objects are kept by reference, so changing one later changes the warp. `null` restores
 * the default, which for a built-in input such as `time` is the automatic value.
 * @typedef {number | boolean | object | null} WarpValue
 */

/** @typedef {Record<string, WarpValue>} WarpValues */

/**
 * @typedef {object} WarpControls
 * @property {Record<string, any>} uniforms The values by name, to read, assign or hand to a GUI.
 * @property {(name: string | WarpValues, value?: WarpValue) => void} set Sets one uniform, or many.
 */

/**
 * How to read an engine's own objects.
 * @typedef {object} EngineValues
 * @property {(value: any) => boolean} isTexture
 * @property {(value: any, type: string) => ArrayLike<number> | undefined} components
 */

/**
 * The built-in inputs of one draw, each worked out only if the warp reads it.
 * @typedef {Record<string, () => number[]>} BuiltInInputs
 */

/** @param {string} type */
export function componentCount(type) {
  const size = Number(/vec(\d)|mat(\d)/.exec(type)?.[0].slice(3) ?? 1);
  return type.startsWith('mat') ? size * size : size;
}

/** @param {WarpVariable} uniform */
function defaultValue({ type, length, builtin, default: given }) {
  if (builtin || type === 'sampler2D') return null;
  if (given !== null && given !== undefined) return structuredClone(given);
  const zero = type.startsWith('b') ? false : 0;
  const count = componentCount(type);
  const element = () => (count === 1 ? zero : Array(count).fill(zero));
  return length ? Array.from({ length }, element) : element();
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
 * @param {WarpVariable} uniform
 * @param {WarpValue | undefined} value
 * @param {EngineValues} engine
 */
function checkValue({ name, type, length }, value, engine) {
  if (type === 'sampler2D') {
    if (value && engine.isTexture(value)) return;
    throw warpError(`"${name}" is a sampler2D, so it needs a texture`);
  }
  const count = componentCount(type) * (length ?? 1);
  const numbers = flattenValue(value, type, engine);
  const whole = type.startsWith('i');
  if (numbers.length === count && numbers.every(whole ? Number.isInteger : Number.isFinite)) return;
  const noun = type.startsWith('b') ? 'boolean' : `${whole ? 'whole' : 'finite'} number`;
  const needs = count === 1 ? `a ${noun}` : `${count} ${noun}s`;
  throw warpError(`"${name}" has type ${type}${length ? `[${length}]` : ''}, so it needs ${needs}`);
}

/** @param {string} name */
function findUniform(name) {
  // A uniform of the user's comes later than the built-in input that it hides.
  const found = warpUniforms.findLast((uniform) => uniform.name === name);
  if (found) return found;
  const names = warpUniforms.map((uniform) => uniform.name).join(', ') || 'none';
  throw warpError(`there is no uniform "${name}"; it has ${names}`);
}

/**
 * Holds one set of values: `controls` is the user's side, and `read` gives what to upload.
 * @param {EngineValues} engine
 * @param {WarpValues} initial
 */
export function createUniforms(engine, initial) {
  /** @type {Record<string, any>} */
  const values = Object.fromEntries(warpUniforms.map((each) => [each.name, defaultValue(each)]));

  /** @type {WarpControls['set']} */
  function set(name, value) {
    if (typeof name !== 'string') return Object.entries(name).forEach((entry) => set(...entry));
    const uniform = findUniform(name);
    if (value !== null) checkValue(uniform, value, engine);
    values[name] = value ?? defaultValue(uniform);
  }

  /**
   * @param {WarpVariable} uniform
   * @param {BuiltInInputs} inputs
   * @returns {any} A texture or null, a number for a scalar, or else a flat list of numbers.
   */
  function read(uniform, inputs) {
    const value = findUniform(uniform.name) === uniform ? values[uniform.name] : null;
    if (uniform.type === 'sampler2D') return value;
    const numbers = flattenValue(value ?? inputs[uniform.name](), uniform.type, engine);
    return numbers.length === 1 ? numbers[0] : numbers;
  }

  set(initial);
  const uniforms = new Proxy(values, {
    set(_values, name, value) {
      set(String(name), value);
      return true;
    },
  });
  return { controls: { uniforms, set }, read };
}
