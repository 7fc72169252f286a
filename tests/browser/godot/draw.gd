# Draws each [shader, grid] of scenes.json under one light, and saves N.png and N.rgb.
# A third item is rows of vectors, for the sampler `expected`.
extends SceneTree

func mesh_of(grid):
	var surface = SurfaceTool.new()
	surface.begin(Mesh.PRIMITIVE_TRIANGLES)
	for v in grid.vertices:
		surface.add_normal(Vector3(v[3], v[4], v[5]))
		surface.add_uv(Vector2(v[6], v[7]))
		surface.add_uv2(Vector2(v[8], v[9]))
		surface.add_vertex(Vector3(v[0], v[1], v[2]))
	var side = int(grid.side)
	for row in side - 1:
		for column in side - 1:
			for step in [0, side, 1, 1, side, side + 1]:
				surface.add_index(row * side + column + step)
	return surface.commit(null, 0)

func texture_of(rows):
	var image = Image.new()
	image.create(rows[0].size(), rows.size(), false, Image.FORMAT_RGBF)
	image.lock()
	for y in rows.size():
		for x in rows[y].size():
			var texel = rows[y][x]
			image.set_pixel(x, y, Color(texel[0], texel[1], texel[2]))
	image.unlock()
	var texture = ImageTexture.new()
	texture.create_from_image(image, 0)
	return texture

func _initialize():
	var view = Viewport.new()
	view.size = Vector2(128, 128)
	view.own_world = true
	view.render_target_v_flip = true
	view.render_target_update_mode = Viewport.UPDATE_ALWAYS
	root.add_child(view)
	var camera = Camera.new()
	camera.translation = Vector3(0, 0, 1.7)
	view.add_child(camera)
	var light = DirectionalLight.new()
	light.rotation_degrees = Vector3(-40, 40, 0)
	view.add_child(light)
	var shape = MeshInstance.new()
	view.add_child(shape)

	var file = File.new()
	file.open("res://scenes.json", File.READ)
	var scenes = parse_json(file.get_as_text())
	for index in scenes.size():
		shape.mesh = mesh_of(scenes[index][1])
		shape.scale = Vector3.ONE * scenes[index][1].scale
		shape.material_override = ShaderMaterial.new()
		shape.material_override.shader = Shader.new()
		shape.material_override.shader.code = scenes[index][0]
		if scenes[index].size() > 2:
			shape.material_override.set_shader_param("expected", texture_of(scenes[index][2]))
		for _frame in 3:
			yield(self, "idle_frame")
		var picture = view.get_texture().get_data()
		picture.convert(Image.FORMAT_RGB8)
		picture.save_png("res://%d.png" % index)
		file.open("res://%d.rgb" % index, File.WRITE)
		file.store_buffer(picture.get_data())
		file.close()
	quit()
