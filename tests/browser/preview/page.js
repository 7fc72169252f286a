// The preview as a page: its normals, its camera, its clock, and how it fails.
import assert from 'node:assert/strict';
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { PNG } from 'pngjs';
import { root, warpc } from '../harness.js';
import {
  assertAlike, assertNear, assertUnlike, choose, COARSE, dropFiles, field, picture, pixelAt,
  silhouette, usePreviews,
} from './driver.js';

const { compile, preview } = usePreviews('preview');
const WAVE = 'offset.z = 0.25 * sin(4 * position.x + time);';
const TWIST = readFileSync(path.join(root, 'docs/examples/twist.warp'), 'utf8');
const PHONE = { viewport: { width: 360, height: 640 }, isMobile: true, hasTouch: true };
const NORMALS_OF_PLANE = { settings: { shape: 'plane', shading: 'normals', edges: 60 } };
const COARSE_PLANE = { ...COARSE, settings: { ...NORMALS_OF_PLANE.settings, edges: 24 } };

const asColor = (normal) => normal.map((value) => 127.5 + (127.5 * value) / Math.hypot(...normal));

test('the page is small and asks for nothing but itself', async () => {
  const requests = [];
  const prepare = (page) => page.on('request', (request) => requests.push(new URL(request.url()).protocol));
  const drawn = await preview(TWIST, picture, { prepare });
  assert.ok(silhouette(drawn).area > 10_000);
  assert.deepEqual(requests, ['file:']);
  assert.ok(statSync(compile(TWIST)).size < 110_000);
});

test('side by side, each pane shows its own kind of normal', () =>
  preview(WAVE, async (page) => {
    await choose(page, 'Normals', 'Side by side');
    await field(page, 'Step').fill('0.001');
    const drawn = await picture(page);
    const boxes = await Promise.all((await page.locator('#captions p').all()).map((each) => each.boundingBox()));
    const middle = ({ x, y, width, height }) => pixelAt(drawn, x + width / 2, y + height / 2);
    // At x = 0 the wave's slope is 1.
    [-1, -1, 0, -1, -1].forEach((x, pane) => assertNear(middle(boxes[pane]), asColor([x, 0, 1]), pane === 3 ? 3 : 2));
    const captions = await page.locator('#captions p').allTextContents();
    assert.deepEqual(captions,
      ['Exact at each pixel', 'Exact at each vertex', 'The mesh’s normals', 'Faceted', 'Finite differences']);
  }, NORMALS_OF_PLANE));

test('facets show on a coarse mesh, and differences go wrong with a long step', () =>
  preview(WAVE, async (page) => {
    await field(page, 'Resolution').fill('6');
    const exact = await picture(page);
    await choose(page, 'Normals', 'Faceted');
    assertUnlike(await picture(page), exact, 'facets');
    await choose(page, 'Normals', 'Differences');
    await field(page, 'Step').fill('0.001');
    assertAlike(await picture(page), exact, 'a short step', 1);
    await field(page, 'Step slider').press('End');
    assertUnlike(await picture(page), exact, 'a long step');
  }, COARSE_PLANE));

test('pixel normals are the same on a coarse mesh as on a fine one, and the pragma chooses them', () =>
  preview(`#pragma normals(pixel)\noffset.z = bump(0.05 * sin(20.0 * uv.x));\nout float band = step(0.3, uv.x);`, async (page) => {
    const pictureWith = async (edges) => {
      await field(page, 'Resolution').fill(edges);
      return picture(page);
    };
    const coarse = await pictureWith('3');
    await choose(page, 'Normals', 'Exact');
    assertUnlike(await picture(page), coarse, 'normals at the vertices');
    assertAlike(await pictureWith('200'), coarse, 'a fine mesh', 1);
    await page.getByLabel('Varying').selectOption('band');
    const band = await picture(page);
    await choose(page, 'Normals', 'Pixel');
    assertAlike(await pictureWith('3'), band, 'a varying', 1);
  }, COARSE_PLANE));

test('a zero normal is black as a colour, and lit as its facet', () =>
  // The slope is zero everywhere, though the surface is whole.
  preview('position = detach(position);', async (page) => {
    const drawn = await picture(page);
    assert.deepEqual(pixelAt(drawn, drawn.width / 2, drawn.height / 2), [0, 0, 0, 255]);
    await choose(page, 'Shading', 'Lit');
    const lit = await picture(page);
    await choose(page, 'Normals', 'Faceted');
    assertAlike(lit, await picture(page), 'lit');
    await choose(page, 'Shading', 'Checker');
    assertUnlike(lit, await picture(page), 'the checker');
  }, COARSE_PLANE));

