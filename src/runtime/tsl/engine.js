// What three.js has done to a vertex by the time that a material's positionNode sees it. It keeps
// its matrices to itself, so they are found among the nodes that it has built. They may come from
// attributes, buffers or textures, and this way none is uploaded twice.

/** @import { NativeWriter, TslNode } from './native.js' */

/**
 * @param {NativeWriter} writer
 * @param {number} first The release that brought something to TSL.
 * @param {string} what
 */
export function needRelease({ three, warp }, first, what) {
  if (parseInt(three.REVISION) >= first) return;
  throw warp.error(`${what} needs three.js r${first} or later, and this is r${three.REVISION}`);
}

/** @type {(builder: any) => TslNode[]} The statements that make a vertex's position. */
const positionStatements = ({ context }) => (context.position ?? context.vertex).nodes;

/**
 * Called from a positionNode, this sets the position once more, after all else that moves it.
 * Older releases of three.js run a positionNode before morphs, skinning and instancing.
 * @param {any} three
 * @param {any} builder
 * @param {() => TslNode} position
 */
export function assignLast({ AssignNode, Node, TSL }, builder, position) {
  const statements = positionStatements(builder);
  // A positionNode may be built more than once.
  if (statements.some(({ runsPositionNode }) => runsPositionNode)) return;
  const begun = new Set([...builder.nodes].map(({ id }) => id));
  statements.findLast(({ id }) => begun.has(id)).runsPositionNode = true;
  // A call runs where it is made, so it must not be made yet.
  const later = Object.assign(new Node('vec3'), { setup: () => TSL.Fn(position)() });
  statements.push(new AssignNode(TSL.positionLocal, later));
}

/**
 * The nodes built so far, in order, but for those of the material's positionNode.
 * @param {any} builder
 */
function engineNodes(builder) {
  const statements = new Set(positionStatements(builder).map(({ id }) => id));
  let isEngines = true;
  return [...builder.nodes].filter(({ id, runsPositionNode }) => {
    if (statements.has(id)) isEngines = !runsPositionNode;
    return isEngines;
  });
}

/**
 * The mat4 in the latest product with a certain factor.
 * @param {NativeWriter} writer
 * @param {(factor: TslNode) => boolean} isFactor
 * @param {string} what
 */
function findMatrix({ builder, warp }, isFactor, what) {
  const product = engineNodes(builder).findLast(
    ({ op, aNode, bNode }) => op === '*' && isFactor(bNode) && aNode.getNodeType(builder) === 'mat4',
  );
  if (product) return product.aNode;
  throw warp.error(`this release of three.js hides ${what}: compile the warp with a newer warpc`);
}

/**
 * The matrix of an instance, batched or not; undefined for a plain mesh.
 * @param {NativeWriter} writer
 */
export function findInstanceMatrix(writer) {
  const { TSL, builder } = writer;
  const { isInstancedMesh, isBatchedMesh } = builder.object;
  if (!isInstancedMesh && !isBatchedMesh) return undefined;
  return findMatrix(writer, ({ id }) => id === TSL.positionLocal.id, 'the matrices of instances');
}

/**
 * The matrices of a vertex's four joints, from model space to model space.
 * @param {NativeWriter} writer
 */
export function findJoints(writer) {
  const { TSL, builder } = writer;
  const [bind, unbind] = ['bindMatrix', 'bindMatrixInverse'].map((name) => TSL.reference(name, 'mat4'));
  return [...'xyzw'].map((component) => {
    const isWeight = (/** @type {TslNode} */ { components, node }) =>
      components === component && node.getAttributeName?.(builder) === 'skinWeight';
    return unbind.mul(findMatrix(writer, isWeight, 'the matrices of bones')).mul(bind);
  });
}

/**
 * A BatchedMesh draws its instances in an order that changes with the view.
 * @param {NativeWriter} writer
 */
export function instanceNumber({ TSL, builder }) {
  const { int, ivec2, instanceIndex, drawIndex, batchIndirectIndex, textureLoad } = TSL;
  const { isBatchedMesh, _indirectTexture: order } = builder.object;
  if (!isBatchedMesh) return int(instanceIndex);
  if (batchIndirectIndex) return int(batchIndirectIndex);
  const draw = int(builder.getDrawIndex() === null ? instanceIndex : drawIndex);
  return int(textureLoad(order, ivec2(...splitIndex(draw, int(order.image.width)))).x);
}

/**
 * The column and the row of a texel.
 * @param {TslNode} index
 * @param {TslNode} width
 */
export function splitIndex(index, width) {
  const row = index.div(width);
  return [index.sub(row.mul(width)), row];
}
