// What programs, templates and saved addresses from warpc 1.0.0 rely on. If one of these fails, mend
// the product and not the test. The engines' own tests check what is drawn.
/* global exported, failure, stage, start, torus */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { after, afterEach, before, describe, it } from 'node:test';
import { outputFolder, root, startBrowser, warpc } from './harness.js';
import { assertNear, field, picture, silhouette, usePreviews } from './preview/driver.js';

const TEMPLATES = path.join(root, 'tests/browser/promises');
const WARP = `
  uniform float amount = 0.5;
  uniform float bounce;
  uniform bool on = true;
  uniform vec3 axis = vec3(0, 1, 0);
  uniform float gains[2];
  uniform sampler2D map;
  float view = mouse.x + resolution.x + pixelDensity + cameraPosition.x + millis;
  if (on) offset = axis * amount * sin(time + bounce + gains[0] + gains[1] + view + texture(map, position.xy).r);`;
const DEFAULTS = { amount: 0.5, bounce: 0, on: true, axis: [0, 1, 0], gains: [0, 0] };
const INPUTS = ['time', 'millis', 'mouse', 'resolution', 'pixelDensity', 'cameraPosition'];

/** Puts the engine's `stage`, what the module `exported`, and `start(values)` in the page's scope. */
async function loadModule(engine) {
  window.failure = (await import('/tests/browser/engines/page.js')).failure;
  window.torus = (await import('/tests/browser/engines/shapes.js')).torus();
  window.stage = await import(`/tests/browser/engines/${engine}.js`);
  window.exported = await import(`/build/browser/promises-engines/${engine}.js`);
  window.start = (values) => stage.start({ shape: torus }, exported.default, values).warp;
}

function testUniforms(run) {
  it('starts at the defaults, or at the values given, with its own for each call', async () => {
    const [given, plain] = await run((names) => {
      const warps = [start({ amount: 1.5 }), start()];
      return warps.map(({ uniforms }) => Object.fromEntries(names.map((name) => [name, uniforms[name]])));
    }, Object.keys(DEFAULTS));
    assert.deepEqual(given, { ...DEFAULTS, amount: 1.5 });
    assert.deepEqual(plain, DEFAULTS);
  });

  it('has set(name, value), set(values), null for the default, and plain properties', async () => {
    const steps = await run(() => {
      const warp = start();
      const changes = [
        () => warp.set('bounce', 0.4),
        () => warp.set({ amount: 2, bounce: null, on: false }),
        () => (warp.uniforms.bounce = 3),
        () => warp.set('amount', null),
      ];
      return changes.map((change) => {
        change();
        return [warp.uniforms.amount, warp.uniforms.bounce, warp.uniforms.on];
      });
    });
    assert.deepEqual(steps, [[0.5, 0.4, true], [2, 0, false], [2, 3, false], [0.5, 3, false]]);
  });

  it("keeps arrays and the engine's vectors by reference", async () => {
    const kept = await run(() => {
      const values = { axis: stage.vector(1, 2, 3), gains: [4, 5] };
      const { uniforms } = start(values);
      return [uniforms.axis === values.axis, uniforms.gains === values.gains];
    });
    assert.deepEqual(kept, [true, true]);
  });

  it('lets a program take over each built-in input, and hand it back', async () => {
    const values = [1, 2, [3, 4], [5, 6], 7, [8, 9, 10]];
    const found = await run((inputs) => {
      const warp = start();
      return inputs.map(([name, value]) => {
        warp.set(name, value);
        const taken = warp.uniforms[name];
        warp.set(name, null);
        return [taken, warp.uniforms[name]];
      });
    }, INPUTS.map((name, index) => [name, values[index]]));
    assert.deepEqual(found, values.map((value) => [value, null]));
  });

  it('throws on a wrong name or type', async () => {
    const messages = await run(() =>
      [{ amont: 1 }, { axis: 1 }, { map: 1 }].map((values) => failure(() => start().set(values))),
    );
    assert.match(messages[0], /"amont".*amount/);
    assert.match(messages[1], /"axis".*vec3/);
    assert.match(messages[2], /"map".*texture/);
  });
}

