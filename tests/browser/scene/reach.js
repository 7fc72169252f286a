// warpc knows how far a warp reaches.
/* global kit, stage, tools */
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { assertMatch, assertSameRays } from './checks.js';

/** Runs in the page. Each brings a ring from 40 to the left into the middle. */
function fromAfar(kind) {
  const far = { placement: { at: [-40, 0, 0] } };
  const by = { by: [40, 0, 0] };
  const ways = {
    'a warp in the world, on turned instances': () => kit.apply('worldShift', kit.mesh({ instances: [{ at: [-40, 0, 0], angle: Math.PI }] }), by),
    'a warp in its model': () => kit.apply('shift', kit.group([kit.mesh({ placement: { at: [-20, 0, 0] } })], { at: [-20, 0, 0] }), by),
    'a stack of both spaces'() {
      const mesh = kit.mesh({ instances: [{ at: [-40, 0, 0] }] });
      kit.apply('worldShift', mesh, { by: [30, 0, 0] });
      kit.apply('shift', mesh, { by: [10, 0, 0] });
    },
    'values of its own, set after a frame': async () => {
      const mesh = kit.mesh(far);
      const warp = kit.apply('shift', mesh);
      await kit.draw();
      warp.of(mesh).set(by);
    },
    'an attribute and a texture'() {
      const mesh = kit.mesh({ ...far, shape: kit.decorate(kit.ring, () => ({ stiffness: 1 })) });
      kit.apply('blown', mesh, { gusts: stage.textureOf({ width: 1, height: 1, bytes: [255, 0, 0, 255] }) });
    },
    'a skin and then a warp'() {
      const shape = kit.decorate(kit.ring, () => ({ weight: 1 }));
      kit.apply('shift', kit.mesh({ ...far, shape, bone: { angle: 0, at: [20, 0, 0] } }), { by: [20, 0, 0] });
    },
    'a warp with no bounds': () => kit.apply('singular', kit.mesh({ ...far, shape: kit.built(kit.ring, { at: [0, 1e-3, 0] }) })),
  };
  return kit.pictures([ways[kind], () => kit.mesh()]);
}

const kinds = [
  'a warp in the world, on turned instances',
  'a warp in its model',
  'a stack of both spaces',
  'values of its own, set after a frame',
  'an attribute and a texture',
  'a skin and then a warp',
  'a warp with no bounds',
];

export function testCulling({ run }) {
  for (const kind of kinds) {
    it(`draws a mesh that comes into view by ${kind}`, async () => assertMatch(await run(fromAfar, kind)));
  }

  it('culls what its warps leave out of view, by their bounds or by the option "reach"', async () => {
    const { counts, message } = await run(async () => {
      const found = [];
      for (const [name, options] of [['bob'], ['wind'], ['singular'], ['singular', { reach: 41 }], ['bob', { reach: Infinity }]]) {
        kit.begin();
        const meshes = [0, 200, 400].map((y) => kit.mesh({ placement: { at: [0, y, 0] } }));
        kit.apply(name, meshes, {}, options);
        found.push(await kit.countDraws());
      }
      return { counts: found, message: tools.failure(() => kit.apply('bob', kit.mesh(), {}, { reach: -1 })) };
    });
    assert.deepEqual(counts, [1, 1, 3, 1, 3]);
    assert.match(message, /"reach" cannot be negative/);
  });
}

export function testRayCost({ run, engine }) {
  it('warps only the instances that a ray passes, and meets them as they are drawn', async () => {
    const { rays, sines } = await run(async () => {
      kit.begin();
      const instances = Array.from({ length: 900 }, (_, at) => ({ at: [2 * (at % 30) - 30, 2 * Math.floor(at / 30) - 30, 0], angle: at }));
      const field = kit.mesh({ instances });
      const warp = kit.apply('wind', field);
      const baked = kit.isBabylon ? new stage.namespace.Mesh('baked') : kit.mesh();
      if (kit.isBabylon) warp.bake(field).applyToMesh(baked);
      else baked.geometry = warp.bake(field);
      const { sin } = Math;
      let count = 0;
      Math.sin = (angle) => (count++, sin(angle));
      const hits = kit.distances([field]);
      Math.sin = sin;
      return { rays: [hits, kit.distances([baked])], sines: count / (2 * kit.ring.vertices.length) };
    });
    assertSameRays(rays);
    assert.ok(sines > 1 && sines < 150, `it took the work of ${sines} instances`);
  });

  if (engine === 'babylon') return;

  it("culls a batch's instances one by one", async () => {
    const drawn = await run(async () => {
      kit.begin();
      const batch = kit.mesh({ instances: [-40, 0, 40].map((x) => ({ at: [x, 0, 0] })), otherInstancing: true });
      const warp = kit.apply('worldShift', batch);
      const shown = [];
      for (const x of [0, 40]) {
        warp.set('by', [x, 0, 0]);
        shown.push(await kit.draw());
      }
      return { shown: shown, count: batch._multiDrawCount };
    });
    assertMatch(drawn.shown);
    assert.ok(engine === 'tsl' || drawn.count === 1);
  });
}

export function testSharedBuilds({ run }) {
  it('builds the nodes once for many materials, and for many calls', async () => {
    const [plain, warped] = await run(() => [false, true].map((isWarped) => {
      kit.begin();
      const meshes = Array.from({ length: 20 }, () => kit.mesh({ material: 'unlit' }));
      if (isWarped) meshes.forEach((mesh, at) => kit.apply('lean', mesh, { amount: at }));
      const { backend } = stage.renderer;
      const { createNodeBuilder } = backend;
      let count = 0;
      backend.createNodeBuilder = (...given) => (count++, createNodeBuilder.apply(backend, given));
      stage.drawMeshes(meshes);
      delete backend.createNodeBuilder;
      return count;
    }));
    assert.ok(warped >= 1 && warped <= Math.max(plain, 1), `${warped} builds against ${plain}`);
  });
}
