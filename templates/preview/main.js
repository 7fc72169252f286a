// The scene that the other parts share, and the loop. A control changes the scene and says which
// part of it is stale; the next frame brings that part up to date. A still scene is not redrawn.

/**
 * @typedef {object} Warp what warpc wrote into the page
 * @property {string} source
 * @property {Record<'space', string> & Record<'uniforms' | 'attributes', Variable[]>} reflection
 * @property {Record<string, string>} vertexShaders by the value of --normals
 * @property {string} fragmentShader
 */

/** @typedef {'shape' | 'mesh' | 'attributes' | 'pictures' | 'view' | 'time'} Part */

/**
 * @typedef {object} Scene
 * @property {Warp} warp
 * @property {Settings} settings
 * @property {Mesh} mesh
 * @property {Vector} center of the mesh
 * @property {Map<Variable, Vector>} uniforms
 * @property {Map<string, HTMLCanvasElement>} pictures by sampler
 * @property {Attribute[]} attributes
 * @property {Set<Part>} stale
 */

// Browsers limit how often a page may change its address.
const SAVING_INTERVAL = 500;
// In seconds. Time does not leap when a hidden tab comes back.
const LONGEST_FRAME = 0.5;

/** @type {(warp: Warp, ...names: string[]) => boolean} Whether it reads any of these built-in inputs. */
const reads = ({ reflection: { uniforms, attributes } }, ...names) =>
  [...uniforms, ...attributes].some(({ name, builtin }) => builtin && names.includes(name));

/** @type {(scene: Scene, changes: Partial<Settings>, part?: Part) => void} */
function changeSettings(scene, changes, part = 'view') {
  Object.assign(scene.settings, changes);
  scene.stale.add(part);
}

/** @type {(warp: Warp, settings: Settings) => Scene} */
function createScene(warp, settings) {
  const own = (/** @type {Variable[]} */ variables) => variables.filter(({ builtin }) => !builtin);
  const samplers = own(warp.reflection.uniforms).filter(({ type }) => type === 'sampler2D');
  const numeric = own(warp.reflection.uniforms).filter(({ type }) => type !== 'sampler2D');
  const attributes = [{ name: 'color', type: 'vec4', builtin: true, range: [0, 1] }, ...own(warp.reflection.attributes)];
  return {
    warp,
    settings,
    mesh: buildShape(settings.shape, 1),
    center: [0, 0, 0],
    uniforms: new Map(numeric.map((variable) => [variable, initialValues(variable, 0)])),
    pictures: new Map(samplers.map(({ name }) => [name, patternPicture()])),
    attributes: attributes.map((variable) => ({ variable, values: initialValues(variable, 1), fade: 'none' })),
    stale: new Set(['shape', 'view']),
  };
}

/** @type {(scene: Scene, panel: Panel, file: File, target: Element) => void} */
function takeFile(scene, panel, file, target) {
  const [firstSampler] = scene.pictures.keys();
  const aimedAt = target.closest('[data-sampler]')?.getAttribute('data-sampler');
  if (!file.type.startsWith('image/')) panel.loadMesh(file);
  else if (firstSampler) loadPicture(scene, aimedAt ?? firstSampler, file);
  else showMessage('notice', `Cannot use ${file.name}: this warp has no sampler2D uniform.`);
}

/** @type {(scene: Scene, panel: Panel) => void} */
function acceptDrops(scene, panel) {
  const highlight = (/** @type {boolean} */ on) => document.body.classList.toggle('dropping', on);
  document.ondragover = (event) => {
    event.preventDefault();
    highlight(true);
  };
  document.ondragleave = () => void highlight(false);
  document.ondrop = (event) => {
    event.preventDefault();
    highlight(false);
    for (const file of event.dataTransfer?.files ?? []) {
      takeFile(scene, panel, file, /** @type {Element} */ (event.target));
    }
  };
}

/** @type {(scene: Scene, panel: Panel, stage: Stage, seconds: number) => void} */
function advance({ warp, settings, stale }, panel, stage, seconds) {
  if (settings.playing) settings.time += Math.min(seconds, LONGEST_FRAME);
  if (settings.playing && reads(warp, 'time', 'millis')) stale.add('time');
  if (settings.playing || stale.size > 0) panel.refresh();
  if (stale.has('shape')) {
    panel.rebuildMesh();
    stale.add('mesh');
  }
  if (stale.size > 0) stage.draw();
  stale.clear();
}

/** @param {Warp} warp */
function startPreview(warp) {
  const defaults = settingsForWarp(warp.source);
  const scene = createScene(warp, restoreSettings(defaults));
  const [panel, stage] = [new Panel(scene), new Stage(scene)];
  byId('space').textContent = `${warp.reflection.space} space`;
  byId('notice').onclick = () => showMessage('notice', '');
  buildTabs(warp);
  buildInputs(scene);
  acceptDrops(scene, panel);
  setInterval(() => saveSettings(scene.settings, defaults), SAVING_INTERVAL);
  /** @type {(now: number, before?: number) => void} */
  const frame = (now, before = now) => {
    advance(scene, panel, stage, (now - before) / 1000);
    requestAnimationFrame((next) => frame(next, now));
  };
  requestAnimationFrame(frame);
}
