// An attribute or a varying with a name that an engine has works, or gets an error that names it.
/* global names, stage, torus */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import { assertDifferent, assertSame } from './engines/pictures.js';
import { outputFolder, startBrowser, warpc, warpcPath } from './harness.js';

const folder = outputFolder('names');
let browser;
let moduleCount = 0;
before(async () => (browser = await startBrowser()));
after(() => browser?.close());

const withVarying = (name, type = 'vec3') => `out ${type} ${name}; ${name} = ${type}(time); vec3(0)`;
const withAttribute = (name, type = 'float') =>
  `in ${type} ${name}; offset.y = 0.3 * detach(float(${name}));`;

/** Gives the address of the module. */
function compile(engine, source) {
  const file = `${moduleCount++}.js`;
  warpc(['-e', source, '-t', engine, '-o', path.join(folder, file)]);
  return `/build/browser/names/${file}`;
}

async function openStage(engine) {
  const page = await browser.open('/');
  await page.evaluate(async (name) => {
    const load = (file) => import(`/tests/browser/engines/${file}.js`);
    window.stage = await load(name);
    [window.names, window.torus] = [await load('names'), (await load('shapes')).torus()];
  }, engine);
  return page;
}

/** What warpc makes of a name: `always` if the target refuses it, and `lit` if it warns. */
function verdictOn(engine, name) {
  const source = `out mat2 ${name} = mat2(1); vec3(0)`;
  const flags = ['--check', '--no-validate', '-t', engine];
  const { status, stderr } = spawnSync(warpcPath, [...flags, '-e', source], { encoding: 'utf8' });
  if (/own shaders|for itself/.test(stderr)) return 'always';
  if (stderr.includes('any lit material')) return 'lit';
  return status === 0 ? 'free' : 'illegal';
}

/** These vary with the scene or with the warp, so the module finds them. */
const leftToModule = /^([A-Z]{2}|_gl_|warpc[A-Z_]|(w_)?standIn)/;

/** Draws a torus with a module, and gives what is thrown. */
async function thrownBy({ address, object = {}, material, kind = 'Mesh' }) {
  const { default: applyWarp } = await import(address);
  try {
    if (material) {
      const THREE = stage.namespace;
      const mesh = new THREE[kind](stage.meshOf({ shape: torus }).geometry, new THREE[material]());
      applyWarp(THREE, mesh);
      stage.drawMeshes([mesh]);
      return undefined;
    }
    const { mesh, draw } = stage.start({ shape: torus, ...object }, applyWarp);
    // Babylon.js builds its shaders over several frames.
    const scene = mesh?.getScene?.();
    for (let frame = 0; scene && frame < 600 && !scene.isReady(); frame++) {
      scene.render();
      await new Promise(requestAnimationFrame);
    }
    if (!scene) draw();
    return undefined;
  } catch (error) {
    return error.message;
  }
}

const clashes = {
  three: [
    { name: 'vNormal', warp: withVarying },
    { name: 'PI', warp: withAttribute },
    { name: 'size', warp: withAttribute, material: 'PointsMaterial', kind: 'Points' },
    { name: 'scale', warp: withAttribute, material: 'LineDashedMaterial', kind: 'Line' },
    { name: 'instanceMatrix', warp: withAttribute, object: { instances: [{}] } },
    { name: 'USE_INSTANCING', warp: withAttribute, object: { instances: [{}] } },
  ],
  p5: [
    { name: 'vNormal', warp: withVarying },
    { name: 'WEBGL2', warp: withAttribute },
  ],
  babylon: [
    { name: 'vNormalW', warp: withVarying },
    { name: 'vDiffuseColor', warp: withAttribute },
    { name: 'NORMAL', warp: withAttribute },
  ],
};

const harmless = {
  three: [
    { name: 'vNormal', warp: withVarying, material: 'MeshBasicMaterial' },
    ...['size', 'scale', 'opacity', 'transformed'].map((name) => ({ name, warp: withAttribute })),
  ],
  p5: [{ name: 'size', warp: withAttribute }],
  babylon: ['attribute1', 'my_attribute', 'varyingAmount', 'not_varying'].flatMap((name) => [
    { name, warp: withAttribute },
    { name, warp: withVarying },
  ]),
};

for (const engine of ['three', 'p5', 'babylon']) {
  describe(`names in ${engine}`, () => {
    it('are refused where no material takes them, and warned of where no lit one does', async () => {
      const page = await openStage(engine);
      const words = await page.evaluate(
        async ([name, address]) => names.loadShaders(name, (await import(address)).default),
        [engine, compile(engine, withVarying('standIn', 'float'))],
      );
      const verdicts = words
        .filter((word) => !leftToModule.test(word))
        .map((word) => [word, verdictOn(engine, word)]);
      const having = (...kinds) =>
        verdicts.filter(([, verdict]) => kinds.includes(verdict)).map(([word]) => word);
      const tried = having('always', 'lit', 'free');
      const taken = await page.evaluate((list) => names.takenNames(list), tried);
      assert.deepEqual({ always: having('always'), lit: having('lit') }, taken);
      page.expectNoProblems();
      await page.close();
    });

    it('work where the material has no use for them', async () => {
      const page = await openStage(engine);
      for (const { name, warp, ...scene } of harmless[engine]) {
        const address = compile(engine, warp(name));
        assert.equal(await page.evaluate(thrownBy, { ...scene, address }), undefined, name);
        page.expectNoProblems();
      }
      await page.close();
    });

    it('throw an error where it has', async () => {
      for (const { name, warp, ...scene } of clashes[engine]) {
        const page = await openStage(engine);
        const address = compile(engine, warp(name));
        const message = await page.evaluate(thrownBy, { ...scene, address });
        assert.match(String(message), new RegExp(`"${name}" cannot be used with .*rename it`));
        await page.close();
      }
    });
  });
}

for (const engine of ['three', 'babylon']) {
  it(`gives a warp the part that it declares of the tangent of ${engine}`, async () => {
    const page = await openStage(engine);
    const draw = (source) =>
      page.evaluate(
        async (address) => {
          const { dimples } = await import('/tests/browser/engines/shapes.js');
          const object = { shape: torus, normalMap: dimples };
          return stage.start(object, (await import(address)).default).draw();
        },
        compile(engine, source),
      );
    const whole = await draw('in vec4 tangent; offset = 0.5 * detach(tangent.xyz);');
    assertSame(whole, await draw('in vec3 tangent; offset = 0.5 * detach(tangent);'));
    assertDifferent(whole, await draw('vec3(0)'));
    page.expectNoProblems();
    await page.close();
  });
}

it('feeds an attribute whose name holds a keyword that Babylon.js rewrites', async () => {
  const page = await openStage('babylon');
  const draw = (name) =>
    page.evaluate(
      async ([address, attribute]) => {
        const started = stage.start({ shape: torus }, (await import(address)).default);
        const values = torus.vertices.map(() => 1);
        started.mesh.setVerticesData(attribute, values, false, 1);
        return started.draw();
      },
      [compile('babylon', withAttribute(name)), name],
    );
  const expected = await draw('lift');
  for (const name of ['varyingLift', 'attributeLift', 'warp_varying']) {
    assertSame(expected, await draw(name));
  }
  page.expectNoProblems();
  await page.close();
});
