import type { Compile } from './core.js';

export type {
  Compile,
  Contents,
  Diagnostic,
  Dialect,
  Failure,
  Message,
  Note,
  Options,
  Result,
  Success,
  Target,
} from './core.js';
export const compile: Compile;
