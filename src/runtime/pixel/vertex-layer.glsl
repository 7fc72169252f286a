// For each layer from the first with pixel normals on. src/target/host_pixels.c defines WARPC_CARRY.
#ifdef WARPC_PIXEL
out highp vec3 warpcInPosition;
#ifdef WARPC_LEADS
out highp vec3 warpcInNormal;
out highp vec3 warpcInTangent;
#else
out highp mat3 warpcInward;
out highp float warpcInwardHand;
#endif
#endif

// Once the vertex is in the warp's space, to which `space` has taken it.
void warpcProbe(highp mat3 space) {
#ifdef WARPC_PIXEL
  warpcInPosition = warpcPosition;
  WARPC_CARRY
#ifdef WARPC_LEADS
  warpcInNormal = warpcUnit(warpcNormal);
  warpcInTangent = warpcTangent;
#else
  warpcInward = space * warpc0Onward;
  warpcInwardHand = warpc0Hand * warpc0HandOf(space);
#endif
  warpc0Onward = inverse(space);
  warpc0Hand = warpc0HandOf(space);
#else
  highp mat3 warpcMoved = space * warpc0Onward;
  for (int warpcAt = 0; warpcAt < 3; warpcAt++) {
    highp vec3 warpcHere = warpcPosition, warpcUp = warpcUnit(warpcNormal), warpcAlong = warpcMoved[warpcAt];
    warpc_tangent(warpcHere, warpcUp, warpcAlong WARPC_ARGUMENTS);
    warpcMoved[warpcAt] = warpcAlong;
  }
  warpc0Onward = inverse(space) * warpcMoved;
#endif
}
