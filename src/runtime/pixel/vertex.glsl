// What the vertex shader passes on for pixel normals. It follows the layers of core/layer.glsl.
//
// Each warp with pixel normals gets its own inputs as they were before it. All else that happens to
// the surface, such as a change of space or a warp with vertex normals, is a matrix for each vertex.
// A name with a 0 is shared by all layers.

// Since the last warp with pixel normals. The hand is -1 if the changes of space have mirrored.
highp mat3 warpc0Onward = mat3(1.0);
highp float warpc0Hand = 1.0;
out highp mat3 warpc0Last;
out highp float warpc0LastHand;

highp float warpc0HandOf(highp mat3 space) { return determinant(space) < 0.0 ? -1.0 : 1.0; }

// From the mesh's space to that of the engine's lighting.
void warpc0Finish(highp mat3 space) {
  warpc0Last = space * warpc0Onward;
  warpc0LastHand = warpc0Hand * warpc0HandOf(space);
}
