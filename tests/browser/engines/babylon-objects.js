// Tests of what a warp does to Babylon.js's meshes, lights and materials, other than to draw them.
/* global BABYLON, modules, onCpu, stage, tools, torus */
import assert from 'node:assert/strict';
import path from 'node:path';
import { it } from 'node:test';
import { warpc } from '../harness.js';
import { referencePicture } from './controls.js';
import { assertSame } from './pictures.js';

/** Asserts that rays meet the same faces at the same distances, and that enough of them hit. */
function assertSameHits(found, expected) {
  assert.ok(expected.filter(Boolean).length > 15);
  assert.deepEqual(found.map((hit) => hit?.face), expected.map((hit) => hit?.face));
  for (const [at, hit] of found.entries()) {
    assert.ok(!hit || Math.abs(hit.distance - expected[at].distance) < 1e-4);
  }
}

export function testCulling({ run }) {
  for (const kind of ['a mesh', 'a mesh in parts', 'an instance', 'a clone', 'a mesh made later']) {
    it(`draws ${kind} that the warp brings into view`, async () => {
      const pictures = await run(async (name) => {
        const scene = stage.createScene();
        const far = { shape: torus, placement: { at: [20, 0, 0] } };
        let mesh = stage.meshOf(far);
        modules.shift(BABYLON, mesh, { by: [-20, 0, 0] });
        const changes = {
          'a mesh in parts': () => mesh.subdivide(4),
          'an instance': () => mesh.createInstance('copy') && (mesh.isVisible = false),
          'a clone': () => mesh.clone('copy') && mesh.dispose(),
          'a mesh made later'() {
            const { material } = mesh;
            mesh.dispose();
            mesh = Object.assign(stage.meshOf(far), { material });
          },
        };
        changes[name]?.();
        return [await stage.drawScene(scene), await stage.draw({ objects: [{ shape: torus }] }, {})];
      }, kind);
      assertSame(...pictures);
    });
  }
}

/** How far a moving mesh reaches in its shadow map, where 1 is the edge, in each of three frames. */
async function reachInShadowMap([instancing, isCascaded]) {
  const { Vector3 } = BABYLON;
  const scene = stage.createScene();
  const instances = instancing && [{ at: [0, 1, 0] }, { at: [1, -2, 0], angle: 1 }];
  const object = { shape: torus, warp: 'shift', instances, otherInstancing: instancing === 'nodes' };
  const mesh = stage.meshOf(object);
  const warp = modules.shift(BABYLON, mesh);
  const light = Object.assign(scene.lights[0], { shadowFrustumSize: 0, shadowOrthoScale: 0 });
  const shadows = new BABYLON[isCascaded ? 'CascadedShadowGenerator' : 'ShadowGenerator'](64, light);
  function reach({ position }) {
    const point = Vector3.FromArray(position);
    const { center, extendSize } = shadows.shadowCastersBoundingInfo?.boundingBox ?? {};
    if (center) return point.subtract(center).divide(extendSize).asArray();
    return Vector3.TransformCoordinates(point, shadows.getTransformMatrix()).asArray().slice(0, 2);
  }
  const { referenceScene } = await import('/tests/browser/engines/reference.js');
  const reaches = [];
  for (const [by, isRemoved] of [[[3, 0, 0]], [[0, -6, 2]], [[0, -6, 2], true]]) {
    warp.set({ by });
    if (isRemoved) warp.remove();
    await stage.drawScene(scene);
    scene.render();
    const { objects } = referenceScene({ objects: [{ ...object, values: { by } }] });
    const parts = objects.flatMap(({ shape }) => shape.vertices.flatMap(reach));
    reaches.push(Math.max(...parts.map(Math.abs)));
  }
  scene.dispose();
  return reaches;
}

export function testShadowFit({ run }, name, instancing, isCascaded) {
  it(`fits ${name} as the warp moves it`, async () => {
    const [first, moved, removed] = await run(reachInShadowMap, [instancing, isCascaded]);
    for (const reach of [first, moved]) assert.ok(reach > 0.6 && reach <= 1, `it reaches ${reach}`);
    assert.ok(removed > 1.2);
  });
}

export function testClones(session) {
  it("keeps the warp on a material's clone, with the same values, until it is removed", async () => {
    const [cloned, removed] = await session.run(async () => {
      const { mesh, warp, draw } = stage.start({ shape: torus }, modules.twist);
      mesh.material = mesh.material.clone('first').clone('second');
      warp.set('rate', -1);
      const picture = await draw();
      warp.remove();
      return [picture, await draw()];
    });
    assertSame(cloned, await referencePicture(session, 'twist', { rate: -1 }));
    assertSame(removed, await referencePicture(session));
  });
}

