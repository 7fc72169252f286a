// Runs in the browser, for scene-bench.js. Each cell has the plain figure, and then the warped one.
/* global modules, stage */
import { cube, sheet } from '../engines/shapes.js';
import * as kit from './kit.js';

const MESHES = 1000;
const BLADES = 20000;
const FRAMES = 80;
/** p5.js is far slower. */
const SKETCH_FRAMES = 16;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const box = kit.built(cube(), { size: [0.03, 0.03, 0.03] });
const inGrid = (at) => [(at % 32) / 10 - 1.6, (at >> 5) / 10 - 1.6, 0];
const inRing = (at) => [20 * Math.cos(at), 0, 20 * Math.sin(at)];

function timeOf(action) {
  const start = performance.now();
  action();
  return performance.now() - start;
}

/** Two actions take turns. Each gives its time, and the first half of the turns warm it up. */
async function compare(actions, turns) {
  const times = [[], []];
  for (let turn = 0; turn < turns; turn++) {
    for (const side of [0, 1]) times[side].push(await actions[side](turn));
  }
  const [plain, warped] = times.map((each) => median(each.slice(turns / 2)));
  return `${plain.toFixed(1)} → ${warped.toFixed(1)} ms, ${(warped / plain).toFixed(2)}×`;
}

function crowd(isWarped, place) {
  const first = stage.meshOf({ shape: box });
  const meshes = Array.from({ length: MESHES }, (_, at) => (at ? first.clone() : first));
  meshes.forEach((mesh, at) => mesh.position.set(...place(at)));
  if (isWarped) modules.bob(stage.namespace, meshes);
  return meshes;
}

/** Each gives what draws a frame and says how long the engine took. A picture makes the GPU finish. */
const frames = {
  three(isWarped) {
    const { DirectionalLight, PerspectiveCamera, Scene } = stage.namespace;
    const scene = new Scene().add(new DirectionalLight(), ...crowd(isWarped, inGrid));
    const camera = new PerspectiveCamera().translateZ(6);
    return async () => {
      const time = timeOf(() => stage.renderer.render(scene, camera));
      stage.renderer.domElement.toDataURL();
      await new Promise(requestAnimationFrame);
      return time;
    };
  },
  tsl: (isWarped) => frames.three(isWarped),
  async babylon(isWarped) {
    const scene = stage.createScene();
    crowd(isWarped, inGrid);
    await scene.whenReadyAsync();
    return () => [timeOf(() => scene.render()), scene.getEngine().getRenderingCanvas().toDataURL()][0];
  },
  p5(isWarped) {
    const geometry = stage.geometryOf({ shape: box });
    let warp;
    return () => {
      let time;
      stage.drawShapes((sketch) => {
        warp ??= modules.bob(sketch);
        const shapes = () => {
          for (let at = 0; at < MESHES; at++) sketch.model(geometry);
        };
        time = timeOf(isWarped ? () => warp.draw(shapes) : shapes);
      });
      return time;
    };
  },
};

async function countDraws(isWarped) {
  kit.begin();
  crowd(isWarped, inRing).forEach(kit.keep);
  return kit.countDraws();
}

function compareRays() {
  kit.begin();
  const instances = Array.from({ length: BLADES }, (_, at) => ({ at: [(at % 141) - 70, at / 141 - 70, 0] }));
  const meadows = [0, 1].map(() => kit.mesh({ shape: sheet(0.5, 2), instances }));
  const wind = modules.wind(stage.namespace, meadows[1]);
  const cast = (meadow) => (turn) => {
    wind.set('time', turn);
    return timeOf(() => stage.castRays([meadow], [[0.01, 0.1]]));
  };
  return compare(meadows.map(cast), 30);
}

export async function measure(engine) {
  const frame = await compare([await frames[engine](false), await frames[engine](true)], engine === 'p5' ? SKETCH_FRAMES : FRAMES);
  if (engine === 'p5') return [frame, '', ''];
  return [frame, `${await countDraws(false)} → ${await countDraws(true)}`, await compareRays()];
}
