// --watch in both builds, and the preview that follows it from a file: address.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { assertDifferent, assertSame } from '../engines/pictures.js';
import { outputFolder, root, startBrowser, warpc, warpcPath } from '../harness.js';
import { built, saveByRename, scratchFolder, until, writeFiles } from './project.js';

const builds = { native: [warpcPath], WebAssembly: [process.execPath, built('cli.js')] };
const fixture = (name) => fs.readFileSync(path.join(root, name));
const bend = (amount) => `float bend(float y) {\n  return ${amount} * sin(3.0 * y);\n}\n`;
const twist = '#include "parts/bend"\noffset.x = bend(position.y);\n';

function startWatching(test, [program, ...first], cwd, args) {
  const child = spawn(program, [...first, ...args, '--watch'], {
    cwd,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  test.after(() => child.kill('SIGKILL'));
  let said = '';
  child.stderr.setEncoding('utf8').on('data', (text) => (said += text));

  /** Makes the edit, and waits until what warpc then says matches. */
  async function after(edit, pattern) {
    said = '';
    if (edit) edit();
    await until(
      () => said.endsWith('watching for changes\n') && pattern.test(said),
      () => said,
    );
  }
  return { child, after };
}

for (const [name, command] of Object.entries(builds)) {
  describe(`the ${name} build`, () => {
    it('follows the warp, its includes and the template, and keeps the last good output', async (test) => {
      const cwd = scratchFolder({ 'own.glsl': '{{functions}}' });
      const at = (file) => path.join(cwd, file);
      const args = ['twist.warp', '-t', 'function', '--template', 'own.glsl'];
      const { child, after } = startWatching(test, command, cwd, [...args, '-o', 'twist.glsl']);
      const output = () => fs.readFileSync(at('twist.glsl'), 'utf8');
      const assertFollows = async (edit) => {
        await after(edit, /wrote twist\.glsl/);
        assert.equal(output(), warpc(args, { cwd }));
      };

      await after(null, /cannot read 'twist\.warp'/);
      await after(
        () => saveByRename(at('twist.warp'), twist),
        /cannot find the file 'parts\/bend'/,
      );
      await assertFollows(() => writeFiles(cwd, { 'parts/bend.glsl': bend(0.1) }));
      await assertFollows(() => fs.writeFileSync(at('parts/bend.glsl'), bend(0.2), { flag: 'r+' }));
      await assertFollows(() => saveByRename(at('parts/bend.glsl'), bend(0.3)));
      await assertFollows(() => saveByRename(at('own.glsl'), '// mine\n{{functions}}'));
      // This name is looked for first, so it now hides the other.
      await assertFollows(() => saveByRename(at('parts/bend'), bend(0.4)));

      const good = output();
      await after(() => saveByRename(at('parts/bend'), bend('oops')), /parts\/bend:2:10: error/);
      await after(() => fs.rmSync(at('own.glsl')), /cannot read 'own\.glsl'/);
      assert.equal(output(), good);

      child.kill('SIGINT');
      assert.deepEqual(await once(child, 'exit'), [null, 'SIGINT']);
      assert.deepEqual(fs.readdirSync(cwd).sort(), ['parts', 'twist.glsl', 'twist.warp']);
    });

    it("follows a model, the model's own files and an image", async (test) => {
      const gltf = JSON.parse(fixture('tests/meshes/corpus/strip.gltf'));
      const buffer = Buffer.from(gltf.buffers[0].uri.split(',')[1], 'base64');
      gltf.buffers[0].uri = 'strip.bin';
      const cwd = scratchFolder({
        'lift.warp': 'uniform sampler2D map; offset.z = texture(map, position.xy).r;',
        'strip.gltf': JSON.stringify(gltf),
        'map.image': fixture('tests/meshes/levels.png'),
      });
      const args = ['lift.warp', '--mesh', 'strip.gltf', '--texture', 'map=map.image', '-w'];
      const { after } = startWatching(test, command, cwd, [...args, '-o', 'out.gltf']);
      const outputs = new Set();
      const assertFollows = async (file, contents) => {
        await after(() => saveByRename(path.join(cwd, file), contents), /wrote out\.gltf/);
        const output = fs.readFileSync(path.join(cwd, 'out.gltf'), 'utf8');
        assert.equal(output, warpc(args, { cwd }));
        outputs.add(output);
      };
      await after(null, /strip\.bin/);
      await assertFollows('strip.bin', buffer);
      await assertFollows('map.image', fixture('tests/meshes/halves.jpg'));
      await assertFollows('strip.gltf', JSON.stringify({ ...gltf, extras: { edited: true } }));
      assert.equal(outputs.size, 3);
    });
  });
}

it('refuses to watch standard input or output', () => {
  assert.throws(
    () => warpc(['-', '-o', 'never.vert', '--watch'], { input: '' }),
    /cannot read standard input again/,
  );
  assert.throws(() => warpc(['-e', 'position', '--watch']), /needs -o FILE/);
});

it('updates an open preview, or shows the error in it', async (test) => {
  const cwd = scratchFolder({ 'twist.warp': twist });
  const { after } = startWatching(test, builds.native, cwd, ['twist.warp', '-o', 'my #1.html']);
  await after(null, /cannot find the file/);
  const browser = await startBrowser();
  test.after(() => browser.close());
  const address = (name) => pathToFileURL(path.join(cwd, name)).href;
  const page = await browser.open(address('my #1.html'), { viewport: { width: 480, height: 360 } });
  const errors = page.locator('#warpc-errors');
  const save = (text) => writeFiles(cwd, { 'parts/bend.glsl': text });

  async function picture() {
    await page.evaluate(
      () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
    );
    return `data:image/png;base64,${(await page.locator('canvas').first().screenshot()).toString('base64')}`;
  }

  async function pictureAfter(text) {
    const reloaded = page.waitForEvent('load');
    save(text);
    await reloaded;
    return picture();
  }

  assert.match(await errors.textContent(), /twist\.warp:1:.*cannot find the file/);
  const first = await pictureAfter(bend(0.1));
  const second = await pictureAfter(bend(0.5));
  assertDifferent(first, second);

  save(bend('"</script><b>"'));
  assert.match(
    await errors.textContent(),
    /parts\/bend\.glsl:2:10: error.*\n {2}return "<\/script><b>"/,
  );
  await page.screenshot({ path: path.join(outputFolder('watch'), 'error.png') });
  save(bend(0.5));
  await errors.waitFor({ state: 'detached' });
  assertSame(second, await picture());
  assertSame(first, await pictureAfter(bend(0.1)));
  page.expectNoProblems();

  const plain = warpc(['twist.warp', '-t', 'preview'], { cwd });
  assert.ok(fs.readFileSync(path.join(cwd, 'my #1.html'), 'utf8').startsWith(plain));
  assert.doesNotMatch(plain, /data-warpc-digest=/);
});

it('updates a preview that was opened before it began, and one that has missed its news', async (test) => {
  const cwd = scratchFolder({ 'lift.warp': 'uniform float first; offset.y = first;' });
  const args = ['lift.warp', '-o', 'lift.html'];
  warpc(args, { cwd });
  const browser = await startBrowser();
  test.after(() => browser.close());
  const page = await browser.open(pathToFileURL(path.join(cwd, 'lift.html')).href);
  const { after } = startWatching(test, builds.native, cwd, args);
  await after(null, /wrote/);
  async function assertFollows(name) {
    saveByRename(path.join(cwd, 'lift.warp'), `uniform float ${name}; offset.y = ${name};`);
    await page.getByLabel(name, { exact: true }).waitFor();
  }
  // The user has gone to the terminal.
  await page.evaluate(() => dispatchEvent(new Event('blur')));
  await assertFollows('second');
  const missed = page.waitForEvent('requestfailed');
  fs.rmSync(path.join(cwd, 'lift.html.watch.js'));
  await missed;
  await assertFollows('third');
});
