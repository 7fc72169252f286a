// Boxes round warped vertices, and how Babylon.js is made to use one for a moment.

/** A box in a mesh's own space. */
export class Box {
  low = [Infinity, Infinity, Infinity];
  high = [-Infinity, -Infinity, -Infinity];

  /**
   * Passes over what is not finite, as the GPU does.
   * @param {ArrayLike<number>} points Three numbers each.
   */
  add(points) {
    for (let at = 0; at < points.length; at++) {
      if (!Number.isFinite(points[at])) continue;
      this.low[at % 3] = Math.min(this.low[at % 3], points[at]);
      this.high[at % 3] = Math.max(this.high[at % 3], points[at]);
    }
    return this;
  }

  /** @param {Box} other */
  join(other) {
    return this.add(other.low).add(other.high);
  }

  /** @param {Box} other */
  holds({ low, high }) {
    return [0, 1, 2].every((axis) => low[axis] >= this.low[axis] && high[axis] <= this.high[axis]);
  }

  get size() {
    return Math.hypot(...this.high.map((side, axis) => Math.max(side - this.low[axis], 0)));
  }

  get corners() {
    const corner = (/** @type {number} */ bits) =>
      [0, 1, 2].map((axis) => ((bits >> axis) & 1 ? this.high : this.low)[axis]);
    return [0, 1, 2, 3, 4, 5, 6, 7].map(corner);
  }

  /** @param {number} share Of the diagonal, on each side. */
  padded(share) {
    const margin = share * this.size;
    const low = this.low.map((side) => side - margin);
    return new Box().add(low).add(this.high.map((side) => side + margin));
  }
}

/** @type {WeakMap<object, {bounds: any, stamp: number[]}>} */
const grownBounds = new WeakMap();

/**
 * A node's bounds with a box added. A still forest keeps them from frame to frame.
 * @param {any} node
 * @param {Box} box
 */
function growBounds(node, { low, high }) {
  const { minimum, maximum, constructor: BoundingInfo } = node.getBoundingInfo();
  const world = node.getWorldMatrix();
  const stamp = [
    Math.min(minimum.x, low[0]),
    Math.min(minimum.y, low[1]),
    Math.min(minimum.z, low[2]),
    Math.max(maximum.x, high[0]),
    Math.max(maximum.y, high[1]),
    Math.max(maximum.z, high[2]),
    world.updateFlag,
  ];
  const old = grownBounds.get(node);
  if (old?.stamp.every((part, at) => part === stamp[at])) return old.bounds;
  const bounds = old?.bounds ?? new BoundingInfo(minimum, maximum);
  bounds.reConstruct(minimum.clone().fromArray(stamp), maximum.clone().fromArray(stamp, 3), world);
  grownBounds.set(node, { bounds, stamp });
  return bounds;
}

/**
 * Runs an action while each node's bounds also hold a box. Between such calls they are the user's.
 * @template Result
 * @param {[any, Box][]} boxes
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
