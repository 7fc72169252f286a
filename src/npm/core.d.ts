export type Contents = string | ArrayBuffer | ArrayBufferView;

export type Target =
  | 'vertex'
  | 'function'
  | 'splice'
  | 'three'
  | 'tsl'
  | 'p5'
  | 'babylon'
  | 'preview'
  | 'godot'
  | 'shader'
  | 'bake'
  | 'prepare';

export type Dialect =
  '100' | '300es' | '310es' | '330' | '450' | 'wgsl' | 'hlsl' | 'c' | 'js' | 'godot' | 'godot3';

/** By name, or as the command line has them: `'NAME=VALUE'`. */
export type Named<Value> = Record<string, Value | undefined> | string | string[];

/** Apart from the first two, each is a flag of the command line. */
export interface Options {
  /** The warp's path: for messages, for finding what it includes, and for the default `name`. */
  file?: string;
  /** Files by path. In Node they come before those of the disk; elsewhere there are no others. */
  files?: Record<string, Contents>;

  target?: Target;
  /** `-o`. Nothing is written, but its extension picks the default target and a model's format. */
  outputName?: string;
  /** Replaces uniforms by expressions. */
  set?: Named<string | number | boolean>;
  /** `-D` */
  define?: Named<string | number | boolean>;
  /** `-I`: more folders in which to look for included files. */
  include?: string | string[];
  std?: Dialect;
  /** The prefix of generated functions. */
  name?: string;
  space?: 'model' | 'world';
  normals?: 'exact' | 'pixel' | 'none' | 'differences' | `differences:${number}`;
  slopes?: 'mesh' | 'none';
  /** Says what the names of a whole shader are. */
  bind?: Named<string>;
  depth?: number;
  flatten?: boolean;
  /** `-g` */
  citeSource?: boolean;
  /** The path of a template. */
  template?: string;
  /** An engine's module imports the code that all warps share. The plug-ins turn this on. */
  importRuntime?: boolean;
  /** An engine's module has no `point`, `bake` or rays. */
  drawOnly?: boolean;
  /** Also gives a matching fragment shader. */
  fragment?: boolean;
  shading?: 'normal' | 'lit';
  /** Also gives the `reflection` as text. */
  reflect?: boolean;
  /** Moves work on uniforms out of the shader, and gives the JavaScript that does it. */
  precompute?: boolean;
  /** The path of a model. */
  mesh?: string;
  /** The path of each sampler's image. */
  texture?: Named<string>;
  tolerance?: number;
  during?: number;
  frames?: number;
  nodeSpace?: boolean;
  weld?: boolean;
  noValidate?: boolean;
  /** `-w` */
  hideWarnings?: boolean;
  /** `-Werror` */
  warningsAsErrors?: boolean;
  dump?: string | string[];
}

/** With no `file` it has no place, and none of the fields after that. */
export interface Message {
  message: string;
  file?: string;
  /** From 1. */
  line?: number;
  /** From 1, in characters. */
  column?: number;
  sourceLine?: string;
  /** `sourceLine.slice(start, end)` is what is meant. */
  start?: number;
  end?: number;
}

export interface Note extends Message {
  /** `code` is a line to paste, or a line of the output. */
  severity: 'note' | 'code';
}

export interface Diagnostic extends Message {
  severity: 'error' | 'warning';
  notes: Note[];
}

interface Outcome {
  diagnostics: Diagnostic[];
  /** The diagnostics as the command line prints them. */
  report: string;
  dump: string;
  /** The paths of the files that were looked at, the warp's first. */
  inputs: string[];
  /** The paths that were tried in vain. Making one of them may change the result. */
  missing: string[];
}

export interface Success extends Outcome {
  ok: true;
  status: 0;
  /** Empty for a binary model. */
  output: string;
  bytes: Uint8Array;
  /** What `--reflect` writes, parsed. */
  reflection: Record<string, any>;
  /** In the largest routine of the output. */
  operations: number;
  fragment?: string;
  reflect?: string;
  precompute?: string;
}

export interface Failure extends Outcome {
  ok: false;
  /** The command line's exit code. */
  status: 1 | 2 | 3;
  output?: undefined;
}

export type Result = Success | Failure;

/** With a null source, the warp is read from `options.file`. Errors come in the result. */
export type Compile = (source: Contents | null, options?: Options) => Promise<Result>;

/** Takes the bytes of `warpc/warpc.wasm`, or the module that they make. */
export function createCompiler(
  wasm: BufferSource | WebAssembly.Module,
): Promise<{ compile: Compile }>;
