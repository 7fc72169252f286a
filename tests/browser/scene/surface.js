// Ask where the surface is.
/* global kit, modules, stage, tools */
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { cross, slope, unit } from '../engines/vectors.js';
import { assertNear } from './checks.js';

/** The warp "sea" at time 1, from the formula of a Gerstner wave. */
function sea([x, z]) {
  const point = [x, 0, z];
  for (let wave = 0; wave < 4; wave++) {
    const [dx, dz] = [Math.cos(2.4 * wave), Math.sin(2.4 * wave)];
    const k = (2 * Math.PI) / (9 * 0.7 ** wave);
    const phase = k * (dx * x + dz * z) - Math.sqrt(9.81 * k);
    [dx * Math.cos(phase), Math.sin(phase), dz * Math.cos(phase)].forEach((part, axis) => (point[axis] += (0.22 / k) * part));
  }
  return point;
}

const starts = Array.from({ length: 200 }, (_, at) => [15 * Math.sin(7.1 * at), 15 * Math.cos(3.3 * at)]);
const places = starts.map(sea).map(([x, , z]) => [x, z]);

/** @param found For each place: the position, the normal, and the two varyings. */
function assertOnSea(found, up = 1) {
  const expected = starts.map((start) => {
    const [x, y, z] = sea(start);
    const normal = unit(cross(slope(sea, start, [0, 1]), slope(sea, start, [1, 0])));
    return [[x, y, z], normal.map((part) => up * part), y, [x - start[0], z - start[1]]];
  });
  assert.ok(found.every(Boolean), `${found.filter((each) => !each).length} were not found`);
  assertNear(found, expected, 5e-3);
}

export function testSurface({ run }) {
  it('finds the point, the normal and the varyings of a steep sea above an x and z, and none beyond its edge', async () => {
    const { found, beyond, height, message } = await run((asked) => {
      kit.begin();
      const water = kit.mesh({ shape: kit.cloth, placement: { at: [1, 0, -2], size: [20, 20, 20] } });
      water.rotation.x = -Math.PI / 2;
      const warp = kit.apply('sea', water);
      const listed = (vector) => vector.asArray?.() ?? vector.toArray();
      const plain = (hit) => hit && [listed(hit.position), listed(hit.normal), hit.varyings.vHeight, hit.varyings.vSway];
      return {
        found: asked.map((place) => plain(warp.surface(...place))),
        beyond: warp.surface(40, 0),
        height: warp.point([0, 0, 0]).varyings.vHeight,
        message: tools.failure(() => warp.surface(stage.vector(0, 0, 0))),
      };
    }, places);
    assertOnSea(found);
    assert.equal(beyond, null);
    assertNear(height, sea([1, -2])[1]);
    assert.match(message, /surface\(\) needs two finite numbers/);
  });

  it('finds the top of a curved part of a model under two warps, where a ray from above does', async () => {
    const { found, expected } = await run(() => {
      kit.begin();
      const ring = kit.mesh({ placement: { at: [0.3, 0.2, 0], angle: 0.3 } });
      const model = kit.group([ring], { at: [0.5, 0, 0] });
      const [warp] = ['lean', 'wind'].map((name) => kit.apply(name, model, name === 'lean' ? { amount: 0.1 } : {}));
      const vertices = stage.bakedVertices(warp, ring).filter(({ position, normal }) => normal[1] > 0.8 && position[1] > 0.9);
      return {
        found: vertices.map(({ position: [x, , z] }) => warp.surface(x, z)?.position.y ?? NaN),
        expected: vertices.map(({ position }) => position[1]),
      };
    });
    assert.ok(expected.length > 5);
    assertNear(found, expected);
  });
}

export function testSketchSurface({ run }) {
  it('finds the surface of a geometry under the current transform', async () => {
    assertOnSea(await run((asked) => {
      let found;
      stage.drawShapes((sketch) => {
        const warp = modules.sea(sketch, { time: 1 });
        const mesh = stage.geometryOf({ shape: kit.cloth });
        sketch.rotateX(-Math.PI / 2);
        sketch.scale(20);
        const hits = asked.map((place) => warp.surface(...place, { mesh }));
        found = hits.map((hit) => hit && [hit.position.array(), hit.normal.array(), hit.varyings.vHeight, hit.varyings.vSway]);
      });
      return found;
    }, places));
  });
}
