// The playground, from its one file. `make playground` builds that.
import assert from 'node:assert/strict';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { after, afterEach, before, describe, it } from 'node:test';
import { outputFolder, root, startBrowser, warpc } from './harness.js';
import { keepsWork } from './playground/work.js';
import { draftIn, linkOf, Playground, playgroundFile } from './playground/driver.js';
import { assertAlike, assertNear, assertUnlike, field, greys, silhouette } from './preview/driver.js';

const folder = outputFolder('playground');
const examples = path.join(root, 'docs/examples');
const example = (name) => readFileSync(path.join(examples, name), 'utf8');
const data = JSON.parse(readFileSync(playgroundFile, 'utf8').match(/<script id="data"[^>]*>(.*?)<\/script>/)[1]);

function write(name, contents) {
  writeFileSync(path.join(folder, name), contents);
  return path.join(folder, name);
}

let browser;
before(async () => (browser = await startBrowser()));
after(() => browser?.close());

describe('what the playground holds', () => {
  const namesOf = (wanted) => data.words.filter(({ kind }) => kind === wanted).map(({ name }) => name);

  it("completes each of the library's functions, with its help", () => {
    const library = ['deform', 'maths', 'noise'].map((name) => readFileSync(path.join(root, `src/library/${name}.warp`), 'utf8'));
    const defined = [...library.join('\n').matchAll(/^\w+ ([a-z]\w*)\(/gm)].map(([, name]) => name);
    assert.ok(defined.length > 15);
    for (const name of defined) {
      const word = data.words.find((each) => each.name === name);
      assert.ok(word?.about && word.forms.every((form) => form.includes(` ${name}(`)), name);
    }
  });

  it('completes only inputs that the compiler has, with their types', () => {
    const inputs = data.words.filter(({ kind }) => kind === 'variable');
    const copies = inputs.map(({ name, forms }, index) => `${forms[0].split(' ')[0]} copy${index} = ${name};`);
    assert.ok(inputs.length > 12);
    warpc(['--check', '-e', `${copies.join('\n')} vec3(0)`]);
    assert.deepEqual(namesOf('pragma').sort(), ['bind', 'normals', 'preview', 'range', 'space', 'texture_step']);
  });

  it('has the whole gallery', () => {
    const warps = data.examples.filter(({ picture }) => picture).map(({ name }) => name);
    const linked = readFileSync(path.join(root, 'docs/gallery.md'), 'utf8').match(/(?<=\(examples\/(tools\/)?)\w+\.warp/g);
    assert.deepEqual(warps, linked);
  });
});

describe('the playground at a desk', () => {
  let app, page;
  before(async () => {
    app = await Playground.open(browser, '', { permissions: ['clipboard-read', 'clipboard-write'] });
    ({ page } = app);
  });
  afterEach(() => page.expectNoProblems());
  after(() => page?.close());

  const area = async () => silhouette(await app.picture()).area;

  it('starts on the gallery, and asks for nothing but itself', async () => {
    assert.equal(await app.text(), example('twist.warp'));
    assert.ok((await area()) > 3000);
    assert.deepEqual(app.requests.filter((url) => !/^(blob|data):/.test(url)).map((url) => path.basename(url)), ['playground.html']);
    await page.screenshot({ path: path.join(folder, 'desktop.png') });
  });

  it('opens an example, and Back returns to the work before it', async () => {
    await app.drawing(() => app.replaceText('offset.x = 0.125;'));
    const mine = await app.picture();
    await app.button('Gallery').click();
    await app.drawing(() => app.button(/^cloth/).click());
    assert.equal(await app.text(), example('cloth.warp'));
    assertUnlike(await app.picture(), mine, 'the example');
    await app.until(() => history.length > 2);
    await app.drawing(() => page.evaluate(() => history.back()));
    assert.equal(await app.text(), 'offset.x = 0.125;');
  });

  it('follows the typing, and keeps what the user chose', async () => {
    await app.show('uniform float size = 1;\nposition *= size');
    const whole = await area();
    await field(app.frame, 'size').fill('0.5');
    assertNear((await area()) / whole, 0.25, 0.03);
    await page.getByRole('textbox', { name: 'Source' }).press('ControlOrMeta+End');
    await app.drawing(() => page.keyboard.insertText(' * 0.5;'));
    assertNear((await area()) / whole, 0.0625, 0.01);
  });

  it('underlines errors and warnings, and keeps the last picture', async () => {
    await app.show('position *= 0.5;');
    const last = await app.picture();
    await app.replaceText('offset.x = 1;\n/* 🌊 é */ offset.y = tiem;');
    await app.status('1 error');
    assert.deepEqual(await page.locator('.cm-lintRange-error').allTextContents(), ['tiem']);
    assert.match(await app.problems.textContent(), /unknown name 'tiem'.*'time'/);
    assertAlike(await app.picture(), last, 'after an error');
    await app.problems.getByRole('button').first().click();
    await app.drawing(() => page.keyboard.insertText('(0, 5)'));
    assert.match(await app.text(), /offset.y = \(0, 5\);$/);
    assert.equal(await page.locator('.cm-lintRange-error').count(), 0);
    assert.ok((await page.locator('.cm-lintRange-warning').count()) > 0);
  });

  it("completes built-ins, the library and the warp's own names, but not in a comment", async () => {
    const options = page.getByRole('option');
    const cases = [['smooths', 'smoothstep'], ['gerst', 'gerstnerOffset'], ['pixelD', 'pixelDensity'], ['swayi', 'swaying'], ['#pragma ra', '#pragma range']];
    await app.replaceText('float swaying; @');
    for (const [typed, whole] of cases) {
      await page.keyboard.type(`\n${typed}`);
      await options.filter({ hasText: whole.split(' ').at(-1) }).first().click();
      assert.equal((await app.text()).split('\n').at(-1).trim(), whole);
    }
    await page.keyboard.type('\nkelv');
    await page.locator('.help', { hasText: /vec3 kelvinletOffset\(vec3 p.*elastic/s }).waitFor();
    await page.keyboard.type(' // smooths');
    await page.keyboard.press('Control+Space');
    await app.until(() => new Promise((resolve) => setTimeout(resolve, 200, true)));
    assert.equal(await options.count(), 0);
  });

  it('takes a pasted vertex shader', async () => {
    await app.show('position.z += 0.2 * sin(3 * position.x);');
    const asWarp = await app.picture();
    await app.drawing(() => app.replaceText('vec3(0)'));
    assertUnlike(await app.picture(), asWarp, 'unwarped');
    await page.evaluate((text) => navigator.clipboard.writeText(text), example('sea.vert').replaceAll('\n', '\r\n'));
    await page.keyboard.press('ControlOrMeta+a');
    await app.drawing(() => page.keyboard.press('ControlOrMeta+v'));
    assert.equal(await app.text(), example('sea.vert'));
    assertAlike(await app.picture(), asWarp, 'the shader');
  });

  it("writes the pragmas for a shader's own names", async () => {
    const shader = 'in vec3 corner;\nuniform mat4 toScreen;\nvoid main() { gl_Position = toScreen * vec4(0.5 * corner, 1.0); }';
    await app.show('position *= 0.5;');
    const expected = await app.picture();
    await app.replaceText(`#version 300 es\n${shader}`);
    await app.drawing(() => app.button('Add these as pragmas').click());
    assert.match(await app.text(), /^#version 300 es\n#pragma bind\(corner, position\)\n#pragma bind\(toScreen, \w+ \* /);
    assertAlike(await app.picture(), expected, 'the shader');
  });

  describe('files', () => {
    const cube = path.join(examples, 'cube.obj');
    const bake = (name) => warpc(['-e', 'position.y *= 0.25;', '--mesh', cube, '-o', path.join(folder, name)]);
    const counts = () => app.frame.getByText(/vertices, /).textContent();

    it('warps a model that is dropped on the preview, until it is removed', async () => {
      bake('slab.glb');
      await app.show('vec3(0)');
      const sphere = await counts();
      await app.drawing(() => app.drop('#preview', path.join(folder, 'slab.glb')));
      assert.match(await counts(), /12 faces/);
      const whole = await area();
      await app.drawing(() => app.replaceText('position *= 0.5;'));
      assertNear((await area()) / whole, 0.25, 0.05);
      await app.drawing(() => app.button('Remove the model').click());
      assert.equal(await counts(), sphere);
    });

    it('takes a model that Draco or meshopt has packed', async () => {
      for (const name of ['arm-draco.glb', 'arm-meshopt.glb']) {
        await app.drawing(() => app.drop('#preview', path.join(root, 'tests/meshes/corpus', name)));
        assert.match(await counts(), /24 faces/);
        await app.drawing(() => app.button('Remove the model').click());
      }
    });

    it('takes a glTF file with its buffer, and says so if that is missing', async () => {
      bake('slab.gltf');
      const json = JSON.parse(readFileSync(path.join(folder, 'slab.gltf'), 'utf8'));
      const buffer = write('slab.bin', Buffer.from(json.buffers[0].uri.split(',')[1], 'base64'));
      const model = write('slab.gltf', JSON.stringify({ ...json, buffers: [{ ...json.buffers[0], uri: 'slab.bin' }] }));
      await app.drop('#editor', model);
      await app.expectNotice(/Cannot use slab.gltf: .*slab.bin.*all at once/);
      await app.drawing(() => app.drop('#preview', buffer, model));
      assert.match(await counts(), /12 faces/);
    });

    it('loses nothing to a file that it cannot use', async () => {
      const text = await app.text();
      await app.drop('#editor', write('broken.glb', 'glTF and no more'));
      await app.expectNotice(/Cannot use broken.glb: \w/);
      await app.drop('#editor', write('model.fbx', 'Kaydara\0\0'));
      await app.expectNotice(/Cannot use model.fbx: it is not a source/);
      assert.equal(await app.text(), text);
      assert.equal(await page.locator('#model-name').textContent(), 'slab.gltf');
      await app.drawing(() => app.button('Remove the model').click());
    });

    it('opens a source in UTF-16, with an image for its sampler', async () => {
      const source = '// é\nuniform sampler2D map;\nposition *= texture(map, vec2(0.5)).r;';
      await app.show('position *= 64.0 / 255.0;');
      const expected = await app.picture();
      const files = [write('mapped.warp', Buffer.from(`\ufeff${source}`, 'utf16le')), write('grey.png', greys(1, 64))];
      await app.drawing(() => page.locator('#files').setInputFiles(files));
      assert.equal(await app.text(), source);
      await app.frame.waitForFunction(() => !document.querySelector('[aria-busy]'));
      assertAlike(await app.picture(), expected, 'the image');
    });
  });

  describe('downloads', () => {
    const choose = (label, value) => page.getByRole('combobox', { name: label }).selectOption(value);

    async function assertSaves(name, flags) {
      const saved = await app.save();
      warpc([...flags, '-o', path.join(folder, name)], { cwd: examples });
      assert.equal(saved.name, name);
      assert.ok(saved.bytes.equals(readFileSync(path.join(folder, name))), `${name} is not what ${flags.join(' ')} writes`);
    }

    it("gives the command line's bytes for every target", async () => {
      await app.show(example('sea.vert'), 'sea.vert');
      await app.button('Download').click();
      await choose('Target', 'bake');
      await page.locator('#report', { hasText: 'needs a model' }).waitFor();
      await page.keyboard.press('Escape');
      await app.drawing(() => app.drop('#editor', path.join(examples, 'cube.obj')));
      await app.button('Download').click();
      await page.getByLabel('Fix uniforms').fill('uTime=0.5');
      const names = { vertex: 'sea.vert', function: 'sea.glsl', splice: 'sea.glsl', preview: 'sea.html', godot: 'sea.gdshader', bake: 'sea.glb', prepare: 'sea.glb' };
      assert.ok(data.targets.length > 10);
      for (const { name, model } of data.targets.filter((target) => target.name !== 'shader')) {
        await choose('Target', name);
        const mesh = model === 'refused' ? [] : ['--mesh', 'cube.obj'];
        await assertSaves(names[name] ?? 'sea.js', ['sea.vert', '-t', name, '--set', 'uTime=0.5', ...mesh]);
      }
      await page.getByLabel('Fix uniforms').fill('');
      await choose('Target', 'shader');
      await assertSaves('sea-mended.vert', ['sea.vert']);
    });

    it('has languages, formats, a tolerance and the source', async () => {
      await choose('Target', 'function');
      await choose('Language', 'wgsl');
      await assertSaves('sea.wgsl', ['sea.vert', '-t', 'function', '--std', 'wgsl']);
      await choose('Target', 'bake');
      await page.getByLabel('Fix uniforms').fill('uTime=nothing');
      await page.locator('#report', { hasText: 'nothing' }).waitFor();
      assert.ok(await page.locator('#save').isDisabled());
      await page.getByLabel('Fix uniforms').fill("--set 'uTime=min(1, 2)'");
      await choose('Format', '.obj');
      await page.getByLabel('Tolerance').fill('0.05');
      await assertSaves('sea.obj', ['sea.vert', '--mesh', 'cube.obj', '--set', 'uTime=1', '--tolerance', '0.05']);
      assert.equal(String((await app.save(app.button('Save the source'))).bytes), example('sea.vert'));
      await page.keyboard.press('Escape');
      await app.drawing(() => app.button('Remove the model').click());
    });
  });

  it('bakes with the image that is dropped on the preview', async () => {
    const source = 'uniform sampler2D map;\nposition *= texture(map, vec2(0.5)).r;';
    const [image, cube] = [write('fifth.png', greys(1, 51)), path.join(examples, 'cube.obj')];
    await app.drawing(() => app.drop('#editor', write('scaled.warp', source), cube));
    await app.drop('#preview', image);
    await app.settle();
    await app.button('Download').click();
    await page.getByRole('combobox', { name: 'Target' }).selectOption('bake');
    await page.getByRole('combobox', { name: 'Format' }).selectOption('.obj');
    await page.getByLabel('Tolerance').fill('');
    assert.equal(String((await app.save()).bytes), warpc(['-e', source, '--mesh', cube, '--texture', `map=${image}`]));
    await page.keyboard.press('Escape');
    await app.drawing(() => app.button('Remove the model').click());
  });

  describe('links', () => {
    // The page made this. If it stops opening, mend the product and not the test.
    const STORED = 'v1=eJyrVspLzE1VslIqLskvSk1RKE8sS9UrTywqUNJRKs4vLUoGyenrK7gXHd52eH6qwof5PV0KMUoxMSVAIq80LzMtvyhXIS0nP7FEISczrUTBVsFAz8jUOiYvpiQ_La04tUSvEigGltJSKM7M0zAB0gX5xZklmfl5ehWaQJVKtQCeei6u';

    it('opens a link of version 1', async () => {
      await app.drawing(() => app.goTo(STORED));
      assert.equal(await app.text(), '// Größe 🌊 "\\t"\nuniform float lift = 0.25;\n\toffset.y = lift * sin(4 * position.x);\n');
      assert.equal(await page.getByLabel('File name').inputValue(), 'stored wave.warp');
    });

    it('keeps each edit in the address, and copies the newest at once', async () => {
      await app.drawing(() => app.replaceText('offset.x = 0.1; // ü'));
      await page.waitForURL((url) => url.hash && draftIn(url.href).source === 'offset.x = 0.1; // ü');
      await app.drawing(async () => {
        await page.getByLabel('File name').fill('mine.warp');
        await Promise.all([app.button('Copied').waitFor(), app.button('Copy link').click()]);
      });
      const copied = await page.evaluate(() => navigator.clipboard.readText());
      assert.deepEqual(draftIn(copied), { name: 'mine.warp', source: 'offset.x = 0.1; // ü', view: '', model: null, images: {} });
    });

    it('loses no edit to a reload that comes before the address has it', async () => {
      await app.show('offset.x = 0.2;');
      const reloaded = page.waitForEvent('load');
      await page.getByLabel('File name').evaluate((input) => {
        input.value = 'hasty.warp';
        input.dispatchEvent(new Event('input'));
        location.reload();
      });
      await reloaded;
      await app.until(() => window.pictureCount > 0);
      assert.equal(await page.getByLabel('File name').inputValue(), 'hasty.warp');
      await page.waitForURL((url) => url.hash.startsWith('#v2=') && draftIn(url.href).name === 'hasty.warp');
      assert.equal(draftIn(page.url()).source, 'offset.x = 0.2;');
    });

    it('takes all that a link holds for text', async () => {
      const markup = '</script></template><img src=x onerror=alert(1)><script>alert(2)</script>';
      const source = `// ${markup} {{name}} \${1}\nvec3(0)`;
      page.on('dialog', (dialog) => page.problems.push(dialog.message()));
      await app.show(source, '../<img src=x onerror=alert(3)>');
      assert.equal(await app.text(), source);
      assert.equal(await page.title(), '<img src=x onerror=alert(3)> · warpc playground');
      await app.goTo(linkOf({ name: '<b>.warp', source: '#error <img src=x onerror=alert(4)>' }));
      await app.problems.getByText('<img src=x onerror=alert(4)>').waitFor();
      assert.ok(await page.getByText('No picture yet').isVisible());
      for (const each of [page, app.frame]) assert.equal(await each.locator('img[src="x"]').count(), 0);
    });

    it('explains a link that it cannot read, and keeps the source', async () => {
      await app.show('offset.z = 0.5;');
      const faults = [
        [STORED.slice(0, -2), /damaged/],
        [STORED.replace(/(?<=^.{40})./, 'A'), /damaged/],
        [linkOf({ name: 'x', source: 7 }), /damaged/],
        [STORED.replace('v1', 'v3'), /later release/],
        [linkOf({ name: 'x', source: '', images: { map: 1 } }), /damaged/],
        ['shape=cube', /holds no warp/],
        [linkOf({ name: 'x', source: ' '.repeat(17 << 20) }), /larger than/],
      ];
      for (const [link, message] of faults) {
        await app.goTo(link);
        await app.expectNotice(message);
        assert.equal(await app.text(), 'offset.z = 0.5;');
      }
    });
  });

  describe('a warp that takes seconds', () => {
    const SLOW = 'for (int i = 0; i < 1500; i++) position += sin(position.yzx + fract(sin(float(i)) * 43758.5));';
    const nextEnd = () => Promise.race(page.workers().map((worker) => new Promise((resolve) => worker.once('close', resolve))));

    it('gives way to the next edit', async () => {
      const ended = nextEnd();
      await app.replaceText(SLOW);
      await app.status('Compiling');
      await app.drawing(() => app.replaceText('offset.x = 0.25;'));
      await ended;
      await app.status(/^\d\d? operations?$/);
    });

    it('is stopped at the time limit, can go on with none, and is then not drawn unasked', async () => {
      await page.evaluate(() => {
        const { setTimeout } = window;
        window.setTimeout = (action, delay, ...rest) => setTimeout(action, delay === 10_000 ? 100 : delay, ...rest);
      });
      const [ended, pictures] = [nextEnd(), await page.evaluate(() => window.pictureCount)];
      await app.replaceText(SLOW);
      await app.problems.getByText('took more than 10 seconds').waitFor();
      await ended;
      await app.button('no time limit').click();
      await app.status(/\d\d,\d\d\d operations: may stall the GPU/);
      assert.ok(await app.button('Draw it').isVisible());
      assert.equal(await page.evaluate(() => window.pictureCount), pictures);
    });
  });

  it('shows the licences of the code that it bundles', async () => {
    await app.button('licences').click();
    const shown = await page.locator('#licences').textContent();
    const ofCompiler = path.join(path.dirname(playgroundFile), 'npm/licences');
    const files = [
      ...['@codemirror/view', '@lezer/highlight', 'style-mod'].map((name) => path.join(root, 'src/node_modules', name, 'LICENSE')),
      ...readdirSync(ofCompiler).map((name) => path.join(ofCompiler, name)),
    ];
    for (const file of files) assert.ok(shown.includes(readFileSync(file, 'utf8')), file);
  });
});

describe('one document', () => keepsWork(() => browser));

it('on a phone, a link opens with the picture over the code, and nothing is wider than the screen', async () => {
  const phone = { viewport: { width: 360, height: 640 }, isMobile: true, hasTouch: true };
  const app = await Playground.open(browser, linkOf({ name: 'ocean.warp', source: example('ocean.warp') }), phone);
  const { page } = app;
  const overflowing = () =>
    [...document.querySelectorAll('button, input, select, iframe, dialog, .cm-line')]
      .filter((part) => part.getBoundingClientRect().right > 360)
      .map((part) => part.outerHTML);
  await field(app.frame, 'steepness').waitFor({ state: 'hidden' });
  const [stage, editor] = await Promise.all([app.frame.locator('#canvas'), page.locator('#editor')].map((part) => part.boundingBox()));
  assert.ok(stage.height > 200 && editor.height > 200 && stage.y + stage.height <= editor.y);
  assert.ok(silhouette(await app.picture()).area > 2000);
  await page.screenshot({ path: path.join(folder, 'phone.png') });
  for (const name of ['Gallery', 'Download']) {
    await app.button(name).tap();
    assert.deepEqual(await page.evaluate(overflowing), []);
    await app.button('Close').tap();
  }
  for (const viewport of [phone.viewport, { width: 667, height: 375 }]) {
    await page.setViewportSize(viewport);
    await page.getByLabel('Controls').check();
    await field(app.frame, 'steepness').tap();
    await page.getByLabel('Code').check();
    await field(app.frame, 'steepness').waitFor({ state: 'hidden' });
  }
  await page.screenshot({ path: path.join(folder, 'sideways.png') });
  await page.close();
  page.expectNoProblems();
});
