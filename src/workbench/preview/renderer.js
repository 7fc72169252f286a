// Draws the scene. Only this class holds GPU objects, so a new one recovers from a lost context.

import { fitSlopes } from '../../runtime/mesh/slopes.js';
import { weldNormals } from '../../runtime/mesh/weld.js';
import { packBlock } from './blocks.js';
import { fragmentShader } from './fragments.js';
import { linkProgram, setUniforms } from './programs.js';
import { uploadPicture } from './samplers.js';
import { reads } from './scene.js';
import { attributeValues, layoutOf } from './variables.js';
import { pause } from './widgets.js';

/** @import { PlainMesh } from '../../runtime/mesh/surface.js' */
/** @import { Pane } from './camera.js' */
/** @import { Column, Faces } from './meshes.js' */
/** @import { GL, Program } from './programs.js' */
/** @import { Scene } from './scene.js' */
/** @import { Layout } from './variables.js' */
/** @import { Vector } from './vectors.js' */

/** @type {Record<string, string>} The vertex shader behind each kind of normal. */
const SHADER_FOR = { pixel: 'pixel', exact: 'exact', unchanged: 'none', faceted: 'none', differences: 'differences' };

// Brings the wireframe just in front of the faces. Some renderers apply polygonOffset to lines too.
const LINE_DEPTH_BIAS = 5e-5;

// The checkup leaves out the instances beyond this many vertices.
const MOST_CAPTURED = 1e6;

/** @type {(faces: Faces) => number[]} */
function outlineOf({ triangles, diagonals }) {
  /** @type {number[]} */
  const lines = [];
  triangles.forEach((vertex, at) => diagonals?.[at] || lines.push(vertex, triangles[at % 3 === 2 ? at - 2 : at + 1]));
  return lines;
}

export class Renderer {
  /** @type {Map<string, Program>} */
  programs = new Map();
  /** @type {Map<string, Layout & Record<'buffer', WebGLBuffer>>} */
  streams = new Map();
  /** @type {Map<number, Record<'buffer', WebGLBuffer> & Record<'count', number>>} by primitive */
  indexes = new Map();
  /** @type {WebGLTexture[]} */
  textures = [];
  /** @type {WebGLBuffer[]} by binding */
  blockBuffers = [];
  /** @type {PlainMesh} The mesh as the GPU has it. */
  plain = { positions: [] };

