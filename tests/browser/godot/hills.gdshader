// Moves its vertices, and leaves its normals as they were.
shader_type spatial;

uniform float height : hint_range(0.0, 1.0) = 0.15;

float hills(vec2 at) {
	return sin(5.0 * at.x) * cos(4.0 * at.y);
}

void vertex() {
	VERTEX.z += height * hills(VERTEX.xy);
}
