// The canvas: what the pointer and the keys do there, and one frame's worth of drawing.

import { layPanes, matrixUniforms, placeCamera, pointInWorld } from './camera.js';
import { adviceFor, surveyPoints } from './checkup.js';
import { Renderer } from './renderer.js';
import { changeSettings, reads } from './scene.js';
import { Sculptor } from './sculpt.js';
import { LIMITS } from './settings.js';
import { viewableVaryings } from './varyings.js';
import { add, clamp, scale, subtract } from './vectors.js';
import { byId, element, showMessage, throttled } from './widgets.js';

/** @import { Camera, Pane } from './camera.js' */
/** @import { Scene } from './scene.js' */
/** @import { Settings } from './settings.js' */
/** @import { Vector } from './vectors.js' */

const DEGREES_PER_PIXEL = 0.4;
// Beyond this, more pixels cost time and show nothing more.
const HIGHEST_DENSITY = 2;
const CHECKUP_INTERVAL = 400;
// A new model is framed if the warp puts more of it than this out of view.
const MOST_UNSEEN = 0.25;

/** @type {Record<string, string>} */
const PANE_CAPTIONS = {
  pixel: 'Exact at each pixel',
  exact: 'Exact at each vertex',
  unchanged: 'The mesh’s normals',
  faceted: 'Faceted',
  differences: 'Finite differences',
};

/** @type {Record<string, Vector>} Pixels of drag across and down, and a factor of zoom. */
const KEY_MOVES = {
  ArrowLeft: [-20, 0, 1],
  ArrowRight: [20, 0, 1],
  ArrowUp: [0, -20, 1],
  ArrowDown: [0, 20, 1],
  '+': [0, 0, 1.1],
  '=': [0, 0, 1.1],
  '-': [0, 0, 1 / 1.1],
};

const pixelDensity = () => Math.min(devicePixelRatio, HIGHEST_DENSITY);

/** @type {(color: string) => Vector} */
const channelsOf = (color) => [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16) / 255);

/** @type {(scene: Scene) => Record<string, Vector>} */
const lookUniforms = ({ warp, settings: { color, shading, step, varying, black, white } }) => ({
  uDifferenceStep: [step],
  warpcColor: viewableVaryings(warp).has(varying) ? [black, white, 0] : channelsOf(color),
  warpcChecker: [Number(shading === 'checker')],
  warpcChrome: [Number(shading === 'chrome')],
  warpcNormalAsColor: [Number(shading === 'normals')],
});

/** @type {(pane: Pane) => HTMLElement} */
function paneCaption(pane) {
  const caption = element('p', {}, [PANE_CAPTIONS[pane.normals]]);
  for (const side of /** @type {const} */ (['left', 'top', 'width', 'height'])) {
    caption.style[side] = `${100 * pane[side]}%`;
  }
  return caption;
}

export class Stage {
  canvas = /** @type {HTMLCanvasElement} */ (byId('canvas'));
  /** @type {Map<number, Vector>} The pointers that are down, and where each was last. */
  pointers = new Map();
  /** @type {Renderer | null} */
  renderer = null;
  // Whether the browser refused this warp.
  isRefused = false;
  mouse = [0, 0];
  checkUp = throttled(async () => {
    const advice = this.canDraw() ? await adviceFor(this.scene, () => this.survey()) : '';
    if (advice !== byId('advice').textContent) showMessage('advice', this.canDraw() ? advice : '');
  }, CHECKUP_INTERVAL);

  /** @param {Scene} scene @param {() => Settings} getDefaults */
  constructor(scene, getDefaults) {
    this.scene = scene;
    this.getDefaults = getDefaults;
    this.sculptor = new Sculptor(this);
    this.listenToUser();
    this.listenToContext();
    this.startRenderer();
  }

  listenToUser() {
    const { canvas } = this;
    canvas.onpointerdown = (event) => this.press(event);
    canvas.onpointermove = (event) => this.move(event);
    canvas.onpointerup = canvas.onpointercancel = ({ pointerId, type }) => {
      this.pointers.delete(pointerId);
      this.sculptor.release(type === 'pointerup');
    };
    canvas.ondblclick = () => this.resetView();
    canvas.onwheel = (event) => {
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      event.preventDefault();
      this.orbit([0, 0, Math.exp(-pixels / 600)]);
    };
    canvas.oncontextmenu = (event) => event.preventDefault();
    canvas.onkeydown = ({ key, shiftKey, ctrlKey, metaKey }) => {
      if (ctrlKey || metaKey) return;
      if (key === 'f') this.fit();
      if (shiftKey && key.startsWith('Arrow')) this.pan(KEY_MOVES[key]);
      else if (key in KEY_MOVES) this.orbit(KEY_MOVES[key]);
    };
    new ResizeObserver(() => this.scene.stale.add('view')).observe(canvas);
  }

