float cube(float t) { return t * t * t; }
