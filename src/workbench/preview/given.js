// The model and the images that came with the page, from --mesh and --texture.

import { decodeBase64 } from './gltf.js';
import { completeModel } from './models.js';

/** @import { Mesh } from './meshes.js' */
/** @import { Scene } from './scene.js' */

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

/** @type {(given: GivenMesh) => Mesh} */
function decodeMesh(given) {
  const floats = (/** @type {string} */ name) => new Float32Array(decodeBase64(given.attributes[name]));
  const positions = floats('position');
  const attributes = new Map(Object.keys(given.attributes).map((name) => {
    const values = floats(name);
    return [name, { values, size: (3 * values.length) / positions.length }];
  }));
  const triangles = [...new Uint32Array(decodeBase64(given.triangles))];
  return completeModel({ positions, attributes, triangles, faceCount: triangles.length / 3, vDownward: !given.vUpward });
}

/** @type {(scene: Scene, panel: unknown, given: Given) => void} For a warp's `onStart`. */
export function showGiven(scene, panel, { mesh, images = {} }) {
  if (mesh) {
    const version = `${mesh.triangles} ${Object.entries(mesh.attributes)}`;
    scene.given.set('model', { basis: mesh.attributes.position, version, read: () => decodeMesh(mesh) });
  }
  for (const [name, text] of Object.entries(images)) {
    const read = () => new File([decodeBase64(text)], `the image of ${name}`);
    scene.given.set(`image.${name}`, { basis: text, version: text, read });
  }
}
