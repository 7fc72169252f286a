# The tests that need a browser, and the checks of the JavaScript.

BROWSER := tests/browser
NODE_MODULES := $(BROWSER)/node_modules/.package-lock.json
# To run only some: make test-browser BROWSER_TESTS=tests/browser/three.test.js
BROWSER_TESTS ?= $(sort $(wildcard $(BROWSER)/*.test.js))

.PHONY: test-browser lint-js setup-browser

setup-browser: $(NODE_MODULES)
	$(if $(CHROMIUM),,$(call install_packages,chromium-headless-shell))
	$(if $(FIREFOX),,$(call install_packages,firefox-esr))
	$(call install_packages,spirv-cross godot3 blender xvfb xauth libgl1 libglx-mesa0 neovim unzip)

$(NODE_MODULES): $(BROWSER)/package-lock.json | setup-node
	cd $(BROWSER) && npm ci --ignore-scripts --no-audit --no-fund

# One file at a time: each has a browser that renders in software on every core.
test-browser: $(WARPC) setup-browser
	BUILD='$(BUILD)' WARPC='$(WARPC)' node --test --test-concurrency=1 --test-reporter=spec $(BROWSER_TESTS)

NODE_BIN := $(abspath $(BROWSER)/node_modules/.bin)
ESLINT := '$(NODE_BIN)/eslint' --config '$(abspath $(BROWSER)/eslint.config.js)' --max-warnings 0

lint-js: $(NODE_MODULES)
	$(ESLINT) .
	'$(NODE_BIN)/tsc' --project $(BROWSER)

# Times the JavaScript that fits slopes to a mesh, for docs/performance.md.
.PHONY: bench-slopes
bench-slopes: $(WARPC) $(NODE_MODULES)
	@BUILD='$(BUILD)' WARPC='$(WARPC)' node $(BROWSER)/slopes-bench.js

# Times rays, bake and point, for the same page.
.PHONY: bench-picking
bench-picking: $(WARPC) $(NODE_MODULES)
	@BUILD='$(BUILD)' WARPC='$(WARPC)' node $(BROWSER)/picking-bench.js

# Times a scene of many warped meshes in each engine, for the same page.
.PHONY: bench-scene
bench-scene: $(WARPC) $(NODE_MODULES)
	@BUILD='$(BUILD)' WARPC='$(WARPC)' node $(BROWSER)/scene-bench.js
