// What the preview keeps when the warp changes: by a reload, or by a message from a host page.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { warpc } from '../harness.js';
import {
  assertAlike, assertUnlike, choose, COARSE, dropFiles, field, greys, notices, picture, silhouette, usePreviews,
} from './driver.js';

const { folder, preview, openTab } = usePreviews('preview-keeping', COARSE);
const WIDE = 'v -975 -975 0\nv 975 -975 0\nv 0 975 0\nf 1 2 3';

const warpWith = (lift, more = '') => `uniform vec2 shift; uniform float lift = ${lift}; uniform sampler2D map; in float weight;
  offset.xy = 300 * (shift + vec2(texture(map, vec2(0.3)).r, lift * detach(weight))); ${more}`;

async function changeEverything(page) {
  await field(page, 'shift.x').fill('-0.75');
  await field(page, 'lift').fill('0.5');
  await field(page, 'weight').fill('0.9');
  await choose(page, 'weight fade', 'X');
  await dropFiles(page, { 'wide.obj': WIDE, 'grey.png': greys(1, 51) });
  await field(page, 'Size').fill('2500');
  return picture(page);
}

const valuesOf = (page, ...labels) => Promise.all(labels.map((label) => field(page, label).inputValue()));

test('a reload keeps a value that reaches the address only after the reload has begun', () =>
  preview('uniform float lift; offset.y = lift;', async (page) => {
    await field(page, 'lift').fill('0.25');
    await page.waitForURL(/u\.lift=0\.25/);
    const late = page.url();
    await Promise.all([page.waitForEvent('load'), page.evaluate((address) => {
      history.replaceState(null, '', address.replace(/&u\.lift=.*/, ''));
      location.reload();
      history.replaceState(null, '', address);
    }, late)]);
    assert.deepEqual(await valuesOf(page, 'lift'), ['0.25']);
  }));

test('an address pasted over that of the open page shows its settings', () =>
  preview('uniform float lift; offset.y = lift;', async (page) => {
    await field(page, 'lift').fill('0.25');
    await page.waitForURL(/u\.lift=0\.25/);
    const saved = page.url();
    await field(page, 'lift').fill('0.75');
    await page.waitForURL(/u\.lift=0\.75/);
    await Promise.all([page.waitForEvent('load'), page.evaluate((address) => location.assign(address), saved)]);
    assert.deepEqual(await valuesOf(page, 'lift'), ['0.25']);
  }));

test('a reload keeps the values, the model and the images, but a new default wins', () =>
  preview(warpWith(0.1), async (page) => {
    const changed = await changeEverything(page);
    await field(page, 'Time').fill('7');
    await page.recompile(warpWith(0.1, '// Edited.'));
    assertAlike(await picture(page), changed, 'reloaded');
    assert.deepEqual(await valuesOf(page, 'Time', 'Size'), ['7', '2500']);
    await page.recompile(warpWith(0.2));
    assertUnlike(await picture(page), changed, 'a new default');
    assert.deepEqual(await valuesOf(page, 'shift.x', 'lift'), ['-0.75', '0.2']);
    await page.getByRole('button', { name: 'Reset' }).click();
    await choose(page, 'Shape', 'Sphere');
    await page.reload();
    await picture(page);
    assert.deepEqual(await valuesOf(page, 'shift.x', 'Size'), ['0', '2']);
    await choose(page, 'Shape', 'Model');
    assert.deepEqual(await valuesOf(page, 'Size'), ['2500']);
  }));

test('a changed pragma, comment or model wins over a control that was touched', () =>
  preview('#pragma preview(cube, 3)\nvec3(0)', async (page) => {
    await field(page, 'Size').fill('4');
    await field(page, 'Colour').fill('#00ff00');
    await field(page, 'Resolution').fill('5');
    await page.waitForURL(/edges=5/);
    const edited = '#pragma preview(cube, 7)\nvec3(0)\n// preview: color=#0000ff';
    await page.recompile(edited);
    assert.deepEqual(await valuesOf(page, 'Size', 'Colour', 'Resolution'), ['7', '#0000ff', '5']);
    const model = path.join(folder, 'changing.obj');
    for (const [text, size] of [[WIDE, '1950'], [WIDE.replaceAll('975', '4'), '8']]) {
      writeFileSync(model, text);
      await page.recompile(edited, ['--mesh', model]);
      await picture(page);
      assert.deepEqual(await valuesOf(page, 'Size'), [size]);
      await field(page, 'Size').fill('99');
      await choose(page, 'Shape', 'Torus');
      await page.waitForURL(/onShape=true/);
    }
  }));

