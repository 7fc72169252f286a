// Tests of what a module returns, which is alike in every engine.
/* global modules, stage, tools, torus */
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { assertDifferent, assertSame } from './pictures.js';

/** The reference's picture of a torus with a warp, or with none. */
export function referencePicture({ run }, warp, values) {
  return run(
    (object) => {
      const whole = { shape: torus, ...object };
      return stage.draw({ objects: [object.warp ? tools.baked(whole) : whole] }, {});
    },
    { warp, values },
  );
}

export function testUniforms(session) {
  const { run } = session;

  it('starts uniforms at their defaults, or at zero', async () => {
    const values = await run(() => ({
      ...stage.start({ shape: torus }, modules.mixer).warp.uniforms,
    }));
    assert.deepEqual(values.diffuse.map(Math.fround), [Math.fround(0.1), 0, 0]);
    assert.deepEqual([values.world, values.uSpecular], [1, true]);
    assert.deepEqual([values.color, values.gates, values.single], [[0, 0, 0], [false, false], [0]]);
  });

  it('has values of its own for each call, which set() and properties change', async () => {
    const [steps, other] = await run(() => {
      const [{ warp }, second] = [{ world: 3 }, {}].map((values) =>
        stage.start({ shape: torus }, modules.mixer, values),
      );
      const valuesOf = ({ uniforms }) => [uniforms.world, uniforms.varyingAmount, uniforms.uSpecular];
      const changes = [
        () => {},
        () => warp.set('varyingAmount', 0.5),
        () => warp.set({ world: 2, varyingAmount: null, uSpecular: false }),
        () => (warp.uniforms.varyingAmount = 4),
        () => warp.set('world', null),
      ];
      const seen = changes.map((change) => {
        change();
        return valuesOf(warp);
      });
      return [seen, valuesOf(second.warp)];
    });
    assert.deepEqual(steps, [[3, 1, true], [3, 0.5, true], [2, 1, false], [2, 4, false], [1, 4, false]]);
    assert.deepEqual(other, [1, 1, true]);
  });

  it("keeps arrays and the engine's vectors by reference", async () => {
    const kept = await run(() => {
      const values = { color: stage.vector(1, 2, 3), gates: [true, false] };
      const { uniforms } = stage.start({ shape: torus }, modules.mixer, values).warp;
      return [uniforms.color === values.color, uniforms.gates === values.gates];
    });
    assert.deepEqual(kept, [true, true]);
  });

  const takenOver = {
    clock: { time: 2, millis: 2000 },
    viewer: { mouse: [-1, 0.5], resolution: [100, 200], pixelDensity: 3, cameraPosition: [1, -2, 4] },
  };
  it('lets a program take over each built-in input, and hand it back', async () => {
    for (const [module, values] of Object.entries(takenOver)) {
      const { picture, taken, handedBack } = await run(async (given) => {
        const { warp, draw } = stage.start({ shape: torus }, modules[given.module]);
        const names = Object.keys(given.values);
        const read = () => names.map((name) => warp.uniforms[name]);
        for (const name of names) warp.set(name, given.values[name]);
        const found = { picture: await draw(), taken: read() };
        for (const name of names) warp.set(name, null);
        return { ...found, handedBack: read() };
      }, { module, values });
      assertSame(picture, await referencePicture(session, module, values));
      assert.deepEqual(taken, Object.values(values));
      assert.deepEqual(handedBack, taken.map(() => null));
    }
  });

  it('follows values from frame to frame, and a vector by reference', async () => {
    const frames = await run(async () => {
      const by = stage.vector(0, 0.5, 0);
      const { warp, draw } = stage.start({ shape: torus }, modules.shift, { by });
      const changes = [
        () => {},
        () => (by.x = -1),
        () => (warp.uniforms.by = Float32Array.of(0, 0, 1)),
        () => warp.set({ by: null }),
      ];
      const pictures = [];
      for (const change of changes) {
        change();
        pictures.push(await draw());
      }
      return pictures;
    });
    const expected = [[0, 0.5, 0], [-1, 0.5, 0], [0, 0, 1], undefined];
    for (const [index, by] of expected.entries()) {
      assertSame(frames[index], await referencePicture(session, 'shift', { by }));
    }
  });

  it('feeds the time from the clock', async () => {
    const { picture, millis } = await run(async () => {
      performance.now = () => 4321;
      try {
        const { draw } = stage.start({ shape: torus }, modules.clock);
        return { picture: await draw(), millis: stage.millis() };
      } finally {
        delete performance.now;
      }
    });
    assertSame(picture, await referencePicture(session, 'clock', { time: millis / 1000 }));
  });

  it('draws a texture that was never set as black', async () => {
    const picture = await run(async (engine) => {
      // Other textures have been bound before it.
      await tools.picture(engine, 'a height map', 'exact');
      await tools.picture(engine, 'a texture and a normal map', 'exact');
      return stage.start({ shape: torus }, modules.terrain).draw();
    }, session.engine);
    assertSame(picture, await referencePicture(session));
  });

  const mistakes = [
    ['twist', 'rat', 1, 'there is no uniform "rat"; it has rate'],
    ['wave', 'constructor', 1, 'there is no uniform "constructor"; it has none'],
    ['twist', 'rate', '1', '"rate" has type float, so it needs a finite number'],
    ['twist', 'rate', NaN, '"rate" has type float, so it needs a finite number'],
    ['twist', 'rate', undefined, '"rate" has type float, so it needs a finite number'],
    ['shift', 'by', [1, 2], '"by" has type vec3, so it needs 3 finite numbers'],
    ['mixer', 'world', 1.5, '"world" has type int, so it needs a whole number'],
    ['mixer', 'gates', true, '"gates" has type bool[2], so it needs 2 booleans'],
    ['terrain', 'heights', 'hills.png', '"heights" is a sampler2D, so it needs a texture'],
  ];
  it('explains a wrong name or value, however it is set', async () => {
    for (const [module, name, value, message] of mistakes) {
      const messages = await run(
        (given) => {
          const values = { [given.name]: given.value };
          const { warp } = stage.start({ shape: torus }, modules[given.module]);
          return [
            () => warp.set(given.name, given.value),
            () => Object.assign(warp.uniforms, values),
            () => stage.start({ shape: torus }, modules[given.module], values),
          ].map(tools.failure);
        },
        { module, name, value },
      );
      assert.deepEqual(messages, Array(3).fill(`warp "warp": ${message}`));
    }
  });
}

