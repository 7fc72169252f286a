// Warps stack, and objects differ.
/* global kit, stage, tools */
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { assertMatch, assertNear, assertSameRays } from './checks.js';

/** Runs in the page: two warps one after the other, one file with both, and the first alone. */
async function drawStacked([pair, shapeName, more]) {
  const object = { shape: kit[shapeName], placement: { at: [0.3, 0.2, 0], angle: 0.4, size: [1.2, 0.9, 1] }, ...more };
  if (more.normalMap) object.normalMap = (await import('/tests/browser/engines/shapes.js')).dimples;
  const baked = [];
  const rays = [];
  const build = (names) => async () => {
    const mesh = kit.mesh(object);
    const [warp] = names.map((name) => kit.apply(name, mesh));
    await kit.draw();
    baked.push(stage.bakedVertices(warp, mesh).map(({ position, normal }) => [position, normal]));
    rays.push(kit.distances([mesh]));
  };
  const names = pair.split('+');
  return { pictures: await kit.pictures([names, [pair], [names[0]]].map(build), true), baked, rays };
}

export const pairs = [
  ['lean+bob', 'ring', { normalMap: true }],
  ['lean+lean', 'ring', {}],
  ['lean+wind', 'ring', {}],
  ['wind+lean', 'ring', { placement: { angle: 0.4 }, instances: [{ at: [-1, 0, 0] }, { at: [1, 0, 0], angle: 1 }] }],
  ['stretch+flutter', 'cloth', {}],
  ['stretch+worldFlutter', 'cloth', {}],
  ['flutter+flutter', 'cloth', {}],
];

export function testStacks({ run }) {
  for (const given of pairs) {
    it(`stacks ${given[0]} as one file with both`, async () => {
      const { pictures, baked, rays } = await run(drawStacked, given);
      assertMatch(pictures);
      assertNear(baked[0], baked[1], 5e-3);
      assertSameRays(rays);
    });
  }

  it('moves along the normal that the first warp has made, in a shadow too', async () => {
    assertMatch(await run(async () => {
      kit.begin();
      const source = kit.mesh();
      const vertices = stage.bakedVertices(kit.apply('stretch', source), source);
      const shape = { ...kit.ring, vertices: vertices.map(({ position, normal }, at) => ({ ...kit.ring.vertices[at], position, normal })) };
      const stacked = (mesh) => ['stretch', 'puff'].forEach((name) => kit.apply(name, mesh));
      return kit.pictures([() => stacked(kit.mesh()), () => kit.apply('puff', kit.mesh({ shape }))], true);
    }));
  });

  it('lets two warps declare one attribute and one varying', async () => {
    assertMatch(await run(() => {
      const build = (stiffness, times) => () => {
        const mesh = kit.mesh({ shape: kit.decorate(kit.ring, () => ({ stiffness })) });
        for (let count = 0; count < times; count++) kit.apply('stiff', mesh);
      };
      return kit.pictures([build(0.5, 2), build(1, 1), build(0.5, 1)]);
    }));
  });

  for (const [at, left] of ['bob', 'lean'].entries()) {
    it(`leaves "${left}" when the other warp is removed`, async () => {
      assertMatch(await run(([gone, name]) => kit.pictures([
        async () => {
          const mesh = kit.mesh();
          const warps = ['lean', 'bob'].map((each) => kit.apply(each, mesh.material));
          await kit.draw();
          warps[gone].remove();
        },
        () => kit.apply(name, kit.mesh()),
      ], true), [at, left]));
    });
  }

  it("gives one of a material's meshes a second warp", async () => {
    assertMatch(await run(() => {
      const apart = (names) => () => kit.row(3).forEach((mesh, at) => {
        kit.apply(names[at], Object.assign(mesh, { material: kit.mesh({ placement: { at: [0, 0, 99] } }).material }));
      });
      async function shared() {
        const trees = kit.row(3);
        kit.apply('lean', trees);
        await kit.draw();
        kit.apply('bob', trees[1]);
      }
      return kit.pictures([shared, apart(['lean', 'lean+bob', 'lean']), apart(Array(3).fill('lean+bob'))], true);
    }));
  });
}

/** Runs in the page: meshes with a material each, and these values. */
function apartWith(name, all) {
  return () => all.forEach((values, at) => kit.apply(name, kit.mesh({ placement: { at: [2.2 * (at - 1), 0, 0] } }), values));
}

export function testOwnValues({ run }) {
  const withApart = (action) => run(`(${action})(${apartWith})`);

  it('gives meshes of one material values of their own, in every pass and for rays', async () => {
    const { pictures, rays } = await withApart(async (apart) => {
      const hits = [];
      async function shared() {
        const meshes = kit.row(3);
        const warp = kit.apply('lean', meshes);
        await kit.draw();
        warp.of(meshes[0]).set('amount', -0.6);
        warp.of(kit.group([meshes[1]])).uniforms.amount = 0;
        warp.of(meshes[2]).set({ amount: 3 });
        warp.of(meshes[2]).set({ amount: null });
        warp.set('amount', 0.7);
        hits.push(kit.distances(meshes));
      }
      function expected() {
        apart('lean', [{ amount: -0.6 }, { amount: 0 }, { amount: 0.7 }])();
        hits.push(kit.distances(kit.topLevel().slice(1)));
      }
      return { pictures: await kit.pictures([shared, expected, apart('lean', Array(3).fill({ amount: 0.7 }))], true), rays: hits };
    });
    assertMatch(pictures);
    assertSameRays(rays);
  });

  it('gives each call on a mesh of one material its own values, and stacks none of them', async () => {
    assertMatch(await withApart((apart) => {
      const all = [{ amount: -0.6 }, { amount: 0.2 }, { amount: 0.7 }];
      return kit.pictures([() => kit.row(3).forEach((mesh, at) => kit.apply('lean', mesh, all[at])), apart('lean', all)], true);
    }));
  });

  it("keeps a mesh's own member of a struct from the others", async () => {
    const { seen, message } = await run(() => {
      kit.begin();
      const meshes = kit.row(2);
      const warp = kit.apply('swell', meshes);
      warp.of(meshes[0]).set('wave.height', 1);
      const heights = meshes.map((mesh) => warp.point([Math.PI / 6, 0, 0], { mesh }).position[2]);
      return { seen: heights, message: tools.failure(() => warp.of('tree')) };
    });
    assertNear(seen, [1, 0.2]);
    assert.match(message, /of\(\) needs a mesh/);
  });
}
