// Every limit on a warp, named once. Each keeps a refusal quick and memory and stack bounded.
// docs/language.md lists them.
#pragma once

enum {
  LIMIT_SOURCE_BYTES = 8 << 20, // the warp and everything that it includes
  LIMIT_TOKENS = 4500000,       // read and produced by macros: bounds the size of the AST
  LIMIT_INCLUDE_DEPTH = 64,
  LIMIT_MACRO_DEPTH = 512,         // macro calls inside macro arguments, which recurse
  LIMIT_NESTING = 2000,            // height of the AST, on which the checker recurses
  LIMIT_CALL_NESTING = 5000,       // the same with calls inlined, on which lowering recurses
  LIMIT_TYPE_NESTING = 256,        // structs and arrays inside each other
  LIMIT_FIELDS = 256,              // of one struct, since each access searches them
  LIMIT_ARRAY_SCALARS = 65536,     // in one array or struct
  LIMIT_LIVE_SCALARS = 2000000,    // in all variables and temporaries at once
  LIMIT_LOOP_ITERATIONS = 250000,  // of one loop
  LIMIT_EVALUATED_TURNS = 1000000, // of all loops for one vertex, where warpc itself runs a warp
  LIMIT_WORK = 40000000,       // steps of unrolling and inlining, even ones that compute nothing
  LIMIT_OPERATIONS = 250000,   // in one generated function; glslang's memory grows with it
  LIMIT_VALUES = 1000000,      // made by unrolling and inlining, dead ones included
  LIMIT_GRAPH_NODES = 2500000, // in any graph on the way to the output
  LIMIT_CHANGES = 4000000,     // to variables, remembered for the branches and loops that are open
  LIMIT_OVERLOADS = 256,       // of one name, since each call is held against all of them
  LIMIT_INTERFACE_NAME = 200,  // WebGL 1 allows 256 characters, and prefixes need room
  LIMIT_UNIFORM_MEMBERS = 16384, // of all structs and blocks, as OpenGL names them
  LIMIT_SLOPE_ATTRIBUTES = 12,   // GPUs take 16 attributes in all
  LIMIT_PARAMETERS = 255,        // of a function, in WGSL and in WebGL
  LIMIT_DEPTH = 60,              // of a generated expression; WGSL refuses about 126 levels
  LIMIT_PLACEHOLDERS = 200,      // in one template
  LIMIT_ERRORS = 20,
  LIMIT_WARNINGS = 50,
};

// Enough to tell that a file passes the limit, in any encoding.
enum { MOST_SOURCE_READ = 4 * LIMIT_SOURCE_BYTES + 8 };

enum { LIMIT_JSON_NESTING = 256, LIMIT_JSON_TOKENS = 8000000 };

// Each is a morph target, and WebGL 2 promises so many layers of a texture.
enum { LIMIT_FRAMES = 256 };
