// Each warp twice: as warpc reads it, and as a formula for the reference. A formula gets the point,
// and the vertex with the values of the warp's inputs, which stay fixed while the point moves.
// Those of a `sloped` warp move with it.
import { duneHeight, sample } from './shapes.js';
import { add, scale } from './vectors.js';

const { PI, cos, sin } = Math;

const otherSamplers = ['', 'i', 'u']
  .flatMap((prefix) => ['2D', '3D', 'Cube', '2DArray'].map((shape) => `${prefix}sampler${shape}`))
  .slice(1);

const addTexel = (type) =>
  `offset.y += float(texture(a_${type}, vec${type.endsWith('2D') ? 2 : 3}(0.75)).r);`;

export const warps = {
  twist: {
    source: `
      uniform float rate = 0.7;
      float angle = rate * position.y;
      position.xz = mat2(cos(angle), sin(angle), -sin(angle), cos(angle)) * position.xz;
      offset.z = 0.2 * sin(3.0 * position.x);`,
    formula([x, y, z], { rate = 0.7 }) {
      const turned = x * cos(rate * y) - z * sin(rate * y);
      return [turned, y, x * sin(rate * y) + z * cos(rate * y) + 0.2 * sin(3 * turned)];
    },
  },

  shift: {
    world: true,
    source: `
      #pragma space(world)
      uniform vec3 by = vec3(0.5, 0.0, 0.0);
      offset = by;`,
    formula: (point, { by = [0.5, 0, 0] }) => add(point, by),
  },

  wave: {
    source: `offset = vec3(0.3 * sin(3.0 * position.y), 0.0, 0.3 * cos(3.0 * position.x));`,
    formula: ([x, y, z]) => [x + 0.3 * sin(3 * y), y, z + 0.3 * cos(3 * x)],
  },

  wind: {
    world: true,
    source: `
      #pragma space(world)
      offset = vec3(0.25 * sin(2.0 * position.y), 0.0, 0.3 * sin(3.0 * position.x + position.y));`,
    formula: ([x, y, z]) => [x + 0.25 * sin(2 * y), y, z + 0.3 * sin(3 * x + y)],
  },

  swell: {
    world: true,
    source: `
      #pragma space(world)
      offset = detach(normal) * (0.1 + 0.1 * sin(5.0 * position.x));`,
    formula: (point, { normal }) => add(point, scale(normal, 0.1 + 0.1 * sin(5 * point[0]))),
  },

  puff: {
    prefix: 'main',
    source: `offset = detach(normal) * (0.15 + 0.15 * sin(4.0 * position.y));`,
    formula: (point, { normal }) => add(point, scale(normal, 0.15 + 0.15 * sin(4 * point[1]))),
  },

  terrain: {
    source: `
      uniform sampler2D heights;
      #pragma texture_step(heights, 1 / 64)
      offset.z = 0.5 * texture(heights, position.xy / 3.0 + 0.5).r;`,
    // The slope is a difference of one texel to each side, within the centres of the outer ones.
    formula([x, y, z], { position, heights }) {
      const [u, v] = position.map((value) => value / 3 + 0.5);
      const rise = (at, size, read) => {
        const inside = (value) => Math.min(Math.max(value, 0.5 / size), 1 - 0.5 / size);
        const [after, before] = [1, -1].map((side) => inside(inside(at) + side / size));
        return (read(after) - read(before)) / (after - before);
      };
      const alongX = (rise(u, heights.width, (at) => sample(heights, at, v)) * (x - position[0])) / 3;
      const alongY = (rise(v, heights.height, (at) => sample(heights, u, at)) * (y - position[1])) / 3;
      return [x, y, z + 0.5 * (sample(heights, u, v) + alongX + alongY)];
    },
  },

  flag: {
    sloped: true,
    source: `offset.z = 0.4 * uv.x * sin(9.0 * uv.x + 4.0 * uv.y);`,
    formula: ([x, y, z], { uv: [u, v] }) => [x, y, z + 0.4 * u * sin(9 * u + 4 * v)],
  },

  bumps: {
    sloped: true,
    source: `
      uniform float count = 5.0;
      offset = normal * (0.08 + 0.06 * sin(2.0 * PI * count * uv.x) * cos(2.0 * PI * uv.y));`,
    formula: (point, { normal, uv: [u, v], count = 5 }) =>
      add(point, scale(normal, 0.08 + 0.06 * sin(2 * PI * count * u) * cos(2 * PI * v))),
  },

  dunes: {
    sloped: true,
    source: `
      uniform sampler2D heights;
      offset.z = 0.5 * texture(heights, position.xy / 3.0 + 0.5).r;`,
    formula: ([x, y, z]) => [x, y, z + 0.5 * duneHeight(x / 3 + 0.5, y / 3 + 0.5)],
  },

  moss: {
    world: true,
    sloped: true,
    source: `
      #pragma space(world)
      in float stiffness;
      offset = normal * (0.15 * stiffness + 0.1 * color.g) * (1.0 + sin(3.0 * position.x));`,
    formula: (point, { normal, stiffness, color }) =>
      add(point, scale(normal, (0.15 * stiffness + 0.1 * color[1]) * (1 + sin(3 * point[0])))),
  },

  // Large enough that warpc keeps the loop, the function and the table.
  octaves: {
    source: `
      uniform int octaves = 3;
      const float heights[9] = float[9](0.2, 0.1, 0.05, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8);
      float swirl(vec2 at) {
        float sum = 0.0;
        for (int i = 1; i <= 12; i++) sum += sin(at.x + float(i) * at.y / 8.0) * cos(at.y + float(i));
        return sum / 3.0;
      }
      for (int i = 0; i < octaves; i++) offset.z += heights[i] * swirl(float(i + 2) * position.xy);
      offset.x = 0.2 * swirl(position.yz);`,
    formula([x, y, z]) {
      const total = (length, term) => Array.from({ length }, (_, i) => term(i)).reduce((a, b) => a + b);
      const swirl = (u, v) => total(12, (i) => sin(u + ((i + 1) * v) / 8) * cos(v + i + 1)) / 3;
      const rise = total(3, (i) => [0.2, 0.1, 0.05][i] * swirl((i + 2) * x, (i + 2) * y));
      return [x + 0.2 * swirl(y, z), y, z + rise];
    },
  },

  crowded: {
    source: `
      ${[...Array(16).keys()].map((at) => `in float a${at};`).join('\n')}
      offset.z = ${[...Array(16).keys()].map((at) => `detach(a${at})`).join(' + ')};`,
  },

  painted: {
    prefix: 'attributes',
    source: `
      in float stiffness;
      out float vLift;
      vLift = detach(stiffness + 0.3 * uv.y + 0.4 * color.g);
      offset.z = 0.4 * vLift * sin(3.0 * position.x);`,
    formula: ([x, y, z], { stiffness, uv, color }) => [
      x,
      y,
      z + 0.4 * (stiffness + 0.3 * uv[1] + 0.4 * color[1]) * sin(3 * x),
    ],
  },

  // Every type of uniform, under names that the engines use themselves.
  mixer: {
    source: `
      uniform vec3 diffuse = vec3(0.1, 0.0, 0.0);
      uniform vec3 color;
      uniform float opacity = 0.2;
      uniform float varyingAmount = 1.0;
      uniform int world = 1;
      uniform bool uSpecular = true;
      uniform bvec2 axes;
      uniform bool gates[2];
      uniform ivec2 steps;
      uniform vec2 points[2];
      uniform float single[1];
      uniform mat2 view;
      uniform mat3 basis;
      uniform mat4 frame;
      position = (frame * vec4(basis * position, 1.0)).xyz;
      position.xy = view * position.xy + points[0] - points[1] + 0.1 * vec2(steps) * vec2(axes);
      offset = diffuse + color;
      if (uSpecular && gates[1] && !gates[0])
        offset.z += varyingAmount * opacity * single[0] * sin(float(world) * position.x);`,
    // Worked out for the values of the scene "uniforms of every type".
    formula([x, y, z]) {
      const [u, v] = [x + 0.3 * y - 0.25, y + 0.125];
      const across = 0.75 * u - 0.3;
      return [across + 0.1, 0.25 * u + 0.75 * v + 0.1, z + 0.5 + 0.3 * sin(4 * across)];
    },
  },

  sea: {
    source: `
      struct Wave { vec2 direction; float heights[2]; bool on; };
      uniform Wave swell = Wave(vec2(1, 0), float[2](0.25, 0.0), true);
      uniform Wave waves[2] = Wave[2](
        Wave(vec2(0, 1), float[2](0.125, 0.25), false), Wave(vec2(2, 3), float[2](0.0, 0.5), false));
      uniform sampler2D maps[2];
      layout(std140) uniform Tide { float level; mat3x2 shear; } tide;
      layout(std140) uniform Frame { float time; uint current; };
      float rise(Wave wave, vec2 at) {
        float height = wave.on ? wave.heights[0] + wave.heights[1] : 0.0;
        return height * sin(2.0 * dot(wave.direction, at) + time);
      }
      offset.z = rise(swell, position.xy) + rise(waves[current], position.xy) + tide.level;
      offset.xy = tide.shear * position;
      offset.y += texelFetch(maps[1], ivec2(0), 0).r - 0.5 * texelFetch(maps[0], ivec2(0), 0).r;`,
    formula([x, y, z], { swell, waves, current = 0, time = 0, tide, 'maps[1]': map }) {
      const rise = ({ direction: [u, v], heights }) =>
        (heights[0] + heights[1]) * sin(2 * (u * x + v * y) + time);
      const first = rise(swell ?? { direction: [1, 0], heights: [0.25, 0] });
      const second = waves ? rise(waves[current]) : 0;
      const { level = 0, shear: m = [0, 0, 0, 0, 0, 0] } = tide ?? {};
      return [
        x + m[0] * x + m[2] * y + m[4] * z,
        y + m[1] * x + m[3] * y + m[5] * z + (map?.bytes[0] ?? 0) / 255,
        z + first + second + level,
      ];
    },
  },

  unsigned: {
    source: `
      uniform uint seed;
      uniform uvec3 masks;
      uniform uvec2 pairs[2];
      uniform uint single[1];
      uniform mat2x3 lifts[2];
      uint rate = (seed >> 30) + (seed & 1u) + (masks.z >> 31) - pairs[1].x + single[0];
      offset = lifts[1] * vec2(sin(float(rate) * position.x), 1.0) - lifts[0][1];`,
    // Worked out for the values of the scene "uints and matrices that are not square".
    formula: ([x, y, z]) => [x + 0.25, y - 0.5, z + 0.3 * sin(4 * x)],
  },

  volumes: {
    source: `
      uniform samplerCube sky;
      uniform sampler3D fog;
      uniform sampler2DArray pages;
      uniform usampler2D counts;
      uniform isampler2D steps;
      uniform isampler3D cells;
      float height = texture(sky, vec3(0, -1, 0)).r * texture(fog, vec3(0.75)).r;
      int rate = texelFetch(steps, ivec2(1, 0), 0).r - texelFetch(cells, ivec3(0, 0, 1), 0).r;
      rate += int(texelFetch(counts, ivec2(1, 0), 0).r / 600000000u);
      offset.x = texture(pages, vec3(0.5, 0.5, 2)).r;
      offset.z = 0.4 * height * sin(float(rate) * position.x);`,
    // Worked out for the textures of `volumes`.
    formula: ([x, y, z]) => [x + 0.6, y, z + 0.32 * sin(4 * x)],
  },

  unset: {
    source: `
      ${otherSamplers.map((type) => `uniform ${type} a_${type};`).join('\n')}
      offset = vec3(0.5, 0, 0);
      ${otherSamplers.map(addTexel).join('\n')}`,
    formula: ([x, y, z]) => [x + 0.5, y, z],
  },

  counted: {
    source: `
      in ivec2 cell;
      in uint band;
      flat out uint vBand;
      flat out float vHalf;
      out vec2 vCells[2];
      vBand = band;
      vHalf = 0.5 * float(band);
      vCells = vec2[2](vec2(cell), vec2(-cell));
      float height = 0.02 * float(cell.x - cell.y) + 0.1 * float(band & 3u);
      offset.z = height * sin(3.0 * position.x);`,
    formula: ([x, y, z], { cell, band }) => [
      x,
      y,
      z + (0.02 * (cell[0] - cell[1]) + 0.1 * (band & 3)) * sin(3 * x),
    ],
  },

  slanted: { source: `in mat3x2 slant; offset.xy = detach(slant) * position;` },

  hashed: {
    source: `float hash(float n) {
        return fract(sin(n) * 43758.5453);
      }
      offset.z = hash(floor(position.x));`,
  },

  blurred: {
    source: `uniform sampler2D map; offset.z = textureLod(map, vec2(0.5), 3).r;`,
  },

  numbered: {
    source: `offset.z = 0.0003 * detach(float(gl_VertexID)) * sin(3.0 * position.x);`,
    formula: ([x, y, z], { vertexID }) => [x, y, z + 0.0003 * vertexID * sin(3 * x)],
  },

  copies: {
    world: true,
    source: `
      #pragma space(world)
      offset.z = 0.3 * sin(3.0 * position.x + 2.0 * float(gl_InstanceID));`,
    formula: ([x, y, z], { instanceID }) => [x, y, z + 0.3 * sin(3 * x + 2 * instanceID)],
  },

  placed: {
    source: `offset.z = 0.3 * sin(3.0 * position.x + 2.0 * modelMatrix[3].x) * modelMatrix[0].x;`,
    formula: ([x, y, z], { modelMatrix }) => [
      x,
      y,
      z + 0.3 * sin(3 * x + 2 * modelMatrix[12]) * modelMatrix[0],
    ],
  },

  viewer: {
    source: `
      position.xy += 0.4 * cameraPosition.xy + 0.5 * mouse;
      offset.x = resolution.x * pixelDensity / 1000.0;
      offset.y = 0.3 * sin(position.x * resolution.y / 80.0);`,
    formula([x, y, z], { cameraPosition, mouse, resolution, pixelDensity }) {
      const [u, v] = [x, y].map((at, axis) => at + 0.4 * cameraPosition[axis] + 0.5 * mouse[axis]);
      return [
        u + (resolution[0] * pixelDensity) / 1000,
        v + 0.3 * sin((u * resolution[1]) / 80),
        z,
      ];
    },
  },

  clock: {
    source: `offset.z = 0.3 * sin(3.0 * position.x + time) + 0.3 * sin(position.y + 0.001 * millis);`,
    formula: ([x, y, z], { time }) => [x, y, z + 0.3 * sin(3 * x + time) + 0.3 * sin(y + time)],
  },

  // The left half shrinks to a line, and the triangles next to it have corners without a normal.
  pinch: {
    source: `position.y *= step(0.2, position.x);`,
    formula: ([x, y, z]) => [x, x < 0.2 ? 0 : y, z],
  },
};
