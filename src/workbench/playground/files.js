// The files that the user drops or opens: a source, a model with the files that it names, and images.
import { Compiler } from './compiler.js';

/** @import { Source } from './data.js' */

/** @typedef {{ name: string, files: File[] }} Model */

// The compiler's own limits.
const LONGEST_SOURCE = 8 << 20;
const LARGEST_MODEL = 512 << 20;

const isModel = (/** @type {File} */ { name }) => /\.(glb|gltf|obj)$/i.test(name);
const isImage = (/** @type {File} */ { type }) => type.startsWith('image/');
const isPartOfModel = (/** @type {File} */ { name }) => /\.(bin|mtl)$/i.test(name);

/** @type {(name: string, text: string) => boolean} Some models of other formats are text. */
const isOtherModel = (name, text) =>
  /\.(stl|ply|fbx|dae|usda|off|wrl|x3d|ste?p)$/i.test(name) || /^(solid\b.*\s+facet\b|ply\s+format\b)/.test(text.trimStart());

/** @param {string} name Makes any text a name for a file in no folder. */
export const fileName = (name) => name.replace(/[\p{C}/\\]|^[.\s-]+/gu, '').trim().slice(0, 100) || 'warp.warp';

/** @param {File[]} files Images that come with a model are the model's. */
export function sortFiles(files) {
  const sources = files.filter((file) => !isModel(file) && !isImage(file) && !isPartOfModel(file));
  const others = files.filter((file) => !sources.includes(file));
  const models = files.filter(isModel);
  const part = files.find(isPartOfModel);
  if (sources.length > 1) throw new Error(`Give one source at a time, not both ${sources[0].name} and ${sources[1].name}.`);
  if (models.length > 1) throw new Error(`Give one model at a time, not both ${models[0].name} and ${models[1].name}.`);
  if (part && models.length === 0) throw new Error(`${part.name} is part of a model. Give it together with the model's own file.`);
  if (models.length === 0) return { source: sources.at(0), images: others };
  return { source: sources.at(0), images: [], model: { name: models[0].name, files: others } };
}

/** @type {(file: File) => Promise<Source>} */
export async function readSource(file) {
  if (file.size > LONGEST_SOURCE) throw new Error(`Cannot use ${file.name}: a source may have at most 8 MB.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { '255,254': 'utf-16le', '254,255': 'utf-16be' }[bytes.subarray(0, 2).join()];
  const source = new TextDecoder(encoding).decode(bytes);
  if (source.includes('\0') || isOtherModel(file.name, source)) {
    throw new Error(`Cannot use ${file.name}: it is not a source, an image, or a model in glTF, GLB or OBJ.`);
  }
  return { name: file.name, source };
}

/** @type {(model: Model) => Promise<Model>} Throws unless the compiler can show it. */
export async function readModel({ name, files }) {
  const size = files.reduce((sum, file) => sum + file.size, 0);
  if (size > LARGEST_MODEL) throw new Error(`Cannot use ${name}: a model may have at most 512 MB.`);
  // A file can no longer be read once it changes on the disk.
  const copies = await Promise.all(files.map(async (file) => new File([await file.arrayBuffer()], file.name)));
  const compiler = new Compiler();
  const result = await compiler.compile({ source: 'vec3(0)', options: { target: 'preview', mesh: name, noValidate: true }, files: copies });
  compiler.stop();
  if (result?.ok) return { name, files: copies };
  const reason = result?.diagnostics.find(({ severity }) => severity === 'error')?.message.replace(`'${name}': `, '');
  const advice = result?.missing.length ? ' Give the model and the files that it names all at once.' : '';
  throw new Error(`Cannot use ${name}: ${reason}.${advice}`);
}

/** @param {(files: File[]) => void} onFiles */
export function acceptDrops(onFiles) {
  /** @type {(type: 'dragover' | 'dragleave' | 'drop', action?: (files: File[]) => void) => void} */
  function listen(type, action) {
    const handle = (/** @type {DragEvent} */ event) => {
      // Text that is dragged is the editor's.
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      document.body.classList.toggle('dropping', type === 'dragover');
      action?.([...event.dataTransfer.files]);
    };
    addEventListener(type, handle, { capture: true });
  }
  listen('dragover');
  listen('dragleave');
  listen('drop', onFiles);
}
