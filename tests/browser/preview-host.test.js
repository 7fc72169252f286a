// The preview in a frame of a host page, which sends it one warp after another.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startBrowser, warpc } from './harness.js';
import { field } from './preview/driver.js';

const pageOf = (source) => warpc(['-', '-t', 'preview'], { input: source });

function embed(srcdoc) {
  const frame = Object.assign(document.createElement('iframe'), { srcdoc, name: 'warpc-preview', sandbox: 'allow-scripts', width: 620, height: 400 });
  window.reply = () => new Promise((resolve) => addEventListener('message', ({ data }) => resolve(data), { once: true }));
  document.body.append(frame);
  return window.reply();
}

function post(message) {
  frames[0].postMessage(message, '*');
  return window.reply();
}

test('a host sends warps, and the values of uniforms stay', async () => {
  const browser = await startBrowser();
  await browser.visit('/', async (page) => {
    assert.deepEqual(await page.evaluate(embed, pageOf('offset = normal * uv.x;')), { type: 'warpc:ready' });
    const frame = page.frames()[1];
    const show = (source) => page.evaluate(post, { type: 'warpc:show', page: pageOf(source) });
    assert.deepEqual(await show('uniform float a = 0.1; offset.x = a;'), { type: 'warpc:shown', failure: '' });
    await field(frame, 'a').fill('0.4');
    assert.deepEqual(await show('uniform float a = 0.1; offset = normal * a * uv.x;'), { type: 'warpc:shown', failure: '' });
    assert.equal(await field(frame, 'a').inputValue(), '0.4');
  }).finally(browser.close);
});
