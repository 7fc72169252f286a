// The warp's attributes and varyings keep their names, which some materials have a use for. Only
// the finished shader shows which, so a failure to build it is traced back to the name. So is one
// for want of attributes.

import { wrapMethod } from './patches.js';
import { sizeOfType } from './types.js';

/** @import { Warp } from './warp.js' */

/** @param {Warp} warp */
const ownVariables = (warp) => [...warp.attributes, ...warp.varyings];

/** @param {Warp} warp Gives how many of the GPU's attributes its own take. */
const ownSlots = (warp) => warp.attributes.reduce((sum, { type }) => sum + sizeOfType(type).columns, 0);

/** @type {(text: string, word: string) => number} */
const countWord = (text, word) => text.match(new RegExp(`\\b${word}\\b`, 'g'))?.length ?? 0;

/** Matches the lines in which warpc names those variables. */
const ownLine = /^\s*(flat )?(in|out) |^#define warpc/i;

/**
 * @param {Warp} warp
 * @param {string} source A vertex shader.
 * @param {string} log What its compiler said.
 */
function blameInShader(warp, source, log) {
  const [, number, message = ''] = /ERROR: \d+:(\d+): (.*)/.exec(log) ?? [];
  const line = source.split('\n')[Number(number) - 1] ?? '';
  const named = ownVariables(warp).find(({ name }) => countWord(message, name));
  if (named && message.includes('redefinition')) return named;
  const passesAll = line.includes('WARPC_ARGUMENTS');
  if (!passesAll && !ownLine.test(line)) return undefined;
  const suspects = ownVariables(warp).filter(({ name }) => passesAll || countWord(line, name));
  return named ?? suspects.find(({ name }) => isShared(name, source));
}

/**
 * Whether a shader has the name in a line that the module did not write, or declares it twice.
 * @param {string} name
 * @param {string} source
 */
function isShared(name, source) {
  const lines = source.split('\n').filter((line) => countWord(line, name));
  const declarations = lines.filter((line) => /^\s*(flat )?(in|out) /.test(line));
  return declarations.length > 1 || !lines.every((line) => ownLine.test(line));
}

/**
 * An error for the variable that kept a program from being built, if one did.
 * @param {Warp} warp
 * @param {string} source Its vertex shader.
 * @param {string} log What the compiler or the linker said.
 * @param {string} label The material.
 */
export function nameError(warp, source, log, label) {
  if (/too many (vertex )?attrib/i.test(log)) {
    return warp.error(
      `this GPU has too few attributes for ${label} and the warp, which takes ${ownSlots(warp)}: ` +
        'pack small ones into a vec4',
    );
  }
  // An attribute cannot have the name of a uniform, even of one in the fragment shader.
  const conflict = /.*conflict.*/i.exec(log)?.[0] ?? '';
  const variable =
    blameInShader(warp, source, log) ??
    ownVariables(warp).find(({ name }) => countWord(conflict, name));
  if (!variable) return undefined;
  return warp.error(
    `the ${variable.kind} "${variable.name}" cannot be used with ${label}, ` +
      'whose shader has that name for itself: rename it in the warp',
  );
}

/**
 * Asking whether a program is linked waits for it, so only a suspect is asked.
 * @param {Warp} warp
 * @param {WebGL2RenderingContext} gl
 * @param {WebGLProgram} program
 * @param {string} label
 */
function checkProgram(warp, gl, program, label) {
  const shaders = gl.getAttachedShaders(program) ?? [];
  const sources = shaders.map((shader) => gl.getShaderSource(shader) ?? '');
  const vertex = sources.findIndex((source) => source.includes('warpcPosition'));
  const isSuspect =
    ownSlots(warp) > 1 || ownVariables(warp).some(({ name }) => isShared(name, sources.join('\n')));
  if (vertex < 0 || !isSuspect || gl.getProgramParameter(program, gl.LINK_STATUS)) return undefined;
  const log = `${gl.getShaderInfoLog(shaders[vertex])}\n${gl.getProgramInfoLog(program)}`;
  return nameError(warp, sources[vertex], log, label);
}

/**
 * Checks the next program that the engine links in the running script. No engine has a hook there.
 * @param {Warp} warp
 * @param {WebGL2RenderingContext} gl
 * @param {string} label
 * @param {(error: Error) => void} report
 */
export function watchNextProgram(warp, gl, label, report) {
  const stop = wrapMethod(gl, 'linkProgram', (link, program) => {
    stop();
    link(program);
    const error = checkProgram(warp, gl, program, label);
    if (error) report(error);
  });
  queueMicrotask(stop);
}
