// Uniforms, attributes and varyings keep their names in the output, so not every name will do.
#pragma once
#include "target/outline.h"

void refuse_port_name(Context *context, Port port, const char *objection);
// `is_taken` is whether the template has the name.
void check_port_name(Context *context, Port port, bool is_taken);
// For what the target's host code declares.
void check_target_names(const Job *job, const Target *target);
