// Opens the playground from disk, and works it as a user does.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { deflateSync, inflateSync } from 'node:zlib';
import { build } from '../harness.js';
import { keepDrawings, picture } from '../preview/driver.js';

export const playgroundFile = path.join(build, 'playground.html');

/** Version 1 of a link, by other means than the page's. */
export const linkOf = (draft) => `v1=${deflateSync(JSON.stringify(draft)).toString('base64url')}`;
export const draftIn = (address) => JSON.parse(inflateSync(Buffer.from(address.split(/#v\d=/)[1], 'base64url')));

function countPictures() {
  window.pictureCount = 0;
  addEventListener('message', ({ data }) => data.type === 'warpc:shown' && window.pictureCount++);
}

export class Playground {
  /** Opens a page, and waits for its first picture. With reduced motion, the preview starts paused. */
  static async open(browser, link, device) {
    const options = { viewport: { width: 900, height: 600 }, reducedMotion: 'reduce', ...device };
    const playground = new Playground(await browser.open('about:blank', options));
    const { page } = playground;
    page.setDefaultTimeout(60_000);
    page.on('request', (request) => playground.requests.push(request.url()));
    await page.addInitScript(keepDrawings);
    await page.addInitScript(countPictures);
    await page.goto(`${pathToFileURL(playgroundFile)}#${link}`);
    await playground.until(() => window.pictureCount > 0);
    return playground;
  }

  requests = [];

  constructor(page) {
    this.page = page;
    this.problems = page.getByRole('list', { name: 'Problems' });
    this.notice = page.locator('#notice');
  }

  get frame() {
    return this.page.frame('warpc-preview');
  }

  button = (name) => this.page.getByRole('button', { name });
  until = (condition, argument) => this.page.waitForFunction(condition, argument, { polling: 50 });
  picture = () => picture(this.frame);
  status = (text) => this.page.getByRole('status').filter({ hasText: text }).waitFor();
  text = async () => (await this.page.locator('.cm-line').allTextContents()).join('\n');
  goTo = (link) => this.page.evaluate((hash) => void (location.hash = hash), link);

  /** Does something, and waits for the preview to draw the warp that comes of it. */
  async drawing(action) {
    const before = await this.page.evaluate(() => window.pictureCount);
    await action();
    await this.until((count) => window.pictureCount > count, before);
  }

  /** Waits until the page has heard of all that the preview shows. */
  async settle() {
    await this.picture();
    const heard = this.page.evaluate(() => new Promise((resolve) => addEventListener('message', ({ data }) => data === 'settled' && resolve())));
    await this.page.evaluate(() => {});
    await this.frame.evaluate(() => parent.postMessage('settled', '*'));
    await heard;
  }

  /** Starts afresh on this source. */
  show(source, name = 'test.warp') {
    return this.drawing(() => this.goTo(linkOf({ name, source })));
  }

  async replaceText(source) {
    await this.page.getByRole('textbox', { name: 'Source' }).press('ControlOrMeta+a');
    await this.page.keyboard.insertText(source);
  }

  /** Drags files from the disk onto a part of the page, which may be the frame. */
  async drop(selector, ...files) {
    const { x, y, width, height } = await this.page.locator(selector).boundingBox();
    const protocol = await this.page.context().newCDPSession(this.page);
    const drag = { x: x + width / 2, y: y + height / 4, data: { items: [], files, dragOperationsMask: 1 } };
    for (const type of ['dragEnter', 'dragOver', 'dragOver', 'drop']) {
      await protocol.send('Input.dispatchDragEvent', { type, ...drag });
      // The frame is in another process, and has to answer each step.
      await this.frame.evaluate(() => new Promise(requestAnimationFrame));
    }
    await protocol.detach();
  }

  /** In the dialog of downloads, gives the name and bytes of the file that a button saves. */
  async save(button = this.page.locator('#save')) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), button.click()]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  async expectNotice(pattern) {
    await this.notice.filter({ hasText: pattern }).waitFor();
    await this.button('Dismiss').click();
    assert.ok(await this.notice.isHidden());
  }
}
