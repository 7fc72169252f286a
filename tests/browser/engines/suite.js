// The tests that all three engines must pass.
/* global modules, stage, tools, torus */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { after, afterEach, before, it } from 'node:test';
import { outputFolder, startBrowser, warpc } from '../harness.js';
import { testMaterials, testUniforms } from './controls.js';
import { testExample } from './example.js';
import { testInputs } from './inputs.js';
import { testMeshes } from './meshes.js';
import { assertDifferent, assertSame, difference, percent, saveSideBySide } from './pictures.js';
import { scenes, view } from './scenes.js';
import { warps } from './warps.js';

/** Nearly all the modules have one name, which must not make them share a program. */
export function compileWarps(engine, folder) {
  for (const [name, { source, sloped, prefix = 'warp' }] of Object.entries(warps)) {
    const without = sloped ? ['--slopes', 'none'] : ['--normals', 'none', '-Werror'];
    // The browser is the judge of a control's shader.
    const none = [...without, '--no-validate'];
    for (const [kind, flags] of Object.entries({ exact: ['-Werror'], none })) {
      const output = path.join(folder, `${name}-${kind}.js`);
      warpc(['-', '-g', '--name', prefix, '-t', engine, ...flags, '-o', output], { input: source });
    }
  }
}

/** Puts `tools`, `stage`, `modules` and `torus` in the page's scope, for the engine's own tests. */
async function loadStage([engine, enginePackage]) {
  window.enginePackage = enginePackage;
  const folder = '/tests/browser/engines';
  document.body.style.margin = 0;
  window.tools = await import(`${folder}/page.js`);
  window.stage = await import(`${folder}/${engine}.js`);
  window.modules = await window.tools.loadWarps(engine);
  window.torus = (await import(`${folder}/shapes.js`)).torus();
}

export function testScene(session, name, { sameNormals, shadow, objects }) {
  const draw = (kind) =>
    session.run((args) => tools.picture(...args), [session.engine, name, kind]);
  it(`draws ${name} as the reference does`, async (context) => {
    const pictures = [await draw('reference'), await draw('exact')];
    // That wrong normals would show in a scene need be proved only once for each engine.
    if (!sameNormals && !session.repeatsScenes) pictures.push(await draw('none'));
    saveSideBySide(path.join(session.folder, `${name.replace(/\W+/g, '-')}.png`), pictures);
    const [reference, exact, none] = pictures;
    const shares = pictures.slice(1).map((each) => percent(difference(reference, each)));
    context.diagnostic(`pixels that differ: ${shares.join(', and without normals or slopes ')}`);
    assertSame(reference, exact);
    if (none) assertDifferent(reference, none);
    // What the scene is about must show in it.
    if (shadow || objects.some(({ normalMap, strokes }) => normalMap || strokes)) {
      assertDifferent(reference, await draw('bare'));
    }
  });
}

function testKeptParts({ folder }) {
  it('has a loop, a function and a table in the module of that scene', () => {
    const text = readFileSync(path.join(folder, 'octaves-exact.js'), 'utf8');
    for (const part of [/for ?\(.*<w_octaves/, /=warpc_normal_swirl\(/, /const highp float \w+\[9\]/]) {
      assert.ok(part.test(text), `nothing matches ${part}`);
    }
  });
}

function testDrawOnly({ engine, folder, run }) {
  it('draws the same under --draw-only, and says that it has no points', async () => {
    const shown = ['a directional shadow', 'a flag from uv', 'a height map'];
    for (const name of shown.filter((each) => scenes[each].engines?.includes(engine) ?? true)) {
      for (const { warp } of scenes[name].objects.filter((object) => object.warp)) {
        const flags = ['-t', engine, '--draw-only', '-o', path.join(folder, `${warp}-drawn.js`)];
        warpc(['-', '--name=warp', ...flags], { input: warps[warp].source });
      }
      const draw = (kind) => run((args) => tools.picture(...args), [engine, name, kind]);
      assertSame(await draw('exact'), await draw('drawn'));
    }
    const message = await run(async (name) => {
      const { flag } = await tools.loadWarps(name, 'drawn', ['flag']);
      const { warp } = await stage.start({ shape: torus }, flag);
      return tools.failure(() => warp.point([0, 0, 0]));
    }, engine);
    assert.match(message, /needs the warp on the CPU: compile it without --draw-only/);
  });
}

/** Engines differ in what a mirror does to a normal map, so each is its own reference here. */
export function testMirroredNormalMap({ run }) {
  it('keeps a mirrored normal map as it was under a warp that moves nothing', async () => {
    const pictures = await run(async () => {
      const { dimples } = await import('/tests/browser/engines/shapes.js');
      const plain = { shape: torus, normalMap: dimples, placement: { size: [-1, 1, 1] } };
      const warped = { ...plain, warp: 'shift', values: { by: [0, 0, 0] } };
      const draw = (object) => stage.draw({ objects: [object] }, modules);
      return [await draw(plain), await draw(warped)];
    });
    assertSame(...pictures);
  });
}

/** Declares the shared tests, and returns the session that holds their browser and page. */
export function testEngine(engine) {
  const session = { engine, folder: outputFolder(engine) };
  session.run = (action, argument) => session.page.evaluate(action, argument);
  session.openStage = async (enginePackage) => {
    const page = await session.browser.open('/');
    await page.evaluate(loadStage, [engine, enginePackage]);
    return page;
  };
  before(async () => {
    compileWarps(engine, session.folder);
    session.browser = await startBrowser();
    session.page = await session.openStage();
    // p5's y axis points down the screen, so its pictures are upside down.
    const [x, y] = view.pointer;
    await session.page.mouse.move(x, engine === 'p5' ? view.height - y : y);
  });
  afterEach(() => session.page.expectNoProblems());
  after(() => session.browser?.close());

  for (const [name, scene] of Object.entries(scenes)) {
    if (scene.engines?.includes(engine) ?? true) testScene(session, name, scene);
  }
  testKeptParts(session);
  testDrawOnly(session);
  testMirroredNormalMap(session);
  testUniforms(session);
  testInputs(session);
  testMeshes(session);
  if (engine !== 'p5') testMaterials(session);
  testExample(session);
  return session;
}
