// A warp lives with other libraries, and with what a program does to its meshes afterwards.
/* global kit, modules, stage */
import assert from 'node:assert/strict';
import path from 'node:path';
import { it } from 'node:test';
import { build } from 'esbuild';
import { countPixels } from '../engines/pictures.js';
import { assertMatch, assertSameRays } from './checks.js';

export function testLaterChanges({ run, engine }) {
  it('keeps the warp on a mesh that is given another material, until it is removed', async () => {
    const pictures = await run(async () => {
      const other = () => kit.mesh({ material: 'physical', placement: { at: [2.2, 0, 0] } });
      const swapped = (isRemoved) => async () => {
        const mesh = kit.mesh();
        const warp = kit.apply('lean', mesh);
        await kit.draw();
        mesh.material = other().material;
        if (isRemoved) await kit.draw().then(warp.remove);
      };
      const expected = (isRemoved) => () => {
        const mesh = kit.mesh({ material: 'physical' });
        if (!isRemoved) kit.apply('lean', mesh);
        other();
      };
      return kit.pictures([swapped(false), expected(false), swapped(true), expected(true)], true);
    });
    assertMatch(pictures.slice(0, 3));
    assertMatch(pictures.slice(2));
  });

  if (engine === 'babylon') return;

  it('leaves a sprite in a model alone', async () => {
    assertMatch(await run(() => {
      const sprite = () => kit.keep(new stage.namespace.Sprite(new stage.namespace.SpriteMaterial({ color: 'red' })));
      return kit.pictures([() => kit.apply('lean', kit.group([kit.mesh(), sprite()])), () => kit.apply('lean', kit.mesh()) && sprite()]);
    }));
  });

  it('keeps the warp under callbacks that are assigned later, and gives them back', async () => {
    const { pictures, calls, isBack } = await run(async () => {
      const found = { calls: 0 };
      async function hooked() {
        const mesh = kit.mesh();
        const warps = ['lean', 'bob'].map((name) => kit.apply(name, mesh));
        const count = () => found.calls++;
        mesh.onBeforeRender = mesh.onBeforeShadow = mesh.onAfterRender = mesh.material.onBeforeRender = count;
        found.undo = () => warps.forEach((warp) => warp.remove()) ?? mesh.onBeforeRender === count;
      }
      const drawn = await kit.pictures([hooked, () => kit.apply('lean+bob', kit.mesh())], true);
      return { pictures: drawn, calls: found.calls, isBack: found.undo() };
    });
    assertMatch(pictures);
    assert.ok(calls >= 3 && isBack);
  });
}

export function testFloatingOrigin({ run }) {
  it('keeps a warp where it is in the world under a floating origin', async () => {
    const [floating, fixed] = await run(async () => {
      const results = [];
      for (const useFloatingOrigin of [true, false]) {
        kit.begin(true, { useFloatingOrigin });
        const meshes = [kit.mesh(), kit.mesh({ instances: [{ at: [2, 0, 0] }] }), kit.mesh({ placement: { at: [-2, 0, 0] } })];
        kit.apply('wind', meshes.slice(0, 2));
        kit.apply('placed', kit.group([meshes[2]]));
        results.push({ picture: await kit.draw(), rays: kit.distances(meshes) });
      }
      return results;
    });
    assertMatch([floating.picture, fixed.picture]);
    assertSameRays([floating.rays, fixed.rays]);
  });
}

export function testLaterNodes({ run }) {
  it('keeps the warp after a positionNode that is assigned later', async () => {
    assertMatch(await run(() => {
      const { positionLocal, vec3 } = stage.namespace.TSL;
      async function assigned() {
        const mesh = kit.mesh();
        kit.apply('lean', mesh);
        await kit.draw();
        mesh.material.positionNode = positionLocal.add(vec3(0, 0.8, 0));
      }
      return kit.pictures([assigned, () => kit.apply('lean', kit.mesh({ shape: kit.built(kit.ring, { at: [0, 0.8, 0] }) }))], true);
    }));
  });
}

