// For each layer with pixel normals. It follows the text that src/target/host_pixels.c writes.
in highp vec3 warpcInPosition;
#ifdef WARPC_LEADS
in highp vec3 warpcInNormal;
in highp vec3 warpcInTangent;
#else
in highp mat3 warpcInward;
in highp float warpcInwardHand;
#endif

void warpcShade() {
  highp vec3 warpcHere = warpcInPosition;
#ifdef WARPC_LEADS
  warpc0Normal = warpcInNormal;
  warpc0Tangent = warpcInTangent;
  warpc0Right = dFdx(warpcHere);
  warpc0Up = dFdy(warpcHere);
#else
  warpc0Transform(warpcInward, warpcInwardHand);
#endif
  highp vec3 warpcTurned = warpc0Normal;
  highp float warpcLost;
  warpc_footprint(warpcHere, warpcTurned, warpc0Tangent, warpc0Right, warpc0Up, warpcLost WARPC_ARGUMENTS);
  if (warpcTurned != vec3(0.0)) warpc0Normal = warpcTurned;
  warpc0Variance += warpcLost;
}
