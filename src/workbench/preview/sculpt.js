// Sculpting: the user pulls on a point of the mesh, and the uniforms move so that it follows.

import { keepValues, lockKey } from './inputs.js';
import { pointAt } from './meshes.js';
import { pick } from './picking.js';
import { changeSettings } from './scene.js';
import { improve } from './solver.js';
import { layoutOf, sliderRange } from './variables.js';
import { add, scale, subtract } from './vectors.js';
import { addNotice, byId, element } from './widgets.js';

/** @import { Spot } from './picking.js' */
/** @import { Scene } from './scene.js' */
/** @import { Problem, Unknown } from './solver.js' */
/** @import { Stage } from './stage.js' */
/** @import { Vector } from './vectors.js' */

/**
 * @typedef {object} Drag
 * @property {Spot} spot
 * @property {Vector} origin the corner of its pane
 * @property {Vector} start of the pointer, in that pane
 * @property {Vector | null} goal the same, once it has moved
 * @property {Vector[]} anchors where the pins were, in view space
 * @property {(Unknown & { number: number })[]} unknowns
 * @property {boolean} isSettled
 */

// In pixels. A finger is never quite still.
const TAP_SLACK = 4;
const PIN_REACH = 14;
// A pin's pixel counts for this many of the pointer's.
const PIN_WEIGHT = 8;
// In milliseconds. The next frame goes on from there.
const TIME_IN_FRAME = 8;
const MOST_STEPS_AT_RELEASE = 20;

/** @type {(scene: Scene) => Drag['unknowns']} Numbered as the shader of responses has them. */
function findUnknowns({ uniforms, clocks, kept }) {
  const floats = [...uniforms].filter(([{ type }]) => layoutOf(type).scalar === 'float');
  const paths = [...new Set(floats.map(([{ path, name }]) => path ?? name))];
  const ordered = paths.flatMap((wanted) => floats.filter(([{ path, name }]) => (path ?? name) === wanted));
  const all = ordered.flatMap(([variable, values]) => {
    const [low, high] = sliderRange(variable, values);
    const limits = variable.range ?? [-Infinity, Infinity];
    return values.map((_, index) => ({ variable, values, index, limits, reach: high - low }));
  });
  return all.map((each, number) => ({ ...each, number }))
    .filter(({ variable, index, reach }) => reach > 0 && !clocks.has(variable) && !kept.has(lockKey(variable, index)));
}

export class Sculptor {
  isOn = false;
  /** @type {Spot[]} */
  pins = [];
  /** @type {Drag | null} */
  drag = null;
  /** @type {Map<string, Vector>[]} The values before each drag, by name. */
  history = [];

  /** @param {Stage} stage */
  constructor(stage) {
    this.stage = stage;
    this.scene = stage.scene;
    byId('sculpt').onclick = () => {
      this.isOn = document.body.classList.toggle('sculpting');
      byId('sculpt').ariaPressed = String(this.isOn);
      this.scene.stale.add('view');
    };
    byId('undo').onclick = () => this.undo();
    addEventListener('keydown', ({ key, ctrlKey, metaKey, target }) => {
      const isTyping = target instanceof HTMLInputElement && target.type === 'number';
      if (key === 'z' && (ctrlKey || metaKey) && !isTyping) this.undo();
    });
  }

  /** @param {Vector} point in view space */
  pixelOf([x, y, z]) {
    const { resolution: [width, height], camera: { spread } } = this.stage.view();
    return [0.5 * width * (1 - x / z / spread[0]), 0.5 * height * (1 + y / z / spread[1])];
  }

  /**
   * Gives each spot's place in view space, for each of the numbers.
   * @param {Spot[]} spots @param {'none' | 'response'} shader @param {number[]} numbers of unknowns
   */
  measure(spots, shader = 'none', numbers = [0]) {
    const instances = 1 + Math.max(...spots.map(({ instance }) => instance));
    const runs = spots.flatMap(({ corners }) => corners.map((corner) => [corner, 1]));
    const points = this.stage.run(shader, runs, instances, numbers);
    return numbers.map((_, turn) => spots.map(({ instance, weights }, at) => weights.reduce((sum, weight, corner) =>
      add(sum, pointAt(points, (turn * runs.length + 3 * at + corner) * instances + instance), weight), [0, 0, 0])));
  }

  /** Gives whether the pointer has taken hold of the mesh. @param {Vector} pixel */
  press(pixel) {
    const { stage, scene } = this;
    if (!this.isOn || byId('tools').hidden || !stage.canDraw()) return false;
    const { resolution, camera: { spread } } = stage.view();
    const start = pixel.map((at, axis) => at % resolution[axis]);
    const ray = [((2 * start[0]) / resolution[0] - 1) * spread[0], (1 - (2 * start[1]) / resolution[1]) * spread[1], -1];
    const count = scene.mesh.positions.length / 3;
    const spot = pick(stage.run('none', [[0, count]], stage.renderer?.capturedInstances() ?? 1, [0]), count, scene.mesh.triangles, ray);
    if (!spot) return false;
    changeSettings(scene, { playing: false });
    const anchors = this.pins.length > 0 ? this.measure(this.pins)[0] : [];
    this.drag = { spot, origin: subtract(pixel, start), start, goal: null, anchors, unknowns: findUnknowns(scene), isSettled: true };
    return true;
  }

