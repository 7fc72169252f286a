// Opens preview pages from disk, works their controls, and measures what they draw.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { after, before } from 'node:test';
import { pathToFileURL } from 'node:url';
import { PNG } from 'pngjs';
import { outputFolder, startBrowser, warpc } from '../harness.js';

const FACE_ON = { playing: false, yaw: 0, pitch: 0, edges: 24 };

// Without this, a canvas can be read only in the frame that drew it.
function keepDrawings() {
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind) {
    return getContext.call(this, kind, { preserveDrawingBuffer: true });
  };
}

/** Gives a test file `compile(source, flags)`, and `preview(source, action, options)` to see it. */
export function usePreviews(name) {
  const folder = outputFolder(name);
  let browser;
  let count = 0;
  before(async () => (browser = await startBrowser()));
  after(() => browser.close());

  function compile(source, flags = []) {
    const file = path.join(folder, `${count++}.html`);
    warpc(['-', '-o', file, ...flags], { input: source });
    return file;
  }

  function preview(source, action, { settings, flags, prepare, ...device } = {}) {
    const address = `${pathToFileURL(compile(source, flags))}#${new URLSearchParams({ ...FACE_ON, ...settings })}`;
    async function open(page) {
      page.setDefaultTimeout(30_000);
      await page.addInitScript(keepDrawings);
      await prepare?.(page);
      await page.goto(address);
      return action(page);
    }
    return browser.visit('about:blank', open, { viewport: { width: 740, height: 445 }, ...device });
  }

  return { folder, compile, preview };
}

async function readCanvas() {
  for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
  return document.getElementById('canvas').toDataURL().split(',')[1];
}

/** The canvas as RGBA, transparent where there is no mesh. */
export async function picture(page) {
  const { width, height, data } = PNG.sync.read(Buffer.from(await page.evaluate(readCanvas), 'base64'));
  return { width, height, pixels: data };
}

export function pixelAt({ width, pixels }, x, y) {
  const first = 4 * (Math.floor(y) * width + Math.floor(x));
  return [...pixels.subarray(first, first + 4)];
}

/** The number of pixels that the mesh covers, and their centre. */
export function silhouette({ width, pixels }) {
  let [area, x, y] = [0, 0, 0];
  for (let index = 0; index < pixels.length / 4; index++) {
    const cover = pixels[4 * index + 3] / 255;
    area += cover;
    x += cover * ((index % width) + 0.5);
    y += cover * (Math.floor(index / width) + 0.5);
  }
  return { area, x: x / area, y: y / area };
}

/** The mean difference of a channel, from 0 to 255, over the pixels that either mesh covers. */
export function difference(first, second) {
  let [sum, count] = [0, 0];
  for (let index = 0; index < first.pixels.length; index++) {
    if (first.pixels[index | 3] === 0 && second.pixels[index | 3] === 0) continue;
    sum += Math.abs(first.pixels[index] - second.pixels[index]);
    count++;
  }
  assert.ok(count > 400, 'next to nothing was drawn');
  return sum / count;
}

export function assertAlike(first, second, what, tolerance = 0.2) {
  const found = difference(first, second);
  assert.ok(found < tolerance, `${what}: the pictures differ by ${found}`);
}

export function assertUnlike(first, second, what) {
  const found = difference(first, second);
  assert.ok(found > 2, `${what}: the pictures differ by only ${found}`);
}

export function assertNear(found, expected, tolerance) {
  const near = [expected].flat().every((value, index) => Math.abs([found].flat()[index] - value) <= tolerance);
  assert.ok(near, `expected ${expected}, found ${found}`);
}

export const shellWords = (line) =>
  execFileSync('sh', ['-c', `printf '%s\\n' ${line}`], { encoding: 'utf8' }).trimEnd().split('\n');

export const field = (page, label) => page.getByLabel(label, { exact: true });

export const choose = (page, group, option) =>
  page.getByRole('radiogroup', { name: group }).getByLabel(option, { exact: true }).check();

/** Drops a file as a file manager would. */
export async function drop(page, name, type, content, selector = '#canvas') {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(file.bytes)], file.name, { type: file.type }));
      return transfer;
    },
    { name, type, bytes: [...Buffer.from(content)] },
  );
  await page.dispatchEvent(selector, 'drop', { dataTransfer });
}
