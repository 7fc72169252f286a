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
bool is_engine_name(const Shader *shader, const char *name);
const char *meaning_in_three(const Variable *variable);

// entry.c
void run_entry(Checker *checker);

// usual_names.c
void guess_meanings(Checker *checker);
// The first input that has this meaning, or null.
const Variable *variable_meaning(const Checked *checked, const char *meaning);

// bindings.c
// For a name that is bound and not declared, since an engine that warpc does not know declares it.
Variable *declare_bound_name(Checker *checker, const char *name, Location location);
void check_bindings(Checker *checker);

// sites.c
void note_site(Checker *checker, Expression *call, const Type *result);
// For the engine's outputs, which say where the normal goes with no call.
void add_implied_site(Checker *checker);
bool has_normal_site(const Shader *shader);
void add_site_arguments(Checker *checker);
