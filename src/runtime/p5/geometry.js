// What the p5 module does with a geometry: it checks the warp's attributes, and gives strokes the
// inputs that only fills have.

import { componentCount, isInteger } from '../core/types.js';
import { needsMeshTexture } from '../mesh/texture.js';

/** @import { Program } from '../core/stack.js' */
/** @import { Warp } from '../core/warp.js' */

/** p5 keeps every vertex property as a float, which holds no larger whole number exactly. */
const largestExact = 2 ** 24;

/** @type {(warp: Warp, geometry: any) => void} */
export function checkProperties(warp, { userVertexProperties, dirtyFlags }) {
  warp.parts.variables?.checkMatrices?.(warp, 'p5.js', ({ name }) => userVertexProperties[name]);
  for (const { name, type } of warp.attributes) {
    const property = userVertexProperties[name];
    if (!isInteger(type) || !property || dirtyFlags[property.getSrcName()] === false) continue;
    const least = type.startsWith('u') ? 0 : -largestExact;
    // Tessellation blends equal values, with rounding errors.
    const fits = (/** @type {number} */ value) =>
      value >= least && value <= largestExact && Math.abs(value - Math.round(value)) < 1e-3;
    if (property.getSrcArray().every(fits)) continue;
    throw warp.error(
      `the attribute "${name}" has type ${type}, ` +
        `so in p5.js it needs whole numbers from ${least} to ${largestExact}`,
    );
  }
}

/**
 * For each corner of a stroke's triangles, the index of a vertex in the same place.
 * @param {any} geometry
 */
function strokeOwners({ vertices, lineVertices }) {
  const places = new Map();
  for (const [index, { x, y, z }] of vertices.entries()) {
    const place = Float32Array.of(x, y, z).join();
    if (!places.has(place)) places.set(place, index);
  }
  const corners = lineVertices.dataArray();
  return Array.from({ length: corners.length / 3 }, (_, corner) =>
    places.get(corners.subarray(3 * corner, 3 * corner + 3).join()),
  );
}

/**
 * An attribute that is copied from a geometry's vertices to its strokes.
 * @typedef {object} StrokeInput
 * @property {string} name
 * @property {number} size
 * @property {number} [missing] Its value where the geometry has none.
 * @property {(geometry: any) => number[] | undefined} list
 */

/**
 * The built-in inputs that p5 gives to fills alone.
 * @type {(StrokeInput & {input: string})[]}
 */
const fillInputs = [
  {
    input: 'normal',
    name: 'warpcStrokeNormal',
    size: 3,
    list: (/** @type {any} */ geometry) =>
      geometry.vertexNormals.flatMap((/** @type {any} */ { x, y, z }) => [x, y, z]),
  },
  { input: 'uv', name: 'warpcStrokeUv', size: 2, list: (/** @type {any} */ { uvs }) => uvs.flat() },
  {
    input: 'color',
    name: 'warpcStrokeColor',
    size: 4,
    missing: -1,
    list: (/** @type {any} */ geometry) => geometry.vertexColors,
  },
  {
    input: 'gl_VertexID',
    name: 'warpcStrokeVertexID',
    size: 1,
    missing: -1,
    list: (/** @type {any} */ { vertices }) => [...vertices.keys()],
  },
];

/**
 * Those that a stroke needs. Slopes and welded normals go by the number of a vertex.
 * @param {Program} program
 * @returns {StrokeInput[]}
 */
function strokeInputs({ layers, weld, reads, meshAttributes }) {
  const attributes = meshAttributes.filter(({ builtin }) => !builtin);
  const forMesh = layers.some(({ warp }) => needsMeshTexture({ warp, weld })) ? ['normal', 'gl_VertexID'] : [];
  const used = fillInputs.filter(({ input }) => reads(input) || forMesh.includes(input));
  /** @type {StrokeInput[]} */
  const own = attributes.map(({ name, type }) => ({
    name,
    size: componentCount(type),
    list: (geometry) => geometry.userVertexProperties[name]?.getSrcArray(),
  }));
  return [...used, ...own];
}

/**
 * Copies those inputs to a geometry's strokes, so that they stay on the warped surface.
 * @param {Program} program
 * @param {any} renderer
 * @param {any} geometry
 */
export function addStrokeBuffers(program, renderer, geometry) {
  const RenderBuffer = renderer.buffers.stroke[0].constructor;
  const changed = geometry.dirtyFlags.lineVertices !== false;
  let owners;
  for (const { name, size, missing = 0, list } of strokeInputs(program)) {
    const source = `warpStroke_${name}`;
    if (changed || geometry[source]?.length !== (size * geometry.lineVertices.length) / 3) {
      const values = list(geometry) ?? [];
      owners ??= strokeOwners(geometry);
      geometry[source] = owners.flatMap((owner) =>
        Array.from({ length: size }, (_, index) => values[size * owner + index] ?? missing),
      );
      geometry.dirtyFlags[source] = true;
    }
    renderer.buffers.user.push(new RenderBuffer(size, source, `${source}Buffer`, name, renderer));
  }
}
