// Runs in the page: draws with WebGL, and computes with WebGL 2 and WebGPU.

function link(gl, sources, captured) {
  const program = gl.createProgram();
  [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].forEach((stage, index) => {
    const shader = gl.createShader(stage);
    gl.shaderSource(shader, sources[index]);
    gl.compileShader(shader);
    if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) throw new Error(gl.getShaderInfoLog(shader));
    gl.attachShader(program, shader);
  });
  if (captured) gl.transformFeedbackVaryings(program, captured, gl.INTERLEAVED_ATTRIBS);
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(program));
  gl.useProgram(program);
  return program;
}

function feed(gl, program, name, size, values) {
  const slot = gl.getAttribLocation(program, name);
  if (slot < 0) return;
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(values), gl.STATIC_DRAW);
  gl.enableVertexAttribArray(slot);
  gl.vertexAttribPointer(slot, size, gl.FLOAT, false, 0, 0);
}

function bindTexture(gl, { width, height, texels }) {
  gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(texels));
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
}

// The other kinds of texture are all six slices of 4 by 4 texels, or the first of them.
const [SIDE, SLICES] = [4, 6];
const slices = Uint8Array.from({ length: 4 * SIDE * SIDE * SLICES }, (_, index) => (index * index * 7) % 251);

function bindOtherTextures(gl, program) {
  const flat = (target, index) =>
    gl.texImage2D(target + index, 0, gl.RGBA8, SIDE, SIDE, 0, gl.RGBA, gl.UNSIGNED_BYTE, slices, 4 * SIDE * SIDE * index);
  const deep = (target) => gl.texImage3D(target, 0, gl.RGBA8, SIDE, SIDE, SLICES, 0, gl.RGBA, gl.UNSIGNED_BYTE, slices);
  const faces = () => [0, 1, 2, 3, 4, 5].forEach((face) => flat(gl.TEXTURE_CUBE_MAP_POSITIVE_X, face));
  const whole = (target) => gl.texImage2D(target, 0, gl.RGBA8UI, SIDE, SIDE, 0, gl.RGBA_INTEGER, gl.UNSIGNED_BYTE, slices);
  const kinds = [
    ['volume', gl.TEXTURE_3D, deep, gl.LINEAR],
    ['sky', gl.TEXTURE_CUBE_MAP, faces, gl.LINEAR],
    ['layers', gl.TEXTURE_2D_ARRAY, deep, gl.LINEAR],
    ['counts', gl.TEXTURE_2D, whole, gl.NEAREST],
  ];
  kinds.forEach(([name, target, upload, filter], index) => {
    gl.activeTexture(gl.TEXTURE1 + index);
    gl.bindTexture(target, gl.createTexture());
    upload(target);
    for (const key of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) gl.texParameteri(target, key, filter);
    for (const key of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T, gl.TEXTURE_WRAP_R]) gl.texParameteri(target, key, gl.CLAMP_TO_EDGE);
    gl.uniform1i(gl.getUniformLocation(program, name), 1 + index);
  });
  gl.activeTexture(gl.TEXTURE0);
}

function setUniforms(gl, program, uniforms) {
  for (const [name, [setter, ...values]] of Object.entries(uniforms)) {
    gl[setter](gl.getUniformLocation(program, name), ...values);
  }
}

// A page may hold only a few contexts, so each kind and size is made once.
const contexts = {};

function withContext(kind, side, action) {
  const gl = (contexts[`${kind} ${side}`] ??= new OffscreenCanvas(side, side).getContext(kind, { antialias: false }));
  gl.clear(gl.COLOR_BUFFER_BIT);
  const result = action(gl);
  const error = gl.getError();
  if (error) throw new Error(`WebGL error ${error}`);
  return result;
}

