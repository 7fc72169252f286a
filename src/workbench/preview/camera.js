// Where the mesh and the viewer are, and how the canvas is divided.

import { kindsOfNormal } from './settings.js';
import { add, cross, dot, multiply, onCircle, rotationOf, scale, subtract } from './vectors.js';

/** @import { Scene } from './scene.js' */
/** @import { Vector } from './vectors.js' */

/**
 * @typedef {object} Pane a part of the canvas, in fractions of it from the top left
 * @property {string} normals
 * @property {number} left
 * @property {number} top
 * @property {number} width
 * @property {number} height
 */

/**
 * @typedef {object} Camera
 * @property {Vector} eye
 * @property {Vector[]} axes right, up and backward
 * @property {Vector} spread the tangents of half the field of view, across and up
 * @property {number} distance
 */

// The tangent of half the narrower field of view.
const LENS = 0.3;
// In sizes of the mesh. It leaves room for the corners of a cube that is being stretched.
const VIEWING_DISTANCE = 3.2;

/** @type {(scene: Scene, aspect: number) => Pane[]} */
export function layPanes({ warp, settings: { normals } }, aspect) {
  const offered = kindsOfNormal(warp);
  const kinds = normals === 'side by side' ? offered : [offered.includes(normals) ? normals : 'exact'];
  /** The grid that gives the mesh the most room. @param {number} columns */
  const room = (columns) => Math.min(aspect / columns, 1 / Math.ceil(kinds.length / columns));
  const columns = kinds.map((_, index) => index + 1).reduce((best, next) => (room(next) > room(best) ? next : best));
  const [width, height] = [1 / columns, 1 / Math.ceil(kinds.length / columns)];
  return kinds.map((kind, index) => {
    const [left, top] = [(index % columns) * width, Math.floor(index / columns) * height];
    return { normals: kind, left, top, width, height };
  });
}

/** @type {(scene: Scene, aspect: number) => Camera} */
export function placeCamera({ settings: { yaw, pitch, zoom, panX, panY, panZ }, center, size }, aspect) {
  const target = add(center, [panX, panY, panZ], size);
  const [z, x] = onCircle(yaw);
  const [level, y] = onCircle(pitch);
  const right = [z, 0, -x];
  const backward = [level * x, y, level * z];
  const distance = (VIEWING_DISTANCE * size) / zoom;
  return {
    eye: add(target, backward, distance),
    axes: [right, cross(backward, right), backward],
    spread: scale([aspect, 1], LENS / Math.min(aspect, 1)),
    distance,
  };
}

/** @type {(scene: Scene, camera: Camera) => Record<string, Vector>} */
export function matrixUniforms({ settings: { tilt, shiftX, shiftY }, size }, { eye, axes, spread, distance }) {
  const [cosine, sine] = onCircle(tilt);
  const model = [cosine, sine, 0, 0, -sine, cosine, 0, 0, 0, 0, 1, 0, shiftX * size, shiftY * size, 0, 1];
  const turn = [0, 1, 2].flatMap((column) => [...axes.map((axis) => axis[column]), 0]);
  const view = [...turn, ...axes.map((axis) => -dot(axis, eye)), 1];
  const modelView = multiply(view, model);
  const near = distance / 50;
  return {
    uModelMatrix: model,
    uViewMatrix: view,
    uModelViewMatrix: modelView,
    uNormalMatrix: rotationOf(modelView),
    // The far plane is at infinity: a warp may send vertices anywhere.
    uProjectionMatrix: [1 / spread[0], 0, 0, 0, 0, 1 / spread[1], 0, 0, 0, 0, -1, -1, 0, 0, -2 * near, 0],
  };
}

/** @type {(camera: Camera, point: Vector) => Vector | null} Where the ray meets z = 0, if it does. */
export function pointInWorld({ eye, axes: [right, up, backward], spread }, [across, down]) {
  const sideways = scale(right, (2 * across - 1) * spread[0]);
  const ray = subtract(add(sideways, up, (1 - 2 * down) * spread[1]), backward);
  const reach = -eye[2] / ray[2];
  return reach > 0 && Number.isFinite(reach) ? add(eye, ray, reach).slice(0, 2) : null;
}
