# The compiler as WebAssembly, with its libraries inside: $(WASM)/warpc.wasm, and emscripten's loader.

WASM := $(BUILD)/wasm
# glslang takes most of the time, and depends on nothing of ours. Several checkouts can share one
# build of it: `make npm GLSLANG_WASM=/some/folder`, or the same variable in the environment.
GLSLANG_WASM ?= $(WASM)/glslang
GLSLANG_SOURCE ?= $(GLSLANG_WASM)/source
CJSON_SOURCE ?= $(WASM)/sources/cjson
UTF8PROC_SOURCE ?= $(WASM)/sources/utf8proc
MESHOPT_SOURCE ?= $(WASM)/sources/meshoptimizer
DRACO_SOURCE ?= $(WASM)/sources/draco
# Where the system keeps cjson/, utf8proc.h, meshoptimizer.h, stb/ and glslang/build_info.h.
SYSTEM_HEADERS ?= /usr/include

# Debian's emscripten keeps its own Node modules here.
EMSCRIPTEN := NODE_PATH=/usr/share/nodejs
WASM_CFLAGS ?= -Os

.PHONY: setup-wasm
setup-wasm: setup-node | $(filter setup,$(MAKECMDGOALS))
	@$(if $(shell command -v emcc),,$(call install_packages,emscripten dpkg-dev))

$(GLSLANG_SOURCE)/LICENSE.txt: | setup-wasm
	sh src/npm/wasm/fetch-source.sh glslang $(@D)

$(CJSON_SOURCE)/cJSON.c: | setup-wasm
	sh src/npm/wasm/fetch-source.sh cjson $(@D)

$(UTF8PROC_SOURCE)/utf8proc.c: | setup-wasm
	sh src/npm/wasm/fetch-source.sh utf8proc $(@D)

$(MESHOPT_SOURCE)/LICENSE.md: | setup-wasm
	sh src/npm/wasm/fetch-source.sh meshoptimizer $(@D)

$(DRACO_SOURCE)/LICENSE: | setup-wasm
	sh src/npm/wasm/fetch-source.sh draco $(@D)

WASM_CXX := em++ -std=c++17 -w -fno-exceptions -fno-rtti -DNDEBUG

