// The tarball, installed in a fresh folder with Vite and three.js, as a new user has it.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { after, before, it } from 'node:test';
import { createServer } from 'vite';
import { assertDifferent, assertSame } from '../engines/pictures.js';
import { outputFolder, root, startBrowser, warpc } from '../harness.js';
import { install, pinned, saveByRename, scratchFolder, until, writeFiles } from './project.js';

const bend = (amount) => `float bend(float y) {\n  return ${amount} * sin(2.0 * y);\n}\n`;
const twist = '#include "../common/bend.glsl"\noffset.x = bend(position.y);\n';

const main = `
import * as THREE from 'three';
import applyTwist from './twist.warp?three';

const renderer = new THREE.WebGLRenderer();
renderer.setSize(96, 96);
document.body.append(renderer.domElement);
const mesh = new THREE.Mesh(new THREE.BoxGeometry(1, 3, 1, 1, 24, 1), new THREE.MeshNormalMaterial());
applyTwist(THREE, mesh);
const camera = new THREE.PerspectiveCamera();
camera.position.z = 5;
renderer.render(new THREE.Scene().add(mesh), camera);
window.picture = renderer.domElement.toDataURL();
`;

// The first plug-in is as those for GLSL are: it makes a string of whatever has a shader's extension.
const config = `
import warpc from 'warpc/vite';

const transform = (code, id) => (id.includes('.vert') ? 'export default ' + JSON.stringify(code) : null);
export default {
  base: './',
  plugins: [{ name: 'glsl', transform }, warpc({ define: { SCALE: 0.5 } })],
  build: { rollupOptions: { input: ['index.html', 'worker.html'] } },
};
`;

// The included file is outside Vite's root, which Vite does not watch by itself.
const project = scratchFolder({
  'package.json': '{ "type": "module" }',
  'common/bend.glsl': bend(0.1),
  'site/index.html': '<link rel="icon" href="data:,"><script type="module" src="main.js"></script>',
  'site/main.js': main,
  'site/twist.warp': twist,
  'site/vite.config.js': config,
  'site/sea.vert': fs.readFileSync(path.join(root, 'docs/examples/sea.vert')),
  'site/worker.html': '<link rel="icon" href="data:,"><script type="module" src="start.js"></script>',
  'site/start.js': `
    import mended from './sea.vert?shader';
    const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }) => (window.result = [mended, ...data]);`,
  'site/worker.js': `
    import text from './half.warp?function';
    import apply from './half.warp?three';
    postMessage([text, typeof apply]);`,
  'site/half.warp': 'position * SCALE',
  'site/compile.html':
    '<link rel="icon" href="data:,"><script type="module" src="compile.js"></script>',
  'site/compile.js': `import { compile } from 'warpc';\nwindow.result = await compile('position * 0.5');`,
});
const site = path.join(project, 'site');
const pictures = outputFolder('vite');
let browser, server, page, address, first;

const picture = async () => (await page.waitForFunction(() => window.picture)).jsonValue();

before(async () => {
  install(project, ['three', 'vite']);
  server = await createServer({
    root: site,
    logLevel: 'silent',
    server: { host: '127.0.0.1', port: 0, fs: { allow: [project, pinned] } },
  });
  await server.listen();
  address = server.resolvedUrls.local[0];
  browser = await startBrowser();
  page = await browser.open(address);
  first = await picture();
});

after(async () => {
  await browser?.close();
  await server?.close();
});

/** Gives the picture that the page draws by itself after the edit. */
async function pictureAfter(edit) {
  await page.evaluate(() => delete window.picture);
  edit();
  return picture();
}

async function overlayAfter(edit) {
  edit();
  const overlay = page.locator('vite-error-overlay');
  const textOf = (selector) => overlay.locator(selector).textContent();
  return {
    file: await textOf('.file'),
    message: await textOf('.message-body'),
    frame: await textOf('.frame'),
  };
}

const saveBend = (text) => saveByRename(path.join(project, 'common/bend.glsl'), text);
const saveTwist = (text) => fs.writeFileSync(path.join(site, 'twist.warp'), text);

it('changes the picture after an edit to an included file, or to the warp', async () => {
  const second = await pictureAfter(() => saveBend(bend(0.8)));
  assertDifferent(first, second);
  assertSame(first, await pictureAfter(() => saveTwist(twist.replace('= bend', '= 0.125 * bend'))));
  assertSame(second, await pictureAfter(() => saveTwist(twist)));
  page.expectNoProblems();
});

it('shows an error at its line in the included file, and recovers', async () => {
  const overlay = await overlayAfter(() => saveBend(bend('amonut')));
  assert.equal(overlay.file, `${project}/common/bend.glsl:2:9`);
  assert.match(overlay.message, /amonut/);
  assert.match(overlay.frame, /2 \| {3}return amonut \* .*\n {2}\| {10}\^~{5}$/);
  await page.screenshot({ path: path.join(pictures, 'overlay.png') });
  assertSame(first, await pictureAfter(() => saveBend(bend(0.1))));
  assert.equal(await page.locator('vite-error-overlay').count(), 0);
});

it('recovers when a missing include is made, in the root or out of it', async () => {
  for (const name of ['parts/later', '../common/later']) {
    const overlay = await overlayAfter(() =>
      saveTwist(`#include "${name}"\noffset.x = bend(position.y);`),
    );
    assert.match(overlay.message, /cannot find the file/);
    assertSame(first, await pictureAfter(() => writeFiles(site, { [`${name}.glsl`]: bend(0.1) })));
  }
});

it('recovers from a warp that was broken from the start', async () => {
  writeFiles(site, { 'other.warp': '#include "absent.glsl"\noffset.x = bend(position.y);' });
  await overlayAfter(() =>
    writeFiles(site, { 'main.js': main.replace('twist.warp', 'other.warp') }),
  );
  assertSame(first, await pictureAfter(() => writeFiles(site, { 'absent.glsl': bend(0.1) })));
});

it('serves no file that Vite itself would refuse', async () => {
  const outside = scratchFolder({ 'notes.txt': 'private words' });
  const template = encodeURIComponent(path.join(outside, 'notes.txt'));
  const response = await fetch(`${address}twist.warp?import&template=${template}&function`);
  const text = await response.text();
  assert.equal(response.status, 500);
  assert.match(text, /server\.fs\.allow/);
  assert.doesNotMatch(text, /private words/);
});

it('compiles in the page', async () => {
  await page.goto(`${address}compile.html`);
  const result = await until(() =>
    page.evaluate(() => window.result?.output).catch(() => undefined),
  );
  assert.equal(result, warpc(['-e', 'position * 0.5']));
});

async function assertWorkerRuns(url) {
  await page.goto(url);
  const result = await until(() => page.evaluate(() => window.result).catch(() => undefined));
  const native = (...flags) => warpc([...flags, '-DSCALE=0.5'], { cwd: site });
  assert.deepEqual(result, [native('sea.vert'), native('half.warp', '-tfunction'), 'function']);
}

it('serves a warp to a worker, and a shader that another plug-in claims', () =>
  assertWorkerRuns(`${address}worker.html`));

it('builds for production', async () => {
  const outDir = path.join(pictures, 'dist');
  execFileSync(path.join(project, 'node_modules/.bin/vite'), ['build', '--outDir', outDir], {
    cwd: site,
    stdio: 'pipe',
  });
  await page.goto(`${browser.origin}/build/browser/vite/dist/index.html`);
  assertSame(first, await picture());
  await assertWorkerRuns(`${browser.origin}/build/browser/vite/dist/worker.html`);
});
