// Pixel normals on a sheet of two triangles, against vertex normals on a fine one.
/* global kit, modules, stage */
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { assertMatch, assertNear } from './checks.js';

const pixel = '#pragma normals(pixel)\n';
const ripple = 'position += normal * bump(0.09 * sin(11.0 * uv.x + 4.0 * uv.y));';
const billow = 'position.z += bump(0.1 * cos(3.0 * position.y + position.x));';
const tilt = 'position = mat3(0.9, 0.2, 0.3, -0.3, 1.1, -0.2, -0.2, 0.1, 1.2) * position;';
const gust = '#pragma space(world)\nposition.z += bump(0.1 * sin(3.0 * position.x + 5.0 * uv.y));';
const banded = 'in float stiffness; out float vBand = step(0.4, uv.x) * floor(stiffness) / 7.0; offset.z = 0.0;';
const grain = 'position.z += bump(0.001 * sin(400.0 * position.x) + 0.001 * sin(400.0 * position.y));';

const twins = { ripple, billow, gust, 'tilt+billow': tilt + billow, 'billow+tilt': billow + tilt, 'ripple+billow': ripple + billow };

export const pixelWarps = {
  tilt,
  ...twins,
  ...Object.fromEntries(Object.entries({ ripple, billow, gust, banded, grain }).map(([name, text]) => [`${name}Pixel`, pixel + text])),
};

const placement = { at: [0.2, 0.1, 0], angle: 0.4, size: [1.3, 0.9, 1.6] };
const instances = [{ at: [-1.2, 0, 0], size: [0.8, 1, 1.4] }, { at: [1.2, 0, 0.2], angle: 1, size: [0.8, 0.8, 0.8] }];

/** A title, the warps, their twin with vertex normals, and more about the object. */
const cases = [
  ['a warp of uv and normal', ['ripplePixel'], 'ripple', { placement }],
  ['a normal map', ['ripplePixel'], 'ripple', { placement: { angle: 0.4 }, normalMap: true }],
  ['a world-space warp on a mirrored model', ['gustPixel'], 'gust', { placement: { ...placement, size: [-1.3, 0.9, 1.6] } }],
  ['instances', ['ripplePixel'], 'ripple', { instances }],
  ['a warp with vertex normals before it', ['tilt', 'billowPixel'], 'tilt+billow', { placement }],
  ['a warp with vertex normals after it', ['billowPixel', 'tilt'], 'billow+tilt', { placement }],
  ['two in a stack', ['ripplePixel', 'billowPixel'], 'ripple+billow', { placement }],
];

const sceneCases = [
  ['a physical material', ['ripplePixel'], 'ripple', { placement, material: 'physical' }],
  ['a skin and a morph', ['billowPixel'], 'billow', { bone: { angle: 0.6, at: [0.2, 0.1, 0.2] }, morph: true }],
  ['back faces', ['ripplePixel'], 'ripple', { placement: { size: [1, -1, -1] }, isTwoSided: true }],
];

/** Runs in the page. */
async function drawCase([names, twin, more]) {
  const { dimples, sheet } = await import('/tests/browser/engines/shapes.js');
  function objectOf(divisions) {
    const shape = kit.decorate(sheet(2.4, divisions), () => ({ weight: 1 }));
    const morph = more.morph && { shape: kit.built(shape, { size: [1.4, 0.7, 1] }), influence: 0.6 };
    return { ...more, shape, morph, normalMap: more.normalMap && dimples };
  }
  const builds = [[names, objectOf(1)], [[twin], objectOf(120)], [[twin], objectOf(1)]];
  if (stage.sketch) {
    // The first warp is the innermost.
    return builds.map(([all, object]) => {
      const nest = (sketch) => ({
        draw: (shapes) => all.reduce((inner, name) => () => modules[name](sketch).draw(inner), shapes)(),
      });
      return stage.draw({ objects: [{ ...object, warp: 'nest' }] }, { nest });
    });
  }
  return kit.pictures(builds.map(([all, object]) => () => {
    const mesh = kit.mesh(object);
    if (more.isTwoSided) Object.assign(mesh.material, { side: 2, backFaceCulling: false, twoSidedLighting: true });
    for (const name of all) kit.apply(name, mesh);
  }));
}

export function testPixelNormals({ engine, enginePackage, run }) {
  for (const [title, ...given] of engine === 'p5' ? cases : [...cases, ...sceneCases]) {
    // That release has no normal maps.
    if (enginePackage === 'p5-oldest' && given[2].normalMap) continue;
    it(`has pixel normals with ${title}`, async () => assertMatch(await run(drawCase, given)));
  }
}

/** Runs in the page. Each engine reads a varying in its own way. */
async function drawBands(engine) {
  const { sheet } = await import('/tests/browser/engines/shapes.js');
  const shape = kit.decorate(sheet(2.4, 1), () => ({ stiffness: 7 }));
  function cut() {
    const mesh = kit.mesh({ shape, material: 'unlit' });
    kit.apply('bandedPixel', mesh, {}, engine === 'three' ? { fragment: 'diffuseColor.rgb *= vBand;' } : {});
    const { TSL } = stage.namespace;
    if (engine === 'tsl') mesh.material.colorNode = TSL.materialColor.mul(TSL.varyingProperty('float', 'vBand'));
    if (engine !== 'babylon') return;
    class Band extends stage.namespace.MaterialPluginBase {
      getCustomCode(kind) {
        return kind === 'fragment' ? { CUSTOM_FRAGMENT_MAIN_END: 'gl_FragColor.rgb *= vBand;' } : null;
      }
    }
    new Band(mesh.material, 'band', 200, {})._enable(true);
  }
  const part = (share) => () => kit.mesh({ shape, material: 'unlit', placement: { at: [1.2 * (1 - share), 0, 0], size: [share, 1, 1] } });
  return kit.pictures([cut, part(0.6), part(1)]);
}

export function testPixelMaterials({ engine, run }) {
  it('gives a varying for each pixel', async () => assertMatch(await run(drawBands, engine)));

  // Two waves of steepness 0.4 have a mean square slope of 0.16.
  it('adds the slope that is too fine to see to the roughness', async () => {
    assertMatch(await run(async () => {
      const { sheet } = await import('/tests/browser/engines/shapes.js');
      const glossy = (roughness, name) => () => {
        const mesh = kit.mesh({ shape: sheet(5, 1), material: 'physical' });
        Object.assign(mesh.material, { roughness, metalness: 0.8, metallic: 0.8 });
        if (name) kit.apply(name, mesh);
      };
      return kit.pictures([glossy(0.3, 'grainPixel'), glossy((0.3 ** 4 + 0.16) ** 0.25), glossy(0.3)]);
    }));
  });

  it('bakes the normals that the pixels have', async () => {
    const [found, expected] = await run(() => ['ripplePixel', 'ripple'].map((name) => {
      kit.begin();
      const mesh = kit.mesh({ shape: kit.cloth });
      return stage.bakedVertices(kit.apply(name, mesh), mesh).map(({ normal }) => normal);
    }));
    assertNear(found, expected, 1e-6);
    assert.ok(found.some(([x]) => x > 0.3));
  });

  it('refuses to move along a normal that only the pixels have', async () => {
    const stack = () => {
      kit.begin();
      const mesh = kit.mesh();
      for (const name of ['ripplePixel', 'puff']) kit.apply(name, mesh);
    };
    await assert.rejects(run(stack), /it reads "normal", which "warp" has only for each pixel/);
  });
}
