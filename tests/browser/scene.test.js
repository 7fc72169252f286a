// Whole scenes, in each engine: models, stacked warps, other libraries, motion vectors, bounds and the surface.
/* global modules, stage, tools */
import path from 'node:path';
import { after, afterEach, before, describe, it } from 'node:test';
import { outputFolder, startBrowser, warpc, webGpuFlags } from './harness.js';
import { assertMatch } from './scene/checks.js';
import * as libraries from './scene/libraries.js';
import { testModels } from './scene/models.js';
import { testMotion } from './scene/motion.js';
import { testPixelMaterials, testPixelNormals } from './scene/pixels.js';
import { testCulling, testRayCost, testSharedBuilds } from './scene/reach.js';
import { pairs, testOwnValues, testStacks } from './scene/stacks.js';
import { testSketchSurface, testSurface } from './scene/surface.js';
import { sceneWarps } from './scene/warps.js';

const folder = outputFolder('scene');
let browser;

async function loadStage([engine, enginePackage, backEnd, names]) {
  window.enginePackage = enginePackage;
  document.body.style.margin = 0;
  window.tools = await import('/tests/browser/engines/page.js');
  window.stage = await import(`/tests/browser/engines/${engine}.js`);
  window.modules = await tools.loadWarps('scene', engine, names);
  await stage.startRenderer?.(backEnd);
  window.kit = await import('/tests/browser/scene/kit.js');
}

function describeEngine(engine, enginePackage, backEnd, declare) {
  describe([engine, 'with', enginePackage, backEnd].join(' ').trim(), () => {
    let page;
    before(async () => {
      page = await browser.open('/');
      await page.evaluate(loadStage, [engine, enginePackage, backEnd, Object.keys(sceneWarps)]);
    });
    afterEach(() => page.expectNoProblems());
    after(() => page?.close());
    declare({ engine, enginePackage, run: (action, argument) => page.evaluate(action, argument) });
  });
}

const shared = [testModels, testStacks, testOwnValues, libraries.testLaterChanges, testMotion, testCulling, testRayCost, testSurface];
// SwiftShader is slow to compile, so the other versions and back ends get only what rests most on the engine.
const main = [testOwnValues, libraries.testLaterChanges, testMotion, testCulling, testRayCost];
const suites = [
  ['three', 'three', '', [...shared, libraries.testHooks, libraries.testLibraries]],
  ['three', 'three-oldest', '', [...main, libraries.testHooks]],
  ['tsl', 'three', 'WebGPU', [...shared, testSharedBuilds, libraries.testLaterNodes]],
  ['tsl', 'three', 'WebGL', [testMotion, libraries.testNodesHandler]],
  ['tsl', 'three-r172', 'WebGL', [...main, libraries.testLaterNodes]],
  ['babylon', 'babylonjs', '', [...shared, libraries.testFloatingOrigin]],
  ['babylon', 'babylonjs-oldest', '', main],
];

function testNesting({ run }) {
  for (const [pair, shape] of pairs) {
    it(`stacks ${pair} from the inner draw outward, fills and strokes`, async () => {
      assertMatch(await run(([both, shapeName]) => {
        const draw = (names) => stage.drawShapes((sketch) => {
          const warps = names.map((name) => modules[name](sketch, name.includes('bob') ? { time: 1 } : {}));
          const shapes = () => sketch.model(stage.geometryOf({ shape: window.kit[shapeName], strokes: true }));
          sketch.stroke(0, 60, 160);
          sketch.strokeWeight(1);
          sketch.translate(0.3, 0.2, 0);
          sketch.rotateZ(0.4);
          warps.reduce((inner, warp) => () => warp.draw(inner), shapes)();
        });
        return [both.split('+'), [both], both.split('+').slice(0, 1)].map(draw);
      }, [pair, shape]));
    });
  }
}

describe('a whole scene', () => {
  before(async () => {
    for (const engine of ['three', 'tsl', 'babylon', 'p5']) {
      for (const [name, input] of Object.entries(sceneWarps)) {
        warpc(['-', '-t', engine, '--name', 'warp', '-Werror', '-o', path.join(folder, `${name}-${engine}.js`)], { input });
      }
    }
    await libraries.bundleLibraries(folder);
    browser = await startBrowser(webGpuFlags);
  });
  after(() => browser?.close());

  for (const [engine, enginePackage, backEnd, own] of suites) {
    describeEngine(engine, enginePackage, backEnd, (session) => [...own, testPixelNormals, testPixelMaterials].forEach((test) => test(session)));
  }
  describeEngine('p5', 'p5', '', (session) => [testNesting, testPixelNormals, testSketchSurface].forEach((test) => test(session)));
  describeEngine('p5', 'p5-oldest', '', testPixelNormals);
});
