// Meshes and textures as plain data, so that every engine draws the same ones.
import { add, cross, scale, slope, unit } from './vectors.js';

const { PI, cos, sin } = Math;

function vertexAt(point, uv) {
  const tangent = unit(slope(point, uv, [1, 0]));
  const normal = unit(cross(tangent, slope(point, uv, [0, 1])));
  return { position: point(uv), normal, tangent, uv };
}

/** Adds a property that is computed when it is first read, since a page draws few of the scenes. */
function lazily(object, name, compute) {
  const set = (value) => Object.defineProperty(object, name, { value, writable: true })[name];
  const get = () => set(compute());
  return Object.defineProperty(object, name, { get, set, enumerable: true, configurable: true });
}

/** A grid over a surface that maps [u, v] to a point. The normal is along du x dv; edges go by rows. */
function surface(columns, rows, point) {
  const faces = [];
  const edges = Array.from({ length: rows }, () => []);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const at = row * (columns + 1) + column;
      faces.push([at, at + 1, at + columns + 2], [at, at + columns + 2, at + columns + 1]);
      edges[row].push([at, at + 1]);
    }
  }
  const uvAt = (at) => [(at % (columns + 1)) / columns, Math.floor(at / (columns + 1)) / rows];
  const length = (columns + 1) * (rows + 1);
  const vertices = () => Array.from({ length }, (_, at) => vertexAt(point, uvAt(at)));
  return lazily({ faces, edges }, 'vertices', vertices);
}

export function torus(ring = 1, tube = 0.42, columns = 48, rows = 24) {
  return surface(columns, rows, ([u, v]) => {
    const radius = ring + tube * cos(2 * PI * v);
    return [radius * cos(2 * PI * u), radius * sin(2 * PI * u), tube * sin(2 * PI * v)];
  });
}

export function sheet(size = 3, divisions = 40) {
  return surface(divisions, divisions, ([u, v]) => [size * (u - 0.5), size * (v - 0.5), 0]);
}

/** A surface that also knows the vertex at any uv, so that the reference has the true slopes. */
function smoothSurface(columns, rows, point) {
  return Object.assign(surface(columns, rows, point), { vertexAt: (uv) => vertexAt(point, uv) });
}

export function smoothSheet(size = 3) {
  return smoothSurface(40, 40, ([u, v]) => [size * (u - 0.5), size * (v - 0.5), 0]);
}

/** A tube round a curve. Its seams are where u and v wrap round. */
function tubeAround(curve, radius, columns, rows) {
  return smoothSurface(columns, rows, ([u, v]) => {
    const [ahead, behind] = [1e-2, -1e-2].map((by) => curve(2 * PI * u + by));
    const along = unit(add(ahead, scale(behind, -1)));
    const out = unit(cross(along, [0, 0, 1]));
    const side = add(scale(out, cos(2 * PI * v)), scale(cross(out, along), sin(2 * PI * v)));
    return add(curve(2 * PI * u), scale(side, radius));
  });
}

export function smoothTorus(ring = 1, tube = 0.42) {
  return tubeAround((angle) => [ring * cos(angle), ring * sin(angle), 0], tube, 72, 36);
}

export function torusKnot() {
  const curve = (angle) => {
    const radius = 1.1 + 0.45 * cos(3 * angle);
    return [radius * cos(2 * angle), radius * sin(2 * angle), 0.45 * sin(3 * angle)];
  };
  return tubeAround(curve, 0.25, 200, 24);
}

/** A cube with hard edges, or with the normals that welding gives it. */
export function cube(isWelded) {
  const whole = { vertices: [], faces: [], edges: [] };
  for (let face = 0; face < 6; face++) {
    const side = face < 3 ? 1 : -1;
    const turned = (point) => point.map((_, axis) => point[(axis + face) % 3]);
    const part = surface(2, 2, ([u, v]) => turned([side * (2 * u - 1), 2 * v - 1, side]));
    const first = whole.vertices.length;
    whole.vertices.push(...part.vertices);
    whole.faces.push(...part.faces.map((corners) => corners.map((at) => first + at)));
  }
  return isWelded ? decorate(whole, ({ position }) => ({ normal: unit(position) })) : whole;
}

