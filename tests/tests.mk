# Each tests/FOLDER/NAME_test.c is one cmocka program, linked with the other C files of its folder,
# tests/support and the compiler's library. `make test` runs them all from the top of the checkout;
# `make test-FOLDER` and `make test-FOLDER/NAME` run fewer.

TEST_PACKAGES += libcmocka-dev libegl-dev libgles-dev libegl-mesa0 libgl1-mesa-dri

TEST_NAMES := $(patsubst tests/%_test.c,%,$(wildcard tests/*/*_test.c))
TEST_LIBS := -lcmocka -lEGL -lGLESv2 -lm

# $(call test_objects,FOLDER): the objects of that folder that are not test programs.
test_objects = $(patsubst %.c,$(BUILD)/%.o,$(filter-out %_test.c,$(wildcard tests/$(1)/*.c)))
TEST_SUPPORT := $(call test_objects,support)

# A sanitizer's exit code must differ from all of warpc's own. Each shader draws only a few
# vertices, so LLVM's optimiser, which runs after Mesa's own, would only cost time.
TEST_ENVIRONMENT := WARPC="$(abspath $(WARPC))" WARPC_VERIFY=1 GALLIVM_PERF=nopt \
  ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1:exitcode=99 \
  LSAN_OPTIONS="print_suppressions=0:suppressions='$(abspath tests/support/mesa_leaks.supp)'"

$(BUILD)/tests/%.o: tests/%.c Makefile | $(GENERATED)/parser.h
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) -MMD -MP -c $< -o $@

# A program that passes prints one line; one that fails prints all but its passing tests.
define test_program
$(BUILD)/tests/$(1)_test: $(BUILD)/tests/$(1)_test.o \
    $(sort $(call test_objects,$(2)) $(TEST_SUPPORT)) $(LIBRARY)
	$$(CC) $$(ALL_LDFLAGS) $$^ $$(LIBRARY_LIBS) $$(TEST_LIBS) -o $$@

test-$(1): $(BUILD)/tests/$(1)_test $(WARPC)
	@if $$(TEST_ENVIRONMENT) $$< >$$<.log 2>&1; \
	then echo "$(1): $$$$(grep -c '^\[ *OK \]' $$<.log) passed"; \
	else grep -av -e '^\[ RUN ' -e '^\[ *OK \]' $$<.log; echo "$(1): FAILED"; exit 1; fi

test test-$(2): test-$(1)
.PHONY: test-$(1) test-$(2)
endef

$(foreach name,$(TEST_NAMES),$(eval $(call test_program,$(name),$(patsubst %/,%,$(dir $(name))))))

-include $(wildcard $(BUILD)/tests/*/*.d)
