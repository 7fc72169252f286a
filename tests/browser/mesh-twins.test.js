// Slope fitting, welding and the model readers exist in both C and JavaScript. This gives each pair
// the same meshes, and holds the results to each other. It needs no browser.
// RANDOM_MESHES in the environment is the number of seeds.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { fitSlopes } from '../../src/runtime/mesh/slopes.js';
import { weldNormals } from '../../src/runtime/mesh/weld.js';
import { parseGltf } from '../../src/workbench/preview/gltf.js';
import { parseObj } from '../../src/workbench/preview/obj.js';
import { add, cross, scale, unit } from './engines/vectors.js';
import { outputFolder, warpc } from './harness.js';
import { accessorsOfGlb, GltfWriter } from './twins/gltf.js';
import { fixedMeshes, randomMesh, seededRandom } from './twins/meshes.js';
import { fixedObjFiles, objOf, randomObjFile } from './twins/obj-files.js';
import { fixedScenes, randomScene } from './twins/scenes.js';

const SEEDS = Array.from({ length: Number(process.env.RANDOM_MESHES ?? 25) }, (_, at) => at + 1);
const folder = outputFolder('mesh-twins');
const file = (name) => path.join(folder, name);

const tupleAt = (values, size, index) => [...values.slice(size * index, size * (index + 1))];
const distance = (a, b) => Math.hypot(...add(a, scale(b, -1)));
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** Runs `check` on each of the named inputs, and on one from each seed. */
function onEach(fixed, makeRandom, check) {
  for (const [name, input] of Object.entries(fixed)) it(name, () => check(input));
  for (const seed of SEEDS) it(`seed ${seed}`, () => check(makeRandom(seededRandom(seed))));
}

function assertNear(inC, inJs, tolerance, what) {
  assert.ok(distance(inC, inJs) <= tolerance, `${what}: C has ${inC}, and JavaScript ${inJs}`);
}

// Slopes and welding

const SLOPED_WARP = `in vec2 sway;
  offset = normal * (uv.x * uv.y + color.r * color.a + sway.x * sway.y);`;

/** Gives the attributes that `-t prepare` writes, and the layout of its slopes. */
function prepare(mesh, flags) {
  const writer = new GltfWriter();
  writer.json.meshes = [{ primitives: [writer.addPrimitive(mesh)] }];
  writeFileSync(file('in.glb'), writer.glb());
  const outputs = ['-o', file('out.glb'), '--reflect', file('out.json')];
  warpc(['-e', SLOPED_WARP, '-t', 'prepare', '--mesh', file('in.glb'), ...outputs, ...flags]);
  const attributes = accessorsOfGlb(readFileSync(file('out.glb')));
  assert.deepEqual(attributes.POSITION, mesh.positions, 'the vertices keep their order');
  return { attributes, layout: JSON.parse(readFileSync(file('out.json'), 'utf8')).slopes };
}

function assertSameSlopes(mesh, { attributes, layout }) {
  assert.equal(layout.entries.length, 7);
  const packed = fitSlopes(mesh, layout);
  const width = 4 * layout.attributes.length;
  for (let vertex = 0; 3 * vertex < mesh.positions.length; vertex++) {
    const inC = layout.attributes.flatMap((_, at) => tupleAt(attributes[`_SLOPES${at}`], 4, vertex));
    const inJs = tupleAt(packed, width, vertex);
    const [tangent, slopes] = [inC.slice(0, 3), inC.slice(3)];
    assertNear(tangent, inJs.slice(0, 3), 1e-5 * Math.hypot(...tangent), `T of vertex ${vertex}`);
    // Both add up in floats, in another order, and a thin triangle magnifies the rounding.
    assertNear(slopes, inJs.slice(3), 1e-4 * Math.hypot(...slopes) + 1e-6, `slopes of vertex ${vertex}`);
  }
}

describe('slopes', () => {
  onEach(fixedMeshes, randomMesh, (mesh) => assertSameSlopes(mesh, prepare(mesh, [])));
});

describe('welding', () => {
  onEach(fixedMeshes, randomMesh, (mesh) => {
    const prepared = prepare(mesh, ['--weld']);
    const normals = weldNormals(mesh);
    for (let vertex = 0; 3 * vertex < normals.length; vertex++) {
      const inC = tupleAt(prepared.attributes.NORMAL, 3, vertex);
      assertNear(inC, tupleAt(normals, 3, vertex), 1e-5, `the normal of vertex ${vertex}`);
    }
    assertSameSlopes({ ...mesh, normals: prepared.attributes.NORMAL }, prepared);
  });
});

// The readers

const SIZES = { position: 3, normal: 3, uv: 2, color: 4, sway: 2 };

const decoded = (base64) => Uint8Array.from(Buffer.from(base64, 'base64')).buffer;

