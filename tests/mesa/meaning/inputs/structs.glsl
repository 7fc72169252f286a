// Struct uniforms. Also for GLSL ES 1.00.
struct Sea { float height, speed; };
struct Wave { vec2 direction; float heights[3]; Sea sea; bool is_on; mat2 turn; };
struct Ocean { Wave waves[2]; ivec2 cell; };
uniform Sea sea;
uniform Wave waves[4];
uniform Ocean oceans[3];
uniform struct { vec3 pull; } pin;
uniform float sea_height;

int pick(float x, int count) { return int(fract(3.3 * x + 0.017) * float(count)); }
float lift(Wave wave, vec2 p) {
  return wave.is_on ? wave.heights[1] * sin(dot(wave.turn * wave.direction, p) + wave.sea.speed) : 0.5;
}

vec3 try_members(vec3 p) {
  Sea copy = sea;
  copy.speed += sea_height;
  return p * copy.height + copy.speed * pin.pull + waves[2].heights[1] + float(copy == waves[1].sea);
}

vec3 try_lookups(vec3 p) {
  int i = pick(p.x, 4), j = pick(p.y, 3), k = pick(p.z, 2);
  return vec3(lift(waves[i], p.xz) + waves[i].turn[k].y, waves[i].heights[j] + waves[2].heights[j],
              oceans[j].waves[k].heights[pick(p.x, 3)] + oceans[1].waves[k].sea.height) +
         vec3(oceans[j].waves[1].direction, oceans[j].cell[k]);
}
