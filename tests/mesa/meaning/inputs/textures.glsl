// Every kind of sampler, and every way to read one.
uniform highp sampler2D flatMap, maps[2];
uniform highp sampler3D volume;
uniform highp samplerCube sky;
uniform highp sampler2DArray layers;
uniform highp isampler2D ints;
uniform highp usampler3D uints;
uniform highp usampler2DArray uintLayers;

vec3 inside(vec3 p) { return 0.503 + 0.4 * p; }
ivec3 texel(vec3 p) { return ivec3(fract(3.3 * p + 0.017) * 3.0); }
vec3 read(highp sampler3D map, vec3 at) { return texture(map, at).rgb; }

vec3 try_shapes(vec3 p) {
  return read(volume, inside(p)) + texture(sky, p + vec3(0.013, 0.027, 0.041)).gba +
         textureLod(layers, inside(p) * vec3(1, 1, 7), 0.0).rga;
}

vec3 try_fetches(vec3 p) {
  ivec3 at = texel(p);
  return texelFetch(flatMap, at.xy, 0).rgb + texelFetch(volume, at, 0).gba + texelFetch(layers, at, 0).rba +
         texelFetchOffset(flatMap, at.xy, 0, ivec2(3, 1)).rgb + texelFetchOffset(layers, at, 0, ivec2(2, 1)).rgb;
}

vec3 try_integer_texels(vec3 p) {
  ivec3 at = texel(p);
  uvec4 bits = texelFetch(uints, at, 0) ^ texture(uintLayers, inside(p) * vec3(1, 1, 5)) << 2;
  return vec3(bits.xyw) + vec3(texelFetch(ints, at.yz, 0).rgb - texture(ints, inside(p).xy).gba);
}

vec3 try_offsets(vec3 p) {
  const ivec2 BY = ivec2(1, -1);
  return textureOffset(flatMap, inside(p).xy, 2 * BY).rgb + textureOffset(layers, inside(p), -BY).rgb +
         textureLodOffset(volume, inside(p), 0.0, ivec3(BY, 2)).rgb;
}

vec3 try_projections(vec3 p) {
  vec4 q = vec4(inside(p), 1.5 + 0.25 * p.x);
  return textureProj(flatMap, q.xyw).rgb + textureProj(volume, q).rgb + textureProjLod(flatMap, q, 0.0).gba +
         textureProjOffset(volume, q, ivec3(1)).gba + textureProjLodOffset(flatMap, q, 0.0, ivec2(1, 0)).rba;
}

vec3 try_gradients(vec3 p) {
  vec3 at = inside(p);
  return textureGrad(flatMap, at.xy, p.xy, p.zx).rgb + textureGradOffset(layers, at, p.xy, p.yz, ivec2(1)).rgb +
         textureProjGrad(volume, vec4(at, 2), p, vec3(0)).rgb;
}

vec3 try_sizes(vec3 p) {
  return p + vec3(textureSize(volume, 0) + 10 * textureSize(layers, 0)) + vec3(textureSize(sky, 0), textureSize(ints, 0).y);
}

vec3 try_sampler_arrays(vec3 p) {
  return texture(maps[0], inside(p).xy).rgb - 2.0 * texture(maps[1], inside(p).yz).rgb;
}
