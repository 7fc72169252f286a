// Motion vectors follow the warp. Each is held against that of a plain mesh which moves in the same way.
/* global BABYLON, kit, stage */
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { assertNear } from './checks.js';

/** These run in the page. Each gives what draws a frame, and gives the motion at the centre. */
const readers = {
  async three(mesh) {
    const THREE = stage.namespace;
    const { renderer, camera } = stage;
    const material = new THREE.ShaderMaterial(await stage.addOn('shaders/VelocityShader'));
    const scene = Object.assign(new THREE.Scene().add(...kit.topLevel()), { overrideMaterial: material });
    const { modelMatrixPrev, currentProjectionViewMatrix, previousProjectionViewMatrix } = material.uniforms;
    const target = new THREE.WebGLRenderTarget(8, 8);
    camera.updateMatrixWorld();
    for (const { value } of [currentProjectionViewMatrix, previousProjectionViewMatrix]) {
      value.multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse);
    }
    return () => {
      const bytes = new Uint8Array(4);
      modelMatrixPrev.value.copy(mesh.matrixWorld);
      renderer.setRenderTarget(target);
      renderer.render(scene, camera);
      renderer.readRenderTargetPixels(target, 4, 4, 1, 1, bytes);
      renderer.setRenderTarget(null);
      return 4 * ((bytes[0] + bytes[1] / 255) / 256 - 0.5);
    };
  },

  tsl() {
    const { TSL, RenderTarget, FloatType } = stage.namespace;
    const { renderer, camera } = stage;
    const scene = stage.sceneOf(kit.topLevel());
    const target = new RenderTarget(8, 8, { type: FloatType });
    target.texture.name = 'velocity';
    const outputs = TSL.mrt({ velocity: TSL.vec4(TSL.velocity, 0, 1) });
    return async () => {
      stage.drawFrame(() => {
        renderer.setMRT(outputs);
        renderer.setRenderTarget(target);
        renderer.render(scene, camera);
        renderer.setRenderTarget(null);
        renderer.setMRT(null);
      });
      return (await renderer.readRenderTargetPixelsAsync(target, 4, 4, 1, 1))[0];
    };
  },

  async geometryBuffer(mesh) {
    const scene = mesh.getScene();
    const renderer = Object.assign(scene.enableGeometryBufferRenderer(), { enableVelocity: true });
    await kit.draw();
    return async () => {
      scene.render();
      const texture = renderer.getGBuffer().textures[renderer.getTextureIndex(BABYLON.GeometryBufferRenderer.VELOCITY_TEXTURE_TYPE)];
      const [level] = await texture.readPixels(0, 0, null, true, false, 180, 135, 1, 1);
      return (2 * (level > 1 ? level / 255 : level) - 1) ** 3;
    };
  },

  async prePass(mesh) {
    const scene = mesh.getScene();
    const blur = new BABYLON.MotionBlurPostProcess('blur', scene, 1, scene.activeCamera);
    await kit.draw();
    await kit.draw();
    return async () => {
      scene.render();
      const { prePassRenderer: renderer } = blur.getCamera().getScene();
      const texture = renderer.getRenderTarget().textures[renderer.getIndex(BABYLON.Constants.PREPASS_VELOCITY_TEXTURE_TYPE)];
      const [level] = await texture.readPixels(0, 0, null, true, false, 180, 135, 1, 1);
      return (2 * (level > 1 ? level / 255 : level) - 1) ** 3;
    };
  },
};

/** Runs in the page: the motion in a frame that moves by 0.3, and in the still one after it. */
async function measure(reader, kind) {
  kit.begin();
  const mesh = kit.mesh({ shape: kit.cloth, ...(kind === 'instances' && { instances: [{}] }) });
  const [drift, shift] = kind === 'plain' ? [] : [kit.apply('drift', mesh, { time: 0 }), kit.apply('shift', mesh)];
  // The warp makes 1.1 of each step that the mesh takes.
  const steps = {
    plain: () => (mesh.position.x = 0.3),
    time: () => drift.set('time', 0.3),
    instances: () => drift.set('time', 0.3),
    uniform: () => shift.of(mesh).set('by', [0.3, 0, 0]),
    placement: () => (mesh.position.x = 0.3 / 1.1),
  };
  const frame = await reader(mesh);
  await frame();
  await frame();
  steps[kind]();
  return [await frame(), await frame()];
}

export function testMotion({ run, engine }) {
  for (const name of engine === 'babylon' ? ['geometryBuffer', 'prePass'] : [engine]) {
    const motionOf = (kind) => run(`(${measure})(({ ${readers[name]} }).${name}, '${kind}')`);
    it(`has motion vectors that follow the time, the uniforms and the mesh, in ${name}`, async () => {
      const plain = await motionOf('plain');
      assert.ok(plain[0] > 0.03, `a plain mesh moves by ${plain[0]}`);
      for (const kind of ['time', 'uniform', 'placement', 'instances']) {
        assertNear(await motionOf(kind), plain, 0.04 * plain[0]);
      }
    });
  }
}
