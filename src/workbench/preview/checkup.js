// Looks at where the GPU put the vertices, to say why a picture is blank and to frame the mesh.

import { boundsOf } from './meshes.js';

/** @import { Camera } from './camera.js' */
/** @import { Bounds } from './meshes.js' */
/** @import { Scene } from './scene.js' */
/** @import { Variable } from './variables.js' */

/**
 * @typedef {object} Survey
 * @property {number} count of vertices
 * @property {number} broken how many are NaN or infinite
 * @property {number} unseen how many of the others are out of view
 * @property {boolean} isLost whether no triangle can be in view, or all are within a pixel or so
 * @property {Bounds} bounds of the others, in the world
 */

// Each is tried with a run of the shader.
const MOST_SUSPECTS = 12;

/** @type {(points: Float32Array, camera: Camera) => Survey} The points are in view space, and are overwritten. */
export function surveyPoints(points, { eye, axes: [right, up, backward], spread }) {
  let [whole, unseen, sharedSides, nearest] = [0, 0, 15, Infinity];
  for (let at = 0; at < points.length; at += 3) {
    const [x, y, z] = [points[at], points[at + 1], points[at + 2]];
    if (!Number.isFinite(x + y + z)) continue;
    const [across, high] = [-z * spread[0], -z * spread[1]];
    const sides = Number(x > across) + 2 * Number(x < -across) + 4 * Number(y > high) + 8 * Number(y < -high);
    sharedSides &= sides;
    unseen += Math.sign(sides);
    nearest = Math.min(nearest, Math.abs(z));
    for (let axis = 0; axis < 3; axis++) {
      points[3 * whole + axis] = eye[axis] + x * right[axis] + y * up[axis] + z * backward[axis];
    }
    whole++;
  }
  const bounds = boundsOf(points.subarray(0, 3 * whole));
  const count = points.length / 3;
  return { count, broken: count - whole, unseen, isLost: sharedSides > 0 || bounds.size < nearest / 500, bounds };
}

/** @type {(survey: Survey) => boolean} */
const isFaulty = ({ broken, bounds }) => broken > 0 || bounds.size === 0;

/** @type {(variable: Variable) => boolean} */
const lacksDefault = (variable) => (variable.default ?? null) === null;

/**
 * Names the uniforms at zero that mend the fault at 1: each by itself, or else all with no default together.
 * @type {(scene: Scene, survey: () => Promise<Survey>) => Promise<string>}
 */
async function blameUniforms({ uniforms }, survey) {
  const zeros = [...uniforms].filter(([, values]) => !values.some(Boolean));
  const groups = [zeros.filter(([variable]) => lacksDefault(variable)), ...zeros.slice(0, MOST_SUSPECTS).map((zero) => [zero])];
  const [together, ...alone] = await Promise.all(groups.map((group) => {
    for (const [, values] of group) values.fill(1);
    const trial = survey();
    for (const [, values] of group) values.fill(0);
    return trial.then((found) => (isFaulty(found) ? [] : group));
  }));
  const blamed = (alone.flat().length > 0 ? alone.flat() : together).slice(0, MOST_SUSPECTS);
  return blamed.map(([each]) => ` ${each.name} ${lacksDefault(each) ? 'has no default, so it ' : ''}is 0.`).join('');
}

/** @type {(scene: Scene, survey: Survey) => string} A pasted shader's program set its uniforms, and here nothing does. */
function explainStillness({ uniforms, clocks, center, size }, { bounds }) {
  const gaps = [bounds.size - size, ...bounds.center.map((at, axis) => at - center[axis])];
  const unset = [...uniforms].filter(([each, values]) => lacksDefault(each) && !clocks.has(each) && !values.some(Boolean));
  if (unset.length === 0 || gaps.some((gap) => Math.abs(gap) > 1e-5 * size)) return '';
  const names = unset.slice(0, MOST_SUSPECTS).map(([{ name }]) => name).join(', ');
  return `${names} ${unset.length > 1 ? 'have no defaults, so they are' : 'has no default, so it is'} 0. Move the sliders to see the warp.`;
}

/** @type {(scene: Scene, survey: () => Promise<Survey>) => Promise<string>} Empty if all is well. */
export async function adviceFor(scene, survey) {
  const found = await survey();
  const { count, broken } = found;
  if (!isFaulty(found)) return found.isLost ? 'The mesh is out of view. Fit brings it back.' : explainStillness(scene, found);
  const blame = await blameUniforms(scene, survey);
  if (broken === 0) return `The warp moves every vertex to one point.${blame}`;
  const share = broken === count ? 'Every position is' : `${broken} of ${count} positions are`;
  return `${share} NaN or infinite.${blame} Look for a division by zero, or sqrt, log or pow of a negative number.`;
}
