// The preview's built-in shapes, and the user's OBJ files.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import {
  assertAlike, assertNear, assertUnlike, choose, drop, field, picture,
  silhouette, usePreviews,
} from './preview/driver.js';

const { folder, preview } = usePreviews('preview-meshes');
const STILL = 'vec3(0)';
const CORNERS = 'v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\n';
const PLANE = { settings: { shape: 'plane', shading: 'normals', edges: 1 } };

const counts = (page) => page.locator('.note').textContent();

async function dropObj(page, text) {
  await choose(page, 'Shape', 'Torus');
  await drop(page, 'mine.obj', '', text);
  await field(page, 'Resolution').waitFor({ state: 'hidden' });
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
  }, { settings: { shading: 'normals', edges: 64, yaw: 30, pitch: 25 } }));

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

test('a pragma picks the first shape and its size', () =>
  preview(`#pragma preview(torus, 300)\n${STILL}`, async (page) => {
    assert.ok(await field(page, 'Torus').isChecked());
    assert.equal(await field(page, 'Size').inputValue(), '300');
  }));

test('a pragma inside #if 0 is not obeyed', () =>
  preview(`#if 0\n#pragma preview(torus, 300)\n#endif\n${STILL}`, async (page) => {
    assert.ok(await field(page, 'Sphere').isChecked());
    assert.equal(await field(page, 'Size').inputValue(), '2');
  }));

test('a pragma in an included file is obeyed', () => {
  writeFileSync(path.join(folder, 'shape.glsl'), '#pragma preview(cylinder, 40)\n');
  return preview(`#include "shape.glsl"\n${STILL}`, async (page) => {
    assert.ok(await field(page, 'Cylinder').isChecked());
    assert.equal(await field(page, 'Size').inputValue(), '40');
  }, { flags: ['-I', folder] });
});

const PLANES = {
  'a quad with no normals': `${CORNERS}f 1 2 3 4`,
  'negative indexes': `v 9 9 9\n${CORNERS}f -4 -3 -2 -1\nv 5 5 5`,
  'triangles with everything': `${CORNERS}vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1 0\nvn 0 0 2\nf 1/1/1 2/2/1 3/3/1\nf 1/1/1 3/3/1 4/4/-1`,
  'a zero normal': `${CORNERS}vn 0 0 0\nf 1//1 2//1 3//1 4//1`,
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
    await page.getByRole('button', { name: 'Open an OBJ file' }).click();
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
  ['v 0 0 1e99', 'line 1: "1e99" is not a number'],
  [`${CORNERS}f 1 2`, 'line 5: a face needs at least 3 corners'],
  [`${CORNERS}f 1 2 5`, 'line 5: there is no "v" number 5; the file has 4 so far'],
  [`${CORNERS}f 1 2 0`, 'there is no "v" number 0'],
  [`${CORNERS}f 1 2 -5`, 'there is no "v" number -5'],
  [`${CORNERS}f 1//1 2//1 3//1`, 'there is no "vn" number 1'],
  [`${CORNERS}f 1 2 three`, '"three" is not a corner'],
  [`${CORNERS}f 1 1 1`, 'all its faces are at one point'],
];

test('a bad file gets a message and leaves the mesh as it was', () =>
  preview(STILL, async (page) => {
    const start = await picture(page);
    for (const [index, [text, message]] of FAULTS.entries()) {
      await drop(page, `bad${index}.obj`, '', text);
      const notice = await page.getByText(`Cannot use bad${index}.obj`).textContent();
      assert.ok(notice.includes(message), notice);
    }
    assertAlike(await picture(page), start, 'after bad files');
    await dropObj(page, `${CORNERS}f 1 2 3`);
    assert.ok(await page.locator('#notice').isHidden());
  }));
