/* global modules, stage, tools, torus */
import assert from 'node:assert/strict';
import path from 'node:path';
import { after, afterEach, before, describe, it } from 'node:test';
import { testMaterials, testUniforms } from './engines/controls.js';
import { testCpu } from './engines/cpu.js';
import { testExample } from './engines/example.js';
import { testInputs } from './engines/inputs.js';
import { testMeshes } from './engines/meshes.js';
import { scenes, view } from './engines/scenes.js';
import { compileWarps, testMirroredNormalMap, testScene } from './engines/suite.js';
import { testFlipping, testNodes, testOwnPlacing, testRefusals, tslWarps } from './engines/tsl-nodes.js';
import { testPasses, testShadowChanges } from './engines/tsl-passes.js';
import { warps } from './engines/warps.js';
import { outputFolder, startBrowser, warpc, webGpuFlags } from './harness.js';

const backEnds = ['WebGPU', 'WebGL'];
const folder = outputFolder('tsl');
let browser;

// The engine has no cube textures of integers, and WGSL only fetches integers.
warps.unset.source = warps.unset.source
  .replace(/.*_[iu]samplerCube.*/g, '')
  .replace(/texture\((a_[iu]\w+), vec(.)\(0.75\)\)/g, 'texelFetch($1, ivec$2(0), 0)');

async function loadStage([backEnd, threePackage, ownWarps]) {
  window.enginePackage = threePackage;
  document.body.style.margin = 0;
  window.tools = await import('/tests/browser/engines/page.js');
  window.stage = await import('/tests/browser/engines/tsl.js');
  window.torus = (await import('/tests/browser/engines/shapes.js')).torus();
  window.modules = { ...(await tools.loadWarps('tsl')), ...(await tools.loadWarps('tsl', 'exact', ownWarps)) };
  await stage.startRenderer(backEnd);
}

function startSession(backEnd, threePackage) {
  const repeatsScenes = backEnd !== backEnds[0] || threePackage !== 'three';
  const session = { engine: 'tsl', backEnd, folder, repeatsScenes };
  session.run = (action, argument) => session.page.evaluate(action, argument);
  session.openStage = async () => {
    const page = await browser.open('/');
    await page.evaluate(loadStage, [backEnd, threePackage, Object.keys(tslWarps)]);
    return page;
  };
  before(async () => {
    Object.assign(session, { browser, page: await session.openStage() });
    await session.page.mouse.move(...view.pointer);
  });
  afterEach(() => session.page.expectNoProblems());
  after(() => session.page?.close());
  return session;
}

const mainScenes = [
  'two warps of one name',
  'a normal map in world space',
  'uints and matrices that are not square',
  'slopes of attributes on instances in world space',
  'slopes under a morph and skinning, with a shadow',
  'the shadow of a welded, skinned cube',
  'the number of an instance in a batched mesh',
];

function testLatest(session) {
  for (const [name, scene] of Object.entries(scenes)) {
    if (scene.engines?.includes('tsl') ?? true) testScene(session, name, scene);
  }
  testMirroredNormalMap(session);
  testUniforms(session);
  testInputs(session);
  testMeshes(session);
  testMaterials(session);
  testNodes(session);
  testOwnPlacing(session);
  testFlipping(session);
  testPasses(session);
  testShadowChanges(session);
  testRefusals(session);
  // These two do not depend on the back end, and three.test.js has the rest of the CPU's scenes.
  if (session.backEnd === 'WebGPU') testExample(session);
  else testCpu(session, ['a lit mesh', 'instances in model space', 'the camera, the mouse and the canvas']);
}

function testOldest(session) {
  const { run, backEnd } = session;
  // This release can lose the shadows of a light's first frame, warp or no warp.
  before(() => run(() => ['directional', 'point'].forEach((light) => {
    stage.drawMeshes([stage.meshOf({ shape: torus, wall: true })], light);
  })));
  // On WebGPU, this release draws no shadow for that scene's point light, warp or no warp.
  const withCamera = backEnd === 'WebGL' ? 'the camera in a shadow pass' : 'the camera, the mouse and the canvas';
  for (const name of [...mainScenes, withCamera]) testScene(session, name, scenes[name]);
  testShadowChanges(session);
  testOwnPlacing(session);

  it('says which release has what this one lacks', async () => {
    const warp = backEnd === 'WebGPU' ? 'terrain' : 'volumes';
    const message = await run((name) => tools.failure(stage.start({ shape: torus }, modules[name]).draw), warp);
    assert.match(message, /sampler(3D)? "\w+" needs three.js r17[67] or later, and this is r172/);
  });
}

describe('three.js with WebGPURenderer', () => {
  before(async () => {
    compileWarps('tsl', folder);
    for (const [name, input] of Object.entries(tslWarps)) {
      warpc(['-', '-t', 'tsl', '--name', 'warp', '-o', path.join(folder, `${name}-exact.js`)], { input });
    }
    browser = await startBrowser(webGpuFlags);
  });
  after(() => browser?.close());

  for (const backEnd of backEnds) {
    describe(`on ${backEnd}`, () => testLatest(startSession(backEnd, 'three')));
    describe(`on ${backEnd} in the oldest release`, () => testOldest(startSession(backEnd, 'three-r172')));
  }
});
