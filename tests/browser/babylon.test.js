/* global BABYLON, modules, stage, tools, torus */
import assert from 'node:assert/strict';
import { before, describe, it } from 'node:test';
import {
  testClones,
  testCpuTextures,
  testCulling,
  testFloatingOrigin,
  testRays,
  testRemoval,
  testShadowFit,
} from './engines/babylon-objects.js';
import { mainViews, otherViews, testViews } from './engines/babylon-passes.js';
import { referencePicture } from './engines/controls.js';
import { loadCpuTools, testCpu, testPicking } from './engines/cpu.js';
import { testOldest } from './engines/oldest.js';
import { assertSame } from './engines/pictures.js';
import { testEngine } from './engines/suite.js';

/** Draws a torus with a warp's module and with the reference, in one of these set-ups. */
async function drawBoth(setUp) {
  const shadeItself = (Generator) => (mesh) => {
    const shadows = new Generator(512, mesh.getScene().lights[0]).addShadowCaster(mesh);
    Object.assign(shadows, { usePercentageCloserFiltering: true, bias: 0.005, normalBias: 0.02 });
    // The shadow map is fitted to these bounds, so both meshes get the same.
    mesh.buildBoundingInfo(new BABYLON.Vector3(-2, -2, -2), new BABYLON.Vector3(2, 2, 2));
    mesh.getScene().lights[0].direction.set(4, -1, -1);
    mesh.getScene().lights[0].position.set(-8, 2, 2);
    mesh.receiveShadows = true;
  };
  const setUps = {
    'a mesh in its own shadow': shadeItself(BABYLON.ShadowGenerator),
    'a mesh in its own cascaded shadow': shadeItself(BABYLON.CascadedShadowGenerator),
    'a mesh that has no material': (mesh) => (mesh.material = null),
    'a frozen material': (mesh) => mesh.material.freeze(),
    'a MultiMaterial': (mesh) => {
      const parts = new BABYLON.MultiMaterial('parts');
      parts.subMaterials.push(mesh.material, null);
      mesh.material = parts;
    },
    'an OpenPBRMaterial': (mesh) => {
      // It loads a texture of noise from the internet, for which any picture will do.
      const blank = document.createElement('canvas').toDataURL();
      BABYLON.Tools.PreprocessUrl = (url) => (url.startsWith('https:') ? blank : url);
      mesh.material = new BABYLON.OpenPBRMaterial('open');
    },
    // This light is worked out from the normal in the vertex shader.
    'a PBRMaterial under an environment': (mesh) => {
      const face = (_, side) => Uint8Array.of(50 * side, 255 - 50 * side, 255 * (side % 2), 255);
      const sky = new BABYLON.RawCubeTexture(mesh.getScene(), Array.from({ length: 6 }, face), 1);
      const harmonics = new BABYLON.SphericalHarmonics();
      harmonics.addLight(new BABYLON.Vector3(1, 0, 0), new BABYLON.Color3(0, 1, 1), 3);
      sky.sphericalPolynomial = BABYLON.SphericalPolynomial.FromHarmonics(harmonics);
      mesh.material = Object.assign(new BABYLON.PBRMaterial('clay'), { reflectionTexture: sky });
      Object.assign(mesh.material, { metallic: 0, roughness: 1 });
    },
  };
  const pictures = [];
  for (const object of [{ shape: torus }, tools.baked({ shape: torus, warp: 'twist' })]) {
    const scene = stage.createScene();
    const mesh = stage.meshOf(object);
    setUps[setUp](mesh);
    mesh.parent = new BABYLON.TransformNode('root');
    // Models are often on screen before their warp arrives.
    await stage.drawScene(scene);
    if (pictures.length === 0) modules.twist(BABYLON, mesh.parent);
    pictures.push(await stage.drawScene(scene));
    scene.dispose();
  }
  return pictures;
}

