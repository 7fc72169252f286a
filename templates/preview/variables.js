// The warp's own uniforms and attributes: their types, their values, and the values as --set flags.

import { boundsOf, fractionAlong } from './meshes.js';
import { clamp, scale } from './vectors.js';

/** @import { Mesh } from './meshes.js' */
/** @import { Vector } from './vectors.js' */

/**
 * @typedef {object} Variable an entry of --reflect
 * @property {string} name
 * @property {string} type
 * @property {number} [length]
 * @property {boolean} [builtin]
 * @property {unknown} [default]
 * @property {Vector | null} [range]
 */

/**
 * @typedef {object} Layout
 * @property {string} scalar "float", "int" or "bool"
 * @property {number} rows
 * @property {number} columns
 */

/** @type {(type: string) => Layout} */
export function layoutOf(type) {
  const rows = Number(/\d$/.exec(type) ?? 1);
  const scalar = { i: 'int', b: 'bool' }[type[0]] ?? 'float';
  return { scalar, rows, columns: type.startsWith('mat') ? rows : 1 };
}

/** @type {(variable: Variable, fallback: number) => Vector} Every component, in one flat list. */
export function initialValues(variable, fallback) {
  const { rows, columns } = layoutOf(variable.type);
  const given = variable.default ?? null;
  if (given !== null) return [given].flat(3).map(Number);
  const [low, high] = variable.range ?? [fallback, fallback];
  // A zero matrix would collapse the mesh, and leave nothing to see.
  const one = Array.from({ length: rows * columns }, (_, index) =>
    columns > 1 ? Number(index % (rows + 1) === 0) : clamp(fallback, low, high),
  );
  return Array(variable.length ?? 1).fill(one).flat();
}

/** @type {(variable: Variable, values: Vector) => Vector} Its own range, or one about the values. */
export function sliderRange(variable, values) {
  if (variable.range) return variable.range;
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const least = layoutOf(variable.type).scalar === 'int' ? 10 : 0;
  const reach = Math.max(2 * largest || 1, least);
  return [values.length === 1 && values[0] > 0 ? 0 : -reach, reach];
}

/** @type {(scalar: string, value: number) => string} */
function glslScalar(scalar, value) {
  if (scalar === 'bool') return String(value !== 0);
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

/** @type {(variable: Variable, values: Vector) => string} Quoted for a POSIX shell. */
export function setFlag(variable, values) {
  const setting = `${variable.name}=${glslExpression(variable, values)}`;
  return setting.includes('(') ? `--set '${setting}'` : `--set ${setting}`;
}

/**
 * @typedef {object} Attribute what a mesh lacks, made up by the user
 * @property {Variable} variable
 * @property {Vector} values
 * @property {string} fade "none", or the axis along which it grows from zero to its value
 */

/** @type {(attribute: Attribute, mesh: Mesh) => Vector[]} A value for each vertex. */
export function attributeValues({ values, fade }, { positions }) {
  const axis = ['x', 'y', 'z'].indexOf(fade);
  const bounds = boundsOf(positions);
  return positions.map((position) => (axis < 0 ? values : scale(values, fractionAlong(bounds, position, axis))));
}
