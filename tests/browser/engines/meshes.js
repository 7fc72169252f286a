// The tests of how the modules keep a geometry's slopes: when they fit, and what they leave behind.
/* global modules, stage, tools */
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { assertDifferent, assertSame, coveredShare } from './pictures.js';

/** Puts `cloth`, `reference` and `slopeTextures`, which counts uploads and frees, in the page. */
async function prepare() {
  const { smoothSheet } = await import('/tests/browser/engines/shapes.js');
  window.cloth = smoothSheet;
  window.reference = (...objects) => stage.draw({ objects: objects.map(tools.baked) }, {});
  if (window.slopeTextures) return window.slopeTextures.reset();
  const gl = WebGL2RenderingContext.prototype;
  const { texImage2D, deleteTexture } = gl;
  const counts = (window.slopeTextures = { uploads: 0, live: new Set() });
  counts.reset = () => Object.assign(counts, { uploads: 0, live: new Set() }) && undefined;
  if (stage.watchSlopes) return stage.watchSlopes(counts);
  gl.texImage2D = function (...args) {
    if (args[2] === gl.RGBA32UI) {
      counts.uploads++;
      counts.live.add(this.getParameter(gl.TEXTURE_BINDING_2D));
    }
    texImage2D.apply(this, args);
  };
  gl.deleteTexture = function (texture) {
    counts.live.delete(texture);
    deleteTexture.call(this, texture);
  };
  return undefined;
}

/* global cloth, reference, slopeTextures */

function testSceneMeshes(run) {
  it('fits a geometry once, and again when it changes', async () => {
    const { uploads, before, after, expected } = await run(async () => {
      const { mesh, draw } = stage.start({ shape: cloth(), updatable: true }, modules.flag);
      await draw();
      const result = { before: await draw(), uploads: [slopeTextures.uploads] };
      stage.reshape(mesh, cloth(2));
      result.after = await draw();
      result.uploads.push(slopeTextures.uploads);
      return { ...result, expected: await reference({ shape: cloth(2), warp: 'flag' }) };
    });
    assert.deepEqual(uploads, [1, 2]);
    assertDifferent(before, after);
    assertSame(after, expected);
  });

  it('lets warps share a geometry, and geometries a material', async () => {
    const pictures = await run(async () => {
      const at = (x, y) => ({ at: [x, y, 0], size: [0.5, 0.5, 0.5] });
      const objects = [
        { shape: cloth(), warp: 'flag', placement: at(-1.6, 0) },
        { shape: cloth(2), warp: 'flag', placement: at(0, 0) },
        { shape: cloth(), warp: 'bumps', placement: at(1.6, 0) },
      ];
      const scene = stage.createScene?.();
      const meshes = objects.map(stage.meshOf);
      meshes[1].material = meshes[0].material;
      if (scene) meshes[0].geometry.applyToMesh(meshes[2]);
      else meshes[2].geometry = meshes[0].geometry;
      modules.flag(stage.namespace, meshes[0].material);
      modules.bumps(stage.namespace, meshes[2].material);
      const warped = scene ? await stage.drawScene(scene) : stage.drawMeshes(meshes);
      return [warped, await reference(...objects)];
    });
    assertSame(...pictures);
  });

  it('leaves the geometry as it was, and frees its slopes with it or with the warp', async () => {
    const { names, live } = await run(async () => {
      const result = { live: [] };
      for (const end of [({ warp }) => warp.remove(), ({ mesh }) => stage.dispose(mesh)]) {
        const started = stage.start({ shape: cloth() }, modules.bumps, {}, { weld: true });
        await started.draw();
        const { geometry } = started.mesh;
        result.names = Reflect.ownKeys(geometry.attributes ?? geometry.getVertexBuffers());
        result.live.push(slopeTextures.live.size);
        end(started);
        result.live.push(slopeTextures.live.size);
      }
      return result;
    });
    assert.deepEqual(names, ['position', 'normal', 'uv']);
    assert.deepEqual(live, [1, 0, 1, 0]);
  });

  it('takes an attribute of the instances for constant', async () => {
    const pictures = await run(async () => {
      const { decorate, smoothTorus } = await import('/tests/browser/engines/shapes.js');
      const shape = decorate(smoothTorus(), () => ({ color: [1, 1, 1, 1] }));
      const object = { shape, instances: [{ at: [-1.4, 0, 0] }, { at: [1.4, 0, -1] }] };
      const { mesh, draw } = stage.start(object, modules.moss);
      stage.setPerInstance(mesh, 'stiffness', [0.2, 1]);
      const copies = [0.2, 1].map((stiffness, index) => {
        return { shape, warp: 'moss', values: { stiffness }, placement: object.instances[index] };
      });
      return [await draw(), await reference(...copies)];
    });
    assertSame(...pictures);
  });

  it('reads interleaved and normalised attributes', async () => {
    const pictures = await run(async () => {
      const { mesh, draw } = stage.start({ shape: cloth() }, modules.flag);
      const levels = cloth().vertices.flatMap(({ uv }) => [9, 9, ...uv.map((at) => 65535 * at)]);
      stage.interleaveUvs(mesh, Uint16Array.from(levels, Math.round));
      return [await draw(), await reference({ shape: cloth(), warp: 'flag' })];
    });
    assertSame(...pictures);
  });
}

