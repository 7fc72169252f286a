// The fit of slopes on its own, against meshes whose slopes are known. It needs no browser.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as THREE from 'three';
import { fitSlopes } from '../../src/runtime/mesh/slopes.js';
import { weldNormals } from '../../src/runtime/mesh/weld.js';
import { add, cross, scale, unit } from './engines/vectors.js';

const layout = {
  attributes: ['aSlopes0', 'aSlopes1', 'aSlopes2'],
  entries: [
    { of: 'normal', builtin: true, at: 3 },
    { of: 'uv', builtin: true, component: 0, at: 7 },
    { of: 'uv', builtin: true, component: 1, at: 9 },
  ],
};

function plain({ attributes: { position, normal, uv }, index }) {
  const attributes = { uv: { values: uv.array, size: 2 } };
  return { positions: position.array, normals: normal.array, indices: index?.array, attributes };
}

const triple = (list, vertex) => [...list.slice(3 * vertex, 3 * vertex + 3)];

/** For each vertex: its spacing, its normal's change per length, and the gradients of u and v. */
function fit(mesh, normals = mesh.normals) {
  const packed = fitSlopes(mesh, layout);
  assert.equal(packed.length, 4 * mesh.positions.length);
  assert.ok(packed.every(Number.isFinite));
  return Array.from({ length: packed.length / 12 }, (_, vertex) => {
    const numbers = [...packed.slice(12 * vertex, 12 * vertex + 12)];
    const tangent = numbers.slice(0, 3);
    const spacing = Math.hypot(...tangent);
    assert.ok(spacing > 0);
    const other = cross(triple(normals, vertex), tangent);
    const gradient = (at) =>
      scale(add(scale(tangent, numbers[at]), scale(other, numbers[at + 1])), spacing ** -2);
    const curvature = scale(numbers.slice(3, 7), 1 / spacing);
    const position = triple(mesh.positions, vertex);
    return { position, spacing, curvature, u: gradient(7), v: gradient(9) };
  });
}

function assertClose(found, expected, tolerance = 1e-4) {
  const error = Math.hypot(...add([found].flat(), scale([expected].flat(), -1)));
  assert.ok(error <= tolerance, `expected ${expected}, found ${found}`);
}

test('a linear attribute has its exact slope on an uneven grid, in any units', () => {
  for (const size of [1e-6, 1, 1e6]) {
    const mesh = plain(new THREE.PlaneGeometry(1, 1, 6, 6));
    mesh.positions = mesh.positions.map((at, i) => (i % 3 < 2 ? at + 0.04 * Math.sin(i * i) : 0));
    mesh.attributes.uv.values = Array.from({ length: 49 }, (_, vertex) => {
      const [x, y] = triple(mesh.positions, vertex);
      return [2 * x + y, -3 * y];
    }).flat();
    mesh.positions = mesh.positions.map((at) => size * at);
    for (const { u, v, curvature } of fit(mesh)) {
      assertClose(scale([...u, ...v], size), [2, 1, 0, 0, -3, 0]);
      assertClose(curvature, [0, 0, 0, 0], 0);
    }
  }
});

test('the tangent is as long as the vertices are apart', () => {
  for (const { spacing } of fit(plain(new THREE.PlaneGeometry(5, 5, 20, 20)))) {
    assertClose(spacing, 0.25);
  }
});

test('a sphere has its curvature everywhere, and its seam does not show', () => {
  const sphere = new THREE.SphereGeometry(2, 48, 24);
  for (const geometry of [sphere, sphere.toNonIndexed()]) {
    for (const { position, curvature, u } of fit(plain(geometry))) {
      const [x, y, z] = position;
      assertClose(curvature, [0.5, 0, 0, 0.5], 1e-3);
      const around = scale([z, 0, -x], 1 / (2 * Math.PI * (x * x + z * z)));
      if (Math.abs(y) < 1.5) assertClose(u, around, 0.01 * Math.hypot(...around));
    }
  }
  const vertices = fit(plain(sphere));
  for (let row = 1; row < 24; row++) assertClose(vertices[49 * row].u, vertices[49 * row + 48].u);
});

test('the sides of a mirrored seam keep their own slopes', () => {
  const mesh = plain(new THREE.PlaneGeometry(2, 1, 2, 1).toNonIndexed());
  mesh.attributes.uv.values = Array.from({ length: 12 }, (_, vertex) => {
    const [x] = triple(mesh.positions, vertex);
    return [vertex < 6 ? x : 5 - x, 0];
  }).flat();
  fit(mesh).forEach(({ u }, vertex) => assertClose(u, [vertex < 6 ? 1 : -1, 0, 0]));
});

