// Names that warpc would use, constants that it folds to more than six digits, and one that Godot rounds.
shader_type spatial;

uniform float dunes_normal = 0.2;
const float dunes_v1 = 3.0;
varying float dunes_VERTEX;

void vertex() {
	float grain = fract(floor(VERTEX.y * 2.5 + 0.1) * (4000.0 / 7.0) * 9.0 + 4000.0 / 3.0 * floor(VERTEX.x + 7.1));
	grain += fract(1000.0049 * floor(VERTEX.x + 7.1));
	VERTEX.z += dunes_normal * sin(dunes_v1 * VERTEX.x + 40.0 * grain) * cos(VERTEX.y);
}