export function testRemoval({ run }) {
  it('leaves meshes, lights and passes as they were, when two warps go in either order', async () => {
    const { before, after, pictures } = await run(async () => {
      const { drawSettled } = await import('/tests/browser/engines/babylon-views.js');
      const scene = stage.createScene('directional');
      const mesh = Object.assign(stage.meshOf({ shape: torus }), { renderOutline: true, outlineWidth: 0.1 });
      const parts = [mesh.material, mesh.material.clone('other')];
      mesh.material = Object.assign(new BABYLON.MultiMaterial('parts'), { subMaterials: parts });
      mesh.subdivide(2);
      mesh.subMeshes[1].materialIndex = 1;
      scene.lights[0].shadowFrustumSize = 0;
      const hooks = (each) =>
        Reflect.ownKeys(each)
          .filter((key) => typeof key === 'symbol' || typeof each[key] === 'function')
          .map(String)
          // A plugin cannot be taken off.
          .filter((key) => !/Plugin/.test(key));
      const state = () => ({
        hooks: [mesh, ...mesh.subMeshes, ...parts, scene.lights[0]].map(hooks),
        isCulled: !mesh.alwaysSelectAsActiveMesh,
        bounds: mesh.getBoundingInfo().maximum.asArray(),
        observers: scene.onBeforeRenderObservable.observers.filter((each) => !each._willBeUnregistered).length,
      });
      const result = { pictures: [await drawSettled(scene)], before: state(), after: [] };
      for (const order of [[0, 1], [1, 0]]) {
        const warps = [modules.twist(BABYLON, parts[0]), modules.wave(BABYLON, parts[1])];
        await drawSettled(scene);
        stage.castRays([mesh], [[0.33, 0]]);
        for (const at of order) warps[at].remove();
        result.after.push(state());
        result.pictures.push(await drawSettled(scene));
      }
      scene.dispose();
      return result;
    });
    assert.deepEqual(after, [before, before]);
    for (const picture of pictures.slice(1)) assertSame(pictures[0], picture);
  });
}

export function testRays({ run }) {
  it('picks instances that are nodes', async () => {
    const [found, expected] = await run(async () => {
      const { referenceScene } = await import('/tests/browser/engines/reference.js');
      const { scenes } = await import('/tests/browser/engines/scenes.js');
      const { mesh } = stage.start(scenes['instances as nodes'].objects[0], modules.wind);
      const plain = referenceScene(scenes['instances as nodes']).objects.map(stage.meshOf);
      return [mesh.instances, plain].map((meshes) => stage.castRays(meshes, onCpu.places));
    });
    assertSameHits(found, expected);
  });

  it("gives a point the attribute of its own instance, thin or a node", async () => {
    const heights = await run(async () => {
      const { sheet } = await import('/tests/browser/engines/shapes.js');
      const object = { shape: sheet(3, 2), instances: [{}, {}] };
      const [thin, nodes] = [false, true].map((otherInstancing) =>
        stage.start({ ...object, otherInstancing }, modules.painted),
      );
      stage.setPerInstance(thin.mesh, 'stiffness', [1, 2]);
      nodes.mesh.registerInstancedBuffer('stiffness', 1);
      nodes.mesh.instances[1].instancedBuffers.stiffness = 3;
      const heightOf = ({ warp }, inputs) => warp.point([Math.PI / 6, -1.5, 0], inputs).position[2];
      return [heightOf(thin, {}), heightOf(thin, { gl_InstanceID: 1 }), heightOf(nodes, { mesh: nodes.mesh.instances[1] })];
    });
    // There the sine is 1, v is 0, and the colour is white.
    for (const [at, height] of heights.entries()) assert.ok(Math.abs(height - 0.4 * (at + 1.4)) < 1e-5);
  });

  it('skins on the CPU by as many joints as the GPU takes, from one to eight', async () => {
    const shifts = await run(() =>
      [1, 4, 8].map((numBoneInfluencers) => {
        const { mesh, warp } = stage.start({ shape: torus, bone: { angle: 0, at: [0, 8, 0] } }, modules.shift);
        const fill = (kind, four) => mesh.setVerticesData(kind, torus.vertices.flatMap(() => four));
        fill('matricesIndices', [1, 0, 1, 0]);
        fill('matricesWeights', [0.125, 0.125, 0.25, 0]);
        fill('matricesIndicesExtra', [0, 0, 0, 1]);
        fill('matricesWeightsExtra', [0, 0, 0, 0.5]);
        mesh.numBoneInfluencers = numBoneInfluencers;
        // The first vertex has y = 0.
        return warp.bake(mesh).getVerticesData('position')[1];
      }),
    );
    assert.deepEqual(shifts.map(Math.round), [1, 3, 7]);
  });

  it('picks each part of a mesh by the warp of its own material', async () => {
    const [found, expected] = await run(() => {
      stage.createScene();
      const mesh = stage.meshOf({ shape: torus });
      const parts = ['twisted', 'plain', 'wavy'].map((name) => mesh.material.clone(name));
      mesh.material = Object.assign(new BABYLON.MultiMaterial('parts'), { subMaterials: parts });
      const third = torus.faces.length / 3;
      mesh.subMeshes = [];
      for (const at of [0, 1, 2]) BABYLON.SubMesh.CreateFromIndices(at, 3 * third * at, 3 * third, mesh);
      modules.twist(BABYLON, parts[0]);
      modules.wave(BABYLON, parts[2]);
      const shapes = ['twist', '', 'wave'].map((warp) => (warp ? tools.baked({ shape: torus, warp }).shape : torus));
      const count = torus.vertices.length;
      const faces = torus.faces.map((face, at) => face.map((id) => id + count * Math.floor(at / third)));
      const joined = stage.meshOf({ shape: { vertices: shapes.flatMap(({ vertices }) => vertices), faces } });
      return [mesh, joined].map((each) => stage.castRays([each], onCpu.places));
    });
    assertSameHits(found, expected);
  });

  it('bakes a geometry that draws as the warped mesh does', async () => {
    const pictures = await run(async () => {
      const { scenes } = await import('/tests/browser/engines/scenes.js');
      const [object] = scenes['a morph and skinning, with a shadow'].objects;
      const { stripes } = await import('/tests/browser/engines/shapes.js');
      const { mesh, warp, draw } = stage.start({ ...object, texture: stripes }, modules.puff);
      const warped = await draw();
      const baked = new BABYLON.Mesh('baked');
      warp.bake(mesh).applyToMesh(baked);
      Object.assign(baked, { material: mesh.material, sideOrientation: mesh.sideOrientation });
      warp.remove();
      mesh.dispose();
      return [warped, await draw()];
    });
    assertSame(...pictures);
  });
}

