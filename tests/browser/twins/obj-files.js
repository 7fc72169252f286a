// Awkward and random OBJ files.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import * as THREE from 'three';
import { root } from '../harness.js';
import { range } from './meshes.js';

/** The positions and the triangles of a `PlainMesh`, so that a reader has to make the normals. */
export function objOf({ positions, indices = range(positions.length / 3), topology = 'triangles' }) {
  const cornersAt = {
    triangles: (face) => [3 * face, 3 * face + 1, 3 * face + 2],
    strip: (face) => [face, face + 1 + (face % 2), face + 2 - (face % 2)],
    fan: (face) => [0, face + 1, face + 2],
  }[topology];
  const faceCount = topology === 'triangles' ? indices.length / 3 : indices.length - 2;
  const vertices = range(positions.length / 3).map((at) => `v ${positions.slice(3 * at, 3 * at + 3).join(' ')}`);
  const faces = range(faceCount).map((face) => `f ${cornersAt(face).map((at) => indices[at] + 1).join(' ')}`);
  return [...vertices, ...faces].join('\n');
}

/** One face, whose corners are given as "x y, x y, ...". */
function flatFace(outline) {
  const corners = outline.split(', ');
  return `${corners.map((corner) => `v ${corner} 0\n`).join('')}f ${corners.map((_, at) => at + 1).join(' ')}\n`;
}

const ROOF = 'v 0 0 0\nv 0 1 0\nv -2 0 -1\nv 2 0 -1\n';

export const fixedObjFiles = {
  'indices of uv and normals that are never written': 'v 0 0 0\nv 1 0 0\nv 0 1 1\nf 1/1/1 2/2/1 3/3/1\n',
  "the manual's cube": readFileSync(path.join(root, 'docs/examples/cube.obj'), 'utf8'),
  'comments, tabs, joined lines and any line ending':
    '# v 9 9 9\r\nv\t0 0  0 # a corner\rv 1. 0 0 1\n  v +.5 1E0 -0\n\nf 1 \\\r\n -2 \\\n3 # not joined \\\nv 1 1 1\nf 3 2 4',
  'one smoothing group': `${ROOF}s 1\nf 1 2 3\nf 2 1 4`,
  'two smoothing groups': `${ROOF}s on\nf 1 2 3\ns 2\nf 2 1 4`,
  'smoothing that is off': `${ROOF}s off\nf 1 2 3\ns 0\nf 2 1 4`,
  'a small crease before the first smoothing group':
    `${ROOF}f 1 2 3\nf 3 2 4\nv 9 0 0\nv 9 20 0\nv 9 0 20\nv 29 0 0\ns 1\nf 5 6 7\nf 6 5 8`,
  'groups and materials': `${ROOF}g a\nusemtl red\nf 1 2 3\ng b\nusemtl blue\nf 2 1 4\nusemtl red\nf 3 4 1`,
  'normals that are zero or no numbers': `${ROOF}vn nan 0 -nan\nvn 0 0 0\nvn -1.#IND 1.#INF 0\nf 1//1 2//2 3//3`,
  'normals on only some faces': `${ROOF}vn 0 3 4\nf 1//1 2//1 3//1\nf 2 1 4`,
  'uv of one and of three numbers': `${ROOF}vt 0.5\nvt 1 2 3\nf 1/1 2/2 3/1\nf 2/2/ 1/1/ 4/2/`,
  'lines and points among the faces': `${ROOF}l 1 2 3\np 4\nf 1 2 3`,
  'a comb': flatFace('0 0, 5 0, 5 3, 4 3, 4 1, 3 1, 3 3, 2 3, 2 1, 1 1, 1 3, 0 3'),
  'a face with a hole': flatFace('0 0, 4 0, 4 4, 0 4, 0 0, 1 1, 1 3, 3 3, 3 1, 1 1'),
  'corners in a line': flatFace('0 0, 1 0, 2 0, 2 1, 2 2, 0 2, 0 1'),
  'a face that crosses itself': flatFace('0 0, 3 0, 0 2, 1 2'),
  'a face that is far from flat': 'v 0 0 0\nv 2 0 2\nv 0.9 0.9 -1\nv 0 2 1\nv -1 1 1\nf 1 2 3 4 5',
};

/** Star-shaped faces, turned any way and not quite flat, with each form of corner and of index. */
export function randomObjFile(random) {
  const hasUv = random.chance(0.5);
  const lines = [];
  let total = 0;
  for (const face of range(1 + random.below(6))) {
    const count = 3 + random.below(12);
    const turn = new THREE.Quaternion(...random.vector(4)).normalize();
    const [bumps, hasNormals, isRelative] = [random.pick([0, 0.2]), random.chance(0.5), random.chance(0.5)];
    const corners = range(count).map((at) => {
      const [angle, radius] = [(2 * Math.PI * (at + random.between(0, 0.4))) / count, random.between(0.3, 1)];
      const point = new THREE.Vector3(radius * Math.cos(angle), radius * Math.sin(angle), random.between(0, bumps));
      const [x, y, z] = point.applyQuaternion(turn).toArray();
      lines.push(`v ${x + face} ${y.toExponential(5)} ${z.toFixed(6)}`);
      lines.push(`vt ${random.vector(2).join(' ')}`, `vn ${random.vector(3).join('\t')}`);
      const index = isRelative ? at - count : total + at + 1;
      return [index, hasUv ? index : '', hasNormals ? index : ''].join('/').replace(/\/+$/, '');
    });
    lines.push(random.pick(['s off', 's 1', 's 2', `usemtl m${face}`, '']), `f ${corners.join(' ')}`);
    total += count;
  }
  return lines.join(random.pick(['\n', '\r\n', '\r']));
}
