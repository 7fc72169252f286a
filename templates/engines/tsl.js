// The warp "{{name}}" for three.js's WebGPURenderer, written by warpc.
//
//   import * as THREE from 'three/webgpu';
//   import applyWarp from './this-file.js';
//   const warp = applyWarp(THREE, mesh);
//   warp.set('name', value);

// @ts-nocheck
{{runtime tsl}}

/**
 * @typedef {object} Warp
 * @property {Record<string, any>} uniforms The values by name, to read, assign or hand to a GUI.
 * @property {(name: string | Record<string, any>, value?: any) => void} set Sets one, or many.
 * @property {<Vector>(position: Vector, inputs?: Record<string, any>) =>
 *   {position: Vector, normal: Vector, varyings: Record<string, any>}} point Where a point goes.
 * @property {(x: number, z: number, inputs?: Record<string, any>) =>
 *   {position: any, normal: any, varyings: Record<string, any>} | null} surface What is at that x and z.
 * @property {(object: any) => Pick<Warp, 'uniforms' | 'set'>} of The values of one object.
 * @property {(mesh: any) => any} bake A geometry of the warped mesh.
 * @property {(target: any) => void} add Warps more objects with the same values.
 * @property {() => void} remove Takes the warp off everything.
 */

/** @type {(three: object, target: any, values?: Record<string, any>, options?: {weld?: boolean, reach?: number}) => Warp} */
const applyWarp = /* @__PURE__ */ runtime.defineWarp({{definition}});
export default applyWarp;