function testTargets(run, classes) {
  it(`takes { ${classes.join(', ')} } and any kind of target, then add() and remove()`, async () => {
    const steps = await run((names) => {
      const engine = Object.fromEntries(names.map((name) => [name, stage.namespace[name]]));
      const meshes = Array.from({ length: 5 }, () => stage.meshOf({ shape: torus }));
      const [parent, child, owner, listed, added] = meshes;
      if (parent.addChild) parent.addChild(child);
      else parent.add(child);
      // A material takes one warp, so a second is refused wherever the first is on.
      const refusal = (mesh) => failure(() => exported.default(engine, mesh.material).remove());
      const warped = () => meshes.map((mesh) => refusal(mesh).includes('already has the warp'));
      const warp = exported.default(engine, parent);
      const changes = [
        () => {},
        () => exported.default(engine, owner.material),
        () => exported.default(engine, [listed]),
        () => warp.add(added),
        () => warp.remove(),
      ];
      return changes.map((change) => {
        change();
        return warped().map(Number).join('');
      });
    }, classes);
    assert.deepEqual(steps, ['11000', '11100', '11110', '11111', '00110']);
  });
}

function testSketches(run) {
  it('takes a sketch, a p5.Graphics or, in global mode, nothing, and draw() calls its function', async () => {
    const calls = await run(() => {
      const { sketch } = stage;
      window.p5 = { instance: sketch };
      const graphics = sketch.createGraphics(8, 8, sketch.WEBGL);
      const warps = [exported.default(sketch), exported.default(graphics), exported.default()];
      const drawn = [];
      warps.forEach((warp, index) => warp.draw(() => drawn.push(index)));
      return drawn;
    });
    assert.deepEqual(calls, [0, 1, 2]);
  });
}