/** The mesh that `--mesh` puts into a page. */
function readInC(name, contents, space) {
  writeFileSync(file(name), contents);
  writeFileSync(file('mesh.txt'), '{{mesh}}');
  const flags = ['-t', 'preview', '--slopes', 'none', '--template', file('mesh.txt'), '--space', space];
  const page = warpc(['-w', '--no-validate', '-e', SLOPED_WARP, '--mesh', file(name), ...flags]);
  const { mesh } = JSON.parse(page);
  const columns = Object.entries(mesh.attributes).map(([key, text]) => [key, new Float32Array(decoded(text))]);
  return { triangles: [...new Uint32Array(decoded(mesh.triangles))], columns: Object.fromEntries(columns) };
}

function withColumns({ triangles, positions, attributes }) {
  const columns = [...attributes].map(([name, { values }]) => [name, values]);
  return { triangles, columns: { ...Object.fromEntries(columns), position: positions } };
}

/** The triangles that can be seen, each as three corners with their attributes. */
function visibleTriangles({ triangles, columns }, names) {
  const cornerOf = (vertex) => {
    const corner = Object.fromEntries(names.map((name) => [name, tupleAt(columns[name], SIZES[name], vertex)]));
    return { ...corner, normal: unit(corner.normal) };
  };
  const all = Array.from({ length: triangles.length / 3 }, (_, at) => tupleAt(triangles, 3, at).map(cornerOf));
  return all.filter((corners) => {
    const [first, second] = [1, 2].map((at) => add(corners[at].position, scale(corners[0].position, -1)));
    return Math.hypot(...cross(first, second)) > 1e-5 * Math.max(Math.hypot(...first), Math.hypot(...second)) ** 2;
  });
}

/** Neither the order of the triangles matters, nor the corner that one starts at. Its winding does. */
function assertSameModel(inC, inJs) {
  // The page makes up uv where the model has none.
  const names = Object.keys(inC.columns);
  const unmatched = visibleTriangles(withColumns(inJs), names);
  const wanted = visibleTriangles(inC, names);
  assert.ok(wanted.length > 0);
  assert.equal(unmatched.length, wanted.length, 'the count of triangles');
  const slack = 1e-6 * largest(inC.columns.position);
  const turned = (corners, by) => corners.map((_, at) => corners[(at + by) % 3]);
  for (const corners of wanted) {
    const isHere = (other) => other.every(({ position }, at) => distance(position, corners[at].position) <= slack);
    const turnOf = (other) => [0, 1, 2].find((by) => isHere(turned(other, by)));
    const index = unmatched.findIndex((other) => turnOf(other) !== undefined);
    const where = corners.map(({ position }) => `(${position})`).join(' ');
    assert.ok(index >= 0, `only C has the triangle ${where}`);
    const [found] = unmatched.splice(index, 1);
    turned(found, turnOf(found)).forEach((corner, at) => {
      for (const name of names.filter((each) => each !== 'position')) {
        assertNear(corners[at][name], corner[name], 1e-5, `${name} at corner ${at} of ${where}`);
      }
    });
  }
}

const readObjInJs = (text) => parseObj(text, async () => {});

async function assertSameObj(text) {
  assertSameModel(readInC('in.obj', text, 'model'), await readObjInJs(text));
}

describe('reading OBJ', () => {
  onEach(fixedObjFiles, randomObjFile, assertSameObj);

  it('both refuse the same line', async () => {
    const lines = ['v 1 2', 'v 1 2 x', 'v 0,5 1 2', 'v 1 2 nan', 'v 1 2 1e39', 'vn 1 2', 'vt', 'f 1 2 4', 'f 0 1 2',
      'f 1 2 -4', 'f 1/2 2/2 3/2', 'f 1//2 2//2 3//2', 'f 1 2 x', 'f 1 2 3.5', 'f /1 2 3'];
    for (const line of lines) {
      const text = `v 0 0 0\nv 1 0 0\nv 0 1 0\n${line}\nf 1 2 3\nvt 0 0\nvn 0 0 1\n`;
      assert.throws(() => readInC('in.obj', text, 'model'), /line 4: /, line);
      await assert.rejects(readObjInJs(text), /line 4: /, line);
    }
  });
});

describe('making normals', () => {
  onEach(fixedMeshes, randomMesh, (mesh) => assertSameObj(objOf(mesh)));
});

describe('reading glTF', () => {
  onEach(fixedScenes, randomScene, async (writer) => {
    for (const [name, bytes] of [['in.glb', writer.glb()], ['in.gltf', writer.gltf()]]) {
      for (const space of ['model', 'world']) {
        const inJs = await parseGltf(Uint8Array.from(bytes).buffer, []);
        assertSameModel(readInC(name, bytes, space), inJs);
      }
    }
  });
});
