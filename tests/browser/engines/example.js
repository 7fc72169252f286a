// Builds and opens an engine's project from docs/examples, as its package.json says to.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { build, root } from '../harness.js';
import { install, version } from '../npm/project.js';
import { assertDifferent, assertSame } from './pictures.js';

const readPackage = (folder) => JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
const readExample = (name) => readPackage(path.join(root, 'docs/examples', name));

/** What the example asks for, apart from warpc and a server. */
function pinnedOf(name) {
  const { dependencies, devDependencies } = readExample(name);
  const all = Object.entries({ ...dependencies, ...devDependencies });
  return Object.fromEntries(all.filter(([key]) => !['warpc', 'http-server'].includes(key)));
}

/** Installs the package in a copy of the example, and builds it. Gives the path of its page. */
function buildExample(name, folder) {
  const [source, cwd] = [path.join(root, 'docs/examples', name), path.join(folder, 'example')];
  const filter = (file) => !/[\\/](node_modules|dist)$/.test(file);
  cpSync(source, cwd, { recursive: true, filter });
  install(cwd, Object.keys(pinnedOf(name)));
  execFileSync('npm', ['run', 'build'], { cwd, stdio: 'pipe' });
  const page = existsSync(path.join(cwd, 'dist')) ? 'dist/index.html' : 'index.html';
  return `/build/${path.relative(build, path.join(cwd, page))}`;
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

/** `more` gets the page, with the slider at 1, and a function that takes a picture. */
export function testExample(session, { engine, folder } = session, more) {
  it('runs its example, whose slider changes the mesh', async () => {
    const address = buildExample(engine, folder);
    await session.browser.visit('about:blank', async (page) => {
      await page.addInitScript(holdFrames);
      await page.goto(session.browser.origin + address);
      // The slider is enabled when the scene is ready.
      await page.locator('input:enabled').waitFor();
      const still = await pictureAt(page, '0');
      assertSame(still, await pictureAt(page, '0'));
      assertDifferent(still, await pictureAt(page, '1', path.join(folder, 'example.png')));
      await more?.(page, () => pictureAt(page, '1'));
    });
  });

  it('is tested with the versions that its example asks for', () => {
    const pinned = readPackage(path.join(root, 'tests/browser')).devDependencies;
    for (const [key, asked] of Object.entries(pinnedOf(engine)))
      assert.equal(asked, pinned[key], key);
    const { warpc } = readExample(engine).devDependencies;
    assert.equal(warpc, `file:../../../build/warpc-${version}.tgz`);
  });
}