test('time plays, pauses and scrubs', () =>
  preview(WAVE, async (page) => {
    const start = await picture(page);
    await page.getByRole('button', { name: 'Play' }).click();
    await page.waitForFunction(() => document.querySelector('[aria-label="Time"]').valueAsNumber > 0.2);
    await page.getByRole('button', { name: 'Pause' }).click();
    const paused = await picture(page);
    assertUnlike(paused, start, 'playing');
    assertAlike(await picture(page), paused, 'paused');
    await page.getByRole('button', { name: 'Play' }).click();
    await field(page, 'Time slider').press('Home');
    assertAlike(await picture(page), start, 'scrubbed back');
    await field(page, 'Time').fill(String(20 * Math.PI));
    assertAlike(await picture(page), start, 'ten periods on');
  }, COARSE_PLANE));

test('the mouse orbits and zooms, and a reload keeps the view', () =>
  preview('vec3(0)', async (page) => {
    const whole = silhouette(await picture(page)).area;
    await page.mouse.move(100, 200);
    await page.mouse.down();
    await page.mouse.move(250, 200);
    await page.mouse.up();
    // The plane has turned by 60 degrees to follow the drag.
    const turned = await picture(page);
    assertNear(pixelAt(turned, 200, 200), asColor([Math.sqrt(3), 0, 1]), 2);
    await page.mouse.wheel(0, -400);
    await page.waitForURL(/zoom=/);
    const zoomed = await picture(page);
    assert.ok(silhouette(turned).area < 0.6 * whole && silhouette(zoomed).area > whole);
    await page.reload();
    assertAlike(await picture(page), zoomed, 'reloaded');
  }, NORMALS_OF_PLANE));

test('Shift or the right button pans, and a double click resets', () =>
  preview('position *= 0.3;', async (page) => {
    const middle = async () => Object.values(silhouette(await picture(page))).slice(1);
    await page.mouse.move(200, 200);
    await page.mouse.down({ button: 'right' });
    await page.mouse.move(260, 170);
    await page.mouse.up({ button: 'right' });
    assertNear(await middle(), [260, 170], 0.5);
    await page.locator('#canvas').press('Shift+ArrowDown');
    assertNear(await middle(), [260, 190], 0.5);
    await page.mouse.dblclick(200, 200);
    assertNear(await middle(), [200, 200], 5);
  }, { settings: { shape: 'plane', edges: 1 } }));

test('a mesh that the warp takes out of view is fitted: a shape on demand, and a new model at once', async () => {
  const settings = { shape: 'plane', edges: 1 };
  const wanted = await preview('vec3(0)', picture, { settings });
  await preview('position = 500 * position + vec3(9000, 0, 0);', async (page) => {
    await page.getByText('The mesh is out of view').waitFor();
    await page.getByRole('button', { name: 'Fit' }).click();
    await page.locator('#advice').waitFor({ state: 'hidden' });
    assertAlike(await picture(page), wanted, 'a shape');
    await dropFiles(page, { 'far.obj': 'v 4e5 0 0\nv 6e5 0 0\nv 6e5 2e5 0\nv 4e5 2e5 0\nf 1 2 3 4' });
    await page.waitForURL(/panX=124\d.*model=/);
    assertAlike(await picture(page), wanted, 'a model');
  }, { settings });
});

test('a blank picture says why', () => {
  const source = `uniform float lift, period, gain = 1, edge = 2;
    position = gain * (position / period + vec3(0, lift, 0.1 * sqrt(edge - position.x)));`;
  return preview(source, async (page) => {
    await page.getByText('Every position is NaN or infinite. period has no default, so it is 0. Look for').waitFor();
    await field(page, 'period').fill('2');
    await page.locator('#advice').waitFor({ state: 'hidden' });
    await field(page, 'edge').fill('0.3');
    await page.getByText('3 of 9 positions are NaN or infinite. Look for').waitFor();
    await field(page, 'edge').fill('2');
    await field(page, 'gain').fill('0');
    await page.getByText('The warp moves every vertex to one point. gain is 0.').waitFor();
  }, { settings: { shape: 'plane', edges: 2 } });
});

test('looking for NaN does not wipe a canvas that is not preserved', () => {
  // Chromium would, if the canvas was read just after, as to save the picture.
  const prepare = (page) => page.addInitScript(() => {
    const { prototype, prototype: { drawArraysInstanced } } = WebGL2RenderingContext;
    window.clearsDrawings = true;
    prototype.drawArraysInstanced = function (...values) {
      drawArraysInstanced.apply(this, values);
      queueMicrotask(() => this.canvas.toDataURL());
    };
  });
  return preview('offset.z = 0.1 * sqrt(0.9 - position.x);', async (page) => {
    await page.getByText('9 of 81 positions').waitFor();
    const { data } = PNG.sync.read(await page.screenshot({ clip: { x: 200, y: 200, width: 1, height: 1 } }));
    assert.ok(data[2] > 200, `the middle is ${[...data]}`);
  }, { prepare, settings: { shape: 'plane', shading: 'normals', edges: 8 } });
});

