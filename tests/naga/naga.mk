# `make test-naga` checks the WGSL with naga. It comes inside conda-forge's wgpu-native, which
# `make setup-naga` puts under the build folder. wgpu needs a device, and Mesa's software one will do.

WGPU ?= $(BUILD)/wgpu
WGPU_PACKAGES := wgpu-native=27.0.4.0 webgpu-headers=0.0.0.2024.11.12.bac5208
WGPU_HEADER := $(WGPU)/include/webgpu.h
NAGA := $(BUILD)/tests/naga/naga

.PHONY: setup-naga test-naga

setup-naga: $(WGPU_HEADER)
	@$(call install_packages,libegl1 libegl-mesa0 libgl1-mesa-dri)

$(WGPU_HEADER):
	@command -v micromamba >/dev/null || { echo "micromamba is missing: it fetches naga from \
	conda-forge. Put it on PATH, or set WGPU to a folder that has $(WGPU_PACKAGES)" >&2; exit 1; }
	micromamba create --yes --quiet --prefix '$(abspath $(WGPU))' --override-channels --channel conda-forge $(WGPU_PACKAGES)

$(NAGA): tests/naga/naga.c $(WGPU_HEADER)
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) -isystem $(WGPU)/include $< $(ALL_LDFLAGS) \
	  -L$(WGPU)/lib -Wl,-rpath,$(abspath $(WGPU))/lib -lwgpu_native -o $@

test-naga: $(WARPC) $(NAGA) setup-naga
	@XDG_RUNTIME_DIR='$(abspath $(BUILD))' sh tests/naga/check.sh $(WARPC) $(NAGA) $(BUILD)/naga

$(BUILD)/lint/tests/naga/naga.c.passed: ALL_CFLAGS += -isystem $(WGPU)/include
$(BUILD)/lint/tests/naga/naga.c.passed: $(WGPU_HEADER)
