# `make lint` checks the format and runs clang-tidy on all C, and compiles the product with both
# compilers and warnings as errors. `make format` mends the format.

LINT_PACKAGES += clang clang-format clang-tidy
PRODUCT_C := $(CLI_SOURCES) $(LIBRARY_SOURCES)
ALL_C := $(PRODUCT_C) src/workbench/playground/tools/tables.c $(shell find tests -name node_modules -prune -o -name '*.c' -print)
ALL_HEADERS := $(shell find src tests -name node_modules -prune -o -name '*.h' -print)

.PHONY: lint format setup-lint lint-format lint-warnings

setup-lint: | $(filter setup,$(MAKECMDGOALS))
	@$(call install_packages,$(BUILD_PACKAGES) $(TEST_PACKAGES) $(LINT_PACKAGES))

lint: lint-format lint-warnings $(ALL_C:%=$(BUILD)/lint/%.passed)

lint-format: | setup-lint
	clang-format --dry-run --Werror $(ALL_C) $(ALL_HEADERS) $(DRACO_GLUE)

lint-warnings: $(GENERATED)/parser.h | setup-lint
	gcc $(ALL_CFLAGS) -Werror -fsyntax-only $(PRODUCT_C)
	clang $(ALL_CFLAGS) -Werror -fsyntax-only $(PRODUCT_C)

# With its usual budget of 225,000 nodes a function, the analyser takes eight times as long.
ANALYSER_NODES ?= 20000
TIDY_FLAGS = $(ALL_CFLAGS) -Xclang -analyzer-config -Xclang max-nodes=$(ANALYSER_NODES)

# One file a run: given several, clang-tidy 14 loses track of va_start.
$(BUILD)/lint/%.passed: % $(ALL_HEADERS) .clang-tidy $(GENERATED)/parser.h | setup-lint
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(TIDY_FLAGS) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@mv $@.log $@

format: | setup-lint
	clang-format -i $(ALL_C) $(ALL_HEADERS) $(DRACO_GLUE)