describe('the engine modules', () => {
  const folder = outputFolder('promises-engines');
  let browser;
  before(async () => (browser = await startBrowser()));
  after(() => browser.close());

  const engines = {
    three: (run) => testTargets(run, ['MeshDepthMaterial', 'MeshDistanceMaterial']),
    babylon: (run) => testTargets(run, ['MaterialPluginBase', 'ShadowDepthWrapper']),
    p5: testSketches,
  };
  for (const [engine, testOwnCalls] of Object.entries(engines)) {
    describe(engine, () => {
      const file = path.join(folder, `${engine}.js`);
      let page;
      const run = (action, argument) => page.evaluate(action, argument);
      before(async () => {
        warpc(['-', '-t', engine, '-o', file], { input: WARP });
        page = await browser.open('/');
        await run(loadModule, engine);
      });
      afterEach(() => page.expectNoProblems());
      after(() => page.close());

      it('is one file with no imports, whose default export is a function', async () => {
        assert.doesNotMatch(readFileSync(file, 'utf8'), /^import\b/m);
        assert.equal(await run(() => typeof exported.default), 'function');
      });
      testUniforms(run);
      testOwnCalls(run);
    });
  }

  it("still have their parts, for a user's template", async () => {
    const text = warpc(['-', '--template', path.join(TEMPLATES, 'parts.js.in')], { input: WARP });
    const parts = await import(`data:text/javascript,${encodeURIComponent(text)}`);
    assert.equal(parts.createUniforms({}, { bounce: 2 }).controls.uniforms.amount, 0.5);
    assert.match(parts.warpDefinitions({}), /void warpSurface\(/);
  });

  it('are whole when put together from those parts', () => {
    const topLevel = (text) => text.match(/^(const|let|function|class) \w+/gm).sort();
    for (const engine of ['three', 'p5', 'babylon']) {
      const parts = ['warp', 'uniforms', 'glsl', 'pointer', ...(engine === 'p5' ? [] : ['scene']), engine];
      const template = path.join(outputFolder('promises-parts'), 'whole.js.in');
      writeFileSync(template, parts.map((part) => `// {{include engines/${part}.js}}\n`).join(''));
      const [joined, whole] = [['--template', template], ['-t', engine]].map((flags) =>
        topLevel(warpc(['-', '--slopes', 'mesh', ...flags], { input: WARP })),
      );
      assert.deepEqual(joined, whole);
    }
  });
});

describe('the preview', () => {
  const { preview } = usePreviews('promises-preview');
  const IN_WORLD = '#pragma space(world)\nvec3(0)';
  const addressOf = (page) => Object.fromEntries(new URLSearchParams(new URL(page.url()).hash.slice(1)));
  const isChosen = (page, group, option) =>
    page.getByRole('radiogroup', { name: group }).getByLabel(new RegExp(`^${option}$`, 'i')).isChecked();

  async function reopen(page, hash) {
    const address = Object.assign(new URL(page.url()), { hash }).href;
    await page.goto('about:blank');
    await page.goto(address);
  }

  it('restores every setting of a saved address, and saves it again', () => {
    const settings = {
      shape: 'torus', edges: '7', size: '30', wireframe: 'true', shading: 'checker', color: '#123abc',
      normals: 'side by side', step: '0.25', tilt: '15', shiftX: '0.5', shiftY: '-0.125',
      yaw: '-40', pitch: '10', zoom: '1.5', playing: 'false', time: '2.5',
    };
    const labels = {
      edges: 'Resolution', size: 'Size', color: 'Colour', step: 'Step',
      tilt: 'Tilt', shiftX: 'Across', shiftY: 'Up', time: 'Time',
    };
    return preview(IN_WORLD, async (page) => {
      await page.getByRole('button', { name: 'Play' }).waitFor();
      for (const [key, label] of Object.entries(labels)) {
        assert.equal(await field(page, label).inputValue(), settings[key], key);
      }
      assert.ok(await field(page, 'Wireframe').isChecked());
      await field(page, 'Resolution').fill('8');
      await page.waitForURL(/edges=8/);
      assert.deepEqual(addressOf(page), { ...settings, edges: '8' });
    }, { settings });
  });

  it('knows every choice by its saved name', () =>
    preview(IN_WORLD, async (page) => {
      const views = [
        ['sphere', 'normals', 'unchanged'], ['cube', 'lit', 'exact'], ['cylinder', 'checker', 'faceted'],
        ['torus', 'lit', 'differences'], ['plane', 'lit', 'side by side'], ['ground', 'lit', 'exact'],
      ];
      for (const [shape, shading, normals] of views) {
        await reopen(page, String(new URLSearchParams({ shape, shading, normals, edges: 2 })));
        assert.ok(await isChosen(page, 'Shape', shape), shape);
        assert.ok(await isChosen(page, 'Shading', shading), shading);
        assert.ok(await isChosen(page, 'Normals', normals), normals);
      }
    }));

  // An address holds only what differs from the defaults, so those are part of what was saved.
  it('has the same defaults', () => {
    const settings = {
      shape: 'sphere', edges: 64, size: 2, wireframe: false, shading: 'lit', color: '#ff8f6b', normals: 'exact',
      step: 0.01, tilt: 0, shiftX: 0, shiftY: 0, yaw: 30, pitch: 22, zoom: 1, playing: true, time: 0,
    };
    return preview(IN_WORLD, async (page) => {
      await page.waitForURL(({ hash }) => !hash.includes('shape='));
      assert.deepEqual(addressOf(page), {});
    }, { settings });
  });

  it('puts the camera where the address says', () =>
    preview('offset = vec3(1, 0.5, 0);', async (page) => {
      const { area, x, y } = silhouette(await picture(page));
      // In pixels, as warpc 1.0.0 drew it.
      assertNear([Math.sqrt(area), x, y], [164.1, 279.6, 179.0], 1);
    }, { settings: { shape: 'plane', yaw: 40, pitch: 25, zoom: 0.8 } }));

  it("opens from a template that includes each part, with the pragma's shape", () =>
    preview(`#pragma preview(torus, 300)
      uniform sampler2D map;
      uniform Frame { float gain; };
      offset = gain * texture(map, position.xy).xyz;`, async (page) => {
      assert.ok(await isChosen(page, 'Shape', 'torus'));
      assert.equal(await field(page, 'Size').inputValue(), '300');
      assert.ok(silhouette(await picture(page)).area > 10_000);
    }, { settings: { weld: true }, flags: ['--template', path.join(TEMPLATES, 'page.html')] }));
});
