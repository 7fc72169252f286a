// Samplers in structs. Also for GLSL ES 1.00. Not for Vulkan.
struct Layer { highp sampler2D map; float gain; };
uniform Layer ground, layers[2];

float height(Layer layer, vec2 at) { return layer.gain * texture(layer.map, 0.5 + 0.4 * at).r; }

vec3 try_layers(vec3 p) {
  float gain = layers[int(p.x > 0.1)].gain;
  return vec3(height(ground, p.xy), height(layers[0], p.yz) - height(layers[1], p.zx), gain);
}
