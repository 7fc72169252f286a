// Links shaders, and feeds their uniforms by name.

/** @import { Vector } from './vectors.js' */

/** @typedef {WebGL2RenderingContext} GL */

/**
 * @typedef {object} Program
 * @property {WebGLProgram} handle
 * @property {Map<string, (values: Vector) => void>} setters one for each uniform in use
 * @property {Map<string, number>} blocks the size of each uniform block, in the order of their bindings
 */

/** @type {(gl: GL, type: number, at: WebGLUniformLocation | null) => (values: Vector) => void} */
function uniformSetter(gl, type, at) {
  const matrix = {
    [gl.FLOAT_MAT2]: gl.uniformMatrix2fv,
    [gl.FLOAT_MAT3]: gl.uniformMatrix3fv,
    [gl.FLOAT_MAT4]: gl.uniformMatrix4fv,
    [gl.FLOAT_MAT2x3]: gl.uniformMatrix2x3fv,
    [gl.FLOAT_MAT2x4]: gl.uniformMatrix2x4fv,
    [gl.FLOAT_MAT3x2]: gl.uniformMatrix3x2fv,
    [gl.FLOAT_MAT3x4]: gl.uniformMatrix3x4fv,
    [gl.FLOAT_MAT4x2]: gl.uniformMatrix4x2fv,
    [gl.FLOAT_MAT4x3]: gl.uniformMatrix4x3fv,
  }[type];
  if (matrix) return (values) => matrix.call(gl, at, false, values);
  const vector = {
    [gl.FLOAT]: gl.uniform1fv,
    [gl.FLOAT_VEC2]: gl.uniform2fv,
    [gl.FLOAT_VEC3]: gl.uniform3fv,
    [gl.FLOAT_VEC4]: gl.uniform4fv,
    [gl.INT_VEC2]: gl.uniform2iv,
    [gl.INT_VEC3]: gl.uniform3iv,
    [gl.INT_VEC4]: gl.uniform4iv,
    [gl.UNSIGNED_INT]: gl.uniform1uiv,
    [gl.UNSIGNED_INT_VEC2]: gl.uniform2uiv,
    [gl.UNSIGNED_INT_VEC3]: gl.uniform3uiv,
    [gl.UNSIGNED_INT_VEC4]: gl.uniform4uiv,
    [gl.BOOL_VEC2]: gl.uniform2iv,
    [gl.BOOL_VEC3]: gl.uniform3iv,
    [gl.BOOL_VEC4]: gl.uniform4iv,
  }[type];
  // What is left takes whole numbers, one by one: int, bool and samplers.
  return (values) => (vector ?? gl.uniform1iv).call(gl, at, values);
}

/** @type {(gl: GL, program: WebGLProgram, stage: number, text: string) => string} Returns the log. */
function attachStage(gl, program, stage, text) {
  const shader = /** @type {WebGLShader} */ (gl.createShader(stage));
  gl.shaderSource(shader, text);
  gl.compileShader(shader);
  gl.attachShader(program, shader);
  const log = gl.getShaderInfoLog(shader) ?? '';
  // It goes when the program does.
  gl.deleteShader(shader);
  return log;
}

/** @type {(gl: GL, handle: WebGLProgram) => Program['setters']} */
function findSetters(gl, handle) {
  const setters = new Map();
  for (let index = 0; index < gl.getProgramParameter(handle, gl.ACTIVE_UNIFORMS); index++) {
    const { name, type, size } = /** @type {WebGLActiveInfo} */ (gl.getActiveUniform(handle, index));
    const whole = name.replace(/\[0\]$/, '');
    // The samplers of an array are set one by one.
    const elements = whole === name ? [] : Array.from({ length: size }, (_, at) => `${whole}[${at}]`);
    for (const each of [whole, ...elements]) {
      setters.set(each, uniformSetter(gl, type, gl.getUniformLocation(handle, each)));
    }
  }
  return setters;
}

/** @type {(gl: GL, handle: WebGLProgram) => Program['blocks']} */
function bindBlocks(gl, handle) {
  const blocks = new Map();
  for (let index = 0; index < gl.getProgramParameter(handle, gl.ACTIVE_UNIFORM_BLOCKS); index++) {
    const size = gl.getActiveUniformBlockParameter(handle, index, gl.UNIFORM_BLOCK_DATA_SIZE);
    gl.uniformBlockBinding(handle, index, index);
    blocks.set(gl.getActiveUniformBlockName(handle, index), size);
  }
  return blocks;
}

/** @type {(gl: GL, log: string) => string} */
function explainRefusal(gl, log) {
  if (!/too many (vertex )?attrib/i.test(log)) return `This browser refused the shader:\n\n${log}`;
  return (
    `The warp's attributes and their slopes are more than this GPU's ${gl.getParameter(gl.MAX_VERTEX_ATTRIBS)}. ` +
    'Pack small ones into a vec4, or put detach(...) around those that need no slope.'
  );
}

/** @type {(gl: GL, vertexShader: string, fragmentShader: string) => Program} */
export function linkProgram(gl, vertexShader, fragmentShader) {
  const handle = gl.createProgram();
  const log =
    attachStage(gl, handle, gl.VERTEX_SHADER, vertexShader) +
    attachStage(gl, handle, gl.FRAGMENT_SHADER, fragmentShader);
  gl.transformFeedbackVaryings(handle, ['vPosition'], gl.INTERLEAVED_ATTRIBS);
  gl.linkProgram(handle);
  if (!gl.getProgramParameter(handle, gl.LINK_STATUS)) {
    throw new Error(explainRefusal(gl, log || (gl.getProgramInfoLog(handle) ?? '')));
  }
  return { handle, setters: findSetters(gl, handle), blocks: bindBlocks(gl, handle) };
}

/** @type {(program: Program, uniforms: Iterable<[string, Vector]>) => void} */
export function setUniforms({ setters }, uniforms) {
  for (const [name, values] of uniforms) setters.get(name)?.(values);
}
