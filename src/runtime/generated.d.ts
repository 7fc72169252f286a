// What runtime.mk makes, with a warpc that has no runtime yet.
declare module 'generated' {
  /** The shaders in core/, without their comments. */
  export const vertexGlsl: string;
  export const padsGlsl: string;
  export const slopesGlsl: string;
  export const weldGlsl: string;
  export const layerGlsl: string;
  /** The same for the shaders of pixel/. */
  export const pixelVertexGlsl: string;
  export const pixelVertexLayerGlsl: string;
  export const pixelFragmentGlsl: string;
  export const pixelFragmentLayerGlsl: string;
  /** mesh/skin.warp, as a function `warpcSkin` in each language. */
  export const skinGlsl: string;
  export const skinWgsl: string;
  export function warpcSkin(...values: ArrayLike<number>[]): void;
}

// esbuild gives such a file as its text.
declare module '*.glsl' {
  const text: string;
  export default text;
}
