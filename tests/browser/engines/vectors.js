// The little vector algebra that the reference needs. It shares nothing with any engine.

export const add = (a, b) => a.map((value, axis) => value + b[axis]);
export const scale = (a, factor) => a.map((value) => value * factor);
export const mix = (a, b, amount) => add(scale(a, 1 - amount), scale(b, amount));
export const dot = (a, b) => a.reduce((sum, value, axis) => sum + value * b[axis], 0);
export const unit = (a) => scale(a, 1 / Math.hypot(...a));

export function cross([ax, ay, az], [bx, by, bz]) {
  return [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx];
}

/** Turns a point about the z axis. */
export function turn([x, y, z], angle) {
  return [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle), z];
}

/** A placement scales, turns about z, and then moves. */
export function place(point, { size = [1, 1, 1], angle = 0, at = [0, 0, 0] } = {}) {
  const scaled = point.map((value, axis) => value * size[axis]);
  return add(turn(scaled, angle), at);
}

/** The 16 numbers of a placement, column by column. */
export function placementMatrix({ size = [1, 1, 1], angle = 0, at = [0, 0, 0] } = {}) {
  const columns = size.map((factor, axis) => turn([0, 0, 0].fill(factor, axis, axis + 1), angle));
  return [...columns.flatMap((column) => [...column, 0]), ...at, 1];
}

/** The derivative of a map along a direction, by central differences. */
export function slope(map, point, direction) {
  const step = 1e-5;
  const [ahead, behind] = [step, -step].map((by) => map(add(point, scale(direction, by))));
  return scale(add(ahead, scale(behind, -1)), 0.5 / step);
}
