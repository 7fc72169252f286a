// The preview's built-in shapes, and the user's models.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { warpc } from '../harness.js';
import {
  assertAlike, assertNear, assertUnlike, choose, COARSE, dropFiles, field, notices, picture, pixelAt,
  silhouette, usePreviews,
} from './driver.js';

const { folder, preview } = usePreviews('preview-meshes');
const STILL = 'vec3(0)';
const CORNERS = 'v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\n';
const PLANE = { settings: { shape: 'plane', shading: 'normals', edges: 1 } };

const counts = (page) => page.locator('.note').textContent();

async function dropObj(page, text) {
  await dropFiles(page, { 'mine.obj': text });
  assert.deepEqual(await notices(page), []);
  return picture(page);
}

test('each shape has normals that agree with its triangles', () =>
  preview(STILL, async (page) => {
    const areas = new Set();
    for (const shape of ['Sphere', 'Cube', 'Cylinder', 'Torus', 'Plane', 'Ground']) {
      await choose(page, 'Shape', shape);
      await choose(page, 'Normals', 'Faceted');
      const facets = await picture(page);
      await choose(page, 'Normals', 'Exact');
      assertAlike(await picture(page), facets, shape, 1.5);
      areas.add(silhouette(facets).area);
    }
    assert.equal(areas.size, 6);
  }, { ...COARSE, settings: { shading: 'normals', edges: 64, yaw: 30, pitch: 25 } }));

test('resolution, size and the wireframe change the mesh', () =>
  preview('position = clamp(position, -1.0, 1.0);', async (page) => {
    const whole = await picture(page);
    assert.equal(await counts(page), '4 vertices, 1 face');
    await field(page, 'Resolution').fill('40');
    assertAlike(await picture(page), whole, 'a finer plane');
    assert.equal(await counts(page), '1,681 vertices, 1,600 faces');
    await field(page, 'Wireframe').check();
    assertUnlike(await picture(page), whole, 'the wireframe');
    await field(page, 'Wireframe').uncheck();
    // The camera backs away from a larger mesh, of which the warp keeps the middle.
    await field(page, 'Size').fill('4');
    assertNear(silhouette(await picture(page)).area / silhouette(whole).area, 0.25, 0.01);
  }, PLANE));

test('a pragma picks the first shape and its size, also from an included file, but not inside #if 0', () => {
  writeFileSync(path.join(folder, 'shape.glsl'), '#pragma preview(cylinder, 40)\n');
  return preview(`#if 0\n#pragma preview(torus, 300)\n#endif\n#include "shape.glsl"\n${STILL}`, async (page) => {
    assert.ok(await field(page, 'Cylinder').isChecked());
    assert.equal(await field(page, 'Size').inputValue(), '40');
  }, { flags: ['-I', folder] });
});

const PLANES = {
  'a quad with no normals': `${CORNERS}f 1 2 3 4`,
  'negative indexes': `v 9 9 9\n${CORNERS}f -4 -3 -2 -1\nv 5 5 5`,
  'triangles with everything': `${CORNERS}vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1 0\nvn 0 0 2\nf 1/1/1 2/2/1 3/3/1\nf 1/1/1 3/3/1 4/4/-1`,
  'a zero normal': `${CORNERS}vn 0 0 0\nf 1//1 2//1 3//1 4//1`,
  'normals and uv that are not numbers': `${CORNERS}vt nan nan\nvn nan -nan(ind) 1.#QNAN\nvn 0 0 1\nf 1/1/1 2/1/1 3/1/2 4/1/1`,
  'as exporters write it': `\uFEFF# a plane\nmtllib x.mtl\no Plane\n${CORNERS}s off\n\tf 1 2 \\\n 3 4 # done\n`.replaceAll('\n', '\r\n'),
};

test('OBJ files of a plane look like the built-in one', () =>
  preview('offset.x = 0.5 * detach(uv).y;', async (page) => {
    const builtIn = await picture(page);
    for (const [name, text] of Object.entries(PLANES)) assertAlike(await dropObj(page, text), builtIn, name);
    assertUnlike(await dropObj(page, `${CORNERS}vn 1 0 1\nf 1//1 2//1 3//1 4//1`), builtIn, 'given normals');
  }, PLANE));

test('an OBJ file keeps its units, and can come through the button', () =>
  preview(STILL, async (page) => {
    const builtIn = await picture(page);
    const buffer = Buffer.from('v 500 0 0\nv 700 0 0\nv 700 200 0\nv 500 200 0\nf 1 2 3 4');
    const chooser = page.waitForEvent('filechooser');
    await page.getByRole('button', { name: 'Open a model' }).click();
    await (await chooser).setFiles({ name: 'far.obj', mimeType: 'model/obj', buffer });
    await field(page, 'Resolution').waitFor({ state: 'hidden' });
    assertAlike(await picture(page), builtIn, 'a large plane off the origin');
    assert.equal(await field(page, 'Size').inputValue(), '200');
  }, PLANE));