test('a long name stays on one line, and Step comes into view', () =>
  preview('uniform float displacementAmplitude, a; offset.x = displacementAmplitude + a;', async (page) => {
    const [long, short] = await Promise.all(['displacementAmplitude', 'a'].map((name) => page.getByTitle(name, { exact: true }).boundingBox()));
    assert.ok(long.height === short.height && long.width > 1.5 * short.width);
    await choose(page, 'Normals', 'Differences');
    const step = await field(page, 'Step').boundingBox();
    assert.ok(step.y + step.height <= page.viewportSize().height);
  }, { settings: { edges: 2 } }));

test('a comment gives the first colour and view, which is how the gallery opens', async () => {
  const view = { color: '#20c040', shading: 'checker', yaw: 50, zoom: 1.4 };
  const wanted = await preview(WAVE, picture, { settings: view });
  await preview(`${WAVE}\n// preview: color=#20c040 shading=checker yaw=50 pitch=0 zoom=1.4 nonsense`, async (page) => {
    await page.mouse.dblclick(200, 200);
    assertAlike(await picture(page), wanted, 'from the comment');
  });
});

async function swipe(page, from, to) {
  const protocol = await page.context().newCDPSession(page);
  const touch = (type, columns) =>
    protocol.send('Input.dispatchTouchEvent', { type, touchPoints: columns.map((x, id) => ({ x, y: 140, id })) });
  await touch('touchStart', from);
  await touch('touchMove', to);
  await touch('touchEnd', []);
}

function overflowing() {
  const parts = [...document.querySelectorAll('#canvas, #controls, section, input, button, pre')];
  return parts.filter((part) => part.getBoundingClientRect().right > 360).map((part) => part.outerHTML);
}

test('on a phone, two fingers zoom and pan, one orbits, and nothing is wider than the screen', () =>
  preview(`uniform vec3 ${'veryLong'.repeat(9)}; uniform float ${'long'.repeat(20)};
    offset = ${'veryLong'.repeat(9)} + ${'long'.repeat(20)};`, async (page) => {
    const whole = silhouette(await picture(page)).area;
    await swipe(page, [80, 280], [130, 230]);
    assertNear(silhouette(await picture(page)).area / whole, 0.25, 0.02);
    await swipe(page, [80, 280], [110, 310]);
    assertNear(silhouette(await picture(page)).x, 210, 1);
    await swipe(page, [110, 310], [80, 280]);
    await swipe(page, [100], [250]);
    assertNear(pixelAt(await picture(page), 180, 140), asColor([Math.sqrt(3), 0, 1]), 2);
    assert.deepEqual(await page.evaluate(overflowing), []);
    await choose(page, 'Panel', 'GLSL');
    assert.deepEqual(await page.evaluate(overflowing), []);
  }, { ...PHONE, settings: { shape: 'plane', shading: 'normals', edges: 1 } }));

test('the source and the shader are shown as text, whatever they hold', () => {
  const awkward = '// </script><script>document.title = 1</script> <!-- <b>&amp; `${1}` \\n {{name}} é\u2028"';
  const source = `${awkward}\n${WAVE}\n`;
  return preview(source, async (page) => {
    await choose(page, 'Panel', 'Source');
    assert.equal(await page.locator('pre:visible').textContent(), source);
    await choose(page, 'Panel', 'GLSL');
    assert.equal(await page.locator('pre:visible').textContent(), warpc(['-'], { input: source }));
    assert.equal(await page.title(), 'warp · warpc');
  });
});

test('without WebGL 2 the page says so, and still shows the source', () => {
  const prepare = (page) => page.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind) {
      return kind === 'webgl2' ? null : getContext.call(this, kind);
    };
  });
  return preview(WAVE, async (page) => {
    assert.match(await page.getByRole('alert').textContent(), /needs WebGL 2/);
    await choose(page, 'Panel', 'Source');
    assert.equal(await page.locator('pre:visible').textContent(), WAVE);
  }, { prepare });
});

test('the picture returns after the context is lost', () =>
  preview(WAVE, async (page) => {
    const start = await picture(page);
    const extension = await page.evaluateHandle(() =>
      document.getElementById('canvas').getContext('webgl2').getExtension('WEBGL_lose_context'),
    );
    await extension.evaluate((context) => context.loseContext());
    assert.match(await page.getByRole('alert').textContent(), /took the GPU away/);
    await extension.evaluate((context) => context.restoreContext());
    await page.locator('#failure').waitFor({ state: 'hidden' });
    assertAlike(await picture(page), start, 'restored');
    page.problems = page.problems.filter((problem) => !problem.includes('CONTEXT_LOST_WEBGL'));
  }));

test('nonsense in the address is ignored', async () => {
  const settings = { shape: 'constructor', size: 'big', color: 'url(x)', normals: '', toString: 1, varying: 'x;', 'u.time': '9' };
  assertAlike(await preview(WAVE, picture, { settings }), await preview(WAVE, picture), 'nonsense');
});
