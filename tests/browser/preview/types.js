// The preview's structs, blocks, integers and samplers, each against the same warp with constants.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { PNG } from 'pngjs';
import {
  assertAlike, assertNear, choose, COARSE, dropFiles, field, greys, notices, picture, pixelAt,
  shellWords, silhouette, usePreviews,
} from './driver.js';

const { preview } = usePreviews('preview-types', COARSE);

const AGGREGATES = `
  struct Wave { vec2 direction; float heights[2]; };
  uniform Wave swell = Wave(vec2(0.1, 0), float[2](0.0, 0.0)), waves[2], single[1];
  uniform uint seed = 4000000000u;
  uniform uvec2 cell;
  uniform mat3x2 shear;
  layout(std140) uniform Frame { float level; bool on; mat2x3 lift; vec2 pins[2]; int count; Wave wave; } frame;
  layout(std140) uniform Clock { uint ticks; float time; };
  position.xy = shear * position;
  offset = frame.lift * vec2(0, 0.2) + vec3(frame.level, frame.on ? 0.2 : 0.0, 0);
  offset.xy += swell.direction + waves[1].direction - waves[0].direction + frame.pins[1] - frame.pins[0];
  offset.x += waves[1].heights[0] + frame.wave.heights[1] + single[0].heights[1] + time;
  offset.y += 0.1 * (float((seed & 7u) + cell.y + (ticks >> 31)) + float(frame.count));`;

// Each moves the mesh, so the constants below match only if every control works.
const CHANGES = {
  'swell.direction.x': '-0.3',
  'waves[1].direction.y': '-0.4',
  'waves[1].heights[0]': '0.2',
  'single[0].heights[1]': '-0.2',
  seed: '4000000003',
  'cell.y': '1',
  'shear[2][0]': '0.5',
  'frame.level': '0.3',
  'frame.on': true,
  'frame.lift[1][0]': '-2',
  'frame.pins[1].y': '-0.2',
  'frame.count': '-3',
  'frame.wave.heights[1]': '0.3',
  ticks: '3000000000',
  time: '0.2',
};

async function unfoldAll(page) {
  const folded = page.locator('details:not([open]) > summary');
  while (await folded.count()) await folded.first().click();
}

test('members of structs and blocks have controls, and the copied flags give the same picture', async () => {
  const [drawn, flags] = await preview(AGGREGATES, async (page) => {
    await picture(page);
    await unfoldAll(page);
    await field(page, 'time follows the time').uncheck();
    for (const [label, value] of Object.entries(CHANGES)) {
      await (value === true ? field(page, label).check() : field(page, label).fill(value));
    }
    return [await picture(page), await field(page, 'Flags').textContent()];
  });
  assertAlike(await preview(AGGREGATES, picture, { flags: shellWords(flags) }), drawn, 'with --set');
  const byHand = 'position.x += 0.5 * position.z; offset = vec3(0.1, 0, 0);';
  assertAlike(await preview(byHand, picture), drawn, 'constants');
});

test('a uint stays within its limits', () =>
  preview('uniform uint count;\n#pragma range(count, -5, 5)\noffset.x = float(count);', async (page) => {
    assert.equal(await field(page, 'count slider').getAttribute('min'), '0');
    await field(page, 'count').fill('-3');
    assert.equal(await field(page, 'Flags').textContent(), '--set count=0u');
    await field(page, 'count').fill('1e12');
    assert.equal(await field(page, 'Flags').textContent(), '--set count=4294967295u');
  }));

test('integer attributes take whole values, beside flat and array varyings', async () => {
  const source = `in ivec2 cell; in uint band; flat out uint vBand; out vec2 vCells[2];
    vBand = band;
    vCells = vec2[2](vec2(cell), vec2(0));
    offset.xy = 0.1 * vec2(cell) + vec2(0, 0.1 * float(band >> 30));`;
  const drawn = await preview(source, async (page) => {
    await field(page, 'cell.x').fill('-3');
    await field(page, 'cell.y').fill('0');
    await choose(page, 'cell fade', 'Y');
    await field(page, 'band').fill('4000000000');
    return picture(page);
  }, { settings: { edges: 23 } });
  const byHand = 'offset.xy = detach(vec2(0.1 * floor(0.5 - 1.5 * (position.y + 1)), 0.3));';
  assertAlike(drawn, await preview(byHand, picture, { settings: { edges: 23 } }), 'constants');
});

test('a warp that reads gl_InstanceID is drawn several times', async () => {
  const source = 'position = 0.1 * position + vec3(0.3 * float(gl_InstanceID), 0.00001 * detach(float(gl_VertexID)), 0);';
  await preview(source, async (page) => {
    const four = silhouette(await picture(page));
    await field(page, 'Instances').fill('1');
    assertNear(four.area / silhouette(await picture(page)).area, 4, 0.15);
    await page.waitForURL(/instances=1/);
  });
  await preview('vec3(0)', async (page) => assert.equal(await field(page, 'Instances').count(), 0));
});

