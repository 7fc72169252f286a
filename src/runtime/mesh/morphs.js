// An engine's attributes as its shader has them before the warp.

/** @import { PlainAttribute } from './surface.js' */

/**
 * Adds morph targets to a copy of an attribute.
 * @param {PlainAttribute} base
 * @param {{target: PlainAttribute, influence: number}[]} morphs
 * @param {boolean} areRelative Whether the targets are differences from the base.
 * @returns {PlainAttribute}
 */
export function applyMorphs(base, morphs, areRelative) {
  if (morphs.length === 0) return base;
  const { size } = base;
  const values = Float32Array.from(base.values);
  for (const { target, influence } of morphs) {
    const count = Math.min(values.length / size, target.values.length / target.size);
    for (let component = 0; component < Math.min(size, target.size); component++) {
      for (let vertex = 0; vertex < count; vertex++) {
        const at = size * vertex + component;
        const from = areRelative ? 0 : base.values[at];
        values[at] += influence * (target.values[target.size * vertex + component] - from);
      }
    }
  }
  return { values, size };
}

/**
 * Positions or normals with three numbers each, as a shader reads them.
 * @param {PlainAttribute} attribute
 */
export function asTriples({ values, size }) {
  if (size === 3) return values;
  return Float32Array.from({ length: (3 * values.length) / size }, (_, at) =>
    at % 3 < size ? values[size * Math.floor(at / 3) + (at % 3)] : 0,
  );
}
