// The pictures that samplers read. Each is a list of slices: one image, a cube's faces, or layers.

import { readLevels } from './levels.js';
import { clamp } from './vectors.js';

/** @import { Slice } from './png.js' */
/** @import { Vector } from './vectors.js' */

/**
 * @typedef {object} Picture
 * @property {string} type of the sampler
 * @property {Slice[]} slices
 * @property {unknown} [origin] what it was read from
 * @property {HTMLCanvasElement} thumbnail
 */

// Every WebGL 2 device accepts these: a side of a texture; and one of a 3D texture, or a count of layers.
const LARGEST_TEXTURE = 2048;
const LARGEST_VOLUME = 256;

/** @type {(type: string) => string} "2D", "3D", "Cube" or "2DArray" */
export const shapeOfSampler = (type) => type.replace(/.*sampler/, '');

/** @type {(width: number, height: number) => CanvasRenderingContext2D} */
function blankCanvas(width, height) {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
}

/** @type {(type: string, slices: Slice[]) => Picture} */
function pictureOf(type, slices) {
  const { width, height, data } = slices[0];
  const context = blankCanvas(width, height);
  const bytes = new Uint8ClampedArray(data instanceof Uint16Array ? data.map((level) => level >> 8) : data);
  context.putImageData(new ImageData(bytes, width, height), 0, 0);
  return { type, slices, thumbnail: context.canvas };
}

/** @type {(face: number, s: number, t: number) => Vector} Where a point of a cube's face lies. */
function cubeDirection(face, s, t) {
  const point = [[1, -t, -s], [-1, -t, s], [s, 1, t], [s, -1, -t], [s, -t, 1], [-s, -t, -1]][face];
  return point.map((part) => part / Math.hypot(...point));
}

/** @type {(x: number, y: number, z: number) => Vector} Smooth hills, different in each channel. */
const hills = (x, y, z) => [Math.cos(2 * x) * Math.cos(2 * y) * Math.cos(z), Math.cos(3 * x + z), Math.cos(3 * y + z)];

/**
 * For each shape, waves from -1 to 1 at angles across and down a slice. Few texels keep 8-bit steps out of the slopes.
 * @type {Record<string, Record<'side' | 'count', number> & Record<'waves', (...at: number[]) => Vector>>}
 */
const PATTERNS = {
  '2D': { side: 96, count: 1, waves: (x, y) => hills(x, y, 0) },
  '2DArray': { side: 96, count: 4, waves: (x, y, layer) => hills(x, y, layer) },
  '3D': { side: 48, count: 48, waves: (x, y, layer) => hills(x, y, (4 * Math.PI * (layer + 0.5)) / 48) },
  // A function of the direction, so that the faces meet.
  Cube: {
    side: 48,
    count: 6,
    waves(across, down, face) {
      const [x, y, z] = cubeDirection(face, across / Math.PI - 1, down / Math.PI - 1);
      return hills(2 * x, 2 * y, 4 * z);
    },
  },
};

/** @type {(type: string) => Picture} */
export function patternPicture(type) {
  const { side, count, waves } = PATTERNS[shapeOfSampler(type)];
  const slices = Array.from({ length: count }, (_, slice) => {
    const image = new ImageData(side, side);
    for (let texel = 0; texel < side * side; texel++) {
      const [x, y] = [texel % side, Math.floor(texel / side)].map((at) => (2 * Math.PI * (at + 0.5)) / side);
      image.data.set([...waves(x, y, slice), 1].map((wave) => 127.5 + 127.5 * wave), 4 * texel);
    }
    return image;
  });
  return pictureOf(type, slices);
}

/** @type {(image: Slice, shape: string) => number} A row or a column of squares has several. */
function countSlices({ width, height }, shape) {
  const squares = Math.max(width, height) / Math.min(width, height);
  if (shape === 'Cube' && squares !== 1 && squares !== 6) {
    throw new Error('a cube takes one square, or a row or a column of six');
  }
  if (shape === '2D' || !Number.isInteger(squares)) return 1;
  if (squares > LARGEST_VOLUME) throw new Error(`it has more than ${LARGEST_VOLUME} layers`);
  return squares;
}

/** @type {(image: Slice, corner: Vector, size: Vector, sides: Vector) => Slice} Each texel is the mean of a box. */
function crop(image, [left, top], size, [width, height]) {
  if (width === image.width && height === image.height) return image;
  const data = new (image.data instanceof Uint16Array ? Uint16Array : Uint8ClampedArray)(4 * width * height);
  /** @type {(at: number, axis: number) => number} */
  const edge = (at, axis) => Math.floor((at * size[axis]) / (axis ? height : width));
  for (let at = 0; at < data.length; at++) {
    const x = (at >> 2) % width;
    const y = ((at >> 2) - x) / width;
    let sum = 0;
    let count = 0;
    for (let row = edge(y, 1); row < edge(y + 1, 1); row++) {
      for (let column = edge(x, 0); column < edge(x + 1, 0); column++, count++) {
        sum += image.data[4 * ((top + row) * image.width + left + column) + (at & 3)];
      }
    }
    data[at] = Math.round(sum / count);
  }
  return { width, height, data };
}

/** @type {(image: Slice, count: number, largest: number) => Slice[]} */
function cutSlices(image, count, largest) {
  const isRow = image.width > image.height;
  const size = isRow ? [image.width / count, image.height] : [image.width, image.height / count];
  const [width, height] = size.map((side) => clamp(side, 1, largest));
  return Array.from({ length: count }, (_, slice) => crop(image, isRow ? [slice * size[0], 0] : [0, slice * size[1]], size, [width, height]));
}

/** @type {(file: File, type: string) => Promise<Picture>} */
export async function readPicture(file, type) {
  const image = await readLevels(file);
  const shape = shapeOfSampler(type);
  const slices = cutSlices(image, countSlices(image, shape), shape === '3D' ? LARGEST_VOLUME : LARGEST_TEXTURE);
  return pictureOf(type, shape === 'Cube' && slices.length === 1 ? Array(6).fill(slices[0]) : slices);
}
