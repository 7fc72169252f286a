// What a warp does to three.js's objects under any renderer: culling, clones, rays and baking.
/* global modules, onCpu, stage, tools, torus */
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { referencePicture } from './controls.js';
import { gap } from './cpu-page.js';
import { assertSame } from './pictures.js';

/** Runs in the page. The warp brings a torus from far outside the view, and the light's. */
async function drawFromAfar(more) {
  const { sheet } = await import('/tests/browser/engines/shapes.js');
  const wall = { shape: sheet(9, 1), placement: { at: [0, 0, -2] }, wall: true };
  const placement = { at: [100, 0, 0] };
  const object = { shape: torus, warp: 'shift', values: { by: [-100, 0, 0] }, placement, ...more };
  return [
    await stage.draw({ objects: [object, wall], shadow: 'directional' }, modules),
    await stage.draw({ objects: [tools.baked(object), wall], shadow: 'directional' }, {}),
  ];
}

export function testCulling({ run }) {
  const kinds = { 'a mesh': {}, 'a batched mesh': { instances: [{}], otherInstancing: true } };
  for (const [kind, more] of Object.entries(kinds)) {
    it(`draws ${kind} that the warp brings into view, and its shadow`, async () => {
      assertSame(...(await run(drawFromAfar, more)));
    });
  }
}

export function testClones(session) {
  it('keeps the warp, with the same values, on a cloned material and a cloned mesh', async () => {
    const { pictures, hits } = await session.run(async () => {
      const { mesh, warp } = stage.start({ shape: torus }, modules.twist);
      const copy = new stage.namespace.Group().add(mesh).clone().children[0];
      copy.material = mesh.material.clone().clone();
      warp.set('rate', -1);
      const cast = await Promise.all([mesh, copy].map((each) => stage.castRays([each], onCpu.places)));
      const seen = { pictures: [await stage.drawMeshes([copy])] };
      warp.remove();
      seen.pictures.push(await stage.drawMeshes([copy]));
      return { pictures: seen.pictures, hits: cast };
    });
    assertSame(pictures[0], await referencePicture(session, 'twist', { rate: -1 }));
    assertSame(pictures[1], await referencePicture(session));
    assert.deepEqual(hits[1], hits[0]);
  });

  it('leaves a mesh and its materials as they were, in whatever order two warps go', async () => {
    const changed = await session.run(async () => {
      const mesh = stage.meshOf({ shape: torus });
      mesh.material = [mesh.material, mesh.material.clone()];
      mesh.geometry.addGroup(0, 300, 0);
      mesh.geometry.addGroup(300, 300, 1);
      await stage.drawMeshes([mesh]);
      const owners = [mesh, ...mesh.material];
      const propertiesOf = (owner) => new Map(Reflect.ownKeys(owner).map((key) => [key, owner[key]]));
      const earlier = owners.map(propertiesOf);
      const warps = [modules.twist, modules.wave].map((apply, at) => apply(stage.namespace, mesh.material[at]));
      await stage.drawMeshes([mesh]);
      for (const warp of warps) warp.remove();
      const differences = owners.flatMap((each, at) =>
        Reflect.ownKeys(each).filter((key) => !earlier[at].has(key) || each[key] !== earlier[at].get(key)),
      );
      return [...new Set(differences.map(String))].sort();
    });
    assert.deepEqual(changed, ['parent', 'version']);
  });
}

/** Runs in the page: how many hits a ray has before and after the 0.5 by which "shift" moves. */
function castAtShifted() {
  const THREE = stage.namespace;
  const square = () => new THREE.PlaneGeometry(0.2, 0.2);
  const hitsOf = (object, afterwards) => {
    modules.shift(THREE, afterwards ? object.material : object);
    if (afterwards) modules.shift(THREE, object, { by: [0, 0, 0] });
    afterwards?.();
    return [0, 0.5].map((x) => {
      const raycaster = new THREE.Raycaster(stage.vector(x - 0.09, 0.08, 1), stage.vector(0, 0, -1));
      raycaster.params.Points.threshold = raycaster.params.Line.threshold = 0.03;
      return raycaster.intersectObject(object).filter((hit) => hit.object === object).length;
    });
  };
  const mixed = new THREE.Mesh(square(), [new THREE.MeshBasicMaterial()]);
  for (const material of [0, 1, 1]) mixed.geometry.addGroup(0, 6, material);
  return {
    points: hitsOf(new THREE.Points(square())),
    line: hitsOf(new THREE.LineSegments(square())),
    mixed: hitsOf(mixed, () => mixed.material.push(new THREE.MeshBasicMaterial())),
    withRay: hitsOf(Object.assign(new THREE.Mesh(square()), { raycast: () => {} })),
  };
}

