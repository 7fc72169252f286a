// The dialog that compiles the draft for any target, and saves or copies the output.
import { Compiler, failure } from './compiler.js';
import { data } from './data.js';
import { byId, copyOnClick, dialogById, element, fieldById } from './dom.js';

/** @import { Dialect, Options, Result } from 'warpc/core' */
/** @import { Draft, Target } from './data.js' */
/** @import { Model } from './files.js' */

/**
 * @typedef {object} Work
 * @property {Draft} draft
 * @property {Model | null} model
 * @property {string[]} samplers that can take an image
 */

/** @type {Record<string, string>} For the languages that are not GLSL. */
const EXTENSIONS = { wgsl: '.wgsl', hlsl: '.hlsl', c: '.h', js: '.js', godot: '.gdshaderinc', godot3: '.gdshaderinc' };

/** @type {Record<string, string>} */
const PURPOSES = {
  vertex: 'a complete vertex shader',
  function: 'functions for your own shader or program',
  splice: 'statements to paste into main()',
  three: 'a module for three.js',
  tsl: "a module for three.js's WebGPURenderer",
  p5: 'a module for p5.js',
  babylon: 'a module for Babylon.js',
  preview: 'a page that shows the warp',
  godot: 'a shader for Godot',
  shader: 'your whole shader, with an exact normal',
  bake: 'the model, warped for good',
  prepare: 'the model, with the slopes that the warp needs',
};

// A longer text would stall the page.
const LONGEST_LISTING = 200_000;

const extensionOf = (/** @type {string} */ name) => name.match(/\.[^./]*$/)?.[0] ?? '';
const stemOf = (/** @type {string} */ name) => name.slice(0, name.length - extensionOf(name).length);
const optionOf = (/** @type {string} */ value, text = value) => element('option', { value }, [text]);

/** @param {string} text Also takes the flags that the preview offers to copy. */
const settingsIn = (text) => text.replace(/['"]/g, '').split(/;|--set\b/).map((part) => part.trim()).filter(Boolean);

/** @type {(name: string, contents: BlobPart) => void} */
function saveFile(name, contents) {
  // A browser adds an extension of its own to a file that it takes for text.
  const href = URL.createObjectURL(new Blob([contents], { type: 'application/octet-stream' }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @type {(target: Target, std: string, name: string) => string} */
function outputName(target, std, name) {
  if (target.model === 'written') return stemOf(name) + fieldById('format').value;
  if (!target.template) return `${stemOf(name)}-mended${extensionOf(name)}`;
  const extension = extensionOf(target.template);
  return stemOf(name) + (extension === '.glsl' ? (EXTENSIONS[std] ?? extension) : extension);
}

/** @type {(id: string, isShown: boolean) => string} Gives the value of a field that is shown. */
function showField(id, isShown) {
  fieldById(id).closest('label')?.toggleAttribute('hidden', !isShown);
  return isShown ? fieldById(id).value.trim() : '';
}

export class Downloads {
  compiler = new Compiler();
  /** @type {Work} */
  work = { draft: data.examples[0], model: null, samplers: [] };
  /** @type {Map<string, File>} By sampler. */
  images = new Map();
  output = '';

  constructor() {
    const purposeOf = (/** @type {string} */ name) => (name in PURPOSES ? `${name}: ${PURPOSES[name]}` : name);
    byId('target').append(...data.targets.map(({ name }) => optionOf(name, purposeOf(name))));
    byId('options').oninput = ({ target }) => {
      if (target === byId('target')) this.listLanguages();
      this.compile();
    };
    byId('save-source').onclick = () => saveFile(this.work.draft.name, this.work.draft.source);
    copyOnClick(byId('copy-output'), () => this.output, 'Not allowed');
    dialogById('downloads').onclose = () => this.compiler.stop();
    this.listLanguages();
  }

  target() {
    return data.targets.find(({ name }) => name === fieldById('target').value) ?? data.targets[0];
  }

  listLanguages() {
    byId('std').replaceChildren(...this.target().languages.map((name) => optionOf(name)));
  }

  /** @param {string} sampler */
  imageField(sampler) {
    const field = element('input', { type: 'file', accept: '.png,.jpg,.jpeg' });
    field.oninput = () => {
      const [file] = field.files ?? [];
      // Two images may have one name.
      if (file) this.images.set(sampler, new File([file], `${sampler}-${file.name}`));
      else this.images.delete(sampler);
    };
    return element('label', {}, [element('span', {}, [sampler]), field]);
  }

  /** @param {Work} work */
  open(work) {
    if (work.samplers.join() !== this.work.samplers.join()) {
      this.images.clear();
      byId('images').replaceChildren(...work.samplers.map((sampler) => this.imageField(sampler)));
    }
    if (work.draft.name !== this.work.draft.name) fieldById('set').value = '';
    this.work = work;
    dialogById('downloads').showModal();
    this.compile();
  }

  /** Shows the fields that the target has, and reads them. */
  readFields() {
    const target = this.target();
    const { draft, model } = this.work;
    const std = showField('std', target.languages.length > 1);
    showField('format', target.model === 'written');
    byId('images').hidden = target.model === 'refused';
    /** @type {Options} */
    const options = {
      file: draft.name,
      target: /** @type {Options['target']} */ (target.name),
      outputName: outputName(target, std, draft.name),
      std: /** @type {Dialect} */ (std) || undefined,
      set: settingsIn(fieldById('set').value),
      tolerance: Number(showField('tolerance', target.model === 'written')) || undefined,
    };
    if (target.model === 'refused') return { options, files: [] };
    options.mesh = model?.name;
    options.texture = [...this.images].map(([sampler, { name }]) => `${sampler}=${name}`);
    return { options, files: [...(model?.files ?? []), ...this.images.values()] };
  }

  async compile() {
    const { options, files } = this.readFields();
    const name = options.outputName ?? '';
    byId('save').textContent = `Save ${name}`;
    fieldById('save').disabled = fieldById('copy-output').disabled = true;
    byId('output').ariaBusy = 'true';
    if (this.target().model === 'written' && !options.mesh) {
      this.compiler.stop();
      this.show(name, failure('this target needs a model: close this, and drop or open a glTF, GLB or OBJ file'));
      return;
    }
    const result = await this.compiler.compile({ source: this.work.draft.source, options, files });
    if (result) this.show(name, result);
  }

  /** @param {string} name @param {Result} result */
  show(name, result) {
    byId('output').ariaBusy = 'false';
    byId('report').textContent = result.report;
    byId('report').className = result.ok ? 'warning' : 'error';
    byId('listing').textContent = '';
    if (!result.ok) return;
    const { output, bytes } = result;
    const isListed = output && output.length <= LONGEST_LISTING;
    byId('listing').textContent = isListed ? output : `${name} has ${bytes.length.toLocaleString('en')} bytes.`;
    byId('save').onclick = () => saveFile(name, new Uint8Array(bytes));
    this.output = output;
    fieldById('save').disabled = false;
    fieldById('copy-output').disabled = !output;
  }
}
