// Sculpting. Each warp paints a dot on its mesh, and the picture tells where that has gone.
import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { assertAlike, assertNear, assertUnlike, field, picture, usePreviews } from './driver.js';

const { folder, preview } = usePreviews('preview-sculpt');
const settings = { shape: 'plane', edges: 40, varying: 'dots', zoom: 0.8 };
const BEND = `uniform float curvature = 0, high = 0.6; uniform int unused; uniform vec2 shift;
  #pragma range(curvature, -3, 3)
  position = bend(position, vec3(0, 1, 0), vec3(1, 0, 0), curvature, -0.2, high) + vec3(0, shift.y, unused);`;
const LATTICE = 'uniform vec3 moves[27]; offset = latticeOffset(position, vec3(-1), vec3(1), moves);';
const [RED, GREEN] = [0, 1];

const dotted = (warp) => `out vec2 dots;
  dots = vec2(falloff(distance(position.xy, vec2(0.2, 0.8)), 0.08), falloff(distance(position.xy, vec2(-0.2, 0.1)), 0.08));
  ${warp}`;

async function findDot(page, channel = RED) {
  const { width, pixels } = await picture(page);
  let [sum, x, y] = [0, 0, 0];
  for (let at = 0; at < pixels.length / 4; at++) {
    const level = pixels[4 * at + channel];
    [sum, x, y] = [sum + level, x + level * ((at % width) + 0.5), y + level * (Math.floor(at / width) + 0.5)];
  }
  return [x / sum, y / sum];
}

async function drag(page, from, [across, down]) {
  const to = [from[0] + across, from[1] + down];
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 4 });
  await page.mouse.up();
  return to;
}

async function assertFollows(page, move) {
  const pointer = await drag(page, await findDot(page), move);
  const dot = await findDot(page);
  assert.ok(Math.hypot(dot[0] - pointer[0], dot[1] - pointer[1]) < 2, `the point is at ${dot}, and the pointer at ${pointer}`);
}

const sculpting = (warp, action, options) =>
  preview(dotted(warp), async (page) => {
    await page.getByRole('button', { name: 'Sculpt' }).click();
    await action(page);
  }, { settings, ...options });

const valueOf = async (page, label) => Number(await field(page, label).inputValue());

test('a point of a bend follows the pointer, the sliders move, and one undo takes it back', () =>
  sculpting(BEND, async (page) => {
    const before = await picture(page);
    await assertFollows(page, [30, 25]);
    const [first, curvature] = [await picture(page), await valueOf(page, 'curvature')];
    assert.ok(curvature > 0.3);
    await assertFollows(page, [-60, 0]);
    await page.keyboard.press('Control+z');
    assertAlike(await picture(page), first, 'one undo');
    await page.getByRole('button', { name: 'Undo' }).click();
    assertAlike(await picture(page), before, 'another');
    await assertFollows(page, [30, 25]);
    const kept = await picture(page);
    await page.reload();
    assertAlike(await picture(page), kept, 'a reload');
  }));

test('ranges and locks hold, and a drag beside the mesh orbits', () =>
  sculpting(BEND.replace('-3, 3', '-1, 1'), async (page) => {
    await field(page, 'Lock shift.y').check();
    await field(page, 'Lock high').check();
    await drag(page, await findDot(page), [150, 120]);
    await picture(page);
    assert.deepEqual(await Promise.all(['curvature', 'high', 'shift.y'].map((label) => valueOf(page, label))), [1, 0.6, 0]);
    await drag(page, [10, 390], [100, 0]);
    await page.waitForURL(/yaw=-40/);
    assert.equal(await valueOf(page, 'curvature'), 1);
  }));

test('a point of a lattice follows the pointer, from any side, and a pin stays', () =>
  sculpting(LATTICE, async (page) => {
    const free = await findDot(page, GREEN);
    await assertFollows(page, [40, -20]);
    const pinned = await findDot(page, GREEN);
    assert.ok(pinned[0] - free[0] > 5);
    await page.mouse.click(...pinned);
    await assertFollows(page, [-50, 10]);
    assertNear(await findDot(page, GREEN), pinned, 1);
    await page.screenshot({ path: path.join(folder, 'lattice.png') });
    await page.mouse.click(...pinned);
    await page.locator('#pins i').waitFor({ state: 'detached' });
  }, { settings: { ...settings, yaw: 35, pitch: 20 } }));

test('it finds uniforms in structs, blocks, matrices and loops, behind detach, and in the world', async () => {
  const warps = [
    `struct Pull { float unused; vec2 by; }; uniform Pull pulls[2]; uniform int count = 2;
      for (int i = 1; i < count; i++) offset.xy += pulls[i].by * vec2(1, -2);`,
    'uniform Block { int skipped; vec3 by; }; uniform mat2 turn; position.xy = turn * position.xy + 0.01 * by.yx + float(skipped);',
    '#pragma space(world)\nuniform float x, y; offset = detach(vec3(x, y * y * y + y, 0)) + bump(9 * y);',
  ];
  for (const warp of warps) await sculpting(warp, (page) => assertFollows(page, [-30, 20]));
});

test('a finger sculpts', () =>
  sculpting(BEND, async (page) => {
    const [before, [x, y]] = [await picture(page), await findDot(page)];
    const protocol = await page.context().newCDPSession(page);
    const touch = (type, ...touchPoints) => protocol.send('Input.dispatchTouchEvent', { type, touchPoints });
    await touch('touchStart', { x, y });
    await touch('touchMove', { x: x + 16, y: y + 15 });
    await touch('touchEnd');
    await page.waitForURL(/u\.curvature/);
    assertNear(await findDot(page), [x + 16, y + 15], 1.5);
    assertUnlike(await picture(page), before, 'pulled');
    await page.screenshot({ path: path.join(folder, 'phone.png') });
  }, { viewport: { width: 360, height: 640 }, isMobile: true, hasTouch: true }));
