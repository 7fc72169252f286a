// Tests of what the p5 module does on the CPU.
/* global modules, stage, tools, torus */
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { referencePicture } from './controls.js';
import { gap } from './cpu-page.js';
import { assertSame } from './pictures.js';
import { warps } from './warps.js';

/** Builds a geometry of a scene's first object with its warp, and another of the reference. */
async function drawBuilt(name) {
  const { scenes } = await import('/tests/browser/engines/scenes.js');
  const { placementMatrix } = await import('/tests/browser/engines/vectors.js');
  const [object] = scenes[name].objects;
  const p = stage.sketch;
  const warp = modules[object.warp](p, {}, { weld: 'welded' in object });
  for (const [key, value] of Object.entries(object.values ?? {})) warp.set(key, stage.textureOf(value));
  const warped = () =>
    warp.draw(() => {
      p.applyMatrix(placementMatrix(object.placement));
      p.model(stage.geometryOf(object));
    });
  const reference = () => p.model(stage.geometryOf(tools.baked(object)));
  return [warped, reference].map((shapes) =>
    stage.drawShapes(() => {
      if (object.strokes) p.stroke(0, 60, 160);
      p.model(p.buildGeometry(shapes));
    }),
  );
}

export function testBuilding(session, sceneNames) {
  const { run } = session;
  for (const name of sceneNames) {
    it(`warps ${name} inside buildGeometry`, async () => assertSame(...(await run(drawBuilt, name))));
  }

  it('builds primitives and shapes as it draws them, and leaves the next ones alone', async () => {
    const pictures = await run(() => {
      const p = stage.sketch;
      const warp = modules.wave(p);
      function shapes() {
        warp.draw(() => {
          p.push();
          p.translate(-1, 0, 0).sphere(0.8, 16, 12);
          p.pop();
          p.beginShape();
          p.normal(0, 0, 1);
          for (const corner of [[0, -1], [2, -1], [1, 0]]) p.vertex(...corner, 0);
          p.endShape();
        });
        p.translate(1, 1, 0).sphere(0.5, 16, 12);
      }
      return [stage.drawShapes(shapes), stage.drawShapes(() => p.model(p.buildGeometry(shapes)))];
    });
    assertSame(...pictures);
  });

  it('warps a geometry once that is both built and drawn inside draw()', async () => {
    const picture = await run(() => {
      const build = (p) => p.buildGeometry(() => p.model(stage.geometryOf({ shape: torus })));
      return stage.drawShapes((p) => modules.twist(p).draw(() => p.model(build(p))));
    });
    assertSame(picture, await referencePicture(session, 'twist'));
  });
}

export function testP5Values(session) {
  it("takes p5's vectors and colours as values", async () => {
    const pictures = await session.run(() =>
      [stage.vector(1, 0.2, 0), stage.sketch.color(255, 51, 0)].map((by) =>
        stage.start({ shape: torus }, modules.shift, { by }).draw(),
      ),
    );
    const reference = await referencePicture(session, 'shift', { by: [1, 0.2, 0] });
    for (const picture of pictures) assertSame(picture, reference);
  });
}

export function testP5Point({ run }) {
  const point = [0.31, -0.47, 0];

  it('says where a point goes, under the current transform or on a geometry', async () => {
    const found = await run(async (at) => {
      const { smoothSheet } = await import('/tests/browser/engines/shapes.js');
      const p = stage.sketch;
      const normal = stage.vector(0, 0, 1);
      const mesh = stage.geometryOf({ shape: smoothSheet() });
      p.push();
      p.translate(1, 2, 0);
      const wind = modules.wind(p).point(stage.vector(...at), { normal }).position.array();
      p.pop();
      return { wind, flag: modules.flag(p).point(at, { mesh }).position };
    }, point);
    const [x, y, z] = warps.wind.formula([point[0] + 1, point[1] + 2, 0]);
    const uv = [point[0] / 3 + 0.5, point[1] / 3 + 0.5];
    assert.ok(gap(found.wind, [x - 1, y - 2, z]) < 1e-4);
    assert.ok(gap(found.flag, warps.flag.formula(point, { uv })) < 1e-4);
  });

  it('follows a change to an image on the CPU', async () => {
    const levels = await run((at) => {
      const heights = stage.sketch.createImage(1, 1);
      const warp = modules.terrain(stage.sketch, { heights });
      return [51, 102].map((level) => {
        heights.set(0, 0, [level, 0, 0, 255]);
        heights.updatePixels();
        return Math.round(510 * warp.point(at, { normal: [0, 0, 1] }).position[2]);
      });
    }, point);
    assert.deepEqual(levels, [51, 102]);
  });

  it('explains that the CPU cannot build with a warp, and draws normally afterwards', async () => {
    const [message, picture, before] = await run(() => {
      const p = stage.sketch;
      const draw = () => stage.draw({ objects: [{ shape: torus }] }, {});
      const first = draw();
      let refusal;
      p.buildGeometry(() => (refusal = tools.failure(() => modules.volumes(p).draw(() => p.box(1)))));
      return [refusal, draw(), first];
    });
    assert.match(message, /cannot run on the CPU: .*sampler/);
    assertSame(picture, before);
  });
}
