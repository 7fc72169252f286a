// Tests of the passes in which Babylon.js draws a mesh with a shader of its own.
/* global modules */
import path from 'node:path';
import { it } from 'node:test';
import { assertSame, saveSideBySide } from './pictures.js';

/** Pairs of a view and an object from babylon-views.js. */
export const mainViews = [
  ['an outline', 'twisted'],
  ['a highlight', 'painted'],
  ['the depth renderer', 'posed'],
  ["the geometry buffer's normals", 'windy'],
];

export const otherViews = [
  ['an outline', 'windy'],
  ['an outline', 'painted'],
  ['an overlay', 'skinned'],
  ['a glow', 'posed'],
  ['a selection outline', 'twisted'],
  ['light shafts', 'twisted'],
  ["the geometry buffer's normals", 'sloped'],
  ["the geometry buffer's velocity", 'skinned'],
  ["the pre-pass's normals", 'twisted'],
  ['a shadow under SSAO2', 'twisted'],
  ['a shadow under SSR', 'twisted'],
  ['a shadow with logarithmic depth', 'twisted'],
  ['the shadow, from an asset container,', 'twisted'],
  ['the depth renderer, with morphs in attributes,', 'posed'],
  ['a highlight', 'thin'],
  ['the depth renderer', 'copies'],
  ["a generator's own shadow shader", 'twisted'],
  ['a cut-out shadow', 'twisted'],
  ["a shadow from the material's own wrapper", 'twisted'],
];

async function drawViewTwice([view, name]) {
  const { drawView, objects } = await import('/tests/browser/engines/babylon-views.js');
  return [await drawView(view, name), await drawView(view, name, modules[objects[name].warp])];
}

export function testViews({ run, folder }, pairs) {
  for (const [view, name] of pairs) {
    it(`warps ${view} of a ${name} mesh`, async () => {
      const pictures = await run(drawViewTwice, [view, name]);
      saveSideBySide(path.join(folder, `${view}-${name}`.replace(/\W+/g, '-') + '.png'), pictures);
      assertSame(...pictures);
    });
  }
}
