// The canvas: what the pointer and the keys do there, and one frame's worth of drawing.

import { layPanes, matrixUniforms, placeCamera, pointInWorld } from './camera.js';
import { Renderer } from './renderer.js';
import { changeSettings, reads } from './scene.js';
import { DEFAULT_SETTINGS, LIMITS } from './settings.js';
import { clamp, subtract } from './vectors.js';
import { byId, element, showMessage } from './widgets.js';

/** @import { Camera, Pane } from './camera.js' */
/** @import { Scene } from './scene.js' */
/** @import { Settings } from './settings.js' */
/** @import { Vector } from './vectors.js' */

const DEGREES_PER_PIXEL = 0.4;
// Beyond this, more pixels cost time and show nothing more.
const HIGHEST_DENSITY = 2;

/** @type {Record<string, string>} */
const PANE_CAPTIONS = {
  exact: 'Exact normals',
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

/** @type {(settings: Settings) => Record<string, Vector>} */
const lookUniforms = ({ color, shading, step }) => ({
  uDifferenceStep: [step],
  warpcColor: [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16) / 255),
  warpcChecker: [Number(shading === 'checker')],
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
  mouse = [0, 0];

  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    this.listenToUser();
    this.listenToContext();
    this.startRenderer();
  }

  listenToUser() {
    const { canvas } = this;
    canvas.onpointerdown = (event) => this.press(event);
    canvas.onpointermove = (event) => this.move(event);
    canvas.onpointerup = canvas.onpointercancel = (event) => this.pointers.delete(event.pointerId);
    canvas.ondblclick = () => this.resetView();
    canvas.onwheel = (event) => {
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      event.preventDefault();
      this.orbit([0, 0, Math.exp(-pixels / 600)]);
    };
    canvas.onkeydown = (event) => event.key in KEY_MOVES && this.orbit(KEY_MOVES[event.key]);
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
    this.scene.stale.add('mesh').add('pictures');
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
  }

  /** One pointer orbits, and two pinch. @param {PointerEvent} event */
  move({ pointerId, offsetX, offsetY }) {
    const now = [offsetX, offsetY];
    const before = this.pointers.get(pointerId);
    const other = [...this.pointers.values()].find((point) => point !== before);
    if (before) {
      const [gap, oldGap] = [now, before].map((point) => (other ? Math.hypot(...subtract(point, other)) : 0));
      this.pointers.set(pointerId, now);
      this.orbit(other ? [0, 0, (gap + 1) / (oldGap + 1)] : [...subtract(now, before), 1]);
    }
    this.aim(now);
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
    const { yaw, pitch, zoom } = DEFAULT_SETTINGS;
    changeSettings(this.scene, { yaw, pitch, zoom });
  }

  /** Feeds `mouse` from whichever pane the pointer is in. @param {Vector} pixel */
  aim(pixel) {
    const { resolution, camera } = this.view();
    this.mouse = pointInWorld(camera, pixel.map((at, axis) => (at / resolution[axis]) % 1)) ?? this.mouse;
    if (reads(this.scene.warp, 'mouse')) this.scene.stale.add('view');
  }

  /** The panes have one size, and so share a camera. */
  view() {
    const { settings, center } = this.scene;
    const [width, height] = [this.canvas.clientWidth || 1, this.canvas.clientHeight || 1];
    const panes = layPanes(settings.normals, width / height);
    const resolution = [width * panes[0].width, height * panes[0].height];
    return { panes, resolution, camera: placeCamera(settings, center, resolution[0] / resolution[1]) };
  }

  /** @param {Camera} camera @param {Vector} resolution @param {number} density */
  uniforms(camera, resolution, density) {
    const { settings, uniforms, pictures } = this.scene;
    const inputs = { time: [settings.time], millis: [1000 * settings.time], mouse: this.mouse, resolution };
    const viewer = { pixelDensity: [density], cameraPosition: camera.eye, ...matrixUniforms(settings, camera) };
    const all = new Map(Object.entries({ ...inputs, ...viewer, ...lookUniforms(settings) }));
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
    const density = Math.min(devicePixelRatio, HIGHEST_DENSITY);
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.round(side * density));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    if (stale.has('mesh')) renderer.uploadMesh();
    if (stale.has('mesh') || stale.has('attributes')) renderer.uploadAttributes();
    if (stale.has('pictures')) renderer.uploadPictures();
    if (stale.has('view')) byId('captions').replaceChildren(...(panes.length > 1 ? panes.map(paneCaption) : []));
    renderer.draw(panes, this.uniforms(camera, resolution, density));
  }

  draw() {
    try {
      if (this.renderer) this.render(this.renderer);
    } catch (error) {
      this.fail(/** @type {Error} */ (error).message);
    }
  }
}
