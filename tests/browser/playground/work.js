// The picture, a link, a reload and each download read one document.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { after, afterEach, before, it } from 'node:test';
import { outputFolder, root, warpc } from '../harness.js';
import { assertAlike, choose, field, greys } from '../preview/driver.js';
import { Playground } from './driver.js';

const MAPPED = 'uniform float lift = 0.1; uniform sampler2D map;\noffset.y = lift * sin(3 * position.x + time) + texture(map, vec2(0.5)).r;';

export function keepsWork(getBrowser) {
  const folder = outputFolder('playground-work');
  const cube = path.join(root, 'docs/examples/cube.obj');
  const write = (name, contents) => (writeFileSync(path.join(folder, name), contents), path.join(folder, name));
  const grey = write('grey.png', greys(1, 51));
  let app, page;
  before(async () => {
    app = await Playground.open(getBrowser(), '', { permissions: ['clipboard-read', 'clipboard-write'] });
    ({ page } = app);
  });
  afterEach(() => page.expectNoProblems());
  after(() => page?.close());

  const chooseTarget = (name) => page.getByRole('combobox', { name: 'Target' }).selectOption(name);
  const saved = async (button) => String((await app.save(button)).bytes);

  async function copyLink() {
    await app.settle();
    await Promise.all([app.button('Copied').waitFor(), app.button('Copy link').click()]);
    await app.button('Copy link').waitFor();
    return new URL(await page.evaluate(() => navigator.clipboard.readText())).hash.slice(1);
  }

  async function changeEverything() {
    await app.show(MAPPED, 'mine.warp');
    await app.drawing(() => app.frame.locator('#mesh [type=file]').setInputFiles(cube));
    await app.drop('#preview', grey);
    await app.settle();
    await field(app.frame, 'lift').fill('0.4');
    await field(app.frame, 'Time').fill('2');
    await app.frame.locator('#canvas').press('ArrowLeft');
    await app.frame.locator('#canvas').press('-');
    await app.settle();
    return app.picture();
  }

  it('a link opens in another browser with the values, look, camera and clock', async () => {
    await app.show('uniform float lift; offset.y = lift * sin(3 * position.x + time);');
    await choose(app.frame, 'Shape', 'Torus');
    await field(app.frame, 'Colour').fill('#2040ff');
    await field(app.frame, 'lift').fill('0.4');
    await field(app.frame, 'Time').fill('2');
    await app.frame.locator('#canvas').press('ArrowUp');
    const other = await Playground.open(getBrowser(), await copyLink());
    assertAlike(await other.picture(), await app.picture(), 'the link');
    await other.page.close();
  });

  it('a reload, Back and the list of drafts keep the model and the image too, and a link names them', async () => {
    const mine = await changeEverything();
    await page.reload();
    await app.until(() => window.pictureCount > 0);
    assertAlike(await app.picture(), mine, 'a reload');
    const link = await copyLink();
    await app.expectNotice(/cannot carry cube.obj, grey.png/);
    await app.show('vec3(0)');
    await app.drawing(() => page.evaluate(() => history.back()));
    assertAlike(await app.picture(), mine, 'Back');
    await app.show('vec3(0)');
    await app.button('Gallery').click();
    await app.button('Draft mine.warp').waitFor();
    await page.screenshot({ path: path.join(folder, 'drafts.png') });
    await app.drawing(() => app.button('Draft mine.warp').click());
    assertAlike(await app.picture(), mine, 'the draft');

    const other = await Playground.open(getBrowser(), link);
    await other.expectNotice(/made on cube.obj/);
    await other.frame.getByText('does not have grey.png').waitFor();
    await other.page.close();
  });

  it('a bake takes the sliders, the clock, the image and the model that the preview opened', async () => {
    await changeEverything();
    await app.button('Download').click();
    await chooseTarget('bake');
    await page.getByRole('combobox', { name: 'Format' }).selectOption('.obj');
    const flags = ['-e', MAPPED, '--mesh', cube, '--texture', `map=${grey}`, '--set', 'time=2'];
    assert.equal(await saved(), warpc([...flags, '--set', 'lift=0.4']));
    await page.getByLabel('Fix uniforms').fill('lift=0.2');
    assert.equal(await saved(), warpc([...flags, '--set', 'lift=0.2']));
    await page.getByLabel('Fix uniforms').fill('');
    await chooseTarget('three');
    assert.equal(await saved(), warpc([write('mine.warp', MAPPED.replace('0.1', '0.4')), '-t', 'three']));
    await chooseTarget('preview');
    assert.match(await saved(), /\/\/ preview: .*yaw=38 .*time=2/);
    await page.keyboard.press('Escape');
    await field(app.frame, 'Size').fill('3');
    await app.settle();
    await app.button('Download').click();
    await chooseTarget('bake');
    await page.locator('#report', { hasText: 'at its own size' }).waitFor();
    await page.keyboard.press('Escape');
  });

  it('removing the model keeps the sliders and the image', async () => {
    await app.drawing(() => app.button('Remove the model').click());
    await app.settle();
    const without = await app.picture();
    await app.show(MAPPED.replace(/texture.*;/, '0.2;'));
    await field(app.frame, 'lift').fill('0.4');
    await field(app.frame, 'Time').fill('2');
    await app.frame.locator('#canvas').press('ArrowLeft');
    assertAlike(await app.picture(), without, 'the sphere');
  });

  it('work on a card outlives Back and another card', async () => {
    const openCard = async (name) => {
      await app.button('Gallery').click();
      await app.drawing(() => app.button(name).click());
    };
    await openCard(/^sines/);
    await app.drawing(() => app.replaceText('offset.x = 0.375;'));
    await app.drawing(() => page.evaluate(() => history.back()));
    await openCard(/^flatten/);
    await openCard('Draft sines.warp');
    assert.equal(await app.text(), 'offset.x = 0.375;');
    await app.button('Gallery').click();
    await app.button('Draft sines.warp').waitFor();
    assert.equal(await app.button('Draft flatten.warp').count(), 0);
    await page.keyboard.press('Escape');
  });

  it('writes the values back as the defaults', async () => {
    await app.show('// uniform float b;\nuniform float a = max(1, 2), b;\nuniform vec2 c[1];\noffset.xy = 0.1 * a * b + c[0];');
    await field(app.frame, 'b').fill('0.5');
    await field(app.frame, 'c[0].y').fill('-0.25');
    const chosen = await app.picture();
    await app.drawing(() => app.button('Make defaults').click());
    assert.match(await app.text(), /^\/\/ uniform float b;\nuniform float a = max\(1, 2\), b = 0.5;\nuniform vec2 c\[1\] = vec2\[1\]\(vec2\(0.0, -0.25\)\);/);
    assertAlike(await app.picture(), chosen, 'the new defaults');
    await app.button('Make defaults').waitFor({ state: 'hidden' });
  });

  it('Download opens on the shader target for a whole shader, and takes the flag that a message asks for', async () => {
    const source = readFileSync(path.join(root, 'docs/examples/sea.vert'), 'utf8').replace(/void main/, 'float unused = 1;\n$&');
    await app.show(source, 'sea.vert');
    await field(app.frame, 'uTime follows the time').uncheck();
    await field(app.frame, 'uTime').fill('3');
    await app.button('Make defaults').click();
    await app.expectNotice(/take no defaults/);
    await app.button('Download').click();
    await page.locator('#report', { hasText: '--no-validate' }).waitFor();
    await page.getByLabel('Flags').fill('--no-validate -D FAST=1');
    assert.equal(await saved(), warpc([write('sea.vert', source), '--no-validate', '-D', 'FAST=1']));
    await page.keyboard.press('Escape');
  });

  it('a vertex shader with pixel normals comes with its fragment shader', async () => {
    const source = '#pragma normals(pixel)\noffset.y = 0.1 * sin(9 * position.x);';
    await app.show(source, 'fine.warp');
    await app.button('Download').click();
    const fragment = path.join(folder, 'fine.frag');
    assert.equal(await saved(), warpc([write('fine.warp', source), '--fragment', fragment, '--shading', 'lit']));
    assert.equal(await saved(app.button('Save fine.frag')), readFileSync(fragment, 'utf8'));
    await page.screenshot({ path: path.join(folder, 'download.png') });
    await page.keyboard.press('Escape');
  });

  it('Enter takes only a completion that was asked for', async () => {
    // The list ignores keys for a moment after it opens.
    const listed = () => page.getByRole('option').first().waitFor().then(() => page.waitForTimeout(150));
    await app.replaceText('@');
    await page.keyboard.press('Enter');
    for (const typed of ['#define STEP', 'else']) {
      await page.keyboard.type(typed);
      await listed();
      await page.keyboard.press('Enter');
    }
    await page.keyboard.type('smooths');
    await page.keyboard.press('Control+Space');
    await listed();
    await page.keyboard.press('Enter');
    assert.match(await app.text(), /^@\n\s*#define STEP\n\s*else\n\s*smoothstep$/);
  });

  it('says what a newcomer needs: of zero uniforms, a text STL and an include', async () => {
    const source = 'uniform float height, rate;\noffset.y = height * sin(rate * position.x);';
    await app.show(source);
    await app.frame.getByText('height, rate have no defaults, so they are 0').waitFor();
    await app.drop('#editor', write('part.txt', 'solid part\n facet normal 0 0 1\n'));
    await app.expectNotice(/Cannot use part.txt/);
    assert.equal(await app.text(), source);
    await app.replaceText('#include "lygia/math.glsl"');
    await app.problems.getByText('paste the text').waitFor();
    assert.doesNotMatch(await app.problems.textContent(), /-I|node_modules/);
  });
}
