// A model bends as one thing.
/* global BABYLON, kit, stage, tools */
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { assertMatch, assertNear, assertSameRays } from './checks.js';

/** Runs in the page: a model of two parts, with their placements on nodes and then in their vertices. */
async function drawParts([name, shapeName]) {
  const shape = kit[shapeName];
  const placements = [{ at: [-0.9, -0.5, 0], angle: 0.5, size: [0.7, 1, 1] }, { at: [1, 0.7, 0.2], size: [0.6, 0.6, 0.6] }];
  const whole = { at: [0.2, 0, 0], angle: -0.3 };
  const rays = [];
  const baked = [];
  const build = (parts, targetOf = (model) => model) => async () => {
    const meshes = parts.map(kit.mesh);
    meshes[1].material = meshes[0].material;
    const warp = kit.apply(name, targetOf(kit.group([meshes[0], kit.group([meshes[1]])], whole), meshes));
    await kit.draw();
    rays.push(kit.distances(meshes));
    baked.push(stage.bakedVertices(warp, meshes[0]).map(({ position, normal }) => [position, normal]));
  };
  const placed = placements.map((placement) => ({ shape, placement }));
  const builders = [build(placed), build(placements.map((each) => ({ shape: kit.built(shape, each) })))];
  return { pictures: await kit.pictures([...builders, build(placed, (_, meshes) => meshes)], true), rays, baked };
}

export function testModels({ run, engine }) {
  for (const [name, shape] of [['lean', 'ring'], ['flutter', 'cloth'], ['placed', 'ring']]) {
    it(`bends a model of two parts as one by "${name}", but not the elements of an array`, async () => {
      const { pictures, rays, baked } = await run(drawParts, [name, shape]);
      assertMatch(pictures);
      assertSameRays(rays);
      assertNear(baked[0], baked[1], 5e-3);
    });
  }

  it('bends a quantised model as the plain one, and refuses its mesh alone', async () => {
    const { pictures, message, points } = await run(async () => {
      const found = { points: [] };
      const notePoint = (warp) => found.points.push(warp.point([0.5, 1, 0], { normal: [1, 0, 0] }));
      function quantised() {
        const mesh = kit.mesh({ placement: { at: [-1, -1, -1], size: Array(3).fill(2 / 16383) } });
        const steps = Uint16Array.from(kit.ring.vertices.flatMap(({ position }) => [...position, 0]), (part) => Math.round(8191.5 * (part + 1)));
        if (kit.isBabylon) {
          const format = { stride: 4, size: 3, type: BABYLON.VertexBuffer.UNSIGNED_SHORT };
          mesh.setVerticesBuffer(new BABYLON.VertexBuffer(mesh.getEngine(), steps, 'position', format));
        } else {
          const { InterleavedBuffer, InterleavedBufferAttribute } = stage.namespace;
          mesh.geometry.setAttribute('position', new InterleavedBufferAttribute(new InterleavedBuffer(steps, 4), 3, 0));
        }
        found.message = tools.failure(() => kit.apply('lean', mesh));
        notePoint(kit.apply('lean', kit.group([mesh])));
      }
      return { pictures: await kit.pictures([quantised, () => notePoint(kit.apply('lean', kit.mesh()))]), ...found };
    });
    assertMatch(pictures);
    assert.match(message, /positions are quantised.*pass the whole model/);
    assertNear(...points.map(({ position, normal }) => [position, normal]));
  });

  it("follows a part that moves in its model, and bends a model's clone in its own space", async () => {
    assertMatch(await run(() => kit.pictures([
      async () => {
        const part = kit.mesh();
        const model = kit.group([part], { at: [-1.3, 0, 0] });
        kit.apply('lean', model);
        await kit.draw();
        part.position.y = 0.8;
        kit.keep(model.clone(kit.isBabylon ? 'copy' : true)).position.x = 1;
      },
      () => kit.apply('lean', [-1.3, 1].map((x) => kit.mesh({ shape: kit.built(kit.ring, { at: [0, 0.8, 0] }), placement: { at: [x, 0, 0] } }))),
    ])));
  });

  it('leaves each instance in a model its own space', async () => {
    assertMatch(await run(() => {
      const field = () => kit.mesh({ instances: [{ at: [-1.2, 0, 0] }, { at: [1.2, -1, 0] }], placement: { at: [0, 0.6, 0] } });
      return kit.pictures([() => kit.apply('lean', kit.group([field()])), () => kit.apply('lean', field())]);
    }));
  });

  if (engine === 'babylon') {
    it('takes the instances by which the loader repeats a mesh as parts of the model', async () => {
      const { pictures, rays } = await run(async () => {
        const places = [[-1, 0.9, 0], [1, -0.5, 0]];
        const hits = [];
        const build = (parts) => async () => {
          const meshes = parts();
          kit.apply('lean', kit.group(meshes, { angle: 0.3 }));
          await kit.draw();
          hits.push(kit.distances(meshes));
        };
        function repeated() {
          const wheel = kit.mesh({ placement: { at: places[0] } });
          return [wheel, Object.assign(wheel.createInstance('other'), { position: stage.vector(...places[1]) })];
        }
        const built = () => places.map((at) => kit.mesh({ shape: kit.built(kit.ring, { at }) }));
        return { pictures: await kit.pictures([build(repeated), build(built)], true), rays: hits };
      });
      assertMatch(pictures);
      assertSameRays(rays);
    });
  }
}
