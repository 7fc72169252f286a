# Compiles each shaders/NAME.warp to build/NAME.vert.

WARPC ?= warpc
WARPFLAGS ?= --std 330

SHADERS := $(patsubst shaders/%.warp,build/%.vert,$(wildcard shaders/*.warp))

.PHONY: all clean
all: $(SHADERS)

build/%.vert: shaders/%.warp
	@mkdir -p build
	"$(WARPC)" $(WARPFLAGS) $< -o $@ -MD -MF $@.d

clean:
	rm -rf build

# What each shader included when it was last built.
-include $(SHADERS:=.d)