  /** @param {GL} gl @param {Scene} scene */
  constructor(gl, scene) {
    this.gl = gl;
    this.scene = scene;
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    // Any draw call on the canvas, even one that draws nothing, may make a browser clear it.
    this.offCanvas = gl.createFramebuffer();
    const pixel = gl.createRenderbuffer();
    gl.bindRenderbuffer(gl.RENDERBUFFER, pixel);
    gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA8, 1, 1);
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.offCanvas);
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, pixel);
  }

  /** @param {string} name @param {string} type @param {ArrayBufferView} data */
  uploadArray(name, type, data) {
    const { gl } = this;
    const stream = { ...layoutOf(type), buffer: this.streams.get(name)?.buffer ?? gl.createBuffer() };
    gl.bindBuffer(gl.ARRAY_BUFFER, stream.buffer);
    gl.bufferData(gl.ARRAY_BUFFER, data, gl.STATIC_DRAW);
    this.streams.set(name, stream);
  }

  /** @param {number} primitive @param {number[]} corners */
  uploadIndexes(primitive, corners) {
    const { gl } = this;
    const buffer = this.indexes.get(primitive)?.buffer ?? gl.createBuffer();
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, buffer);
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, new Uint32Array(corners), gl.STATIC_DRAW);
    this.indexes.set(primitive, { buffer, count: corners.length });
  }

  uploadMesh() {
    const { mesh, settings } = this.scene;
    const { positions, triangles: indices } = mesh;
    const [own, uv] = ['normal', 'uv'].map((name) => /** @type {Column} */ (mesh.attributes.get(name)));
    const normals = settings.weld ? weldNormals({ positions, normals: own.values, indices }) : own.values;
    this.plain = { positions, normals, attributes: { uv }, indices };
    this.uploadArray('aPosition', 'vec3', positions);
    this.uploadArray('aNormal', 'vec3', normals);
    this.uploadArray('aTexCoord', 'vec2', uv.values);
    this.uploadIndexes(this.gl.TRIANGLES, indices);
    this.uploadIndexes(this.gl.LINES, settings.wireframe ? outlineOf(mesh) : []);
  }

  uploadAttributes() {
    const attributes = { ...this.plain.attributes };
    for (const attribute of this.scene.attributes) {
      const { name, type, builtin } = attribute.variable;
      const column = attributeValues(attribute, this.scene.mesh);
      attributes[name] = column;
      this.uploadArray(builtin ? 'aVertexColor' : name, type, column.values);
    }
    this.uploadSlopes({ ...this.plain, attributes });
  }

  /** @param {PlainMesh} mesh */
  uploadSlopes(mesh) {
    const { slopes } = this.scene.warp.reflection;
    if (!slopes) return;
    const packed = fitSlopes(mesh, slopes);
    const count = slopes.attributes.length;
    slopes.attributes.forEach((name, index) => {
      const own = new Float32Array(packed.length / count).map((_, at) => packed[4 * (count * (at >> 2) + index) + (at & 3)]);
      this.uploadArray(name, 'vec4', own);
    });
  }

  /** Each picture stays bound to the texture unit of its place in the list. */
  uploadPictures() {
    const { gl } = this;
    [...this.scene.pictures.values()].forEach((picture, unit) => {
      gl.activeTexture(gl.TEXTURE0 + unit);
      // A texture cannot change its kind.
      gl.deleteTexture(this.textures[unit] ?? null);
      this.textures[unit] = gl.createTexture();
      uploadPicture(gl, this.textures[unit], picture, this.scene.mesh.vDownward);
    });
  }

  /** @param {Program} program */
  uploadBlocks({ blocks }) {
    const { gl } = this;
    [...blocks].forEach(([name, size], binding) => {
      gl.bindBufferBase(gl.UNIFORM_BUFFER, binding, (this.blockBuffers[binding] ??= gl.createBuffer()));
      gl.bufferData(gl.UNIFORM_BUFFER, packBlock(name, size, this.scene.uniforms), gl.DYNAMIC_DRAW);
    });
  }

  forgetPrograms() {
    for (const { handle } of this.programs.values()) this.gl.deleteProgram(handle);
    this.programs.clear();
  }

  /** Links a shader when it is first shown, since a large one takes seconds. @param {string} kind */
  useProgram(kind) {
    const { warp, settings: { varying } } = this.scene;
    const link = () => linkProgram(this.gl, warp.vertexShaders[kind], fragmentShader(warp, kind, varying));
    const program = this.programs.get(kind + varying) ?? link();
    this.programs.set(kind + varying, program);
    this.gl.useProgram(program.handle);
    this.bindStreams(program);
    this.uploadBlocks(program);
    return program;
  }

  /** @param {Program} program */
  bindStreams({ handle }) {
    const { gl } = this;
    for (const [name, { buffer, scalar, rows, columns }] of this.streams) {
      const first = gl.getAttribLocation(handle, name);
      gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
      for (let column = 0; first >= 0 && column < columns; column++) {
        const [slot, stride, start] = [first + column, 4 * rows * columns, 4 * rows * column];
        gl.enableVertexAttribArray(slot);
        if (scalar === 'float') gl.vertexAttribPointer(slot, rows, gl.FLOAT, false, stride, start);
        else gl.vertexAttribIPointer(slot, rows, scalar === 'int' ? gl.INT : gl.UNSIGNED_INT, stride, start);
      }
    }
  }

  /** @param {Program} program @param {number} primitive @param {number} lineOpacity */
  drawPrimitives(program, primitive, lineOpacity) {
    const { gl } = this;
    const indexes = this.indexes.get(primitive);
    if (!indexes?.count) return;
    setUniforms(program, [['warpcLineOpacity', [lineOpacity]]]);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, indexes.buffer);
    gl.drawElementsInstanced(primitive, indexes.count, gl.UNSIGNED_INT, 0, this.instanceCount());
  }

  instanceCount() {
    return reads(this.scene.warp, 'gl_InstanceID') ? this.scene.settings.instances : 1;
  }

  capturedInstances() {
    return Math.min(this.instanceCount(), Math.ceil(MOST_CAPTURED / (this.plain.positions.length / 3)));
  }

  /** Gives a buffer with the place in view space of each point that is drawn. @param {number} bytes @param {number} usage @param {() => void} draw */
  record(bytes, usage, draw) {
    const { gl } = this;
    const buffer = gl.createBuffer();
    gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    gl.bufferData(gl.TRANSFORM_FEEDBACK_BUFFER, bytes, usage);
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.offCanvas);
    gl.enable(gl.RASTERIZER_DISCARD);
    gl.beginTransformFeedback(gl.POINTS);
    draw();
    gl.endTransformFeedback();
    gl.disable(gl.RASTERIZER_DISCARD);
    gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, null);
    return buffer;
  }

  /** @param {WebGLBuffer} buffer is deleted @param {Float32Array} points */
  readBack(buffer, points) {
    const { gl } = this;
    gl.bindBuffer(gl.COPY_READ_BUFFER, buffer);
    gl.getBufferSubData(gl.COPY_READ_BUFFER, 0, points);
    gl.deleteBuffer(buffer);
    return points;
  }

  /**
   * Runs a shader on some vertices, once with each of the numbers in uDifferenceStep, and waits for their places.
   * @param {string} shader @param {Map<string, Vector>} uniforms
   * @param {Vector[]} runs each a first vertex and a count @param {number} instances @param {number[]} numbers
   */
  run(shader, uniforms, runs, instances, numbers) {
    const { gl } = this;
    const program = this.useProgram(shader);
    const points = new Float32Array(3 * numbers.length * instances * runs.reduce((sum, [, count]) => sum + count, 0));
    setUniforms(program, uniforms);
    const buffer = this.record(points.byteLength, gl.STREAM_COPY, () => {
      for (const number of numbers) {
        setUniforms(program, [['uDifferenceStep', [number]]]);
        for (const [first, count] of runs) gl.drawArraysInstanced(gl.POINTS, first, count, instances);
      }
    });
    return this.readBack(buffer, points);
  }

  /**
   * Gives each vertex's place in view space, without stalling the page.
   * @param {Pane} pane @param {Map<string, Vector>} uniforms
   */
  async capture({ normals }, uniforms) {
    const { gl } = this;
    const [count, instances] = [this.plain.positions.length / 3, this.capturedInstances()];
    const points = new Float32Array(3 * count * instances);
    setUniforms(this.useProgram(SHADER_FOR[normals]), uniforms);
    const buffer = this.record(points.byteLength, gl.STREAM_READ, () => gl.drawArraysInstanced(gl.POINTS, 0, count, instances));
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
    while (fence && gl.clientWaitSync(fence, 0, 0) === gl.TIMEOUT_EXPIRED) await pause(10);
    gl.deleteSync(fence);
    return this.readBack(buffer, points);
  }

  /** @param {Pane[]} panes @param {Map<string, Vector>} uniforms */
  draw(panes, uniforms) {
    const { gl } = this;
    const [across, down] = [gl.drawingBufferWidth, gl.drawingBufferHeight];
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    for (const { normals, left, top, width, height } of panes) {
      const program = this.useProgram(SHADER_FOR[normals]);
      const box = [left * across, (1 - top - height) * down, width * across, height * down].map(Math.round);
      gl.viewport(box[0], box[1], box[2], box[3]);
      setUniforms(program, [...uniforms, ['warpcFaceted', [Number(normals === 'faceted')]]]);
      gl.depthRange(0, 1);
      this.drawPrimitives(program, gl.TRIANGLES, 0);
      gl.depthRange(0, 1 - LINE_DEPTH_BIAS);
      this.drawPrimitives(program, gl.LINES, 0.5);
    }
  }
}