  listenToContext() {
    this.canvas.addEventListener('webglcontextlost', (event) => {
      // This asks the browser to give the context back when it can.
      event.preventDefault();
      this.fail('The browser took the GPU away from this page. Reload it if the picture does not return.');
    });
    this.canvas.addEventListener('webglcontextrestored', () => this.startRenderer());
  }

  startRenderer() {
    const gl = this.canvas.getContext('webgl2');
    if (!gl) return this.fail('This preview needs WebGL 2, which this browser lacks or has turned off.');
    this.renderer = new Renderer(gl, this.scene);
    this.scene.stale.add('warp').add('mesh').add('pictures');
    return showMessage('failure', '');
  }

  /** @param {string} reason */
  fail(reason) {
    this.renderer = null;
    showMessage('failure', reason);
  }

  /** @param {PointerEvent} event */
  press(event) {
    this.canvas.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    this.aim([event.offsetX, event.offsetY]);
    if (this.pointers.size > 1) this.sculptor.release(false);
    else if (event.button === 0 && !event.shiftKey) this.sculptor.press([event.offsetX, event.offsetY]);
  }

  /** One pointer sculpts or orbits, or pans with Shift or another button. Two pinch and pan. @param {PointerEvent} event */
  move({ pointerId, offsetX, offsetY, shiftKey, buttons }) {
    const now = [offsetX, offsetY];
    const before = this.pointers.get(pointerId);
    const other = [...this.pointers.values()].find((point) => point !== before);
    if (before) {
      const drag = subtract(now, before);
      this.pointers.set(pointerId, now);
      if (this.sculptor.drag) return this.sculptor.move(this.sculptor.drag, now);
      if (other) this.pinch(before, now, other);
      else if (shiftKey || buttons > 1) this.pan(drag);
      else this.orbit([...drag, 1]);
    }
    return this.aim(now);
  }

  /** What is between the fingers stays between them. @param {Vector} before @param {Vector} now @param {Vector} still */
  pinch(before, now, still) {
    const [gap, oldGap] = [now, before].map((point) => 1 + Math.hypot(...subtract(point, still)));
    const middle = scale([this.canvas.clientWidth, this.canvas.clientHeight], 0.5);
    const [center, oldCenter] = [now, before].map((point) => subtract(scale(add(point, still), 0.5), middle));
    this.orbit([0, 0, gap / oldGap]);
    this.pan(add(center, oldCenter, -gap / oldGap));
  }

  /** The mesh follows the pointer. @param {Vector} pixels */
  pan([across, down]) {
    const { settings, size } = this.scene;
    const { resolution, camera: { axes, spread, distance } } = this.view();
    const perPixel = (2 * spread[1] * distance) / resolution[1] / size;
    const shift = add(scale(axes[0], -across), axes[1], down);
    const [panX, panY, panZ] = add([settings.panX, settings.panY, settings.panZ], shift, perPixel);
    changeSettings(this.scene, { panX, panY, panZ });
  }

  /** @param {Vector} move as in KEY_MOVES */
  orbit([across, down, factor]) {
    const { yaw, pitch, zoom } = this.scene.settings;
    byId('hint').className = 'read';
    changeSettings(this.scene, {
      yaw: (yaw - across * DEGREES_PER_PIXEL) % 360,
      pitch: clamp(pitch + down * DEGREES_PER_PIXEL, LIMITS.pitch[0], LIMITS.pitch[1]),
      zoom: clamp(zoom * factor, LIMITS.zoom[0], LIMITS.zoom[1]),
    });
  }

  resetView() {
    const { yaw, pitch, zoom, panX, panY, panZ } = this.getDefaults();
    changeSettings(this.scene, { yaw, pitch, zoom, panX, panY, panZ }, this.scene.shownModel() ? 'framing' : 'view');
  }

