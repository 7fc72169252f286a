// Each warp twice: as warpc reads it, and as a formula for the reference. A formula gets the point,
// and the vertex with the values of the warp's inputs, which stay fixed while the point moves.
import { sample } from './shapes.js';
import { add, scale } from './vectors.js';

const { cos, sin } = Math;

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
    source: `offset = detach(normal) * (0.15 + 0.15 * sin(4.0 * position.y));`,
    formula: (point, { normal }) => add(point, scale(normal, 0.15 + 0.15 * sin(4 * point[1]))),
  },

  terrain: {
    source: `
      uniform sampler2D heights;
      offset.z = 0.5 * texture(heights, position.xy / 3.0 + 0.5).r;`,
    // The slope of a texture is a difference one texel to each side.
    formula([x, y, z], { position, heights }) {
      const [u, v] = position.map((value) => value / 3 + 0.5);
      const rise = (du, dv) => sample(heights, u + du, v + dv) - sample(heights, u - du, v - dv);
      const alongX = (rise(1 / heights.width, 0) * heights.width * (x - position[0])) / 6;
      const alongY = (rise(0, 1 / heights.height) * heights.height * (y - position[1])) / 6;
      return [x, y, z + 0.5 * (sample(heights, u, v) + alongX + alongY)];
    },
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
