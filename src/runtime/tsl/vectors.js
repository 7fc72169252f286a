// The linear algebra that TSL lacks, or has only in recent releases.

/** @import { NativeWriter, TslNode } from './native.js' */

/**
 * @param {NativeWriter} writer
 * @param {TslNode} vector
 */
export function isZeroNode({ TSL }, vector) {
  return TSL.dot(vector, vector).equal(0);
}

/**
 * Of unit length, or +z in place of NaN.
 * @param {NativeWriter} writer
 * @param {TslNode} direction
 */
export function unitNode(writer, direction) {
  const stored = direction.toVar();
  const isLong = stored.dot(stored).greaterThan(0);
  return writer.select('vec3', isLong, stored.normalize(), writer.TSL.vec3(0, 0, 1));
}

/**
 * Some direction at right angles to a unit one.
 * @param {NativeWriter} writer
 * @param {TslNode} up
 */
export function acrossNode(writer, up) {
  const { vec3 } = writer.TSL;
  return writer.select('vec3', up.y.abs().lessThan(0.9), vec3(0, 1, 0), vec3(1, 0, 0)).cross(up);
}

/**
 * The sum of some vectors, each times a component of another.
 * @param {TslNode[]} vectors
 * @param {TslNode} factors
 */
export function combineNodes(vectors, factors) {
  const terms = vectors.map((vector, at) => vector.mul(factors['xyzw'[at]]));
  return terms.reduce((sum, term) => sum.add(term));
}

/**
 * What a mat4 does to points, directions and normals, and how to undo that.
 * @param {NativeWriter} writer
 * @param {TslNode} given
 */
export function affineMap(writer, given) {
  const { float, vec3 } = writer.TSL;
  const matrix = given.toVar();
  const column = (/** @type {number} */ at) => writer.node('vec3', [matrix, `[${at}].xyz`]);
  const [origin, columns] = [column(3), [0, 1, 2].map(column)];
  const cofactors = [0, 1, 2].map((at) => columns[(at + 1) % 3].cross(columns[(at + 2) % 3]).toVar());
  const determinant = columns[0].dot(cofactors[0]).toVar();
  const mirror = writer.select('float', determinant.lessThan(0), float(-1), float(1));
  /** @type {(rows: TslNode[], vector: TslNode) => TslNode} */
  const project = (rows, vector) => vec3(...rows.map((row) => row.dot(vector)));
  /** @type {Record<string, (vector: TslNode) => TslNode>} */
  const maps = {
    direction: (vector) => combineNodes(columns, vector),
    point: (vector) => maps.direction(vector).add(origin),
    normal: (vector) => combineNodes(cofactors, vector).mul(mirror),
    directionBack: (vector) => project(cofactors, vector).div(determinant),
    pointBack: (vector) => maps.directionBack(vector.sub(origin)),
    normalBack: (vector) => project(columns, vector),
  };
  /**
   * A matrix that flattens has no way back.
   * @type {(vector: TslNode, otherwise: TslNode) => TslNode}
   */
  const unlessFlat = (vector, otherwise) =>
    writer.select('vec3', determinant.equal(0), otherwise, vector);
  function inverse() {
    const { vec4 } = writer.TSL;
    const axes = [vec3(1, 0, 0), vec3(0, 1, 0), vec3(0, 0, 1)].map((axis) => vec4(maps.directionBack(axis), 0));
    return writer.node('mat4', writer.construct({ type: 'mat4' }, [...axes, vec4(maps.pointBack(vec3(0)), 1)]));
  }
  return Object.assign(maps, { matrix, determinant, unlessFlat, inverse });
}
