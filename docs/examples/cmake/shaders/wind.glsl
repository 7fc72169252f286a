// Shared by everything that the wind moves.
float gust(vec3 p, float seconds) { return sin(3.0 * p.x - 2.0 * seconds); }
