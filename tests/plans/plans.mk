# `make plans` prints the list for src/derive/plans.c. PLAN_WARPS names the warps to choose it for.

PLAN_WARPS ?= $(wildcard docs/examples/*.warp tests/plans/*.warp)

$(BUILD)/tests/plans/plans: $(BUILD)/tests/plans/main.o $(BUILD)/tests/unit/graphs.o \
    $(BUILD)/tests/unit/compiled.o $(BUILD)/tests/support/testing.o $(BUILD)/tests/support/files.o $(LIBRARY)
	$(CC) $(ALL_LDFLAGS) $^ $(LIBRARY_LIBS) -lcmocka -o $@

.PHONY: plans
plans: $(BUILD)/tests/plans/plans
	@$< $(PLAN_WARPS)
