// Between the files that check a whole shader.
#pragma once
#include "check/checker.h"
#include "shader/shader.h"

// variables.c
void open_shader_names(Checker *checker);
// Makes it, if the engine declares it and this is its first use. Otherwise null.
Variable *find_engine_variable(Checker *checker, const char *name, Location location);
// Null unless the shader has used it.
Variable *used_engine_variable(const Checker *checker, const char *name);
Variable *add_engine_variable(Checker *checker, const char *name, Location location,
                              const Type *type, Role role);
// Inputs that warpc's code declares for itself: the second by these statements.
Variable *add_own_input(Checker *checker, const char *name, const Type *type);
Variable *supply_input(Checker *checker, const char *name, const Type *type,
                       const char *statements);
bool is_engine_name(const Shader *shader, const char *name);
const char *meaning_in_three(const Variable *variable);

// fixed_state.c
// Declares those of GLSL 1.20's structs and functions that the shader names.
void declare_fixed_state(Checker *checker);
Variable *find_fixed_state(Checker *checker, const char *name);
// A warp cannot declare a name that starts with `gl_`.
const char *name_in_output(Checker *checker, const char *name);

// entry.c
void run_entry(Checker *checker);

// usual_names.c
void guess_meanings(Checker *checker);
// The first input that has this meaning, or null.
const Variable *variable_meaning(const Checked *checked, const char *meaning);

// The mesh's, by their usual names; or null.
const Variable *find_tangent(Arena *arena, const Checked *checked);
const Variable *find_bitangent(Arena *arena, const Checked *checked);

// bindings.c
// For a name that is bound and not declared, since an engine that warpc does not know declares it.
Variable *declare_bound_name(Checker *checker, const char *name, Location location);
void check_bindings(Checker *checker);

// sites.c
void note_site(Checker *checker, Expression *call, const Type *result);
// Whether the shader's own text calls surfaceNormal.
bool calls_surface_normal(const Shader *shader);
bool is_in_chunk(const Context *context, Location location);
void add_site_arguments(Checker *checker);
