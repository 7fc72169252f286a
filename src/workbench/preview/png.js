// Decodes a PNG of 16 bits, which a browser would cut to 8.

/**
 * @typedef {object} Slice
 * @property {number} width
 * @property {number} height
 * @property {Uint8ClampedArray | Uint16Array} data RGBA, from the top
 */

const LARGEST_PNG = 8192;
// Where each pass of an interlaced image starts, and its steps across and down.
const PNG_PASSES = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

/** @type {Record<number, number[]>} By colour type, the channel that gives each of red, green, blue and alpha. */
const PNG_CHANNELS = { 0: [0, 0, 0], 2: [0, 1, 2], 4: [0, 0, 0, 1], 6: [0, 1, 2, 3] };

/** @type {(filter: number, left: number, up: number, corner: number) => number} */
function predictByte(filter, left, up, corner) {
  if (filter < 3) return (filter & 1) * left + (filter >> 1) * up;
  if (filter === 3) return (left + up) >> 1;
  const toUp = Math.abs(left - corner);
  const toCorner = Math.abs(left + up - 2 * corner);
  if (Math.abs(up - corner) <= Math.min(toUp, toCorner)) return left;
  return toUp <= toCorner ? up : corner;
}

/** @type {(file: File, view: DataView) => Promise<Uint8Array>} */
async function inflateRows(file, view) {
  const chunks = [];
  for (let at = 8; at < file.size; at += 12 + view.getUint32(at)) {
    if (view.getUint32(at + 4) === 0x49444154) chunks.push(file.slice(at + 8, at + 8 + view.getUint32(at)));
  }
  const stream = new Blob(chunks).stream().pipeThrough(new DecompressionStream('deflate'));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** @type {(file: File) => Promise<Slice | null>} Null for any other file. The browser has checked this one. */
export async function decodeDeepPng(file) {
  const view = new DataView(await file.arrayBuffer());
  if (view.getUint32(0) !== 0x89504e47 || view.getUint8(24) !== 16) return null;
  const [width, height, channels] = [view.getUint32(16), view.getUint32(20), PNG_CHANNELS[view.getUint8(25)]];
  if (width * height > LARGEST_PNG ** 2) throw new Error(`it is larger than ${LARGEST_PNG} × ${LARGEST_PNG}`);
  const step = 2 * new Set(channels).size;
  const rows = await inflateRows(file, view);
  const data = new Uint16Array(4 * width * height).fill(65535);
  let next = 0;
  for (const [left, top, across, down] of view.getUint8(28) ? PNG_PASSES : [[0, 0, 1, 1]]) {
    const length = step * Math.ceil((width - left) / across);
    // A row is kept with a pixel of zeros before it.
    let above = new Uint8Array(step + length);
    for (let y = top; y < height && length > 0; y += down) {
      const [filter, row] = [rows[next++], new Uint8Array(step + length)];
      for (let at = 0; at < length; at++) {
        row[step + at] = rows[next++] + predictByte(filter, row[at], above[step + at], above[at]);
      }
      for (let x = left, at = step; x < width; x += across, at += step) {
        channels.forEach((from, to) => (data[4 * (y * width + x) + to] = 256 * row[at + 2 * from] + row[at + 2 * from + 1]));
      }
      above = row;
    }
  }
  return { width, height, data };
}