const SAMPLERS = `
  struct Map { usampler2D counts; float gain; };
  uniform samplerCube sky;
  uniform sampler3D fog;
  uniform sampler2DArray pages;
  uniform isampler3D cells;
  uniform sampler2D layers[2];
  uniform Map map;
  offset.x = texture(sky, vec3(0, -1, 0)).r - texture(fog, vec3(0.5, 0.25, 0.75)).r + texture(layers[1], vec2(0.4)).r;
  offset.y = texture(pages, vec3(0.4, 0.4, 2)).r - float(texelFetch(cells, ivec3(0, 0, 1), 0).r) / 255.0;
  offset.y += float(texelFetch(map.counts, ivec2(0), 0).r) / 255.0 - texture(layers[0], vec2(0.4)).r;`;

const IMAGES = {
  sky: greys(6, 0, 10, 20, 153, 40, 50),
  fog: greys(2, 0, 0, 10, 10, 20, 20, 102, 102),
  pages: greys(1, 0, 10, 51),
  cells: greys(2, 0, 204),
  'layers[0]': greys(1, 0),
  'layers[1]': greys(1, 51),
  'map.counts': greys(1, 255, 102),
};

test('every kind of sampler takes an image', async () => {
  const drawn = await preview(SAMPLERS, async (page) => {
    await dropFiles(page, { 'wide.png': greys(2, 0, 0) }, '[data-sampler="sky"]');
    await page.getByText('Cannot use wide.png: a cube takes one square').waitFor();
    for (const [name, image] of Object.entries(IMAGES)) {
      await dropFiles(page, { 'grey.png': image }, `[data-sampler="${name}"]`);
    }
    return picture(page);
  });
  assertAlike(drawn, await preview('vec3(0.4, -0.2, 0)', picture), 'constants');
});

function deepPng(width, levels, options) {
  const data = Buffer.from(new Uint16Array(levels).buffer);
  const image = { width, height: levels.length / width / (options.colorType ? 4 : 1), data };
  return PNG.sync.write(image, { bitDepth: 16, inputColorType: options.colorType, inputHasAlpha: options.colorType > 0, ...options });
}

// Made by netpbm, with 16 bits and interlaced: 5 by 5 greys, of which the nth is 30000 + 7 n².
const INTERLACED =
  'iVBORw0KGgoAAAANSUhEUgAAAAUAAAAFEAAAAAGPk5XsAAAARklEQVQImWMoNWAoXcDYoMBygaHUh4lXgbH8DZMJYw5jqTmDBQuzB2MAsysDmwJj6X1GX4ZohkzGcsbqcMabjM8ZvzIyAwCzoQ6IBmMWRgAAAABJRU5ErkJggg==';

test('an image of 16 bits keeps them all', async () => {
  const levels = Array.from({ length: 25 }, (_, at) => 30000 + 7 * at * at);
  // It is yellow if every texel is right. Filtering must not lose the low bits either.
  const source = `uniform sampler2D map; uniform usampler2D counts; out vec2 vRight;
    float worst = abs(65535.0 * textureLod(map, vec2(0.2, 0.9), 0.0).b - 30003.5);
    for (int at = 0; at < 25; at++) {
      worst = max(worst, abs(65535.0 * texelFetch(map, ivec2(at % 5, 4 - at / 5), 0).g - float(30000 + 7 * at * at)));
    }
    vRight = vec2(texelFetch(counts, ivec2(0, 4), 0).r == 30000u, worst < 0.3);
    offset = vec3(0);`;
  await preview(source, async (page) => {
    const images = [0, 1, 2, 3, 4].map((filterType) => deepPng(5, levels, { colorType: 0, filterType }));
    images.push(deepPng(5, levels.flatMap((level) => [1, level, level, 0]), { colorType: 6 }), Buffer.from(INTERLACED, 'base64'));
    assert.deepEqual(pixelAt(await picture(page), 100, 100), [0, 0, 0, 255]);
    await dropFiles(page, { 'counts.png': images[0] });
    for (const [index, image] of images.entries()) {
      await dropFiles(page, { 'map.png': image });
      assert.deepEqual([await notices(page), pixelAt(await picture(page), 100, 100)], [[], [255, 255, 0, 255]], `image ${index}`);
    }
  }, { settings: { shape: 'plane', edges: 1, varying: 'vRight' } });
});

test("a cube's first pattern is a smooth function of the direction", async () => {
  const ripple = (height) => `vec3 d = normalize(position); position *= 1.0 + 0.1 * ${height};`;
  const source = `uniform samplerCube sky; ${ripple('(2.0 * texture(sky, d).g - 1.0)')}`;
  const settings = { yaw: 40, pitch: 30, normals: 'unchanged' };
  const drawn = await preview(source, picture, { settings });
  assertAlike(drawn, await preview(ripple('cos(6.0 * d.x + 4.0 * d.z)'), picture, { settings }), 'formula');
});
