// The warps of the tests of whole scenes. Each pair that is stacked also has one file that does both.
import { pixelWarps } from './pixels.js';

const lean = 'position.x += amount * position.y * position.y;';
const bob = 'position.z += 0.25 * sin(time + 3.0 * position.x);';
const flutter = 'position.z += 0.3 * uv.x * sin(9.0 * uv.x + 5.0 * uv.y);';
const stretch = 'position.xy *= mat2(1.3, 0.3, -0.5, 0.7); position.z += 0.3 * sin(2.0 * position.y);';
const windAt = (point) => `vec3(0.3 * sin(2.0 * ${point}.y), 0, 0.3 * sin(3.0 * ${point}.x))`;
const windInModel = `{
  vec3 there = (modelMatrix * vec4(position, 1)).xyz;
  position += inverse(mat3(modelMatrix)) * ${windAt('there')};
}`;
const amount = 'uniform float amount = 0.4;';
const world = '#pragma space(world)\n';

export const sceneWarps = {
  ...pixelWarps,
  lean: amount + lean,
  bob,
  flutter,
  stretch,
  wind: `${world}offset = ${windAt('position')};`,
  worldFlutter: world + flutter,
  puff: 'offset = 0.15 * normal;',
  'lean+bob': amount + lean + bob,
  'bob+lean': amount + bob + lean,
  'lean+lean': amount + lean + lean,
  'lean+wind': amount + lean + windInModel,
  'wind+lean': amount + windInModel + lean,
  'stretch+flutter': stretch + flutter,
  'flutter+flutter': flutter + flutter,
  'stretch+worldFlutter': `${stretch} position += inverse(mat3(modelMatrix)) * vec3(0, 0, 0.3 * uv.x * sin(9.0 * uv.x + 5.0 * uv.y));`,
  placed: 'offset.z = 0.3 * sin(3.0 * (modelMatrix * vec4(position, 1)).x);',
  stiff: 'in float stiffness; out float vLift; vLift = position.y; offset.z = 0.3 * detach(stiffness) * sin(3.0 * position.x);',
  tinted: 'out float vLift; vLift = 0.5 + 0.3 * position.y; offset.x = 0.2;',
  swell: 'struct Wave { float height; float rate; }; uniform Wave wave = Wave(0.2, 3.0); offset.z = wave.height * sin(wave.rate * position.x);',
  sea: `out float vHeight; out vec2 vSway;
    for (int i = 0; i < 4; i++) offset += gerstnerOffset(position.xz, rotate(vec2(1, 0), 2.4 * float(i)), 9.0 * pow(0.7, float(i)), 0.22, time);
    vHeight = offset.y; vSway = offset.xz;\n${world}`,
  blown: 'in float stiffness; uniform sampler2D gusts; offset.x = detach(stiffness) * texelFetch(gusts, ivec2(0), 0).r * 40.0;',
  singular: 'offset.x = 40.0 + 1e-9 / position.y;',
  worldShift: `${world}uniform vec3 by; offset = by;`,
  shift: 'uniform vec3 by; offset = by;',
  drift: `${world}uniform float speed = 1.0; offset.x = speed * time + 0.1 * position.x;`,
};