/** For the engines in which a warp goes on a material. */
export function testMaterials(session) {
  const { run } = session;

  it('takes a warp off a material that has been drawn, and puts others on', async () => {
    const [removed, again, other] = await run(async () => {
      const { mesh, warp, draw } = stage.start({ shape: torus }, modules.twist);
      await draw();
      warp.remove();
      const plain = await draw();
      const second = modules.twist(stage.namespace, [mesh], { rate: -1 });
      const retwisted = await draw();
      second.remove();
      modules.wave(stage.namespace, mesh.material);
      return [plain, retwisted, await draw()];
    });
    assertSame(removed, await referencePicture(session));
    assertSame(again, await referencePicture(session, 'twist', { rate: -1 }));
    assertSame(other, await referencePicture(session, 'wave'));
    assertDifferent(removed, other);
  });

  it('takes a parent, a material or an array, and removes only what one call was given', async () => {
    const steps = await run((engine) => {
      const { MaterialPluginBase } = stage.namespace;
      // The least that each engine's page asks for.
      const least = {
        three: {},
        babylon: { MaterialPluginBase },
        tsl: stage.namespace,
      };
      const apply = (target) => modules.twist(least[engine], target);
      stage.createScene?.();
      const meshes = Array.from({ length: 5 }, () => stage.meshOf({ shape: torus }));
      const [parent, child, owner, listed, added] = meshes;
      if (engine === 'babylon') parent.addChild(child);
      else parent.add(child);
      // `bake` goes by all the warps of a mesh, so one that moves nothing shows any other.
      function isWarped(mesh) {
        const probe = modules.shift(least[engine], mesh, { by: [0, 0, 0] });
        const heights = stage.bakedVertices(probe, mesh).map(({ position }) => position[2]);
        probe.remove();
        return heights.some((height, at) => Math.abs(height - torus.vertices[at].position[2]) > 0.01);
      }
      const warp = apply(parent);
      const changes = [
        () => {},
        () => apply(owner.material),
        () => apply([listed]),
        () => warp.add(added),
        () => warp.remove(),
      ];
      return changes.map((change) => {
        change();
        return meshes.map(isWarped).map(Number).join('');
      });
    }, session.engine);
    assert.deepEqual(steps, ['11000', '11100', '11110', '11111', '00110']);
  });

  it('warps a material once, however often it is added', async () => {
    const picture = await run(() => {
      const { mesh, warp, draw } = stage.start({ shape: torus }, modules.twist);
      warp.add([mesh, mesh.material]);
      return draw();
    });
    assertSame(picture, await referencePicture(session, 'twist'));
  });

  it("lets a new warp take the place of the one that a material's clone has", async () => {
    const picture = await run(() => {
      const { mesh, draw } = stage.start({ shape: torus }, modules.twist);
      mesh.material = mesh.material.clone('clone');
      modules.wave(stage.namespace, mesh);
      return draw();
    });
    assertSame(picture, await referencePicture(session, 'wave'));
  });

  it('explains wrong arguments', async () => {
    const messages = await run(() => {
      const { mesh } = stage.start({ shape: torus }, modules.twist);
      const calls = [[mesh], [stage.namespace], [stage.namespace, []]];
      return calls.map((args) => tools.failure(() => modules.wave(...args)));
    });
    const isOptional = session.engine === 'three';
    assert.match(messages[0], isOptional ? /nothing was thrown/ : /the first argument must be (THREE|BABYLON)/);
    assert.match(messages[1], /expected an? \w+, a Material or an array/);
    assert.match(messages[2], /there is no material/);
  });
}
