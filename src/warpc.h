// The warpc library: text in, text or a model out. It has no state of its own and opens no file.
//
//     WarpcOptions options = warpc_default_options();
//     options.validate = warpc_glslang;
//     WarpcResult result = warpc_compile(&options, (WarpcText){"twist.warp", bytes, length});
//     if (result.status == WARPC_DONE) puts(result.output);
//     warpc_free(&result);
#pragma once
#include <stdbool.h>
#include <stddef.h>

typedef struct {
  const char *name; // for messages, and for finding what it includes
  const char *bytes;
  size_t length;
} WarpcText;

typedef struct {
  const char *const *items;
  int count;
} WarpcStrings;

// Files

typedef struct {
  const char *bytes; // null if the file could not be read
  size_t length;
  const char *identity; // the same for every path to one file
  const char *failure;  // why a file that is there could not be read
} WarpcFile;

// Reads at most `most` bytes. What it gives must last until warpc_compile returns.
// A folder gives no bytes, and either an identity or nothing at all, as if it were missing.
typedef WarpcFile WarpcReader(void *user, const char *path, size_t most);

// Validation

typedef struct {
  const char *text; // GLSL, with its #version line
  bool is_fragment, is_for_vulkan;
  const char *fragment; // a second shader to link with a vertex shader, or null
} WarpcShader;

enum { WARPC_MOST_COMPLAINTS = 5, WARPC_LONGEST_COMPLAINT = 400 };

typedef struct {
  enum { WARPC_VALID, WARPC_INVALID, WARPC_VALIDATOR_OUT_OF_MEMORY } outcome;
  int complaint_count;
  struct {
    int line; // from 1, or 0 if it is about the whole shader
    char message[WARPC_LONGEST_COMPLAINT];
  } complaints[WARPC_MOST_COMPLAINTS];
} WarpcVerdict;

typedef WarpcVerdict WarpcValidator(WarpcShader shader);

// The reference compiler for GLSL. A program that names it must link glslang.
// Calls take turns, and each replaces the C++ new-handler while it runs. glslang cannot recover
// from running out of memory, so after one such verdict the process gets no other.
WarpcValidator warpc_glslang;

// Progress

// Of a refinement while `total` is 0, and otherwise of a bake.
typedef struct {
  int triangles;
  double done, total;
} WarpcProgress;

// It is called many times a second, on the thread of warpc_compile.
typedef void WarpcListener(void *user, WarpcProgress progress);

// Options

typedef enum { WARPC_SPACE_AS_WRITTEN, WARPC_SPACE_MODEL, WARPC_SPACE_WORLD } WarpcSpace;
typedef enum {
  WARPC_NORMALS_EXACT,
  WARPC_NORMALS_NONE,
  WARPC_NORMALS_DIFFERENCES,
  WARPC_NORMALS_PIXEL,
  WARPC_NORMALS_AS_WRITTEN // exact or for each pixel, as the warp asks or needs
} WarpcNormals;
typedef enum { WARPC_SLOPES_AS_TARGET, WARPC_SLOPES_NONE, WARPC_SLOPES_MESH } WarpcSlopes;
typedef enum { WARPC_PRECOMPUTE_NONE, WARPC_PRECOMPUTE_JS, WARPC_PRECOMPUTE_C } WarpcPrecompute;
typedef enum { WARPC_FRAGMENT_NONE, WARPC_FRAGMENT_NORMAL, WARPC_FRAGMENT_LIT } WarpcFragment;

// docs/cli.md describes each under the name of its flag.
// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): grouped to be read
typedef struct {
  const char *target;   // --target
  bool has_open_target; // a whole shader then takes the shader target, as with no --target
  const char *language; // --std
  const char *name;
  int depth;
  WarpcSpace space;
  WarpcNormals normals;
  double step; // of finite differences
  WarpcSlopes slopes;
  WarpcFragment fragment;     // --fragment and --shading
  WarpcPrecompute precompute; // the language of --precompute
  WarpcText template_text;    // --template; with no bytes, the target's own
  WarpcStrings definitions;   // -D
  WarpcStrings folders;       // -I
  WarpcStrings settings;      // --set
  WarpcStrings bindings;      // --bind
  WarpcStrings dumps;         // --dump
  bool flattens;              // --flatten
  bool imports_runtime;       // --import-runtime
  bool only_draws;            // --draw-only
  bool cites_source;          // -g
  bool hides_warnings;        // -w
  bool warnings_are_errors;   // -Werror
  bool is_for_editor;    // so it is no fault that a file moves nothing, or has no fragment shader
  bool in_color;         // of the report
  bool verifies;         // checks the graph after every pass, for tests of warpc itself
  bool keeps_everything; // every loop, branch and call that it can, for the same tests

  const char *mesh;        // the path of --mesh, or null
  const char *output_name; // its extension picks a model's format; or null, for the mesh's own
  WarpcStrings textures;   // --texture
  double tolerance;        // 0 adds no triangles
  double duration;         // --during
  bool welds;              // --weld
  bool has_node_space;     // --node-space
  int frames;              // --frames
  int threads;             // that run the warp; 0 gives one for each core
  WarpcListener *listen;   // or null
  // The way from the output's folder to the mesh's, as in "../models/", for the links that stay.
  // With null, they stay as they are.
  const char *link_prefix;
  // For the mesh and the files that it names, in place of read_file. Their paths never leave its
  // folder, but only a reader can tell whether a symbolic link does.
  WarpcReader *read_mesh_file;

  WarpcReader *read_file;   // with none, no file is found
  void *user;               // goes to the readers and the listener
  WarpcValidator *validate; // with none, nothing is validated
} WarpcOptions;

