// Makes the result of compile() from what wasm/exports.c gives.
import { decoder } from './memory.js';

/** @import { Diagnostic, Note, Result } from './core.js' */

/**
 * @typedef {Omit<Note, 'severity'> & { severity: Note['severity'] | Diagnostic['severity'],
 *   parts?: string[] }} FlatDiagnostic
 */

const TROUBLE = 2;

/**
 * Puts each note under the error or warning before it.
 * @param {FlatDiagnostic[]} flat
 */
function nest(flat) {
  /** @type {Diagnostic[]} */
  const diagnostics = [];
  for (const { parts, severity, ...rest } of flat) {
    if (parts) {
      const [before, marked] = parts;
      rest.sourceLine = parts.join('');
      rest.start = before.length;
      rest.end = before.length + marked.length;
    }
    if (severity === 'error' || severity === 'warning')
      diagnostics.push({ severity, ...rest, notes: [] });
    else diagnostics.at(-1)?.notes.push({ severity, ...rest });
  }
  return diagnostics;
}

/** @type {(message: string, status?: 1 | 2) => Result} */
export function failure(message, status = TROUBLE) {
  return {
    ok: false,
    status,
    diagnostics: [{ severity: 'error', message, notes: [] }],
    report: `warpc: error: ${message}\n`,
    dump: '',
    inputs: [],
    missing: [],
  };
}

/** @type {(status: number, given: Record<string, Uint8Array | undefined>) => Result} */
export function resultOf(status, given) {
  /** @param {string} name */
  const parsed = (name) => given[name] && JSON.parse(decoder.decode(given[name]));
  // Only this ends the compiler early.
  if (!given.record) return failure('out of memory');
  const { failures, ...record } = parsed('record');
  const { diagnostics = [], ...rest } = parsed('result') ?? { dump: '' };
  for (const message of failures) diagnostics.push({ severity: 'error', message });
  const result = { ok: status === 0, status, ...rest, diagnostics: nest(diagnostics), ...record };
  const bytes = given.output;
  if (!bytes) return result;
  const output = bytes.includes(0) ? '' : decoder.decode(bytes);
  return { ...result, output, bytes, reflection: parsed('reflection') };
}
