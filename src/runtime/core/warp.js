// A warp is data, which warpc writes. Every engine's code takes it as an argument.

/** @import { SlopeLayout } from '../mesh/slopes.js' */
/** @import { SlopesPart } from '../mesh/part.js' */
/** @import { SamplersPart } from './samplers.js' */
/** @import { BuiltInInputs } from './uniforms.js' */

/** That of src/target/definition.c. It changes whenever a definition's meaning does. */
const FORMAT = 2;

/**
 * An input or output of the warp, as `warpc --reflect` describes it.
 * @typedef {object} WarpVariable
 * @property {string} name
 * @property {string} type The GLSL type; for an array, that of one element.
 * @property {number} [length]
 * @property {'uniform' | 'attribute' | 'varying'} kind
 * @property {boolean} [builtin]
 * @property {unknown} [default]
 * @property {boolean} [flat]
 * @property {boolean} [precomputed] For the one uniform that is worked out from the others.
 * @property {string} [path] For a leaf of a struct, a block or an array of samplers.
 * @property {number[]} [lengths]
 */

/**
 * The warp's functions, as `warpc -t function --std js` writes them. The tangent keeps its length.
 * @typedef {Record<'position' | 'normal' | 'tangent', (...values: any[]) => void>} CpuFunctions
 */

/**
 * The code that only some warps need. A bundler leaves out what no definition names.
 * @typedef {object} Parts
 * @property {SlopesPart} [slopes]
 * @property {typeof import('../mesh/part.js').fits & Record<string, any>} [fits] For slopes and welding.
 * @property {any} [pixel] The engine's own file of pixel/.
 * @property {Partial<typeof import('./variables.js').variables> & {checkGeometry?: Function}} [variables] For attributes and varyings of the warp's own.
 * @property {SamplersPart} [samplers]
 * @property {typeof import('./structs.js').structs} [structs]
 * @property {(warp: any, view: any) => BuiltInInputs} [view]
 * @property {typeof import('../cpu/slopes.js').skinOnCpu} [skinOnCpu]
 * @property {any} [queries] The engine's `point`, `bake` and rays.
 */

/**
 * @typedef {object} PixelCode
 * @property {number[]} varyings The parameters that a fragment shader works out anew.
 * @property {number[]} steadied Attributes that feed a jump: see src/target/carriers.c.
 * @property {boolean} lacksVertexNormals As it is drawn, for want of slopes.
 * @property {string} vertex
 * @property {string} fragment
 */

/**
 * @typedef {object} Definition
 * @property {number} format
 * @property {string} name
 * @property {'model' | 'world'} space
 * @property {boolean} [readsNormal] For the position.
 * @property {WarpVariable[]} parameters
 * @property {string[]} [integers] The attributes that must reach the shader as integers.
 * @property {SlopeLayout} [slopes]
 * @property {number[]} [sources] The parameters that `precompute` takes.
 * @property {(...values: any[]) => Float32Array} [precompute]
 * @property {string} glsl
 * @property {PixelCode} [pixel] For a warp with pixel normals.
 * @property {string} [wgsl]
 * @property {() => CpuFunctions} [cpu]
 * @property {() => (...values: any[]) => void} [bounds]
 * @property {{wgsl?: string, cpu?: string}} [lacks] Why a language cannot run the warp.
 * @property {Parts} parts
 */

/** @param {string} text */
export function hashOf(text) {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = (hash * 65599 + text.charCodeAt(at)) % 1e9;
  return hash;
}

/** @type {Parts['fits']} It remembers what it has fitted, so the first copy of it serves all modules. */
let firstFits;

/** @param {Definition} definition */
export function createWarp(definition) {
  const { name: title, parameters, slopes = { attributes: [], entries: [] } } = definition;
  const given = new Set();

  /** @param {string} message */
  const error = (message) => new Error(`warp "${title}": ${message}`);
  if (definition.format !== FORMAT) {
    throw error('it was compiled by another release of warpc than its runtime: compile it again');
  }

  /** @param {string} message */
  function warnOnce(message) {
    if (!given.has(message)) console.warn(error(message).message);
    given.add(message);
  }

  /** @param {string} input A built-in input of the language. */
  function reads(input) {
    if (input === 'normal') return Boolean(definition.readsNormal);
    return parameters.some(({ name, builtin }) => builtin && name === input);
  }

  const meshAttributes = parameters.filter(
    ({ kind, name }) =>
      kind === 'attribute' && !name.startsWith('gl_') && !slopes.attributes.includes(name),
  );

  /** @type {CpuFunctions | undefined} */
  let functions;
  /** @type {any} */
  let bounds;

  return {
    ...definition,
    parts: { ...definition.parts, fits: definition.parts.fits && (firstFits ??= definition.parts.fits) },
    functions: () => (functions ??= definition.cpu?.()),
    boundsFunction: () => (bounds ??= definition.bounds?.()),
    slopes,
    error,
    warnOnce,
    reads,
    /** Engines share a program between materials with equal keys, and two warps may have one name. */
    key: hashOf(title + definition.space + JSON.stringify(parameters) + definition.glsl + definition.pixel?.fragment),
    /** Warps that need the same slopes share a fit. */
    layoutKey: hashOf(JSON.stringify(slopes)),
    /** Those that are uploaded. The model matrix is already in every engine's shader. */
    uniforms: parameters.filter(
      ({ kind, name, builtin }) => kind === 'uniform' && !(builtin && name === 'modelMatrix'),
    ),
    /** What it reads from a mesh: `uv`, `color` and its own attributes. */
    meshAttributes,
    attributes: meshAttributes.filter(({ builtin }) => !builtin),
    varyings: parameters.filter(({ kind }) => kind === 'varying'),
    /** Whether a mesh's shape in its own space depends on where the mesh is. */
    readsPlacement: definition.space === 'world' || reads('modelMatrix'),
  };
}

/** @typedef {ReturnType<typeof createWarp>} Warp */

/**
 * Each module may bring a copy of the runtime. For their warps to stack, the first copy serves all.
 * @template Define
 * @param {string} target
 * @param {Define} define
 * @returns {Define}
 */
export function sharedRuntime(target, define) {
  return (/** @type {any} */ (globalThis)[Symbol.for(`warpc.${target}.${FORMAT}`)] ??= define);
}

/**
 * The engine's `point`, `bake` and rays. Throws if they were left out.
 * @param {Warp} warp
 * @param {string} use
 */
export function queriesOf(warp, use) {
  if (warp.parts.queries) return warp.parts.queries;
  throw warp.error(`${use} needs the warp on the CPU: compile it without --draw-only`);
}
