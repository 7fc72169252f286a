// What the preview feeds a warp. Each input is checked against the same warp with a constant for it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  assertAlike, assertNear, assertUnlike, choose, COARSE, dropFiles, field, greys, notices, picture,
  pixelAt, shellWords, silhouette, usePreviews,
} from './driver.js';

const { preview } = usePreviews('preview-inputs', COARSE);

const EVERY_TYPE = `
  uniform float size = 0.1;
  uniform int count = 1;
  uniform bool flipped = false;
  uniform vec3 wind;
  uniform ivec2 cell = ivec2(0, 1);
  uniform bvec2 lifted = bvec2(false, true);
  uniform mat2 shear = mat2(1, 0, 0.2, 1);
  uniform float weights[2] = float[2](0.1, 0.0);
  uniform vec2 pins[6];
  #pragma range(size, -0.5, 0.5)
  position.xy = shear * position.xy * (flipped ? 0.7 : 1.0);
  offset = wind + vec3(size + weights[0], weights[1] + 0.1 * float(count), 0);
  offset.xy += 0.1 * vec2(cell) + 0.2 * vec2(lifted) + pins[5] - pins[0];`;

const CHANGES = {
  size: '-0.25',
  count: '-2',
  flipped: true,
  'wind.y': '0.3',
  'cell.x': '3',
  'lifted.y': false,
  'shear[0][1]': '0.5',
  'weights[1]': '-0.2',
  'pins[5].x': '-0.4',
};

async function changeEverything(page) {
  let drawn = await picture(page);
  await page.getByText('vec2[6]', { exact: true }).click();
  for (const [label, value] of Object.entries(CHANGES)) {
    const previous = drawn;
    await (typeof value === 'boolean' ? field(page, label).setChecked(value) : field(page, label).fill(value));
    drawn = await picture(page);
    assertUnlike(drawn, previous, label);
  }
  await page.getByRole('button', { name: 'Copy' }).click();
  await page.getByRole('button', { name: 'Copied' }).waitFor();
  return { drawn, copied: await page.evaluate(() => navigator.clipboard.readText()) };
}

test('every type of uniform has a control, and the copied flags give the same picture', async () => {
  const permissions = ['clipboard-read', 'clipboard-write'];
  const { drawn, copied } = await preview(EVERY_TYPE, changeEverything, { permissions });
  assert.match(copied, /^--set size=-0.25 --set count=-2 --set flipped=true --set 'wind=vec3\(0.0, 0.3, 0.0\)'/);
  assertAlike(await preview(EVERY_TYPE, picture, { flags: shellWords(copied) }), drawn, 'with --set');
});

