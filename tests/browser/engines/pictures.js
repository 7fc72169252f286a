// Compares and saves pictures, which come from a page as data URLs.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { PNG } from 'pngjs';

// Two pictures agree if nearly all of what they show is within a few of the 255 levels. Pixels on
// an outline may fall either way, since the software renderer's sine is off by up to 2e-4.
const levels = 4;
const allowed = 0.005;

export const percent = (share) => `${(100 * share).toFixed(2)}%`;

// A test looks at each of its pictures several times.
const recent = new Map();

function decode(url) {
  if (recent.size > 8) recent.clear();
  if (!recent.has(url)) recent.set(url, PNG.sync.read(Buffer.from(url.split(',')[1], 'base64')));
  return recent.get(url);
}

/** Of the pixels that are not black in either picture, the share that differs. */
export function difference(firstUrl, secondUrl) {
  const [first, second] = [firstUrl, secondUrl].map((url) => decode(url).data);
  let [shown, different] = [0, 0];
  const isLit = (at) => first[at] + second[at] > 0;
  const differs = (at) => Math.abs(first[at] - second[at]) > levels;
  for (let at = 0; at < first.length; at += 4) {
    if (isLit(at) || isLit(at + 1) || isLit(at + 2)) shown++;
    if (differs(at) || differs(at + 1) || differs(at + 2)) different++;
  }
  assert.ok(shown > first.length / 4 / 20, 'the pictures are nearly empty');
  return different / shown;
}

/** Of the pixels that are not black in the first picture, the share that is not in the second. */
export function coveredShare(firstUrl, secondUrl) {
  const [first, second] = [firstUrl, secondUrl].map((url) => decode(url).data);
  const shown = [...first.keys()].filter((at) => at % 4 === 0 && first[at] > 0);
  return shown.filter((at) => second[at] > 0).length / shown.length;
}

/** How many pixels pass a test of their red, green and blue. */
export function countPixels(url, passes) {
  const { data } = decode(url);
  let count = 0;
  for (let at = 0; at < data.length; at += 4) if (passes(data.subarray(at, at + 3))) count++;
  return count;
}

export function assertSame(first, second) {
  const share = difference(first, second);
  assert.ok(share <= allowed, `${percent(share)} of the pixels differ`);
}

export function assertDifferent(first, second) {
  const share = difference(first, second);
  assert.ok(share > 4 * allowed, `only ${percent(share)} of the pixels differ`);
}

export function saveSideBySide(file, urls) {
  const pictures = urls.map(decode);
  const { width, height } = pictures[0];
  const sheet = new PNG({ width: width * pictures.length, height });
  pictures.forEach((each, index) => PNG.bitblt(each, sheet, 0, 0, width, height, index * width, 0));
  writeFileSync(file, PNG.sync.write(sheet, { filterType: 1, deflateLevel: 1 }));
}
