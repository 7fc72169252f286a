// Tests of structs, blocks, integers and every kind of sampler, which are alike in every engine.
/* global modules, stage, tools, torus */
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { referencePicture } from './controls.js';
import { assertDifferent, assertSame } from './pictures.js';

function testStructs(session) {
  const { run } = session;

  it('shows structs, blocks and arrays of samplers as they are declared', async () => {
    const values = await run(() => ({
      ...stage.start({ shape: torus }, modules.sea).warp.uniforms,
    }));
    const wave = (direction, heights, on) => ({ direction, heights, on });
    assert.deepEqual(values, {
      swell: wave([1, 0], [0.25, 0], true),
      waves: [wave([0, 1], [0.125, 0.25], false), wave([2, 3], [0, 0.5], false)],
      maps: [null, null],
      tide: { level: 0, shear: [0, 0, 0, 0, 0, 0] },
      time: 0,
      current: 0,
    });
  });

  it('follows members by name and by reference', async () => {
    const frames = await run(async () => {
      const swell = { heights: [0.4, 0] };
      const { warp, draw } = stage.start({ shape: torus }, modules.sea, { swell });
      const changes = [
        () => {},
        () => (swell.direction = [0, 3]),
        () => warp.set({ swell: null, 'waves[1].on': true, current: 1 }),
        () => (warp.uniforms.waves[1].heights[1] = -0.3),
        () => warp.set('waves[1]', null),
      ];
      const pictures = [];
      for (const change of changes) {
        change();
        pictures.push(await draw());
      }
      return pictures;
    });
    const expected = [
      { swell: { direction: [1, 0], heights: [0.4, 0] } },
      { swell: { direction: [0, 3], heights: [0.4, 0] } },
      { waves: [null, { direction: [2, 3], heights: [0, 0.5] }], current: 1 },
      { waves: [null, { direction: [2, 3], heights: [0, -0.3] }], current: 1 },
      {},
    ];
    for (const [index, values] of expected.entries()) {
      assertSame(frames[index], await referencePicture(session, 'sea', values));
      if (index > 0) assertDifferent(frames[index], frames[index - 1]);
    }
  });

  const mistakes = [
    ['swell.height', 1, 'no uniform "swell.height"; "swell" has direction, heights, on'],
    ['swell', { height: 1 }, 'no uniform "swell.height"; "swell" has direction, heights, on'],
    ['swell', 1, '"swell" needs an object with the members direction, heights, on'],
    ['waves[2].on', true, 'no uniform "waves[2].on"; "waves" has 2 elements'],
    ['waves', [{}], '"waves" needs an array of length 2'],
    ['waves', [{}, { heights: [1] }], '"waves[1].heights" has type float[2], so it needs 2 finite'],
    ['swell.heights[0]', 1, '"swell.heights" has no members, and is set as a whole'],
    ['tide.shear', [1, 2, 3, 4], '"tide.shear" has type mat3x2, so it needs 6 finite numbers'],
    ['maps[1]', 'hills.png', '"maps[1]" is a sampler2D, so it needs a texture'],
    ['current', -1, '"current" has type uint, so it needs a whole number from 0 to 4294967295'],
    ['current', 2 ** 32, '"current" has type uint, so it needs a whole number from 0'],
  ];
  it('explains a wrong member', async () => {
    const messages = await run((given) => {
      const { warp } = stage.start({ shape: torus }, modules.sea);
      return given.map(([name, value]) => tools.failure(() => warp.set(name, value)));
    }, mistakes);
    messages.forEach((message, at) => assert.ok(message.includes(mistakes[at][2]), message));
  });

  it('explains a wrong value that was assigned to a member, when it draws', async () => {
    const message = await run(() => {
      const { warp, draw } = stage.start({ shape: torus }, modules.sea);
      warp.uniforms.swell.direction = [1];
      return tools.drawingFailure(draw);
    });
    assert.match(message, /"swell.direction" has type vec2, so it needs 2 finite numbers/);
  });
}

function testSamplers(session) {
  const { run, engine } = session;

  it('reads zero from every kind of sampler that was never set', async () => {
    const picture = await run(async (name) => {
      await tools.picture(name, 'samplers of every shape', 'exact');
      return stage.start({ shape: torus }, modules.unset).draw();
    }, engine);
    assertSame(picture, await referencePicture(session, 'unset'));
  });

  it('refuses a texture of the wrong kind', async () => {
    const messages = await run(async () => {
      const { volumes } = await import('/tests/browser/engines/shapes.js');
      const attempt = (name, texture) =>
        tools.drawingFailure(() => {
          const { warp, draw } = stage.start({ shape: torus }, modules.volumes);
          warp.set(name, texture === 'image' ? { width: 1, height: 1 } : stage.textureOf(texture));
          return draw();
        });
      if (stage.sketch) return [await attempt('sky', 'image'), await attempt('sky', volumes.fog)];
      return [
        await attempt('sky', volumes.fog),
        await attempt('counts', volumes.steps),
        await attempt('counts', { ...volumes.counts, smooth: true }),
      ];
    });
    const expected = [
      /"sky" has type samplerCube, but this texture is one for sampler3D/,
      /"counts" has type usampler2D, but this texture is one for isampler2D/,
      /"counts" has type usampler2D, so its texture needs nearest filtering/,
    ];
    if (engine === 'p5') {
      expected.splice(0, 3, /needs a WebGLTexture/, /"sky" has type samplerCube, but its texture/);
      // Binding it is the only way to ask a WebGLTexture for its shape.
      assert.match(session.page.problems.splice(0).join(), /^WebGL: INVALID_OPERATION: bindT[^,]*$/);
    }
    expected.forEach((pattern, at) => assert.match(messages[at], pattern));
  });
}

function testAttributes({ run, engine }) {
  const failureWith = (warp, data) =>
    run(
      (given) => {
        const vertices = torus.vertices.map((vertex) => ({ ...vertex, ...given.data }));
        const object = { shape: { ...torus, vertices }, floatsOnly: true };
        return tools.drawingFailure(stage.start(object, modules[given.warp]).draw);
      },
      { warp, data },
    );

  it('explains integer attributes that it cannot feed', async () => {
    if (engine === 'p5') {
      for (const band of [-1, 0.5, 2 ** 24 + 1]) {
        assert.match(await failureWith('counted', { band }), /whole numbers from 0 to 16777216/);
      }
      return;
    }
    assert.match(await failureWith('counted', {}), /"cell" has type ivec2, .* lacks it: .*Int32/);
    assert.match(await failureWith('counted', { cell: [1, 2] }), /"cell" .* has other data for it/);
  });

  it('refuses a matrix attribute that the engine would feed wrongly', async () => {
    const message = await failureWith('slanted', { slant: [1, 0, 0, 1, 0, 0] });
    assert.match(message, /cannot feed the mat3x2 attribute "slant"/);
  });
}

export function testInputs(session) {
  testStructs(session);
  testSamplers(session);
  testAttributes(session);
}