// Results

typedef enum {
  WARPC_NOTE,
  WARPC_WARNING,
  WARPC_ERROR,
  WARPC_CODE // a line to paste, or a line of the output
} WarpcSeverity;

// Where a line of code goes in the source, if it is one to paste as it stands.
typedef enum {
  WARPC_PASTE_NOWHERE,
  WARPC_PASTE_DECLARATION,   // after the declarations that it names, and above a shader's `main`
  WARPC_PASTE_LAST_STATEMENT // of `main`
} WarpcPaste;

// A note or a line of code belongs to the error or warning before it.
typedef struct {
  WarpcSeverity severity;
  const char *message;
  const char *file; // null if it has no place; then the rest is zero
  int line, column; // from 1; the column counts characters
  // The line in UTF-8, with no NUL after it, and the bytes of it that are meant.
  const char *source_line;
  int source_length, mark_start, mark_length;
  WarpcPaste paste;
} WarpcDiagnostic;

// These are the command's exit codes too.
typedef enum {
  WARPC_DONE,
  WARPC_ERRORS,  // in the warp, a setting or the template
  WARPC_TROUBLE, // wrong options, or no memory
  WARPC_REJECTED // by the validator
} WarpcStatus;

typedef struct {
  const char *stage;
  double seconds;
} WarpcTiming;

// All of it lasts until warpc_free.
typedef struct {
  WarpcStatus status;
  const char *output, *fragment, *reflection, *precompute; // only when done
  size_t output_length; // a model may hold NULs, and has none after it
  const WarpcDiagnostic *diagnostics;
  int diagnostic_count;
  const char *report;    // the diagnostics as the command prints them
  const char *dump;      // of the stages that the options name
  WarpcStrings included; // the paths of the files that were read
  int source_operations; // before derivatives
  int operations;        // in the largest routine of the output
  const WarpcTiming *timings;
  int timing_count;
  void *memory;
} WarpcResult;

// The stack to give warpc_compile, in bytes; a thread's default is often less. A warp nested to the
// limits uses up to half of this in an optimised build, and several times as much with sanitizers.
enum { WARPC_STACK_SIZE = 8 << 20 };

WarpcOptions warpc_default_options(void);
WarpcResult warpc_compile(const WarpcOptions *options, WarpcText warp);
// The output is the target's template, as --print-template prints it.
WarpcResult warpc_target_template(const char *target);
void warpc_free(WarpcResult *result);

// What the options can be. Each list gives null after its last name.

const char *warpc_target_name(int index);
const char *warpc_language_name(int index);
const char *warpc_stage_name(int index); // for `dumps`, which also takes "all"
bool warpc_target_has_language(const char *target, const char *language);
bool warpc_target_has_fragment(const char *target);
bool warpc_target_can_precompute(const char *target);
bool warpc_target_takes_mesh(const char *target); // and textures
bool warpc_target_writes_mesh(const char *target);
// Whether the name is of a format of models that warpc cannot write, such as STL.
bool warpc_is_foreign_model(const char *path);
// The target that an output of this name gets by default.
const char *warpc_target_for_path(const char *path);

// Makes any text, such as the stem of a file's name, fit for `name`. Gives false if memory ran
// out.
enum { WARPC_NAME_SIZE = 64 };
bool warpc_legal_name(const char *text, char name[WARPC_NAME_SIZE]);

// A shader that does nothing, in the GLSL that stands for this language in validation. glslang
// spends some 20 ms on its first shader of a version, which a program can hide by validating this
// one on another thread. The text is static.
WarpcShader warpc_empty_shader(const char *language);