  /** @param {Drag} drag @param {Vector} pixel */
  move(drag, pixel) {
    const goal = subtract(pixel, drag.origin);
    if (!drag.goal && Math.hypot(...subtract(goal, drag.start)) < TAP_SLACK) return;
    if (!drag.goal) this.history.push(new Map([...this.scene.uniforms].map(([{ name }, values]) => [name, [...values]])));
    Object.assign(drag, { goal, isSettled: false });
    this.scene.stale.add('view');
  }

  /** @param {boolean} isMeant false if the pointer is lost, or another joins it */
  release(isMeant) {
    const { drag } = this;
    if (!drag) return;
    for (let step = 0; step < MOST_STEPS_AT_RELEASE && !drag.isSettled; step++) this.step(drag);
    this.drag = null;
    this.scene.stale.add('view');
    if (drag.goal || !isMeant) return;
    const others = this.pins.filter((_, at) => Math.hypot(...subtract(this.pixelOf(drag.anchors[at]), drag.start)) > PIN_REACH);
    this.pins = others.length < this.pins.length ? others : [...others, drag.spot];
  }

  /** The held point has two coordinates to meet, on the screen, and each pin has three. @param {Drag} drag @returns {Problem} */
  problemOf({ spot, goal, start, anchors, unknowns }) {
    const spots = [spot, ...this.pins];
    const { resolution, camera: { spread, distance } } = this.stage.view();
    const focus = (0.5 * resolution[1]) / spread[1];
    const pinned = (/** @type {Vector[]} */ moves) => moves.flatMap((move) => scale(move, (PIN_WEIGHT * focus) / distance));
    let [x, y, z] = [0, 0, -1];
    const misses = () => {
      const [[held, ...pins]] = this.measure(spots);
      [x, y, z] = held;
      return [...subtract(goal ?? start, this.pixelOf(held)), ...pinned(pins.map((pin, at) => subtract(anchors[at], pin)))];
    };
    const slopes = () => {
      // The shader places each derivative as it would a point. No unknown is -1, so that gives the origin.
      const [origins, ...placed] = this.measure(spots, 'response', [-1, ...unknowns.map(({ number }) => number)]);
      return placed.map((points) => {
        const [[dx, dy, dz], ...pins] = points.map((point, at) => subtract(point, origins[at]));
        return [(-focus * (dx - (x / z) * dz)) / z, (focus * (dy - (y / z) * dz)) / z, ...pinned(pins)];
      });
    };
    return { unknowns, misses, slopes };
  }

  /** @param {Drag} drag */
  step(drag) {
    try {
      drag.isSettled = !this.stage.canDraw() || !improve(this.problemOf(drag));
    } catch (error) {
      // The shader of responses is linked only now, and a browser may refuse it.
      [drag.isSettled, this.drag] = [true, null];
      addNotice(/** @type {Error} */ (error).message);
    }
    this.scene.stale.add('values');
    const before = this.history.at(-1);
    for (const [variable, values] of this.scene.uniforms) {
      if (String(values) !== String(before?.get(variable.name))) keepValues(this.scene, 'u.', variable, values);
    }
  }

  undo() {
    const before = this.drag ? undefined : this.history.pop();
    for (const [variable, values] of this.scene.uniforms) {
      const old = before?.get(variable.name);
      if (old?.length !== values.length || this.scene.clocks.has(variable) || String(old) === String(values)) continue;
      keepValues(this.scene, 'u.', variable, Object.assign(values, old));
    }
    this.scene.stale.add('values');
  }

  /** Before a frame is drawn. Gives whether the drag needs another. */
  advance() {
    const { stale } = this.scene;
    if (stale.has('shape')) this.pins = [];
    if (stale.has('shape') || stale.has('warp')) this.drag = null;
    const [drag, end] = [this.drag, performance.now() + TIME_IN_FRAME];
    while (drag && !drag.isSettled && performance.now() < end) this.step(drag);
    return drag !== null && !drag.isSettled;
  }

  /** Before a frame is drawn, or it would wait for that. Gives whether the pins need another. */
  showTools() {
    byId('tools').hidden = ![...this.scene.uniforms.keys()].some((each) => layoutOf(each.type).scalar === 'float' && !this.scene.clocks.has(each));
    byId('undo').toggleAttribute('disabled', this.history.length === 0);
    const places = this.isOn && this.pins.length > 0 && this.stage.canDraw() ? this.measure(this.pins)[0] : [];
    byId('pins').replaceChildren(...places.map((place) => {
      const [mark, [left, top]] = [element('i'), this.pixelOf(place)];
      Object.assign(mark.style, { left: `${left}px`, top: `${top}px` });
      return mark;
    }));
    return this.pins.length > 0 && this.scene.stale.has('warp');
  }
}
