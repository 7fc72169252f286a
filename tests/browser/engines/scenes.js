// What every engine draws. An object has a shape, and may have a placement, instances, a warp with
// values, a morph, a bone, a texture, a normal map, strokes and a kind of material. With `welded`,
// the shape as welding should leave it, the warp gets the option `weld`.
import {
  cube,
  decorate,
  dimples,
  dunes,
  hills,
  sheet,
  smoothSheet,
  smoothTorus,
  stripes,
  torus,
  torusKnot,
  volumes,
} from './shapes.js';

export const view = {
  width: 240,
  height: 180,
  density: 1.5,
  camera: [0.8, 1.2, 6],
  fieldOfView: 0.7,
  pointer: [150, 110],
  // Toward the directional light, and the place of the point light.
  light: [-1.5, 2, 4],
};

const shape = torus();
const wall = { shape: sheet(9, 1), placement: { at: [0, 0, -1.6] }, wall: true };
const left = { at: [-1.4, 0, 0], size: [0.75, 0.75, 0.75] };
const right = { at: [1.3, 0.2, 0], size: [0.75, 0.75, 0.75], angle: 0.6 };
const mirrored = { at: [0.3, 0, 0], size: [-1.4, 0.8, 1.2], angle: 0.5 };
const instances = [left, right, { at: [0, 1.3, -0.3], size: [0.6, 0.3, 0.5], angle: -0.3 }];

// The weight is that of the one bone that moves.
const rigged = decorate(shape, ({ position: [x] }) => ({ weight: Math.min(Math.max(x, 0), 1) }));
const bone = { angle: 0.5, at: [0.3, 0.1, 0.2] };
const morph = { shape: torus(1.3, 0.2), influence: 0.6 };

const painted = decorate(sheet(), ({ uv: [u, v] }) => ({
  stiffness: u * v,
  color: [1, 0.4 + 0.6 * u, 1 - 0.5 * v, 1],
}));

const jointed = decorate(smoothTorus(), ({ position: [x] }) => ({
  weight: 0.5 + 0.5 * Math.sin(1.5 * x),
}));

const boned = (each) => decorate(each, () => ({ weight: 1 }));

const mossy = decorate(smoothTorus(), ({ position: [x, y, z] }) => ({
  stiffness: 0.5 + 0.5 * Math.sin(2 * y + z),
  color: [1, 0.7 + 0.2 * x, 1, 1],
}));

const everyType = {
  color: [0, 0, 0.5],
  world: 4,
  axes: [false, true],
  gates: [false, true],
  steps: [7, -2],
  points: [
    [0.1, 0.5],
    [0.4, 0.2],
  ],
  single: [1.5],
  view: [0.75, 0.25, 0, 0.75],
  basis: [1, 0, 0, 0.3, 1, 0, 0, 0, 1],
  frame: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -0.25, 0.125, 0, 1],
};

const counted = decorate(sheet(), ({ uv: [u, v] }) => ({
  cell: [Math.round(8 * u), -Math.round(6 * v)],
  band: 2 ** 20 + Math.round(2 * v),
}));

const sea = {
  swell: { direction: [0, 1], heights: [0.1, 0.05] },
  waves: [null, { direction: [2, 0.5], heights: [0.05, 0.2], on: true }],
  'maps[1]': hills,
  tide: { level: 0.3, shear: [0.1, 0.2, -0.3, 0, 0.4, -0.1] },
  time: 1,
  current: 1,
};

const unsigned = {
  seed: 2 ** 32 - 1,
  masks: [1, 2, 2 ** 31],
  pairs: [9, 9, 3, 9],
  single: [2],
  lifts: [9, 9, 9, 0.25, 0.5, 0, 0, 0, 0.3, 0.5, 0, 0],
};

const withShadows = ['three', 'tsl', 'babylon'];

/**
 * `engines` lists those that have what a scene needs, and `sameNormals` marks a scene whose pixels
 * do not depend on warped normals.
 */
