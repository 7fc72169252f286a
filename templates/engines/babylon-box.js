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

/** @type {WeakMap<object, any>} */
const grownBounds = new WeakMap();

/**
 * Runs an action while each node's bounds also hold a box. Between such calls they are the user's.
 * @template Result
 * @param {[any, Box][]} boxes
 * @param {() => Result} action
 */
export function withBounds(boxes, action) {
  const own = boxes.map(([node]) => node.getBoundingInfo());
  boxes.forEach(([node, box], at) => {
    const { minimum, maximum, constructor: BoundingInfo } = own[at];
    const { low, high } = new Box().join(box).add(minimum.asArray()).add(maximum.asArray());
    const grown = grownBounds.get(node) ?? new BoundingInfo(minimum, maximum);
    grownBounds.set(node, grown);
    grown.reConstruct(minimum.clone().set(...low), maximum.clone().set(...high), node.getWorldMatrix());
    node.setBoundingInfo(grown);
  });
  try {
    return action();
  } finally {
    // A node may be listed twice.
    for (let at = boxes.length - 1; at >= 0; at--) boxes[at][0].setBoundingInfo(own[at]);
  }
}
