// Draws the pictures in docs/images by photographing each example's preview page.
// A warp's `// preview:` comment gives its colour and view.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { PNG } from 'pngjs';
import { outputFolder, root, startBrowser, warpc } from './harness.js';

const BUNNY = '/usr/share/glmark2/models/bunny.obj';
const HILLS_SIDE = 128;

const ONLY_THE_STAGE = `body { display: block !important; } #panel, #transport, #hint, #tools { display: none; }
  #stage { height: 100vh; background: #171a22; }`;

const pages = outputFolder('gallery');
const examples = path.join(root, 'docs/examples');
const images = path.join(root, 'docs/images');
const browser = await startBrowser();

/** A height map of 16 bits: ridges from crossing waves, each octave turned and bent by those before it. */
function hills() {
  const heights = Array.from({ length: HILLS_SIDE ** 2 }, (_, at) => {
    let [x, y, height] = [(4 * (at % HILLS_SIDE)) / HILLS_SIDE, (4 * at) / HILLS_SIDE ** 2, 0];
    for (let weight = 1; weight > 0.03; weight *= 0.44) {
      const wave = Math.sin(x + Math.cos(y)) * Math.cos(y + 0.7 * Math.sin(x));
      height += weight * (1 - Math.hypot(wave, 0.15));
      [x, y] = [1.6 * x - 1.2 * y + 0.5 * wave + 1, 1.2 * x + 1.6 * y + 2];
    }
    return height;
  });
  const [low, high] = [Math.min(...heights), Math.max(...heights)];
  const levels = Uint16Array.from(heights, (height) => 65535 * ((height - low) / (high - low)) ** 2);
  const image = { width: HILLS_SIDE, height: HILLS_SIDE, data: Buffer.from(levels.buffer) };
  return PNG.sync.write(image, { bitDepth: 16, colorType: 0, inputColorType: 0, inputHasAlpha: false });
}

function photograph(name, { settings, flags = [], size: [width, height] = [400, 320] } = {}) {
  const file = path.join(pages, `${path.basename(name)}.html`);
  const address = `${pathToFileURL(file)}#${new URLSearchParams({ playing: false, ...settings })}`;
  warpc([`${name}.warp`, '-Werror', '-o', file, ...flags], { cwd: examples });
  async function shoot(page) {
    await page.addStyleTag({ content: ONLY_THE_STAGE });
    await page.locator('[aria-busy]').waitFor({ state: 'detached' });
    for (let frame = 0; frame < 3; frame++) await page.evaluate(() => new Promise(requestAnimationFrame));
    return PNG.sync.read(await page.screenshot());
  }
  return browser.visit(address, shoot, { viewport: { width, height } });
}

/** Writes pictures of one size side by side, in 256 colours. */
function save(name, ...pictures) {
  const { width, height } = pictures[0];
  const row = new PNG({ width: width * pictures.length, height });
  pictures.forEach((picture, index) => PNG.bitblt(picture, row, 0, 0, width, height, index * width, 0));
  const small = execFileSync('pngquant', ['--speed', '1', '--strip', '-'], { input: PNG.sync.write(row) });
  writeFileSync(path.join(images, `${name}.png`), small);
}

try {
  mkdirSync(images, { recursive: true });
  for (const file of readdirSync(examples).filter((each) => each.endsWith('.warp'))) {
    const name = path.basename(file, '.warp');
    save(name, await photograph(name));
  }
  for (const name of ['elbow', 'wring', 'lattice', 'curve', 'cells']) save(name, await photograph(`tools/${name}`));
  const everyKind = { normals: 'side by side', edges: 16, step: 0.7, zoom: 1.05 };
  save('normals', await photograph('sines', { settings: everyKind, size: [1100, 270] }));
  for (const name of ['chrome', 'sea']) save(name, await photograph(`pixels/${name}`));
  const drop = (normals) => photograph('pixels/chrome', { settings: { normals, step: 0.001 }, size: [480, 440] });
  save('pixels', await drop('differences'), await drop('pixel'));
  const cube = (edges) => photograph('twist', { settings: { wireframe: true, edges } });
  save('edges', await cube(1), await cube(20));

  const refined = path.join(pages, 'refined.glb');
  writeFileSync(path.join(examples, 'meshes/hills.png'), hills());
  warpc(['meshes/dent.warp', '--mesh', 'cube.obj', '-t', 'prepare', '--tolerance', '0.01', '-o', refined], { cwd: examples });
  const files = { flag: [], terrain: ['--texture', 'heights=meshes/hills.png'], bumps: ['--mesh', BUNNY], dent: ['--mesh', refined] };
  for (const [name, flags] of Object.entries(files)) save(name, await photograph(`meshes/${name}`, { flags }));
} finally {
  await browser.close();
}
