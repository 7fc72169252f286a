#!/bin/sh
# Prints the flags that link glslang, given the compiler's command. glslang's pkg-config file is
# wrong in version 12, and its libraries differ between versions, so each set is tried.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cat >"$scratch/probe.c" <<'PROBE'
#include <glslang/Include/glslang_c_interface.h>
#include <glslang/Public/resource_limits_c.h>
void *_ZSt15set_new_handlerPFvvE(void *); /* of the C++ library, which exhaustion.c calls */
int main(void) { return _ZSt15set_new_handlerPFvvE(0) || !glslang_initialize_process() || !glslang_default_resource(); }
PROBE
base='-lglslang-default-resource-limits -lglslang'
parts='-lMachineIndependent -lOSDependent -lGenericCodeGen'
for flags in "$base" "$base -lstdc++" "$base -lc++" "$base $parts -lOGLCompiler -lstdc++" "$base $parts -lstdc++" \
  "$base $parts -lSPIRV -lSPIRV-Tools-opt -lSPIRV-Tools -lstdc++" "$base -lSPIRV-Tools-opt -lSPIRV-Tools -lstdc++"; do
  if "$@" "$scratch/probe.c" $flags -lm -pthread -o "$scratch/probe" 2>/dev/null; then
    echo "$flags -pthread"
    exit 0
  fi
done
echo "glslang is missing: install the Debian packages 'glslang-dev' and 'g++', or run 'make setup'" >&2
exit 1
