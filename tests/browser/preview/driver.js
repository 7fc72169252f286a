// Opens preview pages from disk, works their controls, and measures what they draw.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { after } from 'node:test';
import { pathToFileURL } from 'node:url';
import { PNG } from 'pngjs';
import { outputFolder, startBrowser, warpc } from '../harness.js';

const FACE_ON = { playing: false, yaw: 0, pitch: 0, edges: 24 };

/** A device whose canvas is 200 pixels square and not 400, which software draws in a quarter of the time. */
export const COARSE = { deviceScaleFactor: 0.5 };

// Without this, a canvas can be read only in the frame that drew it.
export function keepDrawings() {
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind) {
    return getContext.call(this, kind, { preserveDrawingBuffer: !window.clearsDrawings });
  };
}

// Every use in one process shares a browser, and a tab for each device.
let browser;
const tabs = new Map();

/**
 * Gives a test file `compile(source, flags)`, and `preview(source, action, options)` to see it.
 * Previews take turns in a tab, unless their options have a `prepare(page)`.
 */
export function usePreviews(name, usualDevice) {
  const folder = outputFolder(name);
  let count = 0;
  after(async () => {
    const ending = browser;
    browser = undefined;
    tabs.clear();
    await ending?.close();
  });

  function compile(source, flags = [], file = path.join(folder, `${count++}.html`)) {
    warpc(['-', '-o', file, ...flags], { input: source });
    return file;
  }

  async function openTab(device) {
    // Compositing on the CPU costs less than on a GPU that the CPU imitates.
    browser ??= await startBrowser(['--disable-gpu-compositing']);
    const page = await browser.open('about:blank', { viewport: { width: 740, height: 445 }, ...usualDevice, ...device });
    page.setDefaultTimeout(30_000);
    await page.addInitScript(keepDrawings);
    return page;
  }

  async function preview(source, action, { settings, flags, prepare, ...device } = {}) {
    const file = compile(source, flags);
    const key = JSON.stringify({ ...usualDevice, ...device });
    if (!prepare && !tabs.has(key)) tabs.set(key, await openTab(device));
    const page = prepare ? await openTab(device) : tabs.get(key);
    // Compiles another warp in its place and reloads, as after an edit.
    page.recompile = (edited, more) => compile(edited, more, file) && page.reload();
    try {
      await prepare?.(page);
      await page.goto(`${pathToFileURL(file)}#${new URLSearchParams({ ...FACE_ON, ...settings })}`);
      return await action(page);
    } finally {
      if (prepare) await page.close();
      page.expectNoProblems();
    }
  }

  return { folder, compile, preview, openTab };
}

async function readCanvas() {
  do await new Promise(requestAnimationFrame);
  while (document.querySelector('[aria-busy]'));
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

/** Drops files as a file manager would, and waits until the page has read them. They are contents by name. */
export function dropFiles(page, files, selector = '#canvas') {
  const encoded = Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString('base64')]);
  return page.evaluate(async ([entries, target]) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of entries) {
      const binary = atob(text);
      const type = name.endsWith('.png') ? 'image/png' : '';
      dataTransfer.items.add(new File([new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at))], name, { type }));
    }
    document.querySelector(target).dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    while (document.querySelector('[aria-busy]')) await new Promise(requestAnimationFrame);
  }, [encoded, selector]);
}

export const notices = (page) => page.locator('#notice span').allTextContents();

/** An opaque grey PNG, from its levels row by row. */
export function greys(width, ...levels) {
  const data = Buffer.from(levels.flatMap((level) => [level, level, level, 255]));
  return PNG.sync.write({ width, height: levels.length / width, data });
}