/** Runs in the page: the mesh as it is drawn, and what `bake` makes of it. */
async function drawBaked(kind) {
  const THREE = stage.namespace;
  const { sheet, torus: makeTorus } = await import('/tests/browser/engines/shapes.js');
  const instances = [-1.4, 1.4].map((x) => ({ at: [x, 0, 0], size: [0.7, 0.7, 0.7] }));
  const kinds = {
    morphs() {
      const object = { shape: torus, morph: { shape: makeTorus(1.3, 0.2), influence: 0 } };
      const { geometry, material } = stage.meshOf(object);
      const mesh = stage.meshOf({ shape: torus, instances });
      Object.assign(mesh, { geometry, material });
      for (const id of [0, 1]) mesh.setMorphAt(id, { morphTargetInfluences: [id] });
      mesh.morphTexture.needsUpdate = true;
      return [mesh, modules.puff(THREE, mesh)];
    },
    attribute() {
      const mesh = stage.meshOf({ shape: torus, instances });
      stage.setPerInstance(mesh, 'stiffness', [0, 2]);
      return [mesh, modules.moss(THREE, mesh)];
    },
    batch() {
      const mesh = stage.meshOf({ shape: torus, instances, otherInstancing: true });
      mesh.setInstanceCount(3);
      mesh.addInstance(mesh.addGeometry(stage.meshOf({ shape: sheet(1.2) }).geometry));
      mesh.setVisibleAt(0, false);
      return [mesh, modules.flag(THREE, mesh)];
    },
    groups() {
      const mesh = stage.meshOf({ shape: torus, instances });
      mesh.geometry = mesh.geometry.toNonIndexed();
      mesh.material = [0, 1].map((at) => new THREE.MeshPhongMaterial({ color: ['red', 'blue'][at] }));
      for (const at of [0, 1]) mesh.geometry.addGroup(3000 * at, 3000, at);
      mesh.geometry.setDrawRange(600, 4800);
      return [mesh, modules.wind(THREE, mesh)];
    },
  };
  const [mesh, warp] = kinds[kind]();
  const baked = new THREE.Mesh(warp.bake(mesh), mesh.material);
  const drawn = await stage.drawMeshes([mesh]);
  const hits = [await stage.castRays([mesh], onCpu.places)];
  warp.remove();
  hits.push(await stage.castRays([baked], onCpu.places));
  const distances = hits.map((list) => list.map((hit) => hit?.distance ?? 0));
  return { pictures: [drawn, await stage.drawMeshes([baked])], distances };
}

/** Runs in the page: a height map as the GPU reads it, and as the CPU does. */
async function drawHeights(kind) {
  const THREE = stage.namespace;
  const { sheet } = await import('/tests/browser/engines/shapes.js');
  const levels = Array.from({ length: 16 }, (_, at) => ((7 * at * at + 3 * at) % 17) / 16);
  const kinds = {
    canvas() {
      const canvas = Object.assign(document.createElement('canvas'), { width: 4, height: 4 });
      const bytes = Uint8ClampedArray.from(levels.flatMap((level) => [255 * level, 0, 0, 255]));
      canvas.getContext('2d').putImageData(new ImageData(bytes, 4), 0, 0);
      const texture = new THREE.CanvasTexture(canvas);
      texture.wrapS = texture.wrapT = THREE.RepeatWrapping;
      return Object.assign(texture, { colorSpace: THREE.SRGBColorSpace, generateMipmaps: false });
    },
    halves() {
      const halves = Uint16Array.from(levels, THREE.DataUtils.toHalfFloat);
      return new THREE.DataTexture(halves, 4, 4, THREE.RedFormat, THREE.HalfFloatType);
    },
  };
  const filters = { minFilter: THREE.LinearFilter, magFilter: THREE.LinearFilter, needsUpdate: true };
  const heights = Object.assign(kinds[kind](), filters);
  const { mesh, warp, draw } = stage.start({ shape: sheet(3.6) }, modules.terrain, { heights });
  const baked = Object.assign(stage.meshOf({ shape: torus }), { geometry: warp.bake(mesh) });
  return [await draw(), await stage.drawMeshes([baked])];
}

export function testRaysAndBaking({ run }) {
  it("picks points, lines and a mesh with a plain material too, and keeps a mesh's own raycast", async () => {
    const expected = { points: [0, 1], line: [0, 1], mixed: [2, 1], withRay: [0, 0] };
    assert.deepEqual(await run(castAtShifted), expected);
  });

  const meshes = {
    morphs: 'instances with morphs of their own',
    attribute: 'instances with an attribute of their own',
    batch: 'a batch of two geometries with a hidden instance',
    groups: 'instances with groups, a draw range and no index',
  };
  for (const [kind, title] of Object.entries(meshes)) {
    it(`bakes and picks ${title} as they are drawn`, async () => {
      const { pictures, distances } = await run(drawBaked, kind);
      assertSame(...pictures);
      assert.ok(distances[0].filter(Boolean).length > 10);
      assert.ok(gap(...distances) < 1e-3);
    });
  }

  const textures = { canvas: 'a flipped, repeating sRGB canvas', halves: 'one channel of half floats' };
  for (const [kind, title] of Object.entries(textures)) {
    it(`bakes a height map from ${title}`, async () => assertSame(...(await run(drawHeights, kind))));
  }

  it('refuses to bake from data that only the GPU has, or what is no mesh', async () => {
    const messages = await run(() => {
      const THREE = stage.namespace;
      const heights = new THREE.RenderTarget(4, 4).texture;
      const terrain = stage.start({ shape: torus }, modules.terrain, { heights });
      const { mesh, warp } = stage.start({ shape: torus }, modules.twist);
      mesh.geometry.attributes.normal.array = null;
      const calls = [() => terrain.warp.bake(terrain.mesh), () => warp.bake(mesh), () => warp.bake(new THREE.Group())];
      return calls.map(tools.failure);
    });
    assert.match(messages[0], /only the GPU can read the texture of "heights"/);
    assert.match(messages[1], /data is only on the GPU/);
    assert.match(messages[2], /expected a mesh/);
  });
}