/** Draws triangles whose normals are +z, and returns the RGBA pixels from the bottom row up. */
export const draw = ({ kind, side, sources, corners, uniforms, texture }) =>
  withContext(kind, side, (gl) => {
    const program = link(gl, sources);
    const pixels = new Uint8Array(4 * side * side);
    feed(gl, program, 'aPosition', 3, corners.flat());
    feed(gl, program, 'aNormal', 3, corners.flatMap(() => [0, 0, 1]));
    bindTexture(gl, texture);
    setUniforms(gl, program, uniforms);
    gl.drawArrays(gl.TRIANGLES, 0, corners.length);
    gl.readPixels(0, 0, side, side, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    return [...pixels];
  });

/** Runs a vertex shader that reads `vec4 seed` and writes `vec4 result0` and so on. */
export const runGlsl = ({ source, seeds, resultCount, texture }) =>
  withContext('webgl2', 1, (gl) => {
    const captured = Array.from({ length: resultCount }, (_, index) => `result${index}`);
    const program = link(gl, [source, '#version 300 es\nvoid main() {}'], captured);
    const results = new Float32Array(seeds.length * resultCount);
    feed(gl, program, 'seed', 4, seeds);
    bindOtherTextures(gl, program);
    bindTexture(gl, texture);
    gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, gl.createBuffer());
    gl.bufferData(gl.TRANSFORM_FEEDBACK_BUFFER, results, gl.STREAM_COPY);
    gl.enable(gl.RASTERIZER_DISCARD);
    gl.beginTransformFeedback(gl.POINTS);
    gl.drawArrays(gl.POINTS, 0, seeds.length / 4);
    gl.endTransformFeedback();
    gl.getBufferSubData(gl.TRANSFORM_FEEDBACK_BUFFER, 0, results);
    return [...results];
  });

function textureResources(device, picture) {
  const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
  function view(dimension, size, texels, format = 'rgba8unorm') {
    const texture = device.createTexture({ size, format, usage, dimension: dimension === '3d' ? '3d' : '2d' });
    device.queue.writeTexture({ texture }, texels, { bytesPerRow: 4 * size[0], rowsPerImage: size[1] }, size);
    return texture.createView({ dimension });
  }
  return [
    device.createSampler({ magFilter: 'linear', minFilter: 'linear' }),
    view('2d', [picture.width, picture.height], new Uint8Array(picture.texels)),
    ...['3d', 'cube', '2d-array'].map((dimension) => view(dimension, [SIDE, SIDE, SLICES], slices)),
    view('2d', [SIDE, SIDE], slices, 'rgba8uint'),
  ];
}

async function computePipeline(device, code) {
  const module = device.createShaderModule({ code });
  const { messages } = await module.getCompilationInfo();
  if (messages.length > 0) throw new Error(messages.map((it) => `${it.lineNum}: ${it.message}`).join('\n'));
  return device.createComputePipeline({ layout: 'auto', compute: { module } });
}

function dispatch(device, pipeline, resources, count) {
  const entries = resources.map((resource, binding) => ({ binding, resource }));
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.dispatchWorkgroups(count);
  pass.end();
  return encoder;
}

/** Runs a compute shader whose bindings are the seeds, the results, a sampler and the textures. */
export async function runWgsl({ source, seeds, resultCount, texture }) {
  const adapter = await navigator.gpu.requestAdapter();
  if (!adapter) throw new Error('this browser has no WebGPU adapter');
  const device = await adapter.requestDevice();
  const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
  const size = 4 * seeds.length * resultCount;
  const usages = [STORAGE | COPY_DST, STORAGE | COPY_SRC, MAP_READ | COPY_DST];
  const [input, output, readable] = usages.map((usage) => device.createBuffer({ size, usage }));
  const resources = [{ buffer: input }, { buffer: output }, ...textureResources(device, texture)];
  device.queue.writeBuffer(input, 0, new Float32Array(seeds));
  const encoder = dispatch(device, await computePipeline(device, source), resources, seeds.length / 4);
  encoder.copyBufferToBuffer(output, 0, readable, 0, size);
  device.queue.submit([encoder.finish()]);
  await readable.mapAsync(GPUMapMode.READ);
  return [...new Float32Array(readable.getMappedRange())];
}