export const scenes = {
  'a lit mesh': { objects: [{ shape, warp: 'twist' }] },
  'two warps of one name': {
    objects: [
      { shape, warp: 'twist', placement: left },
      { shape, warp: 'wave', placement: right },
    ],
  },
  'one warp with two values, beside a plain mesh': {
    objects: [
      { shape, warp: 'twist', placement: left, values: { rate: -1.2 } },
      { shape, warp: 'twist', placement: right },
      { shape, placement: instances[2] },
    ],
  },
  'model space, mirrored and stretched': {
    objects: [{ shape, warp: 'twist', placement: mirrored }],
  },
  'world space, mirrored and stretched': {
    objects: [{ shape, warp: 'wind', placement: mirrored }],
  },
  'the normal in world space': { objects: [{ shape, warp: 'swell', placement: mirrored }] },
  'a height map': { objects: [{ shape: sheet(), warp: 'terrain', values: { heights: hills } }] },
  'a flag from uv': { objects: [{ shape: smoothSheet(), warp: 'flag' }] },
  'bumps along the normal of a torus knot': {
    objects: [{ shape: torusKnot(), warp: 'bumps', values: { count: 14 } }],
  },
  'a fine height map of 8 bits': {
    objects: [{ shape: smoothSheet(), warp: 'dunes', values: { heights: dunes } }],
  },
  'slopes of attributes on instances in world space': {
    objects: [{ shape: mossy, warp: 'moss', instances }],
  },
  'slopes in world space, mirrored and stretched': {
    objects: [{ shape: mossy, warp: 'moss', placement: mirrored }],
  },
  'a welded cube': {
    objects: [{ shape: cube(), welded: cube(true), warp: 'swell', placement: right }],
  },
  'a loop, a function and a table': { objects: [{ shape, warp: 'octaves' }] },
  'a texture and a normal map': {
    objects: [{ shape, warp: 'twist', texture: stripes, normalMap: dimples }],
  },
  'a normal map in world space': {
    objects: [{ shape, warp: 'wind', placement: { angle: 1 }, normalMap: dimples }],
  },
  'instances in model space': { objects: [{ shape, warp: 'twist', instances }] },
  'instances in world space': { objects: [{ shape, warp: 'wind', instances }] },
  'uniforms of every type': { objects: [{ shape, warp: 'mixer', values: everyType }] },
  'attributes and a varying': { objects: [{ shape: painted, warp: 'painted' }] },
  'structs and blocks': { objects: [{ shape, warp: 'sea', values: sea }] },
  'uints and matrices that are not square': {
    objects: [{ shape, warp: 'unsigned', values: unsigned }],
  },
  'samplers of every shape': {
    objects: [{ shape, warp: 'volumes', values: volumes, texture: stripes }],
  },
  'integer attributes, and flat and array varyings': {
    objects: [{ shape: counted, warp: 'counted' }],
  },
  'the number of a vertex': { objects: [{ shape, warp: 'numbered' }] },
  'the number of an instance': { objects: [{ shape, warp: 'copies', instances }] },
  'the model matrix': { objects: [{ shape, warp: 'placed', placement: right }] },
  'the time, set by hand': {
    objects: [{ shape, warp: 'clock', values: { time: 2, millis: 2000 } }],
  },
  'the camera, the mouse and the canvas': { objects: [{ shape, warp: 'viewer' }] },
  'a collapsed surface': { sameNormals: true, objects: [{ shape: sheet(3, 4), warp: 'pinch' }] },
  'an unlit material': {
    sameNormals: true,
    objects: [{ shape, warp: 'puff', material: 'unlit', texture: stripes }],
  },

  'a directional shadow': {
    engines: withShadows,
    shadow: 'directional',
    objects: [{ shape, warp: 'twist' }, wall],
  },
  'a point shadow of two warps': {
    engines: withShadows,
    shadow: 'point',
    objects: [
      { shape, warp: 'puff', placement: left },
      { shape, warp: 'wind', placement: right },
      wall,
    ],
  },
  'the camera in a shadow pass': {
    engines: withShadows,
    shadow: 'point',
    objects: [{ shape, warp: 'viewer', placement: left }, wall],
  },
  'the shadow of a mesh that is out of view': {
    engines: withShadows,
    shadow: 'point',
    sameNormals: true,
    objects: [
      { shape, warp: 'wave', placement: { at: [-1.35, 1.8, 3.5], size: [0.08, 0.08, 0.08] } },
      wall,
    ],
  },
  'attributes in a shadow pass': {
    engines: withShadows,
    shadow: 'directional',
    objects: [{ shape: painted, warp: 'painted' }, wall],
  },
  'samplers and integers in a shadow pass': {
    engines: withShadows,
    shadow: 'directional',
    objects: [
      { shape, warp: 'volumes', values: volumes, placement: left },
      { shape, warp: 'unset', placement: instances[2] },
      { shape: counted, warp: 'counted', placement: right },
      wall,
    ],
  },
  'the model matrix and shadows of instances': {
    engines: withShadows,
    shadow: 'directional',
    objects: [{ shape, warp: 'placed', instances, placement: { at: [0.3, -0.3, 0] } }, wall],
  },
  'a morph and skinning, with a shadow': {
    engines: withShadows,
    shadow: 'directional',
    objects: [{ shape: rigged, warp: 'puff', morph, bone }, wall],
  },
  'slopes under a morph and skinning, with a shadow': {
    engines: withShadows,
    shadow: 'directional',
    objects: [
      {
        shape: jointed,
        warp: 'bumps',
        bone: { angle: 0.6, at: [0.8, 0.1, 0.2] },
        morph: { ...morph, shape: smoothTorus(1.3, 0.2) },
      },
      wall,
    ],
  },
  'the shadow of a welded, skinned cube': {
    engines: withShadows,
    shadow: 'directional',
    objects: [{ shape: boned(cube()), welded: boned(cube(true)), warp: 'puff', bone }, wall],
  },
  'skinning in world space': {
    engines: withShadows,
    objects: [{ shape: rigged, warp: 'wind', bone, placement: right }],
  },
  'a physical material': {
    engines: withShadows,
    shadow: 'directional',
    objects: [{ shape, warp: 'twist', material: 'physical' }, wall],
  },
  'a batched mesh': {
    engines: ['three', 'tsl'],
    objects: [{ shape, warp: 'wind', instances, otherInstancing: true }],
  },
  'the number of an instance in a batched mesh': {
    engines: ['three', 'tsl'],
    objects: [{ shape, warp: 'copies', instances, otherInstancing: true }],
  },
  'instances as nodes': {
    engines: ['babylon'],
    objects: [{ shape, warp: 'wind', instances, otherInstancing: true }],
  },

  'normalMaterial()': { engines: ['p5'], objects: [{ shape, warp: 'twist', material: 'normal' }] },
  strokes: {
    engines: ['p5'],
    objects: [{ shape: torus(1, 0.42, 128), warp: 'twist', strokes: true }],
  },
  'strokes that follow the normal in world space': {
    engines: ['p5'],
    objects: [{ shape: torus(1, 0.42, 128), warp: 'swell', placement: mirrored, strokes: true }],
  },
  'strokes that follow integers and the number of a vertex': {
    engines: ['p5'],
    objects: [
      { shape: sheet(), warp: 'numbered', strokes: true, placement: left },
      { shape: counted, warp: 'counted', strokes: true, placement: right },
    ],
  },
  'strokes with slopes': {
    engines: ['p5'],
    objects: [{ shape: smoothSheet(), warp: 'flag', strokes: true }],
  },
  'strokes that follow attributes': {
    engines: ['p5'],
    objects: [{ shape: painted, warp: 'painted', strokes: true }],
  },
};
