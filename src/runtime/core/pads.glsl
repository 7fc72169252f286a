// The engine may give an attribute another size. It is then cut or padded, as WebGL would.
#ifdef WARPC_PADS
highp vec4 warpcPad(highp float given) { return vec4(given, 0.0, 0.0, 1.0); }
highp vec4 warpcPad(highp vec2 given) { return vec4(given, 0.0, 1.0); }
highp vec4 warpcPad(highp vec3 given) { return vec4(given, 1.0); }
highp vec4 warpcPad(highp vec4 given) { return given; }
#endif
