export interface PlainAttribute {
  values: ArrayLike<number>;
  /** How many of them a vertex has. */
  size: number;
}

export interface PlainMesh {
  /** Three numbers a vertex. */
  positions: ArrayLike<number>;
  /** The same. Without them, the triangles give smooth ones. */
  normals?: ArrayLike<number>;
  /** Without them, the vertices are taken in order. */
  indices?: ArrayLike<number> | null;
  topology?: 'triangles' | 'strip' | 'fan';
  /** By the warp's names for them, such as `uv`. One that is left out is constant. */
  attributes?: Record<string, PlainAttribute | undefined>;
}

/** The `slopes` of the reflection. */
export interface SlopeLayout {
  attributes: string[];
  entries: { of: string; builtin: boolean; component?: number; at: number }[];
}

/** Gives, for each vertex, four numbers for each of the layout's attributes. */
export function fitSlopes(mesh: PlainMesh, layout: SlopeLayout): Float32Array;

/** Gives all the vertices in one place the mean of their normals, so that no hard edge tears. */
export function weldNormals(mesh: PlainMesh): Float32Array;