export function testNodesHandler({ run }) {
  it("warps meshes and their shadows under WebGLRenderer's handler of nodes", async () => {
    assertMatch(await run(async () => {
      const THREE = stage.namespace;
      const { WebGLRenderer } = await import('/tests/browser/node_modules/three/build/three.module.js');
      const renderer = new WebGLRenderer();
      renderer.setNodesHandler(new (await stage.addOn('tsl/WebGLNodesHandler'))());
      renderer.shadowMap.enabled = true;
      return ['warped', 'baked', 'plain'].map((kind) => {
        kit.begin(true);
        const meshes = kit.row(2);
        const [wall] = kit.topLevel();
        wall.material = new THREE.MeshPhongNodeMaterial();
        meshes[0].material = meshes[1].material = new THREE.MeshPhongNodeMaterial({ color: 'orange' });
        const warps = [kit.apply('lean', meshes), kit.apply('wind', meshes[1])];
        warps[0].of(meshes[0]).set('amount', -0.8);
        if (kind === 'baked') for (const mesh of meshes) mesh.geometry = warps[0].bake(mesh);
        if (kind !== 'warped') for (const warp of warps) warp.remove();
        const light = Object.assign(new THREE.DirectionalLight('white', 3), { castShadow: true });
        light.position.set(2, 2, 6);
        renderer.render(new THREE.Scene().add(light, ...kit.topLevel()), stage.camera);
        return renderer.domElement.toDataURL();
      });
    }));
  });
}

/** Bundles the other libraries, round the page's own three.js. */
export function bundleLibraries(folder) {
  const contents = `export { Text } from 'troika-three-text';
    export { default as CustomShaderMaterial } from 'three-custom-shader-material/vanilla';`;
  const three = '/tests/browser/node_modules/three/build/three.module.js';
  const external = { name: 'three', setup: ({ onResolve }) => onResolve({ filter: /^three$/ }, () => ({ path: three, external: true })) };
  const stdin = { contents, resolveDir: import.meta.dirname };
  return build({ stdin, bundle: true, format: 'esm', plugins: [external], outfile: path.join(folder, 'libraries.js') });
}

export function testHooks({ run }) {
  const tint = (shader) => {
    shader.fragmentShader = shader.fragmentShader.replace('#include <dithering_fragment>', 'gl_FragColor.r *= 0.3;');
  };
  const ways = {
    replaces: (material, hook) => (material.onBeforeCompile = hook),
    chains(material, hook) {
      const before = material.onBeforeCompile;
      material.onBeforeCompile = (shader) => [before(shader), hook(shader)];
    },
  };
  for (const [verb, way] of Object.entries(ways)) {
    it(`keeps the warp under a later hook that ${verb} the one before, and the hook without the warp`, async () => {
      const pictures = await run(`(${async (install, hook) => {
        const later = (isRemoved) => async () => {
          const mesh = kit.mesh();
          const warp = kit.apply('tinted', mesh);
          await kit.draw();
          install(mesh.material, hook);
          mesh.material.needsUpdate = true;
          if (isRemoved) await kit.draw().then(warp.remove);
        };
        const expected = (x) => () => (kit.mesh({ placement: { at: [x, 0, 0] } }).material.onBeforeCompile = hook);
        return kit.pictures([later(false), expected(0.2), later(true), expected(0)], true);
      }})(${String(way).replace(/^chains/, 'function')}, ${tint})`);
      assertMatch(pictures.slice(0, 3));
      assertMatch(pictures.slice(2));
    });
  }

  it('compiles ahead the shader that it draws', async () => {
    const [compiled, drawn] = await run(() => {
      kit.begin();
      const model = kit.group([kit.mesh({ material: 'unlit' })]);
      kit.apply('swell', model);
      const scene = new stage.namespace.Scene().add(model);
      return ['compile', 'render'].map((call) => {
        stage.renderer[call](scene, stage.camera);
        return stage.renderer.info.programs.length;
      });
    });
    assert.equal(drawn, compiled);
  });

  it("colours by a varying in one line, with no namespace", async () => {
    assertMatch(await run(() => {
      const line = 'diffuseColor.rgb = vec3(vLift, 0.2, 1.0 - vLift);';
      function byHook() {
        const mesh = kit.mesh();
        mesh.material.onBeforeCompile = (shader) => {
          shader.fragmentShader = `in float vLift;\n${shader.fragmentShader.replace('#include <color_fragment>', line)}`;
        };
        modules.tinted(mesh);
      }
      return kit.pictures([() => modules.tinted(kit.mesh(), {}, { fragment: line }), byHook, () => modules.tinted(kit.mesh())], true);
    }));
  });
}

