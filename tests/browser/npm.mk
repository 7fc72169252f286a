# The tests of the npm package and of --watch, and the benchmark of the WebAssembly build.

NPM_TESTS ?= $(sort $(wildcard tests/browser/npm/*.test.js))
NPM_ENVIRONMENT = BUILD='$(BUILD)' WARPC='$(WARPC)'

.PHONY: test-npm bench-wasm lint-format-wasm lint-js-npm

test-npm: $(WARPC) $(NPM_TARBALL) $(VSIX) setup-browser
	$(NPM_ENVIRONMENT) node --test --test-concurrency=1 --test-reporter=spec $(NPM_TESTS)

# The engines' examples use the package.
test-browser: $(NPM_TARBALL)

bench-wasm: $(WARPC) $(NPM_TARBALL) $(NODE_MODULES)
	@$(NPM_ENVIRONMENT) node tests/browser/npm/bench.js

lint-format: lint-format-wasm
lint-format-wasm: | setup-lint
	clang-format --dry-run --Werror $(wildcard src/npm/wasm/*.c)

lint-js: lint-js-npm
lint-js-npm: $(NODE_MODULES) $(VSCODE_PACKAGES)
	'$(NODE_BIN)/tsc' --project src/vscode
	'$(NODE_BIN)/tsc' --project tests/browser/npm