/** The shape with more in each vertex. */
export function decorate(shape, more) {
  const extend = (vertex) => ({ ...vertex, ...more(vertex) });
  const decorated = Object.defineProperties({}, Object.getOwnPropertyDescriptors(shape));
  lazily(decorated, 'vertices', () => shape.vertices.map(extend));
  if (shape.vertexAt) decorated.vertexAt = (uv) => extend(shape.vertexAt(uv));
  return decorated;
}

/** One property of every vertex as a flat list, or undefined if the shape lacks it. */
export function listOf({ vertices }, property) {
  return property in vertices[0] ? vertices.flatMap((vertex) => vertex[property]) : undefined;
}

/** The warps' own attributes: the size of each, and its array in an engine that has integers. */
export const ownAttributes = {
  stiffness: [1, Float32Array],
  slant: [6, Float32Array],
  cell: [2, Int32Array],
  band: [1, Uint32Array],
};

function bytesOf(width, height, color) {
  const bytes = [];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const channels = color((x + 0.5) / width, (y + 0.5) / height);
      bytes.push(...channels.map((channel) => Math.round(255 * channel)), 255);
    }
  }
  return bytes;
}

/** An opaque image, from a colour between 0 and 1 for the centre of each texel. */
function image(width, height, color) {
  return lazily({ width, height }, 'bytes', () => bytesOf(width, height, color));
}

export const hills = image(64, 32, (u, v) => [0.5 + 0.5 * sin(11 * u) * cos(7 * v), 0, 0]);

export const duneHeight = (u, v) => 0.5 + 0.5 * sin(2 * PI * u) * sin(PI * v);

/** So fine that its 8 bits are a staircase. */
export const dunes = image(640, 640, (u, v) => [duneHeight(u, v), 0, 0]);

export const stripes = image(64, 64, (u, v) => [0.9, 0.6 + 0.3 * sin(12 * PI * u), 0.2 + 0.7 * v]);

export const dimples = image(128, 64, (u, v) =>
  unit([0.8 * sin(16 * PI * u), 0.8 * sin(6 * PI * v), 1]).map((part) => 0.5 + 0.5 * part),
);

const reds = (...levels) => levels.flatMap((level) => [level, 0, 0, 0]);

/** Textures other than an image. Each is read without filtering, and has `depth` slices. */
export const volumes = {
  sky: { kind: 'Cube', width: 1, height: 1, depth: 6, bytes: reds(0, 20, 40, 255, 80, 100) },
  fog: { kind: '3D', width: 1, height: 2, depth: 2, bytes: reds(0, 20, 40, 204) },
  pages: { kind: '2DArray', width: 1, height: 1, depth: 3, bytes: reds(0, 20, 153) },
  counts: { kind: '2D', integers: 'u', width: 2, height: 1, bytes: reds(1, 3e9) },
  steps: { kind: '2D', integers: 'i', width: 2, height: 1, bytes: reds(1, -4) },
  cells: { kind: '3D', integers: 'i', width: 1, height: 1, depth: 2, bytes: reds(1, -3) },
};

export function texelsOf({ integers, bytes }) {
  return ({ i: Int32Array, u: Uint32Array }[integers] ?? Uint8Array).from(bytes);
}

export function facesOf(cubeMap) {
  return [0, 1, 2, 3, 4, 5].map((face) => texelsOf(cubeMap).slice(4 * face, 4 * face + 4));
}

/** The red channel, filtered as a GPU does and clamped at the edges. */
export function sample({ width, height, bytes }, u, v) {
  const clamp = (at, size) => Math.min(Math.max(at, 0), size - 1);
  const texel = (x, y) => bytes[4 * (clamp(y, height) * width + clamp(x, width))] / 255;
  const [x, y] = [u * width - 0.5, v * height - 0.5];
  const [left, low] = [Math.floor(x), Math.floor(y)];
  const row = (at) => texel(left, at) * (left + 1 - x) + texel(left + 1, at) * (x - left);
  return row(low) * (low + 1 - y) + row(low + 1) * (y - low);
}
