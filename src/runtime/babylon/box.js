// How Babylon.js is made to use a warped box for a moment.

/** @type {WeakMap<object, {bounds: any, stamp: number[]}>} */
const grownBounds = new WeakMap();

/**
 * A node's bounds with a box added. A still forest keeps them from frame to frame.
 * @param {any} node
 * @param {number[]} box
 */
function growBounds(node, box) {
  const { minimum, maximum, constructor: BoundingInfo } = node.getBoundingInfo();
  const world = node.getWorldMatrix();
  const own = [...minimum.asArray(), ...maximum.asArray()];
  const stamp = [...own.map((end, at) => (at < 3 ? Math.min : Math.max)(end, box[at])), world.updateFlag];
  const old = grownBounds.get(node);
  if (old?.stamp.every((part, at) => part === stamp[at])) return old.bounds;
  const bounds = old?.bounds ?? new BoundingInfo(minimum, maximum);
  bounds.reConstruct(minimum.clone().fromArray(stamp), maximum.clone().fromArray(stamp, 3), world);
  grownBounds.set(node, { bounds, stamp });
  return bounds;
}

/** @param {number[]} box */
export const diagonalOf = (box) => Math.hypot(box[3] - box[0], box[4] - box[1], box[5] - box[2]);

/** @type {(box: number[], share: number) => number[]} By a share of its diagonal, on each side. */
export const padBox = (box, share) => box.map((end, at) => end + (at < 3 ? -share : share) * diagonalOf(box));

/**
 * Runs an action while each node's bounds also hold a box. Between such calls they are the user's.
 * @template Result
 * @param {[any, number[]][]} boxes
 * @param {() => Result} action
 */
export function withBounds(boxes, action) {
  const own = boxes.map(([node]) => node.getBoundingInfo());
  for (const [node, box] of boxes) node.setBoundingInfo(growBounds(node, box));
  try {
    return action();
  } finally {
    boxes.forEach(([node], at) => node.setBoundingInfo(own[at]));
  }
}
