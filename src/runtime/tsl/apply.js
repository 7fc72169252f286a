// Puts a warp on the objects of three.js's WebGPURenderer.

import { sceneInputs } from '../core/scene.js';
import { applyValues } from '../core/uniforms.js';
import { createWarp, sharedRuntime } from '../core/warp.js';
import { checkRevision, threeValues } from '../three/data.js';
import { attach, threeAdapter } from '../three/scene.js';
import { hookMesh } from './draws.js';
import { checkMaterial, patchMaterial, setUsualProgram } from './materials.js';
import { view, watchViewers } from './view.js';

/** @import { WarpOptions, WarpValues } from '../core/uniforms.js' */
/** @import { Definition } from '../core/warp.js' */
/** @import { Target } from '../three/scene.js' */

const OLDEST_REVISION = 172;

/** @param {Definition} definition */
function define(definition) {
  const warp = createWarp(definition);
  const inputs = sceneInputs(warp, view);

  /**
   * Warps a target in every pass and for every ray.
   * @param {{TSL: object}} three The namespace of 'three/webgpu'.
   * @param {Target} target An object with all its descendants, a material, or an array of those.
   * @param {WarpValues} [values] Uniforms to start at other than their defaults.
   * @param {WarpOptions} [options]
   */
  return function applyWarp(three, target, values = {}, options = {}) {
    checkRevision(warp, Object(three), OLDEST_REVISION);
    if (!three?.TSL) throw warp.error("the first argument must be THREE, from 'three/webgpu'");
    const applied = applyValues(warp, threeValues, values, options);
    applied.inputs = inputs;
    const adapter = threeAdapter({
      checkMaterial,
      patchMesh: hookMesh,
      patchMaterial: (material) => patchMaterial(three, material),
      refresh: (material, usual) => setUsualProgram(material, usual?.program),
    });
    const calls = attach(applied, adapter, target);
    watchViewers(warp, three);
    return calls;
  };
}

/** @param {Definition} definition */
export const defineWarp = (definition) => sharedRuntime('tsl', define)(definition);
