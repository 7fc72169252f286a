// Puts a warp on the objects of three.js's WebGLRenderer.

import { sceneInputs } from '../core/scene.js';
import { applyValues } from '../core/uniforms.js';
import { createWarp, sharedRuntime } from '../core/warp.js';
import { needsMeshTexture } from '../mesh/texture.js';
import { checkRevision, threeValues } from './data.js';
import { checkMaterial, patchInPlace } from './materials.js';
import { threeSource } from './mesh.js';
import { hookMaterial, hookMesh, view } from './passes.js';
import { attach, threeAdapter } from './scene.js';

/** @import { WarpOptions, WarpValues } from '../core/uniforms.js' */
/** @import { Definition } from '../core/warp.js' */
/** @import { Target } from './scene.js' */

const OLDEST_REVISION = 170;

const adapter = threeAdapter({
  checkMaterial,
  prepareMesh(applied, mesh) {
    // A geometry may give up its arrays when it is first drawn.
    const source = needsMeshTexture(applied) && threeSource(applied.warp, mesh, mesh.geometry);
    if (source) applied.warp.parts.fits?.fitMesh(applied, source);
  },
  patchMesh: hookMesh,
  patchMaterial: hookMaterial,
  refresh: (material, usual) => patchInPlace(material, usual?.program),
});

const engineValues = { ...threeValues, options: { ...threeValues.options, fragment: 'string' } };

/**
 * Warps a target in every pass and for every ray. It is an object with all its descendants, a
 * material, or an array of those. The values are uniforms to start at other than their defaults.
 * @typedef {((target: Target, values?: WarpValues, options?: WarpOptions) => ReturnType<typeof attach>) &
 *   ((three: object, target: Target, values?: WarpValues, options?: WarpOptions) => ReturnType<typeof attach>)} ApplyWarp
 */

/**
 * @param {Definition} definition
 * @returns {ApplyWarp}
 */
function define(definition) {
  const warp = createWarp(definition);
  const inputs = sceneInputs(warp, view);
  return (/** @type {any[]} */ ...given) => {
    // The namespace may come first, as it does for the other engines.
    const isTarget = !given[0] || Array.isArray(given[0]) || given[0].isObject3D || given[0].isMaterial;
    checkRevision(warp, isTarget ? {} : given.shift(), OLDEST_REVISION);
    const [target, values = {}, options = {}] = given;
    const applied = applyValues(warp, engineValues, values, options);
    applied.inputs = inputs;
    return attach(applied, adapter, target);
  };
}

/** @param {Definition} definition */
export const defineWarp = (definition) => sharedRuntime('three', define)(definition);
