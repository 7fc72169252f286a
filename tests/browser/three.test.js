/* global modules, stage, tools, torus */
import assert from 'node:assert/strict';
import path from 'node:path';
import { before, describe, it } from 'node:test';
import { referencePicture } from './engines/controls.js';
import { loadCpuTools, testCpu, testPicking } from './engines/cpu.js';
import { testExample } from './engines/example.js';
import { testOldest } from './engines/oldest.js';
import { assertDifferent, assertSame, countPixels } from './engines/pictures.js';
import { testEngine } from './engines/suite.js';
import { testClones, testCulling, testRaysAndBaking } from './engines/three-objects.js';
import { testOtherPasses, testPass, testShadowFaults } from './engines/three-passes.js';
import { outputFolder, warpc } from './harness.js';

const oldestScenes = [
  'a directional shadow',
  'a point shadow of two warps',
  'a texture and a normal map',
  'slopes of attributes on instances in world space',
  'slopes under a morph and skinning, with a shadow',
  'samplers of every shape',
  'the number of an instance in a batched mesh',
];

/** Draws a torus with a warp's module and with the reference, as any class with any material. */
function drawBoth({ material, options = {}, kind = 'Mesh', warp }) {
  const THREE = stage.namespace;
  const create = (object) => {
    const made = new THREE[kind](stage.meshOf(object).geometry, new THREE[material](options));
    if ('envMap' in options) {
      const sky = Uint8Array.from(
        { length: 64 * 32 * 4 },
        (_, at) => 128 + 120 * Math.sin(at / 999),
      );
      made.material.envMap = new THREE.DataTexture(sky, 64, 32);
      made.material.envMap.mapping = THREE.EquirectangularReflectionMapping;
      made.material.envMap.magFilter = made.material.envMap.minFilter = THREE.LinearFilter;
      made.material.envMap.needsUpdate = true;
    }
    return made;
  };
  const warped = create({ shape: torus });
  modules[warp](THREE, warped);
  return [warped, create(tools.baked({ shape: torus, warp }))].map((each) =>
    stage.drawMeshes([each]),
  );
}