export function testCpuTextures({ run }) {
  it('reads pictures, canvases and raw textures on the CPU, and follows their changes', async () => {
    const heights = await run(async () => {
      const { warp } = stage.start({ shape: torus }, modules.terrain);
      const scene = BABYLON.EngineStore.LastCreatedScene;
      // Low in y, where v is small.
      const heightIn = (texture) => {
        warp.set('heights', texture);
        return Math.round(510 * warp.point([0, -0.75, 0]).position[2]);
      };
      const canvas = new BABYLON.DynamicTexture('canvas', 2, scene, false);
      const paint = (level, row) => {
        Object.assign(canvas.getContext(), { fillStyle: `rgb(${level} 0 0)` }).fillRect(0, row, 2, 1);
        canvas.update();
      };
      paint(10, 0);
      paint(20, 1);
      const picture = new BABYLON.Texture(canvas.getContext().canvas.toDataURL(), scene);
      const loading = heightIn(picture);
      await new Promise((resolve) => picture.onLoadObservable.add(resolve));
      const raw = BABYLON.RawTexture.CreateLuminanceTexture(Uint8Array.of(40, 40, 40, 40, 50, 50, 50, 50), 4, 2, scene, false, true);
      const before = [picture, canvas, raw].map(heightIn);
      paint(30, 1);
      raw.update(new Uint8Array(8).fill(60));
      return [loading, ...before, ...[canvas, raw].map(heightIn)];
    });
    assert.deepEqual(heights, [0, 20, 20, 50, 30, 60]);
  });
}

export function testFloatingOrigin({ run, folder }) {
  it('gives the camera and the mouse in the world space of a floating origin', async () => {
    const input = `#pragma space(world)
      offset.x = 0.3 * sin(3.0 * distance(position, cameraPosition));
      offset.y = 0.3 * sin(2.0 * distance(position.xy, mouse));`;
    warpc(['-', '-t', 'babylon', '-o', path.join(folder, 'relative.js')], { input });
    const [fixed, floating] = await run(async () => {
      const { default: applyWarp } = await import('/build/browser/babylon/relative.js');
      const { sheet } = await import('/tests/browser/engines/shapes.js');
      const results = [];
      for (const useFloatingOrigin of [false, true]) {
        const scene = stage.createScene('directional', 'directional', { useFloatingOrigin });
        stage.meshOf({ shape: sheet(9, 1), placement: { at: [0, 0, -1.6] }, wall: true });
        const mesh = stage.meshOf({ shape: torus });
        applyWarp(BABYLON, mesh);
        results.push({ picture: await stage.drawScene(scene), hits: stage.castRays([mesh], onCpu.places) });
        scene.dispose();
      }
      return results;
    });
    assertSame(floating.picture, fixed.picture);
    assertSameHits(floating.hits, fixed.hits);
  });
}
