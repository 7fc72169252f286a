float broken(vec2 p) { return p.z; }