export function testLibraries({ run }) {
  it("keeps the warp through three.js's cascaded shadows", async () => {
    assertMatch(await run(async () => {
      const CSM = await stage.addOn('csm/CSM');
      return [true, false].map((isWarped) => {
        kit.begin(true);
        const mesh = kit.mesh();
        const warp = kit.apply('lean', mesh);
        if (!isWarped) mesh.geometry = warp.bake(mesh);
        if (!isWarped) warp.remove();
        const parent = new stage.namespace.Scene().add(...kit.topLevel());
        const cascades = new CSM({ camera: stage.camera, parent, cascades: 2, maxFar: 12, shadowMapSize: 512, lightDirection: stage.vector(-1, -1, -3).normalize() });
        for (const { material } of kit.topLevel()) cascades.setupMaterial(material);
        cascades.update();
        stage.renderer.render(parent, stage.camera);
        return stage.renderer.domElement.toDataURL();
      });
    }));
  });

  it('keeps the warp through an update of a CustomShaderMaterial', async () => {
    assertMatch(await run(async () => {
      const { CustomShaderMaterial } = await import('/build/browser/scene/libraries.js');
      const shaders = (green) => ({ fragmentShader: `void main() { csm_DiffuseColor = vec4(1, ${green}, 0, 1); }`, vertexShader: 'void main() { csm_Position.y += 0.5; }' });
      async function updated() {
        const material = new CustomShaderMaterial({ baseMaterial: stage.namespace.MeshPhongMaterial, ...shaders(0) });
        kit.apply('lean', Object.assign(kit.mesh(), { material }));
        await kit.draw();
        material.update(shaders(1));
      }
      const expected = () => {
        const mesh = kit.mesh({ shape: kit.built(kit.ring, { at: [0, 0.5, 0] }) });
        mesh.material.color.setRGB(1, 1, 0);
        kit.apply('lean', mesh);
      };
      return kit.pictures([updated, expected]);
    }));
  });

  it("warps troika's Text, with an outline too", async () => {
    const pictures = await run(async () => {
      const { Text } = await import('/build/browser/scene/libraries.js');
      const font = new URL('/tests/browser/node_modules/three-oldest/examples/fonts/ttf/kenpixel.ttf', location).href;
      const write = (x, by, isRemoved) => async () => {
        const text = kit.keep(Object.assign(new Text(), { text: 'WARP', font, fontSize: 1, anchorX: 'center', outlineWidth: 0.05, outlineColor: 'red' }));
        text.position.x = x;
        const warp = by && kit.apply('shift', text, { by });
        await new Promise((resolve) => text.sync(resolve));
        if (isRemoved) await kit.draw().then(warp.remove);
      };
      return kit.pictures([write(0, [0.5, 0, 0]), write(0.5), write(0, [0.5, 0, 0], true), write(0)]);
    });
    assert.ok(countPixels(pictures[0], ([red, green]) => red > 200 && green < 50) > 200);
    assertMatch(pictures.slice(0, 3));
    assertMatch(pictures.slice(2));
  });
}