function testSketchMeshes(run) {
  it('fits a geometry once, and again when it changes', async () => {
    const { uploads, after, expected } = await run(async () => {
      const warp = modules.flag(stage.sketch);
      const geometry = stage.geometryOf({ shape: cloth() });
      const draw = () => stage.drawShapes((p) => warp.draw(() => p.model(geometry)));
      const result = { uploads: [draw, draw].map((each) => each() && slopeTextures.uploads) };
      geometry.vertices = stage.geometryOf({ shape: cloth(2) }).vertices;
      stage.sketch.freeGeometry(geometry);
      result.after = draw();
      result.uploads.push(slopeTextures.uploads);
      return { ...result, expected: await reference({ shape: cloth(2), warp: 'flag' }) };
    });
    assert.deepEqual(uploads, [1, 1, 2]);
    assertSame(after, expected);
  });

  it('fits strips that are drawn vertex by vertex, and draws lines', async () => {
    const [strips, expected, lines] = await run(async () => {
      const warp = modules.flag(stage.sketch);
      const { vertices } = cloth();
      const side = Math.sqrt(vertices.length);
      const rows = (mode) => (p) => {
        if (mode === p.LINES) p.stroke(255);
        p.strokeWeight(8);
        p.textureMode(p.NORMAL);
        for (let first = 0; first + side < vertices.length; first += side) {
          p.beginShape(mode);
          for (let at = first; at < first + side; at++) {
            for (const { position, uv } of [vertices[at + side], vertices[at]]) {
              p.vertex(...position, ...uv);
            }
          }
          p.endShape();
        }
      };
      const draw = (mode) => stage.drawShapes((p) => warp.draw(() => rows(mode)(p)));
      const flag = await reference({ shape: cloth(), warp: 'flag' });
      return [draw(stage.sketch.TRIANGLE_STRIP), flag, draw(stage.sketch.LINES)];
    });
    assertSame(strips, expected);
    // The lines are white, and so close that they cover the flag.
    assert.ok(coveredShare(expected, lines) > 0.99);
  });
}

export function testMeshes(session) {
  const run = async (action) => {
    await session.run(prepare);
    return session.run(action);
  };
  if (session.engine === 'p5') testSketchMeshes(run);
  else testSceneMeshes(run);

  it('explains that the GPU has too few attributes', async () => {
    // On a page of its own, since an engine may log the driver's words, and keep trying.
    const page = await session.openStage();
    await page.evaluate(prepare);
    const message = await page.evaluate(() =>
      tools.drawingFailure(async () => {
        const { mesh, draw } = stage.start({ shape: cloth() }, modules.crowded);
        stage.addAttributes?.(mesh, [...Array(16).keys()].map((at) => `a${at}`));
        // Babylon.js builds its shaders over several frames.
        const scene = mesh?.getScene?.();
        for (let frame = 0; scene && frame < 100; frame++) {
          scene.render();
          await new Promise(requestAnimationFrame);
        }
        if (!scene) draw();
      }),
    );
    await page.close();
    assert.match(message, /too few attributes for .* and the warp, which takes 16/);
  });

  it('refuses an option that there is not', async () => {
    const message = await run(() =>
      tools.failure(() => stage.start({ shape: cloth() }, modules.flag, {}, { welt: true })),
    );
    assert.match(message, /there is no option "welt"/);
  });
}
