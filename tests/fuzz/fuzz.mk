# `make fuzz` runs libFuzzer on the whole compiler for FUZZ_SECONDS. What it learns stays in
# build/fuzz/corpus for the next run, and an input that fails is saved in build/fuzz/.
# `build/fuzz/fuzzer FILE` repeats one.

FUZZ_SECONDS ?= 60
FUZZ_BUILD := $(BUILD)/fuzz
FUZZ_SEEDS := tests/fuzz/corpus $(sort $(dir $(wildcard tests/cases/*/*.warp)))

.PHONY: fuzz
fuzz:
	@$(call install_packages,clang libclang-rt-dev)
	$(MAKE) BUILD=$(FUZZ_BUILD) CC=clang SANITIZE=1 CFLAGS='-O1 -g -fsanitize=fuzzer-no-link' \
	  $(FUZZ_BUILD)/fuzzer
	@mkdir -p $(FUZZ_BUILD)/corpus
	$(FUZZ_BUILD)/fuzzer -max_total_time=$(FUZZ_SECONDS) -dict=tests/fuzz/words.dict -max_len=2048 \
	  -timeout=60 -rss_limit_mb=4096 -entropic_scale_per_exec_time=1 -print_final_stats=1 \
	  -artifact_prefix=$(FUZZ_BUILD)/ $(FUZZ_FLAGS) $(FUZZ_BUILD)/corpus $(FUZZ_SEEDS)

$(BUILD)/fuzzer: $(BUILD)/tests/fuzz/trial.o $(LIBRARY)
	$(CC) $(ALL_LDFLAGS) -fsanitize=fuzzer $^ $(LIBRARY_LIBS) -o $@

# `make fuzz-meshes` does the same for the readers of models, with build/fuzz/mesh-fuzzer.
.PHONY: fuzz-meshes
fuzz-meshes:
	@$(call install_packages,clang libclang-rt-dev)
	$(MAKE) BUILD=$(FUZZ_BUILD) CC=clang SANITIZE=1 CFLAGS='-O1 -g -fsanitize=fuzzer-no-link' \
	  $(FUZZ_BUILD)/mesh-fuzzer
	@mkdir -p $(FUZZ_BUILD)/mesh-corpus
	$(FUZZ_BUILD)/mesh-fuzzer -max_total_time=$(FUZZ_SECONDS) -max_len=8192 -timeout=60 \
	  -rss_limit_mb=4096 -entropic_scale_per_exec_time=1 -print_final_stats=1 \
	  -artifact_prefix=$(FUZZ_BUILD)/mesh- $(FUZZ_FLAGS) $(FUZZ_BUILD)/mesh-corpus tests/meshes/corpus

$(BUILD)/mesh-fuzzer: $(BUILD)/tests/meshes/trial.o $(LIBRARY)
	$(CC) $(ALL_LDFLAGS) -fsanitize=fuzzer $^ $(LIBRARY_LIBS) -o $@
