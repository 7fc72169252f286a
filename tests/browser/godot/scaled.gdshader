// With this pair of modes, Godot 3 gives NORMAL at the scale of the model, as Godot 4 always does.
shader_type spatial;
render_mode world_vertex_coords, ensure_correct_normals;

void vertex() {
	vec3 p = VERTEX + 0.1 * sin(VERTEX.yzx + 2.0 * VERTEX.zxy + VERTEX);
	p += 0.1 * sin(p.yzx + 2.0 * p.zxy + p);
	p += 0.1 * sin(p.yzx + 2.0 * p.zxy + p);
	VERTEX = p + 0.3 * NORMAL * sin(p.x + p.y);
}
