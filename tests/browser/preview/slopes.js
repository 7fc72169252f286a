// Slopes from the mesh, and welded normals, in the preview.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertAlike, assertUnlike, choose, COARSE, field, picture, silhouette, usePreviews } from './driver.js';

const { preview } = usePreviews('preview-slopes', COARSE);
const NORMALS = { shading: 'normals', yaw: 30, pitch: 25 };

async function exactAndFaceted(page) {
  const exact = await picture(page);
  await choose(page, 'Normals', 'Faceted');
  return [exact, await picture(page)];
}

test('bumps from uv along the normal are lit as their triangles are, but not with --slopes none', async () => {
  const bumps = 'offset = normal * 0.06 * sin(10 * PI * uv.x) * cos(2 * PI * uv.y);';
  const settings = { ...NORMALS, shape: 'torus', edges: 120 };
  assertAlike(...(await preview(bumps, exactAndFaceted, { settings })), 'with slopes', 1.5);
  assertUnlike(...(await preview(bumps, exactAndFaceted, { settings, flags: ['--slopes', 'none'] })), 'without');
});

test('the slope of an attribute follows its controls, and has none itself', () =>
  preview('in float lift; offset.z = lift;', async (page) => {
    assert.doesNotMatch(await page.locator('#attributes').textContent(), /aSlopes/);
    const level = await picture(page);
    await choose(page, 'lift fade', 'X');
    const [exact, faceted] = await exactAndFaceted(page);
    assertUnlike(exact, level, 'a ramp');
    assertAlike(exact, faceted, 'its normals');
  }, { settings: { ...NORMALS, shape: 'plane' } }));

test('welding closes a cube that is moved along its normals', () =>
  preview('offset = 0.3 * normal;', async (page) => {
    const alphaAt = ({ width, height, pixels }) => pixels[4 * (Math.floor(height / 2) * width + (width >> 1)) + 3];
    // From here, one looks in at an edge and out at the opposite one.
    assert.equal(alphaAt(await picture(page)), 0);
    await field(page, 'Weld normals').check();
    const welded = await picture(page);
    assert.equal(alphaAt(welded), 255);
    assert.ok(silhouette(welded).area > 400);
  }, { settings: { shape: 'cube', yaw: 45, edges: 4 } }));

test('too many attributes for the GPU is explained', () => {
  const names = [...'abcdefghijkl'];
  const source = `${names.map((name) => `in float ${name};`).join(' ')} offset.z = ${names.join(' + ')};`;
  return preview(source, async (page) => {
    await page.locator('#failure').waitFor();
    assert.match(await page.locator('#failure').textContent(), /attributes and their slopes are more than this GPU's 16/);
  });
});