$(WASM)/meshopt.o: $(MESHOPT_SOURCE)/LICENSE.md | setup-wasm
	@mkdir -p $(@D)/meshopt
	$(foreach name,indexcodec vertexcodec vertexfilter, \
	  $(WASM_CXX) -Os -c $(MESHOPT_SOURCE)/src/$(name).cpp -o $(@D)/meshopt/$(name).o &&) \
	  em++ -r $(@D)/meshopt/*.o -o $@

# Only what decodes the meshes that glTF allows, as one unit with warpc's own part.
DRACO_FEATURES := MESH_COMPRESSION NORMAL_ENCODING STANDARD_EDGEBREAKER
DRACO_FILES = $(filter-out $(foreach word,test encod kd_tree point_cloud_sequential stripifier cleanup builder utils_ \
    equivalent splitter features material texture property structural, \
    $(wildcard $(addsuffix /*$(word)*.cc,$(DRACO_FOLDERS)))),$(wildcard $(DRACO_FOLDERS:=/*.cc)))
DRACO_FOLDERS = $(addprefix $(DRACO_SOURCE)/src/draco/,attributes core mesh metadata point_cloud \
  $(addprefix compression/,attributes bit_coders entropy mesh point_cloud))

$(WASM)/draco.o: $(DRACO_GLUE) $(DRACO_GLUE:.cpp=.h) $(DRACO_SOURCE)/LICENSE | setup-wasm
	@mkdir -p $(@D)/draco
	@printf '#define DRACO_%s_SUPPORTED\n' $(DRACO_FEATURES) >$(@D)/draco/draco_features.h
	@printf '#include "%s"\n' $(abspath $(DRACO_FILES) $(DRACO_GLUE)) >$(@D)/draco/all.cpp
	$(WASM_CXX) -Oz -Isrc -I$(DRACO_SOURCE)/src -I$(@D) -c $(@D)/draco/all.cpp -o $@

# The front end alone, with no HLSL and no SPIR-V. Its files have moved between versions. As one
# unit they parse their headers once; the parser goes last, since its macros would spoil the rest.
GLSLANG_FILES = $(wildcard $(addprefix $(GLSLANG_SOURCE)/,OGLCompilersDLL/*.cpp StandAlone/*imits*.cpp \
  $(patsubst %,glslang/%/*.cpp,CInterface GenericCodeGen MachineIndependent \
    MachineIndependent/preprocessor OSDependent/Unix ResourceLimits)))

$(GLSLANG_WASM)/glslang.o: $(GLSLANG_SOURCE)/LICENSE.txt | setup-wasm
	@mkdir -p $(@D)/include/glslang
	cp $(SYSTEM_HEADERS)/glslang/build_info.h $(@D)/include/glslang
	@printf '#include "%s"\n' $(abspath $(filter-out %_tab.cpp,$(GLSLANG_FILES)) \
	  $(filter %_tab.cpp,$(GLSLANG_FILES))) >$(@D)/glslang.cpp
	$(WASM_CXX) -Oz -I$(GLSLANG_SOURCE) -I$(@D)/include -c $(@D)/glslang.cpp -o $@

# Only these, since the system's other headers are not for WebAssembly.
WASM_HEADERS := $(addprefix $(WASM)/include/,cjson utf8proc.h meshoptimizer.h stb glslang)

$(WASM_HEADERS):
	@mkdir -p $(@D)
	@ln -sfn $(SYSTEM_HEADERS)/$(@F) $@

# src/npm/wasm has what takes the place of the operating system, threads and main().
WASM_SOURCES := $(LIBRARY_SOURCES) $(filter-out %/main.c %/thread.c %/editor.c,$(CLI_SOURCES)) \
  $(wildcard src/npm/wasm/*.c)
WASM_OBJECTS := $(WASM_SOURCES:%.c=$(WASM)/%.o) $(addprefix $(WASM)/,lexer.o parser.o embedded.o bundled.o cJSON.o utf8proc.o \
  meshopt.o draco.o)
WASM_COMPILE = $(EM_COMPILER_WRAPPER) $(shell cat $(WASM)/clang.command) $(LANGUAGE_FLAGS) -I$(WASM)/include \
  $(WASM_CFLAGS) -MMD -MP -c $< -o $@
WASM_TOOLS := $(GENERATED)/parser.h $(WASM_HEADERS) $(WASM)/clang.command

$(WASM)/clang.command: src/npm/wasm/find-clang.sh | $(WASM_HEADERS) setup-wasm
	sh $< >$@

$(WASM)/src/%.o: src/%.c Makefile | $(WASM_TOOLS)
	@mkdir -p $(@D)
	$(WASM_COMPILE)

$(WASM)/%.o: $(GENERATED)/%.c Makefile | $(WASM_TOOLS)
	$(WASM_COMPILE)

$(WASM)/cJSON.o: $(CJSON_SOURCE)/cJSON.c Makefile | $(WASM_TOOLS)
	$(WASM_COMPILE)

$(WASM)/utf8proc.o: $(UTF8PROC_SOURCE)/utf8proc.c Makefile | $(WASM_TOOLS)
	$(WASM_COMPILE)

# The loader is the one for browsers everywhere, since the package hands it both the module and the
# files. The stack is WARPC_STACK_SIZE. Linking at -O1 skips Binaryen's slow optimiser.
WASM_LDFLAGS := -O1 --no-entry -sMODULARIZE -sEXPORT_ES6 -sUSE_ES6_IMPORT_META=0 -sENVIRONMENT=web \
  -sFILESYSTEM=0 -sASSERTIONS=0 -sALLOW_MEMORY_GROWTH -sTOTAL_STACK=8MB -sEXPORTED_FUNCTIONS=_malloc,_free \
  -sINCOMING_MODULE_JS_API=instantiateWasm -sDYNAMIC_EXECUTION=0

$(WASM)/warpc.wasm: $(WASM_OBJECTS) $(GLSLANG_WASM)/glslang.o src/npm/wasm.mk
	@$(EMSCRIPTEN) em++ $(WASM_LDFLAGS) $(filter %.o,$^) -o $(WASM)/warpc.js

-include $(WASM_OBJECTS:.o=.d)
