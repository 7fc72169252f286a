// The warp on the CPU, with the values that the GPU has. It knows no engine.

import { isSampler } from '../core/types.js';
import { isSameStamp } from '../mesh/texture.js';
import { CpuLack, unsetTexture } from './textures.js';

/** @import { AppliedWarp, BuiltInInputs } from '../core/uniforms.js' */
/** @import { CpuFunctions, Warp, WarpVariable } from '../core/warp.js' */
/** @import { CpuImage } from './textures.js' */

/**
 * The warp at one moment.
 * @typedef {object} CpuState
 * @property {Warp} warp
 * @property {CpuFunctions} functions
 * @property {Map<WarpVariable, any>} uniforms As the functions take them.
 * @property {boolean} weld
 */

/**
 * @param {WarpVariable} uniform
 * @param {number | number[]} value
 */
function cpuNumbers({ type, length }, value) {
  /** @type {(number: number) => number | boolean} */
  let convert = Math.fround;
  if (/^[iu]/.test(type)) convert = Number;
  if (type.startsWith('b')) convert = Boolean;
  const numbers = [value].flat().map(convert);
  return numbers.length === 1 && !length ? numbers[0] : numbers;
}

/** @param {string} name */
function lackView(name) {
  return () => {
    throw new CpuLack(`"${name}" is not known until the warp has been drawn, or you set it`);
  };
}

/**
 * @param {AppliedWarp} applied
 * @param {BuiltInInputs} inputs Those of the latest draw. Only the clock is read before one.
 * @param {(texture: any) => CpuImage | undefined} image Nothing if only the GPU has the texels.
 */
export function createCpuWarp({ warp, read, weld }, inputs, image) {
  const functions = warp.cpu?.();
  /** @type {number | undefined} */
  let drawnMillis;
  /** @type {WeakMap<object, {stamp: unknown[], result: any}>} */
  let picked = new WeakMap();
  const unseen = Object.fromEntries(Object.keys(inputs).map((name) => [name, lackView(name)]));

  /**
   * @param {number} millis
   * @returns {CpuState}
   */
  function stateAt(millis) {
    if (!functions) throw new CpuLack(`the CPU has no ${warp.lacks?.cpu}`);
    const view = drawnMillis === undefined ? unseen : inputs;
    const timed = { ...view, time: () => [millis / 1000], millis: () => [millis] };
    const uniforms = new Map();
    for (const uniform of warp.uniforms) {
      const value = read(uniform, timed);
      if (!isSampler(uniform.type)) uniforms.set(uniform, cpuNumbers(uniform, value));
      else if (!value) uniforms.set(uniform, unsetTexture);
      else uniforms.set(uniform, warp.parts.samplers?.readOnCpu(uniform, value, image));
    }
    return { warp, functions, uniforms, weld };
  }

  return {
    warp,

    /** To be called at each draw. A ray meets what is on the screen, so it takes that clock. */
    noteDraw() {
      [drawnMillis] = inputs.millis();
    },

    /**
     * Runs an action on the warp as it is now. Throws if the CPU cannot.
     * @template Result
     * @param {(state: CpuState) => Result} action
     */
    run(action) {
      try {
        return action(stateAt(inputs.millis()[0]));
      } catch (error) {
        if (!(error instanceof CpuLack)) throw error;
        throw warp.error(`it cannot run on the CPU: ${error.message}`);
      }
    },

    /**
     * The same for picking. The result is kept until the owner's stamp or a uniform changes.
     * If the CPU cannot run the warp, this warns once and gives nothing.
     * @template Result
     * @param {object} owner
     * @param {unknown[]} ownStamp
     * @param {(state: CpuState) => Result} action
     * @returns {Result | undefined}
     */
    pick(owner, ownStamp, action) {
      try {
        const state = stateAt(drawnMillis ?? inputs.millis()[0]);
        const stamp = ownStamp.concat(...state.uniforms.values());
        const old = picked.get(owner);
        if (old && isSameStamp(old.stamp, stamp)) return old.result;
        const result = action(state);
        picked.set(owner, { stamp, result });
        return result;
      } catch (error) {
        if (!(error instanceof CpuLack)) throw error;
        warp.warnOnce(`rays meet the unwarped mesh, since ${error.message}`);
        return undefined;
      }
    },

    /** Frees what picking has kept. */
    forget() {
      picked = new WeakMap();
    },
  };
}

/** @typedef {ReturnType<typeof createCpuWarp>} CpuWarp */
