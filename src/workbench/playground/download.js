// The dialog that compiles the draft for any target, and saves or copies the output.
import { Compiler, failure } from './compiler.js';
import { data, draftOf } from './data.js';
import { withDefaults, withView } from './defaults.js';
import { byId, copyOnClick, dialogById, element, fieldById, messageOf } from './dom.js';
import { optionsIn } from './flags.js';
import { forThisPage } from './problems.js';
import { Work } from './work.js';

/** @import { Dialect, Options, Result } from 'warpc/core' */
/** @import { Draft, Target } from './data.js' */
/** @import { Job } from './compiler.js' */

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

/** @type {(work: Work, time: number) => string[]} All that the picture shows, as settings. */
function shownSettings({ shown: { values, clocks, mouse }, reflection }, time) {
  /** @type {Record<string, unknown>} */
  const inputs = { time, millis: 1000 * time, mouse: `vec2(${mouse})` };
  /** @type {{ name: string, builtin: boolean }[]} */
  const uniforms = reflection.uniforms;
  const builtins = uniforms.filter(({ name, builtin }) => builtin && name in inputs).map(({ name }) => [name, inputs[name]]);
  return [...values, ...clocks.map(([name, ticks]) => [name, ticks * time]), ...builtins].map(([name, value]) => `${name}=${value}`);
}

const nameInSetting = (/** @type {string} */ setting) => setting.split('=')[0].trim();

export class Downloads {
  compiler = new Compiler();
  draft = draftOf(data.examples[0]);
  work = new Work(this.draft);
  // The clock goes on behind the dialog.
  time = 0;
  isShader = false;
  output = '';

  constructor() {
    const purposeOf = (/** @type {string} */ name) => (name in PURPOSES ? `${name}: ${PURPOSES[name]}` : name);
    byId('target').append(...data.targets.map(({ name }) => optionOf(name, purposeOf(name))));
    byId('options').oninput = ({ target }) => {
      if (target === byId('target')) this.listLanguages();
      this.compile();
    };
    byId('save-source').onclick = () => saveFile(this.draft.name, this.draft.source);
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

  /** @param {Draft} draft @param {Work} work */
  async open(draft, work) {
    if (work !== this.work) fieldById('set').value = fieldById('flags').value = '';
    Object.assign(this, { draft, work, time: Number((work.time ?? 0).toPrecision(6)) });
    const isShader = await this.compiler.isWholeShader(draft.source);
    if (isShader !== this.isShader) {
      fieldById('target').value = isShader ? 'shader' : data.targets[0].name;
      this.listLanguages();
    }
    this.isShader = isShader;
    dialogById('downloads').showModal();
    this.compile();
  }

  /** Shows the fields that the target has, and reads them. @returns {Options} */
  readFields() {
    const target = this.target();
    const std = showField('std', target.languages.length > 1);
    showField('format', target.model === 'written');
    return {
      file: this.draft.name,
      target: /** @type {Options['target']} */ (target.name),
      outputName: outputName(target, std, this.draft.name),
      std: /** @type {Dialect} */ (std) || undefined,
      set: settingsIn(showField('set', target.name !== 'shader')),
      tolerance: Number(showField('tolerance', target.model === 'written')) || undefined,
    };
  }

  /** Adds the flags and the rest of the draft. @param {Options} fields @returns {Job & { unwritten: string[] }} */
  jobFor(fields) {
    const { draft, work } = this;
    const { name, model } = this.target();
    const flags = optionsIn(fieldById('flags').value);
    const fixed = [fields.set ?? [], flags.set ?? []].flat();
    const isFree = (/** @type {string} */ setting) => !fixed.map(nameInSetting).includes(nameInSetting(setting));
    // An animation has a clock of its own.
    const isStill = (/** @type {string} */ setting) => !flags.during || work.shown.values.some(([each]) => each === nameInSetting(setting));
    const shown = name === 'bake' ? shownSettings(work, this.time).filter(isFree).filter(isStill) : [];
    // A mended shader is the user's own text, whose program sets the uniforms.
    const defaults = name === 'bake' || name === 'shader' ? [] : work.shown.changed.filter(([each]) => isFree(each));
    const { source, unwritten } = withDefaults(name === 'preview' ? withView(draft.source, draft.view) : draft.source, defaults);
    const hasPixels = name === 'vertex' && (flags.normals ?? work.reflection.normals) === 'pixel';
    /** @type {Options} */
    const options = { ...fields, ...(hasPixels ? { fragment: true, shading: 'lit' } : {}), ...flags, set: [...shown, ...fixed] };
    if (model === 'refused') return { source, options, files: [], unwritten };

    const { mesh, files } = work.mesh();
    /** @type {{ name: string }[]} */
    const uniforms = work.reflection.uniforms;
    const images = Object.entries(work.imageFiles()).filter(([sampler]) => uniforms.some((each) => each.name === sampler));
    // Two images may have one name.
    const renamed = images.map(([sampler, file]) => new File([file], `${sampler}-${file.name}`));
    if (model === 'written' && !mesh) throw new Error('this target needs a model: close this, and drop or open a glTF, GLB or OBJ file');
    if (model === 'written' && new URLSearchParams(draft.view).get('weld') === 'true') options.weld = true;
    const texture = images.map(([sampler], index) => `${sampler}=${renamed[index].name}`);
    return { source, options: { ...options, mesh, texture }, files: [...files, ...renamed], unwritten };
  }

  async compile() {
    const fields = this.readFields();
    const name = fields.outputName ?? '';
    byId('save').textContent = `Save ${name}`;
    fieldById('save').disabled = fieldById('copy-output').disabled = byId('save-fragment').hidden = true;
    byId('output').ariaBusy = 'true';
    try {
      const { unwritten, ...job } = this.jobFor(fields);
      const result = await this.compiler.compile(job);
      const warning = unwritten.map((each) => `warning: the output cannot start '${each}' at its slider's value; fix it above, or set it in your program\n`);
      const isResized = this.target().model === 'written' && new URLSearchParams(this.draft.view).has('scale');
      if (isResized) warning.push('warning: the model is warped at its own size, and not at the Size of the preview\n');
      if (result) this.show(name, { ...result, report: warning.join('') + result.report });
    } catch (error) {
      this.compiler.stop();
      this.show(name, failure(messageOf(error)));
    }
  }

  /** @param {string} name @param {Result} result */
  show(name, result) {
    byId('output').ariaBusy = 'false';
    byId('report').textContent = result.report.replace(/(?<=note: ).*/g, forThisPage);
    byId('report').className = result.ok ? 'warning' : 'error';
    byId('listing').textContent = '';
    if (!result.ok) return;
    const { output, bytes, fragment } = result;
    const isListed = output && output.length <= LONGEST_LISTING;
    byId('listing').textContent = isListed ? [output, ...(fragment ? [fragment] : [])].join('\n') : `${name} has ${bytes.length.toLocaleString('en')} bytes.`;
    byId('save').onclick = () => saveFile(name, new Uint8Array(bytes));
    const partner = `${stemOf(name)}.frag`;
    Object.assign(byId('save-fragment'), { hidden: !fragment, textContent: `Save ${partner}`, onclick: () => saveFile(partner, fragment ?? '') });
    this.output = output;
    fieldById('save').disabled = false;
    fieldById('copy-output').disabled = !output;
  }
}
