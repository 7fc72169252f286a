# `make bench` prints the benchmark's tables. `make bench-docs` puts them in docs/performance.md.

BENCH := $(BUILD)/tests/bench/bench
BENCH_PACKAGES := assimp-utils glslang-tools jq libvulkan-dev mesa-vulkan-drivers time
LINT_PACKAGES += libvulkan-dev
# To run only some: make bench PARTS="cycles compiler"
RUN_BENCH = WARPC="$(abspath $(WARPC))" $(BENCH) $(PARTS)

.PHONY: bench bench-docs bench-program

$(BENCH): $(call test_objects,bench) $(BUILD)/tests/mesa/mesh.o $(BUILD)/tests/mesa/scene.o $(TEST_SUPPORT)
	$(CC) $(ALL_LDFLAGS) $^ $(TEST_LIBS) -lvulkan -o $@

bench-program:
	@$(call install_packages,$(BUILD_PACKAGES) $(TEST_PACKAGES) $(BENCH_PACKAGES))
	@$(MAKE) --silent --no-print-directory $(WARPC) $(BENCH)

bench: bench-program
	@$(RUN_BENCH)

bench-docs: bench-program
	@sed '/^## Results$$/q' docs/performance.md >$(BUILD)/performance.md
	@$(RUN_BENCH) >>$(BUILD)/performance.md
	@{ echo; sed -n '/^## Method$$/,$$p' docs/performance.md; } >>$(BUILD)/performance.md
	cp $(BUILD)/performance.md docs/performance.md
