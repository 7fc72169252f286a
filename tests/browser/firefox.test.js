// The preview, the playground and a three.js scene, in Firefox. Puppeteer drives it, since Playwright
// sends commands that Debian's release does not know.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { after, before, test } from 'node:test';
import { PNG } from 'pngjs';
import puppeteer from 'puppeteer-core';
import { onPath, outputFolder, startServer, warpc } from './harness.js';
import { linkOf } from './playground/driver.js';
import { assertAlike, assertNear, assertUnlike, dropFiles, keepDrawings, picture, silhouette } from './preview/driver.js';

const folder = outputFolder('firefox');
const SERVED = '/build/browser/firefox';
let browser, screen, site;

before(async () => {
  const executablePath = process.env.FIREFOX ?? ['firefox-esr', 'firefox'].flatMap(onPath).find(existsSync);
  assert.ok(executablePath, 'firefox is not on PATH: install it, or set FIREFOX');
  // Its WebGL comes from Mesa, which needs a display.
  screen = spawn('Xvfb', ['-displayfd', '1', '-noreset', '-nolisten', 'tcp'], { stdio: ['ignore', 'pipe', 'ignore'] });
  const [number] = await once(createInterface(screen.stdout), 'line');
  const env = { ...process.env, DISPLAY: `:${number}` };
  const extraPrefsFirefox = { 'webgl.force-enabled': true, 'network.dns.disabled': true, 'network.proxy.type': 0, 'ui.prefersReducedMotion': 1 };
  browser = await puppeteer.launch({ browser: 'firefox', executablePath, headless: false, env, extraPrefsFirefox, timeout: 120_000 });
  site = await startServer();
});

after(async () => {
  await browser?.close();
  site?.server.close();
  screen?.kill();
});

// Firefox gives advice on WebGL's speed as warnings.
const isAdvice = (text) => /pipeline stalls|lazy initialization|WEBGL_debug_renderer_info|depth texture comparison/i.test(text);

async function visit(address, action) {
  const [page, problems] = [await browser.newPage(), []];
  try {
    page.setDefaultTimeout(60_000);
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => ['error', 'warn'].includes(message.type()) && problems.push(message.text()));
    await page.setViewport({ width: 1000, height: 560 });
    await page.evaluateOnNewDocument(keepDrawings);
    await page.goto(site.origin + address);
    await action(page);
    assert.deepEqual(problems.filter((text) => !isAdvice(text)), []);
  } finally {
    await page.close();
  }
}

test('the preview draws, reads the stored values of an image, and sculpts', () => {
  const source = 'uniform sampler2D map; uniform vec2 shift; offset.xy = shift; position *= texture(map, vec2(0.5)).r;';
  warpc(['-e', source, '-o', path.join(folder, 'preview.html')]);
  return visit(`${SERVED}/preview.html#shape=plane&yaw=0&pitch=0`, async (page) => {
    const withLevel = async (level, alpha) => {
      await dropFiles(page, { 'map.png': PNG.sync.write({ width: 1, height: 1, data: Buffer.from([level, level, level, alpha]) }) });
      return silhouette(await picture(page));
    };
    const [whole, { area, x, y }] = [await withLevel(255, 255), await withLevel(102, 0)];
    assertNear(area / whole.area, 0.16, 0.005);
    await page.click('#sculpt');
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + 60, y - 30, { steps: 3 });
    await page.mouse.up();
    const pulled = silhouette(await picture(page));
    assertNear([pulled.x, pulled.y], [x + 60, y - 30], 1.5);
  });
});

test('the playground opens a link, compiles an edit, and keeps the work across a reload', () =>
  visit(`/build/playground.html#${linkOf({ name: 'small.warp', source: 'uniform float size = 1;\nposition *= size;' })}`, async (page) => {
    const previewWith = async (label) => {
      const frame = await page.waitForFrame((each) => each !== page.mainFrame());
      await frame.waitForSelector(`[aria-label="${label}"]`);
      return frame;
    };
    const whole = await picture(await previewWith('size'));
    await page.click('.cm-line:last-child');
    await page.keyboard.press('End');
    await page.keyboard.type(' uniform float lift; offset.y = lift;');
    await page.waitForSelector('#status.good');
    await (await previewWith('lift')).$eval('[aria-label="size"]', (input) => Object.assign(input, { value: 0.5 }).oninput());
    await page.waitForSelector('#keep-values:not([hidden])');
    const half = await picture(await previewWith('lift'));
    assertNear(silhouette(half).area / silhouette(whole).area, 0.24, 0.03);
    await page.screenshot({ path: path.join(folder, 'playground.png') });
    await page.reload();
    assertAlike(await picture(await previewWith('lift')), half, 'after a reload');
  }));

/** Draws a lit plane as it is, as the module warps it, and as three.js itself turns it. */
async function drawPlanes(address) {
  const THREE = await import('/node_modules/three/build/three.module.js');
  const { default: applyWarp } = await import(address);
  const renderer = new THREE.WebGLRenderer();
  const camera = new THREE.PerspectiveCamera(40);
  renderer.setSize(128, 128);
  camera.position.z = 4;
  return [() => {}, (mesh) => applyWarp(mesh).set('angle', 0.9), (mesh) => mesh.rotateY(0.9)].map((change) => {
    const mesh = new THREE.Mesh(new THREE.PlaneGeometry(2, 2), new THREE.MeshStandardMaterial());
    const sun = new THREE.DirectionalLight('white', 3);
    sun.position.set(3, 1, 1);
    change(mesh);
    renderer.render(new THREE.Scene().add(mesh, sun), camera);
    return renderer.domElement.toDataURL().split(',')[1];
  });
}

test('a three.js scene is lit by the warped normal', () => {
  warpc(['-e', 'uniform float angle; position = rotateY(position, angle);', '-t', 'three', '-o', path.join(folder, 'turn.js')]);
  return visit('/', async (page) => {
    await page.evaluate(() => {
      const text = '{"imports": {"three": "/node_modules/three/build/three.module.js"}}';
      document.head.append(Object.assign(document.createElement('script'), { type: 'importmap', text }));
    });
    const drawn = await page.evaluate(drawPlanes, `${SERVED}/turn.js`);
    const [plain, warped, turned] = drawn.map((text) => ({ pixels: PNG.sync.read(Buffer.from(text, 'base64')).data }));
    assertAlike(warped, turned, 'the warp');
    assertUnlike(warped, plain, 'no warp');
  });
});