describe('three.js', () => {
  const session = testEngine('three');
  const { run } = session;
  testCpu(session);

  describe('as the whole engine sees it', () => {
    before(() => loadCpuTools(session));
    testCulling(session);
    testClones(session);
    testRaysAndBaking(session);
    testPass(session, 'an override material', { pass: 'normals' });
    testPass(session, "a pass that has the name of the warp's varying", { pass: 'varying', warp: 'painted' });
    for (const pass of ['OutlineEffect', 'OutlinePass', 'BokehPass']) testPass(session, pass, { pass });
    testShadowFaults(session);
    testOtherPasses(session);
  });

  testOldest(session, 'three-oldest', oldestScenes, (old) => {
    before(() => loadCpuTools(old));
    testPicking(old, 'a morph and skinning, with a shadow');
    testPicking(old, 'the number of an instance in a batched mesh');
    // The latest three.js has ambient occlusion only for node materials.
    for (const pass of ['OutlineEffect', 'GTAOPass']) testPass(old, pass, { pass });
  });

  describe('in a whole scene', () => testExample(session, { engine: 'scene', folder: outputFolder('whole-scene') }));

  describe('in react-three-fiber', () => {
    const engine = 'react-three-fiber';
    // The reed turns from green to gold under the pointer.
    testExample(session, { engine, folder: outputFolder(engine) }, async (page, takePicture) => {
      // react-three-fiber itself uses a class that three.js has deprecated.
      page.problems = page.problems.filter((problem) => !problem.startsWith('THREE.Clock'));
      const goldAt = async (x, y) => {
        await page.mouse.move(x, y);
        await takePicture();
        return countPixels(await takePicture(), ([red, , blue]) => red > blue + 60);
      };
      assert.ok((await goldAt(380, 235)) > 1000, 'the pointer misses the bent reed');
      assert.equal(await goldAt(320, 160), 0, 'the pointer hits the upright reed');
    });
  });

  it('refuses an older three.js, also if only two classes are passed', async () => {
    const messages = await run(() => {
      const { MeshDepthMaterial, MeshDistanceMaterial, REVISION } = stage.namespace;
      const classes = { MeshDepthMaterial, MeshDistanceMaterial };
      const refusal = (three) => tools.failure(() => modules.twist(three, new MeshDepthMaterial()));
      const first = refusal({ ...classes, REVISION: '169' });
      window.__THREE__ = '150';
      const second = refusal(classes);
      window.__THREE__ = REVISION;
      return [first, second];
    });
    assert.match(messages[0], /needs three.js r170 or later, and this is r169/);
    assert.match(messages[1], /this is r150/);
  });

  it("refuses a plain mesh for a whole shader's move that reads instanceMatrix", async () => {
    const shader = `void main() {
      vec4 placed = instanceMatrix * vec4(position, 1.0);
      placed.x += sin(placed.y);
      gl_Position = projectionMatrix * modelViewMatrix * placed;
    }`;
    warpc(['-', '-t', 'three', '-o', path.join(session.folder, 'whole.js')], { input: shader });
    const message = await run(async () => {
      const { default: applyWarp } = await import('/build/browser/three/whole.js');
      return tools.failure(stage.start({ shape: torus }, applyWarp).draw);
    });
    assert.match(message, /reads "instanceMatrix", which only an InstancedMesh has/);
  });

  const materials = [
    { material: 'MeshLambertMaterial', options: { side: 1 } },
    { material: 'MeshStandardMaterial', options: { flatShading: true } },
    { material: 'MeshBasicMaterial', options: { envMap: null } },
    { material: 'MeshToonMaterial' },
    { material: 'MeshMatcapMaterial' },
    { material: 'MeshNormalMaterial' },
    { material: 'PointsMaterial', options: { size: 0.2 }, kind: 'Points' },
    { material: 'LineBasicMaterial', kind: 'Line' },
  ];
  for (const each of materials) {
    it(`warps a ${each.material}`, async () => {
      assertSame(...(await run(drawBoth, { ...each, warp: 'puff' })));
    });
  }

  for (const name of [
    'slopes of attributes on instances in world space',
    'slopes under a morph and skinning, with a shadow',
  ]) {
    it(`bakes the normals that the GPU has for ${name}`, async () => {
      const pictures = await run(async (scene) => {
        const THREE = stage.namespace;
        const [object] = (await import('/tests/browser/engines/scenes.js')).scenes[scene].objects;
        const mesh = Object.assign(stage.meshOf(object), { material: new THREE.MeshNormalMaterial() });
        const baked = new THREE.Mesh(modules[object.warp](THREE, mesh).bake(mesh));
        baked.material = new THREE.MeshNormalMaterial();
        return [mesh, baked].map((each) => stage.drawMeshes([each]));
      }, name);
      assertSame(...pictures);
    });
  }

  it('warps a ShaderMaterial made of chunks', async () => {
    const options = {
      vertexShader: `#include <common>
        void main() {
          #include <begin_vertex>
          #include <project_vertex>
        }`,
    };
    assertSame(...(await run(drawBoth, { material: 'ShaderMaterial', options, warp: 'twist' })));
  });

  it("keeps each material's own hook, which can read the warp's varying", async () => {
    const [flat, lifted] = await run(() => {
      const end = '#include <dithering_fragment>';
      const paint = (shader, color) => {
        const body = shader.fragmentShader.replace(end, `gl_FragColor.rgb = ${color};`);
        shader.fragmentShader = `in float vLift;\n${body}`;
      };
      const hooks = [
        (shader) => paint(shader, 'vec3(0.2, 0, 0)'),
        (shader) => paint(shader, 'vec3(0.2, vLift, 0)'),
      ];
      return hooks.map((onBeforeCompile) => {
        const mesh = stage.meshOf({ shape: torus });
        Object.assign(mesh.material, { onBeforeCompile });
        modules.painted(stage.namespace, mesh);
        return stage.drawMeshes([mesh]);
      });
    });
    assertDifferent(flat, lifted);
  });

  it('hands flat and array varyings to a hook', async () => {
    const pictures = await run(() => {
      const varyings = 'flat in uint vBand; flat in float vHalf; in vec2 vCells[2];';
      const vertices = torus.vertices.map((vertex) => ({ ...vertex, cell: [-3, 0], band: 4 }));
      return ['float(vBand), vHalf, vCells[1].x', '4, 2, 3'].map((channels) => {
        const mesh = stage.meshOf({ shape: { ...torus, vertices } });
        const paint = `gl_FragColor.rgb = 0.2 * vec3(${channels});`;
        mesh.material.onBeforeCompile = (shader) => {
          const body = shader.fragmentShader.replace('#include <dithering_fragment>', paint);
          shader.fragmentShader = `${varyings}\n${body}`;
        };
        modules.counted(stage.namespace, mesh);
        return stage.drawMeshes([mesh]);
      });
    });
    assertSame(...pictures);
  });

  it('gives a shadow to a mesh that only shares the material, from the second frame', async () => {
    const [, second, reference] = await run(async () => {
      const { sheet } = await import('/tests/browser/engines/shapes.js');
      const wall = stage.meshOf({ shape: sheet(9, 1), placement: { at: [0, 0, -2] }, wall: true });
      const mesh = stage.meshOf({ shape: torus });
      modules.shift(stage.namespace, mesh.material);
      const expected = stage.meshOf(tools.baked({ shape: torus, warp: 'shift' }));
      return [mesh, mesh, expected].map((each) => stage.drawMeshes([each, wall], 'directional'));
    });
    assertSame(second, reference);
  });

  it('has the slopes of a geometry that gives up its arrays, and refuses it if it came too late', async () => {
    const [early, reference, message] = await run(async () => {
      const { smoothSheet } = await import('/tests/browser/engines/shapes.js');
      const object = { shape: smoothSheet(), warp: 'flag' };
      const meshes = [object, object].map(stage.meshOf);
      for (const { geometry } of meshes) {
        geometry.attributes.uv.onUpload(() => (geometry.attributes.uv.array = null));
      }
      stage.drawMeshes([meshes[1]]);
      const refusal = tools.failure(() => modules.flag(stage.namespace, meshes[1]));
      modules.flag(stage.namespace, meshes[0]);
      const drawn = [meshes[0], stage.meshOf(tools.baked(object))];
      return [...drawn.map((each) => stage.drawMeshes([each])), refusal];
    });
    assertSame(early, reference);
    assert.match(message, /data is only on the GPU.*--slopes none/);
  });

  it('changes nothing in a group if one material cannot be patched', async () => {
    for (const type of ['RawShaderMaterial', 'ShaderMaterial', 'SpriteMaterial']) {
      const { message, picture } = await run((name) => {
        const THREE = stage.namespace;
        const [good, bad] = [torus, torus].map((shape) => stage.meshOf({ shape }));
        bad.material = new THREE[name]({ name: 'odd' });
        const refusal = tools.failure(() => modules.twist(THREE, new THREE.Group().add(good, bad)));
        return { message: refusal, picture: stage.drawMeshes([good]) };
      }, type);
      assert.match(message, new RegExp(`the ${type} "odd" cannot be warped`));
      assertSame(picture, await referencePicture(session));
    }
  });

  it('refuses node materials and WebGPURenderer', async () => {
    const messages = await run(async () => {
      const THREE = await import('/tests/browser/node_modules/three/build/three.webgpu.js');
      const renderer = await new THREE.WebGPURenderer({ forceWebGL: true }).init();
      const { mesh } = stage.start({ shape: torus }, modules.twist);
      return [
        () => modules.twist(THREE, new THREE.MeshStandardNodeMaterial()),
        () => renderer.render(new THREE.Scene().add(mesh), stage.camera),
      ].map(tools.failure);
    });
    for (const message of messages) assert.match(message, /cannot be patched .*: use warpc -t tsl/);
  });
});
