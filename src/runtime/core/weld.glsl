// Reads one warp's texture of the mesh. A warp with neither slopes nor welding goes without.

// See mesh/texture.js. What a vertex does not have is zero.
uniform highp usampler2D warpcMesh;

highp vec4 warpcTexel(highp int id, int index) {
  highp int side = textureSize(warpcMesh, 0).x;
  highp int stride = int(uintBitsToFloat(texelFetch(warpcMesh, ivec2(0), 0).x));
  if (id < 0 || index >= stride) return vec4(0.0);
  highp int at = 1 + stride * id + index;
  return uintBitsToFloat(texelFetch(warpcMesh, ivec2(at % side, at / side), 0));
}

// For a vertex in model space, whose normal has gone through `linear`.
void warpcReadMesh(highp int id, highp mat3 linear) {
#ifdef WARPC_WELD
  highp vec3 welded = warpcTexel(id, 0).xyz;
  if (welded != vec3(0.0)) {
    warpcNormal = warpcUnit(linear * welded);
    warpcTangent -= warpcNormal * dot(warpcNormal, warpcTangent);
  }
#endif
#ifdef WARPC_SLOPES
  warpcReadSlopes(id);
#endif
}
