// Writes glTF for the tests, and reads the floats of a GLB file. It shares no code with either reader.

/** Each with its componentType, and the value that stands for 1 if it is normalised. */
export const COMPONENTS = {
  Int8: { code: 5120, bytes: 1, one: 127 },
  Uint8: { code: 5121, bytes: 1, one: 255 },
  Int16: { code: 5122, bytes: 2, one: 32767 },
  Uint16: { code: 5123, bytes: 2, one: 65535 },
  Uint32: { code: 5125, bytes: 4 },
  Float32: { code: 5126, bytes: 4 },
};

const TYPES = { 1: 'SCALAR', 2: 'VEC2', 3: 'VEC3', 4: 'VEC4', 16: 'MAT4' };
const GLTF_NAMES = { uv: 'TEXCOORD_0', color: 'COLOR_0', sway: '_SWAY' };

const padded = (bytes, filler) => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3, filler)]);
const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);

export class GltfWriter {
  json = { asset: { version: '2.0' }, accessors: [], bufferViews: [] };
  buffer = Buffer.alloc(0);

  /** The values are as they are stored. A `gap` of junk goes before each element. Gives the index. */
  addAccessor(values, size, { kind = 'Float32', normalized, gap = 0 } = {}) {
    const { code, bytes } = COMPONENTS[kind];
    const count = values.length / size;
    const stride = gap ? gap + 4 * Math.ceil((size * bytes) / 4) : size * bytes;
    const data = new Uint8Array(count * stride).fill(0xa5);
    const view = new DataView(data.buffer);
    values.forEach((value, at) => {
      view[`set${kind}`](gap + Math.floor(at / size) * stride + (at % size) * bytes, value, true);
    });
    const bufferView = this.json.bufferViews.length;
    const byteStride = gap ? stride : undefined;
    this.json.bufferViews.push({ buffer: 0, byteOffset: this.buffer.length, byteLength: data.length, byteStride });
    this.buffer = padded(Buffer.concat([this.buffer, data]), 0);
    const accessor = { bufferView, byteOffset: gap, componentType: code, normalized, count, type: TYPES[size] };
    return this.json.accessors.push(accessor) - 1;
  }

  /** Takes a `PlainMesh`, and gives the primitive. */
  addPrimitive({ positions, normals, indices, topology = 'triangles', attributes: others = {} }) {
    const attributes = { POSITION: this.addAccessor(positions, 3) };
    if (normals) attributes.NORMAL = this.addAccessor(normals, 3);
    for (const [name, { values, size }] of Object.entries(others)) {
      attributes[GLTF_NAMES[name]] = this.addAccessor(values, size);
    }
    const mode = { triangles: 4, strip: 5, fan: 6 }[topology];
    return { attributes, mode, indices: indices && this.addAccessor(indices, 1, { kind: 'Uint32' }) };
  }

  #text(uri) {
    return Buffer.from(JSON.stringify({ ...this.json, buffers: [{ byteLength: this.buffer.length, uri }] }));
  }

  gltf() {
    return this.#text(`data:application/octet-stream;base64,${this.buffer.toString('base64')}`);
  }

  glb() {
    const text = padded(this.#text(), ' ');
    const header = [Buffer.from('glTF'), words(2, 28 + text.length + this.buffer.length)];
    const jsonChunk = [words(text.length), Buffer.from('JSON'), text];
    const binaryChunk = [words(this.buffer.length), Buffer.from('BIN\0'), this.buffer];
    return Buffer.concat([...header, ...jsonChunk, ...binaryChunk]);
  }
}

/** The attributes of the first primitive, by name. Each must be floats with a view of its own. */
export function accessorsOfGlb(bytes) {
  const end = 20 + bytes.readUInt32LE(12);
  const { meshes, accessors, bufferViews } = JSON.parse(bytes.toString('utf8', 20, end));
  const entries = Object.entries(meshes[0].primitives[0].attributes).map(([name, index]) => {
    const { byteOffset, byteLength } = bufferViews[accessors[index].bufferView];
    const start = end + 8 + byteOffset;
    return [name, new Float32Array(Uint8Array.from(bytes.subarray(start, start + byteLength)).buffer)];
  });
  return Object.fromEntries(entries);
}
