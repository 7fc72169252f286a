// Draws the pictures in docs/images by photographing each example's preview page.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { PNG } from 'pngjs';
import { outputFolder, root, startBrowser, warpc } from './harness.js';

// The settings of the page, as its address holds them.
const EXAMPLES = {
  twist: { time: 1.3, zoom: 0.95 },
  sines: { time: 1, color: '#5fd6e0', yaw: 32 },
  flatten: { time: 1.68, color: '#6fd08c', yaw: -20, pitch: 18, zoom: 1.5, edges: 80 },
  genie: { time: 1.65, color: '#b08cff', shading: 'checker', yaw: -10, pitch: 8, zoom: 1.15 },
  wiggle: { time: 0.6, color: '#ff7aa8', zoom: 1.4 },
  bulge: { color: '#ffb347', shading: 'checker', yaw: 40, zoom: 1.4 },
  cloth: { time: 2, color: '#f2545b', zoom: 1.4 },
  ocean: { time: 3, color: '#1f86c9', pitch: 36, yaw: 8, zoom: 1.6 },
  blob: { time: 4, color: '#8c9eff', zoom: 1.4 },
};

const ONLY_THE_STAGE = `body { display: block !important; } #panel, #transport, #hint { display: none; }
  #stage { height: 100vh; background: #171a22; }`;

const pages = outputFolder('gallery');
const images = path.join(root, 'docs/images');
const browser = await startBrowser();

function photograph(name, settings, [width, height]) {
  const file = path.join(pages, `${name}.html`);
  const address = `${pathToFileURL(file)}#${new URLSearchParams({ playing: false, edges: 160, ...settings })}`;
  warpc([`docs/examples/${name}.warp`, '-Werror', '-o', file]);
  async function shoot(page) {
    await page.addStyleTag({ content: ONLY_THE_STAGE });
    for (let frame = 0; frame < 3; frame++) await page.evaluate(() => new Promise(requestAnimationFrame));
    return PNG.sync.read(await page.screenshot());
  }
  return browser.visit(address, shoot, { viewport: { width, height } });
}

/** Writes pictures of one size side by side. */
function save(name, ...pictures) {
  const { width, height } = pictures[0];
  const row = new PNG({ width: width * pictures.length, height });
  pictures.forEach((picture, index) => PNG.bitblt(picture, row, 0, 0, width, height, index * width, 0));
  writeFileSync(path.join(images, `${name}.png`), PNG.sync.write(row, { colorType: 2, deflateStrategy: 0 }));
}

try {
  mkdirSync(images, { recursive: true });
  for (const [name, settings] of Object.entries(EXAMPLES)) save(name, await photograph(name, settings, [400, 320]));
  const fourKinds = { ...EXAMPLES.sines, normals: 'side by side', edges: 16, step: 0.7, zoom: 1.05 };
  save('normals', await photograph('sines', fourKinds, [960, 290]));
  const cube = (edges) => photograph('twist', { ...EXAMPLES.twist, wireframe: true, edges }, [400, 320]);
  save('edges', await cube(1), await cube(20));
} finally {
  await browser.close();
}
