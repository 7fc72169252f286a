// three.js's passes that bring materials of their own: shadows, outlines and pre-passes.
/* global modules, stage, tools, torus */
import assert from 'node:assert/strict';
import path from 'node:path';
import { it } from 'node:test';
import { assertDifferent, assertSame, saveSideBySide } from './pictures.js';

/**
 * Runs in the page. A pass draws a warped torus beside a plain one, then the reference, and then
 * the torus with its warp taken off. The plain one must not be warped by the pass.
 */
async function drawThroughPass({ pass, warp = 'twist' }) {
  const { namespace: THREE, renderer, camera, addOn } = stage;
  const scene = new THREE.Scene();
  const selected = [];
  const { width, height } = renderer.domElement;

  async function compose(name, ...values) {
    const [Composer, RenderPass, Pass] = await Promise.all(
      ['EffectComposer', 'RenderPass', name].map((each) => addOn(`postprocessing/${each}`)),
    );
    const composer = new Composer(renderer);
    const made = new Pass(...values);
    for (const each of [new RenderPass(scene, camera), made]) composer.addPass(each);
    return { made, render: () => composer.render() };
  }

  const overriding = (overrideMaterial) => () =>
    renderer.render(Object.assign(scene, { overrideMaterial }), camera);
  const passes = {
    normals: () => overriding(new THREE.MeshNormalMaterial()),
    // It has a name that the warp "painted" has too.
    varying() {
      const vertexShader = `varying vec3 vLift;
        void main() {
          #include <begin_vertex>
          #include <project_vertex>
          vLift = transformed;
        }`;
      const fragmentShader = 'varying vec3 vLift; void main() { gl_FragColor = vec4(abs(vLift), 1); }';
      return overriding(new THREE.ShaderMaterial({ vertexShader, fragmentShader }));
    },
    async OutlineEffect() {
      const options = { defaultThickness: 0.02, defaultColor: [0, 1, 0] };
      const effect = new (await addOn('effects/OutlineEffect'))(renderer, options);
      effect.autoClear = true;
      return () => effect.render(scene, camera);
    },
    async OutlinePass() {
      const size = new THREE.Vector2(width, height);
      return (await compose('OutlinePass', size, scene, camera, selected)).render;
    },
    async BokehPass() {
      const options = { focus: 5.8, aperture: 0.05, maxblur: 0.03 };
      return (await compose('BokehPass', scene, camera, options)).render;
    },
    async GTAOPass() {
      const { made, render } = await compose('GTAOPass', scene, camera, width, height);
      made.output = made.constructor.OUTPUT.Normal;
      made.updateGtaoMaterial({ samples: 1 });
      made.updatePdMaterial({ samples: 2 });
      return render;
    },
  };
  const render = await passes[pass]();

  const vertices = torus.vertices.map((each) => ({ ...each, stiffness: 1, color: [1, 1, 1, 1] }));
  const object = { shape: { ...torus, vertices }, warp };
  const placement = { at: [1.9, 1, -1], size: [0.5, 0.5, 0.5], angle: 1 };
  const beside = stage.meshOf({ shape: torus, placement });
  const draw = (mesh) => {
    selected[0] = mesh;
    return stage.drawMeshes([mesh, beside], undefined, undefined, (filled) => {
      scene.clear().add(...filled.children);
      render();
    });
  };
  const { mesh, warp: controls } = stage.start(object, modules[warp]);
  const pictures = [draw(mesh), draw(stage.meshOf(tools.baked(object)))];
  controls.remove();
  return [...pictures, draw(mesh)];
}

export function testPass(session, title, options) {
  it(`follows the warp in ${title}`, async () => {
    const pictures = await session.run(drawThroughPass, options);
    saveSideBySide(path.join(session.folder, `${options.pass}.png`), pictures);
    assertSame(pictures[0], pictures[1]);
    assertDifferent(pictures[1], pictures[2]);
  });
}

/** Runs in the page: a leaf's shadow, warped and as the reference, with the maps of each frame. */
async function drawCutOuts(frames) {
  const THREE = stage.namespace;
  const { sheet } = await import('/tests/browser/engines/shapes.js');
  const wall = stage.meshOf({ shape: sheet(9, 1), placement: { at: [0, 0, -2] }, wall: true });
  const mapOf = (alphas) => {
    const bytes = alphas.flatMap((alpha) => [255, 255, 255, 255 * alpha]);
    return stage.textureOf({ width: alphas.length, height: 1, bytes });
  };
  const object = { shape: sheet(2.5, 8), warp: 'shift' };
  return [object, tools.baked(object)].map((each) => {
    const mesh = stage.meshOf(each);
    const materials = frames[0].map(
      () => new THREE.MeshBasicMaterial({ alphaTest: 0.5, side: THREE.DoubleSide }),
    );
    const share = mesh.geometry.index.count / materials.length;
    materials.forEach((_, at) => mesh.geometry.addGroup(at * share, share, at));
    mesh.material = materials;
    if (each === object) modules.shift(THREE, mesh);
    const pictures = frames.map((maps) => {
      maps.forEach((alphas, at) => {
        Object.assign(materials[at], { map: alphas && mapOf(alphas), needsUpdate: true });
      });
      return stage.drawMeshes([mesh, wall], 'directional');
    });
    return pictures.at(-1);
  });
}

export function testShadowFaults({ run }) {
  it('cuts out a shadow by a map that arrives after the first frame', async () => {
    assertSame(...(await run(drawCutOuts, [[null], [[1, 0, 1, 0]]])));
  });

  it('cuts out the shadows of two materials on one mesh, each by its own map', async () => {
    assertSame(...(await run(drawCutOuts, [[[1, 0, 1, 0], [0, 1, 0, 1]]])));
  });
}

export function testOtherPasses(session) {
  it("warps a custom shadow material for the warped mesh alone", async () => {
    const pictures = await session.run(async () => {
      const THREE = stage.namespace;
      const { sheet } = await import('/tests/browser/engines/shapes.js');
      const wall = stage.meshOf({ shape: sheet(9, 1), placement: { at: [0, 0, -2] }, wall: true });
      const customDepthMaterial = new THREE.MeshDepthMaterial({ depthPacking: THREE.RGBADepthPacking });
      const object = { shape: torus, warp: 'shift' };
      const plain = { shape: torus, placement: { at: [-1.8, 0.5, 0], size: [0.5, 0.5, 0.5] } };
      const [warped, reference, beside] = [object, tools.baked(object), plain].map((each) =>
        Object.assign(stage.meshOf(each), { customDepthMaterial }),
      );
      modules.shift(THREE, warped);
      return [warped, reference].map((each) => stage.drawMeshes([each, beside, wall], 'directional'));
    });
    assertSame(...pictures);
  });

  it('warns once of a pass whose shader it cannot warp, and draws it unwarped', async () => {
    const pictures = await session.run(() => {
      const overrideMaterial = new stage.namespace.ShaderMaterial({ name: 'odd' });
      const render = (scene) =>
        stage.renderer.render(Object.assign(scene, { overrideMaterial }), stage.camera);
      const { mesh } = stage.start({ shape: torus }, modules.twist);
      const meshes = [mesh, mesh, stage.meshOf({ shape: torus })];
      return meshes.map((each) => stage.drawMeshes([each], undefined, undefined, render));
    });
    assertSame(pictures[1], pictures[2]);
    assert.match(session.page.problems.shift(), /"odd" has no .* draws the unwarped mesh/);
  });
}
