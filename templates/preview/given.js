// The model and the images that came with the page, from --mesh and --texture.

import { loadPicture } from './inputs.js';
import { boundsOf, fractionAlong } from './meshes.js';

/** @import { Mesh } from './meshes.js' */
/** @import { Panel } from './panel.js' */
/** @import { Scene } from './scene.js' */
/** @import { Vector } from './vectors.js' */

/**
 * @typedef {object} GivenMesh Its numbers are 32 bits each, in base64.
 * @property {boolean} vUpward
 * @property {string} triangles
 * @property {Record<string, string>} attributes by the warp's names
 */

/**
 * @typedef {object} Given
 * @property {GivenMesh} [mesh]
 * @property {Record<string, string>} [images] files in base64, by sampler
 */

/** @type {(text: string) => ArrayBuffer} */
function decodeBase64(text) {
  const binary = atob(text);
  return new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at)).buffer;
}

/** @type {(numbers: Float32Array | Uint32Array, width: number) => Vector[]} */
const inGroupsOf = (numbers, width) =>
  Array.from({ length: numbers.length / width }, (_, at) => [...numbers.subarray(width * at, width * (at + 1))]);

/** @type {(given: GivenMesh) => Mesh} Missing uv is projected along z, as for a dropped file. */
function decodeMesh(given) {
  const floats = (/** @type {string} */ name) => new Float32Array(decodeBase64(given.attributes[name]));
  const positions = inGroupsOf(floats('position'), 3);
  const attributes = new Map(
    Object.keys(given.attributes).filter((name) => name !== 'position').map((name) => {
      const values = floats(name);
      return [name, inGroupsOf(values, values.length / positions.length)];
    }),
  );
  const bounds = boundsOf(positions);
  return {
    positions,
    normals: attributes.get('normal') ?? [],
    uvs: attributes.get('uv') ?? positions.map((point) => [0, 1].map((axis) => fractionAlong(bounds, point, axis))),
    faces: inGroupsOf(new Uint32Array(decodeBase64(given.triangles)), 3),
    attributes,
  };
}

/** @type {(image: ImageData) => void} */
function turnImageOver({ data, width, height }) {
  const rows = data.slice();
  for (let row = 0; row < height; row++) {
    data.set(rows.subarray(4 * width * row, 4 * width * (row + 1)), 4 * width * (height - 1 - row));
  }
}

/** @type {(scene: Scene, panel: Panel, given: Given) => Promise<void>} */
export async function showGiven(scene, panel, { mesh, images = {} }) {
  if (mesh) panel.showMesh(decodeMesh(mesh));
  for (const [name, bytes] of Object.entries(images)) {
    await loadPicture(scene, name, new File([decodeBase64(bytes)], `the image of ${name}`));
    const picture = scene.pictures.get(name);
    // glTF counts v from the top of an image, and a cube's faces do so already.
    if (picture && mesh?.vUpward === false && !picture.type.endsWith('Cube')) picture.slices.forEach(turnImageOver);
    scene.stale.add('pictures');
  }
}