test("a reload keeps the panel's tab and scroll", () =>
  preview(`${'//\n'.repeat(99)}vec3(0)`, async (page) => {
    for (const [tab, selector] of [['Controls', '#controls'], ['Source', '#source pre']]) {
      await choose(page, 'Panel', tab);
      await page.locator(selector).evaluate((part) => (part.scrollTop = 60));
      await page.reload();
      await picture(page);
      assert.ok(await page.locator(selector).isVisible());
      assert.equal(await page.locator(selector).evaluate((part) => part.scrollTop), 60);
    }
  }));

// As this release wrote it. If this fails, mend the product and not the test.
const SAVED = { 'u.shift': '-0.75_0*qq94', 'a.weight': '0.9*nhbv', 'fade.weight': 'x', model: 'wide.obj*0', scale: 3 };

test('a saved address opens in a browser that lacks its model, with the shape at its own size', () =>
  preview(warpWith(0.1), async (page) => {
    await picture(page);
    assert.deepEqual(await valuesOf(page, 'shift.x', 'weight', 'Size'), ['-0.75', '0.9', '2']);
    assert.ok(await page.getByRole('radiogroup', { name: 'weight fade' }).getByLabel('X').isChecked());
    assert.deepEqual(await notices(page), ['This browser does not have wide.obj. Drop it here again.']);
  }, { settings: SAVED }));

const pageOf = (source, ...flags) => warpc(['-', '-t', 'preview', ...flags], { input: source });

function embed(srcdoc) {
  const frame = Object.assign(document.createElement('iframe'), { srcdoc, name: 'warpc-preview', sandbox: 'allow-scripts' });
  frame.style = 'position: fixed; inset: 0; width: 100%; height: 100%; border: 0';
  window.reply = () => new Promise((resolve) => addEventListener('message', ({ data }) => resolve(data), { once: true }));
  document.body.append(frame);
  return window.reply();
}

function post(message) {
  frames[0].postMessage(message, '*');
  return window.reply();
}

async function postModel() {
  frames[0].postMessage({ type: 'warpc:files', files: [new File(['glTF'], 'mine.glb')] }, '*');
  const { type, file } = await window.reply();
  return [type, file.name];
}

test('a host page sends one warp after another', async () => {
  const page = await openTab();
  assert.deepEqual(await page.evaluate(embed, pageOf('uniform sampler2D map; offset = texture(map, uv).xyz;')), { type: 'warpc:ready' });
  const frame = page.frames()[1];
  const send = async (text, more) => (await page.evaluate(post, { type: 'warpc:show', page: text, ...more })).failure;
  assert.equal(await send(pageOf(warpWith(0.1))), '');
  const changed = await changeEverything(frame);

  const markup = '// </template><img src=x onerror="document.title = 1">';
  assert.equal(await send(pageOf(`${markup}\noffset = normal * uv.x;`)), '');
  assert.ok((await frame.locator('#source pre').textContent()).startsWith(markup));
  assert.match(await send(pageOf('vec3(0)').replace('void main', 'void mian')), /refused the shader/);
  assert.equal(await send(pageOf(warpWith(0.1)), { takesModels: true }), '');
  assertAlike(await picture(frame), changed, 'after other warps');
  assert.deepEqual(await page.evaluate(postModel), ['warpc:model', 'mine.glb']);

  const model = path.join(folder, 'square.obj');
  writeFileSync(model, 'v 0 0 0\nv 5 0 0\nv 5 5 0\nv 0 5 0\nf 1 2 3 4');
  await send(pageOf('vec3(0)', '--mesh', model));
  assert.deepEqual(await valuesOf(frame, 'Size'), ['5']);
  assert.ok(silhouette(await picture(frame)).area > 2500);

  await send(pageOf(warpWith(0.1, '\n#pragma preview(plane, 900)')), { fresh: true });
  assert.deepEqual(await valuesOf(frame, 'shift.x', 'lift', 'Size'), ['0', '0.1', '900']);
  await page.close();
  page.expectNoProblems();
});
