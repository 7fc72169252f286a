// The warp "{{name}}" for p5.js 2, written by warpc.
//
//   import createWarp from './this-file.js';
//   const warp = createWarp(p);        // in setup(); in global mode, createWarp()
//   warp.draw(() => p.sphere(100));    // in draw()
//   warp.set('name', value);

// @ts-nocheck
{{runtime p5}}

/**
 * @typedef {object} Warp
 * @property {Record<string, any>} uniforms The values by name, to read, assign or hand to a GUI.
 * @property {(name: string | Record<string, any>, value?: any) => void} set Sets one, or many.
 * @property {<Vector>(position: Vector, inputs?: Record<string, any>) =>
 *   {position: Vector, normal: Vector, varyings: Record<string, any>}} point Where a point goes.
 * @property {(x: number, z: number, inputs?: Record<string, any>) =>
 *   {position: any, normal: any, varyings: Record<string, any>} | null} surface What is at that x and z.
 * @property {(shapes: () => void) => void} draw Warps the shapes that the function draws.
 */

/** @type {(sketch?: object, values?: Record<string, any>, options?: {weld?: boolean}) => Warp} */
const applyWarp = /* @__PURE__ */ runtime.defineWarp({{definition}});
export default applyWarp;
