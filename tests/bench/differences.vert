{{vertex_shader differences}}
