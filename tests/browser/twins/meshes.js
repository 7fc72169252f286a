// Awkward and random meshes, each a `PlainMesh` with normals, uv, color and sway.
import * as THREE from 'three';
import { add, scale, unit } from '../engines/vectors.js';

/** The Lehmer generator, with the helpers that the makers of inputs use. */
export function seededRandom(seed) {
  let state = Math.imul(seed, 0x9e3779b1) >>> 2 || 1;
  const next = () => (state = (state * 48271) % 0x7fffffff) / 0x7fffffff;
  const between = (low, high) => low + (high - low) * next();
  const below = (count) => Math.floor(count * next());
  return {
    between,
    below,
    chance: (odds) => next() < odds,
    pick: (list) => list[below(list.length)],
    vector: (size, reach = 1) => Array.from({ length: size }, () => between(-reach, reach)),
  };
}

export const range = (count) => [...Array(count).keys()];

/** A vertex has a position, a normal and a uv. Its colour and sway follow from those. */
function meshOf(vertices, indices, topology) {
  const column = (valuesOf) => Float32Array.from(vertices.flatMap(valuesOf));
  const attributes = {
    uv: { values: column(({ uv }) => uv), size: 2 },
    color: { values: column(({ normal: [x, y], uv: [u, v] }) => [u * v, x * x, y * y, Math.cos(3 * u) ** 2]), size: 4 },
    sway: { values: column(({ normal: [x, y, z] }) => [x * y + z, 1]), size: 2 },
  };
  const positions = column(({ position }) => position);
  return { positions, normals: column(({ normal }) => normal), indices, topology, attributes };
}

function fromThree({ attributes, index }) {
  const vertices = range(attributes.position.count).map((vertex) => {
    const at = ({ array, itemSize }) => [...array.slice(itemSize * vertex, itemSize * (vertex + 1))];
    return { position: at(attributes.position), normal: unit(at(attributes.normal)), uv: at(attributes.uv) };
  });
  return meshOf(vertices, index ? [...index.array] : undefined);
}

const flatVertex = (position, normal = [0, 0, 1]) => ({ position, normal, uv: [position[0], position[1] ** 2] });
const flatMesh = (points, indices, topology) => meshOf(points.map(([x, y]) => flatVertex([x, y, 0])), indices, topology);

/** A grid that is rolled up, so that its poles are rows of slivers whose corners differ by rounding. */
function rolledSphere(normalOf) {
  const { attributes, index } = new THREE.PlaneGeometry(1, 1, 12, 8);
  const vertices = range(attributes.uv.count).map((vertex) => {
    const uv = [attributes.uv.getX(vertex), attributes.uv.getY(vertex)];
    const [around, down] = [2 * Math.PI * uv[0], Math.fround(Math.PI * (1 - uv[1]))];
    const position = [Math.sin(down) * Math.sin(around), Math.cos(down), Math.sin(down) * Math.cos(around)];
    return { position, normal: normalOf(position, uv), uv };
  });
  return meshOf(vertices, [...index.array]);
}

const SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]];

export const fixedMeshes = {
  'a sphere, with poles and a seam': fromThree(new THREE.SphereGeometry(1, 12, 8)),
  'a tiny sphere': fromThree(new THREE.SphereGeometry(1e-6, 8, 6)),
  'a huge torus': fromThree(new THREE.TorusGeometry(1e6, 4e5, 8, 12)),
  'a cylinder far from the origin': fromThree(new THREE.CylinderGeometry(1, 1, 2, 10, 2).translate(500, -300, 0)),
  'a box, with hard edges': fromThree(new THREE.BoxGeometry(1, 2, 3, 2, 1, 3)),
  'a cone with many normals at its tip': fromThree(new THREE.ConeGeometry(1, 2, 40)),
  'a disc of loose triangles': fromThree(new THREE.CircleGeometry(1, 60).toNonIndexed()),
  'flat faces': fromThree(new THREE.IcosahedronGeometry(1)),
  'a knot': fromThree(new THREE.TorusKnotGeometry(1, 0.3, 32, 8)),
  'needles': fromThree(new THREE.PlaneGeometry(1, 0.001, 3, 3)),
  'poles of slivers': rolledSphere((position) => position),
  'poles of slivers, with many normals': rolledSphere((position, [u]) => unit(add(position, [0.5 * u, 0, 0]))),
  'a sheet with two sides': meshOf(
    [1, -1].flatMap((side) => SQUARE.map(([x, y]) => flatVertex([x, y, 0], [0, 0, side]))),
    [0, 1, 2, 0, 2, 3, 6, 5, 4, 7, 6, 4],
  ),
  'triangles with no area, and a loose vertex': flatMesh(
    [...SQUARE, [2, 0], [1, 1], [5, 5]],
    [0, 1, 2, 0, 2, 3, 0, 1, 4, 2, 5, 3, 1, 1, 2],
  ),
  'two strips that are joined': flatMesh(
    range(10).map((at) => [at >> 1, 1 - (at & 1)]),
    [0, 1, 2, 3, 3, 4, 4, 5, 6, 7, 8, 9],
    'strip',
  ),
  'a fan': flatMesh([[0, 0], [2, 0], [2, 1], [1, 2], [-1, 1]], undefined, 'fan'),
};

/** A bumpy sheet of any size, with holes, and with seams in its uv and its normals. */
export function randomMesh(random) {
  const [columns, rows] = [2 + random.below(7), 2 + random.below(7)];
  const [size, bumps] = [10 ** random.between(-3, 3), random.pick([0, 0.1, 0.4, 1.5])];
  const turn = new THREE.Quaternion(...random.vector(4)).normalize();
  const turned = (vector) => new THREE.Vector3(...vector).applyQuaternion(turn).toArray();
  const vertices = range(columns * rows).map((at) => {
    const cell = [at % columns, Math.floor(at / columns)];
    const place = [...add(cell, random.vector(2, 0.2)), random.between(0, bumps)];
    const normal = turned(unit([...random.vector(2, 0.4), 1]));
    return { position: scale(turned(place), size), normal, uv: add(scale(cell, 0.1), random.vector(2, 0.02)) };
  });
  const changes = [
    (vertex) => vertex,
    (vertex) => ({ ...vertex, uv: add(vertex.uv, [1, 0]) }),
    (vertex) => ({ ...vertex, uv: random.vector(2) }),
    (vertex) => ({ ...vertex, normal: unit(add(vertex.normal, random.vector(3, random.pick([0.003, 0.5])))) }),
    (vertex) => ({ ...vertex, position: scale(vertex.position, 1 + 1e-7) }),
  ];
  const indices = [];
  for (const cell of range((columns - 1) * (rows - 1))) {
    if (cell > 0 && random.chance(0.1)) continue;
    const first = cell + Math.floor(cell / (columns - 1));
    let corners = [first, first + 1, first + columns + 1, first + columns];
    if (random.chance(0.3)) {
      const change = random.pick(changes);
      corners = corners.map((vertex) => vertices.push(change(vertices[vertex])) - 1);
    }
    indices.push(...random.pick([[0, 1, 2, 0, 2, 3], [1, 2, 3, 1, 3, 0]]).map((corner) => corners[corner]));
  }
  return meshOf(vertices, indices);
}
