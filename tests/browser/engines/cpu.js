// The tests of `bake`, `point` and picking, for every engine that has them.
/* global modules, onCpu, stage, tools, torus */
import assert from 'node:assert/strict';
import { before, describe, it } from 'node:test';
import { gap } from './cpu-page.js';
import { scenes } from './scenes.js';
import { sample, hills } from './shapes.js';
import { add, dot, scale, slope, cross, unit } from './vectors.js';
import { warps } from './warps.js';

const bakedScenes = [
  'a lit mesh',
  'model space, mirrored and stretched',
  'the normal in world space',
  'a height map',
  'a flag from uv',
  'slopes of attributes on instances in world space',
  'slopes in world space, mirrored and stretched',
  'a loop, a function and a table',
  'a texture and a normal map',
  'a normal map in world space',
  'uniforms of every type',
  'attributes and a varying',
  'structs and blocks',
  'uints and matrices that are not square',
  'integer attributes, and flat and array varyings',
  'the number of a vertex',
  'the number of an instance',
  'the time, set by hand',
  'the camera, the mouse and the canvas',
  'a collapsed surface',
  'the model matrix and shadows of instances',
  'a morph and skinning, with a shadow',
  'slopes under a morph and skinning, with a shadow',
  'the shadow of a welded, skinned cube',
  'skinning in world space',
  'the number of an instance in a batched mesh',
];

const pickedScenes = [
  'a lit mesh',
  'the normal in world space',
  'instances in model space',
  'the number of an instance',
  'a morph and skinning, with a shadow',
  'the number of an instance in a batched mesh',
];

function assertNear(found, expected, tolerance = 1e-4) {
  assert.ok(gap([found].flat(), [expected].flat()) <= tolerance, `${found} is not ${expected}`);
}

function testBaking({ run }, name) {
  it(`bakes ${name}`, async () => {
    const errors = await run((scene) => onCpu.bakingErrors(scene), name);
    const { position, normal, tangent = { all: 0 } } = errors;
    const message = JSON.stringify(errors);
    assert.ok(position.all < 1e-4 && tangent.all < 1e-4, message);
    // Slopes are fitted to the mesh, and the reference's are exact. 0.02 is about a degree.
    const { sloped } = warps[scenes[name].objects[0].warp];
    assert.ok(sloped ? normal.most < 0.02 : normal.all < 1e-4, message);
  });
}

export function testPicking({ run }, name) {
  it(`picks ${name}`, async () => {
    const { found, expected, removed } = await run((scene) => onCpu.sceneHits(scene), name);
    assert.ok(expected.filter(Boolean).length > 15);
    assert.deepEqual(found.map(Boolean), expected.map(Boolean));
    for (const [at, hit] of found.entries()) {
      if (!hit) continue;
      // The reference has a mesh for each instance.
      assert.deepEqual([hit.mesh, hit.instance ?? 0], [0, expected[at].mesh]);
      assert.equal(hit.face, expected[at].face);
      assertNear(hit.distance, expected[at].distance);
      assertNear(hit.uv, expected[at].uv);
      // Normals are blended in the mesh's own space, and the reference's in the world.
      assert.ok(dot(hit.normal, expected[at].normal) > 0.999);
    }
    assert.notDeepEqual(removed.map(Boolean), expected.map(Boolean));
  });
}

/** Where a formula takes a point of a surface with two tangents, and the normal there. */
function carried(formula, point, tangents) {
  const [u, v] = tangents.map((along) => slope(formula, point, along));
  return { position: formula(point), normal: unit(cross(u, v)) };
}

function assertSamePoint(found, expected, tolerance) {
  assertNear(found.position, expected.position);
  assertNear(found.normal, expected.normal, tolerance);
}