  canDraw() {
    // Until the next frame, the GPU has the last warp or mesh.
    const isBehind = /** @type {const} */ (['warp', 'shape']).some((part) => this.scene.stale.has(part));
    return this.renderer !== null && !this.isRefused && !isBehind;
  }

  /** Runs the warp as the scene is now. */
  async survey() {
    const { panes, resolution, camera } = this.view();
    const points = this.canDraw() && (await this.renderer?.capture(panes[0], this.uniforms(camera, resolution)));
    return surveyPoints(points || new Float32Array(), camera);
  }

  /** As the renderer's. @param {string} shader @param {Vector[]} runs @param {number} instances @param {number[]} numbers */
  run(shader, runs, instances, numbers) {
    const { resolution, camera } = this.view();
    return this.renderer?.run(shader, this.uniforms(camera, resolution), runs, instances, numbers) ?? new Float32Array();
  }

  /** Frames the mesh as the warp leaves it. @param {boolean} [onlyIfLost] */
  async fit(onlyIfLost) {
    if (!this.canDraw()) return;
    const { center, size } = this.scene;
    const { bounds, unseen, count, isLost } = await this.survey();
    if (!(bounds.size > 0) || (onlyIfLost && !isLost && unseen <= MOST_UNSEEN * count)) return;
    const [panX, panY, panZ] = scale(subtract(bounds.center, center), 1 / size);
    changeSettings(this.scene, { panX, panY, panZ, zoom: clamp(size / bounds.size, LIMITS.zoom[0], LIMITS.zoom[1]) });
  }

  /** Feeds `mouse` from whichever pane the pointer is in. @param {Vector} pixel */
  aim(pixel) {
    const { resolution, camera } = this.view();
    this.mouse = pointInWorld(camera, pixel.map((at, axis) => (at / resolution[axis]) % 1)) ?? this.mouse;
    if (reads(this.scene.warp, 'mouse')) this.scene.stale.add('view');
  }

  /** The panes have one size, and so share a camera. */
  view() {
    const [width, height] = [this.canvas.clientWidth || 1, this.canvas.clientHeight || 1];
    const panes = layPanes(this.scene, width / height);
    const resolution = [width * panes[0].width, height * panes[0].height];
    return { panes, resolution, camera: placeCamera(this.scene, resolution[0] / resolution[1]) };
  }

  /** @param {Camera} camera @param {Vector} resolution */
  uniforms(camera, resolution) {
    const { settings, uniforms, pictures } = this.scene;
    const inputs = { time: [settings.time], millis: [1000 * settings.time], mouse: this.mouse, resolution };
    const viewer = { pixelDensity: [pixelDensity()], cameraPosition: camera.eye, ...matrixUniforms(this.scene, camera) };
    const all = new Map(Object.entries({ ...inputs, ...viewer, ...lookUniforms(this.scene) }));
    // The warp's own come last, as one may hide a built-in input of the same name.
    for (const [{ name, block }, values] of uniforms) if (!block) all.set(name, values);
    [...pictures.keys()].forEach((name, unit) => all.set(name, [unit]));
    return all;
  }

  /** @param {Renderer} renderer */
  render(renderer) {
    const { canvas } = this;
    const { stale } = this.scene;
    const { panes, resolution, camera } = this.view();
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.round(side * pixelDensity()));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    if (stale.has('mesh')) renderer.uploadMesh();
    if (stale.has('mesh') || stale.has('attributes')) renderer.uploadAttributes();
    if (stale.has('pictures')) renderer.uploadPictures();
    const isOnlyLater = stale.size === 1 && stale.has('time');
    if (!isOnlyLater) byId('captions').replaceChildren(...(panes.length > 1 ? panes.map(paneCaption) : []));
    if (!this.isRefused) renderer.draw(panes, this.uniforms(camera, resolution));
  }

  draw() {
    const { renderer, scene: { stale } } = this;
    if (!renderer) return;
    if (stale.has('warp')) {
      renderer.forgetPrograms();
      this.isRefused = false;
      showMessage('failure', '');
    }
    try {
      this.render(renderer);
    } catch (error) {
      this.isRefused = true;
      showMessage('failure', /** @type {Error} */ (error).message);
    }
    // By then, this frame has ended and nothing is stale.
    if (stale.has('framing')) queueMicrotask(() => this.fit(true));
    this.checkUp();
  }
}
