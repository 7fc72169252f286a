# `make` builds build/warpc. The other targets are listed in README.md.
VERSION := 1.0.0
BUILD ?= $(if $(SANITIZE),build/sanitize,build)
CFLAGS ?= -O2 -g
CXXFLAGS ?= $(CFLAGS)

WARPC := $(BUILD)/warpc
LIBRARY := $(BUILD)/libwarpc.a
GENERATED := $(BUILD)/generated
GENERATED_SOURCES := $(GENERATED)/lexer.c $(GENERATED)/parser.c $(GENERATED)/parser.h
EMBEDDED := $(sort $(wildcard src/library/*.warp src/library/runtime/*/*.txt) $(shell find templates -type f)) \
  $(wildcard src/runtime/*/*.glsl) src/workbench/preview/watch.js

CLI_SOURCES := $(wildcard src/cli/*.c)
LIBRARY_SOURCES := $(filter-out $(CLI_SOURCES),$(wildcard src/*/*.c src/mesh/*/*.c src/shader/*/*.c))
CLI_OBJECTS := $(CLI_SOURCES:%.c=$(BUILD)/%.o)
# The one file of C++, since Draco has no interface for C.
DRACO_GLUE := src/mesh/formats/draco.cpp
LIBRARY_OBJECTS := $(LIBRARY_SOURCES:%.c=$(BUILD)/%.o) $(DRACO_GLUE:%.cpp=$(BUILD)/%.o) \
  $(addprefix $(GENERATED)/,lexer.o parser.o embedded.o bundled.o)

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wno-missing-field-initializers
SANITIZERS := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
# Constants fold as 32-bit floats do, step by step, so the C compiler must not fuse operations.
LANGUAGE_FLAGS = -std=c11 -D_XOPEN_SOURCE=700 -DWARPC_VERSION='"$(VERSION)"' -Isrc -I$(BUILD) -ffp-contract=off
ALL_CFLAGS = $(LANGUAGE_FLAGS) $(WARNINGS) $(if $(SANITIZE),$(SANITIZERS) -DWARPC_SANITIZE) $(CPPFLAGS) $(CFLAGS)
ALL_LDFLAGS = $(if $(SANITIZE),$(SANITIZERS)) $(LDFLAGS)
# Draco's shared library would make every run slower to start.
DRACO_LIBS ?= $(shell $(CC) -print-file-name=libdraco.a) -lstdc++
LIBRARY_LIBS = $(DRACO_LIBS) $(shell cat $(GENERATED)/glslang.flags) -lmeshoptimizer -lcjson -lutf8proc -lm

BUILD_PACKAGES := gcc g++ libc6-dev re2c lemon esbuild glslang-dev libcjson-dev libutf8proc-dev libstb-dev \
  libdraco-dev libmeshoptimizer-dev
TEST_PACKAGES :=

install_packages = sh src/package/install-packages.sh $(1)
require = command -v $(1) >/dev/null || \
  { echo "$(1) is missing: install the Debian package '$(2)', or run 'make setup'" >&2; exit 1; }

.PHONY: all setup demo test clean
.DELETE_ON_ERROR:

all: $(WARPC)

$(WARPC): $(CLI_OBJECTS) $(LIBRARY)
	$(CC) $(ALL_LDFLAGS) $^ $(LIBRARY_LIBS) -o $@

$(LIBRARY): $(LIBRARY_OBJECTS)
	@rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/src/%.o: src/%.c Makefile | $(GENERATED)/parser.h $(GENERATED)/glslang.flags
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) -MMD -MP -c $< -o $@

# Otherwise a root or a floor is a call, and not a vector instruction.
$(BUILD)/src/ir/kernels.o: ALL_CFLAGS += -fno-math-errno -fno-trapping-math -ftree-vectorize

$(BUILD)/src/%.o: src/%.cpp Makefile | $(GENERATED)
	@mkdir -p $(@D)
	$(CC) -std=c++17 -Isrc -Wall -Wextra -Wno-missing-field-initializers $(CPPFLAGS) $(CXXFLAGS) -MMD -MP -c $< -o $@

# Lemon's own code leaves some variables unused.
$(GENERATED)/%.o: $(GENERATED)/%.c Makefile | $(GENERATED)/parser.h $(GENERATED)/glslang.flags
	$(CC) $(ALL_CFLAGS) -Wno-unused -Wno-unused-parameter -MMD -MP -c $< -o $@

$(GENERATED)/glslang.flags: src/validate/find-glslang.sh | $(GENERATED)
	@$(call require,$(firstword $(CC)),gcc)
	sh $< $(CC) $(CPPFLAGS) $(LDFLAGS) >$@

$(GENERATED)/embedded.c: src/support/embed.sh $(EMBEDDED) | $(GENERATED)
	@sh $< embedded_files . $(EMBEDDED) >$@

# The archive of `make dist` comes with the lexer and the parser already generated.
ifneq ($(wildcard grammar/generated),)
$(GENERATED_SOURCES): $(GENERATED)/%: grammar/generated/% | $(GENERATED)
	cp $< $@
else
$(GENERATED)/lexer.c: grammar/lexer.re | $(GENERATED)
	@$(call require,re2c,re2c)
	re2c -8 -W -Werror --no-generation-date --no-debug-info $< -o $@

$(GENERATED)/parser.c: grammar/parser.y | $(GENERATED)
	@$(call require,lemon,lemon)
	lemon -q -l -d$(GENERATED) $<

$(GENERATED)/parser.h: $(GENERATED)/parser.c
	@touch $@
endif

# With `make -j setup test`, everything waits for the packages.
$(GENERATED): | $(filter setup,$(MAKECMDGOALS)) $(if $(filter lint,$(MAKECMDGOALS)),setup-lint)
	@mkdir -p $@

setup:
	@$(call install_packages,$(BUILD_PACKAGES) $(if $(filter-out setup all demo install,$(MAKECMDGOALS)),$(TEST_PACKAGES)))

demo: $(WARPC)
	$(WARPC) docs/examples/twist.warp -o $(BUILD)/twist.vert
	$(WARPC) docs/examples/twist.warp -o $(BUILD)/twist.html
	@echo "Read $(BUILD)/twist.vert, and open $(BUILD)/twist.html in a browser."

clean:
	rm -rf $(BUILD)

include src/runtime/runtime.mk
-include $(filter-out src/runtime/%,$(wildcard src/*/*.mk))
-include $(wildcard tests/*.mk tests/*/*.mk)
-include $(CLI_OBJECTS:.o=.d) $(LIBRARY_OBJECTS:.o=.d)