function testPoint({ run }) {
  const point = [0.31, -0.47, 0];
  const flat = [[1, 0, 0], [0, 1, 0]];

  it('says where a point goes, with the values that the warp has now', async () => {
    const [first, second, isVector] = await run((at) => {
      const { warp } = stage.start({ shape: torus }, modules.twist);
      const earlier = warp.point(at, { normal: [0, 0, 2] });
      warp.set('rate', -2);
      const { position, normal } = warp.point(stage.vector(...at), { normal: stage.vector(0, 0, 1) });
      const [moved, turned] = [position, normal].map(({ x, y, z }) => [x, y, z]);
      return [earlier, { position: moved, normal: turned }, position instanceof stage.vector().constructor];
    }, point);
    assertSamePoint(first, carried((at) => warps.twist.formula(at, {}), point, flat));
    assertSamePoint(second, carried((at) => warps.twist.formula(at, { rate: -2 }), point, flat));
    assert.ok(isVector);
  });

  it("takes a point's normal, uv, slopes and matrix from the mesh, unless they are given", async () => {
    const found = await run(async (at) => {
      const shapes = await import('/tests/browser/engines/shapes.js');
      const { placementMatrix } = await import('/tests/browser/engines/vectors.js');
      const object = { shape: shapes.smoothSheet(), placement: { at: [1, 2, 0] } };
      const [flag, wind, terrain] = ['flag', 'wind', 'terrain'].map(
        (name) => stage.start(object, modules[name]).warp,
      );
      terrain.set('heights', stage.textureOf(shapes.hills));
      return {
        flag: flag.point(at),
        given: flag.point(at, { uv: [1, 0] }),
        wind: wind.point(at),
        moved: wind.point(at, { modelMatrix: placementMatrix({ at: [0, -1, 0] }) }),
        terrain: terrain.point(at),
      };
    }, point);
    const uvOf = ([x, y]) => [x / 3 + 0.5, y / 3 + 0.5];
    const placed = (by) => (at) => add(warps.wind.formula(add(at, by)), scale(by, -1));
    assertSamePoint(found.flag, carried((at) => warps.flag.formula(at, { uv: uvOf(at) }), point, flat));
    assertNear(found.given.position, warps.flag.formula(point, { uv: [1, 0] }));
    assertSamePoint(found.wind, carried(placed([1, 2, 0]), point, flat));
    assertSamePoint(found.moved, carried(placed([0, -1, 0]), point, flat));
    assertNear(found.terrain.position[2], 0.5 * sample(hills, ...uvOf(point)));
  });

  it('explains wrong inputs of a point', async () => {
    const messages = await run(() => {
      const { warp } = stage.start({ shape: torus }, modules.flag);
      const alone = modules.flag(stage.namespace, stage.meshOf({ shape: torus }).material);
      return [
        () => warp.point([0, NaN, 0]),
        () => warp.point([0, 0, 0], { uv: 1 }),
        () => warp.point([0, 0, 0], { vu: [0, 0] }),
        () => alone.point([0, 0, 0], { normal: [0, 0, 1] }),
      ].map(tools.failure);
    });
    assert.match(messages[0], /needs 3 finite numbers for "position"/);
    assert.match(messages[1], /needs 2 finite numbers for "uv"/);
    assert.match(messages[2], /no input "vu"; it has .*uv/);
    assert.match(messages[3], /needs the input "uv", or a "mesh"/);
  });
}

function testLacks(session) {
  it('does not answer for a surface that the GPU draws otherwise', async () => {
    const messages = await session.run(() =>
      [modules.hashed, modules.blurred].map((module) =>
        tools.failure(() => stage.start({ shape: torus }, module).warp.point([0, 0, 0])),
      ),
    );
    assert.match(messages[0], /cannot run on the CPU: .*hash at line 2 .*noise\(\)/);
    assert.match(messages[1], /cannot run on the CPU: .*mipmaps/);
  });

  it('refuses to bake what the CPU cannot run, and picks it unwarped with one warning', async () => {
    const { messages, found, plain } = await session.run(async () => {
      const { warp, mesh } = stage.start({ shape: torus }, modules.volumes);
      const unseen = stage.start({ shape: torus }, modules.viewer);
      const calls = [() => warp.bake(mesh), () => warp.point([0, 0, 0]), () => unseen.warp.point([0, 0, 0])];
      return {
        messages: calls.map(tools.failure),
        found: await stage.castRays([mesh], onCpu.places),
        plain: await stage.castRays([stage.meshOf({ shape: torus })], onCpu.places),
      };
    });
    for (const message of messages.slice(0, 2)) assert.match(message, /cannot run on the CPU: .*sampler/);
    assert.match(messages[2], /is not known until the warp has been drawn, or you set it/);
    assert.deepEqual(found, plain);
    assert.match(session.page.problems.shift(), /rays meet the unwarped mesh/);
  });
}

function testPickingCache({ run }) {
  it('warps a mesh once for many rays, and again when the warp or the mesh changes', async () => {
    const { sines, vertices, distances } = await run(async () => {
      const { torus: makeTorus } = await import('/tests/browser/engines/shapes.js');
      const { warp, mesh, draw } = stage.start({ shape: torus, updatable: true }, modules.clock);
      const { sin } = Math;
      const result = { sines: [], distances: [], vertices: torus.vertices.length };
      const thick = makeTorus(1, 0.6);
      const pause = () => new Promise((resolve) => setTimeout(resolve, 2));
      for (const change of [draw, pause, () => warp.set('time', 1), () => stage.reshape(mesh, thick)]) {
        await change();
        let count = 0;
        Math.sin = (angle) => (count++, sin(angle));
        const hits = await stage.castRays([mesh], [[0.33, 0.01], [0.01, 0.4], [-0.33, 0.01]]);
        Math.sin = sin;
        result.sines.push(count);
        result.distances.push(hits[0].distance);
      }
      return result;
    });
    // The warp has two sines.
    assert.deepEqual(sines.map((count) => Math.round(count / vertices)), [2, 0, 2, 2]);
    assert.equal(distances[0], distances[1]);
    assert.equal(new Set(distances).size, 3);
  });
}

/** Puts `onCpu` in the page's scope. */
export function loadCpuTools({ run }) {
  return run(async () => {
    window.onCpu = await import('/tests/browser/engines/cpu-page.js');
  });
}

export function testCpu(session, names = Object.keys(scenes)) {
  const isDrawn = (name) => scenes[name].engines?.includes(session.engine) ?? true;
  const hasScene = (name) => names.includes(name) && isDrawn(name);
  describe('on the CPU', () => {
    before(() => loadCpuTools(session));
    for (const name of bakedScenes.filter(hasScene)) testBaking(session, name);
    for (const name of pickedScenes.filter(hasScene)) testPicking(session, name);
    testPoint(session);
    testLacks(session);
    testPickingCache(session);
  });
}