test('controls start at the default, within the range', () =>
  preview(EVERY_TYPE, async (page) => {
    const track = await field(page, 'size slider').evaluate(({ min, max, value }) => [min, max, value]);
    assert.deepEqual(track, ['-0.5', '0.5', '0.1']);
    assert.equal(await field(page, 'shear[1][0]').inputValue(), '0.2');
    await field(page, 'size slider').press('End');
    await field(page, 'count').fill('2.7');
    await field(page, 'wind.x').fill('');
    assert.match(await field(page, 'Flags').textContent(), /size=0.5 --set count=3 .*wind=vec3\(0.0,/);
  }));

test('the built-in inputs have their meanings', async () => {
  const options = { settings: { time: 1.5, yaw: 90 } };
  const warp = (...inputs) => `vec3(0, ${inputs[0]}, ${inputs[1]})`;
  const fed = warp('time - millis / 1000 + resolution.y / 800', 'cameraPosition.x / 8 - pixelDensity / 4');
  const [drawn, height] = await preview(fed, async (page) => {
    return [await picture(page), (await page.locator('#canvas').boundingBox()).height];
  }, options);
  assertAlike(drawn, await preview(warp(height / 800, 6.4 / 8 - 0.5 / 4), picture, options), 'constants');
});

test('mouse is the point of z = 0 under the pointer, in any pane', () =>
  preview('position = 0.05 * position + vec3(mouse, 0);', async (page) => {
    await page.mouse.move(290, 120);
    const { x, y } = silhouette(await picture(page));
    assertNear([x, y], [145, 60], 0.5);
    await choose(page, 'Normals', 'Side by side');
    await page.mouse.move(330, 260);
    // Each pane has a dot where the pointer is in its own.
    const panes = await Promise.all((await page.locator('#captions p').all()).map((each) => each.boundingBox()));
    const mean = (side) => panes.reduce((sum, pane) => sum + pane[side], 0) / panes.length;
    const dots = silhouette(await picture(page));
    assertNear([2 * dots.x, 2 * dots.y], [mean('x') + (330 % panes[0].width), mean('y') + (260 % panes[0].height)], 1);
  }, { settings: { yaw: 35, pitch: 20 } }));

test('a mesh can be moved through a world-space warp', async () => {
  const wave = 'offset.z = 0.3 * sin(3 * position.x);';
  const settings = { shape: 'cube', yaw: 30 };
  const moved = await preview(`#pragma space(world)\n${wave}`, async (page) => {
    await field(page, 'Across').fill('0.25');
    await field(page, 'Tilt').fill('30');
    return picture(page);
  }, { settings });
  const byHand = `position = rotateZ(position, radians(30.0)) + vec3(0.5, 0, 0); ${wave}`;
  assertAlike(moved, await preview(byHand, picture, { settings }), 'moved by the warp');
});

test('attributes take a value, and fade along an axis', async () => {
  const body = 'offset.xy = detach(vec2(weight * color.g, drift.y - 1) + frame[1]);';
  const drawn = await preview(`in float weight; in vec2 drift; in mat2 frame; ${body}`, async (page) => {
    await field(page, 'weight').fill('0.8');
    await choose(page, 'weight fade', 'Y');
    await field(page, 'drift.y').fill('1.3');
    await field(page, 'frame[1][1]').fill('-0.1');
    await field(page, 'color.y').fill('0.5');
    return picture(page);
  });
  const byHand = 'offset.xy = detach(vec2(0.4 * (position.y + 1) / 2, 0.2));';
  assertAlike(drawn, await preview(byHand, picture), 'constants');
});

test('a uniform such as uTime plays, until it is given a value', () =>
  preview('uniform float uTime, lifetime; offset.x = 0.3 * sin(uTime) + lifetime;', async (page) => {
    const across = async () => silhouette(await picture(page)).x - 100;
    const reach = await across();
    assert.ok(reach > 10);
    assert.equal(await field(page, 'Flags').textContent(), '--set lifetime=0.0');
    await page.getByRole('button', { name: 'Play' }).click();
    await page.waitForFunction(() => document.querySelector('[aria-label="Time"]').valueAsNumber > 1.58);
    await field(page, 'Time').fill(String(1.5 * Math.PI));
    assertNear(await across(), -reach, 0.5);
    await field(page, 'uTime follows the time').uncheck();
    await field(page, 'uTime').fill('0');
    await page.reload();
    assertNear(await across(), 0, 0.5);
    await field(page, 'uTime follows the time').check();
    assertNear(await across(), -reach, 0.5);
  }, { settings: { time: Math.PI / 2, edges: 8 } }));

test('a varying can be seen as colour', () => {
  const source = `out float vHeight; out vec2 vPair[2]; flat out ivec3 vCell;
    vHeight = 0.1 * position.y + 0.25; vPair = vec2[2](vec2(0), vec2(0.2, 0.6)); vCell = ivec3(1, 2, 4); offset = vec3(0);`;
  return preview(source, async (page) => {
    async function colourOf(name) {
      await field(page, 'Varying').selectOption(name);
      return pixelAt(await picture(page), 100, 100);
    }
    assertNear(await colourOf('vHeight'), [64, 64, 64, 255], 2);
    assertNear(await colourOf('vPair[1]'), [51, 153, 0, 255], 1);
    await field(page, 'Black at').fill('-1');
    await field(page, 'White at').fill('4');
    assertNear(await colourOf('vCell'), [102, 153, 255, 255], 1);
    await choose(page, 'Shading', 'Normals');
    assertNear(pixelAt(await picture(page), 100, 100), [127.5, 127.5, 255, 255], 1);
  }, { settings: { shape: 'plane', edges: 1 } });
});

test('each texture starts as a pattern, and dropped images share them out, the right way up', async () => {
  const source = `uniform sampler2D across, up;
    offset.x = texture(across, vec2(0.5, 0.75)).r;
    offset.y = texture(up, vec2(0.5)).g - 0.5;`;
  const wanted = await preview('vec3(0.4, -0.3, 0)', async (page) => {
    await dropFiles(page, { 'grey.png': greys(1, 0) });
    assert.deepEqual(await notices(page), ['Cannot use grey.png: this warp has no sampler.']);
    return picture(page);
  });
  await preview(source, async (page) => {
    const patterned = await picture(page);
    await dropFiles(page, { 'grey.png': greys(1, 255), 'broken.png': 'not a picture' }, '[data-sampler="up"]');
    assertUnlike(await picture(page), patterned, 'a new image');
    assert.deepEqual(await notices(page), ['Cannot use broken.png: it is not an image that this browser can read.']);
    await dropFiles(page, { 'a.png': greys(1, 102, 255), 'b.png': greys(1, 0), 'up.png': greys(1, 51) });
    assertAlike(await picture(page), wanted, 'constants');
    assert.deepEqual(await notices(page), ['Cannot use b.png: this warp has no other sampler.']);
  });
});
