// The tests of WebGPURenderer's other passes. Each is drawn with a warp, from the reference, and plain.
/* global modules, stage, tools, torus */
import assert from 'node:assert/strict';
import path from 'node:path';
import { it } from 'node:test';
import { assertDifferent, assertSame, saveSideBySide } from './pictures.js';

async function drawPass(name) {
  const THREE = stage.namespace;
  const { TSL } = THREE;
  const { renderer, camera } = stage;
  const addOn = (file) => import(`three/addons/tsl/display/${file}.js`);
  const withOutputs = (scene, outputs) => TSL.pass(scene, camera).setMRT(TSL.mrt(outputs));
  const outputs = {
    'an override material': (scene) => {
      scene.overrideMaterial = new THREE.MeshNormalMaterial();
      return TSL.pass(scene, camera);
    },
    OutlineNode: async (scene, mesh) => {
      const { outline } = await addOn('OutlineNode');
      const edges = outline(scene, camera, { selectedObjects: [mesh], edgeThickness: TSL.float(2) });
      return TSL.vec4(TSL.vec3(edges.visibleEdge), 1);
    },
    'a toon outline': (scene) => TSL.toonOutlinePass(scene, camera, new THREE.Color('green'), 0.03),
    'depth and normals in one pass': (scene) => {
      const pass = withOutputs(scene, { output: TSL.output, normal: TSL.normalView });
      const depth = pass.getViewZNode().fract();
      return TSL.vec4(pass.getTextureNode('normal').xy.abs(), depth, 1);
    },
    GTAO: async (scene) => {
      const pass = withOutputs(scene, { output: TSL.normalView });
      const { ao } = await addOn('GTAONode');
      const occlusion = ao(pass.getTextureNode('depth'), pass.getTextureNode(), camera);
      occlusion.radius.value = 1;
      return TSL.vec4(TSL.vec3(occlusion.getTextureNode().r), 1);
    },
    // Nothing moves, so there is no red or green.
    'motion vectors': (scene) => {
      const pass = withOutputs(scene, { output: TSL.output, velocity: TSL.velocity });
      const motion = pass.getTextureNode('velocity').xy.abs().mul(10);
      return TSL.vec4(motion, pass.getTextureNode().r, 1);
    },
  };
  const objects = [{ shape: torus }, tools.baked({ shape: torus, warp: 'twist', values: { rate: 1.2 } })];
  const meshes = objects.map((object) => {
    return Object.assign(stage.meshOf(object), { material: new THREE.MeshToonMaterial() });
  });
  const scene = stage.sceneOf([meshes[0]]);
  const group = new THREE.Group();
  scene.add(group);
  const pipeline = new THREE.RenderPipeline(renderer, await outputs[name](scene, group));
  const draw = (mesh) => {
    group.clear().add(mesh);
    return stage.drawFrame(() => pipeline.render());
  };
  const plain = draw(meshes[0]);
  const expected = draw(meshes[1]);
  modules.twist(THREE, meshes[0], { rate: 1.2 });
  return [draw(meshes[0]), expected, plain];
}

const passes = [
  'an override material',
  'OutlineNode',
  'a toon outline',
  'depth and normals in one pass',
  'GTAO',
  'motion vectors',
];

export function testPasses(session) {
  const { run } = session;
  for (const name of passes) {
    it(`shows the warp in ${name}`, async () => {
      const pictures = await run(drawPass, name);
      saveSideBySide(path.join(session.folder, `${name.replace(/\W+/g, '-')}.png`), pictures);
      const [warped, expected, plain] = pictures;
      assertSame(warped, expected);
      assertDifferent(plain, expected);
    });
  }

  it('draws a mesh that only the warp brings into view, alone or as instances', async () => {
    const [expected, ...found] = await run(() => {
      const away = { at: [-40, 0, 0] };
      const objects = [{ placement: away }, { instances: [away] }, { instances: [away], otherInstancing: true }];
      const draw = (object) => stage.start({ shape: torus, ...object }, modules.shift, { by: [40, 0, 0] }).draw();
      return [stage.draw({ objects: [{ shape: torus }] }, {}), ...objects.map(draw)];
    });
    for (const picture of found) assertSame(picture, expected);
  });

  it('draws again once a wrong value is mended', async () => {
    const { message, pictures } = await run(async () => {
      const { sheet } = await import('/tests/browser/engines/shapes.js');
      const wall = stage.meshOf({ shape: sheet(9, 1), placement: { at: [0, 0, -2] }, wall: true });
      const { mesh, warp } = stage.start({ shape: torus }, modules.sea);
      const scene = stage.sceneOf([Object.assign(wall, { renderOrder: -1 }), mesh], 'directional');
      const draw = () => stage.drawFrame(() => stage.renderer.render(scene, stage.camera));
      const first = draw();
      warp.uniforms.swell.direction = [1];
      const thrown = tools.failure(draw);
      warp.set('swell', null);
      return { message: thrown, pictures: [first, draw()] };
    });
    assert.match(message, /"swell.direction" has type vec2/);
    assertSame(...pictures);
  });
}

export function testShadowChanges({ run }) {
  it('changes a shadow that has been drawn, when the warp comes and when it goes', async () => {
    const [plain, warped, removed, expected] = await run(async () => {
      const { sheet } = await import('/tests/browser/engines/shapes.js');
      const wall = stage.meshOf({ shape: sheet(9, 1), placement: { at: [0, 0, -2] }, wall: true });
      const mesh = stage.meshOf({ shape: torus });
      const scene = stage.sceneOf([mesh, wall], 'directional');
      const draw = () => stage.drawFrame(() => stage.renderer.render(scene, stage.camera));
      const pictures = [draw()];
      const warp = modules.shift(stage.namespace, mesh);
      pictures.push(draw());
      warp.remove();
      pictures.push(draw());
      mesh.position.x = 0.5;
      return [...pictures, draw()];
    });
    assertSame(warped, expected);
    assertSame(removed, plain);
  });
}