const FAULTS = [
  ['', 'it has no faces'],
  ['\x00\x01\xff glTF', 'it has no faces'],
  ['v 1 2', 'line 1: "v" needs 3 numbers'],
  ['v 0 0 0\nv 1 <b>x</b> 2', 'line 2: "<b>x</b>" is not a number'],
  ['v 0 0 nan', 'line 1: "nan" is not a number'],
  ['v 0 0 1e99', 'line 1: "1e99" is not a number'],
  [`${CORNERS}f 1 2`, 'line 5: a face needs at least 3 corners'],
  [`${CORNERS}f 1 2 5`, 'line 5: there is no "v" number 5; the file has 4 so far'],
  [`${CORNERS}f 1 2 0`, 'there is no "v" number 0'],
  [`${CORNERS}f 1 2 -5`, 'there is no "v" number -5'],
  [`${CORNERS}vn 0 0 1\nf 1//2 2//2 3//2`, 'there is no "vn" number 2'],
  [`${CORNERS}f 1 2 three`, '"three" is not a corner'],
  [`${CORNERS}f 1 1 1`, 'all its faces are at one point'],
];

test('each bad file gets its own message, and leaves the mesh as it was', () =>
  preview(STILL, async (page) => {
    const start = await picture(page);
    await dropFiles(page, Object.fromEntries(FAULTS.map(([text], index) => [`bad${index}.obj`, text])));
    const found = await notices(page);
    for (const [index, [text, message]] of FAULTS.entries()) {
      assert.ok(found[index].startsWith(`Cannot use bad${index}.obj`) && found[index].includes(message), `${text}: ${found[index]}`);
    }
    assertAlike(await picture(page), start, 'after bad files');
    await dropObj(page, `${CORNERS}f 1 2 3`);
    assert.ok(await page.locator('#notice').isHidden());
  }));

test('of several files, a good one hides no error, and an MTL file is no error', () =>
  preview(STILL, async (page) => {
    const [triangle, material] = [`${CORNERS}f 1 2 3`, 'newmtl red\nKd 1 0 0'];
    await dropFiles(page, { 'a.mtl': material, 'a.stl': 'solid', 'a.obj': triangle, 'b.obj': `${CORNERS}f 1 2 3 4` });
    assert.deepEqual(await notices(page), [
      'Cannot use a.stl: export it as OBJ, glTF or GLB.',
      'Cannot use b.obj: the preview shows one model, and took a.obj.',
    ]);
    await dropFiles(page, { 'a.mtl': material });
    assert.deepEqual(await notices(page), ['Cannot use a.mtl: the preview shows no materials; drop the OBJ file.']);
    assert.equal(await counts(page), '3 vertices, 1 face');
  }, PLANE));

const polygon = (points) => `${points.map(([x, y]) => `v ${x} ${y} 0\n`).join('')}f ${points.map((_, at) => at + 1).join(' ')}`;

test('a concave face covers its own area and no more', () =>
  preview(STILL, async (page) => {
    const whole = silhouette(await picture(page)).area;
    const cup = [[0, 0], [3, 0], [3, 3], [2, 3], [2, 1], [1, 1], [1, 3], [0, 3]];
    const frame = [[0, 0], [3, 0], [3, 3], [0, 3], [0, 0], [1, 1], [1, 2], [2, 2], [2, 1], [1, 1]];
    const dart = [[0, 0], [1.5, 2], [3, 0], [1.5, 3]];
    for (const [points, area] of [[cup, 7], [cup.toReversed(), 7], [frame, 8], [dart, 1.5]]) {
      assertNear((9 * silhouette(await dropObj(page, polygon(points))).area) / whole, area, 0.06);
    }
  }, PLANE));

test('missing normals follow the smoothing groups, or else the creases', () => {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((at) => `v ${at & 1} ${(at >> 1) & 1} ${at >> 2}\n`).join('');
  const faces = 'f 1 3 4 2\nf 5 6 8 7\nf 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6';
  const roof = (smoothing) => `${CORNERS}v 0 -1 0.2\nv 0 1 0.2\n${smoothing}\nf 1 5 6 4\nf 5 2 3 6`;
  return preview(STILL, async (page) => {
    const nearCorner = async (text) => pixelAt(await dropObj(page, text), 310, 89).slice(0, 3);
    assertNear(await nearCorner(`${corners}s off\n${faces}`), [127.5, 127.5, 255], 1);
    assertNear(await nearCorner(`${corners}${faces}`), [127.5, 127.5, 255], 1);
    assertNear(await nearCorner(`${corners}s 1\n${faces}`), [198, 198, 206], 2);
    assertNear(pixelAt(await dropObj(page, roof('')), 202, 200)[0], 127.5, 1);
    assertNear(pixelAt(await dropObj(page, roof('s 0')), 202, 200)[0], 152.5, 1);
  }, PLANE);
});