describe('Babylon.js', () => {
  const session = testEngine('babylon');
  const { run } = session;

  const setUps = [
    'a mesh in its own shadow',
    'a mesh in its own cascaded shadow',
    'a mesh that has no material',
    'a frozen material',
    'a MultiMaterial',
    'an OpenPBRMaterial',
    'a PBRMaterial under an environment',
  ];
  for (const setUp of setUps) {
    it(`warps ${setUp}`, async () => assertSame(...(await run(drawBoth, setUp))));
  }

  // Waiting for the scene to be ready would compile the mesh's shader, and a render loop does not.
  it('casts the shadow of a mesh that the camera has never drawn', async () => {
    const ready = await run(async () => {
      const scene = stage.createScene('point');
      const mesh = stage.meshOf({ shape: torus, placement: { at: [0, 0, 20] } });
      const shadows = scene.lights[0].getShadowGenerator().addShadowCaster(mesh);
      modules.twist(BABYLON, mesh);
      const isReady = () => shadows.isReady(mesh.subMeshes[0], false, false);
      for (let frame = 0; frame < 1000 && !isReady(); frame++) {
        await new Promise(requestAnimationFrame);
      }
      return isReady();
    });
    assert.ok(ready);
  });

  it('changes nothing if one material cannot be patched', async () => {
    for (const type of ['ShaderMaterial', 'NodeMaterial', 'BackgroundMaterial']) {
      const { message, picture } = await run(async (name) => {
        const scene = stage.createScene();
        const targets = [stage.meshOf({ shape: torus }), new BABYLON[name]('odd', scene)];
        const refusal = tools.failure(() => modules.twist(BABYLON, targets));
        return { message: refusal, picture: await stage.drawScene(scene) };
      }, type);
      assert.match(message, new RegExp(`the ${type} "odd" cannot be warped`));
      assertSame(picture, await referencePicture(session));
    }
  });

  it('needs only the class of plugins, and refuses an older Babylon.js', async () => {
    const messages = await run(() => {
      const { MaterialPluginBase, Engine } = BABYLON;
      stage.createScene();
      const attempt = () =>
        tools.failure(() => modules.twist({ MaterialPluginBase }, stage.meshOf({ shape: torus })));
      const version = Object.getOwnPropertyDescriptor(Engine, 'Version');
      Object.defineProperty(Engine, 'Version', { value: '6.49.0', configurable: true });
      const refusal = attempt();
      if (version) Object.defineProperty(Engine, 'Version', version);
      else delete Engine.Version;
      return [refusal, attempt()];
    });
    assert.match(messages[0], /needs Babylon.js 7.0 or later, and this is 6.49.0/);
    assert.equal(messages[1], 'nothing was thrown');
  });

  testCpu(session);

  describe('as the whole engine sees it', () => {
    before(() => loadCpuTools(session));
    testViews(session, [...mainViews, ...otherViews]);
    testCulling(session);
    testShadowFit(session, 'a shadow map to a mesh');
    testShadowFit(session, 'a shadow map to thin instances', 'thin');
    testShadowFit(session, 'a shadow map to instances', 'nodes');
    testShadowFit(session, 'cascaded shadows to a mesh', undefined, true);
    testClones(session);
    testRemoval(session);
    testRays(session);
    testCpuTextures(session);
    testFloatingOrigin(session);
  });

  const mainScenes = [
    'a texture and a normal map',
    'uniforms of every type',
    'a point shadow of two warps',
    'attributes and a varying',
    'the model matrix and shadows of instances',
    'slopes under a morph and skinning, with a shadow',
    'a physical material',
  ];
  testOldest(session, 'babylonjs-oldest', mainScenes, (old) => {
    before(() => loadCpuTools(old));
    testViews(old, mainViews);
    testPicking(old, 'a morph and skinning, with a shadow');
    testPicking(old, 'the number of an instance');
    testShadowFit(old, 'a shadow map to a mesh');
    testClones(old);
    testRemoval(old);
  });
});