test('a hard edge is not a curve', () => {
  for (const { curvature, u } of fit(plain(new THREE.BoxGeometry(2, 2, 2, 2, 2, 2)))) {
    assertClose(curvature, [0, 0, 0, 0]);
    assertClose(Math.hypot(...u), 0.5);
  }
});

test('strips and fans are triangles, and restart at an index out of range', () => {
  const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 0, 2, 0, 1, 2, 0];
  const attributes = { uv: { values: positions, size: 3 } };
  const orders = [
    ['strip', null],
    ['strip', [0, 1, 2, 3, 65535, 2, 3, 4, 5]],
    ['fan', [0, 1, 3, 2, 65535, 2, 3, 5, 4]],
  ];
  for (const [topology, indices] of orders) {
    const mesh = { positions, attributes, topology, indices };
    const normals = weldNormals(mesh);
    assertClose([...normals], Array(6).fill([0, 0, 1]).flat());
    for (const { u, v } of fit(mesh, normals)) assertClose([...u, ...v], [1, 0, 0, 0, 1, 0]);
  }
});

test('the parts of a batch do not mix', () => {
  const square = plain(new THREE.PlaneGeometry(1, 1).toNonIndexed());
  const uvs = [...square.attributes.uv.values];
  const mesh = {
    positions: [...square.positions, ...square.positions],
    normals: [...square.normals, ...square.normals],
    attributes: { uv: { values: [...uvs, ...scale(uvs, 1.1)], size: 2 } },
    parts: [0, 6],
  };
  fit(mesh).forEach(({ u }, vertex) => assertClose(u, [vertex < 6 ? 1 : 1.1, 0, 0]));
});

test("a skin's weights are compared by joint, in whatever order a vertex has them", () => {
  const mesh = plain(new THREE.PlaneGeometry(1, 1, 4, 4));
  const pairs = Array.from({ length: 25 }, (_, vertex) => {
    const weight = 0.5 + triple(mesh.positions, vertex)[0];
    const pair = [[7, weight], [3, 1 - weight]];
    return vertex % 2 ? pair.reverse() : pair;
  });
  const [keys, values] = [0, 1].map((part) => pairs.flat().map((each) => each[part]));
  fit({ ...mesh, attributes: { uv: { values, keys, size: 2 } } }).forEach(({ u, v }, vertex) => {
    assertClose([...u, ...v], scale([1, 0, 0, -1, 0, 0], vertex % 2 ? -1 : 1));
  });
});

test('what the mesh lacks is constant', () => {
  const mesh = { ...plain(new THREE.PlaneGeometry(1, 1)), attributes: {} };
  for (const { u, v } of fit(mesh)) assertClose([...u, ...v], Array(6).fill(0), 0);
  assert.equal(fitSlopes({ positions: [] }, layout).length, 0);
});

test('no damage gives a NaN or a zero tangent, or reaches the far side', () => {
  const whole = fit(plain(new THREE.PlaneGeometry(8, 8, 8, 8)));
  for (const value of [NaN, Infinity, 3e38, 1e-40, 0]) {
    for (const name of ['position', 'normal', 'uv']) {
      const geometry = new THREE.PlaneGeometry(8, 8, 8, 8);
      geometry.attributes[name].array.fill(value, 0, 7);
      assertClose(fit(plain(geometry)).at(-1).u, whole.at(-1).u);
      geometry.attributes[name].array.fill(value);
      fit(plain(geometry));
    }
  }
});

test('a sliver has the slope along it', () => {
  const positions = [0, 0, 0, 1, 0, 0, 2, 1e-9, 0];
  const normals = [0, 0, 1, 0, 0, 1, 0, 0, 1];
  const attributes = { uv: { values: [0, 0, 1, 0, 2.0001, 0], size: 2 } };
  for (const { u } of fit({ positions, normals, attributes })) assertClose(u, [1, 0, 0], 1e-3);
});

test('welding gives a box the normals of its corners and edges', () => {
  const { positions, normals, indices } = plain(new THREE.BoxGeometry(2, 2, 2, 2, 2, 2));
  for (const given of [normals, undefined]) {
    const welded = weldNormals({ positions, normals: given, indices });
    for (let vertex = 0; vertex < positions.length / 3; vertex++) {
      assertClose(triple(welded, vertex), unit(triple(positions, vertex)));
    }
  }
});
