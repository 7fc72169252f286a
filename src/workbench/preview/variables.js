// The warp's own uniforms and attributes: their types, their values, and the values as --set flags.

import { boundsOf, fractionAlong } from './meshes.js';
import { clamp } from './vectors.js';

/** @import { Column, Mesh } from './meshes.js' */
/** @import { Vector } from './vectors.js' */

/**
 * @typedef {object} Variable an entry of --reflect
 * @property {string} name
 * @property {string} type
 * @property {number} [length]
 * @property {boolean} [builtin]
 * @property {boolean} [flat]
 * @property {unknown} [default]
 * @property {Vector | null} [range]
 * @property {string} [path]
 * @property {string} [block]
 * @property {number} [offset]
 */

/**
 * @typedef {object} Layout
 * @property {string} scalar "float", "int", "uint" or "bool"
 * @property {number} rows
 * @property {number} columns
 */

/** @type {(type: string) => Layout} */
export function layoutOf(type) {
  const [first = 1, rows = first] = type.match(/\d/g)?.map(Number) ?? [];
  const scalar = { i: 'int', u: 'uint', b: 'bool' }[type[0]] ?? 'float';
  return { scalar, rows, columns: type.startsWith('mat') ? first : 1 };
}

/** @param {string} scalar */
export function scalarArray(scalar) {
  if (scalar === 'float') return Float32Array;
  return scalar === 'int' ? Int32Array : Uint32Array;
}

/** @type {Record<string, Vector>} GLSL's integers have 32 bits. */
export const WHOLE_LIMITS = { int: [-(2 ** 31) + 1, 2 ** 31 - 1], uint: [0, 2 ** 32 - 1] };

/** @type {(variable: Variable, range: Vector) => Vector} The part of a range that the type can hold. */
function rangeOf({ type }, [low, high]) {
  const limits = WHOLE_LIMITS[layoutOf(type).scalar];
  return limits ? [Math.ceil(low), Math.floor(high)].map((end) => clamp(end, limits[0], limits[1])) : [low, high];
}

/** @type {(variable: Variable, fallback: number) => Vector} Every component, in one flat list. */
export function initialValues(variable, fallback) {
  const { rows, columns } = layoutOf(variable.type);
  const given = variable.default ?? null;
  if (given !== null) return [given].flat(3).map(Number);
  const [low, high] = variable.range ? rangeOf(variable, variable.range) : [fallback, fallback];
  // A zero matrix would collapse the mesh, and leave nothing to see.
  const one = Array.from({ length: rows * columns }, (_, index) =>
    columns > 1 ? Number(index % rows === Math.floor(index / rows)) : clamp(fallback, low, high),
  );
  return Array(variable.length ?? 1).fill(one).flat();
}

/** @type {(variable: Variable) => string} What a value that the user set was set against. */
export const basisOf = (variable) => `${variable.type} ${variable.length} ${variable.default}`;

/** @type {(variable: Variable) => boolean} As `uTime`, `u_time`, `iTime`, `elapsedSeconds` or `frame.time`. */
export const isClock = ({ name, type, length }) =>
  type === 'float' && !length && /(^|\.)[uifg]?_?(global|elapsed|current)?_?(time|seconds|millis|clock|elapsed)$/i.test(name);

/** @type {(clock: string) => number} */
export const ticksInSecond = (clock) => (/milli/i.test(clock) ? 1000 : 1);

/** @type {(variable: Variable, values: Vector) => Vector} Its own range, or one about the values. */
export function sliderRange(variable, values) {
  if (variable.range) return rangeOf(variable, variable.range);
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const least = layoutOf(variable.type).scalar in WHOLE_LIMITS ? 10 : 0;
  const reach = Math.max(2 * largest || 1, least);
  return rangeOf(variable, [values.length === 1 && values[0] > 0 ? 0 : -reach, reach]);
}

/** @type {(scalar: string, value: number) => string} */
function glslScalar(scalar, value) {
  if (scalar === 'bool') return String(value !== 0);
  if (scalar === 'uint') return `${value}u`;
  return scalar === 'float' ? String(value).replace(/^-?\d+$/, '$&.0') : String(value);
}

/** @type {(variable: Variable, values: Vector) => string} */
function glslExpression({ type, length }, values) {
  const { scalar, rows, columns } = layoutOf(type);
  const count = rows * columns;
  const elements = Array.from({ length: length ?? 1 }, (_, index) => {
    const parts = values.slice(index * count, (index + 1) * count).map((value) => glslScalar(scalar, value));
    return count === 1 ? parts[0] : `${type}(${parts.join(', ')})`;
  });
  return length ? `${type}[${length}](${elements.join(', ')})` : elements[0];
}

/** @type {(uniforms: [Variable, Vector][]) => [string, string][]} Names and GLSL. One sets a member of every element of an array. */
export function expressionsOf(uniforms) {
  /** @type {Map<string, [Variable, Vector][]>} */
  const groups = new Map();
  for (const [variable, values] of uniforms) {
    const path = variable.path ?? variable.name;
    if (!groups.has(path)) groups.set(path, []);
    groups.get(path)?.push([variable, values]);
  }
  return [...groups].map(([path, group]) => {
    const [[first]] = group;
    const length = path.includes('[]') ? group.length * (first.length ?? 1) : first.length;
    return [path.replaceAll('[]', ''), glslExpression({ ...first, length }, group.flatMap(([, values]) => values))];
  });
}

/** @type {(uniforms: [Variable, Vector][]) => string[]} Quoted for a POSIX shell. */
export const setFlags = (uniforms) =>
  expressionsOf(uniforms).map(([name, value]) => (value.includes('(') ? `--set '${name}=${value}'` : `--set ${name}=${value}`));

/**
 * @typedef {object} Attribute what a mesh lacks, made up by the user
 * @property {Variable} variable
 * @property {Vector} values
 * @property {string} fade "none", or the axis along which it grows from zero to its value
 */

/** @type {(mesh: Mesh, name: string) => Column | undefined} glTF's names are in lower case here. */
const columnFor = ({ attributes }, name) =>
  attributes.get(name) ?? attributes.get(name.toLowerCase().replace(/^uv(?=\d$)/, 'texcoord_'));

/** @param {Attribute} attribute @param {Mesh} mesh */
export function attributeValues({ variable, values, fade }, mesh) {
  const own = columnFor(mesh, variable.name);
  const { scalar } = layoutOf(variable.type);
  const [size, axis] = [values.length, ['x', 'y', 'z'].indexOf(fade)];
  const bounds = boundsOf(mesh.positions);
  const all = new (scalarArray(scalar))((size * mesh.positions.length) / 3);
  for (let at = 0; at < all.length; at++) {
    const [vertex, part] = [Math.floor(at / size), at % size];
    let value = values[part] * (axis < 0 ? 1 : fractionAlong(bounds, mesh.positions, vertex, axis));
    if (own) value = part < own.size ? own.values[own.size * vertex + part] : 0;
    all[at] = scalar === 'float' ? value : Math.round(value);
  }
  return { values: all, size };
}
