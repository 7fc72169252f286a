// The pictures that samplers read. Each is a canvas, which is also its thumbnail.

import { clamp } from './vectors.js';

// Every WebGL 2 device accepts this size.
const LARGEST_TEXTURE = 2048;

/** @type {(width: number, height: number) => CanvasRenderingContext2D} */
function blankPicture(width, height) {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
}

/** Smooth hills, different in each channel. Few texels keep 8-bit steps out of the slopes. */
export function patternPicture() {
  const side = 96;
  const image = new ImageData(side, side);
  for (let texel = 0; texel < side * side; texel++) {
    const [x, y] = [texel % side, Math.floor(texel / side)].map((at) => (2 * Math.PI * (at + 0.5)) / side);
    const waves = [Math.cos(2 * x) * Math.cos(2 * y), Math.cos(3 * x), Math.cos(3 * y), 1];
    image.data.set(waves.map((wave) => 127.5 + 127.5 * wave), 4 * texel);
  }
  const context = blankPicture(side, side);
  context.putImageData(image, 0, 0);
  return context.canvas;
}

/** @type {(file: File) => Promise<HTMLCanvasElement>} */
export async function readPicture(file) {
  const image = new Image();
  image.src = URL.createObjectURL(file);
  try {
    await image.decode();
  } catch (error) {
    throw new Error('it is not an image that this browser can read', { cause: error });
  } finally {
    URL.revokeObjectURL(image.src);
  }
  const [width, height] = [image.width, image.height].map((side) => clamp(side, 1, LARGEST_TEXTURE));
  const context = blankPicture(width, height);
  context.drawImage(image, 0, 0, width, height);
  return context.canvas;
}