test('a large file shows its progress, and the page goes on', () =>
  preview(STILL, async (page) => {
    await page.evaluate(() => {
      const sign = document.getElementById('progress');
      window.signs = [];
      new MutationObserver(() => sign.hidden || window.signs.push(sign.textContent)).observe(sign, { childList: true });
      // A timer fires only if the reading stops for it.
      setInterval(() => /%$/.test(sign.textContent) && (window.wasResponsive = true));
    });
    await dropFiles(page, { 'big.obj': `${'v 0.125 0.25 0.5\n'.repeat(35_000)}${CORNERS}f -4 -3 -2` });
    assert.deepEqual(await page.evaluate(() => [window.wasResponsive, ...window.signs]), [
      true, ...[0, 28, 57, 85].map((share) => `Reading big.obj: ${share}%`), 'Preparing big.obj…',
    ]);
    assert.ok(await page.locator('#progress').isHidden());
    assert.equal(await counts(page), '3 vertices, 1 face');
  }, PLANE));

/** A bent strip, twice: turned and stretched, and mirrored under a parent. */
function sceneOfStrips(uri) {
  const positions = new Float32Array([0, 0, 0, 1, 0, 0, 0, 1, 0.3, 1, 1, 0]);
  const bytes = Buffer.concat([Buffer.from(positions.buffer), Buffer.from([255, 9, 9, 9, 0, 9, 9, 9, 51, 9, 9, 9, 0, 9, 9, 9])]);
  const json = {
    asset: { version: '2.0' },
    scenes: [{ nodes: [0, 1] }],
    nodes: [
      { mesh: 0, rotation: [0.1, 0.3, 0.3, 0.9], scale: [1, 1.5, 2], translation: [0.5, 0, 0] },
      { children: [2], matrix: [-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1] },
      { mesh: 0, translation: [0.5, 0, 0] },
    ],
    meshes: [{ primitives: [{ mode: 5, attributes: { POSITION: 0, _LIFT: 1 } }] }],
    accessors: [
      { bufferView: 0, componentType: 5126, count: 4, type: 'VEC3', min: [0, 0, 0], max: [1, 1, 0.3] },
      { bufferView: 1, componentType: 5121, normalized: true, count: 4, type: 'SCALAR' },
    ],
    bufferViews: [{ buffer: 0, byteLength: 48 }, { buffer: 0, byteOffset: 48, byteLength: 16, byteStride: 4 }],
    buffers: [{ byteLength: 64, uri: uri ?? `data:application/octet-stream;base64,${bytes.toString('base64')}` }],
  };
  return { json, bytes };
}

test('a dropped glTF scene looks as it does with --mesh, and what cannot be read is explained', async () => {
  const source = '#pragma space(world)\nin float lift; offset.y = 0.3 * lift;';
  const [gltf, glb] = ['strips.gltf', 'strips.glb'].map((name) => path.join(folder, name));
  const [{ json }, apart] = [sceneOfStrips(), sceneOfStrips('my%20data.bin')];
  writeFileSync(gltf, JSON.stringify(json));
  warpc(['-e', STILL, '--mesh', gltf, '-o', glb]);
  const wanted = await preview(source, picture, { ...PLANE, flags: ['--mesh', glb] });
  await preview(source, async (page) => {
    await dropFiles(page, { 'a.glb': readFileSync(glb) });
    assertAlike(await picture(page), wanted, 'GLB');
    await dropFiles(page, { 'b.gltf': JSON.stringify(json) });
    const whole = await picture(page);
    assertNear(Object.values(silhouette(whole)), Object.values(silhouette(wanted)), 0.5);
    await dropFiles(page, { 'c.gltf': JSON.stringify(apart.json), 'my data.bin': apart.bytes });
    assert.deepEqual(await notices(page), []);
    await dropFiles(page, {
      'no data.gltf': JSON.stringify(apart.json),
      'cut.glb': readFileSync(glb).subarray(0, -40),
      'draco.gltf': JSON.stringify({ ...json, extensionsRequired: ['KHR_draco_mesh_compression'] }),
      'loop.gltf': JSON.stringify({ ...json, nodes: [{ children: [0] }] }),
    });
    assert.deepEqual(await notices(page), [
      "Cannot use no data.gltf: it needs my data.bin: drop both at once; or run `warpc warp.warp --mesh 'no data.gltf' -o warp.html`.",
      'Cannot use cut.glb: it is damaged, or is not glTF 2.',
      'Cannot use draco.gltf: it is compressed, and this page has no decoder; use the playground; or run `warpc warp.warp --mesh draco.gltf -o warp.html`.',
      'Cannot use loop.gltf: it is damaged, or is not glTF 2.',
    ]);
    assertAlike(await picture(page), whole, 'with its buffer apart');
  }, PLANE);
});
