/**
 * The warp's functions in JavaScript, as `warpc -t function --std js` writes them. Where the CPU
 * cannot run the warp, there is only `lack`, which says what it has none of.
 * @typedef {object} CpuFunctions
 * @property {(...values: any[]) => void} [position]
 * @property {(...values: any[]) => void} [normal]
 * @property {(...values: any[]) => void} [tangent]
 * @property {(...values: any[]) => void} [slopes]
 * @property {string} [lack]
 */

/** @type {CpuFunctions} */
export const warpOnCpu = {};
{
  // {{cpu warpOnCpu}}
}
