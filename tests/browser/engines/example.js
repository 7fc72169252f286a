// Builds and opens an engine's project from docs/examples, as its package.json says to.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { root, warpcPath } from '../harness.js';
import { assertDifferent, assertSame } from './pictures.js';

const readPackage = (folder) => JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));

export function buildExample(engine, folder) {
  const cwd = path.join(folder, 'example');
  cpSync(path.join(root, 'docs/examples', engine), cwd, { recursive: true });
  const PATH = path.dirname(warpcPath) + path.delimiter + process.env.PATH;
  execFileSync('sh', ['-c', readPackage(cwd).scripts.build], {
    cwd,
    env: { ...process.env, PATH },
  });
}

/** An example that drew all the time would spend the test's CPU, so frames come only on request. */
function holdFrames() {
  const request = window.requestAnimationFrame.bind(window);
  const waiting = new Map();
  let count = 0;
  window.requestAnimationFrame = (callback) => {
    waiting.set(++count, callback);
    return count;
  };
  window.cancelAnimationFrame = (id) => waiting.delete(id);
  window.drawFrame = async () => {
    const time = await new Promise(request);
    const callbacks = [...waiting.values()];
    waiting.clear();
    for (const callback of callbacks) callback(time);
  };
}

/** Moves the example's slider, and takes a picture once frames have been drawn with it. */
async function pictureAt(page, value, file) {
  await page.locator('input').fill(value);
  // p5.js skips a frame that comes early.
  for (let frame = 0; frame < 2; frame++) await page.evaluate(() => window.drawFrame());
  const png = await page.locator('canvas').screenshot({ path: file });
  return `data:image/png;base64,${png.toString('base64')}`;
}

export function testExample(session) {
  const { engine, folder } = session;

  it('runs its example, whose slider changes the mesh', async () => {
    await session.browser.visit('about:blank', async (page) => {
      await page.addInitScript(holdFrames);
      await page.goto(`${session.browser.origin}/build/browser/${engine}/example/index.html`);
      // The slider is enabled when the scene is ready.
      await page.locator('input:enabled').waitFor();
      const still = await pictureAt(page, '0');
      assertSame(still, await pictureAt(page, '0'));
      assertDifferent(still, await pictureAt(page, '1', path.join(folder, 'example.png')));
    });
  });

  it('is tested with the version that its example asks for', () => {
    const pinned = readPackage(path.join(root, 'tests/browser')).devDependencies;
    const [[name, version]] = Object.entries(
      readPackage(path.join(folder, 'example')).dependencies,
    );
    assert.equal(version, pinned[name]);
  });
}
